/* A body compiled to nested loops over indexes. It backtracks and keeps no intermediate result, so
 * no join can blow up memory, and it stops at the first success wherever that settles the matter.
 */
#pragma once

#include "cover/memory/tables.h"

/* A frame holds a code for each variable, then for each constant. */
enum { FRAME_SIZE = 2 * VARIABLE_LIMIT };

typedef struct PlanStep PlanStep;

/* What one pass over an aggregate's solutions gathers. */
typedef struct {
    guint64 n_solutions;
    guint64 n_values;
    long double sum;
    double least;
    double most;
    GArray *values; /* double; kept only to count the distinct ones */
} Totals;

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

    /* STEP_EXISTS and STEP_NOT. If `inner` depends on `left` alone, its answers are kept by code.
     */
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
    double magnitude;       /* for STEP_GATHER: it ends the pass after more solutions than this */
    gboolean left_computed; /* also of the value that STEP_GATHER takes from `left` */
    gboolean right_computed;

    /* STEP_AGGREGATE runs `inner`, which ends in STEP_GATHER. STEP_DAYS goes from `left` to
     * `right`, and STEP_RATIO divides the one by the other. */
    Function function;
    guint result;
};

/* Compiles the pieces of one clause, and owns the steps. */
typedef struct {
    Tables *tables;
    const Column **columns; /* by variable, until plan_check() */
    GPtrArray *steps;
    GArray *constants; /* Code; the first has place VARIABLE_LIMIT */
    guint64 memo_bytes;
    VarSet head;
    VarSet keyed; /* variables that differ in each run, so a memo on one would never be read */
    /* If set, this literal reads `recent` in place of its relation's table, and goes first. */
    const Literal *recent_literal;
    MemoryTable *recent;
    gboolean counting; /* every solution matters, not just whether there is one */
    GError *error;     /* the first; it sticks, and the steps must then not be run */
} Plan;

/* `clause` gives the variables their columns. */
Plan *plan_new(Tables *tables, const Clause *clause);
void plan_free(Plan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Plan, plan_free)

/* A pattern that unifies an example with the head. */
const Pattern *plan_head(Plan *plan, const Literal *head);

/* Steps that start from values for `bound`. Without `wanted` they tell whether `body` has a
 * solution. With it they pass on at least one solution for each way of giving values to those
 * variables. */
const PlanStep *plan_body(Plan *plan, const Body *body, VarSet bound, const VarSet *wanted);

/* Ends the compiling, and fails if any of it has. */
gboolean plan_check(Plan *plan, GError **error);

/* Puts the constants into a frame. */
void plan_start(const Plan *plan, Frame *frame);

gboolean plan_run(const PlanStep *step, Frame *frame);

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

/* Orders two values of one dictionary, as strcmp() does. */
int plan_order(const Dictionary *dictionary, Code a, Code b);
