#include "cli/arguments.h"

#include <getopt.h>
#include <string.h>
#include <unistd.h>

#include "base/names.h"
#include "cli/option_value.h"
#include "db/config/defaults.h"
#include "format/ini.h"

/* What getopt_long() returns: OPTION_BASE plus twice the option's position, plus one for --no-x. */
enum { OPTION_HELP = 256, OPTION_VERSION, OPTION_BASE = 512 };

typedef struct {
    Arguments *arguments;
    GPtrArray *given; /* the Options that flags have set */
    const char *config;
    gboolean ask_password;
} Parser;

static gboolean is_switch(const Option *option)
{
    return option->kind == OPTION_FLAG || option->kind == OPTION_TOGGLE;
}

static GArray *long_options(GString *letters)
{
    GArray *list = g_array_new(TRUE, TRUE, sizeof(struct option));
    const struct option fixed[] = {{"help", no_argument, NULL, OPTION_HELP},
                                   {"version", no_argument, NULL, OPTION_VERSION}};
    g_array_append_vals(list, fixed, G_N_ELEMENTS(fixed));
    for (const Option *option = OPTIONS; option->name != NULL; option++) {
        int argument = is_switch(option) ? no_argument : required_argument;
        if (option->kind == OPTION_PASSWORD)
            argument = optional_argument;
        const int code = OPTION_BASE + 2 * (int)(option - OPTIONS);
        const struct option entries[] = {
            {option->name, argument, NULL, code},
            {name_make("no-%s", option->name), no_argument, NULL, code + 1}};
        g_array_append_vals(list, entries,
                            is_switch(option) && !g_str_has_prefix(option->name, "no-") ? 2 : 1);
        if (option->letter != 0)
            g_string_append_printf(letters, "%c%.*s", option->letter, argument, "::");
    }
    return list;
}

static gboolean fail_unknown(const char *what, const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (const Option *option = OPTIONS; option->name != NULL; option++)
        g_ptr_array_add(names, (char *)option->name);
    fail(error, ERROR_INPUT, "unknown %s '%s'", what, name);
    return name_suggest(error, names, name + strspn(name, "-"));
}

/* getopt_long() takes any unique prefix, which a later option could make ambiguous. */
static gboolean check_spelled_out(const char *word, const char *name, GError **error)
{
    g_autofree char *flag = g_strndup(word, strcspn(word, "="));
    return (name != NULL && strcmp(flag + strlen("--"), name) == 0) ||
           fail_unknown("option", flag, error);
}

static gboolean take_flag(Parser *parser, int code, GError **error)
{
    const Option *option = OPTIONS + (code >= OPTION_BASE ? (code - OPTION_BASE) / 2 : 0);
    while (code < OPTION_BASE && option->letter != code)
        option++;
    g_ptr_array_add(parser->given, (void *)option);
    if (option->kind == OPTION_CONFIG) {
        parser->config = optarg;
        return TRUE;
    }
    if (option->kind == OPTION_PASSWORD && (parser->ask_password = optarg == NULL))
        return TRUE;
    if (is_switch(option))
        return option_apply(option, code >= OPTION_BASE && code % 2 == 1 ? "off" : "on",
                            &parser->arguments->settings, error);
    const gboolean ok = option_apply(option, optarg, &parser->arguments->settings, error);
    if (option->kind == OPTION_PASSWORD || strcmp(option->name, "odbc") == 0 ||
        option->kind == OPTION_SERVERS)
        memset(optarg, 'x', strlen(optarg));
    return ok;
}

static gboolean read_flags(Parser *parser, int argc, char **argv, GError **error)
{
    g_autoptr(GString) letters = g_string_new(":");
    g_autoptr(GArray) list = long_options(letters);
    const struct option *entries = &g_array_index(list, struct option, 0);
    opterr = 0;
    for (int code = 0, found = -1;
         (code = getopt_long(argc, argv, letters->str, entries, &found)) != -1; found = -1) {
        const char *word = argv[optind - 1 - (optarg == argv[optind - 1])];
        if (code == ':')
            return fail(error, ERROR_INPUT, "%s needs a value%s", word,
                        optopt == 'h' ? "; for help, use --help" : "");
        if (code == '?' && optopt >= OPTION_HELP)
            return fail(error, ERROR_INPUT, "%.*s takes no value", (int)strcspn(word, "="), word);
        if (code == '?' && optopt != 0 && optopt != '?')
            return fail(error, ERROR_INPUT, "unknown option '-%c'", optopt);
        if (((code == '?' && optopt == 0) || found >= 0) &&
            !check_spelled_out(word, found >= 0 ? entries[found].name : NULL, error))
            return FALSE;
        if (code == OPTION_HELP || code == '?')
            parser->arguments->help = TRUE;
        else if (code == OPTION_VERSION)
            parser->arguments->version = TRUE;
        else if (!take_flag(parser, code, error))
            return FALSE;
    }
    parser->arguments->operands = argv + optind;
    return TRUE;
}

/* Which kind of connection an option chooses, or NULL. */
static const char *route_of(const Option *option)
{
    static const char *const native[] = {"host", "port", "socket", NULL};
    if (g_strv_contains(native, option->name))
        return native[0];
    return strcmp(option->name, "odbc") == 0 || strcmp(option->name, "sqlite") == 0 ? option->name
                                                                                    : NULL;
}

static gboolean is_overridden(const Parser *parser, const Option *option)
{
    for (guint i = 0; i < parser->given->len; i++) {
        const Option *flag = parser->given->pdata[i];
        if (flag == option || (route_of(flag) != NULL && route_of(option) != NULL &&
                               route_of(flag) != route_of(option)))
            return option->kind != OPTION_CONFIG;
    }
    return FALSE;
}

static gboolean take_key(const char *key, const char *value, Place place, void *data,
                         GError **error)
{
    const Parser *parser = data;
    const Option *option = OPTIONS;
    while (option->name != NULL && strcmp(option->name, key) != 0)
        option++;
    Settings ignored = settings_default(); /* a value that a flag overrides must still be sound */
    return (option->name == NULL
                ? fail_unknown("key", key, error)
                : option_apply(option, value,
                               is_overridden(parser, option) ? &ignored
                                                             : &parser->arguments->settings,
                               error)) ||
           error_locate(error, place);
}

static gboolean check_usage(const Parser *parser, GError **error)
{
    const Command *command = parser->arguments->command;
    for (guint i = 0; i < parser->given->len; i++) {
        const Option *option = parser->given->pdata[i];
        if (!(command->groups & option->group))
            return fail(error, ERROR_INPUT, "--%s is not an option of '%s'", option->name,
                        command->name);
    }
    const guint n_operands = g_strv_length(parser->arguments->operands);
    if (n_operands >= command->least_operands && n_operands <= command->most_operands)
        return TRUE;
    fail(error, ERROR_INPUT, "usage: hornview %s [options] %s", command->name, command->operands);
    return error_advise(error,
                        parser->ask_password ? "a password goes right after -p, with no space"
                                             : "see 'hornview %s --help'",
                        command->name);
}

static gboolean check_connection(DbConfig *config, GError **error)
{
    const gboolean native = config->host != NULL || config->socket != NULL || config->port != 0;
    if (native + (config->odbc != NULL) + (config->sqlite != NULL) > 1)
        return fail(error, ERROR_INPUT,
                    "choose one connection: --sqlite, --odbc, or the MySQL options -h, -P and -S");
    return defaults_apply(config, error);
}

static gboolean ask_password(DbConfig *config, GError **error)
{
    char *typed = getpass("Enter password: ");
    config->password = g_intern_string(typed);
    return typed != NULL || fail(error, ERROR_INPUT, "cannot read a password");
}

gboolean arguments_parse(int argc, char **argv, Arguments *arguments, const Notes *notes,
                         GError **error)
{
    *arguments = (Arguments){.settings = settings_default()};
    g_autoptr(GPtrArray) given = g_ptr_array_new();
    Parser parser = {.arguments = arguments, .given = given};
    if (!read_flags(&parser, argc, argv, error))
        return FALSE;
    if (g_strcmp0(*arguments->operands, "help") == 0) {
        arguments->help = TRUE;
        arguments->operands++;
    }
    if (*arguments->operands != NULL &&
        (arguments->command = command_find(*arguments->operands++, error)) == NULL)
        return FALSE;
    if (arguments->help || arguments->version || arguments->command == NULL)
        return TRUE;

    if (!check_usage(&parser, error))
        return FALSE;
    g_autoptr(Source) ini =
        parser.config != NULL ? source_open(parser.config, NULL, notes, error) : NULL;
    if (parser.config != NULL && (ini == NULL || !ini_read(ini, take_key, &parser, error)))
        return FALSE;
    if (arguments->settings.format > OUTPUT_JSON && !(arguments->command->groups & GROUP_EXPORT))
        return fail(error, ERROR_INPUT, "for '%s', format is one of text|json",
                    arguments->command->name);
    DbConfig *connection = &arguments->settings.connection;
    g_autofree char *unique = g_uuid_string_random();
    connection->run = name_make("%s run=%.8s", arguments->command->name, unique);
    connection->notes = notes;
    return check_connection(connection, error) &&
           (!parser.ask_password || ask_password(connection, error));
}
