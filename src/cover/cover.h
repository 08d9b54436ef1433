/* The coverage interface: which examples a clause covers. It is all that the search sees of the
 * data. Every engine gives the same answers. */
#pragma once

#include "base/bitset.h"
#include "cover/coded.h"
#include "cover/pack.h"

typedef struct Cover Cover;

void cover_close(Cover *cover);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Cover, cover_close)

/* Whether the engine and the task allow cover_fork(). */
gboolean cover_can_fork(const Cover *cover);

/* Another Cover on the same data, for a search that runs beside this one's. It takes one of this
 * one's threads, which must keep another, until it is closed. */
Cover *cover_fork(Cover *cover);

/* A fork may ask the server about a constant at any moment, on the first connection. Any other use
 * of that connection goes between these two calls, on the Cover that was forked. */
void cover_hold_connection(Cover *cover);
void cover_release_connection(Cover *cover);

const char *cover_engine_name(const Cover *cover);

guint cover_threads(const Cover *cover);
const Bitset *cover_all(const Cover *cover);
const Bitset *cover_positives(const Cover *cover);
Counts cover_counts(const Cover *cover, const Bitset *examples);

/* A random number that depends only on the seed and the example's values, not on the engine. */
guint64 cover_hash(const Cover *cover, guint example, guint64 seed);

/* A hint that the next counts are mostly over these examples, so work on them is worth keeping. */
void cover_focus(Cover *cover, const Bitset *examples);

/* From then on cover_count() leaves packs without bins, as if they had no candidates. */
void cover_set_deadline(Cover *cover, gint64 deadline);

/* Fills in the bins of every shape of every Pack with its candidates' counts over `examples`. */
gboolean cover_count(Cover *cover, const GPtrArray *packs, const Bitset *examples, GError **error);

/* Those of `examples` that the clause covers. */
Bitset *cover_clause(Cover *cover, const Clause *clause, const Bitset *examples, GError **error);

/* The same for many clauses, side by side: a Bitset for each. */
GPtrArray *cover_clauses(Cover *cover, const Theory *clauses, const Bitset *examples,
                         GError **error);

/* Makes the target, where a body mentions it, stand for all that `ground` derives from the
 * background, and for `examples` too if they are given. Every head variable of `ground` is bound in
 * its body. */
gboolean cover_assume(Cover *cover, const Theory *ground, const Bitset *examples, GError **error);

/* The values of an example. Columns that join have the same code for the same value. */
const Code *cover_example(const Cover *cover, guint example);

/* The constant for a code of `column`, which has mode c or t, or is the target's. The Cover owns
 * it, and returns the same pointer for the same text. Not for use by several threads at once. */
const char *cover_constant(Cover *cover, const Column *column, Code code);

/* The reverse. It sets `code` to CODE_ABSENT for a value that is in no example, and in no row that
 * cover_facts() has returned. */
gboolean cover_code(Cover *cover, const Column *column, const char *constant, Code *code,
                    GError **error);

/* The distinct rows of a background relation that have the codes of `key`, in which CODE_ABSENT
 * stands for any. Their order is the same on every engine. A key with more than `limit` rows gets
 * none. */
CodedTable *cover_facts(Cover *cover, const Relation *relation, const Code *key, guint limit,
                        GError **error);

/* Whether the negatives are a sample of the closed world. */
gboolean cover_is_sampled(const Cover *cover);

/* Whether --sample has left examples out. */
gboolean cover_is_thinned(const Cover *cover);

/* How many candidates have been counted. */
guint64 cover_candidates(const Cover *cover);
