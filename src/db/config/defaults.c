#include "db/config/defaults.h"

#include <stddef.h>
#include <string.h>
#include <unistd.h>

#include "db/config/login_file.h"
#include "db/config/option_file.h"

/* What the files have said so far. A later entry replaces an earlier one. */
typedef struct {
    DbConfig config;
    Toggle ssl;         /* MariaDB's older way to say PREFERRED or DISABLED */
    Toggle verify_host; /* and VERIFY_IDENTITY */
    GString *others;    /* becomes DbConfig.library_options */
} Defaults;

static const struct {
    const char *key;
    gsize offset; /* of a string in DbConfig */
} TEXT_KEYS[] = {
    {"host", offsetof(DbConfig, host)},
    {"socket", offsetof(DbConfig, socket)},
    {"protocol", offsetof(DbConfig, protocol)},
    {"user", offsetof(DbConfig, user)},
    {"password", offsetof(DbConfig, password)},
    {"database", offsetof(DbConfig, default_database)},
    {"ssl-ca", offsetof(DbConfig, ssl_ca)},
    {"ssl-capath", offsetof(DbConfig, ssl_capath)},
    {"ssl-cert", offsetof(DbConfig, ssl_cert)},
    {"ssl-key", offsetof(DbConfig, ssl_key)},
    {"ssl-cipher", offsetof(DbConfig, ssl_cipher)},
    {"ssl-crl", offsetof(DbConfig, ssl_crl)},
    {"server-public-key-path", offsetof(DbConfig, server_public_key)},
    {"server-public-key", offsetof(DbConfig, server_public_key)},
};

static const char **text_field(DbConfig *config, gsize key)
{
    return G_STRUCT_MEMBER_P(config, TEXT_KEYS[key].offset);
}

static gboolean take_ssl_mode(const char *value, SslMode *mode, GError **error)
{
    for (*mode = SSL_DISABLED; value != NULL && db_ssl_mode_name(*mode) != NULL; ++*mode) {
        if (g_ascii_strcasecmp(db_ssl_mode_name(*mode), value) == 0)
            return TRUE;
    }
    return fail(error, ERROR_INPUT,
                "ssl-mode is DISABLED, PREFERRED, REQUIRED, VERIFY_CA or VERIFY_IDENTITY, not '%s'",
                value != NULL ? value : "");
}

static gboolean take_port(const char *value, guint *port, GError **error)
{
    g_autofree char *digits =
        g_strndup(value, strcspn(value, "#; \t")); /* a comment needs no space */
    guint64 number = 0;
    if (*digits != '\0' && !g_ascii_string_to_unsigned(digits, 10, 0, G_MAXUINT16, &number, NULL))
        return fail(error, ERROR_INPUT, "port is a number up to 65535, not '%s'", value);
    *port = (guint)number;
    return TRUE;
}

/* Whether `key` is a spelling of the switch `name`, which it then sets. */
static gboolean take_switch(const char *name, const char *key, const char *value, Toggle *toggle)
{
    g_autofree char *pattern = g_strdup_printf("^(skip-|disable-|enable-)?%s$", name);
    if (!g_regex_match_simple(pattern, key, G_REGEX_RAW, 0))
        return FALSE;
    const gboolean negated = g_str_has_prefix(key, "skip-") || g_str_has_prefix(key, "disable-");
    const gboolean off = value != NULL && g_regex_match_simple("^(0|off|false|no)$", value,
                                                               G_REGEX_CASELESS | G_REGEX_RAW, 0);
    *toggle = negated == off ? TOGGLE_ON : TOGGLE_OFF;
    return TRUE;
}

static gboolean take_entry(const char *key, const char *value, void *data, GError **error)
{
    Defaults *defaults = data;
    DbConfig *config = &defaults->config;
    for (gsize i = 0; i < G_N_ELEMENTS(TEXT_KEYS); i++) {
        if (!g_str_equal(key, TEXT_KEYS[i].key))
            continue;
        if (value != NULL)
            *text_field(config, i) =
                *value != '\0' || g_str_equal(key, "password") ? g_intern_string(value) : NULL;
        return TRUE;
    }
    if (g_str_equal(key, "ssl-mode"))
        return take_ssl_mode(value, &config->ssl_mode, error);
    if (g_str_equal(key, "port"))
        return take_port(value != NULL ? value : "", &config->port, error);
    if (!take_switch("ssl(-enforce)?", key, value, &defaults->ssl) &&
        !take_switch("ssl-verify-server-cert", key, value, &defaults->verify_host) &&
        !take_switch("get-server-public-key", key, value, &config->get_server_public_key)) {
        g_autofree char *escaped = g_strescape(value != NULL ? value : "1", NULL);
        g_string_append_printf(defaults->others, "%s=%s\n", key, escaped);
    }
    return TRUE;
}

static GStrv group_names(const DbConfig *config)
{
    const char *const plain[] = {"client",   "client-server",    "client-mariadb",
                                 "hornview", config->login_path, NULL};
    GPtrArray *names = g_ptr_array_new();
    for (const char *const *name = plain; *name != NULL; name++) {
        g_ptr_array_add(names, g_strdup(*name));
        g_ptr_array_add(names, g_strconcat(*name, config->defaults_group_suffix, NULL));
    }
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

static gboolean read_if_there(const OptionFileReader *reader, const char *folder, const char *name,
                              GError **error)
{
    g_autofree char *path = folder != NULL ? g_build_filename(folder, name, NULL) : NULL;
    return path == NULL || option_file_read(reader, path, FALSE, error);
}

/* In the mysql client's order. */
static gboolean read_files(const OptionFileReader *reader, const DbConfig *config, GError **error)
{
    const char *only = config->defaults_file;
    const char *extra = config->defaults_extra_file;
    if (only != NULL)
        return option_file_read(reader, only, TRUE, error) &&
               (extra == NULL || option_file_read(reader, extra, TRUE, error));
    const char *server_home =
        g_getenv(g_getenv("MARIADB_HOME") != NULL ? "MARIADB_HOME" : "MYSQL_HOME");
    return read_if_there(reader, "/etc", "my.cnf", error) &&
           read_if_there(reader, "/etc/mysql", "my.cnf", error) &&
           read_if_there(reader, server_home, "my.cnf", error) &&
           (extra == NULL || option_file_read(reader, extra, TRUE, error)) &&
           read_if_there(reader, g_getenv("HOME"), ".my.cnf", error);
}

static gboolean read_login_path(const OptionFileReader *reader, const DbConfig *config,
                                GError **error)
{
    g_autofree char *path = login_file_path();
    g_autofree char *text = login_file_decode(path, error);
    if (text == NULL)
        return FALSE;
    g_autofree char *name = g_regex_escape_string(config->login_path, -1);
    g_autofree char *suffix = g_regex_escape_string(
        config->defaults_group_suffix != NULL ? config->defaults_group_suffix : "", -1);
    g_autofree char *heading = g_strdup_printf("^\\[%s(%s)?\\]", name, suffix);
    if (g_regex_match_simple(heading, text, G_REGEX_MULTILINE | G_REGEX_CASELESS | G_REGEX_RAW, 0))
        return option_file_parse(reader, text, path, error);
    fail(error, ERROR_INPUT, "%s: there is no login path '%s'", path, config->login_path);
    return error_advise(error, "'mysql_config_editor print --all' lists them");
}

static SslMode mode_of_files(const Defaults *defaults)
{
    SslMode mode = defaults->config.ssl_mode;
    if (mode == SSL_UNSET && defaults->ssl != TOGGLE_UNSET)
        mode = defaults->ssl == TOGGLE_ON ? SSL_PREFERRED : SSL_DISABLED;
    return mode != SSL_DISABLED && defaults->verify_host == TOGGLE_ON ? SSL_VERIFY_IDENTITY : mode;
}

static void merge(DbConfig *config, Defaults *defaults)
{
    /* As in the mysql client, naming an authority asks for its check. */
    if (config->ssl_mode == SSL_UNSET)
        config->ssl_mode =
            MAX(mode_of_files(defaults), db_has_authority(config) ? SSL_VERIFY_CA : SSL_UNSET);
    for (gsize i = 0; i < G_N_ELEMENTS(TEXT_KEYS); i++) {
        if (*text_field(config, i) == NULL)
            *text_field(config, i) = *text_field(&defaults->config, i);
    }
    if (config->port == 0)
        config->port = defaults->config.port;
    if (config->get_server_public_key == TOGGLE_UNSET)
        config->get_server_public_key = defaults->config.get_server_public_key;
    config->library_options = g_intern_string(defaults->others->str);

    /* Whoever has set TLS up must not have it dropped when a handshake fails. */
    if (config->ssl_mode == SSL_UNSET &&
        (db_has_authority(config) || config->ssl_cert != NULL || config->ssl_key != NULL ||
         config->ssl_cipher != NULL || config->ssl_crl != NULL ||
         g_regex_match_simple("^(ssl|tls)-", config->library_options,
                              G_REGEX_MULTILINE | G_REGEX_RAW, 0)))
        config->ssl_mode = SSL_PREFERRED;
}

static gboolean check_requests(const DbConfig *config, GError **error)
{
    const gboolean adds =
        config->defaults_extra_file != NULL || config->defaults_group_suffix != NULL;
    if (config->odbc != NULL && (adds || config->login_path != NULL)) {
        fail(error, ERROR_INPUT, "an ODBC connection reads no option file and no login path");
        return error_advise(error, "give the settings as flags, or in the DSN");
    }
    if (config->odbc != NULL && config->defaults_file != NULL && !config->no_defaults)
        note(config->notes, NOTE_WARNING, "an ODBC connection does not read --defaults-file");
    if (config->no_defaults && config->defaults_extra_file != NULL)
        note(config->notes, NOTE_WARNING, "--no-defaults leaves %s unread",
             config->defaults_extra_file);
    return config->defaults_file == NULL || config->no_defaults ||
           access(config->defaults_file, R_OK) == 0 ||
           fail(error, ERROR_INPUT, "%s: cannot read this option file", config->defaults_file);
}

gboolean defaults_apply(DbConfig *config, GError **error)
{
    g_autoptr(GString) others = g_string_new(NULL);
    Defaults defaults = {.others = others};
    g_auto(GStrv) groups = group_names(config);
    const OptionFileReader reader = {(const char *const *)groups, take_entry, &defaults};
    const gboolean native = config->odbc == NULL && config->sqlite == NULL;
    if (!check_requests(config, error) ||
        (native && !config->no_defaults && !read_files(&reader, config, error)) ||
        (native && config->login_path != NULL && !read_login_path(&reader, config, error)))
        return FALSE;
    merge(config, &defaults);
    /* Without the file, a library would take whatever key the server sends. */
    return config->sqlite != NULL || config->server_public_key == NULL ||
           access(config->server_public_key, R_OK) == 0 ||
           fail(error, ERROR_INPUT, "%s: cannot read the server's public key",
                config->server_public_key);
}
