#include "learn/recursive.h"

gboolean recursive_assume(Cover *cover, const Task *task, const Theory *theory,
                          const Bitset *examples, GError **error)
{
    g_autoptr(Theory) ground = theory_new();
    for (guint i = 0; i < theory->len; i++)
        g_ptr_array_add(ground, task_ground(task, theory_at(theory, i)));
    return cover_assume(cover, ground, examples, error);
}

Bitset *recursive_derive(Cover *cover, const Task *task, const Theory *theory,
                         const Bitset *examples, GError **error)
{
    g_autoptr(Clause) derived = clause_most_general(task->target.relation);
    g_ptr_array_add(derived->body, literal_copy(derived->head));
    return recursive_assume(cover, task, theory, NULL, error)
               ? cover_clause(cover, derived, examples, error)
               : NULL;
}

/* The theory's clauses, borrowed, less the one at `skipped` and plus `added` if that is given. */
static GPtrArray *clauses_with(const Theory *theory, guint skipped, const Clause *added)
{
    GPtrArray *clauses = g_ptr_array_new();
    for (guint i = 0; i < theory->len; i++) {
        if (i != skipped)
            g_ptr_array_add(clauses, theory_at(theory, i));
    }
    if (added != NULL)
        g_ptr_array_add(clauses, (void *)added);
    return clauses;
}

gboolean recursive_count(const RuleSearch *search, const Clause *clause, Counts *counts,
                         GError **error)
{
    g_autoptr(GPtrArray) larger = clauses_with(search->theory, G_MAXUINT, clause);
    g_autoptr(Bitset) derived =
        recursive_derive(search->cover, search->task, larger, search->window.examples, error);
    if (derived == NULL ||
        !recursive_assume(search->cover, search->task, search->theory, search->positives, error))
        return FALSE;
    /* The negatives that the clause covers itself count against it, even if other rules cover them.
     */
    const guint own = counts->negatives;
    bitset_subtract(derived, search->derived);
    *counts = cover_counts(search->cover, derived);
    counts->negatives = MAX(counts->negatives, own);
    return TRUE;
}

gboolean recursive_reduce(Cover *cover, const Task *task, Theory *theory, const Bitset *examples,
                          GError **error)
{
    g_autoptr(Bitset) whole = recursive_derive(cover, task, theory, examples, error);
    for (guint i = 0; whole != NULL && i < theory->len && theory->len > 1;) {
        g_autoptr(GPtrArray) smaller = clauses_with(theory, i, NULL);
        g_autoptr(Bitset) derived = recursive_derive(cover, task, smaller, examples, error);
        if (derived == NULL)
            return FALSE;
        if (cover_counts(cover, derived).positives == cover_counts(cover, whole).positives)
            g_ptr_array_remove_index(theory, i);
        else
            i++;
    }
    theory_put_base_first(theory);
    return whole != NULL;
}
