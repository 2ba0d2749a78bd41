/* What an MSH file says, in one form for both versions. Nodes, entities and groups are numbered
 * from 0, whatever their tags. */
#ifndef BNDG_LIB_MESH_GMSH_CONTENTS_H
#define BNDG_LIB_MESH_GMSH_CONTENTS_H

#include "bndg/mesh.h"
#include "mesh/gmsh/numbering.h"
#include "mesh/gmsh/shapes.h"

typedef struct {
    double x[BNDG_MAX_DIM];
} FileNode;

/* A cell, a face or an edge. */
typedef struct {
    const ElementType *type;
    size_t tag;
    size_t first; /* of its nodes in `element_nodes` */
    uint32_t entity;
} FileElement;

/* A physical group. */
typedef struct {
    int dim, number;
    char name[BNDG_MAX_NAME + 1];
} Group;

typedef struct {
    uint32_t entity, group;
} Membership;

/* Two entities that $Periodic pairs. */
typedef struct {
    int dim, tags[2];
    size_t first, count; /* of its `pairs` */
} PeriodicLink;

typedef struct {
    uint32_t nodes[2];
} NodePair;

typedef struct {
    int dim; /* the highest of any element */
    Numbering node_tags, entity_tags, group_tags;
    LIST(FileNode) nodes;
    LIST(FileElement) elements;
    LIST(uint32_t) element_nodes;
    LIST(Group) groups;
    LIST(Membership) memberships;
    LIST(PeriodicLink) links;
    LIST(NodePair) pairs;
} Contents;

static inline const uint32_t *nodes_of(const Contents *contents, const FileElement *element) {
    return contents->element_nodes.items + element->first;
}

Contents bndgi_contents_empty(void);
void bndgi_contents_free(Contents *contents);

/* The number of the node with this tag, or NO_NUMBER. */
uint32_t bndgi_contents_find_node(const Contents *contents, uint64_t tag);

/* These give the number of what has this tag, which is made if it is new. A new node lies at 0. */
bndg_status bndgi_contents_node(Contents *contents, uint64_t tag, uint32_t *node);
bndg_status bndgi_contents_entity(Contents *contents, int dim, int tag, uint32_t *entity);
bndg_status bndgi_contents_group(Contents *contents, int dim, int tag, uint32_t *group);

/* Puts an entity into the group with this tag. */
bndg_status bndgi_contents_enrol(Contents *contents, uint32_t entity, int dim, int tag);

#endif
