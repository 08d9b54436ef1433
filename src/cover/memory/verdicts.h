/* Remembers which examples satisfy a part of a clause. The same parts come back in clause after
 * clause, and in fold after fold. Safe to use from any thread. */
#pragma once

#include "base/bitset.h"
#include "logic/clause.h"

typedef struct Verdicts Verdicts;

/* It stops taking new parts once it holds about `bytes`. */
Verdicts *verdicts_new(guint64 bytes);
void verdicts_free(Verdicts *verdicts);

/* Adds to `covered` those of `examples` that the clause covers. */
typedef gboolean (*ClauseTest)(const Clause *clause, const Bitset *examples, Bitset *covered,
                               void *data, GError **error);

/* Does what `test` does, but asks it only about the parts and examples that are new. */
gboolean verdicts_test(Verdicts *verdicts, const Clause *clause, const Bitset *examples,
                       Bitset *covered, ClauseTest test, void *data, GError **error);
