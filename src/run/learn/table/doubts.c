#include "run/learn/table/doubts.h"

#include "base/document.h"
#include "base/formula.h"
#include "format/words/words.h"
#include "table/attributes/writer.h"

/* Rules whose errors come to less of the rarer class are all but perfect. */
static const double RESTATING_ERRORS = 0.1;

/* A view is slow if it goes through so many related rows for one of its own, and so many in all. */
static const double MANY_VISITS_EACH = 100;
static const double MANY_VISITS = 1e7;

/* Adds the name of each date that the rule tests against the calendar. */
static void find_dates(const Conjunction *rule, GPtrArray *names)
{
    for (guint i = 0; i < rule->length; i++) {
        const Attribute *attribute = condition_attribute(rule->conditions[i]);
        const Field *date = NULL;
        if (attribute->choices != NULL)
            find_dates(attribute->choices, names);
        if (measure_count_dates(attribute->path, &attribute->measure, &date) == 0)
            continue;
        g_autofree char *name = g_strconcat(attribute->path->hops[date->hop].line->relation->table,
                                            ".", field_column(attribute->path, date)->name, NULL);
        if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
            g_ptr_array_add(names, g_steal_pointer(&name));
    }
}

static void doubt_calendar(const Model *model, json_t *doubts)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < model->votes->len; i++)
        find_dates(&g_array_index(model->votes, Vote, i).rule, names);
    const gboolean in_rule_set = names->len > 0;
    for (guint i = 0; model->scorecard != NULL && i < model->scorecard->n_rules; i++)
        find_dates(&model->scorecard->rules[i], names);
    if (names->len == 0)
        return;
    g_ptr_array_add(names, NULL);
    g_autofree char *list = g_strjoinv(", ", (char **)names->pdata);
    json_array_append_new(
        doubts,
        json_sprintf("%s %s with a calendar date. That describes the past: every later date falls "
                     "on one side of it, so the figures may not hold for later rows. To predict, "
                     "give --as-of. "
                     "No rule tests both ends of a period; to study one, give it as --where",
                     in_rule_set ? "the rules compare" : "the scorecard compares", list));
}

/* Whether it goes through related rows, or tests what is computed from columns. */
static gboolean is_derived(const Conjunction *rule)
{
    for (guint i = 0; i < rule->length; i++) {
        const Attribute *attribute = condition_attribute(rule->conditions[i]);
        if (attribute->choices != NULL && !is_derived(attribute->choices))
            continue;
        if (attribute->kind != &ATTRIBUTE_VALUE || attribute->measure.field->kind == FIELD_SAME ||
            attribute->measure.field->hop > 0 || attribute->measure.field->kind == FIELD_DAYS ||
            field_column(attribute->path, attribute->measure.field)->formula != NULL)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_all_but_perfect(const Model *model, const TableExamples *examples)
{
    const guint n = examples->n_classes;
    g_autoptr(Bitset) all = bitset_new_range(examples->count, 0, examples->count);
    g_autofree guint *confusion = g_new0(guint, (gsize)n * n);
    model_count(model, examples, all, confusion);
    double errors = 0;
    double rows = 0;
    double most = 0;
    for (gsize class = 0; class < n; class ++) {
        const guint size = bitset_count(examples->members[class]);
        errors += (size - confusion[class * n + class]) * examples->weights[class];
        rows += size * examples->weights[class];
        most = MAX(most, size * examples->weights[class]);
    }
    return errors <= RESTATING_ERRORS * (rows - most);
}

/* A plain column, such as a tariff, may well decide whether a number is above its mean. */
static void doubt_restatement(const Model *model, const TableExamples *examples, json_t *doubts)
{
    guint first = 0;
    while (examples->amounts != NULL && first < model->votes->len &&
           !is_derived(&g_array_index(model->votes, Vote, first).rule))
        first++;
    if (first == model->votes->len || !is_all_but_perfect(model, examples))
        return;
    g_autoptr(Clause) clause =
        writer_rule(examples->task, examples->book, &g_array_index(model->votes, Vote, first).rule);
    g_autofree char *words = words_for(examples->task, clause);
    json_array_append_new(
        doubts, json_sprintf("the rules get the label all but perfectly right, so \"%s\" may be a "
                             "restatement of the label, or a leak from after it was known; if so, "
                             "--exclude what it reads",
                             words));
}

/* The view computes each tested attribute once for a row, from all the related rows on its path. */
static void doubt_speed(const Scorecard *scorecard, const Matrix *matrix, json_t *doubts)
{
    const TableExamples *examples = matrix_examples(matrix);
    g_autoptr(GHashTable) tested = g_hash_table_new(NULL, NULL);
    double each = 0;
    for (guint i = 0; i < scorecard->n_rules; i++) {
        for (guint j = 0; j < scorecard->rules[i].length; j++) {
            const Attribute *attribute = condition_attribute(scorecard->rules[i].conditions[j]);
            if (attribute->path->parent != NULL && g_hash_table_add(tested, (void *)attribute))
                each += (double)matrix_path_rows(matrix, attribute->path) / examples->count;
        }
    }
    if (each >= MANY_VISITS_EACH &&
        each * (double)task_line_at(examples->task, 0)->rows >= MANY_VISITS)
        json_array_append_new(
            doubts, json_sprintf("the scorecard's view goes through about %.0f related rows for "
                                 "each of its own, so reading all of it may take minutes; look "
                                 "rows up by their key, or copy it to a table at a quiet time",
                                 each));
}

json_t *doubt_model(const Model *model, const Matrix *matrix)
{
    const TableExamples *examples = matrix_examples(matrix);
    json_t *doubts = json_array();
    if (model->votes->len > 0) {
        doubt_calendar(model, doubts);
        doubt_restatement(model, examples, doubts);
        if (model->scorecard != NULL)
            doubt_speed(model->scorecard, matrix, doubts);
    }
    return doubts;
}

static void doubt_classes(const json_t *held_out, const Notes *notes)
{
    if (json_object_get(held_out, "classes") != NULL &&
        document_real(held_out, "accuracy") <= document_real(held_out, "majority"))
        note(notes, NOTE_WARNING,
             "on the held-out rows the rules did no better than always saying the commonest class");
}

void doubt_figures(const json_t *result, const Notes *notes)
{
    const json_t *train = json_object_get(result, "train");
    const json_t *validation = json_object_get(result, "validation");
    doubt_classes(json_object_get(result, "held_out"), notes);
    static const char *const measures[][2] = {{"precision", "fp"}, {"recall", "fn"}};
    static const double ROUNDING = 0.005;
    const json_t *mcc = json_object_get(validation, "mcc");
    if (json_is_object(validation) && !json_is_object(mcc))
        note(notes, NOTE_WARNING,
             "the held-out rows are all of one label, so the rules are untested; another --split "
             "or fewer --folds may help");
    else if (json_is_object(mcc) && document_real(mcc, "low") <= 0)
        note(notes, NOTE_WARNING,
             "on the held-out rows the rules did no better than chance might, so they may be luck");
    for (gsize i = 0; i < G_N_ELEMENTS(measures) && json_object_get(result, "value") == NULL; i++) {
        const json_t *held_out = json_object_get(validation, measures[i][0]);
        const long long hits = document_count(train, "tp");
        const double fitted =
            document_percent(hits, hits + document_count(train, measures[i][1])) / 100;
        if (json_is_object(held_out) && (fitted < document_real(held_out, "low") - ROUNDING ||
                                         fitted > document_real(held_out, "high") + ROUNDING))
            note(notes, NOTE_WARNING,
                 "the published rules have a %s of %.2f on the rows that they were learned from, "
                 "outside the held-out interval of %.2f to %.2f: they fit those rows too closely, "
                 "or are not like the rules that were tested",
                 measures[i][0], fitted, document_real(held_out, "low"),
                 document_real(held_out, "high"));
    }
}
