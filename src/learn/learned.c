#include "learn/learned.h"

#include "learn/compose/dnf.h"

Learned learned_new(void)
{
    return (Learned){.theory = theory_new(),
                     .added = g_array_new(FALSE, TRUE, sizeof(Counts)),
                     .way = WAY_IN_TURN};
}

void learned_clear(Learned *learned)
{
    g_clear_pointer(&learned->added, g_array_unref);
    g_clear_pointer(&learned->theory, g_ptr_array_unref);
}

gboolean learned_is_exact(const Learned *learned, const RuleSearch *whole)
{
    return learned->covered.negatives == 0 &&
           learned->covered.positives ==
               cover_counts(whole->cover, whole->window.examples).positives;
}

/* The errors that the theory saves, less `price` for each unit of its size. The price keeps many
 * narrow rules from beating a few general ones. Where no negative is certain, the likelihood stands
 * for the errors. */
static double merit(const Learned *learned, const RuleSearch *whole, double price)
{
    const Mass covered = {learned->covered.positives, learned->covered.negatives};
    const Counts all = cover_counts(whole->cover, whole->window.examples);
    double total = whole->settings->positives_only
                       ? score_likelihood(covered, (Mass){all.positives, all.negatives})
                       : covered.positives - covered.negatives;
    for (guint i = 0; i < learned->theory->len; i++) {
        const Clause *clause = theory_at(learned->theory, i);
        g_autoptr(GPtrArray) parts = body_split(clause->body, literal_variables(clause->head));
        total -= price * dnf_rule_size(parts->len, body_length(clause->body));
    }
    return total;
}

void learned_swap(Learned *learned, Learned *other)
{
    const Learned first = *learned;
    *learned = *other;
    *other = first;
}

void learned_keep_better(Learned *learned, Learned *other, const RuleSearch *whole, double price)
{
    if (merit(other, whole, price) > merit(learned, whole, price))
        learned_swap(learned, other);
}

gboolean learned_order(Learned *learned, const RuleSearch *whole, GError **error)
{
    Theory *theory = learned->theory;
    g_array_set_size(learned->added, 0);
    g_autoptr(GPtrArray) covered =
        cover_clauses(whole->cover, theory, whole->window.examples, error);
    g_autoptr(Bitset) any = bitset_new(whole->window.examples->size);
    for (guint first = 0; covered != NULL && first < theory->len; first++) {
        g_autoptr(Bitset) left = bitset_copy(cover_positives(whole->cover));
        bitset_subtract(left, any);
        guint best = first;
        for (guint i = first; i < theory->len; i++)
            best = bitset_count_both(covered->pdata[i], left) >
                           bitset_count_both(covered->pdata[best], left)
                       ? i
                       : best;
        const Counts added = {bitset_count_both(covered->pdata[best], left),
                              cover_counts(whole->cover, covered->pdata[best]).negatives};
        g_array_append_val(learned->added, added);
        bitset_unite(any, covered->pdata[best]);
        g_ptr_array_insert(theory, (int)first, g_ptr_array_steal_index(theory, best));
        g_ptr_array_insert(covered, (int)first, g_ptr_array_steal_index(covered, best));
    }
    learned->covered = cover_counts(whole->cover, any);
    return covered != NULL;
}
