#include "format/rules/words.h"

#include "base/formula.h"
#include "logic/extreme.h"

typedef struct {
    const Task *task;
    const Clause *clause;
    GStringChunk *strings;
    const Relation *origins[VARIABLE_LIMIT]; /* the table that each variable is first met in ... */
    guint places[VARIABLE_LIMIT];            /* ... and its column there */
    const char *names[VARIABLE_LIMIT];       /* what each variable stands for */
    const char *ways[VARIABLE_LIMIT];    /* the example's column by which its table is reached */
    const char *denials[VARIABLE_LIMIT]; /* if that is a statement, 1 or 0: its opposite */
    const char
        *scopes[VARIABLE_LIMIT]; /* of an aggregate's result: the words that follow its test */
} Wording;

/* What one body says. */
typedef struct {
    GString *path; /* its tables */
    GString *tests;
    const char *time;    /* its cut or window, or "" */
    const char *counted; /* the last table that it joins many rows of */
} BodyWords;

static BodyWords describe_body(Wording *wording, const Body *body, VarSet known,
                               gboolean has_windows);

static void body_words_clear(BodyWords *described)
{
    g_string_free(described->path, TRUE);
    g_string_free(described->tests, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BodyWords, body_words_clear)

G_GNUC_PRINTF(2, 3) static const char *phrase(Wording *wording, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    return g_string_chunk_insert(wording->strings, text);
}

static const char *term_words(Wording *wording, Term term)
{
    if (term_is_variable(term))
        return wording->names[term.variable];
    g_autoptr(GString) quoted = g_string_new(term.text);
    g_string_replace(quoted, "'", "''", 0);
    return term.kind == TERM_NUMBER ? term.text : phrase(wording, "'%s'", quoted->str);
}

/* The name of the moment at which a view is read, and the time of the rows before it, which goes
 * without saying. */
static const char NOW[] = "now";
static const char SO_FAR[] = "";

static void name_variables(Wording *wording, const Literal *literal, VarSet known)
{
    const Literal *anchor = body_at(wording->clause->body, 0);
    const gboolean is_other =
        literal != anchor && literal->relation->table == anchor->relation->table;
    const char *table = phrase(wording, "%s%s", is_other ? "other " : "", literal->relation->table);
    const VarSet links = varset_both(literal_variables(literal), known);
    const char *way = NULL;
    VARSET_FOREACH (link, &links)
        way = wording->ways[link] != NULL ? wording->ways[link] : wording->names[link];
    for (guint i = 0; i < literal->arity; i++) {
        const Term term = literal->args[i];
        if (!term_is_variable(term) || varset_has(&known, term.variable))
            continue;
        wording->ways[term.variable] = way;
        wording->origins[term.variable] = literal->relation;
        wording->places[term.variable] = i;
        const Column *column = &literal->relation->columns[i];
        g_autofree char *name = formula_words(column, table);
        g_autofree char *denial = formula_denial(column, table);
        wording->names[term.variable] =
            column->date_source == DATES_FIXED ? NOW : phrase(wording, "%s", name);
        wording->denials[term.variable] = denial != NULL ? phrase(wording, "%s", denial) : NULL;
    }
}

static gboolean is_of(const Task *task, const ColumnList *columns, const Relation *relation)
{
    return task_line_of(task, columns)->relation->table == relation->table;
}

/* Whether a reader could take the link between a variable and a table's column for another. A key
 * that joins the two tables is assumed if it is the only one; else a parent that they share, if
 * that is. */
static gboolean is_ambiguous(const Wording *wording, guint variable, const Relation *far,
                             guint column)
{
    const Task *task = wording->task;
    const Relation *near = wording->origins[variable];
    guint n_direct = 0;
    guint n_shared = 0;
    gboolean is_direct = FALSE;
    for (guint i = 0; i < task->properties->len; i++) {
        const Property *join = task_property_at(task, i);
        if (join->kind != PROPERTY_JOIN)
            continue;
        const gboolean up = is_of(task, &join->columns, near) && is_of(task, &join->parent, far);
        const gboolean down = is_of(task, &join->columns, far) && is_of(task, &join->parent, near);
        n_direct += up || down;
        for (guint j = 0; j < join->columns.count; j++)
            is_direct |= (up && join->columns.columns[j] == wording->places[variable] &&
                          join->parent.columns[j] == column) ||
                         (down && join->parent.columns[j] == wording->places[variable] &&
                          join->columns.columns[j] == column);
        for (guint j = 0; is_of(task, &join->columns, near) && j < task->properties->len; j++) {
            const Property *other = task_property_at(task, j);
            n_shared += other->kind == PROPERTY_JOIN && other->parent.line == join->parent.line &&
                        is_of(task, &other->columns, far);
        }
    }
    return near->table == far->table || n_direct + (is_direct ? 0 : n_shared) > 1;
}

/* Which link is meant, as in " (same agent_id)", if that is not plain. */
static const char *link_words(Wording *wording, const Literal *literal, VarSet known)
{
    g_autoptr(GString) links = g_string_new(NULL);
    gboolean ambiguous = FALSE;
    for (guint i = 0; i < literal->arity; i++) {
        const Term term = literal->args[i];
        if (!term_is_variable(term) || !varset_has(&known, term.variable) ||
            wording->origins[term.variable] == NULL)
            continue;
        const char *column = literal->relation->columns[i].name;
        ambiguous |= is_ambiguous(wording, term.variable, literal->relation, i);
        g_string_append(links, links->len > 0 ? ", " : "");
        if (g_str_equal(
                column,
                wording->origins[term.variable]->columns[wording->places[term.variable]].name))
            g_string_append_printf(links, "same %s", column);
        else
            g_string_append_printf(links, "%s = %s", column, wording->names[term.variable]);
    }
    return ambiguous ? phrase(wording, " (%s)", links->str) : "";
}

static void add_test(BodyWords *described, const char *words)
{
    g_string_append_printf(described->tests, "%s%s", described->tests->len > 0 ? " and " : "",
                           words);
}

static const char *where(Wording *wording, const BodyWords *described)
{
    return phrase(wording, "%s%s%s", described->time, described->tests->len > 0 ? " where " : "",
                  described->tests->str);
}

static void describe_aggregate(Wording *wording, const Literal *literal, VarSet known)
{
    g_auto(BodyWords) inner = describe_body(wording, literal->body, known, TRUE);
    const guint result = literal->args[0].variable;
    if (literal->function == FUNCTION_COUNT)
        wording->names[result] = phrase(wording, "count(%s)", inner.counted);
    else
        wording->names[result] =
            phrase(wording, literal->function == FUNCTION_DISTINCT ? "count(%s %s)" : "%s(%s)",
                   FUNCTION_NAMES[literal->function], term_words(wording, literal->args[1]));
    wording->scopes[result] = phrase(
        wording, "%s%s%s", g_str_equal(inner.path->str, inner.counted) ? "" : " over ",
        g_str_equal(inner.path->str, inner.counted) ? "" : inner.path->str, where(wording, &inner));
}

static const char *operand_words(Wording *wording, Term term)
{
    const char *scope = wording->scopes[term.variable];
    return scope != NULL && *scope != '\0'
               ? phrase(wording, "(%s%s)", term_words(wording, term), scope)
               : term_words(wording, term);
}

static void describe_comparison(Wording *wording, BodyWords *described, const Literal *literal,
                                gboolean is_window)
{
    static const char *const operators[] = {"=", "<>", "<", "<=", ">", ">="};
    const char *left = term_words(wording, literal->args[0]);
    const char *right = term_words(wording, literal->args[1]);
    const char *scope = wording->scopes[literal->args[0].variable];
    const char *denial = wording->denials[literal->args[0].variable];
    const char *const ways[] = {wording->ways[literal->args[0].variable],
                                wording->ways[literal->args[1].variable]};
    if (left != right && g_str_equal(left, right) && term_is_variable(literal->args[1]) &&
        ways[0] != NULL && ways[1] != NULL) {
        left = phrase(wording, "%s (by %s)", left, ways[0]);
        right = phrase(wording, "%s (by %s)", right, ways[1]);
    }
    if (denial != NULL && literal->op == OP_EQUAL &&
        (g_str_equal(right, "1") || g_str_equal(right, "0")))
        add_test(described, *right == '1' ? left : denial);
    else if (task_is_cut(wording->task, wording->clause, literal))
        described->time = right == NOW ? SO_FAR : phrase(wording, " before %s", right);
    else if (is_window && described->time == SO_FAR)
        described->time = phrase(wording, " in the last %s days", right);
    else if (is_window)
        described->time = phrase(wording, " in the %s days%s", right, described->time);
    else
        add_test(described, phrase(wording, "%s %s %s%s", left, operators[literal->op], right,
                                   scope != NULL ? scope : ""));
}

static void describe_constants(Wording *wording, BodyWords *described, const Literal *literal)
{
    for (guint i = 0; i < literal->arity; i++) {
        if (term_is_variable(literal->args[i]))
            continue;
        g_autofree char *name =
            formula_words(&literal->relation->columns[i], literal->relation->table);
        add_test(described,
                 phrase(wording, "%s = %s", name, term_words(wording, literal->args[i])));
    }
}

static void describe_choice(Wording *wording, BodyWords *described, const Literal *literal)
{
    const gboolean is_range = literal->kind == LITERAL_BETWEEN;
    const char *scope = wording->scopes[literal->args[0].variable];
    g_autoptr(GString) values = g_string_new(NULL);
    for (guint i = 1; i < literal->arity; i++)
        g_string_append_printf(values, "%s%s",
                               i == 1     ? ""
                               : is_range ? " AND "
                                          : ", ",
                               term_words(wording, literal->args[i]));
    add_test(described, phrase(wording, is_range ? "%s BETWEEN %s%s" : "%s IN (%s)%s",
                               term_words(wording, literal->args[0]), values->str,
                               scope != NULL ? scope : ""));
}

static void describe_quorum(Wording *wording, BodyWords *described, const Literal *literal,
                            VarSet known)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < literal->body->len; i++) {
        g_auto(BodyWords) inner = describe_body(wording, quorum_condition(literal, i), known, TRUE);
        g_string_append_printf(list, "%s%s", i > 0 ? "; " : "",
                               inner.path->len > 0 ? phrase(wording, "has %s%s", inner.path->str,
                                                            where(wording, &inner))
                                                   : inner.tests->str);
    }
    add_test(described, phrase(wording, "at least %u of (%s)", quorum_needs(literal), list->str));
}

static BodyWords describe_body(Wording *wording, const Body *body, VarSet known,
                               gboolean has_windows)
{
    BodyWords described = {g_string_new(NULL), g_string_new(NULL), "", ""};
    Extreme extreme;
    const gboolean has_extreme = extreme_find(body, known, &extreme);
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (has_extreme && i == extreme.position) {
            add_test(&described, phrase(wording, "%s is the %s", term_words(wording, extreme.date),
                                        extreme.latest ? "latest" : "first"));
            i++;
        } else if (literal->kind == LITERAL_AMONG || literal->kind == LITERAL_BETWEEN) {
            describe_choice(wording, &described, literal);
        } else if (literal->kind == LITERAL_QUORUM) {
            describe_quorum(wording, &described, literal, known);
        } else if (literal->kind == LITERAL_RELATION) {
            const gboolean single = task_function_for(wording->task, literal, known) != NULL;
            const gboolean branches =
                !varset_meets(literal_variables(literal),
                              varset_minus(known, task_given(wording->task, wording->clause)));
            if (described.path->len > 0)
                g_string_append(described.path, branches ? " and " : single ? "'s " : " with ");
            g_string_append_printf(described.path, "%s%s", literal->relation->table,
                                   link_words(wording, literal, known));
            described.counted =
                single && *described.counted != '\0' ? described.counted : literal->relation->table;
            name_variables(wording, literal, known);
            describe_constants(wording, &described, literal);
            known = varset_union(known, literal_variables(literal));
        } else if (literal->kind == LITERAL_AGGREGATE) {
            describe_aggregate(wording, literal, known);
        } else if (literal->kind == LITERAL_RATIO) {
            wording->names[literal->args[0].variable] =
                phrase(wording, "%s / %s", operand_words(wording, literal->args[1]),
                       operand_words(wording, literal->args[2]));
        } else if (literal->kind == LITERAL_DAYS) {
            const char *from = term_words(wording, literal->args[1]);
            const char *to = term_words(wording, literal->args[2]);
            wording->names[literal->args[0].variable] =
                to == NOW ? phrase(wording, "days since %s", from)
                          : phrase(wording, "days from %s to %s", from, to);
        } else if (literal->kind == LITERAL_NOT) {
            g_auto(BodyWords) inner = describe_body(wording, literal->body, known, TRUE);
            add_test(&described,
                     inner.path->len > 0
                         ? phrase(wording, "no %s%s", inner.path->str, where(wording, &inner))
                         : phrase(wording, "not (%s)", inner.tests->str));
        } else if (literal->kind == LITERAL_MISSING) {
            add_test(&described, phrase(wording, "%s %s", term_words(wording, literal->args[0]),
                                        literal->op == OP_EQUAL ? "missing" : "present"));
        } else {
            describe_comparison(wording, &described, literal,
                                has_windows && literal->op == OP_AT_MOST && i > 0 &&
                                    body_at(body, i - 1)->kind == LITERAL_DAYS &&
                                    (described.time == SO_FAR || *described.time != '\0'));
        }
    }
    return described;
}

char *words_for(const Task *task, const Clause *clause)
{
    g_autoptr(Clause) start = task_start(task);
    if (!task_is_on_table(task) || clause->body->len == 0 ||
        !literal_equal(body_at(clause->body, 0), body_at(start->body, 0)))
        return NULL;
    g_autoptr(GStringChunk) strings = g_string_chunk_new(VARIABLE_LIMIT);
    Wording wording = {.task = task, .clause = clause, .strings = strings};
    const VarSet given = task_given(task, clause);
    name_variables(&wording, body_at(clause->body, 0), (VarSet){{0}});

    GString *text = g_string_new(body_at(clause->body, 0)->relation->table);
    g_autoptr(GPtrArray) parts = body_split(clause->body, given);
    for (guint i = 1; i < parts->len; i++) {
        const Body *part = parts->pdata[i];
        const gboolean looks_up = task_function_for(task, body_at(part, 0), given) != NULL;
        g_auto(BodyWords) described = describe_body(&wording, part, given, !looks_up);
        g_string_append(text, i > 1 ? ", and " : " ");
        if (described.path->len == 0)
            g_string_append_printf(text, "with %s", described.tests->str);
        else if (looks_up && described.tests->len > 0)
            g_string_append_printf(
                text, "whose %s has %s%s", described.path->str, described.tests->str,
                g_str_equal(described.counted, body_at(part, 0)->relation->table) ? ""
                                                                                  : described.time);
        else
            g_string_append_printf(text, "that has %s%s", described.path->str,
                                   where(&wording, &described));
    }
    if (clause->head->relation->decides)
        g_string_append_printf(text, "%s: %s = %s", parts->len == 1 ? " otherwise" : "",
                               task->subject.class_column,
                               term_words(&wording, clause->head->args[clause->head->arity - 1]));
    return g_string_free(text, FALSE);
}

GPtrArray *words_conditions(const Task *task, const Clause *clause)
{
    GPtrArray *conditions = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) parts = body_split(clause->body, task_given(task, clause));
    for (guint i = 1; i < parts->len; i++) {
        g_autoptr(Clause) alone = clause_new(literal_copy(clause->head));
        g_ptr_array_add(alone->body, literal_copy(body_at(clause->body, 0)));
        const Body *part = parts->pdata[i];
        for (guint j = 0; j < part->len; j++)
            g_ptr_array_add(alone->body, literal_copy(body_at(part, j)));
        g_ptr_array_add(conditions, words_for(task, alone));
    }
    return conditions;
}

char *words_question(const Task *task)
{
    const Subject *subject = &task->subject;
    if (!task_is_on_table(task))
        return g_strdup_printf("When does %s hold?", task->target.relation->predicate);
    if (subject->class_column != NULL)
        return g_strdup_printf("Which %s does a row of %s have?", subject->class_column,
                               subject->table);
    if (subject->value != NULL)
        return g_strdup_printf("How high is %s for a row of %s?", subject->value, subject->table);
    return g_strdup_printf("For which rows of %s is %s?", subject->table, subject->positive);
}
