/* The views of a program of background rules. */
#pragma once

#include <jansson.h>

#include "load/program.h"
#include "load/undo.h"

typedef struct ProgramViews ProgramViews;

/* Groups the predicates that depend on each other, orders the groups and names the views. Fails on
 * negation through recursion, and on a name that is taken. It writes nothing. */
ProgramViews *program_views_plan(const Program *program, gboolean replace, GError **error);
void program_views_free(ProgramViews *views);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgramViews, program_views_free)

/* Makes them, and appends an object to `report` for each predicate. `changes` is kept up to
 * date for load_undo(). */
gboolean program_views_install(const ProgramViews *views, json_t *report, ViewChanges *changes,
                               GError **error);
