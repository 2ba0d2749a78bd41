# The static and shared libraries, and their installation.

# A kernels.c is compiled once for each instruction set and dimension, and that of the sweep also for
# each system of equations.
TARGET := $(shell $(CC) -dumpmachine)
ALL_ISAS := baseline $(if $(filter x86_64-%,$(TARGET)),avx2 avx512)
ifneq ($(filter-out $(ALL_ISAS),$(ONLY_ISA))$(word 2,$(ONLY_ISA)),)
$(error ISA is "$(ONLY_ISA)", but must be one of: $(ALL_ISAS))
endif
ISAS := $(or $(ONLY_ISA),$(ALL_ISAS))
DIMS := 1 2 3
SYSTEMS := seven equilibrium
LANES_baseline := 2
LANES_avx2 := 4
LANES_avx512 := 8
ISA_FLAGS_avx2 := -mavx2 -mfma
ISA_FLAGS_avx512 := -mavx512f -mavx512dq -mfma
ONLY_ISA_FLAGS := $(if $(ONLY_ISA),-DONLY_ISA=$(ONLY_ISA) -DONLY_LANES=$(LANES_$(ONLY_ISA)))
kernel_flags = -DISA=$(1) -DDIM=$(2) $(LANES_$(1):%=-DLANES=%) $(ISA_FLAGS_$(1)) \
    -ffp-contract=fast -fno-math-errno

KERNEL_SOURCES := lib/kernels/sweep/kernels.c lib/kernels/points/kernels.c
LIB_SOURCES := $(filter-out $(KERNEL_SOURCES),$(wildcard lib/*/*.c lib/*/*/*.c))
LIB_FLAGS := -Ilib -fPIC -fvisibility=hidden

# $(call kernel_rule,folder,system,isa,dim)
define kernel_rule
KERNEL_OBJECTS += $(BUILD)/obj/lib/kernels/$(1)/kernels_$(2)_$(3)_$(4)d.o
$(BUILD)/obj/lib/kernels/$(1)/kernels_$(2)_$(3)_$(4)d.o: lib/kernels/$(1)/kernels.c
	@mkdir -p $$(@D)
	$$(COMPILE) -DSYSTEM=$(2) $$(call kernel_flags,$(3),$(4)) -c $$< -o $$@
endef
kernel_rules = $(foreach isa,$(ISAS),$(foreach dim,$(DIMS), \
    $(eval $(call kernel_rule,$(1),$(2),$(isa),$(dim)))))
$(foreach system,$(SYSTEMS),$(call kernel_rules,sweep,$(system)))
$(call kernel_rules,points,seven)

# The kernels take longest, so they start first.
LIB_OBJECTS := $(KERNEL_OBJECTS) $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o)
$(LIB_OBJECTS): OWN_FLAGS := $(LIB_FLAGS)

STATIC_LIB := $(BUILD)/libbndg.a
ifneq ($(findstring darwin,$(TARGET)),)
LINK_NAME := libbndg.dylib
SONAME := libbndg.$(MAJOR).dylib
REAL_NAME := libbndg.$(VERSION).dylib
SHARED_FLAGS := -dynamiclib -install_name $(LIBDIR)/$(SONAME) -current_version $(VERSION) \
    -compatibility_version $(basename $(VERSION))
else
LINK_NAME := libbndg.so
SONAME := $(LINK_NAME).$(MAJOR)
REAL_NAME := $(LINK_NAME).$(VERSION)
SHARED_FLAGS := -shared -Wl,-soname,$(SONAME) -Wl,--version-script=lib/bndg.map
endif
SHARED_LIB := $(BUILD)/$(REAL_NAME)
link_names = ln -sf $(REAL_NAME) "$(1)/$(SONAME)" && ln -sf $(SONAME) "$(1)/$(LINK_NAME)"

all: $(STATIC_LIB) $(SHARED_LIB)

$(STATIC_LIB): $(LIB_OBJECTS)
	rm -f $@
	$(AR) qcs $@ $^

$(SHARED_LIB): $(LIB_OBJECTS) lib/bndg.map
	$(CC) $(CFLAGS) $(SHARED_FLAGS) $(LDFLAGS) $(LIB_OBJECTS) $(SYSTEM_LIBS) -o $@
	$(call link_names,$(BUILD))

CMAKE_FOLDER = $(DESTDIR)$(LIBDIR)/cmake/bndg
POINTER_SIZE = $(lastword $(shell echo __SIZEOF_POINTER__ | $(CC) $(CPPFLAGS) $(CFLAGS) -E -P -x c -))

# $(call fill_in,name,folder) installs the template pkgconfig/name.in.
fill_in = PREFIX="$(PREFIX)" LIBDIR="$(LIBDIR)" INCLUDEDIR="$(INCLUDEDIR)" VERSION=$(VERSION) \
    MAJOR=$(MAJOR) SONAME=$(SONAME) REAL_NAME=$(REAL_NAME) POINTER_SIZE=$(POINTER_SIZE) \
    awk -f pkgconfig/fill_in.awk pkgconfig/$(1).in > "$(2)/$(1)" && chmod 644 "$(2)/$(1)"

.PHONY: install-lib uninstall-lib
install: install-lib
uninstall: uninstall-lib

install-lib: $(STATIC_LIB) $(SHARED_LIB)
	install -d "$(DESTDIR)$(INCLUDEDIR)/bndg" "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(CMAKE_FOLDER)"
	install -m 644 include/bndg.h "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 include/bndg/* "$(DESTDIR)$(INCLUDEDIR)/bndg"
	install -m 644 $(STATIC_LIB) "$(DESTDIR)$(LIBDIR)"
	install -m 755 $(SHARED_LIB) "$(DESTDIR)$(LIBDIR)"
	$(call link_names,$(DESTDIR)$(LIBDIR))
	$(call fill_in,bndg.pc,$(DESTDIR)$(LIBDIR)/pkgconfig)
	$(call fill_in,bndgConfig.cmake,$(CMAKE_FOLDER))
	$(call fill_in,bndgConfigVersion.cmake,$(CMAKE_FOLDER))

uninstall-lib:
	rm -f "$(DESTDIR)$(INCLUDEDIR)/bndg.h" "$(DESTDIR)$(LIBDIR)/pkgconfig/bndg.pc"
	rm -rf "$(DESTDIR)$(INCLUDEDIR)/bndg" "$(CMAKE_FOLDER)"
	rm -f $(foreach name,libbndg.a $(LINK_NAME) $(SONAME) $(REAL_NAME),"$(DESTDIR)$(LIBDIR)/$(name)")
