#include "schema/given.h"

#include <string.h>

#include "schema/keys.h"
#include "schema/overlap.h"

enum { HARDLY_ANY_PERCENT = 20 };

static const char REMARK[] = "given with --join";

gboolean given_is(const Property *join)
{
    return join->remark == g_intern_static_string(REMARK);
}

static const Column *column_at(const Schema *schema, const ColumnList *list, guint i)
{
    return &schema_member(schema, list->line)->relation->columns[list->columns[i]];
}

char *given_spell(const Schema *schema, const ColumnList *list)
{
    GString *text = g_string_new(schema_member(schema, list->line)->relation->table);
    for (guint i = 0; i < list->count; i++)
        g_string_append_printf(text, "%c%s", i == 0 ? '.' : ',', column_at(schema, list, i)->name);
    return g_string_free(text, FALSE);
}

/* Whether `list` has every column of `part`. */
static gboolean covers(const ColumnList *list, const ColumnList *part)
{
    gboolean all = list->line == part->line;
    for (guint i = 0; i < part->count; i++)
        all &= column_list_has(list, part->columns[i]);
    return all;
}

/* Finds the longest name of a table that `side` starts with, and the dot after it. A column's name
 * may hold dots too. */
static int find_table(const Schema *schema, const char *side, const char **dot, GError **error)
{
    for (*dot = strrchr(side, '.'); *dot != NULL; *dot = g_strrstr_len(side, *dot - side, ".")) {
        g_autofree char *table = g_strndup(side, (gsize)(*dot - side));
        const int member = schema_find(schema, table, NULL);
        if (member >= 0)
            return member;
    }
    g_autofree char *table = g_strndup(side, strcspn(side, ","));
    if (strchr(table, '.') != NULL)
        *strrchr(table, '.') = '\0';
    return schema_find(schema, table, error);
}

/* Reads TABLE.A,B, or TABLE.A,TABLE.B. */
static gboolean read_side(const Schema *schema, const char *side, ColumnList *list, GError **error)
{
    const char *dot = NULL;
    const int member = find_table(schema, side, &dot, error);
    if (member < 0)
        return FALSE;
    *list = (ColumnList){.line = (guint)member};
    const gsize qualifier = (gsize)(dot + 1 - side);
    g_auto(GStrv) names = g_strsplit(side, ",", 0);
    for (char **item = names; *item != NULL; item++) {
        const char *name = g_strstrip(*item);
        name += strncmp(name, side, qualifier) == 0 ? qualifier : 0;
        const int column = member_column(schema_member(schema, list->line), name, error);
        if (column < 0)
            return FALSE;
        if (column_list_has(list, (guint)column))
            return fail(error, ERROR_INPUT, "it lists '%s' twice", name);
        if (list->count == PROPERTY_COLUMN_LIMIT)
            return fail(error, ERROR_INPUT, "a key may have at most %d columns",
                        PROPERTY_COLUMN_LIMIT);
        list->columns[list->count++] = (guint)column;
    }
    return TRUE;
}

static gboolean check_sides(const Schema *schema, const Property *join, GError **error)
{
    if (join->columns.count != join->parent.count)
        return fail(error, ERROR_INPUT, "it has %u column%s on the left, and %u on the right",
                    join->columns.count, plural(join->columns.count), join->parent.count);
    if (column_list_equal(&join->columns, &join->parent))
        return fail(error, ERROR_INPUT, "its two sides are the same");
    for (guint i = 0; i < join->columns.count; i++) {
        const Column *own = column_at(schema, &join->columns, i);
        const Column *key = column_at(schema, &join->parent, i);
        if (column_kind(own) == column_kind(key))
            continue;
        fail(error, ERROR_INPUT, "%s is %s, and %s is %s", own->name, column_kind_name(own),
             key->name, column_kind_name(key));
        return error_advise(error, "make a view that casts one of them, and join that");
    }
    return TRUE;
}

gboolean given_read(const Schema *schema, const char *text, Property *join, GError **error)
{
    *join = (Property){.kind = PROPERTY_JOIN, .remark = g_intern_static_string(REMARK)};
    g_auto(GStrv) sides = g_strsplit(text, "=", 0);
    if (g_strv_length(sides) != 2 || strchr(sides[0], '.') == NULL ||
        strchr(sides[1], '.') == NULL) {
        fail(error, ERROR_INPUT, "--join takes CHILD.COLUMN=PARENT.COLUMN, not '%s'", text);
        return error_advise(error, "for example: --join orders.buyer=customer.id, or "
                                   "--join exam.code,term=course.code,term");
    }
    if (read_side(schema, g_strstrip(sides[0]), &join->columns, error) &&
        read_side(schema, g_strstrip(sides[1]), &join->parent, error) &&
        check_sides(schema, join, error))
        return TRUE;
    g_prefix_error(error, "--join %s: ", text);
    return FALSE;
}

static gboolean holds_a_key(const Schema *schema, const ColumnList *list)
{
    const GArray *keys = schema_member(schema, list->line)->keys;
    for (guint i = 0; i < keys->len; i++) {
        if (covers(list, &g_array_index(keys, ColumnList, i)))
            return TRUE;
    }
    return FALSE;
}

/* Sets `unique` to whether no two rows share their values in the columns. */
static gboolean find_unique(const Schema *schema, const ColumnList *list, gboolean *unique,
                            GError **error)
{
    guint64 repeats = 0;
    if (!holds_a_key(schema, list) && !keys_find_repeat(schema, list, FALSE, &repeats, error))
        return FALSE;
    *unique = repeats == 0;
    return TRUE;
}

static gboolean is_known(const Schema *schema, const Property *join)
{
    for (guint i = 0; i < schema->joins->len; i++) {
        const Property *known = &g_array_index(schema->joins, Property, i);
        if ((column_list_equal(&known->columns, &join->columns) &&
             column_list_equal(&known->parent, &join->parent)) ||
            (column_list_equal(&known->columns, &join->parent) &&
             column_list_equal(&known->parent, &join->columns)))
            return TRUE;
    }
    return FALSE;
}

gboolean given_add(Schema *schema, const Property *given, GError **error)
{
    if (is_known(schema, given))
        return TRUE;
    gboolean unique = FALSE;
    gboolean turned = FALSE;
    if (!find_unique(schema, &given->parent, &unique, error) ||
        (!unique && !find_unique(schema, &given->columns, &turned, error)))
        return FALSE;
    const Property join =
        turned ? (Property){PROPERTY_JOIN, given->parent, given->columns, given->remark} : *given;
    Matches matches;
    if (!overlap_match_rows(schema, &join, &matches, error))
        return FALSE;
    g_autofree char *child = given_spell(schema, &join.columns);
    g_autofree char *parent = given_spell(schema, &join.parent);
    if (turned)
        note(schema->notes, NOTE_INFO, "%s repeats and %s does not, so the join is read as %s=%s",
             child, parent, child, parent);
    else if (!unique)
        note(schema->notes, NOTE_WARNING,
             "--join %s=%s: neither side is unique, so a row may have many partners", child,
             parent);
    if (matches.n_probed == 0)
        note(schema->notes, NOTE_WARNING, "--join %s=%s: %s has no values", child, parent, child);
    else if (!matches_reach(matches, HARDLY_ANY_PERCENT))
        note(schema->notes, NOTE_WARNING,
             "--join %s=%s: of %" G_GUINT64_FORMAT " value%s tried, %s has %" G_GUINT64_FORMAT
             "; check the columns",
             child, parent, matches.n_probed, plural(matches.n_probed), parent, matches.n_found);
    if ((unique || turned) && !holds_a_key(schema, &join.parent))
        g_array_append_val(schema_member(schema, join.parent.line)->keys, join.parent);
    g_array_append_val(schema->joins, join);
    return TRUE;
}
