#include "mesh/gmsh/faces.h"

/* ---- Groups ---- */

static bool is_face(const Contents *contents, const FileElement *element) {
    return element->type->shape->dim == contents->dim - 1;
}

static bndg_status measure_groups(Faces *faces) {
    const Contents *contents = faces->cells->contents;
    for (size_t g = 0; g < contents->groups.count; g++)
        TRY(APPEND(faces->groups, (FaceGroup){.group = contents->groups.items[g]}));
    size_t *entity_faces = NULL, in_use = 0;
    TRY(ALLOCATE(entity_faces, contents->entity_tags.count));
    for (size_t e = 0; e < contents->elements.count; e++)
        entity_faces[contents->elements.items[e].entity] +=
            is_face(contents, &contents->elements.items[e]);
    for (size_t m = 0; m < contents->memberships.count && faces->groups.count > 0; m++) {
        const Membership *membership = &contents->memberships.items[m];
        size_t *size = &faces->groups.items[membership->group].size;
        in_use += *size == 0 && entity_faces[membership->entity] > 0;
        *size += entity_faces[membership->entity];
    }
    free(entity_faces);
    if (in_use > MAX_GROUPS)
        return FAIL(BNDG_ERROR_FORMAT, "the file has %zu groups of faces; the limit is %d", in_use,
                    MAX_GROUPS);
    return BNDG_OK;
}

/* Of two groups that share a face the smaller has it, so that an inlet may lie within "walls". */
static bool prevails(const Faces *faces, uint32_t group, uint32_t other) {
    if (other == NO_NUMBER)
        return true;
    const FaceGroup *a = &faces->groups.items[group], *b = &faces->groups.items[other];
    return a->size != b->size ? a->size < b->size : a->group.number < b->group.number;
}

/* Gives each entity the group that prevails, or NO_NUMBER. */
static void choose_groups(const Faces *faces, uint32_t *entity_groups) {
    const Contents *contents = faces->cells->contents;
    for (size_t e = 0; e < contents->entity_tags.count; e++)
        entity_groups[e] = NO_NUMBER;
    for (size_t m = 0; m < contents->memberships.count; m++) {
        const Membership *membership = &contents->memberships.items[m];
        if (prevails(faces, membership->group, entity_groups[membership->entity]))
            entity_groups[membership->entity] = membership->group;
    }
}

/* ---- Faces ---- */

static TaggedFace *find_face(const Faces *faces, const CellFace *face) {
    uint32_t key[MAX_FACE_CORNERS];
    bndgi_sorted_key(face->nodes, face->corners, MAX_FACE_CORNERS, key);
    const uint32_t number = bndgi_numbering_find(&faces->keys, key);
    return number != NO_NUMBER ? &faces->tagged.items[number] : NULL;
}

static bndg_status add_face(Faces *faces, const uint32_t *nodes, int corners, TaggedFace **tagged) {
    uint32_t key[MAX_FACE_CORNERS], number = 0;
    bndgi_sorted_key(nodes, corners, MAX_FACE_CORNERS, key);
    TRY(bndgi_numbering_add(&faces->keys, key, &number));
    if (number == faces->tagged.count)
        TRY(APPEND(faces->tagged, (TaggedFace){.group = NO_NUMBER}));
    *tagged = &faces->tagged.items[number];
    return BNDG_OK;
}

uint32_t bndgi_faces_group(const Faces *faces, const CellFace *face) {
    const TaggedFace *tagged = find_face(faces, face);
    return tagged != NULL ? tagged->group : NO_NUMBER;
}

bndg_status bndgi_faces_move(Faces *faces, const CellFace *face, uint32_t group) {
    TaggedFace *tagged = NULL;
    TRY(add_face(faces, face->nodes, face->corners, &tagged));
    tagged->face = *face;
    tagged->group = group;
    faces->groups.items[group].size++;
    return BNDG_OK;
}

bndg_status bndgi_faces_visit(const Cells *cells, const uint32_t *marks, FaceVisitor visit,
                              void *context) {
    for (size_t c = 0; c < cells->distinct.count; c++) {
        const FileElement *cell = &cells->contents->elements.items[cells->distinct.items[c]];
        const uint32_t *nodes = nodes_of(cells->contents, cell);
        for (int f = 0; f < cell->type->shape->faces; f++) {
            const ShapeFace *side = &cell->type->shape->face[f];
            CellFace face = {.corners = 0};
            for (; face.corners < side->corners && marks[nodes[side->corner[face.corners]]] != 0;
                 face.corners++)
                face.nodes[face.corners] = nodes[side->corner[face.corners]];
            if (face.corners == side->corners)
                TRY(visit(context, &face));
        }
    }
    return BNDG_OK;
}

static bndg_status tag_faces(Faces *faces, const uint32_t *entity_groups, uint32_t *marks) {
    const Contents *contents = faces->cells->contents;
    for (size_t e = 0; e < contents->elements.count; e++) {
        const FileElement *element = &contents->elements.items[e];
        const uint32_t group = entity_groups[element->entity];
        if (!is_face(contents, element) || group == NO_NUMBER)
            continue;
        const uint32_t *nodes = nodes_of(contents, element);
        TaggedFace *tagged = NULL;
        TRY(add_face(faces, nodes, element->type->shape->corners, &tagged));
        if (prevails(faces, group, tagged->group))
            *tagged = (TaggedFace){.group = group, .tag = element->tag};
        for (int c = 0; c < element->type->shape->corners; c++)
            marks[nodes[c]] = 1;
    }
    return BNDG_OK;
}

static bndg_status note_cell_face(void *faces, const CellFace *face) {
    TaggedFace *tagged = find_face(faces, face);
    if (tagged != NULL)
        tagged->face = *face;
    return BNDG_OK;
}

static bndg_status match_faces(Faces *faces, const uint32_t *marks) {
    TRY(bndgi_faces_visit(faces->cells, marks, note_cell_face, faces));
    for (size_t f = 0; f < faces->tagged.count; f++) {
        const TaggedFace *tagged = &faces->tagged.items[f];
        if (tagged->face.corners == 0)
            return FAIL(BNDG_ERROR_FORMAT, "element %zu, of the group '%s', is no cell's face",
                        tagged->tag, faces->groups.items[tagged->group].group.name);
    }
    return BNDG_OK;
}

bndg_status bndgi_faces_collect(Faces *faces, Cells *cells) {
    *faces = (Faces){.cells = cells, .keys.width = MAX_FACE_CORNERS};
    TRY(measure_groups(faces));
    const size_t nodes = cells->contents->nodes.count;
    uint32_t *marks = NULL;
    TRY(ALLOCATE(marks, nodes + cells->contents->entity_tags.count));
    uint32_t *entity_groups = marks + nodes;
    choose_groups(faces, entity_groups);
    bndg_status status = tag_faces(faces, entity_groups, marks);
    if (status == BNDG_OK)
        status = match_faces(faces, marks);
    free(marks);
    return status;
}

void bndgi_faces_free(Faces *faces) {
    free(faces->groups.items);
    bndgi_numbering_free(&faces->keys);
    free(faces->tagged.items);
}

/* ---- Boundaries ---- */

typedef struct {
    Pattern patterns[MAX_FACE_CORNERS + 1]; /* by the number of corners */
    LIST(size_t) corners;                   /* of the elements' faces in one group */
} Naming;

static bndg_status add_corners(Naming *naming, Cells *cells, const CellFace *face) {
    Pattern *pattern = &naming->patterns[face->corners];
    if (pattern->type == NULL)
        TRY(bndgi_pattern_make(pattern, bndgi_face_type(face->corners), 1, cells->split));
    for (size_t i = 0; i < pattern->element_points.count; i++) {
        size_t point = 0;
        TRY(bndgi_cells_point(cells, pattern, pattern->element_points.items[i], face->nodes,
                              &point));
        TRY(APPEND(naming->corners, point));
    }
    return BNDG_OK;
}

static bndg_status name_boundary(Naming *naming, const Faces *faces, size_t g, bndg_mesh *mesh) {
    naming->corners.count = 0;
    for (size_t f = 0; f < faces->tagged.count; f++)
        if (faces->tagged.items[f].group == g)
            TRY(add_corners(naming, faces->cells, &faces->tagged.items[f].face));
    const Group *group = &faces->groups.items[g].group;
    const size_t count = naming->corners.count >> (faces->cells->contents->dim - 1);
    return count == 0 ? BNDG_OK
                      : bndg_mesh_name_boundary(mesh, group->name, group->number, count,
                                                naming->corners.items);
}

bndg_status bndgi_faces_name_boundaries(const Faces *faces, bndg_mesh *mesh) {
    Naming naming = {.corners.count = 0};
    bndg_status status = BNDG_OK;
    for (size_t g = 0; g < faces->groups.count && status == BNDG_OK; g++)
        if (faces->groups.items[g].size > 0)
            status = name_boundary(&naming, faces, g, mesh);
    for (int corners = 0; corners <= MAX_FACE_CORNERS; corners++)
        bndgi_pattern_free(&naming.patterns[corners]);
    free(naming.corners.items);
    return status;
}
