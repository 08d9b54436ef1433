/* Sequential covering: learns one rule after another, each for the positives that are left. */
#pragma once

#include "learn/search.h"

typedef struct {
    Theory *theory;
    char *stopped; /* why the search ended, in words */
} Learned;

void learned_clear(Learned *learned);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Learned, learned_clear)

/* Learns from `examples` alone. `learned` holds the rules so far even after a failure. */
gboolean covering_learn(Cover *cover, const Task *task, const SearchSettings *settings,
                        const Bitset *examples, Learned *learned, GError **error);
