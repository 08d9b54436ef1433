/* What a sheet puts round a number: a currency, a percent sign, or an accountant's minus. */
#pragma once

#include "format/data/spelling.h"

/* The length of the minus sign that `text` starts with, or 0. */
gsize amount_minus_length(const char *text);

/* Copies the number in `text`, such as "-1,200" for "($1,200)", into `bare`, which is at least as
 * long, and records the rest in `notation`. FALSE if that rest is not of these kinds. */
gboolean amount_unwrap(const char *text, char *bare, Notation *notation);
