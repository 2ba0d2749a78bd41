/* The key `file` of [mesh]. */
#ifndef BNDG_SRC_CASE_MESH_FILE_H
#define BNDG_SRC_CASE_MESH_FILE_H

#include "syntax/written.h"

typedef struct {
    char *path;
    bndg_mesh
        *mesh; /* as it is read, with nothing periodic; the case's one solver goes on with it */
} MeshFile;

/* Every rank reads it. The file is to be freed even if this fails. */
bool read_mesh_file(const Setting *setting, const CaseText *text, MeshFile *file);
void mesh_file_free(MeshFile *file);

#endif
