/* Discovery for a task on a table: joins, then what the label and the date rule out, then the role
 * of each column, then leaks. */
#include <string.h>

#include "format/task/task_text.h"
#include "schema/dates.h"
#include "schema/infer.h"
#include "schema/roles.h"
#include "table/question/amounts.h"
#include "table/question/classes.h"
#include "table/question/discover.h"
#include "table/question/discovery.h"
#include "table/question/subject.h"
#include "table/question/values/values.h"

enum { SPLIT_LIMIT = 3 };

static void discovery_clear(Discovery *discovery)
{
    schema_free(discovery->schema);
    g_free(discovery->absences);
    g_hash_table_unref(discovery->included);
    g_array_unref(discovery->order);
    g_ptr_array_unref(discovery->remarks);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Discovery, discovery_clear)

static guint modes_for(const Discovery *discovery, guint position, guint column,
                       const char **reason)
{
    const Member *member = schema_member(discovery->schema, position);
    const Column *own = &member->relation->columns[column];
    const gboolean is_key = discovery_is_key(discovery, position, column);
    const guint always = (is_key ? MODE_NEW : 0U) | (member->reading_modes[column] & MODE_DATED);
    *reason = member->hidden[column] != NULL ? member->hidden[column] : member->superseded[column];
    if (*reason != NULL)
        return always;
    const guint modes = roles_modes(discovery->schema, position, column, reason);
    if (discovery_includes(discovery, own) &&
        !(modes & (MODE_NEW | MODE_CONSTANT | MODE_THRESHOLD)))
        return always | modes | (column_is_ordered(own) ? MODE_THRESHOLD : MODE_CONSTANT);
    return always | (is_key && discovery->key.count == 1 ? 0 : modes);
}

static void tell_surplus(const Discovery *discovery, const Member *member)
{
    const GPtrArray *surplus = member->surplus;
    const char *table = member->relation->table;
    for (guint i = 0; i < surplus->len; i++)
        discovery_leave_out(discovery, FALSE, table, surplus->pdata[i],
                            "for which there is no room");
    if (surplus->len > 0)
        note(discovery->notes, NOTE_WARNING,
             "rules can use only %d columns of a table, so %s has %u that they do not see, from %s "
             "on; '--include %s.%s' takes one in place of another",
             MEMBER_COLUMN_LIMIT, table, surplus->len, (const char *)surplus->pdata[0], table,
             (const char *)surplus->pdata[0]);
}

static void assign_modes(const Discovery *discovery, guint position)
{
    Member *member = schema_member(discovery->schema, position);
    const Relation *relation = member->relation;
    for (guint i = 0; i < relation->arity; i++) {
        const char *reason = NULL;
        member->modes[i] = modes_for(discovery, position, i, &reason);
        g_autofree char *partly =
            member->modes[i] == MODE_MISSING
                ? g_strconcat(reason, "; only whether it is NULL is tested", NULL)
                : NULL;
        if (member->modes[i] == 0 || partly != NULL)
            discovery_leave_out(discovery, FALSE, relation->table, relation->columns[i].name,
                                partly != NULL ? partly : reason);
    }
    for (guint i = 0; i < member->skipped->len; i++)
        discovery_leave_out(discovery, FALSE, relation->table, member->skipped->pdata[i],
                            "a blob, geometry or the like");
    tell_surplus(discovery, member);
}

/* What is derived from a leak goes with it. */
static void drop_leak(const Discovery *discovery, Member *member, guint column, const Leak *leak)
{
    const Column *columns = member->relation->columns;
    const char *table = member->relation->table;
    g_autofree char *name = formula_words(&columns[column], table);
    g_autofree char *company = leak->partner != NULL
                                   ? g_strconcat("together with ", table, ".", leak->partner, NULL)
                                   : g_strdup("alone");
    g_autofree char *why = g_strconcat("a leak: it all but decides the label ", company, NULL);
    for (guint i = 0; i < member->relation->arity; i++) {
        if (i == column || values_source(member, i, 0) == (int)column)
            member->modes[i] &= MODE_DATED;
    }
    discovery_leave_out(discovery, FALSE, table, columns[column].name, why);
    note(discovery->notes, NOTE_WARNING,
         "%s all but decides the label %s, so it is left out as a leak; '--include %s.%s' keeps it",
         name, company, table, columns[values_source(member, column, 0)].name);
}

/* `computed` says that the label is computed from several columns. */
static gboolean drop_leaks(const Discovery *discovery, guint position, const GArray *splits,
                           gboolean computed, GError **error)
{
    Member *member = schema_member(discovery->schema, position);
    const gboolean is_subject = position == discovery->schema->subject;
    const Column *created = discovery_dating_column(discovery, discovery->schema->subject);
    const Column moment = {.name = "", .date_source = DATES_FIXED, .moment = discovery->moment};
    const LeakSearch search = {.schema = discovery->schema,
                               .member = position,
                               .join = is_subject ? NULL : discovery_link(discovery, position),
                               .key = &discovery->key,
                               .dated = discovery_dating_column(discovery, position),
                               .as_of = discovery->moment != NULL ? &moment : created,
                               .computed = computed};
    if (!is_subject && search.join == NULL)
        return TRUE;
    guint n_leaked[ARITY_LIMIT] = {0};
    Leak leaks[ARITY_LIMIT] = {{FALSE, NULL}};
    for (guint split = 0; split < splits->len; split++) {
        if (!leaks_find(&search, &g_array_index(splits, Classes, split), leaks, error))
            return FALSE;
        for (guint i = 0; i < member->relation->arity; i++)
            n_leaked[i] += (guint)leaks[i].found;
    }
    for (guint i = 0; i < member->relation->arity; i++) {
        if (n_leaked[i] == splits->len && (member->modes[i] & ~(guint)MODE_DATED) != 0 &&
            !values_are_included(discovery, member, i))
            drop_leak(discovery, member, i, &leaks[i]);
    }
    return TRUE;
}

static gboolean check_one_line(const char *condition, GError **error)
{
    return condition == NULL || strpbrk(condition, "\r\n") == NULL ||
           fail(error, ERROR_INPUT, "write the condition on one line");
}

/* The conditions by which the rows are split in two. */
static GPtrArray *split_conditions(Db *db, const Subject *subject, const Relation *table,
                                   GError **error)
{
    g_autoptr(GPtrArray) conditions = g_ptr_array_new();
    if (subject->class_column != NULL) {
        Column column;
        g_autoptr(GPtrArray) values = classes_read(db, subject, table, &column, error);
        if (values == NULL)
            return NULL;
        for (guint i = 0; i < MIN(values->len, SPLIT_LIMIT); i++)
            g_ptr_array_add(conditions,
                            (char *)classes_condition(db->dialect, &column, values->pdata[i]));
    } else if (subject->value != NULL) {
        Amounts amounts;
        if (!amounts_read(db, subject, table, &amounts, error))
            return NULL;
        const double margin = (amounts.most - amounts.least) * 1e-9; /* for the means' rounding */
        g_ptr_array_add(conditions, (char *)amounts_condition(subject, amounts.mean));
        if (amounts.lower_mean > amounts.least + margin)
            g_ptr_array_add(conditions, (char *)amounts_condition(subject, amounts.lower_mean));
        if (amounts.upper_mean < amounts.most - margin)
            g_ptr_array_add(conditions, (char *)amounts_condition(subject, amounts.upper_mean));
    } else {
        g_ptr_array_add(conditions, (char *)subject->positive);
    }
    return g_steal_pointer(&conditions);
}

/* The ways of splitting the rows in two, as Classes. A column leaks if it gives all of them away:
 * telling one class of several from the rest is only a good rule. `condition` is set to that of the
 * last. */
static GArray *find_splits(const Discovery *discovery, const char **condition, GError **error)
{
    const TableRequest *request = discovery->request;
    const Schema *schema = discovery->schema;
    const Relation *table = schema_member(schema, schema->subject)->relation;
    Subject subject = {.positive = request->positive,
                       .where = request->where,
                       .train_where = request->train_where,
                       .moment = discovery->moment,
                       .class_column = request->class_column,
                       .value = request->value};
    subject.teaching = subject_teaching(schema->db->dialect, &subject,
                                        discovery_dating_column(discovery, schema->subject));
    g_autoptr(GPtrArray) conditions = split_conditions(schema->db, &subject, table, error);
    if (conditions == NULL)
        return NULL;
    g_autoptr(GArray) splits = g_array_new(FALSE, FALSE, sizeof(Classes));
    for (guint i = 0; i < conditions->len; i++) {
        Classes classes;
        *condition = subject.positive = conditions->pdata[i];
        if (!subject_classify(schema->db, &subject, table, &classes, error))
            return NULL;
        if (i == 0 || MIN(classes.counts[0], classes.counts[1]) >= LEAK_LEAST_ROWS)
            g_array_append_val(splits, classes);
    }
    return g_steal_pointer(&splits);
}

static gboolean find_joins(const Discovery *discovery, GError **error)
{
    Schema *schema = discovery->schema;
    g_autofree gboolean *usable = g_new0(gboolean, schema->members->len);
    guint n_usable = 0;
    for (guint i = 0; i < schema->members->len; i++)
        n_usable += (guint)(usable[i] = discovery_uses(discovery, i));
    /* A column whose parent is excluded may find another, such as a view of it. */
    discovery_close_joins(discovery);
    if (!infer_joins(schema, usable, error) || !values_join_polymorphic(discovery, error))
        return FALSE;
    discovery_reach(discovery);
    if (discovery->order->len > TASK_LINE_LIMIT) {
        fail(error, ERROR_INPUT, "%u tables join directly to %s, and a task may have %d tables",
             discovery->order->len - 1, schema_member(schema, schema->subject)->relation->table,
             TASK_LINE_LIMIT);
        return error_advise(error,
                            "leave some out with --exclude, or use an account that sees fewer");
    }
    if (discovery->order->len == 1 && n_usable > 1)
        note(discovery->notes, NOTE_INFO,
             "no join was found between %s and another table, so rules can use only its own "
             "columns; --join can name one",
             schema_member(schema, schema->subject)->relation->table);
    for (guint i = 1; i < discovery->order->len; i++) {
        const guint member = g_array_index(discovery->order, guint, i);
        if (!dates_recognise(schema, member, -1, error))
            return FALSE;
        discovery_date(discovery, member);
    }
    return TRUE;
}

static void remark_on_tables(const Discovery *discovery, const Classes *classes)
{
    const Schema *schema = discovery->schema;
    discovery_remark(discovery,
                     "Written by 'hornview discover'. Edit it, and pass it to 'hornview learn'.");
    if (discovery->request->positive != NULL)
        discovery_remark(discovery,
                         "The condition is true for %" G_GUINT64_FORMAT
                         " rows, and false for %" G_GUINT64_FORMAT ".",
                         classes->counts[1], classes->counts[0]);
    if (MIN(classes->counts[0], classes->counts[1]) < LEAK_LEAST_ROWS)
        omissions_add(discovery->omissions, TRUE, "the leak check",
                      "it needs %d positive and %d negative rows", LEAK_LEAST_ROWS,
                      LEAK_LEAST_ROWS);
    for (guint i = 0; i < schema->passed_over->len; i++) {
        const Omission *passed = &g_array_index(schema->passed_over, Omission, i);
        discovery_leave_out(discovery, passed->matters, passed->name, NULL, passed->why);
    }
    for (guint i = 0; i < schema->members->len; i++) {
        if (!discovery_uses(discovery, i))
            discovery_leave_out(discovery, discovery->absences[i].matters,
                                schema_member(schema, i)->relation->table, NULL,
                                discovery->absences[i].why);
    }
}

static void warn_of_futile_includes(const Discovery *discovery)
{
    for (guint i = 0; i < discovery->schema->members->len; i++) {
        const Member *member = schema_member(discovery->schema, i);
        const char *table = member->relation->table;
        const char *absence = discovery->absences[i].why;
        if (absence != NULL && discovery_includes(discovery, member))
            note(discovery->notes, NOTE_WARNING, "in spite of --include, %s is left out: %s", table,
                 absence);
        for (guint j = 0; j < member->relation->arity; j++) {
            const Column *column = &member->relation->columns[j];
            if ((absence != NULL || member->hidden[j] != NULL) &&
                discovery_includes(discovery, column))
                note(discovery->notes, NOTE_WARNING, "in spite of --include, %s.%s is left out: %s",
                     table, column->name, absence != NULL ? absence : member->hidden[j]);
        }
    }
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
        !check_one_line(request->train_where, error) || !check_one_line(request->value, error) ||
        !discovery_read_schemas(&discovery, db, error) || !values_open_documents(&discovery, error))
        return NULL;
    discovery.absences = g_new0(Absence, discovery.schema->members->len);
    const char *condition = NULL;
    g_autoptr(GArray) splits = discovery_read_request(&discovery, error)
                                   ? find_splits(&discovery, &condition, error)
                                   : NULL;
    if (splits == NULL || !find_joins(&discovery, error))
        return NULL;
    const gboolean computed = discovery_hide_label(&discovery, condition) > 1;
    discovery_reach(&discovery);
    discovery_hide_future(&discovery);
    discovery_reach(&discovery);

    remark_on_tables(&discovery, &g_array_index(splits, Classes, 0));
    warn_of_futile_includes(&discovery);
    for (guint i = 0; i < discovery.order->len; i++) {
        const guint position = g_array_index(discovery.order, guint, i);
        if (!values_unpack(&discovery, position, error))
            return NULL;
        assign_modes(&discovery, position);
        if (!drop_leaks(&discovery, position, splits, computed, error) ||
            !discovery_review_dates(&discovery, position, error))
            return NULL;
        values_add_measures(&discovery, position);
    }
    g_autoptr(Task) task = discovery_task(&discovery);
    return task_text(task, discovery.remarks);
}
