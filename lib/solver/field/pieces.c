#include "solver/field/pieces.h"

#include "solver/field/voxel.h"

#include <string.h>

/* What hides between the points of a lattice is missed. These many a node spacing keep that below
 * 0.3% of a ball with a radius of one spacing: first in all elements, then in those that are cut.
 */
static const struct {
    int search;
    double measure;
    int most_line; /* voxels along a subcell, so that its lattice has at most MOST_POINTS */
    int bisections;
} lattices[BNDG_MAX_DIM + 1] = {{0}, {8, 64, 511, 42}, {3, 10, 21, 24}, {2, 2.4, 7, 18}};

enum {
    MOST_POINTS = 512,
    MOST_HALVINGS = 3
};

/* A voxel is halved if the interface bulges from a plane by more than this share of its width. */
static const double most_bulge = 0.06;

/* Well above the error of bisection, and of a face's position in a mesh file. */
static const double least_share = 1e-5;

/* ---- Asking the host ---- */

void bndgi_locate(Search *search, size_t n, const double *x, int *regions) {
    const Regions *host = &search->regions;
    CALL_HOST(&search->outcome, "regions",
              host->locate(host->context, search->map.space->dim, n, x, regions));
    for (size_t i = 0; i < n && search->outcome.status == BNDG_OK; i++)
        if (regions[i] < NO_REGION || regions[i] >= host->count)
            bndgi_note_failure(&search->outcome, BNDG_ERROR_CALLBACK,
                               "the host gave the region %d; it must be from -1 to %d", regions[i],
                               host->count - 1);
    if (search->outcome.status != BNDG_OK)
        memset(regions, 0, n * sizeof *regions);
}

/* Keeps off the element's faces, where the neighbour's region may begin, or the mesh end. */
Point bndgi_probed_position(const Search *search, Point point) {
    const double limit = 1 - 1e-8;
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        point.x[a] = point.x[a] > limit ? limit : point.x[a] < -limit ? -limit : point.x[a];
    return bndgi_position_at(&search->map, point);
}

static void probe(Search *search, int n, const Point *points, int *regions) {
    double x[BNDG_MAX_DIM * MOST_POINTS];
    for (int i = 0; i < n; i++) {
        const Point position = bndgi_probed_position(search, points[i]);
        for (int a = 0; a < search->map.space->dim; a++)
            x[a * n + i] = position.x[a];
    }
    bndgi_locate(search, (size_t)n, x, regions);
}

static Point middle_of(const Bracket *bracket) {
    return point_scaled(0.5, point_along(bracket->ends[0], 1, bracket->ends[1]));
}

void bndgi_narrow(Search *search, int n, Bracket *brackets) {
    for (int step = 0; step < lattices[search->map.space->dim].bisections; step++) {
        Point middles[MAX_EDGES];
        int regions[MAX_EDGES];
        for (int i = 0; i < n; i++)
            middles[i] = middle_of(&brackets[i]);
        probe(search, n, middles, regions);
        for (int i = 0; i < n; i++) {
            const int end = regions[i] != brackets[i].regions[0];
            brackets[i].ends[end] = middles[i];
            brackets[i].regions[end] = regions[i];
        }
    }
}

/* ---- Lattices ---- */

/* Equal voxels. Their corners are numbered as nodes are. */
typedef struct {
    Point lower, width;
    int line[BNDG_MAX_DIM]; /* corners along each axis */
} Lattice;

static int corners_of(const Lattice *lattice) {
    return lattice->line[0] * lattice->line[1] * lattice->line[2];
}

static Lattice lattice_of(int dim, Brick brick, const int *voxels) {
    Lattice lattice = {.line = {1, 1, 1}};
    for (int a = 0; a < BNDG_MAX_DIM && a < dim; a++) {
        lattice.lower.x[a] = brick.lower.x[a];
        lattice.width.x[a] = (brick.upper.x[a] - brick.lower.x[a]) / voxels[a];
        lattice.line[a] = voxels[a] + 1;
    }
    return lattice;
}

static Point scaled_along_axes(Point factors, Point a) {
    return (Point){{factors.x[0] * a.x[0], factors.x[1] * a.x[1], factors.x[2] * a.x[2]}};
}

/* The point that lies this many voxels from the first corner. */
static Point place_in(const Lattice *lattice, Point voxels) {
    return point_along(lattice->lower, 1, scaled_along_axes(lattice->width, voxels));
}

static Point lattice_point(const Lattice *lattice, int index) {
    const int *line = lattice->line, row = index / line[0], plane = row / line[1];
    return place_in(lattice, (Point){{index % line[0], row % line[1], plane}});
}

static void probe_lattice(Search *search, const Lattice *lattice, int first, int n, int *regions) {
    Point points[MOST_POINTS];
    for (int i = 0; i < n; i++)
        points[i] = lattice_point(lattice, first + i);
    probe(search, n, points, regions);
}

static bool is_uniform(int count, const int *regions) {
    for (int i = 1; i < count; i++)
        if (regions[i] != regions[0])
            return false;
    return true;
}

/* ---- Adding up ---- */

/* Rounded terms have an exact sum, which does not depend on how the ranks share the elements. */
static void tally(double *sum, double term) {
    const double grain = 0x1p-20;
    *sum += grain * rint(term / grain);
}

static double spacings_in(const Search *search, double width) {
    return width * search->map.space->basis->points / 2;
}

bool bndgi_claim_element(Search *search, const int *node_regions) {
    const Space *space = search->map.space;
    if (!is_uniform((int)space->element_nodes, node_regions))
        return false;
    const int region = node_regions[0];
    const int line = lattices[space->dim].search * space->basis->points;
    const Lattice lattice = lattice_of(space->dim, whole_element, (int[]){line, line, line});
    for (int first = 0; first < corners_of(&lattice); first += MOST_POINTS) {
        const int rest = corners_of(&lattice) - first, n = rest < MOST_POINTS ? rest : MOST_POINTS;
        int regions[MOST_POINTS];
        probe_lattice(search, &lattice, first, n, regions);
        if (regions[0] != region || !is_uniform(n, regions))
            return false;
    }
    if (region != NO_REGION)
        tally(&search->volumes[region], (double)space->element_nodes);
    return true;
}

/* The piece of a region that holds `point`. */
static Piece *piece_of(Search *search, int region, Point point) {
    Piece *piece = search->pieces;
    while (piece < search->pieces + search->count && piece->region != region)
        piece++;
    if (piece == search->pieces + search->count) {
        *piece = (Piece){.region = region, .anchor = point};
        search->count++;
    }
    return piece;
}

/* Adds what a region has of the first voxel of a lattice. Until the pieces are complete, their
 * shares are volumes and their centroids moments. */
static void add_part(Search *search, const Lattice *place, int region, int corner, Moments part,
                     Point area) {
    if (region == NO_REGION || part.volume == 0)
        return;
    double size = 1;
    for (int a = 0; a < search->map.space->dim; a++) {
        size *= spacings_in(search, place->width.x[a]);
        area.x[a] /= spacings_in(search, place->width.x[a]);
    }
    tally(&search->volumes[region], size * part.volume);
    tally(&search->areas[region], size * point_length(area));
    Point centroid = point_scaled(1 / part.volume, part.moment);
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        centroid.x[a] = fmin(fmax(centroid.x[a], 0), 1);
    centroid = place_in(place, centroid);
    const double volume = size * part.volume * bndgi_measure_at(&search->map, centroid);
    Piece *piece = piece_of(search, region, place_in(place, unit_corner(corner)));
    piece->share += volume;
    piece->centroid = point_along(piece->centroid, volume, centroid);
}

/* ---- One voxel, the first of the lattice `place` ---- */

/* Returns the other region than the first corner's; or that one again, if there are more. */
static int find_crossings(Search *search, const Lattice *place, Voxel *voxel) {
    Bracket edges[MAX_EDGES];
    for (int corner = 0; corner < 1 << voxel->dim; corner++)
        for (int axis = 0; axis < voxel->dim; axis++) {
            const int end = corner | 1 << axis;
            if (voxel->regions[end] == voxel->regions[corner])
                continue;
            voxel->crossings[voxel->count] = (Crossing){corner, axis, unit_corner(corner)};
            edges[voxel->count++] =
                (Bracket){{place_in(place, unit_corner(corner)), place_in(place, unit_corner(end))},
                          {voxel->regions[corner], voxel->regions[end]}};
        }
    bndgi_narrow(search, voxel->count, edges);
    const int first = voxel->regions[0];
    int other = first, changes = 0;
    for (int i = 0; i < voxel->count; i++) {
        const int a = voxel->crossings[i].axis;
        voxel->crossings[i].at.x[a] =
            (middle_of(&edges[i]).x[a] - place->lower.x[a]) / place->width.x[a];
        for (int end = 0; end < 2; end++)
            if (edges[i].regions[end] != first && edges[i].regions[end] != other) {
                other = edges[i].regions[end];
                changes++;
            }
    }
    return changes == 1 ? other : first;
}

/* Moves the apex so that the pyramids hold what a paraboloid through the crossings would: 2/3 of
 * its base times its bulge, as Archimedes found in 2D. False if the bulge is too large for that. */
static bool follow_bulge(Search *search, const Lattice *place, const Voxel *voxel, int other,
                         Point *apex) {
    const Point area = bndgi_voxel_area(voxel, voxel->regions[0]);
    if (point_length(area) == 0)
        return false;
    const Point reach = point_scaled(most_bulge / point_length(area), area);
    Bracket normal = {{place_in(place, point_along(*apex, -1, reach)),
                       place_in(place, point_along(*apex, 1, reach))},
                      {0}};
    probe(search, 2, normal.ends, normal.regions);
    if (normal.regions[0] != voxel->regions[0] || normal.regions[1] != other)
        return false;
    bndgi_narrow(search, 1, &normal);
    const Point bulge = point_difference(middle_of(&normal), place_in(place, *apex));
    for (int a = 0; a < voxel->dim; a++)
        apex->x[a] += 2. / 3 * voxel->dim * bulge.x[a] / place->width.x[a];
    return true;
}

/* False, with nothing added, if the voxel should be halved and may be. */
static bool add_cut_voxel(Search *search, const Lattice *place, Voxel *voxel, bool may_halve) {
    const int other = find_crossings(search, place, voxel);
    Point apex = bndgi_voxel_apex(voxel);
    const bool smooth = other != voxel->regions[0] &&
                        (voxel->dim == 1 || follow_bulge(search, place, voxel, other, &apex));
    if (!smooth && may_halve)
        return false;
    for (int corner = 0; corner < 1 << voxel->dim; corner++) {
        const int region = voxel->regions[corner];
        int first = 0;
        while (voxel->regions[first] != region)
            first++;
        if (first == corner)
            add_part(search, place, region, corner, bndgi_voxel_moments(voxel, region, apex),
                     bndgi_voxel_area(voxel, region));
    }
    return true;
}

/* ---- One subcell ---- */

/* False if the corner with this index starts no voxel. */
static bool get_voxel(const Lattice *lattice, int dim, const int *regions, int index,
                      Voxel *voxel) {
    const int *line = lattice->line;
    for (int a = 0, rest = index; a < dim; rest /= line[a++])
        if (rest % line[a] == line[a] - 1)
            return false;
    voxel->dim = dim;
    voxel->count = 0;
    for (int c = 0; c < 1 << dim; c++)
        voxel->regions[c] =
            regions[index + (c & 1) + line[0] * ((c >> 1 & 1) + line[1] * (c >> 2))];
    return true;
}

/* No smooth interface cuts all halves of a voxel, and halving noise would never end. */
static bool is_noise(const Lattice *lattice, int dim, const int *regions) {
    Voxel voxel;
    for (int i = 0; i < corners_of(lattice); i++)
        if (get_voxel(lattice, dim, regions, i, &voxel) && is_uniform(1 << dim, voxel.regions))
            return false;
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_HALVINGS deep. */
static void add_lattice(Search *search, const Lattice *lattice, int halvings) {
    const int dim = search->map.space->dim;
    const Moments full = {1, point_scaled(0.5, unit_corner((1 << dim) - 1))};
    int regions[MOST_POINTS];
    probe_lattice(search, lattice, 0, corners_of(lattice), regions);
    const bool may_halve =
        halvings == 0 || (halvings < MOST_HALVINGS && !is_noise(lattice, dim, regions));
    for (int i = 0; i < corners_of(lattice); i++) {
        Voxel voxel;
        if (!get_voxel(lattice, dim, regions, i, &voxel))
            continue;
        Lattice place = *lattice;
        place.lower = lattice_point(lattice, i);
        if (is_uniform(1 << dim, voxel.regions))
            add_part(search, &place, regions[i], 0, full, (Point){0});
        else if (!add_cut_voxel(search, &place, &voxel, may_halve)) {
            const Brick brick = {place.lower, point_along(place.lower, 1, place.width)};
            place = lattice_of(dim, brick, (int[]){2, 2, 2});
            add_lattice(search, &place, halvings + 1);
        }
    }
}

static double sum_of_shares(const Search *search) {
    double sum = 0;
    for (int i = 0; i < search->count; i++)
        sum += search->pieces[i].share;
    return sum;
}

static void complete_pieces(Search *search) {
    const double least = least_share * fabs(sum_of_shares(search));
    int kept = 0;
    for (int i = 0; i < search->count; i++)
        if (search->pieces[i].share > least)
            search->pieces[kept++] = search->pieces[i];
    search->count = kept;
    const double volume = sum_of_shares(search);
    for (Piece *piece = search->pieces; piece < search->pieces + kept; piece++) {
        piece->centroid = point_scaled(1 / piece->share, piece->centroid);
        piece->share /= volume;
        int region = NO_REGION;
        probe(search, 1, &piece->centroid, &region);
        if (region == piece->region)
            piece->anchor = piece->centroid;
    }
}

void bndgi_find_pieces(Search *search, Brick subcell) {
    const int dim = search->map.space->dim;
    int voxels[BNDG_MAX_DIM] = {0};
    for (int a = 0; a < dim; a++) {
        const double spacings = spacings_in(search, subcell.upper.x[a] - subcell.lower.x[a]);
        voxels[a] = (int)fmin(fmax(ceil(lattices[dim].measure * spacings - 0.01), 1),
                              lattices[dim].most_line);
    }
    const Lattice lattice = lattice_of(dim, subcell, voxels);
    search->count = 0;
    add_lattice(search, &lattice, 0);
    complete_pieces(search);
}
