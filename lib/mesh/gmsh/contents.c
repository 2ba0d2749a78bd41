#include "mesh/gmsh/contents.h"

#include <stdio.h>

Contents bndgi_contents_empty(void) {
    return (Contents){.node_tags.width = 2, .entity_tags.width = 2, .group_tags.width = 2};
}

void bndgi_contents_free(Contents *contents) {
    bndgi_numbering_free(&contents->node_tags);
    bndgi_numbering_free(&contents->entity_tags);
    bndgi_numbering_free(&contents->group_tags);
    free(contents->nodes.items);
    free(contents->elements.items);
    free(contents->element_nodes.items);
    free(contents->groups.items);
    free(contents->memberships.items);
    free(contents->links.items);
    free(contents->pairs.items);
}

#define NODE_KEY(tag) ((const uint32_t[]){(uint32_t)(tag), (uint32_t)((tag) >> 32)})
#define TAG_KEY(dim, tag) ((const uint32_t[]){(uint32_t)(dim), (uint32_t)(tag)})

/* Most files count their nodes from 1, which spares a walk through memory. */
uint32_t bndgi_contents_find_node(const Contents *contents, uint64_t tag) {
    const Numbering *tags = &contents->node_tags;
    const uint32_t *guess = tag - 1 < tags->count ? key_of(tags, (size_t)tag - 1) : NULL;
    if (guess != NULL && guess[0] == tag && guess[1] == 0)
        return guess[0] - 1;
    return bndgi_numbering_find(tags, NODE_KEY(tag));
}

bndg_status bndgi_contents_node(Contents *contents, uint64_t tag, uint32_t *node) {
    TRY(bndgi_numbering_add(&contents->node_tags, NODE_KEY(tag), node));
    return *node < contents->nodes.count ? BNDG_OK : APPEND(contents->nodes, (FileNode){{0}});
}

bndg_status bndgi_contents_entity(Contents *contents, int dim, int tag, uint32_t *entity) {
    return bndgi_numbering_add(&contents->entity_tags, TAG_KEY(dim, tag), entity);
}

/* A tag's sign only says which way the entity faces. */
bndg_status bndgi_contents_group(Contents *contents, int dim, int tag, uint32_t *group) {
    Group fresh = {.dim = dim, .number = tag == INT32_MIN ? tag : abs(tag)};
    TRY(bndgi_numbering_add(&contents->group_tags, TAG_KEY(dim, fresh.number), group));
    if (*group < contents->groups.count)
        return BNDG_OK;
    snprintf(fresh.name, sizeof fresh.name, "%d", fresh.number);
    return APPEND(contents->groups, fresh);
}

bndg_status bndgi_contents_enrol(Contents *contents, uint32_t entity, int dim, int tag) {
    uint32_t group = 0;
    TRY(bndgi_contents_group(contents, dim, tag, &group));
    return APPEND(contents->memberships, (Membership){entity, group});
}
