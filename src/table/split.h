/* Which examples are held out, so that testing on them is like testing on rows still to come. */
#pragma once

#include "fit/folds.h"
#include "table/lineage.h"

typedef enum { SPLIT_AUTO, SPLIT_RANDOM, SPLIT_GROUP, SPLIT_TIME } SplitKind;

/* By SplitKind, and then NULL. */
extern const char *const SPLIT_NAMES[];

typedef struct {
    SplitKind kind;
    const char *group; /* columns of the table, separated by commas; may be NULL */
    guint folds;       /* G_MAXUINT picks a number */
    const Notes *notes;
    Omissions *omissions;
} SplitRequest;

typedef struct {
    Bitset *held_out;
    Bitset *training;
} Fold;

typedef struct {
    SplitKind kind; /* never SPLIT_AUTO */
    char *why;      /* a sentence */
    FoldPlan plan;
    GArray *folds; /* Fold; those that are tested */
    Lineage lineage;
    const Grouping *grouping; /* whose examples count as less than so many; may be NULL */
    double correlation;       /* of the labels in one of its groups */
    double drift; /* the deviation of the log-odds of a positive from one stretch of time to the
                     next */
} Split;

gboolean split_choose(Split *split, Db *db, const Matrix *matrix, const SplitRequest *request,
                      GError **error);
void split_clear(Split *split);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Split, split_clear)

static inline const Fold *split_fold(const Split *split, guint position)
{
    return &g_array_index(split->folds, Fold, position);
}
