#include "learn/shorten.h"

#include "learn/one_rule.h"
#include "learn/set_cover.h"
#include "learn/topdown/polish.h"
#include "logic/canonical.h"

enum {
    SHORT_ENOUGH = 2, /* rules */
    SEARCHES_PER_RULE = 8,
    SEARCH_LIMIT = 150,
    RULE_COST = 32, /* where a literal costs 1 */
};

typedef struct {
    Clause *clause;
    Bitset *positives; /* that it covers */
    gboolean widened;
} Member;

typedef struct {
    RuleSearch whole;
    GArray *members;
    GHashTable *tried; /* keys of the clauses that have been refined */
    guint n_searches_left;
} Gathering;

static Member *member_at(const Gathering *gathering, guint position)
{
    return &g_array_index(gathering->members, Member, position);
}

static void member_clear(void *member)
{
    clause_free(((Member *)member)->clause);
    g_free(((Member *)member)->positives);
}

/* Takes a copy, unless the clause covers a negative, or is no better than another member. */
static gboolean add_member(const Gathering *gathering, const Clause *clause, GError **error)
{
    const RuleSearch *whole = &gathering->whole;
    g_autoptr(Bitset) covered = cover_clause(whole->cover, clause, whole->window.examples, error);
    if (covered == NULL || cover_counts(whole->cover, covered).negatives > 0)
        return covered != NULL;
    for (guint i = 0; i < gathering->members->len; i++) {
        const Member *other = member_at(gathering, i);
        if (bitset_equal(other->positives, covered) &&
            body_length(other->clause->body) <= body_length(clause->body))
            return TRUE;
    }
    const Member member = {clause_copy(clause), g_steal_pointer(&covered), FALSE};
    g_array_append_val(gathering->members, member);
    return TRUE;
}

/* Adds the wider clause, or else the best rule that can be made of it. */
static gboolean refine(Gathering *gathering, const Clause *wider, GError **error)
{
    if (!g_hash_table_add(gathering->tried, canonical_key(wider)) ||
        gathering->n_searches_left == 0)
        return TRUE;
    RuleSearch search = gathering->whole;
    g_autoptr(Bitset) covered = cover_clause(search.cover, wider, search.window.examples, error);
    if (covered == NULL || cover_counts(search.cover, covered).negatives == 0)
        return covered != NULL && add_member(gathering, wider, error);
    gathering->n_searches_left--;
    search.start = wider;
    search.window.examples = covered;
    const gboolean ok = one_rule_find(&search, error);
    g_autoptr(Clause) found = search.best.clause;
    return ok && (found == NULL || add_member(gathering, found, error));
}

/* Puts a variable in a head's argument, and in the columns that are tied to that. */
static Clause *without_head_constant(const Task *task, const Clause *clause, guint argument)
{
    Clause *wider = clause_copy(clause);
    const Term variable = term_variable(clause_variable_limit(clause));
    wider->head->args[argument] = variable;
    for (guint i = 0; i < wider->body->len; i++) {
        Literal *literal = body_at(wider->body, i);
        for (guint j = 0; j < task->lines->len; j++) {
            const TaskLine *line = task_line_at(task, j);
            for (guint k = 0; line->relation == literal->relation && k < literal->arity; k++) {
                if (task_tied_argument(task, line, k) == (int)argument)
                    literal->args[k] = variable;
            }
        }
    }
    return wider;
}

static gboolean is_in_head(const Clause *clause, Term term)
{
    gboolean found = FALSE;
    for (guint i = 0; i < clause->head->arity; i++)
        found |= term_equal(clause->head->args[i], term);
    return found;
}

/* The clauses that have one literal or one constant less. */
static Theory *widenings(const Task *task, const Clause *clause)
{
    Theory *wider = theory_new();
    for (guint i = 0; i < clause->head->arity; i++) {
        if (!term_is_variable(clause->head->args[i]))
            g_ptr_array_add(wider, without_head_constant(task, clause, i));
    }
    for (guint i = 0; i < clause->body->len; i++) {
        Clause *shorter = polish_without(clause, i);
        if (shorter != NULL)
            g_ptr_array_add(wider, shorter);
        const Literal *literal = body_at(clause->body, i);
        for (guint j = 0; literal->relation != NULL && j < literal->arity; j++) {
            if (term_is_variable(literal->args[j]) || is_in_head(clause, literal->args[j]))
                continue;
            Clause *freed = clause_copy(clause);
            body_at(freed->body, i)->args[j] = term_variable(clause_variable_limit(clause));
            g_ptr_array_add(wider, freed);
        }
    }
    for (guint i = 0; i < wider->len; i++)
        clause_renumber(theory_at(wider, i), NULL);
    return wider;
}

/* The Members of the cheapest theory that covers `positives`, or NULL. */
static GPtrArray *choose(const Gathering *gathering, const Bitset *positives)
{
    g_autoptr(GArray) sets = g_array_new(FALSE, FALSE, sizeof(CoverSet));
    for (guint i = 0; i < gathering->members->len; i++) {
        const Member *member = member_at(gathering, i);
        const CoverSet set = {member->positives, RULE_COST + body_length(member->clause->body),
                              member};
        g_array_append_val(sets, set);
    }
    return set_cover_solve(&(SetCover){sets, positives, G_MAXUINT, NULL, NULL});
}

/* The narrowest member that has not been widened, and whose positives no other has all of. */
static Member *next_to_widen(const Gathering *gathering)
{
    Member *next = NULL;
    for (guint i = 0; i < gathering->members->len; i++) {
        Member *member = member_at(gathering, i);
        const guint size = bitset_count(member->positives);
        if (member->widened || (next != NULL && size >= bitset_count(next->positives)))
            continue;
        for (guint j = 0; j < gathering->members->len && !member->widened; j++) {
            const Bitset *other = member_at(gathering, j)->positives;
            member->widened =
                bitset_count_both(other, member->positives) == size && bitset_count(other) > size;
        }
        next = member->widened ? next : member;
    }
    return next;
}

static gboolean gather(Gathering *gathering, GError **error)
{
    for (Member *member = NULL;
         gathering->n_searches_left > 0 && (member = next_to_widen(gathering)) != NULL;) {
        member->widened = TRUE;
        g_autoptr(Theory) wider = widenings(gathering->whole.task, member->clause);
        for (guint i = 0; i < wider->len && !search_is_out_of_time(&gathering->whole); i++) {
            if (!refine(gathering, theory_at(wider, i), error))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean is_wanted(const RuleSearch *whole, const Learned *learned)
{
    const SearchSettings *settings = whole->settings;
    return settings->max_negatives == 0 && settings->min_positives == 1 &&
           settings->given == NULL && !settings->strategy->bottom_up &&
           !theory_is_recursive(learned->theory) && learned->theory->len > SHORT_ENOUGH &&
           learned->theory->len < settings->max_rules;
}

gboolean shorten(RuleSearch whole, Learned *learned, GError **error)
{
    if (!is_wanted(&whole, learned))
        return TRUE;
    SearchSettings settings = *whole.settings;
    settings.on_candidate = NULL;
    const Counts total = cover_counts(whole.cover, whole.window.examples);
    g_autoptr(Theory) none = theory_new();
    whole.settings = &settings;
    whole.theory = none; /* so no clause recurs */
    whole.total = (Mass){total.positives, total.negatives};
    cover_set_deadline(whole.cover, settings.deadline);
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(Member));
    g_array_set_clear_func(members, member_clear);
    g_autoptr(GHashTable) tried = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Theory *theory = learned->theory;
    Gathering gathering = {whole, members, tried,
                           MIN(SEARCHES_PER_RULE * theory->len, SEARCH_LIMIT)};
    g_autoptr(Bitset) positives = bitset_new(whole.window.examples->size);
    for (guint i = 0; i < theory->len; i++) {
        if (!add_member(&gathering, theory_at(theory, i), error))
            return FALSE;
    }
    for (guint i = 0; i < members->len; i++)
        bitset_unite(positives, member_at(&gathering, i)->positives);
    if (!gather(&gathering, error))
        return FALSE;
    g_autoptr(GPtrArray) chosen = choose(&gathering, positives);
    if (chosen == NULL || chosen->len >= theory->len)
        return TRUE;
    note(settings.notes, NOTE_PROGRESS, "%u of %u gathered rules cover as much as those %u",
         chosen->len, members->len, theory->len);
    g_ptr_array_set_size(theory, 0);
    for (guint i = 0; i < chosen->len; i++)
        g_ptr_array_add(theory, clause_copy(((const Member *)chosen->pdata[i])->clause));
    if (!learned_order(learned, &whole, error))
        return FALSE;
    if (learned_is_exact(learned, &whole))
        learned->stopped = STOP_ALL_COVERED;
    return TRUE;
}
