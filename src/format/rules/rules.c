#include "format/rules/rules.h"

#include <string.h>

#include "base/number.h"
#include "format/rules/scanner.h"

enum { NESTING_LIMIT = 8, LIST_LIMIT = 250, JOINED_LIMIT = 1000 };

static const char CONSTANT_PREFIX[] = "const_";

typedef struct {
    Scanner scanner;
    const RuleScope *scope;
    GPtrArray *names; /* of the words that look like variables */
    guint uses[VARIABLE_LIMIT];
    guint n_literals;
    guint nesting;
} Parser;

static gboolean parse_literal(Parser *parser, Body *body, GError **error);

static Place place_of(const Parser *parser, const char *at)
{
    return statement_place(parser->scanner.statement, at);
}

static gboolean refuse(const Parser *parser, const char *at, const char *what, GError **error)
{
    return fail_at(error, place_of(parser, at), "%s has no meaning in SQL", what);
}

static gboolean is_one_of(const char *word, const char *words)
{
    g_autofree char *spaced = g_strdup_printf(" %s ", word);
    return strstr(words, spaced) != NULL;
}

static gboolean matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, 0, 0);
}

static gboolean make_variable(Parser *parser, const Word *word, Term *term, GError **error)
{
    const char *name = g_intern_string(word->text);
    guint variable = parser->names->len;
    if (strcmp(name, "_") == 0 || !g_ptr_array_find(parser->names, name, &variable))
        g_ptr_array_add(parser->names, (char *)name);
    if (parser->names->len > VARIABLE_LIMIT)
        return fail_at(error, place_of(parser, word->start), "a rule may have at most %d variables",
                       VARIABLE_LIMIT);
    parser->uses[variable]++;
    *term = term_variable(variable);
    return TRUE;
}

static gboolean make_term(Parser *parser, const Word *word, Term *term, GError **error)
{
    const char *text = word->text;
    const gboolean thesis = parser->scanner.statement->syntax == SYNTAX_THESIS;
    if (!word->quoted) {
        if (matches("^[\\p{Lu}_]\\w*$", text) || (thesis && matches("^newVar[0-9]+$", text)))
            return make_variable(parser, word, term, error);
        if (matches(thesis ? "(^|[-+*/(\\[,|])\\s*[A-Z_][0-9]*\\s*($|[-+*/)\\],|])"
                           : "^[^'\"]*(^|[^\\w'\"])[\\p{Lu}_]",
                    text))
            return refuse(parser, word->start, "a list, term or sum with a variable inside", error);
        if (thesis && g_str_has_prefix(text, CONSTANT_PREFIX))
            text += strlen(CONSTANT_PREFIX);
    }
    g_autofree char *number = word->quoted ? NULL : number_canonical(text);
    *term = (Term){number != NULL ? TERM_NUMBER : TERM_TEXT, 0, g_intern_string(text)};
    return TRUE;
}

static Literal *make_relation(Parser *parser, const Word *name, const GArray *words, GError **error)
{
    if (words->len > ARITY_LIMIT) {
        fail_at(error, place_of(parser, name->start), "a predicate may have at most %d arguments",
                ARITY_LIMIT);
        return NULL;
    }
    const Relation *relation =
        parser->scope->resolve(name->text, words->len, parser->scope->data, error);
    if (relation == NULL) {
        error_locate(error, place_of(parser, name->start));
        return NULL;
    }
    g_autoptr(Literal) literal = literal_relation(relation);
    const Word anything = {.text = (char *)"_", .start = name->start};
    for (guint i = 0; i < relation->arity; i++) {
        if (!make_term(parser, i < words->len ? &g_array_index(words, Word, i) : &anything,
                       &literal->args[i], error))
            return NULL;
    }
    return g_steal_pointer(&literal);
}

/* Prolog's own predicates, with their arities, as far as a rule is likely to try them. */
static gboolean check_not_builtin(const Parser *parser, const Word *name, guint arity,
                                  GError **error)
{
    g_autofree char *indicator = g_strdup_printf("%s/%u", name->text, arity);
    if (is_one_of(indicator, " write/1 writeln/1 writeq/1 print/1 nl/0 read/1 format/1 format/2 "
                             "format/3 put_char/1 get_char/1 halt/0 "))
        return refuse(parser, name->start, "input or output", error);
    if (is_one_of(indicator, " assert/1 asserta/1 assertz/1 retract/1 findall/3 bagof/3 setof/3 "
                             "forall/2 once/1 catch/3 var/1 nonvar/1 fail/0 false/0 repeat/0 "))
        return refuse(parser, name->start, indicator, error);
    return TRUE;
}

static gboolean accept_operator(Scanner *scanner, Operator *op)
{
    static const struct {
        const char *token;
        Operator op;
    } operators[] = {
        {"=\\=", OP_UNEQUAL}, {"\\==", OP_UNEQUAL}, {"\\=", OP_UNEQUAL}, {"!=", OP_UNEQUAL},
        {"<>", OP_UNEQUAL},   {"=:=", OP_EQUAL},    {"==", OP_EQUAL},    {"=<", OP_AT_MOST},
        {"<=", OP_AT_MOST},   {"@=<", OP_AT_MOST},  {">=", OP_AT_LEAST}, {"@>=", OP_AT_LEAST},
        {"=", OP_EQUAL},      {"<", OP_LESS},       {"@<", OP_LESS},     {">", OP_GREATER},
        {"@>", OP_GREATER},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(operators); i++) {
        if (scanner_accept(scanner, operators[i].token)) {
            *op = operators[i].op;
            return TRUE;
        }
    }
    return FALSE;
}

/* Whether a sum goes on here. A '+' before another clause's head joins two clauses instead. */
static gboolean check_no_arithmetic(Parser *parser, GError **error)
{
    const char next = scanner_peek(&parser->scanner);
    const char *at = parser->scanner.at;
    if (next == '\0' || g_str_has_prefix(at, "->") || matches("^\\+\\s*\\w+\\s*\\(.*\\)\\s*:-", at))
        return TRUE;
    if (matches("^is\\b", at))
        return refuse(parser, at, "arithmetic with 'is'", error);
    return (strchr("+-*/^(", next) == NULL && !matches("^(mod|rem)\\b", at)) ||
           refuse(parser, at, "arithmetic in a rule", error);
}

static gboolean parse_comparison(Parser *parser, const Word *left, Body *body, GError **error)
{
    Operator op = OP_EQUAL;
    g_auto(Word) right = {0};
    Term terms[2] = {{0}};
    if (!check_no_arithmetic(parser, error))
        return FALSE;
    if (!accept_operator(&parser->scanner, &op))
        return check_not_builtin(parser, left, 0, error) &&
               scanner_expected(&parser->scanner, "'(' or a comparison", error);
    if (!scanner_word(&parser->scanner, &right, error) || !check_no_arithmetic(parser, error) ||
        !make_term(parser, left, &terms[0], error) || !make_term(parser, &right, &terms[1], error))
        return FALSE;
    g_ptr_array_add(body, literal_compare(terms[0], op, terms[1]));
    return TRUE;
}

static gboolean make_variable_term(Parser *parser, const Word *word, Term *term, GError **error)
{
    if (!make_term(parser, word, term, error))
        return FALSE;
    if (!term_is_variable(*term))
        return fail_at(error, place_of(parser, word->start), "expected a variable, not '%s'",
                       word->text);
    parser->uses[term->variable]++; /* so it is never taken for a constant */
    return TRUE;
}

static gboolean expect(Parser *parser, const char *token, GError **error)
{
    g_autofree char *quoted = g_strdup_printf("'%s'", token);
    return scanner_accept(&parser->scanner, token) ||
           scanner_expected(&parser->scanner, quoted, error);
}

static gboolean parse_variable(Parser *parser, Term *term, GError **error)
{
    g_auto(Word) word = {0};
    return scanner_word(&parser->scanner, &word, error) &&
           make_variable_term(parser, &word, term, error);
}

/* aggregate(count, Goal, N), or aggregate(sum(X), Goal, N) and the like. */
static gboolean parse_aggregate(Parser *parser, Body *body, GError **error)
{
    g_auto(Word) name = {0};
    if (!expect(parser, "(", error) || !scanner_word(&parser->scanner, &name, error))
        return FALSE;
    Function function = FUNCTION_COUNT;
    while (function < N_FUNCTIONS && strcmp(FUNCTION_NAMES[function], name.text) != 0)
        function++;
    if (function == N_FUNCTIONS)
        return fail_at(
            error, place_of(parser, name.start),
            "an aggregate is count, distinct(X), sum(X), avg(X), min(X) or max(X), not '%s'",
            name.text);
    Term value = {0};
    Term result = {0};
    g_autoptr(Body) goal = body_new();
    if ((function != FUNCTION_COUNT &&
         !(expect(parser, "(", error) && parse_variable(parser, &value, error) &&
           expect(parser, ")", error))) ||
        !expect(parser, ",", error) || !parse_literal(parser, goal, error) ||
        !expect(parser, ",", error) || !parse_variable(parser, &result, error) ||
        !expect(parser, ")", error))
        return FALSE;
    g_ptr_array_add(body, literal_aggregate(function, value, g_steal_pointer(&goal), result));
    return TRUE;
}

/* The rest of "Share is Part / Whole". */
static gboolean parse_ratio(Parser *parser, const Word *result, Body *body, GError **error)
{
    Term terms[3] = {{0}};
    if (!make_variable_term(parser, result, &terms[2], error) || !expect(parser, "is", error) ||
        !parse_variable(parser, &terms[0], error) || !expect(parser, "/", error) ||
        !parse_variable(parser, &terms[1], error))
        return FALSE;
    g_ptr_array_add(body, literal_ratio(terms[0], terms[1], terms[2]));
    return TRUE;
}

static gboolean parse_constant(Parser *parser, Term *term, GError **error)
{
    g_auto(Word) word = {0};
    return scanner_word(&parser->scanner, &word, error) && make_term(parser, &word, term, error) &&
           (!term_is_variable(*term) ||
            fail_at(error, place_of(parser, word.start), "expected a constant, not the variable %s",
                    word.text));
}

/* The rest of "X in [a, b]". */
static gboolean parse_among(Parser *parser, const Word *tested, Body *body, GError **error)
{
    Term terms[LIST_LIMIT + 1] = {{0}};
    guint count = 0;
    if (!make_variable_term(parser, tested, &terms[0], error) || !expect(parser, "in", error) ||
        !expect(parser, "[", error))
        return FALSE;
    do {
        if (count == LIST_LIMIT)
            return fail_at(error, place_of(parser, parser->scanner.at),
                           "a list may have at most %d values", LIST_LIMIT);
        if (!parse_constant(parser, &terms[++count], error))
            return FALSE;
    } while (scanner_accept(&parser->scanner, ","));
    g_ptr_array_add(body, literal_among(terms[0], terms + 1, count));
    return expect(parser, "]", error);
}

/* The rest of "X between 1 and 5". */
static gboolean parse_between(Parser *parser, const Word *tested, Body *body, GError **error)
{
    Term terms[3] = {{0}};
    if (!make_variable_term(parser, tested, &terms[0], error) ||
        !expect(parser, "between", error) || !parse_constant(parser, &terms[1], error) ||
        !expect(parser, "and", error) || !parse_constant(parser, &terms[2], error))
        return FALSE;
    g_ptr_array_add(body, literal_between(terms[0], terms[1], terms[2]));
    return TRUE;
}

/* The rest of "at_least 2 of [Goal, Goal, Goal]". */
static gboolean parse_quorum(Parser *parser, Body *body, GError **error)
{
    g_auto(Word) number = {0};
    if (!scanner_word(&parser->scanner, &number, error) || !expect(parser, "of", error) ||
        !expect(parser, "[", error))
        return FALSE;
    guint64 needed = 0;
    g_ascii_string_to_unsigned(number.text, 10, 1, RULE_LITERAL_LIMIT, &needed, NULL);
    Literal *quorum = literal_quorum((guint)needed);
    g_ptr_array_add(body, quorum);
    do {
        quorum_add(quorum, body_new());
        if (!parse_literal(parser, quorum_condition(quorum, quorum->body->len - 1), error))
            return FALSE;
    } while (scanner_accept(&parser->scanner, ","));
    return expect(parser, "]", error) &&
           ((needed > 0 && needed <= quorum->body->len) ||
            fail_at(error, place_of(parser, number.start),
                    "at_least needs a number from 1 to that of its conditions, which is %u",
                    quorum->body->len));
}

static gboolean is_call(const Word *name, const GArray *words, const char *predicate, guint arity)
{
    return !name->quoted && words->len == arity && strcmp(name->text, predicate) == 0;
}

static gboolean parse_call(Parser *parser, const Word *name, Body *body, GError **error)
{
    if (!name->quoted && strcmp(name->text, "aggregate") == 0)
        return parse_aggregate(parser, body, error);
    g_autoptr(GArray) words = words_new();
    if (!scanner_arguments(&parser->scanner, words, error) ||
        (!name->quoted && !check_not_builtin(parser, name, words->len, error)))
        return FALSE;
    const gboolean missing = is_call(name, words, "is_null", 1);
    const gboolean unequal = is_call(name, words, "dif", 2);
    const gboolean days = is_call(name, words, "days_between", 3);
    Term terms[3] = {{0}};
    for (guint i = 0; (missing || unequal || days) && i < words->len; i++) {
        if (!(days ? make_variable_term : make_term)(parser, &g_array_index(words, Word, i),
                                                     &terms[i], error))
            return FALSE;
    }
    Literal *literal = NULL;
    if (missing)
        literal = literal_missing(terms[0], OP_EQUAL);
    else if (unequal)
        literal = literal_compare(terms[0], OP_UNEQUAL, terms[1]);
    else if (days)
        literal = literal_days(terms[0], terms[1], terms[2]);
    else if ((literal = make_relation(parser, name, words, error)) == NULL)
        return FALSE;
    g_ptr_array_add(body, literal);
    return TRUE;
}

static gboolean parse_conjunction(Parser *parser, Body *body, GError **error)
{
    Scanner *scanner = &parser->scanner;
    do {
        if (!parse_literal(parser, body, error))
            return FALSE;
    } while (scanner_accept(scanner, ","));
    if (g_str_has_prefix(scanner->at, "->"))
        return refuse(parser, scanner->at, "if-then-else", error);
    if (*scanner->at != ';')
        return TRUE;
    fail_at(error, place_of(parser, scanner->at), "';' is not supported");
    return error_advise(error, "write one clause for each alternative");
}

static gboolean parse_negation(Parser *parser, Body *body, GError **error)
{
    g_autoptr(Body) negated = body_new();
    if (!parse_literal(parser, negated, error))
        return FALSE;
    const Literal *only = negated->len == 1 ? body_at(negated, 0) : NULL;
    if (only != NULL && only->kind == LITERAL_MISSING)
        g_ptr_array_add(
            body, literal_missing(only->args[0], only->op == OP_EQUAL ? OP_UNEQUAL : OP_EQUAL));
    else
        g_ptr_array_add(body, literal_not(g_steal_pointer(&negated)));
    return TRUE;
}

static gboolean parse_goal(Parser *parser, Body *body, GError **error)
{
    Scanner *scanner = &parser->scanner;
    if (scanner_peek(scanner) == '!')
        return refuse(parser, scanner->at, "the cut (!)", error);
    if (scanner_accept(scanner, "\\+"))
        return parse_negation(parser, body, error);
    if (scanner_accept(scanner, "("))
        return parse_conjunction(parser, body, error) && expect(parser, ")", error);

    g_auto(Word) word = {0};
    if (!scanner_word(scanner, &word, error))
        return FALSE;
    if (!word.quoted && strcmp(word.text, "not") == 0)
        return parse_negation(parser, body, error);
    if (!word.quoted && strcmp(word.text, "at_least") == 0 &&
        g_ascii_isdigit(scanner_peek(scanner)))
        return parse_quorum(parser, body, error);
    if (++parser->n_literals > RULE_LITERAL_LIMIT)
        return fail_at(error, place_of(parser, word.start), "a rule may have at most %d literals",
                       RULE_LITERAL_LIMIT);
    if (scanner_peek(scanner) == '(')
        return parse_call(parser, &word, body, error);
    if (matches("^is\\s+[A-Z_]\\w*\\s*/\\s*[A-Z_]\\w*\\s*($|[,).\\]])", scanner->at))
        return parse_ratio(parser, &word, body, error);
    if (matches("^in\\s*\\[", scanner->at))
        return parse_among(parser, &word, body, error);
    if (matches("^between\\s", scanner->at))
        return parse_between(parser, &word, body, error);
    return (!word.quoted && strcmp(word.text, "true") == 0) ||
           parse_comparison(parser, &word, body, error);
}

static gboolean parse_literal(Parser *parser, Body *body, GError **error)
{
    if (++parser->nesting > NESTING_LIMIT)
        return fail_at(error, place_of(parser, parser->scanner.at),
                       "brackets and negations may nest at most %d deep", NESTING_LIMIT);
    const gboolean ok = parse_goal(parser, body, error);
    parser->nesting--;
    return ok;
}

/* In the thesis's dialect a capitalised name that occurs once, such as Adam, is a constant. */
static void demote_lone_name(Term *term, void *data)
{
    const Parser *parser = data;
    if (!term_is_variable(*term) || parser->uses[term->variable] > 1)
        return;
    const char *name = parser->names->pdata[term->variable];
    if (matches("^([A-Z][0-9]*$|_|newVar[0-9]+$)", name))
        return;
    const Place place = parser->scanner.statement->place;
    note(parser->scope->notes, NOTE_INFO,
         "%s:%u: %s occurs only once, so it is a constant (a variable would be _%s)", place.file,
         place.line, name, name);
    *term = (Term){TERM_TEXT, 0, name};
}

static gboolean parse_clause(Parser *parser, Rule *rule, GError **error)
{
    Scanner *scanner = &parser->scanner;
    g_auto(Word) name = {0};
    g_autoptr(GArray) words = words_new();
    if (!scanner_word(scanner, &name, error) || !scanner_arguments(scanner, words, error))
        return FALSE;
    Literal *head = make_relation(parser, &name, words, error);
    if (head == NULL)
        return FALSE;
    rule->clause = clause_new(head);
    rule->place = (Place){scanner->statement->place.file, place_of(parser, name.start).line, 0};
    if (scanner_accept(scanner, ":-") && !parse_conjunction(parser, rule->clause->body, error))
        return FALSE;
    for (guint i = 0; scanner->statement->syntax == SYNTAX_THESIS && i < rule->clause->body->len;
         i++) {
        Literal *literal = body_at(rule->clause->body, i);
        literal_visit(literal, demote_lone_name, parser);
        if (literal->kind == LITERAL_COMPARE) {
            rule->clause->body->pdata[i] =
                literal_compare(literal->args[0], literal->op, literal->args[1]);
            literal_free(literal);
        }
    }
    return TRUE;
}

static void rule_clear(void *data)
{
    Rule *rule = data;
    clause_free(rule->clause);
    g_ptr_array_unref(rule->names);
}

GArray *rules_new(void)
{
    GArray *rules = g_array_new(FALSE, TRUE, sizeof(Rule));
    g_array_set_clear_func(rules, rule_clear);
    return rules;
}

gboolean rules_parse(const Statement *statement, const RuleScope *scope, GArray *rules,
                     GError **error)
{
    Scanner scanner = {statement, statement->text};
    const guint first = rules->len;
    do {
        if (rules->len - first == JOINED_LIMIT)
            return fail_at(error, statement->place, "'+' may join at most %d rules", JOINED_LIMIT);
        const Rule empty = {.names = g_ptr_array_new()};
        g_array_append_val(rules, empty);
        Parser parser = {.scanner = scanner, .scope = scope, .names = empty.names};
        if (!parse_clause(&parser, &g_array_index(rules, Rule, rules->len - 1), error))
            return FALSE;
        scanner = parser.scanner;
    } while (scanner_accept(&scanner, "+"));
    return scanner_peek(&scanner) == '\0' ||
           scanner_expected(
               &scanner, statement->syntax == SYNTAX_PROLOG ? "',' or a full stop" : "','", error);
}

typedef struct {
    const RuleScope *scope;
    GArray *rules;
} FileReader;

static gboolean take_statement(const Statement *statement, void *data, GError **error)
{
    const FileReader *reader = data;
    return g_str_has_prefix(statement->text, ":-") /* a directive */ ||
           rules_parse(statement, reader->scope, reader->rules, error);
}

gboolean rules_read(Source *source, const RuleScope *scope, GArray *rules, GError **error)
{
    Syntax syntax = SYNTAX_PROLOG;
    FileReader reader = {scope, rules};
    return statement_syntax(source, &syntax, error) &&
           statement_read_all(source, syntax, take_statement, &reader, error);
}
