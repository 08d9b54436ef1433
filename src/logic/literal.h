/* Terms, literals, and bodies, which are conjunctions of literals. */
#pragma once

#include "logic/relation.h"
#include "logic/varset.h"

typedef enum { TERM_VARIABLE, TERM_NUMBER, TERM_TEXT } TermKind;

typedef struct {
    TermKind kind;
    guint variable;
    const char *text; /* a constant's spelling, interned; NULL for a variable */
} Term;

typedef enum {
    LITERAL_RELATION, /* relation(args...) */
    LITERAL_COMPARE,  /* args[0] op args[1] */
    LITERAL_MISSING,  /* args[0] is NULL (OP_EQUAL), or is not (OP_UNEQUAL) */
    LITERAL_AMONG,    /* args[0] equals one of the further arguments, which are constants */
    LITERAL_BETWEEN,  /* args[0] is at least the constant args[1], and at most args[2] */
    LITERAL_NOT,      /* `body` has no solution; variables bound nowhere outside it are its own */
    /* At least args[0] of some conditions have a solution. Each is the body of a LITERAL_NOT in
     * `body`, and is scoped as that. */
    LITERAL_QUORUM,
    /* These three compute args[0], a variable that only later tests use. */
    LITERAL_AGGREGATE, /* `function` of args[1] over the solutions of `body`, scoped as in
                          LITERAL_NOT */
    LITERAL_DAYS,      /* the calendar days from args[1] to args[2] */
    LITERAL_RATIO,     /* args[1] / args[2], which are computed too; NULL if the second is 0 */
} LiteralKind;

/* NULLs are left out. Over nothing, a count or a sum is 0 and the rest are NULL. A sum or an
 * average is rounded to AGGREGATE_DIGITS, so that the order of the additions does not matter. */
typedef enum {
    FUNCTION_COUNT,
    FUNCTION_DISTINCT,
    FUNCTION_SUM,
    FUNCTION_AVG,
    FUNCTION_MIN,
    FUNCTION_MAX,
    N_FUNCTIONS
} Function;

enum { AGGREGATE_DIGITS = 4 };

/* A sum or an average, rounded as the servers do it. */
double aggregate_round(double value);

/* As rules spell them. */
extern const char *const FUNCTION_NAMES[N_FUNCTIONS];

typedef enum { OP_EQUAL, OP_UNEQUAL, OP_LESS, OP_AT_MOST, OP_GREATER, OP_AT_LEAST } Operator;

/* An array of Literal. One from body_new() owns them. */
typedef GPtrArray Body;

typedef struct {
    LiteralKind kind;
    Operator op;
    Function function;
    const Relation *relation;
    Body *body;
    guint arity;
    Term args[];
} Literal;

Term term_variable(guint variable);
/* A canonical value of `column`. Terms are compared by pointer, so the text is interned and never
 * freed: make one only for a clause that is really built, not for every value in the data. */
Term term_constant(const Column *column, const char *text);
gboolean term_equal(Term a, Term b);

static inline gboolean term_is_variable(Term term)
{
    return term.kind == TERM_VARIABLE;
}

/* Whether `a op b` holds, given how `a` orders against `b`, as strcmp() tells it. */
gboolean operator_holds(Operator op, int order);

/* A literal whose arguments are still to be filled in. */
Literal *literal_relation(const Relation *relation);
/* `a op b`, turned round if that puts a variable first. */
Literal *literal_compare(Term a, Operator op, Term b);
Literal *literal_missing(Term term, Operator op);
Literal *literal_among(Term term, const Term *constants, guint count);
Literal *literal_between(Term term, Term low, Term high);
/* Takes `body` over. */
Literal *literal_not(Body *body);
/* The same. FUNCTION_COUNT ignores `value`. */
Literal *literal_aggregate(Function function, Term value, Body *body, Term result);
/* It has no conditions until quorum_add() has been called. */
Literal *literal_quorum(guint needed);
Literal *literal_days(Term from, Term to, Term result);
Literal *literal_ratio(Term part, Term whole, Term result);
Literal *literal_copy(const Literal *literal);
void literal_free(Literal *literal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Literal, literal_free)

static inline gboolean literal_computes(const Literal *literal)
{
    return literal->kind >= LITERAL_AGGREGATE;
}

gboolean literal_equal(const Literal *a, const Literal *b);

/* Its variables, with those of a nested body. */
VarSet literal_variables(const Literal *literal);

/* Calls `visit` on every term, with those of a nested body. */
typedef void (*TermFunc)(Term *term, void *data);
void literal_visit(Literal *literal, TermFunc visit, void *data);

/* Replaces each variable v by the variable map[v]. */
void literal_rename(Literal *literal, const guint *map);

Body *body_new(void);
Body *body_copy(const Body *body);
/* A new Body that borrows the literals from position `first` up to, but not including, `end`. */
Body *body_slice(const Body *body, guint first, guint end);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Body, g_ptr_array_unref)

static inline Literal *body_at(const Body *body, guint position)
{
    return body->pdata[position];
}

/* Takes `condition` over. */
void quorum_add(Literal *quorum, Body *condition);
guint quorum_needs(const Literal *quorum);

static inline Body *quorum_condition(const Literal *quorum, guint position)
{
    return body_at(quorum->body, position)->body;
}

/* What a LITERAL_AMONG or a LITERAL_BETWEEN says, in comparisons and negations. NULL for any other
 * literal. */
Body *literal_spell_out(const Literal *literal);

VarSet body_variables(const Body *body);

/* The variables of its literals from position `first` up to, but not including, `end`. */
VarSet body_variables_between(const Body *body, guint first, guint end);

/* The variables to which its relation literals give a value. */
VarSet body_bound(const Body *body);

/* The variables that its literals compute. */
VarSet body_computed(const Body *body);

gboolean body_equal(const Body *a, const Body *b);

/* How many literals it has; a nested body counts for its own. */
guint body_length(const Body *body);

/* How often `relation` occurs in it, at any depth. */
guint body_mentions(const Body *body, const Relation *relation);

/* Splits it into parts that share no variable outside `given`. The parts are Bodies that borrow
 * their literals, in the order of their first ones. */
GPtrArray *body_split(const Body *body, VarSet given);
