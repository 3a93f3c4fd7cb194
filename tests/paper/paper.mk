.PHONY: paper

paper: $(BUILD)/optimult
	@tests/paper/reproduce.py --program $(BUILD)/optimult --svg $(BUILD)/usqr6-profile.svg \
		$(if $(LIBERTY),--liberty '$(LIBERTY)')
