/* The run for one target: what it needs before its search, and what that search has found. Only the
 * search differs between the two learners. */
#pragma once

#include "learn/stop.h"
#include "run/learn/checkpoint.h"
#include "run/tally.h"

typedef struct {
    Workspace *workspace; /* owned */
    Publication publication;
    Checkpoint checkpoint;
    guint64 run_time; /* microseconds for its search and folds; 0 is no limit */
    json_t *settings; /* as they are stored */
    Theory *given;    /* by --from, or NULL */
    Batch candidates; /* for --keep-candidates */
    guint64 n_kept;

    /* What the search finds. If a signal cuts it short, that is the rules so far. */
    const char *engine;
    Theory *theory;
    Stop stopped;
    Tally tally;
    json_t *details; /* further keys for the result */
    Stats stats;
} Run;

/* Takes the workspace over, and finds out before the search what would keep it from publishing.
 * `states` and `command_task` are for the checkpoint. */
gboolean run_open(Run *run, Workspace *workspace, json_t *states, const char *command_task,
                  GError **error);
void run_clear(Run *run);

/* For a search: says what it learns from, and forgets the candidates of an earlier attempt. */
gboolean run_begin(Run *run, const char *engine, const char *examples, GError **error);

/* For --keep-candidates. */
gboolean run_keeps_candidates(const Run *run);
gboolean run_keep_candidate(const Clause *clause, Counts counts, guint rule, void *run,
                            GError **error);
gboolean run_flush_candidates(Run *run, GError **error);
