#include "run/learn/options.h"

#include "base/deadline.h"

enum { USUAL_DEPTH = 6 };

static gboolean check_positives_only(const Settings *settings, const Task *task, GError **error)
{
    if (!settings->positives_only)
        return TRUE;
    if (task_is_on_table(task) || task->negatives.relation != NULL)
        return fail(error, ERROR_INPUT,
                    "--positives-only goes with a task file that has a PositiveTable line and no "
                    "NegativeTable line");
    return (settings->score == 0 && settings->max_negatives == UNBOUNDED) ||
           fail(error, ERROR_INPUT,
                "--positives-only has a score of its own, so it goes with neither --score nor "
                "--max-negatives");
}

gboolean options_check(const Settings *settings, const Task *task, GError **error)
{
    if (!check_positives_only(settings, task, error))
        return FALSE;
    if (settings->min_precision > 0 && !task_is_on_table(task))
        return fail(
            error, ERROR_INPUT,
            "--min-precision goes with a task on a table; --max-negatives bounds other rules");
    if ((settings->split > SPLIT_RANDOM || settings->group != NULL) && !task_is_on_table(task))
        return fail(error, ERROR_INPUT,
                    "--group, and --split by group or time, go with a task on a table");
    if (settings->invent && task_is_on_table(task))
        return fail(
            error, ERROR_INPUT,
            "--invent goes with a task that has example tables, and not with one on a table");
    if (settings->split == SPLIT_RANDOM && settings->group != NULL)
        return fail(error, ERROR_INPUT, "--group does not go with --split random");
    return TRUE;
}

guint options_depth(const Settings *settings)
{
    return settings->max_depth > 0 ? settings->max_depth : USUAL_DEPTH;
}

/* A bound on the negatives asks for rules for all positives, even for single ones. */
guint options_least_positives(const Settings *settings, guint n_positives)
{
    if (settings->min_positives > 0)
        return settings->min_positives;
    return settings->max_negatives == UNBOUNDED ? MIN(n_positives, USUAL_LEAST_POSITIVES) : 1;
}

SearchSettings options_for_clauses(const Settings *settings, guint n_positives)
{
    const Score *usual = settings->positives_only ? &SCORE_POSITIVES_ONLY : &SCORE_USUAL;
    return (SearchSettings){
        .strategy = &STRATEGIES[settings->algorithm],
        .score = settings->score > 0 ? &SCORES[settings->score - 1] : usual,
        .positives_only = settings->positives_only,
        .sprol = settings->sprol,
        .beam = settings->beam,
        .composes = STRATEGIES[settings->algorithm].composing != EFFORT_NONE &&
                    settings->score == 0 && settings->max_negatives == UNBOUNDED &&
                    !settings->positives_only,
        .max_depth = options_depth(settings),
        .max_length = settings->max_depth > 0 ? settings->max_depth : 2 * USUAL_DEPTH,
        .lookahead = settings->lookahead,
        .max_negatives = settings->max_negatives,
        .max_rules = settings->max_rules,
        .seed = settings->seed,
        .min_positives = options_least_positives(settings, n_positives),
        .deadline = NO_DEADLINE,
    };
}

static json_t *bound_json(guint bound)
{
    return bound == UNBOUNDED ? json_null() : json_integer(bound);
}

json_t *options_json(const Settings *settings, const Task *task)
{
    const SprolSettings *sprol = &settings->sprol;
    json_t *json =
        json_pack("{ss ss si si si so si so sb sI si s[iiii]}", "algorithm",
                  STRATEGIES[settings->algorithm].name, "score",
                  settings->score > 0 ? SCORES[settings->score - 1].name : SCORE_USUAL.name, "beam",
                  (int)settings->beam, "max-depth", (int)options_depth(settings), "lookahead",
                  (int)settings->lookahead, "max-negatives", bound_json(settings->max_negatives),
                  "min-positives", (int)settings->min_positives, "max-rules",
                  bound_json(settings->max_rules), "negation", task->negation, "seed",
                  (json_int_t)settings->seed, "sample", (int)settings->sample, "sprol",
                  (int)sprol->k, (int)sprol->alpha, (int)sprol->beta, (int)sprol->r);
    if (settings->positives_only)
        json_object_set_new(json, "positives-only", json_true());
    if (settings->invent)
        json_object_set_new(json, "invent", json_true());
    if (task_is_on_table(task))
        json_object_update_new(
            json,
            json_pack("{sf sb so ss ss?}", "min-precision", settings->min_precision, "scorecard",
                      settings->scorecard != TOGGLE_OFF, "folds", bound_json(settings->folds),
                      "split", SPLIT_NAMES[settings->split], "group", settings->group));
    return json;
}
