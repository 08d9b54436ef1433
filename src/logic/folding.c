#include "logic/folding.h"

#include "logic/canonical.h"

enum { PART_LIMIT = 3, HELPER_ARITY_LIMIT = 4 };

/* A clause, cut in two. */
typedef struct {
    guint position; /* in the theory */
    Clause *outer;  /* the clause, with a literal of the helper in place of the part */
    Clause *inner;  /* that literal, with the part as its body */
    char *inner_key;
    gboolean in_order; /* the literal has its variables in the order in which the part does */
} Cut;

static void cut_free(void *data)
{
    g_autofree Cut *cut = data;
    clause_free(cut->outer);
    clause_free(cut->inner);
    g_free(cut->inner_key);
}

/* A family is an array of Cuts, of different clauses, whose outer clauses are the same. */
typedef struct {
    const Relation *helper;
    GPtrArray *families;
    GHashTable *by_outer_key;
    const Clause *clause; /* that is being cut */
    guint position;
    Body *part; /* borrows some of its literals */
} Cutter;

static const Cut *cut_at(const GPtrArray *family, guint position)
{
    return family->pdata[position];
}

static Clause *outer_clause(const Cutter *cutter, const Literal *call)
{
    Clause *outer = clause_new(literal_copy(cutter->clause->head));
    for (guint i = 0; i < cutter->clause->body->len; i++) {
        const Literal *literal = body_at(cutter->clause->body, i);
        if (literal == body_at(cutter->part, 0) && call != NULL)
            g_ptr_array_add(outer->body, literal_copy(call));
        else if (!g_ptr_array_find(cutter->part, literal, NULL))
            g_ptr_array_add(outer->body, literal_copy(literal));
    }
    return outer;
}

static void add_cut(const Cutter *cutter, const Literal *call, gboolean in_order)
{
    g_autoptr(Clause) outer = outer_clause(cutter, call);
    g_autofree char *key = canonical_key(outer);
    GPtrArray *family = g_hash_table_lookup(cutter->by_outer_key, key);
    if (family == NULL) {
        family = g_ptr_array_new_with_free_func(cut_free);
        g_ptr_array_add(cutter->families, family);
        g_hash_table_insert(cutter->by_outer_key, g_steal_pointer(&key), family);
    } else if (cut_at(family, family->len - 1)->position == cutter->position) {
        return;
    }
    Clause *inner = g_new(Clause, 1);
    *inner = (Clause){literal_copy(call), body_copy(cutter->part)};
    clause_renumber(inner, NULL);
    clause_renumber(outer, NULL);
    const Cut cut = {cutter->position, g_steal_pointer(&outer), inner, canonical_key(inner),
                     in_order};
    g_ptr_array_add(family, g_memdup2(&cut, sizeof cut));
}

/* Adds a cut for each order of the call's arguments from `first` on. */
static void add_each_order(const Cutter *cutter, Literal *call, guint first, gboolean in_order)
{
    if (first == call->arity)
        add_cut(cutter, call, in_order);
    for (guint i = first; i < call->arity; i++) {
        const Term displaced = call->args[first];
        call->args[first] = call->args[i];
        call->args[i] = displaced;
        add_each_order(cutter, call, first + 1, in_order && i == first);
        call->args[i] = call->args[first];
        call->args[first] = displaced;
    }
}

/* The helper's arguments are the variables that the part shares with the rest. A view must be able
 * to give them all a value, and without a cross product. */
static void cut_off_part(const Cutter *cutter)
{
    const Body *part = cutter->part;
    g_autoptr(Clause) rest = outer_clause(cutter, NULL);
    VarSet shared = varset_both(body_variables(part), varset_union(literal_variables(rest->head),
                                                                   body_variables(rest->body)));
    if (varset_count(shared) != cutter->helper->arity ||
        !varset_is_empty(varset_minus(shared, body_bound(part))) ||
        body_mentions(part, rest->head->relation) > 0)
        return;
    g_autoptr(GPtrArray) pieces = body_split(part, (VarSet){{0}});
    g_autoptr(Literal) call = literal_relation(cutter->helper);
    VarSet placed = {{0}};
    for (guint i = 0; i < part->len; i++) {
        const Literal *literal = body_at(part, i);
        for (guint j = 0; literal->relation != NULL && j < literal->arity; j++) {
            const Term term = literal->args[j];
            if (!term_is_variable(term) || !varset_has(&shared, term.variable) ||
                varset_has(&placed, term.variable))
                continue;
            call->args[varset_count(placed)] = term;
            varset_add(&placed, term.variable);
        }
    }
    if (pieces->len == 1)
        add_each_order(cutter, call, 0, TRUE);
}

/* Tries each way to extend the part with literals from position `first` on. */
static void grow_part(const Cutter *cutter, guint first)
{
    const Body *body = cutter->clause->body;
    for (guint i = first; cutter->part->len < PART_LIMIT && i < body->len; i++) {
        g_ptr_array_add(cutter->part, body_at(body, i));
        cut_off_part(cutter);
        grow_part(cutter, i + 1);
        g_ptr_array_remove_index(cutter->part, cutter->part->len - 1);
    }
}

static GPtrArray *find_families(const Theory *theory, const Relation *helper)
{
    g_autoptr(GHashTable) by_outer_key =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(Body) part = g_ptr_array_new();
    Cutter cutter = {.helper = helper,
                     .families = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
                     .by_outer_key = by_outer_key,
                     .part = part};
    for (; cutter.position < theory->len; cutter.position++) {
        cutter.clause = theory_at(theory, cutter.position);
        grow_part(&cutter, 0);
    }
    return cutter.families;
}

/* The key of each of the helper's clauses, as if `head` were their predicate. */
static GPtrArray *keys_under(const Relation *helper, const Relation *head)
{
    GPtrArray *keys = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < helper->definition->len; i++) {
        g_autoptr(Clause) clause = clause_copy(theory_at(helper->definition, i));
        clause->head->relation = head;
        g_ptr_array_add(keys, canonical_key(clause));
    }
    return keys;
}

static gboolean has_key(GPtrArray *keys, const char *key)
{
    return g_ptr_array_find_with_equal_func(keys, key, g_str_equal, NULL);
}

static gboolean has_inner_key(const void *cut, const void *key)
{
    return g_str_equal(((const Cut *)cut)->inner_key, key);
}

/* Folds the family's clauses that have the parts with these keys, if it has them all. */
static gboolean fold_family(Theory *theory, GPtrArray *family, GPtrArray *keys)
{
    for (guint i = 0; i < keys->len; i++) {
        if (!g_ptr_array_find_with_equal_func(family, keys->pdata[i], has_inner_key, NULL))
            return FALSE;
    }
    const Cut *first = NULL;
    for (guint i = family->len; i-- > 0;) {
        if (!has_key(keys, cut_at(family, i)->inner_key))
            continue;
        first = cut_at(family, i);
        g_ptr_array_remove_index(theory, first->position);
    }
    if (first != NULL)
        g_ptr_array_insert(theory, (int)first->position, clause_copy(first->outer));
    return first != NULL;
}

Theory *folding_apply(const Theory *theory, const Relation *helper)
{
    Theory *folded = theory_copy(theory);
    g_autoptr(GPtrArray) keys = keys_under(helper, helper);
    for (guint before = G_MAXUINT; folded->len < before;) {
        g_autoptr(GPtrArray) families = find_families(folded, helper);
        before = folded->len;
        for (guint i = 0; i < families->len && !fold_family(folded, families->pdata[i], keys);)
            i++;
    }
    return folded;
}

gboolean folding_same_helper(const Relation *first, const Relation *second)
{
    if (first->arity != second->arity || first->definition->len != second->definition->len)
        return FALSE;
    g_autoptr(GPtrArray) keys = keys_under(first, first);
    g_autoptr(GPtrArray) others = keys_under(second, first);
    gboolean same = TRUE;
    for (guint i = 0; i < others->len; i++)
        same &= has_key(keys, others->pdata[i]);
    return same;
}

static Relation *unnamed_helper(guint arity)
{
    return helper_init(relation_new("helper", arity));
}

static Relation *helper_of(const GPtrArray *family)
{
    Relation *helper = unnamed_helper(cut_at(family, 0)->inner->head->arity);
    for (guint i = 0; i < family->len; i++) {
        Clause *clause = clause_copy(cut_at(family, i)->inner);
        clause->head->relation = helper;
        g_ptr_array_add(helper->definition, clause);
    }
    return helper;
}

Relation *folding_unite(const Relation *first, const Relation *second)
{
    Relation *helper = unnamed_helper(first->arity);
    const Relation *const sources[] = {first, second};
    for (gsize i = 0; i < G_N_ELEMENTS(sources); i++) {
        Clause *clause = clause_most_general(helper);
        g_ptr_array_add(clause->body, literal_copy(clause->head));
        body_at(clause->body, 0)->relation = sources[i];
        g_ptr_array_add(helper->definition, clause);
    }
    return helper;
}

static int compare_sizes(const void *a, const void *b, void *sizes)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(sizes, *(Relation *const *)a)) -
           GPOINTER_TO_INT(g_hash_table_lookup(sizes, *(Relation *const *)b));
}

GPtrArray *folding_propose(const Theory *theory)
{
    GPtrArray *helpers = g_ptr_array_new_with_free_func((GDestroyNotify)relation_free);
    g_autoptr(GHashTable) sizes = g_hash_table_new(NULL, NULL);
    for (guint arity = 1; arity <= HELPER_ARITY_LIMIT; arity++) {
        g_autoptr(Relation) placeholder = unnamed_helper(arity);
        g_autoptr(GPtrArray) families = find_families(theory, placeholder);
        for (guint i = 0; i < families->len; i++) {
            const GPtrArray *family = families->pdata[i];
            /* A helper that is a whole body would only rename the target. */
            if (family->len < 2 || !cut_at(family, 0)->in_order ||
                cut_at(family, 0)->outer->body->len < 2)
                continue;
            g_autoptr(Relation) helper = helper_of(family);
            if (g_ptr_array_find_with_equal_func(helpers, helper, (GEqualFunc)folding_same_helper,
                                                 NULL))
                continue;
            g_autoptr(Theory) folded = folding_apply(theory, helper);
            g_hash_table_insert(sizes, helper, GUINT_TO_POINTER(theory_size(folded)));
            g_ptr_array_add(helpers, g_steal_pointer(&helper));
        }
    }
    g_ptr_array_sort_with_data(helpers, compare_sizes, sizes);
    return helpers;
}

gboolean folding_pays(const Theory *theory, const Relation *helper)
{
    const double n_choices = helper->definition->len;
    const double mean_length = (theory_own_size(helper->definition) - n_choices) / n_choices;
    double written_out = 0;
    for (guint i = 0; i < theory->len; i++) {
        const Body *body = theory_at(theory, i)->body;
        double n_clauses = 1;
        double length = 1 + body_length(body);
        for (guint mention = body_mentions(body, helper); mention > 0; mention--) {
            n_clauses *= n_choices;
            length += mean_length - 1;
        }
        written_out += n_clauses * length;
    }
    return written_out > theory_own_size(theory) + theory_own_size(helper->definition);
}
