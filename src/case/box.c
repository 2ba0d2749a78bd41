#include "case/box.h"

#include "case/values.h"

#include <math.h>

double box_elements(const Box *box) {
    double elements = 1;
    for (int a = 0; a < box->dim; a++)
        elements *= (double)box->elements[a];
    return elements;
}

double box_nodes(const Box *box) {
    return box_elements(box) * pow(box->degree + 1, box->dim);
}

bool is_stretched(const Box *box) {
    for (int a = 0; a < box->dim; a++)
        if (box->spacing[a].code != NULL)
            return true;
    return false;
}

bool touches_axis(const Box *box) {
    return box->geometry == BNDG_AXISYMMETRIC && box->lower[1] == 0;
}

Phrase describe_box(const Box *box) {
    Phrase words = {""};
    for (int a = 0; a < box->dim; a++)
        append(&words, "%s%zu", a > 0 ? " x " : "", box->elements[a]);
    append(&words, " elements of degree %d, %.0f nodes", box->degree, box_nodes(box));
    return words;
}

/* ---- Reading ---- */

static bool read_extent(const Section *section, Box *box, double *elements) {
    const Setting *counts = setting_of(section, "elements"), *upper = setting_of(section, "upper");
    box->dim = count_items(counts);
    if (box->dim < 1 || box->dim > BNDG_MAX_DIM)
        return REFUSE(counts->place,
                      "elements has %d values; give one for each of 1 to %d dimensions", box->dim,
                      BNDG_MAX_DIM);
    if (!read_numbers(counts, COUNTING_NUMBER, box->dim, elements) ||
        !read_numbers(setting_of(section, "lower"), ANY_NUMBER, box->dim, box->lower) ||
        !read_numbers(upper, ANY_NUMBER, box->dim, box->upper))
        return false;
    for (int a = 0; a < box->dim; a++)
        if (box->upper[a] <= box->lower[a])
            return REFUSE(upper->place, "upper is %g along %c; it must be greater than lower, %g",
                          box->upper[a], 'x' + a, box->lower[a]);
    return true;
}

static bool read_spacing(const Section *section, int axis, Box *box) {
    static const char *const keys[BNDG_MAX_DIM] = {"x_spacing", "y_spacing", "z_spacing"};
    const Setting *setting = setting_of(section, keys[axis]);
    Expression *spacing = &box->spacing[axis];
    box->spacing_places[axis] = setting->place;
    if (!is_given(setting))
        return true;
    if (axis >= box->dim)
        return REFUSE(setting->place, "a %dD mesh has no %s", box->dim, setting->key);
    if (!read_expression(setting, box->dim, spacing))
        return false;
    if ((spacing->axes & ~(1U << axis)) != 0)
        return REFUSE(setting->place, "%s may depend on %c alone", setting->key, 'x' + axis);
    return spacing->code != NULL || read_number(setting, POSITIVE, &spacing->constant);
}

bool read_box(const Section *section, Box *box) {
    static const char *const geometries[] = {
        [BNDG_CARTESIAN] = "cartesian", [BNDG_AXISYMMETRIC] = "axisymmetric", NULL};
    double elements[BNDG_MAX_DIM] = {1, 1, 1}, degree = 3;
    int geometry = BNDG_CARTESIAN;
    if (!require_key(section, "lower") || !require_key(section, "upper") ||
        !require_key(section, "elements") || !read_extent(section, box, elements) ||
        !read_number(setting_of(section, "degree"), COUNTING_NUMBER, &degree) ||
        !read_choice(setting_of(section, "geometry"), geometries, &geometry))
        return false;
    if (degree > BNDG_MAX_DEGREE)
        return REFUSE(setting_of(section, "degree")->place, "degree is %g; the limit is %d", degree,
                      BNDG_MAX_DEGREE);
    const double nodes = elements[0] * elements[1] * elements[2] * pow(degree + 1, box->dim);
    const double limit = fmin(MAX_NODES, (double)SIZE_MAX);
    if (nodes > limit)
        return REFUSE(
            setting_of(section, "elements")->place,
            "the mesh is too large: these elements have %.3g nodes, and the limit is %.3g", nodes,
            limit);
    for (int a = 0; a < box->dim; a++)
        box->elements[a] = (size_t)elements[a];
    box->degree = (int)degree;
    box->geometry = (bndg_geometry)geometry;
    return read_spacing(section, 0, box) && read_spacing(section, 1, box) &&
           read_spacing(section, 2, box);
}

void box_free(Box *box) {
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        expression_free(&box->spacing[a]);
}
