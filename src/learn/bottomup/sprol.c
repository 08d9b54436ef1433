/* Sprol, the anytime population search of Di Mauro, Basile, Ferilli and Esposito. A member of the
 * population is a generalisation of the seed under object identity. In each round every member is
 * intersected with a renaming of a further positive, and the k consistent ones that cover most go
 * on. Subsumption is only sampled: alpha renamings for a negative, and beta for a positive. */
#include "base/deadline.h"
#include "base/parallel.h"
#include "learn/bottomup/reduce.h"
#include "logic/generalise.h"

enum { REDUCTION_WIDTH = 1 };

typedef struct {
    Specific *clause;  /* NULL stands for the seed */
    Bitset *positives; /* the cases that it is known to cover */
    guint completeness;
} Member;

static void member_free(void *data)
{
    g_autofree Member *member = data;
    specific_free(member->clause);
    g_free(member->positives);
}

static Member *member_new(Specific *clause, Bitset *positives)
{
    Member *member = g_new(Member, 1);
    *member = (Member){clause, positives, bitset_count(positives)};
    return member;
}

typedef struct {
    const RuleSearch *search;
    const Cases *cases;
    const Specific *seed;
    const GPtrArray *population;
    guint32 round_seed; /* with a place's number, it seeds that place's choices */
    gint64 deadline;
    Member **offspring; /* by place; NULL where there is none */
} Generation;

static gboolean is_consistent(const Generation *generation, const Specific *clause)
{
    const Cases *cases = generation->cases;
    const guint tolerated = search_tolerated_negatives(generation->search);
    const Matching how = {TRUE, generation->search->settings->sprol.alpha};
    return cases_count(cases, how, clause, cases->n_positives, cases->clauses->len,
                       tolerated + 1) <= tolerated;
}

/* A generalisation covers all that its parent does, so only the other positives are tried. */
static Bitset *positives_of(const Generation *generation, const Specific *clause,
                            const Member *parent, guint partner)
{
    const Matching how = {TRUE, generation->search->settings->sprol.beta};
    Bitset *positives = bitset_copy(parent->positives);
    bitset_add(positives, partner);
    for (guint i = 0; i < positives->size; i++) {
        if (!bitset_has(positives, i) &&
            matching_subsumes(how, clause, cases_at(generation->cases, i)))
            bitset_add(positives, i);
    }
    return positives;
}

static gboolean breed(guint place, guint worker G_GNUC_UNUSED, void *data,
                      GError **error G_GNUC_UNUSED)
{
    const Generation *generation = data;
    const Member *parent = generation->population->pdata[place % generation->population->len];
    const guint n_positives = parent->positives->size;
    if (parent->completeness == n_positives || deadline_passed(generation->deadline))
        return TRUE;
    g_autoptr(GRand) random = g_rand_new_with_seed(generation->round_seed + place);
    guint partner = g_rand_int(random) % n_positives;
    while (bitset_has(parent->positives, partner))
        partner = (partner + 1) % n_positives;
    const Specific *own = parent->clause != NULL ? parent->clause : generation->seed;
    guint16 renaming[OBJECT_LIMIT];
    generalise_draw_renaming(own, cases_at(generation->cases, partner), random, renaming);
    Specific *clause = generalise_intersect(own, cases_at(generation->cases, partner), renaming);
    if (is_consistent(generation, clause))
        generation->offspring[place] =
            member_new(clause, positives_of(generation, clause, parent, partner));
    else
        specific_free(clause);
    return TRUE;
}

static int most_complete_first(const void *a, const void *b)
{
    return (int)(*(Member *const *)b)->completeness - (int)(*(Member *const *)a)->completeness;
}

/* If no offspring is consistent, the next round restarts from the same population. */
static gboolean evolve(Generation generation, GPtrArray *population, GError **error)
{
    const guint size = generation.search->settings->sprol.k;
    g_autofree Member **offspring = generation.offspring = g_new0(Member *, size);
    const gboolean ok =
        parallel_for(size, cover_threads(generation.search->cover), breed, &generation, error);
    for (guint place = 0; place < size; place++) {
        if (offspring[place] != NULL)
            g_ptr_array_add(population, offspring[place]);
    }
    g_ptr_array_sort(population, most_complete_first);
    g_ptr_array_set_size(population, (int)MIN(population->len, size));
    return ok;
}

static gboolean try_seed(RuleSearch *search, Cases *cases, guint seed, GError **error)
{
    g_autoptr(GPtrArray) population = g_ptr_array_new_with_free_func(member_free);
    g_ptr_array_add(population,
                    member_new(NULL, bitset_new_range(cases->n_positives, seed, seed + 1)));
    Generation generation = {search,     cases, cases_at(cases, seed),
                             population, 0,     deadline_share(search->settings->deadline, 0.4),
                             NULL};
    for (guint round = 0;
         round < search->settings->sprol.r && !deadline_passed(generation.deadline); round++) {
        generation.round_seed = g_rand_int(cases->random);
        if (!evolve(generation, population, error))
            return FALSE;
    }
    const Member *best = population->pdata[0];
    return reduce(search, cases, best->clause != NULL ? best->clause : generation.seed,
                  (Reduction){REDUCTION_WIDTH, TRUE}, error);
}

gboolean sprol_find_rule(RuleSearch *search, GError **error)
{
    return cases_try_seeds(search, try_seed, error);
}
