#include "table/path.h"

void path_free(Path *path)
{
    for (guint hop = 0; hop < path->n_hops; hop++)
        literal_free(path->literals[hop]);
    g_clear_pointer(&path->fields, g_array_unref);
    g_free(path);
}

const Link *hop_link(const Hop *hop, guint column)
{
    for (guint i = 0; i < hop->n_links; i++) {
        if (hop->links[i].column == column)
            return &hop->links[i];
    }
    return NULL;
}

void path_make_literals(Path *path)
{
    g_autoptr(Clause) start = task_start(path->task);
    path->literals[0] = literal_copy(body_at(start->body, 0));
    path->result = clause_variable_limit(start);
    for (guint hop = 1; hop < path->n_hops; hop++) {
        Literal *literal = path->literals[hop] = literal_relation(path->hops[hop].line->relation);
        for (guint column = 0; column < literal->arity; column++) {
            const Link *link = hop_link(&path->hops[hop], column);
            literal->args[column] = link != NULL
                                        ? path->literals[link->from]->args[link->from_column]
                                        : term_variable(path->result++);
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

gboolean path_reaches_example(const Path *path)
{
    const Hop *last = &path->hops[path->n_spine - 1];
    return path->shared && last->line == path->hops[0].line && last->dated < 0 && !last->up;
}

guint32 path_way_to(const Path *path, guint hop)
{
    guint32 hops = 0;
    for (; hop >= path->n_spine; hop = path->hops[hop].links[0].from)
        hops |= 1U << hop;
    return hops;
}

guint32 field_hops(const Path *path, const Field *field)
{
    return path_way_to(path, field->hop) | path_way_to(path, field->other_hop);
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
                                           path->literals[0]->args[field->other],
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
