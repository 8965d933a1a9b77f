# The benchmark. The top Makefile includes this. `make bench ARGS=--help` lists the choices.

BENCH := build/bench
BENCH_CXX = $(CXX) -O2 -std=c++17 -Iinclude
# The library as a processor without AVX-512, or with SSE2 alone, would run it.
without_avx2 := --cfg disable_dispatch_avx512
without_portable := $(without_avx2) --cfg disable_dispatch_avx2 --cfg disable_dispatch_sse4_2

.PHONY: bench

$(BENCH)/lib-%.so: $(SOURCES)
	RUSTFLAGS='$(without_$*)' $(CARGO) build --locked --release --target-dir $(CARGO_TARGET_DIR)/bench-$*
	mkdir -p $(@D) && cp $(CARGO_TARGET_DIR)/bench-$*/release/libconvex_layers.so $@

$(BENCH)/contenders: benches/contenders.cpp benches/measure.hpp benches/textbook.hpp
	mkdir -p $(@D) && $(BENCH_CXX) -o $@ $< -ldl

$(BENCH)/queries: benches/queries.cpp benches/measure.hpp benches/textbook.hpp build/libconvex_layers.a
	mkdir -p $(@D) && $(BENCH_CXX) -o $@ $< build/libconvex_layers.a $$(cat build/native-libs)

$(BENCH)/cgal: benches/cgal.cpp benches/measure.hpp
	mkdir -p $(@D) && { $(BENCH_CXX) -DNDEBUG -o $@ $< -lgmp -lmpfr 2> $@.log || echo "no CGAL column: see $@.log"; }

bench: $(addprefix $(BENCH)/,lib-default.so lib-avx2.so lib-portable.so contenders queries cgal)
	$(CARGO) bench --locked --bench compare -- $(ARGS)
