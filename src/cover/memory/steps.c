#include "cover/memory/steps.h"

#include <stdatomic.h>

static double number_at(const PlanStep *step, const Frame *frame, guint place, gboolean computed)
{
    return computed ? frame->numbers[place]
                    : dictionary_magnitudes(step->dictionary)[frame->codes[place]];
}

static gboolean compare_computed(const PlanStep *step, const Frame *frame)
{
    if (step->key == NULL && frame->codes[step->right] == CODE_NULL)
        return FALSE;
    const double left = number_at(step, frame, step->left, step->left_computed);
    const double right = step->key != NULL
                             ? step->magnitude
                             : number_at(step, frame, step->right, step->right_computed);
    return operator_holds(step->op, (left > right) - (left < right));
}

static gboolean compare(const PlanStep *step, const Frame *frame)
{
    const Code *codes = frame->codes;
    const Code left = codes[step->left];
    if (left == CODE_NULL)
        return FALSE;
    if (step->left_computed || step->right_computed)
        return compare_computed(step, frame);
    if (step->key != NULL) {
        const double magnitude = dictionary_magnitudes(step->dictionary)[left];
        if (magnitude != step->magnitude)
            return operator_holds(step->op, magnitude < step->magnitude ? -1 : 1);
        return operator_holds(step->op, dictionary_compare(step->dictionary, left, step->key));
    }
    const Code right = codes[step->right];
    return right != CODE_NULL &&
           operator_holds(step->op, step->op <= OP_UNEQUAL
                                        ? left != right
                                        : dictionary_order(step->dictionary, left, right));
}

/* Threads that share a memo can only ever write the same answer to it. */
static gboolean has_solution(const PlanStep *step, Frame *frame)
{
    if (step->memo == NULL)
        return steps_run(step->inner, frame);
    _Atomic guint8 *memo = &step->memo[frame->codes[step->left]];
    guint8 state = atomic_load_explicit(memo, memory_order_relaxed);
    if (state == MEMO_UNKNOWN) {
        state = steps_run(step->inner, frame) ? MEMO_TRUE : MEMO_FALSE;
        atomic_store_explicit(memo, state, memory_order_relaxed);
    }
    return state == MEMO_TRUE;
}

static gboolean has_quorum(const PlanStep *step, Frame *frame)
{
    guint held = 0;
    for (guint i = 0; i < step->conditions->len && held < step->needed; i++)
        held += steps_run(step->conditions->pdata[i], frame) != FALSE;
    return held == step->needed;
}

static gboolean scan(const PlanStep *step, Frame *frame)
{
    const CodedIndex *index = step->index;
    const guint bucket = coded_bucket(index, frame->codes, step->key_places);
    for (guint32 at = index->starts[bucket], end = index->starts[bucket + 1]; at < end; at++) {
        if (pattern_match(&step->pattern, coded_row(step->rows, index->rows[at]), frame->codes) &&
            steps_run(step->next, frame))
            return TRUE;
    }
    return FALSE;
}

static void set_result(const PlanStep *step, Frame *frame, gboolean has_value, double value)
{
    frame->codes[step->result] = has_value ? CODE_ABSENT : CODE_NULL;
    frame->numbers[step->result] = value + 0.0; /* never minus zero */
}

static void count_days(const PlanStep *step, Frame *frame)
{
    const guint32 *days = dictionary_days(step->dictionary);
    const guint32 from = days[frame->codes[step->left]];
    const guint32 to = days[frame->codes[step->right]];
    set_result(step, frame, from != 0 && to != 0, (double)to - from);
}

static void divide(const PlanStep *step, Frame *frame)
{
    const gboolean has_value = frame->codes[step->left] != CODE_NULL &&
                               frame->codes[step->right] != CODE_NULL &&
                               frame->numbers[step->right] != 0;
    set_result(step, frame, has_value,
               has_value ? frame->numbers[step->left] / frame->numbers[step->right] : 0);
}

static void aggregate(const PlanStep *step, Frame *frame)
{
    g_auto(Totals) totals = totals_new(step->function);
    Totals *outer = frame->gathering;
    frame->gathering = &totals;
    steps_run(step->inner, frame);
    frame->gathering = outer;
    double value = 0;
    const gboolean has_value = totals_result(&totals, &value);
    set_result(step, frame, has_value, value);
}

/* Takes one solution into the aggregate. Returns whether that has seen enough. */
static gboolean gather(const PlanStep *step, const Frame *frame)
{
    Totals *totals = frame->gathering;
    if (totals->function == FUNCTION_COUNT)
        return (double)++totals->count > step->magnitude;
    const Code code = frame->codes[step->left];
    if (code == CODE_NULL)
        return FALSE;
    const gboolean by_code = totals->function == FUNCTION_DISTINCT && !step->left_computed;
    totals_add(totals, by_code ? code : number_at(step, frame, step->left, step->left_computed));
    return FALSE;
}

gboolean steps_run(const PlanStep *step, Frame *frame)
{
    for (gboolean holds = TRUE; holds; step = step->next) {
        switch (step->kind) {
        case STEP_SUCCEED:
            return TRUE;
        case STEP_SOLUTION:
            return frame->on_solution(frame);
        case STEP_SCAN:
            return scan(step, frame);
        case STEP_EXISTS:
        case STEP_NOT:
            holds = has_solution(step, frame) == (step->kind == STEP_EXISTS);
            break;
        case STEP_QUORUM:
            holds = has_quorum(step, frame);
            break;
        case STEP_COMPARE:
            holds = compare(step, frame);
            break;
        case STEP_DAYS:
            count_days(step, frame);
            break;
        case STEP_RATIO:
            divide(step, frame);
            break;
        case STEP_AGGREGATE:
            aggregate(step, frame);
            break;
        case STEP_GATHER:
            return gather(step, frame);
        case STEP_MISSING:
            holds = (frame->codes[step->left] == CODE_NULL) == (step->op == OP_EQUAL);
            break;
        }
    }
    return FALSE;
}
