#include "learn/topdown/repair.h"

#include "learn/one_rule.h"
#include "learn/topdown/polish.h"

static gboolean offer(Hunt *hunt, const Clause *clause, Bitset **covered, GError **error)
{
    *covered = cover_clause(hunt->cover, clause, hunt->window.examples, error);
    return *covered != NULL && hunt_offer(hunt, clause, cover_counts(hunt->cover, *covered), error);
}

/* Offers the clause and, if it covers negatives and is to be refined, its best refinement. */
static gboolean offer_refined(Hunt *hunt, const Clause *clause, gboolean refined, GError **error)
{
    g_autoptr(Bitset) covered = NULL;
    if (!offer(hunt, clause, &covered, error))
        return FALSE;
    const Counts counts = cover_counts(hunt->cover, covered);
    if (!refined || counts.negatives == 0 || counts.positives == 0)
        return TRUE;
    Hunt part = *hunt;
    part.start = clause;
    part.window.examples = covered;
    part.best.clause = NULL;
    const gboolean ok = one_rule_search(&part, error);
    g_autoptr(Clause) found = part.best.clause;
    g_autoptr(Bitset) rest = NULL;
    return ok && (found == NULL || offer(hunt, found, &rest, error));
}

static gint64 net(Counts counts)
{
    return (gint64)counts.positives - counts.negatives;
}

static gboolean search(Hunt *hunt, const Clause *given, GError **error)
{
    g_autoptr(Bitset) covered = NULL;
    if (!offer(hunt, given, &covered, error))
        return FALSE;
    const Counts counts = cover_counts(hunt->cover, covered);
    /* It was not found among many tries, so it need not stand out from them. */
    if (hunt->best.clause == NULL && counts.positives > 0 && counts.negatives == 0 &&
        !hunt->task->recursive)
        hunt->best = (Scored){clause_copy(given), counts, hunt_size(hunt, given)};
    const Scored original = hunt->best;
    /* A rule that is right is at most made wider. It is not exchanged for another that is right
     * too. */
    const gboolean wrong = counts.negatives > 0 || counts.positives == 0;
    if (wrong && !offer_refined(hunt, given, TRUE, error))
        return FALSE;
    for (guint position = 0; position < given->body->len && !hunt_is_late(hunt); position++) {
        g_autoptr(Clause) shorter = polish_without(hunt->task, given, position);
        if (shorter != NULL && !offer_refined(hunt, shorter, wrong, error))
            return FALSE;
    }
    if (hunt->best.clause != NULL && !(polish_prune(hunt, error) && polish_finish(hunt, error)))
        return FALSE;
    if (original.clause != NULL && (net(hunt->best.counts) <= net(original.counts) ||
                                    (!wrong && hunt->best.counts.negatives > 0))) {
        clause_free(hunt->best.clause);
        hunt->best = (Scored){clause_copy(given), original.counts, original.size};
    }
    return TRUE;
}

gboolean repair_rule(Hunt *hunt, const Clause *given, GError **error)
{
    const SearchSettings *usual = hunt->settings;
    SearchSettings settings = *usual;
    const guint length = hunt_size(hunt, given).length;
    if (settings.strategy->bottom_up)
        settings.strategy = &STRATEGIES[0];
    settings.max_depth = MAX(settings.max_depth, length + 1);
    settings.max_length = MAX(settings.max_length, settings.max_depth);
    settings.min_positives = 1;
    hunt->settings = &settings;

    const gboolean ok = search(hunt, given, error);
    hunt->settings = usual;
    return ok;
}
