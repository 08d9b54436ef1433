/* Fills a pool with features breadth-first: every short path from the head, with its most telling
 * tests, and the comparisons between two paths. Unlike the search for a rule, it also takes those
 * that gain nothing on their own. */
#pragma once

#include "learn/search.h"

/* Explores the search's window, and adds to search->features. */
gboolean explore(const RuleSearch *search, GError **error);
