#include "learn/head_values.h"

#include "base/deadline.h"
#include "format/rules/clause_text.h"
#include "learn/covering.h"

/* The examples that have the same constants. */
typedef struct {
    Clause *bare; /* the head with those, and no body */
    Bitset *examples;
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
    g_free(group->examples);
    g_free(group->text);
}

/* Takes the examples that agree with `first` out of `left`. */
static Group take_group(const RuleSearch *whole, guint first, Bitset *left)
{
    const Relation *target = whole->task->target.relation;
    const Code *values = cover_example(whole->cover, first);
    Group group = {.bare = clause_most_general(target), .examples = bitset_new(left->size)};
    Code key[ARITY_LIMIT];
    for (guint i = 0; i < target->arity; i++) {
        const Column *column = &target->columns[i];
        key[i] = takes_constant(whole->task, i) ? values[i] : CODE_ABSENT;
        if (key[i] != CODE_ABSENT)
            group.bare->head->args[i] =
                term_constant(column, cover_constant(whole->cover, column, key[i]));
    }
    BITSET_FOREACH (example, left) {
        if (coded_matches(cover_example(whole->cover, example), key, target->arity))
            bitset_add(group.examples, example);
    }
    bitset_subtract(left, group.examples);
    group.counts = cover_counts(whole->cover, group.examples);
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

static GArray *find_groups(const RuleSearch *whole)
{
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(Group));
    g_array_set_clear_func(groups, group_clear);
    g_autoptr(Bitset) left = bitset_copy(whole->window.examples);
    BITSET_FOREACH (example, cover_positives(whole->cover)) {
        if (!bitset_has(left, example))
            continue;
        const Group group = take_group(whole, example, left);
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
    settings.max_rules -= learned->theory->len;
    settings.deadline = deadline_share(settings.deadline, share);
    note(settings.notes, NOTE_PROGRESS, "rules for %s", group->text);
    if (group->counts.negatives == 0) {
        note(settings.notes, NOTE_WARNING,
             "no negative example is of the form %s, so its rule has no condition", group->text);
        g_ptr_array_add(learned->theory, with_values(group->bare, group));
        return TRUE;
    }
    g_auto(Learned) own = {0};
    const gboolean ok = split->learn(split->data, &settings, group->examples, &own, error);
    for (guint i = 0; own.theory != NULL && i < own.theory->len; i++)
        g_ptr_array_add(learned->theory, with_values(theory_at(own.theory, i), group));
    if (ok && learned->stopped == NULL && own.covered.positives < group->counts.positives)
        learned->stopped = g_strdup_printf("for %s, %s", group->text, own.stopped);
    return ok;
}

gboolean head_values_learn(const RuleSearch *whole, LearnFunc learn, const void *data,
                           Learned *learned, GError **error)
{
    *learned = learned_new();
    const Split split = {whole, learn, data, learned};
    g_autoptr(GArray) groups = find_groups(whole);
    for (guint i = 0; i < groups->len; i++) {
        char *bound = covering_bound_reached(whole, learned->theory->len);
        if (bound != NULL) {
            g_free(learned->stopped);
            learned->stopped = bound;
            break;
        }
        if (!learn_group(&split, &g_array_index(groups, Group, i), 1.0 / (groups->len - i), error))
            return FALSE;
    }
    if (learned->stopped == NULL)
        learned->stopped = g_strdup("every positive is covered");
    return learned_order(learned, whole, error);
}
