#include "logic/canonical.h"

#include <string.h>

#include "base/names.h"

enum {
    CODE_BYTES = 12, /* the most that a tag and its code take */
    MARK_BYTES = 5,  /* a literal's semicolon, and its share of the parentheses around parts */
    FEW_ALIKE = 3,   /* so many literals of one kind are quickly tried in every order */
};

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

/* Each of these writes at `key`, which has room, and returns where it ended. Relations and
 * constants are unique in memory, so their addresses can stand for them. */
static char *add_code(char *key, char tag, guint64 code)
{
    *key++ = tag;
    for (; code != 0; code /= 64)
        *key++ = (char)('@' + code % 64);
    return key;
}

static char *add_term(char *key, Naming *naming, Term term)
{
    if (!term_is_variable(term))
        return add_code(key, '#', (guintptr)term.text);
    if (naming->number[term.variable] == 0) {
        naming->number[term.variable] = (guint16)++naming->count;
        naming->variable[naming->count] = (guint16)term.variable;
    }
    return add_code(key, '$', naming->number[term.variable]);
}

static gboolean is_turned(const Naming *naming, const Literal *literal)
{
    return literal->kind == LITERAL_COMPARE && literal->op <= OP_UNEQUAL &&
           term_is_variable(literal->args[0]) && term_is_variable(literal->args[1]) &&
           naming->number[literal->args[0].variable] > naming->number[literal->args[1].variable];
}

/* Relation literals come first, so a test's variables have their numbers by the time it comes. */
static const char TAGS[] = {
    [LITERAL_RELATION] = '0', [LITERAL_AGGREGATE] = '1', [LITERAL_DAYS] = '2',
    [LITERAL_RATIO] = '3',    [LITERAL_COMPARE] = '4',   [LITERAL_MISSING] = '5',
    [LITERAL_NOT] = '6',      [LITERAL_AMONG] = '7',     [LITERAL_BETWEEN] = '8',
    [LITERAL_QUORUM] = '9'};

static guint64 code_of(const Literal *literal)
{
    return (guintptr)literal->relation + literal->op + literal->function;
}

static char *add_literal(char *key, Naming *naming, const Literal *literal)
{
    key = add_code(key, TAGS[literal->kind], code_of(literal));
    for (guint i = 0; literal->body != NULL && i < literal->body->len; i++)
        key = add_literal(key, naming, body_at(literal->body, i));
    const gboolean turned = is_turned(naming, literal);
    for (guint i = 0; i < literal->arity; i++)
        key = add_term(key, naming, literal->args[turned ? 1 - i : i]);
    *key++ = ';';
    *key = '\0';
    return key;
}

static gsize room_for(const Literal *literal)
{
    gsize room = (literal->arity + 1) * (gsize)CODE_BYTES + MARK_BYTES;
    for (guint i = 0; literal->body != NULL && i < literal->body->len; i++)
        room += room_for(body_at(literal->body, i));
    return room;
}

static gsize room_for_clause(const Clause *clause)
{
    gsize room = room_for(clause->head) + 1;
    for (guint i = 0; i < clause->body->len; i++)
        room += room_for(body_at(clause->body, i));
    return room;
}

/* An order that does not depend on the variables. */
static int compare_kinds(const Literal *a, const Literal *b)
{
    return a->kind != b->kind ? TAGS[a->kind] - TAGS[b->kind]
                              : (code_of(a) > code_of(b)) - (code_of(a) < code_of(b));
}

static void add_least(char *key, Naming *naming, const Literal **literals, guint n, char *spare,
                      gsize room);

/* Parts that share only named variables are spelled each by itself and sorted, which spares trying
 * them in every order. Returns FALSE, and writes nothing, if the literals are all one part. */
static gboolean add_parts(char *key, Naming *naming, const Literal **literals, guint n, char *spare,
                          gsize room)
{
    const guint n_named = naming->count;
    VarSet named = {{0}};
    for (guint i = 1; i <= n_named; i++)
        varset_add(&named, naming->variable[i]);
    g_autoptr(Body) body = g_ptr_array_sized_new(n);
    for (guint i = 0; i < n; i++)
        g_ptr_array_add(body, (Literal *)literals[i]);
    g_autoptr(GPtrArray) parts = body_split(body, named);
    if (parts->len == 1)
        return FALSE;
    g_autoptr(GPtrArray) keys = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < parts->len; i++) {
        const Body *part = parts->pdata[i];
        add_least(key, naming, (const Literal **)part->pdata, part->len, spare, room);
        forget_after(naming, n_named);
        g_ptr_array_add(keys, g_strconcat("(", key, ")", NULL));
    }
    g_ptr_array_sort(keys, name_compare);
    for (guint i = 0; i < keys->len; i++)
        key = g_stpcpy(key, keys->pdata[i]);
    return TRUE;
}

/* Writes the least spelling of `n` literals, which are sorted by compare_kinds(), with those of one
 * kind in any order. Only literals that tie need to be tried. `spare` has `room` bytes for each
 * literal. */
static void add_least(char *key, Naming *naming, const Literal **literals, guint n, char *spare,
                      gsize room)
{
    guint n_alike = 1;
    while (n_alike < n && compare_kinds(literals[0], literals[n_alike]) == 0)
        n_alike++;
    if (n_alike == 1) {
        if (n > 0)
            add_least(add_literal(key, naming, literals[0]), naming, literals + 1, n - 1, spare,
                      room);
        return;
    }
    if (n_alike > FEW_ALIKE && add_parts(key, naming, literals, n, spare, room))
        return;
    const guint named = naming->count;
    for (guint i = 0; i < n_alike; i++) {
        add_literal(spare, naming, literals[i]);
        forget_after(naming, named);
        if (i == 0 || strcmp(spare, key) < 0)
            g_stpcpy(key, spare);
    }
    const gsize length = strlen(key);
    for (guint i = 0, n_tried = 0; i < n_alike; i++) {
        const Literal *first = literals[i];
        char *rest = add_literal(spare, naming, first);
        if (strncmp(spare, key, length) == 0 && rest == spare + length) {
            literals[i] = literals[0];
            add_least(rest, naming, literals + 1, n - 1, spare + room, room);
            literals[i] = first;
            if (n_tried++ == 0 || strcmp(spare, key) < 0)
                g_stpcpy(key, spare);
        }
        forget_after(naming, named);
    }
}

char *canonical_key(const Clause *clause)
{
    const guint n = clause->body->len;
    g_autofree const Literal **literals = g_new(const Literal *, n);
    for (guint i = 0, place = 0; i < n; place = ++i) {
        const Literal *literal = body_at(clause->body, i);
        for (; place > 0 && compare_kinds(literals[place - 1], literal) > 0; place--)
            literals[place] = literals[place - 1];
        literals[place] = literal;
    }
    const gsize room = room_for_clause(clause);
    g_autofree char *key = g_malloc(room * (n + 1));
    Naming naming = {.count = 0};
    add_least(add_literal(key, &naming, clause->head), &naming, literals, n, key + room, room);
    return g_strdup(key);
}

char *canonical_key_in_order(const Clause *clause)
{
    Naming naming = {.count = 0};
    char *key = g_malloc(room_for_clause(clause));
    char *end = add_literal(key, &naming, clause->head);
    for (guint i = 0; i < clause->body->len; i++)
        end = add_literal(end, &naming, body_at(clause->body, i));
    return key;
}
