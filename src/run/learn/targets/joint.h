/* Learns targets that need each other, as MPL does: the theories grow in turn, and a clause is
 * judged by what all of them derive together. */
#pragma once

#include "run/learn/targets/members.h"

/* Lower is better: the errors first. */
typedef struct {
    guint errors;
    guint size;
} Cost;

void cost_add(Cost *cost, const Theory *theory, const Tally *tally);
gboolean cost_is_lower(Cost cost, Cost other);

/* Finds the members' rules, once all have been added. They have none if a first look shows that
 * they do not need each other, or could not do better than `rival`. */
gboolean joint_learn(Joint *joint, Cost rival, GError **error);

/* Learns again without each fold that the settings ask for, and tests the members on it. */
gboolean joint_validate(Joint *joint, GError **error);
