#include "table/question/mentions.h"

#include <string.h>

typedef struct {
    const char *text; /* interned; a name is without its quotes */
    gboolean is_name;
    gboolean quoted;
    gboolean in_subquery;
    int table; /* the member that it names in a FROM clause or, for an alias there, stands for */
} Token;

typedef struct {
    const Schema *schema;
    GArray *tokens;
    Mentions *mentions;
} Reader;

static GArray *tokenise(const char *condition)
{
    g_autoptr(GRegex) pattern = g_regex_new(
        "'(?:[^']|'')*'|`((?:[^`]|``)*)`|\"((?:[^\"]|\"\")*)\"|\\[([^]]*)\\]|\\d[\\d.]*\\b|"
        "([\\w$]+)|[<>=!]+|\\S",
        0, 0, NULL);
    enum { BACKTICKS = 1, WORD = 4 };
    g_autoptr(GMatchInfo) match = NULL;
    GArray *tokens = g_array_new(FALSE, FALSE, sizeof(Token));
    for (g_regex_match(pattern, condition, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        const int group = g_match_info_get_match_count(match) - 1;
        g_autofree char *spelled = g_match_info_fetch(match, group);
        g_autoptr(GString) text = g_string_new(spelled);
        g_string_replace(text, group == BACKTICKS ? "``" : "\"\"", group == BACKTICKS ? "`" : "\"",
                         0);
        const Token token = {g_intern_string(text->str), group > 0, group > 0 && group != WORD,
                             FALSE, -1};
        g_array_append_val(tokens, token);
    }
    return tokens;
}

/* Past either end there is an empty token. */
static const Token *token_at(const Reader *reader, int position)
{
    static const Token NONE = {"", FALSE, FALSE, FALSE, -1};
    return position >= 0 && position < (int)reader->tokens->len
               ? &g_array_index(reader->tokens, Token, position)
               : &NONE;
}

/* Whether the token is one of some keywords or signs, which are in lower case between spaces. */
static gboolean is(const Reader *reader, int position, const char *words)
{
    const Token *token = token_at(reader, position);
    g_autofree char *spaced = g_strconcat(" ", token->text, " ", NULL);
    g_autofree char *lower = g_ascii_strdown(spaced, -1);
    return !token->quoted && strstr(words, lower) != NULL;
}

static gboolean same_name(const char *a, const char *b)
{
    g_autofree char *first = g_utf8_casefold(a, -1);
    g_autofree char *second = g_utf8_casefold(b, -1);
    return g_str_equal(first, second);
}

static gboolean is_at(const Reader *reader, guint member, const char *schema, const char *table)
{
    const Location location = schema_member(reader->schema, member)->location;
    return same_name(location.table, table) &&
           (schema == NULL || location.schema == NULL || same_name(location.schema, schema));
}

/* The schema of the table whose name is at `position`. NULL stands for any, if the one that is
 * meant has no such member: a search path or a view may lead to another. */
static const char *schema_of(const Reader *reader, int position)
{
    const char *schema = is(reader, position - 1, " . ") ? token_at(reader, position - 2)->text
                                                         : reader->schema->db->schema;
    for (guint i = 0; i < reader->schema->members->len; i++) {
        if (is_at(reader, i, schema, token_at(reader, position)->text))
            return schema;
    }
    return NULL;
}

/* Reads "[schema.]table [[AS] alias]", if that is what starts at `position`. */
static void read_table(const Reader *reader, int position)
{
    position += is(reader, position + 1, " . ") ? 2 : 0;
    const int alias = position + 1 + (int)is(reader, position + 1, " as ");
    const char *schema = schema_of(reader, position);
    for (guint i = 0; token_at(reader, position)->is_name && i < reader->schema->members->len;
         i++) {
        if (!is_at(reader, i, schema, token_at(reader, position)->text))
            continue;
        reader->mentions[i].queried = TRUE;
        g_array_index(reader->tokens, Token, position).table = (int)i;
        if (token_at(reader, alias)->is_name)
            g_array_index(reader->tokens, Token, alias).table = (int)i;
    }
}

typedef enum { CLAUSE_OUTSIDE, CLAUSE_FROM, CLAUSE_OTHER } SqlClause;

/* Reads up to the parenthesis that closes what starts at `position`, and returns its place. */
static int read_tables(const Reader *reader, int position, SqlClause clause, guint depth)
{
    enum { DEPTH_LIMIT = 200 };
    for (; position < (int)reader->tokens->len && !is(reader, position, " ) "); position++) {
        if (is(reader, position, " select ") ||
            (clause != CLAUSE_OUTSIDE && is(reader, position, " where group having order ")))
            clause = CLAUSE_OTHER;
        else if (clause != CLAUSE_OUTSIDE && is(reader, position, " from "))
            clause = CLAUSE_FROM;
        else if (clause == CLAUSE_FROM && is(reader, position - 1, " from join straight_join , ( "))
            read_table(reader, position);
        g_array_index(reader->tokens, Token, position).in_subquery = clause != CLAUSE_OUTSIDE;
        if (!is(reader, position, " ( ") || depth == DEPTH_LIMIT)
            continue;
        const gboolean lists_tables = is(reader, position - 1, " from join , ( ");
        position =
            read_tables(reader, position + 1,
                        clause == CLAUSE_FROM && !lists_tables ? CLAUSE_OTHER : clause, depth + 1);
    }
    return position;
}

/* The first token of the name, with its qualifiers, that ends at `position`. */
static int start_of(const Reader *reader, int position)
{
    while (is(reader, position - 1, " . "))
        position -= 2;
    return position;
}

/* No function, constant, type or unit, such as the last word of "INTERVAL 30 DAY". */
static gboolean is_column(const Reader *reader, int position)
{
    return token_at(reader, position)->is_name && !is(reader, position + 1, " ( ") &&
           !is(reader, position, " true false null ") && !is(reader, position - 1, " as ") &&
           !(is(reader, position - 2, " interval ") &&
             is(reader, position, " second minute hour day week month quarter year "));
}

/* In "a = b", in "a IN (SELECT b FROM", or in "USING (a, b)". */
static gboolean joins(const Reader *reader, int position)
{
    const int before = start_of(reader, position) - 1;
    if (is(reader, position + 1 + (int)is(reader, position + 1, " not "), " in "))
        return is(reader, position + 3 + (int)is(reader, position + 1, " not "), " select ");
    int list = before;
    while (is(reader, list, " , "))
        list -= 2;
    return token_at(reader, position)->in_subquery &&
           ((is(reader, position + 1, " = <> != ") && is_column(reader, position + 2)) ||
            (is(reader, before, " = <> != ") && is_column(reader, before - 1)) ||
            (is(reader, before, " select distinct ") && is(reader, position + 1, " from ")) ||
            (is(reader, before, " by ") && is(reader, before - 1, " group ")) ||
            (is(reader, list, " ( ") && is(reader, list - 1, " using ")));
}

/* Returns whether the member has such a column. */
static gboolean mention(const Reader *reader, guint member, int position)
{
    const Relation *relation = schema_member(reader->schema, member)->relation;
    gboolean found = FALSE;
    for (guint i = 0; i < relation->arity; i++) {
        if (!same_name(relation->columns[i].name, token_at(reader, position)->text))
            continue;
        Mention *known = &reader->mentions[member].columns[i];
        *known = MAX(*known, joins(reader, position) ? MENTION_JOINED : MENTION_TESTED);
        found = TRUE;
    }
    return found;
}

static gboolean read_qualified(const Reader *reader, int position)
{
    const char *qualifier = token_at(reader, position - 2)->text;
    const guint subject = reader->schema->subject;
    gboolean found =
        same_name(qualifier, schema_member(reader->schema, subject)->relation->table) &&
        mention(reader, subject, position);
    for (int i = 0; i < (int)reader->tokens->len; i++) {
        const Token *token = token_at(reader, i);
        if (token->table >= 0 && same_name(token->text, qualifier))
            found |= mention(reader, (guint)token->table, position);
    }
    return found;
}

static void read_column(const Reader *reader, int position)
{
    if (is(reader, position - 1, " . ") && read_qualified(reader, position))
        return;
    gboolean found = FALSE;
    for (guint i = 0; token_at(reader, position)->in_subquery && i < reader->schema->members->len;
         i++)
        found |= reader->mentions[i].queried && mention(reader, i, position);
    if (!found)
        mention(reader, reader->schema->subject, position);
}

Mentions *mentions_find(const Schema *schema, const char *condition)
{
    g_autoptr(GArray) tokens = tokenise(condition);
    const Reader reader = {schema, tokens, g_new0(Mentions, schema->members->len)};
    for (int position = 0; position < (int)tokens->len; position++)
        position = read_tables(&reader, position, CLAUSE_OUTSIDE, 0);
    for (int position = 0; position < (int)tokens->len; position++) {
        const Token *token = token_at(&reader, position);
        if (is_column(&reader, position) && token->table < 0 && !is(&reader, position + 1, " . "))
            read_column(&reader, position);
    }
    return reader.mentions;
}
