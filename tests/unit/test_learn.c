/* The clause learner's parts that need no data: the sieve, and the choice of the fewest sets. */
#include "unit.h"

#include "learn/compose/sieve.h"
#include "learn/set_cover.h"

enum { POSITIVES = 9 * BITSET_WORD, EXAMPLES = 20 * BITSET_WORD, FEATURES = 203 };

static Bitset *random_set(GRand *random, guint size, double low_share, double high_share)
{
    Bitset *set = bitset_new(size);
    for (guint i = 0; i < size; i++) {
        if (g_rand_double(random) < (i < POSITIVES ? low_share : high_share))
            bitset_add(set, i);
    }
    return set;
}

static Counts count_slowly(const Bitset *covered, const Bitset *holds, gboolean negated)
{
    Counts counts = {0, 0};
    BITSET_FOREACH (example, covered)
        *(example < POSITIVES ? &counts.positives : &counts.negatives) +=
            bitset_has(holds, example) != negated;
    return counts;
}

/* By how much a condition clears the hurdle, as sieve.h defines that. */
static double margin(const Hurdle *hurdle, Counts counts, guint length)
{
    const double p = counts.positives * hurdle->weight.positives;
    const double n = counts.negatives * hurdle->weight.negatives;
    const double cost = (length - 1) * hurdle->literal_price;
    const double gain = n > 0 ? p * (log2(p / (p + n)) + hurdle->prior_bits) : -G_MAXDOUBLE;
    return MIN(p - hurdle->profit,
               MAX(p - n * hurdle->negative_cost - hurdle->profit, gain - hurdle->rank)) -
           cost;
}

static void check_sieve(const GArray *columns, const Bitset *covered, const Hurdle *hurdle,
                        gboolean portable)
{
    enum { CLEAR_MISS = -20 };
    g_autoptr(Sieve) sieve = sieve_new(columns, POSITIVES / BITSET_WORD, covered->n_words);
    g_autoptr(Bitset) survived = bitset_new(2 * FEATURES);
    for (guint next = 0; next < FEATURES;) {
        Survivor survivors[SIEVE_CONDITIONS];
        const guint n_survivors =
            (portable ? sieve_run_portable : sieve_run)(sieve, covered, hurdle, &next, survivors);
        for (guint i = 0; i < n_survivors; i++) {
            const guint condition = survivors[i].condition;
            const Counts counts =
                count_slowly(covered, g_array_index(columns, FeatureColumn, condition / 2).holds,
                             condition % 2 == 1);
            assert_memory_equal(&counts, &survivors[i].counts, sizeof counts);
            bitset_add(survived, condition);
        }
    }
    assert_in_range(bitset_count(survived), 10, FEATURES);
    for (guint condition = 0; condition < 2 * FEATURES; condition++) {
        const FeatureColumn *column = &g_array_index(columns, FeatureColumn, condition / 2);
        const double own = margin(hurdle, count_slowly(covered, column->holds, condition % 2 == 1),
                                  column->length);
        const gboolean allowed = condition % 2 == 0 || column->negatable;
        assert_true(bitset_has(survived, condition) ? allowed && own > CLEAR_MISS
                                                    : !allowed || !(own > 0));
    }
}

TEST(the_sieve_passes_what_matters_and_little_else)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GPtrArray) sets = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(FeatureColumn));
    for (guint i = 0; i < FEATURES; i++) {
        const double share = g_rand_double_range(random, 0.05, 0.95);
        g_ptr_array_add(
            sets, random_set(random, EXAMPLES, share, g_rand_double_range(random, 0.05, 0.95)));
        g_array_append_vals(columns, &(FeatureColumn){sets->pdata[i], 1 + i % 4, i % 3 > 0}, 1);
    }
    g_autoptr(Bitset) covered = random_set(random, EXAMPLES, 0.9, 1);
    const Hurdle hurdle = {count_slowly(covered, covered, FALSE), {1, 2}, 1.5, 2, 3, 60, 250};
    check_sieve(columns, covered, &hurdle, FALSE);
    check_sieve(columns, covered, &hurdle, TRUE);
}

enum { MEMBERS = 14, SETS = 12 };

static guint cheapest_by_trying_all(const GArray *sets)
{
    guint cheapest = G_MAXUINT;
    for (guint choice = 0; choice < 1U << SETS; choice++) {
        guint64 members = 0;
        guint cost = 0;
        for (guint i = 0; i < SETS; i++) {
            members |= choice >> i & 1U ? g_array_index(sets, CoverSet, i).members->words[0] : 0;
            cost += choice >> i & 1U ? g_array_index(sets, CoverSet, i).cost : 0;
        }
        cheapest = members == (1U << MEMBERS) - 1 ? MIN(cheapest, cost) : cheapest;
    }
    return cheapest;
}

TEST(the_cheapest_cover_is_found_where_there_is_one)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(Bitset) whole = bitset_new_range(MEMBERS, 0, MEMBERS);
    for (guint round = 0; round < 100; round++) {
        g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(GArray) sets = g_array_new(FALSE, FALSE, sizeof(CoverSet));
        for (guint i = 0; i < SETS; i++) {
            g_ptr_array_add(owned, random_set(random, MEMBERS, 0.3, 0));
            g_array_append_vals(sets,
                                &(CoverSet){owned->pdata[i], (guint)g_rand_int_range(random, 1, 5),
                                            owned->pdata[i]},
                                1);
        }
        SetCover problem = {sets, whole, G_MAXUINT, NULL, NULL};
        g_autoptr(GPtrArray) chosen = set_cover_solve(&problem);
        assert_int_equal(problem.cost_to_beat, cheapest_by_trying_all(sets));
        g_autoptr(Bitset) covered = bitset_new(MEMBERS);
        for (guint i = 0; chosen != NULL && i < chosen->len; i++)
            bitset_unite(covered, chosen->pdata[i]);
        assert_int_equal(bitset_equal(covered, whole), problem.cost_to_beat < G_MAXUINT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sieve_passes_what_matters_and_little_else),
        cmocka_unit_test(the_cheapest_cover_is_found_where_there_is_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
