#include "load/write.h"

#include <string.h>

#include "base/names.h"
#include "db/batch.h"
#include "db/capability.h"
#include "db/ddl.h"
#include "db/types.h"
#include "load/passes.h"
#include "store/indexes.h"

enum {
    HASH_DIGITS = 16,
    WIDE_TABLE = 100,                 /* columns; a server may refuse a row of more */
    BUFFERED_LIMIT = 8 * 1024 * 1024, /* bytes of rows that wait in the batches of all tables */
};

/* Where one destination's rows go. */
typedef struct {
    const Destination *destination;
    Table table;      /* the destination's, under its working name */
    gboolean created; /* by this load */
    Batch batch;
} TableWriter;

typedef struct {
    const LoadPlan *plan;
    Db *db;
    GHashTable *by_destination;
    GPtrArray *targets;
    gsize n_buffered;    /* bytes that the batches have taken since they were started */
    const char **values; /* of the current row ... */
    char *plain;         /* ... and room to spell each */
} Writer;

static void target_free(void *data)
{
    g_autofree TableWriter *target = data;
    batch_clear(&target->batch);
}

/* These names follow from the table's, so the next load clears what a killed one has left. */
static const char *side_name(const char *role, const Destination *destination)
{
    return name_make("hornview_%s_%s", role, name_hash(destination->table->name, HASH_DIGITS));
}

static gboolean same_declaration(Dialect dialect, const Column *a, const Column *b)
{
    g_autofree char *first = type_declare(dialect, a);
    g_autofree char *second = type_declare(dialect, b);
    return a->name == b->name && strcmp(first, second) == 0;
}

static gboolean same_columns(Dialect dialect, const Table *a, const Table *b)
{
    gboolean same = a->columns->len == b->columns->len;
    for (guint i = 0; same && i < a->columns->len; i++)
        same = same_declaration(dialect, table_column_at(a, i), table_column_at(b, i));
    return same;
}

static gboolean widen(Db *db, const Destination *destination, GError **error)
{
    const Table *table = destination->existing;
    for (guint i = 0; i < destination->arity; i++) {
        const Column *column = table_column_at(destination->table, i);
        g_autofree char *type = type_declare(db->dialect, column);
        if (!same_declaration(db->dialect, column, table_column(table, column->name, NULL)) &&
            !ddl_retype_column(db, table, column, error))
            return error_advise(
                error,
                "%s.%s must be widened to %s; PostgreSQL needs the views on it dropped first",
                table->name, column->name, type);
    }
    return TRUE;
}

static gboolean create(Db *db, const TableWriter *target, GError **error)
{
    const Table *table = &target->table;
    const Destination *destination = target->destination;
    if (!db_run(db, error, "DROP TABLE IF EXISTS %T", table->schema, table->name))
        return FALSE;
    if (ddl_create_loaded(db, table, error))
        return TRUE;
    if (error_is(*error, ERROR_FAILED) && destination->arity > WIDE_TABLE) {
        error_locate(error, (Place){destination->place.file, 0, 0});
        error_advise(error,
                     "%s would have %u columns; if a row cannot hold them, split the file into "
                     "several that share a key",
                     destination->table->name, destination->arity);
    }
    return FALSE;
}

static void start_batch(Db *db, TableWriter *target)
{
    const Table *table = &target->table;
    g_autofree char *name = sql_format(db->dialect, "%T", table->schema, table->name);
    target->batch = batch_new(db, name, table_column_at(table, 0), table->columns->len);
}

/* Sends all rows that wait. A batch keeps its memory, so each is started afresh. */
static gboolean flush_all(Writer *writer, GError **error)
{
    for (guint i = 0; i < writer->targets->len; i++) {
        TableWriter *target = writer->targets->pdata[i];
        if (!batch_flush(&target->batch, error))
            return FALSE;
        batch_clear(&target->batch);
        start_batch(writer->db, target);
    }
    writer->n_buffered = 0;
    return TRUE;
}

/* Where DDL cannot be rolled back, a table is filled under another name and then renamed. */
static gboolean fills_aside(const Db *db)
{
    return !dialect_has(db->dialect, CAPABILITY_TRANSACTIONAL_DDL);
}

static gboolean prepare(Writer *writer, const Destination *destination, GError **error)
{
    Db *db = writer->db;
    const Table *existing = destination->existing;
    TableWriter *target = g_new0(TableWriter, 1);
    *target = (TableWriter){.destination = destination, .table = *destination->table};
    g_ptr_array_add(writer->targets, target);
    g_hash_table_insert(writer->by_destination, (void *)destination, target);

    /* PostgreSQL drops no table that a view reads, so one with the same columns is only emptied. */
    const gboolean appending = existing != NULL && writer->plan->settings->append;
    const gboolean emptying = existing != NULL && !appending &&
                              dialect_has(db->dialect, CAPABILITY_VIEW_DEPENDENCIES) &&
                              same_columns(db->dialect, existing, destination->table);
    target->created = !appending && !emptying;
    if (target->created && fills_aside(db))
        target->table.name = side_name("new", destination);
    start_batch(db, target);
    if (appending)
        return widen(db, destination, error);
    return emptying ? db_run(db, error, "DELETE FROM %T", target->table.schema, target->table.name)
                    : create(db, target, error);
}

static gboolean write_row(Destination *destination, const Record *record, CellStyle style,
                          void *data, GError **error)
{
    Writer *writer = data;
    TableWriter *target = g_hash_table_lookup(writer->by_destination, destination);
    if (target == NULL)
        return fail_at(error, record->place, "the file changed while it was being loaded");
    const Profile *profiles = destination_model(destination)->profiles;
    for (guint i = 0; i < record->arity; i++)
        writer->values[i] =
            profile_value(&profiles[i], record->cells[i], style, table_column_at(&target->table, i),
                          writer->plain + (gsize)i * SPELLING_LIMIT);
    const GString *waiting = target->batch.sql.text;
    const gsize before = waiting->len;
    if (!batch_add(&target->batch, writer->values, error))
        return error_is(*error, ERROR_FAILED) &&
               error_locate(error, (Place){record->place.file, 0, 0});
    writer->n_buffered += MAX(waiting->len, before) - before;
    return writer->n_buffered < BUFFERED_LIMIT || flush_all(writer, error);
}

static gboolean fill(Writer *writer, LoadPlan *plan, GError **error)
{
    if (!db_begin(writer->db, error))
        return FALSE;
    const gboolean ok =
        load_pass_replay(plan, write_row, writer, error) && flush_all(writer, error);
    g_autoptr(GPtrArray) created = g_ptr_array_new();
    for (guint i = 0; i < writer->targets->len; i++) {
        TableWriter *target = writer->targets->pdata[i];
        if (target->created)
            g_ptr_array_add(created, &target->table);
    }
    return db_end(writer->db, ok, error) && indexes_add_to_loaded(writer->db, created, error);
}

static gboolean rename_into_place(const Writer *writer, GError **error)
{
    const char *schema = writer->plan->store->schema;
    g_auto(Sql) renames = sql_new(writer->db->dialect);
    for (guint i = 0; i < writer->targets->len; i++) {
        const TableWriter *target = writer->targets->pdata[i];
        const Destination *destination = target->destination;
        if (!target->created)
            continue;
        if (destination->existing != NULL) {
            if (!db_run(writer->db, error, "DROP TABLE IF EXISTS %T", schema,
                        side_name("old", destination)))
                return FALSE;
            sql_item(&renames, ", ", "%T TO %T", schema, destination->existing->name, schema,
                     side_name("old", destination));
        }
        sql_item(&renames, ", ", "%T TO %T", schema, target->table.name, schema,
                 destination->table->name);
    }
    return renames.text->len == 0 ||
           db_run(writer->db, error, "RENAME TABLE %s", renames.text->str);
}

/* Drops the replaced tables after a success, and the unfinished ones after a failure. */
static void drop_leftovers(const Writer *writer, const char *role)
{
    const Store *store = writer->plan->store;
    for (guint i = 0; i < writer->targets->len; i++) {
        const TableWriter *target = writer->targets->pdata[i];
        const char *name = side_name(role, target->destination);
        g_autoptr(GError) error = NULL;
        if (target->created &&
            !db_run(writer->db, &error, "DROP TABLE IF EXISTS %T", store->schema, name) &&
            !error_is(error, ERROR_ACCESS))
            note(store->notes, NOTE_WARNING, "could not drop %s, a copy of %s: %s", name,
                 target->destination->table->name, error->message);
    }
}

gboolean load_write(LoadPlan *plan, GError **error)
{
    g_autoptr(GHashTable) by_destination = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) targets = g_ptr_array_new_with_free_func(target_free);
    g_autofree const char **values = g_new0(const char *, RECORD_FIELD_LIMIT);
    g_autofree char *plain = g_malloc((gsize)RECORD_FIELD_LIMIT * SPELLING_LIMIT);
    Writer writer = {plan, plan->store->db, by_destination, targets, 0, values, plain};
    gboolean ok = TRUE;
    for (guint i = 0; ok && i < plan->destinations->len; i++)
        ok = prepare(&writer, plan->destinations->pdata[i], error);
    ok = ok && fill(&writer, plan, error);
    if (fills_aside(writer.db)) {
        ok = ok && rename_into_place(&writer, error);
        db_shield(writer.db, TRUE);
        drop_leftovers(&writer, ok ? "old" : "new");
        db_shield(writer.db, FALSE);
    }
    return ok;
}
