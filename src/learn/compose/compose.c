#include "learn/compose/compose.h"

#include "base/deadline.h"
#include "learn/compose/dnf.h"
#include "learn/compose/explore.h"
#include "learn/sample.h"
#include "logic/subsume.h"

enum {
    FITTED_PER_CLASS = 2000,
    EXPLORED_PER_CLASS = 400,
};

static void feature_column_clear(void *column)
{
    g_free(((FeatureColumn *)column)->holds);
}

/* Sets `examples` to all the matrix has. Their order is random, and the same on every engine. */
static FeatureMatrix matrix_for(const RuleSearch *search, Bitset **examples)
{
    const SearchSettings *settings = search->settings;
    const Counts counts = cover_counts(search->cover, search->window.examples);
    FeatureMatrix matrix = {g_array_new(FALSE, FALSE, sizeof(FeatureColumn)),
                            counts.positives / BITSET_WORD + 1,
                            search->window.weight,
                            settings->max_length,
                            settings->max_rules,
                            settings->min_positives,
                            settings->deadline,
                            NULL};
    g_array_set_clear_func(matrix.columns, feature_column_clear);
    const guint first_negative = matrix.positive_words * BITSET_WORD;
    g_autoptr(GArray) order =
        sample_shuffle(search->cover, search->window.examples, settings->seed);
    g_autofree guint *places = g_new0(guint, search->window.examples->size);
    for (guint i = 0; i < order->len; i++)
        places[g_array_index(order, guint, i)] =
            i < counts.positives ? i : first_negative + i - counts.positives;
    *examples =
        bitset_rearranged(search->window.examples, places, first_negative + counts.negatives);
    for (guint i = 0; i < search->features->list->len; i++) {
        const ClauseFeature *feature = feature_at(search->features, i);
        const FeatureColumn column = {
            bitset_rearranged(feature->covered, places, (*examples)->size), feature->length,
            feature->negatable};
        g_array_append_val(matrix.columns, column);
    }
    matrix.sieve = sieve_new(matrix.columns, matrix.positive_words, (*examples)->n_words);
    return matrix;
}

static Clause *clause_of(const RuleSearch *search, const Conjunction *rule)
{
    g_autoptr(Clause) clause = clause_copy(search->start);
    for (guint i = 0; i < rule->n_conditions; i++) {
        if (!feature_add_to(feature_at(search->features, rule->conditions[i] / 2),
                            rule->conditions[i] % 2 == 1, clause))
            return NULL;
    }
    clause_fold(clause);
    clause_drop_redundant(clause);
    clause_renumber(clause, NULL);
    return g_steal_pointer(&clause);
}

/* Under a time limit, each step leaves the next ones their share. */
static gboolean fill_pool(const RuleSearch *search, gboolean *hurried, GError **error)
{
    SearchSettings settings = *search->settings;
    g_autoptr(Bitset) few =
        sample_classes(search->cover, search->window.examples, EXPLORED_PER_CLASS, settings.seed);
    RuleSearch exploration = *search;
    exploration.settings = &settings;
    exploration.window = sample_window(search->cover, search->window.examples, few);
    settings.deadline = deadline_share(search->settings->deadline, 0.4);
    cover_set_deadline(search->cover, settings.deadline);
    cover_focus(search->cover, few);
    refiner_tidy(search->refiner);
    if (!explore(&exploration, error))
        return FALSE;
    *hurried |= deadline_passed(settings.deadline);
    const gint64 deadline = deadline_share(search->settings->deadline, 0.5);
    const gboolean ok =
        features_count(search->features, search->cover, search->window.examples, deadline, error);
    *hurried |= deadline_passed(deadline);
    return ok;
}

gboolean compose(const RuleSearch *whole, Theory *theory, double *price, gboolean *hurried,
                 GError **error)
{
    g_autoptr(Bitset) sample = sample_classes(whole->cover, whole->window.examples,
                                              FITTED_PER_CLASS, whole->settings->seed);
    RuleSearch search = *whole;
    search.window = sample_window(search.cover, whole->window.examples, sample);
    if (!fill_pool(&search, hurried, error))
        return FALSE;
    g_autoptr(Bitset) examples = NULL;
    const FeatureMatrix matrix = matrix_for(&search, &examples);
    g_autoptr(GArray) columns = matrix.columns;
    G_GNUC_UNUSED g_autoptr(Sieve) sieve = matrix.sieve;
    FeatureMatrix for_pricing = matrix;
    for_pricing.deadline = deadline_share(matrix.deadline, 0.6);
    if (!dnf_choose_price(&for_pricing, examples, cover_threads(search.cover), price, error))
        return FALSE;
    *hurried |= deadline_passed(for_pricing.deadline);
    g_autoptr(GArray) rules =
        dnf_fit(&matrix, examples, *price, search.settings->strategy->composing == EFFORT_GREEDY);
    note(search.settings->notes, NOTE_PROGRESS,
         "combined %u features into %u rule%s, where a condition must mend %.3g errors",
         columns->len, rules->len, plural(rules->len), *price);
    for (guint i = 0; i < rules->len; i++) {
        Clause *clause = clause_of(&search, &g_array_index(rules, Conjunction, i));
        if (clause != NULL)
            g_ptr_array_add(theory, clause);
    }
    return TRUE;
}

gboolean compose_samples(Counts examples)
{
    return MAX(examples.positives, examples.negatives) > FITTED_PER_CLASS;
}
