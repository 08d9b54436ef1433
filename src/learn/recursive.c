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

gboolean recursive_reduce(Cover *cover, const Task *task, Theory *theory, const Bitset *examples,
                          GError **error)
{
    g_autoptr(Bitset) whole = recursive_derive(cover, task, theory, examples, error);
    for (guint i = 0; whole != NULL && i < theory->len && theory->len > 1;) {
        g_autoptr(GPtrArray) smaller = g_ptr_array_new(); /* borrows its clauses */
        g_ptr_array_extend(smaller, theory, NULL, NULL);
        g_ptr_array_remove_index(smaller, i);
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
