#include "case/mesh_file.h"

#include <stdlib.h>

bool read_mesh_file(const Setting *setting, const CaseText *text, MeshFile *file) {
    file->path = written_path(setting, text);
    return file->path != NULL &&
           accepts(setting->place, bndg_mesh_read_gmsh(&file->mesh, file->path, NULL));
}

void mesh_file_free(MeshFile *file) {
    bndg_mesh_destroy(file->mesh);
    free(file->path);
}
