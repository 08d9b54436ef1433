/* Exact decimal numbers, kept as text. The canonical spelling has no exponent, no plus sign and no
 * needless zero, so two numbers are equal just when their spellings are. */
#pragma once

#include <glib.h>

/* The canonical spelling of `text`, or NULL if it is no number. The caller frees it. */
char *number_canonical(const char *text);

/* Orders two canonical numbers, as strcmp() does. */
int number_compare(const char *a, const char *b);

/* The shortest canonical number that reads back as `value`, which must be finite. */
char *number_from_double(double value);
char *number_from_float(float value);

/* The roundest number x with low < x <= high: a multiple of the largest power of ten, or of half
 * that power, nearest the middle. The caller frees it. */
char *number_roundest(const char *low, const char *high);
