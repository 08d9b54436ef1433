/* Turns the mode declarations of a problem in Aleph's format into a task. */
#pragma once

#include "base/notes.h"
#include "format/task/aleph.h"
#include "logic/relation.h"

/* The loaded table or view of a predicate, or NULL if it has none. */
typedef const Relation *(*RelationFinder)(const char *predicate, guint arity, void *data);

typedef struct {
    const char *schema;
    const char *positives; /* tables */
    const char *negatives; /* may be NULL */
    RelationFinder find;
    void *data;
} AlephTables;

/* The text of the task file, which the caller frees. Warns of the modes that it leaves out. */
char *aleph_task(const AlephProblem *problem, const AlephTables *tables, const Notes *notes,
                 GError **error);
