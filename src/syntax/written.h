/* A setting's value is in small letters. This takes it anew from where it stands. */
#ifndef BNDG_SRC_SYNTAX_WRITTEN_H
#define BNDG_SRC_SYNTAX_WRITTEN_H

#include "syntax/settings.h"

/* A case file, as it was written. */
typedef struct {
    const char *path;
    const unsigned char *bytes;
    size_t size;
} CaseText;

/* Each is a new string, or NULL with a recorded failure. A path starts from the case's folder. */
char *written_value(const Setting *setting, const CaseText *text);
char *written_path(const Setting *setting, const CaseText *text);

/* Refuses a capital T, by which a formula in the state would mean a temperature and get the time.
 */
bool refuse_capital_t(const Setting *setting, const CaseText *text);

#endif
