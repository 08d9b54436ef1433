#include "learn/program/program.h"

#include "base/interrupt.h"
#include "base/names.h"
#include "learn/program/branches.h"
#include "learn/recursive.h"
#include "learn/set_cover.h"

enum {
    GUARDED_FROM = 4,   /* steps; the guards are made of the values that are known by then */
    LEAST_BASE = 2,     /* the size of a base case */
    SMALL_PROGRAM = 10, /* a size that few examples are enough for */
    ATTEMPTS = 3,
};

/* The Branches of the shortest program that is shorter than `*size`, or NULL. */
static GPtrArray *choose(const Branches *branches, guint *size)
{
    const Calls *calls = branches->calls;
    g_autoptr(GArray) sets = g_array_new(FALSE, FALSE, sizeof(CoverSet));
    for (guint i = 0; i < branches->list->len; i++) {
        const Branch *branch = branches->list->pdata[i];
        const CoverSet set = {branch->answers, branch->size, branch};
        g_array_append_val(sets, set);
    }
    g_autoptr(Bitset) positives = bitset_new_range(calls->table->n_rows, 0, calls->n_positives);
    SetCover problem = {sets, positives, *size, branches_are_grounded, calls};
    GPtrArray *chosen = set_cover_solve(&problem);
    *size = problem.cost_to_beat;
    return chosen;
}

/* Allows one more step at a time, until that no longer shortens the program. */
static gboolean find_shortest(const RuleSearch *search, const Calls *calls, ValuePool *pool,
                              Theory *theory, const char **limit, GError **error)
{
    const guint max_length = MIN(search->settings->max_length, STEP_SET_LIMIT);
    g_autoptr(Branches) branches = NULL;
    /* A longer program may only spell the examples out. */
    guint size = MAX(calls->n_positives / 2 + LEAST_BASE,
                     MIN(calls->n_positives + LEAST_BASE, SMALL_PROGRAM));
    gboolean grows = TRUE;
    for (guint length = 1; grows && (branches == NULL || length + 1 + LEAST_BASE < size);
         length++) {
        grows = value_pool_grow(pool) && length < max_length;
        if (!interrupt_check(error))
            return FALSE;
        if (grows && length < GUARDED_FROM)
            continue;
        branches = branches != NULL ? branches : branches_new(calls, pool);
        if (!branches_add(branches, pool, max_length, search->settings->deadline) ||
            value_pool_is_exhausted(pool))
            *limit = name_phrase("there are too many rules of %u look-ups to try them all", length);
        g_autoptr(GPtrArray) chosen = choose(branches, &size);
        grows &= chosen != NULL || theory->len == 0;
        if (chosen != NULL)
            g_ptr_array_set_size(theory, 0);
        for (guint i = 0; chosen != NULL && i < chosen->len; i++)
            g_ptr_array_add(theory,
                            branch_clause(chosen->pdata[i], calls, search->task->target.relation));
    }
    return TRUE;
}

static gboolean find_program(const RuleSearch *search, const Bitset *suspects, Theory *theory,
                             const char **limit, GError **error)
{
    g_autoptr(Calls) calls = calls_new(search, suspects, limit);
    if (calls == NULL)
        return TRUE;
    g_autoptr(Operations) operations = operations_new(search, calls, error);
    if (operations == NULL)
        return FALSE;
    *limit = operations->limit;
    g_autoptr(ValuePool) pool = value_pool_new(search, calls, operations, error);
    return pool != NULL && find_shortest(search, calls, pool, theory, limit, error);
}

/* The calls hold only a sample of the inputs that have no output. If the program turns out to cover
 * a negative, the next attempt has that among its calls. */
gboolean program_learn(const RuleSearch *search, Theory *theory, const char **limit, GError **error)
{
    const Bitset *examples = search->window.examples;
    g_autoptr(Bitset) positives = bitset_both(examples, cover_positives(search->cover));
    g_autoptr(Bitset) suspects = bitset_new(examples->size);
    for (guint attempt = 0; attempt < ATTEMPTS; attempt++) {
        g_autoptr(Theory) program = theory_new();
        if (!find_program(search, suspects, program, limit, error))
            return FALSE;
        if (program->len == 0 || program->len > search->settings->max_rules)
            break;
        g_autoptr(Bitset) derived =
            recursive_derive(search->cover, search->task, program, examples, error);
        if (derived == NULL)
            return FALSE;
        if (bitset_equal(derived, positives)) {
            theory_put_base_first(program);
            g_ptr_array_extend_and_steal(theory, g_steal_pointer(&program));
            break;
        }
        bitset_unite(suspects, derived);
    }
    return TRUE;
}
