#include "format/words/quantity.h"

#include "base/formula.h"
#include "base/names.h"

static const struct {
    const char *symbol;
    const char *amount;
    const char *count;
    const char *date;
} OPERATORS[] = {
    [OP_EQUAL] = {"=", "", "exactly ", ""},
    [OP_UNEQUAL] = {"<>", "a value other than ", "any number but ", "a date other than "},
    [OP_LESS] = {"<", "less than ", "fewer than ", "a date before "},
    [OP_AT_MOST] = {"<=", "at most ", "at most ", "a date on or before "},
    [OP_GREATER] = {">", "more than ", "more than ", "a date after "},
    [OP_AT_LEAST] = {">=", "at least ", "at least ", "a date on or after "},
};

const char QUANTITY_NOW[] = "now";

Quantity quantity_of_column(const Column *column, const char *table)
{
    g_autofree char *words = formula_words(column, table);
    g_autofree char *denial = formula_denial(column, table);
    const char *name = column->date_source == DATES_FIXED ? QUANTITY_NOW
                       : column->drops_time               ? name_phrase("the day of %s", words)
                                                          : g_intern_string(words);
    return (Quantity){.name = name,
                      .subject = name,
                      .denial = g_intern_string(denial),
                      .is_date = column_kind(column) == KIND_DATE,
                      .is_text = !column_is_ordered(column)};
}

static const char *quoted(const char *text)
{
    g_autofree char *spelled = name_quoted(text, '\'');
    return g_intern_string(spelled);
}

const char *quantity_constant(Term term)
{
    return term.kind == TERM_NUMBER ? term.text : quoted(term.text);
}

const char *quantity_operand(const Quantity *quantity)
{
    return quantity->is_long ? name_phrase("(%s)", quantity->name) : quantity->name;
}

static const char *constant_list(const Literal *test)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 1; i < test->arity; i++)
        g_string_append_printf(list, "%s%s", i > 1 ? ", " : "", quantity_constant(test->args[i]));
    return g_intern_string(list->str);
}

/* What the test asks for: "at least 2", "from 30 to 44". */
static const char *need_of(const Quantity *quantity, const Literal *test, const Quantity *other)
{
    if (test->kind == LITERAL_MISSING)
        return test->op == OP_EQUAL ? "NULL" : "a value";
    if (test->kind == LITERAL_AMONG)
        return name_phrase("one of %s", constant_list(test));
    if (test->kind == LITERAL_BETWEEN)
        return name_phrase("from %s to %s", quantity_constant(test->args[1]),
                           quantity_constant(test->args[2]));
    const char *right = other != NULL ? quantity_operand(other) : quantity_constant(test->args[1]);
    const gboolean means_zero = (test->op == OP_EQUAL && g_str_equal(right, "0")) ||
                                (test->op == OP_LESS && g_str_equal(right, "1"));
    if (quantity->many != NULL && means_zero)
        return "none";
    return name_phrase("%s%s",
                       quantity->many != NULL ? OPERATORS[test->op].count
                       : quantity->is_date    ? OPERATORS[test->op].date
                                              : OPERATORS[test->op].amount,
                       right);
}

static const char *counted(const Quantity *quantity, const char *amount)
{
    const gboolean is_one = g_str_equal(amount, "1") || g_str_has_suffix(amount, " 1");
    return name_phrase("%s %s %s", quantity->verb, g_str_equal(amount, "none") ? "no" : amount,
                       is_one ? quantity->one : quantity->many);
}

/* The statement or its opposite, if the test is whether one is 1 or 0; else NULL. */
static const char *yes_or_no(const Quantity *quantity, const char *value)
{
    if (quantity->denial == NULL || value == NULL)
        return NULL;
    return g_str_equal(value, "1")   ? quantity->name
           : g_str_equal(value, "0") ? quantity->denial
                                     : NULL;
}

static const char *asked_of(const Quantity *quantity, const Literal *test)
{
    const char *named = test->kind == LITERAL_COMPARE && test->op <= OP_UNEQUAL
                            ? yes_or_no(quantity, test->args[1].text)
                            : NULL;
    if (named == NULL || test->op == OP_EQUAL)
        return named;
    return named == quantity->name ? quantity->denial : quantity->name;
}

const char *quantity_test(const Quantity *quantity, const Literal *test, const Quantity *other)
{
    const char *subject = quantity->subject;
    if (asked_of(quantity, test) != NULL)
        return asked_of(quantity, test);
    if (test->kind == LITERAL_MISSING)
        return name_phrase("%s is %sNULL", subject, test->op == OP_EQUAL ? "" : "not ");
    if (test->kind == LITERAL_AMONG)
        return name_phrase("%s is one of (%s)", subject, constant_list(test));
    if (quantity->many != NULL && other == NULL)
        return counted(quantity, need_of(quantity, test, NULL));
    if (test->kind == LITERAL_BETWEEN)
        return name_phrase("%s is between %s and %s", subject, quantity_constant(test->args[1]),
                           quantity_constant(test->args[2]));
    const gboolean is_named_value = test->op == OP_EQUAL && test->args[1].kind == TERM_TEXT;
    return name_phrase("%s %s %s", subject, is_named_value ? "is" : OPERATORS[test->op].symbol,
                       other != NULL ? quantity_operand(other) : quantity_constant(test->args[1]));
}

/* Without the digits that only the server's arithmetic, or its way to write a date, gave it. */
static const char *value_words(const Quantity *quantity, const char *value)
{
    if (value == NULL)
        return "NULL";
    if (quantity->is_text)
        return quoted(value);
    g_autoptr(GRegex) padding = g_regex_new(
        "( 00:00:00)?\\.0+$| "
        "00:00:00$|\\.\\d*?[1-9]\\K0+$|[1-9]\\.\\d{6}\\K\\d{4,}$|\\.0*[1-9]\\d{5}\\K\\d{4,}$",
        0, 0, NULL);
    g_autofree char *plain = g_regex_replace_literal(padding, value, -1, 0, "", 0, NULL);
    return quantity->is_date ? quoted(plain) : g_intern_string(plain);
}

const char *quantity_fact(const Quantity *quantity, const char *value, const Literal *test,
                          const Quantity *other, const char *other_value)
{
    const char *asked = asked_of(quantity, test);
    const char *found = yes_or_no(quantity, value);
    if (asked != NULL)
        return found == asked  ? asked
               : found != NULL ? name_phrase("%s; needs the opposite", found)
                               : name_phrase("the column is NULL; needs that %s", asked);
    const char *shown = value_words(quantity, value);
    return name_phrase("%s; needs %s%s",
                       quantity->many != NULL ? counted(quantity, shown)
                                              : name_phrase("%s is %s", quantity->subject, shown),
                       need_of(quantity, test, other),
                       other != NULL ? name_phrase(", which is %s", value_words(other, other_value))
                                     : "");
}
