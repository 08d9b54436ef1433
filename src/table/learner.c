#include "table/learner.h"

#include "base/deadline.h"
#include "fit/nearest.h"
#include "fit/quorum.h"
#include "table/attributes/writer.h"
#include "table/growth.h"

enum {
    SCORECARD_LENGTH = 3, /* conditions in one of its rules */
    SCORECARD_BEAM = 3,
    STEADYING_RULES = 10, /* of a scorecard that serves only the rule set of one class */
};

void model_clear(Model *model)
{
    g_clear_pointer(&model->votes, g_array_unref);
    g_clear_pointer(&model->scorecard, g_free);
}

/* One class against the rest, whose examples are given their mean weight. */
static Labels labels_for(const TableExamples *examples, const Bitset *training, guint class)
{
    double rest = 0;
    double rest_rows = 0;
    for (guint other = 0; other < examples->n_classes; other++) {
        const guint count = other != class ? bitset_count(examples->members[other]) : 0;
        rest += count;
        rest_rows += count * examples->weights[other];
    }
    return (Labels){training,
                    examples->members[class],
                    {rest > 0 ? rest_rows / rest : 1, examples->weights[class]},
                    examples->amounts};
}

static void shorten_by_quorum(Matrix *matrix, const RuleSetSettings *settings, const Labels *labels,
                              GArray *rules)
{
    Quorum quorum;
    if (!quorum_replace(rules, settings, labels, &quorum))
        return;
    Conjunction rule = quorum.required;
    rule.conditions[rule.length++] = matrix_add_quorum(matrix, &quorum.choices, quorum.needed);
    g_array_append_val(rules, rule);
    rule_set_put_in_order(rules, labels);
}

static gboolean learn_class(Matrix *matrix, const TableSettings *settings, const Labels *labels,
                            guint class, gint64 deadline, Model *model, GError **error)
{
    const Task *task = matrix_examples(matrix)->task;
    RuleSetSettings rules = settings->rules;
    rules.space.max_width = writer_room(task);
    SearchSpace boosting = rules.space;
    boosting.beam = MIN(boosting.beam, SCORECARD_BEAM);
    boosting.max_length = MIN(boosting.max_length, SCORECARD_LENGTH);
    boosting.deadline = deadline_share(deadline, 0.5);
    g_autoptr(GPtrArray) features =
        growth_select(matrix, &boosting, labels, settings->clusters, settings->omissions, error);
    if (features == NULL)
        return FALSE;
    note(settings->notes, NOTE_PROGRESS, "fitting rules on the %u most useful attribute%s",
         features->len, plural(features->len));
    gboolean late = deadline_passed(boosting.deadline);
    boosting.features = rules.space.features = features;
    boosting.deadline = deadline_share(deadline, 0.5);
    g_free(model->scorecard);
    model->scorecard = scorecard_fit(
        &boosting, labels, task->subject.classifier != NULL ? STEADYING_RULES : SCORECARD_LIMIT);
    late |= deadline_passed(boosting.deadline);
    if (settings->omissions != NULL && model->scorecard->is_full &&
        task->subject.classifier == NULL)
        omissions_add(settings->omissions, FALSE, "further scorecard rules",
                      "the search for them ends after %d", SCORECARD_LIMIT);
    rules.space.deadline = deadline;
    g_autoptr(GArray) found = rule_set_fit(&rules, labels, model->scorecard, &model->end);
    shorten_by_quorum(matrix, &rules, labels, found);
    model->end = late ? END_BY_TIME : model->end;
    if (found->len == 0 && task->subject.classes == NULL)
        model->nearest = nearest_condition(features, labels);
    for (guint i = 0; i < found->len; i++)
        g_array_append_vals(model->votes, &(Vote){g_array_index(found, Conjunction, i), class, 0},
                            1);
    return TRUE;
}

gboolean table_learn(Matrix *matrix, const TableSettings *settings, const Bitset *training,
                     gint64 deadline, Model *model, GError **error)
{
    const TableExamples *examples = matrix_examples(matrix);
    const GPtrArray *classes = examples->task->subject.classes;
    const guint n_searches = classes != NULL ? classes->len : 1;
    *model = (Model){.votes = g_array_new(FALSE, FALSE, sizeof(Vote))};
    gboolean late = FALSE;
    gboolean ok = TRUE;
    for (guint class = 0; ok && class < n_searches; class ++) {
        if (classes != NULL)
            note(settings->notes, NOTE_PROGRESS, "class %u of %u: %s", class + 1, classes->len,
                 (const char *)classes->pdata[class]);
        const Labels labels = labels_for(examples, training, class);
        ok = learn_class(matrix, settings, &labels, class,
                         deadline_share(deadline, 1.0 / (n_searches - class)), model, error);
        late |= model->end == END_BY_TIME;
    }
    if (classes == NULL)
        return ok;
    g_clear_pointer(&model->scorecard, g_free);
    decision_make(model->votes,
                  &(ClassSets){examples->n_classes, examples->members, examples->weights},
                  training);
    if (model->votes->len == 1)
        g_array_set_size(model->votes, 0);
    model->end = late ? END_BY_TIME : model->votes->len > 0 ? END_BY_PRICE : END_BY_CHANCE;
    return ok;
}

void model_count(const Model *model, const TableExamples *all, const Bitset *examples,
                 guint *confusion)
{
    /* Without rules, --class would say the commonest class, which is the first. */
    const Vote otherwise = {.class = all->task->subject.classes == NULL};
    g_autoptr(GArray) votes = g_array_append_vals(g_array_copy(model->votes), &otherwise, 1);
    decision_count(votes, &(ClassSets){all->n_classes, all->members, all->weights}, examples,
                   confusion);
}

Ranking model_rank(const Model *model, const TableExamples *all, const Bitset *examples)
{
    if (model->scorecard == NULL)
        return (Ranking){0, 0};
    g_autofree double *log_odds = scorecard_totals(model->scorecard, all->count);
    return measure_ranking(log_odds, examples, all->members[0]);
}
