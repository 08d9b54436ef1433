/* The files that `load` takes. Whatever its format, each is read as a stream of records. */
#pragma once

#include "base/toggle.h"
#include "format/rules/statement.h"

enum { RECORD_FIELD_LIMIT = 1000 };

typedef struct {
    const char *text; /* NULL for a missing value */
    gboolean quoted;  /* so it is no number, however it looks */
} Cell;

/* A fact, or a row of a table, whose predicate is the file's name. Valid only during the call. */
typedef struct {
    const char *predicate;
    guint arity;
    const Cell *cells;
    gboolean negative; /* written `:- fact.` */
    Place place;
    const char *table; /* interned; NULL leaves the choice to the load */
} Record;

typedef struct {
    gboolean (*on_record)(const Record *record, void *data, GError **error);
    StatementFunc on_rule; /* may be NULL */
    void *data;
    const Notes *notes; /* for what the reader skips or mends; NULL on a later reading */
} DataSink;

/* How the records of a file are to be taken. */
typedef struct {
    /* It is one table. Its first record is the header, and its predicate is only the file's name.
     */
    gboolean is_table;
    /* People have written it: a value may be $5, 25/03/24 or N/A, and a row may be a total. */
    gboolean is_sheet;
    gboolean has_semicolons; /* between its fields, so that a comma may be a decimal mark */
    gboolean lacks_header;   /* unless the user says that it has one */
    gboolean may_be_program; /* its facts may have been meant as Prolog code, and not as data */
} DataTraits;

typedef struct DataFile DataFile;
struct DataFile {
    Source *source; /* NULL for another learner's problem, which opens its own files */
    DataTraits traits;
    /* Reads the whole file from its start. A load does that twice. */
    gboolean (*read)(const DataFile *file, const DataSink *sink, GError **error);
    void *state;               /* the format's own */
    GDestroyNotify free_state; /* may be NULL */
};

void data_file_close(DataFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DataFile, data_file_close)

/* The predicate of a file that is one table: "orders" for "data/orders.csv.gz". Interned. */
const char *data_file_predicate(const DataFile *file);
