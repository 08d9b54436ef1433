#include "db/server/server.h"

#include <string.h>

/* The table of servers. Each is defined in the file of its name. */
#define EACH_SERVER(X)                                                                             \
    X(SERVER_MYSQL)                                                                                \
    X(SERVER_POSTGRESQL)                                                                           \
    X(SERVER_SQLITE)

#define DECLARE(server) extern const Server server;
#define ADDRESS(server) &(server),

EACH_SERVER(DECLARE)

static const Server *const SERVERS[] = {EACH_SERVER(ADDRESS)};

const Server SERVER_STANDARD = {
    .begin = "BEGIN",
    .grant_writing = "GRANT USAGE, CREATE ON SCHEMA %I TO %s;",

    .schema_word = "schema",
    .list_schemas = "SELECT schema_name FROM information_schema.schemata",
    .probe_schema = "",
    .probe_table = "",

    .name_quote = "\"",
    .time_constant = "%L",
    .moment = "CAST(%L AS TIMESTAMP(6))",
    .now = "LOCALTIMESTAMP(6)",

    .long_text = "TEXT",
    .read_binary = "HEX(%s)",
    .text_key = "LOWER(%s)",
    .padded_text_key = "LOWER(RTRIM(%s))",
    .least_text = "MIN(%s)",

    .same = "(%s = %s OR %s IS NULL AND %s IS NULL)", /* IS NOT DISTINCT FROM may use no index */
    .ratio = "((%s + 0e0) / NULLIF(%s, 0))",
    .round = "ROUND(%s, %u)",
    .days_between = "(CAST(%s AS DATE) - CAST(%s AS DATE))",
    .start_of_day = "CAST(%s AS DATE)",
    .date_is_null = "IS NULL",
    .formulas[FORMULA_TEXT] = "{text}",
    .formulas[FORMULA_VALUE_FOR] = "CASE WHEN {b} = {text} THEN {a} END",
    .formulas[FORMULA_DOMAIN] =
        "CASE WHEN INSTR({a}, '@') > 0 THEN LOWER(SUBSTR({a}, INSTR({a}, '@') + 1)) END",
    .formulas[FORMULA_LEFT] = "SUBSTR({a}, 1, {text})",
    .formulas[FORMULA_CONTAINS] =
        "CASE WHEN INSTR(LOWER({a}), LOWER({text})) > 0 THEN 1 ELSE 0 END",
    .formulas[FORMULA_RATIO] = "ROUND(({a} + 0e0) / NULLIF({b}, 0), 4)",
    .formulas[FORMULA_DIFFERENCE] = "ROUND(({a} + 0e0) - {b}, 4)",

    .create_loaded = "CREATE TABLE %s (%s)",
    .retype_column = "ALTER TABLE %T ALTER %I TYPE %s",
    .analyze = "ANALYZE %T",
    .empty_table = "TRUNCATE TABLE %s",
    .temporary_options = "",
    .drop_temporary = "DROP TABLE",

    .nulls_last = "",
    .pin_joins = "",
    .inline_query = "SELECT %s FROM (VALUES %s) AS hv_rows",
    .script_start = "",
};

const Server *server_at(guint position)
{
    return position < G_N_ELEMENTS(SERVERS) ? SERVERS[position] : NULL;
}

gboolean server_identify(const char *reported, Dialect *dialect, GError **error)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (gsize i = 0; i < G_N_ELEMENTS(SERVERS); i++) {
        for (gsize j = 0; j < PRODUCT_LIMIT && SERVERS[i]->products[j] != NULL; j++) {
            const char *product = SERVERS[i]->products[j];
            if (strstr(reported, product) != NULL) {
                *dialect = (Dialect){.server = SERVERS[i], .product = product};
                return TRUE;
            }
            g_ptr_array_add(known, (char *)product);
        }
    }
    const char *last = g_steal_pointer(&known->pdata[known->len - 1]);
    g_autofree char *others = g_strjoinv(", ", (GStrv)known->pdata);
    return fail(error, ERROR_INPUT, "'%s' is not %s or %s", reported, others, last);
}

Dialect server_usual_dialect(const Server *server)
{
    Dialect dialect = server->usual;
    dialect.server = server;
    return dialect;
}
