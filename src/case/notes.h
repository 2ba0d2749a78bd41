/* What a valid case may not have meant. These are no errors, so that one --set can switch a case to
 * another preset, to a fixed step or to other physics. */
#ifndef BNDG_SRC_CASE_NOTES_H
#define BNDG_SRC_CASE_NOTES_H

#include "case/case.h"

void add_notes(Case *c, const Settings *settings);

#endif
