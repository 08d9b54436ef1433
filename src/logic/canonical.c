#include "logic/canonical.h"

#include <string.h>

/* Numbers for the variables in order of appearance, which can be taken back. */
typedef struct {
    guint16 number[VARIABLE_LIMIT]; /* by variable; 0 if it has none yet */
    guint16 variable[VARIABLE_LIMIT + 1];
    guint count;
} Naming;

static void forget_after(Naming *naming, guint count)
{
    while (naming->count > count)
        naming->number[naming->variable[naming->count--]] = 0;
}

/* Relations and constants are unique in memory, so their addresses can stand for them. */
static void add_code(GString *key, char tag, guint64 code)
{
    g_string_append_c(key, tag);
    for (; code != 0; code /= 64)
        g_string_append_c(key, (char)('@' + code % 64));
}

static void add_term(GString *key, Naming *naming, Term term)
{
    if (!term_is_variable(term)) {
        add_code(key, '#', (guintptr)term.text);
        return;
    }
    if (naming->number[term.variable] == 0) {
        naming->number[term.variable] = (guint16)++naming->count;
        naming->variable[naming->count] = (guint16)term.variable;
    }
    add_code(key, '$', naming->number[term.variable]);
}

static gboolean is_turned(const Naming *naming, const Literal *literal)
{
    return literal->kind == LITERAL_COMPARE && literal->op <= OP_UNEQUAL &&
           term_is_variable(literal->args[0]) && term_is_variable(literal->args[1]) &&
           naming->number[literal->args[0].variable] > naming->number[literal->args[1].variable];
}

/* Relation literals sort first, so a test's variables have their numbers by the time it comes. */
static void add_literal(GString *key, Naming *naming, const Literal *literal)
{
    static const char tags[] = {
        [LITERAL_RELATION] = '0', [LITERAL_AGGREGATE] = '1', [LITERAL_DAYS] = '2',
        [LITERAL_RATIO] = '3',    [LITERAL_COMPARE] = '4',   [LITERAL_MISSING] = '5',
        [LITERAL_NOT] = '6',      [LITERAL_AMONG] = '7',     [LITERAL_BETWEEN] = '8',
        [LITERAL_QUORUM] = '9'};
    add_code(key, tags[literal->kind],
             (guintptr)literal->relation + literal->op + literal->function);
    for (guint i = 0; literal->body != NULL && i < literal->body->len; i++)
        add_literal(key, naming, body_at(literal->body, i));
    const gboolean turned = is_turned(naming, literal);
    for (guint i = 0; i < literal->arity; i++)
        add_term(key, naming, literal->args[turned ? 1 - i : i]);
    g_string_append_c(key, ';');
}

/* The least spelling of `n` literals in any order. Only literals that tie need to be tried. */
static char *least_spelling(Naming *naming, const Literal **literals, guint n)
{
    if (n == 0)
        return g_strdup("");
    const guint named = naming->count;
    g_autoptr(GString) least = g_string_new(NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < n; i++) {
        add_literal(g_string_truncate(text, 0), naming, literals[i]);
        forget_after(naming, named);
        if (i == 0 || strcmp(text->str, least->str) < 0)
            g_string_assign(least, text->str);
    }

    g_autofree char *best = NULL;
    for (guint i = 0; i < n; i++) {
        const Literal *first = literals[i];
        add_literal(g_string_truncate(text, 0), naming, first);
        if (g_string_equal(text, least)) {
            literals[i] = literals[0];
            g_autofree char *rest = least_spelling(naming, literals + 1, n - 1);
            literals[i] = first;
            if (best == NULL || strcmp(rest, best) < 0) {
                g_free(best);
                best = g_steal_pointer(&rest);
            }
        }
        forget_after(naming, named);
    }
    return g_strconcat(least->str, best, NULL);
}

char *canonical_key(const Clause *clause)
{
    Naming naming = {.count = 0};
    GString *key = g_string_new(NULL);
    add_literal(key, &naming, clause->head);
    g_autofree const Literal **literals =
        g_memdup2(clause->body->pdata, clause->body->len * sizeof(gpointer));
    g_autofree char *body = least_spelling(&naming, literals, clause->body->len);
    return g_string_free(g_string_append(key, body), FALSE);
}

char *canonical_key_in_order(const Clause *clause)
{
    Naming naming = {.count = 0};
    GString *key = g_string_new(NULL);
    add_literal(key, &naming, clause->head);
    for (guint i = 0; i < clause->body->len; i++)
        add_literal(key, &naming, body_at(clause->body, i));
    return g_string_free(key, FALSE);
}
