#include "io/draw/plot.h"

#include "base/memory.h"

#include <string.h>

bndg_status bndg_plot_create(bndg_plot **plot, const char *title, int columns) {
    REQUIRE_POINTER(plot);
    *plot = NULL;
    REQUIRE(columns >= 1 && columns <= BNDG_MAX_PANELS, "columns is %d; it must be from 1 to %d",
            columns, BNDG_MAX_PANELS);
    char copy[TEXT_SIZE] = "";
    TRY(bndgi_copy_text(copy, title, "title"));
    TRY(ALLOCATE(*plot, 1));
    memcpy((*plot)->title, copy, sizeof copy);
    (*plot)->columns = columns;
    return BNDG_OK;
}

void bndg_plot_destroy(bndg_plot *plot) {
    if (plot == NULL)
        return;
    for (int c = 0; c < plot->curve_count; c++)
        free(plot->curves[c].points);
    free(plot);
}

bndg_status bndg_plot_add_panel(bndg_plot *plot, const char *x_label, bndg_scale x_scale,
                                const char *y_label, bndg_scale y_scale) {
    REQUIRE_POINTER(plot);
    REQUIRE(plot->panel_count < BNDG_MAX_PANELS, "a plot has at most %d panels", BNDG_MAX_PANELS);
    REQUIRE_ENUM(x_scale, BNDG_SCALE_LOG);
    REQUIRE_ENUM(y_scale, BNDG_SCALE_LOG);
    Panel panel = {.scales = {x_scale, y_scale}};
    TRY(bndgi_copy_text(panel.labels[0], x_label, "x label"));
    TRY(bndgi_copy_text(panel.labels[1], y_label, "y label"));
    plot->panels[plot->panel_count++] = panel;
    return BNDG_OK;
}

bndg_status bndg_plot_add_curve(bndg_plot *plot, const char *label, bndg_style style, size_t n,
                                const double *x, const double *y) {
    REQUIRE_POINTER(plot);
    REQUIRE_POINTER(x);
    REQUIRE_POINTER(y);
    REQUIRE_ENUM(style, BNDG_STYLE_MARKERS);
    REQUIRE(plot->curve_count < BNDG_MAX_CURVES, "a plot has at most %d curves", BNDG_MAX_CURVES);
    if (plot->panel_count == 0)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the plot has no panel for the curve");
    Curve curve = {.panel = plot->panel_count - 1, .style = style, .n = n};
    TRY(bndgi_copy_text(curve.label, label, "label"));
    TRY(ALLOCATE(curve.points, n));
    for (size_t i = 0; i < n; i++) {
        curve.points[i][0] = x[i];
        curve.points[i][1] = y[i];
    }
    plot->curves[plot->curve_count++] = curve;
    return BNDG_OK;
}
