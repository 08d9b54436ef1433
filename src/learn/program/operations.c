#include "learn/program/operations.h"

#include "base/names.h"

enum { ROW_LIMIT = 50000, INPUT_LIMIT = 3 };

static void operation_clear(void *operation)
{
    coded_index_free(((Operation *)operation)->index);
}

void operations_free(Operations *operations)
{
    g_array_unref(operations->list);
    g_ptr_array_unref(operations->tables);
    g_free(operations);
}

/* `inputs` has a bit for each column that is one. */
static Operation operation_new(const TaskLine *line, const CodedTable *rows, guint inputs)
{
    Operation operation = {.line = line, .rows = rows};
    guint columns[OPERATION_ARITY_LIMIT] = {0};
    guint n_inputs = 0;
    for (guint i = 0; i < rows->arity; i++) {
        if (inputs >> i & 1U)
            columns[n_inputs++] = i;
        else
            operation.outputs[operation.n_outputs++] = i;
        operation.last |= !(inputs >> i & 1U) && !(line->arguments[i].modes & MODE_NEW);
    }
    operation.index = coded_index_new(rows, columns, n_inputs);
    return operation;
}

static guint count_ambiguous(const Operation *operation)
{
    guint count = 0;
    for (guint row = 0; row < operation->rows->n_rows; row++) {
        Code inputs[OPERATION_ARITY_LIMIT] = {0};
        for (guint i = 0; i < operation->index->n_columns; i++)
            inputs[i] = coded_row(operation->rows, row)[operation->index->columns[i]];
        count += operation_find(operation, inputs) == MANY_ROWS;
    }
    return count;
}

static gboolean is_known(const Operations *operations, const Operation *operation, guint inputs)
{
    for (guint i = 0; i < operations->list->len; i++) {
        const Operation *known = &g_array_index(operations->list, Operation, i);
        guint own = 0;
        for (guint j = 0; j < known->index->n_columns; j++)
            own |= 1U << known->index->columns[j];
        /* A function of some of the inputs, with a test for equality, does the same. */
        if (known->line->relation == operation->line->relation && (own & ~inputs) == 0 &&
            (!known->last || (own == inputs && operation->last)))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_worth_keeping(const Operations *operations, Operation *operation, guint inputs)
{
    enum { AMBIGUOUS_SHARE = 4 };
    if (operation->index->n_columns > INPUT_LIMIT ||
        (is_known(operations, operation, inputs) &&
         (operation->n_outputs > 0 || operation->rows->arity > 2)))
        return FALSE;
    const guint n_ambiguous = count_ambiguous(operation);
    operation->last |= n_ambiguous > 0;
    return n_ambiguous * AMBIGUOUS_SHARE <= operation->rows->n_rows &&
           (!operation->last ||
            (operation->n_outputs == 1 &&
             (operation->line->arguments[operation->outputs[0]].modes & MODE_INPUT)));
}

static gboolean add_line(Operations *operations, Cover *cover, const TaskLine *line, GError **error)
{
    const guint arity = line->relation->arity;
    if (task_line_is_tied(line))
        return TRUE;
    if (arity > OPERATION_ARITY_LIMIT) {
        operations->limit = name_phrase("%s has more than %d columns", line->relation->table,
                                        OPERATION_ARITY_LIMIT);
        return TRUE;
    }
    const Code any[OPERATION_ARITY_LIMIT] = {CODE_ABSENT, CODE_ABSENT, CODE_ABSENT, CODE_ABSENT,
                                             CODE_ABSENT};
    CodedTable *rows = cover_facts(cover, line->relation, any, ROW_LIMIT, error);
    g_ptr_array_add(operations->tables, rows);
    if (rows != NULL && rows->n_rows == 0)
        operations->limit =
            name_phrase("%s has no rows, or more than %d", line->relation->table, ROW_LIMIT);
    /* A set of inputs comes after all its subsets. */
    for (guint inputs = 0; rows != NULL && rows->n_rows > 0 && inputs < 1U << arity; inputs++) {
        Operation operation = operation_new(line, rows, inputs);
        if (is_worth_keeping(operations, &operation, inputs))
            g_array_append_val(operations->list, operation);
        else
            operation_clear(&operation);
    }
    return rows != NULL;
}

Operations *operations_new(const RuleSearch *search, const Calls *calls, GError **error)
{
    const Task *task = search->task;
    g_autoptr(Operations) operations = g_new(Operations, 1);
    *operations = (Operations){g_array_new(FALSE, FALSE, sizeof(Operation)),
                               g_ptr_array_new_with_free_func((GDestroyNotify)coded_free), NULL};
    g_array_set_clear_func(operations->list, operation_clear);
    for (guint i = 0; i < task->lines->len; i++) {
        if (!add_line(operations, search->cover, task_line_at(task, i), error))
            return NULL;
    }
    CodedTable *positives = coded_new(calls->table->arity);
    for (guint i = 0; i < calls->n_positives; i++)
        coded_append_copy(positives, coded_row(calls->table, i));
    g_ptr_array_add(operations->tables, positives);
    Operation recursion = operation_new(&task->target, positives, ~(1U << calls->output));
    recursion.recursive = TRUE;
    g_array_append_val(operations->list, recursion);
    return g_steal_pointer(&operations);
}
