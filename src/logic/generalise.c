#include "logic/generalise.h"

#include "logic/matching.h"

enum { LGG_ATOMS = 120, REDUCTION_TRIES = 100 };

/* Builds a clause whose objects stand for pairs: one of `a` and one of `b`. */
typedef struct {
    const Specific *a;
    const Specific *b;
    Specific *result;
    GHashTable *pairs; /* to the object plus one */
} Merger;

static void merger_clear(Merger *merger)
{
    specific_free(merger->result);
    g_hash_table_unref(merger->pairs);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Merger, merger_clear)

static void *pair_key(guint a, guint b)
{
    return GUINT_TO_POINTER(a * OBJECT_LIMIT + b);
}

static Bound outer(Bound a, Bound b, gboolean lower)
{
    if (a.text == NULL || b.text == NULL)
        return (Bound){0};
    return (b.magnitude < a.magnitude) == lower ? b : a;
}

static guint16 object_for(const Merger *merger, guint first, guint second)
{
    const guint known =
        GPOINTER_TO_UINT(g_hash_table_lookup(merger->pairs, pair_key(first, second)));
    if (known > 0)
        return (guint16)(known - 1);
    const Object *a = specific_object(merger->a, first);
    const Object *b = specific_object(merger->b, second);
    const Object both = {a->column,
                         a->individual,
                         a->constant == b->constant ? a->constant : NULL,
                         outer(a->low, b->low, TRUE),
                         outer(a->high, b->high, FALSE),
                         first == second ? a->equals & b->equals : 0};
    g_hash_table_insert(merger->pairs, pair_key(first, second),
                        GUINT_TO_POINTER(merger->result->objects->len + 1));
    return specific_add_object(merger->result, &both);
}

static Merger merger_new(const Specific *a, const Specific *b)
{
    const Merger merger = {a, b, specific_new(a->target), g_hash_table_new(NULL, NULL)};
    for (guint i = 0; i < a->target->arity; i++)
        object_for(&merger, i, i);
    return merger;
}

static gboolean can_merge(const Merger *merger, guint first, guint second)
{
    const Atom *atom = specific_atom(merger->a, first);
    gboolean can = atom->relation == specific_atom(merger->b, second)->relation &&
                   specific_has_room(merger->result, atom->relation);
    for (guint i = 0; can && i < atom->relation->arity; i++)
        can = !atom_is_input(atom, i) ||
              g_hash_table_contains(merger->pairs,
                                    pair_key(specific_arguments(merger->a, first)[i],
                                             specific_arguments(merger->b, second)[i]));
    return can;
}

static void merge(const Merger *merger, guint first, guint second)
{
    const Atom *atom = specific_atom(merger->a, first);
    guint16 arguments[ARITY_LIMIT];
    for (guint i = 0; i < atom->relation->arity; i++)
        arguments[i] = object_for(merger, specific_arguments(merger->a, first)[i],
                                  specific_arguments(merger->b, second)[i]);
    specific_add_atom(merger->result, atom->relation, arguments, atom->inputs);
}

static guint shared_constants(const Specific *a, guint first, const Specific *b, guint second)
{
    guint count = 0;
    for (guint i = 0; i < specific_atom(a, first)->relation->arity; i++) {
        const char *constant = specific_object(a, specific_arguments(a, first)[i])->constant;
        count += constant != NULL &&
                 constant == specific_object(b, specific_arguments(b, second)[i])->constant;
    }
    return count;
}

/* Whether the renaming can take one atom to the other, with no object of `taken` newly used. */
static gboolean can_rename(const Specific *a, guint first, const Specific *b, guint second,
                           const guint16 *renaming, const gboolean *taken)
{
    const Atom *atom = specific_atom(a, first);
    const guint16 *from = specific_arguments(a, first);
    const guint16 *to = specific_arguments(b, second);
    gboolean can = atom->relation == specific_atom(b, second)->relation;
    for (guint i = 0; can && i < atom->relation->arity; i++) {
        can = renaming[from[i]] == to[i] || (taken != NULL && renaming[from[i]] == UNMAPPED &&
                                             !taken[to[i]] && !atom_is_input(atom, i));
        for (guint j = 0; can && j < i; j++)
            can = (from[j] == from[i]) == (to[j] == to[i]);
    }
    return can;
}

void generalise_draw_renaming(const Specific *a, const Specific *b, GRand *random,
                              guint16 *renaming)
{
    g_autofree gboolean *taken = g_new0(gboolean, b->objects->len);
    for (guint i = 0; i < a->objects->len; i++)
        renaming[i] = i < a->target->arity ? (guint16)i : UNMAPPED;
    for (guint i = 0; i < a->target->arity; i++)
        taken[i] = TRUE;
    for (guint atom = 0; atom < a->atoms->len; atom++) {
        const Partners partners = matching_partners(a, atom, b, renaming);
        const guint offset = partners.count > 1 ? g_rand_int(random) % partners.count : 0;
        guint chosen = UNMAPPED;
        for (guint i = 0, most = 0; i < partners.count; i++) {
            const guint partner = partners.atoms[(offset + i) % partners.count];
            const guint likeness = can_rename(a, atom, b, partner, renaming, taken)
                                       ? 1 + shared_constants(a, atom, b, partner)
                                       : 0;
            chosen = likeness > most ? partner : chosen;
            most = MAX(most, likeness);
        }
        for (guint i = 0; chosen != UNMAPPED && i < specific_atom(a, atom)->relation->arity; i++) {
            renaming[specific_arguments(a, atom)[i]] = specific_arguments(b, chosen)[i];
            taken[specific_arguments(b, chosen)[i]] = TRUE;
        }
    }
}

Specific *generalise_intersect(const Specific *a, const Specific *b, const guint16 *renaming)
{
    g_auto(Merger) merger = merger_new(a, b);
    for (guint atom = 0; atom < a->atoms->len; atom++) {
        const Partners partners = matching_partners(a, atom, b, renaming);
        guint i = 0;
        while (i < partners.count && !can_rename(a, atom, b, partners.atoms[i], renaming, NULL))
            i++;
        if (i < partners.count && can_merge(&merger, atom, partners.atoms[i]))
            merge(&merger, atom, partners.atoms[i]);
    }
    return specific_finish(g_steal_pointer(&merger.result));
}

/* Shared constants count, and so do pairs of objects that earlier atoms have made. */
static guint likeness(const Merger *merger, guint first, guint second)
{
    guint count = 1 + shared_constants(merger->a, first, merger->b, second);
    for (guint i = 0; i < specific_atom(merger->a, first)->relation->arity; i++)
        count += (guint)g_hash_table_contains(merger->pairs,
                                              pair_key(specific_arguments(merger->a, first)[i],
                                                       specific_arguments(merger->b, second)[i]));
    return count;
}

static void merge_with_likest(const Merger *merger, guint atom, guint n_partners)
{
    guint likenesses[ATOM_LIMIT] = {0};
    const guint n_atoms = merger->b->atoms->len;
    for (guint i = 0; i < n_atoms; i++)
        likenesses[i] = can_merge(merger, atom, i) ? likeness(merger, atom, i) : 0;
    for (; n_partners > 0 && n_atoms > 0; n_partners--) {
        guint best = atom % n_atoms; /* equally like atoms then get different partners */
        for (guint i = 0; i < n_atoms; i++)
            best =
                likenesses[(atom + i) % n_atoms] > likenesses[best] ? (atom + i) % n_atoms : best;
        if (likenesses[best] == 0 || !can_merge(merger, atom, best))
            return;
        likenesses[best] = 0;
        merge(merger, atom, best);
    }
}

/* A copy without one atom, and so without those that hang on it. */
static Specific *without(const Specific *specific, guint dropped)
{
    g_auto(Merger) merger = merger_new(specific, specific);
    for (guint atom = 0; atom < specific->atoms->len; atom++) {
        if (atom != dropped && can_merge(&merger, atom, atom))
            merge(&merger, atom, atom);
    }
    return specific_finish(g_steal_pointer(&merger.result));
}

Specific *generalise_least(const Specific *a, const Specific *b)
{
    g_auto(Merger) merger = merger_new(a, b);
    for (guint atom = 0; atom < a->atoms->len; atom++)
        merge_with_likest(&merger, atom, MAX(LGG_ATOMS / a->atoms->len, 1));
    Specific *reduced = specific_finish(g_steal_pointer(&merger.result));
    for (guint atom = reduced->atoms->len; atom-- > 0;) {
        g_autoptr(Specific) shorter = without(reduced, atom);
        if (matching_subsumes((Matching){FALSE, REDUCTION_TRIES}, reduced, shorter)) {
            specific_free(reduced);
            reduced = g_steal_pointer(&shorter);
        }
    }
    return reduced;
}
