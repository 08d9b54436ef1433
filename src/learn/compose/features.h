/* A pool of features. A feature is one independent part of a clause, with the examples that it
 * covers. A conjunction of features covers just what they all do, so rules can be put together from
 * them with no further look at the data. */
#pragma once

#include "cover/cover.h"
#include "logic/task.h"

typedef struct {
    Clause *clause; /* its head is the most general */
    guint length;
    gboolean negatable;
    Bitset *covered; /* NULL until features_count() */
} ClauseFeature;

typedef struct {
    const Task *task;
    GPtrArray *list; /* ClauseFeature */
    GHashTable *keys;
} Features;

Features *features_new(const Task *task);
void features_free(Features *features);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Features, features_free)

static inline ClauseFeature *feature_at(const Features *features, guint position)
{
    return features->list->pdata[position];
}

void features_forget(Features *features);

/* Adds each part of the clause that is new and does not mention the target. */
void features_note(Features *features, const Clause *clause);

/* Finds what each covers of `examples`, and keeps only the shortest of those that cover the same.
 * Those that there is no time for by `deadline` go too. */
gboolean features_count(Features *features, Cover *cover, const Bitset *examples, gint64 deadline,
                        GError **error);

/* Appends a feature, or its negation, to a clause whose head is the most general. FALSE if the
 * clause has no room for it. */
gboolean feature_add_to(const ClauseFeature *feature, gboolean negated, Clause *clause);
