$(BUILD)/tests/flow/planted_test: private LDFLAGS += \
    -Wl,--wrap=netlist_print,--wrap=rtl_read,--wrap=proof_check
