# `make bench` runs every benchmark in turn, and `make bench BENCH=saturation` one. README.md says more.
BENCH ?= $(patsubst tests/bench/%_bench.c,%,$(sort $(wildcard tests/bench/*_bench.c))) circuits cells

bench_program = $(if $(filter circuits cells,$(1)),tests/bench/$(1).py,$(BUILD)/tests/bench/$(1)_bench)
BENCH_PROGRAMS := $(foreach name,$(BENCH),$(call bench_program,$(name)))

.PHONY: bench

bench: $(BUILD)/optimult $(BENCH_PROGRAMS)
	@status=0; for program in $(BENCH_PROGRAMS); do \
	    printf '\n== %s\n' $${program##*/}; \
	    OPTIMULT=$(abspath $(BUILD)/optimult) $$program || status=1; \
	done; exit $$status
