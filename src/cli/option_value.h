/* Turns the text of an option into its setting. */
#pragma once

#include "cli/option_table.h"

/* Checks `value`, and stores it. */
gboolean option_apply(const Option *option, const char *value, Settings *settings, GError **error);

/* The names of a choice, separated by '|'. The caller frees them. */
char *option_choices(const Option *option);
