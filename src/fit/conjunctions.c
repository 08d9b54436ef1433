#include "fit/conjunctions.h"

#include <math.h>

#include "base/deadline.h"
#include "base/interrupt.h"
#include "base/parallel.h"
#include "fit/scan.h"

enum {
    FEATURES_PER_JOB = 8,
    SHARED_CELLS = 400000, /* less work than this is not worth waking a thread for */
    IMPROVING_ROUNDS = 8,
};

static const double NOTICEABLE = 1e-9;

double conjunctions_unit(guint n_examples)
{
    return ldexp(1, -MIN(30 - (int)g_bit_storage(n_examples), 16));
}

gboolean search_space_is_late(const SearchSpace *space)
{
    return deadline_passed(space->deadline) || !interrupt_check(NULL);
}

/* A conjunction with its examples, and the best further step on each feature. */
typedef struct {
    const ConjunctionSearch *search;
    const Conjunction *conjunction;
    guint32 *examples;
    SumPair *pairs;
    WeightedRows rows;
    Steps *steps;
} Node;

static Node node_new(const ConjunctionSearch *search, const Conjunction *conjunction)
{
    g_autoptr(Bitset) covered = conjunction_cover(conjunction, search->examples);
    const guint count = bitset_count(covered);
    Node node = {search, conjunction, g_new(guint32, count), g_new(SumPair, count), {0}, NULL};
    guint32 *example = node.examples;
    for (guint word = 0; word < covered->n_words; word++) {
        for (guint64 bits = covered->words[word]; bits != 0; bits &= bits - 1)
            *example++ = word * BITSET_WORD + (guint)__builtin_ctzll(bits);
    }
    node.rows = (WeightedRows){node.examples, node.pairs, count, 0};
    for (guint i = 0; node.examples + i < example; i++)
        node.rows.total += node.pairs[i] = search->pairs[node.examples[i]];
    return node;
}

static void node_clear(Node *node)
{
    g_free(node->examples);
    g_free(node->pairs);
    g_free(node->steps);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Node, node_clear)

static gboolean scan_some(guint job, guint worker G_GNUC_UNUSED, void *data,
                          GError **error G_GNUC_UNUSED)
{
    const Node *node = data;
    const SearchSpace *space = &node->search->space;
    guint width = 0;
    gboolean dated = FALSE;
    for (guint i = 0; i < node->conjunction->length; i++) {
        width += node->conjunction->conditions[i].feature->width;
        dated |= node->conjunction->conditions[i].feature->calendar;
    }
    for (guint i = job * FEATURES_PER_JOB;
         i < MIN((job + 1) * FEATURES_PER_JOB, space->features->len); i++) {
        const Feature *feature = space->features->pdata[i];
        if (width + feature->width <= space->max_width && !(dated && feature->calendar))
            node->steps[i] = scan_feature(node->search, feature, &node->rows);
    }
    return TRUE;
}

/* After a signal some features are left without steps. */
static void node_scan(Node *node)
{
    const SearchSpace *space = &node->search->space;
    const guint n_features = space->features->len;
    node->steps = g_new0(Steps, n_features + 1);
    parallel_for((n_features + FEATURES_PER_JOB - 1) / FEATURES_PER_JOB,
                 (guint64)n_features * node->rows.count > SHARED_CELLS ? space->threads : 1,
                 scan_some, node, NULL);
    const double before =
        node->conjunction->length > 0 ? scan_judge(node->search, node->rows.total).guide : 0;
    for (guint i = 0; i < n_features; i++) {
        const Step *step = &node->steps[i].promising;
        *space->n_judged += node->steps[i].n_judged;
        const double gain = step->condition.feature != NULL
                                ? scan_judge(node->search, step->total).guide - before
                                : 0;
        if (space->gains != NULL && gain > space->gains[i].amount)
            space->gains[i] = (Gain){gain, step->condition};
    }
}

/* What a conjunction's conditions cost, as the first of so many. */
static double cost_as_part(const ConjunctionSearch *search, const Conjunction *conjunction,
                           guint length)
{
    return conjunction_cost(conjunction) + search->prices.joining * (MAX(length, 1) - 1);
}

static Merit merit_of(const Node *node)
{
    return scan_priced(node->search, scan_judge(node->search, node->rows.total),
                       cost_as_part(node->search, node->conjunction, node->conjunction->length));
}

static Found extended(const Node *node, const Step *step)
{
    Found found = {*node->conjunction, step->merit};
    found.conjunction.conditions[found.conjunction.length++] = step->condition;
    found.merit =
        scan_priced(node->search, step->merit,
                    cost_as_part(node->search, node->conjunction, found.conjunction.length));
    return found;
}

static void keep_better(const Node *node, const Step *step, Found *best)
{
    if (step->condition.feature == NULL || step->merit.quality <= best->merit.quality)
        return;
    const Found found = extended(node, step);
    if (found.merit.quality > best->merit.quality + NOTICEABLE)
        *best = found;
}

Found conjunctions_judge(const ConjunctionSearch *search, const Conjunction *conjunction)
{
    g_auto(Node) node = node_new(search, conjunction);
    return (Found){*conjunction, merit_of(&node)};
}

typedef struct {
    Found found;
    SumPair total; /* tells when two are the same examples, reached in another order */
} Member;

/* The beam is kept in order, the most promising first. */
static void offer_to_beam(GArray *beam, guint width, const Member *member)
{
    const double guide = member->found.merit.guide;
    for (guint i = 0; i < beam->len; i++) {
        if (g_array_index(beam, Member, i).total != member->total)
            continue;
        if (g_array_index(beam, Member, i).found.merit.guide >= guide)
            return;
        g_array_remove_index(beam, i);
        break;
    }
    guint place = beam->len;
    while (place > 0 && g_array_index(beam, Member, place - 1).found.merit.guide < guide)
        place--;
    if (place < width)
        g_array_insert_vals(beam, place, member, 1);
    g_array_set_size(beam, MIN(beam->len, width));
}

static void refine(const ConjunctionSearch *search, const Found *parent, GArray *beam, Found *best)
{
    g_auto(Node) node = node_new(search, &parent->conjunction);
    node_scan(&node);
    for (guint i = 0; i < search->space.features->len; i++) {
        const Step *step = &node.steps[i].promising;
        keep_better(&node, &node.steps[i].best, best);
        if (step->condition.feature == NULL)
            continue;
        const Member member = {extended(&node, step), step->total};
        if (member.found.merit.guide > parent->merit.guide)
            offer_to_beam(beam, search->space.beam, &member);
    }
}

Found conjunctions_search(const ConjunctionSearch *search)
{
    const SearchSpace *space = &search->space;
    Found best = {.merit = {-INFINITY, -INFINITY}};
    g_autoptr(GArray) beam = g_array_new(FALSE, FALSE, sizeof(Member));
    g_array_append_vals(beam, &(Member){best, 0}, 1);
    for (guint length = 1; length <= MIN(space->max_length, CONDITION_LIMIT) && beam->len > 0;
         length++) {
        g_autoptr(GArray) parents = g_steal_pointer(&beam);
        beam = g_array_new(FALSE, FALSE, sizeof(Member));
        for (guint i = 0; i < parents->len && !search_space_is_late(space); i++)
            refine(search, &g_array_index(parents, Member, i).found, beam, &best);
        for (guint i = 0; search->on_kept != NULL && i < beam->len; i++)
            search->on_kept(&g_array_index(beam, Member, i).found.conjunction, search->kept_data);
    }
    return best;
}

/* Tries `base` as it is, and with one more condition: on `feature`, or on any if that is NULL. */
static void try_from(const ConjunctionSearch *search, const Conjunction *base,
                     const Feature *feature, Found *best)
{
    g_auto(Node) node = node_new(search, base);
    const Merit plain = merit_of(&node);
    if (base->length > 0 && plain.quality > best->merit.quality + NOTICEABLE)
        *best = (Found){*base, plain};
    if (feature != NULL) {
        const Steps steps = scan_feature(search, feature, &node.rows);
        keep_better(&node, &steps.best, best);
        return;
    }
    node_scan(&node);
    for (guint i = 0; i < search->space.features->len; i++)
        keep_better(&node, &node.steps[i].best, best);
}

Found conjunctions_improve(const ConjunctionSearch *search, Found found, gboolean freely)
{
    for (guint round = 0; round < IMPROVING_ROUNDS && !search_space_is_late(&search->space);
         round++) {
        const Found before = found;
        for (guint i = 0; i < before.conjunction.length; i++) {
            const Conjunction rest = conjunction_without(&before.conjunction, i);
            try_from(search, &rest, freely ? NULL : before.conjunction.conditions[i].feature,
                     &found);
        }
        if (freely && before.conjunction.length < MIN(search->space.max_length, CONDITION_LIMIT))
            try_from(search, &before.conjunction, NULL, &found);
        if (found.merit.quality == before.merit.quality)
            break;
    }
    return found;
}
