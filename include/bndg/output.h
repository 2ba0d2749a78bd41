/* A field as files for other programs.
 *
 * These rules hold for all that the library writes, plots, pictures and checkpoints included.
 * The folder must exist, and all ranks must see it. A file is written as PATH.tmp and renamed when
 * it is whole, so a failure leaves the old one as it was; the new one gets its mode. A device, a
 * pipe or a descriptor, such as /dev/stdout, is written directly. BNDG_ERROR_IO comes with the path
 * and the cause. The bytes do not depend on the locale. */
#ifndef BNDG_OUTPUT_H
#define BNDG_OUTPUT_H

#include "field.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A header, then a row a node in the order of the whole mesh: position, quadrature weight and
 * primitive state, with 17 significant digits. The bytes do not depend on the number of ranks.
 * Collective. */
BNDG_API bndg_status bndg_field_write_csv(const bndg_field *field, const char *path);

/* STEM.vtu, for ParaView: a Lagrange cell an element, with the primitive state, the temperatures,
 * the mixture's density and pressure, the blending factor and the time. With several ranks,
 * STEM.pvtu and a piece STEM_RANK.vtu for each. What another number of ranks wrote for the stem is
 * removed. The stem's last part is UTF-8; an ending .vtu, .pvtu or .pvd is dropped from it.
 * Collective. */
BNDG_API bndg_status bndg_field_write_vtk(const bndg_field *field, const char *stem);

/* Makes the field the last frame of the time series STEM.pvd, which is created if need be. The
 * frames are VTK files with the stems STEM_0000, STEM_0001 and so on, and are added to the list in
 * place. Frames at the field's time or later leave the series first, so a restarted run goes on
 * with it, and a run from time 0 starts it anew. BNDG_ERROR_FORMAT if STEM.pvd is not a series that
 * this function wrote. Collective. */
BNDG_API bndg_status bndg_field_write_frame(const bndg_field *field, const char *stem);

#ifdef __cplusplus
}
#endif

#endif
