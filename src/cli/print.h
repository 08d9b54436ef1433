/* Prints results for people, from the JSON that programs get. */
#pragma once

#include <jansson.h>

#include "cli/terminal.h"

/* The rules, the scorecard, the figures, and a summary that says where the theory went. */
void print_theory(const json_t *result);

/* A rule's conditions, one to a line, or else its clause. `lead` stands before the first. */
void print_conditions(Tone tone, const char *lead, const json_t *rule);
