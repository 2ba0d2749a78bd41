/* A plot as SVG. Lengths are in pixels, and y runs downwards. */
#include "base/files/file.h"
#include "io/draw/axis.h"
#include "io/draw/colour.h"
#include "io/draw/plot.h"

#include <math.h>
#include <string.h>

enum {
    MARGIN = 16,
    TITLE_HEIGHT = 30,
    LINE_HEIGHT = 22,
    CHARACTER_WIDTH = 8, /* a generous mean, since the viewer chooses the font */
    KEY_WIDTH = 28,
    BELOW_FRAME = 54,
    /* XML parsers limit the length of an attribute. */
    POINTS_A_PATH = 10000
};

typedef struct {
    Output *out;
    const bndg_plot *plot;
    int columns;
    double frame[2];     /* the size of a panel's frame */
    double beside_frame; /* room for the labels of y */
    double width;
    int colours[BNDG_MAX_CURVES]; /* of each curve: an index, or -1 for grey */
} Sheet;

typedef struct {
    Axis axes[2];
    Ticks ticks[2];
} Frame;

static void draw_text(Output *out, double x, double y, const char *attributes, const char *text) {
    char escaped[ESCAPED_SIZE];
    bndgi_escape_xml(escaped, text);
    if (text[0] != '\0')
        bndgi_print(out, "<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>\n", x, y, attributes, escaped);
}

/* ---- Curves ---- */

static bool is_drawable(const Panel *panel, const double point[2]) {
    return bndgi_is_drawable(panel->scales[0], point[0]) &&
           bndgi_is_drawable(panel->scales[1], point[1]);
}

static void begin_stroke(const Sheet *sheet, int curve) {
    static const char *const styles[] = {
        [BNDG_STYLE_LINE] = "stroke-width=\"1.6\"",
        [BNDG_STYLE_DASHED] = "stroke-width=\"1.4\" stroke-dasharray=\"5 4\"",
        [BNDG_STYLE_MARKERS] = "stroke-width=\"1.2\"",
    };
    const int index = sheet->colours[curve];
    const Colour colour = index < 0 ? bndgi_grey(0.65) : bndgi_curve_colour(index);
    bndgi_print(sheet->out, "<path fill=\"none\" stroke=\"#%02x%02x%02x\" %s d=\"", colour.rgb[0],
                colour.rgb[1], colour.rgb[2], styles[sheet->plot->curves[curve].style]);
}

static void end_stroke(const Sheet *sheet) {
    bndgi_print(sheet->out, "\"/>\n");
}

static void draw_marker(Output *out, double x, double y) {
    bndgi_print(out, "M%.2f %.2fm-2.6 0a2.6 2.6 0 0 0 5.2 0a2.6 2.6 0 0 0-5.2 0z", x, y);
}

static void draw_curve(const Sheet *sheet, const Frame *frame, int index) {
    const Curve *curve = &sheet->plot->curves[index];
    double pen[2] = {0};
    bool pen_down = false;
    size_t drawn = 0;
    begin_stroke(sheet, index);
    for (size_t i = 0; i < curve->n; i++) {
        const double *point = curve->points[i];
        if (!is_drawable(&sheet->plot->panels[curve->panel], point)) {
            pen_down = false;
            continue;
        }
        const double x = sheet->frame[0] * bndgi_axis_fraction(&frame->axes[0], point[0]);
        const double y = sheet->frame[1] * (1 - bndgi_axis_fraction(&frame->axes[1], point[1]));
        if (pen_down && hypot(x - pen[0], y - pen[1]) < 0.1)
            continue; /* too close to see */
        if (++drawn % POINTS_A_PATH == 0) {
            end_stroke(sheet);
            begin_stroke(sheet, index);
            bndgi_print(sheet->out, "M%.2f %.2f", pen[0], pen[1]);
        }
        if (curve->style == BNDG_STYLE_MARKERS)
            draw_marker(sheet->out, x, y);
        else /* h0 leaves a dot where a point stands alone */
            bndgi_print(sheet->out, pen_down ? "L%.2f %.2f" : "M%.2f %.2fh0", x, y);
        pen[0] = x;
        pen[1] = y;
        pen_down = true;
    }
    end_stroke(sheet);
}

/* ---- Panels ---- */

static Axis span_curves(const bndg_plot *plot, int panel, int a) {
    double lowest = INFINITY, highest = -INFINITY;
    for (const Curve *curve = plot->curves; curve < plot->curves + plot->curve_count; curve++)
        for (size_t i = 0; i < curve->n && curve->panel == panel; i++)
            if (is_drawable(&plot->panels[panel], curve->points[i])) {
                lowest = fmin(lowest, curve->points[i][a]);
                highest = fmax(highest, curve->points[i][a]);
            }
    if (lowest > highest)
        lowest = highest = 1;
    return bndgi_axis_between(plot->panels[panel].scales[a], lowest, highest);
}

static Frame fit_frame(const Sheet *sheet, int panel) {
    Frame frame;
    frame.axes[0] = bndgi_axis_padded(span_curves(sheet->plot, panel, 0), 0.03);
    frame.axes[1] = bndgi_axis_padded(span_curves(sheet->plot, panel, 1), 0.06);
    frame.ticks[0] = bndgi_axis_ticks(&frame.axes[0], sheet->frame[0], 18, CHARACTER_WIDTH);
    frame.ticks[1] = bndgi_axis_ticks(&frame.axes[1], sheet->frame[1], 26, 0);
    return frame;
}

/* With true minus signs. */
static void draw_number(Output *out, double x, double y, const char *anchor, const char *number) {
    bndgi_print(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" font-size=\"12\">", x, y,
                anchor);
    for (; *number != '\0'; number++)
        bndgi_print(out, *number == '-' ? "&#x2212;" : "%c", *number);
    bndgi_print(out, "</text>\n");
}

static void draw_axes(const Sheet *sheet, const Frame *frame, const Panel *panel) {
    Output *out = sheet->out;
    const double width = sheet->frame[0], height = sheet->frame[1];
    for (int i = 0; i < frame->ticks[0].count; i++) {
        const double x = width * frame->ticks[0].fractions[i];
        bndgi_print(out, "<path stroke=\"#e4e4e4\" d=\"M%.2f 0V%.0f\"/>\n", x, height);
        draw_number(out, x, height + 17, "middle", frame->ticks[0].labels[i]);
    }
    for (int i = 0; i < frame->ticks[1].count; i++) {
        const double y = height * (1 - frame->ticks[1].fractions[i]);
        bndgi_print(out, "<path stroke=\"#e4e4e4\" d=\"M0 %.2fH%.0f\"/>\n", y, width);
        draw_number(out, -6, y + 4, "end", frame->ticks[1].labels[i]);
    }
    bndgi_print(out, "<rect width=\"%.0f\" height=\"%.0f\" fill=\"none\" stroke=\"#777\"/>\n",
                width, height);
    draw_text(out, width / 2, height + 36, "text-anchor=\"middle\"", panel->labels[0]);
    draw_text(out, -height / 2, 18 - sheet->beside_frame,
              "text-anchor=\"middle\" transform=\"rotate(-90)\"", panel->labels[1]);
}

static void draw_panel(const Sheet *sheet, int panel, double top) {
    const int row = panel / sheet->columns, column = panel % sheet->columns;
    const Frame frame = fit_frame(sheet, panel);
    bndgi_print(sheet->out, "<g transform=\"translate(%.1f %.1f)\">\n",
                (column + 1) * (MARGIN + sheet->beside_frame) + column * sheet->frame[0] + 0.5,
                top + row * (sheet->frame[1] + BELOW_FRAME) + 0.5);
    draw_axes(sheet, &frame, &sheet->plot->panels[panel]);
    for (int c = 0; c < sheet->plot->curve_count; c++)
        if (sheet->plot->curves[c].panel == panel)
            draw_curve(sheet, &frame, c);
    bndgi_print(sheet->out, "</g>\n");
}

/* ---- The legend ---- */

static void choose_colours(Sheet *sheet) {
    const Curve *curves = sheet->plot->curves;
    int used = 0;
    for (int c = 0; c < sheet->plot->curve_count; c++) {
        int first = 0;
        while (strcmp(curves[first].label, curves[c].label) != 0)
            first++;
        if (curves[c].label[0] == '\0')
            sheet->colours[c] = -1;
        else
            sheet->colours[c] = first < c ? sheet->colours[first] : used++;
    }
}

/* Shows each style in which the label of the curve `first` is drawn. */
static void draw_entry(const Sheet *sheet, int first, double x, double y) {
    const Curve *curves = sheet->plot->curves;
    bool shown[BNDG_STYLE_MARKERS + 1] = {false};
    for (int c = first; c < sheet->plot->curve_count; c++) {
        if (sheet->colours[c] != sheet->colours[first] || shown[curves[c].style])
            continue;
        shown[curves[c].style] = true;
        begin_stroke(sheet, c);
        if (curves[c].style == BNDG_STYLE_MARKERS)
            draw_marker(sheet->out, x + (KEY_WIDTH - 5) / 2.0, y);
        else
            bndgi_print(sheet->out, "M%.1f %.1fh%d", x, y, KEY_WIDTH - 5);
        end_stroke(sheet);
    }
    draw_text(sheet->out, x + KEY_WIDTH, y + 4.5, "class=\"legend\"", curves[first].label);
}

static double text_width(const char *text) {
    return CHARACTER_WIDTH * (double)bndgi_count_characters(text);
}

/* Flows the entries in lines below `top`, and returns where they end. */
static double flow_legend(const Sheet *sheet, double top, bool draw) {
    const double left = MARGIN + sheet->beside_frame;
    double x = INFINITY, bottom = top;
    for (int c = 0, entries = 0; c < sheet->plot->curve_count; c++) {
        if (sheet->colours[c] != entries)
            continue;
        entries++;
        const double width = KEY_WIDTH + text_width(sheet->plot->curves[c].label) + MARGIN;
        if (x + width > sheet->width) {
            x = left;
            bottom += LINE_HEIGHT;
        }
        if (draw)
            draw_entry(sheet, c, x, bottom - LINE_HEIGHT / 2.0);
        x += width;
    }
    return bottom;
}

/* ---- The sheet ---- */

static void measure_sheet(Sheet *sheet) {
    const bndg_plot *plot = sheet->plot;
    sheet->columns = plot->columns < plot->panel_count ? plot->columns : plot->panel_count;
    sheet->frame[0] = sheet->columns == 1 ? 560 : 320;
    sheet->frame[1] = plot->panel_count == 1 ? 360 : 220;
    int longest = 0;
    for (int panel = 0; panel < plot->panel_count; panel++) {
        const int length = fit_frame(sheet, panel).ticks[1].longest;
        longest = length > longest ? length : longest;
    }
    sheet->beside_frame = 30 + CHARACTER_WIDTH * longest;

    /* Wide enough for the panels, and for the longest text above them. */
    double text = 1.25 * text_width(plot->title);
    for (int c = 0; c < plot->curve_count; c++)
        text = fmax(text, KEY_WIDTH + text_width(plot->curves[c].label));
    const double indent = MARGIN + sheet->beside_frame;
    sheet->width = fmax(sheet->columns * (indent + sheet->frame[0]), indent + text) + 2 * MARGIN;
}

static bndg_status write_sheet(Output *out, const void *subject) {
    const bndg_plot *plot = subject;
    Sheet sheet = {.out = out, .plot = plot};
    choose_colours(&sheet);
    measure_sheet(&sheet);
    const double legend_top = MARGIN / 2.0 + (plot->title[0] != '\0' ? TITLE_HEIGHT : 0);
    const double panels_top = flow_legend(&sheet, legend_top, false) + MARGIN / 2.0;
    const int rows = (plot->panel_count + sheet.columns - 1) / sheet.columns;
    const double height = panels_top + rows * (sheet.frame[1] + BELOW_FRAME);

    bndgi_print(out,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
                "viewBox=\"0 0 %.0f %.0f\" font-family=\"Helvetica, Arial, sans-serif\" "
                "font-size=\"14\" fill=\"#222\" stroke-linecap=\"round\" "
                "stroke-linejoin=\"round\">\n"
                "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                sheet.width, height, sheet.width, height);
    draw_text(out, MARGIN + sheet.beside_frame, TITLE_HEIGHT,
              "font-size=\"16\" font-weight=\"bold\"", plot->title);
    flow_legend(&sheet, legend_top, true);
    for (int panel = 0; panel < plot->panel_count; panel++)
        draw_panel(&sheet, panel, panels_top);
    bndgi_print(out, "</svg>\n");
    return BNDG_OK;
}

bndg_status bndg_plot_write_svg(const bndg_plot *plot, const char *path) {
    REQUIRE_POINTER(plot);
    REQUIRE_POINTER(path);
    if (plot->panel_count == 0)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the plot has no panel to write");
    return bndgi_write_file(path, write_sheet, plot);
}
