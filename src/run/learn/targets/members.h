/* Targets that are learned together. Each is a table in the others' tasks: its stand-in, whose rows
 * are a query that changes as the rules grow. */
#pragma once

#include "run/learn/clauses/holdout.h"

/* One of the targets. */
typedef struct {
    Workspace *workspace; /* owned; its task has no line that names another target */
    const Task *given;    /* as the user wrote it, which may give the others their modes */
    Relation *stand_in;   /* for this target, in the others' tasks and clauses */
    char *rows;           /* the stand-in's query */
    Theory *rules;
    Tally tally;
    FoldSums held_out;
} Member;

typedef struct {
    GPtrArray *members;
    const Notes *notes;
    gint64 deadline;
    Stats stats;
    Stop stopped;
    FoldPlan plan; /* of the members' held-out figures */
} Joint;

Joint joint_new(const Notes *notes, gint64 deadline);
void joint_clear(Joint *joint);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Joint, joint_clear)

/* Takes the workspace over. */
void joint_add(Joint *joint, Workspace *workspace, const Task *given);

static inline Member *joint_member(const Joint *joint, guint position)
{
    return joint->members->pdata[position];
}

/* Gives each member's task a line for every other's stand-in, once all have been added. */
void members_introduce(const Joint *joint);

/* Makes each stand-in hold what the rules derive from the background alone. */
gboolean members_derive(const Joint *joint, GError **error);

/* Makes each stand-in hold its target's positive examples. */
void members_assume_positives(const Joint *joint);

/* Whether a member's rules use another's, directly or through further members. */
gboolean joint_needs(const Joint *joint, const Member *member, const Member *other);
