#include "format/task/task_file.h"

#include "base/date.h"
#include "base/names.h"
#include "format/task/task_fields.h"

static const Argument *name_at(const FieldReader *reader, guint position)
{
    return &field_at(reader, position)->argument;
}

/* A table may be called like a keyword, if it is quoted or has modes. */
static gboolean is_keyword(const FieldReader *reader, const char *keyword)
{
    for (guint i = 1; i < reader->fields->len; i++) {
        if (name_at(reader, i)->modes != 0)
            return FALSE;
    }
    return !field_at(reader, 0)->quoted &&
           g_ascii_strcasecmp(name_at(reader, 0)->name, keyword) == 0;
}

/* Takes the one name after a keyword. */
static gboolean take_value(const FieldReader *reader, const char **value, GError **error)
{
    const Argument *keyword = name_at(reader, 0);
    if (*value != NULL)
        return fail_at(error, keyword->place, "a second %s line", keyword->name);
    if (reader->fields->len != 2)
        return fail_at(error, keyword->place,
                       "%s takes one value, as in %s-value; put backticks round one that holds '-'",
                       keyword->name, keyword->name);
    *value = name_at(reader, 1)->name;
    return TRUE;
}

static gboolean take_examples(const FieldReader *reader, Task *task, ExampleSource *examples,
                              GError **error)
{
    const char *table = examples->relation != NULL ? examples->relation->table : NULL;
    if (!take_value(reader, &table, error))
        return FALSE;
    *examples = (ExampleSource){task_add_relation(task, table, 0), name_at(reader, 1)->place};
    examples->relation->table = table;
    return TRUE;
}

static gboolean take_negation(const FieldReader *reader, Task *task, GError **error)
{
    const char *value = NULL;
    if (!take_value(reader, &value, error))
        return FALSE;
    task->negation = g_ascii_strcasecmp(value, "on") == 0;
    return task->negation || g_ascii_strcasecmp(value, "off") == 0 ||
           fail_at(error, name_at(reader, 1)->place, "NEGATION is 'on' or 'off', not '%s'", value);
}

/* `table` is the field that names it. A line has modes on all its columns, or on none. */
static gboolean check_columns(const FieldReader *reader, guint table, gboolean is_target,
                              GError **error)
{
    const Argument *name = name_at(reader, table);
    if (reader->fields->len < table + 2 || name->modes != 0) {
        fail_at(error, name->place, "expected columns after '%s'", name->name);
        return error_advise(error,
                            is_target ? "the target's line reads like tbl_mother_2Args-Mother-Child"
                                      : "a table line reads like parent-Parent(ion)-Child(ion)");
    }
    for (guint i = table + 1; i < reader->fields->len; i++) {
        const Argument *column = name_at(reader, i);
        if (!is_target && (column->modes == 0) != (name_at(reader, 1)->modes == 0))
            return fail_at(error, column->place,
                           "only some columns of %s have modes; give them all one, or none to have "
                           "them discovered",
                           name->name);
        for (guint j = table + 1; j < i; j++) {
            if (g_ascii_strcasecmp(name_at(reader, j)->name, column->name) == 0)
                return fail_at(error, column->place, "column '%s' appears twice", column->name);
        }
    }
    return TRUE;
}

static gboolean take_relation(const FieldReader *reader, Task *task, guint table, GError **error)
{
    const gboolean is_target = task->target.relation == NULL;
    if (!check_columns(reader, table, is_target, error))
        return FALSE;
    const Argument *name = name_at(reader, table);
    if (task->lines->len == TASK_LINE_LIMIT)
        return fail_at(error, name->place, "a task may have at most %d table lines",
                       TASK_LINE_LIMIT);

    const guint arity = reader->fields->len - table - 1;
    const TaskLine line = {task_add_relation(task, name_predicate(name->name), arity),
                           g_new0(Argument, arity), name->place, 0};
    line.relation->table = name->name;
    for (guint i = 0; i < arity; i++) {
        const Field *field = field_at(reader, table + 1 + i);
        line.arguments[i] = field->argument;
        line.relation->columns[i] =
            (Column){.name = field->argument.name, .type_name = field->type_name};
    }
    if (is_target)
        task->target = line;
    else
        g_array_append_val(task->lines, line);
    return TRUE;
}

static gboolean line_has_columns(const FieldReader *reader, const TaskLine *line, guint table,
                                 ColumnList *list)
{
    gboolean has = line->relation != NULL &&
                   g_ascii_strcasecmp(line->relation->table, name_at(reader, table)->name) == 0;
    for (guint i = 0; has && i < list->count; i++) {
        const int column = task_line_column(line, name_at(reader, table + 1 + i)->name);
        list->columns[i] = (guint)column;
        has = column >= 0;
    }
    return has;
}

/* Reads a table's name and `count` columns, from field number `table` on. */
static gboolean take_columns(const FieldReader *reader, const Task *task, guint table, guint count,
                             ColumnList *list, GError **error)
{
    list->count = count;
    for (list->line = 0; list->line < task->lines->len; list->line++) {
        if (line_has_columns(reader, task_line_at(task, list->line), table, list))
            return TRUE;
    }
    list->line = TARGET_LINE;
    return (!task_is_on_table(task) && line_has_columns(reader, &task->target, table, list)) ||
           fail_at(error, name_at(reader, table)->place,
                   "no line above has the table %s with these columns",
                   name_at(reader, table)->name);
}

static gboolean take_property(const FieldReader *reader, Task *task, PropertyKind kind,
                              GError **error)
{
    const guint n_lists = kind == PROPERTY_JOIN ? 2 : 1;
    const guint n_names = reader->fields->len - 1;
    const guint count = MAX(n_names / n_lists, 1) - 1;
    if (count == 0 || count > PROPERTY_COLUMN_LIMIT || n_names % n_lists != 0 ||
        (kind > PROPERTY_FUNCTION && count != 2))
        return fail_at(error, name_at(reader, 0)->place, "expected %s-%s", PROPERTY_KEYWORDS[kind],
                       kind == PROPERTY_JOIN ? "table-columns-parent-columns"
                                             : "table-column-column");
    Property property = {.kind = kind};
    if (!take_columns(reader, task, 1, count, &property.columns, error) ||
        (kind == PROPERTY_JOIN &&
         !take_columns(reader, task, count + 2, count, &property.parent, error)))
        return FALSE;
    g_array_append_val(task->properties, property);
    return TRUE;
}

static gboolean take_constants(const FieldReader *reader, const Task *task, GError **error)
{
    if (reader->fields->len < 3)
        return fail_at(error, name_at(reader, 0)->place,
                       "expected a type and its values, as in TYPE_CONSTANTS-number-0-1");
    for (guint i = 2; i < reader->fields->len; i++) {
        const TypeConstant constant = {name_at(reader, 1)->name, name_at(reader, i)->name,
                                       name_at(reader, i)->place};
        g_array_append_val(task->constants, constant);
    }
    return TRUE;
}

/* The part of the question that the line sets, or NULL. */
static const char **subject_part(const FieldReader *reader, Subject *subject)
{
    const struct {
        const char *keyword;
        const char **value;
    } parts[] = {
        {"POSITIVE", &subject->positive},
        {"CLASS", &subject->class_column},
        {"VALUE", &subject->value},
        {"WHERE", &subject->where},
        {"TRAIN_WHERE", &subject->train_where},
        {"AS_OF", &subject->as_of},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (is_keyword(reader, parts[i].keyword))
            return parts[i].value;
    }
    return NULL;
}

static gboolean take_line(const FieldReader *reader, Task *task, GError **error)
{
    const gboolean has_target = task->target.relation != NULL;
    if (reader->plus && has_target)
        return fail_at(error, source_place(reader->source),
                       "'+' asks for recursion, and belongs at the end of the target's line");
    task->recursive |= reader->plus;
    if (is_keyword(reader, "SCHEMA_NAME"))
        return take_value(reader, &task->schema, error);
    if (is_keyword(reader, "PositiveTable"))
        return take_examples(reader, task, &task->positives, error);
    if (is_keyword(reader, "NegativeTable"))
        return take_examples(reader, task, &task->negatives, error);
    if (is_keyword(reader, "NEGATION"))
        return take_negation(reader, task, error);
    if (has_target && !task_is_on_table(task) && is_keyword(reader, "TYPE_CONSTANTS"))
        return take_constants(reader, task, error);
    if (!has_target && is_keyword(reader, "TARGET_TABLE") && reader->fields->len > 1) {
        task->subject =
            (Subject){.table = name_at(reader, 1)->name, .place = name_at(reader, 1)->place};
        return take_relation(reader, task, 1, error);
    }
    const char **part = task_is_on_table(task) ? subject_part(reader, &task->subject) : NULL;
    if (part != NULL)
        return take_value(reader, part, error);
    for (PropertyKind kind = PROPERTY_JOIN; has_target && kind < N_PROPERTIES; kind++) {
        if (is_keyword(reader, PROPERTY_KEYWORDS[kind]))
            return take_property(reader, task, kind, error);
    }
    return take_relation(reader, task, 0, error);
}

static gboolean check_subject(const Task *task, Place file, GError **error)
{
    const TaskLine *first = task_line_at(task, 0);
    const int n_questions = (task->subject.positive != NULL) +
                            (task->subject.class_column != NULL) + (task->subject.value != NULL);
    if (n_questions == 0)
        return fail_at(
            error, file,
            "no POSITIVE line, such as POSITIVE-`status = 'bad'`, and no CLASS or VALUE line");
    if (n_questions > 1)
        return fail_at(error, file, "VALUE, POSITIVE and CLASS exclude each other");
    if (task->subject.class_column != NULL &&
        task_line_column(first, task->subject.class_column) >= 0)
        return fail_at(error, first->place, "%s is the class, so rules cannot look at it",
                       task->subject.class_column);
    if (task->recursive || task->positives.relation != NULL || task->negatives.relation != NULL)
        return fail_at(error, file,
                       "a task with TARGET_TABLE has no example tables and no recursion");
    if (g_ascii_strcasecmp(first->relation->table, task->subject.table) != 0)
        return fail_at(error, first->place, "the first table line must be that of %s",
                       task->subject.table);
    for (guint i = 0; i < task->target.relation->arity; i++) {
        if (task_line_column(first, task->target.arguments[i].name) < 0)
            return fail_at(error, first->place, "this line needs the column %s",
                           task->target.arguments[i].name);
    }
    const char *as_of = task->subject.as_of;
    return as_of == NULL || task_line_column(first, as_of) >= 0 || date_read(as_of) != NULL ||
           fail_at(error, first->place, "this line needs the column %s", as_of);
}

static gboolean check_whole(const Task *task, Place file, GError **error)
{
    if (task->target.relation == NULL)
        return fail_at(error, file, "no target line, such as tbl_mother_2Args-Mother-Child");
    if (task->lines->len == 0)
        return fail_at(error, file,
                       "no table line after the target's, such as parent-Parent(ion)-Child(ion)");
    if (task_is_on_table(task))
        return check_subject(task, file, error);
    return task->positives.relation != NULL ||
           fail_at(error, file, "no PositiveTable line, such as PositiveTable-mothers");
}

Task *task_file_read(Source *source, GError **error)
{
    g_autoptr(Task) task = task_new();
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GArray) fields = g_array_new(FALSE, TRUE, sizeof(Field));
    FieldReader reader = {.source = source, .text = text, .fields = fields};
    do {
        if (!task_fields_next(&reader, error) ||
            (reader.line != NULL && !take_line(&reader, task, error)))
            return NULL;
    } while (reader.line != NULL);
    if (!check_whole(task, (Place){source_place(source).file, 0, 0}, error))
        return NULL;

    task->text = g_strdup(text->str);
    /* As a body literal the target takes any variable, unless its own line says otherwise. */
    for (guint i = 0; task->recursive && i < task->target.relation->arity; i++) {
        guint *modes = &task->target.arguments[i].modes;
        *modes |= *modes & (MODE_INPUT | MODE_FIXED | MODE_NEW | MODE_OLD)
                      ? 0U
                      : MODE_INPUT | MODE_OLD | MODE_NEW;
    }
    return g_steal_pointer(&task);
}
