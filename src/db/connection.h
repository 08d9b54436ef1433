/* The settings and the state of one connection, which serves one thread at a time. */
#pragma once

#include <stdatomic.h>
#include <stdio.h>

#include "base/notes.h"
#include "base/toggle.h"
#include "db/dialect.h"

typedef enum {
    SSL_UNSET, /* as PREFERRED, but a failed handshake too leads to plain text */
    SSL_DISABLED,
    SSL_PREFERRED,
    SSL_REQUIRED,
    SSL_VERIFY_CA,
    SSL_VERIFY_IDENTITY,
} SslMode;

/* Where to connect. NULL or 0 leaves a choice to defaults_apply(), and then to the library. */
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
    const char *defaults_extra_file;
    const char *defaults_group_suffix;
    const char *login_path;
    gboolean no_defaults;
    SslMode ssl_mode;
    const char *ssl_ca;
    const char *ssl_capath;
    const char *ssl_cert;
    const char *ssl_key;
    const char *ssl_cipher;
    const char *ssl_crl;
    const char *server_public_key; /* a file */
    Toggle get_server_public_key;

    /* Only option files set these. */
    const char *protocol;
    const char *default_database; /* for when `database` is NULL */
    const char *library_options;  /* their other entries, as lines of key=value with C's escapes */

    guint64 statement_timeout; /* microseconds; 0 is no limit */
    const char *max_load;      /* as in "Threads_running=25" */
    guint64 max_lag;           /* microseconds; 0 is no limit */
    const char *log_sql;       /* a file */
    const char *run;           /* names the run in each statement's comment */
    const Notes *notes;
    gboolean warned; /* an earlier connection has given the warnings about this server */
} DbConfig;

/* An SslMode as --ssl-mode spells it: "" for SSL_UNSET, and NULL for the one past the last. */
const char *db_ssl_mode_name(guint mode);

/* Whether it names a certificate authority. */
gboolean db_has_authority(const DbConfig *config);

typedef struct Driver Driver;

/* Why the server refused a statement, where a caller needs more than the ErrorCode. It is told
 * from the server's error number or state. */
typedef enum {
    REFUSAL_OTHER,
    REFUSAL_READ_ONLY, /* no privilege would help */
    REFUSAL_TOO_DEEP,  /* a recursive query reached the limit on its rounds */
    REFUSAL_MISFIT,    /* a value is too long or too large for its type */
} Refusal;

/* Called before a statement. It may wait, and it may refuse. */
typedef gboolean (*GateFunc)(void *data, GError **error);

typedef struct Db Db;

/* Callers only read these fields. */
struct Db {
    const Driver *driver;
    void *handle; /* the driver's own state */
    Dialect dialect;
    const char *schema;      /* interned; NULL on a server without schemas */
    guint64 queries;         /* statements sent so far */
    guint64 changed;         /* rows that the last statement changed */
    Refusal refusal;         /* of the last statement; a clean-up that succeeds keeps it */
    Toggle temporary_tables; /* unset until session_has_temporary_tables() has tried */
    guint depth;             /* of nested transactions */
    DbConfig config;
    const char *account; /* as GRANT spells it, interned; NULL on a server without accounts */
    guint id;            /* of the session, in the server */
    FILE *log;
    GateFunc gate; /* may be NULL */
    void *gate_data;
    /* Adds advice to the error of a failed statement. It may run statements under a shield. */
    void (*advise)(Db *db, gboolean stoppable, GError **error);
    GError *fault; /* a lost connection or a timeout: it sticks, so no caller can pass it over */
    /* Shared with the watch's thread. */
    _Atomic gint64 busy_since; /* 0 while idle, or while it may not be cancelled */
    atomic_bool overdue;
    guint shields;
};

/* One row of a result. A NULL is a null pointer. Valid only during the call. */
typedef struct {
    const char *const *values;
    guint n_values;
} Row;

typedef gboolean (*RowFunc)(Row row, void *data, GError **error);
