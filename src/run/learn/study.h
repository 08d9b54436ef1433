/* One target's search, from opening the engine to the counts of its theory. */
#pragma once

#include "run/learn/validate.h"
#include "run/publish.h"

typedef struct {
    Workspace *workspace;
    SearchSettings search;
    guint64 run_time; /* microseconds for all its searches; 0 is no limit */
    Theory *given;
    Batch candidates; /* for --keep-candidates */
    guint64 n_kept;
    const char *engine;
    Learned learned;
    Tally tally;
    Validation validation;
    Stats stats;
} Study;

/* Reads the rules of --from, and sees to indexes. */
gboolean study_init(Study *study, Workspace *workspace, GError **error);
void study_clear(Study *study);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Study, study_clear)

/* Fits the settings to the cover's examples, and starts the clock for the first of `n_searches`.
 * Returns the microseconds that each gets, or 0. */
gint64 study_begin(Study *study, Cover *cover, guint n_searches);

/* Learns, validates and counts. */
gboolean study_search(Study *study, GError **error);

/* The result of a study that has searched. If it found rules, the server recounts them, and they
 * are published. */
json_t *study_publish(Study *study, Publication *publication, GError **error);

/* The keys that every result of `learn` has. */
json_t *study_result(const Study *study, const Publication *publication);

/* Publishes a result that is complete. `ground` are its rules. */
gboolean study_write(const Study *study, const Publication *publication, const Theory *ground,
                     json_t *result, GError **error);

/* The result of a study that a signal has cut short: the rules so far, which are not published. */
json_t *study_so_far(Study *study, const Publication *publication);

/* The search's settings, as they are stored. */
json_t *study_settings(const Study *study);
