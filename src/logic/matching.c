#include "logic/matching.h"

#include <string.h>

/* The atoms whose choices caused a failure, so that the search can jump back over the others. Those
 * past the 63rd share a bit. */
typedef guint64 Blame;

typedef struct {
    Matching how;
    const Specific *general;
    const Specific *example;
    guint16 image[OBJECT_LIMIT]; /* by object of `general` */
    guint16 taken[OBJECT_LIMIT]; /* under identity, by object of `example`: whose image it is */
} Matcher;

static Blame blame_for(guint atom)
{
    return G_GUINT64_CONSTANT(1) << MIN(atom, 63);
}

static Blame blame_for_object(const Specific *general, guint object)
{
    return object < general->target->arity ? 0 : blame_for(specific_origin(general, object));
}

static gboolean passes(const Object *tests, const Object *object)
{
    return (tests->constant == NULL || tests->constant == object->constant) &&
           (tests->equals & ~object->equals) == 0 &&
           (tests->low.text == NULL ||
            (object->low.text != NULL && object->low.magnitude >= tests->low.magnitude)) &&
           (tests->high.text == NULL ||
            (object->high.text != NULL && object->high.magnitude <= tests->high.magnitude));
}

Partners matching_partners(const Specific *general, guint atom, const Specific *example,
                           const guint16 *image)
{
    Partners fewest = {NULL, 0};
    guint least = G_MAXUINT;
    for (guint i = 0; i < specific_atom(general, atom)->relation->arity; i++) {
        const guint object = image[specific_arguments(general, atom)[i]];
        if (object == UNMAPPED)
            continue;
        const guint count = example->use_starts[object + 1] - example->use_starts[object];
        if (count < least)
            fewest = (Partners){example->uses + example->use_starts[object], count};
        least = MIN(least, count);
    }
    return fewest;
}

/* Extends the mapping so that one atom goes to another. What it binds stays, even if it fails. */
static gboolean bind(Matcher *matcher, guint atom, guint partner, Blame *blame)
{
    const guint16 *from = specific_arguments(matcher->general, atom);
    const guint16 *to = specific_arguments(matcher->example, partner);
    for (guint i = 0; i < specific_atom(matcher->general, atom)->relation->arity; i++) {
        if (matcher->image[from[i]] == to[i])
            continue;
        const Object *object = specific_object(matcher->general, from[i]);
        if (matcher->image[from[i]] != UNMAPPED ||
            !passes(object, specific_object(matcher->example, to[i])))
            return FALSE;
        if (matcher->how.identity && object->individual) {
            if (matcher->taken[to[i]] != UNMAPPED) {
                *blame |= blame_for_object(matcher->general, matcher->taken[to[i]]);
                return FALSE;
            }
            matcher->taken[to[i]] = from[i];
        }
        matcher->image[from[i]] = to[i];
    }
    return TRUE;
}

static void unbind(Matcher *matcher, guint atom)
{
    const Specific *general = matcher->general;
    for (guint i = 0; i < specific_atom(general, atom)->relation->arity; i++) {
        const guint object = specific_arguments(general, atom)[i];
        if (object < general->target->arity || matcher->image[object] == UNMAPPED ||
            specific_origin(general, object) != atom)
            continue;
        if (matcher->how.identity)
            matcher->taken[matcher->image[object]] = UNMAPPED;
        matcher->image[object] = UNMAPPED;
    }
}

static gboolean match_from(Matcher *matcher, guint atom, Blame *blame)
{
    const Specific *general = matcher->general;
    if (atom == general->atoms->len)
        return TRUE;
    const Relation *relation = specific_atom(general, atom)->relation;
    const Partners partners = matching_partners(general, atom, matcher->example, matcher->image);
    for (guint i = 0; i < partners.count && matcher->how.tries > 0; i++) {
        if (specific_atom(matcher->example, partners.atoms[i])->relation != relation)
            continue;
        const gboolean bound = bind(matcher, atom, partners.atoms[i], blame);
        Blame later = 0;
        if (bound && match_from(matcher, atom + 1, &later))
            return TRUE;
        unbind(matcher, atom);
        if (bound && !(later & blame_for(atom))) {
            *blame = later;
            return FALSE;
        }
        *blame |= later;
        matcher->how.tries -= bound && matcher->how.tries > 0;
    }
    for (guint i = 0; i < relation->arity; i++)
        *blame |= blame_for_object(general, specific_arguments(general, atom)[i]);
    return FALSE;
}

gboolean matching_subsumes(Matching how, const Specific *general, const Specific *example)
{
    if ((general->relations & ~example->relations) != 0)
        return FALSE;
    Matcher matcher;
    matcher.how = how;
    matcher.general = general;
    matcher.example = example;
    memset(matcher.image, 0xFF, general->objects->len * sizeof *matcher.image);
    if (how.identity)
        memset(matcher.taken, 0xFF, example->objects->len * sizeof *matcher.taken);
    for (guint i = 0; i < general->target->arity; i++) {
        if (!passes(specific_object(general, i), specific_object(example, i)))
            return FALSE;
        matcher.image[i] = matcher.taken[i] = (guint16)i;
    }
    Blame blame = 0;
    return match_from(&matcher, 0, &blame);
}
