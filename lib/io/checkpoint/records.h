/* The records of a checkpoint, one for each element. Each rank handles its own. */
#ifndef BNDG_LIB_IO_CHECKPOINT_RECORDS_H
#define BNDG_LIB_IO_CHECKPOINT_RECORDS_H

#include "io/checkpoint/header.h"
#include "solver/field/field.h"

typedef struct {
    const char *path;
    const bndg_scheme *scheme;
    const CrcTable *table;
    const Header *header; /* to which their checksums tie them */
    uint64_t *places;     /* of this rank's */
    uint8_t *bytes;       /* of one */
    double *states;       /* of one element, as an array */
    /* The records of the elements hold the initial one. Those of the present one hold nothing
     * else, and follow them if it has moved. */
    FarField far_field;
} Records;

/* For the scheme's present mesh. They can be released even if this fails. */
bndg_status bndgi_records_allocate(Records *records);
void bndgi_records_release(Records *records);

/* Of how the elements are connected. Collective. */
bndg_status bndgi_sum_connections(const Records *records, uint64_t *checksum);

/* From byte *end of the file, which moves past those of all ranks. Collective. */
bndg_status bndgi_place_records(const Records *records, uint64_t *end);

void bndgi_put_records(const Records *records, Output *out, const bndg_field *field);

/* Only their checksums. */
bndg_status bndgi_check_records(const Records *records, FILE *stream);

bndg_status bndgi_read_records(const Records *records, FILE *stream, bndg_field *field);

#endif
