# make lint              all five checks below, with one target a file
# make lint-format       clang-format; `make format` rewrites the files instead
# make lint-tidy         clang-tidy; for one file, `make tidy/lib/base/status.c`
# make lint-types        gcc, clang and musl, warnings as errors; `make types/lib/base/status.c`
# make lint-checks       no test takes a maximum or a minimum that would drop a NaN
# make lint-layers       each layer of lib/ and src/ includes and calls only those before it, and
#                        no files form a loop
#
# A source that needs flags of its own sets LINT_FLAGS for its tidy/ and types/ targets.

CLANG_FORMAT ?= clang-format
CLANG_TIDY ?= clang-tidy
LINT_COMPILERS ?= gcc clang
NM ?= nm

# Lowest first. docs/architecture.md gives the job of each.
LAYERS := $(addprefix lib/,base base/files base/basis physics physics/riemann \
    mesh/cells mesh/forest mesh mesh/gmsh space space/storage \
    $(addprefix kernels/,equations points batch diffusion capillary sweep) \
    $(addprefix solver/,parts scheme field adapter stepper) io io/checkpoint io/draw) \
    $(addprefix src/,message process syntax case solver output commands) src

LINT_FILES := $(sort $(shell find $(wildcard include lib src examples test) \
    -name '*.[ch]' -o -name '*.cpp'))
LINT_SOURCES := $(filter %.c,$(LINT_FILES))
TIDY_TARGETS := $(LINT_SOURCES:%=tidy/%)
TYPES_TARGETS := $(patsubst %,types/%,$(filter-out test/%,$(LINT_SOURCES)))

tidy/lib/% types/lib/%: OWN_FLAGS = -Ilib
tidy/test/%: OWN_FLAGS = $(TEST_FLAGS)
$(KERNEL_SOURCES:%=tidy/%) $(KERNEL_SOURCES:%=types/%): LINT_FLAGS = $(call kernel_flags,baseline,2)
LINT_SYSTEMS := seven
$(addsuffix /lib/kernels/sweep/kernels.c,tidy types): LINT_SYSTEMS := $(SYSTEMS)
LINT_COMMAND = $(LANGUAGE) $(WARNINGS) $(OWN_FLAGS) $(LINT_FLAGS) $(CPPFLAGS) -DSYSTEM=$$system

.PHONY: lint format lint-format lint-checks lint-tidy lint-types lint-layers
.PHONY: $(TIDY_TARGETS) $(TYPES_TARGETS)
lint: lint-format lint-checks lint-layers lint-types lint-tidy
lint-tidy: $(TIDY_TARGETS)
lint-types: $(TYPES_TARGETS)

lint-format:
	@$(CLANG_FORMAT) --dry-run --Werror $(LINT_FILES)

format:
	@$(CLANG_FORMAT) -i $(LINT_FILES)

# The plain schemes follow the formulas of the library, and the benchmark checks nothing.
lint-checks:
	@! grep -nE '\<fm(ax|in)\(' $(filter-out test/plain/% test/bench/%,$(filter test/%,$(LINT_FILES))) \
	    || { echo 'use larger() and smaller() of test/check.h'; false; }

# Without carets, clang does not count aloud the warnings that it hides in system headers.
$(TIDY_TARGETS): tidy/%:
	@echo "tidy $*"
	@for system in $(LINT_SYSTEMS); do \
	    $(CLANG_TIDY) --quiet $* -- $(LINT_COMMAND) -fno-caret-diagnostics || exit; done

# The headers of musl include fewer others than those of glibc, so a missing #include shows.
types/lib/% types/src/%: LINT_COMPILERS += musl-gcc
$(TYPES_TARGETS): types/%:
	@for system in $(LINT_SYSTEMS); do for cc in $(LINT_COMPILERS); do \
	    $$cc $(LINT_COMMAND) -Werror -fsyntax-only $* || exit; done; done

# One copy of each kernel stands for all nine.
LAYER_OBJECTS = $(filter-out $(KERNEL_OBJECTS),$(LIB_OBJECTS)) \
    $(filter %_$(firstword $(ISAS))_2d.o,$(KERNEL_OBJECTS)) $(COMMAND_OBJECTS) \
    $(BUILD)/obj/src/process/launch_alone.o

lint-layers: $(LAYER_OBJECTS)
	@$(NM) -A -P $^ > $(BUILD)/symbols
	@awk -v layers='$(LAYERS)' -v systems='$(SYSTEMS)' -v objects='$(BUILD)/obj/' \
	    -f test/lint/layers.awk $(filter lib/% src/%,$(LINT_FILES)) $(BUILD)/symbols
