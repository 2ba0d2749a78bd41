/* Joining boundaries as a file's $Periodic section says. */
#ifndef BNDG_LIB_MESH_GMSH_PERIODIC_H
#define BNDG_LIB_MESH_GMSH_PERIODIC_H

#include "mesh/gmsh/faces.h"

/* Refuses, as an argument, a line of `names` that is no group's. */
bndg_status bndgi_check_periodic_names(const Faces *faces, const char *names);

/* As bndgi_faces_name_boundaries, but joins those that `names` lists, one a line. */
bndg_status bndgi_name_and_join_boundaries(Faces *faces, const char *names, bndg_mesh *mesh);

#endif
