#include "db/db.h"

#include <errno.h>
#include <unistd.h>

#include "db/driver/client_options.h"
#include "db/driver/driver.h"
#include "db/grants.h"
#include "db/outgrown.h"
#include "db/server/server.h"
#include "db/session.h"

/* The libraries say that a file is missing, but not which. */
static void name_unreadable_files(const DbConfig *config, GError **error)
{
    const struct {
        const char *option;
        const char *path;
    } files[] = {
        {"ssl-ca", config->ssl_ca},     {"ssl-capath", config->ssl_capath},
        {"ssl-cert", config->ssl_cert}, {"ssl-key", config->ssl_key},
        {"ssl-crl", config->ssl_crl},   {"server-public-key-path", config->server_public_key},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        if (files[i].path != NULL && access(files[i].path, R_OK) != 0)
            error_advise(error, "cannot read %s, which %s names: %s", files[i].path,
                         files[i].option, g_strerror(errno));
    }
}

static void advise(Db *db, gboolean stoppable, GError **error)
{
    if (stoppable && error_is(*error, ERROR_FAILED) && db->refusal == REFUSAL_MISFIT)
        outgrown_advise(db, error);
    grants_advise(db, error);
}

static Db *connect_once(const DbConfig *config, GError **error)
{
    g_autoptr(Db) db = g_new0(Db, 1);
    db->config = *config;
    db->advise = advise;
    db->driver = config->odbc != NULL || config->sqlite != NULL ? &driver_odbc : &driver_mysql;
    if (config->log_sql != NULL && (db->log = fopen(config->log_sql, "ae")) == NULL) {
        fail(error, ERROR_INPUT, "%s: cannot write the log: %s", config->log_sql,
             g_strerror(errno));
        return NULL;
    }
    if (db->driver->open(db, config, error))
        return g_steal_pointer(&db);
    name_unreadable_files(config, error);
    return NULL;
}

static Db *connect_again(const DbConfig *config, SslMode mode, GError **error)
{
    DbConfig changed = *config;
    changed.ssl_mode = mode;
    changed.warned = TRUE;
    return connect_once(&changed, error);
}

static Db *connect_preferring_tls(const DbConfig *config, GError **error)
{
    g_autoptr(GError) cause = NULL;
    Db *db = connect_once(config, &cause);
    if (db != NULL)
        return db;
    if (error_is(cause, ERROR_NO_TLS))
        return connect_again(config, SSL_DISABLED, error);
    if (config->ssl_mode != SSL_UNSET || !error_is(cause, ERROR_TLS)) {
        error_pass(error, &cause);
        return NULL;
    }
    /* An old server may have no version of TLS in common with us. */
    db = connect_again(config, SSL_DISABLED, error);
    if (db == NULL)
        error_advise(error, "that was without TLS, which failed: %s", cause->message);
    else if (!config->warned)
        note(config->notes, NOTE_WARNING, "going on without TLS, which failed: %s", cause->message);
    return db;
}

/* MariaDB's libraries insist on TLS only when they also check the host's name. Otherwise they would
 * log in to a server without it in plain text. So the strictest mode is tried first, to see if TLS
 * is there. */
static Db *connect_requiring_tls(const DbConfig *config, GError **error)
{
    DbConfig first = *config;
    if (config->odbc != NULL || !client_options_enforce_tls())
        first.ssl_mode = SSL_VERIFY_IDENTITY;
    g_autoptr(GError) cause = NULL;
    Db *db = connect_once(&first, &cause);
    if (db != NULL)
        return db;
    /* ERROR_INPUT is from an ODBC driver that cannot verify, but may be able to encrypt. */
    if (first.ssl_mode != config->ssl_mode &&
        (error_is(cause, ERROR_TLS) || error_is(cause, ERROR_INPUT)) &&
        (config->ssl_mode == SSL_REQUIRED || db_has_authority(config)))
        return connect_again(config, config->ssl_mode, error);
    if (error_is(cause, ERROR_NO_TLS))
        error_advise(&cause, "ssl-mode is %s, which needs TLS", db_ssl_mode_name(config->ssl_mode));
    error_pass(error, &cause);
    return NULL;
}

static Db *connect_securely(const DbConfig *config, GError **error)
{
    return config->ssl_mode >= SSL_REQUIRED ? connect_requiring_tls(config, error)
                                            : connect_preferring_tls(config, error);
}

Db *db_open(const DbConfig *config, GError **error)
{
    g_autoptr(Db) db = connect_securely(config, error);
    return db != NULL && db->dialect.server->start(db, error) &&
                   session_select_schema(db, config->database, error)
               ? g_steal_pointer(&db)
               : NULL;
}

Db *db_open_aside(const DbConfig *config, GError **error)
{
    DbConfig aside = *config;
    aside.warned = TRUE;
    g_autoptr(Db) db = connect_securely(&aside, error);
    if (db != NULL)
        db_shield(db, TRUE);
    return db != NULL && db->dialect.server->start(db, error) ? g_steal_pointer(&db) : NULL;
}

void db_close(Db *db)
{
    if (db == NULL)
        return;
    if (db->handle != NULL)
        db->driver->close(db);
    if (db->log != NULL)
        (void)fclose(db->log);
    g_clear_error(&db->fault);
    g_free(db);
}
