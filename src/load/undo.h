/* Takes back a load whose views could not all be made, on a server that cannot roll DDL back. */
#pragma once

#include "load/plan.h"

/* How far the views of a load have come. */
typedef struct {
    GPtrArray *added; /* names of the predicates' views that are new, finished or not, in order */
    GPtrArray *replaced; /* names of those that have taken the place of earlier ones */
} ViewChanges;

ViewChanges view_changes_new(void);
void view_changes_clear(ViewChanges *changes);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ViewChanges, view_changes_clear)

/* Drops the new views and the plan's new tables, unless a replaced view may read them. Whatever
 * stays changed is named in `error`, which is set already. Returns FALSE. */
gboolean load_undo(const LoadPlan *plan, const ViewChanges *changes, GError **error);
