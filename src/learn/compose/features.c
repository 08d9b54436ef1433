#include "learn/compose/features.h"

#include "base/deadline.h"
#include "logic/canonical.h"

static void feature_free(void *data)
{
    g_autofree ClauseFeature *feature = data;
    if (feature == NULL)
        return;
    clause_free(feature->clause);
    g_free(feature->covered);
}

Features *features_new(const Task *task)
{
    Features *features = g_new(Features, 1);
    *features = (Features){task, g_ptr_array_new_with_free_func(feature_free),
                           g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return features;
}

void features_free(Features *features)
{
    g_ptr_array_unref(features->list);
    g_hash_table_unref(features->keys);
    g_free(features);
}

void features_forget(Features *features)
{
    g_ptr_array_set_size(features->list, 0);
    g_hash_table_remove_all(features->keys);
}

static void add_part(Features *features, const Literal *head, const Body *part)
{
    /* A negation is kept as what it negates, which serves for both. */
    if (part->len == 1 && body_at(part, 0)->kind == LITERAL_NOT)
        part = body_at(part, 0)->body;
    g_autoptr(Clause) clause = clause_copy(&(Clause){(Literal *)head, (Body *)part});
    clause_renumber(clause, NULL);
    if (clause_is_recursive(clause) || !g_hash_table_add(features->keys, canonical_key(clause)))
        return;
    ClauseFeature *feature = g_new0(ClauseFeature, 1);
    feature->length = body_length(clause->body);
    feature->negatable =
        features->task->negation && varset_meets(body_bound(clause->body), literal_variables(head));
    feature->clause = g_steal_pointer(&clause);
    g_ptr_array_add(features->list, feature);
}

void features_note(Features *features, const Clause *clause)
{
    g_autoptr(Clause) general = clause_copy(clause);
    clause_unfold_head(general);
    /* Constants in the head belong with the literal whose tied columns they came from. */
    if (general->body->len > clause->body->len) {
        add_part(features, general->head, general->body);
        return;
    }
    g_autoptr(GPtrArray) parts = body_split(general->body, literal_variables(general->head));
    for (guint i = 0; i < parts->len; i++)
        add_part(features, general->head, parts->pdata[i]);
}

static int shortest_first(const void *a, const void *b)
{
    return (int)(*(ClauseFeature *const *)a)->length - (int)(*(ClauseFeature *const *)b)->length;
}

/* Counts `size` features, and moves those that cover a new set of examples into the pool. */
static gboolean count_batch(Features *features, Cover *cover, const Bitset *examples, void **batch,
                            guint size, GHashTable *seen, GError **error)
{
    g_autoptr(GPtrArray) clauses = g_ptr_array_new();
    for (guint i = 0; i < size; i++)
        g_ptr_array_add(clauses, ((ClauseFeature *)batch[i])->clause);
    g_autoptr(GPtrArray) covered = cover_clauses(cover, clauses, examples, error);
    for (guint i = 0; covered != NULL && i < size; i++) {
        if (g_hash_table_contains(seen, covered->pdata[i]))
            continue;
        ClauseFeature *feature = g_steal_pointer(&batch[i]);
        feature->covered = g_steal_pointer(&covered->pdata[i]);
        g_hash_table_add(seen, feature->covered);
        g_ptr_array_add(features->list, feature);
    }
    return covered != NULL;
}

gboolean features_count(Features *features, Cover *cover, const Bitset *examples, gint64 deadline,
                        GError **error)
{
    enum { BATCH = 64 };
    g_ptr_array_sort(features->list, shortest_first);
    g_autoptr(GPtrArray) all = features->list;
    features->list = g_ptr_array_new_with_free_func(feature_free);
    g_autoptr(GHashTable) seen = g_hash_table_new((GHashFunc)bitset_hash, (GEqualFunc)bitset_equal);
    for (guint first = 0; first < all->len && !deadline_passed(deadline); first += BATCH) {
        if (!count_batch(features, cover, examples, all->pdata + first,
                         MIN(BATCH, all->len - first), seen, error))
            return FALSE;
    }
    return TRUE;
}

gboolean feature_add_to(const ClauseFeature *feature, gboolean negated, Clause *clause)
{
    g_autoptr(Body) negation = body_new();
    g_ptr_array_add(negation, literal_not(body_copy(feature->clause->body)));
    return clause_conjoin(clause, negated ? negation : feature->clause->body, clause->head->arity);
}
