/* From a finished discovery to a Task. */
#include "table/question/discovery.h"

/* A join column's type is named after the table that it finally refers to. */
static const char *type_of(const Schema *schema, guint member, guint column)
{
    for (guint hops = 0, i = 0; i < schema->joins->len && hops < schema->joins->len; i++) {
        const Property *join = &g_array_index(schema->joins, Property, i);
        for (guint j = 0; join->columns.line == member && j < join->columns.count; j++) {
            if (join->columns.columns[j] != column)
                continue;
            member = join->parent.line;
            column = join->parent.columns[j];
            hops++;
            i = G_MAXUINT;
            break;
        }
    }
    return schema_member(schema, member)->relation->table;
}

/* A key's dates are read as moments only if mode u asks for that. */
static guint modes_of(const Member *member, guint column)
{
    const guint modes = member->modes[column];
    const gboolean is_keyed_date =
        (modes & MODE_NEW) && member->relation->columns[column].date_source != DATES_AS_STORED;
    return modes == MODE_NEW ? modes | (member->reading_modes[column] & MODE_TO_PARENT)
                             : modes | member->reading_modes[column] |
                                   (is_keyed_date ? MODE_UNDECLARED_DATE : 0U);
}

static TaskLine line_of(Task *task, const Schema *schema, guint position, const guint *columns,
                        guint count)
{
    const Member *member = schema_member(schema, position);
    const TaskLine line = {task_add_relation(task, member->relation->table, count),
                           g_new0(Argument, count),
                           {NULL, 0, 0},
                           0};
    line.relation->table = member->relation->table;
    for (guint i = 0; i < count; i++) {
        line.arguments[i] = (Argument){.name = member->relation->columns[columns[i]].name,
                                       .modes = modes_of(member, columns[i])};
        line.relation->columns[i].type_name =
            line.arguments[i].modes & MODE_NEW ? type_of(schema, position, columns[i]) : NULL;
    }
    return line;
}

/* Renumbers a list from the schema's terms to the task's. FALSE if the task lacks any of it. */
static gboolean translate(const Discovery *discovery, const Task *task, ColumnList *list)
{
    const Relation *relation = schema_member(discovery->schema, list->line)->relation;
    guint line = 0;
    while (line < task->lines->len && task_line_at(task, line)->relation->table != relation->table)
        line++;
    list->line = line;
    for (guint i = 0; line < task->lines->len && i < list->count; i++) {
        const int column =
            task_line_column(task_line_at(task, line), relation->columns[list->columns[i]].name);
        if (column < 0)
            return FALSE;
        list->columns[i] = (guint)column;
    }
    return line < task->lines->len;
}

static int compare_lists(const ColumnList *a, const ColumnList *b)
{
    return a->line != b->line ? (int)a->line - (int)b->line
                              : (int)a->columns[0] - (int)b->columns[0];
}

/* The order must not depend on whether a join was declared or inferred. */
static int compare_properties(const void *first, const void *second)
{
    const Property *a = first;
    const Property *b = second;
    const int order = compare_lists(&a->columns, &b->columns);
    return order != 0 ? order : compare_lists(&a->parent, &b->parent);
}

static void add_properties(const Discovery *discovery, Task *task)
{
    const Schema *schema = discovery->schema;
    for (guint i = 0; i < schema->joins->len; i++) {
        Property join = g_array_index(schema->joins, Property, i);
        if (translate(discovery, task, &join.columns) && translate(discovery, task, &join.parent))
            g_array_append_val(task->properties, join);
    }
    for (guint i = 0; i < schema->members->len; i++) {
        const GArray *keys = schema_member(schema, i)->keys;
        for (guint j = 0; j < keys->len; j++) {
            Property function = {.kind = PROPERTY_FUNCTION,
                                 .columns = g_array_index(keys, ColumnList, j)};
            if (translate(discovery, task, &function.columns))
                g_array_append_val(task->properties, function);
        }
    }
    g_array_sort(task->properties, compare_properties);
}

Task *discovery_task(const Discovery *discovery)
{
    const Schema *schema = discovery->schema;
    const TableRequest *request = discovery->request;
    const Relation *subject = schema_member(schema, schema->subject)->relation;
    Task *task = task_new();
    task->schema = schema->db->schema;
    task->negation = request->negation;
    task->subject =
        (Subject){.table = subject->table,
                  .positive = request->positive,
                  .class_column = request->class_column,
                  .value = request->value,
                  .where = request->where,
                  .train_where = request->train_where,
                  .as_of = discovery->as_of >= 0 ? subject->columns[discovery->as_of].name
                                                 : discovery->moment};
    task->target =
        line_of(task, schema, schema->subject, discovery->key.columns, discovery->key.count);
    for (guint i = 0; i < discovery->key.count; i++) {
        task->target.arguments[i].modes = 0;
        task->target.relation->columns[i].type_name = NULL;
    }
    for (guint i = 0; i < discovery->order->len; i++) {
        const guint position = g_array_index(discovery->order, guint, i);
        guint columns[ARITY_LIMIT];
        guint count = 0;
        for (guint j = 0; j < schema_member(schema, position)->relation->arity; j++) {
            if (schema_member(schema, position)->modes[j] != 0)
                columns[count++] = j;
        }
        const TaskLine line = line_of(task, schema, position, columns, count);
        g_array_append_val(task->lines, line);
    }
    add_properties(discovery, task);
    return task;
}
