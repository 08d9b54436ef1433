#include "bias/moments.h"

#include "base/date.h"
#include "base/names.h"
#include "db/capability.h"

static gboolean add_argument(TaskLine *line, Argument argument, Column column, GError **error)
{
    Relation *relation = line->relation;
    if (relation->arity == ARITY_LIMIT)
        return fail_at(error, line->place,
                       "%s has too many columns to be seen as of a date; leave out two of them",
                       relation->table);
    line->arguments = g_renew(Argument, line->arguments, relation->arity + 1);
    relation->columns = g_renew(Column, relation->columns, relation->arity + 1);
    line->arguments[relation->arity] = argument;
    relation->columns[relation->arity++] = column;
    return TRUE;
}

static gboolean identifies(const Task *task, const TaskLine *line, const Argument *argument)
{
    return (argument->modes & MODE_NEW) ||
           (line == task_line_at(task, 0) && task_target_argument(task, argument->name) >= 0);
}

static gboolean read_undeclared(Task *task, TaskLine *line, guint position, Dialect dialect,
                                GError **error)
{
    const Argument stored = line->arguments[position];
    Column column = line->relation->columns[position];
    const ValueKind kind = column_kind(&column);
    if (kind != KIND_NUMBER && kind != KIND_DATE &&
        (kind != KIND_TEXT || dialect_has(dialect, CAPABILITY_DATES)))
        return fail_at(error, stored.place, "mode u needs Unix time, and %s.%s is %s",
                       line->relation->table, column.name, column_kind_name(&column));
    column_read_as_dates(&column, kind == KIND_NUMBER ? DATES_FROM_UNIX : DATES_CHECKED);
    if (!identifies(task, line, &stored)) {
        line->relation->columns[position] = column;
        return TRUE;
    }
    const Argument date = {name_make("hv_%s", stored.name),
                           stored.modes & ~(guint)(MODE_NEW | MODE_UNDECLARED_DATE), stored.place};
    line->arguments[position].modes = MODE_NEW | (stored.modes & MODE_TO_PARENT);
    if (line == task_line_at(task, 0) && task->subject.as_of != NULL &&
        task_line_column(line, task->subject.as_of) == (int)position)
        task->subject.as_of = date.name;
    return add_argument(line, date, column, error);
}

/* Adds the modes of the line to `modes`. */
static gboolean read_dates(Task *task, TaskLine *line, Dialect dialect, guint *modes,
                           GError **error)
{
    for (guint i = 0; i < line->relation->arity; i++) {
        const Argument argument = line->arguments[i];
        *modes |= argument.modes;
        if (!task_is_on_table(task) &&
            (argument.modes & (MODE_UNDECLARED_DATE | MODE_WHOLE_DAYS | MODE_TO_PARENT)))
            return fail_at(error, argument.place, "modes u, w and p go with a task on a table");
        if ((argument.modes & MODE_UNDECLARED_DATE) &&
            !read_undeclared(task, line, i, dialect, error))
            return FALSE;
        Column *column = &line->relation->columns[i];
        if (task_is_on_table(task) && column->verbatim && !identifies(task, line, &argument))
            column_read_as_dates(column, DATES_CHECKED);
    }
    return TRUE;
}

static gboolean add_moment(Task *task, GError **error)
{
    Subject *subject = &task->subject;
    TaskLine *first = task_line_at(task, 0);
    subject->moment = date_read(subject->as_of);
    subject->as_of = g_intern_static_string("hv_as_of");
    /* It reads no column, but a query that lists the relation's must find one of its name. */
    Column column = {.name = first->relation->columns[0].name};
    column_read_as_dates(&column, DATES_FIXED);
    column.moment = subject->moment;
    return add_argument(first, (Argument){.name = subject->as_of}, column, error);
}

static gboolean add_start_of_day(Task *task, GError **error)
{
    Subject *subject = &task->subject;
    TaskLine *first = task_line_at(task, 0);
    Column column = first->relation->columns[task_line_column(first, subject->as_of)];
    column.drops_time = TRUE;
    subject->as_of_day = g_intern_static_string("hv_as_of_day");
    return add_argument(first, (Argument){.name = subject->as_of_day}, column, error);
}

gboolean moments_resolve(Task *task, Dialect dialect, GError **error)
{
    guint modes = 0;
    for (guint i = 0; i < task->lines->len; i++) {
        if (!read_dates(task, task_line_at(task, i), dialect, &modes, error))
            return FALSE;
    }
    if (task->subject.as_of == NULL)
        return TRUE;
    return (task_line_column(task_line_at(task, 0), task->subject.as_of) >= 0 ||
            add_moment(task, error)) &&
           (!(modes & MODE_WHOLE_DAYS) || add_start_of_day(task, error));
}
