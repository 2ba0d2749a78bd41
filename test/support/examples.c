#include "support/examples.h"

#include <stdio.h>

Csv run_case(const char *name, const char *options) {
    CHECK_DONE(run_bndg("run '" BNDG_SOURCE_DIR "/examples/cases/%s.ini' --out %s --overwrite "
                        "--threads 1 --set 'output.formats=csv picture' %s",
                        name, name, options));
    char path[64];
    snprintf(path, sizeof path, "%s/final.csv", name);
    return read_csv(path);
}

double mean_between(Csv csv, const char *name, double lower, double upper) {
    const double *x = csv_column(csv, "x"), *weight = csv_column(csv, "weight");
    const double *values = csv_column(csv, name);
    double sum = 0, length = 0;
    for (size_t i = 0; i < csv.rows; i++)
        if (x[i] > lower && x[i] < upper) {
            sum += weight[i] * values[i];
            length += weight[i];
        }
    return sum / length;
}

const double *mixture_column(Csv csv, const char *name) {
    const double *alpha1 = csv_column(csv, "alpha1");
    double *mean = scratch_array(csv.rows);
    for (int phase = 0; phase < 2; phase++) {
        char column[16];
        snprintf(column, sizeof column, "%s%c", name, "12"[phase]);
        const double *values = csv_column(csv, column);
        for (size_t i = 0; i < csv.rows; i++)
            mean[i] += (phase == 0 ? alpha1[i] : 1 - alpha1[i]) * values[i];
    }
    return mean;
}

double largest_departure(Csv csv, const char *name, double expected) {
    const double *values = mixture_column(csv, name);
    double most = 0;
    for (size_t i = 0; i < csv.rows; i++)
        most = larger(most, fabs(values[i] - expected));
    return most;
}
