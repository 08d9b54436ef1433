#include "clauses.h"

static const Relation *make_up(const char *predicate, guint arity, void *data G_GNUC_UNUSED,
                               GError **error G_GNUC_UNUSED)
{
    static GData *relations;
    g_autofree char *key = g_strdup_printf("%s/%u", predicate, arity);
    if (g_datalist_get_data(&relations, key) == NULL)
        g_datalist_set_data(&relations, key, relation_new(predicate, arity));
    return g_datalist_get_data(&relations, key);
}

Clause *clause_from(const char *text, Syntax syntax, char **message)
{
    const Statement statement = {text, {"test", 1, 1}, syntax};
    const RuleScope scope = {make_up, NULL, NULL};
    g_autoptr(GArray) rules = rules_new();
    g_autoptr(GError) error = NULL;
    if (rules_parse(&statement, &scope, rules, &error))
        return g_steal_pointer(&g_array_index(rules, Rule, 0).clause);
    if (message != NULL)
        *message = g_strdup(error->message);
    return NULL;
}
