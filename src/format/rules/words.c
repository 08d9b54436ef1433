#include "format/rules/words.h"

typedef struct {
    const Task *task;
    const Clause *clause;
    GStringChunk *strings;
    const char *names[VARIABLE_LIMIT]; /* what each variable stands for */
    const char
        *scopes[VARIABLE_LIMIT]; /* of an aggregate's result: the words that follow its test */
} Teller;

/* What one body says. */
typedef struct {
    GString *path; /* its tables */
    GString *tests;
    const char *time;    /* its cut or window, or "" */
    const char *counted; /* the last table that it joins many rows of */
} Telling;

static Telling tell_body(Teller *teller, const Body *body, VarSet known, gboolean in_aggregate);

static void telling_clear(Telling *telling)
{
    g_string_free(telling->path, TRUE);
    g_string_free(telling->tests, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Telling, telling_clear)

G_GNUC_PRINTF(2, 3) static const char *say(Teller *teller, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    return g_string_chunk_insert(teller->strings, text);
}

static const char *term_words(Teller *teller, Term term)
{
    if (term_is_variable(term))
        return teller->names[term.variable];
    return term.kind == TERM_NUMBER ? term.text : say(teller, "'%s'", term.text);
}

static void name_variables(Teller *teller, const Literal *literal, VarSet known)
{
    for (guint i = 0; i < literal->arity; i++) {
        const Term term = literal->args[i];
        if (term_is_variable(term) && !varset_has(&known, term.variable))
            teller->names[term.variable] =
                say(teller, "%s.%s", literal->relation->table, literal->relation->columns[i].name);
    }
}

static void add_test(Telling *telling, const char *words)
{
    g_string_append_printf(telling->tests, "%s%s", telling->tests->len > 0 ? " and " : "", words);
}

static const char *where(Teller *teller, const Telling *telling)
{
    return say(teller, "%s%s%s", telling->time, telling->tests->len > 0 ? " where " : "",
               telling->tests->str);
}

static void tell_aggregate(Teller *teller, const Literal *literal, VarSet known)
{
    g_auto(Telling) inner = tell_body(teller, literal->body, known, TRUE);
    const guint result = literal->args[0].variable;
    if (literal->function == FUNCTION_COUNT)
        teller->names[result] = say(teller, "count(%s)", inner.counted);
    else
        teller->names[result] =
            say(teller, literal->function == FUNCTION_DISTINCT ? "count(%s %s)" : "%s(%s)",
                FUNCTION_NAMES[literal->function], term_words(teller, literal->args[1]));
    teller->scopes[result] = say(
        teller, "%s%s%s", g_str_equal(inner.path->str, inner.counted) ? "" : " over ",
        g_str_equal(inner.path->str, inner.counted) ? "" : inner.path->str, where(teller, &inner));
}

static void tell_comparison(Teller *teller, Telling *telling, const Literal *literal,
                            gboolean is_window)
{
    static const char *const operators[] = {"=", "<>", "<", "<=", ">", ">="};
    const char *left = term_words(teller, literal->args[0]);
    const char *right = term_words(teller, literal->args[1]);
    const char *scope = teller->scopes[literal->args[0].variable];
    if (task_is_cut(teller->task, teller->clause, literal))
        telling->time = say(teller, " before %s", right);
    else if (is_window)
        telling->time = say(teller, " in the %s days%s", right, telling->time);
    else
        add_test(telling, say(teller, "%s %s %s%s", left, operators[literal->op], right,
                              scope != NULL ? scope : ""));
}

static Telling tell_body(Teller *teller, const Body *body, VarSet known, gboolean in_aggregate)
{
    Telling telling = {g_string_new(NULL), g_string_new(NULL), "", ""};
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (literal->kind == LITERAL_RELATION) {
            const gboolean single = task_function_for(teller->task, literal, known) != NULL;
            if (telling.path->len > 0)
                g_string_append(telling.path, single ? "'s " : " with ");
            g_string_append(telling.path, literal->relation->table);
            telling.counted =
                single && *telling.counted != '\0' ? telling.counted : literal->relation->table;
            name_variables(teller, literal, known);
            known = varset_union(known, literal_variables(literal));
        } else if (literal->kind == LITERAL_AGGREGATE) {
            tell_aggregate(teller, literal, known);
        } else if (literal->kind == LITERAL_DAYS) {
            teller->names[literal->args[0].variable] =
                say(teller, "days from %s to %s", term_words(teller, literal->args[1]),
                    term_words(teller, literal->args[2]));
        } else if (literal->kind == LITERAL_NOT) {
            g_auto(Telling) inner = tell_body(teller, literal->body, known, FALSE);
            add_test(&telling, say(teller, inner.path->len > 0 ? "no %s%s" : "not (%s%s)",
                                   inner.path->str, where(teller, &inner)));
        } else if (literal->kind == LITERAL_MISSING) {
            add_test(&telling, say(teller, "%s %s", term_words(teller, literal->args[0]),
                                   literal->op == OP_EQUAL ? "missing" : "present"));
        } else {
            tell_comparison(teller, &telling, literal,
                            in_aggregate && literal->op == OP_AT_MOST && i > 0 &&
                                body_at(body, i - 1)->kind == LITERAL_DAYS &&
                                *telling.time != '\0');
        }
    }
    return telling;
}

char *words_for(const Task *task, const Clause *clause)
{
    g_autoptr(Clause) start = task_start(task);
    if (!task_is_on_table(task) || clause->body->len == 0 ||
        !literal_equal(body_at(clause->body, 0), body_at(start->body, 0)))
        return NULL;
    g_autoptr(GStringChunk) strings = g_string_chunk_new(VARIABLE_LIMIT);
    Teller teller = {.task = task, .clause = clause, .strings = strings};
    const VarSet given = task_given(task, clause);
    name_variables(&teller, body_at(clause->body, 0), (VarSet){{0}});

    GString *text = g_string_new(body_at(clause->body, 0)->relation->table);
    g_autoptr(GPtrArray) parts = body_split(clause->body, given);
    for (guint i = 1; i < parts->len; i++) {
        const Body *part = parts->pdata[i];
        g_auto(Telling) telling = tell_body(&teller, part, given, FALSE);
        g_string_append(text, i > 1 ? ", and " : " ");
        if (telling.path->len == 0)
            g_string_append_printf(text, "with %s", telling.tests->str);
        else if (task_function_for(task, body_at(part, 0), given) != NULL && telling.tests->len > 0)
            g_string_append_printf(text, "whose %s has %s%s", telling.path->str, telling.tests->str,
                                   g_str_equal(telling.counted, body_at(part, 0)->relation->table)
                                       ? ""
                                       : telling.time);
        else
            g_string_append_printf(text, "that has %s%s", telling.path->str,
                                   where(&teller, &telling));
    }
    if (clause->head->relation->decides)
        g_string_append_printf(text, "%s: %s = %s", parts->len == 1 ? " otherwise" : "",
                               task->subject.class_column,
                               term_words(&teller, clause->head->args[clause->head->arity - 1]));
    return g_string_free(text, FALSE);
}
