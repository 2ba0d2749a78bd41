#include "check.h"
#include "io/draw/decode.h"
#include "io/draw/image.h"
#include "io/flow.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A decoded picture, and where in it the field lies. */
typedef struct {
    Raster raster;
    int left, top, width, height;
} Map;

static int index_at(const Map *map, int x, int y) {
    return map->raster.pixels[(map->top + y) * map->raster.width + map->left + x];
}

/* From 0 at the bottom of the colour bar to 1 at its top. */
static double shade_at(const Map *map, int x, int y) {
    return (index_at(map, x, y) - FIRST_SHADE) / (SHADES - 1.0);
}

static Map draw(const bndg_picture *picture, const FlowPlan *plan, bndg_state_fn state) {
    Flow flow;
    CHECK_OK(flow_create(&flow, plan));
    CHECK_OK(bndg_field_set_primitive(flow.field, state, NULL));
    CHECK_OK(bndg_picture_write_png(picture, flow.field, scratch_path("a.png")));
    flow_destroy(&flow);
    Map map = {.raster = decode_png(scratch_path("a.png"))};
    int first = 0;
    while (map.raster.pixels[first] < FIRST_SHADE)
        first++;
    map.left = first % map.raster.width;
    map.top = first / map.raster.width;
    while (index_at(&map, map.width, 0) >= FIRST_SHADE)
        map.width++;
    while (index_at(&map, 0, map.height) >= FIRST_SHADE)
        map.height++;
    return map;
}

static bndg_picture *start_picture(bndg_quantity quantity, double lowest, double highest) {
    bndg_picture *picture = NULL;
    CHECK_OK(bndg_picture_create(&picture, quantity));
    CHECK_OK(bndg_picture_set_size(picture, 120, 120));
    if (lowest < highest)
        CHECK_OK(bndg_picture_set_range(picture, lowest, highest));
    return picture;
}

static const double HALF_A_SHADE = 0.501 / (SHADES - 1);

TEST(a_picture_shows_the_field_or_its_mid_plane) {
    for (int dim = 2; dim <= 3; dim++) {
        const FlowPlan plan = flow_plan(dim);
        bndg_picture *picture = start_picture(BNDG_ALPHA1, 0.28, 0.36);
        const Map map = draw(picture, &plan, ramp_state);
        CHECK(map.width == 120 && map.height == 80);
        for (int y = 0; y < map.height; y++)
            for (int x = 0; x < map.width; x++) {
                const double at[] = {(x + 0.5) / 40, 2 - (y + 0.5) / 40, 0.5};
                const double expected = (ramp_value(dim, 0, at) - 0.28) / 0.08;
                CHECK_NEAR(shade_at(&map, x, y), smaller(larger(expected, 0), 1), HALF_A_SHADE);
            }
        free(map.raster.pixels);
        bndg_picture_destroy(picture);
    }
}

TEST(a_window_reaches_into_the_mirror_where_v_changes_sign) {
    FlowPlan plan = flow_plan(2);
    plan.lower[1] = 1;
    for (int axis = 0; axis < 2; axis++) {
        bndg_picture *picture = start_picture(axis == 0 ? BNDG_U1 : BNDG_V1, -0.6, 0.6);
        CHECK_OK(bndg_picture_set_mirror(picture, 1));
        CHECK_OK(bndg_picture_set_window(picture, (double[]){2, 0.5}, (double[]){9, 9}));
        const Map map = draw(picture, &plan, ramp_state);
        CHECK(map.width == 80 && map.height == 120);
        for (int y = 0; y < map.height; y++) {
            const double height = 1 - (y + 0.5) / 80, at[] = {2 + 10.5 / 80, 1 + fabs(height)};
            const double sign = axis == 1 && height < 0 ? -1 : 1;
            const double value = sign * ramp_value(2, BNDG_INDEX_VELOCITY(2, 1, axis), at);
            CHECK_NEAR(shade_at(&map, 10, y), (value + 0.6) / 1.2, HALF_A_SHADE);
        }
        free(map.raster.pixels);
        bndg_picture_destroy(picture);
    }
}

TEST(the_colour_bar_spans_what_the_window_shows) {
    const FlowPlan plan = flow_plan(2);
    bndg_picture *picture = start_picture(BNDG_P2, 0, 0);
    CHECK_OK(bndg_picture_set_window(picture, (double[]){1, 1}, (double[]){1.5, 1.5}));
    const Map map = draw(picture, &plan, ramp_state);
    CHECK(shade_at(&map, 0, 119) == 0 && shade_at(&map, 119, 0) == 1);
    CHECK_NEAR(shade_at(&map, 60, 59), 0.5, 0.01);
    free(map.raster.pixels);
    bndg_picture_destroy(picture);
}

static bndg_reply uniform_state(void *context, int dim, size_t n, const double *x,
                                double *primitive) {
    (void)context, (void)x;
    for (size_t i = 0; i < (size_t)BNDG_VARIABLES(dim) * n; i++)
        primitive[i] = 0.3 + random_uniform(0, 1e-15);
    return BNDG_CONTINUE;
}

TEST(round_off_is_not_shown_as_a_pattern) {
    const FlowPlan plan = flow_plan(2);
    bndg_picture *pictures[2] = {NULL, start_picture(BNDG_DENSITY, 0, 0)};
    CHECK_OK(bndg_picture_create_schlieren(&pictures[0]));
    CHECK_OK(bndg_picture_set_size(pictures[0], 120, 120));
    for (int i = 0; i < 2; i++) {
        const Map map = draw(pictures[i], &plan, uniform_state);
        for (int p = 0; p < map.width * map.height; p++)
            CHECK(shade_at(&map, p % map.width, p / map.width) == shade_at(&map, 0, 0));
        CHECK_NEAR(shade_at(&map, 0, 0), 0.5 * i, 0.01);
        free(map.raster.pixels);
        bndg_picture_destroy(pictures[i]);
    }
}

/* The density's slope is 0.01, 0.1 and 1 in the three columns of elements. */
static bndg_reply slopes_state(void *context, int dim, size_t n, const double *x,
                               double *primitive) {
    uniform_state(context, dim, n, x, primitive);
    for (size_t i = 0; i < n; i++)
        for (int phase = 1; phase <= 2; phase++)
            primitive[(size_t)BNDG_INDEX_DENSITY(dim, phase) * n + i] =
                1 + x[n + i] * pow(10, floor(x[i]) - 2);
    return BNDG_CONTINUE;
}

TEST(a_schlieren_darkens_with_the_logarithm_of_the_gradient) {
    const FlowPlan plan = flow_plan(2);
    bndg_picture *picture = NULL;
    CHECK_OK(bndg_picture_create_schlieren(&picture));
    CHECK_OK(bndg_picture_set_size(picture, 120, 120));
    const Map map = draw(picture, &plan, slopes_state);
    for (int column = 0; column < 3; column++)
        CHECK_NEAR(shade_at(&map, 20 + 40 * column, 30), 1 + (column - 2) / log10(500),
                   HALF_A_SHADE);
    CHECK(map.raster.palette[FIRST_SHADE][1] == 255 && map.raster.palette[255][1] == 0);
    free(map.raster.pixels);
    bndg_picture_destroy(picture);
}

/* CIE 1976, a measure that the library does not use. */
static double lightness(const uint8_t rgb[3]) {
    static const double weights[] = {0.2126, 0.7152, 0.0722};
    double luminance = 0;
    for (int c = 0; c < 3; c++) {
        const double level = rgb[c] / 255.0;
        luminance +=
            weights[c] * (level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4));
    }
    return 116 * cbrt(luminance) - 16;
}

TEST(a_picture_is_small_and_its_colours_lighten_evenly) {
    const FlowPlan plan = flow_plan(2);
    bndg_picture *picture = start_picture(BNDG_PRESSURE, 0, 0);
    CHECK_OK(bndg_picture_set_size(picture, 600, 400));
    const Map map = draw(picture, &plan, blast_state);
    const uint8_t(*colours)[3] = map.raster.palette + FIRST_SHADE;
    const double mean_step = (lightness(colours[SHADES - 1]) - lightness(colours[0])) / SHADES;
    CHECK(mean_step * SHADES > 75);
    for (int i = 0; i + 10 < SHADES; i++)
        CHECK_NEAR((lightness(colours[i + 10]) - lightness(colours[i])) / 10, mean_step,
                   0.25 * mean_step);
    struct stat file;
    CHECK(stat(scratch_path("a.png"), &file) == 0);
    CHECK_AT_MOST((double)file.st_size, 600 * 400 / 8.0);
    CHECK(map.raster.rows_filtered[0] < map.raster.height / 4);
    free(map.raster.pixels);
    bndg_picture_destroy(picture);
}

TEST(every_character_has_a_glyph_of_its_own) {
    enum {
        SIDE = 24,
        GLYPHS = 99
    };
    static const char *const others[] = {"\xce\xb1", "\xce\xbc", "\xcf\x81", "\xe2\x82\xac"};
    static uint8_t pixels[GLYPHS][SIDE * SIDE];
    for (int i = 0; i < GLYPHS; i++) {
        const char ascii[] = {(char)(' ' + i), '\0'};
        Image image = {.width = SIDE, .height = SIDE, .pixels = pixels[i]};
        bndgi_draw_text(&image, 4, 9, i < 95 ? ascii : others[i - 95], 2);
        for (int j = 0; j < i; j++)
            CHECK(memcmp(pixels[i], pixels[j], sizeof pixels[i]) != 0);
    }
}

TEST(the_longest_title_fits_over_the_thinnest_mesh) {
    FlowPlan plan = flow_plan(2);
    plan.upper[1] = 1e-6;
    char title[BNDG_MAX_TEXT + 1] = "";
    memset(title, 'W', BNDG_MAX_TEXT);
    bndg_picture *picture = start_picture(BNDG_BLENDING, 0, 0);
    CHECK_OK(bndg_picture_set_title(picture, title));
    const Map map = draw(picture, &plan, ramp_state);
    CHECK(map.width == 120 && map.height == 16 && map.raster.width > 10 * BNDG_MAX_TEXT);
    free(map.raster.pixels);
    bndg_picture_destroy(picture);
}

TEST(a_picture_refuses_bad_input) {
    const bndg_status argument = BNDG_ERROR_ARGUMENT;
    bndg_picture *picture = NULL;
    CHECK_ERROR(bndg_picture_create(&picture, 99), argument, "99 is not a quantity");
    CHECK_OK(bndg_picture_create_schlieren(&picture));
    CHECK_ERROR(bndg_picture_set_size(picture, 15, 100), argument, "15 x 100");
    CHECK_ERROR(bndg_picture_set_size(picture, 100, 8193), argument, "100 x 8193");
    CHECK_ERROR(bndg_picture_set_range(picture, 1, 1), argument, "must rise");
    CHECK_ERROR(bndg_picture_set_range(picture, 0, INFINITY), argument, "finite");
    CHECK_ERROR(bndg_picture_set_range(picture, -2, -1), argument, "positive");
    CHECK_ERROR(bndg_picture_set_window(picture, (double[]){0, NAN}, (double[]){1, 1}), argument,
                "from y = nan");
    CHECK_OK(bndg_picture_set_window(picture, (double[]){0, -2}, (double[]){1, -1}));
    for (int dim = 1; dim <= 2; dim++) {
        const FlowPlan plan = flow_plan(dim);
        Flow flow;
        CHECK_OK(flow_create(&flow, &plan));
        CHECK_OK(bndg_field_set_primitive(flow.field, ramp_state, NULL));
        CHECK_ERROR(bndg_picture_write_png(picture, flow.field, scratch_path("a.png")),
                    dim == 1 ? BNDG_ERROR_UNSUPPORTED : argument,
                    dim == 1 ? "2D or 3D" : "misses the mesh");
        flow_destroy(&flow);
    }
    bndg_picture_destroy(picture);
}
