/* The portable driver: any server through unixODBC. */
#include <pthread.h>
#include <sql.h>
#include <sqlext.h>
#include <string.h>

#include "db/driver/driver.h"
#include "db/server/server.h"

enum { CHUNK = 4096 };

typedef struct {
    SQLHENV environment;
    SQLHDBC connection;
    gboolean connected;
    gint64 started;       /* when the last statement was sent */
    SQLHSTMT running;     /* or NULL */
    pthread_mutex_t lock; /* guards that */
} Odbc;

static ErrorCode classify(const Db *db, const char *state, SQLINTEGER number)
{
    const Odbc *odbc = db->handle;
    if (!odbc->connected)
        return strcmp(state, "28000") == 0 ? ERROR_ACCESS
                                           : driver_mysql_connect_code((guint)number);
    if (g_str_has_prefix(state, "08") || g_str_has_prefix(state, "57P0"))
        return ERROR_LOST;
    /* PostgreSQL has one state for a statement that timed out and one that somebody cancelled. */
    if (strcmp(state, "57014") == 0 &&
        g_get_monotonic_time() - odbc->started >= (gint64)db->config.statement_timeout)
        return ERROR_TIMEOUT;
    if (db->dialect.server->error_code != NULL)
        return db->dialect.server->error_code((guint)number);
    return strcmp(state, "42501") == 0 || strcmp(state, "25006") == 0 ? ERROR_ACCESS : ERROR_FAILED;
}

static Refusal refusal_of(const Server *server, const char *state, SQLINTEGER number)
{
    if (server != NULL && server->refusal != NULL)
        return server->refusal((guint)number);
    return strcmp(state, "25006") == 0 ? REFUSAL_READ_ONLY : REFUSAL_OTHER;
}

static gboolean fail_odbc(Db *db, SQLSMALLINT type, SQLHANDLE handle, GError **error)
{
    SQLCHAR state[SQL_SQLSTATE_SIZE + 1] = "";
    SQLCHAR message[CHUNK] = "the ODBC driver gave no reason";
    SQLINTEGER number = 0;
    SQLSMALLINT length = 0;
    SQLGetDiagRec(type, handle, 1, state, &number, message, sizeof message, &length);

    /* Each layer puts its name in brackets before the text, and psqlODBC a remark after it. */
    char *text = (char *)message;
    while (*text == '[' && strchr(text, ']') != NULL)
        text = strchr(text, ']') + 1;
    char *remark = strstr(text, ";\nError while");
    if (remark != NULL)
        *remark = '\0';
    db->refusal = refusal_of(db->dialect.server, (const char *)state, number);
    fail(error, classify(db, (const char *)state, number), "%s", g_strstrip(text));
    /* unixODBC reports a driver that it cannot load as a general warning. */
    if (type == SQL_HANDLE_DBC && (g_str_equal(state, "01000") || g_str_equal(state, "IM003")))
        error_advise(error, "Debian's drivers are libsqliteodbc, odbc-mariadb and odbc-postgresql");
    return FALSE;
}

static gboolean has_key(const GString *connection, const char *key)
{
    g_autofree char *pattern = g_strdup_printf("(^|;)\\s*%s\\s*=", key);
    return g_regex_match_simple(pattern, connection->str, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* Adds a setting, unless the user's string has it. */
static void add_setting(GString *connection, const char *key, const char *value)
{
    if (value == NULL || has_key(connection, key))
        return;
    g_autoptr(GString) escaped = g_string_new(value);
    if (strpbrk(value, ";{}= ") != NULL) {
        g_string_replace(escaped, "}", "}}", 0);
        g_string_append_c(g_string_prepend_c(escaped, '{'), '}');
    }
    g_string_append_printf(connection, "%s%s=%s", g_str_has_suffix(connection->str, ";") ? "" : ";",
                           key, escaped->str);
}

static void add_security(GString *connection, const DbConfig *config)
{
    add_setting(connection, "SERVERKEY", config->server_public_key);
    if (config->get_server_public_key == TOGGLE_ON) /* for Oracle's driver; MariaDB's always asks */
        add_setting(connection, "GET_SERVER_PUBLIC_KEY", "1");
    if (config->ssl_mode == SSL_DISABLED)
        return;
    add_setting(connection, "SSLCA", config->ssl_ca);
    add_setting(connection, "SSLCAPATH", config->ssl_capath);
    add_setting(connection, "SSLCERT", config->ssl_cert);
    add_setting(connection, "SSLKEY", config->ssl_key);
    add_setting(connection, "SSLCIPHER", config->ssl_cipher);
    add_setting(connection, "SSLCRL", config->ssl_crl);
    /* Despite its name, this lets a server without TLS pass. */
    if (config->ssl_mode != SSL_UNSET || !has_key(connection, "SOCKET"))
        add_setting(connection, "FORCETLS", "1");
    add_setting(connection, "SSLVERIFY", config->ssl_mode == SSL_VERIFY_IDENTITY ? "1" : NULL);
}

static GString *connection_string(const DbConfig *config)
{
    GString *connection = g_string_new(NULL);
    if (config->sqlite != NULL)
        g_string_printf(connection, "Driver=SQLite3;Database=%s", config->sqlite);
    else
        g_string_printf(connection, "%s%s", strchr(config->odbc, '=') ? "" : "DSN=", config->odbc);
    add_setting(connection, "UID", config->user);
    add_setting(connection, "PWD", config->password);

    /* A DSN hides which driver it names, and each driver ignores the others' settings. */
    add_security(connection, config);
    add_setting(connection, "NoCreat", config->create ? "0" : "1");
    for (guint i = 0; server_at(i) != NULL; i++) {
        const OdbcSetting *setting = server_at(i)->odbc_settings;
        for (; setting != NULL && setting->key != NULL; setting++)
            add_setting(connection, setting->key, setting->value);
    }
    return connection;
}

/* A setting of the user's own would win over ours. */
static gboolean check_tls_settings(const DbConfig *config, GError **error)
{
    g_autoptr(GString) given = g_string_new(config->odbc);
    return config->ssl_mode < SSL_REQUIRED ||
           !has_key(given, "(FORCETLS|SSLVERIFY|SSLCA|SSLCAPATH)") ||
           fail(error, ERROR_INPUT,
                "set TLS either with --ssl-mode and its family, or in the ODBC string, and not in "
                "both");
}

static gboolean check_sqlite_path(const DbConfig *config, GError **error)
{
    if (strchr(config->sqlite, ';') != NULL)
        return fail(error, ERROR_INPUT,
                    "%s: SQLite's ODBC driver cannot open a path with ';' in it", config->sqlite);
    if (config->create || g_file_test(config->sqlite, G_FILE_TEST_EXISTS))
        return TRUE;
    fail(error, ERROR_CONNECT, "cannot connect: there is no file %s", config->sqlite);
    return error_advise(error, "'hornview load' makes a new SQLite database");
}

/* Of the drivers, only MariaDB's is known to take all of our settings. */
static gboolean check_security(const Db *db, const char *driver, GError **error)
{
    const Server *server = db->dialect.server;
    const gboolean takes_all = strstr(driver, "maodbc") != NULL;
    if (server->has_public_key && db->config.server_public_key != NULL && !takes_all)
        return fail(error, ERROR_INPUT,
                    "this ODBC driver does not take --server-public-key-path; name the key in the "
                    "ODBC string");
    if (server->has_public_key && db->config.get_server_public_key == TOGGLE_OFF &&
        !db->config.warned)
        note(db->config.notes, NOTE_WARNING,
             "get-server-public-key cannot be turned off through ODBC");
    return takes_all || db->config.ssl_mode <= MAX(server->odbc_ssl_mode, SSL_PREFERRED) ||
           fail(
               error, ERROR_INPUT,
               "this ODBC driver does not take --ssl-mode; set its own SSLMODE in the ODBC string");
}

static gboolean identify(Db *db, GError **error)
{
    const Odbc *odbc = db->handle;
    char product[CHUNK] = "";
    char driver[CHUNK] = "";
    SQLGetInfo(odbc->connection, SQL_DBMS_NAME, product, sizeof product, NULL);
    SQLGetInfo(odbc->connection, SQL_DRIVER_NAME, driver, sizeof driver, NULL);
    return server_identify(product, &db->dialect, error) && check_security(db, driver, error);
}

static gboolean driver_connect(Odbc *odbc, const DbConfig *config)
{
    g_autoptr(GString) connection = connection_string(config);
    odbc->connected =
        SQL_SUCCEEDED(SQLDriverConnect(odbc->connection, NULL, (SQLCHAR *)connection->str, SQL_NTS,
                                       NULL, 0, NULL, SQL_DRIVER_NOPROMPT));
    return odbc->connected;
}

/* MariaDB's driver has one error number for a bad certificate and for a server without TLS. With no
 * authority to trust, a handshake must fail, so only a server without TLS lets an attempt get as
 * far as the login. That would be in plain text, so the user's own is left out. */
static gboolean server_has_tls(Db *db)
{
    g_autoptr(GRegex) login =
        g_regex_new("(^|;)\\s*(UID|USER|PWD|PASSWORD)\\s*=\\s*(\\{(\\}\\}|[^}])*\\}|[^;]*)",
                    G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autofree char *address = g_regex_replace_literal(login, db->config.odbc, -1, 0, "", 0, NULL);
    const DbConfig probe = {.odbc = address + strspn(address, ";"),
                            .user = "hornview_tls_probe",
                            .password = "none",
                            .ssl_mode = SSL_PREFERRED,
                            .ssl_ca = "/dev/null"};
    Odbc *odbc = db->handle;
    if (driver_connect(odbc, &probe))
        return FALSE;
    g_autoptr(GError) cause = NULL;
    fail_odbc(db, SQL_HANDLE_DBC, odbc->connection, &cause);
    return error_is(cause, ERROR_TLS);
}

static gboolean odbc_open(Db *db, const DbConfig *config, GError **error)
{
    Odbc *odbc = g_new0(Odbc, 1);
    pthread_mutex_init(&odbc->lock, NULL);
    db->handle = odbc;
    if (config->sqlite != NULL ? !check_sqlite_path(config, error)
                               : !check_tls_settings(config, error))
        return FALSE;
    if (!SQL_SUCCEEDED(SQLAllocHandle(SQL_HANDLE_ENV, SQL_NULL_HANDLE, &odbc->environment)) ||
        !SQL_SUCCEEDED(
            SQLSetEnvAttr(odbc->environment, SQL_ATTR_ODBC_VERSION, (SQLPOINTER)SQL_OV_ODBC3, 0)) ||
        !SQL_SUCCEEDED(SQLAllocHandle(SQL_HANDLE_DBC, odbc->environment, &odbc->connection)))
        return fail(error, ERROR_FAILED, "cannot start the ODBC driver manager");

    if (driver_connect(odbc, config))
        return identify(db, error);
    g_autoptr(GError) cause = NULL;
    fail_odbc(db, SQL_HANDLE_DBC, odbc->connection, &cause);
    const gboolean lacks_tls = config->ssl_mode == SSL_VERIFY_IDENTITY &&
                               error_is(cause, ERROR_TLS) && !server_has_tls(db);
    return fail(error, lacks_tls ? ERROR_NO_TLS : (ErrorCode)cause->code, "cannot connect: %s",
                cause->message);
}

static void odbc_close(Db *db)
{
    g_autofree Odbc *odbc = db->handle;
    if (odbc->connected)
        SQLDisconnect(odbc->connection);
    if (odbc->connection != NULL)
        SQLFreeHandle(SQL_HANDLE_DBC, odbc->connection);
    if (odbc->environment != NULL)
        SQLFreeHandle(SQL_HANDLE_ENV, odbc->environment);
    pthread_mutex_destroy(&odbc->lock);
}

/* Appends one cell and its terminator to `buffer`. `offset` is where it starts, or -1 for NULL. */
static gboolean read_cell(SQLHSTMT statement, guint column, GString *buffer, gssize *offset)
{
    *offset = (gssize)buffer->len;
    for (;;) {
        char chunk[CHUNK];
        SQLLEN left = 0;
        chunk[0] = '\0';
        const SQLRETURN status = SQLGetData(statement, (SQLUSMALLINT)(column + 1), SQL_C_CHAR,
                                            chunk, sizeof chunk, &left);
        if (!SQL_SUCCEEDED(status) && status != SQL_NO_DATA)
            return FALSE;
        if (left == SQL_NULL_DATA) {
            *offset = -1;
            return TRUE;
        }
        g_string_append(buffer, chunk);
        if (status != SQL_SUCCESS_WITH_INFO || (left != SQL_NO_TOTAL && left < CHUNK))
            break;
    }
    g_string_append_c(buffer, '\0');
    return TRUE;
}

static gboolean fetch(Db *db, SQLHSTMT statement, guint n_columns, RowFunc on_row, void *data,
                      GError **error)
{
    g_autoptr(GString) buffer = g_string_new(NULL);
    g_autofree gssize *offsets = g_new0(gssize, n_columns);
    g_autofree const char **values = g_new0(const char *, n_columns);
    SQLRETURN status = SQL_SUCCESS;
    while ((status = SQLFetch(statement)) != SQL_NO_DATA) {
        gboolean ok = SQL_SUCCEEDED(status);
        g_string_truncate(buffer, 0);
        for (guint i = 0; ok && i < n_columns; i++)
            ok = read_cell(statement, i, buffer, &offsets[i]);
        if (!ok)
            return fail_odbc(db, SQL_HANDLE_STMT, statement, error);
        for (guint i = 0; i < n_columns; i++)
            values[i] = offsets[i] < 0 ? NULL : buffer->str + offsets[i];
        if (on_row != NULL && !on_row((Row){values, n_columns}, data, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean execute(Db *db, SQLHSTMT statement, const char *text, RowFunc on_row, void *data,
                        GError **error)
{
    SQLSetStmtAttr(statement, SQL_ATTR_NOSCAN, (SQLPOINTER)SQL_NOSCAN_ON, 0);
    const SQLRETURN status = SQLExecDirect(statement, (SQLCHAR *)text, SQL_NTS);
    if (status == SQL_NO_DATA)
        return TRUE;
    SQLSMALLINT n_columns = 0;
    if (!SQL_SUCCEEDED(status) || !SQL_SUCCEEDED(SQLNumResultCols(statement, &n_columns)))
        return fail_odbc(db, SQL_HANDLE_STMT, statement, error);
    if (n_columns > 0)
        return fetch(db, statement, (guint)n_columns, on_row, data, error);
    SQLLEN changed = 0;
    SQLRowCount(statement, &changed);
    db->changed = (guint64)MAX(changed, 0);
    return TRUE;
}

static void set_running(Odbc *odbc, SQLHSTMT statement)
{
    pthread_mutex_lock(&odbc->lock);
    odbc->running = statement;
    pthread_mutex_unlock(&odbc->lock);
}

static gboolean odbc_query(Db *db, const char *text, RowFunc on_row, void *data, GError **error)
{
    Odbc *odbc = db->handle;
    SQLHSTMT statement = NULL;
    if (!SQL_SUCCEEDED(SQLAllocHandle(SQL_HANDLE_STMT, odbc->connection, &statement)))
        return fail_odbc(db, SQL_HANDLE_DBC, odbc->connection, error);
    odbc->started = g_get_monotonic_time();
    set_running(odbc, statement);
    const gboolean ok = execute(db, statement, text, on_row, data, error);
    set_running(odbc, NULL);
    SQLFreeHandle(SQL_HANDLE_STMT, statement);
    return ok;
}

static void odbc_cancel(Db *db)
{
    Odbc *odbc = db->handle;
    pthread_mutex_lock(&odbc->lock);
    if (odbc->running != NULL && db->busy_since != 0)
        SQLCancel(odbc->running);
    pthread_mutex_unlock(&odbc->lock);
}

const Driver driver_odbc = {
    .open = odbc_open,
    .close = odbc_close,
    .query = odbc_query,
    .cancel = odbc_cancel,
    .comments_last = TRUE,
};
