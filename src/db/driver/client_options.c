#include "db/driver/client_options.h"

#include <string.h>

#include "base/error.h"

enum { CONNECT_TIMEOUT_SECONDS = 20 };

typedef enum { VALUE_TEXT, VALUE_NUMBER, VALUE_SIZE, VALUE_SWITCH } ValueKind;

/* The keys of an option file that go straight to the library. */
static const struct {
    const char *key;
    enum mysql_option option;
    ValueKind kind;
} LIBRARY_KEYS[] = {
    {"bind-address", MYSQL_OPT_BIND, VALUE_TEXT},
    {"character-sets-dir", MYSQL_SET_CHARSET_DIR, VALUE_TEXT},
    {"compress", MYSQL_OPT_COMPRESS, VALUE_SWITCH},
    {"connect-timeout", MYSQL_OPT_CONNECT_TIMEOUT, VALUE_NUMBER},
    {"default-auth", MYSQL_DEFAULT_AUTH, VALUE_TEXT},
    {"enable-cleartext-plugin", MYSQL_ENABLE_CLEARTEXT_PLUGIN, VALUE_SWITCH},
    {"init-command", MYSQL_INIT_COMMAND, VALUE_TEXT},
    {"max-allowed-packet", MYSQL_OPT_MAX_ALLOWED_PACKET, VALUE_SIZE},
    {"plugin-dir", MYSQL_PLUGIN_DIR, VALUE_TEXT},
    {"ssl-crlpath", MYSQL_OPT_SSL_CRLPATH, VALUE_TEXT},
    {"timeout", MYSQL_OPT_CONNECT_TIMEOUT, VALUE_NUMBER},
#ifdef LIBMARIADB
    {"restricted-auth", MARIADB_OPT_RESTRICTED_AUTH, VALUE_TEXT},
    {"ssl-fp", MARIADB_OPT_TLS_PEER_FP, VALUE_TEXT},
    {"ssl-fp-list", MARIADB_OPT_TLS_PEER_FP_LIST, VALUE_TEXT},
    {"ssl-fplist", MARIADB_OPT_TLS_PEER_FP_LIST, VALUE_TEXT},
    {"ssl-passphrase", MARIADB_OPT_TLS_PASSPHRASE, VALUE_TEXT},
    {"tls-version", MARIADB_OPT_TLS_VERSION, VALUE_TEXT},
#else
    {"tls-ciphersuites", MYSQL_OPT_TLS_CIPHERSUITES, VALUE_TEXT},
    {"tls-version", MYSQL_OPT_TLS_VERSION, VALUE_TEXT},
#endif
};

static void set_text(MYSQL *mysql, enum mysql_option option, const char *value)
{
    if (value != NULL)
        mysql_options(mysql, option, value);
}

/* Returns whether the library takes it. */
static gboolean set_value(MYSQL *mysql, enum mysql_option option, ValueKind kind, const char *value)
{
    if (kind == VALUE_TEXT)
        return mysql_options(mysql, option, value) == 0;
    static const char units[] = "KMG";
    char *end = NULL;
    const guint64 number = g_ascii_strtoull(value, &end, 10);
    const char *unit = *end != '\0' ? strchr(units, g_ascii_toupper(*end)) : NULL;
    const unsigned long size = number << (unit != NULL ? 10 * (unit - units + 1) : 0);
    const unsigned int count = (unsigned int)number;
    const char on = 1;
    if (kind == VALUE_SIZE)
        mysql_options(mysql, option, &size);
    else if (kind == VALUE_NUMBER)
        mysql_options(mysql, option, &count);
    else if (g_regex_match_simple("^(1|on|true)$", value, G_REGEX_CASELESS | G_REGEX_RAW, 0))
        mysql_options(mysql, option, &on);
    return TRUE;
}

static gboolean set_library_option(MYSQL *mysql, const DbConfig *config, const char *key,
                                   const char *value, GError **error)
{
    const gboolean about_tls = g_str_has_prefix(key, "ssl-") || g_str_has_prefix(key, "tls-");
    for (gsize i = 0; i < G_N_ELEMENTS(LIBRARY_KEYS); i++) {
        if (g_str_equal(key, LIBRARY_KEYS[i].key))
            return (about_tls && config->ssl_mode == SSL_DISABLED) ||
                   set_value(mysql, LIBRARY_KEYS[i].option, LIBRARY_KEYS[i].kind, value) ||
                   fail(error, ERROR_INPUT,
                        "the client library refuses the value of %s in an option file", key);
    }
    if (about_tls && !config->warned)
        note(config->notes, NOTE_WARNING,
             "an option file sets %s, which hornview cannot apply with this client library", key);
    return TRUE;
}

static gboolean set_library_options(MYSQL *mysql, const DbConfig *config, GError **error)
{
    g_auto(GStrv) lines =
        g_strsplit(config->library_options != NULL ? config->library_options : "", "\n", 0);
    for (char **line = lines; *line != NULL && **line != '\0'; line++) {
        g_auto(GStrv) entry = g_strsplit(*line, "=", 2);
        g_autofree char *value = g_strcompress(entry[1]);
        if (!set_library_option(mysql, config, entry[0], value, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean forces_tcp(const DbConfig *config)
{
    return config->protocol != NULL && g_ascii_strcasecmp(config->protocol, "tcp") == 0;
}

static gboolean is_localhost(const DbConfig *config)
{
    return config->host == NULL || g_str_equal(config->host, "localhost");
}

#ifdef LIBMARIADB
gboolean client_options_enforce_tls(void)
{
    return FALSE;
}

/* Given an authority, this library checks the issuer. Its own switch adds the host name. */
static void set_security(MYSQL *mysql, const DbConfig *config)
{
    const SslMode mode = config->ssl_mode;
    const gboolean on_socket = is_localhost(config) && !forces_tcp(config);
    const my_bool encrypt = (my_bool)(mode == SSL_UNSET ? !on_socket : mode >= SSL_PREFERRED);
    const my_bool verify = (my_bool)(mode == SSL_VERIFY_IDENTITY);
    mysql_options(mysql, MYSQL_OPT_SSL_ENFORCE, &encrypt);
    mysql_options(mysql, MYSQL_OPT_SSL_VERIFY_SERVER_CERT, &verify);
    if (config->get_server_public_key == TOGGLE_OFF && config->server_public_key == NULL &&
        mode < SSL_REQUIRED && !config->warned)
        note(config->notes, NOTE_WARNING,
             "MariaDB's client library cannot turn get-server-public-key off; use "
             "--server-public-key-path or --ssl-mode REQUIRED");
}
#else
gboolean client_options_enforce_tls(void)
{
    return TRUE;
}

static void set_security(MYSQL *mysql, const DbConfig *config)
{
    static const unsigned int modes[] = {
        [SSL_UNSET] = SSL_MODE_PREFERRED,     [SSL_DISABLED] = SSL_MODE_DISABLED,
        [SSL_PREFERRED] = SSL_MODE_PREFERRED, [SSL_REQUIRED] = SSL_MODE_REQUIRED,
        [SSL_VERIFY_CA] = SSL_MODE_VERIFY_CA, [SSL_VERIFY_IDENTITY] = SSL_MODE_VERIFY_IDENTITY,
    };
    /* Below VERIFY_CA this library would pass over an authority. */
    const gboolean checks = config->ssl_mode != SSL_DISABLED && db_has_authority(config);
    mysql_options(mysql, MYSQL_OPT_SSL_MODE,
                  &modes[checks ? MAX(config->ssl_mode, SSL_VERIFY_CA) : config->ssl_mode]);

    /* No network lies between us and a loopback address, so the key that it sends is its own. */
    const gboolean loopback = is_localhost(config) || g_str_equal(config->host, "127.0.0.1") ||
                              g_str_equal(config->host, "::1");
    const bool ask = config->get_server_public_key == TOGGLE_UNSET
                         ? loopback && config->server_public_key == NULL
                         : config->get_server_public_key == TOGGLE_ON;
    mysql_options(mysql, MYSQL_OPT_GET_SERVER_PUBLIC_KEY, &ask);
}
#endif

gboolean client_options_apply(MYSQL *mysql, const DbConfig *config, GError **error)
{
    const unsigned int timeout = CONNECT_TIMEOUT_SECONDS;
    const unsigned int off = 0;
    const unsigned int tcp = MYSQL_PROTOCOL_TCP;
    mysql_options(mysql, MYSQL_OPT_CONNECT_TIMEOUT, &timeout);
    mysql_options(mysql, MYSQL_OPT_LOCAL_INFILE, &off);
    mysql_options(mysql, MYSQL_SET_CHARSET_NAME, "utf8mb4");
    if (forces_tcp(config))
        mysql_options(mysql, MYSQL_OPT_PROTOCOL, &tcp);
    set_text(mysql, MYSQL_SERVER_PUBLIC_KEY, config->server_public_key);
    /* To MariaDB's library any of these turns TLS on. */
    if (config->ssl_mode != SSL_DISABLED) {
        set_text(mysql, MYSQL_OPT_SSL_CA, config->ssl_ca);
        set_text(mysql, MYSQL_OPT_SSL_CAPATH, config->ssl_capath);
        set_text(mysql, MYSQL_OPT_SSL_CERT, config->ssl_cert);
        set_text(mysql, MYSQL_OPT_SSL_KEY, config->ssl_key);
        set_text(mysql, MYSQL_OPT_SSL_CIPHER, config->ssl_cipher);
        set_text(mysql, MYSQL_OPT_SSL_CRL, config->ssl_crl);
    }
    if (!set_library_options(mysql, config, error))
        return FALSE;
    set_security(mysql, config);
    return TRUE;
}
