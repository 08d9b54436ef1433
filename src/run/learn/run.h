/* The run for one target: search, recount, publish. Only the search differs between the two
 * learners. */
#pragma once

#include "run/learn/checkpoint.h"
#include "run/learn/holdout.h"
#include "run/tally.h"

enum { USUAL_DEPTH = 6 };

typedef struct {
    Workspace *workspace; /* owned */
    Publication publication;
    Checkpoint checkpoint;
    guint64 run_time; /* microseconds for its search and folds; 0 is no limit */
    json_t *settings; /* as they are stored */
    Theory *given;    /* by --from, or NULL */
    Holdout holdout;  /* examples that search_clauses() must not see */
    Batch candidates; /* for --keep-candidates */
    guint64 n_kept;

    /* What the search finds. */
    const char *engine;
    Theory *theory;
    char *stopped;
    Tally tally;
    json_t *details; /* further keys for the result */
    Stats stats;
} Run;

/* Fills in what the search finds. If a signal cuts it short, that is the rules so far. */
gboolean search_clauses(Run *run, GError **error);
gboolean search_table(Run *run, GError **error);

/* Takes the workspace over, and finds out before the search what would keep it from publishing.
 * `states` and `command_task` are for the checkpoint. */
gboolean run_open(Run *run, Workspace *workspace, json_t *states, const char *command_task,
                  GError **error);
void run_clear(Run *run);

gboolean run_search(Run *run, GError **error);

/* The result of a run that has searched. If it found rules, the server recounts them, and they are
 * published. `warnings` are those so far. */
json_t *run_publish(Run *run, json_t *warnings, GError **error);

/* The result of a run that a signal has cut short: the rules so far, which are not published. */
json_t *run_so_far(Run *run);

/* For a search: says what it learns from, and forgets the candidates of an earlier attempt. */
gboolean run_begin(Run *run, const char *engine, const char *examples, GError **error);

gboolean run_keeps_candidates(const Run *run);
gboolean run_keep_candidate(const Clause *clause, Counts counts, guint rule, void *run,
                            GError **error);

/* How many of `n_positives` a rule must add: --min-positives, or else its default. */
guint run_least_positives(const Settings *settings, guint n_positives);
