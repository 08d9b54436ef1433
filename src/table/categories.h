/* Chooses the values of a path's categories that a rule may name: the commonest. */
#pragma once

#include "schema/omissions.h"
#include "table/engines/engine.h"

typedef struct {
    const PathEngine *engine;
    void *state; /* the engine's */
    Codebook *book;
    Omissions *omissions;
} CategorySearch;

/* Sets the `categories` of each FIELD_CATEGORY of a path that has `n_rows` in all. */
gboolean categories_choose(const CategorySearch *search, const Path *path, guint64 n_rows,
                           GError **error);
