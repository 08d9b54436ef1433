#include "learn/head_values.h"

#include "base/deadline.h"
#include "base/names.h"
#include "format/rules/clause_text.h"

/* The examples that have the same constants. */
typedef struct {
    Clause *bare;          /* the head with those, and no body */
    const guint *examples; /* as many as its counts say; borrowed */
    Counts counts;
    char *text;
} Group;

static gboolean takes_constant(const Task *task, guint argument)
{
    return (task->target.arguments[argument].modes & MODE_CONSTANT) != 0;
}

/* Rules whose heads are all constants would only list the examples. */
gboolean head_values_apply(const Task *task)
{
    guint count = 0;
    for (guint i = 0; i < task->target.relation->arity; i++)
        count += (guint)takes_constant(task, i);
    return count > 0 && count < task->target.relation->arity && !task->recursive;
}

static void group_clear(void *data)
{
    const Group *group = data;
    clause_free(group->bare);
    g_free(group->text);
}

/* Orders two examples by the codes of their constants. */
static int compare_values(const void *first, const void *second, void *data)
{
    const RuleSearch *whole = data;
    const Code *a = cover_example(whole->cover, *(const guint *)first);
    const Code *b = cover_example(whole->cover, *(const guint *)second);
    for (guint i = 0; i < whole->task->target.relation->arity; i++) {
        if (takes_constant(whole->task, i) && a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    }
    return 0;
}

static Group group_new(const RuleSearch *whole, const guint *examples, Counts counts)
{
    const Relation *target = whole->task->target.relation;
    const Code *values = cover_example(whole->cover, examples[0]);
    Group group = {.bare = clause_most_general(target), .examples = examples, .counts = counts};
    for (guint i = 0; i < target->arity; i++) {
        const Column *column = &target->columns[i];
        if (takes_constant(whole->task, i))
            group.bare->head->args[i] =
                term_constant(column, cover_constant(whole->cover, column, values[i]));
    }
    group.text = clause_text(group.bare);
    *g_strrstr(group.text, " :- ") = '\0';
    return group;
}

static int commonest_first(const void *first, const void *second)
{
    const Group *a = first;
    const Group *b = second;
    return a->counts.positives != b->counts.positives
               ? (a->counts.positives < b->counts.positives) -
                     (a->counts.positives > b->counts.positives)
               : g_strcmp0(a->text, b->text);
}

/* Those that have a positive. They point into `order`, which this fills with the examples. */
static GArray *find_groups(const RuleSearch *whole, GArray *order)
{
    BITSET_FOREACH (example, whole->window.examples)
        g_array_append_val(order, example);
    g_array_sort_with_data(order, compare_values, (void *)whole);
    const guint *examples = (const guint *)(void *)order->data;
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(Group));
    g_array_set_clear_func(groups, group_clear);
    for (guint first = 0, end = 0; first < order->len; first = end) {
        guint positives = 0;
        while (end < order->len &&
               compare_values(examples + first, examples + end, (void *)whole) == 0)
            positives += (guint)bitset_has(cover_positives(whole->cover), examples[end++]);
        if (positives == 0)
            continue;
        const Group group =
            group_new(whole, examples + first, (Counts){positives, end - first - positives});
        g_array_append_val(groups, group);
    }
    g_array_sort(groups, commonest_first);
    return groups;
}

static gboolean may_hold_for(const Clause *rule, const Group *group)
{
    for (guint i = 0; i < rule->head->arity; i++) {
        const Term own = rule->head->args[i];
        const Term value = group->bare->head->args[i];
        if (!term_is_variable(own) && !term_is_variable(value) && !term_equal(own, value))
            return FALSE;
    }
    return TRUE;
}

static Clause *with_values(const Clause *rule, const Group *group)
{
    Clause *clause = clause_copy(rule);
    for (guint i = 0; i < rule->head->arity; i++) {
        const Term value = group->bare->head->args[i];
        if (term_is_variable(rule->head->args[i]) && !term_is_variable(value))
            g_ptr_array_add(clause->body, literal_compare(rule->head->args[i], OP_EQUAL, value));
    }
    clause_fold(clause);
    clause_renumber(clause, NULL);
    return clause;
}

/* The state of head_values_learn(). */
typedef struct {
    const RuleSearch *whole;
    LearnFunc learn;
    const void *data;
    Learned *learned;
} Split;

/* A run that is resumed starts again, since its milestones would be of one group. */
static gboolean learn_group(const Split *split, const Group *group, double share, GError **error)
{
    Learned *learned = split->learned;
    SearchSettings settings = *split->whole->settings;
    g_autoptr(GPtrArray) given = g_ptr_array_new();
    for (guint i = 0; settings.given != NULL && i < settings.given->len; i++) {
        if (may_hold_for(theory_at(settings.given, i), group))
            g_ptr_array_add(given, theory_at(settings.given, i));
    }
    settings.given = given->len > 0 ? given : NULL;
    settings.resumed = NULL;
    settings.on_milestone = NULL;
    settings.deadline = deadline_share(settings.deadline, share);
    note(settings.notes, NOTE_PROGRESS, "rules for %s", group->text);
    g_autoptr(Bitset) examples = bitset_new(split->whole->window.examples->size);
    for (guint i = 0; i < group->counts.positives + group->counts.negatives; i++)
        bitset_add(examples, group->examples[i]);
    g_auto(Learned) own = {0};
    const gboolean ok = split->learn(split->data, &settings, examples, &own, error);
    for (guint i = 0; own.theory != NULL && i < own.theory->len; i++)
        g_ptr_array_add(learned->theory, with_values(theory_at(own.theory, i), group));
    if (own.added != NULL)
        g_array_append_vals(learned->added, own.added->data, own.added->len);
    learned->covered.positives += own.covered.positives;
    learned->covered.negatives += own.covered.negatives;
    if (ok && learned->stopped.why == NULL && own.covered.positives < group->counts.positives)
        learned->stopped.why = name_phrase("for %s, %s", group->text, own.stopped.why);
    learned->stopped.out_of_time |= own.stopped.out_of_time;
    return ok;
}

/* The values share --max-rules by what each rule adds. */
static gboolean keep_best_rules(const Split *split, GError **error)
{
    Learned *learned = split->learned;
    const guint most = split->whole->settings->max_rules;
    if (!learned_order(learned, split->whole, error))
        return FALSE;
    if (learned->theory->len <= most)
        return TRUE;
    g_ptr_array_set_size(learned->theory, (int)most);
    learned->stopped = stop_at_max_rules(most);
    return learned_order(learned, split->whole, error);
}

static gboolean learn_groups(const Split *split, GError **error)
{
    Learned *learned = split->learned;
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) groups = find_groups(split->whole, order);
    for (guint i = 0; i < groups->len; i++) {
        const Group *group = &g_array_index(groups, Group, i);
        if (group->counts.negatives == 0 && learned->stopped.why == NULL)
            learned->stopped.why = name_phrase(
                "no negative example is of the form %s, so no rule for it can be judged",
                group->text);
        if (group->counts.negatives > 0 &&
            !learn_group(split, group, 1.0 / (groups->len - i), error))
            return FALSE;
    }
    if (learned->stopped.why == NULL)
        learned->stopped = STOP_ALL_COVERED;
    return keep_best_rules(split, error);
}

/* Such a rule would be copied for each value. */
static gboolean is_given_for_any_value(const RuleSearch *whole)
{
    const Theory *given = whole->settings->given;
    gboolean found = FALSE;
    for (guint i = 0; given != NULL && i < given->len; i++) {
        const Literal *head = theory_at(given, i)->head;
        for (guint j = 0; j < head->arity; j++)
            found |= takes_constant(whole->task, j) && term_is_variable(head->args[j]);
    }
    return found;
}

gboolean head_values_learn(const RuleSearch *whole, LearnFunc learn, const void *data,
                           Learned *learned, GError **error)
{
    const double ERRORS_PER_CONDITION = 1;
    const gboolean splits = !is_given_for_any_value(whole);
    SearchSettings first = *whole->settings;
    first.deadline = deadline_share(first.deadline, splits ? 0.3 : 1);
    if (!learn(data, &first, whole->window.examples, learned, error))
        return FALSE;
    if (!splits || (learned->theory->len == 1 && learned_is_exact(learned, whole)))
        return TRUE;
    g_auto(Learned) by_value = learned_new();
    const gboolean ok = learn_groups(&(Split){whole, learn, data, &by_value}, error);
    learned->way = WAY_IN_TURN;
    if (learned->theory->len == 0)
        learned_swap(learned, &by_value);
    else
        learned_keep_better(learned, &by_value, whole, ERRORS_PER_CONDITION);
    return ok;
}
