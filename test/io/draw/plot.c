#include "check.h"
#include "io/bytes.h"
#include "io/draw/axis.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check_labels(Axis axis, double length, const char *expected) {
    const Ticks ticks = bndgi_axis_ticks(&axis, length, 20, 0);
    char text[MAX_TICKS * TICK_LABEL_SIZE] = "";
    for (int i = 0, used = 0; i < ticks.count; i++)
        used += snprintf(text + used, TICK_LABEL_SIZE, i > 0 ? " %s" : "%s", ticks.labels[i]);
    check_context("%s", text);
    CHECK(strcmp(text, expected) == 0);
}

TEST(ticks_are_round_numbers) {
    check_labels((Axis){BNDG_SCALE_LINEAR, 0, 1}, 110, "0 0.2 0.4 0.6 0.8 1.0");
    check_labels((Axis){BNDG_SCALE_LINEAR, -0.3, 0.3}, 130, "-0.3 -0.2 -0.1 0 0.1 0.2 0.3");
    check_labels((Axis){BNDG_SCALE_LINEAR, 9e4, 2.1e5}, 80, "1.0e5 1.5e5 2.0e5");
    check_labels((Axis){BNDG_SCALE_LINEAR, 0, 7e-4}, 80, "0 2e-4 4e-4 6e-4");
    check_labels((Axis){BNDG_SCALE_LINEAR, 1, 1.000002}, 50, "1.000000 1.000001 1.000002");
    check_labels((Axis){BNDG_SCALE_LOG, 10, 300}, 200, "10 20 50 100 200");
    check_labels((Axis){BNDG_SCALE_LOG, 1e-9, 2e-3}, 80, "1e-8 1e-6 1e-4");
}

TEST(tick_labels_say_where_they_stand_on_any_axis) {
    for (int trial = 0; trial < 3000; trial++) {
        const bndg_scale scale = trial % 2 ? BNDG_SCALE_LOG : BNDG_SCALE_LINEAR;
        const double size = random_log_uniform(1e-150, 1e150);
        const double lowest = trial % 4 == 0 ? -size : size;
        const Axis axis =
            bndgi_axis_between(scale, lowest, lowest + size * random_log_uniform(1e-17, 1e30));
        const Ticks ticks = bndgi_axis_ticks(&axis, 220, 26, 0);
        check_context("from %.17g to %.17g", axis.lowest, axis.highest);
        CHECK(ticks.count >= 2 && ticks.count <= 9);
        for (int i = 0; i < ticks.count; i++) {
            CHECK_NEAR(ticks.fractions[i], 0.5, 0.505);
            CHECK_NEAR(bndgi_axis_fraction(&axis, strtod(ticks.labels[i], NULL)),
                       ticks.fractions[i], 5e-3);
        }
    }
}

static bndg_plot *start_plot(const char *text, bndg_scale y_scale) {
    bndg_plot *plot = NULL;
    CHECK_OK(bndg_plot_create(&plot, text, 1));
    CHECK_OK(bndg_plot_add_panel(plot, text, BNDG_SCALE_LINEAR, text, y_scale));
    return plot;
}

static const char *finish_plot(bndg_plot *plot) {
    const char *path = scratch_path("plot.svg");
    CHECK_OK(bndg_plot_write_svg(plot, path));
    bndg_plot_destroy(plot);
    return path;
}

/* The number after the last `opening` that comes before `at`. */
static double number_before(const char *at, const char *opening) {
    while (strncmp(at, opening, strlen(opening)) != 0)
        at--;
    return strtod(at + strlen(opening), NULL);
}

TEST(a_curve_meets_the_grid_lines_of_its_values) {
    bndg_plot *plot = start_plot(NULL, BNDG_SCALE_LOG);
    const double x[] = {0, 4, 8}, y[] = {1e-6, 1e-4, 1};
    CHECK_OK(bndg_plot_add_curve(plot, NULL, BNDG_STYLE_LINE, 3, x, y));
    const Bytes file = load_bytes(finish_plot(plot));
    const char *text = (const char *)file.data;
    const char *across = strstr(text, ">4<"), *up = strstr(text, ">1e&#x2212;4<");
    CHECK(across != NULL && up != NULL);
    if (across != NULL && up != NULL) {
        char corner[64];
        snprintf(corner, sizeof corner, "L%.2f %.2fL", number_before(across, "d=\"M"),
                 number_before(up, "d=\"M0 "));
        CHECK(strstr(text, corner) != NULL);
        CHECK(number_before(up, "d=\"M0 ") > 180); /* in the lower half */
    }
    free(file.data);
}

TEST(users_text_stays_text_in_a_plot) {
    const char *text = "</text><script>&\"%s \xce\xb1 \x01\xff\xc0\xaf\xed\xa0\x80\xe2\x82";
    bndg_plot *plot = start_plot(text, BNDG_SCALE_LINEAR);
    CHECK_OK(bndg_plot_add_curve(plot, text, BNDG_STYLE_MARKERS, 1, &(double){1}, &(double){1}));
    const char *path = finish_plot(plot);
    CHECK(count_in_file(path, ">&lt;/text&gt;&lt;script&gt;&amp;&quot;%s \xce\xb1 ") == 4);
    CHECK(count_in_file(path, "\xef\xbf\xbd") == 4 * 6);
    CHECK(count_in_file(path, "<script") == 0);
}

TEST(points_that_cannot_be_drawn_leave_gaps) {
    const double x[] = {0, 1, 2, 3, 4, 5, INFINITY, 7, 8, 9};
    const double y[] = {1, 2, NAN, 1, 0, 3, 1, 1e200, DBL_MAX, 1e-200};
    bndg_plot *plot = start_plot(NULL, BNDG_SCALE_LOG);
    CHECK_OK(bndg_plot_add_curve(plot, NULL, BNDG_STYLE_LINE, COUNT(x), x, y));
    CHECK_OK(bndg_plot_add_panel(plot, "empty", BNDG_SCALE_LOG, NULL, BNDG_SCALE_LINEAR));
    const char *path = finish_plot(plot);
    CHECK(count_in_file(path, "h0") == 5);
    CHECK(count_in_file(path, "nan") + count_in_file(path, "inf") == 0);
}

TEST(a_label_has_one_entry_and_one_colour) {
    const double x[] = {0, 1};
    bndg_plot *plot = start_plot(NULL, BNDG_SCALE_LINEAR);
    CHECK_OK(bndg_plot_add_curve(plot, "ours", BNDG_STYLE_LINE, 2, x, x));
    CHECK_OK(bndg_plot_add_curve(plot, "theirs", BNDG_STYLE_DASHED, 2, x, x));
    CHECK_OK(bndg_plot_add_panel(plot, NULL, BNDG_SCALE_LINEAR, NULL, BNDG_SCALE_LINEAR));
    CHECK_OK(bndg_plot_add_curve(plot, "ours", BNDG_STYLE_MARKERS, 2, x, x));
    const char *path = finish_plot(plot);
    CHECK(count_in_file(path, ">ours<") == 1 && count_in_file(path, ">theirs<") == 1);
    const Bytes file = load_bytes(path);
    char stroke[sizeof "<path fill=\"none\" stroke=\"#rrggbb"];
    snprintf(stroke, sizeof stroke, "%s", strstr((char *)file.data, "<path fill=\"none\""));
    CHECK(count_in_file(path, stroke) == 4); /* two curves and their two keys */
    free(file.data);
}

TEST(a_plot_refuses_bad_input) {
    bndg_plot *plot = NULL;
    char text[BNDG_MAX_TEXT + 2] = "";
    memset(text, '"', BNDG_MAX_TEXT + 1);
    const double x[] = {1};
    const bndg_scale linear = BNDG_SCALE_LINEAR;
    const bndg_status argument = BNDG_ERROR_ARGUMENT;
    CHECK_ERROR(bndg_plot_create(NULL, NULL, 1), argument, "plot is NULL");
    CHECK_ERROR(bndg_plot_create(&plot, NULL, 0), argument, "columns is 0");
    CHECK_ERROR(bndg_plot_create(&plot, text, 1), argument, "title is longer");
    CHECK_OK(bndg_plot_create(&plot, text + 1, 8));
    CHECK_ERROR(bndg_plot_add_curve(plot, NULL, 0, 1, x, x), BNDG_ERROR_UNSUPPORTED, "no panel");
    CHECK_ERROR(bndg_plot_write_svg(plot, scratch_path("a")), BNDG_ERROR_UNSUPPORTED, "no panel");
    CHECK_ERROR(bndg_plot_add_panel(plot, NULL, linear, NULL, 2), argument, "`y_scale`");
    for (int i = 0; i < BNDG_MAX_PANELS; i++)
        CHECK_OK(bndg_plot_add_panel(plot, NULL, linear, NULL, linear));
    CHECK_ERROR(bndg_plot_add_panel(plot, NULL, linear, NULL, linear), argument, "64 panels");
    CHECK_ERROR(bndg_plot_add_curve(plot, NULL, 3, 1, x, x), argument, "`style`");
    CHECK_ERROR(bndg_plot_add_curve(plot, NULL, 0, 1, x, NULL), argument, "y is NULL");
    CHECK_ERROR(bndg_plot_add_curve(plot, NULL, 0, SIZE_MAX, x, x), BNDG_ERROR_MEMORY, "overflow");
    for (int i = 0; i < BNDG_MAX_CURVES; i++)
        CHECK_OK(bndg_plot_add_curve(plot, NULL, BNDG_STYLE_MARKERS, 1, x, x));
    CHECK_ERROR(bndg_plot_add_curve(plot, NULL, 0, 1, x, x), argument, "1024 curves");
    CHECK(count_in_file(finish_plot(plot), "&quot;") == BNDG_MAX_TEXT);
}
