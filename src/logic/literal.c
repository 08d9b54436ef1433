#include "logic/literal.h"

#include <math.h>

const char *const FUNCTION_NAMES[N_FUNCTIONS] = {"count", "distinct", "sum", "avg", "min", "max"};

/* Halves round away from zero. The nudge makes up for a half that binary fractions have left a hair
 * short. */
double aggregate_round(double value)
{
    static const double scale = 1e4;
    static const double nudge = 1e-7;
    static const double whole_from = 0x1p52; /* a double this large has no fraction to round */
    G_STATIC_ASSERT(AGGREGATE_DIGITS == 4);
    if (fabs(value * scale) >= whole_from)
        return value;
    return trunc(value * scale + copysign(0.5 + nudge, value)) / scale;
}

Term term_variable(guint variable)
{
    return (Term){TERM_VARIABLE, variable, NULL};
}

Term term_constant(const Column *column, const char *text)
{
    return (Term){column_kind(column) == KIND_NUMBER ? TERM_NUMBER : TERM_TEXT, 0,
                  g_intern_string(text)};
}

gboolean term_equal(Term a, Term b)
{
    return a.variable == b.variable && a.text == b.text;
}

gboolean operator_holds(Operator op, int order)
{
    switch (op) {
    case OP_EQUAL:
        return order == 0;
    case OP_UNEQUAL:
        return order != 0;
    case OP_LESS:
        return order < 0;
    case OP_AT_MOST:
        return order <= 0;
    case OP_GREATER:
        return order > 0;
    default:
        return order >= 0;
    }
}

static gsize literal_size(guint arity)
{
    return sizeof(Literal) + arity * sizeof(Term);
}

static Literal *literal_new(LiteralKind kind, Operator op, guint arity)
{
    Literal *literal = g_malloc0(literal_size(arity));
    literal->kind = kind;
    literal->op = op;
    literal->arity = arity;
    return literal;
}

Literal *literal_relation(const Relation *relation)
{
    Literal *literal = literal_new(LITERAL_RELATION, OP_EQUAL, relation->arity);
    literal->relation = relation;
    return literal;
}

Literal *literal_compare(Term a, Operator op, Term b)
{
    static const Operator mirrored[] = {
        [OP_EQUAL] = OP_EQUAL,      [OP_UNEQUAL] = OP_UNEQUAL, [OP_LESS] = OP_GREATER,
        [OP_AT_MOST] = OP_AT_LEAST, [OP_GREATER] = OP_LESS,    [OP_AT_LEAST] = OP_AT_MOST,
    };
    const gboolean turn = !term_is_variable(a) && term_is_variable(b);
    Literal *literal = literal_new(LITERAL_COMPARE, turn ? mirrored[op] : op, 2);
    literal->args[0] = turn ? b : a;
    literal->args[1] = turn ? a : b;
    return literal;
}

Literal *literal_missing(Term term, Operator op)
{
    Literal *literal = literal_new(LITERAL_MISSING, op, 1);
    literal->args[0] = term;
    return literal;
}

Literal *literal_among(Term term, const Term *constants, guint count)
{
    Literal *literal = literal_new(LITERAL_AMONG, OP_EQUAL, count + 1);
    literal->args[0] = term;
    for (guint i = 0; i < count; i++)
        literal->args[i + 1] = constants[i];
    return literal;
}

Literal *literal_between(Term term, Term low, Term high)
{
    Literal *literal = literal_among(term, (const Term[]){low, high}, 2);
    literal->kind = LITERAL_BETWEEN;
    return literal;
}

Body *literal_spell_out(const Literal *literal)
{
    if (literal->kind != LITERAL_AMONG && literal->kind != LITERAL_BETWEEN)
        return NULL;
    Body *body = body_new();
    if (literal->kind == LITERAL_BETWEEN) {
        g_ptr_array_add(body, literal_compare(literal->args[0], OP_AT_LEAST, literal->args[1]));
        g_ptr_array_add(body, literal_compare(literal->args[0], OP_AT_MOST, literal->args[2]));
        return body;
    }
    Body *none = body_new();
    for (guint i = 1; i < literal->arity; i++)
        g_ptr_array_add(none, literal_compare(literal->args[0], OP_UNEQUAL, literal->args[i]));
    g_ptr_array_add(body, literal_missing(literal->args[0], OP_UNEQUAL));
    g_ptr_array_add(body, literal_not(none));
    return body;
}

Literal *literal_quorum(guint needed)
{
    Literal *literal = literal_new(LITERAL_QUORUM, OP_AT_LEAST, 1);
    g_autofree char *text = g_strdup_printf("%u", needed);
    literal->args[0] = term_constant(&COMPUTED_COLUMN, text);
    literal->body = body_new();
    return literal;
}

void quorum_add(Literal *quorum, Body *condition)
{
    g_ptr_array_add(quorum->body, literal_not(condition));
}

guint quorum_needs(const Literal *quorum)
{
    return (guint)g_ascii_strtoull(quorum->args[0].text, NULL, 10);
}

Literal *literal_not(Body *body)
{
    Literal *literal = literal_new(LITERAL_NOT, OP_EQUAL, 0);
    literal->body = body;
    return literal;
}

Literal *literal_aggregate(Function function, Term value, Body *body, Term result)
{
    Literal *literal = literal_new(LITERAL_AGGREGATE, OP_EQUAL, function == FUNCTION_COUNT ? 1 : 2);
    literal->function = function;
    literal->body = body;
    literal->args[literal->arity - 1] = value;
    literal->args[0] = result;
    return literal;
}

static Literal *computation(LiteralKind kind, Term first, Term second, Term result)
{
    Literal *literal = literal_new(kind, OP_EQUAL, 3);
    literal->args[0] = result;
    literal->args[1] = first;
    literal->args[2] = second;
    return literal;
}

Literal *literal_days(Term from, Term to, Term result)
{
    return computation(LITERAL_DAYS, from, to, result);
}

Literal *literal_ratio(Term part, Term whole, Term result)
{
    return computation(LITERAL_RATIO, part, whole, result);
}

Literal *literal_copy(const Literal *literal)
{
    Literal *copy = g_memdup2(literal, literal_size(literal->arity));
    if (literal->body != NULL)
        copy->body = body_copy(literal->body);
    return copy;
}

void literal_free(Literal *literal)
{
    if (literal != NULL && literal->body != NULL)
        g_ptr_array_unref(literal->body);
    g_free(literal);
}

static guint nested_count(const Literal *literal)
{
    return literal->body != NULL ? literal->body->len : 0;
}

gboolean literal_equal(const Literal *a, const Literal *b)
{
    gboolean equal = a->kind == b->kind && a->op == b->op && a->function == b->function &&
                     a->relation == b->relation && a->arity == b->arity;
    for (guint i = 0; equal && i < a->arity; i++)
        equal = term_equal(a->args[i], b->args[i]);
    return equal && (a->body == NULL || body_equal(a->body, b->body));
}

gboolean body_equal(const Body *a, const Body *b)
{
    gboolean equal = a->len == b->len;
    for (guint i = 0; equal && i < a->len; i++)
        equal = literal_equal(body_at(a, i), body_at(b, i));
    return equal;
}

static void add_variables(VarSet *set, const Literal *literal)
{
    for (guint i = 0; i < nested_count(literal); i++)
        add_variables(set, body_at(literal->body, i));
    for (guint i = 0; i < literal->arity; i++) {
        if (term_is_variable(literal->args[i]))
            varset_add(set, literal->args[i].variable);
    }
}

VarSet literal_variables(const Literal *literal)
{
    VarSet set = {{0}};
    add_variables(&set, literal);
    return set;
}

void literal_visit(Literal *literal, TermFunc visit, void *data)
{
    for (guint i = 0; i < nested_count(literal); i++)
        literal_visit(body_at(literal->body, i), visit, data);
    for (guint i = 0; i < literal->arity; i++)
        visit(&literal->args[i], data);
}

static void rename_term(Term *term, void *map)
{
    if (term_is_variable(*term))
        term->variable = ((const guint *)map)[term->variable];
}

void literal_rename(Literal *literal, const guint *map)
{
    literal_visit(literal, rename_term, (void *)map);
}

Body *body_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)literal_free);
}

Body *body_copy(const Body *body)
{
    Body *copy = body_new();
    for (guint i = 0; i < body->len; i++)
        g_ptr_array_add(copy, literal_copy(body_at(body, i)));
    return copy;
}

Body *body_slice(const Body *body, guint first, guint end)
{
    Body *slice = g_ptr_array_sized_new(end - first);
    for (guint i = first; i < end; i++)
        g_ptr_array_add(slice, body_at(body, i));
    return slice;
}

VarSet body_variables(const Body *body)
{
    return body_variables_between(body, 0, body->len);
}

VarSet body_variables_between(const Body *body, guint first, guint end)
{
    VarSet set = {{0}};
    for (guint i = first; i < end; i++)
        add_variables(&set, body_at(body, i));
    return set;
}

VarSet body_bound(const Body *body)
{
    VarSet set = {{0}};
    for (guint i = 0; i < body->len; i++) {
        if (body_at(body, i)->kind == LITERAL_RELATION)
            add_variables(&set, body_at(body, i));
    }
    return set;
}

VarSet body_computed(const Body *body)
{
    VarSet set = {{0}};
    for (guint i = 0; i < body->len; i++) {
        if (literal_computes(body_at(body, i)))
            varset_add(&set, body_at(body, i)->args[0].variable);
    }
    return set;
}

guint body_length(const Body *body)
{
    guint length = 0;
    for (guint i = 0; i < body->len; i++)
        length += body_at(body, i)->body != NULL ? body_length(body_at(body, i)->body) : 1;
    return length;
}

guint body_mentions(const Body *body, const Relation *relation)
{
    guint count = 0;
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        count += literal->body != NULL ? body_mentions(literal->body, relation)
                                       : literal->relation == relation;
    }
    return count;
}

/* The variables that chains of literals link to `start`. */
static VarSet reach(const VarSet *links, guint n_links, VarSet start)
{
    for (gboolean grew = TRUE; grew;) {
        grew = FALSE;
        for (guint i = 0; i < n_links; i++) {
            if (varset_meets(links[i], start) && !varset_is_empty(varset_minus(links[i], start))) {
                start = varset_union(start, links[i]);
                grew = TRUE;
            }
        }
    }
    return start;
}

GPtrArray *body_split(const Body *body, VarSet given)
{
    g_autofree VarSet *links = g_new(VarSet, body->len);
    for (guint i = 0; i < body->len; i++)
        links[i] = varset_minus(literal_variables(body_at(body, i)), given);

    GPtrArray *parts = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    VarSet taken = {{0}};
    for (guint first = 0; first < body->len; first++) {
        if (varset_meets(links[first], taken))
            continue;
        const VarSet reached = reach(links, body->len, links[first]);
        Body *part = g_ptr_array_new();
        for (guint i = first; i < body->len; i++) {
            if (i == first || varset_meets(links[i], reached))
                g_ptr_array_add(part, body_at(body, i));
        }
        g_ptr_array_add(parts, part);
        taken = varset_union(taken, reached);
    }
    return parts;
}
