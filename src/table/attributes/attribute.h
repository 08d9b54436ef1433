/* An attribute is one value for each example: a path, a filter on its rows, and a function. Its
 * bins are a column of the matrix. */
#pragma once

#include "fit/bins.h"
#include "fit/matrix.h"
#include "table/measure.h"

typedef struct AttributeKind AttributeKind;

typedef struct {
    const AttributeKind *kind;
    const Path *path;
    Measure measure;
    /* May be NULL. Of a comparison: the field of the root path that the measure is compared with.
     * Of a share: the field whose tests pick the part out of the whole. */
    const Field *versus;
    const Body *given;    /* the literals of a condition that the user gave, or NULL */
    Conjunction *choices; /* the conditions that a quorum counts, or NULL */

    /* Set once it is computed. */
    Feature feature;  /* it has no bins if all examples are alike */
    double *cuts;     /* as in Cuts; NULL unless it has thresholds */
    double *closings; /* by cut, as bins_find_closings() gives them */
} Attribute;

static inline const Attribute *condition_attribute(Condition condition)
{
    return condition.feature->owner;
}

/* The value at which a condition on thresholds cuts. */
static inline double condition_cut(Condition condition)
{
    return condition_attribute(condition)->cuts[condition.bin - 2];
}

/* Where the kinds put the attributes that they would like computed. */
typedef struct {
    const Path *root;
    guint n_paths;
    GArray *attributes; /* Attribute, with only its first fields, and its feature's cost */
} Proposals;

/* How a condition is to be written. */
typedef struct {
    Codebook *book;
    gboolean as_value; /* other conditions test the same attribute, so it is worth computing once */
} Style;

/* A condition's literals, with the variables of its attribute's path. */
typedef struct {
    Body *body;
    gboolean shareable; /* they have one solution at most, so conditions on the same rows can share
                           them */
} Literals;

/* A measure, and the path over whose rows it is taken. */
typedef struct {
    const Path *path;
    Measure measure;
} Operand;

/* A kind of attribute is one file, and one line in kinds.h. Only `fill` and `write` are required.
 */
struct AttributeKind {
    /* The cheap attributes of a path that has just been opened, and that has so many rows in all.
     */
    void (*propose)(Proposals *proposals, const Path *path, guint64 n_rows);
    /* Those that are worth trying because these Conditions, the best first, explain some of the
     * error. */
    void (*grow)(Proposals *proposals, const GArray *promising);
    /* What the attribute's own measure is set against. */
    Operand (*versus)(const Attribute *attribute);

    /* Sets the feature's bins and forms, and adds to its cost. It gets the values of the measure
     * and, if the kind has one, those of `versus`. Threads call it side by side. */
    void (*fill)(Attribute *attribute, const double *values, const double *versus, guint count);
    Literals (*write)(Condition condition, const Style *style);

    /* What those literals take of a rule's room, if that is not attribute_width(). */
    guint (*width)(const Attribute *attribute);
};

/* Own columns, look-ups, aggregates and comparisons each get an equal share of the chance of a
 * false rule, so that thousands of aggregates do not make the few plain columns harder to believe.
 * This is the cost of one among `n_alike` of a share. */
double attribute_cost(double n_alike);

/* What a field costs besides: a ratio or a difference is a choice of two columns, and must do
 * clearly better than either. */
double attribute_surcharge(const Path *path, const Field *field);

void attribute_propose(Proposals *proposals, const Attribute *attribute, double cost);

/* A rule has room for only so many variables. A literal takes as much of it as this many do, which
 * keeps the rule below RULE_LITERAL_LIMIT. */
enum { LITERAL_WIDTH = 8 };

/* The room that a test of the attribute's measure takes. */
guint attribute_width(const Attribute *attribute);

/* A `fill` for numbers and dates. `field` is that of the values, or NULL if they are computed. */
void attribute_fill_thresholds(Attribute *attribute, const Field *field, const double *values,
                               guint count);

/* Whether the condition also holds for NULL, so that it is written as the negation of its opposite.
 */
gboolean condition_is_negated(Condition condition);

/* The operator of a condition on thresholds or, if it is negated, of its opposite. */
Operator condition_operator(Condition condition);

/* Takes `body` over, and negates it if the condition asks for that. */
Literals condition_literals(Condition condition, Body *body, gboolean shareable);

/* The literals that compute a measure, and the variable that then has its value. */
Body *measure_write(const Path *path, Codebook *book, const Measure *measure, Term *value);
