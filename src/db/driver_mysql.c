/* The native driver, on Oracle's libmysqlclient or MariaDB's. */
#include <errmsg.h>
#include <mysql.h>
#include <mysqld_error.h>

#include "db/driver.h"

enum { CONNECT_TIMEOUT_SECONDS = 20 };

/* Each library's headers lack the other server's numbers. */
enum {
    MARIADB_CONNECTION_KILLED = 1927,
    MARIADB_STATEMENT_TIMEOUT = 1969,
    MYSQL_QUERY_TIMEOUT = 3024,
    MYSQL_IDLE_DISCONNECT = 4031,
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

static gboolean fail_mysql(MYSQL *mysql, GError **error)
{
    return fail(error, driver_mysql_error_code(mysql_errno(mysql)), "%s", mysql_error(mysql));
}

static void set_text(MYSQL *mysql, enum mysql_option option, const char *value)
{
    if (value != NULL)
        mysql_options(mysql, option, value);
}

static void set_ssl_mode(MYSQL *mysql, SslMode mode)
{
#ifdef LIBMARIADB
    /* Given an authority, this library checks the issuer. Its own switch adds the host name. */
    const my_bool encrypt = (my_bool)(mode >= SSL_PREFERRED);
    const my_bool verify = (my_bool)(mode == SSL_VERIFY_IDENTITY);
    mysql_options(mysql, MYSQL_OPT_SSL_ENFORCE, &encrypt);
    mysql_options(mysql, MYSQL_OPT_SSL_VERIFY_SERVER_CERT, &verify);
#else
    static const unsigned int modes[] = {
        [SSL_DISABLED] = SSL_MODE_DISABLED,
        [SSL_PREFERRED] = SSL_MODE_PREFERRED,
        [SSL_REQUIRED] = SSL_MODE_REQUIRED,
        [SSL_VERIFY_CA] = SSL_MODE_VERIFY_CA,
        [SSL_VERIFY_IDENTITY] = SSL_MODE_VERIFY_IDENTITY,
    };
    mysql_options(mysql, MYSQL_OPT_SSL_MODE, &modes[mode]);
#endif
}

static void set_options(MYSQL *mysql, const DbConfig *config)
{
    const unsigned int timeout = CONNECT_TIMEOUT_SECONDS;
    const unsigned int off = 0;
    mysql_options(mysql, MYSQL_OPT_CONNECT_TIMEOUT, &timeout);
    mysql_options(mysql, MYSQL_OPT_LOCAL_INFILE, &off);
    mysql_options(mysql, MYSQL_SET_CHARSET_NAME, "utf8mb4");
    if (!config->no_defaults) {
        set_text(mysql, MYSQL_READ_DEFAULT_FILE, config->defaults_file);
        set_text(mysql, MYSQL_READ_DEFAULT_GROUP, "hornview");
    }
    set_text(mysql, MYSQL_OPT_SSL_CA, config->ssl_ca);
    set_text(mysql, MYSQL_OPT_SSL_CAPATH, config->ssl_capath);
    set_text(mysql, MYSQL_OPT_SSL_CERT, config->ssl_cert);
    set_text(mysql, MYSQL_OPT_SSL_KEY, config->ssl_key);
    set_text(mysql, MYSQL_OPT_SSL_CIPHER, config->ssl_cipher);
    set_text(mysql, MYSQL_OPT_SSL_CRL, config->ssl_crl);
    if (config->ssl_mode != SSL_UNSET)
        set_ssl_mode(mysql, config->ssl_mode);
}

static gboolean native_open(Db *db, const DbConfig *config, GError **error)
{
    MYSQL *mysql = mysql_init(NULL);
    if (mysql == NULL)
        return fail(error, ERROR_FAILED, "cannot start the MySQL client library");
    db->handle = mysql;
    db->dialect.flavor = FLAVOR_MYSQL;
    set_options(mysql, config);
    /* An empty name keeps an option file's database out when the caller will select another. */
    if (mysql_real_connect(mysql, config->host, config->user, config->password,
                           config->database != NULL ? "" : NULL, config->port, config->socket,
                           0) == NULL)
        return fail(error, ERROR_ACCESS, "cannot connect: %s", mysql_error(mysql));
    return mysql_set_character_set(mysql, "utf8mb4") == 0 || fail_mysql(mysql, error);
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
        return fail_mysql(mysql, error);
    if (mysql_field_count(mysql) == 0) {
        db->changed = mysql_affected_rows(mysql);
        return TRUE;
    }
    MYSQL_RES *result = mysql_use_result(mysql);
    if (result == NULL)
        return fail_mysql(mysql, error);

    Row row = {.n_values = mysql_num_fields(result)};
    gboolean ok = TRUE;
    while (ok && (row.values = (const char *const *)mysql_fetch_row(result)) != NULL)
        ok = on_row == NULL || on_row(row, data, error);
    if (ok && mysql_errno(mysql) != 0)
        ok = fail_mysql(mysql, error);
    mysql_free_result(result);
    return ok;
}

const Driver driver_mysql = {native_open, native_close, native_query, NULL};
