#include "learn/refine/candidate.h"

enum { CONSTANT_BLOCK_BYTES = 512 };

Node *node_new(Clause *clause, Bitset *covered, Counts counts)
{
    Node *node = g_new(Node, 1);
    *node = (Node){.clause = clause,
                   .covered = covered,
                   .counts = counts,
                   .length = body_length(clause->body)};
    return node;
}

void node_free(Node *node)
{
    clause_free(node->clause);
    g_free(node->covered);
    refinements_free(node->refinements);
    g_free(node);
}

void candidate_set_bin(Candidate *candidate, const Bin *bin)
{
    for (guint slot = 0; slot < candidate->shape->n_slots; slot++)
        candidate->values[slot] = bin->values != NULL ? bin->values[slot] : NULL;
    candidate->bin = *bin;
    candidate->counts = bin->counts;
    candidate->negated_from = NULL;
}

static void drop_spare(Clause *clause, const Node *parent)
{
    Body *body = clause->body;
    for (guint position = MIN(body->len, parent->first_spare + parent->n_spare);
         position-- > parent->first_spare;) {
        if (!varset_meets(clause_new_variables(clause, position),
                          body_variables_between(body, position + 1, body->len)))
            g_ptr_array_remove_index(body, position);
    }
}

Clause *candidate_clause(const Candidate *candidate)
{
    Bin bin = candidate->bin;
    bin.values = candidate->values;
    Clause *clause =
        refinement_apply(candidate->refinement, candidate->parent->clause, candidate->shape, &bin);
    if (candidate->negated_from != NULL) {
        Body *negated = body_new();
        const guint kept = candidate->negated_from->clause->body->len;
        while (clause->body->len > kept)
            g_ptr_array_add(negated, g_ptr_array_steal_index(clause->body, kept));
        g_ptr_array_add(clause->body, literal_not(negated));
    }
    drop_spare(clause, candidate->parent);
    clause_renumber(clause, NULL);
    return clause;
}

Shortlist shortlist_new(guint limit)
{
    return (Shortlist){g_array_new(FALSE, FALSE, sizeof(Candidate)), NULL, limit, FALSE};
}

void shortlist_clear(Shortlist *list)
{
    g_clear_pointer(&list->candidates, g_array_unref);
    g_clear_pointer(&list->constants, g_string_chunk_free);
}

static int compare_numbers(guint a, guint b)
{
    return (a > b) - (a < b);
}

static guint specificity(const Candidate *candidate)
{
    return candidate->shape->n_slots + candidate->shape->tests->len;
}

static int compare(const void *first, const void *second)
{
    const Candidate *a = first;
    const Candidate *b = second;
    if (a->rank != b->rank)
        return a->rank > b->rank ? -1 : 1;
    const int orders[] = {
        compare_numbers(a->counts.negatives, b->counts.negatives),
        compare_numbers(a->length, b->length),
        compare_numbers(!a->preferred, !b->preferred),
        compare_numbers(a->negated_from != NULL, b->negated_from != NULL),
        compare_numbers(specificity(a), specificity(b)),
        compare_numbers(a->order, b->order),
        compare_numbers(a->bin.op, b->bin.op),
        (a->bin.number > b->bin.number) - (a->bin.number < b->bin.number),
    };
    for (gsize i = 0; i < G_N_ELEMENTS(orders); i++) {
        if (orders[i] != 0)
            return orders[i];
    }
    int order = 0;
    for (guint i = 0; order == 0 && i < a->shape->n_slots && !shape_is_computed(a->shape); i++)
        order = column_compare(a->shape->columns[i], a->values[i], b->values[i]);
    return order;
}

guint shortlist_sort(Shortlist *list)
{
    g_array_sort(list->candidates, compare);
    list->full = list->candidates->len >= list->limit;
    if (list->full)
        g_array_set_size(list->candidates, list->limit);
    return list->candidates->len;
}

static const char *keep_constant(Shortlist *list, const char *constant)
{
    if (constant == NULL)
        return NULL;
    if (list->constants == NULL)
        list->constants = g_string_chunk_new(CONSTANT_BLOCK_BYTES);
    return g_string_chunk_insert_const(list->constants, constant);
}

void shortlist_add(Shortlist *list, const Candidate *candidate)
{
    if (list->full && compare(candidate, shortlist_at(list, list->limit - 1)) > 0)
        return;
    Candidate kept = *candidate;
    kept.bin.previous = keep_constant(list, kept.bin.previous);
    for (guint i = 0; i < kept.shape->n_slots; i++)
        kept.values[i] = keep_constant(list, kept.values[i]);
    g_array_append_val(list->candidates, kept);
    if (list->candidates->len >= 2 * list->limit)
        shortlist_sort(list);
}
