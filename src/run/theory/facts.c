#include "run/theory/facts.h"

#include "base/names.h"
#include "format/words/wording.h"
#include "logic/extreme.h"

typedef struct {
    const Probe *probe;
    const Clause *rule;
    Wording *wording;
    json_t *facts;
    const char *lead; /* of each fact */
    gboolean holds;   /* the literals in question hold together, so no test of them needs a query */
} Inquiry;

static gboolean add_facts(const Inquiry *inquiry, const Body *body, GError **error);

static const Task *task_of(const Inquiry *inquiry)
{
    return inquiry->probe->published->workspace->task;
}

/* At most one solution of the body, and of one more literal unless that is NULL. */
static json_t *solve(const Inquiry *inquiry, const Body *body, const Literal *more, GError **error)
{
    g_autoptr(Body) all = body_slice(inquiry->rule->body, 0, 1);
    g_ptr_array_extend(all, (Body *)body, NULL, NULL);
    if (more != NULL)
        g_ptr_array_add(all, (Literal *)more);
    return probe_solve(inquiry->probe, inquiry->rule->head, all, 1, error);
}

static gboolean decide(const Inquiry *inquiry, const Body *body, const Literal *more,
                       gboolean *holds, GError **error)
{
    json_auto_t *found = inquiry->holds ? NULL : solve(inquiry, body, more, error);
    const gboolean ok = inquiry->holds || found != NULL;
    *holds = inquiry->holds || json_array_size(found) > 0;
    return ok;
}

static void add_fact(const Inquiry *inquiry, const char *words, gboolean holds)
{
    json_array_append_new(
        inquiry->facts,
        json_pack("{ss sb}", "words", name_phrase("%s%s", inquiry->lead, words), "holds", holds));
}

/* The body as it is said in the rule, for want of a value to show. */
static gboolean add_verdict(const Inquiry *inquiry, const Body *body, GError **error)
{
    gboolean holds = FALSE;
    if (!decide(inquiry, body, NULL, &holds, error))
        return FALSE;
    add_fact(inquiry, wording_condition(inquiry->wording, body), holds);
    return TRUE;
}

/* `sources` give the test's variables their values. With `allows_none`, the lack of a value passes
 * the test too. */
static gboolean add_test(const Inquiry *inquiry, const Body *sources, const Literal *test,
                         gboolean allows_none, GError **error)
{
    json_auto_t *values = solve(inquiry, sources, NULL, error);
    gboolean passed = FALSE;
    if (values == NULL || !decide(inquiry, sources, test, &passed, error))
        return FALSE;
    const gboolean has_other = test->kind == LITERAL_COMPARE && term_is_variable(test->args[1]);
    const char *value = probe_value(values, test->args[0].variable);
    const char *other = has_other ? probe_value(values, test->args[1].variable) : "";
    const gboolean holds = passed || (allows_none && (value == NULL || other == NULL));
    if (holds && task_is_cut(task_of(inquiry), inquiry->rule, test))
        return TRUE;
    const Quantity left = wording_quantity(inquiry->wording, sources, test->args[0].variable);
    const Quantity right = has_other
                               ? wording_quantity(inquiry->wording, sources, test->args[1].variable)
                               : (Quantity){0};
    const Quantity *versus = has_other ? &right : NULL;
    const char *fact =
        json_array_size(values) == 0
            ? name_phrase("a row that it refers to is missing; needs %sthat %s",
                          allows_none ? "either that, or " : "", quantity_test(&left, test, versus))
            : name_phrase("%s%s", quantity_fact(&left, value, test, versus, other),
                          allows_none ? ", or NULL" : "");
    add_fact(inquiry, fact, holds);
    return TRUE;
}

/* "Has a row" and "has no row" are shown as a count of those rows, so that there is a value. */
static gboolean add_count(const Inquiry *inquiry, const Body *sources, const Body *rows,
                          gboolean wants_none, GError **error)
{
    const guint spare = clause_variable_limit(inquiry->rule);
    if (spare >= VARIABLE_LIMIT)
        return TRUE;
    const Term count = term_variable(spare);
    g_autoptr(Body) body = body_copy(sources);
    g_ptr_array_add(body, literal_aggregate(FUNCTION_COUNT, count, body_copy(rows), count));
    g_autoptr(Literal) test =
        literal_compare(count, wants_none ? OP_EQUAL : OP_AT_LEAST,
                        term_constant(&COMPUTED_COLUMN, wants_none ? "0" : "1"));
    return add_test(inquiry, body, test, FALSE, error);
}

static gboolean add_negation(const Inquiry *inquiry, const Body *sources, Literal *negation,
                             GError **error)
{
    g_autoptr(Body) body = body_slice(sources, 0, sources->len);
    g_ptr_array_extend(body, negation->body, NULL, NULL);
    g_autoptr(Literal) opposite = wording_opposite(negation->body);
    if (wording_has_many_rows(inquiry->wording, body))
        return add_count(inquiry, sources, negation->body, TRUE, error);
    if (opposite != NULL) {
        g_ptr_array_set_size(body, (int)body->len - 1);
        return add_test(inquiry, body, opposite, TRUE, error);
    }
    g_ptr_array_set_size(body, (int)sources->len);
    g_ptr_array_add(body, negation);
    return add_verdict(inquiry, body, error);
}

static gboolean add_quorum(const Inquiry *inquiry, const Body *sources, const Literal *quorum,
                           GError **error)
{
    const size_t first = json_array_size(inquiry->facts);
    guint n_held = 0;
    for (guint i = 0; i < quorum->body->len; i++) {
        g_autoptr(Body) one = body_slice(sources, 0, sources->len);
        g_ptr_array_extend(one, quorum_condition(quorum, i), NULL, NULL);
        Inquiry own = *inquiry;
        own.holds = FALSE;
        if (!decide(&own, one, NULL, &own.holds, error) || !add_facts(&own, one, error))
            return FALSE;
        n_held += own.holds ? 1 : 0;
    }
    json_array_insert_new(inquiry->facts, first,
                          json_pack("{ss sb}", "words",
                                    name_phrase("meets %u of the next %u; needs at least %u",
                                                n_held, quorum->body->len, quorum_needs(quorum)),
                                    "holds", n_held >= quorum_needs(quorum)));
    return TRUE;
}

static gboolean gives_values(const Literal *literal)
{
    return literal->kind == LITERAL_RELATION || literal_computes(literal);
}

/* `sources` grows by those of the body's literals that give values. */
static gboolean add_each_test(const Inquiry *inquiry, Body *sources, const Body *body,
                              GError **error)
{
    gboolean ok = TRUE;
    for (guint i = 0; ok && i < body->len; i++) {
        Literal *literal = body_at(body, i);
        if (gives_values(literal))
            g_ptr_array_add(sources, literal);
        else if (literal->kind == LITERAL_NOT)
            ok = add_negation(inquiry, sources, literal, error);
        else if (literal->kind == LITERAL_QUORUM)
            ok = add_quorum(inquiry, sources, literal, error);
        else
            ok = add_test(inquiry, sources, literal, FALSE, error);
    }
    return ok;
}

/* The latest or the first row is a single one, so its values can be shown. */
static gboolean add_extreme(Inquiry inquiry, const Body *body, GError **error)
{
    Extreme extreme;
    if (!extreme_find(body, task_given(task_of(&inquiry), inquiry.rule), &extreme))
        return TRUE;
    g_autoptr(Body) sources = body_slice(body, 0, extreme.n_rows);
    g_ptr_array_extend_and_steal(sources, body_slice(body, extreme.position, extreme.position + 2));
    g_autoptr(Body) tests = extreme_tests(body, &extreme);
    json_auto_t *row = solve(&inquiry, sources, NULL, error);
    inquiry.lead = extreme.latest ? "in its latest row, " : "in its first row, ";
    return row != NULL &&
           (json_array_size(row) == 0 || add_each_test(&inquiry, sources, tests, error));
}

static gboolean add_facts(const Inquiry *inquiry, const Body *body, GError **error)
{
    g_autoptr(Body) sources = g_ptr_array_new();
    return wording_has_many_rows(inquiry->wording, body)
               ? add_count(inquiry, sources, body, FALSE, error) &&
                     add_extreme(*inquiry, body, error)
               : add_each_test(inquiry, sources, body, error);
}

static gboolean all_hold(const json_t *facts)
{
    gboolean hold = TRUE;
    for (size_t i = 0; i < json_array_size(facts); i++)
        hold &= json_is_true(json_object_get(json_array_get(facts, i), "holds"));
    return hold;
}

static json_t *condition_json(Inquiry inquiry, const Body *part, GError **error)
{
    json_auto_t *facts = inquiry.facts = json_array();
    if (!decide(&inquiry, part, NULL, &inquiry.holds, error) || !add_facts(&inquiry, part, error))
        return NULL;
    const char *words = wording_condition(inquiry.wording, part);
    /* A look-up may have no test of its own, or fail by a constant in its columns. */
    if (json_array_size(facts) == 0 || (!inquiry.holds && all_hold(facts)))
        add_fact(&inquiry, words, inquiry.holds);
    return json_pack("{ss sb sO}", "words", words, "holds", inquiry.holds, "facts", facts);
}

json_t *facts_of_rule(const Probe *probe, const Clause *rule, gboolean fires, GError **error)
{
    const Task *task = probe->published->workspace->task;
    g_autoptr(Wording) wording = wording_new(task, rule);
    g_autoptr(GPtrArray) parts = body_split(rule->body, task_given(task, rule));
    json_auto_t *conditions = json_array();
    for (guint i = 1; i < parts->len; i++) {
        const Inquiry inquiry = {probe, rule, wording, NULL, "", fires};
        if (json_array_append_new(conditions, condition_json(inquiry, parts->pdata[i], error)) != 0)
            return NULL;
    }
    return json_incref(conditions);
}

gboolean facts_count_failures(const Probe *probe, const Clause *rule, guint *count, GError **error)
{
    const Task *task = probe->published->workspace->task;
    g_autoptr(GPtrArray) parts = body_split(rule->body, task_given(task, rule));
    const Inquiry inquiry = {.probe = probe, .rule = rule};
    *count = 0;
    for (guint i = 1; i < parts->len; i++) {
        gboolean holds = FALSE;
        if (!decide(&inquiry, parts->pdata[i], NULL, &holds, error))
            return FALSE;
        *count += holds ? 0 : 1;
    }
    return TRUE;
}
