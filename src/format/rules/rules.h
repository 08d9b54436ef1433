/* Reads rules, in Prolog or in the thesis's dialect. */
#pragma once

#include "format/rules/statement.h"
#include "logic/clause.h"

typedef struct {
    Clause *clause; /* its constants are as written: logic/typecheck.h fits them to their columns */
    GPtrArray *names; /* of the variables, by number; interned */
    Place place;
} Rule;

typedef struct {
    /* The relation that a predicate stands for, or NULL and an error. If it has more arguments than
     * `arity`, the rest may be anything. */
    const Relation *(*resolve)(const char *predicate, guint arity, void *data, GError **error);
    void *data;
    const Notes *notes;
} RuleScope;

/* An array of Rule that frees them. */
GArray *rules_new(void);

/* Appends the statement's clause to `rules`, or all the clauses of `base + recursive`. */
gboolean rules_parse(const Statement *statement, const RuleScope *scope, GArray *rules,
                     GError **error);

/* Appends every clause of a file. */
gboolean rules_read(Source *source, const RuleScope *scope, GArray *rules, GError **error);
