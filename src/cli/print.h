/* Prints results for people, from the JSON that programs get. */
#pragma once

#include <jansson.h>

/* The table of rules, the confusion matrix, why the search stopped, and where the theory went. */
void print_theory(const json_t *result);

/* A confusion matrix, of two classes or of several. */
void print_counts(const char *title, const json_t *matrix);
