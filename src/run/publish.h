/* Publishing a learned theory: its views, then its rows in the rules table. */
#pragma once

#include "run/workspace.h"
#include "store/history.h"

typedef struct {
    Store store;
    const char *name;
    const char *view;
    GPtrArray *rule_views; /* interned names; NULL until the rules are known */
    char *started_at;
    const char *scorecard_view;
    gboolean has_scorecard; /* one is wanted, and can be published */
} Publication;

void publication_clear(Publication *publication);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Publication, publication_clear)

/* Names the theory, and finds out before the search whether it can be published. */
gboolean publication_prepare(Publication *publication, const Workspace *workspace, GError **error);

/* The same for a scorecard. What stands in its way is a warning, for the rules are worth having
 * without it. */
gboolean publication_prepare_scorecard(Publication *publication, const Workspace *workspace,
                                       GError **error);

/* Names the view of each rule, and of each helper. */
void publication_name_rules(Publication *publication, const Theory *theory);

/* Publishes the rules and, if the record's result has one, the scorecard. Adds "form" to the
 * record's result, and the time taken. A dry run adds "ddl" and writes nothing.
 */
gboolean publication_write(const Publication *publication, const Task *task, const Theory *ground,
                           RunRecord record, GError **error);
