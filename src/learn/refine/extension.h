/* The refinement operator: everything that the modes allow to be added to a context.
 *
 * A context is a head with none, one or a few of a clause's independent parts. Its extensions are
 * those that touch every one of its parts. They mean the same in any clause that has those parts,
 * so each is generated once, and an engine can remember its work on it. */
#pragma once

#include "cover/pack.h"
#include "logic/task.h"

enum { LITERALS_PER_LINE = 2000 };

typedef struct {
    Pack *pack;             /* its base is the context, followed by `literal` */
    const Literal *literal; /* NULL if the shapes only add tests */
    guint n_variables;      /* of the pack */
    const char *fixes;   /* the name of a shared variable that it starts, which a clause has once */
    gboolean opens;      /* its literal brings variables that later literals can use */
    gboolean exhaustive; /* its shapes hold every combination of constants */
    gboolean tied;       /* its constants test the head */
} Extension;

/* The Extensions of a context, whose variables are numbered from 0. The first shape of one with a
 * literal is that literal alone. A line whose modes allow more than LITERALS_PER_LINE gets those
 * that join on the fewest columns, and its Relation is put into `crowded`. */
GPtrArray *extensions_generate(const Task *task, const Clause *context, GPtrArray *crowded);

/* How much longer one of its shapes makes a clause. An equality is folded in, and adds nothing. */
guint extension_added_length(const Extension *extension, const Shape *shape);

/* How many of a clause's parts one extension can touch. */
guint extensions_max_parts(const Task *task);
