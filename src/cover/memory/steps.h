/* The steps that plan.h compiles a body to, and how they run. This is the engine's inner loop. */
#pragma once

#include "cover/coded.h"
#include "cover/memory/totals.h"

/* A frame holds a code for each variable, then for each constant. */
enum { FRAME_SIZE = 2 * VARIABLE_LIMIT };

typedef struct PlanStep PlanStep;

typedef struct Frame Frame;
struct Frame {
    Code codes[FRAME_SIZE]; /* of a computed variable, it only tells whether it is NULL ... */
    double numbers[VARIABLE_LIMIT]; /* ... and this is its value */
    Totals *gathering;
    /* Called for each solution of a body that has wanted variables. TRUE ends the search. */
    gboolean (*on_solution)(Frame *frame);
    void *data;
};

typedef enum {
    STEP_SUCCEED,
    STEP_SOLUTION,
    STEP_SCAN,
    STEP_EXISTS,
    STEP_NOT,
    STEP_QUORUM,
    STEP_COMPARE,
    STEP_MISSING,
    STEP_AGGREGATE,
    STEP_GATHER,
    STEP_DAYS,
    STEP_RATIO,
} StepKind;

typedef struct {
    guint column;
    guint place; /* in the frame */
} Link;

/* How a row is unified with a frame: `sets` first, then `checks`. */
typedef struct {
    guint n_sets;
    guint n_checks;
    Link *sets;
    Link *checks;
} Pattern;

typedef enum { MEMO_UNKNOWN, MEMO_FALSE, MEMO_TRUE } MemoState;

struct PlanStep {
    StepKind kind;
    const PlanStep *next;

    /* STEP_SCAN */
    const CodedTable *rows;
    const CodedIndex *index;
    guint *key_places;
    Pattern pattern;

    /* STEP_EXISTS and STEP_NOT. If `inner` depends only on `left`, `memo` keeps its answers. */
    const PlanStep *inner;
    _Atomic guint8 *memo;

    /* STEP_QUORUM: so many of these must succeed. */
    GPtrArray *conditions;
    guint needed;

    /* STEP_COMPARE and STEP_MISSING. The right side is `key` if that is set. */
    Operator op;
    guint left;
    guint right;
    const Dictionary *dictionary;
    const char *key;
    double magnitude;       /* of `key`; STEP_GATHER ends a count that has passed it */
    gboolean left_computed; /* also of the value that STEP_GATHER takes from `left` */
    gboolean right_computed;

    /* STEP_AGGREGATE runs `inner`, which ends in STEP_GATHER. STEP_DAYS goes from `left` to
     * `right`, and STEP_RATIO divides the one by the other. */
    Function function;
    guint result;
};

/* Whether the steps reach STEP_SUCCEED, or on_solution() ends the search. */
gboolean steps_run(const PlanStep *step, Frame *frame);

static inline gboolean pattern_match(const Pattern *pattern, const Code *row, Code *codes)
{
    for (guint i = 0; i < pattern->n_sets; i++)
        codes[pattern->sets[i].place] = row[pattern->sets[i].column];
    for (guint i = 0; i < pattern->n_checks; i++) {
        const Code code = row[pattern->checks[i].column];
        if (code != codes[pattern->checks[i].place] || code == CODE_NULL)
            return FALSE;
    }
    return TRUE;
}
