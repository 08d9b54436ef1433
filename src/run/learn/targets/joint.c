#include "run/learn/targets/joint.h"

#include "base/deadline.h"
#include "base/names.h"
#include "logic/canonical.h"
#include "logic/helper.h"
#include "run/learn/clauses/trial.h"
#include "run/learn/options.h"

/* If the other targets stood for their examples, "odd comes before even" and "even comes before
 * odd" would look perfect, and derive nothing. So they stand for what the rules so far derive. The
 * first rules are then base cases, and each later one reaches a step further. Short clauses are
 * sought first, so that long ones do not spell out the first few steps. */

enum { FIRST_DEPTH = 2, RULES_PER_TURN = 6, ROUND_LIMIT = 16 };

void cost_add(Cost *cost, const Theory *theory, const Tally *tally)
{
    cost->errors += tally_errors(tally);
    cost->size += theory_size(theory);
}

gboolean cost_is_lower(Cost cost, Cost other)
{
    return cost.errors != other.errors ? cost.errors < other.errors : cost.size < other.size;
}

/* One search for all members' rules. */
typedef struct {
    Joint *joint;
    Holdout holdout;
    gint64 deadline;
    guint errors; /* of the rules so far; G_MAXUINT if one of them is out of bounds */
} Growth;

static Trial trial_for(const Growth *growth, const Member *member)
{
    enum { SEARCHES_IN_TIME_LEFT = 4 };
    Trial trial = trial_new(member->workspace, growth->holdout, &growth->joint->stats);
    if (growth->deadline != NO_DEADLINE)
        trial.settings.run_time =
            (guint64)MAX((growth->deadline - g_get_monotonic_time()) / SEARCHES_IN_TIME_LEFT, 1);
    return trial;
}

static gboolean recount_all(Growth *growth, GError **error)
{
    const Joint *joint = growth->joint;
    if (!members_derive(joint, error))
        return FALSE;
    guint errors = 0;
    gboolean within_bounds = TRUE;
    for (guint i = 0; i < joint->members->len; i++) {
        Member *member = joint_member(joint, i);
        const Trial trial = trial_for(growth, member);
        if (!trial_count(&trial, member->rules, &member->tally, error))
            return FALSE;
        errors += tally_errors(&member->tally);
        for (guint j = 0; j < member->rules->len; j++)
            within_bounds &=
                tally_rule(&member->tally, j)->counts.negatives <= trial.settings.max_negatives;
    }
    growth->errors = within_bounds ? errors : G_MAXUINT;
    return TRUE;
}

static gboolean negates_a_member(const Joint *joint, const Theory *theory)
{
    gboolean negates = FALSE;
    for (guint i = 0; i < theory->len; i++) {
        const Body *body = theory_at(theory, i)->body;
        for (guint j = 0; j < body->len; j++) {
            const Body *negated = body_at(body, j)->body;
            for (guint k = 0; negated != NULL && k < joint->members->len; k++)
                negates |= body_mentions(negated, joint_member(joint, k)->stand_in) > 0;
        }
    }
    return negates;
}

/* Negation through recursion has no meaning, so a search that leads to it is redone without. */
static gboolean search(const Joint *joint, const Trial *trial, Finding *finding, GError **error)
{
    Task *task = trial->workspace->task;
    if (!trial_search(trial, NULL, finding, error))
        return FALSE;
    if (!negates_a_member(joint, finding->theory))
        return TRUE;
    finding_clear(finding);
    task->negation = FALSE;
    const gboolean ok = trial_search(trial, NULL, finding, error);
    task->negation = TRUE;
    return ok;
}

static gboolean is_same_clause(const void *clause, const void *key)
{
    g_autofree char *own = canonical_key(clause);
    return g_str_equal(own, key);
}

/* A clause that mends nothing yet is kept too, for it may once another member has its next. */
static gboolean offer(Growth *growth, Member *member, const Clause *clause, GError **error)
{
    g_autofree char *key = canonical_key(clause);
    const guint before = growth->errors;
    if (!clause_binds_head(clause) ||
        g_ptr_array_find_with_equal_func(member->rules, key, is_same_clause, NULL))
        return TRUE;
    g_ptr_array_add(member->rules, clause_copy(clause));
    if (!recount_all(growth, error))
        return FALSE;
    if (growth->errors <= before)
        return TRUE;
    g_ptr_array_remove_index(member->rules, member->rules->len - 1);
    return recount_all(growth, error);
}

/* Each member in turn seeks clauses of up to `depth` literals that cover no negative. With a depth
 * of 0 the user's own bounds hold, which may allow for noise. */
static gboolean run_round(Growth *growth, guint depth, GError **error)
{
    for (guint i = 0; i < growth->joint->members->len && growth->errors > 0; i++) {
        Member *member = joint_member(growth->joint, i);
        Trial trial = trial_for(growth, member);
        if (depth > 0) {
            trial.settings.max_depth = depth;
            trial.settings.max_negatives = 0;
            trial.settings.min_positives = 1;
            trial.settings.max_rules = member->rules->len + RULES_PER_TURN;
        }
        g_auto(Finding) finding = {0};
        gboolean ok = search(growth->joint, &trial, &finding, error);
        for (guint j = 0; ok && j < finding.theory->len; j++)
            ok = offer(growth, member, theory_at(finding.theory, j), error);
        if (!ok)
            return FALSE;
    }
    return TRUE;
}

static const Settings *settings_of(const Joint *joint)
{
    return joint_member(joint, 0)->workspace->settings;
}

static gboolean grow(Growth *growth, Stop *stopped, GError **error)
{
    const guint deepest = options_depth(settings_of(growth->joint));
    guint depth = MIN(FIRST_DEPTH, deepest);
    for (guint round = 0; stopped->why == NULL; round++) {
        const guint before = growth->errors;
        if (!run_round(growth, depth <= deepest ? depth : 0, error))
            return FALSE;
        depth += growth->errors == before;
        if (growth->errors == 0)
            *stopped = STOP_ALL_COVERED;
        else if (deadline_passed(growth->deadline))
            *stopped = STOP_OUT_OF_TIME;
        else if (depth > deepest + 1)
            stopped->why = "no further rule mends an error of the targets that need each other";
        else if (round + 1 == ROUND_LIMIT)
            stopped->why =
                name_phrase("the targets that need each other had %d rounds", ROUND_LIMIT);
    }
    return TRUE;
}

/* Drops each of the member's clauses of this length that mends fewer errors than a rule must.
 * An exact theory stays exact, unless --min-positives was given. */
static gboolean prune_member(Growth *growth, Member *member, guint length, GError **error)
{
    const Settings *settings = settings_of(growth->joint);
    const guint least = options_least_positives(settings, growth->errors == 0 ? 1 : G_MAXUINT);
    for (guint i = member->rules->len; i-- > 0;) {
        const guint before = growth->errors;
        if (body_length(theory_at(member->rules, i)->body) != length)
            continue;
        g_autoptr(Clause) clause = g_ptr_array_steal_index(member->rules, i);
        if (!recount_all(growth, error))
            return FALSE;
        if (growth->errors < before + least)
            continue;
        g_ptr_array_insert(member->rules, (int)i, g_steal_pointer(&clause));
        growth->errors = before;
    }
    return TRUE;
}

/* The longest clauses go first. */
static gboolean prune(Growth *growth, GError **error)
{
    for (guint length = RULE_LITERAL_LIMIT; length > 0; length--) {
        for (guint i = 0; i < growth->joint->members->len; i++) {
            if (!prune_member(growth, joint_member(growth->joint, i), length, error))
                return FALSE;
        }
    }
    return recount_all(growth, error);
}

static void forget_rules(const Joint *joint)
{
    for (guint i = 0; i < joint->members->len; i++)
        g_ptr_array_set_size(joint_member(joint, i)->rules, 0);
}

static gboolean learn_from_nothing(Growth *growth, Stop *stopped, GError **error)
{
    forget_rules(growth->joint);
    return recount_all(growth, error) && grow(growth, stopped, error) && prune(growth, error);
}

/* The first look lets the others stand for their positive examples, which is the most that they
 * could give. It takes one search for each member, and none of its rules is kept. */
static gboolean is_promising(const Growth *growth, Cost rival, gboolean *promising, GError **error)
{
    const Joint *joint = growth->joint;
    members_assume_positives(joint);
    Cost cost = {0};
    for (guint i = 0; i < joint->members->len; i++) {
        Member *member = joint_member(joint, i);
        const Trial trial = trial_for(growth, member);
        g_auto(Finding) finding = {0};
        if (!search(joint, &trial, &finding, error))
            return FALSE;
        cost_add(&cost, finding.theory, &finding.tally);
        g_ptr_array_extend_and_steal(member->rules, g_steal_pointer(&finding.theory));
    }
    *promising = FALSE;
    for (guint i = 0; i < joint->members->len; i++)
        *promising |= joint_needs(joint, joint_member(joint, i), joint_member(joint, i));
    *promising &= cost.errors < rival.errors || cost.size < rival.size;
    forget_rules(joint);
    return TRUE;
}

static gint64 deadline_for(const Joint *joint, guint n_searches_left)
{
    return deadline_share(joint->deadline, 1.0 / n_searches_left);
}

gboolean joint_learn(Joint *joint, Cost rival, GError **error)
{
    members_introduce(joint);
    Growth growth = {.joint = joint,
                     .deadline = deadline_for(joint, 1 + holdout_count(settings_of(joint)))};
    gboolean promising = FALSE;
    if (!is_promising(&growth, rival, &promising, error))
        return FALSE;
    if (promising)
        note(joint->notes, NOTE_PROGRESS,
             "some targets may need each other, so trying them together");
    return !promising || learn_from_nothing(&growth, &joint->stopped, error);
}

static gboolean test_fold(Joint *joint, guint fold, GError **error)
{
    Growth growth = {.joint = joint,
                     .holdout = {joint->plan.n_folds, fold},
                     .deadline = deadline_for(joint, joint->plan.n_tested - fold)};
    Stop stopped = {0};
    holdout_announce(growth.holdout, joint->notes);
    gboolean ok = learn_from_nothing(&growth, &stopped, error);
    for (guint i = 0; ok && i < joint->members->len; i++) {
        Member *member = joint_member(joint, i);
        const Trial trial = trial_for(&growth, member);
        ok = trial_test(&trial, member->rules, stopped.out_of_time, &member->held_out, error);
    }
    return ok;
}

gboolean joint_validate(Joint *joint, GError **error)
{
    g_autoptr(GPtrArray) kept = g_ptr_array_new();
    for (guint i = 0; i < joint->members->len; i++) {
        Member *member = joint_member(joint, i);
        const FoldPlan plan = holdout_plan(settings_of(joint), member->tally.total);
        if (i == 0 || plan.n_folds < joint->plan.n_folds)
            joint->plan = plan;
        g_ptr_array_add(kept, member->rules);
        member->rules = theory_new();
    }
    gboolean ok = TRUE;
    for (guint fold = 0; ok && fold < joint->plan.n_tested; fold++)
        ok = test_fold(joint, fold, error);
    for (guint i = 0; i < joint->members->len; i++) {
        g_ptr_array_unref(joint_member(joint, i)->rules);
        joint_member(joint, i)->rules = kept->pdata[i];
    }
    return ok;
}
