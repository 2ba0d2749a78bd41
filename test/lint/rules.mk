# make lint              all four checks below, with one target a file
# make lint-format       clang-format; `make format` rewrites the files instead
# make lint-tidy         clang-tidy; for one file, `make tidy/lib/base/status.c`
# make lint-types        gcc, clang and musl, warnings as errors; `make types/lib/base/status.c`
# make lint-layers       each layer of lib/ includes only those before it
#
# A source that needs flags of its own sets LINT_FLAGS for its tidy/ and types/ targets.

CLANG_FORMAT ?= clang-format
CLANG_TIDY ?= clang-tidy
LINT_COMPILERS ?= gcc clang
LAYERS := base formula physics mesh storage kernel scheme field time io draw

LINT_FILES := $(sort $(shell find $(wildcard include lib src examples test) \
    -name '*.[ch]' -o -name '*.cpp'))
LINT_SOURCES := $(filter %.c,$(LINT_FILES))
TIDY_TARGETS := $(LINT_SOURCES:%=tidy/%)
TYPES_TARGETS := $(patsubst %,types/%,$(filter-out test/%,$(LINT_SOURCES)))

tidy/lib/% types/lib/%: OWN_FLAGS = -Ilib
tidy/test/%: OWN_FLAGS = $(TEST_FLAGS)
$(KERNEL_SOURCES:%=tidy/%) $(KERNEL_SOURCES:%=types/%): LINT_FLAGS = $(call kernel_flags,baseline,2)
LINT_COMMAND = $(LANGUAGE) $(WARNINGS) $(OWN_FLAGS) $(LINT_FLAGS) $(CPPFLAGS)

.PHONY: lint format lint-format lint-tidy lint-types lint-layers $(TIDY_TARGETS) $(TYPES_TARGETS)
lint: lint-format lint-layers lint-types lint-tidy
lint-tidy: $(TIDY_TARGETS)
lint-types: $(TYPES_TARGETS)

lint-format:
	@$(CLANG_FORMAT) --dry-run --Werror $(LINT_FILES)

format:
	@$(CLANG_FORMAT) -i $(LINT_FILES)

# Without carets, clang does not count aloud the warnings that it hides in system headers.
$(TIDY_TARGETS): tidy/%:
	@echo "tidy $*"
	@$(CLANG_TIDY) --quiet $* -- $(LINT_COMMAND) -fno-caret-diagnostics

# The headers of musl include fewer others than those of glibc, so a missing #include shows.
types/lib/% types/src/%: LINT_COMPILERS += musl-gcc
$(TYPES_TARGETS): types/%:
	@for cc in $(LINT_COMPILERS); do $$cc $(LINT_COMMAND) -Werror -fsyntax-only $* || exit; done

lint-layers:
	@awk -v layers='$(LAYERS)' -f test/lint/layers.awk $(filter lib/%,$(LINT_FILES))
