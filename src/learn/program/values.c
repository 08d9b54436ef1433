#include "learn/program/values.h"

#include <string.h>

#include "base/hash.h"

enum {
    TEST_SIZE_LIMIT = 4,
    KEPT_BYTES = 48 * 1024 * 1024,
    WORK_LIMIT = 60000000, /* look-ups, and inputs that are tried */
};

/* A value's codes, and whether the first value to have them rests on a recursive call. */
typedef struct {
    const Column *column;
    guint n_calls;
    gboolean recursive;
    Code codes[];
} Outcome;

struct ValuePool {
    const RuleSearch *search;
    const Calls *calls;
    const Operations *operations;
    guint size;      /* of the steps that were added last */
    guint n_leaves;  /* the inputs and constants, which `distinct` starts with */
    guint n_shorter; /* those of `distinct` that are shorter than the last */
    GPtrArray *distinct;
    GPtrArray *tests;
    GPtrArray *results;
    GPtrArray *owned;
    GHashTable *outcomes;
    Outcome *scratch[OPERATION_ARITY_LIMIT];
    guint64 bytes;
    guint64 work;
};

const StepSet *value_needs(const Value *value)
{
    static const StepSet NONE = {0};
    return value->step != NULL ? &value->step->needs : &NONE;
}

gboolean step_set_unite(StepSet *set, const StepSet *other, guint limit)
{
    set->signature |= other->signature;
    for (guint i = 0, place = 0; i < other->count; i++) {
        while (place < set->count && set->steps[place]->number < other->steps[i]->number)
            place++;
        if (place < set->count && set->steps[place] == other->steps[i])
            continue;
        if (set->count >= limit)
            return FALSE;
        for (guint j = set->count++; j > place; j--)
            set->steps[j] = set->steps[j - 1];
        set->steps[place] = other->steps[i];
    }
    return set->count <= limit;
}

guint step_set_count_recursive(const StepSet *set)
{
    guint count = 0;
    for (guint i = 0; i < set->count; i++)
        count += (guint)set->steps[i]->operation->recursive;
    return count;
}

/* Whether the step has all its inputs for this call. */
static inline gboolean read_inputs(const ValueStep *step, guint call, Code *inputs)
{
    for (guint i = 0; i < step->operation->index->n_columns; i++) {
        if ((inputs[i] = step->inputs[i]->codes[call]) == CODE_NULL)
            return FALSE;
    }
    return TRUE;
}

/* A call that calls itself would never end, so it finds no row. */
static inline guint find_row(const Operation *operation, guint call, const Code *inputs)
{
    const guint row = operation_find(operation, inputs);
    return operation->recursive && row == call ? NO_ROW : row;
}

guint step_find(const ValueStep *step, guint call)
{
    Code inputs[OPERATION_ARITY_LIMIT] = {0};
    return read_inputs(step, call, inputs) ? find_row(step->operation, call, inputs) : NO_ROW;
}

static gsize outcome_bytes(guint n_calls)
{
    return sizeof(Outcome) + n_calls * sizeof(Code);
}

static guint outcome_hash(const void *data)
{
    const Outcome *outcome = data;
    guint32 hash = 0;
    for (guint i = 0; i < outcome->n_calls; i++)
        hash = hash * 31 + outcome->codes[i];
    return hash;
}

static gboolean outcome_equal(const void *first, const void *second)
{
    const Outcome *a = first;
    const Outcome *b = second;
    return memcmp(a->codes, b->codes, a->n_calls * sizeof(Code)) == 0 &&
           column_joins(a->column, b->column);
}

static void *keep(ValuePool *pool, const void *data, gsize bytes)
{
    void *copy = g_memdup2(data, bytes);
    g_ptr_array_add(pool->owned, copy);
    pool->bytes += bytes;
    return copy;
}

/* Whether the values are the right output often enough: for at least as many calls as they took
 * steps. With fewer, it would be shorter to list those calls. */
static gboolean is_result(const ValuePool *pool, const Outcome *outcome, guint size)
{
    const Calls *calls = pool->calls;
    const TaskLine *target = &pool->search->task->target;
    guint n_right = 0;
    for (guint call = 0; call < calls->n_positives; call++)
        n_right += outcome->codes[call] == coded_row(calls->table, call)[calls->output];
    return n_right >= MAX(size, 1) &&
           column_joins(outcome->column, &target->relation->columns[calls->output]);
}

/* Computes the step's outputs into the scratch. Returns for how many positive calls it holds, and
 * sets `filters` if it fails for any call that has its inputs. */
static guint run_step(ValuePool *pool, const ValueStep *step, gboolean *filters)
{
    const Operation *operation = step->operation;
    const guint n_calls = pool->calls->table->n_rows;
    guint n_held = 0;
    for (guint call = 0; call < n_calls; call++) {
        Code inputs[OPERATION_ARITY_LIMIT];
        const gboolean asked = read_inputs(step, call, inputs);
        const guint row = asked ? find_row(operation, call, inputs) : NO_ROW;
        *filters |= asked && row == NO_ROW;
        n_held += row != NO_ROW && call < pool->calls->n_positives;
        const Code missing = row == NO_ROW ? CODE_NULL : CODE_ABSENT;
        for (guint i = 0; i < operation->n_outputs; i++)
            pool->scratch[i]->codes[call] =
                row < MANY_ROWS ? coded_row(operation->rows, row)[operation->outputs[i]] : missing;
    }
    pool->work += n_calls;
    return n_held;
}

/* What becomes of one output of a step. */
typedef struct {
    const Outcome *known;
    gboolean is_new;
    gboolean is_result;
} Fate;

/* Values that an earlier step gave too are dropped, unless that step is recursive: its recursion
 * may turn out to go round in a circle, and then this one is needed. */
static Fate fate_of(const ValuePool *pool, const ValueStep *step, guint output)
{
    const Operation *operation = step->operation;
    Outcome *outcome = pool->scratch[output];
    outcome->column = &operation->line->relation->columns[operation->outputs[output]];
    outcome->recursive = operation->recursive || step_set_count_recursive(&step->needs) > 0;
    const gboolean result = is_result(pool, outcome, pool->size);
    const gboolean reusable = !operation->last && pool->size < STEP_SET_LIMIT;
    const Outcome *known = result || reusable || operation->n_outputs > 1
                               ? g_hash_table_lookup(pool->outcomes, outcome)
                               : NULL;
    return (Fate){known, reusable && known == NULL, result && (known == NULL || known->recursive)};
}

static void keep_output(ValuePool *pool, ValueStep *step, guint output, Fate fate)
{
    const Outcome *scratch = pool->scratch[output];
    const Outcome *outcome =
        fate.known != NULL ? fate.known : keep(pool, scratch, outcome_bytes(scratch->n_calls));
    Value *value = &step->outputs[output];
    *value = (Value){.step = step, .column = scratch->column, .codes = outcome->codes};
    if (fate.is_new) {
        g_hash_table_add(pool->outcomes, (Outcome *)outcome);
        g_ptr_array_add(pool->distinct, value);
    }
    if (fate.is_result)
        g_ptr_array_add(pool->results, value);
}

/* `draft` has its inputs, and needs what they need. */
static void try_step(ValuePool *pool, const ValueStep *draft)
{
    const Operation *operation = draft->operation;
    gboolean filters = FALSE;
    if (step_set_count_recursive(&draft->needs) + (guint)operation->recursive >
            RECURSIVE_LITERAL_LIMIT ||
        run_step(pool, draft, &filters) < pool->size)
        return;
    Fate fates[OPERATION_ARITY_LIMIT];
    gboolean useful = operation->n_outputs == 0 && filters;
    for (guint i = 0; i < operation->n_outputs; i++) {
        fates[i] = fate_of(pool, draft, i);
        useful |= fates[i].is_new || fates[i].is_result;
    }
    if (!useful)
        return;
    const gsize bytes = sizeof *draft + operation->n_outputs * sizeof(Value);
    ValueStep *step = g_malloc(bytes);
    g_ptr_array_add(pool->owned, step);
    pool->bytes += bytes;
    *step = *draft;
    step->number = pool->owned->len;
    step->needs.steps[step->needs.count++] = step;
    step->needs.signature |= G_GUINT64_CONSTANT(1) << hash_scramble(step->number) % 64;
    for (guint i = 0; i < operation->n_outputs; i++)
        keep_output(pool, step, i, fates[i]);
    if (filters && !operation->last && !operation->recursive &&
        pool->size + (operation->n_outputs > 0) <= TEST_SIZE_LIMIT)
        g_ptr_array_add(pool->tests, step);
}

gboolean value_pool_is_exhausted(const ValuePool *pool)
{
    return pool->work > WORK_LIMIT || pool->bytes > KEPT_BYTES;
}

static gboolean may_feed(const Value *value, const Operation *operation, guint input)
{
    const guint column = operation->index->columns[input];
    const guint modes =
        value->step != NULL ? MODE_OLD : MODE_INPUT | (value->constant != NULL ? MODE_OLD : 0U);
    return (operation->line->arguments[column].modes & modes) != 0 &&
           column_joins(value->column, &operation->line->relation->columns[column]);
}

/* Tries each of `choices` for the inputs from `input` on that the draft does not have yet. */
static void fill_inputs(ValuePool *pool, const ValueStep *draft, guint input,
                        const GPtrArray *choices, guint n_choices)
{
    const guint limit = pool->size - 1;
    if (input == draft->operation->index->n_columns) {
        if (draft->needs.count == limit)
            try_step(pool, draft);
        return;
    }
    if (draft->inputs[input] != NULL) {
        fill_inputs(pool, draft, input + 1, choices, n_choices);
        return;
    }
    pool->work += n_choices / 2;
    for (guint i = 0; i < n_choices && !value_pool_is_exhausted(pool); i++) {
        const Value *value = choices->pdata[i];
        const StepSet *needs = value_needs(value);
        if ((guint)__builtin_popcountll(needs->signature | draft->needs.signature) > limit ||
            !may_feed(value, draft->operation, input))
            continue;
        ValueStep next = *draft;
        next.inputs[input] = value;
        if (step_set_unite(&next.needs, needs, limit))
            fill_inputs(pool, &next, input + 1, choices, n_choices);
    }
}

/* The inputs, the constants, and the outputs of the steps that a value needs. */
static void list_within(const ValuePool *pool, const Value *value, GPtrArray *within)
{
    g_ptr_array_set_size(within, 0);
    for (guint i = 0; i < pool->n_leaves; i++)
        g_ptr_array_add(within, pool->distinct->pdata[i]);
    const StepSet *needs = value_needs(value);
    for (guint i = 0; i < needs->count; i++) {
        for (guint j = 0; j < needs->steps[i]->operation->n_outputs; j++)
            g_ptr_array_add(within, (Value *)&needs->steps[i]->outputs[j]);
    }
}

/* A step of the new size has either only shorter inputs, or one of the last size. The other inputs
 * can then need nothing more than that one does, which saves trying all pairs. */
static void apply(ValuePool *pool, const Operation *operation, guint n_known)
{
    if (operation->n_outputs == 0 && pool->size > TEST_SIZE_LIMIT)
        return;
    const ValueStep bare = {.operation = operation};
    fill_inputs(pool, &bare, 0, pool->distinct, pool->size == 1 ? n_known : pool->n_shorter);
    g_autoptr(GPtrArray) within = g_ptr_array_new();
    for (guint i = pool->n_shorter; pool->size > 1 && i < n_known && !value_pool_is_exhausted(pool);
         i++) {
        const Value *longest = pool->distinct->pdata[i];
        list_within(pool, longest, within);
        for (guint input = 0; input < operation->index->n_columns; input++) {
            ValueStep draft = {.operation = operation, .needs = *value_needs(longest)};
            draft.inputs[input] = longest;
            if (may_feed(longest, operation, input))
                fill_inputs(pool, &draft, 0, within, within->len);
        }
    }
}

gboolean value_pool_grow(ValuePool *pool)
{
    const guint n_known = pool->distinct->len;
    const GArray *operations = pool->operations->list;
    pool->size++;
    for (guint i = 0; i < operations->len && !search_is_out_of_time(pool->search); i++)
        apply(pool, &g_array_index(operations, Operation, i), n_known);
    pool->n_shorter = n_known;
    return !value_pool_is_exhausted(pool) && !search_is_out_of_time(pool->search);
}

/* The scratch has its codes. */
static void add_leaf(ValuePool *pool, Value leaf)
{
    pool->scratch[0]->column = leaf.column;
    Outcome *outcome = keep(pool, pool->scratch[0], outcome_bytes(pool->scratch[0]->n_calls));
    leaf.codes = outcome->codes;
    Value *value = keep(pool, &leaf, sizeof leaf);
    g_hash_table_add(pool->outcomes, outcome);
    g_ptr_array_add(pool->distinct, value);
    if (is_result(pool, outcome, 0))
        g_ptr_array_add(pool->results, value);
    pool->n_leaves++;
}

static gboolean add_leaves(ValuePool *pool, GError **error)
{
    const Task *task = pool->search->task;
    const CodedTable *calls = pool->calls->table;
    Code *codes = pool->scratch[0]->codes;
    for (guint argument = 0; argument < calls->arity; argument++) {
        for (guint call = 0; call < calls->n_rows; call++)
            codes[call] = coded_row(calls, call)[argument];
        if (argument != pool->calls->output)
            add_leaf(pool, (Value){.argument = argument,
                                   .column = &task->target.relation->columns[argument]});
    }
    for (guint i = 0; i < task->constants->len; i++) {
        const TypeConstant *constant = &g_array_index(task->constants, TypeConstant, i);
        const Column *column = task_column_of_type(task, constant->type_name);
        if (!cover_code(pool->search->cover, column, constant->text, &codes[0], error))
            return FALSE;
        for (guint call = 1; call < calls->n_rows; call++)
            codes[call] = codes[0];
        if (codes[0] != CODE_ABSENT)
            add_leaf(pool, (Value){.constant = constant->text, .column = column});
    }
    return TRUE;
}

ValuePool *value_pool_new(const RuleSearch *search, const Calls *calls,
                          const Operations *operations, GError **error)
{
    g_autoptr(ValuePool) pool = g_new(ValuePool, 1);
    *pool = (ValuePool){.search = search,
                        .calls = calls,
                        .operations = operations,
                        .distinct = g_ptr_array_new(),
                        .tests = g_ptr_array_new(),
                        .results = g_ptr_array_new(),
                        .owned = g_ptr_array_new_with_free_func(g_free),
                        .outcomes = g_hash_table_new(outcome_hash, outcome_equal)};
    for (guint i = 0; i < OPERATION_ARITY_LIMIT; i++) {
        pool->scratch[i] = g_malloc0(outcome_bytes(calls->table->n_rows));
        pool->scratch[i]->n_calls = calls->table->n_rows;
        g_ptr_array_add(pool->owned, pool->scratch[i]);
    }
    return add_leaves(pool, error) ? g_steal_pointer(&pool) : NULL;
}

void value_pool_free(ValuePool *pool)
{
    g_ptr_array_unref(pool->distinct);
    g_ptr_array_unref(pool->tests);
    g_ptr_array_unref(pool->results);
    g_hash_table_unref(pool->outcomes);
    g_ptr_array_unref(pool->owned);
    g_free(pool);
}

const GPtrArray *value_pool_distinct(const ValuePool *pool)
{
    return pool->distinct;
}

const GPtrArray *value_pool_tests(const ValuePool *pool)
{
    return pool->tests;
}

const GPtrArray *value_pool_results(const ValuePool *pool)
{
    return pool->results;
}
