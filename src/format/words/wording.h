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

/* What some literals say of the example. Afterwards wording_quantity() knows their variables, until
 * the next call. */
const char *wording_condition(Wording *wording, const Body *body);

Quantity wording_quantity(const Wording *wording, guint variable);
