# make            the libraries, the bndg command and the examples, in build/
# make test       the test suite; TESTS="word ..." runs the tests whose names hold a word
# make check      the same
# make install    honours DESTDIR, and PREFIX, BINDIR, LIBDIR, INCLUDEDIR, MANDIR, DOCDIR and
#                 PYTHONDIR in either case
# make MPI=1      builds the command for mpirun
# make ISA=avx2   for contributors: the kernels of one instruction set alone, in build/avx2. Also
#                 baseline or avx512; it combines with any target
# Each folder's rules.mk holds its own targets.

ONLY_ISA := $(if $(filter command,$(origin ISA)),$(ISA))
# Only the command line changes it: conda and others put a BUILD of their own in the environment.
BUILD := build$(ONLY_ISA:%=/%)
CFLAGS ?= -O2
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/bndg

# $(call settle_folder,NAME,name): GNU's name wins if it is given. The folder is made absolute, since
# installed files refer to it. A shell leaves the ~ of name=~/x alone.
given = $(if $(filter command,$(origin $(2))),$($(2)),$($(1)))
in_home = $(if $(filter ~ ~/%,$(firstword $(1))),$(subst ^~,$(HOME),^$(1)),$(1))
absolute = $(if $(filter-out /%,$(firstword $(1))),$(CURDIR)/)$(1)
settle_folder = $(eval override $(1) := $$(call absolute,$$(call in_home,$$(call given,$(1),$(2)))))
$(call settle_folder,PREFIX,prefix)
$(call settle_folder,BINDIR,bindir)
$(call settle_folder,LIBDIR,libdir)
$(call settle_folder,INCLUDEDIR,includedir)
$(call settle_folder,MANDIR,mandir)
$(call settle_folder,DOCDIR,docdir)

# lib/base/ieee754.h refuses these too, but cannot see what they do at the link.
FAST_MATH := $(filter -Ofast -ffast-math -funsafe-math-optimizations,$(CC) $(CFLAGS) $(LDFLAGS))
ifneq ($(FAST_MATH),)
$(error libbndg cannot be built with fast math ($(FAST_MATH)): it removes the checks for NaN, and \
    makes every program that loads the library flush subnormal numbers to zero)
endif

version_part = $(shell sed -n 's/^.define BNDG_VERSION_$(1) //p' include/bndg/base.h)
MAJOR := $(call version_part,MAJOR)
VERSION := $(MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -Iinclude
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) -pthread $(OWN_FLAGS) $(ONLY_ISA_FLAGS) $(CPPFLAGS) \
    $(CFLAGS) -MMD -MP
SYSTEM_LIBS := -lm -pthread

.PHONY: all check install uninstall clean
.DELETE_ON_ERROR:
.SECONDARY:
all:
check: test

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

include lib/rules.mk
include $(filter-out lib/rules.mk,$(wildcard */rules.mk examples/*/rules.mk test/*/rules.mk))

# The manual keeps its links to the examples, and the cases their paths to the meshes.
DOCUMENTS = README.md CHANGELOG.md LICENSE CITATION.cff \
    $(wildcard docs/*.md docs/images/* examples/cases/*.* examples/meshes/*.* examples/hosts/*.* \
        examples/hosts/*/*.*)
DOCUMENT_FILES = $(filter-out $(patsubst %/.,%,$(wildcard $(DOCUMENTS:=/.))),$(DOCUMENTS))
DOCUMENT_FOLDERS = $(sort $(dir $(DOCUMENT_FILES)))

.PHONY: install-docs uninstall-docs
install: install-docs
uninstall: uninstall-docs

install-docs:
	@for folder in $(DOCUMENT_FOLDERS); do install -d "$(DESTDIR)$(DOCDIR)/$$folder" || exit; done
	@for file in $(DOCUMENT_FILES); do install -m 644 $$file "$(DESTDIR)$(DOCDIR)/$$file" || exit; done

uninstall-docs:
	@for file in $(DOCUMENT_FILES); do rm -f "$(DESTDIR)$(DOCDIR)/$$file" || exit; done
	@for folder in $$(printf '%s\n' examples $(filter-out ./,$(DOCUMENT_FOLDERS)) | sort -r) ''; do \
	    rmdir "$(DESTDIR)$(DOCDIR)/$$folder" 2>/dev/null || true; done

# A BUILD that holds the sources, or in which nothing was built, is taken for a slip.
SOURCES_IN_BUILD = $(findstring ^$(patsubst %/,%,$(realpath $(BUILD)))/,^$(realpath .)/)
clean:
ifeq ($(origin BUILD),file)
	rm -rf $(BUILD)
else
	$(if $(realpath $(BUILD)),$(if $(or $(SOURCES_IN_BUILD),$(if $(wildcard $(BUILD)/obj),,none)), \
	    $(error BUILD=$(BUILD) is not a folder of built files, so it stays),rm -rf $(BUILD)))
endif

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
