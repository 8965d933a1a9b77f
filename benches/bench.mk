# The benchmark. The top Makefile includes this. `make bench ARGS=--help` lists the choices.

BENCH := build/bench
RUSTC ?= rustc
BENCH_CXX = $(CXX) -O2 -std=c++17 -Iinclude
# The library as a processor without AVX-512, or with SSE2 alone, would run it.
without_avx2 := --cfg disable_dispatch_avx512
without_portable := $(without_avx2) --cfg disable_dispatch_avx2 --cfg disable_dispatch_sse4_2
# The programs that print a table of their own.
bench_tables := queries pare
bench_dynamic = $(CARGO) bench --locked --no-default-features --bench dynamic

bench_enclose = $(CARGO) bench --locked --no-default-features --bench enclose
# Release 1.1.0, whose time for all layers of a million uniform points is the unit R.
UNIT_RELEASE := eb31ad2

.PHONY: bench bench-dynamic bench-enclose

# It needs the project's history. Without that, the tables that use it say so.
$(BENCH)/released.so:
	rm -rf $(BENCH)/released && mkdir -p $(BENCH)/released
	-git archive $(UNIT_RELEASE) | tar -xf - -C $(BENCH)/released && $(MAKE) -C $(BENCH)/released CARGO_TARGET_DIR=target \
	  && cp $(BENCH)/released/build/libconvex_layers.so $@

$(BENCH)/lib-%.so: $(SOURCES)
	env -u CARGO_BUILD_TARGET RUSTFLAGS='$(without_$*)' $(CARGO) rustc --locked --release --no-default-features \
	  --lib --crate-type cdylib --target-dir $(CARGO_TARGET_DIR)/bench-$*
	mkdir -p $(@D) && cp $(CARGO_TARGET_DIR)/bench-$*/release/libconvex_layers.so $@

$(BENCH)/contenders: benches/contenders.cpp benches/measure.hpp benches/textbook.hpp
	mkdir -p $(@D) && $(BENCH_CXX) -o $@ $< -ldl

$(addprefix $(BENCH)/,$(bench_tables)): $(BENCH)/%: benches/%.cpp $(wildcard benches/*.hpp include/*) build/libconvex_layers.a
	mkdir -p $(@D) && $(BENCH_CXX) -o $@ $< build/libconvex_layers.a $$(cat build/native-libs)

$(BENCH)/cgal: benches/cgal.cpp benches/measure.hpp
	mkdir -p $(@D) && { $(BENCH_CXX) -DNDEBUG -o $@ $< -lgmp -lmpfr 2> $@.log || echo "no CGAL column: see $@.log"; }

# It does not link the library, so cargo would build that once more for nothing.
$(BENCH)/compare: benches/compare.rs tests/support/families.rs tests/support/rng.rs
	mkdir -p $(@D) && $(RUSTC) --edition 2024 -O -o $@ $<

bench: $(addprefix $(BENCH)/,lib-default.so lib-avx2.so lib-portable.so released.so compare contenders cgal $(bench_tables))
	$(BENCH)/compare --bench $(ARGS)
	$(if $(ARGS),,$(bench_dynamic) && $(bench_enclose))

bench-dynamic:
	$(bench_dynamic) -- $(ARGS)

bench-enclose: $(BENCH)/released.so $(BENCH)/contenders
	$(bench_enclose)
	$(CARGO) test --release --lib -- --ignored --nocapture excess_beyond_the_budget
