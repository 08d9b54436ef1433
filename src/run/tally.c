#include "run/tally.h"

#include "base/document.h"
#include "format/rules/clause_text.h"
#include "format/words/words.h"
#include "learn/recursive.h"

void tally_clear(Tally *tally)
{
    g_clear_pointer(&tally->rules, g_array_unref);
    g_clear_pointer(&tally->confusion, g_free);
}

gboolean tally_count(Cover *cover, const Task *task, const Theory *theory, const Bitset *examples,
                     Tally *tally, GError **error)
{
    tally_clear(tally);
    *tally = (Tally){.rules = g_array_new(FALSE, TRUE, sizeof(RuleTally)),
                     .total = cover_counts(cover, examples),
                     .sampled = cover_is_sampled(cover),
                     .partial = cover_is_thinned(cover)};
    if (theory_is_recursive(theory) && !recursive_assume(cover, task, theory, NULL, error))
        return FALSE;
    g_autoptr(Bitset) any = bitset_new(examples->size);
    for (guint i = 0; i < theory->len; i++) {
        g_autoptr(Bitset) covered = cover_clause(cover, theory_at(theory, i), examples, error);
        if (covered == NULL)
            return FALSE;
        bitset_unite(any, covered);
        const Counts so_far = cover_counts(cover, any);
        const RuleTally rule = {cover_counts(cover, covered),
                                so_far.positives - tally->covered.positives, 0};
        g_array_append_val(tally->rules, rule);
        tally->covered = so_far;
    }
    return TRUE;
}

void tally_read_json(Tally *tally, const json_t *rules, const json_t *matrix)
{
    const Counts covered = {(guint)document_count(matrix, "tp"),
                            (guint)document_count(matrix, "fp")};
    tally_clear(tally);
    *tally = (Tally){.rules = g_array_new(FALSE, TRUE, sizeof(RuleTally)),
                     .covered = covered,
                     .total = {covered.positives + (guint)document_count(matrix, "fn"),
                               covered.negatives + (guint)document_count(matrix, "tn")}};
    for (size_t i = 0; i < json_array_size(rules); i++) {
        const json_t *rule = json_array_get(rules, i);
        const RuleTally own = {
            {(guint)document_count(rule, "positives"), (guint)document_count(rule, "negatives")},
            (guint)document_count(rule, "new_positives"),
            0};
        g_array_append_val(tally->rules, own);
    }
}

/* The share of all rows that have the class which the rule stands for, or 0 if that is not known.
 */
static double base_rate(const Tally *tally, const Task *task, const Clause *rule)
{
    const double size = (double)tally->total.positives + tally->total.negatives;
    const GPtrArray *classes = task->subject.classes;
    if (classes == NULL)
        return tally->total.positives / size;
    const guint class = task_class_of(task, rule);
    double rows = 0;
    for (guint decided = 0; tally->confusion != NULL && decided < classes->len; decided++)
        rows += tally->confusion[class * classes->len + decided];
    return rows / size;
}

json_t *tally_matrix_json(Counts covered, Counts total)
{
    return json_pack("{sI sI sI sI}", "tp", (json_int_t)covered.positives, "fp",
                     (json_int_t)covered.negatives, "fn",
                     (json_int_t)total.positives - covered.positives, "tn",
                     (json_int_t)total.negatives - covered.negatives);
}

static double mean_of(double sum, Counts counts)
{
    return sum / MAX((double)counts.positives + counts.negatives, 1);
}

json_t *tally_value_json(const Tally *tally, const Task *task)
{
    return json_pack("{ss sf sf}", "expression", task->subject.value, "mean",
                     mean_of(tally->total_sum, tally->total), "view_mean",
                     mean_of(tally->covered_sum, tally->covered));
}

json_t *tally_rules_json(const Tally *tally, const Task *task, const Theory *theory,
                         const GPtrArray *views)
{
    json_t *rules = json_array();
    for (guint i = 0; i < theory->len; i++) {
        const RuleTally *rule = tally_rule(tally, i);
        g_autofree char *text = clause_text(theory_at(theory, i));
        json_t *json = json_pack("{ss}", "clause", text);
        if (task != NULL)
            words_add_to(json, task, theory_at(theory, i));
        json_object_update_new(json, json_pack("{ss* sI sI sI}", "view",
                                               views != NULL ? views->pdata[i] : NULL, "positives",
                                               (json_int_t)rule->counts.positives, "negatives",
                                               (json_int_t)rule->counts.negatives, "new_positives",
                                               (json_int_t)rule->new_positives));
        json_array_append_new(rules, json);
        const double size = (double)rule->counts.positives + rule->counts.negatives;
        const double rate = json_object_get(json, "words") != NULL
                                ? base_rate(tally, task, theory_at(theory, i))
                                : 0;
        if (size * rate > 0)
            json_object_set_new(json, "lift", json_real(rule->counts.positives / size / rate));
        if (tally->has_sums)
            json_object_set_new(json, "mean", json_real(mean_of(rule->sum, rule->counts)));
        const Literal *head = theory_at(theory, i)->head;
        if (head->relation->decides)
            json_object_set_new(json, "class", json_string(head->args[head->arity - 1].text));
    }
    return rules;
}

json_t *tally_stats_json(const Stats *stats, guint64 queries)
{
    return json_pack("{sI sI s{sf sf sf sf}}", "candidates", (json_int_t)stats->candidates,
                     "queries", (json_int_t)queries, "seconds", "read", stats->read, "search",
                     stats->search, "recount", stats->recount, "publish", stats->publish);
}
