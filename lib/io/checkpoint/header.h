/* The header of a checkpoint. docs/file-formats.md is its specification. */
#ifndef BNDG_LIB_IO_CHECKPOINT_HEADER_H
#define BNDG_LIB_IO_CHECKPOINT_HEADER_H

#include "bndg/checkpoint.h"
#include "io/checkpoint/additions.h"
#include "space/storage/solution.h"

/* A box is written in the first version, which every release reads. */
enum {
    BOX_VERSION = 1,
    UNSTRUCTURED_VERSION = 2,
    REFINED_VERSION = 3 /* of either */
};

enum {
    GAS_PARAMETERS = 5,
    STORED_COUNTERS = 3
};

/* What a file and a field must have in common, besides the points of the elements. */
typedef struct {
    uint64_t version, dim, degree, geometry, elements;
    uint64_t boundaries; /* a checksum of which sides of which elements are on one, and unless it is
                            a box of their neighbours */
    uint64_t custom_eos[2];
    double gases[2][GAS_PARAMETERS];
} Problem;

typedef struct {
    uint64_t size, file_size; /* in bytes */
    Problem problem;
    double time, alpha_min, alpha_max;
    double retired[RETIRED_WORDS];
    uint64_t counts[STORED_COUNTERS];
    double dt_factor;
    char note[BNDG_MAX_NOTE];
    Additions additions;
    uint32_t crc;
} Header;

/* The size of a header with its note and additions. */
uint64_t bndgi_header_size(const Header *header);

/* Sets the header's crc. */
void bndgi_put_header(Output *out, const CrcTable *table, Header *header);

/* Refuses a file that is not a checkpoint of a known version, with a whole header and the size
 * that it gives. */
bndg_status bndgi_get_header(FILE *stream, uint64_t file_size, const char *path,
                             const CrcTable *table, Header *header);

/* Refuses a header that was made for another problem, or whose numbers no run can have. */
bndg_status bndgi_check_header(const Header *header, const Problem *problem, const char *path);

#endif
