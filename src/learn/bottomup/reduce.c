#include "learn/bottomup/reduce.h"

#include <string.h>

#include "base/interrupt.h"
#include "learn/bottomup/selection.h"
#include "learn/sample.h"
#include "logic/canonical.h"

enum { FINALISTS = 4, ROUNDS = 4, TRIES = 1000 };

typedef struct {
    Selection selection;
    GArray *covered; /* guint: positions among the cases */
    Counts counts;
    double guide;
    double quality;
} Draft;

typedef struct {
    RuleSearch on_cases; /* the search, with the cases for its window */
    const Cases *cases;
    Reduction how;
    GPtrArray *drafts; /* owns them all */
    GPtrArray *finalists;
    GHashTable *seen;
} Reducer;

static void draft_free(void *data)
{
    g_autofree Draft *draft = data;
    g_array_unref(draft->covered);
}

static gboolean may_use(const RuleSearch *search, const Specific *specific)
{
    guint recursions = 0;
    for (guint i = 0; i < specific->atoms->len; i++)
        recursions += specific_atom(specific, i)->relation == specific->target;
    return specific->objects->len < VARIABLE_LIMIT / 2 &&
           recursions <= (search->theory->len > 0 ? RECURSIVE_LITERAL_LIMIT : 0);
}

/* Fails early, once the positives are too few. */
static gboolean count(const Reducer *reducer, const Specific *specific, const Draft *parent,
                      guint needed, Draft *draft)
{
    const Matching how = {reducer->how.identity, TRIES};
    for (guint i = 0; i < parent->covered->len; i++) {
        const guint position = g_array_index(parent->covered, guint, i);
        if (draft->counts.positives + parent->counts.positives - MIN(i, parent->counts.positives) <
            needed)
            return FALSE;
        if (!matching_subsumes(how, specific, cases_at(reducer->cases, position)))
            continue;
        g_array_append_val(draft->covered, position);
        ++*(position < reducer->cases->n_positives ? &draft->counts.positives
                                                   : &draft->counts.negatives);
    }
    return draft->counts.positives >= needed;
}

static Draft *add_draft(const Reducer *reducer, const Selection *selection)
{
    Draft *draft = g_new(Draft, 1);
    *draft = (Draft){.selection = *selection, .covered = g_array_new(FALSE, FALSE, sizeof(guint))};
    g_ptr_array_add(reducer->drafts, draft);
    return draft;
}

static void try_step(Reducer *reducer, const Draft *parent, const Selection *step, guint needed,
                     GPtrArray *next)
{
    RuleSearch *on_cases = &reducer->on_cases;
    g_autoptr(Specific) specific = selection_specific(step);
    g_autoptr(Clause) rule = may_use(on_cases, specific) ? selection_rule(specific, FALSE) : NULL;
    if (rule == NULL || !g_hash_table_add(reducer->seen, canonical_key_in_order(rule)))
        return;
    const guint length = body_length(rule->body);
    Draft *draft = add_draft(reducer, step);
    if (length > on_cases->settings->max_length ||
        !count(reducer, specific, parent, needed, draft) ||
        draft->counts.negatives == parent->counts.negatives)
        return;
    draft->guide = search_guide(on_cases, draft->counts, length);
    draft->quality = search_quality(on_cases, draft->counts, length);
    if (draft->counts.negatives > 0)
        g_ptr_array_add(next, draft);
    if (!search_allows(on_cases, draft->counts, length))
        return;
    g_ptr_array_add(reducer->finalists, draft);
    /* The cases hold the positives as facts, which may flatter a recursive rule. So its counts are
     * not used to prune other drafts. */
    if (!clause_is_recursive(rule) && search_is_improved_by(on_cases, draft->counts, length)) {
        clause_free(on_cases->best.clause);
        on_cases->best = (Scored){g_steal_pointer(&rule), draft->counts, length};
    }
}

static int by_guide(const void *a, const void *b)
{
    const Draft *first = *(Draft *const *)a;
    const Draft *second = *(Draft *const *)b;
    return first->guide != second->guide
               ? (first->guide < second->guide) - (first->guide > second->guide)
               : (int)first->selection.count - (int)second->selection.count;
}

static int by_quality(const void *a, const void *b)
{
    const Draft *first = *(Draft *const *)a;
    const Draft *second = *(Draft *const *)b;
    return first->quality != second->quality
               ? (first->quality < second->quality) - (first->quality > second->quality)
               : (int)first->selection.count - (int)second->selection.count;
}

/* Keeps the best that differ in their counts. */
static void narrow(GPtrArray *level, guint width)
{
    g_ptr_array_sort(level, by_guide);
    for (guint i = 1; i < MIN(level->len, width);) {
        if (memcmp(&((Draft *)level->pdata[i])->counts, &((Draft *)level->pdata[i - 1])->counts,
                   sizeof(Counts)) == 0)
            g_ptr_array_remove_index(level, i);
        else
            i++;
    }
    g_ptr_array_set_size(level, (int)MIN(level->len, width));
}

static void search_selections(Reducer *reducer, const Specific *whole)
{
    Draft *root = add_draft(reducer, &(Selection){.whole = whole});
    for (guint i = 0; i < reducer->cases->clauses->len; i++)
        g_array_append_val(root->covered, i);
    root->counts =
        (Counts){reducer->cases->n_positives, root->covered->len - reducer->cases->n_positives};
    g_autoptr(GPtrArray) level = g_ptr_array_new();
    for (g_ptr_array_add(level, root); level->len > 0; narrow(level, reducer->how.width)) {
        g_autoptr(GPtrArray) parents = g_steal_pointer(&level);
        level = g_ptr_array_new();
        for (guint i = 0; i < parents->len; i++) {
            const Draft *parent = parents->pdata[i];
            const guint needed =
                search_needed_positives(&reducer->on_cases, parent->selection.count + 1);
            g_autoptr(GArray) steps = selection_steps(&parent->selection);
            for (guint j = 0; j < steps->len && parent->counts.positives >= needed &&
                              !search_is_out_of_time(&reducer->on_cases);
                 j++)
                try_step(reducer, parent, &g_array_index(steps, Selection, j), needed, level);
        }
    }
}

/* Sets `covered` to what the best of the finalists covers. */
static gboolean offer_finalists(RuleSearch *search, const Reducer *reducer, Bitset **covered,
                                GError **error)
{
    g_ptr_array_sort(reducer->finalists, by_quality);
    const guint limit = search->task->recursive ? 8 * FINALISTS : FINALISTS;
    for (guint i = 0;
         i < MIN(reducer->finalists->len, limit) && (i == 0 || !search_is_out_of_time(search));
         i++) {
        g_autoptr(Specific) specific =
            selection_specific(&((const Draft *)reducer->finalists->pdata[i])->selection);
        g_autoptr(Clause) rule = selection_rule(specific, reducer->how.identity);
        g_autoptr(Bitset) own = cover_clause(search->cover, rule, search->window.examples, error);
        if (own == NULL || (rule->body->len <= RULE_LITERAL_LIMIT &&
                            !search_offer(search, rule, cover_counts(search->cover, own), error)))
            return FALSE;
        if (i == 0)
            *covered = g_steal_pointer(&own);
    }
    return TRUE;
}

gboolean reduce(RuleSearch *search, Cases *cases, const Specific *whole, Reduction how,
                GError **error)
{
    gboolean grew = TRUE;
    for (guint round = 0; grew && round < ROUNDS; round++) {
        g_autoptr(GPtrArray) drafts = g_ptr_array_new_with_free_func(draft_free);
        g_autoptr(GPtrArray) finalists = g_ptr_array_new();
        g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        Reducer reducer = {*search, cases, how, drafts, finalists, seen};
        reducer.on_cases.window =
            sample_window(search->cover, search->window.examples, cases->sample);
        reducer.on_cases.best.clause = NULL;
        search_selections(&reducer, whole);
        clause_free(reducer.on_cases.best.clause);
        g_autoptr(Bitset) covered = NULL;
        grew = FALSE;
        if (!interrupt_check(error) || !offer_finalists(search, &reducer, &covered, error) ||
            (covered != NULL && !cases_add_negatives(cases, search, covered, &grew, error)))
            return FALSE;
    }
    return TRUE;
}
