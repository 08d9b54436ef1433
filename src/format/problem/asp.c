#include "format/problem/asp.h"

#include <string.h>

#include "base/names.h"
#include "format/data/facts.h"
#include "format/rules/scanner.h"

enum { BODY_LIMIT = 8, DEPTH_LIMIT = 16, STEP_LIMIT = 1000000, TERM_LIMIT = 4096 };

typedef struct {
    Statement statement; /* its text is interned */
    AspAtom *head;
    const char *indicator; /* of the head, or NULL */
    GPtrArray *body;       /* AspAtom */
    gboolean plain;
} AspRule;

struct AspProgram {
    GPtrArray *rules;
    GHashTable *solved; /* the atoms of each indicator that has been asked for */
    GRegex *variable;
    guint depth; /* of asp_solve() */
    guint steps;
};

static AspAtom *atom_new(const char *name, Place place)
{
    AspAtom *atom = g_new(AspAtom, 1);
    *atom = (AspAtom){g_intern_string(name), g_ptr_array_new(), {place.file, place.line, 0}};
    return atom;
}

static void atom_free(void *data)
{
    g_autofree AspAtom *atom = data;
    g_ptr_array_unref(atom->arguments);
}

static const char *indicator_of(const AspAtom *atom)
{
    return atom->name != NULL ? name_indicator(atom->name, atom->arguments->len) : NULL;
}

static void rule_free(void *data)
{
    g_autofree AspRule *rule = data;
    atom_free(rule->head);
    g_ptr_array_unref(rule->body);
}

static AspAtom *read_atom(Scanner *scanner)
{
    g_auto(Word) name = {0};
    g_autoptr(GArray) words = words_new();
    const gboolean ok = g_ascii_islower(scanner_peek(scanner)) &&
                        scanner_word(scanner, &name, NULL) &&
                        (scanner_peek(scanner) != '(' || scanner_arguments(scanner, words, NULL));
    AspAtom *atom = atom_new(ok ? name.text : NULL, scanner->statement->place);
    for (guint i = 0; ok && i < words->len; i++)
        g_ptr_array_add(atom->arguments,
                        (char *)g_intern_string(g_array_index(words, Word, i).text));
    return atom;
}

static gboolean is_variable(const char *term)
{
    return g_regex_match_simple("^(_*[A-Z]\\w*|_)$", term, 0, 0);
}

static gboolean is_plain(const AspAtom *literal)
{
    gboolean plain = literal->name != NULL;
    for (guint i = 0; plain && i < literal->arguments->len; i++) {
        const char *term = literal->arguments->pdata[i];
        plain = is_variable(term) || (!facts_has_variable(term) && strpbrk(term, ";.+*") == NULL);
    }
    return plain;
}

static gboolean take_statement(const Statement *statement, void *data, GError **error)
{
    Scanner scanner = {statement, statement->text};
    AspRule *rule = g_new(AspRule, 1);
    *rule = (AspRule){*statement, read_atom(&scanner), NULL,
                      g_ptr_array_new_with_free_func(atom_free), TRUE};
    rule->statement.text = g_intern_string(statement->text);
    rule->indicator = indicator_of(rule->head);
    for (const char *before = ":-"; rule->plain && scanner_accept(&scanner, before); before = ",") {
        AspAtom *literal = read_atom(&scanner);
        g_ptr_array_add(rule->body, literal);
        rule->plain = is_plain(literal) && rule->body->len <= BODY_LIMIT;
    }
    rule->plain &= scanner_peek(&scanner) == '\0';
    g_ptr_array_add(((AspProgram *)data)->rules, rule);
    /* The next declaration would be lost with this one. */
    return rule->head->name == NULL || rule->body->len > 0 || !g_ascii_islower(*scanner.at) ||
           fail_at(error, rule->head->place, "this fact does not end in a full stop");
}

AspProgram *asp_read(Source *source, GError **error)
{
    g_autoptr(AspProgram) program = g_new(AspProgram, 1);
    *program = (AspProgram){
        .rules = g_ptr_array_new_with_free_func(rule_free),
        .solved = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
        .variable = g_regex_new("\\b_*[A-Z]\\w*", 0, 0, NULL)};
    return statement_read_all(source, SYNTAX_ASP, take_statement, program, error)
               ? g_steal_pointer(&program)
               : NULL;
}

void asp_free(AspProgram *program)
{
    if (program == NULL)
        return;
    g_ptr_array_unref(program->rules);
    g_hash_table_unref(program->solved);
    g_regex_unref(program->variable);
    g_free(program);
}

/* One rule, while its body is being matched. */
typedef struct {
    AspProgram *program;
    const AspRule *rule;
    const GPtrArray *candidates[BODY_LIMIT]; /* for each literal */
    const AspAtom *matched[BODY_LIMIT];
    GPtrArray *derived;
} Derivation;

/* The value that a variable has where it first stands in the body, or NULL. */
static const char *value_of(const Derivation *derivation, const char *variable)
{
    for (guint i = 0; i < derivation->rule->body->len; i++) {
        const AspAtom *literal = derivation->rule->body->pdata[i];
        guint position = 0;
        if (g_ptr_array_find(literal->arguments, variable, &position))
            return derivation->matched[i]->arguments->pdata[position];
    }
    return NULL;
}

static gboolean fits(const Derivation *derivation, guint position)
{
    const AspAtom *literal = derivation->rule->body->pdata[position];
    for (guint i = 0; i < literal->arguments->len; i++) {
        const char *term = literal->arguments->pdata[i];
        const char *wanted =
            g_ascii_isupper(term[strspn(term, "_")]) ? value_of(derivation, term) : term;
        if (!g_str_equal(term, "_") && wanted != derivation->matched[position]->arguments->pdata[i])
            return FALSE;
    }
    return TRUE;
}

static gboolean substitute(const GMatchInfo *match, GString *result, void *derivation)
{
    g_autofree char *variable = g_match_info_fetch(match, 0);
    const char *value = value_of(derivation, g_intern_string(variable));
    g_string_append(result, value != NULL ? value : variable);
    return result->len > TERM_LIMIT;
}

static void add_head(Derivation *derivation)
{
    const AspAtom *head = derivation->rule->head;
    AspAtom *atom = atom_new(head->name, head->place);
    for (guint i = 0; i < head->arguments->len; i++) {
        g_autofree char *term =
            g_regex_replace_eval(derivation->program->variable, head->arguments->pdata[i], -1, 0, 0,
                                 substitute, derivation, NULL);
        g_ptr_array_add(atom->arguments, (char *)g_intern_string(term));
    }
    g_ptr_array_add(derivation->derived, atom);
}

/* Tries every way to match the body from `position` on. FALSE if there are too many. */
static gboolean match_body(Derivation *derivation, guint position)
{
    if (position == derivation->rule->body->len) {
        add_head(derivation);
        return TRUE;
    }
    for (guint i = 0; i < derivation->candidates[position]->len; i++) {
        derivation->matched[position] = derivation->candidates[position]->pdata[i];
        if (++derivation->program->steps > STEP_LIMIT ||
            (fits(derivation, position) && !match_body(derivation, position + 1)))
            return FALSE;
    }
    return TRUE;
}

static gboolean defines(const AspProgram *program, const char *indicator)
{
    for (guint i = 0; i < program->rules->len; i++) {
        if (((const AspRule *)program->rules->pdata[i])->indicator == indicator)
            return TRUE;
    }
    return FALSE;
}

static gboolean fail_rule(const AspRule *rule, const char *why, GError **error)
{
    fail_at(error, rule->head->place, "cannot expand this rule for %s: %s", rule->indicator, why);
    return error_advise(error, "write out the facts that it stands for");
}

static gboolean derive(AspProgram *program, const AspRule *rule, GPtrArray *derived, GError **error)
{
    if (!rule->plain)
        return fail_rule(rule, "it has more than positive literals on variables and constants",
                         error);
    if (program->depth > DEPTH_LIMIT)
        return fail_rule(rule, "it is recursive, or nested too deeply", error);
    Derivation derivation = {.program = program, .rule = rule, .derived = derived};
    for (guint i = 0; i < rule->body->len; i++) {
        const char *needed = indicator_of(rule->body->pdata[i]);
        if (!defines(program, needed)) {
            g_autofree char *why = g_strdup_printf("this file does not define %s", needed);
            return fail_rule(rule, why, error);
        }
        derivation.candidates[i] = asp_solve(program, needed, error);
        if (derivation.candidates[i] == NULL)
            return FALSE;
    }
    return match_body(&derivation, 0) || fail_rule(rule, "its body has too many matches", error);
}

const GPtrArray *asp_solve(AspProgram *program, const char *indicator, GError **error)
{
    indicator = g_intern_string(indicator);
    if (g_hash_table_contains(program->solved, indicator))
        return g_hash_table_lookup(program->solved, indicator);
    g_autoptr(GPtrArray) atoms = g_ptr_array_new_with_free_func(atom_free);
    program->depth++;
    for (guint i = 0; i < program->rules->len; i++) {
        const AspRule *rule = program->rules->pdata[i];
        if (rule->indicator == indicator && !derive(program, rule, atoms, error))
            return NULL;
    }
    program->depth--;
    g_hash_table_insert(program->solved, (char *)indicator, g_ptr_array_ref(atoms));
    return g_hash_table_lookup(program->solved, indicator);
}

void asp_visit_leftovers(const AspProgram *program, AspLeftoverFunc take, void *data)
{
    for (guint i = 0; i < program->rules->len; i++) {
        const AspRule *rule = program->rules->pdata[i];
        const gboolean is_fact = rule->plain && rule->body->len == 0;
        if (!g_hash_table_contains(program->solved, rule->indicator))
            take(&rule->statement, is_fact ? rule->head->name : NULL, data);
    }
}
