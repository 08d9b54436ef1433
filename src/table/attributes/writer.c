#include "table/attributes/writer.h"

#include <math.h>
#include <stdlib.h>

#include "base/number.h"
#include "table/attributes/kinds.h"

enum { SPARE_VARIABLES = 32 };

guint writer_room(const Task *task)
{
    return VARIABLE_LIMIT - SPARE_VARIABLES - task_line_at(task, 0)->relation->arity;
}

/* The clause's numbers for the variables of some conditions' literals. */
typedef struct {
    const void *owner; /* of the conditions that share it, or NULL */
    guint numbers[VARIABLE_LIMIT];
    VarSet numbered;
} Scope;

typedef struct {
    Clause *clause;
    guint n_own; /* the variables of the example's row, which keep their numbers */
    guint next;
    GArray *scopes;
} Writer;

static Scope *scope_for(Writer *writer, const void *owner)
{
    for (guint i = 0; owner != NULL && i < writer->scopes->len; i++) {
        if (g_array_index(writer->scopes, Scope, i).owner == owner)
            return &g_array_index(writer->scopes, Scope, i);
    }
    g_array_set_size(writer->scopes, writer->scopes->len + 1);
    Scope *scope = &g_array_index(writer->scopes, Scope, writer->scopes->len - 1);
    scope->owner = owner;
    return scope;
}

static gboolean has_literal(const Body *body, const Literal *literal)
{
    for (guint i = 0; i < body->len; i++) {
        if (literal_equal(body_at(body, i), literal))
            return TRUE;
    }
    return FALSE;
}

static void add_literals(Writer *writer, const Body *body, const void *owner)
{
    Scope *scope = scope_for(writer, owner);
    const VarSet variables = varset_minus(body_variables(body), scope->numbered);
    VARSET_FOREACH (variable, &variables)
        scope->numbers[variable] = variable < writer->n_own ? variable : writer->next++;
    scope->numbered = varset_union(scope->numbered, variables);
    for (guint i = 0; i < body->len; i++) {
        g_autoptr(Literal) literal = literal_copy(body_at(body, i));
        literal_rename(literal, scope->numbers);
        if (!has_literal(writer->clause->body, literal))
            g_ptr_array_add(writer->clause->body, g_steal_pointer(&literal));
    }
}

/* What is far from the example's row is what a reader would not have thought of, so it comes first.
 */
static int costliest_first(const void *first, const void *second)
{
    const Condition *a = first;
    const Condition *b = second;
    if (a->feature->cost != b->feature->cost)
        return a->feature->cost < b->feature->cost ? 1 : -1;
    if (a->feature != b->feature)
        return a->feature->content < b->feature->content ? -1 : 1;
    return a->form != b->form ? (int)a->form - (int)b->form : a->bin - b->bin;
}

/* Whether any of the rules tests the condition's attribute at another threshold. */
static gboolean has_sibling(Condition condition, const Conjunction *rules, guint count)
{
    for (guint i = 0; i < count; i++) {
        for (guint j = 0; j < rules[i].length; j++) {
            if (rules[i].conditions[j].feature == condition.feature &&
                rules[i].conditions[j].bin != condition.bin)
                return TRUE;
        }
    }
    return FALSE;
}

/* If the body ends in the two ends of a range, of which `upper` is the second, makes them one test.
 */
static void end_range(Body *body, Condition upper)
{
    const Attribute *attribute = condition_attribute(upper);
    const Field *field = attribute->measure.field;
    if (upper.form != FORM_BELOW || attribute->closings == NULL ||
        isnan(attribute->closings[upper.bin - 2]) || (field != NULL && field->kind == FIELD_DATE))
        return;
    const Literal *low = body_at(body, body->len - 2);
    const Literal *high = body_at(body, body->len - 1);
    if (low->kind != LITERAL_COMPARE || low->op != OP_AT_LEAST || term_is_variable(low->args[1]) ||
        high->kind != LITERAL_COMPARE || high->op != OP_LESS ||
        !term_equal(low->args[0], high->args[0]))
        return;
    const double closing = attribute->closings[upper.bin - 2];
    g_autofree char *computed = number_from_double(closing);
    const Term end = attribute->kind == &ATTRIBUTE_VALUE
                         ? field_constant(attribute->path, field, closing)
                         : term_constant(&COMPUTED_COLUMN, computed);
    Literal *range = term_equal(low->args[1], end)
                         ? literal_compare(low->args[0], OP_EQUAL, end)
                         : literal_between(low->args[0], low->args[1], end);
    g_ptr_array_set_size(body, (int)body->len - 2);
    g_ptr_array_add(body, range);
}

static Clause *write_clause(const Task *task, Codebook *book, Conjunction rule,
                            const Conjunction *all, guint count, gboolean shares_look_ups)
{
    g_autoptr(GArray) scopes = g_array_new(FALSE, TRUE, sizeof(Scope));
    Writer writer = {.clause = task_start(task), .scopes = scopes};
    writer.n_own = writer.next = clause_variable_limit(writer.clause);
    qsort(rule.conditions, rule.length, sizeof *rule.conditions, costliest_first);
    for (guint i = 0; i < rule.length; i++) {
        const Attribute *attribute = condition_attribute(rule.conditions[i]);
        const Literals literals = attribute->kind->write(
            rule.conditions[i], &(Style){book, has_sibling(rule.conditions[i], all, count)});
        const void *owner = shares_look_ups && attribute->path->parent == NULL
                                ? (const void *)attribute->path
                                : attribute;
        add_literals(&writer, literals.body, literals.shareable ? owner : NULL);
        g_ptr_array_unref(literals.body);
        if (i > 0 && rule.conditions[i - 1].feature == rule.conditions[i].feature)
            end_range(writer.clause->body, rule.conditions[i]);
    }
    clause_renumber(writer.clause, NULL);
    return writer.clause;
}

Clause *writer_rule(const Task *task, Codebook *book, const Conjunction *rule)
{
    return write_clause(task, book, *rule, rule, 1, TRUE);
}

Theory *writer_scorecard(const Task *task, Codebook *book, const Conjunction *rules, guint count)
{
    Theory *theory = theory_new();
    for (guint i = 0; i < count; i++)
        g_ptr_array_add(theory, write_clause(task, book, rules[i], rules, count, FALSE));
    return theory;
}
