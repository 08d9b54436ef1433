/* Helper predicates: relations that clauses define, and that belong to the theory which uses them.
 * A theory lists only its target's clauses, and reaches its helpers through their literals. */
#pragma once

#include "logic/clause.h"

/* Makes a new relation a helper, as yet without clauses or column types. Returns it. */
Relation *helper_init(Relation *relation);

/* The helpers that the clauses use, at any distance. Recursion aside, each comes after those that
 * it uses itself. */
GPtrArray *theory_helpers(const Theory *theory);

/* Whether the helper uses itself or `target`, at any distance, or uses a helper that does. Its rows
 * then take a fixpoint to compute. */
gboolean helper_recurs(const Relation *helper, const Relation *target);

/* The clauses of the theory and then of its helpers, all borrowed. */
Theory *theory_with_helpers(const Theory *theory);

/* The same, with only the helpers that recur. */
Theory *theory_group(const Theory *theory);

/* Whether the theory or one of its helpers is recursive. */
gboolean theory_needs_fixpoint(const Theory *theory);

/* How many literals it has, with the heads, and those of its helpers too. */
guint theory_size(const Theory *theory);

/* Gives each helper's columns the types of the columns that fill them. A column that nothing fills
 * stays COLUMN_UNKNOWN. */
void helpers_infer_columns(const GPtrArray *helpers);

/* The same for the heads of any clauses, which keep room for what they hold already. */
void theory_widen_heads(const Theory *clauses);
