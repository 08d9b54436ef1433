#include "logic/task.h"

#include <string.h>

const char *const PROPERTY_KEYWORDS[N_PROPERTIES] = {
    "JOIN", "FUNCTION", "SYMMETRIC", "ANTISYMMETRIC", "REFLEXIVE", "IRREFLEXIVE", "TRANSITIVE"};

static void clear_line(void *line)
{
    g_free(((TaskLine *)line)->arguments);
}

Task *task_new(void)
{
    Task *task = g_new0(Task, 1);
    task->lines = g_array_new(FALSE, TRUE, sizeof(TaskLine));
    g_array_set_clear_func(task->lines, clear_line);
    task->properties = g_array_new(FALSE, TRUE, sizeof(Property));
    task->constants = g_array_new(FALSE, TRUE, sizeof(TypeConstant));
    task->relations = g_ptr_array_new_with_free_func((GDestroyNotify)relation_free);
    task->domains = g_new0(const Relation *, ARITY_LIMIT);
    return task;
}

void task_free(Task *task)
{
    if (task == NULL)
        return;
    clear_line(&task->target);
    g_array_unref(task->lines);
    g_array_unref(task->properties);
    g_array_unref(task->constants);
    g_ptr_array_unref(task->relations);
    g_clear_pointer(&task->subject.classes, g_ptr_array_unref);
    g_free(task->domains);
    g_free(task->text);
    g_free(task);
}

Relation *task_add_relation(Task *task, const char *predicate, guint arity)
{
    Relation *relation = relation_new(predicate, arity);
    g_ptr_array_add(task->relations, relation);
    return relation;
}

static Clause *with_head(const Task *task, const Clause *clause, const Relation *relation)
{
    Clause *copy = g_new(Clause, 1);
    *copy = (Clause){literal_relation(relation), body_copy(clause->body)};
    memcpy(copy->head->args, clause->head->args, task->target.relation->arity * sizeof(Term));
    return copy;
}

Clause *task_with_class(const Task *task, const Clause *clause, const char *value)
{
    const Relation *classifier = task->subject.classifier;
    Clause *copy = with_head(task, clause, classifier);
    copy->head->args[classifier->arity - 1] =
        term_constant(&classifier->columns[classifier->arity - 1], value);
    return copy;
}

Clause *task_without_class(const Task *task, const Clause *clause)
{
    return with_head(task, clause, task->target.relation);
}

guint task_class_of(const Task *task, const Clause *rule)
{
    guint class = 0;
    if (task->subject.classes != NULL)
        g_ptr_array_find_with_equal_func(task->subject.classes,
                                         rule->head->args[rule->head->arity - 1].text, g_str_equal,
                                         &class);
    return class;
}

int task_line_column(const TaskLine *line, const char *name)
{
    for (guint i = 0; i < line->relation->arity; i++) {
        if (g_ascii_strcasecmp(line->arguments[i].name, name) == 0)
            return (int)i;
    }
    return -1;
}

int task_target_argument(const Task *task, const char *name)
{
    return task_line_column(&task->target, name);
}

Clause *task_start(const Task *task)
{
    Clause *clause = clause_most_general(task->target.relation);
    if (!task_is_on_table(task))
        return clause;
    const TaskLine *line = task_line_at(task, 0);
    Literal *anchor = literal_relation(line->relation);
    for (guint i = 0, next = clause->head->arity; i < anchor->arity; i++) {
        const int key = task_target_argument(task, line->arguments[i].name);
        anchor->args[i] = term_variable(key >= 0 ? (guint)key : next++);
    }
    g_ptr_array_add(clause->body, anchor);
    return clause;
}

static const Literal *anchor_of(const Task *task, const Clause *clause)
{
    return task_is_on_table(task) && clause->body->len > 0 &&
                   body_at(clause->body, 0)->relation == task_line_at(task, 0)->relation
               ? body_at(clause->body, 0)
               : NULL;
}

/* Turns each constant of the literal, and each of the anchor's repeated variables, into a test. */
static void unfold_literal(Clause *clause, guint position)
{
    Literal *literal = body_at(clause->body, position);
    VarSet seen = {{0}};
    for (guint i = 0; literal->relation != NULL && i < literal->arity; i++) {
        const Term term = literal->args[i];
        if (term_is_variable(term) && (position > 0 || !varset_has(&seen, term.variable))) {
            varset_add(&seen, term.variable);
            continue;
        }
        literal->args[i] = term_variable(clause_variable_limit(clause));
        g_ptr_array_add(clause->body, literal_compare(literal->args[i], OP_EQUAL, term));
    }
}

/* Whether there are enough variables for each constant and each repeat to get one of its own. */
static gboolean can_unfold(const Clause *clause)
{
    guint needed = clause_variable_limit(clause) + clause->head->arity;
    for (guint i = 0; i < clause->body->len; i++) {
        const Literal *literal = body_at(clause->body, i);
        if (literal->relation != NULL)
            needed += literal->arity - varset_count(literal_variables(literal));
    }
    return needed < VARIABLE_LIMIT;
}

gboolean task_anchor(const Task *task, Clause *clause)
{
    if (!can_unfold(clause))
        return FALSE;
    clause_unfold_head(clause);
    g_autoptr(Clause) start = task_start(task);
    const Literal *anchor = body_at(start->body, 0);
    gboolean anchored = anchor_of(task, clause) != NULL;
    for (guint i = 0; anchored && i < anchor->arity; i++)
        anchored = anchor->args[i].variable >= clause->head->arity ||
                   term_equal(anchor->args[i], body_at(clause->body, 0)->args[i]);
    if (!anchored) {
        if (!clause_conjoin(clause, start->body, clause->head->arity) || !can_unfold(clause))
            return FALSE;
        g_ptr_array_insert(clause->body, 0,
                           g_ptr_array_steal_index(clause->body, clause->body->len - 1));
    }
    for (guint i = 0; i < clause->body->len; i++)
        unfold_literal(clause, i);
    return TRUE;
}

VarSet task_given(const Task *task, const Clause *clause)
{
    const Literal *anchor = anchor_of(task, clause);
    return varset_union(literal_variables(clause->head),
                        literal_variables(anchor != NULL ? anchor : clause->head));
}

int task_line_dating(const TaskLine *line)
{
    int dating = -1;
    for (guint i = 0; i < line->relation->arity; i++) {
        if ((line->arguments[i].modes & MODE_DATED) &&
            column_kind(&line->relation->columns[i]) == KIND_DATE)
            dating = (int)i;
    }
    return dating;
}

void task_see_as_of(const Task *task, const char *moment)
{
    for (guint i = 0; i < task->relations->len; i++) {
        const Relation *relation = task->relations->pdata[i];
        for (guint j = 0; j < relation->arity; j++)
            relation->columns[j].moment = moment;
    }
}

gboolean task_is_cut(const Task *task, const Clause *clause, const Literal *literal)
{
    const Literal *anchor = anchor_of(task, clause);
    const char *const names[] = {task->subject.as_of, task->subject.as_of_day};
    if (anchor == NULL || literal->kind != LITERAL_COMPARE || literal->op != OP_LESS)
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(names) && names[i] != NULL; i++) {
        if (term_equal(literal->args[1],
                       anchor->args[task_line_column(task_line_at(task, 0), names[i])]))
            return TRUE;
    }
    return FALSE;
}

const Property *task_function_for(const Task *task, const Literal *literal, VarSet known)
{
    for (guint i = 0; i < task->properties->len; i++) {
        const Property *property = task_property_at(task, i);
        gboolean applies = property->kind == PROPERTY_FUNCTION &&
                           task_line_of(task, &property->columns)->relation == literal->relation;
        for (guint j = 0; applies && j < property->columns.count; j++) {
            const Term term = literal->args[property->columns.columns[j]];
            applies = !term_is_variable(term) || varset_has(&known, term.variable);
        }
        if (applies)
            return property;
    }
    return NULL;
}

gboolean task_line_is_tied(const TaskLine *line)
{
    for (guint i = 0; i < line->relation->arity; i++) {
        if (line->arguments[i].modes & (MODE_INPUT | MODE_FIXED))
            return FALSE;
    }
    return TRUE;
}

int task_tied_argument(const Task *task, const TaskLine *line, guint column)
{
    return task_line_is_tied(line) && !task_is_on_table(task)
               ? task_target_argument(task, line->arguments[column].name)
               : -1;
}

int task_head_argument(const Task *task, const TaskLine *line, guint column)
{
    const Argument *argument = &line->arguments[column];
    return argument->modes & MODE_FIXED ? task_target_argument(task, argument->name)
                                        : task_tied_argument(task, line, column);
}

Argument task_argument(const Task *task, const Relation *relation, guint column)
{
    Argument argument = {0};
    for (guint i = 0; i <= task->lines->len; i++) {
        const TaskLine *line = i < task->lines->len ? task_line_at(task, i) : &task->target;
        if (line->relation == relation) {
            argument.name = line->arguments[column].name;
            argument.modes |= line->arguments[column].modes;
        }
    }
    return argument;
}

const Column *task_column_of_type(const Task *task, const char *type_name)
{
    for (guint i = 0; i <= task->lines->len; i++) {
        const Relation *relation =
            i == 0 ? task->target.relation : task_line_at(task, i - 1)->relation;
        for (guint j = 0; j < relation->arity; j++) {
            if (relation->columns[j].type_name == type_name)
                return &relation->columns[j];
        }
    }
    return NULL;
}

Clause *task_ground(const Task *task, const Clause *clause)
{
    Clause *ground = clause_copy(clause);
    if (anchor_of(task, ground) != NULL)
        body_at(ground->body, 0)->relation = task->subject.population;
    for (guint i = 0; i < clause->head->arity; i++) {
        const Term term = clause->head->args[i];
        const VarSet bound = body_bound(ground->body);
        if (term_is_variable(term) && !varset_has(&bound, term.variable)) {
            Literal *domain = literal_relation(task->domains[i]);
            domain->args[0] = term;
            g_ptr_array_add(ground->body, domain);
        }
    }
    return ground;
}
