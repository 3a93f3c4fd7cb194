# The man page and the completion are templates inside the program, which fills in its tables.
TEMPLATES := $(patsubst %,$(BUILD)/generated/%.inc,tui/optimult.1.in tui/optimult.bash.in)

$(BUILD)/objects/tui/manual.o tidy/tui/manual.c generated: $(TEMPLATES)

# Rewrites the reference at the end of tui/README.md, which a test holds to the tables.
.PHONY: manual
manual: $(BUILD)/optimult
	{ sed '/^### Command line$$/,$$d' tui/README.md && $< --generate markdown; } > $(BUILD)/manual.md
	cp $(BUILD)/manual.md tui/README.md
