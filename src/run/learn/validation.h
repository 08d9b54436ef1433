/* Cross-validation: how a learner's theories do on examples that it has not seen. */
#pragma once

#include <jansson.h>

#include "base/notes.h"
#include "fit/folds.h"
#include "fit/measures.h"
#include "logic/task.h"
#include "table/split.h"

/* Sums over the tested folds. */
typedef struct {
    FoldPlan plan;
    guint n_classes;        /* without --class: the positives, then the negatives */
    const guint *confusion; /* of examples: [their class * n_classes + the class decided] */
    const double *weights;  /* by class: how many rows an example stands for */
    gboolean sampled;       /* the examples are a sample of the table */
    guint n_rules;
    guint n_late;          /* folds whose search ran out of time */
    Ranking ranking;       /* by the scorecard; it has no pairs without one */
    const Split *split;    /* NULL for plain random folds */
    double excess_covered; /* these as in Outcome */
    double excess[2];
    /* In log-odds: how far precision and AUC may be off besides, because the published rules are
     * not those of the folds, and because times change. */
    double precision_deviation;
    double auc_deviation;
} Validation;

/* Sets "held_out", the confusion matrix in rows, and "validation", the measures with their 95%
 * intervals. Both are null if nothing was held out. Warns of folds that were late. */
void validation_report(const Validation *validation, const Task *task, const Notes *notes,
                       json_t *result);
