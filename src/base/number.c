#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { EXPONENT_LIMIT = 400, ROUNDING_STEPS = 18 };

static const char DIGITS[] = "0123456789";

/* Spells 0.DIGITS times ten to the power `point`. */
static char *spell(gboolean negative, GString *digits, gssize point)
{
    const gssize zeros = (gssize)strspn(digits->str, "0");
    g_string_erase(digits, 0, zeros);
    point -= zeros;
    while (digits->len > 0 && digits->str[digits->len - 1] == '0')
        g_string_truncate(digits, digits->len - 1);
    if (digits->len == 0)
        return g_strdup("0");
    for (; point < 1; point++)
        g_string_prepend_c(digits, '0');
    while ((gssize)digits->len < point)
        g_string_append_c(digits, '0');
    if ((gssize)digits->len > point)
        g_string_insert_c(digits, point, '.');
    return g_strconcat(negative ? "-" : "", digits->str, NULL);
}

char *number_canonical(const char *text)
{
    const gboolean negative = *text == '-';
    const char *whole = text + (negative || *text == '+');
    const gssize n_whole = (gssize)strspn(whole, DIGITS);
    const char *fraction = whole + n_whole + (whole[n_whole] == '.');
    const gssize n_fraction = (gssize)strspn(fraction, DIGITS);
    const char *rest = fraction + n_fraction;
    if (n_whole + n_fraction == 0)
        return NULL;

    gint64 exponent = 0;
    if (*rest != '\0' &&
        (g_ascii_tolower(*rest) != 'e' ||
         !g_ascii_string_to_signed(rest + 1, 10, -EXPONENT_LIMIT, EXPONENT_LIMIT, &exponent, NULL)))
        return NULL;

    g_autoptr(GString) digits = g_string_new_len(whole, n_whole);
    g_string_append_len(digits, fraction, n_fraction);
    return spell(negative, digits, n_whole + exponent);
}

int number_compare(const char *a, const char *b)
{
    if ((*a == '-') != (*b == '-'))
        return *a == '-' ? -1 : 1;
    const gsize whole_a = strcspn(a, ".");
    const gsize whole_b = strcspn(b, ".");
    int order = whole_a < whole_b ? -1 : 1;
    if (whole_a == whole_b)
        order = strcmp(a, b);
    return *a == '-' ? -order : order;
}

static char *shortest(double value, gboolean single)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    for (int digits = single ? FLT_DIG : DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        char format[sizeof "%.17g"];
        g_snprintf(format, sizeof format, "%%.%dg", digits);
        g_ascii_formatd(text, sizeof text, format, value);
        const double back = g_ascii_strtod(text, NULL);
        if ((single ? (double)(float)back : back) == value)
            break;
    }
    return number_canonical(text);
}

char *number_from_double(double value)
{
    return shortest(value, FALSE);
}

char *number_from_float(float value)
{
    return shortest((double)value, TRUE);
}

/* The multiple of `factor` times ten to the `exponent` in (low, high] nearest the middle, if any.
 * Floating point only proposes; the exact comparison decides. */
static char *multiple_between(const char *low, const char *high, const long double ends[2],
                              int factor, int exponent)
{
    static const long double DOUBT = 1e-9L;
    const long double step = factor * powl(10, exponent);
    const long double nearest = roundl((ends[0] + ends[1]) / 2 / step);
    const long double margin = DOUBT * (fabsl(ends[0]) + fabsl(ends[1]));
    static const int nudges[] = {0, 1, -1};
    for (gsize i = 0; i < G_N_ELEMENTS(nudges); i++) {
        const long double near = (nearest + nudges[i]) * step;
        if (near < ends[0] - margin || near > ends[1] + margin)
            continue;
        g_autofree char *text =
            g_strdup_printf("%.0Lfe%d", (nearest + nudges[i]) * factor, exponent);
        g_autofree char *number = number_canonical(text);
        if (number != NULL && number_compare(low, number) < 0 && number_compare(number, high) <= 0)
            return g_steal_pointer(&number);
    }
    return NULL;
}

char *number_roundest(const char *low, const char *high)
{
    const long double ends[] = {strtold(low, NULL), strtold(high, NULL)};
    const long double size = fmaxl(fabsl(ends[0]), fabsl(ends[1]));
    const int top = (int)floorl(log10l(size)) + 2;
    for (int exponent = top; exponent > top - ROUNDING_STEPS; exponent--) {
        char *number = multiple_between(low, high, ends, 1, exponent);
        if (number == NULL)
            number = multiple_between(low, high, ends, 5, exponent - 1);
        if (number != NULL)
            return number;
    }
    return g_strdup(high);
}
