/* A link pairs nodes, and need not follow the groups: one group may hold both of its sides, and a
 * side may be in none. So the faces on each side become a boundary, and these two are joined. */
#include "mesh/gmsh/periodic.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_LINKS = 1000 /* between faces */
};

#define UNTAGGED "untagged"

/* A side that a node lies on. Side s of link l has the number 2 l + s. */
typedef struct {
    uint32_t side;
    uint32_t next; /* the node's next entry plus 1, or 0 */
} Entry;

typedef struct {
    Faces *faces;
    const Contents *contents;
    const char *names;
    LIST(PeriodicLink) links; /* those between faces */
    uint32_t *first_entries;  /* of each node, plus 1; or 0 */
    LIST(Entry) entries;
    uint32_t former_groups[2 * MAX_LINKS]; /* of one face on each side */
} Joining;

/* ---- Names and groups ---- */

static bool is_line(const char *line, const char *name) {
    return strcspn(line, "\n") == strlen(name) && strncmp(line, name, strlen(name)) == 0;
}

static const char *next_line(const char *line) {
    line += strcspn(line, "\n");
    return line + strspn(line, "\n");
}

static bool is_listed(const char *names, const char *name) {
    for (const char *line = names; *line != '\0'; line = next_line(line))
        if (is_line(line, name))
            return true;
    return false;
}

static const char *group_name(const Joining *joining, uint32_t group) {
    return group != NO_NUMBER ? joining->faces->groups.items[group].group.name : UNTAGGED;
}

static uint32_t side_group(const Joining *joining, size_t side) {
    return (uint32_t)(joining->contents->groups.count + side);
}

bndg_status bndgi_check_periodic_names(const Faces *faces, const char *names) {
    for (const char *line = names; *line != '\0'; line = next_line(line)) {
        bool known = is_line(line, UNTAGGED);
        for (size_t g = 0; g < faces->groups.count && !known; g++)
            known =
                faces->groups.items[g].size > 0 && is_line(line, faces->groups.items[g].group.name);
        REQUIRE(known, "no boundary is named '%.*s'", (int)strcspn(line, "\n"), line);
    }
    return BNDG_OK;
}

/* ---- The faces on each side ---- */

static bndg_status add_side(Joining *joining, const PeriodicLink *link, uint32_t side) {
    FaceGroup made = {.size = 0};
    snprintf(made.group.name, sizeof made.group.name, "%s %d in link %u of $Periodic",
             link->dim == 1 ? "curve" : "surface", link->tags[side % 2], side / 2 + 1);
    TRY(APPEND(joining->faces->groups, made));
    for (size_t p = link->first; p < link->first + link->count; p++) {
        uint32_t *first =
            &joining->first_entries[joining->contents->pairs.items[p].nodes[side % 2]];
        if (*first != 0 && joining->entries.items[*first - 1].side == side)
            continue;
        TRY(APPEND(joining->entries, (Entry){side, *first}));
        *first = (uint32_t)joining->entries.count;
    }
    return BNDG_OK;
}

static bndg_status add_links(Joining *joining) {
    const Contents *contents = joining->contents;
    TRY(ALLOCATE(joining->first_entries, contents->nodes.count));
    for (size_t l = 0; l < contents->links.count; l++) {
        const PeriodicLink *link = &contents->links.items[l];
        if (link->dim != contents->dim - 1)
            continue;
        if (joining->links.count == MAX_LINKS)
            return FAIL(BNDG_ERROR_FORMAT,
                        "$Periodic has over %d links of faces, which is the limit", MAX_LINKS);
        for (uint32_t s = 0; s < 2; s++)
            TRY(add_side(joining, link, 2 * (uint32_t)joining->links.count + s));
        TRY(APPEND(joining->links, *link));
    }
    return BNDG_OK;
}

/* A side that all the corners lie on, or NO_NUMBER. Each node's sides are in falling order. */
static uint32_t common_side(const Joining *joining, const CellFace *face) {
    uint32_t at[MAX_FACE_CORNERS], side = NO_NUMBER;
    for (int c = 0; c < face->corners; c++)
        at[c] = joining->first_entries[face->nodes[c]];
    for (int c = 0, agreeing = 0; agreeing < face->corners; c = (c + 1) % face->corners) {
        while (at[c] != 0 && joining->entries.items[at[c] - 1].side > side)
            at[c] = joining->entries.items[at[c] - 1].next;
        if (at[c] == 0)
            return NO_NUMBER;
        agreeing = joining->entries.items[at[c] - 1].side == side ? agreeing + 1 : 1;
        side = joining->entries.items[at[c] - 1].side;
    }
    return side;
}

static bndg_status move_to_side(void *context, const CellFace *face) {
    Joining *joining = context;
    const uint32_t side = common_side(joining, face);
    const uint32_t group = bndgi_faces_group(joining->faces, face);
    if (side == NO_NUMBER || group == side_group(joining, side))
        return BNDG_OK;
    joining->former_groups[side] = group;
    return is_listed(joining->names, group_name(joining, group))
               ? bndgi_faces_move(joining->faces, face, side_group(joining, side))
               : BNDG_OK;
}

/* ---- Joining ---- */

static bool is_translation(const Contents *contents, const PeriodicLink *link) {
    const NodePair *pairs = contents->pairs.items + link->first;
    const FileNode *nodes = contents->nodes.items;
    double length = 0, departure = 0;
    for (size_t p = 0; p < link->count; p++)
        for (int a = 0; a < BNDG_MAX_DIM; a++) {
            const double first = nodes[pairs[0].nodes[0]].x[a] - nodes[pairs[0].nodes[1]].x[a];
            const double shift = nodes[pairs[p].nodes[0]].x[a] - nodes[pairs[p].nodes[1]].x[a];
            length = fmax(length, fabs(shift));
            departure = fmax(departure, fabs(shift - first));
        }
    return departure <= 1e-5 * length;
}

static bool has_boundary(const bndg_mesh *mesh, const char *name) {
    for (int b = 0; b < bndg_mesh_boundaries(mesh); b++)
        if (strcmp(bndg_mesh_boundary_name(mesh, b), name) == 0)
            return true;
    return false;
}

static bndg_status join_link(const Joining *joining, size_t l, bndg_mesh *mesh) {
    const char *sides[2], *formers[2];
    bool present[2];
    for (size_t s = 0; s < 2; s++) {
        sides[s] = group_name(joining, side_group(joining, 2 * l + s));
        formers[s] = group_name(joining, joining->former_groups[2 * l + s]);
        present[s] = has_boundary(mesh, sides[s]);
    }
    if (!present[0] && !present[1])
        return BNDG_OK;
    if (!is_translation(joining->contents, &joining->links.items[l]))
        return FAIL(BNDG_ERROR_FORMAT,
                    "rotational periodicity is not supported, and $Periodic does not take '%s' to "
                    "'%s' by a translation",
                    formers[1], formers[0]);
    if (present[0] != present[1])
        return FAIL(BNDG_ERROR_FORMAT, "$Periodic joins '%s' to '%s', which must be periodic too",
                    formers[present[1]], formers[present[0]]);
    return bndg_mesh_set_periodic(mesh, sides[0], sides[1]);
}

static bndg_status check_all_joined(const Joining *joining, const bndg_mesh *mesh) {
    for (int b = 0; b < bndg_mesh_boundaries(mesh); b++) {
        const char *name = bndg_mesh_boundary_name(mesh, b);
        if (is_listed(joining->names, name))
            return FAIL(BNDG_ERROR_FORMAT,
                        "'%s' is to be periodic, but %s; name the boundary that it joins", name,
                        joining->links.count > 0 ? "$Periodic does not pair all of its faces"
                                                 : "the file has no $Periodic section for it");
    }
    return BNDG_OK;
}

static bndg_status join(Joining *joining, bndg_mesh *mesh) {
    TRY(add_links(joining));
    TRY(bndgi_faces_visit(joining->faces->cells, joining->first_entries, move_to_side, joining));
    TRY(bndgi_faces_name_boundaries(joining->faces, mesh));
    for (size_t l = 0; l < joining->links.count; l++)
        TRY(join_link(joining, l, mesh));
    return check_all_joined(joining, mesh);
}

bndg_status bndgi_name_and_join_boundaries(Faces *faces, const char *names, bndg_mesh *mesh) {
    Joining joining = {.faces = faces, .contents = faces->cells->contents, .names = names};
    for (int side = 0; side < 2 * MAX_LINKS; side++)
        joining.former_groups[side] = NO_NUMBER;
    const bndg_status status = join(&joining, mesh);
    free(joining.links.items);
    free(joining.first_entries);
    free(joining.entries.items);
    return status;
}
