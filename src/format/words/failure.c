#include "format/words/failure.h"

#include "base/names.h"
#include "format/words/quantity.h"

static const char *table_of(const Literal *literal)
{
    return literal->relation->table != NULL ? literal->relation->table
                                            : literal->relation->predicate;
}

static const char *first_table(const Body *body)
{
    for (guint i = 0; i < body->len; i++) {
        if (body_at(body, i)->kind == LITERAL_RELATION)
            return table_of(body_at(body, i));
    }
    return "the rule's tables";
}

static Quantity named(const char *name)
{
    return (Quantity){.name = name, .subject = name};
}

/* A variable is named after the column or the computation that first gives it a value. */
static Quantity quantity_of(const Clause *rule, Term term)
{
    for (guint i = 0; i <= rule->body->len; i++) {
        const Literal *literal = i < rule->body->len ? body_at(rule->body, i) : rule->head;
        for (guint j = 0; literal->kind == LITERAL_RELATION && j < literal->arity; j++) {
            if (term_equal(literal->args[j], term))
                return quantity_of_column(&literal->relation->columns[j], table_of(literal));
        }
        if (!literal_computes(literal) || !term_equal(literal->args[0], term))
            continue;
        if (literal->kind == LITERAL_AGGREGATE)
            return named(name_phrase("the %s over %s", FUNCTION_NAMES[literal->function],
                                     first_table(literal->body)));
        return named(name_phrase(literal->kind == LITERAL_DAYS ? "days from %s to %s" : "%s / %s",
                                 quantity_of(rule, literal->args[1]).name,
                                 quantity_of(rule, literal->args[2]).name));
    }
    return named(quantity_constant(term));
}

/* " where parent = 'Ann'", for those of its columns whose values are known. */
static const char *known_columns(const Literal *literal, const char *const *values)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; literal->kind == LITERAL_RELATION && i < literal->arity; i++) {
        const Term term = literal->args[i];
        const Column *column = &literal->relation->columns[i];
        const char *value = term_is_variable(term) ? values[term.variable] : term.text;
        if (value != NULL)
            g_string_append_printf(list, "%s%s = %s", list->len > 0 ? " and " : " where ",
                                   column->name, quantity_constant(term_constant(column, value)));
    }
    return g_intern_string(list->str);
}

const char *failure_words(const Clause *rule, const Literal *literal, const char *const *values)
{
    if (literal->kind == LITERAL_RELATION)
        return name_phrase("%s has no row%s; needs one", table_of(literal),
                           known_columns(literal, values));
    if (literal->kind == LITERAL_NOT)
        return name_phrase("%s has a row%s that the rule forbids", first_table(literal->body),
                           known_columns(body_at(literal->body, 0), values));
    if (literal->kind == LITERAL_QUORUM)
        return name_phrase("meets too few of %u conditions; needs at least %u", literal->body->len,
                           quorum_needs(literal));
    const Quantity left = quantity_of(rule, literal->args[0]);
    if (literal_computes(literal))
        return name_phrase("%s has no value", left.name);
    const gboolean has_other =
        literal->kind == LITERAL_COMPARE && term_is_variable(literal->args[1]);
    const Quantity right = has_other ? quantity_of(rule, literal->args[1]) : (Quantity){0};
    return quantity_fact(&left, values[literal->args[0].variable], literal,
                         has_other ? &right : NULL,
                         has_other ? values[literal->args[1].variable] : NULL);
}
