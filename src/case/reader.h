/* From the text of a case file to a case. */
#ifndef BNDG_SRC_CASE_READER_H
#define BNDG_SRC_CASE_READER_H

#include "case/case.h"

/* Reads the bytes of a case file, then the overrides, each SECTION.KEY=VALUE, up to a NULL. The
 * case keeps pointers to the path and the overrides, and is to be freed even if this fails. */
bool case_read(Case *c, const char *path, const unsigned char *bytes, size_t size,
               const char *const *overrides);
void case_free(Case *c);

#endif
