#include "table/path.h"

static void field_clear(void *field)
{
    g_clear_pointer(&((Field *)field)->categories, g_array_unref);
}

void path_free(Path *path)
{
    for (guint hop = 0; hop < path->n_hops; hop++)
        literal_free(path->literals[hop]);
    g_clear_pointer(&path->fields, g_array_unref);
    g_free(path);
}

static const Link *link_of(const Hop *hop, guint column)
{
    for (guint i = 0; i < hop->n_links; i++) {
        if (hop->links[i].column == column)
            return &hop->links[i];
    }
    return NULL;
}

static void make_literals(Path *path)
{
    g_autoptr(Clause) start = task_start(path->task);
    path->literals[0] = literal_copy(body_at(start->body, 0));
    path->result = clause_variable_limit(start);
    for (guint hop = 1; hop < path->n_hops; hop++) {
        Literal *literal = path->literals[hop] = literal_relation(path->hops[hop].line->relation);
        for (guint column = 0; column < literal->arity; column++) {
            const Link *link = link_of(&path->hops[hop], column);
            literal->args[column] = link != NULL
                                        ? path->literals[link->from]->args[link->from_column]
                                        : term_variable(path->result++);
        }
    }
}

static void add_field(Path *path, FieldKind kind, guint hop, guint column, guint until)
{
    const guint variable =
        kind == FIELD_DAYS ? path->result++ : path->literals[hop]->args[column].variable;
    g_array_append_vals(path->fields, &(Field){kind, hop, column, until, variable, NULL}, 1);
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

void path_finish(Path *path)
{
    make_literals(path);
    path->fields = g_array_new(FALSE, FALSE, sizeof(Field));
    g_array_set_clear_func(path->fields, field_clear);
    for (guint hop = path->parent != NULL; hop < path->n_hops; hop++) {
        if (hop >= path->n_spine)
            add_field(path, FIELD_PRESENCE, hop, path->hops[hop].links[0].column, 0);
        for (guint column = 0; column < path->literals[hop]->arity; column++) {
            if (link_of(&path->hops[hop], column) == NULL)
                add_fields(path, hop, column);
        }
    }
}

guint path_variables(const Path *path)
{
    guint count = 0;
    for (guint hop = 0; hop < path->n_hops; hop++)
        count += path->hops[hop].line->relation->arity;
    return count;
}

const Column *field_column(const Path *path, const Field *field)
{
    return field->kind == FIELD_DAYS ? &COMPUTED_COLUMN
                                     : path_column(path, field->hop, field->column);
}

gboolean field_is_at_end(const Path *path, const Field *field)
{
    guint hop = field->hop;
    while (hop >= path->n_spine)
        hop = path->hops[hop].links[0].from;
    return hop == path->n_spine - 1;
}

const Field *path_age(const Path *path)
{
    const Field *age = NULL;
    for (guint i = 0; i < path->fields->len; i++) {
        const Field *field = path_field(path, i);
        const Hop *hop = &path->hops[field->hop];
        if (field->kind == FIELD_DAYS && hop->many && (int)field->column == hop->dated)
            age = field;
    }
    return age;
}

guint32 path_way_to(const Path *path, guint hop)
{
    guint32 hops = 0;
    for (; hop >= path->n_spine; hop = path->hops[hop].links[0].from)
        hops |= 1U << hop;
    return hops;
}

void path_write_hop(const Path *path, guint hop, Body *body)
{
    g_ptr_array_add(body, literal_copy(path->literals[hop]));
    if (path->hops[hop].dated >= 0)
        g_ptr_array_add(body,
                        literal_compare(path->literals[hop]->args[path->hops[hop].dated], OP_LESS,
                                        path->literals[0]->args[path->hops[hop].before]));
}

void path_write_hops(const Path *path, guint32 hops, Body *body)
{
    for (guint hop = 1; hop < path->n_hops; hop++) {
        if (hop < path->n_spine || (hops >> hop & 1U))
            path_write_hop(path, hop, body);
    }
}

void path_write_field(const Path *path, const Field *field, Body *body)
{
    const VarSet computed = body_computed(body);
    if (field->kind == FIELD_DAYS && !varset_has(&computed, field->variable))
        g_ptr_array_add(body, literal_days(path->literals[field->hop]->args[field->column],
                                           path->literals[0]->args[field->until],
                                           term_variable(field->variable)));
}

char *path_name(const Path *path, const Field *field)
{
    GString *name = g_string_new(path->hops[0].line->relation->table);
    const guint32 way = field != NULL ? path_way_to(path, field->hop) : 0;
    for (guint hop = 1; hop < path->n_hops; hop++) {
        if (hop < path->n_spine || (way >> hop & 1U))
            g_string_append_printf(name, " > %s", path->hops[hop].line->relation->table);
    }
    if (field != NULL)
        g_string_append_printf(name, ".%s", path_column(path, field->hop, field->column)->name);
    return g_string_free(name, FALSE);
}
