/* The instruction sets that the kernels are compiled for. Each includes those before it. In a
 * build with ONLY_ISA, the kernels of that one stand for all. */
#ifndef BNDG_LIB_BASE_ISA_H
#define BNDG_LIB_BASE_ISA_H

typedef enum {
    ISA_BASELINE,
    ISA_AVX2,  /* with FMA */
    ISA_AVX512 /* F and DQ */
} Isa;

/* The doubles in one vector. */
static inline int isa_lanes(Isa isa) {
#ifdef ONLY_ISA
    (void)isa;
    return ONLY_LANES;
#else
    return 2 << isa;
#endif
}

/* The widest that both the processor and the operating system support. It can take many
 * microseconds in a virtual machine. */
Isa bndgi_widest_isa(void);

#endif
