# Sourced by the scripts, from the root of the checkout.

# Trilinos' CMake files include all of these, but its Debian packages do not depend on each other.
trilinos_parts="amesos amesos2 anasazi aztecoo belos epetra epetraext galeri ifpack ifpack2
  intrepid2 isorropia kokkos kokkos-kernels ml muelu rtop sacado shards shylu stratimikos teko
  teuchos thyra tpetra trilinosss triutils xpetra zoltan zoltan2"

# The Debian packages of a group.
packages_of() {
  case $1 in
    trilinos)
      echo trilinos-dev libopenmpi-dev openmpi-bin libptscotch-dev libhdf5-openmpi-dev \
        liblapack-dev libopenblas0-serial zlib1g-dev libmumps-dev libmetis-dev
      for part in $trilinos_parts; do echo "libtrilinos-$part-dev"; done ;;
    trilinos-source)
      echo g++ cmake ninja-build dpkg-dev libopenmpi-dev openmpi-bin liblapack-dev libopenblas0-serial \
        libmumps-dev libmetis-dev ;;
    program)
      echo g++ cmake ninja-build pkgconf libcli11-dev nlohmann-json3-dev libzip-dev \
        libnetcdf-dev zlib1g-dev
      if [ -z "${Trilinos_ROOT:-}" ]; then packages_of trilinos; fi ;;
    tests)
      echo libgtest-dev libgmock-dev python3 python3-numpy python3-scipy python3-meshio \
        python3-getfem python3-netcdf4 ;;
    fuzz)
      echo cmake ninja-build pkgconf clang libclang-rt-dev libzip-dev libnetcdf-dev zlib1g-dev \
        python3-numpy ;;
    benchmarks)
      echo libhypre-dev libpetsc-real-dev libsuitesparse-dev libmumps-dev libopenblas-serial-dev \
        python3-matplotlib python3-venv ;;
    lint) echo git clang-format clang-tidy flake8 mypy ;;
    docs) echo doxygen ;;
    fetch) echo git ;;
    python) echo python3-dev python3-venv ;;
    hip) echo hipcc libamdhip64-dev rocm-device-libs ;;
    dealii) echo libdeal.ii-dev ;;
    package) echo dpkg-dev file git ;;
  esac
}

# install_packages GROUP...: installs those that are missing. Without apt, only names them.
install_packages() {
  wanted=$(for group; do packages_of "$group"; done)
  if ! command -v apt-get >/dev/null; then
    echo "This system has no apt-get. Set Trilinos_ROOT to a Trilinos with MPI and MueLu, and"
    echo "install what is missing of the packages that Debian calls:"
    echo "$wanted" | grep -v '^libtrilinos' | xargs | fold -s
    return
  fi
  missing=""
  for package in $wanted; do
    status=$(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null || true)
    case " $status" in *" installed "*) ;; *) missing="$missing $package" ;; esac
  done
  if [ -z "$missing" ]; then return; fi

  as_root=""
  if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get install$missing" >&2
      exit 1
    fi
    as_root=sudo
  fi
  echo "Installing$missing"
  $as_root apt-get update -q || echo "Going on with the package lists at hand."
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends $missing
}

# One job per core, as far as there are 2 GB of memory for each.
job_count() {
  cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  awk -v cores="$cores" '/^MemAvailable/ { jobs = int($2 / 2e6) }
    END { print (jobs < 1 ? 1 : jobs < cores ? jobs : cores) }' /proc/meminfo 2>/dev/null ||
    echo "$cores"
}
: "${CMAKE_BUILD_PARALLEL_LEVEL:=$(job_count)}"
: "${CTEST_PARALLEL_LEVEL:=$CMAKE_BUILD_PARALLEL_LEVEL}"
export CMAKE_BUILD_PARALLEL_LEVEL CTEST_PARALLEL_LEVEL

# Debian's Python packages belong to /usr/bin/python3, whichever python3 comes first in the path.
if [ -z "${PYTHON:-}" ]; then PYTHON=$(command -v /usr/bin/python3 || echo python3); fi

# configure PRESET [OPTION...]: shows CMake's warnings and errors only.
configure() {
  echo "Configuring the preset $1"
  cmake --preset "$@" >/dev/null
}

# use_trilinos_for BACKEND: sets Trilinos_ROOT to one for openmp or cuda, unless the user has.
use_trilinos_for() {
  Trilinos_ROOT=${Trilinos_ROOT:-$(scripts/build-trilinos "$1")}
  export Trilinos_ROOT
}

# Builds the program in build, unless AMGE_BUILD names the folder of a finished build.
build_program() {
  if [ -z "${AMGE_BUILD:-}" ]; then
    configure release
    cmake --build --preset release --target amge
  fi
}

# Builds it there on Debian's Trilinos, for another backend to be compared with.
build_serial_program() (
  unset Trilinos_ROOT AMGE_BUILD
  install_packages program
  build_program
)

# install_library PREFIX: installs that build.
install_library() {
  build_program
  cmake --install "${AMGE_BUILD:-build}" --prefix "$1" >/dev/null
}

# snapshot_checkout FOLDER: a bare repository of the files as they are, committed or not.
snapshot_checkout() {
  git init -q --bare --initial-branch=main "$1"
  git --git-dir="$1" --work-tree=. add -A
  git --git-dir="$1" --work-tree=. -c user.name=test -c user.email=test@localhost \
    -c commit.gpgsign=false commit -q --allow-empty --no-verify -m Snapshot
}
