/* The [mesh] section: a box of elements, or a mesh from a file. */
#ifndef BNDG_SRC_CASE_DOMAIN_H
#define BNDG_SRC_CASE_DOMAIN_H

#include "case/mesh_file.h"
#include "message/words.h"
#include "syntax/expression.h"

#define MAX_NODES 1e12

typedef struct {
    int dim, degree;
    int levels; /* how often an element may be halved */
    bndg_geometry geometry;
    double lower[BNDG_MAX_DIM], upper[BNDG_MAX_DIM]; /* the bounds */
    MeshFile file;                                   /* with no mesh, for a box */
    size_t elements[BNDG_MAX_DIM];                   /* of a box */
    Expression spacing[BNDG_MAX_DIM]; /* the relative width of the elements; a constant if equal */
    Place spacing_places[BNDG_MAX_DIM];
} Domain;

/* The domain is to be freed even if this fails. Its copies share its expressions and its file. */
bool read_domain(const Section *section, const CaseText *text, Domain *domain);
void domain_free(Domain *domain);

bool is_stretched(const Domain *domain);

static inline bool is_from_file(const Domain *domain) {
    return domain->file.mesh != NULL;
}

/* Whether an axisymmetric mesh reaches y = 0. */
bool touches_axis(const Domain *domain);

/* Counts as doubles, which cannot overflow. */
double domain_elements(const Domain *domain);
double domain_nodes(const Domain *domain);

/* "16 x 16 elements of degree 3, 4096 nodes", before any is refined; then ", 2 levels" */
Phrase describe_domain(const Domain *domain);

#endif
