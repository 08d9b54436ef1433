/* Prints the end of a run: the question, how well it is answered, and where to go from here. */
#pragma once

#include <jansson.h>

void print_summary(const json_t *result);
