/* The commands, each from start to end. They take the command's operands, and return its result as
 * the JSON that `--format json` prints, or NULL and an error. */
#pragma once

#include <jansson.h>

#include "run/settings.h"

typedef json_t *(*RunFunc)(const Settings *settings, char *const *operands, const Notes *notes,
                           GError **error);

json_t *run_load(const Settings *settings, char *const *files, const Notes *notes, GError **error);
json_t *run_learn(const Settings *settings, char *const *task_files, const Notes *notes,
                  GError **error);
json_t *run_discover(const Settings *settings, char *const *task_file, const Notes *notes,
                     GError **error);
json_t *run_score(const Settings *settings, char *const *task_and_rules, const Notes *notes,
                  GError **error);
json_t *run_list(const Settings *settings, char *const *none, const Notes *notes, GError **error);
json_t *run_show(const Settings *settings, char *const *name, const Notes *notes, GError **error);
json_t *run_drop(const Settings *settings, char *const *name, const Notes *notes, GError **error);
json_t *run_refresh(const Settings *settings, char *const *name, const Notes *notes,
                    GError **error);

json_t *run_rollback(const Settings *settings, char *const *name, const Notes *notes,
                     GError **error);
json_t *run_check(const Settings *settings, char *const *name, const Notes *notes, GError **error);
json_t *run_explain(const Settings *settings, char *const *name_and_keys, const Notes *notes,
                    GError **error);

/* Unless the format is JSON, the result of these two is {"document": text}. */
json_t *run_export(const Settings *settings, char *const *name, const Notes *notes, GError **error);
json_t *run_report(const Settings *settings, char *const *name, const Notes *notes, GError **error);

/* An array with each table's "name", "has_key", "columns" and "dates". */
json_t *run_outline(const Settings *settings, const Notes *notes, GError **error);
