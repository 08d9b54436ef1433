/* The rows that a rule on a table speaks of: how each is reached, and what it is called.
 *
 * A row that another refers to is a look-up. It is named by the way to it, as in "item's product",
 * and needs no introduction. Any other row is one of many, and is introduced as "a row in item". */
#pragma once

#include "logic/task.h"

typedef enum {
    LINK_NONE,    /* only equalities, which the words must state, tie it to earlier rows */
    LINK_JOIN,    /* one of the task's joins */
    LINK_SIBLING, /* columns of the same name, which refer to a parent that both rows share */
} LinkKind;

typedef struct SpokenRow SpokenRow;
struct SpokenRow {
    const Literal *literal;
    const SpokenRow *parent; /* the earlier row that it is linked to; NULL for the example's own */
    LinkKind link;
    gboolean is_look_up;
    gboolean linked[ARITY_LIMIT]; /* the columns that the link accounts for */
    const char *name;             /* its table, or its role; interned */
    const char *role;   /* of the foreign key that leads to it, if that is not plain; else NULL */
    const char *remark; /* what follows the table where it is introduced; interned */
};

/* The rows in scope at some point of a rule. */
typedef struct {
    const Task *task;
    GPtrArray *rows;                          /* SpokenRow; the example's own comes first */
    const SpokenRow *origins[VARIABLE_LIMIT]; /* the row in which each variable is first met ... */
    guint places[VARIABLE_LIMIT];             /* ... and its column there */
} RowScope;

void rows_init(RowScope *rows, const Task *task, const Literal *anchor);
void rows_clear(RowScope *rows);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RowScope, rows_clear)

static inline const SpokenRow *rows_at(const RowScope *rows, guint position)
{
    return rows->rows->pdata[position];
}

/* Adds the row of a relation literal. `known` are the variables that have a value before it. A
 * row is a look-up only if `is_read`: if the rule speaks of its columns. */
const SpokenRow *rows_add(RowScope *rows, const Literal *literal, VarSet known, gboolean is_read);

/* Forgets all rows but the first `count`, at the end of a nested body. */
void rows_leave(RowScope *rows, guint count);

/* What `row` is called in a sentence about `home`, which may be NULL. It is "" for that row itself,
 * whose columns need no prefix. Interned. */
const char *rows_name(const RowScope *rows, const SpokenRow *row, const SpokenRow *home);
