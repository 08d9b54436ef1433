/* Keeps how far a search has come, so that it can go on after a lost connection or, with --resume,
 * a crash. */
#pragma once

#include <jansson.h>

#include "run/publish.h"

typedef struct {
    const Publication *publication;
    json_t *state;      /* borrowed; of all the searches for this theory */
    const char *search; /* this one's key in that */
} Checkpoint;

/* What decides which rules are found, other than the data. */
typedef struct {
    const char *command_task; /* as the user gave it */
    const char *search_task;  /* as this search has it, with the other targets that it may use */
    const json_t *settings;
} SearchIdentity;

/* `states` has a state for each theory's name, and outlives the connection. One that it lacks is
 * read from the store under --resume. That must be of the same task and settings. */
gboolean checkpoint_open(Checkpoint *checkpoint, const Workspace *workspace,
                         const Publication *publication, json_t *states,
                         const SearchIdentity *identity, GError **error);

/* What this search has saved last, or NULL. */
json_t *checkpoint_saved(const Checkpoint *checkpoint);

gboolean checkpoint_save(const Checkpoint *checkpoint, json_t *progress, GError **error);
