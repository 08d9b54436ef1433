/* "At least k of these conditions", in place of the several rules that spell it out. */
#pragma once

#include "fit/rule_set.h"

typedef struct {
    Conjunction required; /* all of these must hold ... */
    Conjunction choices;  /* ... and `needed` of these */
    guint needed;
} Quorum;

/* Looks among the conditions of some Conjunctions for a quorum that does as well as three or more
 * of them, for its price. If there is one, those rules are removed. */
gboolean quorum_replace(GArray *rules, const RuleSetSettings *settings, const Labels *labels,
                        Quorum *quorum);
