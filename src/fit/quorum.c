#include "fit/quorum.h"

#include <math.h>

enum {
    FEWEST_REPLACED = 3, /* two of three conditions is three rules */
    STRAY_IN =
        10, /* a rule is replaced if the quorum misses at most one in so many of its examples */
    CLIMBING_ROUNDS = 8,
};

typedef enum { ROLE_NONE, ROLE_CHOICE, ROLE_REQUIRED, N_ROLES } Role;

/* A condition that some rule has. */
typedef struct {
    Condition condition;
    Bitset *covered;
    Role role;
} Candidate;

typedef struct {
    const GArray *rules;
    const RuleSetSettings *settings;
    const Labels *labels;
    GPtrArray *covers; /* by rule */
    GArray *candidates;
} Finder;

typedef struct {
    Quorum quorum;
    double worth;
    guint n_replaced;
} Trial;

static void candidate_clear(void *candidate)
{
    g_free(((Candidate *)candidate)->covered);
}

static Candidate *candidate_at(const Finder *finder, guint position)
{
    return &g_array_index(finder->candidates, Candidate, position);
}

/* Rules that were fitted one by one put one threshold in slightly different places. */
static gboolean are_alike(const Condition *a, const Condition *b)
{
    return a->feature == b->feature && a->form == b->form &&
           (a->form != FORM_IS || a->bin == b->bin);
}

static guint count_rules_with(const GArray *rules, const Condition *condition)
{
    guint count = 0;
    for (guint i = 0; i < rules->len; i++) {
        const Conjunction *rule = &g_array_index(rules, Conjunction, i);
        gboolean has = FALSE;
        for (guint j = 0; j < rule->length; j++)
            has |= are_alike(&rule->conditions[j], condition);
        count += has != FALSE;
    }
    return count;
}

/* Takes the role from any other candidate that is like it. */
static void give_role(const Finder *finder, guint position, Role role)
{
    for (guint i = 0; role != ROLE_NONE && i < finder->candidates->len; i++) {
        if (are_alike(&candidate_at(finder, i)->condition,
                      &candidate_at(finder, position)->condition))
            candidate_at(finder, i)->role = ROLE_NONE;
    }
    candidate_at(finder, position)->role = role;
}

/* At first, what all rules have is required, and what several have is a choice. */
static void add_candidate(const Finder *finder, const Condition *condition)
{
    for (guint i = 0; i < finder->candidates->len; i++) {
        if (condition_equal(&candidate_at(finder, i)->condition, condition))
            return;
    }
    const Candidate candidate = {
        *condition, conjunction_cover(&(Conjunction){1, {*condition}}, finder->labels->training),
        ROLE_NONE};
    const guint n_rules = count_rules_with(finder->rules, condition);
    g_array_append_val(finder->candidates, candidate);
    if (n_rules > 1)
        give_role(finder, finder->candidates->len - 1,
                  n_rules == finder->rules->len ? ROLE_REQUIRED : ROLE_CHOICE);
}

static gboolean replaces(const Bitset *covered, const Bitset *by_rule)
{
    const guint size = bitset_count(by_rule);
    return STRAY_IN * (size - bitset_count_both(covered, by_rule)) <= size;
}

/* The correlation less the price, if these examples are covered at that cost, beside the rules that
 * this does not replace. */
static Trial judge(const Finder *finder, const Bitset *covered, double cost)
{
    const Labels *labels = finder->labels;
    g_autoptr(Bitset) any = bitset_copy(covered);
    Trial trial = {.n_replaced = 0};
    for (guint i = 0; i < finder->rules->len; i++) {
        if (replaces(covered, finder->covers->pdata[i])) {
            trial.n_replaced++;
            continue;
        }
        bitset_unite(any, finder->covers->pdata[i]);
        cost += conjunction_cost(&g_array_index(finder->rules, Conjunction, i));
    }
    trial.worth =
        score_correlation(labels_weigh(labels, any), labels_weigh(labels, labels->training)) -
        rule_set_price(labels) * cost;
    return trial;
}

/* FALSE if the candidates that have a role do not fit in one rule. */
static gboolean gather(const Finder *finder, Quorum *quorum)
{
    const SearchSpace *space = &finder->settings->space;
    guint width = 0;
    guint n_dated = 0;
    for (guint i = 0; i < finder->candidates->len; i++) {
        const Candidate *candidate = candidate_at(finder, i);
        Conjunction *side = candidate->role == ROLE_CHOICE ? &quorum->choices : &quorum->required;
        if (candidate->role == ROLE_NONE)
            continue;
        if (quorum->choices.length + quorum->required.length ==
            MIN(space->max_length, CONDITION_LIMIT))
            return FALSE;
        side->conditions[side->length++] = candidate->condition;
        width += candidate->condition.feature->width;
        n_dated += candidate->condition.feature->calendar != FALSE;
    }
    return width <= space->max_width && n_dated <= 1;
}

/* The best quorum in which the candidates have their present roles. */
static Trial try_roles(const Finder *finder)
{
    Trial best = {.worth = -INFINITY};
    Quorum quorum = {.needed = 0};
    if (!gather(finder, &quorum) || quorum.choices.length < FEWEST_REPLACED)
        return best;
    g_autoptr(GPtrArray) at_least = g_ptr_array_new_with_free_func(g_free); /* by how many hold */
    g_ptr_array_add(at_least, conjunction_cover(&quorum.required, finder->labels->training));
    for (guint i = 0; i < finder->candidates->len; i++) {
        if (candidate_at(finder, i)->role != ROLE_CHOICE)
            continue;
        g_ptr_array_add(at_least, bitset_new(finder->labels->training->size));
        for (guint count = at_least->len - 1; count > 0; count--) {
            g_autoptr(Bitset) risen =
                bitset_both(at_least->pdata[count - 1], candidate_at(finder, i)->covered);
            bitset_unite(at_least->pdata[count], risen);
        }
    }
    const double cost = conjunction_cost(&quorum.required) + conjunction_cost(&quorum.choices) +
                        log(quorum.choices.length);
    for (quorum.needed = 2; quorum.needed < quorum.choices.length; quorum.needed++) {
        const Mass own = labels_weigh(finder->labels, at_least->pdata[quorum.needed]);
        const Trial trial = judge(finder, at_least->pdata[quorum.needed], cost);
        if (trial.worth > best.worth &&
            own.positives >= finder->settings->min_precision * (own.positives + own.negatives))
            best = (Trial){quorum, trial.worth, trial.n_replaced};
    }
    return best;
}

/* Changes one candidate's role at a time, for as long as that gains. */
static Trial climb(const Finder *finder)
{
    const guint count = finder->candidates->len;
    Trial best = try_roles(finder);
    double before = -INFINITY;
    for (guint round = 0; round < CLIMBING_ROUNDS && best.worth > before; round++) {
        before = best.worth;
        for (guint move = 0; move < N_ROLES * count; move++) {
            g_autofree Candidate *saved =
                g_memdup2(finder->candidates->data, count * sizeof *saved);
            give_role(finder, move / N_ROLES, (Role)(move % N_ROLES));
            const Trial trial = try_roles(finder);
            for (guint i = 0; trial.worth <= best.worth && i < count; i++)
                candidate_at(finder, i)->role = saved[i].role;
            best = trial.worth > best.worth ? trial : best;
        }
    }
    return best;
}

static Bitset *quorum_cover(const Quorum *quorum, const Bitset *examples)
{
    g_autoptr(Bitset) possible = conjunction_cover(&quorum->required, examples);
    Bitset *covered = bitset_new(examples->size);
    BITSET_FOREACH (example, possible) {
        if (conjunction_count_held(&quorum->choices, example) >= quorum->needed)
            bitset_add(covered, example);
    }
    return covered;
}

gboolean quorum_replace(GArray *rules, const RuleSetSettings *settings, const Labels *labels,
                        Quorum *quorum)
{
    if (rules->len < FEWEST_REPLACED || rule_set_is_one_by_one(settings) ||
        settings->given != NULL || labels->amounts != NULL)
        return FALSE;
    g_autoptr(GPtrArray) covers = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_array_set_clear_func(candidates, candidate_clear);
    const Finder finder = {rules, settings, labels, covers, candidates};
    for (guint i = 0; i < rules->len; i++) {
        const Conjunction *rule = &g_array_index(rules, Conjunction, i);
        g_ptr_array_add(covers, conjunction_cover(rule, labels->training));
        for (guint j = 0; j < rule->length; j++)
            add_candidate(&finder, &rule->conditions[j]);
    }
    g_autoptr(Bitset) none = bitset_new(labels->training->size);
    const Trial best = climb(&finder);
    if (best.n_replaced < FEWEST_REPLACED || best.worth < judge(&finder, none, 0).worth)
        return FALSE;
    *quorum = best.quorum;
    g_autoptr(Bitset) covered = quorum_cover(quorum, labels->training);
    for (guint i = rules->len; i-- > 0;) {
        if (replaces(covered, covers->pdata[i]))
            g_array_remove_index(rules, i);
    }
    return TRUE;
}
