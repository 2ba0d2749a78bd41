# make test-mpi    checks a partitioned mesh and its files on 1 to 4 ranks of this machine
#
# Every target that starts ranks does so through MPIRUN. Its default suits Open MPI: shared memory
# alone, more ranks than cores, a time limit that turns a hang into a failure and, for root alone,
# leave to run as root, as in a container. For another MPI, set MPIRUN.

MPICXX ?= mpicxx
MPIRUN ?= mpirun $(if $(filter 0,$(shell id -u)),--allow-run-as-root) --oversubscribe --timeout 300 \
    --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo

MPI_RUNNERS := $(BUILD)/test/mpi/ranks $(BUILD)/test/mpi/io

$(BUILD)/test/mpi/ranks: $(patsubst %,$(BUILD)/obj/test/%.o,check solver/field/known space/ranks \
    support/cells)
$(BUILD)/test/mpi/io: $(patsubst %,$(BUILD)/obj/test/%.o,check solver/adapter/ranks io/bytes io/flow \
    io/ranks support/cells)

$(MPI_RUNNERS): $(BUILD)/%: %.c include/bndg/mpi.h $(STATIC_LIB)
	@mkdir -p $(@D)
	$(MPICC) $(LANGUAGE) $(WARNINGS) -Itest $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(filter %.c %.o,$^) \
	    $(STATIC_LIB) $(SYSTEM_LIBS) -o $@

.PHONY: test-mpi
test-mpi: $(MPI_RUNNERS)
	echo '#include <bndg/mpi.h>' | $(MPICC) -x c -std=c99 -pedantic-errors -Iinclude -fsyntax-only -
	echo '#include <bndg/mpi.h>' | $(MPICXX) -x c++ -pedantic-errors -Iinclude -fsyntax-only -
	for ranks in 1 2 3 4; do $(MPIRUN) -n $$ranks $(BUILD)/test/mpi/ranks || exit; done
	$(MPIRUN) -n 4 $(BUILD)/test/mpi/io

tidy/test/mpi/%: LINT_FLAGS = $(MPI_INCLUDES)
