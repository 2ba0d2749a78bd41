#include "mesh/boundaries.h"

#include "mesh/cells/faces.h"
#include "mesh/cells/periodic.h"
#include "mesh/outer_faces.h"

#include <stdio.h>
#include <string.h>

enum {
    NO_GROUP = -1,
    LISTED_SIZE = 300 /* of the names in a message */
};

static const char SIDE_NAMES[MAX_SIDES][sizeof "x_lower"] = {"x_lower", "x_upper", "y_lower",
                                                             "y_upper", "z_lower", "z_upper"};

/* ---- The groups ---- */

static int group_named(const bndg_mesh *mesh, const char *name) {
    for (int g = 0; g < mesh->group_count; g++)
        if (strcmp(name, mesh->groups[g].name) == 0)
            return g;
    return NO_GROUP;
}

static const FaceGroup *boundary_at(const bndg_mesh *mesh, int index) {
    for (int g = index; mesh != NULL && index >= 0 && g < mesh->group_count; g++)
        if (mesh->groups[g].index == index)
            return &mesh->groups[g];
    return NULL;
}

static void measure_groups(bndg_mesh *mesh) {
    for (int g = 0; g < mesh->group_count; g++) {
        mesh->groups[g].faces = 0;
        mesh->groups[g].size = 0;
    }
    for (size_t i = 0; i < mesh->outer_count; i++) {
        mesh->groups[mesh->outer[i].group].faces++;
        mesh->groups[mesh->outer[i].group].size += mesh->outer[i].size;
    }
}

/* Brings the groups' sizes and indices up to date. */
static void count_boundaries(bndg_mesh *mesh) {
    if (mesh->outer != NULL)
        measure_groups(mesh);
    mesh->boundaries = 0;
    for (int g = 0; g < mesh->group_count; g++) {
        FaceGroup *group = &mesh->groups[g];
        group->index =
            !group->periodic && (group->faces > 0 || group->stays) ? mesh->boundaries++ : -1;
    }
}

/* Appends a group without faces. */
static bndg_status add_group(bndg_mesh *mesh, const char *name) {
    const size_t count = (size_t)mesh->group_count;
    FaceGroup *groups;
    TRY(ALLOCATE(groups, count + 1));
    if (count > 0)
        memcpy(groups, mesh->groups, count * sizeof *groups);
    snprintf(groups[count].name, sizeof groups[count].name, "%s", name);
    groups[count].index = -1;
    groups[count].whole = mesh->group_count;
    free(mesh->groups);
    mesh->groups = groups;
    mesh->group_count++;
    return BNDG_OK;
}

static bndg_status add_side(bndg_mesh *mesh, int side) {
    TRY(add_group(mesh, SIDE_NAMES[side]));
    FaceGroup *group = &mesh->groups[side];
    group->faces = bndg_mesh_global_elements(mesh) / mesh->axes[side / 2].elements;
    group->size = 1;
    for (int a = 0; a < mesh->dim; a++)
        group->size *= a == side / 2 ? 1 : mesh->axes[a].upper - mesh->axes[a].lower;
    return BNDG_OK;
}

bndg_status bndgi_mesh_group_faces(bndg_mesh *mesh) {
    if (is_box(mesh)) {
        for (int side = 0; side < 2 * mesh->dim; side++)
            TRY(add_side(mesh, side));
    } else {
        TRY(add_group(mesh, "untagged"));
        TRY(bndgi_mesh_list_outer_faces(mesh));
    }
    count_boundaries(mesh);
    return BNDG_OK;
}

static bndg_status refuse_name(const bndg_mesh *mesh, const char *name) {
    char known[LISTED_SIZE + BNDG_MAX_NAME + sizeof ", "] = "none";
    size_t length = 0;
    for (int i = 0; i < mesh->boundaries && length < LISTED_SIZE; i++)
        length += (size_t)snprintf(known + length, sizeof known - length, "%s%s", i > 0 ? ", " : "",
                                   boundary_at(mesh, i)->name);
    const int g = group_named(mesh, name);
    const char *why = g == NO_GROUP                     ? ""
                      : mesh->groups[g].periodic        ? ", which is periodic"
                      : mesh->groups[g].inner_sides > 0 ? ", whose faces are no thin wall yet"
                                                        : "";
    return FAIL(BNDG_ERROR_ARGUMENT, "the mesh has no boundary \"%.64s\"%s; it has %.*s%s", name,
                why, LISTED_SIZE, known, length < LISTED_SIZE ? "" : "...");
}

static bndg_status find_group(const bndg_mesh *mesh, const char *name, int *group) {
    *group = group_named(mesh, name);
    return *group != NO_GROUP && mesh->groups[*group].index >= 0 ? BNDG_OK
                                                                 : refuse_name(mesh, name);
}

bndg_status bndgi_mesh_find_boundary(const bndg_mesh *mesh, const char *name, int *index) {
    int group;
    TRY(find_group(mesh, name, &group));
    *index = mesh->groups[group].index;
    return BNDG_OK;
}

int bndg_mesh_boundaries(const bndg_mesh *mesh) {
    return mesh != NULL ? mesh->boundaries : 0;
}

const char *bndg_mesh_boundary_name(const bndg_mesh *mesh, int index) {
    const FaceGroup *group = boundary_at(mesh, index);
    return group != NULL ? group->name : NULL;
}

int bndg_mesh_boundary_number(const bndg_mesh *mesh, int index) {
    const FaceGroup *group = boundary_at(mesh, index);
    return group != NULL ? group->number : 0;
}

bndg_status bndg_mesh_get_boundary_size(const bndg_mesh *mesh, int index, size_t *faces,
                                        double *size) {
    REQUIRE_POINTER(mesh);
    const FaceGroup *group = boundary_at(mesh, index);
    REQUIRE(group != NULL, "there is no boundary %d among the mesh's %d", index, mesh->boundaries);
    if (faces != NULL)
        *faces = group->faces;
    if (size != NULL)
        *size = group->size;
    return BNDG_OK;
}

/* ---- Naming faces ---- */

static bndg_status check_name(const char *name) {
    REQUIRE(name[0] != '\0' && strnlen(name, BNDG_MAX_NAME + 1) <= BNDG_MAX_NAME,
            "the name of a boundary must have 1 to %d bytes, unlike \"%.64s\"", BNDG_MAX_NAME,
            name);
    return BNDG_OK;
}

/* A number stands for its boundary as the name does, so no two share one. */
static bndg_status check_number(const bndg_mesh *mesh, const char *name, int number) {
    for (int g = 0; g < mesh->group_count && number != 0; g++) {
        const FaceGroup *group = &mesh->groups[g];
        REQUIRE(group->index < 0 || group->number != number || strcmp(group->name, name) == 0,
                "the boundary %s cannot have the number %d, which %s has", name, number,
                group->name);
    }
    return BNDG_OK;
}

typedef struct {
    int count;
    CellSide sides[2];
    bool inner; /* neither a thin wall nor periodic */
} NamedFace;

static NamedFace named_face(const bndg_mesh *mesh, const size_t *corners, size_t i) {
    NamedFace face = {.count = 0};
    face.count = bndgi_cells_find_sides(mesh->cells, corners + (i << (mesh->dim - 1)), face.sides);
    face.inner =
        face.count == 2 && adjacent_to(mesh->cells, face.sides[0])->cell == face.sides[1].cell;
    return face;
}

static bndg_status prepare_faces(bndg_mesh *mesh, const char *name, size_t faces,
                                 const size_t *corners) {
    for (size_t i = 0; i < faces; i++) {
        const NamedFace face = named_face(mesh, corners, i);
        REQUIRE(face.count > 0,
                "face %zu of the boundary %s is unmatched: no cell has a face with its corners", i,
                name);
        if (face.inner && mesh->inner_groups == NULL)
            TRY(ALLOCATE(mesh->inner_groups, all_sides(mesh->cells)));
    }
    return BNDG_OK;
}

static void move_inner_side(bndg_mesh *mesh, CellSide side, int group) {
    int *entry = &mesh->inner_groups[place_of_side(mesh->cells, side)];
    if (*entry > 0)
        mesh->groups[*entry - 1].inner_sides--;
    *entry = 1 + group;
    mesh->groups[group].inner_sides++;
}

static void move_face(bndg_mesh *mesh, NamedFace face, int group) {
    for (int s = 0; s < face.count; s++)
        if (face.inner)
            move_inner_side(mesh, face.sides[s], group);
        else if (adjacent_to(mesh->cells, face.sides[s])->cell == NO_CELL)
            find_outer_face(mesh, face.sides[s])->group = group;
}

bndg_status bndg_mesh_name_boundary(bndg_mesh *mesh, const char *name, int number, size_t faces,
                                    const size_t *corners) {
    TRY(bndgi_mesh_check_unfrozen(mesh));
    REQUIRE_POINTER(name);
    REQUIRE_POINTER(corners);
    TRY(check_name(name));
    if (is_box(mesh))
        return FAIL(BNDG_ERROR_UNSUPPORTED, "a box has no points to name faces by; add a patch");
    TRY(check_number(mesh, name, number));
    TRY(prepare_faces(mesh, name, faces, corners));
    if (group_named(mesh, name) == NO_GROUP)
        TRY(add_group(mesh, name));
    const int group = group_named(mesh, name);
    REQUIRE(!mesh->groups[group].periodic, "the boundary %s is periodic already", name);
    mesh->groups[group].number = number;
    for (size_t i = 0; i < faces; i++)
        move_face(mesh, named_face(mesh, corners, i), group);
    count_boundaries(mesh);
    return BNDG_OK;
}

/* ---- Thin walls ---- */

const char *bndg_mesh_inner_group(const bndg_mesh *mesh, int index, int *number) {
    for (int g = 0; mesh != NULL && index >= 0 && g < mesh->group_count; g++) {
        if (mesh->groups[g].inner_sides == 0 || index-- > 0)
            continue;
        if (number != NULL)
            *number = mesh->groups[g].number;
        return mesh->groups[g].name;
    }
    return NULL;
}

bndg_status bndg_mesh_add_thin_wall(bndg_mesh *mesh, const char *name) {
    TRY(bndgi_mesh_check_unfrozen(mesh));
    REQUIRE_POINTER(name);
    const int group = group_named(mesh, name);
    REQUIRE(group != NO_GROUP && mesh->groups[group].inner_sides > 0,
            "the mesh has no faces between two cells with the name \"%.64s\"", name);
    REQUIRE(!mesh->groups[group].periodic, "the boundary %s is periodic already", name);
    TRY(check_number(mesh, name, mesh->groups[group].number));
    TRY(bndgi_mesh_part_cells(mesh, group));
    count_boundaries(mesh);
    return BNDG_OK;
}

/* ---- Patches ---- */

typedef struct {
    const char *name;
    int parent; /* the group that it is cut from */
    bndg_region_fn region;
    void *context;
    double *x; /* the centres of that group's faces */
    int *inside;
} Patch;

static bndg_status ask_region(const bndg_mesh *mesh, Patch *patch) {
    const size_t n = mesh->groups[patch->parent].faces;
    TRY(ALLOCATE(patch->x, n * (size_t)mesh->dim));
    TRY(ALLOCATE(patch->inside, n));
    for (size_t i = 0, j = 0; i < mesh->outer_count; i++) {
        if (mesh->outer[i].group != patch->parent)
            continue;
        const Point centre = bndgi_mesh_face_centre(mesh, mesh->outer[i].at);
        for (int a = 0; a < mesh->dim; a++)
            patch->x[(size_t)a * n + j] = centre.x[a];
        j++;
    }
    if (n > 0)
        TRY(bndgi_reply_status(patch->region(patch->context, n, patch->x, patch->inside),
                               "region"));
    for (size_t j = 0; j < n; j++)
        if (patch->inside[j] != 0)
            return BNDG_OK;
    return FAIL(BNDG_ERROR_ARGUMENT, "the patch %s is empty: it holds the centre of no face of %s",
                patch->name, mesh->groups[patch->parent].name);
}

static bndg_status cut_patch(bndg_mesh *mesh, Patch *patch) {
    TRY(bndgi_mesh_list_outer_faces(mesh));
    TRY(ask_region(mesh, patch));
    TRY(add_group(mesh, patch->name));
    for (size_t i = 0, j = 0; i < mesh->outer_count; i++)
        if (mesh->outer[i].group == patch->parent && patch->inside[j++] != 0)
            mesh->outer[i].group = mesh->group_count - 1;
    mesh->groups[mesh->group_count - 1].whole = mesh->groups[patch->parent].whole;
    mesh->groups[patch->parent].stays = true;
    count_boundaries(mesh);
    return BNDG_OK;
}

bndg_status bndg_mesh_add_patch(bndg_mesh *mesh, const char *name, const char *boundary,
                                bndg_region_fn region, void *context) {
    TRY(bndgi_mesh_check_unfrozen(mesh));
    REQUIRE_POINTER(name);
    REQUIRE_POINTER(boundary);
    REQUIRE_POINTER(region);
    TRY(check_name(name));
    if (mesh->communicator.ranks > 1)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "a patch must be added before the mesh is partitioned");
    REQUIRE(group_named(mesh, name) == NO_GROUP, "the mesh already has the name %s", name);
    Patch patch = {.name = name, .region = region, .context = context};
    TRY(find_group(mesh, boundary, &patch.parent));
    const bndg_status status = cut_patch(mesh, &patch);
    free(patch.x);
    free(patch.inside);
    return status;
}

size_t bndgi_mesh_visit_uncut_faces(const bndg_mesh *mesh, int boundary, FaceVisitor visit,
                                    void *data) {
    const ptrdiff_t group = boundary_at(mesh, boundary) - mesh->groups;
    size_t count = 0;
    for (size_t i = 0; i < mesh->outer_count; i++)
        if (mesh->groups[mesh->outer[i].group].whole == group) {
            visit(mesh->outer[i].at, data);
            count++;
        }
    return count;
}

/* ---- Periodic boundaries ---- */

static bndg_status check_periodic_axis(const bndg_mesh *mesh, int a) {
    if (mesh->geometry != BNDG_CARTESIAN && a == radial_axis(mesh))
        return FAIL(BNDG_ERROR_UNSUPPORTED, "a mesh that is %s cannot be periodic in %c",
                    bndgi_geometry_name(mesh->geometry), "xyz"[a]);
    return BNDG_OK;
}

/* Makes the axes from `first` to `last` of a box periodic. */
static bndg_status join_axes(bndg_mesh *mesh, int first, int last) {
    TRY(check_periodic_axis(mesh, last));
    for (int side = 2 * first; side < 2 * (last + 1); side++)
        if (mesh->groups[side].stays)
            return FAIL(BNDG_ERROR_UNSUPPORTED, "%s has a patch, so it cannot be periodic",
                        SIDE_NAMES[side]);
    for (int side = 2 * first; side < 2 * (last + 1); side++)
        mesh->axes[side / 2].periodic = mesh->groups[side].periodic = true;
    count_boundaries(mesh);
    return BNDG_OK;
}

static bndg_status join_sides(bndg_mesh *mesh, const char *boundary, const char *opposite) {
    const int side = group_named(mesh, boundary), other = group_named(mesh, opposite);
    if (side == NO_GROUP || other == NO_GROUP)
        return refuse_name(mesh, side == NO_GROUP ? boundary : opposite);
    if (side >= 2 * mesh->dim)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the patch %s of a box cannot be periodic", boundary);
    REQUIRE(other == (side ^ 1), "the boundary opposite %s is %s, not %s", boundary,
            SIDE_NAMES[side ^ 1], opposite);
    return join_axes(mesh, side / 2, side / 2);
}

static bndg_status list_group(const bndg_mesh *mesh, int group, SideSet *set) {
    set->name = mesh->groups[group].name;
    TRY(ALLOCATE(set->sides, mesh->groups[group].faces));
    for (size_t i = 0; i < mesh->outer_count; i++)
        if (mesh->outer[i].group == group)
            set->sides[set->count++] = mesh->outer[i].at;
    return BNDG_OK;
}

static bndg_status join_groups(bndg_mesh *mesh, const int groups[2], SideSet sets[2]) {
    Point shift;
    TRY(list_group(mesh, groups[0], &sets[0]));
    TRY(list_group(mesh, groups[1], &sets[1]));
    TRY(bndgi_cells_find_shift(mesh->cells, sets[0], sets[1], &shift));
    for (int a = 0; a < mesh->dim; a++)
        TRY(shift.x[a] != 0 ? check_periodic_axis(mesh, a) : BNDG_OK);
    TRY(bndgi_cells_join(mesh->cells, sets[0], sets[1], shift));
    for (int a = 0; a < mesh->dim; a++)
        mesh->axes[a].periodic |= shift.x[a] != 0;
    mesh->groups[groups[0]].periodic = mesh->groups[groups[1]].periodic = true;
    count_boundaries(mesh);
    return BNDG_OK;
}

static bndg_status join_boundaries(bndg_mesh *mesh, const char *boundary, const char *opposite) {
    int groups[2];
    TRY(find_group(mesh, boundary, &groups[0]));
    TRY(find_group(mesh, opposite, &groups[1]));
    REQUIRE(groups[0] != groups[1], "the boundary %s cannot be joined to itself", boundary);
    SideSet sets[2] = {{0}, {0}};
    const bndg_status status = join_groups(mesh, groups, sets);
    free(sets[0].sides);
    free(sets[1].sides);
    return status;
}

bndg_status bndg_mesh_set_periodic(bndg_mesh *mesh, const char *boundary, const char *opposite) {
    TRY(bndgi_mesh_check_unfrozen(mesh));
    if ((boundary == NULL || boundary[0] == '\0') && (opposite == NULL || opposite[0] == '\0')) {
        REQUIRE(is_box(mesh),
                "an unstructured mesh has no opposite sides: name the two boundaries");
        return join_axes(mesh, 0, mesh->dim - 1);
    }
    REQUIRE_POINTER(boundary);
    REQUIRE_POINTER(opposite);
    return (is_box(mesh) ? join_sides : join_boundaries)(mesh, boundary, opposite);
}
