# make test                     builds one runner from the tests and runs them all, on every core
# make test TESTS="word ..."    runs the tests whose name or file holds one of the words
# BNDG_TEST_JOBS=1 make test    runs one test at a time
# BNDG_TEST_SEED=7 make test    draws other random numbers; the default is 0
# make test LAUNCHER=qemu-...   runs the runner, and the programs that it starts, through a launcher

TEST_PROGRAM_FOLDERS := test/bench/% test/fuzz/% test/hosts/% test/mpi/% test/studies/%
TEST_SOURCES := test/check.c $(filter-out $(TEST_PROGRAM_FOLDERS),$(sort $(wildcard test/*/*.c test/*/*/*.c)))
TEST_OBJECTS := $(TEST_SOURCES:%.c=$(BUILD)/obj/%.o)
TEST_FLAGS := -Ilib -Itest -DBNDG_BUILD_DIR='"$(abspath $(BUILD))"' -DBNDG_SOURCE_DIR='"$(CURDIR)"'
TEST_RUNNER := $(BUILD)/test/run

$(TEST_OBJECTS): OWN_FLAGS := $(TEST_FLAGS)

$(TEST_RUNNER): $(TEST_OBJECTS) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $(TEST_LINK_FLAGS) $^ $(SYSTEM_LIBS) -o $@

.PHONY: test
test: $(TEST_RUNNER) $(if $(wildcard src/*.c),$(BUILD)/bndg)
	@BNDG_TEST_LAUNCHER='$(LAUNCHER)' $(LAUNCHER) $(TEST_RUNNER) $(TESTS)
