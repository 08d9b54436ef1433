/* Chooses the key that a column refers to. The column's name and its values each give points, so a
 * plain name needs little from the values, and a vague one needs much. */
#pragma once

#include "schema/overlap.h"

typedef struct {
    ColumnList key;
    gboolean is_named; /* the column's name speaks for it */
    ColumnList
        rival; /* another key of that table that fits as well; of no columns if there is none */
} Parent;

/* The key of the table that a column plainly names, where the values speak against a join. */
typedef struct {
    ColumnList key;  /* of no columns if there is no such key */
    Matches matches; /* none are probed if one is a number and the other is not */
} Miss;

typedef struct ParentSearch ParentSearch;

/* Only `usable` members become parents; the array must outlive the search. With `by_values`, keys
 * that a column's name says nothing of are tried too. */
ParentSearch *parent_search_new(const Schema *schema, const gboolean *usable, gboolean by_values);
void parent_search_free(ParentSearch *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ParentSearch, parent_search_free)

/* The Parents that fit the column best: none, one, or several that tie. `miss` is of use if there
 * are none. */
GArray *parents_find(ParentSearch *search, guint member, guint column, Miss *miss, GError **error);
