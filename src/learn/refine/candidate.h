/* Scored refinements that are not clauses yet, and lists that keep the best of them. */
#pragma once

#include "base/bitset.h"
#include "learn/refine/refiner.h"

/* A clause that the search has chosen to refine. */
typedef struct Node Node;

struct Node {
    Clause *clause;
    Bitset *covered;
    Counts counts;
    guint length;
    Refinements *refinements; /* NULL until it is refined */
    /* Set if the literals after its origin's are joins that start from the head and test nothing.
     * They can be negated as a whole, or paired with another such path. */
    const Node *origin;
    guint gainless_steps; /* lookahead steps in a row that led to it; else 0 */
    VarSet fresh;         /* after those, the variables that the next step must use */
    /* Literals that only provide variables. A candidate keeps those that it uses. */
    guint first_spare;
    guint n_spare;
};

/* Takes `clause` and `covered` over. */
Node *node_new(Clause *clause, Bitset *covered, Counts counts);
void node_free(Node *node);

typedef struct {
    double rank;
    Counts counts;
    guint length;
    gboolean preferred; /* wins against an equally good and long candidate */
    guint order;        /* of its shape, among all that the search has scored */
    const Node *parent;
    const Refinement *refinement;
    const Shape *shape;
    const Node *negated_from; /* if set: that node's clause, with all that follows it negated */
    Bin bin;                  /* its `values` are those below */
    const char *values[SLOT_LIMIT];
} Candidate;

/* Makes it stand for one bin of its shape. */
void candidate_set_bin(Candidate *candidate, const Bin *bin);

/* Its clause, numbered afresh. */
Clause *candidate_clause(const Candidate *candidate);

/* Keeps the `limit` best candidates: by rank, then fewer negatives, then the shorter and the more
 * general clause. The order is total, so it does not matter in which order they come. */
typedef struct {
    GArray *candidates;
    GStringChunk *constants; /* theirs; NULL until one has any */
    guint limit;
    gboolean full; /* then the candidate at limit - 1 is the one to beat */
} Shortlist;

Shortlist shortlist_new(guint limit);
void shortlist_clear(Shortlist *list);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Shortlist, shortlist_clear)

/* Copies the candidate's constants. The copies last until shortlist_clear(). */
void shortlist_add(Shortlist *list, const Candidate *candidate);

/* Puts the best first, and returns how many there are. */
guint shortlist_sort(Shortlist *list);

static inline const Candidate *shortlist_at(const Shortlist *list, guint position)
{
    return &g_array_index(list->candidates, Candidate, position);
}
