#include "phrases.h"

#include <math.h>
#include <stdlib.h>

#include "base/date.h"
#include "base/formula.h"
#include "base/number.h"
#include "db/config/option_file.h"
#include "db/location.h"
#include "schema/naming.h"
#include "table/question/mentions.h"

static gboolean ignore_option(const char *key G_GNUC_UNUSED, const char *value G_GNUC_UNUSED,
                              void *data G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    return TRUE;
}

/* Without slashes and dots, an !include cannot name a file outside the working folder. */
static void parse_options(const char *text)
{
    static const char *const groups[] = {"client", NULL};
    g_autofree char *tame = g_strdelimit(g_strdup(text), "/.~", '_');
    option_file_parse(&(OptionFileReader){groups, ignore_option, NULL}, tame, "my.cnf", NULL);
}

/* A formula's own spelling must read as the same formula. */
static void parse_formula(const char *text)
{
    const Column stored[] = {{.name = g_intern_static_string("note"), .type = COLUMN_TEXT},
                             {.name = g_intern_static_string("kind"), .type = COLUMN_TEXT},
                             {.name = g_intern_static_string("n"), .type = COLUMN_INTEGER},
                             {.name = g_intern_static_string("at"), .type = COLUMN_DATETIME}};
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(Column));
    g_array_append_vals(columns, stored, G_N_ELEMENTS(stored));
    Column first;
    Column second;
    if (!formula_is_spelled(text) || !formula_read(text, columns, &first, NULL))
        return;
    g_free(formula_words(&first, "t"));
    if (!formula_read(first.name, columns, &second, NULL) || second.name != first.name)
        abort();
}

static void check_canonical(char *(*canonical)(const char *), const char *text)
{
    g_autofree char *once = canonical(text);
    g_autofree char *twice = once != NULL ? canonical(once) : NULL;
    if (g_strcmp0(once, twice) != 0)
        abort();
}

static void parse_values(const char *text)
{
    enum { MOST_INTERNED = 200000 };
    check_canonical(number_canonical, text);
    check_canonical(date_canonical, text);
    if (date_day_number(text) > 0 && !isnan(date_moment(text)))
        g_free(date_from_moment(date_moment(text)));
    /* These two intern what they read, and GLib's memory for that grows with the square of the
     * number of names. So only a run's first inputs get here. */
    static guint n_interned;
    if (n_interned == MOST_INTERNED)
        return;
    n_interned++;
    date_read(text);
    const Location location = location_read(text);
    if (location.schema != NULL)
        location_name(location, NULL);
}

static Member *member_new(const char *table, const char *first, const char *second)
{
    Member *member = g_new0(Member, 1);
    member->relation = relation_new(table, 2);
    member->relation->table = table;
    member->relation->columns[0].name = first;
    member->relation->columns[1].name = second;
    member->location = (Location){"shop", table};
    return member;
}

static void member_free(void *member)
{
    relation_free(((Member *)member)->relation);
    g_free(member);
}

/* The SQL of --positive, and the names of tables and columns. Only UTF-8 gets that far. */
static void parse_condition(const char *text)
{
    if (!g_utf8_validate(text, -1, NULL))
        return;
    g_autoptr(GPtrArray) members = g_ptr_array_new_with_free_func(member_free);
    g_ptr_array_add(members, member_new("customer", "id", "plan"));
    g_ptr_array_add(members, member_new("orders", "customer_id", "status"));
    Db db = {.schema = "shop"};
    g_free(mentions_find(&(Schema){.db = &db, .members = members}, text));
    naming_is_id(text);
    naming_points_to(text, text, text);
    naming_value_names(text, "shop_orders");
    naming_occurs(text, text);
}

gboolean phrases_parse(const char *parser, const char *text)
{
    static const struct {
        const char *name;
        void (*parse)(const char *text);
    } parsers[] = {{"options", parse_options},
                   {"formula", parse_formula},
                   {"values", parse_values},
                   {"condition", parse_condition}};
    for (gsize i = 0; i < G_N_ELEMENTS(parsers); i++) {
        if (g_strcmp0(parser, parsers[i].name) == 0) {
            parsers[i].parse(text);
            return TRUE;
        }
    }
    return FALSE;
}
