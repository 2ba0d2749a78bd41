# make fuzz                    runs each test/fuzz/NAME.c for FUZZ_SECONDS under libFuzzer, ASan
#                              and UBSan; needs clang
# make fuzz FUZZERS=NAME       runs one
#
# All is built apart, in build/fuzz, where the corpora grow and an input that fails is left. A
# fuzzer adds its objects as prerequisites of $(BUILD)/test/fuzz/NAME, and names its folders of
# first inputs in FUZZ_SEEDS_NAME.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 20
FUZZERS ?= $(basename $(notdir $(wildcard test/fuzz/*.c)))
FUZZ_CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
FUZZ_RUNS := $(FUZZERS:%=run-fuzzer/%)

.PHONY: fuzz $(FUZZ_RUNS)
fuzz: $(STATIC_LIB)
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=$(FUZZ_CC) CFLAGS='$(FUZZ_CFLAGS)' \
	    PLAIN_LIB=$(STATIC_LIB) $(FUZZ_RUNS)

$(BUILD)/obj/test/fuzz/%.o: OWN_FLAGS = $(TEST_FLAGS) -Isrc
tidy/test/fuzz/%: LINT_FLAGS = -Isrc

# The kernels come from the ordinary library: they parse nothing, and take minutes to instrument.
$(FUZZERS:%=$(BUILD)/test/fuzz/%): $(BUILD)/test/fuzz/%: $(BUILD)/obj/test/fuzz/%.o \
    $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o) $(PLAIN_LIB)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) $(filter %.o,$^) $(PLAIN_LIB) $(SYSTEM_LIBS) -o $@

$(FUZZ_RUNS): run-fuzzer/%: $(BUILD)/test/fuzz/%
	@mkdir -p $(BUILD)/corpus/$*
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -verbosity=0 -print_final_stats=1 \
	    -artifact_prefix=$(BUILD)/$*- $(BUILD)/corpus/$* $(FUZZ_SEEDS_$*)

$(BUILD)/test/fuzz/checkpoint: $(patsubst %,$(BUILD)/obj/test/%.o,io/bytes io/flow support/cells)
FUZZ_SEEDS_checkpoint := test/io/data

$(BUILD)/test/fuzz/gmsh: $(BUILD)/obj/test/io/bytes.o
FUZZ_SEEDS_gmsh := test/mesh/gmsh/data
