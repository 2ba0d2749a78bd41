# make demo     runs the five examples of the paper at small sizes, and some of examples/cases;
#               pictures go to build/demo
# make paper    runs its full tables and a finer shock-bubble; pictures go to build/paper
# Both work on THREADS threads, and fail at the end if any figure was missed.
#
# make test-paper    checks the examples' exit statuses and the restart of the shock-bubble

THREADS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)

PAPER_BIN := $(BUILD)/examples/paper
PAPER_OBJ := $(BUILD)/obj/examples/paper
PAPER_PROGRAMS := $(addprefix $(PAPER_BIN)/,accuracy_1d accuracy_2d entropy riemann shock_bubble)

all: $(PAPER_PROGRAMS)

$(PAPER_BIN)/accuracy_1d $(PAPER_BIN)/accuracy_2d: $(PAPER_OBJ)/wave.o
$(PAPER_BIN)/shock_bubble: $(PAPER_OBJ)/fronts.o

$(PAPER_PROGRAMS): $(PAPER_BIN)/%: $(PAPER_OBJ)/%.o $(PAPER_OBJ)/support.o $(STATIC_LIB)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(STATIC_LIB) $(SYSTEM_LIBS) -o $@

demo: ACCURACY_2D_SIZE := --elements 32
demo: ENTROPY_SIZE := --elements-2d 10
paper: BUBBLE_SIZE := --elements 260

# $(call run_case,NAME,OPTIONS) runs examples/cases/NAME.ini for its pictures.
run_case = $(BUILD)/bndg run examples/cases/$(1).ini --out $$out/$(1) --threads $(THREADS) \
    --set output.formats=picture $(2) || status=1; echo;

demo: $(BUILD)/bndg
demo: DEMO_CASES += $(call run_case,jet,--set mesh.degree=2)
demo: DEMO_CASES += $(call run_case,helium_bubble)

.PHONY: demo paper
demo paper: $(PAPER_PROGRAMS)
	@rm -rf $(BUILD)/$@
	@mkdir -p $(BUILD)/$@
	@bin=$(PAPER_BIN) out=$(BUILD)/$@ status=0; \
	$$bin/accuracy_1d --out $$out || status=1; \
	$$bin/accuracy_2d --out $$out --threads $(THREADS) $(ACCURACY_2D_SIZE) || status=1; \
	$$bin/entropy --out $$out $(ENTROPY_SIZE) || status=1; \
	$$bin/riemann --out $$out --preset paper || status=1; \
	$$bin/riemann --out $$out --preset robust || status=1; \
	$$bin/shock_bubble --out $$out/shock_bubble --threads $(THREADS) --half $(BUBBLE_SIZE) \
	    || status=1; \
	$(DEMO_CASES) \
	echo "The pictures are in $$out."; exit $$status

.PHONY: test-paper
test-paper: $(PAPER_PROGRAMS)
	@sh test/paper/examples.sh $(abspath $(PAPER_BIN))
