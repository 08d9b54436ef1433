/* The clauses that a program may be made of. Each branch gives a value as the output, under guards
 * that keep it from every call for which that would be wrong. */
#pragma once

#include "learn/program/values.h"

enum { GUARD_LIMIT = 2 };

/* Its steps hold and, if it has values, they are equal. */
typedef struct {
    StepSet needs;
    const Value *equal[2];
    Bitset *holds; /* of the calls */
} Guard;

typedef struct {
    const Value *result;
    const Guard *guards[GUARD_LIMIT]; /* NULL where it has fewer */
    StepSet needs;                    /* of all those */
    guint size;                       /* its literals and equalities, and one for its head */
    Bitset *answers;                  /* the positive calls that it is right for */
} Branch;

typedef struct {
    const Calls *calls;
    GArray *guards;
    GPtrArray *list;   /* Branch */
    GHashTable *known; /* the answers of those that do not recur */
    guint n_results;   /* that have been looked at */
} Branches;

/* Takes its guards from the values so far. */
Branches *branches_new(const Calls *calls, const ValuePool *values);
void branches_free(Branches *branches);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Branches, branches_free)

/* Adds the branches of the results that are new, with at most `max_length` literals. FALSE if
 * there were too many results or guards to try them all. */
gboolean branches_add(Branches *branches, const ValuePool *values, guint max_length,
                      gint64 deadline);

/* Whether these Branches answer every positive call, with no call resting on itself. */
gboolean branches_are_grounded(const GPtrArray *chosen, const void *calls);

Clause *branch_clause(const Branch *branch, const Calls *calls, const Relation *target);
