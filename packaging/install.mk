# Installing and packaging. The top Makefile includes this.

# The folders, by our names and by GNU's. Each is absolute, or relative to its prefix.
PREFIX ?= /usr/local
LIBDIR ?= lib
prefix = $(PREFIX)
exec_prefix = $(prefix)
bindir = bin
libdir = $(LIBDIR)
includedir = include
datarootdir = share
mandir = $(datarootdir)/man
man3dir = $(mandir)/man3

source = convex-layers-$(VERSION)

.PHONY: install uninstall dist deb

$(foreach name,VERSION prefix exec_prefix bindir libdir includedir man3dir,\
  $(eval install uninstall: export $(name) := $$($(name))))

install: all
install uninstall:
	sh packaging/install.sh $@

dist: export CARGO := $(CARGO)
dist:
	sh packaging/dist.sh $(source)

# -d: the Rust compiler need not come from a Debian package.
deb: dist
	rm -rf build/deb && mkdir build/deb && tar -xf build/$(source).tar.gz -C build/deb
	cd build/deb/$(source) && cp -r packaging/debian . && env -u MAKEFLAGS -u CARGO_TARGET_DIR dpkg-buildpackage -b -d -us -uc
	rm -rf build/deb/$(source)
