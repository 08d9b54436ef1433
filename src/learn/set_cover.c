#include "learn/set_cover.h"

/* A step looks at one set, or at so many words of a large one. All steps take under a second. */
enum { STEP_LIMIT = 4000000, WORDS_PER_STEP = 64 };

typedef struct {
    const CoverSet *set;
    guint gain; /* its members that are still uncovered */
} Option;

typedef struct {
    SetCover *problem;
    guint *n_holders; /* by member: the sets that have it */
    GPtrArray *chosen;
    GPtrArray *best;
    guint64 n_steps;
} Solver;

static int best_value_first(const void *first, const void *second)
{
    const Option *a = first;
    const Option *b = second;
    const guint64 values[] = {(guint64)a->gain * b->set->cost, (guint64)b->gain * a->set->cost};
    return values[0] != values[1] ? (values[0] < values[1]) - (values[0] > values[1])
                                  : (a->set > b->set) - (a->set < b->set);
}

/* Those of `options` that still help and cost less than `allowance`, the best value first. */
static GArray *narrow(const Option *options, guint n_options, const Bitset *left, guint allowance)
{
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(Option));
    for (guint i = 0; i < n_options; i++) {
        const CoverSet *set = options[i].set;
        const Option option = {
            set, set != NULL && set->cost < allowance ? bitset_count_both(set->members, left) : 0};
        if (option.gain > 0)
            g_array_append_val(kept, option);
    }
    g_array_sort(kept, best_value_first);
    return kept;
}

/* The least that covering so many members can cost: as if no two sets overlapped. */
static double least_cost(const GArray *options, guint n_members)
{
    double cost = 0;
    for (guint i = 0; i < options->len; i++) {
        const Option *option = &g_array_index(options, Option, i);
        if (option->gain >= n_members)
            return cost + (double)option->set->cost * n_members / option->gain;
        cost += option->set->cost;
        n_members -= option->gain;
    }
    return G_MAXDOUBLE;
}

static guint rarest_member(const Solver *solver, const Bitset *left)
{
    guint rarest = bitset_next(left, 0);
    BITSET_FOREACH (member, left)
        rarest = solver->n_holders[member] < solver->n_holders[rarest] ? member : rarest;
    return rarest;
}

static void take_if_accepted(Solver *solver, guint cost)
{
    SetCover *problem = solver->problem;
    enum { STEPS_PER_CHECK = 200 };
    solver->n_steps += STEPS_PER_CHECK;
    if (problem->accepts != NULL && !problem->accepts(solver->chosen, problem->data))
        return;
    g_clear_pointer(&solver->best, g_ptr_array_unref);
    solver->best = g_ptr_array_copy(solver->chosen, NULL, NULL);
    problem->cost_to_beat = cost;
}

/* Some set must cover the rarest member that is left. This tries each, but leaves the best value's
 * path no more than `detours` times, so that a poor first choice cannot use up all the steps. */
static void branch(Solver *solver, const GArray *wider, const Bitset *left, guint cost,
                   guint detours)
{
    const guint n_left = bitset_count(left);
    if (n_left == 0) {
        take_if_accepted(solver, cost);
        return;
    }
    solver->n_steps += (guint64)wider->len * (1 + left->n_words / WORDS_PER_STEP);
    const guint *to_beat = &solver->problem->cost_to_beat;
    g_autoptr(GArray) options =
        narrow((const Option *)(void *)wider->data, wider->len, left, *to_beat - cost);
    const double bound = cost + least_cost(options, n_left);
    const guint member = rarest_member(solver, left);
    for (guint i = 0, n_tried = 0; i < options->len && n_tried <= detours &&
                                   bound <= *to_beat - 1 && solver->n_steps < STEP_LIMIT;
         i++) {
        Option *option = &g_array_index(options, Option, i);
        const CoverSet *set = option->set;
        if (!bitset_has(set->members, member) || cost + set->cost >= *to_beat)
            continue;
        option->set = NULL; /* every choice with it is tried here */
        g_autoptr(Bitset) rest = bitset_copy(left);
        bitset_subtract(rest, set->members);
        g_ptr_array_add(solver->chosen, (void *)set->item);
        branch(solver, options, rest, cost + set->cost, detours - n_tried++);
        g_ptr_array_remove_index(solver->chosen, solver->chosen->len - 1);
    }
}

GPtrArray *set_cover_solve(SetCover *problem)
{
    g_autofree guint *n_holders = g_new0(guint, problem->whole->size);
    g_autoptr(GArray) options = g_array_new(FALSE, FALSE, sizeof(Option));
    for (guint i = 0; i < problem->sets->len; i++) {
        const Option option = {&g_array_index(problem->sets, CoverSet, i), 0};
        g_array_append_val(options, option);
        BITSET_FOREACH (member, option.set->members)
            n_holders[member]++;
    }
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    Solver solver = {problem, n_holders, chosen, NULL, 0};
    for (guint detours = 0; detours <= 2 * options->len && solver.n_steps < STEP_LIMIT;
         detours = 2 * detours + 1)
        branch(&solver, options, problem->whole, 0, detours);
    return solver.best;
}
