/* The shares of a result's confusion matrix, for the page, the printed text and `check` alike. */
#pragma once

#include <jansson.h>

/* Each is NaN if it is a share of no rows. */
typedef struct {
    long long rows;
    double base_rate;
    double precision;
    double recall;
} Rates;

Rates rates_of(const json_t *matrix);

/* Those of the result's held-out rows, for a yes-or-no label. */
Rates rates_held_out(const json_t *result);

/* NaN if `whole` is 0. */
double share_of(long long part, long long whole);
