#include "load/program.h"

#include "base/names.h"

enum { RULE_LIMIT = 5000 };

Program *program_new(const Store *store)
{
    Program *program = g_new(Program, 1);
    *program = (Program){store,
                         rules_new(),
                         g_ptr_array_new_with_free_func((GDestroyNotify)relation_free),
                         g_ptr_array_new(),
                         g_hash_table_new(NULL, NULL),
                         g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref)};
    return program;
}

void program_free(Program *program)
{
    if (program == NULL)
        return;
    g_array_unref(program->rules);
    g_ptr_array_unref(program->relations);
    g_ptr_array_unref(program->defined);
    g_hash_table_unref(program->by_indicator);
    g_hash_table_unref(program->rules_of);
    g_free(program);
}

static const Relation *find_relation(const char *predicate, guint arity, void *data,
                                     GError **error G_GNUC_UNUSED)
{
    const Program *program = data;
    const char *indicator = name_indicator(predicate, arity);
    Relation *relation = g_hash_table_lookup(program->by_indicator, indicator);
    if (relation == NULL) {
        relation = relation_new(predicate, arity);
        g_ptr_array_add(program->relations, relation);
        g_hash_table_insert(program->by_indicator, (char *)indicator, relation);
    }
    return relation;
}

void program_index_rule(const Program *program, guint position)
{
    void *head = (void *)program_rule(program, position)->clause->head->relation;
    if (!g_hash_table_contains(program->rules_of, head)) {
        g_hash_table_insert(program->rules_of, head, g_array_new(FALSE, FALSE, sizeof(guint)));
        g_ptr_array_add(program->defined, head);
    }
    g_array_append_val(g_hash_table_lookup(program->rules_of, head), position);
}

gboolean program_add(const Statement *statement, void *data, GError **error)
{
    Program *program = data;
    const RuleScope scope = {find_relation, program, program->store->notes};
    const guint first = program->rules->len;
    if (!rules_parse(statement, &scope, program->rules, error))
        return FALSE;
    for (guint i = first; i < program->rules->len; i++)
        program_index_rule(program, i);
    return program->rules->len <= RULE_LIMIT ||
           fail_at(error, program_rule(program, first)->place,
                   "one load may have at most %d rules, since each becomes a view", RULE_LIMIT);
}

const Relation *program_defined(const Program *program, const char *predicate, guint arity)
{
    const Relation *relation =
        g_hash_table_lookup(program->by_indicator, name_indicator(predicate, arity));
    return g_hash_table_contains(program->rules_of, relation) ? relation : NULL;
}

GPtrArray *program_view_names(const Program *program)
{
    GPtrArray *names = g_ptr_array_new();
    for (guint i = 0; i < program->defined->len; i++)
        g_ptr_array_add(names, (char *)((const Relation *)program->defined->pdata[i])->table);
    return names;
}
