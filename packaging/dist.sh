#!/bin/sh
# Makes build/$1.tar.gz: the files that git tracks, and the crates that they need, so that it builds offline.
#
# One commit always gives the same bytes, so nothing about who made the archive, or when or where, may get into it. The
# archive lists its own files and date, so that it can be made again from an unpacked copy, which has no git history.
set -eu
name=$1
stage=build/$name
# These would add options of the user's.
unset TAR_OPTIONS GZIP

rm -rf "$stage"
mkdir -p "$stage/.cargo"
if [ -f .cargo/sources ]; then
  # Vendoring the crates a second time would drop some of their files.
  cp -R .cargo vendor "$stage"
else
  git -c core.quotePath=false ls-files > "$stage/.cargo/sources"
  git log -1 --no-show-signature --format=%ct > "$stage/.cargo/date"
  eval "${CARGO:-cargo}" vendor --locked --quiet --respect-source-config '"$stage/vendor"' > /dev/null
  printf '[source.crates-io]\nreplace-with = "vendored"\n\n[source.vendored]\ndirectory = "vendor"\n' \
    > "$stage/.cargo/config.toml"
fi
date=${SOURCE_DATE_EPOCH:-$(cat "$stage/.cargo/date")}
echo "$date" > "$stage/.cargo/date"

# These go through a file, since a pipe would hide the first command's failure.
tar -cf "$stage.tar" -T "$stage/.cargo/sources"
tar -xf "$stage.tar" -C "$stage"

# Like git, the modes keep only whether a file is a program. A folder may have inherited the set-group-ID bit.
tar -cf "$stage.tar" --format=gnu --sort=name --mtime="@$date" --owner=0 --group=0 --numeric-owner \
  --mode=u=rwX,go=rX,a-s -C build "$name"
gzip --no-name --force "$stage.tar"
rm -rf "$stage"
