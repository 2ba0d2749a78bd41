/* Files of which each rank of a mesh writes its own parts. */
#ifndef BNDG_LIB_IO_SHARED_FILE_H
#define BNDG_LIB_IO_SHARED_FILE_H

#include "base/files/stream.h"
#include "mesh/mesh.h"

/* Every rank runs the writer on the same file. With a `check`, the file is forced to the disk, and
 * replaces the old one only once each rank has read it back and approved. Collective. */
bndg_status bndgi_write_shared_file(const bndg_mesh *mesh, const char *path, Writer writer,
                                    Reader check, void *subject);

/* Lays the elements of all ranks end to end, in the order of their global ids, from byte *end of a
 * file. `places` comes with the size of each of this rank's and leaves with its position; *end
 * moves past them all. Collective. */
bndg_status bndgi_place_elements(const bndg_mesh *mesh, uint64_t *places, uint64_t *end);

#endif
