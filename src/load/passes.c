#include "load/passes.h"

#include <string.h>

#include "base/interrupt.h"
#include "base/names.h"
#include "format/data/occurrences.h"
#include "load/columns.h"
#include "load/doubts.h"
#include "load/odd_rows.h"
#include "load/spelling.h"

/* One pass over one file. */
typedef struct {
    LoadPlan *plan;
    gboolean is_first; /* of the two passes */
    const DataFile *file;
    LeftOut *left_out; /* of that file */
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
    const char *name =
        given != NULL ? g_intern_string(given) : load_table_name(record->predicate, record->arity);
    destination = g_hash_table_lookup(pass->plan->by_name, name);
    if (destination == NULL)
        destination = load_plan_add(pass->plan, name, record, error);
    else if (destination->arity != record->arity ||
             (!pass->file->traits.is_table &&
              strcmp(destination->predicate, record->predicate) != 0)) {
        fail_at(error, record->place, "%s takes one predicate and arity, %s/%u, and this is %s/%u",
                name, destination->predicate, destination->arity, record->predicate, record->arity);
        return NULL;
    }
    pass->previous = destination;
    pass->previous_negative = record->negative;
    pass->previous_table = record->table;
    return destination;
}

/* A name that is too long for a column has been cut, and ends in a hash. */
static gboolean is_spelling_of(const char *name, const char *text)
{
    return g_ascii_strcasecmp(name, text) == 0 ||
           (strncmp(name, text, NAME_LIMIT / 2) == 0 && name == name_make("%s", text));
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
        if (text == NULL || *text == '\0')
            text = name_make("arg%u", i + 1);
        if (name == NULL || !is_spelling_of(name, text))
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
        (settings->header == TOGGLE_UNSET && pass->file->traits.lacks_header))
        return FALSE;
    const gboolean has_columns = !first_file || (settings->append && destination->existing != NULL);
    if (pass->file->traits.is_table || (settings->header == TOGGLE_ON && first_file) ||
        !has_columns)
        return TRUE;
    return repeats_header(destination, record);
}

static gboolean take_record(const Record *record, void *data, GError **error)
{
    Pass *pass = data;
    const LoadSettings *settings = pass->plan->settings;
    const DataTraits traits = pass->file->traits;
    if (traits.is_sheet && (record->place.line == pass->left_out->units_line ||
                            record->place.line == pass->left_out->totals_line))
        return TRUE;
    Destination *destination = route(pass, record, error);
    if (destination == NULL || !interrupt_check(error))
        return FALSE;
    destination->from_sheet |= traits.is_sheet;
    destination->has_semicolons |= traits.has_semicolons;
    if (is_header(pass, destination, record))
        return !pass->is_first || load_columns_take_header(destination, record,
                                                           settings->header == TOGGLE_UNSET, error);
    if (pass->is_first && !destination->doubted && traits.may_be_program)
        destination->doubted = doubts_raise(record, pass->plan->store->notes);
    /* Files that were glued together repeat their header. In one column it may be a value. */
    if (traits.is_sheet && destination->header != NULL && repeats_header(destination, record)) {
        if (pass->is_first)
            occurrences_add(&pass->repeated_headers, record->place.line);
        if (destination->arity > 1)
            return TRUE;
    }
    if (pass->is_first && !traits.is_table &&
        !load_columns_check_header(destination, record, error))
        return FALSE;
    return pass->on_row(destination, record, (CellStyle){traits.is_sheet, settings->markers},
                        pass->row_data, error);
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
        pass.left_out = &pass.plan->left_out[i];
        const DataSink sink = {take_record, take_rule, &pass,
                               pass.is_first ? pass.plan->store->notes : NULL};
        if (pass.is_first && pass.file->traits.is_sheet
                ? !odd_rows_read(pass.file, pass.plan->settings, &sink, pass.left_out, error)
                : !pass.file->read(pass.file, &sink, error))
            return FALSE;
        tell_of_repeated_headers(&pass);
    }
    return TRUE;
}

static gboolean profile_row(Destination *destination, const Record *record, CellStyle style,
                            void *plan, GError **error G_GNUC_UNUSED)
{
    if (destination->n_rows++ == 0)
        load_plan_find_twin(plan, destination);
    Profile *profiles = destination_model(destination)->profiles;
    for (guint i = 0; i < record->arity; i++)
        profile_add(&profiles[i], record->cells[i], style, record->place);
    return TRUE;
}

gboolean load_pass_profile(LoadPlan *plan, StatementFunc on_rule, void *rule_data, GError **error)
{
    gboolean ok = read_files((Pass){.plan = plan,
                                    .is_first = TRUE,
                                    .on_row = profile_row,
                                    .row_data = plan,
                                    .on_rule = on_rule,
                                    .rule_data = rule_data},
                             error);
    for (guint i = 0; ok && i < plan->destinations->len; i++)
        ok = load_spelling_settle(plan, plan->destinations->pdata[i], error);
    return ok;
}

gboolean load_pass_replay(LoadPlan *plan, LoadRowFunc on_row, void *data, GError **error)
{
    return read_files((Pass){.plan = plan, .on_row = on_row, .row_data = data}, error);
}
