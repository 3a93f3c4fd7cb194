# `make fuzz` runs every target under libFuzzer, and `make fuzz-saved` one. README.md says more.
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
FUZZ_TARGETS := rules terms commands saved
FUZZ_BUILD := $(BUILD)/fuzz
# Tracing comparisons slows the e-graph many times over, and the dictionary has the keywords.
FUZZ_CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all \
    -fno-sanitize-coverage=trace-cmp
FUZZ_LENGTH = $(if $(filter saved,$*),65536,512)

SANDBOXED := file_read_bytes file_read_text file_write scratch_create process_run
FUZZED := $(call objects,$(addprefix tests/fuzz/,targets.c sandbox.c damage.c)) $(COMMANDS)
FUZZED_LINK = $(CC) $(CFLAGS) $(LDFLAGS) $(SANDBOXED:%=-Wl,--wrap=%) -o $@ $^

.PHONY: fuzz fuzzer $(FUZZ_TARGETS:%=fuzz-%)

fuzz: $(FUZZ_TARGETS:%=fuzz-%)

$(FUZZ_TARGETS:%=fuzz-%): fuzz-%: fuzzer
	@mkdir -p $(FUZZ_BUILD)/corpus/$*
	FUZZ_TARGET=$* $(FUZZ_BUILD)/fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=$(FUZZ_LENGTH) \
	    -timeout=60 -rss_limit_mb=4096 -dict=tests/fuzz/words.dict -verbosity=0 \
	    -print_final_stats=1 -artifact_prefix=$(abspath $(FUZZ_BUILD))/$*- \
	    $(FUZZ_BUILD)/corpus/$* tests/fuzz/inputs/$*

fuzzer:
	@$(MAKE) --no-print-directory BUILD=$(FUZZ_BUILD) CC='$(FUZZ_CC)' CFLAGS='$(FUZZ_CFLAGS)' \
	    $(FUZZ_BUILD)/fuzzer

$(BUILD)/fuzzer: $(call objects,tests/fuzz/fuzzer.c) $(FUZZED) $(ARCHIVES)
	$(FUZZED_LINK) -fsanitize=fuzzer $(ENGINE_LIBS)

$(BUILD)/tests/fuzz/replay_test: $(call objects,tests/fuzz/replay_test.c) $(FUZZED) \
    $(BUILD)/libsupport.a $(ARCHIVES)
	@mkdir -p $(@D)
	$(FUZZED_LINK) -lcmocka $(ENGINE_LIBS)
