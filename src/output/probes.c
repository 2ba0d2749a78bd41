#include "output/probes.h"

#include "process/ranks.h"

#include <stdlib.h>
#include <string.h>

/* By dimension: the primitive variables, as in final.csv, then the mixture's. */
static const bndg_quantity quantities[BNDG_MAX_DIM][BNDG_MAX_VARIABLES + 2] = {
    {BNDG_ALPHA1, BNDG_RHO1, BNDG_U1, BNDG_P1, BNDG_RHO2, BNDG_U2, BNDG_P2, BNDG_DENSITY,
     BNDG_PRESSURE},
    {BNDG_ALPHA1, BNDG_RHO1, BNDG_U1, BNDG_V1, BNDG_P1, BNDG_RHO2, BNDG_U2, BNDG_V2, BNDG_P2,
     BNDG_DENSITY, BNDG_PRESSURE},
    {BNDG_ALPHA1, BNDG_RHO1, BNDG_U1, BNDG_V1, BNDG_W1, BNDG_P1, BNDG_RHO2, BNDG_U2, BNDG_V2,
     BNDG_W2, BNDG_P2, BNDG_DENSITY, BNDG_PRESSURE}};

size_t probe_quantities(const Case *c) {
    return (size_t)BNDG_VARIABLES(c->domain.dim) + 2;
}

const char *probe_quantity_name(const Case *c, size_t quantity) {
    return bndg_quantity_name(quantities[c->domain.dim - 1][quantity]);
}

/* The user's name follows the quantity's, so that no spreadsheet takes it for a number, a date or a
 * formula. The reader has turned any quotation marks in it into spaces. */
static char *make_header(const Case *c) {
    char *header =
        allocate(1 + c->probe_count * probe_quantities(c), MAX_NAME + sizeof ",'pressure_'");
    if (header == NULL)
        return NULL;
    char *end = stpcpy(header, "step,time");
    for (size_t i = 0; i < c->probe_count; i++) {
        const char *name = c->probes[i].name, *mark = strpbrk(name, ",; ") != NULL ? "\"" : "";
        for (size_t q = 0; q < probe_quantities(c); q++)
            end += sprintf(end, ",%s%s_%s%s", mark, probe_quantity_name(c, q), name, mark);
    }
    return header;
}

static bool allocate_arrays(Probes *probes) {
    const Case *c = probes->solver->c;
    const size_t n = c->probe_count, dim = (size_t)c->domain.dim;
    probes->x = allocate((dim + 1 + probe_quantities(c)) * n + 1, sizeof(double));
    if (probes->x == NULL)
        return false;
    probes->samples = probes->x + dim * n;
    probes->row = probes->samples + n;
    for (size_t a = 0; a < dim; a++)
        for (size_t i = 0; i < n; i++)
            probes->x[a * n + i] = c->probes[i].x[a];
    return true;
}

bool probes_open(Probes *probes, const Solver *solver, const Folder *folder, bool restart) {
    *probes = (Probes){.solver = solver};
    if (solver->c->probe_count == 0)
        return true;
    char *header = make_header(solver->c);
    const bool ok = all_agree(header != NULL && allocate_arrays(probes)) &&
                    table_open(&probes->table, path_in(folder, PROBES_FILE), header, restart,
                               solver_steps(solver)) &&
                    probes_record(probes) && table_flush(&probes->table);
    free(header);
    return ok;
}

bool probes_record(Probes *probes) {
    const Solver *solver = probes->solver;
    const size_t n = solver->c->probe_count, count = probe_quantities(solver->c);
    if (n == 0 || solver_steps(solver) < probes->table.next_step)
        return true;
    probes->row[0] = bndg_field_time(solver->field);
    for (size_t q = 0; q < count; q++) {
        if (!succeeds(bndg_field_sample(solver->field, quantities[solver->domain.dim - 1][q], n,
                                        probes->x, probes->samples)))
            return false;
        for (size_t i = 0; i < n; i++)
            probes->row[1 + i * count + q] = probes->samples[i];
    }
    table_add_row(&probes->table, solver_steps(solver), 1 + n * count, probes->row);
    return true;
}

bool probes_close(Probes *probes) {
    free(probes->x);
    return table_close(&probes->table);
}
