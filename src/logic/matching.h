/* Subsumption between specific clauses. It is NP-complete, so the effort has a limit. */
#pragma once

#include "logic/specific.h"

typedef struct {
    gboolean identity; /* object identity: two individuals never stand for the same one */
    guint tries;       /* renamings, whole or in part, to try before the answer is no */
} Matching;

/* Whether `general` can be mapped into `example`, head to head, so that its tests hold. */
gboolean matching_subsumes(Matching how, const Specific *general, const Specific *example);

#define UNMAPPED G_MAXUINT16

/* The atoms of `example` that an atom of `general` might map to: those of its rarest mapped object.
 * `image` has an object of `example`, or UNMAPPED, for each of `general`. */
typedef struct {
    const guint16 *atoms;
    guint count;
} Partners;
Partners matching_partners(const Specific *general, guint atom, const Specific *example,
                           const guint16 *image);
