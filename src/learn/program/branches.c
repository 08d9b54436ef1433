#include "learn/program/branches.h"

#include "base/deadline.h"
#include "base/interrupt.h"

enum {
    EQUALITY_SIZE_LIMIT = 2, /* steps that the two sides need */
    GUARD_COUNT_LIMIT = 4000,
    GUARD_STEP_LIMIT = 2,   /* that guards may add to a result's */
    TWICE_GUARDED_SIZE = 1, /* steps of a branch that may have two guards */
    BRANCH_LIMIT = 20000,
};

static void guard_clear(void *guard)
{
    g_free(((Guard *)guard)->holds);
}

static void branch_free(void *branch)
{
    g_free(((Branch *)branch)->answers);
    g_free(branch);
}

static void add_guard(Branches *branches, Guard guard, const ValueStep *test)
{
    const guint n_calls = branches->calls->table->n_rows;
    guard.holds = bitset_new(n_calls);
    for (guint call = 0; call < n_calls; call++) {
        if (test != NULL ? step_find(test, call) != NO_ROW
                         : guard.equal[0]->codes[call] != CODE_NULL &&
                               guard.equal[0]->codes[call] == guard.equal[1]->codes[call])
            bitset_add(guard.holds, call);
    }
    if (bitset_next(guard.holds, 0) < branches->calls->n_positives)
        g_array_append_val(branches->guards, guard);
    else
        guard_clear(&guard);
}

static void add_equalities(Branches *branches, const GPtrArray *values)
{
    for (guint i = 0;
         i < values->len && value_needs(values->pdata[i])->count <= EQUALITY_SIZE_LIMIT; i++) {
        for (guint j = 0; j < i && branches->guards->len < GUARD_COUNT_LIMIT; j++) {
            Guard guard = {
                *value_needs(values->pdata[i]), {values->pdata[i], values->pdata[j]}, NULL};
            if (column_joins(guard.equal[0]->column, guard.equal[1]->column) &&
                step_set_unite(&guard.needs, value_needs(guard.equal[1]), EQUALITY_SIZE_LIMIT))
                add_guard(branches, guard, NULL);
        }
    }
}

static guint guard_size(const Guard *guard)
{
    return guard->needs.count + (guard->equal[0] != NULL);
}

static int shortest_first(const void *a, const void *b)
{
    return (int)guard_size(a) - (int)guard_size(b);
}

Branches *branches_new(const Calls *calls, const ValuePool *values)
{
    Branches *branches = g_new(Branches, 1);
    *branches = (Branches){calls, g_array_new(FALSE, FALSE, sizeof(Guard)),
                           g_ptr_array_new_with_free_func(branch_free),
                           g_hash_table_new((GHashFunc)bitset_hash, (GEqualFunc)bitset_equal), 0};
    g_array_set_clear_func(branches->guards, guard_clear);
    add_equalities(branches, value_pool_distinct(values));
    const GPtrArray *tests = value_pool_tests(values);
    for (guint i = 0; i < MIN(tests->len, GUARD_COUNT_LIMIT); i++)
        add_guard(branches, (Guard){.needs = ((const ValueStep *)tests->pdata[i])->needs},
                  tests->pdata[i]);
    g_array_sort(branches->guards, shortest_first);
    return branches;
}

void branches_free(Branches *branches)
{
    g_hash_table_unref(branches->known);
    g_ptr_array_unref(branches->list);
    g_array_unref(branches->guards);
    g_free(branches);
}

static gboolean rests_on(const Branch *branch, guint call, const Bitset *settled)
{
    for (guint i = 0; i < branch->needs.count; i++) {
        const ValueStep *step = branch->needs.steps[i];
        if (step->operation->recursive && !bitset_has(settled, step_find(step, call)))
            return FALSE;
    }
    return TRUE;
}

/* Adds to `settled` each call that a branch answers from calls that are settled already. */
static void settle(const Branch *const *branches, guint n_branches, Bitset *settled)
{
    for (gboolean grew = TRUE; grew;) {
        grew = FALSE;
        for (guint i = 0; i < n_branches; i++) {
            BITSET_FOREACH (call, branches[i]->answers) {
                if (!bitset_has(settled, call) && rests_on(branches[i], call, settled)) {
                    bitset_add(settled, call);
                    grew = TRUE;
                }
            }
        }
    }
}

gboolean branches_are_grounded(const GPtrArray *chosen, const void *calls)
{
    g_autoptr(Bitset) settled = bitset_new(((const Calls *)calls)->table->n_rows);
    settle((const Branch *const *)chosen->pdata, chosen->len, settled);
    return bitset_count(settled) == ((const Calls *)calls)->n_positives;
}

/* Takes out the answers that go round in a circle, even if other branches answer all other calls.
 */
static void drop_circles(const Branch *branch)
{
    g_autoptr(Bitset) settled = bitset_new_range(branch->answers->size, 0, branch->answers->size);
    bitset_subtract(settled, branch->answers);
    settle(&branch, 1, settled);
    bitset_intersect(branch->answers, settled);
}

/* The draft borrows its answers. A branch that recurs makes no other needless, as that one may be
 * the way out of a circle. */
static void add_branch(Branches *branches, Branch branch)
{
    const Branch *known = g_hash_table_lookup(branches->known, branch.answers);
    const guint n_recursive = step_set_count_recursive(&branch.needs);
    if (n_recursive > RECURSIVE_LITERAL_LIMIT || (known != NULL && known->size <= branch.size))
        return;
    branch.answers = bitset_copy(branch.answers);
    if (n_recursive > 0)
        drop_circles(&branch);
    if (bitset_count(branch.answers) < MAX(branch.needs.count, 1)) {
        g_free(branch.answers);
        return;
    }
    Branch *kept = g_memdup2(&branch, sizeof branch);
    g_ptr_array_add(branches->list, kept);
    if (n_recursive == 0)
        g_hash_table_replace(branches->known, kept->answers, kept);
}

/* One result, while guards for it are sought. */
typedef struct {
    Branches *branches;
    guint max_length;
    guint first; /* of its branches, in the list */
} Guarding;

/* Whether no branch of the same result is as short, and answers all that this one does. */
static gboolean is_news(const GPtrArray *list, guint first, const Branch *branch)
{
    const guint n_answers = bitset_count(branch->answers);
    for (guint i = first; i < list->len; i++) {
        const Branch *other = list->pdata[i];
        if (other->size <= branch->size &&
            bitset_count_both(other->answers, branch->answers) == n_answers)
            return FALSE;
    }
    return TRUE;
}

/* Tries each guard from `from` on as the draft's next. `wrong` is what they have to keep out. */
static void add_guarded(const Guarding *guarding, const Branch *draft, const Bitset *wrong,
                        guint from)
{
    const GArray *guards = guarding->branches->guards;
    const guint place = draft->guards[0] != NULL;
    const guint n_wrong = bitset_count(wrong);
    for (guint i = from; i < guards->len; i++) {
        const Guard *guard = &g_array_index(guards, Guard, i);
        const guint limit = place == 0 ? guarding->max_length : TWICE_GUARDED_SIZE;
        if (guard->needs.count > limit && guard_size(guard) > limit + 1)
            break;
        if ((guint)__builtin_popcountll(guard->needs.signature | draft->needs.signature) > limit)
            continue;
        const guint n_left = bitset_count_both(wrong, guard->holds);
        Branch branch = *draft;
        if (n_left == n_wrong ||
            (n_left > 0 && (place > 0 || draft->needs.count > TWICE_GUARDED_SIZE)) ||
            !step_set_unite(&branch.needs, &guard->needs,
                            n_left > 0 ? MIN(limit, TWICE_GUARDED_SIZE) : limit) ||
            bitset_count_both(draft->answers, guard->holds) < MAX(branch.needs.count, 1))
            continue;
        g_autoptr(Bitset) answers = branch.answers = bitset_both(draft->answers, guard->holds);
        branch.guards[place] = guard;
        branch.size += branch.needs.count - draft->needs.count + (guard->equal[0] != NULL);
        g_autoptr(Bitset) left = n_left > 0 ? bitset_both(wrong, guard->holds) : NULL;
        if (left != NULL)
            add_guarded(guarding, &branch, left, i + 1);
        else if (is_news(guarding->branches->list, guarding->first, &branch))
            add_branch(guarding->branches, branch);
    }
}

gboolean branches_add(Branches *branches, const ValuePool *values, guint max_length,
                      gint64 deadline)
{
    const GPtrArray *results = value_pool_results(values);
    for (; branches->n_results < results->len && branches->list->len < BRANCH_LIMIT &&
           !deadline_passed(deadline) && interrupt_check(NULL);
         branches->n_results++) {
        const Value *result = results->pdata[branches->n_results];
        const StepSet *needs = value_needs(result);
        g_autoptr(Bitset) right = bitset_new(branches->calls->table->n_rows);
        g_autoptr(Bitset) wrong = bitset_new(right->size);
        calls_judge(branches->calls, result->codes, right, wrong);
        const Branch draft = {result, {NULL, NULL}, *needs, needs->count + 1, right};
        const Guarding guarding = {branches, MIN(max_length, needs->count + GUARD_STEP_LIMIT),
                                   branches->list->len};
        if (bitset_count(wrong) == 0)
            add_branch(branches, draft);
        else
            add_guarded(&guarding, &draft, wrong, 0);
    }
    return branches->n_results == results->len && branches->guards->len < GUARD_COUNT_LIMIT;
}

/* The head's arguments are the first variables. Each step then has room for its outputs. */
static Term term_of(const Branch *branch, const Value *value)
{
    if (value->step == NULL)
        return value->constant != NULL ? term_constant(value->column, value->constant)
                                       : term_variable(value->argument);
    guint position = 0;
    while (branch->needs.steps[position] != value->step)
        position++;
    return term_variable(CALL_ARITY_LIMIT + position * OPERATION_ARITY_LIMIT +
                         (guint)(value - value->step->outputs));
}

static Literal *literal_of(const Branch *branch, const ValueStep *step)
{
    const Operation *operation = step->operation;
    Literal *literal = literal_relation(operation->line->relation);
    for (guint i = 0; i < operation->index->n_columns; i++)
        literal->args[operation->index->columns[i]] = term_of(branch, step->inputs[i]);
    for (guint i = 0; i < operation->n_outputs; i++)
        literal->args[operation->outputs[i]] = term_of(branch, &step->outputs[i]);
    return literal;
}

Clause *branch_clause(const Branch *branch, const Calls *calls, const Relation *target)
{
    Clause *clause = clause_most_general(target);
    clause->head->args[calls->output] = term_of(branch, branch->result);
    for (guint i = 0; i < branch->needs.count; i++)
        g_ptr_array_add(clause->body, literal_of(branch, branch->needs.steps[i]));
    for (guint i = 0; i < GUARD_LIMIT; i++) {
        const Guard *guard = branch->guards[i];
        if (guard != NULL && guard->equal[0] != NULL)
            g_ptr_array_add(clause->body,
                            literal_compare(term_of(branch, guard->equal[0]), OP_EQUAL,
                                            term_of(branch, guard->equal[1])));
    }
    clause_fold(clause);
    clause_renumber(clause, NULL);
    return clause;
}
