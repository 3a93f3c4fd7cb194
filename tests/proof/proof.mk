# `make mutants` checks that the tests here notice each fault in mutants.tsv. ONLY=REGEX picks rows.
.PHONY: mutants

mutants: $(BUILD)/optimult $(filter $(BUILD)/tests/proof/%,$(TESTS))
	@MAKE='$(MAKE)' tests/proof/mutate.py '$(ONLY)'

# MUTANT is a folder with a changed copy of one source. Linked first, it hides the archive's original.
ifdef MUTANT
$(MUTANT)/mutant.o: $(MUTANT)/mutant.c
	$(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) -w -c -o $@ $<

$(MUTANT)/optimult: $(MUTANT)/mutant.o $(TUI) $(ARCHIVES)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(SCREEN_LIBS) $(ENGINE_LIBS)

$(MUTANT)/%_test: $(MUTANT)/mutant.o $(BUILD)/objects/tests/proof/%_test.o $(BUILD)/libsupport.a \
    $(ARCHIVES)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(ENGINE_LIBS)
endif
