/* Reads a problem in Aleph's format: NAME.b, the files that it consults, NAME.f and NAME.n. */
#pragma once

#include "format/rules/statement.h"

/* One argument of a mode declaration, such as +drug. */
typedef struct {
    char sign;        /* '+', '-' or '#' */
    const char *type; /* interned */
} AlephArgument;

typedef struct {
    const char *predicate; /* interned; NULL for a head that has not been declared */
    GArray *arguments;     /* AlephArgument */
    Place place;
} AlephMode;

typedef struct {
    const char *name;      /* these strings are interned */
    GPtrArray *background; /* paths: NAME.b, then what it consults */
    const char *positives;
    const char *negatives; /* NULL if there are none */
    AlephMode head;
    GArray *modes;              /* AlephMode: those of the body that a determination allows */
    GHashTable *untranslatable; /* the indicators of predicates that no table or view can hold */
} AlephProblem;

/* Whether `load` takes the file for Aleph's. */
gboolean aleph_is_problem(const char *path);

/* Warns of everything that cannot be carried over. */
AlephProblem *aleph_read(const char *path, const char *encoding, const Notes *notes,
                         GError **error);
void aleph_free(AlephProblem *problem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(AlephProblem, aleph_free)

/* Whether a statement of the background is a fact or rule to load: a StatementFilter. */
gboolean aleph_keeps(const Statement *statement, const void *problem);
