#include "run/learn/targets/order.h"

#include <math.h>

#include "base/deadline.h"
#include "bias/domain.h"
#include "cover/sql/derived.h"
#include "run/learn/clauses/invention.h"
#include "run/learn/clauses/search.h"
#include "run/learn/table/search.h"
#include "run/learn/targets/joint.h"
#include "run/learn/targets/joint_run.h"

/* With several targets, every one that is left is learned, and the best of those theories is
 * settled. It then joins the background of the others, for what it derives and not for its
 * examples. So no theory leans on one that turns out otherwise, and none depends on itself through
 * another. Only if targets turn out to do better by needing each other are they learned together,
 * and settled before the rest. */

/* Of --run-time, what is kept for learning the targets together. */
static const double JOINT_SHARE = 0.3;

static gboolean search(Run *run, GError **error)
{
    if (task_is_on_table(run->workspace->task))
        return search_table(run, error);
    return run->workspace->settings->invent ? search_with_invention(run, error)
                                            : search_clauses(run, error);
}

static gboolean search_target(const Targets *targets, Target *target, GError **error)
{
    const guint n_searches = targets->all->len * (targets->all->len + 1) / 2;
    g_autofree char *text = target->parsed != NULL ? target_task_text(targets, target) : NULL;
    run_clear(&target->run);
    if (target->parsed != NULL && text == NULL)
        return TRUE;
    if (target->parsed != NULL)
        note(targets->notes, NOTE_PROGRESS, "target %s, with %u other%s to use",
             target->parsed->target.relation->predicate, targets->learned->len,
             plural(targets->learned->len));
    if (!target_open_run(targets, target, text, error))
        return FALSE;
    const double share = target->parsed != NULL ? (1 - JOINT_SHARE) / n_searches : 1;
    target->run.run_time = (guint64)ceil((double)target->run.run_time * share);
    return search(&target->run, error) && run_flush_candidates(&target->run, error);
}

/* Lower is better: the errors for each positive and, where those tie, the literals. */
static double badness(const Target *target)
{
    if (target->run.workspace == NULL)
        return G_MAXDOUBLE;
    const Tally *tally = &target->run.tally;
    const Theory *theory = target->run.theory;
    double literals = 0;
    for (guint i = 0; i < theory->len; i++)
        literals += body_length(theory_at(theory, i)->body);
    return tally_errors(tally) / (double)tally->total.positives + literals / G_MAXINT32;
}

/* Moves a target that has searched to `position`, and lets the later ones use its theory. */
static gboolean settle(const Targets *targets, guint from, guint position, GError **error)
{
    Target *target = g_ptr_array_steal_index(targets->all, from);
    g_ptr_array_insert(targets->all, (int)position, target);
    const Workspace *workspace = target->run.workspace;
    if (workspace == NULL || target->run.theory->len == 0 || position + 1 == targets->all->len)
        return TRUE;
    g_autoptr(Theory) ground =
        domain_ground_theory(workspace->task, workspace->db, target->run.theory, error);
    g_autofree char *query = ground != NULL ? derived_query(workspace->db, ground, error) : NULL;
    target->learned = *workspace->task->target.relation;
    target->learned.query = g_intern_string(query);
    g_ptr_array_add(targets->learned, &target->learned);
    return query != NULL;
}

/* Settles the targets from position `first` on, the best first. */
static gboolean settle_in_turn(const Targets *targets, guint first, GError **error)
{
    for (guint position = first; position < targets->all->len; position++) {
        guint best = position;
        for (guint i = position; i < targets->all->len; i++) {
            if (!search_target(targets, target_at(targets, i), error))
                return FALSE;
            best = badness(target_at(targets, i)) < badness(target_at(targets, best)) ? i : best;
        }
        if (!settle(targets, best, position, error))
            return FALSE;
    }
    return TRUE;
}

/* Every target that has a table line of its own, on the same database, becomes a member. None is
 * settled any longer, though each keeps its run. */
static gboolean gather(const Targets *targets, Joint *joint, Cost *cost, GError **error)
{
    g_ptr_array_set_size(targets->learned, 0);
    for (guint i = 0; i < targets->all->len; i++)
        target_at(targets, i)->learned.query = NULL;
    for (guint i = 0; i < targets->all->len; i++) {
        Target *target = target_at(targets, i);
        g_autofree char *text = target_task_text(targets, target);
        if (text == NULL ||
            (joint->members->len > 0 &&
             joint_member(joint, 0)->workspace->db->schema != target->run.workspace->db->schema))
            continue;
        Workspace *workspace = target_open_workspace(targets, target, text, NULL, error);
        if (workspace == NULL)
            return FALSE;
        joint_add(joint, workspace, target->parsed);
        cost_add(cost, target->run.theory, &target->run.tally);
    }
    return TRUE;
}

/* The target as a member, if its rules need its own theory through another member's; else NULL. */
static const Member *mutual_member(const Joint *joint, const Target *target)
{
    for (guint i = 0; i < joint->members->len; i++) {
        const Member *member = joint_member(joint, i);
        if (member->given == target->parsed && joint_needs(joint, member, member))
            return member;
    }
    return NULL;
}

/* Whether the targets that need each other do better so than they did in turn. */
static gboolean is_joint_better(const Targets *targets, const Joint *joint)
{
    Cost together = {0};
    Cost in_turn = {0};
    for (guint i = 0; i < targets->all->len; i++) {
        const Target *target = target_at(targets, i);
        const Member *member = mutual_member(joint, target);
        if (member == NULL)
            continue;
        if (member->rules->len > targets->settings->max_rules)
            return FALSE;
        cost_add(&together, member->rules, &member->tally);
        cost_add(&in_turn, target->run.theory, &target->run.tally);
    }
    return cost_is_lower(together, in_turn);
}

/* Gives each target that needs the others a new run, and then learns the rest again. */
static gboolean settle_together(const Targets *targets, const Joint *joint, GError **error)
{
    guint n_settled = 0;
    for (guint i = 0; i < targets->all->len; i++) {
        Target *target = target_at(targets, i);
        const Member *member = mutual_member(joint, target);
        if (member == NULL)
            continue;
        note(targets->notes, NOTE_INFO,
             "%s was learned together with other targets, whose rules are its helpers%s",
             target->parsed->target.relation->predicate,
             targets->settings->invent ? "; --invent adds none to those" : "");
        g_autofree char *text = joint_task_text(joint, member);
        run_clear(&target->run);
        if (!target_open_run(targets, target, text, error) ||
            !joint_fill_run(joint, member, &target->run, error) ||
            !settle(targets, i, n_settled++, error))
            return FALSE;
    }
    return settle_in_turn(targets, n_settled, error);
}

static gboolean try_together(const Targets *targets, GError **error)
{
    const double time = ceil((double)targets->settings->run_time * JOINT_SHARE);
    g_auto(Joint) joint = joint_new(targets->notes, deadline_in((gint64)time));
    Cost in_turn = {0};
    if (!gather(targets, &joint, &in_turn, error) ||
        (joint.members->len > 1 && !joint_learn(&joint, in_turn, error)))
        return FALSE;
    return !is_joint_better(targets, &joint) ||
           (joint_validate(&joint, error) && settle_together(targets, &joint, error));
}

gboolean order_search(const Targets *targets, GError **error)
{
    return settle_in_turn(targets, 0, error) &&
           (targets->all->len == 1 || try_together(targets, error));
}
