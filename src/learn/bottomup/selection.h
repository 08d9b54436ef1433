/* Short clauses made of some of the atoms and tests of a long one. */
#pragma once

#include "logic/specific.h"

enum { SELECTION_LIMIT = 24 };

typedef enum { PICK_ATOM, PICK_CONSTANT, PICK_LOW, PICK_HIGH, PICK_EQUALS } PickKind;

typedef struct {
    PickKind kind;
    guint16 position; /* of the atom, or of the object that is tested */
    guint16 other;    /* for PICK_EQUALS */
} Pick;

typedef struct {
    const Specific *whole;
    guint count;
    Pick picks[SELECTION_LIMIT];
} Selection;

/* An array of each Selection that has one more atom, one more test, or a new atom with a test. */
GArray *selection_steps(const Selection *selection);

Specific *selection_specific(const Selection *selection);

/* The rule that a short clause stands for. With `identity`, individuals that could be equal differ.
 */
Clause *selection_rule(const Specific *specific, gboolean identity);
