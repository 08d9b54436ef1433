/* The refinement operator of a task on a table. Each extension adds one condition: a test on the
 * example's own row, a test at the end of a join path, or a test on an aggregate along one. */
#pragma once

#include "learn/refine/extension.h"

/* As extensions_generate(). */
GPtrArray *conditions_generate(const Task *task, const Clause *context);

/* A column of a literal, with what the task says of it. */
typedef struct {
    Term term;
    const Column *column;
    const Argument *argument;
} Attribute;

/* The Attributes of `literal` that have any of `modes` and are of `kind`; KIND_NONE takes all. */
GArray *conditions_attributes(const Task *task, const Literal *literal, guint modes,
                              ValueKind kind);

/* Adds a shape that puts a threshold on what `computation` computes. It takes that literal over. */
void conditions_add_threshold(Pack *pack, ShapeKind kind, Literal *computation);

/* Adds shapes that compare `value` with `other` in each way. `computation` may be NULL. */
void conditions_add_comparisons(Pack *pack, const Literal *computation, Term value, Term other);
