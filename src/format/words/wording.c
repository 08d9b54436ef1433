#include "format/words/wording.h"

#include "base/names.h"
#include "logic/extreme.h"

typedef struct {
    const char *text; /* NULL if it goes without saying */
    gboolean is_long; /* a following "and" could be taken for part of it */
    int cut;          /* the variable of the date that it keeps before the example's, or -1 */
} Saying;

/* One body, while it is put into words. */
typedef struct {
    Wording *wording;
    const SpokenRow *outer; /* the home of the body around it */
    const SpokenRow *home;  /* the row whose columns need no prefix; NULL if it has several steps */
    GPtrArray *steps;       /* the SpokenRows that it introduces */
    GArray *sayings;
    const char *order; /* "latest " or "first ", if its first step is such a row; else "" */
    const char *among; /* and then by which date, and among which rows */
    VarSet known;
} Passage;

static void passage_clear(Passage *passage)
{
    g_ptr_array_unref(passage->steps);
    g_array_unref(passage->sayings);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Passage, passage_clear)

static Passage read_body(Wording *wording, const Body *body, VarSet known, const SpokenRow *outer,
                         VarSet wanted);

static void say_test(const Passage *passage, const Literal *test);

static Quantity column_quantity(const Passage *passage, const SpokenRow *row, guint place)
{
    return quantity_of_column(&row->literal->relation->columns[place],
                              rows_name(&passage->wording->rows, row, passage->home));
}

static Quantity quantity_of(const Passage *passage, Term term)
{
    const Wording *wording = passage->wording;
    if (!term_is_variable(term))
        return (Quantity){.name = quantity_constant(term), .subject = quantity_constant(term)};
    if (wording->computed[term.variable].name != NULL)
        return wording->computed[term.variable];
    return column_quantity(passage, wording->rows.origins[term.variable],
                           wording->rows.places[term.variable]);
}

static void say(const Passage *passage, const char *text, gboolean is_long)
{
    g_array_append_vals(passage->sayings, &(Saying){text, is_long, -1}, 1);
}

static const char *join_sayings(const Passage *passage)
{
    guint count = 0;
    for (guint i = 0; i < passage->sayings->len; i++)
        count += g_array_index(passage->sayings, Saying, i).text != NULL;
    g_autoptr(GString) all = g_string_new(NULL);
    for (guint i = 0; i < passage->sayings->len; i++) {
        const Saying *saying = &g_array_index(passage->sayings, Saying, i);
        if (saying->text != NULL)
            g_string_append_printf(all, saying->is_long && count > 1 ? "%s(%s)" : "%s%s",
                                   all->len > 0 ? " and " : "", saying->text);
    }
    return g_intern_string(all->str);
}

static const char *where(const Passage *passage)
{
    const char *all = join_sayings(passage);
    return *all != '\0' ? name_phrase(" where %s", all) : "";
}

/* A step's table and its link. Its parent is named only if that is not the step before it. */
static const char *step_words(const Passage *passage, guint position)
{
    const SpokenRow *row = passage->steps->pdata[position];
    const SpokenRow *previous = position > 0 ? passage->steps->pdata[position - 1] : passage->outer;
    const char *parent =
        rows_name(&passage->wording->rows, row->parent, position > 0 ? NULL : passage->outer);
    if (position == 0 && passage->outer != NULL && row->parent->is_look_up &&
        !g_str_has_prefix(parent, "this "))
        parent = name_phrase("its %s", parent);
    const gboolean names_parent = row->link != LINK_NONE && row->parent != previous;
    const char *table = row->literal->relation->table;
    const char *among = position == 0 ? passage->among : "";
    if (!names_parent)
        return name_phrase("%s%s%s", table, row->remark, among);
    return row->link == LINK_SIBLING
               ? name_phrase("%s%s as %s%s", table, row->remark, parent, among)
               : name_phrase("%s of %s%s%s", table, parent, row->remark, among);
}

/* "row in orders with a row in item" */
static const char *path_words(const Passage *passage)
{
    g_autoptr(GString) path = g_string_new(passage->order);
    for (guint i = 0; i < passage->steps->len; i++) {
        const SpokenRow *row = passage->steps->pdata[i];
        if (i > 0)
            g_string_append(path,
                            row->link != LINK_NONE && row->parent == passage->steps->pdata[i - 1]
                                ? " with a "
                                : " and a ");
        g_string_append_printf(path, "row in %s", step_words(passage, i));
    }
    return g_intern_string(path->str);
}

/* Whether each solution is another row of the last step. */
static gboolean is_chain(const Passage *passage)
{
    for (guint i = 1; i < passage->steps->len; i++) {
        const SpokenRow *row = passage->steps->pdata[i];
        if (row->link != LINK_JOIN || row->parent != passage->steps->pdata[i - 1])
            return FALSE;
    }
    return TRUE;
}

/* What an aggregate ranges over: "rows in item (through orders) where ...". */
static const char *range_words(const Passage *passage, const char *ending)
{
    const guint count = passage->steps->len;
    if (count == 0)
        return name_phrase("case%s%s", ending, where(passage));
    if (!is_chain(passage))
        return name_phrase("combination%s of a %s%s", ending, path_words(passage), where(passage));
    g_autoptr(GString) through = g_string_new(NULL);
    for (guint i = 0; i + 1 < count; i++)
        g_string_append_printf(through, "%s%s%s", i > 0 ? ", then " : " (through ",
                               i == 0 ? passage->order : "", step_words(passage, i));
    return name_phrase("%srow%s in %s%s%s%s", count == 1 ? passage->order : "", ending,
                       step_words(passage, count - 1), through->str, count > 1 ? ")" : "",
                       where(passage));
}

static const char *verb_for(const Passage *passage)
{
    return passage->outer == rows_at(&passage->wording->rows, 0) ? "has"
           : passage->outer != NULL                              ? "it has"
                                                                 : "there is";
}

/* What a body says, or with `denied` its opposite. */
static const char *statement_of(const Passage *passage, gboolean denied)
{
    if (passage->steps->len > 0)
        return name_phrase("%s %s %s%s", verb_for(passage), denied ? "no" : "a",
                           path_words(passage), where(passage));
    const char *all = join_sayings(passage);
    return denied ? name_phrase("it is false or unknown that (%s)", all) : all;
}

Literal *wording_opposite(const Body *body)
{
    static const Operator OPPOSITES[] = {
        [OP_EQUAL] = OP_UNEQUAL,   [OP_UNEQUAL] = OP_EQUAL,   [OP_LESS] = OP_AT_LEAST,
        [OP_AT_MOST] = OP_GREATER, [OP_GREATER] = OP_AT_MOST, [OP_AT_LEAST] = OP_LESS};
    const Literal *last = body_at(body, body->len - 1);
    gboolean is_simple = last->kind == LITERAL_COMPARE;
    for (guint i = 0; i + 1 < body->len; i++)
        is_simple &=
            body_at(body, i)->kind == LITERAL_RELATION || literal_computes(body_at(body, i));
    return is_simple ? literal_compare(last->args[0], OPPOSITES[last->op], last->args[1]) : NULL;
}

/* The denial of a single comparison is said as the opposite comparison. */
static const char *nested_statement(const Passage *passage, const Body *body, gboolean denied)
{
    RowScope *rows = &passage->wording->rows;
    const guint n_rows = rows->rows->len;
    g_auto(Passage) inner =
        read_body(passage->wording, body, passage->known, passage->home, (VarSet){{0}});
    g_autoptr(Literal) opposite =
        denied && inner.steps->len == 0 && inner.sayings->len == 1 ? wording_opposite(body) : NULL;
    if (opposite != NULL) {
        g_array_set_size(inner.sayings, 0);
        say_test(&inner, opposite);
    }
    const char *statement =
        opposite != NULL ? name_phrase("%s (or has no value%s)", join_sayings(&inner),
                                       rows->rows->len > n_rows ? ", or that row is missing" : "")
                         : statement_of(&inner, denied);
    rows_leave(rows, n_rows);
    return statement;
}

static Quantity aggregate_quantity(const Passage *passage, const Literal *literal)
{
    static const char *const FUNCTIONS[N_FUNCTIONS] = {[FUNCTION_DISTINCT] =
                                                           "the number of different values of",
                                                       [FUNCTION_SUM] = "the sum of",
                                                       [FUNCTION_AVG] = "the average of",
                                                       [FUNCTION_MIN] = "the minimum of",
                                                       [FUNCTION_MAX] = "the maximum of"};
    RowScope *rows = &passage->wording->rows;
    const guint n_rows = rows->rows->len;
    VarSet wanted = {{0}};
    if (literal->function != FUNCTION_COUNT)
        varset_add(&wanted, literal->args[1].variable);
    g_auto(Passage) inner =
        read_body(passage->wording, literal->body, passage->known, passage->home, wanted);
    const char *many = range_words(&inner, "s");
    const char *whose = passage->home != NULL ? "its" : "the";
    Quantity quantity = {.is_long = TRUE};
    if (literal->function == FUNCTION_COUNT) {
        quantity.name = name_phrase("the number of %s %s", whose, many);
        quantity.subject = quantity_operand(&quantity);
        quantity.verb = verb_for(&inner);
        quantity.one = range_words(&inner, "");
        quantity.many = many;
    } else {
        const Quantity value = quantity_of(&inner, literal->args[1]);
        const char *result = name_phrase("%s %s", FUNCTIONS[literal->function], value.name);
        quantity.name = name_phrase("%s over %s %s", result, whose, many);
        quantity.subject = name_phrase("among %s %s, %s", whose, many, result);
        quantity.is_date = value.is_date && literal->function != FUNCTION_DISTINCT;
    }
    rows_leave(rows, n_rows);
    return quantity;
}

static Quantity computed_quantity(const Passage *passage, const Literal *literal)
{
    if (literal->kind == LITERAL_AGGREGATE)
        return aggregate_quantity(passage, literal);
    const Quantity first = quantity_of(passage, literal->args[1]);
    const Quantity second = quantity_of(passage, literal->args[2]);
    const char *a = quantity_operand(&first);
    const char *b = quantity_operand(&second);
    const char *name = literal->kind == LITERAL_RATIO ? name_phrase("%s / %s", a, b)
                       : b == QUANTITY_NOW            ? name_phrase("days since %s", a)
                                                      : name_phrase("days from %s to %s", a, b);
    return (Quantity){.name = name, .subject = name};
}

static void say_test(const Passage *passage, const Literal *test)
{
    const Wording *wording = passage->wording;
    const Quantity left = quantity_of(passage, test->args[0]);
    const gboolean has_other = test->kind == LITERAL_COMPARE && term_is_variable(test->args[1]);
    const Quantity right = has_other ? quantity_of(passage, test->args[1]) : (Quantity){0};
    if (!task_is_cut(wording->rows.task, wording->clause, test)) {
        say(passage, quantity_test(&left, test, has_other ? &right : NULL), left.is_long);
        return;
    }
    const Saying cut = {
        right.name != QUANTITY_NOW ? name_phrase("%s is before %s", left.name, right.name) : NULL,
        FALSE, (int)test->args[0].variable};
    g_array_append_val(passage->sayings, cut);
}

/* A cut, and a bound on the days up to the example's date, are said as one window. */
static gboolean say_window(const Passage *passage, const Literal *days, const Literal *test)
{
    g_autoptr(Literal) cut = literal_compare(days->args[1], OP_LESS, days->args[2]);
    if (test->kind != LITERAL_COMPARE || test->op != OP_AT_MOST ||
        !term_equal(test->args[0], days->args[0]) || term_is_variable(test->args[1]) ||
        !task_is_cut(passage->wording->rows.task, passage->wording->clause, cut))
        return FALSE;
    for (guint i = 0; i < passage->sayings->len; i++) {
        Saying *saying = &g_array_index(passage->sayings, Saying, i);
        if (saying->cut != (int)days->args[1].variable)
            continue;
        const char *date = quantity_of(passage, days->args[1]).name;
        const char *end = quantity_of(passage, days->args[2]).name;
        const char *count = test->args[1].text;
        saying->cut = -1;
        saying->text = end == QUANTITY_NOW
                           ? name_phrase("%s is in the last %s days", date, count)
                           : name_phrase("%s is in the %s days before %s", date, count, end);
        return TRUE;
    }
    return FALSE;
}

static void say_quorum(const Passage *passage, const Literal *quorum)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < quorum->body->len; i++)
        g_string_append_printf(list, "%s%s", i > 0 ? "; " : "",
                               nested_statement(passage, quorum_condition(quorum, i), FALSE));
    say(passage, name_phrase("at least %u of these hold: (%s)", quorum_needs(quorum), list->str),
        FALSE);
}

/* Says what the row's link does not: its constants, and its other equalities. */
static void say_row(const Passage *passage, const SpokenRow *row)
{
    const RowScope *rows = &passage->wording->rows;
    for (guint i = 0; i < row->literal->arity; i++) {
        const Term term = row->literal->args[i];
        const gboolean is_new = term_is_variable(term) && rows->origins[term.variable] == row &&
                                rows->places[term.variable] == i;
        if (is_new || row->linked[i])
            continue;
        const Quantity left = column_quantity(passage, row, i);
        const Quantity right = quantity_of(passage, term);
        g_autoptr(Literal) test = literal_compare(term_variable(0), OP_EQUAL, term);
        say(passage, quantity_test(&left, test, term_is_variable(term) ? &right : NULL), FALSE);
    }
}

/* What has been said so far picks the rows of which one is the latest or the first. */
static void say_extreme(Passage *passage, const Extreme *extreme)
{
    const char *narrowing = where(passage);
    passage->order = extreme->latest ? "latest " : "first ";
    passage->among = name_phrase(" (by %s%s%s)", quantity_of(passage, extreme->date).name,
                                 *narrowing != '\0' ? ", of those" : "", narrowing);
    g_array_set_size(passage->sayings, 0);
}

static void add_rows(Passage *passage, const Body *body, VarSet wanted)
{
    VarSet known = passage->known;
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (literal->kind != LITERAL_RELATION)
            continue;
        const VarSet fresh = varset_minus(literal_variables(literal), known);
        const VarSet used = varset_union(body_variables_between(body, i + 1, body->len), wanted);
        const SpokenRow *row =
            rows_add(&passage->wording->rows, literal, known, varset_meets(fresh, used));
        if (!row->is_look_up)
            g_ptr_array_add(passage->steps, (SpokenRow *)row);
        VARSET_FOREACH (variable, &fresh)
            passage->wording->computed[variable].name = NULL;
        known = varset_union(known, fresh);
    }
    passage->known = varset_union(known, body_computed(body));
    if (passage->steps->len > 0)
        passage->home = passage->steps->len == 1 ? passage->steps->pdata[0] : NULL;
}

/* The body's rows stay in scope. `wanted` are its variables that are spoken of outside it. */
static Passage read_body(Wording *wording, const Body *body, VarSet known, const SpokenRow *outer,
                         VarSet wanted)
{
    Passage passage = {
        wording, outer, outer, g_ptr_array_new(), g_array_new(FALSE, FALSE, sizeof(Saying)),
        "",      "",    known};
    guint next_row = wording->rows.rows->len;
    add_rows(&passage, body, wanted);
    Extreme extreme;
    const gboolean has_extreme = passage.steps->len > 0 && extreme_find(body, known, &extreme);
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (has_extreme && i == extreme.n_rows)
            say_extreme(&passage, &extreme);
        if (has_extreme && i == extreme.position) {
            i++;
        } else if (literal->kind == LITERAL_RELATION) {
            say_row(&passage, rows_at(&wording->rows, next_row++));
        } else if (literal->kind == LITERAL_NOT) {
            say(&passage, nested_statement(&passage, literal->body, TRUE), TRUE);
        } else if (literal->kind == LITERAL_QUORUM) {
            say_quorum(&passage, literal);
        } else if (literal_computes(literal)) {
            wording->computed[literal->args[0].variable] = computed_quantity(&passage, literal);
            i += literal->kind == LITERAL_DAYS && i + 1 < body->len &&
                 say_window(&passage, literal, body_at(body, i + 1));
        } else {
            say_test(&passage, literal);
        }
    }
    return passage;
}

Wording *wording_new(const Task *task, const Clause *clause)
{
    Wording *wording = g_new0(Wording, 1);
    wording->clause = clause;
    rows_init(&wording->rows, task, body_at(clause->body, 0));
    return wording;
}

void wording_free(Wording *wording)
{
    rows_clear(&wording->rows);
    g_free(wording);
}

static Passage read_condition(Wording *wording, const Body *body, VarSet wanted)
{
    RowScope *rows = &wording->rows;
    rows_leave(rows, 1);
    return read_body(wording, body, task_given(rows->task, wording->clause), rows_at(rows, 0),
                     wanted);
}

const char *wording_condition(Wording *wording, const Body *body)
{
    g_auto(Passage) passage = read_condition(wording, body, (VarSet){{0}});
    return statement_of(&passage, FALSE);
}

gboolean wording_has_many_rows(Wording *wording, const Body *body)
{
    g_auto(Passage) passage = read_condition(wording, body, (VarSet){{0}});
    return passage.steps->len > 0;
}

Quantity wording_quantity(Wording *wording, const Body *sources, guint variable)
{
    g_auto(Passage) passage = read_condition(wording, sources, body_variables(sources));
    return quantity_of(&passage, term_variable(variable));
}
