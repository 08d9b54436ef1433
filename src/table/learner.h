/* The table learner: from the matrix and some training examples to a rule set and a scorecard or,
 * with several classes, to a list of rules that decide. */
#pragma once

#include "fit/clusters.h"
#include "fit/decision.h"
#include "fit/measures.h"
#include "fit/rule_set.h"
#include "table/matrix.h"

typedef struct {
    RuleSetSettings rules;    /* all but the features, the room and the deadline of its space */
    const Clusters *clusters; /* that the labels follow, or NULL */
    Omissions *omissions;     /* may be NULL */
    const Notes *notes;
} TableSettings;

typedef struct {
    GArray *votes;        /* without --class each is for class 0, and none is for the rest */
    Scorecard *scorecard; /* NULL with --class */
    RuleSetEnd end;
    Condition nearest; /* what came closest if no rule was found; else it has no feature */
} Model;

void model_clear(Model *model);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Model, model_clear)

/* Sees no label outside `training`. After a signal, the model has the rules so far. */
gboolean table_learn(Matrix *matrix, const TableSettings *settings, const Bitset *training,
                     gint64 deadline, Model *model, GError **error);

/* Adds each of `examples` to confusion[its class * the number of classes + the class decided]. It
 * is not weighted. */
void model_count(const Model *model, const TableExamples *all, const Bitset *examples,
                 guint *confusion);

/* How the scorecard ranks `examples`. */
Ranking model_rank(const Model *model, const TableExamples *all, const Bitset *examples);
