/* Learns targets that need each other, as MPL does: the theories grow in turn, and a clause is
 * judged by what all of them derive together. */
#pragma once

#include "run/learn/trial.h"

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

/* Lower is better: the errors first. */
typedef struct {
    guint errors;
    guint size;
} Cost;

void cost_add(Cost *cost, const Theory *theory, const Tally *tally);
gboolean cost_is_lower(Cost cost, Cost other);

typedef struct {
    GPtrArray *members;
    const Notes *notes;
    gint64 deadline;
    Stats stats;
    const char *stopped; /* why the search ended */
    FoldPlan plan;       /* of the members' held-out figures */
} Joint;

Joint joint_new(const Notes *notes, gint64 deadline);
void joint_clear(Joint *joint);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Joint, joint_clear)

/* Takes the workspace over. */
Member *joint_add(Joint *joint, Workspace *workspace, const Task *given);

static inline Member *joint_member(const Joint *joint, guint position)
{
    return joint->members->pdata[position];
}

/* Whether a line's relation is the target of `task`, by its predicate or as its view. */
gboolean joint_names_target(const Relation *relation, const Task *task);

/* Finds the members' rules, once all have been added. They have none if a first look shows that
 * they do not need each other, or could not do better than `rival`. */
gboolean joint_learn(Joint *joint, Cost rival, GError **error);

/* Whether a member's rules use another's, directly or through further members. */
gboolean joint_needs(const Joint *joint, const Member *member, const Member *other);

/* Learns again without each fold that the settings ask for, and tests the members on it. */
gboolean joint_validate(Joint *joint, GError **error);
