/* The library cannot see the constants of a host's EOS, so it stores some of its answers. */
#ifndef BNDG_LIB_IO_CHECKPOINT_HOST_EOS_H
#define BNDG_LIB_IO_CHECKPOINT_HOST_EOS_H

#include "io/checkpoint/additions.h"
#include "solver/field/field.h"

/* Collective. */
bndg_status bndgi_add_eos_answers(Additions *additions, const bndg_field *field);

/* Refuses a model whose EOS give other answers. */
bndg_status bndgi_check_eos_answers(Additions *additions, const bndg_model *model,
                                    const char *path);

#endif
