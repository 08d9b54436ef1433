/* Asks the server what holds for one example. */
#pragma once

#include "run/theory/published.h"

typedef struct {
    const Published *published;
    const char *key[ARITY_LIMIT];       /* canonical */
    const Relation *given[ARITY_LIMIT]; /* each holds just that value */
    GHashTable *answers;                /* for witness_find() */
} Probe;

/* `words` has a value for each of the target's arguments. */
gboolean probe_open(Probe *probe, const Published *published, char *const *words, GError **error);
void probe_clear(Probe *probe);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Probe, probe_clear)

/* The solutions of some literals of a rule, with its head's variables set to the key; as
 * witness_find() gives them. */
json_t *probe_solve(const Probe *probe, const Literal *head, const Body *literals, guint limit,
                    GError **error);

/* The value of a variable in the first of some solutions; NULL for SQL's NULL, or for none. */
const char *probe_value(const json_t *solutions, guint variable);
