/* The refinement operator: everything that the modes allow to be added to a context.
 *
 * A context is a head with none, one or a few of a clause's independent parts. Its extensions are
 * those that touch every one of its parts. They mean the same in any clause that has those parts,
 * so each is generated once, and an engine can remember its work on it. */
#pragma once

#include "cover/pack.h"
#include "logic/task.h"

/* In a task on a table: a test on the example's own row, at the end of a path, or on a derived
 * value. */
typedef enum { TIER_OWN, TIER_PATH, TIER_DERIVED, N_TIERS } Tier;

typedef struct {
    Pack *pack;        /* its base is the context, and then the literals ... */
    guint first_new;   /* ... from this position on */
    guint n_variables; /* of the pack; the refiner sets it */
    Tier tier;
    const Literal *literal; /* the first of those; NULL if the shapes only add tests */
    const char *fixes;   /* the name of a shared variable that it starts, which a clause has once */
    gboolean opens;      /* its literal brings variables that later literals can use */
    gboolean exhaustive; /* its shapes hold every combination of constants */
    gboolean tied;       /* its constants test the head */
} Extension;

/* An extension that adds nothing yet, and an array that owns Extensions. */
Extension *extension_new(const Clause *context);
GPtrArray *extensions_new(void);

/* The Extensions of a context, whose variables are numbered from 0. The first shape of one with a
 * literal is that literal alone. */
GPtrArray *extensions_generate(const Task *task, const Clause *context);

/* How many of a clause's parts one extension can touch. */
guint extensions_max_parts(const Task *task);
