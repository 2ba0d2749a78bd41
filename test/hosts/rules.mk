# make test-hosts        builds and runs examples/hosts, those of release 1.0 and the manual's
#                        walkthrough against an installed copy
# make modules           rewrites the Fortran and Python modules from the headers; so does
#                        `make fortran-module`
# make dist              a tarball of the last commit; `make test-dist` installs it, and a clone
# make test-portable     the tests with gcc, clang and musl, and emulated on aarch64 and without AVX

ifeq ($(origin FC),default)
FC := gfortran
endif
HOST_TOOLS = MAKE='$(MAKE)' CC='$(CC)' CXX='$(CXX)' FC='$(FC)' PYTHON='$(PYTHON)'
TARBALL := $(BUILD)/libbndg-$(VERSION).tar.gz

.PHONY: test-hosts modules fortran-module dist test-dist
test-hosts: $(STATIC_LIB) $(SHARED_LIB) $(BUILD)/bndg
	+@$(HOST_TOOLS) sh test/hosts/hosts.sh

# $(call generate,language,file) leaves the file as it was if the generator fails.
generate = $(PYTHON) -B test/hosts/$(1)_module.py include/bndg >$(2).tmp && mv $(2).tmp $(2) || \
    { rm -f $(2).tmp; false; }

fortran-module: modules
modules:
	@$(call generate,fortran,include/bndg/bndg.f90)
	@$(call generate,python,include/python/bndg/_api.py)

dist:
	@mkdir -p $(BUILD)
	git archive --prefix=libbndg-$(VERSION)/ -o $(TARBALL) HEAD

test-dist: dist
	@$(HOST_TOOLS) sh test/hosts/dist.sh $(abspath $(TARBALL))

PORTABLE_gcc := CC=gcc
PORTABLE_clang := CC=clang
PORTABLE_musl := CC=musl-gcc
PORTABLE_aarch64 := CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar LDFLAGS=-static \
    LAUNCHER=qemu-aarch64
PORTABLE_no-avx := CC=gcc LAUNCHER='qemu-x86_64 -cpu qemu64'
PORTABLE_TESTS := $(addprefix test-portable/,gcc clang musl aarch64 no-avx)

.PHONY: test-portable $(PORTABLE_TESTS)
test-portable: $(PORTABLE_TESTS)
$(PORTABLE_TESTS): test-portable/%:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/portable/$* $(PORTABLE_$*) test
