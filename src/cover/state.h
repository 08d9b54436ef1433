/* The inside of a Cover, which only cover/ looks at, and what an engine must provide for it. */
#pragma once

#include <pthread.h>

#include "cover/examples.h"
#include "cover/pack.h"
#include "db/pool.h"

typedef struct Cover Cover;

typedef struct {
    Pool *pool;
    const Task *task;
    const char *scratch_schema; /* where temporary tables go */
    guint sample;               /* examples to keep; 0 for all */
    gboolean given_rules;       /* the user has given rules, which need not keep to the modes */
    guint threads;
    guint64 max_memory;
    guint64 seed;
    const Notes *notes;
} CoverSetup;

#define ALL_WORKERS G_MAXUINT

enum { CONSTANT_BLOCK_BYTES = 4096 }; /* of Cover.constants */

typedef struct {
    const char *name;
    /* Does what cannot be done in the snapshot, which is read-only. May be NULL. */
    void (*prepare)(Cover *cover);
    /* Reads what it needs, inside the snapshot in which the examples were read. Sets cover->state
     * even if it fails, and may lower cover->n_workers. */
    gboolean (*open)(Cover *cover, GError **error);
    void *(*fork)(const Cover *cover); /* the state of a fork; may be NULL */
    void (*close)(Cover *cover);
    void (*focus)(Cover *cover, const Bitset *examples); /* may be NULL */
    void (*tidy)(Cover *cover); /* called before each round of counts; may be NULL */
    /* Fills in one pack's bins, and accumulates them. Workers call it side by side, each on a pack
     * of its own. */
    gboolean (*count)(Cover *cover, guint worker, Pack *pack, const Bitset *examples,
                      GError **error);
    /* Adds to `covered` those of `examples` that the clause covers. ALL_WORKERS has them all. */
    gboolean (*clause)(Cover *cover, guint worker, const Clause *clause, const Bitset *examples,
                       Bitset *covered, GError **error);
    gboolean (*assume)(Cover *cover, const Theory *ground, const Bitset *examples, GError **error);
    /* The rows for cover_facts(), in any order and with repeats; it may stop at limit + 1. */
    CodedTable *(*facts)(Cover *cover, const Relation *relation, const Code *key, guint limit,
                         GError **error);
} Engine;

struct Cover {
    CoverSetup setup;
    const Engine *engine;
    void *state; /* the engine's own */
    guint n_workers;
    Cover *origin; /* of a fork, which borrows its data; else NULL */
    guint n_forks; /* of this one */
    Codebook *book;
    GStringChunk *constants; /* what cover_constant() has returned */
    Examples *examples;
    Bitset *all;
    Bitset *positives;
    guint64 candidates;
    gint64 deadline;
    pthread_mutex_t connection_lock; /* only that of the origin is used */
};
