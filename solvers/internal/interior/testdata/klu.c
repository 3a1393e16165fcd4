// Times SuiteSparse's KLU on one matrix, with its default settings. On Debian it
// needs libsuitesparse-dev.
//
// Standard input has the size and the number of entries, and then each entry's
// row, column and value, column by column. It prints the seconds of the fastest
// of three factorizations, without the ordering.
#include <stdio.h>
#include <stdlib.h>
#include <suitesparse/klu.h>
#include <time.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(void) {
    int n, entries;
    if (scanf("%d %d", &n, &entries) != 2) return 1;
    int *starts = calloc(n + 1, sizeof(int)), *rows = malloc(entries * sizeof(int));
    double *values = malloc(entries * sizeof(double));
    for (int k = 0, column; k < entries; k++) {
        if (scanf("%d %d %lf", &rows[k], &column, &values[k]) != 3) return 1;
        starts[column + 1] = k + 1; // every column has its diagonal
    }

    klu_common common;
    klu_defaults(&common);
    klu_symbolic *order = klu_analyze(n, starts, rows, &common);
    double fastest = 1e300;
    for (int round = 0; round < 3; round++) {
        double began = now();
        klu_numeric *factors = klu_factor(starts, rows, values, order, &common);
        double seconds = now() - began;
        if (!factors) return 1;
        if (seconds < fastest) fastest = seconds;
        klu_free_numeric(&factors, &common);
    }
    printf("%g\n", fastest);
    return 0;
}
