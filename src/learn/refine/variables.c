#include "learn/refine/variables.h"

#include <string.h>

/* A head variable takes the modes of the columns that are tied to its argument, or named like it.
 */
static void describe_head(Variables *variables, const Task *task, const Literal *head)
{
    for (guint i = head->arity; i-- > 0;) {
        if (term_is_variable(head->args[i]))
            variables->at[head->args[i].variable] = (Variable){
                &head->relation->columns[i], task->target.arguments[i].modes, TRUE, FALSE, NULL};
    }
    for (guint i = 0; i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        for (guint j = 0; j < line->relation->arity && task_line_is_tied(line); j++) {
            const int argument = task_tied_argument(task, line, j);
            if (argument >= 0 && term_is_variable(head->args[argument]))
                variables->at[head->args[argument].variable].modes |= line->arguments[j].modes;
        }
    }
}

static void describe_literal(Variables *variables, const Task *task, const Literal *literal)
{
    for (guint i = 0; i < literal->arity; i++) {
        if (!term_is_variable(literal->args[i]))
            continue;
        Variable *variable = &variables->at[literal->args[i].variable];
        const Column *column = &literal->relation->columns[i];
        const Argument argument = task_argument(task, literal->relation, i);
        const guint modes = argument.modes;
        if (variable->column != NULL)
            continue;
        const gboolean shares =
            (modes & MODE_FIXED) && variables_find_fixed(variables, argument.name) < 0;
        *variable = (Variable){column, modes, FALSE, (modes & (MODE_NEW | MODE_FIXED)) != 0,
                               shares ? argument.name : NULL};
    }
}

void variables_describe(Variables *variables, const Task *task, const Clause *clause)
{
    variables->count = clause_variable_limit(clause);
    memset(variables->at, 0, variables->count * sizeof(Variable));
    describe_head(variables, task, clause->head);
    for (guint i = 0; i < clause->body->len; i++) {
        if (body_at(clause->body, i)->kind == LITERAL_RELATION)
            describe_literal(variables, task, body_at(clause->body, i));
    }
}

int variables_find_fixed(const Variables *variables, const char *name)
{
    for (guint i = 0; i < variables->count; i++) {
        if (variables->at[i].fixed != NULL && g_ascii_strcasecmp(variables->at[i].fixed, name) == 0)
            return (int)i;
    }
    return -1;
}
