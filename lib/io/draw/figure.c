#include "io/draw/figure.h"

#include "base/memory.h"
#include "io/draw/image.h"

#include <math.h>

/* Lengths in dots of the font. */
enum {
    MARGIN = 8,
    GAP = 3,
    TICK = 2,
    BAR_WIDTH = 8,
    LEAST_BAR_HEIGHT = 60,
    TICK_SPACING = 16
};

static const double TITLE_SCALE = 4.0 / 3;

/* Lengths in pixels. */
typedef struct {
    int left, top, width, height;
} Box;

typedef struct {
    const Figure *figure;
    const char *title;
    double dot;
    Box map, bar;
    Ticks ticks[2], bar_ticks;
    Image image;
} Layout;

static int pixels(const Layout *layout, double dots) {
    return (int)lround(dots * layout->dot);
}

static int labels_width(const Layout *layout, const Ticks *ticks) {
    return pixels(layout, TICK + GAP + CHARACTER_ADVANCE * ticks->longest);
}

static void lay_out(Layout *layout) {
    const Figure *figure = layout->figure;
    const int width = figure->size[0], height = figure->size[1];
    /* The lettering grows with the picture, to stay legible when that is scaled down. */
    const double dot = layout->dot = fmax(1.5, round(2 * fmax(width, height) / 600) / 2);
    const int bar_height = (int)fmax(height, pixels(layout, LEAST_BAR_HEIGHT));
    layout->ticks[0] = bndgi_axis_ticks(&figure->axes[0], width, 1.5 * TICK_SPACING * dot,
                                        CHARACTER_ADVANCE * dot);
    layout->ticks[1] = bndgi_axis_ticks(&figure->axes[1], height, 1.5 * TICK_SPACING * dot, 0);
    layout->bar_ticks = bndgi_axis_ticks(&figure->bar, bar_height, TICK_SPACING * dot, 0);

    const int margin = pixels(layout, MARGIN);
    const int first_label = labels_width(layout, &layout->ticks[0]) / 2;
    const int left = margin + (int)fmax(labels_width(layout, &layout->ticks[1]), first_label);
    const int top = pixels(layout, 2 * MARGIN + TITLE_SCALE * CAPITAL_HEIGHT);
    const double title_width = bndgi_text_width(layout->title, TITLE_SCALE * dot);
    const int bar_left = left + (int)fmax(width, title_width) + (int)fmax(margin, first_label);
    layout->map = (Box){left, top, width, height};
    layout->bar = (Box){bar_left, top, pixels(layout, BAR_WIDTH), bar_height};

    const int bar_width = layout->bar.width + labels_width(layout, &layout->bar_ticks);
    const double name_width = bndgi_text_width(figure->name, dot);
    layout->image.width = bar_left + (int)fmax(bar_width, name_width) + margin;
    layout->image.height = top + bar_height + pixels(layout, TICK + GAP + CAPITAL_HEIGHT + MARGIN);
}

static void choose_palette(Image *image, bool grey) {
    for (int i = 0; i <= INK; i++)
        image->palette[i] = bndgi_grey(0.78 * i / INK);
    for (int i = 0; i < SHADES; i++) {
        const double fraction = i / (SHADES - 1.0);
        /* The power keeps the faintest gradients from greying the whole schlieren. */
        image->palette[FIRST_SHADE + i] =
            grey ? bndgi_grey(pow(fraction, 1.5)) : bndgi_ramp_colour(fraction);
    }
}

static uint8_t shade(double fraction) {
    return (uint8_t)(FIRST_SHADE + lround((SHADES - 1) * fmin(fmax(fraction, 0), 1)));
}

/* A pale grey, which tells a solid from the white of a schlieren. */
static uint8_t shade_of(const Figure *figure, double value) {
    if (!isfinite(value))
        return INK / 4;
    return shade(bndgi_axis_fraction(&figure->bar, fmax(value, figure->bar.lowest)));
}

static void fill(Image *image, Box box, uint8_t colour) {
    for (int y = box.top; y < box.top + box.height; y++)
        for (int x = box.left; x < box.left + box.width; x++)
            *pixel_at(image, x, y) = colour;
}

static int line_width(const Layout *layout) {
    return (int)(layout->dot / 1.5);
}

/* Fills the box too, which is then drawn over. */
static void draw_border(Layout *layout, Box box) {
    const int line = line_width(layout);
    fill(&layout->image,
         (Box){box.left - line, box.top - line, box.width + 2 * line, box.height + 2 * line}, INK);
}

/* Where a tick starts, on a side that is `length` long between its two border lines. */
static int tick_offset(const Layout *layout, double fraction, int length) {
    return (int)lround(fraction * (length + line_width(layout))) - line_width(layout);
}

static void draw_ticks_below(Layout *layout, Box box, const Ticks *ticks) {
    const int line = line_width(layout), bottom = box.top + box.height;
    for (int i = 0; i < ticks->count; i++) {
        const int x = box.left + tick_offset(layout, ticks->fractions[i], box.width);
        fill(&layout->image, (Box){x, bottom + line, line, pixels(layout, TICK)}, INK);
        const double width = bndgi_text_width(ticks->labels[i], layout->dot) - layout->dot;
        bndgi_draw_text(&layout->image, x - width / 2,
                        bottom + pixels(layout, TICK + GAP + CAPITAL_HEIGHT / 2.0),
                        ticks->labels[i], layout->dot);
    }
}

static void draw_ticks_beside(Layout *layout, Box box, const Ticks *ticks, bool on_right) {
    const int line = line_width(layout), tick = pixels(layout, TICK), gap = pixels(layout, GAP);
    const int x = on_right ? box.left + box.width + line : box.left - line - tick;
    for (int i = 0; i < ticks->count; i++) {
        const int y = box.top + tick_offset(layout, 1 - ticks->fractions[i], box.height);
        fill(&layout->image, (Box){x, y, tick, line}, INK);
        const double width = bndgi_text_width(ticks->labels[i], layout->dot) - layout->dot;
        bndgi_draw_text(&layout->image, on_right ? x + tick + gap : x - gap - width, y + line / 2.0,
                        ticks->labels[i], layout->dot);
    }
}

/* Pale on dark shades, and dark on pale ones. */
static void draw_outlines(Layout *layout) {
    const Box map = layout->map;
    const size_t *region = layout->figure->regions;
    for (int y = 0; y < map.height; y++)
        for (int x = 0; x < map.width; x++, region++) {
            uint8_t *pixel = pixel_at(&layout->image, map.left + x, map.top + y);
            const bool dark = (*pixel < shade(0.5)) != layout->figure->grey;
            if ((x > 0 && region[-1] != *region) || (y > 0 && region[-map.width] != *region))
                *pixel = dark ? INK / 4 : 3 * INK / 4;
        }
}

static void draw_map(Layout *layout) {
    const Box map = layout->map;
    const double *value = layout->figure->values;
    draw_border(layout, map);
    for (int y = map.top; y < map.top + map.height; y++)
        for (int x = map.left; x < map.left + map.width; x++)
            *pixel_at(&layout->image, x, y) = shade_of(layout->figure, *value++);
    if (layout->figure->regions != NULL)
        draw_outlines(layout);
    draw_ticks_below(layout, map, &layout->ticks[0]);
    draw_ticks_beside(layout, map, &layout->ticks[1], false);
}

static void draw_bar(Layout *layout) {
    const Box bar = layout->bar;
    draw_border(layout, bar);
    for (int y = 0; y < bar.height; y++)
        fill(&layout->image, (Box){bar.left, bar.top + y, bar.width, 1},
             shade(1 - (y + 0.5) / bar.height));
    draw_ticks_beside(layout, bar, &layout->bar_ticks, true);
}

static bndg_status write_figure(Output *out, const void *subject) {
    const Figure *figure = subject;
    char time[32];
    snprintf(time, sizeof time, "t = %.6g", figure->time);
    Layout layout = {.figure = figure, .title = figure->title != NULL ? figure->title : time};
    lay_out(&layout);
    Image *image = &layout.image;
    TRY(ALLOCATE(image->pixels, (size_t)image->width * (size_t)image->height));
    choose_palette(image, figure->grey);
    draw_map(&layout);
    draw_bar(&layout);
    const double heading = layout.map.top / 2.0;
    bndgi_draw_text(image, layout.map.left, heading, layout.title, TITLE_SCALE * layout.dot);
    bndgi_draw_text(image, layout.bar.left - 1, heading + layout.dot, figure->name, layout.dot);
    const bndg_status status = bndgi_put_png(out, image);
    free(image->pixels);
    return status;
}

bndg_status bndgi_figure_write_png(const Figure *figure, const char *path) {
    return bndgi_write_file(path, write_figure, figure);
}
