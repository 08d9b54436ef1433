/* Long and specific clauses, as the bottom-up strategies work on them: all that is known of one
 * example, or all that several have in common. Every argument is an object, which a rule would turn
 * into a variable, and what is known of an object's value stands apart as its tests. */
#pragma once

#include "logic/clause.h"

enum {
    ATOM_LIMIT = 250,
    OBJECT_LIMIT = 1500,
};

/* One end of a range of numbers or dates. */
typedef struct {
    const char *text; /* borrowed, as an Object's constant is; NULL for no bound */
    double magnitude;
} Bound;

typedef struct {
    const Column *column;
    gboolean individual;  /* it can join, so object identity speaks of it */
    const char *constant; /* borrowed, or NULL; equal texts must be one pointer */
    Bound low;
    Bound high;
    guint64 equals; /* for an argument of the head: the earlier ones with the same value */
} Object;

typedef struct {
    const Relation *relation;
    guint first;    /* in `arguments` */
    guint64 inputs; /* the columns whose objects the head or an earlier atom must have */
} Atom;

/* The head's arguments are the first objects. */
typedef struct {
    const Relation *target;
    GArray *objects;
    GArray *atoms;
    GArray *arguments; /* guint16 */
    /* Set by specific_finish(): the atoms that have object i start at uses[use_starts[i]]. */
    guint16 *uses;
    guint *use_starts;
    guint64 relations; /* a bit for the hash of each, to rule a match out quickly */
} Specific;

Specific *specific_new(const Relation *target);
void specific_free(Specific *specific);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Specific, specific_free)

/* Whether one more atom of the relation fits, with new objects in all its columns. */
gboolean specific_has_room(const Specific *specific, const Relation *relation);
guint16 specific_add_object(Specific *specific, const Object *object);
void specific_add_atom(Specific *specific, const Relation *relation, const guint16 *arguments,
                       guint64 inputs);

/* To be called once all is added. Returns `specific`. */
Specific *specific_finish(Specific *specific);

static inline const Object *specific_object(const Specific *specific, guint position)
{
    return &g_array_index(specific->objects, Object, position);
}

static inline const Atom *specific_atom(const Specific *specific, guint position)
{
    return &g_array_index(specific->atoms, Atom, position);
}

static inline const guint16 *specific_arguments(const Specific *specific, guint atom)
{
    return &g_array_index(specific->arguments, guint16, specific_atom(specific, atom)->first);
}

static inline gboolean atom_is_input(const Atom *atom, guint column)
{
    return column < 64 && (atom->inputs >> column & 1U) != 0;
}

/* The first atom that has `object`, which is not one of the head's. */
static inline guint specific_origin(const Specific *specific, guint object)
{
    return specific->uses[specific->use_starts[object]];
}

/* As a clause whose variables are the objects, with each test as a literal after its atom. It must
 * have fewer objects than a clause can have variables. */
Clause *specific_clause(const Specific *specific);
