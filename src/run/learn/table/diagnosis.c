#include "run/learn/table/diagnosis.h"

#include "base/document.h"
#include "base/names.h"
#include "fit/spread.h"
#include "format/words/words.h"
#include "table/attributes/writer.h"

enum { FEW_EXAMPLES = 30, NAMED_TABLES = 8 };

static json_t *tables_json(const Task *task)
{
    json_t *tables = json_array();
    for (guint i = 0; i < task->lines->len; i++)
        json_array_append_new(tables, json_string(task_line_at(task, i)->relation->table));
    return tables;
}

/* A sample's counts stand for those of the whole table. */
static double share_of_first_class(const TableExamples *examples, const Bitset *some)
{
    double first = 0;
    double all = 0;
    for (guint class = 0; class < examples->n_classes; class ++) {
        const double rows =
            bitset_count_both(some, examples->members[class]) * examples->weights[class];
        first += class == 0 ? rows : 0;
        all += rows;
    }
    return first / all;
}

static json_t *nearest_json(const Model *model, const TableExamples *examples)
{
    if (model->nearest.feature == NULL)
        return json_null();
    const Conjunction rule = {1, {model->nearest}};
    g_autoptr(Clause) clause = writer_rule(examples->task, examples->book, &rule);
    g_autofree char *words = words_for(examples->task, clause);
    g_autoptr(Bitset) all = bitset_new_range(examples->count, 0, examples->count);
    g_autoptr(Bitset) covered = conjunction_cover(&rule, all);
    json_t *nearest = json_pack(
        "{ss si sf sf}", "words", words, "examples", (int)bitset_count(covered), "precision",
        share_of_first_class(examples, covered), "base_rate", share_of_first_class(examples, all));
    if (examples->amounts != NULL)
        json_object_update_new(
            nearest, json_pack("{sf sf}", "mean", spread_of(examples->amounts, covered).mean,
                               "base_mean", spread_of(examples->amounts, all).mean));
    return nearest;
}

static const Omission *first_omission(const Omissions *omissions,
                                      gboolean (*wanted)(const Omission *))
{
    for (guint i = 0; i < omissions->len; i++) {
        if (wanted(&g_array_index(omissions, Omission, i)))
            return &g_array_index(omissions, Omission, i);
    }
    return NULL;
}

static gboolean is_unjoined(const Omission *omission)
{
    return g_str_equal(omission->why, OMITTED_UNJOINED);
}

static gboolean is_unexpected(const Omission *omission)
{
    return omission->matters;
}

static char *advise(const Workspace *workspace, const Model *model, const TableExamples *examples)
{
    const guint first = bitset_count(examples->members[0]);
    const guint rarer = MIN(first, examples->count - first);
    const Omission *unjoined = first_omission(workspace->omissions, is_unjoined);
    const Omission *notable = first_omission(workspace->omissions, is_unexpected);
    if (model->end == END_BY_TIME)
        return g_strdup("give it longer, with --run-time");
    if (model->end == END_BY_BOUNDS)
        return g_strdup("loosen --min-precision, --max-negatives or --min-positives");
    if (rarer < FEW_EXAMPLES && examples->amounts != NULL)
        return g_strdup_printf("leave out extreme values with --train-where, or find more rows, "
                               "for only %u are on one side of the mean",
                               rarer);
    if (rarer < FEW_EXAMPLES)
        return g_strdup_printf(
            "ask a question that more rows meet, for %u %s too few to tell a rule from luck", rarer,
            rarer == 1 ? "is" : "are");
    if (unjoined != NULL && examples->task->lines->len == 1)
        return g_strdup_printf(
            "name a join with --join CHILD.COLUMN=PARENT.COLUMN, such as one to %s",
            unjoined->name);
    if (notable != NULL)
        return g_strdup_printf("look at %s, which was left out: %s", notable->name, notable->why);
    if (examples->sampled)
        return g_strdup("learn from more rows, with a larger --sample");
    return g_strdup("if you suspect a table or column that 'hornview discover' lists as left out, "
                    "name it with --join or --include");
}

json_t *diagnosis_json(const Workspace *workspace, const Matrix *matrix, const Model *model)
{
    const TableExamples *examples = matrix_examples(matrix);
    g_autofree char *advice = advise(workspace, model, examples);
    return json_pack("{so si so ss}", "tables", tables_json(examples->task), "attributes",
                     (int)matrix_count_attributes(matrix), "nearest", nearest_json(model, examples),
                     "advice", advice);
}

void diagnosis_tell(const json_t *diagnosis, const Notes *notes)
{
    const json_t *tables = json_object_get(diagnosis, "tables");
    const json_t *nearest = json_object_get(diagnosis, "nearest");
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < MIN(json_array_size(tables), NAMED_TABLES); i++)
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "",
                               json_string_value(json_array_get(tables, i)));
    if (json_array_size(tables) > NAMED_TABLES)
        g_string_append_printf(names, " and %zu more", json_array_size(tables) - NAMED_TABLES);
    const guint n_attributes = (guint)document_count(diagnosis, "attributes");
    note(notes, NOTE_INFO, "looked at %u value%s of each row, from %s", n_attributes,
         plural(n_attributes), names->str);
    if (json_object_get(nearest, "mean") != NULL)
        note(notes, NOTE_INFO,
             "the nearest miss is \"%s\": its %lld examples have a mean of %.6g, against %.6g of "
             "all",
             document_text(nearest, "words"), document_count(nearest, "examples"),
             document_real(nearest, "mean"), document_real(nearest, "base_mean"));
    else if (json_is_object(nearest))
        note(notes, NOTE_INFO,
             "the nearest miss is \"%s\": %.1f%% of its %lld examples are positive, against %.1f%% "
             "of all",
             document_text(nearest, "words"), 100 * document_real(nearest, "precision"),
             document_count(nearest, "examples"), 100 * document_real(nearest, "base_rate"));
    note(notes, NOTE_INFO, "what to try: %s", document_text(diagnosis, "advice"));
}
