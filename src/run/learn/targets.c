#include "run/learn/targets.h"

#include "base/names.h"
#include "bias/domain.h"
#include "cover/sql/derived.h"
#include "format/task/task_file.h"
#include "format/task/task_text.h"
#include "run/learn/run.h"
#include "store/progress.h"

/* With several targets, every one that is left is learned, and the best of those theories is
 * settled. It then joins the background of the others, for what it derives and not for its
 * examples. So no theory leans on one that turns out otherwise, and none depends on itself through
 * another. */

typedef struct {
    const char *path;
    Task *parsed; /* not resolved; NULL if it is the only target */
    const char *view;
    Run run;
    Relation learned; /* once it is settled; it borrows the target's columns */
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

static gboolean names_target(const Relation *relation, const Target *target)
{
    const Relation *own = target->parsed->target.relation;
    return relation->arity == own->arity &&
           (g_ascii_strcasecmp(relation->table, target->view) == 0 ||
            g_ascii_strcasecmp(relation->predicate, own->predicate) == 0);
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
            if (!names_target(line->relation, other))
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
    g_autoptr(Source) source = text != NULL ? source_from_text(target->path, text) : NULL;
    Workspace *workspace =
        source != NULL
            ? workspace_open_source(targets->settings, source, targets->learned, targets->notes,
                                    error)
            : workspace_open_task(targets->settings, target->path, FALSE, targets->notes, error);
    if (workspace == NULL || !run_open(&target->run, workspace, targets->states,
                                       target->parsed != NULL ? target->parsed->text : NULL, error))
        return FALSE;
    target->run.run_time = (target->run.run_time + n_searches - 1) / n_searches;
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
    return (tally->total.positives - tally->covered.positives + tally->covered.negatives) /
               (double)tally->total.positives +
           literals / G_MAXINT32;
}

static gboolean settle_next(const Targets *targets, guint position, GError **error)
{
    guint best = position;
    for (guint i = position; i < targets->all->len; i++) {
        if (!search_target(targets, targets->all->pdata[i], error))
            return FALSE;
        best = badness(targets->all->pdata[i]) < badness(targets->all->pdata[best]) ? i : best;
    }
    Target *target = g_ptr_array_steal_index(targets->all, best);
    g_ptr_array_insert(targets->all, (int)position, target);
    const Workspace *workspace = target->run.workspace;
    if (workspace == NULL)
        return fail_at(error, (Place){target->path, 0, 0},
                       "its lines name only other targets, and none of those has rules");
    if (target->run.theory->len == 0 || position + 1 == targets->all->len)
        return TRUE;
    g_autoptr(Theory) ground =
        domain_ground_theory(workspace->task, workspace->db, target->run.theory, error);
    g_autofree char *query = ground != NULL ? derived_query(workspace->db, ground, error) : NULL;
    target->learned = *workspace->task->target.relation;
    target->learned.query = g_intern_string(query);
    g_ptr_array_add(targets->learned, &target->learned);
    return query != NULL;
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
    for (size_t i = 0; i < n_theories; i++) {
        json_array_extend(rules, json_object_get(json_array_get(theories, i), "rules"));
        if (i + 1 < n_theories) {
            add_matrix(sum, json_array_get(theories, i), "train");
            add_matrix(sum, json_array_get(theories, i), "held_out");
        }
    }
    json_object_set_new(sum, "rules", rules);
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
    gboolean ok = TRUE;
    for (guint i = 0; ok && i < targets->all->len; i++)
        ok = settle_next(targets, i, error);
    for (guint i = 0; ok && i < targets->all->len; i++) {
        Run *run = &((Target *)targets->all->pdata[i])->run;
        /* The theories that it uses have their views by now. */
        for (guint j = 0; j < run->workspace->task->lines->len && !targets->settings->dry_run; j++)
            task_line_at(run->workspace->task, j)->relation->query = NULL;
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
