/* Adaptive meshes. An adapter halves the elements of a scheme where a field needs it, and merges
 * them again where it does not. Neighbours differ by at most one level.
 *
 * Adapting gives the scheme a new mesh, which bndg_scheme_mesh returns; the host's own stays as it
 * is. Elements and nodes are then numbered anew, and may lie on other ranks. Every field of the
 * scheme follows, and keeps its masses, momentum and energy. A call that fails leaves a valid mesh
 * and valid fields, but may have done part of its work. Since 1.1. */
#ifndef BNDG_ADAPTER_H
#define BNDG_ADAPTER_H

#include "field.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bndg_adapter bndg_adapter;

/* An element may be halved `levels` times, from 0 to BNDG_MAX_LEVELS. */
BNDG_API bndg_status bndg_adapter_create(bndg_adapter **adapter, bndg_scheme *scheme, int levels);
BNDG_API void bndg_adapter_destroy(bndg_adapter *adapter);

/* A mesh that would grow past this many elements, over all ranks, is refused with
 * BNDG_ERROR_MEMORY. At first they are as many as have 2^24 nodes for each rank. */
BNDG_API bndg_status bndg_adapter_set_limit(bndg_adapter *adapter, size_t elements);

/* The two callbacks run on the calling thread of every rank. They may read the scheme and its
 * fields, but must change neither, and must not call or destroy the adapter. NULL removes one. */

/* `levels` has an entry for each of this rank's elements, and arrives with what the library would
 * give them. The host may put any level from 0 to the adapter's there. An element is halved until
 * it has its level, and merged once in a call, if its siblings and neighbours allow that. */
typedef bndg_reply (*bndg_criterion_fn)(void *context, const bndg_field *field, size_t elements,
                                        int *levels);

BNDG_API bndg_status bndg_adapter_set_criterion(bndg_adapter *adapter, bndg_criterion_fn criterion,
                                                void *context);

/* Tells a host how to move its own data, each time that the mesh has changed. Element e of this
 * rank comes from the one that had the global id origins[e]. changes[e] is 0 if it is that element,
 * 1 if it is one of its 2^dim parts, and -1 if it was merged from the 2^dim whose ids start there.
 * Parts are numbered as nodes are. The mesh stays changed, whatever the reply. */
typedef bndg_reply (*bndg_moved_fn)(void *context, size_t elements, const size_t *origins,
                                    const int *changes);

BNDG_API bndg_status bndg_adapter_set_moved_hook(bndg_adapter *adapter, bndg_moved_fn hook,
                                                 void *context);

/* As bndg_field_set_primitive, but the mesh is adapted to the data, which are evaluated again on
 * each new one. So that nothing small is missed, the search starts from the finest uniform mesh of
 * up to 2^20 nodes. The scheme's other fields keep only what the new mesh resolves. Collective. */
BNDG_API bndg_status bndg_adapter_set_primitive(bndg_adapter *adapter, bndg_field *field,
                                                bndg_state_fn state, void *context);

/* Adapts the mesh to a field now, for a host that chooses when; bndg_stepper_set_adapter does it
 * otherwise. Whatever is sharp gets a buffer that it cannot cross within `duration` >= 0, of 1 to 8
 * elements. A step hook may call this, but not a stage hook. Collective. */
BNDG_API bndg_status bndg_adapter_adapt(bndg_adapter *adapter, bndg_field *field, double duration);

#ifdef __cplusplus
}
#endif

#endif
