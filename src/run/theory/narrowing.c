#include "run/theory/narrowing.h"

#include "run/recount_table.h"

/* Adds the rule with none of its conditions, with the first, and so on. Returns how many. */
static guint add_prefixes(const Task *task, const Clause *rule, Theory *prefixes)
{
    g_autoptr(GPtrArray) parts = body_split(rule->body, task_given(task, rule));
    g_autoptr(Clause) prefix = clause_new(literal_copy(rule->head));
    for (guint i = 0; i < parts->len; i++) {
        const Body *part = parts->pdata[i];
        for (guint j = 0; j < part->len; j++)
            g_ptr_array_add(prefix->body, literal_copy(body_at(part, j)));
        g_ptr_array_add(prefixes, task_ground(task, prefix));
    }
    return parts->len;
}

static json_t *step_json(const Tally *tally, guint position)
{
    const RuleTally *step = tally_rule(tally, position);
    const json_int_t rows = (json_int_t)step->counts.positives + step->counts.negatives;
    return json_pack("{sI sI so*}", "rows", rows, "positives", (json_int_t)step->counts.positives,
                     "mean",
                     tally->has_sums && rows > 0 ? json_real(step->sum / (double)rows) : NULL);
}

gboolean narrowing_count(const Published *published, GError **error)
{
    const Task *task = published->workspace->task;
    g_autoptr(Theory) prefixes = theory_new();
    g_autofree guint *n_steps = g_new(guint, published->theory->len);
    for (guint i = 0; i < published->theory->len; i++)
        n_steps[i] = add_prefixes(task, theory_at(published->theory, i), prefixes);

    /* A label that belongs to a fixed date must be set against the rows as they were then. */
    g_auto(Tally) tally = {0};
    task_see_as_of(task, task->subject.moment);
    const gboolean counted = recount_table(published->workspace, prefixes, &tally, error);
    task_see_as_of(task, NULL);

    for (guint i = 0, position = 0; counted && i < published->theory->len; i++) {
        json_t *steps = json_array();
        for (guint step = 0; step < n_steps[i]; step++)
            json_array_append_new(steps, step_json(&tally, position++));
        json_object_set_new(json_array_get(json_object_get(published->result, "rules"), i),
                            "narrowing", steps);
    }
    return counted;
}
