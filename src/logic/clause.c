#include "logic/clause.h"

Clause *clause_new(Literal *head)
{
    Clause *clause = g_new(Clause, 1);
    *clause = (Clause){head, body_new()};
    return clause;
}

Clause *clause_most_general(const Relation *target)
{
    Literal *head = literal_relation(target);
    for (guint i = 0; i < head->arity; i++)
        head->args[i] = term_variable(i);
    return clause_new(head);
}

Clause *clause_copy(const Clause *clause)
{
    Clause *copy = g_new(Clause, 1);
    *copy = (Clause){literal_copy(clause->head), body_copy(clause->body)};
    return copy;
}

void clause_free(Clause *clause)
{
    if (clause == NULL)
        return;
    literal_free(clause->head);
    g_ptr_array_unref(clause->body);
    g_free(clause);
}

Theory *theory_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)clause_free);
}

Theory *theory_copy(const Theory *theory)
{
    Theory *copy = theory_new();
    for (guint i = 0; i < theory->len; i++)
        g_ptr_array_add(copy, clause_copy(theory_at(theory, i)));
    return copy;
}

guint theory_own_size(const Theory *theory)
{
    guint size = 0;
    for (guint i = 0; i < theory->len; i++)
        size += 1 + body_length(theory_at(theory, i)->body);
    return size;
}

gboolean theory_mentions(const Theory *theory, const Relation *relation)
{
    for (guint i = 0; i < theory->len; i++) {
        if (body_mentions(theory_at(theory, i)->body, relation) > 0)
            return TRUE;
    }
    return FALSE;
}

gboolean clause_is_recursive(const Clause *clause)
{
    return body_mentions(clause->body, clause->head->relation) > 0;
}

gboolean theory_is_recursive(const Theory *theory)
{
    for (guint i = 0; i < theory->len; i++) {
        if (clause_is_recursive(theory_at(theory, i)))
            return TRUE;
    }
    return FALSE;
}

static int base_first(const void *a, const void *b)
{
    return clause_is_recursive(*(Clause *const *)a) - clause_is_recursive(*(Clause *const *)b);
}

void theory_put_base_first(Theory *theory)
{
    g_ptr_array_sort(theory, base_first);
}

guint clause_variable_limit(const Clause *clause)
{
    const VarSet all = varset_union(literal_variables(clause->head), body_variables(clause->body));
    guint limit = 0;
    VARSET_FOREACH (variable, &all)
        limit = variable + 1;
    return limit;
}

static void clause_visit(Clause *clause, TermFunc visit, void *data)
{
    literal_visit(clause->head, visit, data);
    for (guint i = 0; i < clause->body->len; i++)
        literal_visit(body_at(clause->body, i), visit, data);
}

typedef struct {
    guint16 number_plus_one[VARIABLE_LIMIT];
    guint count;
} Numbering;

static void number_term(Term *term, void *data)
{
    Numbering *numbering = data;
    if (!term_is_variable(*term))
        return;
    guint16 *number = &numbering->number_plus_one[term->variable];
    if (*number == 0)
        *number = (guint16)++numbering->count;
    term->variable = *number - 1U;
}

guint clause_renumber(Clause *clause, guint *previous)
{
    Numbering numbering = {{0}, 0};
    clause_visit(clause, number_term, &numbering);
    for (guint old = 0, found = 0; previous != NULL && found < numbering.count; old++) {
        if (numbering.number_plus_one[old] != 0) {
            previous[numbering.number_plus_one[old] - 1] = old;
            found++;
        }
    }
    return numbering.count;
}

static void substitute(Term *term, void *data)
{
    const Literal *equality = data;
    if (term_equal(*term, equality->args[0]))
        *term = equality->args[1];
}

/* Whether `variable` occurs in a test of `body` other than `except`. */
static gboolean is_tested(const Body *body, const Literal *except, guint variable)
{
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (literal == except || literal->kind == LITERAL_RELATION)
            continue;
        const VarSet variables = literal_variables(literal);
        if (literal->kind == LITERAL_NOT ? is_tested(literal->body, NULL, variable)
                                         : varset_has(&variables, variable))
            return TRUE;
    }
    return FALSE;
}

static gboolean can_fold(const Body *body, const Literal *literal)
{
    return !varset_meets(literal_variables(literal), body_computed(body)) &&
           literal->kind == LITERAL_COMPARE && literal->op == OP_EQUAL &&
           term_is_variable(literal->args[0]) && !term_equal(literal->args[0], literal->args[1]) &&
           (term_is_variable(literal->args[1]) ||
            !is_tested(body, literal, literal->args[0].variable));
}

/* A variable that occurs twice cannot be NULL. So the copy of a relation literal says something
 * new, unless all its variables are the head's. */
static gboolean is_repeat(const Clause *clause, guint position)
{
    const Literal *literal = body_at(clause->body, position);
    guint first = 0;
    g_ptr_array_find_with_equal_func(clause->body, literal, (GEqualFunc)literal_equal, &first);
    return first < position && (literal->kind != LITERAL_RELATION ||
                                varset_is_empty(varset_minus(literal_variables(literal),
                                                             literal_variables(clause->head))));
}

void clause_fold(Clause *clause)
{
    Body *body = clause->body;
    for (guint i = body->len; i-- > 0;) {
        const gboolean repeat = is_repeat(clause, i);
        if (!repeat && !can_fold(body, body_at(body, i)))
            continue;
        g_autoptr(Literal) literal = g_ptr_array_steal_index(body, i);
        if (!repeat)
            clause_visit(clause, substitute, literal);
        i = body->len; /* one change can allow another */
    }
}

void clause_unfold_head(Clause *clause)
{
    guint next = clause_variable_limit(clause);
    VarSet seen = {{0}};
    for (guint i = 0; i < clause->head->arity; i++) {
        const Term term = clause->head->args[i];
        if (term_is_variable(term) && !varset_has(&seen, term.variable)) {
            varset_add(&seen, term.variable);
            continue;
        }
        clause->head->args[i] = term_variable(next++);
        g_ptr_array_add(clause->body, literal_compare(clause->head->args[i], OP_EQUAL, term));
    }
    clause_renumber(clause, NULL);
}

gboolean clause_conjoin(Clause *clause, const Body *body, guint shared)
{
    const VarSet variables = body_variables(body);
    guint map[VARIABLE_LIMIT];
    guint next = clause_variable_limit(clause);
    VARSET_FOREACH (variable, &variables)
        map[variable] = variable < shared ? variable : next++;
    if (next > VARIABLE_LIMIT / 2)
        return FALSE;
    for (guint i = 0; i < body->len; i++) {
        g_ptr_array_add(clause->body, literal_copy(body_at(body, i)));
        literal_rename(body_at(clause->body, clause->body->len - 1), map);
    }
    return TRUE;
}

VarSet clause_new_variables(const Clause *clause, guint position)
{
    return varset_minus(literal_variables(body_at(clause->body, position)),
                        varset_union(literal_variables(clause->head),
                                     body_variables_between(clause->body, 0, position)));
}

VarSet clause_last_variables(const Clause *clause)
{
    return clause->body->len > 0 ? clause_new_variables(clause, clause->body->len - 1)
                                 : (VarSet){{0}};
}

static void find_columns(const Literal *literal, const Column **columns)
{
    if (literal_computes(literal) && columns[literal->args[0].variable] == NULL)
        columns[literal->args[0].variable] = &COMPUTED_COLUMN;
    for (guint i = 0; literal->relation != NULL && i < literal->arity; i++) {
        const Term term = literal->args[i];
        const Column *column = &literal->relation->columns[i];
        if (term_is_variable(term) && columns[term.variable] == NULL &&
            column->type != COLUMN_UNKNOWN)
            columns[term.variable] = column;
    }
}

static void find_body_columns(const Body *body, const Column **columns)
{
    for (guint i = 0; i < body->len; i++)
        find_columns(body_at(body, i), columns);
    for (guint i = 0; i < body->len; i++) {
        if (body_at(body, i)->body != NULL)
            find_body_columns(body_at(body, i)->body, columns);
    }
}

static void clear_columns(const Column **columns)
{
    for (guint variable = 0; variable < VARIABLE_LIMIT; variable++)
        columns[variable] = NULL;
}

void body_columns(const Body *body, const Column **columns)
{
    clear_columns(columns);
    find_body_columns(body, columns);
}

void clause_columns(const Clause *clause, const Column **columns)
{
    clear_columns(columns);
    find_columns(clause->head, columns);
    find_body_columns(clause->body, columns);
}

gboolean clause_is_linked(const Clause *clause)
{
    const VarSet head = literal_variables(clause->head);
    const VarSet bound = varset_union(head, body_bound(clause->body));
    for (guint i = 0; i < clause->body->len; i++) {
        const Literal *literal = body_at(clause->body, i);
        const VarSet own = literal->body != NULL ? body_variables(literal->body) : (VarSet){{0}};
        if (!varset_is_empty(varset_minus(literal_variables(literal), varset_union(bound, own))))
            return FALSE;
    }
    g_autoptr(GPtrArray) parts = body_split(clause->body, head);
    for (guint i = 0; i < parts->len; i++) {
        const VarSet variables = body_variables(parts->pdata[i]);
        if (!varset_is_empty(variables) && !varset_meets(variables, head))
            return FALSE;
    }
    return TRUE;
}

gboolean clause_binds_head(const Clause *clause)
{
    return varset_is_empty(varset_minus(literal_variables(clause->head), body_bound(clause->body)));
}

static void translate(Literal *literal, GHashTable *replacements)
{
    const Relation *replacement = g_hash_table_lookup(replacements, literal->relation);
    if (replacement != NULL)
        literal->relation = replacement;
    for (guint i = 0; literal->body != NULL && i < literal->body->len; i++)
        translate(body_at(literal->body, i), replacements);
}

Clause *clause_translate(const Clause *clause, GHashTable *replacements)
{
    Clause *copy = clause_copy(clause);
    translate(copy->head, replacements);
    for (guint i = 0; i < copy->body->len; i++)
        translate(body_at(copy->body, i), replacements);
    return copy;
}
