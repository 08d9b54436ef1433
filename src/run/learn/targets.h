/* `learn` with several task files, in the manner of MPL. */
#pragma once

#include <jansson.h>

#include "run/settings.h"

/* Its result is the sum of the targets' own, which are under "theories". */
json_t *targets_learn(const Settings *settings, char *const *task_files, const Notes *notes,
                      GError **error);
