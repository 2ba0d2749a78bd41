# make study-robust                   the figures of docs/robust.md
# make study-robust TESTS="word ..."  those whose name holds one of the words

STUDY_OWN := $(BUILD)/obj/test/studies/robust.o
STUDY_SHARED := check support/cells support/rig support/states kernels/seven/tube kernels/seven/wave \
    kernels/equilibrium/gas_liquid

$(STUDY_OWN): OWN_FLAGS = $(TEST_FLAGS)

$(BUILD)/test/study-robust: $(STUDY_OWN) $(STUDY_SHARED:%=$(BUILD)/obj/test/%.o) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(SYSTEM_LIBS) -o $@

.PHONY: study-robust
study-robust: $(BUILD)/test/study-robust
	@$< $(TESTS)
