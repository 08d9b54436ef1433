/* Sorts the predicates of a Prolog program into those that a table or view can hold, and the rest.
 * A predicate goes whole or not at all: a part of a definition would be a wrong one. */
#pragma once

#include "format/rules/statement.h"

typedef struct Portability Portability;

/* Why a predicate cannot go. */
typedef struct {
    Place place;
    char *why;
} Obstacle;

Portability *portability_new(const Notes *notes);
void portability_free(Portability *portability);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Portability, portability_free)

/* Judges one fact or rule, and warns if it is the first of its predicate that cannot go. */
void portability_add(Portability *portability, const Statement *statement);

/* Takes note of a fact whose arguments are constants however they are spelled. */
void portability_add_ground(Portability *portability, const char *indicator);

/* Whether the predicate has had a fact or a rule. */
gboolean portability_defines(const Portability *portability, const char *indicator);

/* The Obstacle of each indicator that cannot go, as when its rules need one that is not there. */
GHashTable *portability_finish(Portability *portability);

/* "parent/2" for a fact or rule of that predicate, interned. NULL for any other statement. */
const char *portability_indicator(const Statement *statement);

/* The same from its own spelling, which may have spaces, quotes and brackets. */
const char *portability_indicator_of(const char *text);
