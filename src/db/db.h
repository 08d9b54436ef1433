/* One connection to a database, whatever the driver. A connection serves one thread at a time. */
#pragma once

#include "base/toggle.h"
#include "db/sql.h"

typedef enum {
    SSL_UNSET,
    SSL_DISABLED,
    SSL_PREFERRED,
    SSL_REQUIRED,
    SSL_VERIFY_CA,
    SSL_VERIFY_IDENTITY,
} SslMode;

/* Where to connect. NULL or 0 leaves a choice to the MySQL option files. */
typedef struct {
    const char *odbc;   /* a DSN or a connection string */
    const char *sqlite; /* a file */
    gboolean create;    /* make the SQLite file if it is missing */
    const char *host;
    guint port;
    const char *socket;
    const char *user;
    const char *password;
    const char *database; /* on PostgreSQL, the schema */
    const char *defaults_file;
    gboolean no_defaults;
    SslMode ssl_mode;
    const char *ssl_ca;
    const char *ssl_capath;
    const char *ssl_cert;
    const char *ssl_key;
    const char *ssl_cipher;
    const char *ssl_crl;
} DbConfig;

typedef struct Driver Driver;

/* Callers only read these fields. */
typedef struct {
    const Driver *driver;
    void *handle; /* the driver's own state */
    Dialect dialect;
    const char *schema;      /* interned; NULL on SQLite */
    guint64 queries;         /* statements sent so far */
    guint64 changed;         /* rows that the last statement changed */
    Toggle temporary_tables; /* unset until session_has_temporary_tables() has tried */
    guint depth;             /* of nested transactions */
} Db;

/* One row of a result. A NULL is a null pointer. Valid only during the call. */
typedef struct {
    const char *const *values;
    guint n_values;
} Row;

typedef gboolean (*RowFunc)(Row row, void *data, GError **error);

/* Connects, sets the session up and selects the schema. */
Db *db_open(const DbConfig *config, GError **error);
void db_close(Db *db);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Db, db_close)

/* Runs `statement` and streams its rows to `on_row`, which may be NULL. A result that is cut short
 * is an error. */
gboolean db_stream(Db *db, const char *statement, RowFunc on_row, void *data, GError **error);

/* These three take the format of sql_add(). */
gboolean db_run(Db *db, GError **error, const char *format, ...);
/* A whole result, to be read with db_cell(). */
GPtrArray *db_rows(Db *db, GError **error, const char *format, ...);
/* The first cell of a result, as a count; NULL or no row gives 0. */
gboolean db_count(Db *db, guint64 *count, GError **error, const char *format, ...);

const char *db_cell(const GPtrArray *rows, guint row, guint column);
guint64 db_cell_count(const GPtrArray *rows, guint row, guint column);

/* Starts a transaction that writes. One begun inside another is part of the outer one. */
gboolean db_begin(Db *db, GError **error);
/* Starts a transaction in which every read sees the same moment. */
gboolean db_begin_snapshot(Db *db, GError **error);
/* Commits if `ok`, else rolls back. Returns whether it committed. */
gboolean db_end(Db *db, gboolean ok, GError **error);

/* Whether the driver holds a whole result in memory before it hands over the first row. */
gboolean db_buffers_results(const Db *db);
