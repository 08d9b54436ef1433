#include "load/columns.h"

#include <string.h>

#include "base/names.h"
#include "base/number.h"
#include "db/capability.h"
#include "load/column_notes.h"

static gboolean doubt_header(GError **error)
{
    return error_advise(error,
                        "use --no-header if it is data, or --header if it names the columns");
}

gboolean load_columns_take_header(Destination *destination, const Record *record, gboolean guessed,
                                  GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < record->arity; i++) {
        const char *text = record->cells[i].text;
        const char *name =
            text != NULL && *text != '\0' ? name_make("%s", text) : name_make("arg%u", i + 1);
        g_autofree char *number = number_canonical(name);
        if (guessed && number != NULL) {
            fail_at(error, record->place,
                    "the first record should name the columns, but has the number %s", name);
            return doubt_header(error);
        }
        if (name_find(names, name) >= 0) {
            fail_at(error, record->place,
                    "the first record should name the columns, but has '%s' twice", name);
            return guessed && doubt_header(error);
        }
        if (destination->header != NULL &&
            g_ascii_strcasecmp(name, destination->header->pdata[i]) != 0)
            return fail_at(error, record->place, "column %u is '%s' here, but '%s' in %s", i + 1,
                           name, (const char *)destination->header->pdata[i],
                           destination->place.file);
        g_ptr_array_add(names, (char *)name);
    }
    if (destination->header != NULL)
        return TRUE;
    destination->guessed_names = guessed ? g_hash_table_new(g_str_hash, g_str_equal) : NULL;
    for (guint i = 0; guessed && i < names->len; i++)
        g_hash_table_add(destination->guessed_names, names->pdata[i]);
    destination->header = g_steal_pointer(&names);
    return TRUE;
}

gboolean load_columns_check_header(const Destination *destination, const Record *record,
                                   GError **error)
{
    for (guint i = 0; destination->guessed_names != NULL && i < record->arity; i++) {
        if (g_hash_table_contains(destination->guessed_names, record->cells[i].text)) {
            fail_at(error, destination->place,
                    "this first fact should name the columns, but '%s' is a value on line %u",
                    record->cells[i].text, record->place.line);
            return doubt_header(error);
        }
    }
    return TRUE;
}

static gboolean holds(const Column *column, const Column *needed, Dialect dialect)
{
    /* SQLite converts nothing that it would have to round. */
    if (!dialect_has(dialect, CAPABILITY_SIZED_COLUMNS) || column->type == COLUMN_FLOAT ||
        column->type == COLUMN_DOUBLE)
        return TRUE;
    return column->type >= needed->type && column->scale >= needed->scale &&
           (column->width == 0 || column->width >= needed->width);
}

static gboolean settle_appended(const LoadPlan *plan, const Destination *destination,
                                const Profile *profile, guint position, Column *column,
                                GError **error)
{
    const Table *existing = destination->existing;
    const Dialect dialect = plan->store->db->dialect;
    const Column *found = destination->header != NULL
                              ? table_column(existing, destination->header->pdata[position], error)
                              : table_column_at(existing, position);
    if (found == NULL)
        return error_locate(error, destination->place);
    *column = *found;
    const Column needed = profile_needs(profile, found, dialect);
    if (needed.type == COLUMN_UNKNOWN && found->type != COLUMN_UNKNOWN) {
        fail_at(error, destination->place, "%s.%s is %s, and not all the new values are",
                existing->name, found->name, column_kind_name(found));
        return error_advise(
            error,
            "load all the files together with --replace, to get a column that holds them all");
    }
    if (holds(found, &needed, dialect))
        return TRUE;
    if (existing->loaded) {
        column_widen(column, &needed);
        return TRUE;
    }
    /* The server refuses what is too long or too large, but would round in silence. */
    return (found->type >= needed.type && found->scale >= needed.scale) ||
           fail_at(error, destination->place, "%s.%s would round the new values", existing->name,
                   found->name);
}

static gboolean settle_table(const LoadPlan *plan, Destination *destination, GError **error)
{
    const Destination *model = destination_model(destination);
    const gboolean appending = destination->existing != NULL && plan->settings->append;
    if (appending && destination->header == NULL)
        table_fit_arity(destination->existing, destination->arity);
    if (appending && destination->header == NULL &&
        destination->existing->columns->len != destination->arity)
        return fail_at(
            error, destination->place, "wrong arity: %s has %u columns, and the new rows have %u",
            destination->existing->name, destination->existing->columns->len, destination->arity);
    const GPtrArray *header = destination->header != NULL ? destination->header : model->header;
    for (guint i = 0; i < destination->arity; i++) {
        const Profile *profile = &model->profiles[i];
        Column column = profile_column(profile, plan->store->db->dialect);
        column.name = header != NULL ? header->pdata[i] : name_make("arg%u", i + 1);
        if (appending && !settle_appended(plan, destination, profile, i, &column, error))
            return FALSE;
        if (destination->twin == NULL || appending)
            column_notes_give(plan, destination, profile, &column);
        g_array_append_val(destination->table->columns, column);
    }
    return TRUE;
}

gboolean load_columns_settle(const LoadPlan *plan, GError **error)
{
    for (guint i = 0; i < plan->destinations->len; i++) {
        if (!settle_table(plan, plan->destinations->pdata[i], error))
            return FALSE;
    }
    return TRUE;
}
