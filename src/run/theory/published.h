/* A stored run, brought back to life: its task resolved against today's schema, and its rules
 * parsed. Like its views, it sees the rows as of now. */
#pragma once

#include <jansson.h>

#include "logic/weighted.h"
#include "run/workspace.h"

typedef struct {
    Settings settings; /* the user's, aimed at the run's data */
    json_t *run;       /* as in history_runs() */
    json_t *result;    /* borrowed from that */
    Workspace *workspace;
    Theory *theory;
    Theory *ground;
    WeightedTheory scorecard;
} Published;

/* As history_runs(). */
json_t *published_runs(const Settings *settings, const char *name, const Notes *notes,
                       GError **error);

/* The run that a rollback from `run` would bring back. */
json_t *published_previous(const json_t *runs, const json_t *run, GError **error);

gboolean published_open(Published *published, const Settings *settings, json_t *run,
                        const Notes *notes, GError **error);

/* The same for the run that is published under a name. */
gboolean published_open_current(Published *published, const Settings *settings, const char *name,
                                const Notes *notes, GError **error);

void published_clear(Published *published);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Published, published_clear)
