/* A SELECT statement under construction: its tables, its conditions and the values of its
 * variables. select.h compiles whole bodies into it. */
#pragma once

#include "db/sql.h"
#include "logic/clause.h"

typedef struct {
    Dialect dialect;
    /* May name the table that stands for a relation, as SQL text that the caller frees; NULL keeps
     * the relation's own. `occurrence` counts that relation's literals in the statement from 0. */
    char *(*table_for)(const Relation *relation, guint occurrence, const void *data);
    const void *data;
} SqlContext;

typedef struct Select Select;

typedef struct {
    const char *expression;
    const Column *column;
    const char *source; /* "table AS alias" that has the value, if a query may name it again */
    Select *owner;      /* the query that bound it */
} SelectBinding;

/* What a statement and its subqueries share. */
typedef struct {
    const SqlContext *context;
    GPtrArray *relations; /* one entry for each literal compiled so far */
    GPtrArray *aliases;   /* in lower case, as some servers ignore it */
    GStringChunk *strings;
    guint n_groupings; /* numbers the aliases of grouped subqueries */
} SelectStatement;

/* Only sqlgen/ reads these fields. */
struct Select {
    SelectStatement *statement;
    guint depth; /* 0 for the outermost, which owns the statement */
    Sql from;
    Sql where;
    VarSet bound;
    VarSet outer; /* bound by an enclosing query; MySQL 5.7 hides those from an ON clause */
    SelectBinding bindings[VARIABLE_LIMIT];
};

/* `context` must outlive it. */
Select *select_new(const SqlContext *context);
void select_free(Select *select);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Select, select_free)

/* Adds to the FROM clause: at first a table and its alias, and later a whole JOIN. Our own aliases
 * start with "hv_". */
void select_from(Select *select, const char *table);

/* Makes `term` stand for `expression`, a stored value of `column`. If the term is a constant or a
 * bound variable, that is a condition. */
void select_unify(Select *select, Term term, const Column *column, const char *expression);

/* Adds a condition, in the format of sql_add(). */
void select_where(Select *select, const char *format, ...);

/* The comparable expression of a variable, and its column. NULL if it has no value. */
const char *select_value(const Select *select, guint variable);
const Column *select_column(const Select *select, guint variable);

/* "SELECT `columns` FROM ...". The caller frees it. */
char *select_text(const Select *select, const char *columns);

/* The rest is for sqlgen/ alone. */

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

/* Joins the table of a relation literal, and binds or tests its arguments. */
void select_join_literal(Select *select, const Literal *literal);

/* The condition `left op right`, which the caller frees. */
char *select_comparison(const Select *select, SelectBinding left, Operator op, Term right);
