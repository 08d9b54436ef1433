/* hornview_progress: how far an unfinished run has come. The table is there only while it has rows.
 */
#pragma once

#include <jansson.h>

#include "store/store.h"

gboolean progress_save(const Store *store, const char *name, const json_t *state, GError **error);

/* Sets `state`, to NULL if there is none. */
gboolean progress_load(const Store *store, const char *name, json_t **state, GError **error);

/* This works after a signal too. If it fails, the next run of that name does it. */
void progress_forget(const Store *store, const char *name);
