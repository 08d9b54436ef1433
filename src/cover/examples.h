/* The examples of a task, numbered: the positives first, then the negatives. */
#pragma once

#include "base/bitset.h"
#include "base/notes.h"
#include "cover/codebook.h"
#include "logic/task.h"

typedef struct {
    CodedTable *table; /* one row for each distinct example */
    guint n_positives;
    gboolean sampled; /* the negatives are a sample of the closed world */
    gboolean thinned; /* by examples_thin() */
    Dictionary *dictionaries[ARITY_LIMIT];
} Examples;

/* Reads the task's example tables. Rows that hold a NULL are left out, with a warning. */
Examples *examples_read(Codebook *book, Db *db, const Task *task, const Notes *notes,
                        GError **error);
void examples_free(Examples *examples);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Examples, examples_free)

/* A random number that depends only on the seed and the example's values. */
guint64 examples_hash(const Examples *examples, guint example, guint64 seed);

/* Keeps `size` examples at random. Each class keeps its share, and at least one. */
void examples_thin(Examples *examples, guint size, guint64 seed);
