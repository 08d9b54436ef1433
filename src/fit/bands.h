/* Predictions beside what came true, in a form that is small enough to store. A gains curve and a
 * calibration plot are read from it. */
#pragma once

#include <glib.h>

enum { BAND_LIMIT = 1000, GAINS_STEPS = 100, CALIBRATION_GROUPS = 10, SMALL_GROUP = 30 };

/* Examples with the same prediction, or nearly the same. */
typedef struct {
    double prediction; /* the mean over their rows */
    guint examples;
    double rows;      /* that the examples stand for, which are more if they are a sample */
    double positives; /* of those rows */
    double outcome;   /* their sum of what is predicted: the amounts, or else the positives */
} Band;

/* Sorts an array of Band by falling prediction, and merges those with the same one. If more than
 * BAND_LIMIT remain, it merges close neighbours too, which leaves about that many at most. */
void bands_condense(GArray *bands);

/* Sets shares[i] to the share of all outcomes, or of all positives, that the first i of GAINS_STEPS
 * equal parts of the rows hold. A cut through a band takes the same share of its outcome as of its
 * rows. The bands are condensed. FALSE if there is nothing to take shares of. */
gboolean bands_gains(const GArray *bands, gboolean of_outcome, double shares[GAINS_STEPS + 1]);

/* Cuts the range of the predictions into CALIBRATION_GROUPS equal parts, and returns one Band for
 * each part that has any, the lowest first. Neighbours that both have fewer examples than
 * SMALL_GROUP are joined. The bands are condensed. */
GArray *bands_calibration(const GArray *bands);
