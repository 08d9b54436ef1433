/* Discovery for a task on a table: joins, then the role of each column, then leaks. */
#include <string.h>

#include "format/task/task_text.h"
#include "schema/infer.h"
#include "schema/roles.h"
#include "table/question/classes.h"
#include "table/question/discovery.h"
#include "table/question/subject.h"

enum { JOIN_DISTANCE = 4, TABLE_LIMIT = 100, SPLIT_LIMIT = 3 };

static void discovery_clear(Discovery *discovery)
{
    schema_free(discovery->schema);
    g_free(discovery->usable);
    g_hash_table_unref(discovery->included);
    g_array_unref(discovery->order);
    g_ptr_array_unref(discovery->remarks);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Discovery, discovery_clear)

/* `column` is NULL for the whole table. */
static void leave_out(const Discovery *discovery, const Member *member, const char *column,
                      const char *why)
{
    g_autofree char *name = g_strjoin(".", member->relation->table, column, NULL);
    discovery_remark(discovery, "Left out: %s, %s.", name, why);
    omissions_add(discovery->omissions, FALSE, name, "%s", why);
}

static gboolean is_subjects_key(const Discovery *discovery, guint member, guint column)
{
    for (guint i = 0; member == discovery->schema->subject && i < discovery->key.count; i++) {
        if (discovery->key.columns[i] == column)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_open(const Discovery *discovery, const ColumnList *list)
{
    gboolean open = discovery->usable[list->line];
    for (guint i = 0; i < list->count; i++)
        open &= !schema_member(discovery->schema, list->line)->hidden[list->columns[i]] ||
                is_subjects_key(discovery, list->line, list->columns[i]);
    return open;
}

static gboolean is_reached(const Discovery *discovery, guint member, guint end)
{
    for (guint i = 0; i < end; i++) {
        if (g_array_index(discovery->order, guint, i) == member)
            return TRUE;
    }
    return FALSE;
}

/* A join between the member and one of the first `end` that have been reached, or NULL. */
static const Property *link_of(const Discovery *discovery, guint member, guint end)
{
    for (guint i = 0; i < discovery->schema->joins->len; i++) {
        const Property *join = &g_array_index(discovery->schema->joins, Property, i);
        if ((join->columns.line == member && is_reached(discovery, join->parent.line, end)) ||
            (join->parent.line == member && is_reached(discovery, join->columns.line, end)))
            return join;
    }
    return NULL;
}

static void drop_closed_joins(const Discovery *discovery)
{
    GArray *joins = discovery->schema->joins;
    for (guint i = joins->len; i-- > 0;) {
        const Property *join = &g_array_index(joins, Property, i);
        if (!is_open(discovery, &join->columns) || !is_open(discovery, &join->parent))
            g_array_remove_index(joins, i);
    }
}

static void reach_tables(const Discovery *discovery)
{
    const Schema *schema = discovery->schema;
    drop_closed_joins(discovery);
    GArray *order = g_array_append_val(discovery->order, schema->subject);
    const char *unreached = "which no short chain of joins reaches";
    for (guint distance = 0; distance < JOIN_DISTANCE; distance++) {
        const guint end = order->len;
        for (guint member = 0; member < schema->members->len; member++) {
            if (!is_reached(discovery, member, order->len) &&
                link_of(discovery, member, end) != NULL)
                g_array_append_val(order, member);
        }
        /* Tables equally far away go together, so that their names do not decide. */
        if (distance > 0 && order->len > TABLE_LIMIT) {
            g_array_set_size(order, end);
            unreached = "which is too many joins away, among so many tables (--exclude some)";
            break;
        }
    }
    for (guint i = 0; i < schema->members->len; i++) {
        const Member *member = schema_member(schema, i);
        const char *why = member->is_view ? "a view (--include takes it)" : "excluded";
        if (!is_reached(discovery, i, order->len))
            leave_out(discovery, member, NULL, discovery->usable[i] ? unreached : why);
    }
}

static gboolean is_included(const Discovery *discovery, const Member *member, guint column)
{
    return g_hash_table_contains(discovery->included, &member->relation->columns[column]);
}

/* `dating` is the column that dates the member's rows under --as-of, or -1. */
static guint modes_for(const Discovery *discovery, guint position, guint column, int dating,
                       const char **reason)
{
    const Member *member = schema_member(discovery->schema, position);
    const Column *own = &member->relation->columns[column];
    const guint always = (is_subjects_key(discovery, position, column) ? MODE_NEW : 0U) |
                         ((int)column == dating ? MODE_DATED : 0U);
    *reason = "named in the condition, or excluded";
    if (member->hidden[column])
        return always;
    guint modes = roles_modes(discovery->schema, position, column, reason);
    if (is_included(discovery, member, column) &&
        !(modes & (MODE_NEW | MODE_CONSTANT | MODE_THRESHOLD)))
        return always | modes | (column_is_ordered(own) ? MODE_THRESHOLD : MODE_CONSTANT);
    /* Another date of a related row, such as when it was closed, may lie after the example's. */
    if (dating >= 0 && position != discovery->schema->subject && column_kind(own) == KIND_DATE &&
        !is_included(discovery, member, column)) {
        *reason = "may lie after the --as-of date";
        modes = 0;
    }
    return always | (always & MODE_NEW && discovery->key.count == 1 ? 0 : modes);
}

static gboolean assign_modes(const Discovery *discovery, guint position, GError **error)
{
    Member *member = schema_member(discovery->schema, position);
    if (member_survey(member, discovery->schema->db, error) == NULL)
        return FALSE;
    const int dating = position == discovery->schema->subject || discovery->as_of < 0
                           ? discovery->as_of
                           : roles_dating_column(member);
    for (guint i = 0; i < member->relation->arity; i++) {
        const char *reason = NULL;
        member->modes[i] = modes_for(discovery, position, i, dating, &reason);
        if (member->modes[i] == 0)
            leave_out(discovery, member, member->relation->columns[i].name, reason);
    }
    for (guint i = 0; i < member->skipped->len; i++)
        leave_out(discovery, member, member->skipped->pdata[i],
                  member->relation->arity < ARITY_LIMIT - 1
                      ? "a blob, geometry or the like"
                      : "a blob or the like, or after the table's first 127 columns");
    return TRUE;
}

static gboolean drop_leaks(const Discovery *discovery, guint position, const GArray *splits,
                           GError **error)
{
    Member *member = schema_member(discovery->schema, position);
    const Property *join =
        position != discovery->schema->subject ? link_of(discovery, position, 1) : NULL;
    guint n_leaked[ARITY_LIMIT] = {0};
    for (guint split = 0;
         split < splits->len && (join != NULL || position == discovery->schema->subject); split++) {
        gboolean leaks[ARITY_LIMIT] = {FALSE};
        if (!leaks_find(discovery->schema, position, join, &g_array_index(splits, Classes, split),
                        leaks, error))
            return FALSE;
        for (guint i = 0; i < member->relation->arity; i++)
            n_leaked[i] += (guint)leaks[i];
    }
    for (guint i = 0; i < member->relation->arity; i++) {
        if (n_leaked[i] < splits->len || is_included(discovery, member, i) ||
            member->modes[i] == MODE_DATED)
            continue;
        const char *table = member->relation->table;
        const char *column = member->relation->columns[i].name;
        member->modes[i] &= MODE_DATED;
        leave_out(discovery, member, column, "a leak: it all but decides the label alone");
        note(discovery->notes, NOTE_WARNING,
             "%s.%s all but decides the label alone, so it is left out as a leak; '--include "
             "%s.%s' keeps it",
             table, column, table, column);
    }
    return TRUE;
}

static gboolean check_one_line(const char *condition, GError **error)
{
    return condition == NULL || strpbrk(condition, "\r\n") == NULL ||
           fail(error, ERROR_INPUT, "write the condition on one line");
}

/* The ways of splitting the rows in two, as Classes. A column leaks if it gives all of them away:
 * telling one class of several from the rest is only a good rule. */
static GArray *find_splits(const Discovery *discovery, GError **error)
{
    const TableRequest *request = discovery->request;
    const Schema *schema = discovery->schema;
    const Relation *table = schema_member(schema, schema->subject)->relation;
    Subject subject = {.positive = request->positive,
                       .where = request->where,
                       .class_column = request->class_column};
    Column column;
    g_autoptr(GPtrArray) values = subject.class_column != NULL
                                      ? classes_read(schema->db, &subject, table, &column, error)
                                      : NULL;
    if (subject.class_column != NULL && values == NULL)
        return NULL;
    g_autoptr(GArray) splits = g_array_new(FALSE, FALSE, sizeof(Classes));
    g_array_set_size(splits, values != NULL ? MIN(values->len, SPLIT_LIMIT) : 1);
    for (guint i = 0; i < splits->len; i++) {
        if (values != NULL)
            subject.positive = classes_condition(schema->db->dialect, &column, values->pdata[i]);
        if (!subject_classify(schema->db, &subject, table, &g_array_index(splits, Classes, i),
                              error))
            return NULL;
    }
    leaks_hide_named(schema, subject.positive);
    return g_steal_pointer(&splits);
}

char *discover_table(Db *db, const TableRequest *request, const Notes *notes, Omissions *omissions,
                     GError **error)
{
    g_auto(Discovery) discovery = {.request = request,
                                   .notes = notes,
                                   .omissions = omissions,
                                   .included = g_hash_table_new(NULL, NULL),
                                   .order = g_array_new(FALSE, FALSE, sizeof(guint)),
                                   .remarks = g_ptr_array_new_with_free_func(g_free)};
    if (!check_one_line(request->positive, error) || !check_one_line(request->where, error) ||
        (discovery.schema = schema_read(db, error)) == NULL)
        return NULL;
    Schema *schema = discovery.schema;
    discovery.usable = g_new0(gboolean, schema->members->len);
    g_autoptr(GArray) splits =
        discovery_read_request(&discovery, error) ? find_splits(&discovery, error) : NULL;
    if (splits == NULL)
        return NULL;
    /* A column whose parent is excluded may find another, such as a view of it. */
    drop_closed_joins(&discovery);
    if (!infer_joins(schema, discovery.usable, error))
        return NULL;
    discovery_remark(&discovery,
                     "Written by 'hornview discover'. Edit it, and pass it to 'hornview learn'.");
    const Classes *classes = &g_array_index(splits, Classes, 0);
    if (request->positive != NULL)
        discovery_remark(&discovery,
                         "The condition is true for %" G_GUINT64_FORMAT
                         " rows, and false for %" G_GUINT64_FORMAT ".",
                         classes->counts[1], classes->counts[0]);
    discovery_remark(&discovery,
                     "Left out: hornview's own tables and views, and any that cannot be read.");

    reach_tables(&discovery);
    for (guint i = 0; i < discovery.order->len; i++) {
        const guint position = g_array_index(discovery.order, guint, i);
        if (!assign_modes(&discovery, position, error) ||
            !drop_leaks(&discovery, position, splits, error))
            return NULL;
    }
    g_autoptr(Task) task = discovery_task(&discovery);
    return task_text(task, discovery.remarks);
}
