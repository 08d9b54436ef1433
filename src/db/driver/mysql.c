/* The native driver, on Oracle's libmysqlclient or MariaDB's. */
#include <errmsg.h>
#include <mysql.h>
#include <mysqld_error.h>

#include "db/driver/client_options.h"
#include "db/driver/driver.h"
#include "db/server/server.h"

/* Each library's headers lack the other server's numbers. */
enum {
    MYSQL_DENIED_WITHOUT_PASSWORD = 1698,
    MARIADB_CONNECTION_KILLED = 1927,
    MARIADB_STATEMENT_TIMEOUT = 1969,
    MYSQL_QUERY_TIMEOUT = 3024,
    MYSQL_ACCOUNT_LOCKED = 3118,
    MYSQL_RECURSION_TOO_DEEP = 3636,
    MYSQL_IDLE_DISCONNECT = 4031,
    MARIADB_ACCOUNT_LOCKED = 4151,
    MARIADB_READ_FAILED = 5013,
    MARIADB_WRITE_FAILED = 5014
};

ErrorCode driver_mysql_error_code(guint number)
{
    switch (number) {
    case ER_DBACCESS_DENIED_ERROR:
    case ER_ACCESS_DENIED_ERROR:
    case ER_TABLEACCESS_DENIED_ERROR:
    case ER_COLUMNACCESS_DENIED_ERROR:
    case ER_SPECIFIC_ACCESS_DENIED_ERROR:
    case ER_PROCACCESS_DENIED_ERROR:
    case ER_OPTION_PREVENTS_STATEMENT:
    case ER_CANT_EXECUTE_IN_READ_ONLY_TRANSACTION:
        return ERROR_ACCESS;
    case ER_SERVER_SHUTDOWN:
    case CR_SERVER_GONE_ERROR:
    case CR_SERVER_LOST:
    case CR_SERVER_LOST_EXTENDED:
    case CR_SSL_CONNECTION_ERROR:
    case ER_NET_READ_ERROR:
    case ER_NET_READ_INTERRUPTED:
    case ER_NET_ERROR_ON_WRITE:
    case ER_NET_WRITE_INTERRUPTED:
    case MYSQL_IDLE_DISCONNECT:
    case MARIADB_READ_FAILED:
    case MARIADB_WRITE_FAILED:
    case MARIADB_CONNECTION_KILLED:
        return ERROR_LOST;
    case MARIADB_STATEMENT_TIMEOUT:
    case MYSQL_QUERY_TIMEOUT:
        return ERROR_TIMEOUT;
    default:
        return ERROR_FAILED;
    }
}

ErrorCode driver_mysql_connect_code(guint number)
{
    switch (number) {
    case ER_DBACCESS_DENIED_ERROR:
    case ER_ACCESS_DENIED_ERROR:
    case MYSQL_DENIED_WITHOUT_PASSWORD:
    case MYSQL_ACCOUNT_LOCKED:
    case MARIADB_ACCOUNT_LOCKED:
        return ERROR_ACCESS;
    case CR_SSL_CONNECTION_ERROR:
        return ERROR_TLS;
    default:
        return ERROR_CONNECT;
    }
}

Refusal driver_mysql_refusal(guint number)
{
    switch (number) {
    case ER_OPTION_PREVENTS_STATEMENT:
    case ER_CANT_EXECUTE_IN_READ_ONLY_TRANSACTION:
        return REFUSAL_READ_ONLY;
    case MYSQL_RECURSION_TOO_DEEP:
        return REFUSAL_TOO_DEEP;
    case ER_DATA_TOO_LONG:
    case ER_TRUNCATED_WRONG_VALUE:
    case ER_TRUNCATED_WRONG_VALUE_FOR_FIELD:
    case ER_WARN_DATA_OUT_OF_RANGE:
    case WARN_DATA_TRUNCATED:
        return REFUSAL_MISFIT;
    default:
        return REFUSAL_OTHER;
    }
}

static gboolean fail_mysql(Db *db, GError **error)
{
    MYSQL *mysql = db->handle;
    db->refusal = driver_mysql_refusal(mysql_errno(mysql));
    return fail(error, driver_mysql_error_code(mysql_errno(mysql)), "%s", mysql_error(mysql));
}

static gboolean fail_to_connect(MYSQL *mysql, GError **error)
{
    ErrorCode code = driver_mysql_connect_code(mysql_errno(mysql));
    const unsigned long offered = mysql->server_capabilities; /* 0 before the server's greeting */
    if (code == ERROR_TLS && offered != 0 && (offered & CLIENT_SSL) == 0)
        code = ERROR_NO_TLS;
    fail(error, code, "cannot connect: %s", mysql_error(mysql));
    if (mysql_errno(mysql) == CR_AUTH_PLUGIN_ERR)
        error_advise(
            error,
            "without TLS, a password may need --server-public-key-path or --get-server-public-key");
    return FALSE;
}

static gboolean native_open(Db *db, const DbConfig *config, GError **error)
{
    MYSQL *mysql = mysql_init(NULL);
    if (mysql == NULL)
        return fail(error, ERROR_FAILED, "cannot start the MySQL client library");
    db->handle = mysql;
    server_identify("MySQL", &db->dialect, NULL);
    if (!client_options_apply(mysql, config, error))
        return FALSE;
    if (mysql_real_connect(mysql, config->host, config->user, config->password,
                           config->database != NULL ? NULL : config->default_database, config->port,
                           config->socket, 0) == NULL)
        return fail_to_connect(mysql, error);
    return mysql_set_character_set(mysql, "utf8mb4") == 0 || fail_mysql(db, error);
}

static void native_close(Db *db)
{
    mysql_close(db->handle);
}

static gboolean native_query(Db *db, const char *statement, RowFunc on_row, void *data,
                             GError **error)
{
    MYSQL *mysql = db->handle;
    if (mysql_query(mysql, statement) != 0)
        return fail_mysql(db, error);
    if (mysql_field_count(mysql) == 0) {
        db->changed = mysql_affected_rows(mysql);
        return TRUE;
    }
    MYSQL_RES *result = mysql_use_result(mysql);
    if (result == NULL)
        return fail_mysql(db, error);

    Row row = {.n_values = mysql_num_fields(result)};
    gboolean ok = TRUE;
    while (ok && (row.values = (const char *const *)mysql_fetch_row(result)) != NULL)
        ok = on_row == NULL || on_row(row, data, error);
    if (ok && mysql_errno(mysql) != 0)
        ok = fail_mysql(db, error);
    mysql_free_result(result);
    return ok;
}

const Driver driver_mysql = {
    .open = native_open, .close = native_close, .query = native_query, .always_streams = TRUE};
