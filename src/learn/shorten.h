/* Shortens a theory that may cover no negative. Covering takes the first good rule that it meets,
 * and ends with many that are narrow. This gathers wider ones near those, and then chooses the
 * fewest that cover as much. */
#pragma once

#include "learn/learned.h"

/* `whole` is as for covering_learn(). Does nothing unless the settings ask for an exact theory. */
gboolean shorten(RuleSearch whole, Learned *learned, GError **error);
