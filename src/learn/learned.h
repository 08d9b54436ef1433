/* A theory that has been learned, and how two of them compare. */
#pragma once

#include "learn/search.h"
#include "learn/stop.h"

/* How a theory came about. */
typedef enum {
    WAY_NONE,
    WAY_IN_TURN,  /* rule by rule, or as a program */
    WAY_COMPOSED, /* from a pool of conditions, by compose() */
} Way;

typedef struct {
    Theory *theory;
    GArray *added; /* Counts, by rule: its new positives, and its negatives */
    Counts covered;
    gboolean given_up; /* it stopped early, because `gives_up` was set */
    Way way;
    Stop stopped;
} Learned;

Learned learned_new(void);
void learned_clear(Learned *learned);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Learned, learned_clear)

void learned_swap(Learned *learned, Learned *other);

/* These take the search whose window holds all the training examples. */
gboolean learned_is_exact(const Learned *learned, const RuleSearch *whole);

/* Swaps the two if `other` is better, when each unit of dnf_rule_size() costs `price` errors. */
void learned_keep_better(Learned *learned, Learned *other, const RuleSearch *whole, double price);

/* Puts the rule that adds the most positives first, and so on, and counts the theory anew. */
gboolean learned_order(Learned *learned, const RuleSearch *whole, GError **error);
