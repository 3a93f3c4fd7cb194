# Runs the reader's tests on other versions of Yosys: WebAssembly builds, from npm.
YOSYS_VERSIONS ?= 0.37 0.55 newest
READER_TESTS := $(addprefix $(BUILD)/tests/formats/,cases_test projects_test verilog_test)
YOWASP := $(abspath $(BUILD))/yowasp

.PHONY: test-yosys
test-yosys: $(addprefix test-yosys-,$(YOSYS_VERSIONS))

test-yosys-%: $(YOWASP)/%/yosys $(BUILD)/optimult $(READER_TESTS)
	@$< -V
	@YOSYS=$< OPTIMULT=$(abspath $(BUILD)/optimult) TEST_SECONDS=3000 tests/run $(READER_TESTS)

$(YOWASP)/%/yosys: tests/formats/install-yowasp
	@command -v npm >/dev/null || tests/install-packages npm
	$< $* $(@D)
