/* The inside of a Select, which select.c and subquery.c share. */
#pragma once

#include "sqlgen/select.h"

typedef struct {
    const char *expression;
    const Column *column;
    const char *source; /* "table AS alias" that has the value, if a query may name it again */
    Select *owner;      /* the query that bound it */
} Binding;

/* What a statement and its subqueries share. */
typedef struct {
    const SqlContext *context;
    GPtrArray *relations; /* one entry for each literal compiled so far */
    GPtrArray *aliases;   /* in lower case, as some servers ignore it */
    GStringChunk *strings;
    guint n_groupings; /* numbers the aliases of grouped subqueries */
} Statement;

struct Select {
    Statement *statement;
    guint depth; /* 0 for the outermost, which owns the statement */
    Sql from;
    Sql where;
    VarSet bound;
    VarSet outer; /* bound by an enclosing query; MySQL 5.7 hides those from an ON clause */
    Binding bindings[VARIABLE_LIMIT];
};

static inline Dialect select_dialect(const Select *select)
{
    return select->statement->context->dialect;
}

/* An empty query inside `outer`, which sees its variables. */
Select *select_nested(const Select *outer);

/* Starts a new line of `text`, indented to the query's depth. */
void select_new_line(const Select *select, GString *text);

/* Whether a relation literal is joined by `bound` variables, and no index serves any of them. */
gboolean select_lacks_index(const Literal *literal, VarSet bound);
