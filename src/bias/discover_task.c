/* Discovery for a task with example tables: types by shared values, then modes, then
 * meta-knowledge. */
#include "base/names.h"
#include "bias/discover.h"
#include "bias/domain.h"
#include "bias/meta.h"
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

static gboolean are_one_type(Db *db, const Slot *a, const Slot *b, gboolean *same, GError **error)
{
    *same = a->column == b->column ||
            (a->column->type_name != NULL && a->column->type_name == b->column->type_name);
    if (*same || (a->column->type_name != NULL && b->column->type_name != NULL) ||
        column_kind(a->column) != column_kind(b->column) || is_measurement(a->column) ||
        is_measurement(b->column))
        return TRUE;
    for (guint row = 0; !*same && row < a->survey->n_rows; row++) {
        const char *value = survey_cell(a->survey, row, a->position);
        *same = value != NULL && survey_count(b->survey, b->position, value) > 0;
    }
    const Origin first = {a->relation->schema, a->relation->table,
                          a->relation->columns[a->position]};
    const Origin second = {b->relation->schema, b->relation->table,
                           b->relation->columns[b->position]};
    return *same || (a->survey->complete && b->survey->complete) || a->relation->query != NULL ||
           b->relation->query != NULL || domain_share_a_value(db, &first, &second, same, error);
}

/* The paper's algorithm 2: columns that share a value have one type. */
static gboolean find_types(Db *db, const GArray *slots, GError **error)
{
    for (guint later = 0; later < slots->len; later++) {
        for (guint earlier = 0; earlier < later; earlier++) {
            const guint kept = MIN(slot_at(slots, earlier)->type, slot_at(slots, later)->type);
            const guint merged = MAX(slot_at(slots, earlier)->type, slot_at(slots, later)->type);
            gboolean same = FALSE;
            if (kept != merged &&
                !are_one_type(db, slot_at(slots, earlier), slot_at(slots, later), &same, error))
                return FALSE;
            for (guint i = 0; same && i < slots->len; i++)
                slot_at(slots, i)->type =
                    slot_at(slots, i)->type == merged ? kept : slot_at(slots, i)->type;
        }
    }
    for (guint first = 0, n_types = 0; first < slots->len; first++) {
        if (slot_at(slots, first)->type != first)
            continue;
        const char *name =
            is_measurement(slot_at(slots, first)->column) ? NULL : name_make("t%u", ++n_types);
        for (guint i = first; i < slots->len; i++)
            name = slot_at(slots, i)->type == first && slot_at(slots, i)->column->type_name != NULL
                       ? slot_at(slots, i)->column->type_name
                       : name;
        for (guint i = first; i < slots->len; i++) {
            if (slot_at(slots, i)->type == first)
                slot_at(slots, i)->column->type_name = name;
        }
    }
    return TRUE;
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

/* The paper's own notation, for the comments: Type(comp(t1, t2, t1)), Mode(comp(+, -, -)). */
static void add_remarks(const Task *task, guint line, GPtrArray *remarks)
{
    const Relation *relation = task_line_of(task, &(ColumnList){.line = line})->relation;
    for (guint i = 0; i <= task->properties->len; i++) {
        const Property *property = i > 0 ? task_property_at(task, i - 1) : NULL;
        if (property != NULL &&
            (property->columns.line != line ||
             (property->kind != PROPERTY_FUNCTION && property->kind != PROPERTY_SYMMETRIC)))
            continue;
        const char *title =
            property != NULL && property->kind == PROPERTY_FUNCTION ? "Mode" : "Symmetry";
        GString *text = g_string_new(NULL);
        g_string_printf(text, "%s(%s(", property != NULL ? title : "Type", relation->predicate);
        for (guint column = 0; column < relation->arity; column++) {
            const char *mark = relation->columns[column].type_name != NULL
                                   ? relation->columns[column].type_name
                                   : "number";
            for (guint j = 0; property != NULL && j <= property->columns.count; j++) {
                if (j == 0 || property->columns.columns[j - 1] == column)
                    mark = j == 0 ? "-"
                                  : (const char *[]){"*", "+"}[property->kind == PROPERTY_FUNCTION];
            }
            g_string_append_printf(text, "%s%s", mark, column + 1 < relation->arity ? ", " : "))");
        }
        g_ptr_array_add(remarks, g_string_free(text, FALSE));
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

    /* What a sample shows may fail in the rest, and a task that lists properties has been here
     * before. */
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
        for (guint j = 0; j < line->relation->arity; j++) {
            if (line->arguments[j].modes != 0)
                continue;
            line->arguments[j].modes = modes_of(slots, slot_at(slots, slot + j), target->arity);
            /* A base case often equates arguments, as gcd(A, A, A) does. */
            for (guint k = 0; task->recursive && k < target->arity; k++)
                task->target.arguments[k].modes |= MODE_EQUALITY;
        }
        if (wants_properties && rows->complete) {
            meta_functions(rows, i, task->properties);
            meta_pairs(rows, NULL, line->relation, i, task->properties);
        }
        add_remarks(task, i, remarks);
    }
    return task_text(task, remarks);
}
