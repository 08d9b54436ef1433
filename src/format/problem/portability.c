#include "format/problem/portability.h"

#include <string.h>

#include "base/names.h"
#include "format/data/facts.h"
#include "format/rules/rules.h"
#include "format/rules/scanner.h"
#include "logic/typecheck.h"

struct Portability {
    const Notes *notes;
    GHashTable *relations; /* by indicator: each that a rule mentions */
    GArray *rules;
    GHashTable *defined;
    GHashTable *refused;
};

static void obstacle_free(void *data)
{
    g_autofree Obstacle *obstacle = data;
    g_free(obstacle->why);
}

Portability *portability_new(const Notes *notes)
{
    Portability *portability = g_new(Portability, 1);
    *portability = (Portability){
        notes, g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)relation_free), rules_new(),
        g_hash_table_new(NULL, NULL), g_hash_table_new_full(NULL, NULL, NULL, obstacle_free)};
    return portability;
}

void portability_free(Portability *portability)
{
    g_array_unref(portability->rules);
    g_hash_table_unref(portability->relations);
    g_hash_table_unref(portability->defined);
    g_hash_table_unref(portability->refused);
    g_free(portability);
}

static const char *read_head(Scanner *scanner, GArray *words)
{
    g_auto(Word) name = {0};
    return scanner_word(scanner, &name, NULL) && scanner_arguments(scanner, words, NULL)
               ? name_indicator(name.text, words->len)
               : NULL;
}

const char *portability_indicator(const Statement *statement)
{
    g_autoptr(GArray) words = words_new();
    return read_head(&(Scanner){statement, statement->text}, words);
}

const char *portability_indicator_of(const char *text)
{
    g_autoptr(GString) bare = g_string_new(NULL);
    for (; *text != '\0'; text++) {
        if (strchr(" '()", *text) == NULL)
            g_string_append_c(bare, *text);
    }
    return g_intern_string(bare->str);
}

static const Relation *find_relation(const char *predicate, guint arity, void *relations,
                                     GError **error G_GNUC_UNUSED)
{
    const char *indicator = name_indicator(predicate, arity);
    if (!g_hash_table_contains(relations, indicator))
        g_hash_table_insert(relations, (char *)indicator, relation_new(predicate, arity));
    return g_hash_table_lookup(relations, indicator);
}

static const char *indicator_of(const Relation *relation)
{
    return name_indicator(relation->predicate, relation->arity);
}

/* Returns whether that is news. */
static gboolean refuse(const Portability *portability, const char *indicator, Place place,
                       const char *why)
{
    if (g_hash_table_contains(portability->refused, indicator))
        return FALSE;
    Obstacle *obstacle = g_new(Obstacle, 1);
    *obstacle = (Obstacle){{place.file, place.line, 0}, g_strndup(why, strcspn(why, "\n"))};
    g_hash_table_insert(portability->refused, (char *)indicator, obstacle);
    note(portability->notes, NOTE_WARNING, "%s:%u: left out %s: %s", place.file, place.line,
         indicator, obstacle->why);
    return TRUE;
}

static gboolean check_rule(Portability *portability, const Statement *statement, GError **error)
{
    const RuleScope scope = {find_relation, portability->relations, NULL};
    const Statement unplaced = {
        statement->text, {NULL, statement->place.line, 1}, statement->syntax};
    const guint position = portability->rules->len;
    gboolean ok = rules_parse(&unplaced, &scope, portability->rules, error);
    Rule *rule = &g_array_index(portability->rules, Rule, position);
    rule->place = statement->place;
    if (ok) {
        clause_fold(rule->clause);
        ok = clause_typecheck(rule->clause, (VarSet){{0}}, rule->names, error) &&
             (varset_is_empty(varset_minus(literal_variables(rule->clause->head),
                                           varset_union(body_bound(rule->clause->body),
                                                        body_computed(rule->clause->body)))) ||
              fail(error, ERROR_INPUT, "nothing gives a variable of its head a value"));
    }
    if (!ok)
        g_array_set_size(portability->rules, position);
    return ok;
}

void portability_add(Portability *portability, const Statement *statement)
{
    g_autoptr(GArray) words = words_new();
    Scanner scanner = {statement, statement->text};
    const char *indicator = read_head(&scanner, words);
    if (indicator == NULL) {
        g_autofree char *start = g_strndup(statement->text, strcspn(statement->text, " \n:("));
        refuse(portability, g_intern_string(start), statement->place,
               "it is no predicate with arguments");
        return;
    }
    g_hash_table_add(portability->defined, (char *)indicator);
    g_autoptr(GError) error = NULL;
    if (scanner_peek(&scanner) != '\0' ? !check_rule(portability, statement, &error)
                                       : !facts_check_ground(words, &error))
        refuse(portability, indicator, statement->place, error->message);
}

void portability_add_ground(Portability *portability, const char *indicator)
{
    g_hash_table_add(portability->defined, (char *)indicator);
}

gboolean portability_defines(const Portability *portability, const char *indicator)
{
    return g_hash_table_contains(portability->defined, indicator);
}

/* Appends the indicator of each predicate in the body, however deeply it is nested. */
static void add_needs(const Body *body, GPtrArray *needs)
{
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (literal->body != NULL)
            add_needs(literal->body, needs);
        else if (literal->relation != NULL)
            g_ptr_array_add(needs, (char *)indicator_of(literal->relation));
    }
}

/* Refuses the rule's predicate because it needs `absent`. If that is news, it joins `lost`. */
static void refuse_user(const Portability *portability, const Rule *rule, const char *absent,
                        GPtrArray *lost)
{
    const char *head = indicator_of(rule->clause->head->relation);
    g_autofree char *why = g_strdup_printf(
        "it needs %s, which %s", absent,
        portability_defines(portability, absent) ? "is left out" : "has no facts or rules");
    if (refuse(portability, head, rule->place, why))
        g_ptr_array_add(lost, (char *)head);
}

/* Refuses the rule if it needs a predicate that is absent so far. Otherwise it is filed in `users`
 * under each that it needs, since those may still be lost. */
static void check_needs(const Portability *portability, Rule *rule, GHashTable *users,
                        GPtrArray *lost)
{
    g_autoptr(GPtrArray) needs = g_ptr_array_new();
    add_needs(rule->clause->body, needs);
    for (guint i = 0; i < needs->len; i++) {
        char *need = needs->pdata[i];
        if (!portability_defines(portability, need) ||
            g_hash_table_contains(portability->refused, need)) {
            refuse_user(portability, rule, need, lost);
            return;
        }
        if (!g_hash_table_contains(users, need))
            g_hash_table_insert(users, need, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(users, need), rule);
    }
}

GHashTable *portability_finish(Portability *portability)
{
    g_autoptr(GHashTable) users =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GPtrArray) lost = g_ptr_array_new();
    for (guint i = 0; i < portability->rules->len; i++)
        check_needs(portability, &g_array_index(portability->rules, Rule, i), users, lost);
    for (guint i = 0; i < lost->len; i++) {
        const GPtrArray *rules = g_hash_table_lookup(users, lost->pdata[i]);
        for (guint j = 0; rules != NULL && j < rules->len; j++)
            refuse_user(portability, rules->pdata[j], lost->pdata[i], lost);
    }
    return g_hash_table_ref(portability->refused);
}
