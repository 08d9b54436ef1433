/* The files that `load` takes: facts and rules, or CSV. Each is read as a stream of records. */
#pragma once

#include "format/rules/statement.h"

enum { RECORD_FIELD_LIMIT = 1000 };

typedef struct {
    const char *text; /* NULL for a missing value */
    gboolean quoted;  /* so it is no number, however it looks */
} Cell;

/* A fact, or a row of CSV, whose predicate is the file's name. Valid only during the call. */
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
} DataSink;

typedef struct {
    char delimiter;
    guint title_lines;     /* above the header */
    gboolean doubts_title; /* the last of those might be the header */
    guint n_fields;        /* 0 leaves that to the first row */
    guint units_line;      /* where a row starts that is left out, or 0 */
    guint totals_line;     /* the same */
} CsvLayout;

typedef struct {
    Source *source; /* NULL with `read` */
    gboolean is_csv;
    Syntax syntax; /* of facts */
    CsvLayout layout;
    /* Set for another learner's problem, which reads its own files. */
    gboolean (*read)(const void *data, const DataSink *sink, GError **error);
    const void *read_data;
} DataFile;

/* Opens a file, and tells from its name and first lines what it holds. */
DataFile *data_file_open(const char *path, const char *encoding, gboolean has_header,
                         const Notes *notes, GError **error);
void data_file_close(DataFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DataFile, data_file_close)

/* Reads the whole file from its start. */
gboolean data_file_read(const DataFile *file, const DataSink *sink, GError **error);
