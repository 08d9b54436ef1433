/* Everything that the user can set, from flags or from the ini file. */
#pragma once

#include "learn/search.h"
#include "load/plan.h"
#include "table/question/discover.h"
#include "table/split.h"

typedef enum { ENGINE_AUTO, ENGINE_SQL, ENGINE_MEMORY } EngineChoice;
typedef enum { OUTPUT_TEXT, OUTPUT_JSON, OUTPUT_SQL, OUTPUT_PROLOG, OUTPUT_CSV } OutputFormat;

/* Strings are interned, or NULL if unset. */
typedef struct {
    DbConfig connection;
    LoadSettings load;
    TableRequest table; /* its `negation` is not used; the toggle below is */
    gboolean interactive;

    const char *name;
    const char *into;
    gboolean dry_run;
    gboolean resume;
    gboolean keep_candidates;
    gboolean create_indexes;

    EngineChoice engine;
    const char *replicas; /* one on each line */
    guint sample;         /* 0 for none */
    guint threads;        /* 0 picks a number */
    guint64 max_memory;   /* bytes; 0 is half of what is available */

    guint algorithm; /* in STRATEGIES */
    guint score;     /* 0 picks one; else one more than its place in SCORES */
    SprolSettings sprol;
    const char *from; /* a file of rules */
    guint beam;
    guint max_depth; /* 0 picks a number */
    guint lookahead;
    guint max_negatives;
    guint min_positives; /* 0 leaves it to options_least_positives() */
    guint max_rules;
    double min_precision;
    gboolean positives_only;
    gboolean invent;
    Toggle scorecard;
    Toggle negation;
    guint folds; /* UNBOUNDED picks a number */
    SplitKind split;
    const char *group;
    guint seed;
    guint64 run_time; /* microseconds; 0 is no limit */

    guint dialect; /* 0 for the same, or else one more than a family of capability.h */
    gboolean with_data;
    const char *output;
    gboolean no_samples;
    guint run; /* 0 for the published one */
    const char *compare;
    guint max_drift;

    OutputFormat format;
    gboolean quiet;
} Settings;

static inline Settings settings_default(void)
{
    return (Settings){.connection.statement_timeout = 30 * (guint64)G_TIME_SPAN_MINUTE,
                      .max_drift = 5,
                      .sprol = {50, 50, 50, 5},
                      .beam = 10,
                      .lookahead = 2,
                      .max_negatives = UNBOUNDED,
                      .max_rules = UNBOUNDED,
                      .folds = UNBOUNDED,
                      .seed = 1};
}
