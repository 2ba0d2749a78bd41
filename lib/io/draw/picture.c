/* A picture's settings, and the sampling of a field at its pixels. */
#include "bndg/picture.h"

#include "io/draw/figure.h"
#include "io/text.h"
#include "mesh/collective.h"
#include "solver/field/sample.h"
#include "space/geometry.h"

#include <math.h>

enum {
    MIN_PIXELS = 16,
    MAX_SAMPLES = 4, /* along each side of a pixel */
    SAMPLES_A_CALL = 65536
};

/* From the white of a schlieren to its black. */
static const double SCHLIEREN_RATIO = 500;

struct bndg_picture {
    bndg_quantity quantity;
    bool schlieren, mirror, outlined, titled, ranged;
    char title[TEXT_SIZE];
    double window[2][2]; /* the ends along x and along y */
    double range[2];
    int size[2];
};

/* ---- Settings ---- */

bndg_status bndg_picture_create(bndg_picture **picture, bndg_quantity quantity) {
    REQUIRE_POINTER(picture);
    *picture = NULL;
    REQUIRE(bndg_quantity_name(quantity) != NULL, "%d is not a quantity", (int)quantity);
    TRY(ALLOCATE(*picture, 1));
    **picture = (bndg_picture){.quantity = quantity,
                               .window = {{-INFINITY, INFINITY}, {-INFINITY, INFINITY}},
                               .size = {1000, 800}};
    return BNDG_OK;
}

bndg_status bndg_picture_create_schlieren(bndg_picture **picture) {
    REQUIRE_POINTER(picture);
    TRY(bndg_picture_create(picture, BNDG_DENSITY_GRADIENT));
    (*picture)->schlieren = true;
    return BNDG_OK;
}

void bndg_picture_destroy(bndg_picture *picture) {
    free(picture);
}

bndg_status bndg_picture_set_title(bndg_picture *picture, const char *title) {
    REQUIRE_POINTER(picture);
    TRY(bndgi_copy_text(picture->title, title, "title"));
    picture->titled = title != NULL;
    return BNDG_OK;
}

bndg_status bndg_picture_set_window(bndg_picture *picture, const double *lower,
                                    const double *upper) {
    REQUIRE_POINTER(picture);
    REQUIRE_POINTER(lower);
    REQUIRE_POINTER(upper);
    for (int a = 0; a < 2; a++)
        REQUIRE(lower[a] < upper[a], "the window from %c = %g to %g is empty", "xy"[a], lower[a],
                upper[a]);
    for (int a = 0; a < 2; a++) {
        picture->window[a][0] = lower[a];
        picture->window[a][1] = upper[a];
    }
    return BNDG_OK;
}

bndg_status bndg_picture_set_range(bndg_picture *picture, double lowest, double highest) {
    REQUIRE_POINTER(picture);
    REQUIRE(lowest < highest && bndgi_is_drawable(BNDG_SCALE_LINEAR, lowest) &&
                bndgi_is_drawable(BNDG_SCALE_LINEAR, highest),
            "the range from %g to %g must rise and be finite", lowest, highest);
    REQUIRE(!picture->schlieren || bndgi_is_drawable(BNDG_SCALE_LOG, highest),
            "the range of a schlieren ends at %g; that must be positive", highest);
    picture->range[0] = lowest;
    picture->range[1] = highest;
    picture->ranged = true;
    return BNDG_OK;
}

bndg_status bndg_picture_set_size(bndg_picture *picture, int width, int height) {
    REQUIRE_POINTER(picture);
    REQUIRE(width >= MIN_PIXELS && width <= BNDG_MAX_PIXELS && height >= MIN_PIXELS &&
                height <= BNDG_MAX_PIXELS,
            "the size is %d x %d; each must be from %d to %d", width, height, MIN_PIXELS,
            BNDG_MAX_PIXELS);
    picture->size[0] = width;
    picture->size[1] = height;
    return BNDG_OK;
}

bndg_status bndg_picture_set_mirror(bndg_picture *picture, int mirror) {
    REQUIRE_POINTER(picture);
    picture->mirror = mirror != 0;
    return BNDG_OK;
}

bndg_status bndg_picture_set_outlines(bndg_picture *picture, int outlines) {
    REQUIRE_POINTER(picture);
    picture->outlined = outlines != 0;
    return BNDG_OK;
}

/* ---- Sampling ---- */

/* A picture of one field, in the making. Only rank 0 holds the figure's values. */
typedef struct {
    const bndg_picture *picture;
    const bndg_field *field;
    double lower[BNDG_MAX_DIM], upper[BNDG_MAX_DIM]; /* of the mesh */
    double node_spacing;                             /* the mean in the narrowest element */
    size_t samples;                                  /* along each side of a pixel */
    Figure figure;
    double x[BNDG_MAX_DIM * SAMPLES_A_CALL], signs[SAMPLES_A_CALL], values[SAMPLES_A_CALL];
} View;

static bndg_status frame_view(View *view) {
    const bndg_picture *picture = view->picture;
    TRY(bndg_mesh_get_bounds(view->field->scheme->mesh, view->lower, view->upper));
    double lengths[2], pixel = 0;
    for (int a = 0; a < 2; a++) {
        const double upper = view->upper[a];
        const double lower =
            a == 1 && picture->mirror ? 2 * view->lower[a] - upper : view->lower[a];
        const double from = fmax(picture->window[a][0], lower);
        const double to = fmin(picture->window[a][1], upper);
        REQUIRE(from < to, "the window misses the mesh, which runs from %c = %g to %g", "xy"[a],
                lower, upper);
        view->figure.axes[a] = bndgi_axis_between(BNDG_SCALE_LINEAR, from, to);
        REQUIRE(view->figure.axes[a].lowest == from && to - from < INFINITY,
                "the picture from %c = %.17g to %.17g cannot be divided into pixels", "xy"[a], from,
                to);
        lengths[a] = to - from;
        pixel = fmax(pixel, lengths[a] / picture->size[a]);
    }
    for (int a = 0; a < 2; a++)
        view->figure.size[a] = (int)fmax(round(lengths[a] / pixel), MIN_PIXELS);
    /* A pixel that is wider than the nodes lie apart shows their mean, or thin waves would
     * flicker. */
    view->samples = (size_t)fmin(ceil(pixel / view->node_spacing), MAX_SAMPLES);
    return BNDG_OK;
}

static bndg_status find_node_spacing(View *view) {
    const bndg_scheme *scheme = view->field->scheme;
    double narrowest = INFINITY;
    for (size_t e = 0; e < scheme->space.elements; e++)
        narrowest = fmin(narrowest, bndgi_element_width(&scheme->space, e));
    view->node_spacing = narrowest / scheme->space.basis->points;
    return bndgi_reduce(scheme->mesh, BNDG_REDUCE_MIN, 1, &view->node_spacing);
}

/* Places point i of n, at a column and a row that are measured in pixels. */
static void place_sample(View *view, size_t i, size_t n, double column, double row) {
    const Axis *axes = view->figure.axes;
    const double x =
        axes[0].lowest + (axes[0].highest - axes[0].lowest) * column / view->figure.size[0];
    const double y =
        axes[1].highest - (axes[1].highest - axes[1].lowest) * row / view->figure.size[1];
    const bndg_quantity quantity = view->picture->quantity;
    const bool in_mirror = y < view->lower[1];
    view->x[i] = x;
    view->x[n + i] = in_mirror ? 2 * view->lower[1] - y : y;
    view->x[2 * n + i] = (view->lower[2] + view->upper[2]) / 2;
    view->signs[i] = in_mirror && (quantity == BNDG_V1 || quantity == BNDG_V2) ? -1 : 1;
}

static bndg_status sample_pixels(View *view, size_t first, size_t count) {
    const size_t side = view->samples, each = side * side, n = count * each;
    const size_t width = (size_t)view->figure.size[0];
    for (size_t i = 0; i < n; i++) {
        const size_t pixel = first + i / each;
        const size_t column = pixel % width * side + i % side;
        const size_t row = pixel / width * side + i % each / side;
        place_sample(view, i, n, ((double)column + 0.5) / (double)side,
                     ((double)row + 0.5) / (double)side);
    }
    TRY(bndgi_field_sample(view->field, view->picture->quantity, OUTSIDE_INFINITE, n, view->x,
                           view->values));
    for (size_t i = 0; i < n && view->figure.values != NULL; i++)
        view->figure.values[first + i / each] += view->signs[i] * view->values[i] / (double)each;
    return BNDG_OK;
}

static size_t count_pixels(const Figure *figure) {
    return (size_t)figure->size[0] * (size_t)figure->size[1];
}

static bndg_status sample_view(View *view) {
    const size_t pixels = count_pixels(&view->figure);
    const size_t most = SAMPLES_A_CALL / (view->samples * view->samples);
    for (size_t first = 0; first < pixels; first += most)
        TRY(sample_pixels(view, first, pixels - first < most ? pixels - first : most));
    return BNDG_OK;
}

/* Any rank knows where all the elements lie. */
static bndg_status find_elements(View *view) {
    Figure *figure = &view->figure;
    TRY(ALLOCATE(figure->regions, count_pixels(figure)));
    size_t *region = figure->regions;
    for (int row = 0; row < figure->size[1]; row++)
        for (int column = 0; column < figure->size[0]; column++) {
            double reference[BNDG_MAX_DIM];
            place_sample(view, 0, 1, column + 0.5, row + 0.5);
            *region++ = bndgi_mesh_find(view->field->scheme->mesh, view->x, reference);
        }
    return BNDG_OK;
}

/* ---- The colour bar ---- */

/* The extremes of the pixels, but not beyond those of the nodes: a polynomial overshoots beside a
 * jump, and a volume fraction should not read 1.1. */
static bndg_status find_shown_range(const View *view, double range[2]) {
    const bndg_quantity quantity = view->picture->quantity;
    double lowest = 0, highest = 0;
    TRY(bndg_field_get_range(view->field, quantity, &lowest, &highest));
    if (view->picture->mirror && (quantity == BNDG_V1 || quantity == BNDG_V2)) {
        highest = fmax(highest, -lowest);
        lowest = -highest;
    }
    range[0] = highest;
    range[1] = lowest;
    for (size_t i = 0; i < count_pixels(&view->figure) && view->figure.values != NULL; i++) {
        if (!isfinite(view->figure.values[i]))
            continue;
        range[0] = fmin(range[0], fmax(view->figure.values[i], lowest));
        range[1] = fmax(range[1], fmin(view->figure.values[i], highest));
    }
    if (range[0] > range[1]) {
        range[0] = lowest;
        range[1] = highest;
    }
    return BNDG_OK;
}

static bndg_status scale_bar(View *view) {
    const bndg_picture *picture = view->picture;
    double range[2] = {picture->range[0], picture->range[1]};
    if (!picture->ranged)
        TRY(find_shown_range(view, range));
    if (picture->schlieren && !picture->ranged) {
        /* The round-off in a uniform density is not a wave. */
        double lightest = 0, densest = 0;
        TRY(bndg_field_get_range(view->field, BNDG_DENSITY, &lightest, &densest));
        range[0] = 0;
        range[1] = fmax(range[1], 1e-8 * densest / view->node_spacing);
    }
    if (picture->schlieren && !bndgi_is_drawable(BNDG_SCALE_LOG, range[0]))
        range[0] = range[1] / SCHLIEREN_RATIO;
    view->figure.bar = bndgi_axis_between(picture->schlieren ? BNDG_SCALE_LOG : BNDG_SCALE_LINEAR,
                                          range[0], range[1]);
    return BNDG_OK;
}

static bndg_status write_view(View *view, const bndg_picture *picture, const bndg_field *field,
                              const char *path) {
    const bndg_mesh *mesh = field->scheme->mesh;
    const bool first = mesh->communicator.rank == 0;
    Figure *figure = &view->figure;
    view->picture = picture;
    view->field = field;
    *figure = (Figure){.title = picture->titled ? picture->title : NULL,
                       .time = field->solution.time,
                       .name = picture->schlieren ? "|grad \xcf\x81|"
                                                  : bndg_quantity_name(picture->quantity),
                       .grey = picture->schlieren};
    TRY(find_node_spacing(view));
    TRY(frame_view(view));
    TRY(bndgi_agree(mesh, first ? ALLOCATE(figure->values, count_pixels(figure)) : BNDG_OK));
    TRY(sample_view(view));
    TRY(scale_bar(view));
    TRY(bndgi_agree(mesh, first && picture->outlined ? find_elements(view) : BNDG_OK));
    return bndgi_agree(mesh, first ? bndgi_figure_write_png(figure, path) : BNDG_OK);
}

bndg_status bndg_picture_write_png(const bndg_picture *picture, const bndg_field *field,
                                   const char *path) {
    REQUIRE_POINTER(picture);
    TRY(bndgi_field_check(field));
    REQUIRE_POINTER(path);
    if (field->scheme->space.dim == 1)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "a picture needs a 2D or 3D field; plot a 1D one");
    View *view = NULL;
    bndg_status status = bndgi_agree(field->scheme->mesh, ALLOCATE(view, 1));
    if (view == NULL)
        return status;
    if (status == BNDG_OK)
        status = write_view(view, picture, field, path);
    free(view->figure.values);
    free(view->figure.regions);
    free(view);
    return status;
}
