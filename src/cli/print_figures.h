/* Prints how well a theory does. */
#pragma once

#include <jansson.h>

/* A result's counts on the rows that it was learned from, and on those that were held out. */
void print_figures(const json_t *result);

/* One of the result's confusion matrices, of two classes or of several. */
void print_counts(const json_t *result, const char *title, const json_t *matrix);

/* "94.3%", or "n/a" for NaN. Interned. */
const char *percent_text(double share);
