/* All that can be computed from a call's inputs in a few steps, the shortest first. Two ways that
 * give the same for every call count as one, which is what keeps their number down. */
#pragma once

#include "learn/program/operations.h"

enum { STEP_SET_LIMIT = 8 };

typedef struct ValueStep ValueStep;

/* The literals that something needs, each after those that give its inputs. */
typedef struct {
    guint64 signature; /* a bit for each step, which several may share */
    guint count;
    const ValueStep *steps[STEP_SET_LIMIT];
} StepSet;

/* An input, a constant, or an output of a step. */
typedef struct {
    const ValueStep *step; /* NULL for the first two */
    guint argument;        /* of the target, for an input */
    const char *constant;
    const Column *column;
    const Code *codes; /* by call; CODE_NULL where a step fails, CODE_ABSENT where it has several */
} Value;

/* One literal: an operation on earlier values. */
struct ValueStep {
    guint number;
    const Operation *operation;
    const Value *inputs[OPERATION_ARITY_LIMIT];
    StepSet needs; /* itself too */
    Value outputs[];
};

typedef struct ValuePool ValuePool;

/* Starts with the inputs and the task's constants. */
ValuePool *value_pool_new(const RuleSearch *search, const Calls *calls,
                          const Operations *operations, GError **error);
void value_pool_free(ValuePool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ValuePool, value_pool_free)

/* Adds the values and tests of one more step. FALSE if it had to stop short, for there are too many
 * or the time is up. */
gboolean value_pool_grow(ValuePool *pool);

gboolean value_pool_is_exhausted(const ValuePool *pool);

/* Each Value that differs from all before it, the shortest first. */
const GPtrArray *value_pool_distinct(const ValuePool *pool);

/* The short ValueSteps that fail for some calls where their inputs do not. */
const GPtrArray *value_pool_tests(const ValuePool *pool);

/* Each Value that is the output of some calls, the shortest first. */
const GPtrArray *value_pool_results(const ValuePool *pool);

const StepSet *value_needs(const Value *value);

/* Adds `other` to `set`. FALSE, and `set` is spoilt, if it would have more than `limit` steps. */
gboolean step_set_unite(StepSet *set, const StepSet *other, guint limit);

guint step_set_count_recursive(const StepSet *set);

/* The row of the step's operation for one call, as operation_find() gives it. */
guint step_find(const ValueStep *step, guint call);
