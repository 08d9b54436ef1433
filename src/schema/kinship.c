#include "schema/kinship.h"

#include <string.h>

#include "schema/naming.h"

static const char QUANTITIES[] =
    " available capacity ordered qty quantity received reserved seats shipped sold stock units ";
static const char MONEY[] =
    " amount balance budget charge charges cost credit debt deposit discount fee income limit paid "
    "payment payments price profit rent revenue salary spend spent subtotal tax total ";
static const char SHARES[] = " percent pct rate ratio ";

/* Words that tell a number's unit. The more telling come first: total_weight is a weight. */
static const char *const UNITS[] = {
    " bytes kb mb gb quota ",
    " ms millis ",
    " seconds secs ",
    " minutes mins ",
    " hours ",
    " days ",
    " age years ",
    " kg weight ",
    " km miles distance ",
    QUANTITIES,
    MONEY,
};

enum { NO_UNIT = G_N_ELEMENTS(UNITS) };

static gsize unit_of(const char *name)
{
    gsize unit = 0;
    while (unit < NO_UNIT && !naming_has_word(name, UNITS[unit]))
        unit++;
    return unit;
}

static char *word_at(const Name *name, guint position)
{
    return g_strndup(name->stem + name->starts[position],
                     name->starts[position + 1] - name->starts[position]);
}

static gboolean share_a_word(const char *a, const char *b)
{
    g_auto(Name) first = naming_read_table(a);
    g_auto(Name) second = naming_read_table(b);
    gboolean shared = FALSE;
    for (guint i = 0; !shared && i < first.n_words * second.n_words; i++) {
        g_autofree char *own = word_at(&first, i / second.n_words);
        g_autofree char *other = word_at(&second, i % second.n_words);
        shared = g_str_equal(own, other);
    }
    return shared;
}

Kinship kinship_of(const char *a, const char *b)
{
    const gsize units[] = {unit_of(a), unit_of(b)};
    const guint n_shares = (guint)(naming_has_word(a, SHARES) + naming_has_word(b, SHARES));
    const guint n_counts = (guint)(naming_has_word(a, " count ") + naming_has_word(b, " count "));
    if (n_shares == 1 || (units[0] != units[1] && MAX(units[0], units[1]) != NO_UNIT))
        return KINSHIP_NONE;
    if (n_shares + n_counts == 0 && units[0] == units[1] && units[0] != NO_UNIT)
        return KINSHIP_UNIT;
    if (share_a_word(a, b))
        return KINSHIP_WORD;
    return units[0] == NO_UNIT && units[1] == NO_UNIT ? KINSHIP_UNKNOWN : KINSHIP_NONE;
}

gboolean kinship_counts_rows(const char *name)
{
    return naming_has_word(name, QUANTITIES) ||
           naming_has_word(name, " allowance allowed count expected limit max maximum min minimum "
                                 "num number quota required size slots target ");
}

gboolean kinship_counts_days(const char *name)
{
    return naming_has_word(name, " days duration grace notice period sla term terms ") ||
           (naming_has_word(name, " allowed lead promised ") && unit_of(name) == NO_UNIT);
}

gboolean kinship_same_thing(const char *a, const char *b, gboolean one_table)
{
    g_auto(Name) first = naming_read_table(a);
    g_auto(Name) second = naming_read_table(b);
    if (first.n_words == 0 || second.n_words == 0)
        return FALSE;
    if (one_table)
        return strcmp(a, b) == 0;
    g_autofree char *last = word_at(&first, first.n_words - 1);
    const guint n_telling =
        naming_has_word(last, " code description kind label name note status title type value ")
            ? 2
            : 1;
    return first.n_words >= n_telling &&
           naming_ends_with(&second, first.stem + first.starts[first.n_words - n_telling]);
}
