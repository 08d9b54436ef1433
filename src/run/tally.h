/* A theory's counts, and the JSON that reports them. */
#pragma once

#include <jansson.h>

#include "cover/cover.h"
#include "logic/task.h"

typedef struct {
    Counts counts;
    guint new_positives; /* that no earlier rule covers */
    double sum;          /* of the value, with --value */
} RuleTally;

typedef struct {
    GArray *rules;  /* RuleTally */
    Counts covered; /* by any rule */
    Counts total;
    gboolean sampled;  /* the negatives are a sample that only the client has */
    gboolean partial;  /* it is of other examples than the server has now, so the recount counts
                          those too */
    guint *confusion;  /* with several classes, as decision_count() lays it out; else NULL */
    gboolean has_sums; /* with --value, once the server has counted */
    double covered_sum;
    double total_sum;
} Tally;

void tally_clear(Tally *tally);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tally, tally_clear)

static inline RuleTally *tally_rule(const Tally *tally, guint position)
{
    return &g_array_index(tally->rules, RuleTally, position);
}

/* The positives that are missed, and the negatives that are covered. */
static inline guint tally_errors(const Tally *tally)
{
    return tally->total.positives - tally->covered.positives + tally->covered.negatives;
}

/* Counts the theory over `examples`, with the engine. A recursive rule's counts are those that it
 * has when the target stands for all that the theory derives. */
gboolean tally_count(Cover *cover, const Task *task, const Theory *theory, const Bitset *examples,
                     Tally *tally, GError **error);

/* Sets `tally` from what the two functions below have made. */
void tally_read_json(Tally *tally, const json_t *rules, const json_t *matrix);

/* {"tp": ..., "fp": ..., "fn": ..., "tn": ...} */
json_t *tally_matrix_json(Counts covered, Counts total);

/* One object for each rule. `views` may be NULL. With a `task` on a table, rules are also put in
 * words, and have their lift: their precision over the base rate. */
json_t *tally_rules_json(const Tally *tally, const Task *task, const Theory *theory,
                         const GPtrArray *views);

/* {"expression": ..., "mean": ..., "view_mean": ...}, of a tally that has sums. */
json_t *tally_value_json(const Tally *tally, const Task *task);

typedef struct {
    guint64 candidates;
    double read;
    double search;
    double recount;
    double publish;
} Stats;

json_t *tally_stats_json(const Stats *stats, guint64 queries);
