#include "run/learn/targets.h"

#include <math.h>

#include "base/deadline.h"
#include "base/names.h"
#include "bias/domain.h"
#include "cover/sql/derived.h"
#include "format/task/task_file.h"
#include "format/task/task_text.h"
#include "run/learn/joint_run.h"
#include "store/progress.h"

/* With several targets, every one that is left is learned, and the best of those theories is
 * settled. It then joins the background of the others, for what it derives and not for its
 * examples. So no theory leans on one that turns out otherwise, and none depends on itself through
 * another. Only if targets turn out to do better by needing each other are they learned together,
 * and settled before the rest. */

/* Of --run-time, what is kept for learning the targets together. */
static const double JOINT_SHARE = 0.3;

typedef struct {
    const char *path;
    Task *parsed; /* not resolved; NULL if it is the only target */
    const char *view;
    Run run;
    const Member *member; /* while the targets are tried together, or NULL */
    Relation learned;     /* once it is settled; it borrows the target's columns */
} Target;

typedef struct {
    const Settings *settings;
    const Notes *notes;
    json_t *states;
    GPtrArray *all;     /* Target; the settled ones first */
    GPtrArray *learned; /* the Relations of those that have rules */
} Targets;

static void target_free(void *data)
{
    g_autofree Target *target = data;
    run_clear(&target->run);
    task_free(target->parsed);
}

/* Turns a line of the text, with those that continue it, into a comment. */
static void comment_out(char **lines, guint number)
{
    for (gboolean continues = TRUE; continues && lines[number] != NULL; number++) {
        g_autofree char *line = lines[number];
        continues = g_str_has_suffix(g_strchomp(line), "-");
        lines[number] = g_strconcat("# ", line, NULL);
    }
}

/* A line for another target's view: with the modes of `given`, or else with all. */
static void add_line_for(GString *text, const Target *other, const TaskLine *given)
{
    g_autoptr(Relation) relation = relation_new(other->learned.predicate, other->learned.arity);
    g_autofree Argument *arguments = g_new0(Argument, relation->arity);
    relation->table = other->view;
    for (guint i = 0; i < relation->arity; i++) {
        arguments[i] = (Argument){.name = other->learned.columns[i].name,
                                  .modes = given != NULL ? given->arguments[i].modes
                                                         : MODE_INPUT | MODE_OLD | MODE_NEW};
        relation->columns[i].type_name =
            given != NULL ? given->relation->columns[i].type_name : NULL;
    }
    task_text_add_line(text, &(TaskLine){.relation = relation, .arguments = arguments});
    g_string_append_c(text, '\n');
}

/* The target's task, with lines for just those other targets that are settled. NULL if that leaves
 * none. */
static char *task_for(const Targets *targets, const Target *target)
{
    g_auto(GStrv) lines = g_strsplit(target->parsed->text, "\n", 0);
    g_autoptr(GString) added = g_string_new(NULL);
    guint n_lines = target->parsed->lines->len;
    for (guint i = 0; i < targets->all->len; i++) {
        const Target *other = targets->all->pdata[i];
        const gsize before = added->len;
        for (guint j = 0; other != target && j < target->parsed->lines->len; j++) {
            const TaskLine *line = task_line_at(target->parsed, j);
            if (!joint_names_target(line->relation, other->parsed))
                continue;
            comment_out(lines, line->place.line - 1);
            n_lines--;
            if (other->learned.query != NULL)
                add_line_for(added, other, line);
        }
        if (other->learned.query != NULL && added->len == before)
            add_line_for(added, other, NULL);
    }
    g_autofree char *text = g_strjoinv("\n", lines);
    return n_lines > 0 || added->len > 0 ? g_strconcat(text, added->str, NULL) : NULL;
}

/* With NULL for `text`, the task is the target's file, or comes from the settings. */
static Workspace *open_workspace(const Targets *targets, const Target *target, const char *text,
                                 const Notes *notes, GError **error)
{
    g_autoptr(Source) source = text != NULL ? source_from_text(target->path, text) : NULL;
    return source != NULL
               ? workspace_open_source(targets->settings, source, targets->learned, notes, error)
               : workspace_open_task(targets->settings, target->path, FALSE, notes, error);
}

static gboolean open_run(const Targets *targets, Target *target, const char *text, GError **error)
{
    Workspace *workspace = open_workspace(targets, target, text, targets->notes, error);
    return workspace != NULL &&
           run_open(&target->run, workspace, targets->states,
                    target->parsed != NULL ? target->parsed->text : NULL, error);
}

static gboolean search_target(const Targets *targets, Target *target, GError **error)
{
    const guint n_searches = targets->all->len * (targets->all->len + 1) / 2;
    g_autofree char *text = target->parsed != NULL ? task_for(targets, target) : NULL;
    run_clear(&target->run);
    if (target->parsed != NULL && text == NULL)
        return TRUE;
    if (target->parsed != NULL)
        note(targets->notes, NOTE_PROGRESS, "target %s, with %u other%s to use",
             target->parsed->target.relation->predicate, targets->learned->len,
             plural(targets->learned->len));
    if (!open_run(targets, target, text, error))
        return FALSE;
    const double share = target->parsed != NULL ? (1 - JOINT_SHARE) / n_searches : 1;
    target->run.run_time = (guint64)ceil((double)target->run.run_time * share);
    return run_search(&target->run, error);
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

static Target *target_at(const Targets *targets, guint position)
{
    return targets->all->pdata[position];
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
        g_autofree char *text = task_for(targets, target);
        if (text == NULL ||
            (joint->members->len > 0 &&
             joint_member(joint, 0)->workspace->db->schema != target->run.workspace->db->schema))
            continue;
        Workspace *workspace = open_workspace(targets, target, text, NULL, error);
        if (workspace == NULL)
            return FALSE;
        target->member = joint_add(joint, workspace, target->parsed);
        cost_add(cost, target->run.theory, &target->run.tally);
    }
    return TRUE;
}

static gboolean is_mutual(const Joint *joint, const Target *target)
{
    return target->member != NULL && joint_needs(joint, target->member, target->member);
}

/* Whether the targets that need each other do better so than they did in turn. */
static gboolean is_joint_better(const Targets *targets, const Joint *joint)
{
    Cost together = {0};
    Cost in_turn = {0};
    for (guint i = 0; i < targets->all->len; i++) {
        const Target *target = target_at(targets, i);
        if (!is_mutual(joint, target))
            continue;
        if (target->member->rules->len > targets->settings->max_rules)
            return FALSE;
        cost_add(&together, target->member->rules, &target->member->tally);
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
        if (!is_mutual(joint, target))
            continue;
        note(targets->notes, NOTE_INFO,
             "%s was learned together with other targets, whose rules are its helpers%s",
             target->parsed->target.relation->predicate,
             targets->settings->invent ? "; --invent adds none to those" : "");
        g_autofree char *text = joint_task_text(joint, target->member);
        run_clear(&target->run);
        if (!open_run(targets, target, text, error) ||
            !joint_fill_run(joint, target->member, &target->run, error) ||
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

/* Among several results, a poor one is easily overlooked. Rules that are right by chance alone
 * cover the same share of the positives as of the negatives. */
static void warn_if_poor(const Run *run)
{
    static const double LEAST_LEAD = 0.4;
    const Counts covered = run->tally.covered;
    const Counts total = run->tally.total;
    const double lead = (double)covered.positives / MAX(total.positives, 1) -
                        (double)covered.negatives / MAX(total.negatives, 1);
    if (run->theory->len > 0 && lead < LEAST_LEAD)
        note(run->workspace->notes, NOTE_WARNING,
             "the theory of %s is poor even on its own examples: it covers %u of %u positives, and "
             "%u of %u negatives",
             run->publication.name, covered.positives, total.positives, covered.negatives,
             total.negatives);
}

static gboolean add_target(const Targets *targets, const char *path, GError **error)
{
    g_autoptr(Source) source =
        source_open(path, targets->settings->load.encoding, targets->notes, error);
    Target *target = g_new0(Target, 1);
    g_ptr_array_add(targets->all, target);
    target->path = path;
    if (source == NULL || (target->parsed = task_file_read(source, error)) == NULL)
        return FALSE;
    const Place place = {source_place(source).file, 0, 0};
    target->view = name_make("vw_%s", target->parsed->target.relation->predicate);
    for (guint i = 0; i + 1 < targets->all->len; i++) {
        const Target *other = targets->all->pdata[i];
        if (other->view == target->view)
            return fail_at(error, place, "%s has the same target", other->path);
    }
    return !task_is_on_table(target->parsed) ||
           fail_at(error, place, "a task on a table is learned by itself");
}

static void add_matrix(json_t *sum, const json_t *result, const char *key)
{
    const char *cell = NULL;
    const json_t *count = NULL;
    json_object_foreach (json_object_get(result, key), cell, count) {
        json_t *total = json_object_get(json_object_get(sum, key), cell);
        json_integer_set(total, json_integer_value(total) + json_integer_value(count));
    }
}

/* The last theory's result, with the rules and the counts of all. */
static json_t *sum_of(json_t *theories)
{
    const size_t n_theories = json_array_size(theories);
    json_t *sum = json_deep_copy(json_array_get(theories, n_theories - 1));
    json_t *rules = json_array();
    json_t *helpers = json_array();
    for (size_t i = 0; i < n_theories; i++) {
        json_array_extend(helpers, json_object_get(json_array_get(theories, i), "helpers"));
        json_array_extend(rules, json_object_get(json_array_get(theories, i), "rules"));
        if (i + 1 < n_theories) {
            add_matrix(sum, json_array_get(theories, i), "train");
            add_matrix(sum, json_array_get(theories, i), "held_out");
        }
    }
    json_object_set_new(sum, "rules", rules);
    json_object_set_new(sum, "helpers", helpers);
    json_object_set(sum, "theories", theories);
    return sum;
}

static gboolean add_targets(const Targets *targets, char *const *task_files, GError **error)
{
    if (task_files[0] == NULL || task_files[1] == NULL) {
        g_ptr_array_add(targets->all, g_memdup2(&(Target){.path = task_files[0]}, sizeof(Target)));
        return TRUE;
    }
    gboolean ok = (targets->settings->name == NULL && targets->settings->from == NULL) ||
                  fail(error, ERROR_INPUT, "--name and --from go with one task file");
    for (; ok && *task_files != NULL; task_files++)
        ok = add_target(targets, *task_files, error);
    return ok;
}

/* Adds each target's result to `theories`. */
static gboolean learn_all(const Targets *targets, json_t *warnings, json_t *theories,
                          GError **error)
{
    const gboolean several = targets->all->len > 1;
    gboolean ok = settle_in_turn(targets, 0, error) && (!several || try_together(targets, error));
    for (guint i = 0; ok && several && i < targets->all->len; i++) {
        const Target *target = target_at(targets, i);
        if (target->run.workspace == NULL)
            return fail_at(error, (Place){target->path, 0, 0},
                           "its lines name only other targets, and none of those has rules");
        warn_if_poor(&target->run);
    }
    for (guint i = 0; ok && i < targets->all->len; i++) {
        Run *run = &((Target *)targets->all->pdata[i])->run;
        /* The theories that it uses have their views by now. */
        for (guint j = 0; j < run->workspace->task->lines->len && !targets->settings->dry_run;
             j++) {
            Relation *relation = task_line_at(run->workspace->task, j)->relation;
            if (relation->definition == NULL)
                relation->query = NULL;
        }
        ok = json_array_append_new(theories, run_publish(run, warnings, error)) == 0;
    }
    return ok;
}

json_t *targets_learn(const Settings *settings, char *const *task_files, const Journal *journal,
                      GError **error)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(target_free);
    g_autoptr(GPtrArray) learned = g_ptr_array_new();
    const Targets targets = {settings, journal->notes, journal->states, all, learned};
    json_auto_t *theories = json_array();
    g_autoptr(GError) cause = NULL;
    const gboolean ok = add_targets(&targets, task_files, &cause) &&
                        learn_all(&targets, journal->warnings, theories, &cause);
    const gboolean interrupted = error_is(cause, ERROR_INTERRUPTED);
    for (guint i = 0, n_published = (guint)json_array_size(theories);
         (ok || interrupted) && i < all->len; i++) {
        Run *run = &((Target *)all->pdata[i])->run;
        if (run->checkpoint.state == NULL)
            continue;
        if (i >= n_published)
            json_array_append_new(theories, run_so_far(run));
        progress_forget(&run->publication.store, run->publication.name);
    }
    if (!ok && (!interrupted || json_array_size(theories) == 0)) {
        error_pass(error, &cause);
        return NULL;
    }
    return all->len > 1 ? sum_of(theories) : json_incref(json_array_get(theories, 0));
}
