# The R package. The top Makefile includes this.

R_ARCHIVE := build/convexlayers_$(VERSION).tar.gz
R_BUILD := build/r
R_LIBRARY := $(abspath $(R_BUILD))/library
R_SOURCES := $(shell find bindings/r -name rust-build -prune -o -type f -print) include/convex_layers.h
R_OFFLINE := R_PROFILE_USER='$(abspath bindings/r/checks/offline.R)'
RSCRIPT := R_LIBS='$(R_LIBRARY)' Rscript

.PHONY: r-package r-library r-check r-check-archive r-check-git r-lint r-test r-bench

r-package: $(R_ARCHIVE)

$(R_ARCHIVE): $(R_SOURCES) $(SOURCES)
	rm -rf $(R_BUILD)/archive && mkdir -p $(R_BUILD)/archive
	cp -RL bindings/r $(R_BUILD)/archive/convexlayers
	cd bindings/r && sh tools/stage-crate.sh ../../$(R_BUILD)/archive/crate
	cd $(R_BUILD)/archive/crate && $(CARGO) vendor --quiet --respect-source-config > /dev/null \
	  && cp Cargo.lock ../convexlayers/src/rust && tar -cJf ../convexlayers/src/rust/vendor.tar.xz vendor
	cd build && R CMD build r/archive/convexlayers
	rm -rf $(R_BUILD)/archive

# An installed copy to work with. It links the C library, so it takes seconds.
r-library: $(R_BUILD)/library/convexlayers/DESCRIPTION

$(R_BUILD)/library/convexlayers/DESCRIPTION: $(R_SOURCES) build/libconvex_layers.a
	rm -rf $(R_BUILD)/source && mkdir -p '$(R_LIBRARY)' && cp -RL bindings/r $(R_BUILD)/source
	CONVEX_LAYERS_LIBS="'$(abspath build/libconvex_layers.a)' $$(cat build/native-libs)" \
	  R CMD INSTALL --library='$(R_LIBRARY)' $(R_BUILD)/source

$(R_BUILD)/reference: bindings/r/checks/reference.c build/libconvex_layers.a
	mkdir -p $(@D) && $(CC) $(CFLAGS) -Iinclude $(LDFLAGS) -o $@ $^ $$(cat build/native-libs)

r-check: r-lint r-test r-check-archive r-check-git

r-lint: r-library
	$(RSCRIPT) -e 'lints <- lintr::lint_dir("bindings/r"); print(lints); quit(status = length(lints) > 0)'

# The package's own tests, and those in checks/, which need this tree or take too long for CRAN.
r-test: r-library $(R_BUILD)/reference
	REFERENCE='$(abspath $(R_BUILD))/reference' $(RSCRIPT) -e 'for (d in c("bindings/r/tests/testthat", "bindings/r/checks"))' \
	  -e 'testthat::test_dir(d, reporter = "check", package = "convexlayers", load_package = "installed")'

# Without the checks that need the network, or the PDF manual, which needs LaTeX. Notes do not fail it.
r-check-archive: $(R_ARCHIVE)
	$(R_OFFLINE) _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
	  R CMD check --as-cran --no-manual -o $(R_BUILD) $<
	! grep -E '^Status:.*(ERROR|WARNING)' $(R_BUILD)/convexlayers.Rcheck/00check.log

# Installs the last commit. Only the route is in question, so it is not optimised.
r-check-git:
	rm -rf $(R_BUILD)/from-git && mkdir -p $(R_BUILD)/from-git
	CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off RUSTFLAGS='$(without_portable)' \
	  $(R_OFFLINE) R_LIBS='$(abspath $(R_BUILD))/from-git' Rscript \
	  -e 'remotes::install_git("file://$(CURDIR)", subdir = "bindings/r", git = "external", dependencies = FALSE)' \
	  -e 'stopifnot(identical(convexlayers::convex_layers(1:3, 1:3)$$layer, c(1L, 2L, 1L)))'

r-bench: r-library
	$(RSCRIPT) bindings/r/checks/timing.R
