#!/usr/bin/env bash
# Runs a command where `swiftc` is on PATH. Debian 12 has no Swift, so this sets up a small
# Debian in a cache folder the first time, which needs root and about 3 GB.
# SWIFT_SUITE names the Debian suite: trixie, the default, has Swift 6.0, and sid has 6.2.
# Usage: toolchain.sh FOLDER COMMAND...   FOLDER is the only one that the command can see.
set -euo pipefail
folder=$1
shift

if command -v swiftc >/dev/null; then
  cd "$folder"
  exec "$@"
fi

if ! command -v apt-get >/dev/null; then
  echo "There is no swiftc on PATH. Install Swift 6 from https://www.swift.org/install/." >&2
  exit 2
fi

suite=${SWIFT_SUITE:-trixie}
root=${SWIFT_ROOT:-${XDG_CACHE_HOME:-$HOME/.cache}/ash-lens/swift${SWIFT_SUITE:+-$suite}}
[ "$(id -u)" = 0 ] || exec sudo env "SWIFT_ROOT=$root" "SWIFT_SUITE=$suite" "$0" "$folder" "$@"

if [ ! -e "$root/.ready" ]; then
  export DEBIAN_FRONTEND=noninteractive
  apt-get update -qq
  apt-get install -y -qq --no-install-recommends debootstrap debian-archive-keyring
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
  mkdir -p "$root"
  [ -x "$root/usr/bin/apt-get" ] || debootstrap --variant=minbase "$suite" "$root" ${mirror:+"$mirror"}
  chroot "$root" apt-get install -y -qq --no-install-recommends \
    swiftlang swiftlang-dev libc6-dev libstdc++-14-dev
  chroot "$root" apt-get clean
  touch "$root/.ready"
fi >&2

# The mounts are private to this command, so nothing stays mounted after it.
mkdir -p "$root/work"
# shellcheck disable=SC2016
exec unshare --mount bash -c '
  mount -t proc proc "$0/proc" && mount --bind "$1" "$0/work" && shift &&
  exec chroot "$0" env --chdir=/work "$@"' "$root" "$folder" "$@"
