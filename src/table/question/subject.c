#include "table/question/subject.h"

#include <string.h>

#include "db/catalog.h"
#include "db/types.h"
#include "schema/dates.h"
#include "sqlgen/relation_sql.h"
#include "sqlgen/view.h"
#include "table/question/amounts.h"
#include "table/question/classes.h"

const char *subject_teaching(Dialect dialect, const Subject *subject, const Column *created)
{
    g_auto(Sql) sql = sql_new(dialect);
    if (subject->train_where != NULL)
        sql_add(&sql, "(%s)", subject->train_where);
    if (subject->moment != NULL && created != NULL) {
        g_autofree char *name = sql_format(dialect, "%I", created->name);
        g_autofree char *date = type_as_date(dialect, created, name);
        g_autofree char *moment = type_constant(dialect, created, subject->moment);
        sql_item(&sql, " AND ", "(%s < %s OR %s IS NULL)", date, moment, date);
    }
    return sql.text->len > 0 ? g_intern_string(sql.text->str) : NULL;
}

static const char *class_filter(const Subject *subject, const char *prefix)
{
    g_autoptr(GString) filter = g_string_new(NULL);
    if (subject->where != NULL)
        g_string_append_printf(filter, "(%s) AND ", subject->where);
    if (subject->teaching != NULL)
        g_string_append_printf(filter, "%s AND ", subject->teaching);
    g_string_append_printf(filter, "%s(%s)", prefix, subject->positive);
    return g_intern_string(filter->str);
}

gboolean subject_classify(Db *db, const Subject *subject, const Relation *table, Classes *classes,
                          GError **error)
{
    *classes = (Classes){{class_filter(subject, "NOT "), class_filter(subject, "")}, {0, 0}, 0};
    g_autoptr(GError) cause = NULL;
    g_autoptr(GPtrArray) rows = db_rows(
        db, &cause,
        "SELECT COUNT(CASE WHEN %s THEN 1 END), COUNT(CASE WHEN %s THEN 1 END), COUNT(CASE WHEN "
        "(%s) AND %s THEN 1 END) FROM %T",
        classes->filters[0], classes->filters[1], subject->where != NULL ? subject->where : "1 = 1",
        subject->teaching != NULL ? subject->teaching : "1 = 1", table->schema, table->table);
    if (error_is(cause, ERROR_INTERRUPTED))
        return error_pass(error, &cause);
    if (rows == NULL)
        return fail(error, error_is(cause, ERROR_FAILED) ? ERROR_INPUT : (ErrorCode)cause->code,
                    "the server refuses the condition on %s: %s", table->table, cause->message);
    for (guint label = 0; label < 2; label++) {
        classes->counts[label] = db_cell_count(rows, 0, label);
        if (classes->counts[label] == 0)
            return fail(
                error, ERROR_INPUT,
                "the condition is %s for no row of %s%s%s, so there is nothing to tell apart",
                label == 1 ? "true" : "false", table->table,
                subject->teaching != NULL ? " with " : "",
                subject->teaching != NULL ? subject->teaching : "");
    }
    classes->n_unknown = db_cell_count(rows, 0, 2) - classes->counts[0] - classes->counts[1];
    return TRUE;
}

static void resolve_examples(Task *task, ExampleSource *source, const char *filter)
{
    const Relation *target = task->target.relation;
    const Relation *table = task_line_at(task, 0)->relation;
    *source =
        (ExampleSource){task_add_relation(task, table->table, target->arity), task->subject.place};
    source->relation->schema = table->schema;
    source->relation->table = table->table;
    source->relation->filter = filter;
    for (guint i = 0; i < target->arity; i++)
        source->relation->columns[i] = target->columns[i];
}

static gboolean check_key(Db *db, const Task *task, GError **error)
{
    const Relation *table = task_line_at(task, 0)->relation;
    const Relation *key = task->target.relation;
    g_autoptr(Table) described = catalog_table(db, table->schema, table->table, error);
    g_autoptr(GPtrArray) indexes = described != NULL ? catalog_indexes(db, described, error) : NULL;
    for (guint i = 0; indexes != NULL && i < indexes->len; i++) {
        const TableIndex *index = indexes->pdata[i];
        gboolean within = index->unique;
        for (guint j = 0; j < index->columns->len; j++)
            within &= task_target_argument(task, index->columns->pdata[j]) >= 0;
        if (within)
            return TRUE;
    }
    g_autofree char *columns = relation_sql_columns(db->dialect, NULL, key);
    guint64 repeated = 0;
    return indexes != NULL &&
           db_count(db, &repeated, error,
                    "SELECT 1 FROM %T GROUP BY %s HAVING COUNT(*) > 1 LIMIT 1", table->schema,
                    table->table, columns) &&
           (repeated == 0 ||
            fail(error, ERROR_INPUT, "%s is no key of %s: it is the same in several rows", columns,
                 table->table));
}

static gboolean estimate_rows(Db *db, TaskLine *line, GError **error)
{
    const Relation *relation = line->relation;
    return relation->query != NULL
               ? db_count(db, &line->rows, error, "SELECT COUNT(*) FROM (%s) AS hv_t",
                          relation->query)
               : catalog_estimate_rows(db, relation->schema, relation->table, &line->rows, error);
}

static gboolean check_joins(const Task *task, GError **error)
{
    for (guint i = 0; i < task->properties->len; i++) {
        const Property *join = task_property_at(task, i);
        for (guint j = 0; join->kind == PROPERTY_JOIN && j < join->columns.count; j++) {
            const TaskLine *child = task_line_of(task, &join->columns);
            const TaskLine *parent = task_line_of(task, &join->parent);
            const Column *a = &child->relation->columns[join->columns.columns[j]];
            const Column *b = &parent->relation->columns[join->parent.columns[j]];
            if (column_kind(a) != column_kind(b))
                return fail_at(error, child->place,
                               "%s.%s is %s, and cannot join %s.%s, which is %s",
                               child->relation->table, a->name, column_kind_name(a),
                               parent->relation->table, b->name, column_kind_name(b));
        }
    }
    return TRUE;
}

int subject_date(const Task *task)
{
    const TaskLine *line = task_line_at(task, 0);
    if (task->subject.as_of != NULL && task->subject.moment == NULL)
        return task_line_column(line, task->subject.as_of);
    int date = task_line_dating(line);
    for (guint i = 0; date < 0 && i < line->relation->arity; i++) {
        if (column_kind(&line->relation->columns[i]) == KIND_DATE &&
            (line->arguments[i].modes & MODE_THRESHOLD) && !dates_is_birth(line->arguments[i].name))
            date = (int)i;
    }
    return date;
}

guint subject_count_classes(const Task *task)
{
    return task->subject.classes != NULL ? task->subject.classes->len : 2;
}

static char *class_number(const Subject *subject, Dialect dialect)
{
    if (subject->classes == NULL)
        return g_strdup_printf("CASE WHEN (%s) THEN 0 WHEN NOT (%s) THEN 1 END", subject->positive,
                               subject->positive);
    Sql sql = sql_new(dialect);
    sql_add(&sql, "CASE");
    for (guint i = 0; i < subject->classes->len; i++)
        sql_add(&sql, " WHEN %s THEN %u",
                classes_condition(dialect,
                                  &subject->classifier->columns[subject->classifier->arity - 1],
                                  subject->classes->pdata[i]),
                i);
    sql_add(&sql, " END");
    return sql_steal(&sql);
}

char *subject_class_number(const Task *task, Dialect dialect)
{
    g_autofree char *number = class_number(&task->subject, dialect);
    return task->subject.teaching != NULL
               ? g_strdup_printf("CASE WHEN %s THEN %s END", task->subject.teaching, number)
               : g_steal_pointer(&number);
}

static gboolean resolve_classes(Task *task, Db *db, GError **error)
{
    Subject *subject = &task->subject;
    const Relation *target = task->target.relation;
    subject->classifier = task_add_relation(task, target->predicate, target->arity + 1);
    subject->classifier->decides = TRUE;
    memcpy(subject->classifier->columns, target->columns, target->arity * sizeof(Column));
    subject->classes = classes_read(db, subject, task_line_at(task, 0)->relation,
                                    &subject->classifier->columns[target->arity], error);
    if (subject->classes != NULL)
        subject->positive = classes_condition(
            db->dialect, &subject->classifier->columns[target->arity], subject->classes->pdata[0]);
    return subject->classes != NULL;
}

static gboolean resolve_value(Task *task, Db *db, const Notes *notes, GError **error)
{
    Amounts amounts;
    if (!amounts_read(db, &task->subject, task_line_at(task, 0)->relation, &amounts, error))
        return FALSE;
    amounts_review(&amounts, &task->subject, notes);
    task->subject.positive = amounts_condition(&task->subject, amounts.mean);
    return TRUE;
}

gboolean subject_resolve(Task *task, Db *db, const Notes *notes, GError **error)
{
    Subject *subject = &task->subject;
    const TaskLine *first = task_line_at(task, 0);
    Relation *table = first->relation;
    Relation *target = task->target.relation;
    if (subject->as_of != NULL &&
        column_kind(&table->columns[task_line_column(first, subject->as_of)]) != KIND_DATE)
        return fail_at(error, first->place, "AS_OF needs a date, and %s.%s is none", table->table,
                       subject->as_of);
    table->anchors = TRUE;
    for (guint i = 0; i < target->arity; i++)
        target->columns[i] =
            table->columns[task_line_column(first, task->target.arguments[i].name)];

    const int created = task_line_dating(first);
    subject->teaching =
        subject_teaching(db->dialect, subject, created >= 0 ? &table->columns[created] : NULL);
    Classes classes;
    if (!check_joins(task, error) || !check_key(db, task, error) ||
        (subject->class_column != NULL && !resolve_classes(task, db, error)) ||
        (subject->value != NULL && !resolve_value(task, db, notes, error)) ||
        !subject_classify(db, subject, table, &classes, error))
        return FALSE;
    if (classes.n_unknown > 0 && subject->value == NULL)
        note(notes, NOTE_INFO,
             "the label is NULL in %" G_GUINT64_FORMAT
             " row%s, which neither teach nor count in the figures; the views judge them all the "
             "same",
             classes.n_unknown, plural(classes.n_unknown));

    resolve_examples(task, &task->negatives, classes.filters[0]);
    resolve_examples(task, &task->positives, classes.filters[1]);
    subject->population = task_add_relation(task, table->predicate, 0);
    *subject->population = *table;
    subject->population->columns = g_memdup2(table->columns, table->arity * sizeof(Column));
    subject->population->filter = subject->where;

    for (guint i = 0; i < task->lines->len; i++) {
        if (!estimate_rows(db, task_line_at(task, i), error))
            return FALSE;
    }
    return TRUE;
}
