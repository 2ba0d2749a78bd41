# The bndg command and its man page. With MPI=1, one file and the link go through MPICC.
#
# make test-mpi-command    runs the command on 1 to 4 ranks of this machine, through MPIRUN

MPICC ?= mpicc
MPI_INCLUDES = $(patsubst %,-isystem %,$(shell $(MPICC) --showme:incdirs))
COMMAND := $(BUILD)/bndg
COMMAND_SOURCES := $(filter-out src/process/launch_%.c,$(wildcard src/*.c src/*/*.c))
COMMAND_OBJECTS := $(COMMAND_SOURCES:%.c=$(BUILD)/obj/%.o)
MPI_ON := 1 y yes on true Y YES ON TRUE Yes On True
MPI_OFF := 0 n no off false N NO OFF FALSE No Off False
# In the environment, a cluster's modules may have put a library's name there.
ifneq ($(and $(filter command,$(origin MPI)),$(filter-out $(MPI_ON) $(MPI_OFF),$(MPI))),)
$(error MPI is "$(MPI)", but must be 1 or 0; MPICC names the compiler)
endif
LAUNCH := $(if $(filter $(MPI_ON),$(MPI)),mpi,alone)
LINKER_alone = $(CC)
LINKER_mpi = $(MPICC)

$(BUILD)/obj/src/%.o tidy/src/% types/src/%: OWN_FLAGS = -Isrc
$(BUILD)/obj/src/syntax/operations.o $(BUILD)/obj/src/syntax/instructions.o \
    $(BUILD)/obj/src/solver/points.o: OWN_FLAGS += -ftree-vectorize -fno-trapping-math -fno-math-errno
$(BUILD)/obj/src/process/launch_mpi.o: override CC := $(MPICC)
tidy/src/process/launch_mpi.c types/src/process/launch_mpi.c: LINT_FLAGS = $(MPI_INCLUDES)

$(BUILD)/obj/src/bndg-alone $(BUILD)/obj/src/bndg-mpi: $(BUILD)/obj/src/bndg-%: \
    $(COMMAND_OBJECTS) $(BUILD)/obj/src/process/launch_%.o $(STATIC_LIB)
	$(LINKER_$*) $(CFLAGS) $(LDFLAGS) $^ $(SYSTEM_LIBS) -o $@

# Dates cannot tell that MPI has changed, so the contents are compared.
.PHONY: compare-command
all: $(COMMAND)
$(COMMAND): $(BUILD)/obj/src/bndg-$(LAUNCH) compare-command
	@cmp -s $< $@ || { rm -f $@ && cp $< $@; }

$(BUILD)/test/fuzz/case: $(filter $(foreach layer,message syntax case,$(BUILD)/obj/src/$(layer)/%), \
    $(COMMAND_OBJECTS))
FUZZ_SEEDS_case := examples/cases

# A test cannot make a control group, so it calls their reader on files of its own.
$(BUILD)/test/run: $(BUILD)/obj/src/process/cgroup.o

.PHONY: install-command uninstall-command
install: install-command
uninstall: uninstall-command

install-command: $(COMMAND)
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(MANDIR)/man1"
	install -m 755 $(COMMAND) "$(DESTDIR)$(BINDIR)"
	install -m 644 src/bndg.1 "$(DESTDIR)$(MANDIR)/man1"

uninstall-command:
	rm -f "$(DESTDIR)$(BINDIR)/bndg" "$(DESTDIR)$(MANDIR)/man1/bndg.1"

.PHONY: test-mpi-command
test-mpi-command: $(BUILD)/obj/src/bndg-alone $(BUILD)/obj/src/bndg-mpi
	MPIRUN='$(MPIRUN)' MPICC='$(MPICC)' sh test/command/mpi.sh $(abspath $^ examples/cases)
