/* Finding, suggesting and deriving the names of things. */
#pragma once

#include <glib.h>

/* The longest name, in bytes, that every supported server takes. */
enum { NAME_LIMIT = 63 };

/* The index of `name` among the strings in `names`: the exact match, or else the only match in
 * another letter case. -1 if there is none. */
int name_find(const GPtrArray *names, const char *name);

/* Adds "did you mean ...?" to `error` if one of `names` is close to `name`. Returns FALSE. */
gboolean name_suggest(GError **error, const GPtrArray *names, const char *name);

/* The first `digits` hexadecimal digits of a hash of `text`, interned. */
const char *name_hash(const char *text, guint digits);

/* Formats a name for a database object. One longer than NAME_LIMIT ends in a hash. Interned. */
const char *name_make(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Formats a text of any length, and interns it. For messages, not for every value in the data. */
const char *name_phrase(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* `text` between two `quote`s, with each one in it doubled. The caller frees it. */
char *name_quoted(const char *text, char quote);

/* Appends a value, which may be NULL, to a key that stands for a list of values. Different lists
 * get different keys, whatever their text. */
void name_add_to_key(GString *key, const char *value);

/* "parent" for "tbl_parent_2Args" and "vw_parent_2Args", else the name itself. Interned. */
const char *name_predicate(const char *table);

/* "parent/2", interned. */
const char *name_indicator(const char *predicate, guint arity);

/* Orders two elements of a GPtrArray of strings. */
int name_compare(const void *a, const void *b);
