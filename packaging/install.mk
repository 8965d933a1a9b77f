# Installing and packaging. The top Makefile includes this.

PREFIX ?= /usr/local
# Absolute, or relative to PREFIX.
LIBDIR ?= lib

libdir = $(if $(filter /%,$(firstword $(LIBDIR))),$(LIBDIR),$(PREFIX)/$(LIBDIR))
lib = $(DESTDIR)$(libdir)
headers = $(DESTDIR)$(PREFIX)/include
man = $(DESTDIR)$(PREFIX)/share/man/man3
cmake = $(lib)/cmake/ConvexLayers
source = convex-layers-$(VERSION)

# $(call fill,TEMPLATE,FOLDER) writes straight to the folder, so that root leaves nothing in the source tree.
fill = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@SONAME@|$(SONAME)|' -e 's|@PREFIX@|$(PREFIX)|' \
  -e 's|@LIBDIR@|$(subst @$(PREFIX)/,$${prefix}/,@$(libdir))|' -e 's|^libdir=@|libdir=|' \
  -e "s|@INCLUDE_FROM_LIBDIR@|$$(realpath -ms --relative-to='$(libdir)' '$(PREFIX)/include')|" \
  -e "s|@NATIVE_LIBS@|$$(cat build/native-libs)|" packaging/$(1).in > '$(2)/$(1)' && chmod 644 '$(2)/$(1)'
# Without this, programs would not find a library that root has just installed for the whole system.
refresh_loader = $(if $(DESTDIR),,if [ "$$(id -u)" = 0 ]; then PATH="$$PATH:/sbin" ldconfig || true; fi)

.PHONY: install uninstall dist deb

install: all
	$(if $(LINUX),,$(error `make install` is for Linux; docs/installing.md says what to do elsewhere))
	install -d '$(lib)/pkgconfig' '$(cmake)' '$(headers)' '$(man)'
	install -m 644 build/$(SHARED) build/libconvex_layers.a '$(lib)'
	ln -sf $(SHARED) '$(lib)/$(SONAME)'
	ln -sf $(SONAME) '$(lib)/libconvex_layers.so'
	install -m 644 include/convex_layers.h include/convex_layers.hpp '$(headers)'
	install -m 644 packaging/convex_layers.3 '$(man)'
	@$(call fill,convex-layers.pc,$(lib)/pkgconfig)
	@$(call fill,ConvexLayersConfig.cmake,$(cmake))
	@$(call fill,ConvexLayersConfigVersion.cmake,$(cmake))
	@$(refresh_loader)

uninstall:
	rm -f '$(lib)/$(SHARED)' '$(lib)/$(SONAME)' '$(lib)/libconvex_layers.so' '$(lib)/libconvex_layers.a' \
	  '$(lib)/pkgconfig/convex-layers.pc' '$(cmake)/ConvexLayersConfig.cmake' '$(cmake)/ConvexLayersConfigVersion.cmake' \
	  '$(headers)/convex_layers.h' '$(headers)/convex_layers.hpp' '$(man)/convex_layers.3'
	if [ -d '$(cmake)' ]; then rmdir '$(cmake)'; fi
	@$(refresh_loader)

# The files that git tracks, or, in an unpacked archive, the same files again.
dist:
	rm -rf build/$(source) && mkdir -p build/$(source)/.cargo
	{ if [ -f .cargo/sources ]; then cat .cargo/sources; else git ls-files; fi; } > build/$(source)/.cargo/sources
	tar -cf - -T build/$(source)/.cargo/sources | tar -xf - -C build/$(source)
	$(CARGO) vendor --locked --quiet --respect-source-config build/$(source)/vendor > /dev/null
	printf '[source.crates-io]\nreplace-with = "vendored"\n\n[source.vendored]\ndirectory = "vendor"\n' > build/$(source)/.cargo/config.toml
	tar -czf build/$(source).tar.gz --sort=name --owner=0 --group=0 -C build $(source)
	rm -rf build/$(source)

# -d: the Rust compiler need not come from a Debian package.
deb: dist
	rm -rf build/deb && mkdir build/deb && tar -xf build/$(source).tar.gz -C build/deb
	cd build/deb/$(source) && cp -r packaging/debian . && env -u MAKEFLAGS -u CARGO_TARGET_DIR dpkg-buildpackage -b -d -us -uc
	rm -rf build/deb/$(source)
