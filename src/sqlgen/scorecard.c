#include "sqlgen/scorecard.h"

#include "base/number.h"
#include "db/types.h"
#include "sqlgen/select.h"

/* A column of the inner query. In the outer one it is the variable with its number. */
typedef struct {
    Clause *definition; /* the same for all that have this value, whatever their variables */
    Column column;
} Value;

typedef struct {
    const Task *task;
    Select *inner;
    Select *outer;
    Sql columns;
    GPtrArray *values;
    const Clause *rule; /* that is being compiled */
} Compiler;

#define TRUTH G_MAXUINT /* in place of a variable: 1 if the body has a solution, else 0 */

static const Column TRUTH_COLUMN = {.name = "(truth)", .type = COLUMN_INTEGER};

static void value_free(void *data)
{
    g_autofree Value *value = data;
    clause_free(value->definition);
}

static char *compute(const Compiler *compiler, const Body *body, guint variable, Column *column)
{
    *column = TRUTH_COLUMN;
    if (variable != TRUTH)
        return select_look_up(compiler->inner, body, variable, column);
    g_autofree char *condition = select_condition(compiler->inner, body);
    return g_strconcat("CASE WHEN ", condition, " THEN 1 ELSE 0 END", NULL);
}

/* The outer variable for the value that `body` gives to a variable of the rule. */
static guint value_of(Compiler *compiler, const Body *body, guint variable)
{
    g_autoptr(Clause) definition = task_start(compiler->task);
    g_ptr_array_extend_and_steal(definition->body, body_copy(body));
    /* Two marks that are never run: which variable is wanted, and whether any is. */
    if (variable != TRUTH)
        g_ptr_array_add(definition->body, literal_missing(term_variable(variable), OP_EQUAL));
    g_ptr_array_add(definition->body,
                    literal_missing(term_variable(0), variable != TRUTH ? OP_EQUAL : OP_UNEQUAL));
    clause_renumber(definition, NULL);
    for (guint i = 0; i < compiler->values->len; i++) {
        if (body_equal(((const Value *)compiler->values->pdata[i])->definition->body,
                       definition->body))
            return i;
    }
    const guint number = compiler->values->len;
    Value *value = g_new(Value, 1);
    value->definition = g_steal_pointer(&definition);
    g_ptr_array_add(compiler->values, value);
    g_autofree char *expression = compute(compiler, body, variable, &value->column);
    g_autofree char *name = g_strdup_printf("hv_a.v%u", number);
    sql_item(&compiler->columns, ",\n  ", "%s AS v%u", expression, number);
    select_unify(compiler->outer, term_variable(number), &value->column, name);
    return number;
}

/* How many of a part's first literals find or compute one row of values, which the rest only test.
 * G_MAXUINT if the part is not of that form. */
static guint count_finding(const Compiler *compiler, const Body *part)
{
    VarSet known = task_given(compiler->task, compiler->rule);
    const VarSet own = known;
    gboolean looks_up = FALSE;
    guint count = 0;
    for (guint i = 0; i < part->len; i++) {
        const Literal *literal = body_at(part, i);
        if (literal->kind == LITERAL_NOT || literal->kind == LITERAL_QUORUM ||
            (literal->kind == LITERAL_RELATION &&
             task_function_for(compiler->task, literal, known) == NULL))
            return G_MAXUINT;
        looks_up |= literal->kind == LITERAL_RELATION;
        known = varset_union(known, literal_variables(literal));
        if (literal->kind == LITERAL_RELATION || literal_computes(literal) ||
            (looks_up && task_is_cut(compiler->task, compiler->rule, literal)))
            count = i + 1;
    }
    /* A look-up that finds no row gives NULL, and so the tests must fail on that. */
    for (guint i = count; looks_up && i < part->len; i++) {
        if (body_at(part, i)->kind == LITERAL_MISSING ||
            varset_is_empty(varset_minus(literal_variables(body_at(part, i)), own)))
            return G_MAXUINT;
    }
    return count < part->len ? count : G_MAXUINT;
}

/* Appends the outer query's tests for one part of the rule. */
static void add_tests(Compiler *compiler, const Body *part, Body *tests)
{
    if (part->len == 1 && body_at(part, 0)->kind == LITERAL_NOT) {
        Body *negated = body_new();
        add_tests(compiler, body_at(part, 0)->body, negated);
        g_ptr_array_add(tests, literal_not(negated));
        return;
    }
    const guint n_finding = count_finding(compiler, part);
    if (n_finding == G_MAXUINT) {
        g_ptr_array_add(tests, literal_compare(term_variable(value_of(compiler, part, TRUTH)),
                                               OP_EQUAL, term_constant(&TRUTH_COLUMN, "1")));
        return;
    }
    const VarSet own = task_given(compiler->task, compiler->rule);
    g_autoptr(Body) finding = body_slice(part, 0, n_finding);
    g_autoptr(Body) none = body_new();
    for (guint i = n_finding; i < part->len; i++) {
        Literal *test = literal_copy(body_at(part, i));
        for (guint j = 0; j < test->arity; j++) {
            if (term_is_variable(test->args[j]))
                test->args[j].variable =
                    value_of(compiler, varset_has(&own, test->args[j].variable) ? none : finding,
                             test->args[j].variable);
        }
        g_ptr_array_add(tests, test);
    }
}

static char *condition_of(Compiler *compiler, const Clause *rule)
{
    g_autoptr(GPtrArray) parts = body_split(rule->body, task_given(compiler->task, rule));
    g_autoptr(Body) tests = body_new();
    compiler->rule = rule;
    for (guint i = 1; i < parts->len; i++)
        add_tests(compiler, parts->pdata[i], tests);
    return select_condition(compiler->outer, tests);
}

static int heaviest_first(const void *first, const void *second, void *scorecard)
{
    const double a = weighted_rule_at(scorecard, *(const guint *)first)->weight;
    const double b = weighted_rule_at(scorecard, *(const guint *)second)->weight;
    return (a < b) - (a > b);
}

static void add_reason(Sql *list, const WeightedTheory *scorecard, const GPtrArray *conditions)
{
    g_autoptr(GArray) raising = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < scorecard->rules->len; i++) {
        if (weighted_rule_at(scorecard, i)->weight > 0)
            g_array_append_val(raising, i);
    }
    g_array_sort_with_data(raising, heaviest_first, (void *)scorecard);
    sql_add(list, raising->len > 0 ? "CASE" : "CASE WHEN 1 = 0 THEN ''");
    for (guint i = 0; i < raising->len; i++) {
        const guint rule = g_array_index(raising, guint, i);
        sql_add(list, "\n    WHEN %s THEN %L", conditions->pdata[rule],
                weighted_rule_at(scorecard, rule)->words);
    }
    sql_add(list, "\n  END AS " REASON_COLUMN);
}

static void add_prediction(Sql *list, const Task *task, const WeightedTheory *scorecard,
                           const GPtrArray *conditions)
{
    g_autofree char *base = number_from_double(scorecard->base);
    g_auto(Sql) sum = sql_new(list->dialect);
    sql_add(&sum, "(%s", base);
    for (guint i = 0; i < scorecard->rules->len; i++) {
        g_autofree char *weight = number_from_double(weighted_rule_at(scorecard, i)->weight);
        sql_add(&sum, "\n    + CASE WHEN %s THEN %s ELSE 0 END", conditions->pdata[i], weight);
    }
    sql_add(&sum, ")");
    g_autofree char *total = type_cast(list->dialect, &COMPUTED_COLUMN, sum.text->str);
    sql_add(list, task->subject.value != NULL ? "\n  %s" : "\n  1 / (1 + EXP(-%s))", total);
    sql_add(list, " AS " PREDICTION_COLUMN ",\n  ");
}

char *scorecard_rows(Dialect dialect, const Task *task, const WeightedTheory *scorecard)
{
    const SqlContext context = {.dialect = dialect};
    g_autoptr(Select) inner = select_new(&context);
    g_autoptr(Select) outer = select_new(&context);
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(value_free);
    g_autoptr(Clause) start = task_start(task);
    g_autoptr(Clause) ground = task_ground(task, start);
    for (guint i = 0; i < start->head->arity; i++)
        g_ptr_array_add(ground->body, literal_missing(term_variable(i), OP_UNEQUAL));
    select_join(inner, ground->body);
    Compiler compiler = {task, inner, outer, sql_new(dialect), values, start};

    g_auto(Sql) list = sql_new(dialect);
    g_autoptr(Body) none = body_new();
    for (guint i = 0; i < start->head->arity; i++)
        sql_add(&list, "hv_a.v%u AS %I,", value_of(&compiler, none, i),
                start->head->relation->columns[i].name);
    g_autoptr(GPtrArray) conditions = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < scorecard->rules->len; i++)
        g_ptr_array_add(conditions,
                        condition_of(&compiler, weighted_rule_at(scorecard, i)->clause));
    add_prediction(&list, task, scorecard, conditions);
    add_reason(&list, scorecard, conditions);

    /* The rows are distinct anyway. Saying so keeps a server from copying a subquery into each
     * place that names it, and still lets it take a condition on the key inside. */
    g_autofree char *columns = sql_steal(&compiler.columns);
    g_autofree char *distinct = g_strconcat("DISTINCT ", columns, NULL);
    g_autofree char *rows = select_text(inner, distinct);
    return sql_format(dialect, "SELECT %s\nFROM (\n%s) AS hv_a", list.text->str, rows);
}
