/* The background rules of a load, and their predicates. */
#pragma once

#include "format/rules/rules.h"
#include "load/plan.h"

typedef struct {
    const Store *store;
    GArray *rules;            /* Rule */
    GPtrArray *relations;     /* every predicate that they mention */
    GPtrArray *defined;       /* those of them that have rules */
    GHashTable *by_indicator; /* the relations that the rules name */
    GHashTable *rules_of;     /* for each of `defined`, a GArray of its rules' positions */
} Program;

Program *program_new(const Store *store);
void program_free(Program *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Program, program_free)

/* Parses a rule into the Program at `data`: a StatementFunc. */
gboolean program_add(const Statement *statement, void *data, GError **error);

/* Files the rule at `position` under its head. */
void program_index_rule(const Program *program, guint position);

/* The relation of a predicate that has rules, or NULL. */
const Relation *program_defined(const Program *program, const char *predicate, guint arity);

/* The names of the defined predicates' views. */
GPtrArray *program_view_names(const Program *program);

static inline Rule *program_rule(const Program *program, guint position)
{
    return &g_array_index(program->rules, Rule, position);
}
