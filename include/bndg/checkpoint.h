/* Checkpoints: all that a field and its stepper need to go on, bit for bit, as if the run had not
 * been broken. The host builds the same scheme and stepper again; their settings are not stored.
 *
 * A checkpoint is one file, which does not depend on byte order or instruction set, or on the
 * number of threads or ranks. All ranks must see it. */
#ifndef BNDG_CHECKPOINT_H
#define BNDG_CHECKPOINT_H

#include "stepper.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The most bytes in a note, its closing NUL included. */
#define BNDG_MAX_NOTE 4096

/* `stepper` may be NULL; so may `note`, a text of the host's own, of which rank 0's is stored. The
 * new file is on the disk, and has been read back, before it replaces the old one, so a kill, a
 * power cut or a full disk leaves one of them whole. A step hook may call this. Collective. */
BNDG_API bndg_status bndg_checkpoint_write(const char *path, const bndg_field *field,
                                           const bndg_stepper *stepper, const char *note);

/* Replaces the field's values, time and memory of its initial data and, unless `stepper` is NULL,
 * its counters and its memory of rejected steps; those of a new stepper if none was stored. The
 * field may be empty. Needs memory for a second field while it reads.
 *
 * The scheme's mesh is refined as the checkpoint's was. If that changes it, the scheme must have no
 * other field with values, and all its fields need their memory twice over.
 *
 * BNDG_ERROR_IO if the file cannot be read. BNDG_ERROR_FORMAT, with the reason, if it is
 * truncated, altered or too new, or was made for another mesh, degree, geometry or gas. A gas's
 * q_prime is not compared. A custom EOS must give the same p, c and T at a few states of the flow,
 * and the name of a boundary must stand for the same faces, patches apart. Collective. */
BNDG_API bndg_status bndg_checkpoint_read(const char *path, bndg_field *field,
                                          bndg_stepper *stepper);

/* Copies the note, or "" if there is none, into `size` bytes; BNDG_ERROR_ARGUMENT if they are too
 * few. Checks the file's header but not its values. Any rank may call this alone. */
BNDG_API bndg_status bndg_checkpoint_read_note(const char *path, size_t size, char *note);

#ifdef __cplusplus
}
#endif

#endif
