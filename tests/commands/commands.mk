# The commands without the screen or `main`, for tests that call them directly.
COMMANDS := $(call objects,$(filter-out tui/screen/%,$(wildcard tui/*/*.c)))

$(BUILD)/tests/commands/prompt_test: $(call objects,tests/commands/prompt_test.c) $(COMMANDS) \
    $(BUILD)/libsupport.a $(ARCHIVES)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(ENGINE_LIBS)
