/* Runs the steps that plan.c compiles. This is the engine's inner loop. */
#include "cover/memory/plan.h"

void plan_start(const Plan *plan, Frame *frame)
{
    for (guint i = 0; i < plan->constants->len; i++)
        frame->codes[VARIABLE_LIMIT + i] = g_array_index(plan->constants, Code, i);
}

int plan_order(const Dictionary *dictionary, Code a, Code b)
{
    const double *magnitudes = dictionary_magnitudes(dictionary);
    if (a == b || magnitudes[a] != magnitudes[b])
        return (magnitudes[a] > magnitudes[b]) - (magnitudes[a] < magnitudes[b]);
    g_autofree char *key = dictionary_key(dictionary, b);
    return dictionary_compare(dictionary, a, key);
}

static gboolean compare(const PlanStep *step, const Code *codes)
{
    const Code left = codes[step->left];
    if (left == CODE_NULL)
        return FALSE;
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
                                        : plan_order(step->dictionary, left, right));
}

/* Threads that share a memo can only ever write the same answer to it. */
static gboolean has_solution(const PlanStep *step, Frame *frame)
{
    if (step->memo == NULL)
        return plan_run(step->inner, frame);
    _Atomic guint8 *memo = &step->memo[frame->codes[step->left]];
    guint8 state = atomic_load_explicit(memo, memory_order_relaxed);
    if (state == MEMO_UNKNOWN) {
        state = plan_run(step->inner, frame) ? MEMO_TRUE : MEMO_FALSE;
        atomic_store_explicit(memo, state, memory_order_relaxed);
    }
    return state == MEMO_TRUE;
}

static gboolean scan(const PlanStep *step, Frame *frame)
{
    const CodedIndex *index = step->index;
    const guint bucket = coded_bucket(index, frame->codes, step->key_places);
    for (guint32 at = index->starts[bucket], end = index->starts[bucket + 1]; at < end; at++) {
        if (pattern_match(&step->pattern, coded_row(step->rows, index->rows[at]), frame->codes) &&
            plan_run(step->next, frame))
            return TRUE;
    }
    return FALSE;
}

gboolean plan_run(const PlanStep *step, Frame *frame)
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
        case STEP_COMPARE:
            holds = compare(step, frame->codes);
            break;
        case STEP_MISSING:
            holds = (frame->codes[step->left] == CODE_NULL) == (step->op == OP_EQUAL);
            break;
        }
    }
    return FALSE;
}
