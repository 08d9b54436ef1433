#include "cli/option_value.h"

#include <string.h>

#include "base/number.h"

typedef struct {
    const char *suffixes; /* each between spaces */
    double factor;
} Unit;

static const Unit SIZE_UNITS[] = {
    {"  b ", 1},
    {" k kb kib ", 0x1p10},
    {" m mb mib ", 0x1p20},
    {" g gb gib ", 0x1p30},
    {" t tb tib ", 0x1p40},
    {NULL, 0},
};
static const Unit TIME_UNITS[] = {
    {" ms ", 1e3}, {"  s sec ", 1e6}, {" m min ", 6e7}, {" h ", 36e8}, {NULL, 0}};

static gboolean is_one_of(const char *word, const char *words)
{
    g_autofree char *lower = g_ascii_strdown(word, -1);
    g_autofree char *spaced = g_strdup_printf(" %s ", lower);
    return strchr(word, ' ') == NULL && strstr(words, spaced) != NULL;
}

static gboolean parse_quantity(const char *value, const Unit *unit, guint64 *quantity)
{
    const gsize length = strspn(value, "0123456789.");
    g_autofree char *digits = g_strndup(value, length);
    char *end = NULL;
    const double number = g_ascii_strtod(digits, &end);
    while (unit->suffixes != NULL &&
           !is_one_of(value + length + (value[length] == ' '), unit->suffixes))
        unit++;
    const double total = number * unit->factor;
    if (*end != '\0' || total < 1 || total > 0x1p60)
        return FALSE;
    *quantity = (guint64)total;
    return TRUE;
}

char *option_choices(const Option *option)
{
    GString *names = g_string_new(NULL);
    for (guint i = 0; option->choice(i) != NULL; i++)
        g_string_append_printf(names, "%s%s", names->len > 0 ? "|" : "", option->choice(i));
    return g_string_free(names, FALSE);
}

static gboolean parse_choice(const Option *option, const char *value, guint *choice, GError **error)
{
    for (*choice = 0; option->choice(*choice) != NULL; ++*choice) {
        if (*value != '\0' && g_ascii_strcasecmp(option->choice(*choice), value) == 0)
            return TRUE;
    }
    g_autofree char *names = option_choices(option);
    return fail(error, ERROR_INPUT, "%s is one of %s, not '%s'", option->name, names, value);
}

static gboolean parse_count(const Option *option, const char *value, guint *count, GError **error)
{
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(value, 10, option->least, option->most, &number, NULL))
        return fail(error, ERROR_INPUT, "%s is a whole number from %u to %u, not '%s'",
                    option->name, option->least, option->most, value);
    *count = (guint)number;
    return TRUE;
}

static gboolean parse_switch(const Option *option, const char *value, void *field, GError **error)
{
    const gboolean on = is_one_of(value, " true yes on 1 ");
    if (!on && !is_one_of(value, " false no off 0 "))
        return fail(error, ERROR_INPUT, "%s is true or false, not '%s'", option->name, value);
    if (option->kind == OPTION_FLAG)
        *(gboolean *)field = on;
    else
        *(Toggle *)field = on ? TOGGLE_ON : TOGGLE_OFF;
    return TRUE;
}

static void set_text(const char **field, const char *value, OptionKind kind)
{
    g_autofree char *item = g_strdup(value);
    /* An ini file has a key once, so it lists servers with commas. An ODBC string may hold those.
     */
    if (kind == OPTION_SERVERS && strchr(item, '=') == NULL)
        g_strdelimit(item, ",", '\n');
    if (kind == OPTION_LINES)
        g_strdelimit(item, ";", '\n');
    const gboolean appends =
        *field != NULL && (kind == OPTION_LIST || kind == OPTION_LINES || kind == OPTION_SERVERS);
    g_autofree char *joined = g_strjoin(kind == OPTION_LIST ? "," : "\n", *field, item, NULL);
    *field = g_intern_string(appends ? joined : item);
}

static gboolean parse_fraction(const Option *option, const char *value, double *field,
                               GError **error)
{
    g_autofree char *number = number_canonical(value);
    *field = number != NULL ? g_ascii_strtod(number, NULL) : -1;
    return (*field >= 0 && *field <= 1) ||
           fail(error, ERROR_INPUT, "%s is a number from 0 to 1, such as 0.8, not '%s'",
                option->name, value);
}

gboolean option_apply(const Option *option, const char *value, Settings *settings, GError **error)
{
    void *field = G_STRUCT_MEMBER_P(settings, option->offset);
    switch (option->kind) {
    case OPTION_FLAG:
    case OPTION_TOGGLE:
        return parse_switch(option, value, field, error);
    case OPTION_COUNT:
        return parse_count(option, value, field, error);
    case OPTION_FRACTION:
        return parse_fraction(option, value, field, error);
    case OPTION_CHOICE:
        return parse_choice(option, value, field, error);
    case OPTION_SIZE:
        return parse_quantity(value, SIZE_UNITS, field) ||
               fail(error, ERROR_INPUT, "%s is a size such as 512M or 4G, not '%s'", option->name,
                    value);
    case OPTION_DURATION:
        *(guint64 *)field = 0;
        return (g_str_equal(value, "0") && option->group == GROUP_CONNECTION) ||
               parse_quantity(value, TIME_UNITS, field) ||
               fail(error, ERROR_INPUT, "%s is a time such as 30s, 5m or 1h, not '%s'",
                    option->name, value);
    case OPTION_CONFIG:
        return fail(error, ERROR_INPUT, "an ini file cannot name another");
    default:
        if (option->kind != OPTION_PASSWORD && *value == '\0')
            return fail(error, ERROR_INPUT, "%s needs a value", option->name);
        if ((option->kind == OPTION_TEXT || option->kind == OPTION_LIST ||
             option->kind == OPTION_LINES) &&
            !g_utf8_validate(value, -1, NULL))
            return fail(error, ERROR_INPUT, "the value of %s is not UTF-8", option->name);
        set_text(field, value, option->kind);
        return TRUE;
    }
}
