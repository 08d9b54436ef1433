/* Turns the body of a rule on a table into statements. All texts are interned. */
#pragma once

#include "format/words/quantity.h"
#include "format/words/rows.h"

typedef struct {
    const Clause *clause;
    RowScope rows;
    Quantity computed[VARIABLE_LIMIT]; /* by variable; one that is in a column has no name here */
} Wording;

/* The clause must start with the task's anchor. */
Wording *wording_new(const Task *task, const Clause *clause);
void wording_free(Wording *wording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Wording, wording_free)

/* What some literals say of the example. */
const char *wording_condition(Wording *wording, const Body *body);

/* Whether they speak of rows that are not just looked up. */
gboolean wording_has_many_rows(Wording *wording, const Body *body);

/* The value that `sources` give a variable. */
Quantity wording_quantity(Wording *wording, const Body *sources, guint variable);

/* If the body's only test is a comparison at its end: the opposite comparison. Else NULL. */
Literal *wording_opposite(const Body *body);
