/* Rules with constants in the head, for a target whose argument has mode c, as a class does.
 *
 * Neither the constant nor the body's literals gain anything alone. So the examples of each value
 * are a task of their own, and the value is put into that task's rules. */
#pragma once

#include "learn/learned.h"

/* Whether the task is learned in that way. A recursive one is not, as its rules need each other:
 * there a constant is one more refinement. */
gboolean head_values_apply(const Task *task);

typedef gboolean (*LearnFunc)(const void *data, const SearchSettings *settings,
                              const Bitset *examples, Learned *learned, GError **error);

/* Calls `learn` for the search's whole window, and then for each value that its positives have.
 * Fills in `learned` with the better theory: the general one, or the rules of all values. */
gboolean head_values_learn(const RuleSearch *whole, LearnFunc learn, const void *data,
                           Learned *learned, GError **error);
