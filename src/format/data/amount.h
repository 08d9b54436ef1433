/* What a sheet puts round a number: a currency, a percent sign, or an accountant's minus. */
#pragma once

#include <glib.h>

enum { UNIT_LIMIT = 8 };

typedef struct {
    char unit[UNIT_LIMIT]; /* a currency or "%"; empty for none */
    gboolean accounting;   /* it is negative by brackets, or by a minus at its end */
    gboolean dashed;       /* it is zero, and has a dash for its number, as in "$ -" */
} Amount;

/* The length of the minus sign that `text` starts with, or 0. */
gsize amount_minus_length(const char *text);

/* Copies the number in `text`, such as "-1,200" for "($1,200)", into `bare`, which is at least as
 * long, and records the rest in `amount`. FALSE if that rest is not of these kinds. */
gboolean amount_unwrap(const char *text, char *bare, Amount *amount);
