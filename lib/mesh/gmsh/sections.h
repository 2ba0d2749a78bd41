/* The sections of an MSH file (Gmsh's manual, "MSH file format" and "Legacy formats"). */
#ifndef BNDG_LIB_MESH_GMSH_SECTIONS_H
#define BNDG_LIB_MESH_GMSH_SECTIONS_H

#include "mesh/gmsh/contents.h"

/* A NUL follows the bytes. Needs the "C" locale. */
bndg_status bndgi_parse_sections(const char *bytes, size_t size, Contents *contents);

#endif
