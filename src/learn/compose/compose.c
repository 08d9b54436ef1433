#include "learn/compose/compose.h"

#include "base/deadline.h"
#include "learn/compose/explore.h"
#include "learn/compose/ruleset.h"
#include "learn/sample.h"
#include "logic/subsume.h"

enum {
    FITTED_PER_CLASS = 2000,
    EXPLORED_PER_CLASS = 400,
};

static void trait_clear(void *trait)
{
    g_free(((Trait *)trait)->holds);
}

/* Sets `examples` to all the matrix has. Their order is random, and the same on every engine. */
static Matrix matrix_for(const Hunt *hunt, Bitset **examples)
{
    const SearchSettings *settings = hunt->settings;
    const Counts counts = cover_counts(hunt->cover, hunt->window.examples);
    const Matrix matrix = {g_array_new(FALSE, FALSE, sizeof(Trait)),
                           counts.positives / BITSET_WORD + 1,
                           hunt->window.weight,
                           settings->max_length,
                           settings->max_rules,
                           settings->min_positives,
                           settings->deadline};
    g_array_set_clear_func(matrix.traits, trait_clear);
    const guint first_negative = matrix.positive_words * BITSET_WORD;
    g_autoptr(GArray) order = sample_shuffle(hunt->cover, hunt->window.examples, settings->seed);
    g_autofree guint *places = g_new0(guint, hunt->window.examples->size);
    for (guint i = 0; i < order->len; i++)
        places[g_array_index(order, guint, i)] =
            i < counts.positives ? i : first_negative + i - counts.positives;
    *examples = bitset_rearranged(hunt->window.examples, places, first_negative + counts.negatives);
    for (guint i = 0; i < hunt->features->list->len; i++) {
        const Feature *feature = feature_at(hunt->features, i);
        const Trait trait = {bitset_rearranged(feature->covered, places, (*examples)->size),
                             feature->length, feature->negatable};
        g_array_append_val(matrix.traits, trait);
    }
    return matrix;
}

static Clause *clause_of(const Hunt *hunt, const Conjunction *rule)
{
    g_autoptr(Clause) clause = clause_copy(hunt->start);
    for (guint i = 0; i < rule->n_conditions; i++) {
        if (!feature_add_to(feature_at(hunt->features, rule->conditions[i] / 2),
                            rule->conditions[i] % 2 == 1, clause))
            return NULL;
    }
    clause_fold(clause);
    clause_drop_redundant(clause);
    clause_renumber(clause, NULL);
    return g_steal_pointer(&clause);
}

/* Under a time limit, each step leaves the next ones their share. */
static gboolean fill_pool(const Hunt *hunt, GError **error)
{
    SearchSettings settings = *hunt->settings;
    g_autoptr(Bitset) few =
        sample_classes(hunt->cover, hunt->window.examples, EXPLORED_PER_CLASS, settings.seed);
    Hunt scout = *hunt;
    scout.settings = &settings;
    scout.window = sample_window(hunt->cover, hunt->window.examples, few);
    settings.deadline = deadline_share(hunt->settings->deadline, 0.4);
    cover_set_deadline(hunt->cover, settings.deadline);
    cover_focus(hunt->cover, few);
    refiner_tidy(hunt->refiner);
    return explore(&scout, error) &&
           features_count(hunt->features, hunt->cover, hunt->window.examples,
                          deadline_share(hunt->settings->deadline, 0.5), error);
}

gboolean compose(const Hunt *whole, Theory *theory, double *price, GError **error)
{
    g_autoptr(Bitset) sample = sample_classes(whole->cover, whole->window.examples,
                                              FITTED_PER_CLASS, whole->settings->seed);
    Hunt hunt = *whole;
    hunt.window = sample_window(hunt.cover, whole->window.examples, sample);
    if (!fill_pool(&hunt, error))
        return FALSE;
    g_autoptr(Bitset) examples = NULL;
    const Matrix matrix = matrix_for(&hunt, &examples);
    g_autoptr(GArray) traits = matrix.traits;
    Matrix hurried = matrix;
    hurried.deadline = deadline_share(matrix.deadline, 0.6);
    if (!ruleset_choose_price(&hurried, examples, cover_threads(hunt.cover), price, error))
        return FALSE;
    g_autoptr(GArray) rules = ruleset_fit(&matrix, examples, *price);
    note(hunt.settings->notes, NOTE_PROGRESS,
         "combined %u features into %u rule%s, where a condition must mend %.3g errors",
         traits->len, rules->len, plural(rules->len), *price);
    for (guint i = 0; i < rules->len; i++) {
        Clause *clause = clause_of(&hunt, &g_array_index(rules, Conjunction, i));
        if (clause != NULL)
            g_ptr_array_add(theory, clause);
    }
    return TRUE;
}

gboolean compose_samples(Counts examples)
{
    return MAX(examples.positives, examples.negatives) > FITTED_PER_CLASS;
}
