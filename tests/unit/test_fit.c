/* The parts of fitting: kernels, bins, conditions, folds, measures and decisions. */
#include "unit.h"

#include <math.h>
#include <string.h>

#include "fit/bins.h"
#include "fit/decision.h"
#include "fit/folds.h"
#include "fit/measures.h"

/* On both sides of the lengths at which a loop changes from vectors to single steps. */
static const guint SIZES[] = {1, 3, 4, 5, 31, 33, 63, 64, 65, 255, 257, 960, 1023, 1025, 1217};

static guint draw(GRand *random, guint limit)
{
    return (guint)g_rand_int_range(random, 0, (gint32)limit);
}

static guint8 *random_bins(GRand *random, guint size, guint n_bins)
{
    guint8 *bins = g_malloc0(bins_capacity(size));
    for (guint i = 0; i < size; i++)
        bins[i] = (guint8)draw(random, n_bins);
    return bins;
}

static Bitset *random_set(GRand *random, guint size)
{
    Bitset *set = bitset_new(size);
    for (guint i = 0; i < size; i++) {
        if (draw(random, 4) > 0)
            bitset_add(set, i);
    }
    return set;
}

/* The members of "0110" are 1 and 2. */
static Bitset *set_from(const char *bits)
{
    Bitset *set = bitset_new((guint)strlen(bits));
    for (guint i = 0; i < set->size; i++) {
        if (bits[i] == '1')
            bitset_add(set, i);
    }
    return set;
}

static void check_histogram(const Kernels *kernels, GRand *random, guint size, guint n_bins)
{
    g_autofree guint8 *bins = random_bins(random, 2 * size, n_bins);
    g_autofree guint32 *examples = g_new0(guint32, size);
    g_autofree SumPair *pairs = g_new0(SumPair, size);
    WeightedRows rows = {examples, pairs, size, 0};
    gint32 uppers[BIN_LIMIT] = {0};
    guint32 lowers[BIN_LIMIT] = {0};
    for (guint i = 0; i < size; i++) {
        const gint32 upper = g_rand_int_range(random, -65536, 65536);
        const guint32 lower = draw(random, 65536);
        examples[i] = 2 * i + draw(random, 2);
        pairs[i] = pair_of(upper, lower);
        rows.total += pairs[i];
        uppers[bins[examples[i]]] += upper;
        lowers[bins[examples[i]]] += lower;
    }
    g_autofree SumPair *sums = g_new(SumPair, n_bins);
    kernels->histogram(bins, n_bins, &rows, sums);
    for (guint bin = 0; bin < n_bins; bin++) {
        assert_int_equal(pair_upper(sums[bin]), uppers[bin]);
        assert_int_equal(pair_lower(sums[bin]), lowers[bin]);
    }
}

TEST(every_histogram_kernel_sums_as_a_plain_loop_does)
{
    static const guint bin_counts[] = {1, 2, 3, 4, 5, 33, BIN_LIMIT};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (gsize i = 0; i < G_N_ELEMENTS(SIZES); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(bin_counts); j++) {
            check_histogram(&KERNELS_PORTABLE, random, SIZES[i], bin_counts[j]);
            check_histogram(kernels_best(), random, SIZES[i], bin_counts[j]);
        }
    }
}

static void check_narrowing(const Kernels *kernels, GRand *random, guint size, BinSet set)
{
    g_autofree guint8 *bins = random_bins(random, size, BIN_LIMIT);
    g_autoptr(Bitset) narrowed = random_set(random, size);
    g_autoptr(Bitset) expected = bitset_new(size);
    BITSET_FOREACH (i, narrowed) {
        const gboolean inside = set.low <= bins[i] && bins[i] <= set.high && bins[i] != set.except;
        if (bins[i] == 0 ? set.with_zero : inside)
            bitset_add(expected, i);
    }
    kernels->narrow(bins, set, narrowed->words, narrowed->n_words);
    assert_true(bitset_equal(narrowed, expected));
}

/* Bins from 128 on would be negative in a signed comparison. */
TEST(every_narrowing_kernel_keeps_just_the_bins_of_the_set)
{
    static const BinSet sets[] = {{1, 255, 0, FALSE},   {0, 127, 0, FALSE},  {128, 255, 0, TRUE},
                                  {100, 200, 0, FALSE}, {1, 255, 200, TRUE}, {255, 255, 0, FALSE},
                                  {1, 0, 0, TRUE}};
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (gsize i = 0; i < G_N_ELEMENTS(SIZES); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(sets); j++) {
            check_narrowing(&KERNELS_PORTABLE, random, SIZES[i], sets[j]);
            check_narrowing(kernels_best(), random, SIZES[i], sets[j]);
        }
    }
}

TEST(every_bitset_loop_counts_as_a_plain_loop_does)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (gsize i = 0; i < G_N_ELEMENTS(SIZES); i++) {
        g_autoptr(Bitset) a = random_set(random, SIZES[i]);
        g_autoptr(Bitset) b = random_set(random, SIZES[i]);
        g_autoptr(Bitset) full = bitset_new_range(SIZES[i], 0, SIZES[i]);
        guint shared = 0;
        for (guint member = 0; member < SIZES[i]; member++)
            shared += bitset_has(a, member) && bitset_has(b, member);
        assert_int_equal(bitset_count_both(a, b), shared);
        assert_int_equal(bitset_count_both_portable(a, b), shared);
        assert_int_equal(bitset_count(full), SIZES[i]);
    }
}

TEST(a_cut_is_the_roundest_number_above_one_value_and_up_to_the_next)
{
    static const double cases[][3] = {{2, 3, 3},         {2980, 3140, 3000}, {0.27, 0.34, 0.3},
                                      {-7, 12, 0},       {41, 48, 45},       {100, 101, 101},
                                      {-130, -90, -100}, {99.5, 100, 100}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_near(bins_round_cut(cases[i][0], cases[i][1]), cases[i][2], 0);
    assert_false(signbit(bins_round_cut(-12, 7)));
    assert_near(bins_round_cut(1, nextafter(1, 2)), nextafter(1, 2), 0);
}

TEST(few_values_each_get_a_bin_and_null_gets_the_first)
{
    static const double counts[] = {7, NAN, 0, 1, 7, 300};
    static const double amounts[] = {7.5, NAN, -2, 0, 7.5, 1e12};
    const double *const columns[] = {counts, amounts};
    for (gsize i = 0; i < G_N_ELEMENTS(columns); i++) {
        Cuts cuts;
        guint8 bins[G_N_ELEMENTS(counts)];
        bins_choose(columns[i], sizeof bins, 32, bins_round_cut, &cuts);
        bins_assign(&cuts, columns[i], sizeof bins, bins);
        assert_int_equal(cuts.n_cuts, 3);
        assert_memory_equal(bins, "\3\0\1\2\3\4", sizeof bins);
    }
}

TEST(a_value_on_a_cut_belongs_to_the_bin_above)
{
    static const double values[] = {-INFINITY, 9.99, 10, 19.99, 20, INFINITY, NAN};
    guint8 bins[G_N_ELEMENTS(values)];
    bins_assign(&(Cuts){2, {10, 20}}, values, sizeof bins, bins);
    assert_memory_equal(bins, "\1\1\2\2\3\3\0", sizeof bins);
    bins_assign(&(Cuts){0}, values, sizeof bins, bins);
    assert_memory_equal(bins, "\1\1\1\1\1\1\0", sizeof bins);
}

TEST(many_values_share_at_most_255_bins_in_their_order)
{
    enum { COUNT = 5000, MOST = 255 };
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    double values[COUNT];
    guint8 bins[COUNT];
    for (guint i = 0; i < COUNT; i++)
        values[i] = exp(g_rand_double_range(random, -5, 15));
    Cuts cuts;
    bins_choose(values, COUNT, MOST, bins_round_cut, &cuts);
    bins_assign(&cuts, values, COUNT, bins);
    assert_in_range(cuts.n_cuts, 200, MOST - 1);
    guint sizes[BIN_LIMIT] = {0};
    for (guint i = 0; i < COUNT; i++) {
        guint passed = 0;
        for (guint j = 0; j < cuts.n_cuts; j++)
            passed += cuts.cuts[j] <= values[i];
        assert_int_equal(bins[i], passed + 1);
        assert_in_range(++sizes[bins[i]], 1, 5 * COUNT / MOST);
    }
}

TEST(null_passes_only_the_negated_forms)
{
    /* Of examples with the bins 0 to 3, those that meet each form at bin 2. */
    static const char *const covers[N_FORMS] = {
        [FORM_AT_LEAST] = "0011", [FORM_BELOW] = "0100",  [FORM_IS] = "0010",
        [FORM_IS_NOT] = "0101",   [FORM_NOT_IS] = "1101", [FORM_NOT_AT_LEAST] = "1100",
        [FORM_NOT_BELOW] = "1011"};
    guint8 bins[128] = {0, 1, 2, 3};
    const Feature feature = {.bins = bins, .n_bins = 4};
    g_autoptr(Bitset) all = set_from("1111");
    for (TestForm form = 0; form < N_FORMS; form++) {
        g_autoptr(Bitset) covered =
            conjunction_cover(&(Conjunction){1, {condition_on(&feature, form, 2)}}, all);
        g_autoptr(Bitset) expected = set_from(covers[form]);
        assert_true(bitset_equal(covered, expected));
    }
}

TEST(of_features_with_the_same_bins_the_cheapest_stays)
{
    Feature dear = {.cost = 3, .content = 7};
    Feature cheap = {.cost = 1, .content = 7};
    Feature first = {.cost = 2, .content = 8};
    Feature second = {.cost = 2, .content = 9};
    g_autoptr(GPtrArray) features = g_ptr_array_new();
    g_ptr_array_add(features, &dear);
    g_ptr_array_add(features, &second);
    g_ptr_array_add(features, &cheap);
    g_ptr_array_add(features, &first);
    features_put_in_order(features);
    assert_int_equal(features->len, 3);
    assert_ptr_equal(features->pdata[0], &cheap);
    assert_ptr_equal(features->pdata[1], &first);
    assert_ptr_equal(features->pdata[2], &second);
}

TEST(folds_share_out_each_class_whatever_the_order_of_the_examples)
{
    enum { COUNT = 103, RARE = 11, FOLDS = 5 };
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    FoldCard cards[COUNT];
    FoldCard reversed[COUNT];
    for (guint i = 0; i < COUNT; i++)
        reversed[COUNT - 1 - i] = cards[i] = (FoldCard){g_rand_int(random), i < RARE};
    g_autoptr(GPtrArray) folds = folds_deal(cards, COUNT, FOLDS);
    g_autoptr(GPtrArray) others = folds_deal(reversed, COUNT, FOLDS);
    g_autoptr(Bitset) rare = bitset_new_range(COUNT, 0, RARE);
    g_autoptr(Bitset) dealt = bitset_new(COUNT);
    for (guint fold = 0; fold < FOLDS; fold++) {
        assert_in_range(bitset_count(folds->pdata[fold]), 20, 21);
        assert_in_range(bitset_count_both(folds->pdata[fold], rare), 2, 3);
        assert_int_equal(bitset_count_both(folds->pdata[fold], dealt), 0);
        bitset_unite(dealt, folds->pdata[fold]);
        BITSET_FOREACH (example, (const Bitset *)folds->pdata[fold])
            assert_true(bitset_has(others->pdata[fold], COUNT - 1 - example));
    }
    assert_int_equal(bitset_count(dealt), COUNT);
}

TEST(one_fold_is_tested_only_where_the_rarer_class_is_large)
{
    assert_int_equal(folds_usual(1000000, 100).n_tested, 5);
    assert_int_equal(folds_usual(50000, 25000).n_tested, 1);
    assert_int_equal(folds_usual(50000, 25000).n_folds, 5);
    assert_int_equal(folds_asked(10, 50000).n_tested, 10);
    assert_int_equal(folds_asked(10, 3).n_folds, 3);
}

/* 30 true positives, 10 false ones, 20 false negatives and 140 true ones. */
TEST(measures_follow_their_textbook_formulas)
{
    const Outcome outcome = {{30, 10}, {50, 150}, {1, 1}, 0, {0, 0}};
    const Estimate correlation = measure_correlation(&outcome);
    assert_near(measure_precision(&outcome).value, 0.75, 1e-12);
    assert_near(measure_recall(&outcome).value, 0.6, 1e-12);
    assert_near(measure_f1(&outcome).value, 2.0 / 3, 1e-12);
    assert_near(correlation.value, (30 * 140 - 10 * 20) / sqrt(40.0 * 50 * 150 * 160), 1e-12);
    assert_true(correlation.low < correlation.value && correlation.value < correlation.high);
    assert_near(measure_correlation(&(Outcome){{50, 0}, {50, 150}, {1, 1}, 0, {0, 0}}).value, 1,
                1e-12);
    assert_near(measure_correlation(&(Outcome){{0, 150}, {50, 150}, {1, 1}, 0, {0, 0}}).value, -1,
                1e-12);
    assert_near(measure_correlation(&(Outcome){{50, 150}, {50, 150}, {1, 1}, 0, {0, 0}}).value, 0,
                0);
}

/* Now 90 false positives and 1,260 true negatives. */
TEST(a_sampled_negative_counts_for_all_the_rows_that_it_stands_for)
{
    const Outcome outcome = {{30, 10}, {50, 150}, {9, 1}, 0, {0, 0}};
    assert_near(measure_precision(&outcome).value, 0.25, 1e-12);
    assert_near(measure_recall(&outcome).value, 0.6, 1e-12);
    assert_near(measure_f1(&outcome).value, 60.0 / 170, 1e-12);
    assert_near(measure_correlation(&outcome).value,
                (30 * 1260 - 90 * 20) / sqrt(120.0 * 50 * 1350 * 1280), 1e-12);
}

/* The ends are the roots p of (share - p)^2 = 1.96^2 p (1 - p) / trials. */
TEST(a_proportion_has_wilsons_interval)
{
    const Estimate some = measure_recall(&(Outcome){{81, 0}, {263, 1}, {1, 1}, 0, {0, 0}});
    const Estimate none = measure_recall(&(Outcome){{0, 0}, {20, 1}, {1, 1}, 0, {0, 0}});
    assert_near(some.low, 0.2553, 5e-5);
    assert_near(some.high, 0.3662, 5e-5);
    assert_near(none.low, 0, 1e-12);
    assert_near(none.high, 0.1611, 5e-5);
}

TEST(what_the_examples_cannot_tell_is_unknown)
{
    assert_true(isnan(measure_precision(&(Outcome){{0, 0}, {5, 5}, {1, 1}, 0, {0, 0}}).value));
    assert_true(isnan(measure_recall(&(Outcome){{0, 2}, {0, 5}, {1, 1}, 0, {0, 0}}).value));
    assert_true(isnan(measure_correlation(&(Outcome){{2, 0}, {5, 0}, {1, 1}, 0, {0, 0}}).value));
    assert_true(isnan(measure_auc((Ranking){0, 0}, &(Outcome){.total = {5, 0}}).value));
}

/* The positives at 9, 5 and 1 are ahead of 3, 1 + 1/2 + 1/2 and 0 negatives. */
TEST(a_tie_counts_half_towards_the_auc)
{
    static const double scores[] = {5, 9, 5, 2, 1, 5, 99};
    g_autoptr(Bitset) examples = set_from("1111110");
    g_autoptr(Bitset) positives = set_from("0110100");
    const Ranking ranking = measure_ranking(scores, examples, positives);
    assert_near(ranking.pairs, 9, 0);
    assert_near(ranking.ordered, 5, 0);
    assert_near(measure_auc(ranking, &(Outcome){.total = {3, 3}}).value, 5.0 / 9, 1e-12);
}

/* By chance the Mann-Whitney statistic of m and n examples has the variance (m + n + 1) / 12mn. */
TEST(the_interval_of_an_auc_at_chance_is_that_of_mann_and_whitney)
{
    const Estimate auc = measure_auc((Ranking){1e6, 5e5}, &(Outcome){.total = {1000, 1000}});
    assert_near(auc.low, 0.5 - 1.96 * sqrt(2001 / 12e6), 1e-4);
    assert_near(auc.high, 0.5 + 1.96 * sqrt(2001 / 12e6), 1e-4);
}

TEST(a_perfect_split_of_even_classes_is_a_bit_of_evidence_for_each_example)
{
    assert_near(hits_evidence((Hits){10, 0}, (Hits){10, 10}), 20 * G_LN2, 1e-9);
    assert_near(hits_evidence((Hits){0, 10}, (Hits){10, 10}), 20 * G_LN2, 1e-9);
    assert_near(hits_evidence((Hits){2, 6}, (Hits){10, 30}), 0, 1e-9);
}

TEST(the_most_reliable_rule_decides_and_one_that_decides_nothing_is_dropped)
{
    guint8 bins[128] = {1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3};
    const Feature feature = {.bins = bins, .n_bins = 4};
    g_autoptr(Bitset) all = set_from("111111111111");
    g_autoptr(Bitset) first = set_from("111010000000");
    g_autoptr(Bitset) second = set_from("000001110000");
    g_autoptr(Bitset) third = set_from("000100001111");
    const ClassSets classes = {3, (Bitset *[]){first, second, third}, (const double[]){1, 1, 1}};
    const Vote proposed[] = {{{1, {condition_on(&feature, FORM_IS, 3)}}, 0, 0},
                             {{1, {condition_on(&feature, FORM_AT_LEAST, 2)}}, 1, 0},
                             {{1, {condition_on(&feature, FORM_IS, 3)}}, 2, 0}};
    g_autoptr(GArray) votes = g_array_new(FALSE, FALSE, sizeof(Vote));
    g_array_append_vals(votes, proposed, G_N_ELEMENTS(proposed));
    decision_make(votes, &classes, all);
    assert_int_equal(votes->len, 3);
    assert_int_equal(g_array_index(votes, Vote, 0).class, 2);
    assert_int_equal(g_array_index(votes, Vote, 1).class, 1);
    assert_int_equal(g_array_index(votes, Vote, 2).class, 0);
    assert_int_equal(g_array_index(votes, Vote, 2).rule.length, 0);
    guint confusion[9] = {0};
    decision_count(votes, &classes, all, confusion);
    assert_memory_equal(confusion, ((const guint[]){3, 1, 0, 0, 3, 0, 1, 0, 4}), sizeof confusion);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_histogram_kernel_sums_as_a_plain_loop_does),
        cmocka_unit_test(every_narrowing_kernel_keeps_just_the_bins_of_the_set),
        cmocka_unit_test(every_bitset_loop_counts_as_a_plain_loop_does),
        cmocka_unit_test(a_cut_is_the_roundest_number_above_one_value_and_up_to_the_next),
        cmocka_unit_test(few_values_each_get_a_bin_and_null_gets_the_first),
        cmocka_unit_test(a_value_on_a_cut_belongs_to_the_bin_above),
        cmocka_unit_test(many_values_share_at_most_255_bins_in_their_order),
        cmocka_unit_test(null_passes_only_the_negated_forms),
        cmocka_unit_test(of_features_with_the_same_bins_the_cheapest_stays),
        cmocka_unit_test(folds_share_out_each_class_whatever_the_order_of_the_examples),
        cmocka_unit_test(one_fold_is_tested_only_where_the_rarer_class_is_large),
        cmocka_unit_test(measures_follow_their_textbook_formulas),
        cmocka_unit_test(a_sampled_negative_counts_for_all_the_rows_that_it_stands_for),
        cmocka_unit_test(a_proportion_has_wilsons_interval),
        cmocka_unit_test(what_the_examples_cannot_tell_is_unknown),
        cmocka_unit_test(a_tie_counts_half_towards_the_auc),
        cmocka_unit_test(the_interval_of_an_auc_at_chance_is_that_of_mann_and_whitney),
        cmocka_unit_test(a_perfect_split_of_even_classes_is_a_bit_of_evidence_for_each_example),
        cmocka_unit_test(the_most_reliable_rule_decides_and_one_that_decides_nothing_is_dropped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
