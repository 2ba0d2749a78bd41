#include "output/results.h"

#include "output/profiles.h"
#include "process/ranks.h"

static bool write_png(const Results *results, const char *stem, bndg_quantity quantity) {
    const Solver *solver = results->solver;
    const bool schlieren = quantity == BNDG_DENSITY_GRADIENT;
    const Path path = path_in(results->folder, "%s_%s.png", stem,
                              schlieren ? "schlieren" : bndg_quantity_name(quantity));
    bndg_picture *picture = NULL;
    const bool ok = all_agree(succeeds(schlieren ? bndg_picture_create_schlieren(&picture)
                                                 : bndg_picture_create(&picture, quantity))) &&
                    succeeds(bndg_picture_set_mirror(picture, touches_axis(&solver->domain))) &&
                    succeeds(bndg_picture_set_outlines(picture, quantity == BNDG_LEVEL)) &&
                    succeeds(bndg_picture_write_png(picture, solver->field, path.text));
    bndg_picture_destroy(picture);
    return ok;
}

static bool write_pictures(const Results *results, const char *stem) {
    if (results->solver->domain.dim > 1)
        return write_png(results, stem, BNDG_ALPHA1) && write_png(results, stem, BNDG_PRESSURE) &&
               write_png(results, stem, BNDG_DENSITY_GRADIENT) &&
               (results->solver->domain.levels == 0 || write_png(results, stem, BNDG_LEVEL));
    const Path path = path_in(results->folder, "%s.svg", stem);
    return write_profiles(results->solver, !results->exact, path.text);
}

static bool write_formats(const Results *results, const char *stem, const char *vtk_stem,
                          bndg_status (*write_vtk)(const bndg_field *, const char *)) {
    const bndg_field *field = results->solver->field;
    const Path csv = path_in(results->folder, "%s.csv", stem);
    const Path vtk = path_in(results->folder, "%s", vtk_stem);
    return (!(results->formats & FORMAT_CSV) || succeeds(bndg_field_write_csv(field, csv.text))) &&
           (!(results->formats & FORMAT_VTU) || succeeds(write_vtk(field, vtk.text))) &&
           (!(results->formats & FORMAT_PICTURE) || write_pictures(results, stem));
}

bool write_final(const Results *results) {
    return write_formats(results, FINAL_STEM, FINAL_STEM, bndg_field_write_vtk);
}

bool write_frame(const Results *results, size_t number) {
    Phrase stem = {""};
    append(&stem, FRAME_STEM "_%04zu", number);
    return write_formats(results, stem.text, FRAME_STEM, bndg_field_write_frame);
}
