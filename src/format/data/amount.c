#include "format/data/amount.h"

#include <string.h>

/* Currencies that are written in letters. A space must part them from the number, since CAD1 is
 * more likely a code. */
static const char CURRENCY_WORDS[] =
    " USD EUR GBP JPY CHF CAD AUD NZD CNY HKD SGD INR KRW SEK NOK DKK PLN CZK HUF RUB TRY BRL MXN "
    "ZAR kr kr. Kr Fr. Ft Rs Rs. z\u0142 K\u010D ";

gsize amount_minus_length(const char *text)
{
    if (*text == '-')
        return 1;
    return g_str_has_prefix(text, "\u2212") || g_str_has_prefix(text, "\u2013") ? strlen("\u2212")
                                                                                : 0;
}

static const char *skip_spaces(const char *text)
{
    while (g_unichar_isspace(g_utf8_get_char(text)))
        text = g_utf8_next_char(text);
    return text;
}

/* The length of a sign such as $, R$ or %, or 0. */
static gsize sign_length(const char *text)
{
    const char *sign = text;
    while (sign < text + 2 && g_ascii_isupper(*sign))
        sign++;
    if (sign > text)
        return *sign == '$' ? (gsize)(sign - text) + 1 : 0;
    return *sign == '%' || g_unichar_type(g_utf8_get_char(sign)) == G_UNICODE_CURRENCY_SYMBOL
               ? (gsize)(g_utf8_next_char(sign) - text)
               : 0;
}

static gsize word_length(const char *text)
{
    const char *end = text;
    while (end < text + UNIT_LIMIT && (g_unichar_isalpha(g_utf8_get_char(end)) || *end == '.'))
        end = g_utf8_next_char(end);
    const gsize length = (gsize)(end - text);
    if (length < 2 || g_ascii_isdigit(*end))
        return 0;
    char spaced[2 * UNIT_LIMIT] = " ";
    memcpy(spaced + 1, text, length);
    spaced[length + 1] = ' ';
    return strstr(CURRENCY_WORDS, spaced) != NULL ? length : 0;
}

/* What stands round the number. */
typedef struct {
    guint n_minuses; /* an opening bracket is one */
    guint n_units;
    int depth; /* of brackets */
    Amount *amount;
} Wrapping;

/* Moves past signs, brackets and spaces, and returns where they end. */
static const char *read_wrapping(const char *text, gboolean after, Wrapping *wrapping)
{
    const char *start = text;
    for (gsize length = 1; length > 0 && *(text = skip_spaces(text)) != '\0'; text += length) {
        if (*text == (after ? ')' : '(')) {
            length = 1;
            wrapping->depth += after ? -1 : 1;
            wrapping->n_minuses += !after;
            wrapping->amount->accounting = TRUE;
        } else if ((length = amount_minus_length(text)) > 0) {
            wrapping->n_minuses++;
            wrapping->amount->accounting |= after;
        } else if ((length = sign_length(text)) > 0 ||
                   ((!after || text > start) && (length = word_length(text)) > 0)) {
            wrapping->n_units++;
            g_strlcpy(wrapping->amount->unit, text, MIN(length + 1, UNIT_LIMIT));
        }
    }
    return text;
}

gboolean amount_unwrap(const char *text, char *bare, Amount *amount)
{
    if (g_ascii_isdigit(*text) && g_ascii_isdigit(text[strlen(text) - 1]))
        return FALSE;
    Wrapping wrapping = {.amount = amount};
    const gboolean plus = *text == '+';
    const char *start = read_wrapping(text + plus, FALSE, &wrapping);
    if (*start == '\0' && !plus && !amount->accounting && wrapping.n_minuses == 1 &&
        wrapping.n_units == 1 && *amount->unit != '%') {
        amount->dashed = TRUE;
        g_strlcpy(bare, "0", sizeof "0");
        return TRUE;
    }
    if (!g_ascii_isdigit(*start) && *start != '.' && *start != ',')
        return FALSE;
    const char *end = start + strlen(start);
    while (end > start && !g_ascii_isdigit(end[-1]))
        end--;
    if (end == start || *read_wrapping(end, TRUE, &wrapping) != '\0' || wrapping.depth != 0 ||
        wrapping.n_minuses + (guint)plus > 1 || wrapping.n_units > 1 ||
        (wrapping.n_units == 0 && !amount->accounting))
        return FALSE;
    /* 18- and 2- are more likely a range and a school mark. */
    if (wrapping.n_units == 0 && *text != '(' && strpbrk(start, ".,") == NULL)
        return FALSE;
    if (wrapping.n_minuses > 0)
        *bare++ = '-';
    g_strlcpy(bare, start, (gsize)(end - start) + 1);
    return TRUE;
}
