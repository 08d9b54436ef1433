/* The examples of a target that is a function: each call has inputs, and the output to give. */
#pragma once

#include "learn/search.h"

enum { CALL_ARITY_LIMIT = 4 };

/* The positives come first. After them are some inputs that only negatives have. */
typedef struct {
    guint output;      /* the target's argument that the others determine */
    CodedTable *table; /* a row for each call; CODE_NULL stands for no output */
    guint n_positives;
    CodedTable *negatives; /* all of them */
    CodedIndex *negative_index;
} Calls;

/* The calls among the examples of the search's window. The `suspects` among the negatives are taken
 * before others. NULL if the target is no function, or is beyond a limit, which `limit` then names.
 */
Calls *calls_new(const RuleSearch *search, const Bitset *suspects, const char **limit);
void calls_free(Calls *calls);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Calls, calls_free)

/* Adds each call to `right` or `wrong`, by its entry in `outputs`, or to neither if that is
 * CODE_NULL or no example speaks of it. */
void calls_judge(const Calls *calls, const Code *outputs, Bitset *right, Bitset *wrong);
