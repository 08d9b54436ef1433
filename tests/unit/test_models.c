/* The search for conjunctions, scorecards and rule sets, on matrices with planted rules. */
#include "unit.h"

#include "base/deadline.h"
#include "fit/rule_set.h"

enum { N_FEATURES = 24, N_VALUES = 10 };

/* The chance that an example is positive, by its bins. */
typedef double (*ChanceFunc)(const guint8 *bins);

/* Independent features, each spread evenly over the bins from 1 to N_VALUES. */
typedef struct {
    Feature features[N_FEATURES];
    GPtrArray *list;
    Bitset *all;
    Bitset *positives;
    double *chances;
    guint64 n_judged;
    SearchSpace space;
    Labels labels;
} Planted;

static Planted *planted_new(guint size, ChanceFunc chance, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Planted *planted = g_new(Planted, 1);
    *planted = (Planted){.list = g_ptr_array_new(),
                         .all = bitset_new_range(size, 0, size),
                         .positives = bitset_new(size),
                         .chances = g_new(double, size)};
    for (guint i = 0; i < N_FEATURES; i++) {
        planted->features[i] = (Feature){.bins = g_malloc0(bins_capacity(size)),
                                         .n_bins = N_VALUES + 1,
                                         .forms = 1U << FORM_AT_LEAST | 1U << FORM_BELOW,
                                         .cost = log(N_FEATURES * 2 * (N_VALUES - 1)),
                                         .width = 1,
                                         .content = i};
        g_ptr_array_add(planted->list, &planted->features[i]);
    }
    for (guint example = 0; example < size; example++) {
        guint8 bins[N_FEATURES];
        for (guint i = 0; i < N_FEATURES; i++)
            planted->features[i].bins[example] = bins[i] =
                (guint8)g_rand_int_range(random, 1, N_VALUES + 1);
        planted->chances[example] = chance(bins);
        if (g_rand_double(random) < planted->chances[example])
            bitset_add(planted->positives, example);
    }
    planted->space = (SearchSpace){.features = planted->list,
                                   .beam = 3,
                                   .max_length = 3,
                                   .max_width = CONDITION_LIMIT,
                                   .threads = 1,
                                   .deadline = NO_DEADLINE,
                                   .n_judged = &planted->n_judged};
    planted->labels =
        (Labels){.training = planted->all, .positives = planted->positives, .weights = {1, 1}};
    return planted;
}

static void planted_free(Planted *planted)
{
    for (guint i = 0; i < N_FEATURES; i++)
        g_free(planted->features[i].bins);
    g_ptr_array_unref(planted->list);
    g_free(planted->all);
    g_free(planted->positives);
    g_free(planted->chances);
    g_free(planted);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Planted, planted_free)

/* As in "2>=6 11<4", by the number of the feature. */
static char *rule_text(const Conjunction *rule)
{
    GString *text = g_string_new(NULL);
    for (guint feature = 0; feature < N_FEATURES; feature++) {
        for (guint i = 0; i < rule->length; i++) {
            const Condition condition = rule->conditions[i];
            if (condition.feature->content == feature)
                g_string_append_printf(text, "%s%u%s%u", text->len > 0 ? " " : "", feature,
                                       condition.form == FORM_AT_LEAST ? ">=" : "<", condition.bin);
        }
    }
    return g_string_free(text, FALSE);
}

static double one_rule(const guint8 *bins)
{
    return bins[2] >= 6 && bins[11] < 4 && bins[23] >= 3;
}

static double two_rules(const guint8 *bins)
{
    return (bins[0] >= 7 && bins[5] < 6) || (bins[9] >= 9 && bins[17] < 4);
}

static double sharp_and_blunt(const guint8 *bins)
{
    return bins[3] >= 10 ? 0.95 : bins[7] < 3 ? 0.6 : 0.03;
}

static double rare_segment(const guint8 *bins)
{
    return bins[4] >= 10 ? 0.3 : 0.01;
}

static double additive(const guint8 *bins)
{
    return 1 / (1 + exp(2 - 2 * (bins[1] >= 6) - 1.5 * (bins[8] < 4 && bins[20] >= 5)));
}

static double mere_chance(const guint8 *bins G_GNUC_UNUSED)
{
    return 0.3;
}

/* `upper` is the positives and `lower` all examples, of which one_rule() takes 12%. */
static Merit judge_excess(Sums sums, const void *data G_GNUC_UNUSED)
{
    return (Merit){sums.upper - 0.12 * sums.lower, 2 * sums.upper - sums.lower};
}

static ConjunctionSearch search_on(const Planted *planted, SumPair *pairs)
{
    BITSET_FOREACH (example, planted->all)
        pairs[example] = pair_of(bitset_has(planted->positives, example), 1);
    return (ConjunctionSearch){.space = planted->space,
                               .examples = planted->all,
                               .pairs = pairs,
                               .unit = 1,
                               .judge = judge_excess,
                               .prices = {0.1, 0.1, 0}};
}

/* With fewer examples the search would not wake its threads. */
TEST(the_search_finds_a_planted_conjunction_with_any_number_of_threads)
{
    enum { SIZE = 20001 };
    g_autoptr(Planted) planted = planted_new(SIZE, one_rule, 1);
    g_autofree SumPair *pairs = g_new(SumPair, SIZE);
    ConjunctionSearch search = search_on(planted, pairs);
    for (search.space.threads = 1; search.space.threads <= 4; search.space.threads++) {
        const Found found = conjunctions_search(&search);
        assert_takes(rule_text(&found.conjunction), "2>=6 11<4 23>=3");
        assert_near(found.merit.quality,
                    bitset_count(planted->positives) - 0.3 * planted->features[0].cost, 1e-9);
    }
}

TEST(the_search_keeps_to_its_length_and_its_width)
{
    enum { SIZE = 3000 };
    g_autoptr(Planted) planted = planted_new(SIZE, one_rule, 2);
    g_autofree SumPair *pairs = g_new(SumPair, SIZE);
    ConjunctionSearch search = search_on(planted, pairs);
    search.space.max_length = 2;
    Found found = conjunctions_search(&search);
    assert_takes(rule_text(&found.conjunction), "2>=6 11<4");
    search.space.max_length = 3;
    planted->features[23].width = CONDITION_LIMIT;
    found = conjunctions_search(&search);
    assert_takes(rule_text(&found.conjunction), "2>=6 11<4");
}

TEST(improving_moves_a_threshold_and_replaces_a_needless_condition)
{
    enum { SIZE = 3000 };
    g_autoptr(Planted) planted = planted_new(SIZE, one_rule, 3);
    g_autofree SumPair *pairs = g_new(SumPair, SIZE);
    const ConjunctionSearch search = search_on(planted, pairs);
    const Feature *features = planted->features;
    const Conjunction rough = {3,
                               {condition_on(&features[2], FORM_AT_LEAST, 8),
                                condition_on(&features[11], FORM_BELOW, 4),
                                condition_on(&features[5], FORM_BELOW, 9)}};
    Found found = conjunctions_improve(&search, conjunctions_judge(&search, &rough), FALSE);
    assert_takes(rule_text(&found.conjunction), "2>=6 11<4");
    found = conjunctions_improve(&search, conjunctions_judge(&search, &rough), TRUE);
    assert_takes(rule_text(&found.conjunction), "2>=6 11<4 23>=3");
}

/* The mean distance of the scorecard's probabilities from the true ones, outside `training`. */
static double held_out_error(const Planted *planted, const Scorecard *scorecard,
                             const Bitset *training)
{
    g_autofree double *log_odds = scorecard_totals(scorecard, training->size);
    double error = 0;
    BITSET_FOREACH (example, planted->all) {
        if (!bitset_has(training, example))
            error += fabs(1 / (1 + exp(-log_odds[example])) - planted->chances[example]);
    }
    return error / (training->size - bitset_count(training));
}

TEST(a_scorecard_gives_the_planted_probabilities_on_held_out_examples)
{
    g_autoptr(Planted) planted = planted_new(10000, additive, 4);
    g_autoptr(Bitset) training = bitset_new_range(10000, 0, 8000);
    planted->labels.training = training;
    g_autofree Scorecard *scorecard =
        scorecard_fit(&planted->space, &planted->labels, SCORECARD_LIMIT);
    assert_true(scorecard->significant);
    assert_near(held_out_error(planted, scorecard, training), 0, 0.03);
}

TEST(a_scorecard_from_a_sample_of_the_negatives_gives_the_odds_of_all_rows)
{
    g_autoptr(Planted) planted = planted_new(16000, additive, 5);
    g_autoptr(Bitset) training = bitset_new(16000);
    for (guint example = 0; example < 14000; example++) {
        if (example % 4 == 0 || bitset_has(planted->positives, example))
            bitset_add(training, example);
    }
    planted->labels.training = training;
    planted->labels.weights[0] = 4;
    g_autofree Scorecard *scorecard =
        scorecard_fit(&planted->space, &planted->labels, SCORECARD_LIMIT);
    assert_near(held_out_error(planted, scorecard, training), 0, 0.03);
}

TEST(a_scorecard_depends_neither_on_held_out_labels_nor_on_threads)
{
    g_autoptr(Planted) planted = planted_new(20000, additive, 6);
    g_autoptr(Bitset) training = bitset_new_range(20000, 0, 18000);
    planted->labels.training = training;
    g_autofree Scorecard *first = scorecard_fit(&planted->space, &planted->labels, 4);
    bitset_intersect(planted->positives, training);
    planted->space.threads = 3;
    g_autofree Scorecard *second = scorecard_fit(&planted->space, &planted->labels, 4);
    assert_in_range(first->n_rules, 2, 4);
    assert_int_equal(second->n_rules, first->n_rules);
    assert_near(second->base, first->base, 0);
    for (guint i = 0; i < first->n_rules; i++) {
        assert_true(conjunction_equal(&second->rules[i], &first->rules[i]));
        assert_near(second->weights[i], first->weights[i], 0);
    }
}

/* Where labels have no noise, boosting takes the same rules again and again. */
TEST(a_scorecard_has_each_rule_once_and_the_heaviest_first)
{
    g_autoptr(Planted) planted = planted_new(2000, two_rules, 7);
    g_autofree Scorecard *scorecard =
        scorecard_fit(&planted->space, &planted->labels, SCORECARD_LIMIT);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < scorecard->n_rules; i++) {
        assert_true(g_hash_table_add(seen, rule_text(&scorecard->rules[i])));
        assert_true(i == 0 || fabs(scorecard->weights[i]) <= fabs(scorecard->weights[i - 1]));
    }
    assert_true(g_hash_table_contains(seen, "0>=7 5<6"));
    assert_true(g_hash_table_contains(seen, "9>=9 17<4"));
}

static RuleSetSettings usual_settings(const Planted *planted)
{
    return (RuleSetSettings){.space = planted->space,
                             .seeding = {0, 1},
                             .max_negatives = G_MAXUINT,
                             .min_positives = 2,
                             .max_rules = G_MAXUINT};
}

/* The rules, each with a semicolon after it. */
static char *fit_rules(const Planted *planted, const RuleSetSettings *settings, RuleSetEnd *end)
{
    g_autofree Scorecard *scorecard = scorecard_fit(&planted->space, &planted->labels, 10);
    g_autoptr(GArray) rules = rule_set_fit(settings, &planted->labels, scorecard, end);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < rules->len; i++) {
        g_autofree char *rule = rule_text(&g_array_index(rules, Conjunction, i));
        g_string_append_printf(text, "%s;", rule);
    }
    return g_string_free(text, FALSE);
}

TEST(random_labels_seldom_give_a_significant_scorecard_or_a_rule)
{
    guint n_significant = 0;
    guint n_with_rules = 0;
    for (guint32 seed = 1; seed <= 20; seed++) {
        g_autoptr(Planted) planted = planted_new(600, mere_chance, seed);
        g_autofree Scorecard *scorecard =
            scorecard_fit(&planted->space, &planted->labels, SCORECARD_LIMIT);
        const RuleSetSettings settings = usual_settings(planted);
        RuleSetEnd end = END_BY_TIME;
        g_autoptr(GArray) rules = rule_set_fit(&settings, &planted->labels, scorecard, &end);
        n_significant += scorecard->significant != FALSE;
        n_with_rules += rules->len > 0;
        assert_int_equal(end == END_BY_CHANCE, rules->len == 0);
    }
    assert_in_range(n_significant, 0, 1);
    assert_in_range(n_with_rules, 0, 1);
}

TEST(a_rule_set_is_the_planted_one_with_the_largest_rule_first)
{
    g_autoptr(Planted) planted = planted_new(3000, two_rules, 8);
    RuleSetSettings settings = usual_settings(planted);
    RuleSetEnd end = END_BY_TIME;
    assert_takes(fit_rules(planted, &settings, &end), "0>=7 5<6;9>=9 17<4;");
    assert_int_equal(end, END_BY_COVERAGE);
    settings.max_rules = 1;
    assert_takes(fit_rules(planted, &settings, &end), "0>=7 5<6;");
    assert_int_equal(end, END_BY_COUNT);
}

TEST(rules_without_negatives_are_found_from_seeds_too)
{
    g_autoptr(Planted) planted = planted_new(3000, two_rules, 9);
    RuleSetSettings settings = usual_settings(planted);
    settings.max_negatives = 0;
    settings.seeding = (Seeding){1, 4};
    RuleSetEnd end = END_BY_TIME;
    assert_takes(fit_rules(planted, &settings, &end), "0>=7 5<6;9>=9 17<4;");
    assert_int_equal(end, END_BY_COVERAGE);
}

TEST(min_precision_keeps_the_sharp_rule_and_drops_the_blunt_one)
{
    g_autoptr(Planted) planted = planted_new(4000, sharp_and_blunt, 10);
    RuleSetSettings settings = usual_settings(planted);
    RuleSetEnd end = END_BY_TIME;
    assert_takes(fit_rules(planted, &settings, &end), "7<3;3>=10;");
    settings.min_precision = 0.9;
    assert_takes(fit_rules(planted, &settings, &end), "3>=10;");
}

TEST(a_segment_far_above_the_base_rate_is_a_rule_though_mostly_negative)
{
    g_autoptr(Planted) planted = planted_new(8000, rare_segment, 11);
    RuleSetSettings settings = usual_settings(planted);
    RuleSetEnd end = END_BY_TIME;
    assert_takes(fit_rules(planted, &settings, &end), "4>=10;");
    settings.min_precision = 0.6;
    settings.min_positives = 50;
    assert_takes(fit_rules(planted, &settings, &end), "");
    assert_int_equal(end, END_BY_BOUNDS);
}

TEST(a_deadline_in_the_past_ends_a_rule_set_by_time)
{
    g_autoptr(Planted) planted = planted_new(500, two_rules, 12);
    RuleSetSettings settings = usual_settings(planted);
    settings.space.deadline = 0;
    RuleSetEnd end = END_BY_CHANCE;
    assert_takes(fit_rules(planted, &settings, &end), "");
    assert_int_equal(end, END_BY_TIME);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_search_finds_a_planted_conjunction_with_any_number_of_threads),
        cmocka_unit_test(the_search_keeps_to_its_length_and_its_width),
        cmocka_unit_test(improving_moves_a_threshold_and_replaces_a_needless_condition),
        cmocka_unit_test(a_scorecard_gives_the_planted_probabilities_on_held_out_examples),
        cmocka_unit_test(a_scorecard_from_a_sample_of_the_negatives_gives_the_odds_of_all_rows),
        cmocka_unit_test(a_scorecard_depends_neither_on_held_out_labels_nor_on_threads),
        cmocka_unit_test(a_scorecard_has_each_rule_once_and_the_heaviest_first),
        cmocka_unit_test(random_labels_seldom_give_a_significant_scorecard_or_a_rule),
        cmocka_unit_test(a_rule_set_is_the_planted_one_with_the_largest_rule_first),
        cmocka_unit_test(rules_without_negatives_are_found_from_seeds_too),
        cmocka_unit_test(min_precision_keeps_the_sharp_rule_and_drops_the_blunt_one),
        cmocka_unit_test(a_segment_far_above_the_base_rate_is_a_rule_though_mostly_negative),
        cmocka_unit_test(a_deadline_in_the_past_ends_a_rule_set_by_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
