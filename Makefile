# make             the C libraries, in build/
# make demo        peel a million points from C, and draw a few hundred
# make test        the Rust tests and the C harness
# make install     and uninstall; see docs/installing.md for PREFIX, DESTDIR and the rest
# make deb, dist   Debian packages; a source archive that builds offline
# make wheel       the Python source distribution and a manylinux wheel, in build/wheel
# make r-package   the R package's archive; r-check and r-bench test and time it
# make bench       and bench-dynamic, bench-enclose; see docs/performance.md
# make header      refresh include/convex_layers.h after a change to src/ffi
# make fuzz, adversary, scale   the long checks in docs/guarantees.md

CARGO ?= cargo
CARGO_TARGET_DIR ?= target
CFLAGS ?= -O2
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SOURCES := Cargo.toml Cargo.lock $(shell find src -name '*.rs')

# Unless the user chose a C compiler, take the gcc for cargo's target if there is one.
ifeq ($(origin CC)$(if $(CARGO_BUILD_TARGET),+target),default+target)
  gnu_target := $(subst -unknown-,-,$(subst -pc-windows-gnu,-w64-mingw32,$(CARGO_BUILD_TARGET)))
  CC := $(if $(shell command -v $(gnu_target)-gcc),$(gnu_target)-gcc,cc)
endif

.PHONY: all demo test header fuzz adversary scale clean always
.DELETE_ON_ERROR:

all: build/libconvex_layers.a

build/libconvex_layers.a build/libconvex_layers.so.$(VERSION) build/native-libs build/rust.a: build/state ;

# Only cargo knows all that makes a build stale, so it is always asked, but for one case. `sudo make install` may have
# no cargo, and takes what `make` left unless a source is newer, a file is missing, or it is told of another target.
missing_files = $(filter-out $(wildcard build/*),$(shell tail -n +3 build/state 2> /dev/null))
another_target = $(filter-out $(shell head -n 1 build/state 2> /dev/null),$(CARGO_BUILD_TARGET))
build/state: export CC := $(CC)
build/state: $(SOURCES) packaging/convex_layers.map packaging/build-libraries.sh \
    $(if $(filter install,$(MAKECMDGOALS)),$(if $(missing_files)$(another_target),always),always)
	sh packaging/build-libraries.sh build

build/demo: examples/demo.c build/libconvex_layers.a
	$(CC) $(CFLAGS) -Iinclude $(LDFLAGS) -o $@ $^ $$(cat build/native-libs)

demo: all build/demo
	build/demo build/layers.svg

test:
	$(CARGO) test --locked

header:
	$(CARGO) check --message-format=json | sed -n 's/.*"out_dir":"\([^"]*convex-layers-[0-9a-f]*\/out\)".*/\1/p' \
	  | { read -r out && cp "$$out/convex_layers.h" include/; }

FUZZ_SECONDS ?= 1200
fuzz:
	RUSTC_BOOTSTRAP=1 $(CARGO) fuzz run --fuzz-dir tests/fuzz abi -- -max_total_time=$(FUZZ_SECONDS) -max_len=1200 -len_control=20

adversary:
	$(CARGO) test --release --lib -- --ignored --nocapture search_for_costly_inputs

scale:
	$(CARGO) test --release --test scale -- --ignored --nocapture

clean:
	rm -rf build
	$(CARGO) clean

include packaging/install.mk benches/bench.mk
-include bindings/python/python.mk bindings/r/r.mk
