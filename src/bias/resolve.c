#include "bias/resolve.h"

#include <string.h>

#include "base/formula.h"
#include "base/names.h"
#include "bias/moments.h"
#include "db/capability.h"
#include "db/catalog.h"
#include "db/outgrown.h"
#include "db/types.h"

static Table *find_table(Db *db, Relation *relation, Place place, GError **error)
{
    Table *table = catalog_find(db, relation->table, error);
    if (table == NULL) {
        error_locate(error, place);
        return NULL;
    }
    relation->schema = table->schema;
    relation->table = table->name;
    if (table->is_view && g_str_has_prefix(table->name, "vw_") &&
        !outgrown_check(db, table->schema, table->name, error)) {
        table_free(table);
        return NULL;
    }
    /* Unlike MySQL's, PostgreSQL's catalog also shows what may not be read. */
    if (!dialect_has(db->dialect, CAPABILITY_PRIVATE_CATALOG) &&
        !db_run(db, error, "SELECT 1 FROM %T LIMIT 0", table->schema, table->name))
        g_clear_pointer(&table, table_free);
    return table;
}

static gboolean check_usable(const Column *column, const Table *table, Place place, GError **error)
{
    return column_check_usable(column, table->name, error) || error_locate(error, place);
}

/* Prolog facts name no columns, so `load` calls them arg1, arg2 and so on. A line that names as
 * many columns, and none of those, takes them by position. */
static gboolean is_positional(const Table *table, const TaskLine *line)
{
    gboolean positional = table->columns->len >= line->relation->arity;
    for (guint i = line->relation->arity; i < table->columns->len; i++)
        positional &= table_column_at(table, i)->invisible;
    for (guint i = 0; positional && i < line->relation->arity; i++) {
        g_autofree char *name = g_strdup_printf("arg%u", i + 1);
        positional = strcmp(table_column_at(table, i)->name, name) == 0 &&
                     table_column(table, line->arguments[i].name, NULL) == NULL;
    }
    return positional;
}

/* Describes a theory that has been learned in this run, if the relation names one. */
static Table *find_unpublished(const Task *task, Dialect dialect, Relation *relation)
{
    for (guint i = 0; task->unpublished != NULL && i < task->unpublished->len; i++) {
        const Relation *learned = task->unpublished->pdata[i];
        if (!dialect_same_name(dialect, learned->table, relation->table))
            continue;
        relation->schema = learned->schema;
        relation->query = learned->query;
        Table *table = g_new(Table, 1);
        *table = (Table){.schema = learned->schema,
                         .name = learned->table,
                         .is_view = TRUE,
                         .columns = g_array_new(FALSE, TRUE, sizeof(Column))};
        g_array_append_vals(table->columns, learned->columns, learned->arity);
        return table;
    }
    return NULL;
}

/* A name that the table does not have may spell a formula. */
static gboolean find_column(Dialect dialect, const Table *table, const char *name, Column *column,
                            GError **error)
{
    if (table_column(table, name, NULL) == NULL && formula_is_spelled(name)) {
        g_autoptr(GArray) columns = g_array_copy(table->columns);
        for (guint i = 0; i < columns->len; i++)
            type_open_document(dialect, &g_array_index(columns, Column, i));
        return formula_read(name, columns, column, error);
    }
    const Column *found = table_column(table, name, error);
    if (found != NULL)
        *column = *found;
    return found != NULL;
}

static gboolean resolve_line(const Task *task, Db *db, const TaskLine *line, GError **error)
{
    g_autoptr(Table) table = find_unpublished(task, db->dialect, line->relation);
    if (table == NULL && ((table = find_table(db, line->relation, line->place, error)) == NULL ||
                          !catalog_mark_unindexed(db, table, error)))
        return FALSE;
    const char *predicate = name_predicate(table->name);
    line->relation->predicate =
        table->is_view && g_str_has_prefix(predicate, "vw_") && !task_is_on_table(task)
            ? g_intern_string(predicate + strlen("vw_"))
            : predicate;
    const gboolean positional = is_positional(table, line);
    for (guint i = 0; i < line->relation->arity; i++) {
        const Argument *argument = &line->arguments[i];
        Column *column = &line->relation->columns[i];
        const char *type_name = column->type_name;
        if (positional)
            *column = *table_column_at(table, i);
        else if (!find_column(db->dialect, table, argument->name, column, error))
            return error_locate(error, argument->place);
        if (!check_usable(column, table, argument->place, error))
            return FALSE;
        if (column->formula != NULL &&
            (!task_is_on_table(task) ||
             (line == task_line_at(task, 0) && task_target_argument(task, argument->name) >= 0) ||
             (argument->modes & (MODE_DATED | MODE_UNDECLARED_DATE))))
            return fail_at(error, argument->place,
                           "a derived value goes with a task on a table, and can neither be its "
                           "key nor date a row");
        column->type_name = type_name;
    }
    return TRUE;
}

/* On a join column, mode d says that a row is as old as the row that it refers to. */
static gboolean check_modes(const TaskLine *line, GError **error)
{
    for (guint i = 0; i < line->relation->arity; i++) {
        const Argument *argument = &line->arguments[i];
        const Column *column = &line->relation->columns[i];
        if ((argument->modes & (MODE_DATED | MODE_NEW)) == MODE_DATED &&
            column_kind(column) != KIND_DATE)
            return fail_at(error, argument->place, "mode d needs a date, and %s.%s is %s",
                           line->relation->table, column->name, column_kind_name(column));
        if ((argument->modes & MODE_THRESHOLD) && !column_is_ordered(column))
            return fail_at(error, argument->place,
                           "mode t needs a number or a date, and %s.%s is %s",
                           line->relation->table, column->name, column_kind_name(column));
    }
    return TRUE;
}

static gboolean resolve_examples(Db *db, Relation *target, const ExampleSource *source,
                                 GError **error)
{
    g_autoptr(Table) table = find_table(db, source->relation, source->place, error);
    if (table == NULL)
        return FALSE;
    table_fit_arity(table, target->arity);
    if (table->columns->len != target->arity)
        return fail_at(error, source->place,
                       "wrong arity: %s has %u column%s, but the target %s has %u argument%s",
                       table->name, table->columns->len, plural(table->columns->len),
                       target->predicate, target->arity, plural(target->arity));
    source->relation->arity = target->arity;
    source->relation->columns = g_memdup2(table->columns->data, target->arity * sizeof(Column));
    for (guint i = 0; i < target->arity; i++) {
        Column *argument = &target->columns[i];
        const Column *column = table_column_at(table, i);
        if (!check_usable(column, table, source->place, error))
            return FALSE;
        if (argument->type != COLUMN_UNKNOWN && column->type != COLUMN_UNKNOWN &&
            column_kind(argument) != column_kind(column))
            return fail_at(error, source->place, "%s.%s is %s, but in the positive table %s is %s",
                           table->name, column->name, column_kind_name(column), argument->name,
                           column_kind_name(argument));
        const char *type_name = argument->type_name;
        column_widen(argument, column);
        argument->type_name = source->relation->columns[i].type_name = type_name;
    }
    return TRUE;
}

/* The columns that can hold a variable which another column holds too. */
static GPtrArray *joining_columns(const Task *task)
{
    GPtrArray *columns = g_ptr_array_new();
    Relation *const examples[] = {task->target.relation, task->positives.relation,
                                  task->negatives.relation};
    for (gsize i = 0; i < G_N_ELEMENTS(examples); i++) {
        for (guint j = 0; examples[i] != NULL && j < examples[i]->arity; j++)
            g_ptr_array_add(columns, &examples[i]->columns[j]);
    }
    for (guint i = 0; i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        for (guint j = 0; j < line->relation->arity; j++) {
            if ((line->arguments[j].modes & ~(guint)(MODE_CONSTANT | MODE_MISSING)) != 0 ||
                task_tied_argument(task, line, j) >= 0)
                g_ptr_array_add(columns, &line->relation->columns[j]);
        }
    }
    return columns;
}

/* Whether it is a constant that has met no column yet. It takes the collation of the first one, so
 * that the server can still use that column's index. */
static gboolean is_free(const Column *column)
{
    return formula_is(column, FORMULA_TEXT) && !column->converted;
}

/* Equality must be transitive, so all text that can meet is compared under one collation. */
static void unify_collations(const Task *task)
{
    g_autoptr(GPtrArray) columns = joining_columns(task);
    for (gboolean changed = TRUE; changed;) {
        changed = FALSE;
        for (guint i = 0; i < columns->len; i++) {
            for (guint j = 0; j < i; j++) {
                Column *a = columns->pdata[i];
                Column *b = columns->pdata[j];
                Column alike = *b;
                alike.collation = a->collation;
                if (a->collation == b->collation || a->type != COLUMN_TEXT ||
                    !column_joins(a, &alike))
                    continue;
                const char *common = is_free(a)   ? b->collation
                                     : is_free(b) ? a->collation
                                                  : collation_common(a->collation, b->collation);
                column_collate(a, common);
                column_collate(b, common);
                changed = TRUE;
            }
        }
    }
}

static gboolean is_inexact(const Column *column)
{
    return column->type == COLUMN_FLOAT || column->type == COLUMN_DOUBLE;
}

/* The rows of a recursive theory are kept in the target's types, and come from the background,
 * whose columns may be wider than those of the examples. */
static void widen_recursive_target(const Task *task)
{
    const Relation *target = task->target.relation;
    for (guint i = 0; task->recursive && i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        for (guint from = 0; from < line->relation->arity; from++) {
            const Column *column = &line->relation->columns[from];
            const gboolean may_reach_head =
                (line->arguments[from].modes & (MODE_INPUT | MODE_FIXED | MODE_OLD)) != 0;
            for (guint to = 0; to < target->arity; to++) {
                Column *argument = &target->columns[to];
                if ((may_reach_head || task_head_argument(task, line, from) == (int)to) &&
                    column_joins(argument, column) && is_inexact(argument) == is_inexact(column)) {
                    const gboolean nullable = argument->nullable;
                    column_widen(argument, column);
                    argument->nullable = nullable;
                }
            }
        }
    }
}

static gboolean same_columns(const Relation *a, const Relation *b)
{
    gboolean same = a->table == b->table && a->arity == b->arity;
    for (guint i = 0; same && i < a->arity; i++)
        same = a->columns[i].name == b->columns[i].name &&
               a->columns[i].collation == b->columns[i].collation &&
               a->columns[i].type_name == b->columns[i].type_name;
    return same;
}

static gboolean is_name_taken(const Task *task, guint n_lines, const Relation *relation)
{
    for (guint i = 0; i <= n_lines; i++) {
        const Relation *other =
            i < n_lines ? task_line_at(task, i)->relation : task->target.relation;
        const guint arity = other->arity + (i == n_lines && task->subject.class_column != NULL);
        if (other->predicate == relation->predicate && arity == relation->arity)
            return TRUE;
    }
    return FALSE;
}

/* Lines over the same columns share a relation. Others get distinct predicates, so that a printed
 * rule reads back as what it was. */
static void name_predicates(const Task *task)
{
    for (guint i = 0; i < task->lines->len; i++) {
        TaskLine *line = task_line_at(task, i);
        guint twin = 0;
        while (!same_columns(task_line_at(task, twin)->relation, line->relation))
            twin++;
        line->relation = task_line_at(task, twin)->relation;
        const char *stem = line->relation->predicate;
        for (guint number = 2; twin == i && is_name_taken(task, i, line->relation); number++)
            line->relation->predicate = name_make("%s_%u", stem, number);
    }
}

/* A column that always holds a head argument must be able to. One that may is worth a warning. */
static gboolean check_head_links(const Task *task, const TaskLine *line, const Notes *notes,
                                 GError **error)
{
    const Relation *target = task->target.relation;
    for (guint i = 0; i < line->relation->arity; i++) {
        const Argument *argument = &line->arguments[i];
        const Column *column = &line->relation->columns[i];
        const int held = task_head_argument(task, line, i);
        if (held >= 0 && argument->modes != 0 &&
            column_kind(column) != column_kind(&target->columns[held]))
            return fail_at(error, argument->place,
                           "%s.%s is %s, but the target's argument of that name is %s",
                           line->relation->table, column->name, column_kind_name(column),
                           column_kind_name(&target->columns[held]));
        gboolean fits = argument->modes != MODE_INPUT;
        for (guint j = 0; j < target->arity; j++)
            fits |= column_joins(column, &target->columns[j]);
        if (!fits)
            note(notes, NOTE_WARNING,
                 "%s:%u: no rule can use %s: %s has only mode i, and is %s, of a type that no "
                 "argument of the target has",
                 line->place.file, line->place.line, line->relation->table, column->name,
                 column_kind_name(column));
    }
    return TRUE;
}

static gboolean resolve_constant(const Task *task, TypeConstant *constant, GError **error)
{
    const Column *column = task_column_of_type(task, constant->type_name);
    if (column == NULL)
        return fail_at(error, constant->place, "no column has the type %s, as in Column(io:%s)",
                       constant->type_name, constant->type_name);
    g_autofree char *text = column_read_constant(column, constant->text);
    if (text == NULL)
        return fail_at(error, constant->place, "'%s' does not fit the type %s, which is %s",
                       constant->text, constant->type_name, column_kind_name(column));
    constant->text = g_intern_string(text);
    return TRUE;
}

gboolean task_resolve(Task *task, Db *db, const Notes *notes, GError **error)
{
    for (guint i = 0; i < task->lines->len; i++) {
        if (!resolve_line(task, db, task_line_at(task, i), error))
            return FALSE;
    }
    if (!moments_resolve(task, db->dialect, error))
        return FALSE;
    for (guint i = 0; i < task->lines->len; i++) {
        if (!check_modes(task_line_at(task, i), error))
            return FALSE;
    }
    if (task_is_on_table(task)) {
        unify_collations(task);
        name_predicates(task);
        return TRUE;
    }
    Relation *target = task->target.relation;
    if (!resolve_examples(db, target, &task->positives, error) ||
        (task->negatives.relation != NULL &&
         !resolve_examples(db, target, &task->negatives, error)))
        return FALSE;
    unify_collations(task);
    widen_recursive_target(task);
    name_predicates(task);
    for (guint i = 0; i < task->constants->len; i++) {
        if (!resolve_constant(task, &g_array_index(task->constants, TypeConstant, i), error))
            return FALSE;
    }
    for (guint i = 0; i < task->lines->len; i++) {
        if (!check_head_links(task, task_line_at(task, i), notes, error))
            return FALSE;
    }
    return TRUE;
}
