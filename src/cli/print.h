/* Prints results for people, from the JSON that programs get. */
#pragma once

#include <jansson.h>

/* The string or number under `key`; "" or 0 if there is none. */
const char *print_text_at(const json_t *object, const char *key);
long long print_count_at(const json_t *object, const char *key);

/* The table of rules, the confusion matrix, why the search stopped, and where the theory went. */
void print_theory(const json_t *result);
