# make study-robust                   the figures of docs/robust.md
# make study-robust TESTS="word ..."  those whose name holds one of the words
# make study-twice                    5000 random flows, each posed in several ways
# make study-twice FIRST=42 COUNT=1   those of other seeds
# make study-regimes                  the tables of docs/regimes.md; it takes TESTS too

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

TWICE_OWN := $(BUILD)/obj/test/studies/twice.o
TWICE_SHARED := test/check.c test/command/command.c test/support/states.c $(wildcard test/regimes/twice/*.c)

$(TWICE_OWN): OWN_FLAGS = $(TEST_FLAGS)

$(BUILD)/test/study-twice: $(TWICE_OWN) $(TWICE_SHARED:%.c=$(BUILD)/obj/%.o) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(SYSTEM_LIBS) -o $@

.PHONY: study-twice
study-twice: $(BUILD)/test/study-twice $(BUILD)/bndg
	@FIRST='$(FIRST)' COUNT='$(COUNT)' $<

REGIMES_OWN := $(BUILD)/obj/test/studies/regimes.o
REGIMES_SHARED := check command/command support/examples regimes/map/problems

$(REGIMES_OWN): OWN_FLAGS = $(TEST_FLAGS)

$(BUILD)/test/study-regimes: $(REGIMES_OWN) $(REGIMES_SHARED:%=$(BUILD)/obj/test/%.o) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(SYSTEM_LIBS) -o $@

.PHONY: study-regimes
study-regimes: $(BUILD)/test/study-regimes $(BUILD)/bndg
	@$< $(TESTS)
