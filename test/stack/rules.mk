# make test-stack    the deepest chain of calls in the 3D kernels for AVX-512, which have the largest
#                    frames. It needs gcc for x86-64, but not that processor.

# A step may take 64 KiB. The rest is left to the callers of the kernels, to libc and to callbacks.
KERNEL_STACK := 57344
STACK_GRAPHS := $(SYSTEMS:%=$(BUILD)/stack/sweep_%.ci) $(BUILD)/stack/points_seven.ci

stack_part = $(word $(1),$(subst _, ,$*))
$(STACK_GRAPHS): $(BUILD)/stack/%.ci: $(shell find lib -name "*.h") $(KERNEL_SOURCES)
	@mkdir -p $(@D)
	gcc $(LANGUAGE) $(LIB_FLAGS) -O2 -DSYSTEM=$(call stack_part,2) $(call kernel_flags,avx512,3) \
	    -fcallgraph-info=su -S lib/kernels/$(call stack_part,1)/kernels.c -o $(@:.ci=.s)

.PHONY: test-stack
test-stack: $(if $(filter avx512,$(ALL_ISAS)),$(STACK_GRAPHS))
	@for graph in $^; do awk -v limit=$(KERNEL_STACK) -f test/stack/deepest.awk $$graph || exit; done
