# Builds optimult into build/. README.md lists the targets.
BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wstrict-prototypes -Wmissing-prototypes
LANGUAGE := -std=c17 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -I. -I$(BUILD)/generated
ENGINE_LIBS := -ljansson -lgmp -lcadical -lstdc++ -lz -lm -pthread
SCREEN_LIBS := -lreadline -lncursesw -ltinfo

sources = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))

ENGINE := $(call objects,$(call sources,engine))
VIEWS := $(call objects,$(call sources,views))
TUI := $(call objects,$(call sources,tui))
SUPPORT := $(call objects,$(call sources,tests/support))
TESTS := $(patsubst %.c,$(BUILD)/%,$(filter %_test.c,$(call sources,tests)))
EMBEDDED := $(patsubst %,$(BUILD)/generated/%.inc,$(shell find engine -name '*.rules' -o -name '*.v'))
ARCHIVES := $(BUILD)/libviews.a $(BUILD)/liboptimult.a

.PHONY: all deps run test test-sanitized lint generated clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/optimult

deps:
	@tests/install-packages

# `make -j deps test` must not compile before the packages are there.
AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))

run: $(BUILD)/optimult
	$(BUILD)/optimult usqr3

test: $(BUILD)/optimult $(TESTS)
	@OPTIMULT=$(abspath $(BUILD)/optimult) tests/run $(TESTS)

test-sanitized:
	$(MAKE) test BUILD=$(BUILD)/sanitized \
		CFLAGS='-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all'

CODE_FOLDERS := engine views tui tests samples
scripts = $(shell grep -rlE '^.!.*$(1)' .ci $(CODE_FOLDERS))

lint: $(addprefix tidy/,$(call sources,$(CODE_FOLDERS)))
	tests/floors
	clang-format --dry-run --Werror $(shell find $(CODE_FOLDERS) -name '*.[ch]')
	shellcheck $(call scripts,/(ba)?sh)
	flake8 --max-line-length 120 $(call scripts,python)
	mypy --strict --scripts-are-modules --cache-dir $(BUILD)/mypy $(call scripts,python)

tidy/%: $(EMBEDDED)
	clang-tidy --quiet $* -- $(LANGUAGE) -Iengine -fno-caret-diagnostics

generated: $(EMBEDDED)

clean:
	rm -rf $(BUILD)

$(BUILD)/optimult: $(TUI) $(ARCHIVES)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(SCREEN_LIBS) $(ENGINE_LIBS)

$(BUILD)/liboptimult.a: $(ENGINE)
$(BUILD)/libviews.a: $(VIEWS)
$(BUILD)/libsupport.a: $(SUPPORT)
$(BUILD)/%.a:
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) qcs $@ $^

# Any one-file program under tests/: a test or a benchmark.
$(BUILD)/tests/%: $(BUILD)/objects/tests/%.o $(BUILD)/libsupport.a $(ARCHIVES)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(ENGINE_LIBS)

$(BUILD)/objects/%.o: %.c | $(EMBEDDED) $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

# A rule file or a map for Yosys becomes the bytes of a C string, so that the binary needs no data files.
$(BUILD)/generated/%.inc: %
	@mkdir -p $(@D)
	@{ od -An -v -td1 $< | sed 's/[0-9][0-9]*/&,/g'; echo 0; } > $@

-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
-include $(wildcard tests/*/*.mk tui/*.mk)
