# make bench                     the cost of a step beside the plain version's, in about 5 minutes
# make bench BENCH="one dim=3"   some sections, or one configuration; BENCH=--help lists them
# make bench-mpi                 the efficiency of two MPI ranks; BENCH takes KEY=VALUE only

BENCH_LIMITS := $(ISAS:%=$(BUILD)/obj/test/bench/limits_%_1d.o)
BENCH_PLAIN := $(DIMS:%=$(BUILD)/obj/test/bench/plain_%d.o)
BENCH_COMMON := $(patsubst %,$(BUILD)/obj/test/bench/%.o,config measure problem)
BENCH_INPUTS := $(BENCH_COMMON) $(BENCH_PLAIN) \
    $(patsubst %,$(BUILD)/obj/test/support/%.o,allocations cells) $(STATIC_LIB)

$(BENCH_COMMON) $(BENCH_LIMITS) $(BUILD)/obj/test/bench/main.o: OWN_FLAGS := -Ilib -Itest

$(BENCH_LIMITS): $(BUILD)/obj/test/bench/limits_%_1d.o: test/bench/limits.c
	@mkdir -p $(@D)
	$(COMPILE) $(call kernel_flags,$*,1) -c $< -o $@

# The plain version gets the kernels' options and every instruction that this processor has.
# -O3 unrolls its short loops, as pragmas do the kernels'.
ISA_FLAGS_native := $(if $(filter x86_64-%,$(TARGET)),-march=native)
$(BENCH_PLAIN): $(BUILD)/obj/test/bench/plain_%d.o: test/bench/plain.c
	@mkdir -p $(@D)
	$(COMPILE) -Ilib -Itest $(call kernel_flags,native,$*) -O3 -c $< -o $@

$(BUILD)/test/bench: $(BUILD)/obj/test/bench/main.o $(BENCH_LIMITS) $(BENCH_INPUTS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $(TEST_LINK_FLAGS) $^ $(SYSTEM_LIBS) -o $@

$(BUILD)/test/bench-mpi: test/bench/ranks.c $(BENCH_INPUTS)
	@mkdir -p $(@D)
	$(MPICC) $(LANGUAGE) -Itest $(CFLAGS) $(LDFLAGS) $(TEST_LINK_FLAGS) $^ $(SYSTEM_LIBS) -o $@

.PHONY: bench bench-mpi
bench: $(BUILD)/test/bench
	@$< $(BENCH)

bench-mpi: $(BUILD)/test/bench-mpi
	@$(MPIRUN) -np 2 $< $(BENCH)

tidy/test/bench/limits.c tidy/test/bench/plain.c: LINT_FLAGS = $(call kernel_flags,baseline,1)
tidy/test/bench/ranks.c: LINT_FLAGS = $(MPI_INCLUDES)
