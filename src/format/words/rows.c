#include "format/words/rows.h"

#include <string.h>

#include "base/names.h"

static void note_origins(RowScope *rows, const SpokenRow *row, VarSet known)
{
    for (guint i = row->literal->arity; i-- > 0;) {
        const Term term = row->literal->args[i];
        if (term_is_variable(term) && !varset_has(&known, term.variable)) {
            rows->origins[term.variable] = row;
            rows->places[term.variable] = i;
        }
    }
}

static SpokenRow *new_row(const Literal *literal)
{
    SpokenRow *row = g_new(SpokenRow, 1);
    *row = (SpokenRow){.literal = literal, .name = literal->relation->table, .remark = ""};
    return row;
}

void rows_init(RowScope *rows, const Task *task, const Literal *anchor)
{
    *rows = (RowScope){.task = task, .rows = g_ptr_array_new_with_free_func(g_free)};
    g_ptr_array_add(rows->rows, new_row(anchor));
    note_origins(rows, rows_at(rows, 0), (VarSet){{0}});
}

void rows_clear(RowScope *rows)
{
    g_clear_pointer(&rows->rows, g_ptr_array_unref);
}

void rows_leave(RowScope *rows, guint count)
{
    g_ptr_array_set_size(rows->rows, (int)count);
}

static const char *table_of(const SpokenRow *row)
{
    return row->literal->relation->table;
}

static gboolean is_of(const Task *task, const ColumnList *columns, const SpokenRow *row)
{
    return task_line_of(task, columns)->relation->table == table_of(row);
}

/* Whether `child` refers to `parent` by this join. */
static gboolean follows(const Task *task, const Property *join, const SpokenRow *child,
                        const SpokenRow *parent)
{
    gboolean matches = join->kind == PROPERTY_JOIN && is_of(task, &join->columns, child) &&
                       is_of(task, &join->parent, parent);
    for (guint i = 0; matches && i < join->columns.count; i++) {
        const guint from = join->columns.columns[i];
        const guint to = join->parent.columns[i];
        matches = from < child->literal->arity && to < parent->literal->arity &&
                  term_equal(child->literal->args[from], parent->literal->args[to]);
    }
    return matches;
}

/* Whether the names of the two tables are enough to tell which join is meant, and which way. */
static gboolean is_obvious(const Task *task, const Property *join, const SpokenRow *a,
                           const SpokenRow *b)
{
    guint count = 0;
    for (guint i = 0; i < task->properties->len; i++) {
        const Property *other = task_property_at(task, i);
        if (other->kind != PROPERTY_JOIN)
            continue;
        count += is_of(task, &other->columns, a) && is_of(task, &other->parent, b);
        count += is_of(task, &other->columns, b) && is_of(task, &other->parent, a);
    }
    const Relation *parent = task_line_of(task, &join->parent)->relation;
    for (guint i = 0; i < join->parent.count; i++)
        count += parent->columns[join->parent.columns[i]].formula != NULL;
    return count == 1;
}

static const char *referring_columns(const Task *task, const Property *join)
{
    const Relation *child = task_line_of(task, &join->columns)->relation;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < join->columns.count; i++)
        g_string_append_printf(names, "%s%s", i > 0 ? " and " : "",
                               child->columns[join->columns.columns[i]].name);
    return g_intern_string(names->str);
}

/* "billing_address" for billing_address_id to address, and "sender account" for sender to account.
 * NULL if the column has no role to tell of. */
static const char *role_of(const char *column, const char *table)
{
    g_autoptr(GRegex) mark = g_regex_new("(?i:^(id|fk)_|_id$)|(?<=[a-z])I[dD]$", 0, 0, NULL);
    g_autofree char *role = g_regex_replace_literal(mark, column, -1, 0, "", 0, NULL);
    if (role == NULL || g_ascii_strncasecmp(role, table, strlen(role)) == 0)
        return NULL;
    return strstr(role, table) != NULL ? g_intern_string(role) : name_phrase("%s %s", role, table);
}

/* `refers` says that the row holds the foreign key, and its parent the key. */
static void link_by(const Task *task, const Property *join, gboolean refers, SpokenRow *row)
{
    const ColumnList *own = refers ? &join->columns : &join->parent;
    row->link = LINK_JOIN;
    VarSet keys = {{0}};
    for (guint i = 0; i < own->count; i++) {
        row->linked[own->columns[i]] = TRUE;
        if (term_is_variable(row->literal->args[own->columns[i]]))
            varset_add(&keys, row->literal->args[own->columns[i]].variable);
    }
    row->is_look_up = task_function_for(task, row->literal, keys) != NULL;
    if (is_obvious(task, join, row, row->parent))
        return;
    const char *columns = referring_columns(task, join);
    row->remark = refers
                      ? name_phrase(" (whose %s point%s to it)", columns, own->count > 1 ? "" : "s")
                      : name_phrase(" (by %s)", columns);
    row->role = !refers && own->count == 1 ? role_of(columns, row->name) : NULL;
}

static gboolean find_join(const Task *task, SpokenRow *row)
{
    for (guint i = 0; i < task->properties->len; i++) {
        const Property *join = task_property_at(task, i);
        const gboolean refers = follows(task, join, row, row->parent);
        if (refers || follows(task, join, row->parent, row)) {
            link_by(task, join, refers, row);
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean find_shared_columns(SpokenRow *row)
{
    const Literal *own = row->literal;
    const Literal *other = row->parent->literal;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < own->arity; i++) {
        const char *name = own->relation->columns[i].name;
        for (guint j = 0; j < other->arity; j++)
            row->linked[i] |= term_is_variable(own->args[i]) &&
                              term_equal(own->args[i], other->args[j]) &&
                              g_str_equal(name, other->relation->columns[j].name);
        if (row->linked[i])
            g_string_append_printf(names, "%s%s", names->len > 0 ? " and " : "", name);
    }
    if (names->len > 0) {
        row->link = LINK_SIBLING;
        row->remark = name_phrase(" with the same %s", names->str);
    }
    return names->len > 0;
}

/* The nearest row that a join leads from is the parent; failing that, the nearest sibling. */
static void find_parent(const RowScope *rows, SpokenRow *row)
{
    for (guint i = rows->rows->len; i-- > 0;) {
        row->parent = rows_at(rows, i);
        if (find_join(rows->task, row))
            return;
    }
    for (guint i = rows->rows->len; i-- > 0;) {
        row->parent = rows_at(rows, i);
        if (find_shared_columns(row))
            return;
    }
}

/* Two rows that would have one name are numbered. */
static void tell_apart(const RowScope *rows, SpokenRow *row)
{
    guint n_alike = 0;
    for (guint i = 1; i < rows->rows->len; i++)
        n_alike += !rows_at(rows, i)->is_look_up && table_of(rows_at(rows, i)) == table_of(row);
    if (n_alike == 0)
        return;
    row->name = name_phrase("%s #%u", table_of(row), n_alike + 1);
    row->remark = name_phrase(" (called %s)%s", row->name, row->remark);
}

const SpokenRow *rows_add(RowScope *rows, const Literal *literal, VarSet known, gboolean is_read)
{
    SpokenRow *row = new_row(literal);
    find_parent(rows, row);
    if (!varset_meets(literal_variables(literal), known))
        row->remark = " (linked to it or not)";
    row->is_look_up &= is_read;
    if (row->is_look_up)
        row->name = row->role != NULL ? row->role : name_phrase("%s%s", row->name, row->remark);
    else
        tell_apart(rows, row);
    note_origins(rows, row, known);
    g_ptr_array_add(rows->rows, row);
    return row;
}

const char *rows_name(const RowScope *rows, const SpokenRow *row, const SpokenRow *home)
{
    if (row == home)
        return "";
    if (row == rows_at(rows, 0))
        return name_phrase("this %s", row->name);
    if (!row->is_look_up)
        return home != NULL ? name_phrase("that %s", row->name) : row->name;
    const char *way = rows_name(rows, row->parent, home);
    return *way == '\0'
               ? row->name
               : name_phrase("%s'%s %s", way, g_str_has_suffix(way, "s") ? "" : "s", row->name);
}
