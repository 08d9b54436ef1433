/* Popper: bias.pl, which is an answer set program, with bk.pl and exs.pl beside it. */
#include <string.h>

#include "format/problem/asp.h"
#include "format/problem/files.h"
#include "format/problem/formats.h"
#include "format/rules/scanner.h"

/* The AspAtoms of each kind of declaration. */
typedef struct {
    const GPtrArray *heads;
    const GPtrArray *bodies;
    const GPtrArray *types;
    const GPtrArray *directions;
    const GPtrArray *recursion;
} Bias;

static const char *argument_of(const AspAtom *atom, guint position)
{
    return atom->arguments->pdata[position];
}

/* The members of "(a,b)" or "(a,)". NULL if one of them is no plain name. */
static GStrv split_tuple(const char *tuple)
{
    if (!g_regex_match_simple("^(\\w[\\w-]*|\\((\\w[\\w-]*,?)++\\))$", tuple, 0, 0))
        return NULL;
    g_autofree char *bare = g_strstrip(g_strdelimit(g_strdup(tuple), "(),", ' '));
    return g_strsplit(bare, " ", 0);
}

/* Sets `members` to the tuple that `declarations` have for the mode, or to NULL. */
static gboolean find_tuple(const Problem *problem, const GPtrArray *declarations,
                           const ProblemMode *mode, GStrv *members, GError **error)
{
    const AspAtom *misfit = NULL;
    for (guint i = 0; i < declarations->len; i++) {
        const AspAtom *atom = declarations->pdata[i];
        if (argument_of(atom, 0) != mode->predicate)
            continue;
        g_auto(GStrv) own = split_tuple(argument_of(atom, 1));
        if (own == NULL)
            return fail_at(error, atom->place, "expected a tuple of names, and not %s",
                           argument_of(atom, 1));
        if (g_strv_length(own) != mode->arity)
            misfit = atom;
        else if (*members == NULL)
            *members = g_steal_pointer(&own);
        else if (!g_strv_equal((const char *const *)own, (const char *const *)*members))
            return fail_at(error, atom->place, "%s has another %s already", mode->predicate,
                           atom->name);
    }
    if (*members == NULL && misfit != NULL)
        note(problem->notes, NOTE_WARNING, "%s:%u: left out the %s of %s: it has another arity",
             misfit->place.file, misfit->place.line, misfit->name, problem_mode_indicator(mode));
    return TRUE;
}

/* The mode of a head_pred or a body_pred. */
static ProblemMode *mode_for(const Problem *problem, const Bias *bias, const AspAtom *atom,
                             GError **error)
{
    guint64 arity = 0;
    if (!g_regex_match_simple("^[a-z][\\w-]*$", argument_of(atom, 0), 0, 0) ||
        !g_ascii_string_to_unsigned(argument_of(atom, 1), 10, 1, ARITY_LIMIT, &arity, NULL)) {
        fail_at(error, atom->place, "expected a name and an arity from 1 to %d, and not %s(%s,%s)",
                ARITY_LIMIT, atom->name, argument_of(atom, 0), argument_of(atom, 1));
        return NULL;
    }
    g_autofree ProblemMode *mode =
        problem_mode_new(argument_of(atom, 0), (guint)arity, atom->place);
    g_auto(GStrv) types = NULL;
    g_auto(GStrv) directions = NULL;
    if (!find_tuple(problem, bias->types, mode, &types, error) ||
        !find_tuple(problem, bias->directions, mode, &directions, error))
        return NULL;
    /* A task without modes has its types discovered too. */
    for (guint i = 0; bias->types->len + bias->directions->len > 0 && i < arity; i++) {
        const gboolean bound = directions != NULL && g_str_equal(directions[i], "in");
        mode->arguments[i] = (ProblemArgument){bound ? MODES_BOUND : MODES_FREE,
                                               types != NULL ? g_intern_string(types[i]) : NULL};
    }
    return g_steal_pointer(&mode);
}

static gboolean add_modes(Problem *problem, const Bias *bias, GError **error)
{
    if (bias->heads->len != 1)
        return fail_at(error, (Place){problem->path, 0, 0},
                       "Popper's bias needs one head_pred, and this has %u", bias->heads->len);
    g_autofree ProblemMode *head = mode_for(problem, bias, bias->heads->pdata[0], error);
    if (head == NULL)
        return FALSE;
    problem_add_target(problem, head, 0);
    g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < bias->bodies->len; i++) {
        g_autofree ProblemMode *mode = mode_for(problem, bias, bias->bodies->pdata[i], error);
        if (mode == NULL)
            return FALSE;
        const char *indicator = problem_mode_indicator(mode);
        const gboolean of_target = indicator == problem_mode_indicator(head);
        if (of_target && bias->recursion->len == 0)
            note(problem->notes, NOTE_WARNING,
                 "%s:%u: left out the target as a body_pred: there is no enable_recursion",
                 mode->place.file, mode->place.line);
        if (!of_target && g_hash_table_add(known, (char *)indicator))
            g_ptr_array_add(problem->modes, g_steal_pointer(&mode));
    }
    if (bias->recursion->len > 0)
        g_ptr_array_add(problem->modes, g_steal_pointer(&head));
    return TRUE;
}

static void leave_out(const Statement *statement, const char *name, void *problem)
{
    static const Counterpart counterparts[] = {
        {"enable_pi", "--invent"},    {"enable_negation", "--negation"},
        {"max_body", "--max-depth"},  {"max_clauses", "--max-rules"},
        {"max_rules", "--max-rules"}, {NULL, NULL},
    };
    if (name != NULL)
        problem_leave_out_setting(problem, statement, name, counterparts);
    else
        problem_leave_out(problem, statement,
                          "only Popper's solver can apply it, so rules need not keep to it");
}

static gboolean read_bias(Problem *problem, GError **error)
{
    g_autoptr(Source) source = source_open(problem->path, problem->encoding, problem->notes, error);
    g_autoptr(AspProgram) program = source != NULL ? asp_read(source, error) : NULL;
    Bias bias = {0};
    if (program == NULL || (bias.heads = asp_solve(program, "head_pred/2", error)) == NULL ||
        (bias.bodies = asp_solve(program, "body_pred/2", error)) == NULL ||
        (bias.types = asp_solve(program, "type/2", error)) == NULL ||
        (bias.directions = asp_solve(program, "direction/2", error)) == NULL ||
        (bias.recursion = asp_solve(program, "enable_recursion/0", error)) == NULL)
        return FALSE;
    asp_visit_leftovers(program, leave_out, problem);
    return add_modes(problem, &bias, error);
}

/* Takes pos(...) or neg(...) off an example. */
static Role sort_example(Sorting *sorting, Statement *statement)
{
    Scanner scanner = {statement, statement->text};
    const gboolean positive = scanner_accept(&scanner, "pos");
    if (!(positive || scanner_accept(&scanner, "neg")) || !scanner_accept(&scanner, "(") ||
        !g_str_has_suffix(scanner.at, ")") || strstr(scanner.at, ":-") != NULL)
        return ROLE_DIRECTIVE;
    const char *start = scanner.at;
    g_string_truncate(sorting->text, 0);
    statement->text = g_string_append_len(sorting->text, start, strrchr(start, ')') - start)->str;
    return positive ? ROLE_POSITIVE : ROLE_NEGATIVE;
}

static gboolean take_directive(const Statement *statement, void *problem, GError **error)
{
    if (g_str_has_prefix(statement->text, ":-") || g_str_has_prefix(statement->text, "?-"))
        return problem_take_prolog_directive(problem, statement, error);
    return fail_at(error, statement->place,
                   "an example must be a fact such as pos(f(a, b)) or neg(f(a, b))");
}

static gboolean refuse_target(const char *indicator, Place place, void *data G_GNUC_UNUSED,
                              GError **error)
{
    return fail_at(error, place, "this is an example of %s, which is not the head_pred", indicator);
}

static gboolean popper_read(Problem *problem, GError **error)
{
    const ProblemFile files[] = {
        {problem_file_beside(problem->path, "bk", ".pl"), ROLE_BACKGROUND, problem_sort_prolog},
        {problem_file_beside(problem->path, "exs", ".pl"), ROLE_POSITIVE, sort_example},
    };
    if (files[0].path == NULL || files[1].path == NULL)
        return fail_at(error, (Place){problem->path, 0, 0},
                       "this is the bias of a problem for Popper, and there is no %s beside it",
                       files[0].path == NULL ? "bk.pl" : "exs.pl");
    g_array_append_vals(problem->files, files, G_N_ELEMENTS(files));
    return read_bias(problem, error) &&
           problem_scan(problem, &(ProblemScan){take_directive, refuse_target, NULL, problem},
                        error);
}

static gboolean is_bias(const char *path, const char *start)
{
    return (g_regex_match_simple("(^|/)bias\\.pl$", path, G_REGEX_RAW, 0) &&
            g_regex_match_simple("\\b(head|body)_pred\\(", start, 0, 0)) ||
           (g_regex_match_simple("^\\h*head_pred\\([^,]+,\\h*\\d+\\h*\\)", start, G_REGEX_MULTILINE,
                                 0) &&
            problem_file_beside(path, "exs", ".pl") != NULL);
}

const ProblemFormat popper_format = {"Popper's bias.pl", is_bias, popper_read};
