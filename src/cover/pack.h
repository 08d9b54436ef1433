/* The unit of scoring: a clause, and many small ways of making it stricter, counted together. */
#pragma once

#include "logic/clause.h"

enum { SLOT_LIMIT = 8 };

/* Distinct examples. */
typedef struct {
    guint positives;
    guint negatives;
} Counts;

/* A shape stands for a family of candidates: one for each way of putting constants in its slots. */
typedef enum {
    SHAPE_EQUAL,    /* every slot = a constant; with no slots, a single candidate */
    SHAPE_UNEQUAL,  /* its one slot \= a constant */
    SHAPE_AT_LEAST, /* its one slot >= a threshold */
    SHAPE_BELOW,    /* its one slot < a threshold */
} ShapeKind;

/* An engine returns a histogram, in which an example counts once in
 *
 *     SHAPE_EQUAL     each bin whose values some solution gives to the slots;
 *     SHAPE_UNEQUAL   the bin of its only value, or the bin without values if it has several;
 *     SHAPE_AT_LEAST  the bin of its greatest value, with the bins in rising order;
 *     SHAPE_BELOW     the bin of its least value, likewise.
 *
 * NULL is no value. shape_accumulate() then turns each bin into one candidate and its counts. */
typedef struct {
    const char *const *values; /* a constant for each slot, until the pack is next counted */
    const char *previous;      /* a threshold may lie above this, up to values[0] */
    double number;             /* these stand for those two if the slot is computed */
    double previous_number;
    Counts counts;
    Operator op; /* of a candidate's slots */
} Bin;

typedef struct {
    ShapeKind kind;
    Body *tests; /* what must hold besides the pack's base; may compute a slot, but joins nothing */
    guint n_slots;
    guint slots[SLOT_LIMIT]; /* variables */
    const Column *columns[SLOT_LIMIT];

    /* Set before each count. */
    gboolean skip;
    guint min_positives; /* a candidate with fewer may be left out */
    GArray *bins;        /* the answer */
} Shape;

typedef struct {
    Clause *base;
    GPtrArray *shapes;
    GPtrArray *answer; /* if set, owns what the bins point into */
    void *memo;        /* what the engine remembers of this pack */
    GDestroyNotify free_memo;
} Pack;

/* Takes `base` over. */
Pack *pack_new(Clause *base);
void pack_free(Pack *pack);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pack, pack_free)

/* Adds a shape without tests or slots. */
Shape *pack_add_shape(Pack *pack, ShapeKind kind);

static inline Shape *pack_shape(const Pack *pack, guint position)
{
    return pack->shapes->pdata[position];
}

/* The variables of the base that some shape looks at. */
VarSet pack_frontier(const Pack *pack);

/* One more than the highest variable of the base and the shapes. */
guint pack_variable_limit(const Pack *pack);

/* Gives back the memory of the answers. */
void pack_forget_bins(Pack *pack);

void shape_add_slot(Shape *shape, guint variable, const Column *column);

static inline gboolean shape_is_threshold(const Shape *shape)
{
    return shape->kind == SHAPE_AT_LEAST || shape->kind == SHAPE_BELOW;
}

/* Whether its slot is an aggregate or a number of days, as in a rule that the user gave. */
static inline gboolean shape_is_computed(const Shape *shape)
{
    return shape->n_slots > 0 && shape->columns[0]->computed;
}

/* Turns the histogram into candidates. Thresholds that a neighbour beats on both counts go. */
void shape_accumulate(Shape *shape);

/* Appends to `body` the literals of the candidate that `bin` stands for. A threshold is the
 * roundest that makes the same split. */
void shape_instantiate(const Shape *shape, const Bin *bin, Body *body);
