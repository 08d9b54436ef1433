#include "run/learn/table/model_json.h"

#include "base/names.h"
#include "format/rules/clause_text.h"
#include "format/words/words.h"
#include "learn/stop.h"
#include "run/tally.h"
#include "table/attributes/writer.h"

static Stop why_stopped(const Settings *settings, const Model *model, gboolean has_classes)
{
    switch (model->end) {
    case END_BY_CHANCE:
        return stop_because("no reliable rule stands out: so many were tried that luck alone could "
                            "explain the best of them");
    case END_BY_BOUNDS:
        return stop_because(
            name_phrase("some rules do better than chance, but none that keeps to %s",
                        settings->min_precision > 0            ? "--min-precision"
                        : settings->max_negatives != UNBOUNDED ? "--max-negatives"
                                                               : "--min-positives"));
    case END_BY_PRICE:
        return stop_because(has_classes ? "every class has had its search"
                                        : "no further rule or condition pays for itself");
    case END_BY_COVERAGE:
        return STOP_ALL_COVERED;
    case END_BY_COUNT:
        return stop_at_max_rules(settings->max_rules);
    default:
        return STOP_OUT_OF_TIME;
    }
}

static Counts count_class(const TableExamples *examples, guint class, const Bitset *covered)
{
    const guint positives = bitset_count_both(covered, examples->members[class]);
    return (Counts){positives, bitset_count(covered) - positives};
}

static json_t *rules_json(const Model *model, const TableExamples *examples)
{
    const Task *task = examples->task;
    g_autoptr(Bitset) all = bitset_new_range(examples->count, 0, examples->count);
    g_autoptr(Bitset) any = bitset_new(examples->count);
    g_autoptr(Theory) theory = theory_new();
    g_auto(Tally) tally = {.rules = g_array_new(FALSE, FALSE, sizeof(RuleTally)),
                           .total = count_class(examples, 0, all)};
    for (guint i = 0; i < model->votes->len; i++) {
        const Vote *vote = &g_array_index(model->votes, Vote, i);
        g_autoptr(Clause) clause = writer_rule(task, examples->book, &vote->rule);
        g_ptr_array_add(
            theory, task->subject.classes != NULL
                        ? task_with_class(task, clause, task->subject.classes->pdata[vote->class])
                        : g_steal_pointer(&clause));
        g_autoptr(Bitset) covered = conjunction_cover(&vote->rule, all);
        const Counts counts = count_class(examples, vote->class, covered);
        bitset_subtract(covered, any);
        bitset_unite(any, covered);
        g_array_append_vals(
            tally.rules,
            &(RuleTally){counts, count_class(examples, vote->class, covered).positives, 0}, 1);
    }
    return json_pack("{so so}", "rules", tally_rules_json(&tally, task, theory, NULL), "train",
                     tally_matrix_json(count_class(examples, 0, any), tally.total));
}

static json_t *scorecard_json(const Scorecard *scorecard, const TableExamples *examples,
                              const char *view)
{
    g_autoptr(Theory) theory =
        writer_scorecard(examples->task, examples->book, scorecard->rules, scorecard->n_rules);
    json_t *rules = json_array();
    for (guint i = 0; i < theory->len; i++) {
        g_autofree char *text = clause_text(theory_at(theory, i));
        json_t *rule = json_pack("{ss}", "clause", text);
        words_add_to(rule, examples->task, theory_at(theory, i));
        json_object_set_new(rule, "weight", json_real(scorecard->weights[i]));
        json_array_append_new(rules, rule);
    }
    return json_pack("{ss sf so}", "view", view, "base", scorecard->base, "rules", rules);
}

static json_t *columns_json(const Task *task, const ColumnList *list)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < list->count; i++)
        g_string_append_printf(names, "%s%s", i > 0 ? "," : "",
                               task_line_of(task, list)->relation->columns[list->columns[i]].name);
    return json_string(names->str);
}

static json_t *joins_json(const Task *task)
{
    json_t *joins = json_array();
    for (guint i = 0; i < task->properties->len; i++) {
        const Property *join = task_property_at(task, i);
        if (join->kind == PROPERTY_JOIN)
            json_array_append_new(joins,
                                  json_pack("{ss so ss so}", "from",
                                            task_line_of(task, &join->columns)->relation->table,
                                            "from_column", columns_json(task, &join->columns), "to",
                                            task_line_of(task, &join->parent)->relation->table,
                                            "to_column", columns_json(task, &join->parent)));
    }
    return joins;
}

static json_t *omissions_json(const Omissions *omissions)
{
    json_t *list = json_array();
    for (guint i = 0; i < omissions->len; i++) {
        const Omission *omission = &g_array_index(omissions, Omission, i);
        json_array_append_new(list,
                              json_pack("{ss ss}", "name", omission->name, "why", omission->why));
    }
    return list;
}

json_t *model_json(const Workspace *workspace, const Model *model, const TableExamples *examples,
                   const char *scorecard_view)
{
    const Stop stopped =
        why_stopped(workspace->settings, model, examples->task->subject.classes != NULL);
    const gboolean has_scorecard =
        scorecard_view != NULL && model->scorecard != NULL && model->votes->len > 0;
    json_t *json = rules_json(model, examples);
    json_object_update_new(
        json, json_pack("{ss sb so so so}", "stopped", stopped.why, "late", stopped.out_of_time,
                        "scorecard",
                        has_scorecard ? scorecard_json(model->scorecard, examples, scorecard_view)
                                      : json_null(),
                        "joins", joins_json(examples->task), "left_out",
                        omissions_json(workspace->omissions)));
    return json;
}
