#include "db/formula_sql.h"

#include "base/formula.h"
#include "base/number.h"
#include "db/capability.h"
#include "db/types.h"

#define DECIMAL_PATTERN "'^ *[-+]?([0-9]{1,30}|[0-9]{0,30}[.][0-9]{1,30}) *$'"

/* To some versions of MySQL, $ also matches before a last line break. */
#define ONE_LINE " AND ASCII(RIGHT({a}, 1)) BETWEEN 32 AND 57"

/* Only days that exist, for PostgreSQL fails on any other. */
#define MOMENT_PATTERN                                                                             \
    "'^((19|20)[0-9]{2}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0["      \
    "13578]|1[02])-31)"                                                                            \
    "|((19|20)(0[48]|[2468][048]|[13579][26])|2000)-02-29)"                                        \
    "([ T]([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,6})?)?)?$'"

#define DAY_NAMES                                                                                  \
    " WHEN 0 THEN 'Sunday' WHEN 1 THEN 'Monday' WHEN 2 THEN 'Tuesday' WHEN 3 THEN 'Wednesday'"     \
    " WHEN 4 THEN 'Thursday' WHEN 5 THEN 'Friday' WHEN 6 THEN 'Saturday' END"

/* For formula_fill(). Where a server has none of its own, MySQL's serves. */
typedef struct {
    const char *mysql;
    const char *postgresql;
    const char *sqlite;
} Patterns;

static const Patterns PATTERNS[N_FORMULAS] = {
    [FORMULA_TEXT] = {.mysql = "{text}", .postgresql = "CAST({text} AS text)"},
    [FORMULA_NUMBER] = {"CASE WHEN {a} REGEXP " DECIMAL_PATTERN ONE_LINE " THEN {a} + 0e0 END",
                        "CASE WHEN {a} ~ " DECIMAL_PATTERN
                        " THEN CAST({a} AS DOUBLE PRECISION) END",
                        "CASE WHEN {a} NOT GLOB '*[^-+. 0-9]*' AND length({a}) <= 62"
                        " AND CAST({a} AS REAL) = {a} THEN CAST({a} AS REAL) END"},
    [FORMULA_DATE] = {"CASE WHEN {a} REGEXP " MOMENT_PATTERN ONE_LINE
                      " THEN CAST({a} AS DATETIME(6)) END",
                      "CASE WHEN {a} ~ " MOMENT_PATTERN " THEN CAST({a} AS TIMESTAMP) END",
                      "CASE WHEN date(substr({a}, 1, 10), '+0 days') = substr({a}, 1, 10)"
                      " THEN strftime('%Y-%m-%d %H:%M:%f', {a}) END"},
    [FORMULA_JSON] =
        {"CASE WHEN JSON_VALID({a}) THEN CASE WHEN JSON_TYPE(JSON_EXTRACT({a}, {text})) <> 'NULL'"
         " THEN JSON_UNQUOTE(JSON_EXTRACT({a}, {text})) END END",
         "(jsonb_path_query_first(CAST({a} AS jsonb), CAST('strict ' || {text} AS jsonpath), '{}', "
         "TRUE) #>> '{}')",
         "CASE WHEN json_valid({a}) THEN CASE json_type({a}, {text}) WHEN 'true' THEN 'true'"
         " WHEN 'false' THEN 'false' ELSE CAST(json_extract({a}, {text}) AS TEXT) END END"},
    [FORMULA_VALUE_FOR] = {.mysql = "CASE WHEN {b} = {text} THEN {a} END"},
    [FORMULA_DOMAIN] =
        {.mysql = "CASE WHEN INSTR({a}, '@') > 0 THEN LOWER(SUBSTR({a}, INSTR({a}, '@') + 1)) END",
         .postgresql = "LOWER(substring({a} FROM '@(.*)$'))"},
    [FORMULA_BEFORE] = {"SUBSTRING_INDEX({a}, {text}, 1)", "split_part({a}, {text}, 1)",
                        "substr({a}, 1, instr({a} || {text}, {text}) - 1)"},
    [FORMULA_LEFT] = {.mysql = "SUBSTR({a}, 1, {text})"},
    [FORMULA_CONTAINS] = {.mysql =
                              "CASE WHEN INSTR(LOWER({a}), LOWER({text})) > 0 THEN 1 ELSE 0 END",
                          .postgresql =
                              "CASE WHEN strpos(LOWER({a}), LOWER({text})) > 0 THEN 1 ELSE 0 END"},
    [FORMULA_HAS_MEMBER] =
        {"CASE WHEN FIND_IN_SET({text}, {a}) > 0 THEN 1 ELSE 0 END",
         "CASE WHEN {text} = ANY (string_to_array({a}, ',')) THEN 1 ELSE 0 END",
         "CASE WHEN instr(',' || {a} || ',', ',' || {text} || ',') > 0 THEN 1 ELSE 0 END"},
    [FORMULA_WEEKDAY] = {"CASE DAYOFWEEK({a}) - 1" DAY_NAMES,
                         "CASE EXTRACT(DOW FROM {a})" DAY_NAMES,
                         "CASE strftime('%w', {a}) + 0" DAY_NAMES},
    [FORMULA_HOUR] = {"HOUR({a})", "CAST(EXTRACT(HOUR FROM CAST({a} AS TIMESTAMP)) AS INTEGER)",
                      "(strftime('%H', {a}) + 0)"},
    [FORMULA_MONTH] = {"MONTH({a})", "CAST(EXTRACT(MONTH FROM {a}) AS INTEGER)",
                       "(strftime('%m', {a}) + 0)"},
    [FORMULA_RATIO] = {.mysql = "ROUND(({a} + 0e0) / NULLIF({b}, 0), 4)",
                       .postgresql = "CAST(ROUND(CAST({a} AS NUMERIC) / NULLIF(CAST({b} AS "
                                     "NUMERIC), 0), 4) AS DOUBLE PRECISION)"},
    [FORMULA_DIFFERENCE] =
        {.mysql = "ROUND(({a} + 0e0) - {b}, 4)",
         .postgresql =
             "CAST(ROUND(CAST({a} AS NUMERIC) - CAST({b} AS NUMERIC), 4) AS DOUBLE PRECISION)"},
};

static const char *pattern_for(Dialect dialect, FormulaKind kind)
{
    const Patterns *patterns = &PATTERNS[kind];
    const char *own = dialect.flavor == FLAVOR_POSTGRESQL ? patterns->postgresql
                      : dialect.flavor == FLAVOR_SQLITE   ? patterns->sqlite
                                                          : NULL;
    return own != NULL ? own : patterns->mysql;
}

/* Text is taken as bytes, which also keeps an ENUM from passing for its number. A key is compared
 * as its table compares it. */
static char *operand_sql(Dialect dialect, const Column *column, guint position, const char *alias)
{
    Column operand = column->formula->operands[position];
    if (operand.name == NULL)
        return NULL;
    const Formula reading = {FORMULA_DATE, {operand}, NULL};
    if (formula_is_calendar(column) && column_kind(&operand) == KIND_TEXT)
        operand = (Column){.name = operand.name, .type = COLUMN_DATETIME, .formula = &reading};
    else if (operand.formula == NULL && formula_is_calendar(column))
        column_read_as_dates(&operand, column_kind(&operand) == KIND_NUMBER ||
                                               operand.date_source == DATES_FROM_UNIX
                                           ? DATES_FROM_UNIX
                                           : DATES_CHECKED);
    if (position == 0)
        column_collate(&operand, dialect_byte_collation(dialect));
    return formula_sql(dialect, &operand, alias);
}

static char *text_sql(Dialect dialect, const Formula *formula)
{
    if (formula->kind == FORMULA_LEFT)
        return number_canonical(formula->text);
    return formula->kind == FORMULA_VALUE_FOR
               ? type_constant(dialect, &formula->operands[1], formula->text)
               : sql_format(dialect, "%L", formula->text);
}

/* MariaDB and SQLite compare keys as they are spelled, and many programs escape what is not ASCII.
 * The constant for a path in that spelling, or NULL if it has no other. */
static char *escaped_path(Dialect dialect, const char *path)
{
    g_autofree gunichar2 *units = g_utf8_to_utf16(path, -1, NULL, NULL, NULL);
    g_autoptr(GString) escaped = g_string_new(NULL);
    for (const gunichar2 *unit = units; unit != NULL && *unit != 0; unit++)
        g_string_append_printf(escaped, *unit < 0x80 ? "%c" : "\\u%04x", *unit);
    return g_str_is_ascii(path) ? NULL : sql_format(dialect, "%L", escaped->str);
}

char *formula_sql(Dialect dialect, const Column *column, const char *alias)
{
    const Formula *formula = column->formula;
    if (formula == NULL) {
        g_autofree char *name = sql_format(dialect, "%T", alias, column->name);
        g_autofree char *stored = type_comparable(dialect, column, name);
        return type_as_date(dialect, column, stored);
    }
    g_autofree char *first = operand_sql(dialect, column, 0, alias);
    g_autofree char *second = operand_sql(dialect, column, 1, alias);
    g_autofree char *text = text_sql(dialect, formula);
    const char *pattern = pattern_for(dialect, formula->kind);
    g_autofree char *value = formula_fill(pattern, (const char *const[]){first, second, text});
    g_autofree char *escaped = formula->kind == FORMULA_JSON && dialect.flavor != FLAVOR_POSTGRESQL
                                   ? escaped_path(dialect, formula->text)
                                   : NULL;
    if (escaped == NULL)
        return type_comparable(dialect, column, value);
    g_autofree char *other = formula_fill(pattern, (const char *const[]){first, second, escaped});
    g_autofree char *either = g_strdup_printf("COALESCE(%s, %s)", value, other);
    return type_comparable(dialect, column, either);
}
