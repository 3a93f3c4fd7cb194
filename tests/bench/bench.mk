# `make bench` runs every benchmark in turn, and `make bench BENCH=saturation` one. README.md says more.
BENCH ?= $(patsubst tests/bench/%_bench.c,%,$(sort $(wildcard tests/bench/*_bench.c)))

.PHONY: bench

bench: $(BUILD)/optimult $(BENCH:%=$(BUILD)/tests/bench/%_bench)
	@status=0; for name in $(BENCH); do \
	    printf '\n== %s\n' $$name; \
	    OPTIMULT=$(abspath $(BUILD)/optimult) $(BUILD)/tests/bench/$${name}_bench || status=1; \
	done; exit $$status
