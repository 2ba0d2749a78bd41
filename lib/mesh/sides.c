#include "mesh/sides.h"

#include <stdio.h>
#include <string.h>

enum {
    NAME_SIZE = sizeof "x_lower",
    NO_SIDE = -1,
    Y_LOWER = 2
};

static const char SIDE_NAMES[MAX_SIDES][NAME_SIZE] = {"x_lower", "x_upper", "y_lower",
                                                      "y_upper", "z_lower", "z_upper"};

static bool is_boundary(const bndg_mesh *mesh, int side) {
    return side < 2 * mesh->dim && !mesh->axes[side / 2].periodic;
}

static int side_named(const bndg_mesh *mesh, const char *name) {
    for (int side = 0; side < 2 * mesh->dim; side++)
        if (strcmp(name, SIDE_NAMES[side]) == 0)
            return side;
    return NO_SIDE;
}

static bndg_status refuse_name(const bndg_mesh *mesh, const char *name) {
    char known[MAX_SIDES * (NAME_SIZE + 1)] = "none";
    size_t length = 0;
    for (int side = 0; side < MAX_SIDES; side++)
        if (is_boundary(mesh, side))
            length += (size_t)snprintf(known + length, sizeof known - length, "%s%s",
                                       length > 0 ? ", " : "", SIDE_NAMES[side]);
    return FAIL(BNDG_ERROR_ARGUMENT, "the mesh has no boundary \"%.64s\"%s; it has %s", name,
                side_named(mesh, name) != NO_SIDE ? ", which is periodic" : "", known);
}

int bndgi_mesh_side_boundary(const bndg_mesh *mesh, int side) {
    int index = 0;
    for (int before = 0; before < side; before++)
        index += is_boundary(mesh, before);
    return index;
}

bndg_status bndgi_mesh_find_boundary(const bndg_mesh *mesh, const char *name, int *index) {
    const int side = side_named(mesh, name);
    if (side == NO_SIDE || !is_boundary(mesh, side))
        return refuse_name(mesh, name);
    *index = bndgi_mesh_side_boundary(mesh, side);
    return BNDG_OK;
}

bool bndgi_mesh_is_axis(const bndg_mesh *mesh, int boundary) {
    return mesh->geometry == BNDG_AXISYMMETRIC && mesh->axes[1].lower == 0 &&
           boundary == bndgi_mesh_side_boundary(mesh, Y_LOWER);
}

int bndg_mesh_boundaries(const bndg_mesh *mesh) {
    return mesh != NULL ? bndgi_mesh_side_boundary(mesh, MAX_SIDES) : 0;
}

const char *bndg_mesh_boundary_name(const bndg_mesh *mesh, int index) {
    for (int side = 0; mesh != NULL && side < MAX_SIDES; side++)
        if (is_boundary(mesh, side) && bndgi_mesh_side_boundary(mesh, side) == index)
            return SIDE_NAMES[side];
    return NULL;
}

/* Makes the axes from `first` to `last` periodic. */
static bndg_status join(bndg_mesh *mesh, int first, int last) {
    if (mesh->geometry == BNDG_AXISYMMETRIC && last == 1)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "an axisymmetric mesh cannot be periodic in y");
    for (int a = first; a <= last; a++)
        mesh->axes[a].periodic = true;
    return BNDG_OK;
}

bndg_status bndg_mesh_set_periodic(bndg_mesh *mesh, const char *boundary, const char *opposite) {
    TRY(bndgi_mesh_check_unfrozen(mesh));
    if ((boundary == NULL || boundary[0] == '\0') && (opposite == NULL || opposite[0] == '\0'))
        return join(mesh, 0, mesh->dim - 1);
    REQUIRE_POINTER(boundary);
    REQUIRE_POINTER(opposite);
    const int side = side_named(mesh, boundary), other = side_named(mesh, opposite);
    if (side == NO_SIDE || other == NO_SIDE)
        return refuse_name(mesh, side == NO_SIDE ? boundary : opposite);
    REQUIRE(other == (side ^ 1), "the boundary opposite %s is %s, not %s", boundary,
            SIDE_NAMES[side ^ 1], opposite);
    return join(mesh, side / 2, side / 2);
}
