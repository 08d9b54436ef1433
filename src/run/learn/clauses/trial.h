/* Searches and counts on the side of a run. They say nothing, keep no progress, and may leave a
 * fold of the examples out. */
#pragma once

#include "run/learn/clauses/holdout.h"

typedef struct {
    Workspace *workspace;
    Settings settings; /* the searches' own; their run_time is for each one */
    Holdout holdout;
    Stats *stats; /* gains what the searches take */
} Trial;

Trial trial_new(Workspace *workspace, Holdout holdout, Stats *stats);

/* A theory, and its counts on the examples that a trial learns from. */
typedef struct {
    Theory *theory;
    Tally tally;
    Stop stopped;
} Finding;

void finding_clear(Finding *finding);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Finding, finding_clear)

/* `given` are rules to start from, or NULL. */
gboolean trial_search(const Trial *trial, const Theory *given, Finding *finding, GError **error);

gboolean trial_count(const Trial *trial, const Theory *theory, Tally *tally, GError **error);

/* Adds the theory's counts on the fold that the trial leaves out. */
gboolean trial_test(const Trial *trial, const Theory *theory, gboolean late, FoldSums *sums,
                    GError **error);
