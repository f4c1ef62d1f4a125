#!/bin/bash
# Starts fresh installs of the archive. Every install must get a class-data
# archive that Java accepts, and leave nothing else behind. Usage: first-start.sh ARCHIVE.tar.gz [INSTALLS]
set -euo pipefail
archive=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for install in $(seq "${2:-20}"); do
  home=$scratch/$install
  mkdir -p "$home/install" "$home/work" "$home/tmp"
  tar -xzf "$archive" -C "$home/install" --strip-components 1
  cd "$home/work"
  export TMPDIR=$home/tmp
  ../install/bin/relicmc --version >/dev/null &
  # Every fifth install has a second start beside the first.
  [ $((install % 5)) != 1 ] || ../install/bin/relicmc --version >/dev/null
  wait $!
  test -s ../install/lib/relicmc-*.jsa
  RELICMC_OPTS=-Xshare:on ../install/bin/relicmc --version >/dev/null
  left=$(find . ../tmp ../install/lib -mindepth 1 ! -name relicmc.jar ! -name 'relicmc-*.jsa')
  [ -z "$left" ] || { echo "install $install left: $left" >&2; exit 1; }
  cd "$scratch"
  rm -rf "$home"
done
echo "${2:-20} fresh installs each got an archive, and left nothing behind"
