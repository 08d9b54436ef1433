#include "format/rules/clause_text.h"

#include <string.h>

#include "logic/helper.h"

enum { LETTERS = 26 };

typedef struct {
    GString *text;
    guint uses[VARIABLE_LIMIT];
    guint name[VARIABLE_LIMIT]; /* from 1; 0 until the variable has one */
    guint n_names;
} Printer;

static void count_use(Term *term, void *data)
{
    Printer *printer = data;
    if (term_is_variable(*term))
        printer->uses[term->variable]++;
}

static gboolean needs_quotes(const char *text)
{
    static const char *const reserved[] = {"not", "true",    "is",        "mod",          "rem",
                                           "dif", "is_null", "aggregate", "days_between", NULL};
    if (!g_ascii_islower(*text) || g_str_has_prefix(text, "const_") ||
        g_str_has_prefix(text, "newVar") || g_strv_contains(reserved, text))
        return TRUE;
    while (g_ascii_isalnum(*text) || *text == '_')
        text++;
    return *text != '\0';
}

void clause_text_add_atom(GString *out, const char *text)
{
    static const char special[] = "\n\t\r\\'";
    static const char escapes[] = "ntr\\'";
    if (!needs_quotes(text)) {
        g_string_append(out, text);
        return;
    }
    g_string_append_c(out, '\'');
    for (; *text != '\0'; text++) {
        const char *found = strchr(special, *text);
        if (found != NULL)
            g_string_append_c(out, '\\');
        g_string_append_c(out, found != NULL ? escapes[found - special] : *text);
    }
    g_string_append_c(out, '\'');
}

static void print_term(Printer *printer, Term term)
{
    if (term.kind == TERM_NUMBER) {
        g_string_append(printer->text, term.text);
    } else if (term.kind == TERM_TEXT) {
        clause_text_add_atom(printer->text, term.text);
    } else if (printer->name[term.variable] == 0 && printer->uses[term.variable] == 1) {
        g_string_append_c(printer->text, '_');
    } else {
        if (printer->name[term.variable] == 0)
            printer->name[term.variable] = ++printer->n_names;
        const guint name = printer->name[term.variable] - 1;
        g_string_append_c(printer->text, (char)('A' + name % LETTERS));
        if (name >= LETTERS)
            g_string_append_printf(printer->text, "%u", name / LETTERS);
    }
}

static void print_terms(Printer *printer, const Term *terms, guint count)
{
    for (guint i = 0; i < count; i++) {
        g_string_append(printer->text, i == 0 ? "(" : ", ");
        print_term(printer, terms[i]);
    }
    g_string_append_c(printer->text, ')');
}

static void print_body(Printer *printer, const Body *body);

static void print_computation(Printer *printer, const Literal *literal)
{
    if (literal->kind == LITERAL_RATIO) {
        static const char *const before[] = {"", " is ", " / "};
        for (gsize i = 0; i < G_N_ELEMENTS(before); i++) {
            g_string_append(printer->text, before[i]);
            print_term(printer, literal->args[i]);
        }
        return;
    }
    if (literal->kind == LITERAL_DAYS) {
        g_string_append(printer->text, "days_between");
        print_terms(printer, (const Term[]){literal->args[1], literal->args[2], literal->args[0]},
                    3);
        return;
    }
    g_string_append_printf(printer->text, "aggregate(%s", FUNCTION_NAMES[literal->function]);
    if (literal->arity > 1)
        print_terms(printer, &literal->args[1], 1);
    g_string_append(printer->text, ", (");
    print_body(printer, literal->body);
    g_string_append(printer->text, "), ");
    print_term(printer, literal->args[0]);
    g_string_append_c(printer->text, ')');
}

static void print_choice(Printer *printer, const Literal *literal)
{
    const gboolean is_range = literal->kind == LITERAL_BETWEEN;
    print_term(printer, literal->args[0]);
    for (guint i = 1; i < literal->arity; i++) {
        g_string_append(printer->text,
                        is_range ? (i == 1 ? " between " : " and ") : (i == 1 ? " in [" : ", "));
        print_term(printer, literal->args[i]);
    }
    g_string_append(printer->text, is_range ? "" : "]");
}

static void print_quorum(Printer *printer, const Literal *literal)
{
    g_string_append_printf(printer->text, "at_least %u of [", quorum_needs(literal));
    for (guint i = 0; i < literal->body->len; i++) {
        const Body *condition = quorum_condition(literal, i);
        g_string_append_printf(printer->text, "%s%s", i > 0 ? ", " : "",
                               condition->len > 1 ? "(" : "");
        print_body(printer, condition);
        g_string_append(printer->text, condition->len > 1 ? ")" : "");
    }
    g_string_append_c(printer->text, ']');
}

static void print_literal(Printer *printer, const Literal *literal)
{
    static const char *const operators[] = {
        [OP_EQUAL] = " = ",    [OP_UNEQUAL] = " \\= ", [OP_LESS] = " < ",
        [OP_AT_MOST] = " =< ", [OP_GREATER] = " > ",   [OP_AT_LEAST] = " >= ",
    };
    switch (literal->kind) {
    case LITERAL_RELATION:
        clause_text_add_atom(printer->text, literal->relation->predicate);
        print_terms(printer, literal->args, literal->arity);
        break;
    case LITERAL_COMPARE:
        print_term(printer, literal->args[0]);
        g_string_append(printer->text, operators[literal->op]);
        print_term(printer, literal->args[1]);
        break;
    case LITERAL_MISSING:
        g_string_append(printer->text, literal->op == OP_EQUAL ? "is_null" : "\\+ is_null");
        print_terms(printer, literal->args, literal->arity);
        break;
    case LITERAL_AMONG:
    case LITERAL_BETWEEN:
        print_choice(printer, literal);
        break;
    case LITERAL_QUORUM:
        print_quorum(printer, literal);
        break;
    case LITERAL_AGGREGATE:
    case LITERAL_DAYS:
    case LITERAL_RATIO:
        print_computation(printer, literal);
        break;
    case LITERAL_NOT:
        g_string_append(printer->text, literal->body->len == 1 ? "\\+ " : "\\+ (");
        print_body(printer, literal->body);
        g_string_append(printer->text, literal->body->len == 1 ? "" : ")");
        break;
    }
}

static void print_body(Printer *printer, const Body *body)
{
    if (body->len == 0)
        g_string_append(printer->text, "true");
    for (guint i = 0; i < body->len; i++) {
        g_string_append(printer->text, i > 0 ? ", " : "");
        print_literal(printer, body_at(body, i));
    }
}

static Printer printer_for(const Clause *clause)
{
    Printer printer = {.text = g_string_new(NULL), .n_names = clause->head->arity};
    for (guint i = clause->head->arity; i-- > 0;) {
        if (term_is_variable(clause->head->args[i]))
            printer.name[clause->head->args[i].variable] = i + 1;
    }
    for (guint i = 0; i < clause->body->len; i++)
        literal_visit(body_at(clause->body, i), count_use, &printer);
    return printer;
}

GPtrArray *clause_literal_texts(const Clause *clause)
{
    Printer printer = printer_for(clause);
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < clause->body->len; i++) {
        print_literal(&printer, body_at(clause->body, i));
        g_ptr_array_add(texts, g_strdup(printer.text->str));
        g_string_truncate(printer.text, 0);
    }
    g_string_free(printer.text, TRUE);
    return texts;
}

char *clause_text(const Clause *clause)
{
    Printer printer = printer_for(clause);
    print_literal(&printer, clause->head);
    g_string_append(printer.text, " :- ");
    print_body(&printer, clause->body);
    return g_string_free(printer.text, FALSE);
}

char *theory_text(const Theory *theory)
{
    g_autoptr(Theory) clauses = theory_with_helpers(theory);
    GString *all = g_string_new(NULL);
    for (guint i = 0; i < clauses->len; i++) {
        g_autofree char *text = clause_text(theory_at(clauses, i));
        g_string_append(all, text);
    }
    return g_string_free(all, FALSE);
}
