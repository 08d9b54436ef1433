/* Finds the rows that a rule could reach from the examples, so that a sample need not read the
 * rest. */
#pragma once

#include "cover/engine.h"
#include "db/db.h"

typedef struct Reach Reach;

/* Follows the task's modes in the server, reading only the rows on the way. */
Reach *reach_new(const Cover *cover, Db *db, GError **error);
void reach_free(Reach *reach);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Reach, reach_free)

/* The `rest` of a Reading that takes those rows of a relation, or NULL if they are too many to
 * name. The caller frees it. */
char *reach_condition(const Reach *reach, const Relation *relation);
