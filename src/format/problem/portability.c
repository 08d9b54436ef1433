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

/* The first predicate in the body that will have no table or view, or NULL. */
static const char *find_absent(const Portability *portability, const Body *body)
{
    const char *absent = NULL;
    for (guint i = 0; absent == NULL && i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        const char *indicator = literal->relation != NULL ? indicator_of(literal->relation) : NULL;
        if (literal->body != NULL)
            absent = find_absent(portability, literal->body);
        else if (!g_hash_table_contains(portability->defined, indicator) ||
                 g_hash_table_contains(portability->refused, indicator))
            absent = indicator;
    }
    return absent;
}

static char *explain_need(const Portability *portability, const char *absent)
{
    return g_strdup_printf("it needs %s, which %s", absent,
                           portability_defines(portability, absent) ? "is left out"
                                                                    : "has no facts or rules");
}

GHashTable *portability_finish(Portability *portability)
{
    for (gboolean grew = TRUE; grew;) {
        grew = FALSE;
        for (guint i = 0; i < portability->rules->len; i++) {
            const Rule *rule = &g_array_index(portability->rules, Rule, i);
            const char *absent = find_absent(portability, rule->clause->body);
            g_autofree char *why = absent != NULL ? explain_need(portability, absent) : NULL;
            grew |= why != NULL && refuse(portability, indicator_of(rule->clause->head->relation),
                                          rule->place, why);
        }
    }
    return g_hash_table_ref(portability->refused);
}
