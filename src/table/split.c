#include "table/split.h"

#include <math.h>

#include "table/question/subject.h"

const char *const SPLIT_NAMES[] = {"auto", "random", "group", "time", NULL};

enum {
    MOST_CATEGORIES =
        12, /* so few parents are a category, as carriers are: new rows have the same */
    FEWEST_PARENTS = 30, /* with fewer, no rule on a parent could ever be told from chance */
    STRETCHES = 10,      /* of time, between which the base rate is compared */
    COMPARED_CLASSES = 3,
    GROUP_PARTS = 3, /* into which a stretch of time is dealt, if groups are held out as well */
};

static const double LIKELY_DEVIATIONS = 1;
static const double SURE_DEVIATIONS = 3.5;
static const double LEAST_INFLATION = 1.1;
static const double COARSER_GAIN = 1.5;  /* in inflation, for which larger groups are preferred */
static const double NOTABLE_DRIFT = 0.3; /* in log-odds */

typedef struct {
    Split *split;
    const SplitRequest *request;
    const TableExamples *examples;
    const Bitset *all;
    int date; /* the argument of the first line that dates an example, or -1 */
} Chooser;

static gboolean goes_by_time(const Subject *subject, const SplitRequest *request)
{
    return request->kind == SPLIT_TIME || (request->kind == SPLIT_AUTO && request->group == NULL &&
                                           subject->as_of != NULL && subject->moment == NULL);
}

/* How many examples are worth one, by the class that follows the grouping most. 1 if that may be
 * chance. */
static double inflation_by(const Chooser *chooser, const Grouping *grouping)
{
    double inflation = 1;
    for (guint class = 0; class < MIN(chooser->examples->n_classes, COMPARED_CLASSES); class ++) {
        const Dependence dependence = clusters_usual_dependence(grouping->clusters, chooser->all,
                                                                chooser->examples->members[class]);
        if (dependence.deviations >= SURE_DEVIATIONS)
            inflation = MAX(inflation, clusters_inflation(grouping->clusters, chooser->all,
                                                          dependence.correlation));
    }
    return inflation;
}

static int finest_first(const void *first, const void *second)
{
    const guint a = ((const Grouping *)first)->clusters->count;
    const guint b = ((const Grouping *)second)->clusters->count;
    return (a < b) - (a > b);
}

/* The grouping with so many parents that the label follows, or NULL. */
static const Grouping *find_followed(const Chooser *chooser, guint fewest, guint most)
{
    const GArray *groupings = chooser->split->lineage.groupings;
    const Grouping *best = NULL;
    double needed = LEAST_INFLATION;
    for (guint i = 0; i < groupings->len; i++) {
        const Grouping *grouping = &g_array_index(groupings, Grouping, i);
        const double inflation = grouping->n_parents >= fewest && grouping->n_parents <= most
                                     ? inflation_by(chooser, grouping)
                                     : 1;
        if (inflation >= needed) {
            best = grouping;
            needed = COARSER_GAIN * inflation;
        }
    }
    return best;
}

/* The finest grouping in which examples share a parent at all, or NULL. */
static const Grouping *find_shared(const Chooser *chooser)
{
    const GArray *groupings = chooser->split->lineage.groupings;
    for (guint i = 0; i < groupings->len; i++) {
        if (g_array_index(groupings, Grouping, i).clusters->count < chooser->examples->count)
            return &g_array_index(groupings, Grouping, i);
    }
    return NULL;
}

static FoldPlan plan_for(const Chooser *chooser, guint n_units)
{
    const TableExamples *examples = chooser->examples;
    const Split *split = chooser->split;
    if (chooser->request->folds != G_MAXUINT)
        return folds_asked(chooser->request->folds, n_units);
    guint most = 0;
    for (guint class = 0; class < examples->n_classes; class ++)
        most = MAX(most, bitset_count(examples->members[class]));
    const double inflation =
        split->grouping != NULL
            ? clusters_inflation(split->grouping->clusters, chooser->all, split->correlation)
            : 1;
    const FoldPlan plan = folds_usual(n_units, (guint)((examples->count - most) / inflation));
    return plan.n_folds <= n_units ? plan : folds_asked(n_units, n_units);
}

static void fold_clear(void *fold)
{
    g_free(((Fold *)fold)->held_out);
    g_free(((Fold *)fold)->training);
}

/* Tests on the `part` of `tested`, and learns from the rest of `known`. */
static void add_fold(const Chooser *chooser, const Bitset *part, const Bitset *tested,
                     const Bitset *known)
{
    const Fold fold = {bitset_both(tested, part), bitset_copy(known)};
    bitset_subtract(fold.training, part);
    g_array_append_val(chooser->split->folds, fold);
}

/* Takes the parts over. */
static void hold_out_in_turn(const Chooser *chooser, GPtrArray *parts)
{
    for (guint i = 0; i < chooser->split->plan.n_tested; i++)
        add_fold(chooser, parts->pdata[i], chooser->all, chooser->all);
    g_ptr_array_unref(parts);
}

static double rate_in(const Chooser *chooser, const Bitset *stretch)
{
    const TableExamples *examples = chooser->examples;
    const guint positives = bitset_count_both(stretch, examples->members[0]);
    const double mass = positives * examples->weights[0];
    return mass / (mass + (bitset_count(stretch) - positives) * examples->weights[1]);
}

static void measure_drift(const Chooser *chooser, const char *date)
{
    const TableExamples *examples = chooser->examples;
    g_autoptr(GPtrArray) stretches =
        folds_cut(chooser->split->lineage.moments, examples->count, STRETCHES);
    g_autofree guint64 *keys = g_new0(guint64, examples->count);
    double least = 1;
    double most = 0;
    for (guint i = 0; i < stretches->len; i++) {
        const Bitset *stretch = stretches->pdata[i];
        BITSET_FOREACH (example, stretch)
            keys[example] = i;
        least = MIN(least, rate_in(chooser, stretch));
        most = MAX(most, rate_in(chooser, stretch));
    }
    g_autoptr(Clusters) clusters = clusters_new(keys, examples->count);
    const Dependence dependence = clusters_dependence(clusters, chooser->all, examples->members[0]);
    const double share = (double)bitset_count(examples->members[0]) / examples->count;
    if (dependence.deviations >= LIKELY_DEVIATIONS)
        chooser->split->drift = sqrt(2 * dependence.correlation / (share * (1 - share)));
    if (dependence.deviations >= SURE_DEVIATIONS && chooser->split->drift >= NOTABLE_DRIFT &&
        examples->task->subject.classes == NULL)
        note(chooser->request->notes, NOTE_WARNING,
             "the share of positives moves with %s, between %.1f%% and %.1f%%, so precision and "
             "probabilities will move too",
             date, 100 * least, 100 * most);
}

/* The later half of the stretches is tested. Where the label follows a parent, the earlier rows of
 * a tested parent would give it away, so they are held out too. Returns FALSE if the examples have
 * only one date. */
static gboolean split_by_time(const Chooser *chooser, const char *date)
{
    Split *split = chooser->split;
    const TableExamples *examples = chooser->examples;
    const FoldPlan wanted = plan_for(chooser, examples->count);
    g_autoptr(GPtrArray) stretches =
        folds_cut(split->lineage.moments, examples->count, MAX(wanted.n_folds, 2));
    if (stretches->len < 2)
        return FALSE;
    g_autoptr(GPtrArray) parts =
        split->grouping != NULL && split->grouping->clusters->count >= GROUP_PARTS
            ? folds_deal_clusters(examples->cards, split->grouping->clusters, GROUP_PARTS)
            : NULL;
    const guint n_parts = parts != NULL ? parts->len : 1;
    g_autoptr(Bitset) earlier = bitset_copy(chooser->all);
    for (guint i = 1; i <= MIN(wanted.n_tested, stretches->len / 2); i++) {
        const Bitset *stretch = stretches->pdata[stretches->len - i];
        bitset_subtract(earlier, stretch);
        for (guint part = 0; part < n_parts; part++)
            add_fold(chooser, parts != NULL ? parts->pdata[part] : stretch, stretch, earlier);
    }
    split->kind = SPLIT_TIME;
    split->plan = (FoldPlan){stretches->len * n_parts, split->folds->len};
    split->why = g_strdup_printf(
        "The latest rows by %s are held out, because %s, and rules are learned from earlier "
        "rows%s%s.",
        date,
        chooser->request->kind == SPLIT_TIME ? "--split says so" : "--as-of names that column",
        parts != NULL ? " with another " : "", parts != NULL ? split->grouping->name : "");
    return TRUE;
}

static gboolean split_by_group(const Chooser *chooser, gboolean followed, GError **error)
{
    Split *split = chooser->split;
    if (split->grouping == NULL) {
        fail(error, ERROR_INPUT, "no two rows of %s share a parent that hornview knows of",
             chooser->examples->task->subject.table);
        return error_advise(error, "name the column that has the parent with --group");
    }
    const Clusters *clusters = split->grouping->clusters;
    if (clusters->count < 2)
        return fail(error, ERROR_INPUT, "all rows have the same %s, so no group can be held out",
                    split->grouping->name);
    split->kind = SPLIT_GROUP;
    split->plan = plan_for(chooser, clusters->count);
    hold_out_in_turn(chooser, folds_deal_clusters(chooser->examples->cards, clusters,
                                                  MAX(split->plan.n_folds, 1)));
    split->why =
        g_strdup_printf("Rows with the same %s are held out together, in %u groups, because %s.",
                        split->grouping->name, split->grouping->n_parents,
                        chooser->request->group != NULL ? "--group says so"
                        : followed                      ? "they tend to have the same label"
                                                        : "--split says so");
    return TRUE;
}

static void split_at_random(const Chooser *chooser, const char *date)
{
    Split *split = chooser->split;
    const Grouping *ignored = g_steal_pointer(&split->grouping);
    if (ignored != NULL)
        note(chooser->request->notes, NOTE_WARNING,
             "rows with the same %s tend to have the same label, so under --split random the rules "
             "may only recognise its values, and the figures may not hold for any new row",
             ignored->name);
    split->kind = SPLIT_RANDOM;
    split->plan = plan_for(chooser, chooser->examples->count);
    hold_out_in_turn(chooser, folds_deal(chooser->examples->cards, chooser->examples->count,
                                         split->plan.n_folds));
    g_autofree char *timeless = date != NULL ? g_strconcat("all have the same ", date, NULL)
                                             : g_strdup("no --as-of column puts them in order");
    split->why = chooser->request->kind == SPLIT_RANDOM
                     ? g_strdup("Rows are held out at random, because --split says so.")
                     : g_strdup_printf("Rows are held out at random, because %s, and they do not "
                                       "fall into %d or more groups that tend to share the answer.",
                                       timeless, FEWEST_PARENTS);
}

static gboolean choose(const Chooser *chooser, GError **error)
{
    Split *split = chooser->split;
    const SplitRequest *request = chooser->request;
    const Relation *table = chooser->examples->task->subject.population;
    g_array_sort(split->lineage.groupings, finest_first);
    const Grouping *followed = find_followed(chooser, FEWEST_PARENTS, G_MAXUINT);
    const Grouping *few = find_followed(chooser, MOST_CATEGORIES + 1, FEWEST_PARENTS - 1);
    if (few != NULL && followed == NULL && request->group == NULL && request->kind != SPLIT_GROUP)
        note(request->notes, NOTE_WARNING,
             "the label follows %s, which has only %u values, so the figures may not hold for "
             "others; --group tests on new ones",
             few->name, few->n_parents);
    if (followed != NULL && !followed->is_joined && request->group == NULL)
        note(request->notes, NOTE_INFO,
             "the label follows %s, which joins to no table, so rules cannot see the other rows "
             "that have the same value; to let them, --join it to a view of its distinct values",
             followed->name);
    split->grouping = request->group != NULL ? &g_array_index(split->lineage.groupings, Grouping, 0)
                      : followed != NULL || request->kind != SPLIT_GROUP ? followed
                                                                         : find_shared(chooser);
    if (split->grouping != NULL)
        split->correlation = clusters_dependence(split->grouping->clusters, chooser->all,
                                                 chooser->examples->members[0])
                                 .correlation;
    g_autofree char *date =
        chooser->date >= 0
            ? g_strconcat(table->table, ".", table->columns[chooser->date].name, NULL)
            : NULL;
    const gboolean by_time = goes_by_time(&chooser->examples->task->subject, request);
    if (date != NULL)
        measure_drift(chooser, date);
    if (date != NULL && by_time && split_by_time(chooser, date))
        return TRUE;
    if (request->kind == SPLIT_TIME)
        return fail(
            error, ERROR_INPUT,
            "--split time needs a date that differs between rows of %s; name one with --as-of",
            table->table);
    if (request->kind == SPLIT_GROUP || (request->kind == SPLIT_AUTO && split->grouping != NULL))
        return split_by_group(chooser, followed != NULL, error);
    split_at_random(chooser, by_time ? date : NULL);
    return TRUE;
}

gboolean split_choose(Split *split, Db *db, const Matrix *matrix, const SplitRequest *request,
                      GError **error)
{
    const TableExamples *examples = matrix_examples(matrix);
    g_autoptr(Bitset) all = bitset_new_range(examples->count, 0, examples->count);
    const Chooser chooser = {split, request, examples, all, subject_date(examples->task)};
    *split = (Split){.folds = g_array_new(FALSE, FALSE, sizeof(Fold))};
    g_array_set_clear_func(split->folds, fold_clear);
    return lineage_read(&split->lineage, db, matrix,
                        &(LineageRequest){request->group, chooser.date, request->omissions},
                        error) &&
           choose(&chooser, error);
}

void split_clear(Split *split)
{
    g_clear_pointer(&split->why, g_free);
    g_clear_pointer(&split->folds, g_array_unref);
    lineage_clear(&split->lineage);
}
