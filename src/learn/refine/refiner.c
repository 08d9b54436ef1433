#include "learn/refine/refiner.h"

#include <math.h>

#include "learn/refine/variables.h"
#include "logic/canonical.h"

enum { SHAPES_KEPT = 60000 };

struct Refiner {
    const Task *task;
    guint max_parts;
    GHashTable *contexts; /* key to an array of Extension */
    GPtrArray *crowded;
    guint n_shapes;
    double literal_cost;
};

/* The state of one call of refiner_list(). */
typedef struct {
    Refiner *refiner;
    const Clause *clause;
    Variables variables;
    GPtrArray *parts; /* those that have variables of their own */
    VarSet head;
    VarSet focus;
    guint max_parts;
    Refinements *result;
} Listing;

static const GPtrArray *extensions_of(Refiner *refiner, const Clause *context);

/* The logarithm of the number of ways to start a body, plus one bit for whether the body goes on.
 */
static double literal_cost(const GPtrArray *extensions)
{
    enum {
        WAYS_PER_SHAPE = 3, /* a flat guess, since a shape's constants are not known yet */
        THRESHOLD_WEIGHT =
            2, /* neighbouring thresholds are nearly the same test, so they count as few */
    };
    double n_shapes = 0;
    for (guint i = 0; i < extensions->len; i++) {
        const Pack *pack = ((const Extension *)extensions->pdata[i])->pack;
        for (guint j = 0; j < pack->shapes->len; j++)
            n_shapes += shape_is_threshold(pack_shape(pack, j)) ? THRESHOLD_WEIGHT : 1;
    }
    return log(WAYS_PER_SHAPE * MAX(n_shapes, 1)) + G_LN2;
}

Refiner *refiner_new(const Task *task)
{
    Refiner *refiner = g_new0(Refiner, 1);
    refiner->task = task;
    refiner->max_parts = extensions_max_parts(task);
    refiner->crowded = g_ptr_array_new();
    refiner->contexts =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(Clause) start = clause_most_general(task->target.relation);
    refiner->literal_cost = literal_cost(extensions_of(refiner, start));
    return refiner;
}

double refiner_literal_cost(const Refiner *refiner)
{
    return refiner->literal_cost;
}

const GPtrArray *refiner_crowded(const Refiner *refiner)
{
    return refiner->crowded;
}

void refiner_free(Refiner *refiner)
{
    if (refiner == NULL)
        return;
    g_hash_table_unref(refiner->contexts);
    g_ptr_array_unref(refiner->crowded);
    g_free(refiner);
}

static gboolean has_other_key(void *key, void *value G_GNUC_UNUSED, void *kept)
{
    return !g_str_equal(key, kept);
}

void refiner_tidy(Refiner *refiner)
{
    if (refiner->n_shapes <= SHAPES_KEPT)
        return;
    g_autoptr(Clause) root = clause_most_general(refiner->task->target.relation);
    g_autofree char *kept = canonical_key_in_order(root);
    g_hash_table_foreach_remove(refiner->contexts, has_other_key, kept);
    refiner->n_shapes = 0;
}

static const GPtrArray *extensions_of(Refiner *refiner, const Clause *context)
{
    g_autofree char *key = canonical_key_in_order(context);
    GPtrArray *extensions = g_hash_table_lookup(refiner->contexts, key);
    if (extensions != NULL)
        return extensions;
    extensions = extensions_generate(refiner->task, context, refiner->crowded);
    for (guint i = 0; i < extensions->len; i++)
        refiner->n_shapes += ((const Extension *)extensions->pdata[i])->pack->shapes->len;
    g_hash_table_insert(refiner->contexts, g_steal_pointer(&key), extensions);
    return extensions;
}

static VarSet mapped(const Refinement *refinement, VarSet variables)
{
    VarSet result = {{0}};
    VARSET_FOREACH (variable, &variables) {
        if (variable < refinement->n_known)
            varset_add(&result, refinement->map[variable]);
    }
    return result;
}

static gboolean is_listed(const GArray *list, const Extension *extension)
{
    for (guint i = 0; i < list->len; i++) {
        if (g_array_index(list, Refinement, i).extension == extension)
            return TRUE;
    }
    return FALSE;
}

static void list_context(Listing *listing, const GPtrArray *chosen)
{
    g_autoptr(Clause) context = clause_new(literal_copy(listing->clause->head));
    for (guint i = 0; i < chosen->len; i++)
        g_ptr_array_extend_and_steal(context->body, body_copy(chosen->pdata[i]));
    guint *map = g_new(guint, listing->variables.count + 1);
    g_ptr_array_add(listing->result->maps, map);
    Refinement refinement = {
        .n_parts = chosen->len, .n_known = clause_renumber(context, map), .map = map};

    const GPtrArray *extensions = extensions_of(listing->refiner, context);
    GArray *list = listing->result->list;
    if (extensions->len > 0 && is_listed(list, extensions->pdata[0]))
        return; /* an earlier context was the same but for its variables */
    for (guint i = 0; i < extensions->len; i++) {
        Extension *extension = extensions->pdata[i];
        refinement.extension = extension;
        refinement.uses =
            mapped(&refinement, extension->literal != NULL ? literal_variables(extension->literal)
                                                           : body_variables(context->body));
        if (listing->variables.count + extension->n_variables - refinement.n_known <=
                VARIABLE_LIMIT &&
            (extension->fixes == NULL ||
             variables_find_fixed(&listing->variables, extension->fixes) < 0))
            g_array_append_val(list, refinement);
    }
}

/* Lists each context made of `chosen` and some of the parts from `at` on. */
static void choose_parts(Listing *listing, GPtrArray *chosen, guint at)
{
    if (at == listing->parts->len) {
        list_context(listing, chosen);
        return;
    }
    Body *part = listing->parts->pdata[at];
    if (!varset_meets(varset_minus(body_variables(part), listing->head), listing->focus))
        choose_parts(listing, chosen, at + 1);
    if (chosen->len < listing->max_parts) {
        g_ptr_array_add(chosen, part);
        choose_parts(listing, chosen, at + 1);
        g_ptr_array_remove_index(chosen, chosen->len - 1);
    }
}

static Refinements *list_all(Refiner *refiner, const Clause *clause, VarSet focus, guint max_parts)
{
    Listing listing = {.refiner = refiner,
                       .clause = clause,
                       .head = literal_variables(clause->head),
                       .focus = focus,
                       .max_parts = max_parts};
    variables_describe(&listing.variables, refiner->task, clause);
    listing.result = g_new(Refinements, 1);
    *listing.result = (Refinements){g_array_new(FALSE, FALSE, sizeof(Refinement)),
                                    g_ptr_array_new_with_free_func(g_free)};

    g_autoptr(GPtrArray) parts = body_split(clause->body, listing.head);
    for (guint i = parts->len; i-- > 0;) {
        if (varset_is_empty(varset_minus(body_bound(parts->pdata[i]), listing.head)))
            g_ptr_array_remove_index(parts, i);
    }
    listing.parts = parts;
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    choose_parts(&listing, chosen, 0);
    return listing.result;
}

Refinements *refiner_list(Refiner *refiner, const Clause *clause, VarSet focus)
{
    return list_all(refiner, clause, focus, refiner->max_parts);
}

Refinements *refiner_list_pairs(Refiner *refiner, const Clause *clause)
{
    return list_all(refiner, clause, (VarSet){{0}}, MIN(refiner->max_parts, 2));
}

void refinements_free(Refinements *refinements)
{
    if (refinements == NULL)
        return;
    g_array_unref(refinements->list);
    g_ptr_array_unref(refinements->maps);
    g_free(refinements);
}

Clause *refinement_apply(const Refinement *refinement, const Clause *clause, const Shape *shape,
                         const Bin *bin)
{
    Clause *result = clause_copy(clause);
    const Extension *extension = refinement->extension;
    if (extension->literal != NULL)
        g_ptr_array_add(result->body, literal_copy(extension->literal));
    shape_instantiate(shape, bin, result->body);

    guint map[VARIABLE_LIMIT];
    const guint first_new = clause_variable_limit(clause);
    for (guint i = 0; i < extension->n_variables; i++)
        map[i] = i < refinement->n_known ? refinement->map[i] : first_new + i - refinement->n_known;
    for (guint i = clause->body->len; i < result->body->len; i++)
        literal_rename(body_at(result->body, i), map);
    clause_fold(result);
    return result;
}
