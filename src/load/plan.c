#include "load/plan.h"

#include <string.h>

#include "base/interrupt.h"
#include "base/names.h"
#include "format/data/csv_file.h"
#include "format/data/file_kind.h"
#include "load/columns.h"
#include "load/doubts.h"
#include "load/odd_rows.h"
#include "load/spelling.h"

enum { TABLE_LIMIT = 2000 };

/* One pass over one file. */
typedef struct {
    LoadPlan *plan;
    const DataFile *file;
    LoadRowFunc on_row;
    void *row_data;
    StatementFunc on_rule;
    void *rule_data;
    GHashTable *started;   /* the destinations that this file has had a record for */
    GHashTable *visited;   /* those that any file of this pass has */
    Destination *previous; /* of the last record, which the next usually shares */
    gboolean previous_negative;
    const char *previous_table;
    Occurrences repeated_headers; /* in this file */
} Pass;

static void destination_free(void *data)
{
    g_autofree Destination *destination = data;
    table_free(destination->table);
    table_free(destination->existing);
    g_clear_pointer(&destination->header, g_ptr_array_unref);
    for (guint i = 0; i < destination->arity; i++)
        profile_clear(&destination->profiles[i]);
    g_free(destination->profiles);
}

static gboolean find_existing(const LoadPlan *plan, Destination *destination, GError **error)
{
    const Store *store = plan->store;
    if (g_ascii_strncasecmp(destination->table->name, "hornview_", strlen("hornview_")) == 0)
        return fail(error, ERROR_INPUT, "names that start with hornview_ are hornview's own");
    g_autoptr(Table) occupant = NULL;
    if (!catalog_occupant(store->db, store->schema, destination->table->name, &occupant, error))
        return FALSE;
    if (occupant == NULL)
        return TRUE;
    if (occupant->is_view)
        return fail_at(error, destination->place, "%s is a view, so it cannot take rows",
                       occupant->name);
    if (!plan->settings->append && !plan->settings->replace) {
        fail_at(error, destination->place, "the table %s exists already", occupant->name);
        return error_advise(error, "add to it with --append, or replace it with --replace");
    }
    destination->existing = catalog_table(store->db, store->schema, occupant->name, error);
    return destination->existing != NULL;
}

/* The destinations of the same predicate and arity, in order of appearance. */
static GPtrArray *siblings_of(const LoadPlan *plan, const Destination *destination)
{
    const char *indicator = name_indicator(destination->predicate, destination->arity);
    if (!g_hash_table_contains(plan->by_predicate, indicator))
        g_hash_table_insert(plan->by_predicate, (char *)indicator, g_ptr_array_new());
    return g_hash_table_lookup(plan->by_predicate, indicator);
}

static Destination *add_destination(LoadPlan *plan, const char *name, const Record *record,
                                    GError **error)
{
    Destination *destination = g_new0(Destination, 1);
    destination->table = g_new0(Table, 1);
    *destination->table = (Table){.schema = plan->store->schema,
                                  .name = name,
                                  .loaded = TRUE,
                                  .columns = g_array_new(FALSE, TRUE, sizeof(Column))};
    destination->predicate = g_intern_string(record->predicate);
    destination->arity = record->arity;
    destination->place = record->place;
    destination->profiles = g_new0(Profile, record->arity);
    g_ptr_array_add(plan->destinations, destination);
    g_hash_table_insert(plan->by_name, (char *)name, destination);
    const Dialect dialect = plan->store->db->dialect;
    const char *folded = dialect_fold_name(dialect, name);
    const char *other = g_hash_table_lookup(plan->by_folded_name, folded);
    if (other != NULL &&
        !fail_at(error, record->place, "%s takes %s for %s, as they differ only in letter case",
                 dialect_name(dialect), name, other))
        return NULL;
    g_hash_table_insert(plan->by_folded_name, (char *)folded, (char *)name);
    g_ptr_array_add(siblings_of(plan, destination), destination);
    if (plan->destinations->len > TABLE_LIMIT &&
        !fail_at(error, record->place, "one load may fill at most %d tables", TABLE_LIMIT))
        return NULL;
    return find_existing(plan, destination, error) ? destination : NULL;
}

static Destination *route(Pass *pass, const Record *record, GError **error)
{
    Destination *destination = pass->previous;
    if (destination != NULL && pass->previous_negative == record->negative &&
        pass->previous_table == record->table && destination->arity == record->arity &&
        strcmp(destination->predicate, record->predicate) == 0)
        return destination;

    const LoadSettings *settings = pass->plan->settings;
    const char *given = record->negative ? settings->negatives_as : settings->as;
    if (record->table != NULL)
        given = record->table;
    if (record->negative && given == NULL) {
        fail_at(error, record->place, "':- %s(...)' is a negative example or a directive",
                record->predicate);
        error_advise(error, "name the table for negative examples with --negatives-as");
        return NULL;
    }
    const char *name = given != NULL ? g_intern_string(given)
                                     : name_make("tbl_%s_%uArgs", record->predicate, record->arity);
    destination = g_hash_table_lookup(pass->plan->by_name, name);
    if (destination == NULL)
        destination = add_destination(pass->plan, name, record, error);
    else if (destination->arity != record->arity ||
             (!pass->file->is_csv && strcmp(destination->predicate, record->predicate) != 0)) {
        fail_at(error, record->place, "%s takes one predicate and arity, %s/%u, and this is %s/%u",
                name, destination->predicate, destination->arity, record->predicate, record->arity);
        return NULL;
    }
    pass->previous = destination;
    pass->previous_negative = record->negative;
    pass->previous_table = record->table;
    return destination;
}

static gboolean repeats_header(const Destination *destination, const Record *record)
{
    for (guint i = 0; i < record->arity; i++) {
        const char *name = NULL;
        if (destination->header != NULL)
            name = destination->header->pdata[i];
        else if (destination->existing != NULL && i < destination->existing->columns->len)
            name = table_column_at(destination->existing, i)->name;
        const char *text = record->cells[i].text;
        if (name == NULL ||
            (text == NULL || *text == '\0' ? !g_str_equal(name, name_make("arg%u", i + 1))
                                           : g_ascii_strcasecmp(name, text) != 0))
            return FALSE;
    }
    return TRUE;
}

/* In the thesis's dialect a table's first fact names its columns; a later file may do so again. */
static gboolean is_header(Pass *pass, Destination *destination, const Record *record)
{
    if (record->negative || !g_hash_table_add(pass->started, destination))
        return FALSE;
    const LoadSettings *settings = pass->plan->settings;
    const gboolean first_file = g_hash_table_add(pass->visited, destination);
    if (settings->header == TOGGLE_OFF ||
        (settings->header == TOGGLE_UNSET && !pass->file->is_csv &&
         pass->file->syntax == SYNTAX_PROLOG))
        return FALSE;
    const gboolean has_columns = !first_file || (settings->append && destination->existing != NULL);
    if (pass->file->is_csv || (settings->header == TOGGLE_ON && first_file) || !has_columns)
        return TRUE;
    return repeats_header(destination, record);
}

static gboolean is_plain_prolog(const DataFile *file)
{
    return !file->is_csv && file->syntax == SYNTAX_PROLOG && file->read == NULL;
}

static gboolean take_record(const Record *record, void *data, GError **error)
{
    Pass *pass = data;
    Destination *destination = route(pass, record, error);
    if (destination == NULL || !interrupt_check(error))
        return FALSE;
    destination->from_csv |= pass->file->is_csv;
    destination->has_semicolons |= pass->file->layout.delimiter == ';';
    const gboolean second_pass = destination->table->columns->len > 0;
    if (is_header(pass, destination, record))
        return second_pass ||
               load_columns_take_header(destination, record,
                                        pass->plan->settings->header == TOGGLE_UNSET, error);
    if (!second_pass && !destination->doubted && is_plain_prolog(pass->file))
        destination->doubted = doubts_raise(record, pass->plan->store->notes);
    /* Files that were glued together repeat their header. In one column it may be a value. */
    if (pass->file->is_csv && destination->header != NULL && repeats_header(destination, record)) {
        if (!second_pass)
            occurrences_add(&pass->repeated_headers, record->place.line);
        if (destination->arity > 1)
            return TRUE;
    }
    return pass->on_row(destination, record, pass->file->is_csv, pass->row_data, error);
}

static gboolean take_rule(const Statement *statement, void *data, GError **error)
{
    const Pass *pass = data;
    return pass->on_rule == NULL || pass->on_rule(statement, pass->rule_data, error);
}

static void tell_of_repeated_headers(const Pass *pass)
{
    if (pass->repeated_headers.count == 0)
        return;
    const gboolean kept = pass->previous->arity == 1;
    occurrences_note(pass->repeated_headers, pass->plan->store->notes,
                     kept ? NOTE_WARNING : NOTE_INFO, source_place(pass->file->source).file,
                     kept ? "loaded this row as data, but it repeats the header"
                          : "left out a row that repeats the header");
}

static gboolean read_files(Pass pass, GError **error)
{
    g_autoptr(GHashTable) visited = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < pass.plan->files->len; i++) {
        g_autoptr(GHashTable) started = g_hash_table_new(NULL, NULL);
        pass.file = pass.plan->files->pdata[i];
        pass.started = started;
        pass.visited = visited;
        pass.previous = NULL;
        pass.repeated_headers = (Occurrences){0};
        const DataSink sink = {take_record, take_rule, &pass};
        if (!data_file_read(pass.file, &sink, error))
            return FALSE;
        tell_of_repeated_headers(&pass);
    }
    return TRUE;
}

static gboolean profile_row(Destination *destination, const Record *record, gboolean is_csv,
                            void *data, GError **error)
{
    const LoadPlan *plan = data;
    /* Positives and negatives share one profile, so that their columns get the same types. */
    if (destination->n_rows++ == 0) {
        const GPtrArray *siblings = siblings_of(plan, destination);
        for (guint i = 0; i < siblings->len; i++) {
            Destination *other = siblings->pdata[i];
            if (other != destination && other->twin == NULL &&
                (other->n_rows > 0 || other->header != NULL))
                destination->twin = other;
        }
    }
    Destination *owner = destination->twin != NULL ? destination->twin : destination;
    for (guint i = 0; i < record->arity; i++)
        profile_add(&owner->profiles[i], record->cells[i],
                    (CellStyle){is_csv, plan->settings->markers}, record->place);
    return is_csv || load_columns_check_header(destination, record, error);
}

static void say_what_was_assumed(const LoadPlan *plan, const DataFile *file)
{
    if (file->read != NULL)
        return;
    const char *path = source_place(file->source).file;
    if (file->layout.doubts_title)
        note(plan->store->notes, NOTE_WARNING,
             "%s: passed over %u line%s, and took line %u for the header; if the header is above "
             "it, give each of its columns a name",
             path, file->layout.title_lines, plural(file->layout.title_lines),
             file->layout.title_lines + 1);
    else if (file->layout.title_lines > 0)
        note(plan->store->notes, NOTE_INFO, "%s: passed over %u line%s above the header", path,
             file->layout.title_lines, plural(file->layout.title_lines));
    if (!file->is_csv && file_kind_named_csv(path))
        note(plan->store->notes, NOTE_WARNING, "%s: is named like CSV, but holds facts", path);
    if (plan->settings->header != TOGGLE_UNSET)
        return;
    if (file->is_csv)
        note(plan->store->notes, NOTE_INFO,
             "%s: read as CSV, whose first row is a header (see --no-header)", path);
    else if (file->syntax == SYNTAX_PROLOG)
        note(plan->store->notes, NOTE_INFO,
             "%s: has full stops, so read as Prolog, with no header (see --header)", path);
    else
        note(plan->store->notes, NOTE_INFO,
             "%s: has no full stops, so read in the thesis's dialect, where a predicate's first "
             "fact is a header that names its columns (see --no-header)",
             path);
}

LoadPlan *load_plan_new(const Store *store, const LoadSettings *settings, GPtrArray *files,
                        StatementFunc on_rule, void *rule_data, GError **error)
{
    g_autoptr(LoadPlan) plan = g_new(LoadPlan, 1);
    *plan = (LoadPlan){store,
                       settings,
                       g_ptr_array_ref(files),
                       g_ptr_array_new_with_free_func(destination_free),
                       g_hash_table_new(NULL, NULL),
                       g_hash_table_new(NULL, NULL),
                       g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref)};
    for (guint i = 0; i < files->len; i++) {
        DataFile *file = files->pdata[i];
        say_what_was_assumed(plan, file);
        if (file->is_csv && !odd_rows_find(file, settings, store->notes, error))
            return NULL;
    }
    if (!read_files((Pass){.plan = plan,
                           .on_row = profile_row,
                           .row_data = plan,
                           .on_rule = on_rule,
                           .rule_data = rule_data},
                    error))
        return NULL;
    for (guint i = 0; i < plan->destinations->len; i++) {
        if (!load_spelling_settle(plan, plan->destinations->pdata[i], error))
            return NULL;
    }
    return g_steal_pointer(&plan);
}

gboolean load_plan_settle(const LoadPlan *plan, GError **error)
{
    for (guint i = 0; i < plan->destinations->len; i++) {
        if (!load_columns_settle(plan, plan->destinations->pdata[i], error))
            return FALSE;
    }
    return TRUE;
}

void load_plan_free(LoadPlan *plan)
{
    if (plan == NULL)
        return;
    g_ptr_array_unref(plan->files);
    g_ptr_array_unref(plan->destinations);
    g_hash_table_unref(plan->by_name);
    g_hash_table_unref(plan->by_folded_name);
    g_hash_table_unref(plan->by_predicate);
    g_free(plan);
}

gboolean load_plan_replay(LoadPlan *plan, LoadRowFunc on_row, void *data, GError **error)
{
    return read_files((Pass){.plan = plan, .on_row = on_row, .row_data = data}, error);
}
