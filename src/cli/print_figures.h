/* Prints how well a theory does. */
#pragma once

#include <jansson.h>

/* A result's counts on the rows that it was learned from, and on those that were held out. */
void print_figures(const json_t *result);

/* A confusion matrix, of two classes or of several. */
void print_counts(const char *title, const json_t *matrix);
