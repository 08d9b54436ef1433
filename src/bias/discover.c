#include "bias/discover.h"

#include "base/names.h"
#include "bias/domain.h"
#include "bias/meta.h"
#include "db/types.h"
#include "format/task/task_text.h"
#include "sqlgen/relation_sql.h"

enum { SURVEYED_ROWS = 100000, CATEGORY_LIMIT = 64, ROWS_PER_CATEGORY = 4 };

/* A column of an example table or of a line. */
typedef struct {
    const Relation *relation;
    guint position;
    const Survey *survey;
    Column *column; /* that takes the type's name */
    guint type;     /* the number of the first column of its type */
} Slot;

static Slot *slot_at(const GArray *slots, guint position)
{
    return &g_array_index(slots, Slot, position);
}

static const Survey *add_slots(Db *db, GArray *slots, GPtrArray *surveys, const Relation *relation,
                               Column *columns, GError **error)
{
    g_autofree char *rows = relation_sql_source(db->dialect, relation);
    Survey *survey = survey_take(db, &(SurveySource){rows, relation->columns, relation->arity},
                                 NULL, SURVEYED_ROWS, error);
    g_ptr_array_add(surveys, survey);
    for (guint i = 0; survey != NULL && i < relation->arity; i++) {
        const Slot slot = {relation, i, survey, &columns[i], slots->len};
        g_array_append_val(slots, slot);
    }
    return survey;
}

/* Measurements that happen to coincide make no type. */
static gboolean is_measurement(const Column *column)
{
    return column_kind(column) == KIND_NUMBER && column->type != COLUMN_INTEGER;
}

static gboolean is_declared(const Slot *slot)
{
    return slot->column->type_name != NULL;
}

static void unite(const GArray *slots, const Slot *a, const Slot *b)
{
    const guint kept = MIN(a->type, b->type);
    const guint merged = MAX(a->type, b->type);
    for (guint i = 0; kept != merged && i < slots->len; i++) {
        if (slot_at(slots, i)->type == merged)
            slot_at(slots, i)->type = kept;
    }
}

/* Unites the slot with the first one that had the value. Slots of declared types come last and
 * enter no values, so that two of them are never compared. */
static void meet_at(const GArray *slots, Slot *slot, GHashTable *owners, const char *value)
{
    const Slot *owner = g_hash_table_lookup(owners, value);
    if (owner != NULL)
        unite(slots, owner, slot);
    else if (!is_declared(slot))
        g_hash_table_insert(owners, g_strdup(value), slot);
}

/* Each holds the first slot that had a value: as it is spelled, and in folded case. */
typedef struct {
    GHashTable *exact;
    GHashTable *caseless;
} Owners;

static void meet_at_values(Dialect dialect, const GArray *slots, Slot *slot, Owners owners)
{
    const gboolean ignores_case = type_key_is_opaque(dialect, slot->column);
    for (guint row = 0; row < slot->survey->n_rows; row++) {
        const char *value = survey_cell(slot->survey, row, slot->position);
        if (value == NULL)
            continue;
        meet_at(slots, slot, owners.exact, value);
        if (ignores_case && g_utf8_validate(value, -1, NULL)) {
            g_autofree char *folded = g_utf8_casefold(value, -1);
            meet_at(slots, slot, owners.caseless, folded);
        }
    }
}

/* Among the columns of one kind, in one pass over their surveys. */
static void unite_by_surveys(Dialect dialect, const GArray *slots, ValueKind kind)
{
    g_autoptr(GHashTable) exact = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) caseless = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (gboolean declared = FALSE; declared <= TRUE; declared++) {
        for (guint i = 0; i < slots->len; i++) {
            Slot *slot = slot_at(slots, i);
            if (is_declared(slot) == declared && column_kind(slot->column) == kind &&
                !is_measurement(slot->column))
                meet_at_values(dialect, slots, slot, (Owners){exact, caseless});
        }
    }
}

static Origin origin_of(const Slot *slot)
{
    return (Origin){slot->relation->schema, slot->relation->table,
                    slot->relation->columns[slot->position]};
}

/* For two slots whose surveys have no value in common. The rest of a large table still may. */
static gboolean are_one_type(Db *db, const Slot *a, const Slot *b, gboolean *same, GError **error)
{
    *same =
        a->column == b->column || (is_declared(a) && a->column->type_name == b->column->type_name);
    if (*same || (is_declared(a) && is_declared(b)) ||
        column_kind(a->column) != column_kind(b->column) || is_measurement(a->column) ||
        is_measurement(b->column) || (a->survey->complete && b->survey->complete) ||
        a->relation->query != NULL || b->relation->query != NULL)
        return TRUE;
    const Origin first = origin_of(a);
    const Origin second = origin_of(b);
    return domain_share_a_value(db, &first, &second, same, error);
}

/* The paper's algorithm 2: columns that share a value have one type. */
static gboolean find_types(Db *db, const GArray *slots, GError **error)
{
    for (ValueKind kind = KIND_NONE; kind <= KIND_TIME; kind++)
        unite_by_surveys(db->dialect, slots, kind);
    for (guint later = 0; later < slots->len; later++) {
        for (guint earlier = 0; earlier < later; earlier++) {
            const Slot *a = slot_at(slots, earlier);
            const Slot *b = slot_at(slots, later);
            gboolean same = FALSE;
            if (a->type != b->type && !are_one_type(db, a, b, &same, error))
                return FALSE;
            if (same)
                unite(slots, a, b);
        }
    }
    return TRUE;
}

/* Gives a type's columns the name that the task declares for some of them, or else `made_up`. If it
 * declares several, those stay apart, and the other columns get none, so that they join each. */
static void name_type(const GArray *slots, guint type, const char *made_up)
{
    const char *declared = NULL;
    for (guint i = type; i < slots->len; i++) {
        const Slot *slot = slot_at(slots, i);
        if (slot->type != type || !is_declared(slot))
            continue;
        if (declared != NULL && declared != slot->column->type_name)
            return;
        declared = slot->column->type_name;
    }
    for (guint i = type; i < slots->len; i++) {
        if (slot_at(slots, i)->type == type)
            slot_at(slots, i)->column->type_name = declared != NULL ? declared : made_up;
    }
}

static void name_types(const Task *task, const GArray *slots)
{
    for (guint type = 0, number = 0; type < slots->len; type++) {
        if (slot_at(slots, type)->type != type || is_measurement(slot_at(slots, type)->column))
            continue;
        guint unused = ++number;
        while (task_column_of_type(task, name_make("t%u", unused)) != NULL)
            unused++;
        name_type(slots, type, name_make("t%u", unused));
    }
}

static guint modes_of(const GArray *slots, const Slot *slot, guint target_arity)
{
    guint n_alike = 0;
    for (guint i = 0; i < slots->len; i++)
        n_alike += slot_at(slots, i)->type == slot->type;
    const guint distinct = survey_distinct(slot->survey, slot->position);
    if (slot->type < target_arity) /* a constant here would only memorise an example */
        return MODE_INPUT | MODE_OLD | MODE_NEW;
    guint modes = n_alike > 1 ? MODE_OLD | MODE_NEW : 0;
    if (distinct <= CATEGORY_LIMIT &&
        (modes == 0 || slot->survey->n_rows >= ROWS_PER_CATEGORY * distinct) &&
        (distinct <= 2 || !is_measurement(slot->column)))
        modes |= MODE_CONSTANT;
    if (column_is_ordered(slot->column) && distinct > 2 &&
        (n_alike == 1 || (modes & MODE_CONSTANT)))
        modes |= MODE_THRESHOLD;
    return modes != 0 ? modes : MODE_NEW;
}

static gboolean is_listed(const ColumnList *list, guint column)
{
    gboolean listed = FALSE;
    for (guint i = 0; i < list->count; i++)
        listed |= list->columns[i] == column;
    return listed;
}

static const char *mark_of(const Relation *relation, guint position, const Property *property)
{
    const Column *column = &relation->columns[position];
    if (property == NULL && column->type_name == NULL)
        return is_measurement(column) ? "number" : "any";
    if (property == NULL)
        return column->type_name;
    if (!is_listed(&property->columns, position))
        return "-";
    return property->kind == PROPERTY_FUNCTION ? "+" : "*";
}

/* In the paper's notation: Mode(comp(+, -, -)) or, without a property, Type(comp(t1, t2, t1)). */
static char *remark_on(const char *title, const Relation *relation, const Property *property)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s(%s(", title, relation->predicate);
    for (guint i = 0; i < relation->arity; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", mark_of(relation, i, property));
    return g_string_free(g_string_append(text, "))"), FALSE);
}

static void add_remarks(const Task *task, guint line, GPtrArray *remarks)
{
    static const char *const titles[N_PROPERTIES] = {
        [PROPERTY_FUNCTION] = "Mode", [PROPERTY_SYMMETRIC] = "Symmetry"};
    const Relation *relation = task_line_of(task, &(ColumnList){.line = line})->relation;
    g_ptr_array_add(remarks, remark_on("Type", relation, NULL));
    for (guint i = 0; i < task->properties->len; i++) {
        const Property *property = task_property_at(task, i);
        if (property->columns.line == line && titles[property->kind] != NULL)
            g_ptr_array_add(remarks, remark_on(titles[property->kind], relation, property));
    }
}

/* `first` is the slot of the line's first column. */
static void fill_modes(const Task *task, const TaskLine *line, const GArray *slots, guint first)
{
    const guint target_arity = task->target.relation->arity;
    for (guint i = 0; i < line->relation->arity; i++) {
        if (line->arguments[i].modes != 0)
            continue;
        line->arguments[i].modes = modes_of(slots, slot_at(slots, first + i), target_arity);
        /* A base case often equates arguments, as gcd(A, A, A) does. */
        for (guint j = 0; task->recursive && j < target_arity; j++)
            task->target.arguments[j].modes |= MODE_EQUALITY;
    }
}

char *discover_task(Db *db, Task *task, GError **error)
{
    g_autoptr(GArray) slots = g_array_new(FALSE, FALSE, sizeof(Slot));
    g_autoptr(GPtrArray) surveys = g_ptr_array_new_with_free_func((GDestroyNotify)survey_free);
    const Relation *target = task->target.relation;
    const Survey *positives =
        add_slots(db, slots, surveys, task->positives.relation, target->columns, error);
    const Survey *negatives = NULL;
    if (positives == NULL || (task->negatives.relation != NULL &&
                              (negatives = add_slots(db, slots, surveys, task->negatives.relation,
                                                     target->columns, error)) == NULL))
        return NULL;
    guint slot = slots->len;
    for (guint i = 0; i < task->lines->len; i++) {
        if (add_slots(db, slots, surveys, task_line_at(task, i)->relation,
                      task_line_at(task, i)->relation->columns, error) == NULL)
            return NULL;
    }
    if (!find_types(db, slots, error))
        return NULL;
    name_types(task, slots);

    /* A task that lists properties keeps just those. Others are sought only in tables that were
     * read whole, since what holds in a sample may fail in the rest. */
    const gboolean wants_properties = task->properties->len == 0;
    if (wants_properties && positives->complete) {
        meta_functions(positives, TARGET_LINE, task->properties);
        meta_pairs(positives, negatives, target, TARGET_LINE, task->properties);
    }
    g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(remarks, g_strdup("Written by 'hornview discover'. In a mode, + determines -; "
                                      "in a symmetry, * can be swapped."));
    add_remarks(task, TARGET_LINE, remarks);
    for (guint i = 0; i < task->lines->len; slot += task_line_at(task, i++)->relation->arity) {
        const TaskLine *line = task_line_at(task, i);
        const Survey *rows = slot_at(slots, slot)->survey;
        fill_modes(task, line, slots, slot);
        if (wants_properties && rows->complete) {
            meta_functions(rows, i, task->properties);
            meta_pairs(rows, NULL, line->relation, i, task->properties);
        }
        add_remarks(task, i, remarks);
    }
    return task_text(task, remarks);
}
