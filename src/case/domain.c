#include "case/domain.h"

#include "syntax/values.h"

#include <math.h>

double domain_elements(const Domain *domain) {
    if (is_from_file(domain))
        return (double)bndg_mesh_global_elements(domain->file.mesh);
    double elements = 1;
    for (int a = 0; a < domain->dim; a++)
        elements *= (double)domain->elements[a];
    return elements;
}

double domain_nodes(const Domain *domain) {
    return domain_elements(domain) * pow(domain->degree + 1, domain->dim);
}

bool is_stretched(const Domain *domain) {
    for (int a = 0; a < domain->dim; a++)
        if (domain->spacing[a].code != NULL)
            return true;
    return false;
}

bool touches_axis(const Domain *domain) {
    const double round_off = is_from_file(domain) ? 1e-12 * domain->upper[1] : 0;
    return domain->geometry == BNDG_AXISYMMETRIC && domain->lower[1] <= round_off;
}

Phrase describe_domain(const Domain *domain) {
    Phrase words = {""};
    if (is_from_file(domain))
        append(&words, "%.0f", domain_elements(domain));
    else
        for (int a = 0; a < domain->dim; a++)
            append(&words, "%s%zu", a > 0 ? " x " : "", domain->elements[a]);
    append(&words, " elements of degree %d, %.0f nodes", domain->degree, domain_nodes(domain));
    if (domain->levels > 0)
        append(&words, ", %d level%s of refinement", domain->levels, domain->levels > 1 ? "s" : "");
    return words;
}

/* ---- Reading ---- */

static bool read_extent(const Section *section, Domain *domain, double *elements) {
    const Setting *counts = setting_of(section, "elements"), *upper = setting_of(section, "upper");
    domain->dim = count_items(counts);
    if (domain->dim < 1 || domain->dim > BNDG_MAX_DIM)
        return REFUSE(counts->place,
                      "elements has %d values; give one for each of 1 to %d dimensions",
                      domain->dim, BNDG_MAX_DIM);
    if (!read_numbers(counts, COUNTING_NUMBER, domain->dim, elements) ||
        !read_numbers(setting_of(section, "lower"), ANY_NUMBER, domain->dim, domain->lower) ||
        !read_numbers(upper, ANY_NUMBER, domain->dim, domain->upper))
        return false;
    for (int a = 0; a < domain->dim; a++)
        if (domain->upper[a] <= domain->lower[a])
            return REFUSE(upper->place, "upper is %g along %c; it must be greater than lower, %g",
                          domain->upper[a], 'x' + a, domain->lower[a]);
    return true;
}

static bool read_spacing(const Section *section, int axis, Domain *domain) {
    static const char *const keys[BNDG_MAX_DIM] = {"x_spacing", "y_spacing", "z_spacing"};
    const Setting *setting = setting_of(section, keys[axis]);
    Expression *spacing = &domain->spacing[axis];
    domain->spacing_places[axis] = setting->place;
    if (!is_given(setting))
        return true;
    if (axis >= domain->dim)
        return REFUSE(setting->place, "a %dD mesh has no %s", domain->dim, setting->key);
    if (!read_expression(setting, domain->dim, spacing))
        return false;
    if ((spacing->reads & ~only(VARIABLE_X + axis)) != 0)
        return REFUSE(setting->place, "%s may depend on %c alone", setting->key, 'x' + axis);
    return spacing->code != NULL || read_number(setting, POSITIVE, &spacing->constant);
}

static bool read_elements(const Section *section, Domain *domain) {
    double elements[BNDG_MAX_DIM] = {1, 1, 1};
    if (!require_key(section, "lower") || !require_key(section, "upper") ||
        !require_key(section, "elements") || !read_extent(section, domain, elements))
        return false;
    const double nodes =
        elements[0] * elements[1] * elements[2] * pow(domain->degree + 1, domain->dim);
    const double limit = fmin(MAX_NODES, (double)SIZE_MAX);
    if (nodes > limit)
        return REFUSE(
            setting_of(section, "elements")->place,
            "the mesh is too large: these elements have %.3g nodes, and the limit is %.3g", nodes,
            limit);
    for (int a = 0; a < domain->dim; a++)
        domain->elements[a] = (size_t)elements[a];
    return read_spacing(section, 0, domain) && read_spacing(section, 1, domain) &&
           read_spacing(section, 2, domain);
}

static bool read_file(const Section *section, const CaseText *text, Domain *domain) {
    static const char *const keys[] = {"lower",     "upper",     "elements",
                                       "x_spacing", "y_spacing", "z_spacing"};
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
        if (is_given(setting_of(section, keys[k])))
            return REFUSE(setting_of(section, keys[k])->place,
                          "%s describes a box, but the mesh comes from a file; keep one", keys[k]);
    if (!read_mesh_file(setting_of(section, "file"), text, &domain->file))
        return false;
    domain->dim = bndg_mesh_dim(domain->file.mesh);
    return succeeds(bndg_mesh_get_bounds(domain->file.mesh, domain->lower, domain->upper));
}

bool read_domain(const Section *section, const CaseText *text, Domain *domain) {
    static const char *const geometries[] = {[BNDG_CARTESIAN] = "cartesian",
                                             [BNDG_AXISYMMETRIC] = "axisymmetric",
                                             [BNDG_CYLINDRICAL] = "cylindrical",
                                             [BNDG_SPHERICAL] = "spherical",
                                             NULL};
    double degree = 3;
    int geometry = BNDG_CARTESIAN;
    if (!read_number(setting_of(section, "degree"), COUNTING_NUMBER, &degree) ||
        !read_choice(setting_of(section, "geometry"), geometries, &geometry))
        return false;
    if (degree > BNDG_MAX_DEGREE)
        return REFUSE(setting_of(section, "degree")->place, "degree is %g; the limit is %d", degree,
                      BNDG_MAX_DEGREE);
    domain->degree = (int)degree;
    domain->geometry = (bndg_geometry)geometry;
    return is_given(setting_of(section, "file")) ? read_file(section, text, domain)
                                                 : read_elements(section, domain);
}

void domain_free(Domain *domain) {
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        expression_free(&domain->spacing[a]);
    mesh_file_free(&domain->file);
}
