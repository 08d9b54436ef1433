/* What the name of a column suggests. */
#pragma once

#include <glib.h>

/* Whether one of the name's words is among `words`, which are in lower case between spaces. A name
 * breaks into words at anything but a letter, and where a capital follows a small letter. */
gboolean naming_has_word(const char *name, const char *words);

/* The same, but a word may also be run together with others, as in timemodified. */
gboolean naming_has_part(const char *name, const char *words);

/* Whether it is named like an identifier: id, customer_id, OrderNo, zip. */
gboolean naming_is_id(const char *name);

/* How plainly `column` names the key of `table`:
 *
 *     3  with the table's name alone: customer_id or customer, for customers
 *     2  with a role as well: billing_customer_id, atom1_id
 *     1  by having the key's own name, which says more than "id"
 *     0  not at all */
guint naming_points_to(const char *column, const char *table, const char *key);
