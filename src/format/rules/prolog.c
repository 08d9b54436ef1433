#include "format/rules/prolog.h"

#include <string.h>

#include "format/rules/clause_text.h"
#include "logic/helper.h"

typedef struct {
    GString *out;
    guint n_spare; /* variables made for constants */
} Writer;

/* The system's own predicates cannot be defined, so a table of such a name gets an underscore. */
static void add_name(GString *out, const Relation *relation, const char *suffix)
{
    static const char *const reserved[] = {
        "arg",     "assert",   "atom",   "atomic", "call",    "catch",  "clause", "close",
        "compare", "compound", "float",  "format", "functor", "get",    "ground", "halt",
        "integer", "is",       "length", "name",   "not",     "number", "once",   "op",
        "open",    "plus",     "print",  "put",    "read",    "repeat", "see",    "sort",
        "string",  "succ",     "tab",    "table",  "throw",   "var",    "write",  NULL};
    g_autofree char *name =
        g_strconcat(relation->predicate, relation->filter != NULL ? "_selected" : "", suffix, NULL);
    g_autofree char *safe = g_strconcat(name, g_strv_contains(reserved, name) ? "_" : "", NULL);
    clause_text_add_atom(out, safe);
}

static void add_constant(GString *out, const char *text, gboolean number)
{
    if (number)
        g_string_append(out, text);
    else
        clause_text_add_atom(out, text);
}

static void add_term(const Writer *writer, Term term)
{
    if (term_is_variable(term))
        g_string_append_printf(writer->out, "%c%.0u", 'A' + term.variable % 26, term.variable / 26);
    else
        add_constant(writer->out, term.text, term.kind == TERM_NUMBER);
}

/* Whether a fact can spell the constant in only one way: not 1 and 1.0, nor f(a) and 'f(a)'. */
static gboolean unifies(const Column *column, Term constant)
{
    return column->type == COLUMN_INTEGER ||
           (constant.kind == TERM_TEXT && g_ascii_isalpha(*constant.text) &&
            strpbrk(constant.text, "([") == NULL);
}

static void add_call(Writer *writer, const Literal *literal, const char *suffix)
{
    g_autoptr(GString) tests = g_string_new(NULL);
    add_name(writer->out, literal->relation, suffix);
    for (guint i = 0; i < literal->arity; i++) {
        const Term term = literal->args[i];
        g_string_append(writer->out, i == 0 ? "(" : ", ");
        if (suffix != NULL || term_is_variable(term) ||
            unifies(&literal->relation->columns[i], term)) {
            add_term(writer, term);
            continue;
        }
        g_string_append_printf(writer->out, "Value%u", ++writer->n_spare);
        g_string_append_printf(tests, ", hv_compare(Value%u, =:=, ", writer->n_spare);
        add_constant(tests, term.text, term.kind == TERM_NUMBER);
        g_string_append_c(tests, ')');
    }
    g_string_append_printf(writer->out, ")%s", tests->str);
}

static void add_body(Writer *writer, const Body *body, const char *separator);

/* In `format`, a digit stands for that argument of the literal, and '@' for its body. */
static void add_goal(Writer *writer, const Literal *literal, const char *format)
{
    for (; *format != '\0'; format++) {
        if (g_ascii_isdigit(*format))
            add_term(writer, literal->args[*format - '0']);
        else if (*format == '@')
            add_body(writer, literal->body, ", ");
        else
            g_string_append_c(writer->out, *format);
    }
}

static void add_quorum(Writer *writer, const Literal *literal)
{
    g_string_append_printf(writer->out, "hv_at_least(%u, [", quorum_needs(literal));
    for (guint i = 0; i < literal->body->len; i++)
        add_goal(writer, body_at(literal->body, i), i > 0 ? ", (@)" : "(@)");
    g_string_append(writer->out, "])");
}

static void add_plain_test(Writer *writer, const Literal *literal)
{
    static const char *const comparisons[] = {"=:=", "=\\=", "<", "=<", ">", ">="};
    g_autofree char *format = NULL;
    if (literal->kind == LITERAL_COMPARE)
        format = g_strdup_printf("hv_compare(0, %s, 1)", comparisons[literal->op]);
    else if (literal->kind == LITERAL_AGGREGATE)
        format = g_strdup_printf("hv_aggregate(%s, %s, (@), 0)", FUNCTION_NAMES[literal->function],
                                 literal->arity > 1 ? "1" : "row");
    else if (literal->kind == LITERAL_RATIO)
        format = g_strdup("hv_ratio(1, 2, 0)");
    else if (literal->kind == LITERAL_MISSING)
        format = g_strdup(literal->op == OP_EQUAL ? "hv_null(0)" : "\\+ hv_null(0)");
    else
        format = g_strdup(literal->kind == LITERAL_DAYS ? "hv_days(1, 2, 0)" : "\\+ (@)");
    add_goal(writer, literal, format);
}

static void add_test(Writer *writer, const Literal *literal)
{
    g_autoptr(Body) spelled = literal_spell_out(literal);
    if (spelled != NULL)
        add_body(writer, spelled, ", ");
    else
        (literal->kind == LITERAL_QUORUM ? add_quorum : add_plain_test)(writer, literal);
}

/* A row could meet itself through a NULL, in a column that two literals on its table share. */
static void add_null_guards(const Writer *writer, const Body *body, guint position)
{
    const Literal *literal = body_at(body, position);
    for (guint i = 0; i < literal->arity; i++) {
        gboolean shared = FALSE;
        for (guint j = 0; j < position; j++)
            shared |= body_at(body, j)->relation == literal->relation &&
                      term_equal(body_at(body, j)->args[i], literal->args[i]);
        if (shared && literal->relation->columns[i].nullable &&
            term_is_variable(literal->args[i])) {
            g_string_append(writer->out, ", \\+ hv_null(");
            add_term(writer, literal->args[i]);
            g_string_append_c(writer->out, ')');
        }
    }
}

/* A test waits until the literals that give its variables their values have come. */
static void add_body(Writer *writer, const Body *body, const char *separator)
{
    g_autoptr(Body) waiting = g_ptr_array_new();
    VarSet to_come = body_bound(body);
    const char *before = "";
    g_string_append(writer->out, body->len == 0 ? "true" : "");
    for (guint i = 0; i < body->len; i++) {
        if (body_at(body, i)->kind == LITERAL_RELATION) {
            g_string_append(writer->out, before);
            add_call(writer, body_at(body, i), NULL);
            add_null_guards(writer, body, i);
            to_come = varset_minus(to_come, literal_variables(body_at(body, i)));
            before = separator;
        } else {
            g_ptr_array_add(waiting, body_at(body, i));
        }
        for (; waiting->len > 0 && !varset_meets(literal_variables(body_at(waiting, 0)), to_come);
             before = separator) {
            g_string_append(writer->out, before);
            add_test(writer, g_ptr_array_steal_index(waiting, 0));
        }
    }
}

/* The first rule that holds for a key gives its class. */
static void add_decision(Writer *writer, const Clause *always)
{
    g_autoptr(Literal) head = literal_copy(always->head);
    const Term decided = term_variable(clause_variable_limit(always));
    head->args[head->arity - 1] = decided;
    add_call(writer, head, "");
    g_string_append(writer->out, " :-\n    ");
    add_body(writer, always->body, ", ");
    g_string_append(writer->out, ",\n    once(");
    head->args[head->arity - 1] = term_variable(decided.variable + 1);
    add_call(writer, head, "_rule");
    g_string_append(writer->out, "),\n    ");
    add_term(writer, decided);
    g_string_append(writer->out, " = ");
    add_term(writer, head->args[head->arity - 1]);
    g_string_append(writer->out, ".\n\n");
}

static void add_predicate(Writer *writer, const Theory *clauses)
{
    const Relation *head = theory_at(clauses, 0)->head->relation;
    GString *out = writer->out;
    g_string_append(out, ":- table (");
    add_name(out, head, "");
    g_string_append_printf(out, ")/%u.\n\n", head->arity);
    if (head->decides)
        add_decision(writer, theory_at(clauses, clauses->len - 1));
    for (guint i = 0; i < clauses->len; i++) {
        add_call(writer, theory_at(clauses, i)->head, head->decides ? "_rule" : "");
        g_string_append(out, " :-\n    ");
        add_body(writer, theory_at(clauses, i)->body, ",\n    ");
        g_string_append(out, ".\n\n");
    }
}

void prolog_add_theory(GString *out, const Theory *ground)
{
    Writer writer = {.out = out};
    g_string_append(out, ":- style_check(-singleton).\n\n% Tabling ends any recursion, and gives "
                         "each row once.\n");
    add_predicate(&writer, ground);
    g_autoptr(GPtrArray) helpers = theory_helpers(ground);
    for (guint i = 0; i < helpers->len; i++)
        add_predicate(&writer, ((const Relation *)helpers->pdata[i])->definition);
}

void prolog_declare(GString *out, const Relation *relation)
{
    g_string_append(out, "\n:- dynamic (");
    add_name(out, relation, NULL);
    g_string_append_printf(out, ")/%u.\n", relation->arity);
}

void prolog_add_fact(GString *out, const Relation *relation, const char *const *values,
                     guint *n_nulls)
{
    add_name(out, relation, NULL);
    for (guint i = 0; i < relation->arity; i++) {
        g_string_append(out, i == 0 ? "(" : ", ");
        if (values[i] != NULL)
            add_constant(out, values[i], column_kind(&relation->columns[i]) == KIND_NUMBER);
        else
            g_string_append_printf(out, "null(%u)", ++*n_nulls);
    }
    g_string_append(out, ").\n");
}
