/* What the covering loop and the strategies share: the settings, and the state of the search for
 * one rule. */
#pragma once

#include "base/notes.h"
#include "cover/cover.h"
#include "fit/score.h"
#include "learn/bottomup/saturate.h"
#include "learn/compose/features.h"
#include "learn/refine/refiner.h"
#include "learn/sample.h"

#define UNBOUNDED G_MAXUINT

enum {
    RECURSIVE_LITERAL_LIMIT = 2, /* in one learned clause */
    USUAL_LEAST_POSITIVES = 2,   /* a rule for a single example only memorises it */
};

typedef struct RuleSearch RuleSearch;

typedef enum { EFFORT_NONE, EFFORT_GREEDY, EFFORT_FULL } Effort;

typedef struct {
    const char *name;
    /* Refines search->start, and offers what it finds to search_offer(). */
    gboolean (*find_rule)(RuleSearch *search, GError **error);
    gboolean bottom_up; /* then it takes its own sample, and ignores search->start */
    Effort composing;   /* how hard it tries to compose a theory on noisy data */
} Strategy;

/* The first is the default. */
typedef enum {
    ALGORITHM_BEAM,
    ALGORITHM_FOIL,
    ALGORITHM_BOTTOM,
    ALGORITHM_SPROL,
    ALGORITHM_LGG
} Algorithm;

/* By Algorithm. Ends with an entry that has no name. */
extern const Strategy STRATEGIES[];

/* Told of every clause that is scored. `rule` counts from 1. */
typedef gboolean (*CandidateFunc)(const Clause *clause, Counts counts, guint rule, void *data,
                                  GError **error);

/* The parameters of Sprol, under the names that its authors give them. */
typedef struct {
    guint k;     /* the size of the population */
    guint alpha; /* renamings tried on a negative ... */
    guint beta;  /* ... and on a positive */
    guint r;     /* rounds */
} SprolSettings;

/* How far the covering loop has come. Each rule search is repeatable, so this is enough to resume a
 * run. */
typedef struct {
    const Theory *theory;
    guint n_given; /* how many of the given rules have been dealt with */
} Milestone;

typedef gboolean (*MilestoneFunc)(const Milestone *milestone, void *data, GError **error);

typedef struct {
    const Strategy *strategy;
    SprolSettings sprol;
    const Score *score;
    guint beam;
    gboolean composes;       /* where the theory is not exact, compose() may offer another */
    gboolean only_composes;  /* and covering is not tried first */
    gboolean positives_only; /* the negatives are only tuples that are not known to be positive */
    guint max_depth;         /* literals in a body that the beam refines */
    guint max_length;        /* literals in any other body */
    guint lookahead;         /* joins in a row that may gain nothing */
    guint max_negatives;     /* that a rule covers; if UNBOUNDED, precision decides */
    guint min_positives;     /* that a rule newly covers */
    guint max_rules;
    guint64 seed;
    const Theory *given; /* rules to start from; may be NULL */
    gint64 deadline;
    const Notes *notes;
    CandidateFunc on_candidate; /* may be NULL */
    void *candidate_data;
    const Milestone *resumed;   /* may be NULL */
    MilestoneFunc on_milestone; /* called before each rule but the first; may be NULL */
    void *milestone_data;
} SearchSettings;

/* A clause, and what it covers of the examples in question. */
typedef struct {
    Clause *clause; /* NULL for none */
    Counts counts;
    guint length;
} Scored;

/* The search for one rule. It owns only best.clause, so a copy with other settings or another
 * window is a search of its own once that is cleared. */
struct RuleSearch {
    const SearchSettings *settings;
    const Task *task;
    Cover *cover;
    Refiner *refiner;
    Saturator *saturator;
    Features *features;      /* told of promising clauses; may be NULL */
    guint rule;              /* counts from 1 */
    const Theory *theory;    /* the rules so far ... */
    const Bitset *derived;   /* ... and the examples that they cover */
    const Bitset *positives; /* all that may be learned from */
    const Clause *start;     /* covers every example of the window */
    Window window;
    Mass total;           /* the positives still to cover, and all negatives */
    double min_precision; /* without a bound on negatives, a rule must do better than this */

    gboolean seeks_base; /* the rule is to be a base case, so may not recur */
    Scored best;         /* within the bounds */
    Counts most_precise; /* among clauses with enough positives; explains a failure */
};

gboolean beam_find_rule(RuleSearch *search, GError **error);
gboolean foil_find_rule(RuleSearch *search, GError **error);
gboolean bottom_find_rule(RuleSearch *search, GError **error);
gboolean sprol_find_rule(RuleSearch *search, GError **error);
gboolean lgg_find_rule(RuleSearch *search, GError **error);

/* How many negatives a clause may cover and still count as consistent. */
guint search_tolerated_negatives(const RuleSearch *search);

/* Sets `count` to how many of `examples` give the clause's body more than `limit` solutions. */
gboolean search_count_high_fan_out(const RuleSearch *search, const Clause *clause,
                                   const char *limit, const Bitset *examples, guint *count,
                                   GError **error);

gboolean search_is_out_of_time(const RuleSearch *search);

/* The score by which clauses are chosen for refining, and the one by which rules are compared. */
double search_guide(const RuleSearch *search, Counts counts, guint length);
double search_quality(const RuleSearch *search, Counts counts, guint length);

/* Whether a rule with these counts and this length is within the bounds, and passes the score's
 * test of significance if it has one. */
gboolean search_allows(const RuleSearch *search, Counts counts, guint length);

/* Whether a rule with these counts and this length would be better than the best so far. Ties go to
 * fewer negatives, and then to the shorter clause. */
gboolean search_is_improved_by(const RuleSearch *search, Counts counts, guint length);

/* The fewest positives that a clause of this length needs for it, or a refinement, to beat the
 * best.
 */
guint search_needed_positives(const RuleSearch *search, guint length);

/* Makes a copy of the clause the best, if it is within the bounds and better. Where there is
 * recursion, the counts are first replaced by what the theory would derive. */
gboolean search_offer(RuleSearch *search, const Clause *clause, Counts counts, GError **error);
