$(BUILD)/tests/mapping/proof_test: private LDFLAGS += -Wl,--wrap=cells_print
$(BUILD)/tests/mapping/flip_flops_test: private LDFLAGS += -Wl,--wrap=cells_print
