/* Turns numbers into one byte each, by cuts on round values. It never sees a label. */
#pragma once

#include "fit/kernels.h"

/* Bin 0 is for NaN. Bin 1 holds the values below cuts[0], and bin b those from cuts[b - 2] on. */
typedef struct {
    guint n_cuts;
    double cuts[BIN_LIMIT - 2];
} Cuts;

/* Picks a cut x with low < x <= high. */
typedef double (*CutFunc)(double low, double high);

/* The multiple of the largest power of ten, or of half that power, nearest the middle: a CutFunc.
 */
double bins_round_cut(double low, double high);

/* At most `n_bins` - 1 cuts, with about as many values between each two. Where the values are few,
 * each gets a bin. They must come in a random order, for only the first are looked at. */
void bins_choose(const double *values, guint count, guint n_bins, CutFunc cut, Cuts *cuts);

void bins_assign(const Cuts *cuts, const double *values, guint count, guint8 *bins);

/* For each cut, a round number x such that the values below the cut are just those up to x, or NaN
 * if there is none. With it a range can be closed at both ends. The caller frees them. */
double *bins_find_closings(const Cuts *cuts, const double *values, const guint8 *bins, guint count);
