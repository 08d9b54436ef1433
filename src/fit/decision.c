#include "fit/decision.h"

static double rows_of(const ClassSets *classes, guint class, const Bitset *examples)
{
    return classes->weights[class] * bitset_count_both(classes->members[class], examples);
}

static double rows_in(const ClassSets *classes, const Bitset *examples)
{
    double rows = 0;
    for (guint class = 0; class < classes->count; class ++)
        rows += rows_of(classes, class, examples);
    return rows;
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
    for (guint i = 0; i < count; i++) {
        g_autoptr(Bitset) covered = conjunction_cover(&g_array_index(votes, Vote, i).rule, left);
        bitset_subtract(left, covered);
    }
    return left;
}

static guint commonest(const ClassSets *classes, const Bitset *examples)
{
    guint best = 0;
    for (guint class = 1; class < classes->count; class ++)
        best = rows_of(classes, class, examples) > rows_of(classes, best, examples) ? class : best;
    return best;
}

void decision_make(GArray *votes, const ClassSets *classes, const Bitset *training)
{
    for (guint i = 0; i < votes->len; i++) {
        Vote *vote = &g_array_index(votes, Vote, i);
        g_autoptr(Bitset) covered = conjunction_cover(&vote->rule, training);
        vote->reliability = (rows_of(classes, vote->class, covered) + 1) /
                            (rows_in(classes, covered) + classes->count);
    }
    g_array_sort(votes, most_reliable_first);
    g_autoptr(Bitset) left = undecided(votes, votes->len, training);
    const Vote otherwise = {.class = commonest(classes, left)};
    /* The examples that the votes after this one get right. */
    g_autoptr(Bitset) right = bitset_copy(classes->members[otherwise.class]);
    for (guint i = votes->len; i-- > 0;) {
        const Vote *vote = &g_array_index(votes, Vote, i);
        g_autoptr(Bitset) covered = conjunction_cover(&vote->rule, training);
        g_autoptr(Bitset) decided = undecided(votes, i, covered);
        g_autoptr(Bitset) right_anyway = bitset_both(decided, right);
        if (bitset_count(decided) == 0 ||
            rows_of(classes, vote->class, decided) < rows_in(classes, right_anyway)) {
            g_array_remove_index(votes, i);
            continue;
        }
        bitset_subtract(right, covered);
        bitset_intersect(covered, classes->members[vote->class]);
        bitset_unite(right, covered);
    }
    g_array_append_val(votes, otherwise);
}

void decision_count(const GArray *votes, const ClassSets *classes, const Bitset *examples,
                    guint *confusion)
{
    g_autoptr(Bitset) left = bitset_copy(examples);
    for (guint i = 0; i < votes->len; i++) {
        const Vote *vote = &g_array_index(votes, Vote, i);
        g_autoptr(Bitset) decided = conjunction_cover(&vote->rule, left);
        for (guint class = 0; class < classes->count; class ++)
            confusion[class * classes->count + vote->class] +=
                bitset_count_both(classes->members[class], decided);
        bitset_subtract(left, decided);
    }
}
