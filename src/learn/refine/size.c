#include "learn/refine/size.h"

#include <math.h>

/* Neighbouring thresholds are nearly the same test, so all in one direction count as this many. */
enum { THRESHOLD_TESTS = 2 };

static double tests_in(const Shape *shape)
{
    if (shape->kind >= SHAPE_AT_LEAST)
        return shape->kind == SHAPE_SPLIT ? 2 * THRESHOLD_TESTS : THRESHOLD_TESTS;
    return MAX(shape->variety, 1);
}

Costs costs_of(const GPtrArray *extensions)
{
    double tests[N_TIERS] = {0};
    for (guint i = 0; i < extensions->len; i++) {
        const Extension *extension = extensions->pdata[i];
        for (guint j = 0; j < extension->pack->shapes->len; j++)
            tests[extension->tier] += tests_in(pack_shape(extension->pack, j));
    }
    Costs costs;
    for (Tier tier = TIER_OWN; tier < N_TIERS; tier++)
        costs.of[tier] = log(N_TIERS * MAX(tests[tier], 1));
    return costs;
}

/* Adds the conditions of one part. A path without a test is one too. */
static void add_part(const Task *task, const Costs *costs, const Clause *clause, const Body *part,
                     Size *size)
{
    const guint before = size->length;
    Tier tier = TIER_OWN;
    for (guint i = 0; i < part->len; i++) {
        const Literal *literal = body_at(part, i);
        if (literal->kind == LITERAL_RELATION || literal->kind == LITERAL_AGGREGATE) {
            tier = literal->kind == LITERAL_RELATION ? TIER_PATH : TIER_DERIVED;
        } else if (literal->kind == LITERAL_NOT) {
            add_part(task, costs, clause, literal->body, size);
        } else if (literal->kind != LITERAL_DAYS && !task_is_cut(task, clause, literal)) {
            const gboolean compares = literal->arity == 2 && term_is_variable(literal->args[1]);
            *size =
                (Size){size->length + 1, size->cost + costs->of[compares ? TIER_DERIVED : tier]};
        }
    }
    if (size->length == before)
        *size = (Size){size->length + 1, size->cost + costs->of[TIER_PATH]};
}

Size size_of(const Task *task, const Costs *costs, const Clause *clause)
{
    if (!task_is_on_table(task))
        return (Size){body_length(clause->body), 0};
    Size size = {0, 0};
    g_autoptr(GPtrArray) parts = body_split(clause->body, task_given(task, clause));
    for (guint i = 1; i < parts->len; i++)
        add_part(task, costs, clause, parts->pdata[i], &size);
    return size;
}

Size size_after(const Task *task, const Costs *costs, Size before, const Extension *extension,
                const Shape *shape)
{
    if (task_is_on_table(task))
        return (Size){before.length + 1, before.cost + costs->of[extension->tier]};
    /* An equality is folded in, and adds nothing. */
    guint added = (guint)(extension->literal != NULL) + (shape->kind != SHAPE_EQUAL);
    for (guint i = 0; i < shape->tests->len; i++)
        added += body_at(shape->tests, i)->kind != LITERAL_COMPARE ||
                 body_at(shape->tests, i)->op != OP_EQUAL;
    return (Size){before.length + added, 0};
}
