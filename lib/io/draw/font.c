/* A font of 5 x 9 dots. Neighbouring dots are joined by smooth strokes, so it can be drawn at any
 * size. */
#include "io/draw/image.h"
#include "io/text.h"

#include <math.h>
#include <string.h>

enum {
    COLUMNS = 5,
    ROWS = 9,
    SPACE_ADVANCE = 4,
    MICRO_SIGN = 0xb5,
    MU = 0x3bc
};

/* The rows from the top, as far as the last that has a dot. The seventh is the baseline. */
static const struct {
    uint32_t character;
    char dots[ROWS * (COLUMNS + 1)];
} GLYPHS[] = {
    {' ', ""},
    {'!', "..#.. ..#.. ..#.. ..#.. ..#.. ..... ..#.."},
    {'"', ".#.#. .#.#."},
    {'#', ".#.#. .#.#. ##### .#.#. ##### .#.#. .#.#."},
    {'$', "..#.. .#### #.#.. .###. ..#.# ####. ..#.."},
    {'%', "##... ##..# ...#. ..#.. .#... #..## ...##"},
    {'&', ".##.. #..#. #.#.. .#... #.#.# #..#. .##.#"},
    {'\'', "..#.. ..#.."},
    {'(', "...#. ..#.. ..#.. ..#.. ..#.. ..#.. ..#.. ...#."},
    {')', ".#... ..#.. ..#.. ..#.. ..#.. ..#.. ..#.. .#..."},
    {'*', "..... #.#.# .###. #.#.#"},
    {'+', "..... ..#.. ..#.. ##### ..#.. ..#.."},
    {',', "..... ..... ..... ..... ..... ..... ..#.. .#..."},
    {'-', "..... ..... ..... .####"},
    {'.', "..... ..... ..... ..... ..... ..... ..#.."},
    {'/', "...#. ...#. ..#.. ..#.. ..#.. .#... .#..."},
    {'0', ".###. #...# #...# #...# #...# #...# .###."},
    {'1', "..#.. .##.. ..#.. ..#.. ..#.. ..#.. .###."},
    {'2', ".###. #...# ....# ...#. ..#.. .#... #####"},
    {'3', ".###. #...# ....# ..##. ....# #...# .###."},
    {'4', "...#. ..##. .#.#. #..#. ##### ...#. ...#."},
    {'5', "##### #.... ####. ....# ....# #...# .###."},
    {'6', "..##. .#... #.... ####. #...# #...# .###."},
    {'7', "##### ....# ....# ...#. ..#.. ..#.. ..#.."},
    {'8', ".###. #...# #...# .###. #...# #...# .###."},
    {'9', ".###. #...# #...# .#### ....# ...#. .##.."},
    {':', "..... ..... ..#.. ..... ..... ..... ..#.."},
    {';', "..... ..... ..#.. ..... ..... ..... ..#.. .#..."},
    {'<', "..... ...#. ..#.. .#... ..#.. ...#."},
    {'=', "..... ..... ##### ..... #####"},
    {'>', "..... .#... ..#.. ...#. ..#.. .#..."},
    {'?', ".###. #...# ....# ...#. ..#.. ..... ..#.."},
    {'@', ".###. #...# #.### #.#.# #.### #.... .###."},
    {'A', "..#.. .#.#. #...# #...# ##### #...# #...#"},
    {'B', "####. #...# #...# ####. #...# #...# ####."},
    {'C', ".###. #...# #.... #.... #.... #...# .###."},
    {'D', "####. #...# #...# #...# #...# #...# ####."},
    {'E', "##### #.... #.... ####. #.... #.... #####"},
    {'F', "##### #.... #.... ####. #.... #.... #...."},
    {'G', ".###. #...# #.... #..## #...# #...# .###."},
    {'H', "#...# #...# #...# ##### #...# #...# #...#"},
    {'I', ".###. ..#.. ..#.. ..#.. ..#.. ..#.. .###."},
    {'J', "....# ....# ....# ....# ....# #...# .###."},
    {'K', "#...# #..#. #.#.. ##... #.#.. #..#. #...#"},
    {'L', "#.... #.... #.... #.... #.... #.... #####"},
    {'M', "#...# ##.## #.#.# #...# #...# #...# #...#"},
    {'N', "#...# ##..# #.#.# #..## #...# #...# #...#"},
    {'O', ".##.. #..#. #..#. #..#. #..#. #..#. .##.."},
    {'P', "####. #...# #...# ####. #.... #.... #...."},
    {'Q', ".###. #...# #...# #...# #.#.# #..#. .##.#"},
    {'R', "####. #...# #...# ####. #..#. #...# #...#"},
    {'S', ".###. #...# #.... .###. ....# #...# .###."},
    {'T', "##### ..#.. ..#.. ..#.. ..#.. ..#.. ..#.."},
    {'U', "#...# #...# #...# #...# #...# #...# .###."},
    {'V', "#...# #...# #...# #...# #...# .#.#. ..#.."},
    {'W', "#...# #...# #...# #.#.# #.#.# #.#.# .#.#."},
    {'X', "#...# #...# .#.#. ..#.. .#.#. #...# #...#"},
    {'Y', "#...# #...# .#.#. ..#.. ..#.. ..#.. ..#.."},
    {'Z', "##### ....# ...#. ..#.. .#... #.... #####"},
    {'[', "..##. ..#.. ..#.. ..#.. ..#.. ..#.. ..#.. ..##."},
    {'\\', ".#... .#... ..#.. ..#.. ..#.. ...#. ...#."},
    {']', ".##.. ..#.. ..#.. ..#.. ..#.. ..#.. ..#.. .##.."},
    {'^', "..#.. .#.#. #...#"},
    {'_', "..... ..... ..... ..... ..... ..... ..... #####"},
    {'`', ".#... ..#.."},
    {'a', "..... ..... .###. ....# .#### #...# .####"},
    {'b', "#.... #.... ####. #...# #...# #...# ####."},
    {'c', "..... ..... .###. #.... #.... #.... .###."},
    {'d', "....# ....# .#### #...# #...# #...# .####"},
    {'e', "..... ..... .###. #...# ##### #.... .###."},
    {'f', "..##. .#... ####. .#... .#... .#... .#..."},
    {'g', "..... ..... .#### #...# #...# #...# .#### ....# .###."},
    {'h', "#.... #.... ####. #...# #...# #...# #...#"},
    {'i', "..#.. ..... ..#.. ..#.. ..#.. ..#.. ..#.."},
    {'j', "...#. ..... ...#. ...#. ...#. ...#. ...#. ...#. .##.."},
    {'k', "#.... #.... #..#. #.#.. ##... #.#.. #..#."},
    {'l', "..#.. ..#.. ..#.. ..#.. ..#.. ..#.. ...#."},
    {'m', "..... ..... ####. #.#.# #.#.# #.#.# #.#.#"},
    {'n', "..... ..... ####. #...# #...# #...# #...#"},
    {'o', "..... ..... .###. #...# #...# #...# .###."},
    {'p', "..... ..... ####. #...# #...# #...# ####. #.... #...."},
    {'q', "..... ..... .#### #...# #...# #...# .#### ....# ....#"},
    {'r', "..... ..... #.##. ##... #.... #.... #...."},
    {'s', "..... ..... .#### #.... .###. ....# ####."},
    {'t', ".#... .#... ####. .#... .#... .#... ..##."},
    {'u', "..... ..... #...# #...# #...# #...# .####"},
    {'v', "..... ..... #...# #...# #...# .#.#. ..#.."},
    {'w', "..... ..... #...# #...# #.#.# #.#.# .#.#."},
    {'x', "..... ..... #...# .#.#. ..#.. .#.#. #...#"},
    {'y', "..... ..... #...# #...# #...# #...# .#### ....# .###."},
    {'z', "..... ..... ##### ...#. ..#.. .#... #####"},
    {'{', "...#. ..#.. ..#.. .#... ..#.. ..#.. ..#.. ...#."},
    {'|', "..#.. ..#.. ..#.. ..#.. ..#.. ..#.. ..#.. ..#.. ..#.."},
    {'}', ".#... ..#.. ..#.. ...#. ..#.. ..#.. ..#.. .#..."},
    {'~', "..... ..... .#... #.#.# ...#."},
    {0x3b1, "..... ..... .##.# #..#. #..#. #..#. .##.#"},             /* alpha */
    {0x3bc, "..... ..... #...# #...# #...# #...# ##### #.... #...."}, /* mu */
    {0x3c1, "..... ..... ..##. .#..# .#..# .#..# .###. .#... #...."}, /* rho */
};

static const char BOX[ROWS * (COLUMNS + 1)] = "##### #...# #...# #...# #...# #...# #####";

typedef struct {
    const char *dots;
    int first_column, advance;
} Glyph;

static bool has_dot(const Glyph *glyph, int column, int row) {
    return column >= 0 && column < COLUMNS && row >= 0 && row < ROWS &&
           glyph->dots[row * (COLUMNS + 1) + column] == '#';
}

/* A glyph is as wide as its dots, but all digits are equally wide. */
static Glyph find_glyph(uint32_t character) {
    Glyph glyph = {BOX, 0, CHARACTER_ADVANCE};
    for (size_t i = 0; i < sizeof GLYPHS / sizeof *GLYPHS; i++)
        if (GLYPHS[i].character == (character == MICRO_SIGN ? MU : character))
            glyph.dots = GLYPHS[i].dots;
    if (character >= '0' && character <= '9')
        return glyph;
    int first = COLUMNS, last = -1;
    for (int column = 0; column < COLUMNS; column++)
        for (int row = 0; row < ROWS; row++)
            if (has_dot(&glyph, column, row)) {
                first = column < first ? column : first;
                last = column;
            }
    glyph.first_column = first;
    glyph.advance = last < 0 ? SPACE_ADVANCE : last - first + 2;
    return glyph;
}

double bndgi_text_width(const char *text, double dot) {
    int dots = 0;
    while (*text != '\0')
        dots += find_glyph(bndgi_next_character(&text)).advance;
    return dots * dot;
}

/* Inks the pixels by their distance from the segment between (x, y) and (x + dx, y + dy). */
static void draw_stroke(Image *image, double x, double y, double dx, double dy, double radius) {
    const double square = dx * dx + dy * dy;
    const int reach = (int)ceil(sqrt(square) + radius + 1);
    for (int row = (int)y - reach; row <= (int)y + reach; row++)
        for (int column = (int)x - reach; column <= (int)x + reach; column++) {
            const double u = column + 0.5 - x, v = row + 0.5 - y;
            const double along = square > 0 ? fmin(fmax((u * dx + v * dy) / square, 0), 1) : 0;
            const double cover = radius + 0.5 - hypot(u - along * dx, v - along * dy);
            const long ink = lround(INK * fmin(cover, 1));
            uint8_t *pixel = pixel_at(image, column, row);
            if (pixel != NULL && ink > *pixel)
                *pixel = (uint8_t)ink;
        }
}

/* Joins a dot to those right of it and below it; diagonally only where no corner joins them. */
static void draw_dot(Image *image, const Glyph *glyph, int column, int row, double x, double y,
                     double dot) {
    static const int steps[][2] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};
    const double radius = 0.38 * dot;
    bool alone = true;
    for (size_t s = 0; s < sizeof steps / sizeof *steps; s++) {
        const int dx = steps[s][0], dy = steps[s][1];
        const bool cornered =
            dx * dy != 0 && (has_dot(glyph, column + dx, row) || has_dot(glyph, column, row + dy));
        if (has_dot(glyph, column + dx, row + dy) && !cornered)
            draw_stroke(image, x, y, dx * dot, dy * dot, radius);
        if (has_dot(glyph, column + dx, row + dy) || has_dot(glyph, column - dx, row - dy))
            alone = false;
    }
    if (alone) /* a full stop needs more weight than a stroke to be seen */
        draw_stroke(image, x, y, 0, 0, 1.6 * radius);
}

void bndgi_draw_text(Image *image, double x, double y, const char *text, double dot) {
    /* The centres of pixels keep the strokes crisp. */
    double left = floor(x + dot / 2) + 0.5;
    const double top = floor(y - (CAPITAL_HEIGHT - 1) * dot / 2) + 0.5;
    while (*text != '\0') {
        const Glyph glyph = find_glyph(bndgi_next_character(&text));
        for (int row = 0; row < ROWS; row++)
            for (int column = 0; column < COLUMNS; column++)
                if (has_dot(&glyph, column, row))
                    draw_dot(image, &glyph, column, row,
                             left + round((column - glyph.first_column) * dot),
                             top + round(row * dot), dot);
        left += round(glyph.advance * dot);
    }
}
