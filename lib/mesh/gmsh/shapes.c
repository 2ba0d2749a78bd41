#include "mesh/gmsh/shapes.h"

#include <stddef.h>

/* ---- The tables ---- */

// clang-format off
static const Shape point = {.corners = 1};

static const Shape segment = {
    .dim = 1, .corners = 2, .edges = 1, .is_tensor = true,
    .corner = {{{1, 0}}, {{0, 1}}},
    .edge = {{0, 1}}};

static const Shape triangle = {
    .dim = 2, .corners = 3, .edges = 3, .faces = 3,
    .corner = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}},
    .edge = {{0, 1}, {1, 2}, {2, 0}},
    .face = {{2, {0, 1}}, {2, {1, 2}}, {2, {2, 0}}}};

static const Shape quadrilateral = {
    .dim = 2, .corners = 4, .edges = 4, .faces = 4, .is_tensor = true,
    .factor = {0, 0, 1, 1},
    .corner = {{{1, 0, 1, 0}}, {{0, 1, 1, 0}}, {{0, 1, 0, 1}}, {{1, 0, 0, 1}}},
    .edge = {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
    .face = {{2, {0, 1}}, {2, {1, 2}}, {2, {2, 3}}, {2, {3, 0}}}};

static const Shape tetrahedron = {
    .dim = 3, .corners = 4, .edges = 6, .faces = 4,
    .corner = {{{1, 0, 0, 0}}, {{0, 1, 0, 0}}, {{0, 0, 1, 0}}, {{0, 0, 0, 1}}},
    .edge = {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
    .face = {{3, {0, 2, 1}}, {3, {0, 1, 3}}, {3, {0, 3, 2}}, {3, {3, 1, 2}}}};

static const Shape prism = {
    .dim = 3, .corners = 6, .edges = 9, .faces = 5,
    .factor = {0, 0, 0, 1, 1},
    .corner = {{{1, 0, 0, 1, 0}}, {{0, 1, 0, 1, 0}}, {{0, 0, 1, 1, 0}},
               {{1, 0, 0, 0, 1}}, {{0, 1, 0, 0, 1}}, {{0, 0, 1, 0, 1}}},
    .edge = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
    .face = {{3, {0, 2, 1}}, {3, {3, 4, 5}},
             {4, {0, 1, 4, 3}}, {4, {0, 3, 5, 2}}, {4, {1, 2, 5, 4}}}};

static const Shape hexahedron = {
    .dim = 3, .corners = 8, .edges = 12, .faces = 6, .is_tensor = true,
    .factor = {0, 0, 1, 1, 2, 2},
    .corner = {{{1, 0, 1, 0, 1, 0}}, {{0, 1, 1, 0, 1, 0}}, {{0, 1, 0, 1, 1, 0}},
               {{1, 0, 0, 1, 1, 0}}, {{1, 0, 1, 0, 0, 1}}, {{0, 1, 1, 0, 0, 1}},
               {{0, 1, 0, 1, 0, 1}}, {{1, 0, 0, 1, 0, 1}}},
    .edge = {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3},
             {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}},
    .face = {{4, {0, 3, 2, 1}}, {4, {0, 1, 5, 4}}, {4, {0, 4, 7, 3}},
             {4, {1, 2, 6, 5}}, {4, {2, 3, 7, 6}}, {4, {4, 5, 6, 7}}}};

const ElementType bndgi_element_types[ELEMENT_TYPES] = {
    {94, 5, 216, false, &hexahedron},   {106, 5, 126, false, &prism},
    {31, 5, 56, false, &tetrahedron},   {38, 5, 36, false, &quadrilateral},
    {25, 5, 21, false, &triangle},      {28, 5, 6, false, &segment},
    {101, 5, 56, true, &hexahedron},    {113, 5, 42, true, &prism},
    {33, 5, 28, true, &tetrahedron},    {41, 5, 20, true, &quadrilateral},
    {24, 5, 15, true, &triangle},

    {93, 4, 125, false, &hexahedron},   {91, 4, 75, false, &prism},
    {30, 4, 35, false, &tetrahedron},   {37, 4, 25, false, &quadrilateral},
    {23, 4, 15, false, &triangle},      {27, 4, 5, false, &segment},
    {100, 4, 44, true, &hexahedron},    {112, 4, 33, true, &prism},
    {32, 4, 22, true, &tetrahedron},    {40, 4, 16, true, &quadrilateral},
    {22, 4, 12, true, &triangle},

    {92, 3, 64, false, &hexahedron},    {90, 3, 40, false, &prism},
    {29, 3, 20, false, &tetrahedron},   {36, 3, 16, false, &quadrilateral},
    {21, 3, 10, false, &triangle},      {26, 3, 4, false, &segment},
    {99, 3, 32, true, &hexahedron},     {111, 3, 24, true, &prism},
    {137, 3, 16, true, &tetrahedron},   {39, 3, 12, true, &quadrilateral},
    {20, 3, 9, true, &triangle},

    {12, 2, 27, false, &hexahedron},    {13, 2, 18, false, &prism},
    {11, 2, 10, false, &tetrahedron},   {10, 2, 9, false, &quadrilateral},
    {9, 2, 6, false, &triangle},        {8, 2, 3, false, &segment},
    {17, 2, 20, true, &hexahedron},     {18, 2, 15, true, &prism},
    {16, 2, 8, true, &quadrilateral},

    {5, 1, 8, false, &hexahedron},      {6, 1, 6, false, &prism},
    {4, 1, 4, false, &tetrahedron},     {3, 1, 4, false, &quadrilateral},
    {2, 1, 3, false, &triangle},        {1, 1, 2, false, &segment},
    {15, 1, 1, false, &point}};
// clang-format on

const ElementType *bndgi_element_type(int number) {
    for (int t = ELEMENT_TYPES - 1; t >= 0; t--)
        if (bndgi_element_types[t].number == number)
            return &bndgi_element_types[t];
    return NULL;
}

bool bndgi_is_pyramid(int number) {
    return number == 7 || number == 14 || number == 19 || (number >= 118 && number <= 132);
}

const ElementType *bndgi_face_type(int corners) {
    return bndgi_element_type(corners - 1);
}

/* ---- The order of the nodes: corners, edges, faces, and then the same for what is inside ---- */

/* A shape on the lattice, whose edges are `order` steps long. */
typedef struct {
    const Shape *shape;
    int order;
    LatticePoint corner[MAX_CORNERS];
} Shell;

static void move_along(const Shell *shell, int from, int to, int steps, LatticePoint *node) {
    for (int m = 0; m < MAX_BARYCENTRIC; m++)
        node->steps[m] +=
            steps * (shell->corner[to].steps[m] - shell->corner[from].steps[m]) / shell->order;
}

/* The next shell inside, whose order is negative if there is none. */
static Shell shrink(const Shell *shell) {
    const Shape *shape = shell->shape;
    Shell inner = *shell;
    inner.order -= shape->is_tensor ? 2 : shape->dim + 1;
    for (int e = 0; e < shape->edges && inner.order >= 0; e++) {
        const int a = shape->edge[e][0], b = shape->edge[e][1];
        move_along(shell, a, b, 1, &inner.corner[a]);
        move_along(shell, b, a, 1, &inner.corner[b]);
    }
    return inner;
}

/* Each of these returns the end of what it has listed. */
static LatticePoint *list_edges(const Shell *shell, LatticePoint *next) {
    const Shape *shape = shell->shape;
    for (int c = 0; c < (shell->order > 0 ? shape->corners : 1); c++)
        *next++ = shell->corner[c];
    for (int e = 0; e < shape->edges; e++)
        for (int steps = 1; steps < shell->order; steps++) {
            *next = shell->corner[shape->edge[e][0]];
            move_along(shell, shape->edge[e][0], shape->edge[e][1], steps, next++);
        }
    return next;
}

static LatticePoint *list_inside_face(const Shell *solid, int f, LatticePoint *next) {
    const ShapeFace *face = &solid->shape->face[f];
    Shell shell = {.shape = bndgi_face_type(face->corners)->shape, .order = solid->order};
    for (int c = 0; c < face->corners; c++)
        shell.corner[c] = solid->corner[face->corner[c]];
    for (shell = shrink(&shell); shell.order >= 0; shell = shrink(&shell))
        next = list_edges(&shell, next);
    return next;
}

static LatticePoint *list_surface(const Shell *shell, LatticePoint *next) {
    next = list_edges(shell, next);
    for (int f = 0; f < shell->shape->faces && shell->shape->dim == 3; f++)
        next = list_inside_face(shell, f, next);
    return next;
}

/* Not in shells, but in columns over the nodes inside the upper triangle. */
static void list_inside_prism(const Shell *whole, LatticePoint *next) {
    LatticePoint tops[MAX_TYPE_NODES];
    const LatticePoint *end = list_inside_face(whole, 1, tops);
    for (const LatticePoint *top = tops; top < end; top++) {
        Shell column = {&segment, whole->order, {*top, *top}};
        move_along(whole, 3, 0, whole->order, &column.corner[0]);
        column = shrink(&column);
        next = list_edges(&column, next);
    }
}

void bndgi_list_nodes(const ElementType *type, LatticePoint *nodes) {
    Shell shell = {.shape = type->shape, .order = type->order};
    for (int c = 0; c < type->shape->corners; c++)
        for (int m = 0; m < MAX_BARYCENTRIC; m++)
            shell.corner[c].steps[m] = type->order * type->shape->corner[c].steps[m];
    if (type->serendipity || type->shape->dim < 2)
        list_edges(&shell, nodes);
    else if (type->shape == &prism)
        list_inside_prism(&shell, list_surface(&shell, nodes));
    else
        for (; shell.order >= 0; shell = shrink(&shell))
            nodes = list_surface(&shell, nodes);
}
