/* Gives a target that was learned with others a theory that is whole by itself: the others' rules
 * become its helpers. It can then be published, replaced and dropped alone, like any other. */
#pragma once

#include "run/learn/targets/members.h"

/* The member's task, with a line for each further table that those helpers read. The caller frees
 * it. */
char *joint_task_text(const Joint *joint, const Member *member);

/* Fills in what a search would find, for a run that is open on that task. */
gboolean joint_fill_run(const Joint *joint, const Member *member, Run *run, GError **error);
