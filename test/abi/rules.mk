# make test-abi        fails if the shared library removes or changes anything in a release's baseline,
#                      or if no test opens one of the checkpoints in test/io/data
# make abi-baseline    writes this version's baseline, at a release that has added to the API
#
# Both need abigail-tools, and read the types from a copy of the library with debugging information.

ABI_BASELINE := test/abi/$(basename $(VERSION)).abi
ABI_LIB := $(BUILD)/abi/$(REAL_NAME)
ABI_DUMP := $(BUILD)/abi/libbndg.abi
ABI_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/obj/%_debug.o)

$(ABI_OBJECTS): OWN_FLAGS := $(LIB_FLAGS)
$(BUILD)/obj/%_debug.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -O0 -g -c $< -o $@

$(ABI_LIB): $(ABI_OBJECTS) $(KERNEL_OBJECTS) lib/bndg.map
	@mkdir -p $(@D)
	$(CC) $(SHARED_FLAGS) $(filter %.o,$^) $(SYSTEM_LIBS) -o $@

$(ABI_DUMP): $(ABI_LIB) test/abi/private.suppr
	abidw --suppressions test/abi/private.suppr --exported-interfaces-only --no-show-locs \
	    --no-corpus-path --no-comp-dir-path --no-elf-needed --no-parameter-names \
	    --type-id-style hash --out-file $@ $<

.PHONY: test-abi abi-baseline
test-abi: $(ABI_DUMP)
	for baseline in test/abi/*.abi; do abidiff --no-added-syms $$baseline $< || exit; done
	@for fixture in test/io/data/*.bndg; do grep -qF "$${fixture##*/}" $(TEST_SOURCES) || \
	    { echo "No test opens $$fixture."; exit 1; }; done

abi-baseline: $(ABI_DUMP)
	cp $< $(ABI_BASELINE)
