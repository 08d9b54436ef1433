#include "cover/memory/verdicts.h"

#include <pthread.h>

#include "logic/canonical.h"

enum { ENTRY_BYTES = 256 }; /* besides its two sets */

typedef struct {
    Bitset *tested;
    Bitset *passed;
} Verdict;

struct Verdicts {
    GHashTable *by_key;
    gint64 room; /* bytes */
    pthread_mutex_t lock;
};

static void verdict_free(void *data)
{
    g_autofree Verdict *verdict = data;
    g_free(verdict->tested);
    g_free(verdict->passed);
}

Verdicts *verdicts_new(guint64 bytes)
{
    Verdicts *verdicts = g_new(Verdicts, 1);
    verdicts->by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, verdict_free);
    verdicts->room = (gint64)bytes;
    pthread_mutex_init(&verdicts->lock, NULL);
    return verdicts;
}

void verdicts_free(Verdicts *verdicts)
{
    g_hash_table_unref(verdicts->by_key);
    pthread_mutex_destroy(&verdicts->lock);
    g_free(verdicts);
}

/* Takes the examples whose verdict is known out of `open`, and adds those that passed to `passed`.
 * Returns the part's entry, or NULL if there is no room for one. */
static Verdict *recall(Verdicts *verdicts, const Clause *part, Bitset *open, Bitset *passed)
{
    g_autofree char *key = canonical_key_in_order(part);
    pthread_mutex_lock(&verdicts->lock);
    Verdict *verdict = g_hash_table_lookup(verdicts->by_key, key);
    if (verdict != NULL) {
        bitset_subtract(open, verdict->tested);
        bitset_unite(passed, verdict->passed);
    } else if (verdicts->room > 0) {
        verdicts->room -= ENTRY_BYTES + (gint64)(2 * sizeof(guint64) * open->n_words);
        verdict = g_new(Verdict, 1);
        *verdict = (Verdict){bitset_new(open->size), bitset_new(open->size)};
        g_hash_table_insert(verdicts->by_key, g_steal_pointer(&key), verdict);
    }
    pthread_mutex_unlock(&verdicts->lock);
    return verdict;
}

static void record(Verdicts *verdicts, const Verdict *verdict, const Bitset *tested,
                   const Bitset *passed)
{
    pthread_mutex_lock(&verdicts->lock);
    bitset_unite(verdict->tested, tested);
    bitset_unite(verdict->passed, passed);
    pthread_mutex_unlock(&verdicts->lock);
}

gboolean verdicts_test(Verdicts *verdicts, const Clause *clause, const Bitset *examples,
                       Bitset *covered, ClauseTest test, void *data, GError **error)
{
    if (clause->body->len == 0)
        return test(clause, examples, covered, data, error);
    g_autoptr(GPtrArray) parts = body_split(clause->body, literal_variables(clause->head));
    g_autoptr(Bitset) left = bitset_copy(examples);
    for (guint i = 0; i < parts->len; i++) {
        const Clause part = {clause->head, parts->pdata[i]};
        g_autoptr(Bitset) open = bitset_copy(left);
        g_autoptr(Bitset) passed = bitset_new(left->size);
        /* What the target stands for in a body changes with the theory. */
        const Verdict *verdict =
            clause_is_recursive(&part) ? NULL : recall(verdicts, &part, open, passed);
        if (bitset_next(open, 0) < open->size) {
            if (!test(&part, open, passed, data, error))
                return FALSE;
            if (verdict != NULL)
                record(verdicts, verdict, open, passed);
        }
        bitset_intersect(left, passed);
    }
    bitset_unite(covered, left);
    return TRUE;
}
