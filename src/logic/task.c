#include "logic/task.h"

static void clear_line(void *line)
{
    g_free(((TaskLine *)line)->arguments);
}

Task *task_new(void)
{
    Task *task = g_new0(Task, 1);
    task->lines = g_array_new(FALSE, TRUE, sizeof(TaskLine));
    g_array_set_clear_func(task->lines, clear_line);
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
    g_ptr_array_unref(task->relations);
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

int task_target_argument(const Task *task, const char *name)
{
    for (guint i = 0; i < task->target.relation->arity; i++) {
        if (g_ascii_strcasecmp(task->target.arguments[i].name, name) == 0)
            return (int)i;
    }
    return -1;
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
    return task_line_is_tied(line) ? task_target_argument(task, line->arguments[column].name) : -1;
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

Clause *task_ground(const Task *task, const Clause *clause)
{
    Clause *ground = clause_copy(clause);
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
