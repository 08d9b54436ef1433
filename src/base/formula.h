/* A value that is derived from the columns of one row, such as weekday(placed).
 *
 * It is a Column like any other, whose name is the formula's spelling. The server computes it
 * wherever the table is read (db/formula_sql.h), so no engine knows of it. */
#pragma once

#include "base/column.h"

typedef enum {
    FORMULA_TEXT,   /* a constant */
    FORMULA_NUMBER, /* these two are NULL for text that is no such thing */
    FORMULA_DATE,
    FORMULA_JSON,      /* the text at a path such as $.billing.plan */
    FORMULA_VALUE_FOR, /* the first operand, in the rows in which the second equals the text */
    FORMULA_DOMAIN,
    FORMULA_BEFORE,   /* the operand, up to the text or else to its end */
    FORMULA_LEFT,     /* as many characters as the text says */
    FORMULA_CONTAINS, /* these two are 1 or 0 */
    FORMULA_HAS_MEMBER,
    FORMULA_WEEKDAY,
    FORMULA_HOUR,
    FORMULA_MONTH,
    FORMULA_RATIO,
    FORMULA_DIFFERENCE,
    N_FORMULAS,
} FormulaKind;

enum { OPERAND_LIMIT = 2 };

struct Formula {
    FormulaKind kind;
    Column operands[OPERAND_LIMIT]; /* stored or derived; an unused one has no name */
    const char *text;               /* NULL if the kind takes none */
};

static inline gboolean formula_is(const Column *column, FormulaKind kind)
{
    return column->formula != NULL && column->formula->kind == kind;
}

/* Whether the column sets two numbers against each other. */
gboolean formula_is_pair(const Column *column);

/* Whether it is a domain or the start of a text. */
gboolean formula_is_part(const Column *column);

/* Whether it is a weekday, an hour or a month. */
gboolean formula_is_calendar(const Column *column);

/* The column of a formula's values. Like a name, the formula is never freed. */
Column formula_column(const Formula *formula);

/* Whether `name` starts like the spelling of a formula. */
gboolean formula_is_spelled(const char *name);

/* Reads a spelling whose stored columns are among `columns`. */
gboolean formula_read(const char *spelling, const GArray *columns, Column *column, GError **error);

/* Appends the stored Columns that `column` is read from, which may be just itself. */
void formula_add_sources(const Column *column, GPtrArray *sources);

/* The name that says most of what the column holds: a key, a path, or the stored column's. */
const char *formula_label(const Column *column);

/* How a rule's words name any column of `table`, which may be "". The caller frees it. */
char *formula_words(const Column *column, const char *table);

/* The words for "it is 0" of a formula that is 1 or 0; NULL for any other column. */
char *formula_denial(const Column *column, const char *table);

/* `pattern`, with its {a}, {b} and {text} replaced by the three `parts`. The caller frees it. */
char *formula_fill(const char *pattern, const char *const parts[OPERAND_LIMIT + 1]);
