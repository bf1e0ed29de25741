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
