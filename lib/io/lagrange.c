#include "io/lagrange.h"

/* The corners, edges, faces and inside of each cell in VTK's order. Along x, y and z a part lies at
 * the lower end (0), at the upper end (1), or between them (-), and within a part x runs fastest.
 * This is the order of files before version 2.1. VTK 9 swaps the last two edges of a hexahedron as
 * it reads one. */
static const struct {
    uint8_t type;
    const char *parts;
} SHAPES[BNDG_MAX_DIM] = {
    {68, "0 1 - "},
    {70, "00 10 11 01 -0 1- -1 0- -- "},
    {72, "000 100 110 010 001 101 111 011 "
         "-00 1-0 -10 0-0 -01 1-1 -11 0-1 00- 10- 01- 11- "
         "0-- 1-- -0- -1- --0 --1 --- "},
};

static bool lies_in_part(const LagrangeCell *cell, size_t point, const char *part) {
    const size_t points = (size_t)cell->points;
    for (int a = 0; a < cell->dim; a++, point /= points) {
        const size_t i = point % points;
        if (part[a] != (i == 0 ? '0' : i == points - 1 ? '1' : '-'))
            return false;
    }
    return true;
}

void bndgi_lagrange_prepare(LagrangeCell *cell, int dim, const Basis *basis) {
    cell->dim = dim;
    cell->points = basis->points;
    cell->type = SHAPES[dim - 1].type;
    cell->size = 1;
    for (int a = 0; a < dim; a++)
        cell->size *= (size_t)cell->points;

    size_t *next = cell->order;
    for (const char *part = SHAPES[dim - 1].parts; *part != '\0'; part += dim + 1)
        for (size_t point = 0; point < cell->size; point++)
            if (lies_in_part(cell, point, part))
                *next++ = point;

    for (int i = 0; i < cell->points; i++)
        bndgi_basis_evaluate(basis, 2.0 * i / (cell->points - 1) - 1, cell->interpolation[i]);
}

static void interpolate_line(const LagrangeCell *cell, double *line, size_t stride) {
    double nodal[MAX_POINTS] = {0};
    for (int l = 0; l < cell->points; l++)
        nodal[l] = line[(size_t)l * stride];
    /* The ends are nodes. Differences keep a constant exactly constant, and so a face flat. */
    for (int i = 1; i < cell->points - 1; i++) {
        double change = 0;
        for (int l = 1; l < cell->points; l++)
            change += cell->interpolation[i][l] * (nodal[l] - nodal[0]);
        line[(size_t)i * stride] = nodal[0] + change;
    }
}

void bndgi_lagrange_interpolate(const LagrangeCell *cell, double *values) {
    const size_t points = (size_t)cell->points;
    for (size_t stride = 1; stride < cell->size; stride *= points)
        for (size_t slab = 0; slab < cell->size; slab += stride * points)
            for (size_t line = slab; line < slab + stride; line++)
                interpolate_line(cell, values + line, stride);
}
