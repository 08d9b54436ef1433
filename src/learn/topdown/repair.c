#include "learn/topdown/repair.h"

#include "learn/one_rule.h"
#include "learn/topdown/polish.h"

static gboolean offer(RuleSearch *search, const Clause *clause, Bitset **covered, GError **error)
{
    *covered = cover_clause(search->cover, clause, search->window.examples, error);
    return *covered != NULL &&
           search_offer(search, clause, cover_counts(search->cover, *covered), error);
}

/* Offers the clause and, if it covers negatives and is to be refined, its best refinement. */
static gboolean offer_refined(RuleSearch *search, const Clause *clause, gboolean refined,
                              GError **error)
{
    g_autoptr(Bitset) covered = NULL;
    if (!offer(search, clause, &covered, error))
        return FALSE;
    const Counts counts = cover_counts(search->cover, covered);
    if (!refined || counts.negatives == 0 || counts.positives == 0)
        return TRUE;
    RuleSearch part = *search;
    part.start = clause;
    part.window.examples = covered;
    part.best.clause = NULL;
    const gboolean ok = one_rule_search(&part, error);
    g_autoptr(Clause) found = part.best.clause;
    g_autoptr(Bitset) rest = NULL;
    return ok && (found == NULL || offer(search, found, &rest, error));
}

static gint64 net(Counts counts)
{
    return (gint64)counts.positives - counts.negatives;
}

static gboolean find_repair(RuleSearch *search, const Clause *given, GError **error)
{
    g_autoptr(Bitset) covered = NULL;
    if (!offer(search, given, &covered, error))
        return FALSE;
    const Counts counts = cover_counts(search->cover, covered);
    /* A given rule that covers no negative is exempt from the significance test, which guards
     * against flukes among many candidates. */
    if (search->best.clause == NULL && counts.positives > 0 && counts.negatives == 0 &&
        !search->task->recursive)
        search->best = (Scored){clause_copy(given), counts, body_length(given->body)};
    const Scored original = search->best;
    /* A consistent rule may lose literals, but gains none: that would only exchange it for another
     * consistent rule. */
    const gboolean wrong = counts.negatives > 0 || counts.positives == 0;
    if (wrong && !offer_refined(search, given, TRUE, error))
        return FALSE;
    for (guint position = 0; position < given->body->len && !search_is_out_of_time(search);
         position++) {
        g_autoptr(Clause) shorter = polish_without(given, position);
        if (shorter != NULL && !offer_refined(search, shorter, wrong, error))
            return FALSE;
    }
    if (search->best.clause != NULL &&
        !(polish_prune(search, error) && polish_thresholds(search, error)))
        return FALSE;
    if (original.clause != NULL && (net(search->best.counts) <= net(original.counts) ||
                                    (!wrong && search->best.counts.negatives > 0))) {
        clause_free(search->best.clause);
        search->best = (Scored){clause_copy(given), original.counts, original.length};
    }
    return TRUE;
}

gboolean repair_rule(RuleSearch *search, const Clause *given, GError **error)
{
    const SearchSettings *usual = search->settings;
    SearchSettings settings = *usual;
    const guint length = body_length(given->body);
    if (settings.strategy->bottom_up)
        settings.strategy = &STRATEGIES[ALGORITHM_BEAM];
    settings.max_depth = MAX(settings.max_depth, length + 1);
    settings.max_length = MAX(settings.max_length, settings.max_depth);
    settings.min_positives = 1;
    search->settings = &settings;

    const gboolean ok = find_repair(search, given, error);
    search->settings = usual;
    return ok;
}
