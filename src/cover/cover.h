/* The coverage interface: which examples a clause covers. It is all that the search sees of the
 * data. Every engine gives the same answers. */
#pragma once

#include "base/bitset.h"
#include "cover/pack.h"

typedef struct Cover Cover;

void cover_close(Cover *cover);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Cover, cover_close)

const char *cover_engine_name(const Cover *cover);

const Bitset *cover_all(const Cover *cover);
const Bitset *cover_positives(const Cover *cover);
Counts cover_counts(const Cover *cover, const Bitset *examples);

/* A random number that depends only on the seed and the example's values, not on the engine. */
guint64 cover_hash(const Cover *cover, guint example, guint64 seed);

/* A hint that the next counts are mostly over these examples, so work on them is worth keeping. */
void cover_focus(Cover *cover, const Bitset *examples);

/* Fills in the bins of every shape of every Pack with its candidates' counts over `examples`. */
gboolean cover_count(Cover *cover, const GPtrArray *packs, const Bitset *examples, GError **error);

/* Those of `examples` that the clause covers. */
Bitset *cover_clause(Cover *cover, const Clause *clause, const Bitset *examples, GError **error);

/* Makes the target, where a body mentions it, stand for all that `ground` derives from the
 * background, and for `examples` too if they are given. Every head variable of `ground` is bound in
 * its body. */
gboolean cover_assume(Cover *cover, const Theory *ground, const Bitset *examples, GError **error);

/* Whether the negatives are a sample of the closed world. */
gboolean cover_is_sampled(const Cover *cover);

/* How many candidates have been counted. */
guint64 cover_candidates(const Cover *cover);
