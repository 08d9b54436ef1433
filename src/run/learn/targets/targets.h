/* Learns and publishes the theories of one target or of several, which may build on each other. */
#pragma once

#include <jansson.h>

#include "run/settings.h"

/* What outlives an attempt whose connection is lost. */
typedef struct {
    const Notes *notes;
    json_t *warnings; /* those that have gone through the notes */
    json_t *states;   /* for checkpoint_open() */
} Journal;

/* Without task files, the settings name a table. With several, the result is the last theory's,
 * with the rules and counts of all, and each one's own under "theories". After a signal it has the
 * rules so far. */
json_t *targets_learn(const Settings *settings, char *const *task_files, const Journal *journal,
                      GError **error);
