/* Learns a recursive function, such as a sort, from all of its examples in some range.
 *
 * Its clauses gain nothing until their last literal, so no score can guide a search to them.
 * Instead this computes all that a few steps can give for each example, keeps the values that are
 * the right output under some guard, and picks the shortest program that is made of those. */
#pragma once

#include "learn/search.h"

/* Appends to `theory` a program that derives just the positives of the search's window. It adds
 * nothing if the target is no function, or if it finds no program much shorter than the examples.
 * If a limit cut the search short, `limit` names it. */
gboolean program_learn(const RuleSearch *search, Theory *theory, const char **limit,
                       GError **error);
