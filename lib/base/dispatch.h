/* A kernels.c is compiled once for each instruction set and dimension, with ISA, LANES and DIM
 * defined, and exports one table of functions. These macros name and collect the tables. */
#ifndef BNDG_LIB_BASE_DISPATCH_H
#define BNDG_LIB_BASE_DISPATCH_H

#include "base/isa.h"

#define PASTE_TABLE(prefix, isa, dim) prefix##_##isa##_##dim##d
#define TABLE_NAME(prefix, isa, dim) PASTE_TABLE(prefix, isa, dim)

/* The table that this compilation defines. */
#define THIS_TABLE(prefix) TABLE_NAME(prefix, ISA, DIM)

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parts of declarations. */
#define ISA_TABLES(mark, prefix, isa)                                                              \
    mark TABLE_NAME(prefix, isa, 1), mark TABLE_NAME(prefix, isa, 2),                              \
        mark TABLE_NAME(prefix, isa, 3)

/* All the tables in the order of Isa, then of dimension, each with `mark` before it. */
#if defined(ONLY_ISA)
#define ALL_TABLES(mark, prefix)                                                                   \
    ISA_TABLES(mark, prefix, ONLY_ISA), ISA_TABLES(mark, prefix, ONLY_ISA),                        \
        ISA_TABLES(mark, prefix, ONLY_ISA)
#elif defined(__x86_64__)
#define ALL_TABLES(mark, prefix)                                                                   \
    ISA_TABLES(mark, prefix, baseline), ISA_TABLES(mark, prefix, avx2),                            \
        ISA_TABLES(mark, prefix, avx512)
#else
#define ALL_TABLES(mark, prefix) ISA_TABLES(mark, prefix, baseline)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

#define FIND_TABLE(Type, prefix, isa, dim)                                                         \
    ((const Type *const[]){ALL_TABLES(&, prefix)}[3 * (int)(isa) + (dim)-1])

#endif
