/* Finds the predicates of a program that are defined by each other, and an order for those groups.
 */
#pragma once

#include "load/program.h"

typedef struct {
    GPtrArray *rules;    /* for each group, a GArray of its rules' positions, in rising order */
    GHashTable *of_head; /* that array, for the relation of each defined predicate */
} Groups;

/* Each group comes after those that it needs. */
Groups groups_find(const Program *program);
void groups_clear(Groups *groups);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Groups, groups_clear)

/* Appends the relation of each literal in the body, however deeply it is nested. */
void groups_add_used(const Body *body, GPtrArray *relations);
