#include "logic/typecheck.h"

#include "base/error.h"

typedef struct {
    const Column *columns[VARIABLE_LIMIT];
    const GPtrArray *names;
} Checker;

static const char *name_of(const Checker *checker, guint variable)
{
    return checker->names->pdata[variable];
}

static gboolean check_term(const Checker *checker, Term *term, const Column *column, GError **error)
{
    if (column == NULL || column->type == COLUMN_UNKNOWN)
        return TRUE;
    if (term_is_variable(*term)) {
        const Column *own = checker->columns[term->variable];
        return own == NULL || column_kind(own) == column_kind(column) ||
               fail(error, ERROR_INPUT,
                    "%s is %s (column %s), and cannot meet column %s, which is %s",
                    name_of(checker, term->variable), column_kind_name(own), own->name,
                    column->name, column_kind_name(column));
    }
    g_autofree char *text = column_read_constant(column, term->text);
    if (text == NULL)
        return fail(error, ERROR_INPUT, "'%s' does not fit column %s, which is %s", term->text,
                    column->name, column_kind_name(column));
    *term = term_constant(column, text);
    return TRUE;
}

static gboolean check_relation(const Checker *checker, Literal *literal, GError **error)
{
    for (guint i = 0; i < literal->arity; i++) {
        if (!check_term(checker, &literal->args[i], &literal->relation->columns[i], error))
            return FALSE;
    }
    return TRUE;
}

static gboolean check_bound(const Checker *checker, VarSet used, VarSet bound, GError **error)
{
    const VarSet unbound = varset_minus(used, bound);
    if (varset_is_empty(unbound))
        return TRUE;
    fail(error, ERROR_INPUT, "%s is tested, but nothing gives it a value",
         name_of(checker, varset_next(&unbound, 0)));
    return error_advise(
        error, "use it in a predicate of the body that is not negated, or compute it first");
}

static gboolean check_body(const Checker *checker, const Body *body, VarSet given, GError **error);

/* Adds the result to `bound`. */
static gboolean check_computation(const Checker *checker, const Literal *literal, VarSet *bound,
                                  GError **error)
{
    const guint result = literal->args[0].variable;
    VarSet inside = *bound;
    if (literal->body != NULL) {
        if (!check_body(checker, literal->body, *bound, error))
            return FALSE;
        inside = varset_union(
            inside, varset_union(body_bound(literal->body), body_computed(literal->body)));
    }
    if (varset_has(&inside, result))
        return fail(error, ERROR_INPUT,
                    "%s is computed, so it must be a new variable; compare it afterwards",
                    name_of(checker, result));
    for (guint i = 1; i < literal->arity; i++) {
        const guint variable = literal->args[i].variable;
        const Column *column = checker->columns[variable];
        const ValueKind needed = literal->kind == LITERAL_DAYS ? KIND_DATE : KIND_NUMBER;
        if (!varset_has(&inside, variable) || column == NULL)
            return fail(error, ERROR_INPUT, "nothing gives %s a value", name_of(checker, variable));
        if (literal->kind == LITERAL_RATIO && !column->computed)
            return fail(
                error, ERROR_INPUT,
                "arithmetic with 'is' can only divide aggregates and day counts, and %s is neither",
                name_of(checker, variable));
        if (column_kind(column) != needed && literal->function != FUNCTION_DISTINCT)
            return fail(error, ERROR_INPUT, "%s is %s, and must be %s", name_of(checker, variable),
                        column_kind_name(column), needed == KIND_DATE ? "a date" : "a number");
    }
    varset_add(bound, result);
    return TRUE;
}

static gboolean tests_order(const Literal *literal)
{
    return literal->kind == LITERAL_BETWEEN ||
           (literal->kind == LITERAL_COMPARE && literal->op != OP_EQUAL &&
            literal->op != OP_UNEQUAL);
}

/* Servers disagree on what a word is worth as a number, so text is not converted for this. */
static gboolean check_order(const Checker *checker, const Literal *literal, Term bound,
                            GError **error)
{
    const guint variable = literal->args[0].variable;
    const Column *column = checker->columns[variable];
    if (!tests_order(literal) || bound.kind != TERM_NUMBER || column == NULL ||
        column_kind(column) != KIND_TEXT)
        return TRUE;
    fail(error, ERROR_INPUT,
         "%s is text (column %s), and cannot be compared with the number %s: as text, 100 comes "
         "before 9",
         name_of(checker, variable), column->name, bound.text);
    return error_advise(error,
                        "give the column a numeric type, with NULL for what is no number; or "
                        "write '%s' in quotes to compare as text",
                        bound.text);
}

static gboolean check_test(const Checker *checker, Literal *literal, VarSet bound, GError **error)
{
    if (!check_bound(checker, literal_variables(literal), bound, error))
        return FALSE;
    if (!term_is_variable(literal->args[0]))
        return fail(error, ERROR_INPUT, "the test on '%s' has no variable", literal->args[0].text);
    for (guint i = 1; i < literal->arity; i++) {
        if (!check_order(checker, literal, literal->args[i], error) ||
            !check_term(checker, &literal->args[i], checker->columns[literal->args[0].variable],
                        error))
            return FALSE;
    }
    return TRUE;
}

static gboolean check_body(const Checker *checker, const Body *body, VarSet given, GError **error)
{
    VarSet bound = varset_union(given, body_bound(body));
    gboolean ok = TRUE;
    for (guint i = 0; ok && i < body->len; i++) {
        Literal *literal = body_at(body, i);
        if (literal->kind == LITERAL_RELATION)
            ok = check_relation(checker, literal, error);
        else if (literal_computes(literal))
            ok = check_computation(checker, literal, &bound, error);
        else if (literal->body != NULL)
            ok = check_bound(checker, varset_both(literal_variables(literal), body_computed(body)),
                             bound, error) &&
                 check_body(checker, literal->body, bound, error);
        else
            ok = check_test(checker, literal, bound, error);
    }
    return ok;
}

gboolean clause_typecheck(Clause *clause, VarSet given, const GPtrArray *names, GError **error)
{
    Checker checker = {.names = names};
    clause_columns(clause, checker.columns);
    return check_relation(&checker, clause->head, error) &&
           check_body(&checker, clause->body, given, error);
}
