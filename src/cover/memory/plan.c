#include "cover/memory/plan.h"

#include <math.h>

/* In a table of fewer rows, an index for every combination of constants is cheap. */
enum { SMALL_TABLE = 1 << 18 };

static void step_free(void *data)
{
    g_autofree PlanStep *step = data;
    g_free(step->key_places);
    g_free(step->pattern.sets);
    g_free(step->pattern.checks);
    g_free((void *)step->memo);
    g_clear_pointer(&step->conditions, g_ptr_array_unref);
}

Plan *plan_new(Tables *tables, const Clause *clause)
{
    Plan *plan = g_new0(Plan, 1);
    plan->tables = tables;
    plan->columns = g_new(const Column *, VARIABLE_LIMIT);
    clause_columns(clause, plan->columns);
    plan->steps = g_ptr_array_new_with_free_func(step_free);
    plan->constants = g_array_new(FALSE, FALSE, sizeof(Code));
    return plan;
}

void plan_free(Plan *plan)
{
    if (plan == NULL)
        return;
    budget_return(&plan->tables->budget, plan->memo_bytes);
    g_ptr_array_unref(plan->steps);
    g_array_unref(plan->constants);
    g_free(plan->columns);
    g_clear_error(&plan->error);
    g_free(plan);
}

gboolean plan_check(Plan *plan, GError **error)
{
    g_clear_pointer(&plan->columns, g_free);
    return plan->error == NULL || error_pass(error, &plan->error);
}

void plan_start(const Plan *plan, Frame *frame)
{
    frame->gathering = NULL;
    for (guint i = 0; i < plan->constants->len; i++)
        frame->codes[VARIABLE_LIMIT + i] = g_array_index(plan->constants, Code, i);
}

static GError **first_error(Plan *plan)
{
    return plan->error == NULL ? &plan->error : NULL;
}

static PlanStep *add_step(Plan *plan, StepKind kind, const PlanStep *next)
{
    PlanStep *step = g_new0(PlanStep, 1);
    step->kind = kind;
    step->next = next;
    g_ptr_array_add(plan->steps, step);
    return step;
}

static Dictionary *dictionary_of(const Plan *plan, const Column *column)
{
    return codebook_dictionary(plan->tables->cover->book, column);
}

/* The place in the frame of a term that is to equal a value of `column`. */
static guint place_of(Plan *plan, Term term, const Column *column)
{
    if (term_is_variable(term)) {
        const Column *own = plan->columns[term.variable];
        if (own != NULL && column->type != COLUMN_UNKNOWN && own->collation != column->collation)
            fail(first_error(plan), ERROR_MEMORY,
                 "the memory engine cannot compare %s with %s, which has another collation",
                 own->name, column->name);
        return term.variable;
    }
    const char *key = tables_key(plan->tables, column, term.text, first_error(plan));
    const Code code = key != NULL ? dictionary_find(dictionary_of(plan, column), key) : CODE_ABSENT;
    if (plan->constants->len < FRAME_SIZE - VARIABLE_LIMIT)
        g_array_append_val(plan->constants, code);
    else
        fail(first_error(plan), ERROR_MEMORY,
             "the rule has too many constants for the memory engine");
    return VARIABLE_LIMIT + plan->constants->len - 1;
}

static void make_pattern(Plan *plan, Pattern *pattern, const Literal *literal, VarSet bound)
{
    *pattern = (Pattern){0, 0, g_new0(Link, literal->arity), g_new0(Link, literal->arity)};
    for (guint i = 0; i < literal->arity; i++) {
        const Term term = literal->args[i];
        const Link link = {i, place_of(plan, term, &literal->relation->columns[i])};
        if (term_is_variable(term) && !varset_has(&bound, term.variable)) {
            varset_add(&bound, term.variable);
            pattern->sets[pattern->n_sets++] = link;
        } else {
            pattern->checks[pattern->n_checks++] = link;
        }
    }
}

const Pattern *plan_head(Plan *plan, const Literal *head)
{
    PlanStep *step = add_step(plan, STEP_SCAN, NULL);
    make_pattern(plan, &step->pattern, head, (VarSet){{0}});
    plan->head = literal_variables(head);
    if (head->arity == 1)
        plan->keyed = literal_variables(head);
    return &step->pattern;
}

static const PlanStep *plan_scan(Plan *plan, const Literal *literal, VarSet bound,
                                 const PlanStep *next)
{
    MemoryTable *table = literal == plan->recent_literal
                             ? plan->recent
                             : tables_get(plan->tables, literal->relation);
    PlanStep *step = add_step(plan, STEP_SCAN, next);
    make_pattern(plan, &step->pattern, literal, bound);
    const gboolean by_constants =
        table->rows->n_rows < SMALL_TABLE || !varset_meets(literal_variables(literal), bound);
    guint columns[ARITY_LIMIT] = {0};
    guint n_columns = 0;
    step->key_places = g_new0(guint, literal->arity);
    for (guint i = 0; i < step->pattern.n_checks; i++) {
        const Link link = step->pattern.checks[i];
        if (link.place >= VARIABLE_LIMIT ? by_constants : varset_has(&bound, link.place)) {
            columns[n_columns] = link.column;
            step->key_places[n_columns++] = link.place;
        }
    }
    step->rows = table->rows;
    step->index = tables_index(plan->tables, table, columns, n_columns, first_error(plan));
    return step;
}

static const PlanStep *plan_subquery(Plan *plan, StepKind kind, const PlanStep *inner,
                                     VarSet inputs, const PlanStep *next)
{
    PlanStep *step = add_step(plan, kind, next);
    step->inner = inner;
    step->left = varset_next(&inputs, 0);
    const gboolean one_lookup = inner->kind == STEP_SCAN && inner->next->kind == STEP_SUCCEED &&
                                inner->index != NULL &&
                                inner->index->n_columns == inner->pattern.n_checks;
    if (varset_count(inputs) != 1 || varset_meets(inputs, plan->keyed) || one_lookup ||
        plan->columns[step->left] == NULL || plan->columns[step->left]->computed)
        return step;
    /* This is what keeps a hub, which many examples reach, from being explored once for each. */
    const guint size = dictionary_size(dictionary_of(plan, plan->columns[step->left]));
    if (budget_take(&plan->tables->budget, size, NULL)) {
        plan->memo_bytes += size;
        step->memo = g_malloc0(size);
    }
    return step;
}

static void plan_comparison(Plan *plan, PlanStep *step, Term right)
{
    const Column *column = plan->columns[step->left];
    const Column *other = term_is_variable(right) ? plan->columns[right.variable] : NULL;
    step->left_computed = column->computed;
    step->right_computed = other != NULL && other->computed;
    step->dictionary = dictionary_of(plan, column);
    if (column->computed && !term_is_variable(right)) {
        step->key = right.text;
        step->magnitude = g_ascii_strtod(right.text, NULL);
        return;
    }
    if (step->op > OP_UNEQUAL && !column_is_ordered(column))
        fail(first_error(plan), ERROR_MEMORY, "the memory engine cannot order %s, as in %s",
             column_kind_name(column), column->name);
    if (term_is_variable(right) || step->op <= OP_UNEQUAL) {
        step->right = place_of(plan, right, column);
        return;
    }
    step->key = tables_key(plan->tables, column, right.text, first_error(plan));
    step->magnitude = step->key != NULL ? dictionary_magnitude_of(step->dictionary, step->key) : 0;
}

static const PlanStep *plan_parts(Plan *plan, const Body *body, VarSet bound, VarSet wanted,
                                  const PlanStep *end);

/* Two nested bodies may use one number for variables of their own. */
static void enter_scope(Plan *plan, const Body *body, VarSet bound)
{
    const Column *columns[VARIABLE_LIMIT];
    body_columns(body, columns);
    const VarSet own = varset_minus(body_variables(body), bound);
    VARSET_FOREACH (variable, &own)
        plan->columns[variable] = columns[variable];
}

static const PlanStep *plan_pass(Plan *plan, const Literal *literal, VarSet bound, double enough)
{
    enter_scope(plan, literal->body, bound);
    PlanStep *gather = add_step(plan, STEP_GATHER, NULL);
    gather->magnitude = enough;
    if (literal->arity > 1) {
        gather->left = literal->args[1].variable;
        gather->left_computed = plan->columns[gather->left]->computed;
        gather->dictionary = dictionary_of(plan, plan->columns[gather->left]);
    }
    const gboolean was_counting = plan->counting;
    plan->counting = TRUE;
    const PlanStep *pass = plan_parts(plan, literal->body, bound, (VarSet){{0}}, gather);
    plan->counting = was_counting;
    return pass;
}

static const PlanStep *plan_computation(Plan *plan, const Literal *literal, VarSet bound,
                                        const PlanStep *next)
{
    PlanStep *step = add_step(plan,
                              literal->kind == LITERAL_DAYS    ? STEP_DAYS
                              : literal->kind == LITERAL_RATIO ? STEP_RATIO
                                                               : STEP_AGGREGATE,
                              next);
    step->result = literal->args[0].variable;
    step->function = literal->function;
    if (literal->kind != LITERAL_AGGREGATE) {
        step->left = literal->args[1].variable;
        step->right = literal->args[2].variable;
        step->dictionary = dictionary_of(plan, plan->columns[step->left]);
        return step;
    }
    /* A count that is only compared with a constant is settled once it has passed that. */
    const gboolean only_compared = literal->function == FUNCTION_COUNT &&
                                   next->kind == STEP_COMPARE && next->left == step->result &&
                                   next->key != NULL && next->next->kind == STEP_SUCCEED;
    step->inner =
        plan_pass(plan, literal, bound, only_compared ? next->magnitude : (double)INFINITY);
    return step;
}

/* Steps that tell whether a nested body has a solution. */
static const PlanStep *plan_nested(Plan *plan, const Body *body, VarSet bound)
{
    enter_scope(plan, body, bound);
    const gboolean was_counting = plan->counting;
    plan->counting = FALSE;
    const PlanStep *inner = plan_body(plan, body, bound, NULL);
    plan->counting = was_counting;
    return inner;
}

static const PlanStep *plan_negation(Plan *plan, const Literal *literal, VarSet bound,
                                     const PlanStep *next)
{
    const PlanStep *inner = plan_nested(plan, literal->body, bound);
    if (inner->kind != STEP_EXISTS || inner->next->kind != STEP_SUCCEED)
        return plan_subquery(plan, STEP_NOT, inner, varset_both(literal_variables(literal), bound),
                             next);
    PlanStep *step = (PlanStep *)inner; /* a body of one part is a subquery already */
    step->kind = STEP_NOT;
    step->next = next;
    return step;
}

static const PlanStep *plan_quorum(Plan *plan, const Literal *literal, VarSet bound,
                                   const PlanStep *next)
{
    PlanStep *step = add_step(plan, STEP_QUORUM, next);
    step->needed = quorum_needs(literal);
    step->conditions = g_ptr_array_new();
    for (guint i = 0; i < literal->body->len; i++)
        g_ptr_array_add(step->conditions,
                        (PlanStep *)plan_nested(plan, quorum_condition(literal, i), bound));
    return step;
}

static const PlanStep *plan_test(Plan *plan, const Literal *literal, VarSet bound,
                                 const PlanStep *next)
{
    g_autoptr(Body) spelled = literal_spell_out(literal);
    if (spelled != NULL)
        return plan_parts(plan, spelled, bound, (VarSet){{0}}, next);
    if (literal->kind == LITERAL_QUORUM)
        return plan_quorum(plan, literal, bound, next);
    if (literal->kind == LITERAL_NOT)
        return plan_negation(plan, literal, bound, next);
    if (literal_computes(literal))
        return plan_computation(plan, literal, bound, next);
    PlanStep *step =
        add_step(plan, literal->kind == LITERAL_MISSING ? STEP_MISSING : STEP_COMPARE, next);
    step->op = literal->op;
    step->left = literal->args[0].variable;
    if (literal->kind == LITERAL_COMPARE && plan->columns[step->left] != NULL)
        plan_comparison(plan, step, literal->args[1]);
    else if (literal->kind == LITERAL_COMPARE) /* the variable is always NULL */
        *step =
            (PlanStep){.kind = STEP_MISSING, .next = next, .op = OP_UNEQUAL, .left = step->left};
    return step;
}

/* The relation literal that is likeliest to match few rows. */
static const Literal *pick_scan(const Plan *plan, const Body *body, VarSet bound)
{
    enum { JOINED = 4 * ARITY_LIMIT, BY_BODY_VARIABLE = 3 };
    const Literal *best = NULL;
    guint best_merit = 0;
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (literal->kind != LITERAL_RELATION)
            continue;
        const VarSet joined = varset_both(literal_variables(literal), bound);
        guint merit = varset_is_empty(joined) ? 1 : JOINED;
        merit += varset_count(joined) +
                 BY_BODY_VARIABLE * varset_count(varset_minus(joined, plan->keyed));
        for (guint j = 0; j < literal->arity; j++)
            merit += !term_is_variable(literal->args[j]);
        if (literal == plan->recent_literal || (i == 0 && literal->relation->anchors &&
                                                !varset_is_empty(varset_both(joined, plan->head))))
            return literal;
        if (merit > best_merit) {
            best = literal;
            best_merit = merit;
        }
    }
    return best;
}

/* Scans one literal of `body`, and plans the rest beneath it. */
static const PlanStep *plan_join(Plan *plan, const Body *body, VarSet bound, VarSet wanted,
                                 const PlanStep *end)
{
    const Literal *first = pick_scan(plan, body, bound);
    g_autoptr(Body) rest = g_ptr_array_new();
    for (guint i = 0; i < body->len; i++) {
        if (body_at(body, i) != first)
            g_ptr_array_add(rest, body_at(body, i));
    }
    return plan_scan(
        plan, first, bound,
        plan_parts(plan, rest, varset_union(bound, literal_variables(first)), wanted, end));
}

/* The body splits anew under each scan. Parts with no wanted variable left are mere tests, and go
 * before the joins, the cheapest first. The steps are made last to first. */
static const PlanStep *plan_parts(Plan *plan, const Body *body, VarSet bound, VarSet wanted,
                                  const PlanStep *end)
{
    g_autoptr(GPtrArray) parts = body_split(body, bound);
    g_autoptr(Body) joined = g_ptr_array_new();
    g_autoptr(Body) tests = g_ptr_array_new();
    for (guint i = parts->len; i-- > 0;) {
        Body *part = parts->pdata[i];
        const gboolean joins = pick_scan(plan, part, bound) != NULL;
        const gboolean provides =
            joins &&
            (plan->counting || varset_meets(varset_minus(body_bound(part), bound), wanted));
        if (joins && !provides)
            continue;
        for (guint j = part->len; j-- > 0;)
            g_ptr_array_insert(provides ? joined : tests, 0, body_at(part, j));
        g_ptr_array_remove_index(parts, i);
    }
    const VarSet computed = body_computed(tests);
    VARSET_FOREACH (variable, &computed)
        plan->columns[variable] = &COMPUTED_COLUMN;
    const PlanStep *next = joined->len > 0 ? plan_join(plan, joined, bound, wanted, end) : end;
    for (guint i = parts->len; i-- > 0;) {
        const PlanStep *inner = plan_join(plan, parts->pdata[i], bound, (VarSet){{0}},
                                          add_step(plan, STEP_SUCCEED, NULL));
        next = plan_subquery(plan, STEP_EXISTS, inner,
                             varset_both(body_variables(parts->pdata[i]), bound), next);
    }
    for (guint i = tests->len; i-- > 0;)
        next = plan_test(plan, body_at(tests, i), varset_union(bound, computed), next);
    return next;
}

const PlanStep *plan_body(Plan *plan, const Body *body, VarSet bound, const VarSet *wanted)
{
    return plan_parts(plan, body, bound, wanted != NULL ? *wanted : (VarSet){{0}},
                      add_step(plan, wanted != NULL ? STEP_SOLUTION : STEP_SUCCEED, NULL));
}
