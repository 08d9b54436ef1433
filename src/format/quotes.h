/* Finds quoted text in a line, as Prolog quotes it. */
#pragma once

#include <glib.h>

/* The character after the quoted text that starts at `at`, or NULL if the quote is not closed. */
const char *quotes_skip(const char *at);

/* Whether the character at `at` opens a quote. An apostrophe inside a word, as in O'Brien, does
 * not. `start` is the start of the text. */
gboolean quotes_open_at(const char *start, const char *at);
