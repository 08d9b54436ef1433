/* Starts from a rule that somebody gave, as FOCL does. */
#pragma once

#include "learn/search.h"

/* Sets search->best to the rule itself if the examples have nothing against it, or else to the best
 * repair: with a literal dropped, added or exchanged, or a threshold moved. It leaves search->best
 * empty if nothing within the bounds comes of it. */
gboolean repair_rule(RuleSearch *search, const Clause *given, GError **error);
