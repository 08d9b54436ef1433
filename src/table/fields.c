#include "table/fields.h"

#include "base/formula.h"
#include "schema/dates.h"
#include "schema/kinship.h"

enum { PAIR_LIMIT = 60 };

static void field_clear(void *field)
{
    g_clear_pointer(&((Field *)field)->categories, g_array_unref);
}

static void add_field(Path *path, FieldKind kind, guint hop, guint column, guint other)
{
    const guint variable =
        kind == FIELD_DAYS ? path->result++ : path->literals[hop]->args[column].variable;
    g_array_append_vals(path->fields, &(Field){kind, hop, column, 0, other, variable, NULL}, 1);
}

static gboolean is_usable_date(const Path *path, guint hop, guint column)
{
    return column_kind(path_column(path, hop, column)) == KIND_DATE &&
           (path->hops[hop].line->arguments[column].modes & (MODE_THRESHOLD | MODE_DATED));
}

/* The example's own dates are measured against each other. A related date is measured against each
 * of them or, under AS_OF, against that one. */
static void add_days(Path *path, guint hop, guint column)
{
    if (hop == 0 && !(path->hops[0].line->arguments[column].modes & MODE_THRESHOLD))
        return;
    for (guint until = 0; until < path->hops[0].line->relation->arity; until++) {
        const gboolean is_as_of = (int)until == path->as_of;
        const gboolean wanted =
            hop > 0 ? path->as_of < 0 || is_as_of
                    : until != column && (int)column != path->as_of && (is_as_of || column < until);
        if (!wanted || !(is_as_of || is_usable_date(path, 0, until)))
            continue;
        /* The SQL engine takes the last variables, one for each hop. */
        if (path->result + 1 + HOP_LIMIT >= VARIABLE_LIMIT)
            path->lacks_days = TRUE;
        else
            add_field(path, FIELD_DAYS, hop, column, until);
    }
}

static void add_fields(Path *path, guint hop, guint column)
{
    const guint modes = path->hops[hop].line->arguments[column].modes;
    const ValueKind kind = column_kind(path_column(path, hop, column));
    /* The weekday of another example is a thousand chances of luck, and hardly ever a cause. */
    if (hop > 0 && path->hops[hop].line == path->hops[0].line &&
        formula_is_calendar(path_column(path, hop, column)))
        return;
    if (modes & MODE_CONSTANT)
        add_field(path, FIELD_CATEGORY, hop, column, 0);
    if ((modes & MODE_THRESHOLD) && kind == KIND_NUMBER)
        add_field(path, FIELD_NUMBER, hop, column, 0);
    /* Under AS_OF a date counts by its age: a rule on the date itself would not outlive its time.
     */
    if ((modes & MODE_THRESHOLD) && kind == KIND_DATE && path->as_of < 0)
        add_field(path, FIELD_DATE, hop, column, 0);
    if (is_usable_date(path, hop, column))
        add_days(path, hop, column);
    if (modes & MODE_MISSING)
        add_field(path, FIELD_NULLNESS, hop, column, 0);
    if ((modes & MODE_NEW) && hop > 0 && hop < path->n_spine)
        add_field(path, FIELD_KEY, hop, column, 0);
}

static guint distance_of(const Path *path, guint hop)
{
    return (guint)__builtin_popcount(path_way_to(path, hop));
}

/* Two names of one thing, such as two countries, or two keys of one table. */
static gboolean may_be_same(const Path *path, const Field *a, const Field *b)
{
    const Column *first = field_column(path, a);
    const Column *second = field_column(path, b);
    const guint modes = path->hops[a->hop].line->arguments[a->column].modes &
                        path->hops[b->hop].line->arguments[b->column].modes;
    if (!column_joins(first, second) || first->collation != second->collation)
        return FALSE;
    if (modes & MODE_NEW)
        return first->type_name != NULL && first->type_name == second->type_name;
    return (modes & MODE_CONSTANT) && column_kind(first) == KIND_TEXT && first->formula == NULL &&
           second->formula == NULL &&
           kinship_same_thing(first->name, second->name,
                              path->hops[a->hop].line == path->hops[b->hop].line &&
                                  a->hop != b->hop);
}

/* The pairs of the example's row come first, then those within one look-up of it, and so on. Where
 * they would be too many none is taken, so that their order does not decide. */
static void add_pairs(Path *path)
{
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(Field));
    g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Field));
    for (guint distance = 0; distance < path->n_hops && !path->lacks_pairs; distance++) {
        const guint n_nearer = columns->len;
        const guint n_taken = pairs->len;
        for (guint hop = 0; hop < path->n_hops; hop++) {
            for (guint column = 0;
                 distance_of(path, hop) == distance && column < path->literals[hop]->arity;
                 column++) {
                if (hop_link(&path->hops[hop], column) == NULL)
                    g_array_append_vals(columns,
                                        &(Field){FIELD_SAME, hop, column, 0, 0,
                                                 path->literals[hop]->args[column].variable, NULL},
                                        1);
            }
        }
        for (guint second = n_nearer; second < columns->len; second++) {
            const Field *other = &g_array_index(columns, Field, second);
            for (guint first = 0; first < second; first++) {
                Field pair = g_array_index(columns, Field, first);
                pair.other_hop = other->hop;
                pair.other = other->column;
                if (may_be_same(path, &pair, other))
                    g_array_append_val(pairs, pair);
            }
        }
        path->lacks_pairs = pairs->len > PAIR_LIMIT;
        g_array_set_size(pairs, path->lacks_pairs ? n_taken : pairs->len);
    }
    g_array_append_vals(path->fields, pairs->data, pairs->len);
}

/* Rows that belong to the example directly are in order by the date that AS_OF cuts them by, or
 * else by any of their dates. */
static void add_extremes(Path *path)
{
    const Hop *hop = &path->hops[1];
    const gboolean has_room = 2 * path->result + RESULT_VARIABLES + HOP_LIMIT < VARIABLE_LIMIT;
    for (guint column = 0; column < path->literals[1]->arity; column++) {
        const Column *date = path_column(path, 1, column);
        const gboolean orders =
            is_usable_date(path, 1, column) && hop_link(hop, column) == NULL && !date->verbatim &&
            date->formula == NULL &&
            (path->as_of >= 0 ? hop->dated == (int)column : !dates_is_birth(date->name));
        path->lacks_extremes |= orders && !has_room;
        if (orders && has_room) {
            add_field(path, FIELD_LATEST, 1, column, 0);
            add_field(path, FIELD_FIRST, 1, column, 0);
        }
    }
}

void fields_find(Path *path)
{
    path->fields = g_array_new(FALSE, FALSE, sizeof(Field));
    g_array_set_clear_func(path->fields, field_clear);
    for (guint hop = path->parent != NULL; hop < path->n_hops; hop++) {
        if (hop >= path->n_spine)
            add_field(path, FIELD_PRESENCE, hop, path->hops[hop].links[0].column, 0);
        for (guint column = 0; column < path->literals[hop]->arity; column++) {
            if (hop_link(&path->hops[hop], column) == NULL)
                add_fields(path, hop, column);
        }
    }
    if (path->parent == NULL)
        add_pairs(path);
    else if (path->n_spine == 2 && !path_reaches_example(path))
        add_extremes(path);
}
