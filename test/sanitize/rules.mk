# make test-sanitize    the tests under AddressSanitizer and UndefinedBehaviorSanitizer
# make test-threads     the tests that start threads, under ThreadSanitizer
#
# Both take TESTS. The kernels of all instruction sets share one source, and are slow to compile
# with a sanitizer. So only the widest that this processor runs is, which is the one that the
# library picks; the others come from the ordinary build.

PROCESSOR_MACROS = $(if $(filter avx2,$(ISAS)),$(shell $(CC) -march=native -dM -E - </dev/null))
WIDEST_ISA = $(lastword baseline $(if $(filter __AVX2__,$(PROCESSOR_MACROS)),avx2) \
    $(if $(filter __AVX512DQ__,$(PROCESSOR_MACROS)),avx512))

# $(call sanitized,folder,sanitizers) are the variables of such a build.
sanitized = BUILD=$(BUILD)/$(1) ISAS=$(WIDEST_ISA) SYSTEM_LIBS='$(STATIC_LIB) $(SYSTEM_LIBS)' \
    CFLAGS='-O1 -g1 -fno-omit-frame-pointer -fsanitize=$(2) -fno-sanitize-recover=all'
comma := ,

THREAD_TESTS = $(shell grep -lE 'pthread_create|_set_threads|_pool_create|"mesh/world.h"' $(TEST_SOURCES))
TEST_HELPERS = $(shell grep -L '^TEST' $(TEST_SOURCES))

# These take minutes under a sanitizer, on paths that shorter tests take too. TESTS can name them.
LONG_FLOWS := test/solver/adapter/accuracy.c test/command/theory.c \
    test/regimes/boundaries.c test/regimes/shocks.c test/regimes/slow_flow.c \
    $(addprefix test/kernels/, \
    boundary/open.c capillary/drops.c diffusion/flows.c equilibrium/cases.c equilibrium/tubes.c \
    seven/riemann.c sources/cases.c)
LONG_WITH_THREADS := test/solver/adapter/partition.c test/kernels/equilibrium/properties.c \
    test/space/partition.c

# Some tests ask for more memory than there is, and expect a status.
test-sanitize test-threads: export ASAN_OPTIONS := allocator_may_return_null=1
test-sanitize test-threads: export TSAN_OPTIONS := allocator_may_return_null=1:atexit_sleep_ms=0

.PHONY: test-sanitize test-threads
test-sanitize: $(STATIC_LIB)
	@$(MAKE) --no-print-directory $(call sanitized,sanitize,address$(comma)undefined) test \
	    TESTS='$(or $(TESTS),$(filter-out $(LONG_FLOWS),$(TEST_SOURCES)))'

test-threads: $(STATIC_LIB)
	@$(MAKE) --no-print-directory $(call sanitized,threads,thread) $(BUILD)/threads/test/run \
	    TEST_SOURCES='$(sort $(THREAD_TESTS) $(TEST_HELPERS))'
	@$(BUILD)/threads/test/run \
	    $(or $(TESTS),thread $(filter-out $(LONG_WITH_THREADS),$(THREAD_TESTS)))
