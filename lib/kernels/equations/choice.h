/* The sweep is compiled once for each system of equations, with SYSTEM the name of its folder. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_CHOICE_H
#define BNDG_LIB_KERNELS_EQUATIONS_CHOICE_H

#define QUOTED(text) #text
/* clang-format off */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the arguments are parts of a path. */
#define HEADER_IN(folder, file) QUOTED(kernels/equations/folder/file)
/* clang-format on */
#define SYSTEM_HEADER(file) HEADER_IN(SYSTEM, file)

#endif
