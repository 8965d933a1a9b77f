#!/bin/sh
# Builds the C libraries in the folder $1. The Makefile and CMakeLists.txt both run this, from the top of the sources.
#
# It reads CARGO, CC, CFLAGS, LDFLAGS, LD, AR, NM and OBJCOPY, which are shell words, as in a Makefile. Beside the
# libraries it writes:
#   native-libs   what a program must link beside the static library
#   platform      the target's system, and the size of its pointers
#   state         once all is built: cargo's target, a checksum of the inputs, and the files made
set -eu
out=$1
version=$(sed -n 's/^version = "\(.*\)".*/\1/p' Cargo.toml)
symbols=packaging/convex_layers.map
exports=$(sed -n 's/^ *\(cl_[A-Za-z0-9_]*\);.*/\1/p' $symbols)
# Cargo would look for make's job server, which is not passed on.
unset MAKEFLAGS MFLAGS

fail() { echo "convex-layers: $*" >&2 && exit 1; }
cannot_link() {
  fail "$1 failed on $archive, for the reason above." \
    "If that is a wrong format or machine: do $1 and cargo (CARGO_BUILD_TARGET) have the same target?"
}
compiler() { eval "${CC:-cc} ${CFLAGS:-}" '"$@"'; }
link() { eval "${CC:-cc} ${CFLAGS:-} ${LDFLAGS:-}" '"$@"' "$native_libs"; }
# binutil NAME CHOICE ARGUMENTS... runs the user's choice, or else the tool of that name that the C compiler would.
binutil() {
  tool=${2:-"'$(compiler -print-prog-name="$1")'"}
  shift 2
  eval "$tool" '"$@"'
}
# One crate type at a time gets link-time optimisation.
build_crate() {
  eval "${CARGO:-cargo}" rustc --locked --release --no-default-features --lib --crate-type staticlib '"$@"' \
    -- --print native-static-libs
}
each_export() { for name in $exports; do echo "$1$name"; done; }

# The C compiler does the linking, so it says what the target is.
macros=$(compiler -dM -E -x c - < /dev/null)
case $macros in
  *'define __linux__ '*) system=linux ;;
  *'define __APPLE__ '*) system=macos ;;
  *'define __MINGW32__ '*) system=mingw ;;
  *) system=other ;;
esac
pointer_size=$(echo "$macros" | sed -n 's/^#define __SIZEOF_POINTER__ \([0-9]*\).*/\1/p')

# Many settings move the archive, so cargo must say where it is. After a failure, a second run shows the errors.
messages=$(build_crate --message-format=json) || { build_crate --quiet; exit 1; }
archive=$(printf '%s\n' "$messages" | sed -n 's/.*"filenames":\["\([^"]*libconvex_layers\.a\)".*/\1/p' | sed 's|\\\\|/|g')
[ -f "$archive" ] || fail "cargo made no libconvex_layers.a. For MSVC, build with CMake. For MinGW, set CARGO_BUILD_TARGET."
# A C compiler adds libc and libgcc_s itself, or what a static program needs in their place. The libc crate asks for
# iconv on macOS, which nothing here calls.
native_libs=$(printf '%s\n' "$messages" | sed -n 's/.*"message":"native-static-libs: \([^"]*\)".*/\1/p' \
  | tr ' ' '\n' | awk '!/^-l(c|gcc_s|iconv)$/ && !seen[$0]++' | xargs)

# Untouched libraries spare their users a relink.
state() {
  echo "${CARGO_BUILD_TARGET:-}"
  echo "${CC:-} ${CFLAGS:-} ${LDFLAGS:-} ${LD:-} ${AR:-} ${NM:-} ${OBJCOPY:-}" | cat - "$archive" $symbols "$0" | cksum
  for file in "$out"/*convex_layers.* "$out/native-libs"; do [ ! -e "$file" ] || echo "$file"; done
}
if [ -f "$out/state" ] && [ "$(state)" = "$(cat "$out/state")" ]; then
  touch "$out/state"
  exit
fi
mkdir -p "$out"
rm -f "$out/state" "$out"/libconvex_layers.* "$out/convex_layers.dll"
cp "$archive" "$out/rust.a"
echo "$native_libs" > "$out/native-libs"
echo "$system $pointer_size" > "$out/platform"

# One object in which only our functions are global, so that its Rust runtime cannot clash with another library's.
# It uses only options that GNU ld, gold and lld all have.
link_one_object() {
  # lld learns the target from an object, and not from an archive. The first member is the crate's own.
  first=$(binutil ar "${AR:-}" t "$out/rust.a" | sed -n 1p)
  binutil ar "${AR:-}" p "$out/rust.a" "$first" > "$out/first.o"
  each_export --undefined= > "$out/exports"
  binutil ld "${LD:-}" "$@" -r @"$out/exports" -o "$out/convex_layers.o" "$out/first.o" "$out/rust.a" || cannot_link LD
  rm "$out/first.o"

  # A linker keeps one section group of each name. Ours could lose to another Rust library's, so they are dissolved.
  each_export '' > "$out/exports"
  binutil objcopy "${OBJCOPY:-}" --keep-global-symbols="$out/exports" -R .group -R .llvmbc -R .llvmcmd --strip-debug \
    "$out/convex_layers.o" || cannot_link OBJCOPY
  defined=$(binutil nm "${NM:-}" -g --defined-only "$out/convex_layers.o")
  for name in $exports; do
    echo "$defined" | grep -q " $name\$" || fail "$symbols names $name, which the crate does not define."
  done
  binutil ar "${AR:-}" crsD "$out/libconvex_layers.a" "$out/convex_layers.o"
}

# On Windows a partial link would scramble the import tables. Link-time optimisation leaves only a few of the runtime's
# names global in our member of the archive, and these get a prefix.
rename_runtime() {
  binutil objcopy "${OBJCOPY:-}" -R .llvmbc -R .llvmcmd --strip-debug "$out/rust.a" "$out/libconvex_layers.a"
  binutil nm "${NM:-}" -A -g --defined-only "$out/libconvex_layers.a" \
    | awk '/\.a:convex_layers-/ && $NF !~ /^(_?cl_|\.)/ { print $NF, "convex_layers_" $NF }' > "$out/renamed"
  binutil objcopy "${OBJCOPY:-}" --redefine-syms="$out/renamed" "$out/libconvex_layers.a"
}

# The interface only ever grows, so the 1 in these names never changes.
case $system in
  linux)
    case $macros in
      *'define __i386__ '*) link_one_object -m elf_i386 ;; # `cc -m32` has a 64-bit linker.
      *) link_one_object ;;
    esac
    link -shared -Wl,-soname,libconvex_layers.so.1,--version-script=$symbols \
      -Wl,--gc-sections,--as-needed,-z,defs,-z,relro,-z,now \
      -o "$out/libconvex_layers.so.$version" "$out/convex_layers.o" || cannot_link CC
    ln -s "libconvex_layers.so.$version" "$out/libconvex_layers.so.1"
    ln -s libconvex_layers.so.1 "$out/libconvex_layers.so"
    ;;
  macos)
    cp "$archive" "$out/libconvex_layers.a"
    each_export _ > "$out/exports"
    # shellcheck disable=SC2046 # One word for each function.
    link -dynamiclib -install_name @rpath/libconvex_layers.1.dylib -Wl,-dead_strip \
      -compatibility_version "${version%.*}" -current_version "$version" -exported_symbols_list "$out/exports" \
      $(each_export -Wl,-u,_) -o "$out/libconvex_layers.1.dylib" "$out/rust.a"
    ln -s libconvex_layers.1.dylib "$out/libconvex_layers.dylib"
    ;;
  mingw)
    rename_runtime
    { echo EXPORTS && each_export ''; } > "$out/exports.def"
    link -shared -static-libgcc -Wl,--gc-sections,--strip-debug -Xlinker --out-implib="$out/libconvex_layers.dll.a" \
      -o "$out/convex_layers.dll" "$out/exports.def" "$out/libconvex_layers.a"
    ;;
  other) cp "$archive" "$out/libconvex_layers.a" ;;
esac
state > "$out/state"
