#include "fit/matrix.h"

#include <math.h>
#include <string.h>

static int compare_features(const void *first, const void *second)
{
    const Feature *a = *(const Feature *const *)first;
    const Feature *b = *(const Feature *const *)second;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return (a->content > b->content) - (a->content < b->content);
}

void features_put_in_order(GPtrArray *features)
{
    g_ptr_array_sort(features, compare_features);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    guint kept = 0;
    for (guint i = 0; i < features->len; i++) {
        Feature *feature = features->pdata[i];
        if (g_hash_table_add(seen, &feature->content))
            features->pdata[kept++] = feature;
    }
    g_ptr_array_set_size(features, (int)kept);
}

void alternatives_add(guint8 *least, Alternatives *others, guint8 value)
{
    guint place = others->count++;
    const guint8 further = MAX(value, *least);
    *least = MIN(value, *least);
    for (; place > 0 && others->values[place - 1] > further; place--)
        others->values[place] = others->values[place - 1];
    others->values[place] = further;
}

gboolean alternatives_equal(const Alternatives *a, const Alternatives *b)
{
    return a->count == b->count && memcmp(a->values, b->values, a->count) == 0;
}

double condition_cost(Condition condition)
{
    static const double NEGATION_COST = 2;
    static const double READING_COST = 0.5; /* of a further value, besides its choice */
    const Feature *feature = condition.feature;
    double listing = 0;
    for (guint size = 2; size <= condition.others.count + 1U; size++)
        listing += log((double)(feature->n_bins - size) / size) + READING_COST;
    return feature->cost + (listing > 0 ? listing * sqrt(1 + feature->excess) : 0) +
           (condition.form >= FORM_NOT_IS ? NEGATION_COST : 0);
}

BinSet condition_bins(Condition condition)
{
    const guint8 bin = condition.bin;
    switch (condition.form) {
    case FORM_AT_LEAST:
    case FORM_NOT_BELOW:
        return (BinSet){bin, G_MAXUINT8, 0, condition.form == FORM_NOT_BELOW};
    case FORM_BELOW:
    case FORM_NOT_AT_LEAST:
        return (BinSet){1, (guint8)(bin - 1), 0, condition.form == FORM_NOT_AT_LEAST};
    case FORM_IS:
        return (BinSet){bin, bin, 0, FALSE};
    default:
        return (BinSet){1, G_MAXUINT8, bin, condition.form == FORM_NOT_IS};
    }
}

gboolean condition_holds(const Condition *condition, guint8 bin)
{
    return binset_has(condition_bins(*condition), bin) ||
           memchr(condition->others.values, bin, condition->others.count) != NULL;
}

gboolean condition_equal(const Condition *a, const Condition *b)
{
    return a->feature == b->feature && a->form == b->form && a->bin == b->bin &&
           alternatives_equal(&a->others, &b->others);
}

static void narrow(Bitset *examples, const Feature *feature, BinSet bins)
{
    kernels_best()->narrow(feature->bins, bins, examples->words, examples->n_words);
}

Bitset *conjunction_cover(const Conjunction *conjunction, const Bitset *examples)
{
    Bitset *covered = bitset_copy(examples);
    for (guint i = 0; i < conjunction->length; i++) {
        const Condition *condition = &conjunction->conditions[i];
        g_autoptr(Bitset) before = condition->others.count > 0 ? bitset_copy(covered) : NULL;
        narrow(covered, condition->feature, condition_bins(*condition));
        for (guint j = 0; j < condition->others.count; j++) {
            const guint8 bin = condition->others.values[j];
            g_autoptr(Bitset) further = bitset_copy(before);
            narrow(further, condition->feature, (BinSet){bin, bin, 0, FALSE});
            bitset_unite(covered, further);
        }
    }
    return covered;
}

guint conjunction_count_held(const Conjunction *conjunction, guint example)
{
    guint count = 0;
    for (guint i = 0; i < conjunction->length; i++) {
        const Condition *condition = &conjunction->conditions[i];
        count += condition_holds(condition, condition->feature->bins[example]) != FALSE;
    }
    return count;
}

Bitset *conjunctions_cover(const GArray *conjunctions, const Bitset *examples)
{
    Bitset *any = bitset_new(examples->size);
    for (guint i = 0; i < conjunctions->len; i++) {
        g_autoptr(Bitset) own =
            conjunction_cover(&g_array_index(conjunctions, Conjunction, i), examples);
        bitset_unite(any, own);
    }
    return any;
}

gboolean conjunction_equal(const Conjunction *a, const Conjunction *b)
{
    guint shared = 0;
    for (guint i = 0; i < a->length; i++) {
        for (guint j = 0; j < b->length; j++)
            shared += condition_equal(&a->conditions[i], &b->conditions[j]) != FALSE;
    }
    return shared == a->length && shared == b->length;
}

double conjunction_cost(const Conjunction *conjunction)
{
    double cost = 0;
    for (guint i = 0; i < conjunction->length; i++)
        cost += condition_cost(conjunction->conditions[i]);
    return cost;
}

double conjunction_luck(const Conjunction *conjunction, double margin)
{
    double luck = 0;
    double excess = 0;
    for (guint i = 0; i < conjunction->length; i++) {
        const Condition condition = conjunction->conditions[i];
        luck += condition_cost(condition) * sqrt(1 + condition.feature->excess);
        excess = MAX(excess, condition.feature->excess);
    }
    return luck + margin * (1 + excess);
}

Conjunction conjunction_without(const Conjunction *conjunction, guint position)
{
    Conjunction rest = {0};
    for (guint i = 0; i < conjunction->length; i++) {
        if (i != position)
            rest.conditions[rest.length++] = conjunction->conditions[i];
    }
    return rest;
}

static gboolean is_idle(const Conjunction *conjunction, guint position, const Labels *labels)
{
    enum { FEW_IN = 50 }; /* one in so many of those that the other conditions cover */
    const Conjunction rest = conjunction_without(conjunction, position);
    g_autoptr(Bitset) covered = conjunction_cover(conjunction, labels->training);
    g_autoptr(Bitset) wider = conjunction_cover(&rest, labels->training);
    return FEW_IN * (bitset_count(wider) - bitset_count(covered)) <= bitset_count(wider) &&
           hits_evidence(labels_count(labels, covered), labels_count(labels, wider)) <
               condition_cost(conjunction->conditions[position]);
}

Conjunction conjunction_trim(Conjunction conjunction, const Labels *labels)
{
    for (guint i = conjunction.length; i-- > 0 && conjunction.length > 1;) {
        if (is_idle(&conjunction, i, labels))
            conjunction = conjunction_without(&conjunction, i);
    }
    return conjunction;
}

Hits labels_count(const Labels *labels, const Bitset *examples)
{
    const guint positives = bitset_count_both(examples, labels->positives);
    return (Hits){positives, bitset_count(examples) - positives};
}

Mass labels_weigh(const Labels *labels, const Bitset *examples)
{
    const Hits hits = labels_count(labels, examples);
    return (Mass){hits.positives * labels->weights[1], hits.negatives * labels->weights[0]};
}

double hits_evidence(Hits part, Hits whole)
{
    /* One of the two is zero, for each looks only for a larger share of its first class. */
    return score_likelihood((Mass){part.positives, part.negatives},
                            (Mass){whole.positives, whole.negatives}) +
           score_likelihood((Mass){part.negatives, part.positives},
                            (Mass){whole.negatives, whole.positives});
}
