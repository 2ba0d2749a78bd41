#ifndef BNDG_LIB_IO_VTK_H
#define BNDG_LIB_IO_VTK_H

#include "base/files/path.h"
#include "io/text.h"

/* What the names of a set of VTK files start with. */
typedef struct {
    char path[PATH_SIZE];
    char reference[ESCAPED_SIZE]; /* its last part, as files in its folder refer to it in XML */
} Stem;

/* Drops an ending .vtu, .pvtu or .pvd. A name that XML cannot hold is refused. */
bndg_status bndgi_make_stem(Stem *stem, const char *given);

#endif
