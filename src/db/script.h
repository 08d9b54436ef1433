/* A list of statements with a loop in it, as a fixpoint needs. sql/refresh.sql runs the same
 * scripts inside MySQL. */
#pragma once

#include "db/query.h"

typedef enum {
    PHASE_NEEDS,  /* no statement: the name of a table or view that this one reads */
    PHASE_MEMBER, /* no statement: the name of another view that these steps also fill */
    PHASE_CHECK,  /* names a column that has outgrown the view, or gives NULL */
    PHASE_PROBE,  /* counts the rows of a recursive view, for as long as the view is one */
    PHASE_TABLE,  /* makes a lasting table */
    PHASE_START,  /* makes and seeds temporary tables */
    PHASE_ROUND,  /* repeated ... */
    PHASE_COUNT,  /* ... together with these, until these change no row */
    PHASE_FINISH, /* copies the result to the lasting tables, in one transaction */
    PHASE_CLEAN,  /* drops the temporary tables */
    PHASE_VIEW,   /* points a view at its lasting table */
    N_PHASES,
} Phase;

/* As they are stored in hornview_steps. */
extern const char *const PHASE_NAMES[N_PHASES];

typedef struct {
    Phase phase;
    char *statement;
} Step;

typedef struct {
    Dialect dialect;
    GArray *steps;
} Script;

Script *script_new(Dialect dialect);
void script_free(Script *script);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Script, script_free)

static inline const Step *script_at(const Script *script, guint position)
{
    return &g_array_index(script->steps, Step, position);
}

/* Takes the format of sql_add(). */
void script_add(Script *script, Phase phase, const char *format, ...);

/* The first statement of a phase, or NULL. */
const char *script_find(const Script *script, Phase phase);

/* Runs the statements of one phase, in order. PHASE_ROUND includes PHASE_COUNT, and repeats. */
gboolean script_run(const Script *script, Db *db, Phase phase, GError **error);
