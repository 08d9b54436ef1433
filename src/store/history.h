/* The record of runs: hornview_runs, hornview_rules and hornview_candidates. */
#pragma once

#include <jansson.h>

#include "db/batch.h"
#include "store/store.h"

/* Of the stored tables and of the JSON output. */
enum { FORMAT_VERSION = 1 };

typedef struct {
    const char *task; /* its text */
    const json_t *settings;
    const char *started_at; /* ISO 8601, in UTC */
    const char *finished_at;
    json_t *result; /* as `learn --format json` prints it; gains its "run_id" */
    gboolean has_candidates;
    guint run; /* see history_reserve() */
} RunRecord;

/* The name that a theory's scorecard has, or would have. Interned. */
const char *history_scorecard_view(const char *name);

/* Fails if a newer hornview has written here. */
gboolean history_check_version(const Store *store, GError **error);

/* Makes the tables that history_add() needs. */
gboolean history_prepare(const Store *store, gboolean with_candidates, GError **error);

/* Picks the next run's number, and returns the SQL condition that holds once that run is added. The
 * caller frees it. */
char *history_reserve(const Store *store, RunRecord *record, GError **error);

/* Adds a run and its rules in one transaction, and marks the name's earlier run as replaced. */
gboolean history_add(const Store *store, const RunRecord *record, GError **error);

/* The results of the runs that are published, by name, or of just the one called `name`. An unknown
 * name is an error. */
json_t *history_published(const Store *store, const char *name, GError **error);

/* Every run of a name, the latest first: objects with "task", "settings" and "result". An unknown
 * name is an error. */
json_t *history_runs(const Store *store, const char *name, GError **error);

/* Deletes every run of the theory whose view this is, if there is one. On MySQL its view and its
 * scorecard lose their rows in the same step. */
gboolean history_forget(const Store *store, const char *view, GError **error);

/* Candidates wait in a temporary table until history_add() has a run for them. */
gboolean history_start_candidates(const Store *store, Batch *batch, GError **error);
gboolean history_add_candidate(Batch *batch, guint64 number, guint rule, const char *clause,
                               guint positives, guint negatives, GError **error);
