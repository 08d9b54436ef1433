#include "db/formula_sql.h"

#include "base/formula.h"
#include "base/number.h"
#include "db/capability.h"
#include "db/server/server.h"
#include "db/types.h"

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

/* Many programs escape what is not ASCII in the keys of JSON. This is the constant for a path in
 * that spelling, or NULL if it has no other. */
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
    const char *pattern = SERVER_SQL(dialect, formulas[formula->kind]);
    g_autofree char *value = formula_fill(pattern, (const char *const[]){first, second, text});
    g_autofree char *escaped = formula->kind == FORMULA_JSON && dialect.server->json_keys_as_spelled
                                   ? escaped_path(dialect, formula->text)
                                   : NULL;
    if (escaped == NULL)
        return type_comparable(dialect, column, value);
    g_autofree char *other = formula_fill(pattern, (const char *const[]){first, second, escaped});
    g_autofree char *either = g_strdup_printf("COALESCE(%s, %s)", value, other);
    return type_comparable(dialect, column, either);
}
