/* Writes rules as a program that SWI-Prolog runs with SQL's meaning. It calls on sql/prelude.pl. */
#pragma once

#include "logic/clause.h"

/* Every head variable of `ground` is bound in its body. */
void prolog_add_theory(GString *out, const Theory *ground);

/* Makes a predicate known, whether or not facts follow. */
void prolog_declare(GString *out, const Relation *relation);

/* `values` are canonical constants. `n_nulls` numbers the NULLs among them. */
void prolog_add_fact(GString *out, const Relation *relation, const char *const *values,
                     guint *n_nulls);
