$(BUILD)/tests/mapping/proof_test: private LDFLAGS += -Wl,--wrap=cells_print
