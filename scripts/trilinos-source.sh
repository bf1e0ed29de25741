# Sourced after common.sh by the scripts that need Debian's source package of Trilinos.

cache=${AMGE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/MueLuAMGe}

# With a private copy of the machine's sources, so that its configuration stays as it is.
source_apt() {
  apt-get -q -o Dir::Etc::sourcelist=- -o Dir::Etc::sourceparts="$work/apt/sources" \
    -o Dir::State::lists="$work/apt/lists" -o Dir::Cache="$work/apt/cache" "$@"
}

download() {
  rm -rf "$work"
  mkdir -p "$work/apt/sources" "$work/apt/lists/partial" "$work/apt/cache" "$work/download"
  for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.list /etc/apt/sources.list.d/*.sources; do
    if [ ! -f "$file" ]; then continue; fi
    sed -e '/^deb-src /d' -e 's/^deb /deb-src /' -e 's/^Types:.*/Types: deb-src/' "$file" \
      >"$work/apt/sources/$(basename "$file")"
  done
  source_apt update || echo "Going on with the lists that could be had."
  (cd "$work/download" && source_apt source trilinos)
  if [ ! -d "$work/download/trilinos-13.2.0" ]; then
    echo "This recipe is for Debian 12's Trilinos 13.2. On another system, build Trilinos with"
    echo "Trilinos_ENABLE_OpenMP=ON yourself, and set Trilinos_ROOT to it."
    exit 1
  fi
  mv "$work/download/trilinos-13.2.0" "$work/source"
}

# Leaves it in $work/source, unless it is there.
get_trilinos_source() {
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get to get Trilinos' source. Set Trilinos_ROOT to a Trilinos of your own."
    exit 1
  fi
  install_packages trilinos-source
  if [ ! -d "$work/source" ]; then download; fi
}

# Kokkos 3.4 knows neither CUDA 13 nor Hopper. Volta's name stands for Hopper here, because Kokkos
# Kernels guards some code by that name alone.
adapt_kokkos_to_hopper() (
  cd "$work/source/packages/kokkos"
  sed -i 's/^default_arch="sm_35"/default_arch="sm_90"/' bin/nvcc_wrapper
  sed -i 's/(VOLTA70   sm_70)/(VOLTA70   sm_90)/' cmake/kokkos_arch.cmake
  cd core/src/Cuda
  sed -i 's/case 80:$/case 80: case 90:/' Kokkos_Cuda_BlockSize_Deduction.hpp
  sed -i 's/bytes, space.cuda_device(),/bytes, {cudaMemLocationTypeDevice, space.cuda_device()}, 0,/' \
    Kokkos_CudaSpace.cpp
  sed -i 's/&cuda_node, 1));/\&cuda_node, nullptr, 1));/' Kokkos_Cuda_Graph_Impl.hpp
  sed -i 's/^#ifdef KOKKOS_ENABLE_CUDA$/#if 0/' Kokkos_Cuda_Half.hpp
)

# trilinos_for BACKEND: builds Trilinos for openmp or cuda, unless that has been done, and prints the
# folder in which it is installed.
trilinos_for() {
  recipes=$PWD/cmake/trilinos-recipes
  prefix=$cache/trilinos-$1
  work=$prefix-work
  recipe=$(cat "$recipes/$1.cmake" "$recipes/Options.cmake" "$recipes/QuickBuild.cmake" | cksum)
  if [ "$recipe" != "$(cat "$prefix/recipe" 2>/dev/null)" ]; then build_trilinos "$1" >&2; fi
  echo "$prefix"
}

build_trilinos() {
  get_trilinos_source
  compiler=""
  if [ "$1" = cuda ]; then
    adapt_kokkos_to_hopper
    # Programs are built with Trilinos' compiler, so it must outlast the source.
    compiler=$prefix/compiler/nvcc_wrapper
    install -D "$work/source/packages/kokkos/bin/nvcc_wrapper" "$compiler"
  fi
  echo "Building Trilinos for $1 in $work. An interrupted build goes on where it stopped."
  cmake -S "$work/source" -B "$work/build" -G Ninja -C "$recipes/$1.cmake" \
    ${compiler:+"-DCMAKE_CXX_COMPILER=$compiler"} -DCMAKE_INSTALL_PREFIX="$prefix" >"$work/configure.log"
  cmake --build "$work/build"
  cmake --install "$work/build" >/dev/null
  # Joining the sources leaves a function on integer matrices undefined, which nothing calls.
  echo "set(Trilinos_EXTRA_LD_FLAGS -Wl,--allow-shlib-undefined)" \
    >>"$prefix/lib/cmake/Trilinos/TrilinosConfig.cmake"
  echo "$recipe" >"$prefix/recipe"
  rm -rf "$work"
}
