#!/bin/sh
# `install.sh install` copies what build-libraries.sh left in build/, and `install.sh uninstall` removes it.
#
# install.mk puts the folders in the environment, so that their names may hold any character. Nothing is written to the
# sources, where root would own it.
# shellcheck disable=SC2034,SC2154 # It cannot see what comes from the environment, or goes there.
set -eu

# absolute PATH BASE, with no `.`, `..` or doubled slash. The root is the empty string. Some shells leave the ~ in
# `prefix=~/x` alone.
absolute() {
  case $1 in /* | ?:/*) path=$1 ;; [~] | [~]/*) path=$HOME${1#?} ;; *) path=$2/$1 ;; esac
  printf '%s\n' "$path" | awk -F / '{
    for (i = 2; i <= NF; i++) if ($i == "..") depth -= depth > 0; else if ($i != "" && $i != ".") part[++depth] = $i
    printf "%s", $1
    for (i = 1; i <= depth; i++) printf "/%s", part[i]
  }'
}

# The way from libdir to the folder $1.
from_libdir() {
  common=$libdir up=
  while [ -n "$common" ] && [ "${1#"$common"/}" = "$1" ] && [ "$1" != "$common" ]; do
    case $common in */*) common=${common%/*} up=../$up ;; *) printf '%s' "$1" && return ;; esac
  done
  printf '%s' "$up.${1#"$common"}" | sed 's|^\(.*\.\./\)\./|\1|'
}

# The folder $1 as pkg-config reads it. It splits at spaces, and takes # to start a comment.
escaped() { printf '%s\n' "$1" | sed 's/[[:space:]#\\"'\'']/\\&/g'; }
from_prefix() { case $1 in "$prefix"/*) escaped "\${prefix}${1#"$prefix"}" ;; *) escaped "$1" ;; esac; }

# fill NAME FOLDER copies the template NAME.in, with each @WORD@ replaced by that variable of the environment.
fill() {
  awk '{
    while (match($0, /@[A-Z_]+@/)) {
      printf "%s%s", substr($0, 1, RSTART - 1), ENVIRON[substr($0, RSTART + 1, RLENGTH - 2)]
      $0 = substr($0, RSTART + RLENGTH)
    }
    print
  }' "packaging/$1.in" > "$2/$1"
  chmod 644 "$2/$1"
}

# A relative prefix starts here, or in the staging folder if there is one.
DESTDIR=${DESTDIR:-}
if [ -n "$DESTDIR" ]; then start=; else start=$PWD; fi
prefix=$(absolute "${prefix:-/}" "$start")
exec_prefix=$(absolute "${exec_prefix:-/}" "$start")
bindir=$(absolute "$bindir" "$exec_prefix")
libdir=$(absolute "$libdir" "$exec_prefix")
includedir=$(absolute "$includedir" "$prefix")
bin=$DESTDIR$bindir
lib=$DESTDIR$libdir
headers=$DESTDIR$includedir
man=$DESTDIR$(absolute "$man3dir" "$prefix")
cmake=$lib/cmake/ConvexLayers
# Those of every system.
libraries="libconvex_layers.a libconvex_layers.so.$VERSION libconvex_layers.so.1 libconvex_layers.so
  libconvex_layers.1.dylib libconvex_layers.dylib libconvex_layers.dll.a"

# Debian's policy is that a shared library is not executable. Elsewhere it is, and RPM's tools skip one that is not.
# CMake draws the same line.
usual_shared_mode() { if [ "$SYSTEM" = linux ] && [ -f /etc/debian_version ]; then echo 644; else echo 755; fi; }

install_files() {
  read -r SYSTEM POINTER_SIZE < build/platform
  if [ "$SYSTEM" = other ]; then
    echo "convex-layers installs for Linux, macOS and Windows. docs/installing.md says what to do elsewhere." >&2
    exit 1
  fi
  install -d "$lib/pkgconfig" "$cmake" "$headers" "$man"
  shared_mode=${SHARED_MODE:-$(usual_shared_mode)}
  for name in $libraries; do
    case $name in *.a) mode=644 ;; *) mode=$shared_mode ;; esac
    if [ -L "build/$name" ]; then
      ln -sf "$(readlink "build/$name")" "$lib/$name"
    elif [ -f "build/$name" ]; then
      install -m "$mode" "build/$name" "$lib"
    fi
  done
  if [ "$SYSTEM" = mingw ]; then install -d "$bin" && install -m "$shared_mode" build/convex_layers.dll "$bin"; fi
  install -m 644 include/convex_layers.h include/convex_layers.hpp "$headers"
  install -m 644 packaging/convex_layers.3 "$man"

  set -a
  export SYSTEM POINTER_SIZE
  NATIVE_LIBS=$(cat build/native-libs)
  INCLUDEDIR=$includedir
  INCLUDEDIR_FROM_LIBDIR=$(from_libdir "$includedir")
  BINDIR_FROM_LIBDIR=$(from_libdir "$bindir")
  PC_PREFIX=$(escaped "$prefix")
  PC_LIBDIR=$(from_prefix "$libdir")
  PC_INCLUDEDIR=$(from_prefix "$includedir")
  if [ "$SYSTEM" = macos ]; then PC_RPATH=" -Wl,-rpath,\${libdir}"; else PC_RPATH=; fi
  fill convex-layers.pc "$lib/pkgconfig"
  fill ConvexLayersConfig.cmake "$cmake"
  fill ConvexLayersConfigVersion.cmake "$cmake"
}

remove_files() {
  for name in $libraries pkgconfig/convex-layers.pc; do rm -f "$lib/$name"; done
  rm -f "$bin/convex_layers.dll" "$headers/convex_layers.h" "$headers/convex_layers.hpp" "$man/convex_layers.3" \
    "$cmake/ConvexLayersConfig.cmake" "$cmake/ConvexLayersConfigVersion.cmake"
  if [ -d "$cmake" ]; then rmdir "$cmake"; fi
}

case $1 in
  install) install_files ;;
  uninstall) remove_files ;;
esac
# Without this, programs would not find a library that root has just installed for the whole system. The BSDs have an
# ldconfig too, but theirs would forget its folders.
if [ -z "$DESTDIR" ] && [ "$(id -u)" = 0 ] && [ "$(uname -s)" = Linux ]; then PATH=$PATH:/sbin ldconfig || true; fi
