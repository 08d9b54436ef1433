#include "learn/decision.h"

static void vote_clear(void *data)
{
    clause_free(((Vote *)data)->clause);
    g_free(((Vote *)data)->covered);
}

GArray *votes_new(void)
{
    GArray *votes = g_array_new(FALSE, FALSE, sizeof(Vote));
    g_array_set_clear_func(votes, vote_clear);
    return votes;
}

static int most_reliable_first(const void *a, const void *b)
{
    const double first = ((const Vote *)a)->reliability;
    const double second = ((const Vote *)b)->reliability;
    return (first < second) - (first > second);
}

/* Those of `examples` that none of the first `count` votes covers. */
static Bitset *undecided(const GArray *votes, guint count, const Bitset *examples)
{
    Bitset *left = bitset_copy(examples);
    for (guint i = 0; i < count; i++)
        bitset_subtract(left, g_array_index(votes, Vote, i).covered);
    return left;
}

static guint commonest(const GPtrArray *members, const Bitset *examples)
{
    guint best = 0;
    for (guint class = 1; class < members->len; class ++)
        best = bitset_count_both(members->pdata[class], examples) >
                       bitset_count_both(members->pdata[best], examples)
                   ? class
                   : best;
    return best;
}

guint decision_make(GArray *votes, const GPtrArray *members, const Bitset *training)
{
    for (guint i = 0; i < votes->len; i++) {
        Vote *vote = &g_array_index(votes, Vote, i);
        g_autoptr(Bitset) covered = bitset_both(vote->covered, training);
        vote->reliability = (bitset_count_both(covered, members->pdata[vote->class]) + 1.0) /
                            (bitset_count(covered) + members->len);
    }
    g_array_sort(votes, most_reliable_first);
    g_autoptr(Bitset) left = undecided(votes, votes->len, training);
    const guint otherwise = commonest(members, left);
    g_autoptr(Bitset) right =
        bitset_copy(members->pdata[otherwise]); /* by the votes after this one */
    for (guint i = votes->len; i-- > 0;) {
        const Vote *vote = &g_array_index(votes, Vote, i);
        g_autoptr(Bitset) decided = undecided(votes, i, training);
        bitset_intersect(decided, vote->covered);
        if (bitset_count(decided) == 0 || bitset_count_both(decided, members->pdata[vote->class]) <
                                              bitset_count_both(decided, right)) {
            g_array_remove_index(votes, i);
            continue;
        }
        g_autoptr(Bitset) own = bitset_both(vote->covered, members->pdata[vote->class]);
        bitset_subtract(right, vote->covered);
        bitset_unite(right, own);
    }
    return otherwise;
}

void decision_count(const GArray *votes, guint otherwise, const GPtrArray *members,
                    const Bitset *examples, guint *confusion)
{
    g_autoptr(Bitset) left = bitset_copy(examples);
    for (guint i = 0; i <= votes->len; i++) {
        const Vote *vote = i < votes->len ? &g_array_index(votes, Vote, i)
                                          : &(Vote){.class = otherwise, .covered = left};
        g_autoptr(Bitset) decided = bitset_both(left, vote->covered);
        for (guint class = 0; class < members->len; class ++)
            confusion[class * members->len + vote->class] +=
                bitset_count_both(decided, members->pdata[class]);
        bitset_subtract(left, decided);
    }
}
