#include "run/learn/targets/targets.h"

#include "run/learn/result.h"
#include "run/learn/targets/order.h"
#include "store/progress.h"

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

/* Adds each target's result to `theories`. */
static gboolean learn_all(const Targets *targets, json_t *warnings, json_t *theories,
                          GError **error)
{
    const gboolean several = targets->all->len > 1;
    gboolean ok = order_search(targets, error);
    for (guint i = 0; ok && several && i < targets->all->len; i++) {
        const Target *target = target_at(targets, i);
        if (target->run.workspace == NULL)
            return fail_at(error, (Place){target->path, 0, 0},
                           "its lines name only other targets, and none of those has rules");
        warn_if_poor(&target->run);
    }
    for (guint i = 0; ok && i < targets->all->len; i++) {
        Run *run = &target_at(targets, i)->run;
        /* The theories that it uses have their views by now. */
        for (guint j = 0; j < run->workspace->task->lines->len && !targets->settings->dry_run;
             j++) {
            Relation *relation = task_line_at(run->workspace->task, j)->relation;
            if (relation->definition == NULL)
                relation->query = NULL;
        }
        ok = json_array_append_new(theories, result_publish(run, warnings, error)) == 0;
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
    const gboolean ok = targets_add(&targets, task_files, &cause) &&
                        learn_all(&targets, journal->warnings, theories, &cause);
    const gboolean interrupted = error_is(cause, ERROR_INTERRUPTED);
    for (guint i = 0, n_published = (guint)json_array_size(theories);
         (ok || interrupted) && i < all->len; i++) {
        Run *run = &target_at(&targets, i)->run;
        if (run->checkpoint.state == NULL)
            continue;
        if (i >= n_published)
            json_array_append_new(theories, result_so_far(run));
        progress_forget(&run->publication.store, run->publication.name);
    }
    if (!ok && (!interrupted || json_array_size(theories) == 0)) {
        error_pass(error, &cause);
        return NULL;
    }
    return all->len > 1 ? sum_of(theories) : json_incref(json_array_get(theories, 0));
}
