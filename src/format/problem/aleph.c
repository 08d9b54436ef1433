/* Aleph: NAME.b with NAME.f and NAME.n, or the one file with sections that SWI-Prolog's port reads.
 */
#include <string.h>

#include "base/names.h"
#include "format/problem/files.h"
#include "format/problem/formats.h"
#include "format/problem/portability.h"
#include "format/rules/scanner.h"

static const char MODE_SHAPE[] = "each argument must be +type, -type or #type";

/* A mode that no line of a task can stand for. */
typedef struct {
    const char *indicator;
    Place place;
    gboolean of_head;
} OddMode;

typedef struct {
    Problem *problem;
    GHashTable *determined; /* indicators */
    GArray *odd_modes;
} Reader;

/* Whether such a mode matters is known only once all the determinations are in. */
static void take_odd_mode(const Reader *reader, const Statement *statement, gboolean of_head,
                          const char *text)
{
    const char *indicator = portability_indicator(&(Statement){text, {0}, SYNTAX_PROLOG});
    if (indicator == NULL && strchr(text, '=') != NULL)
        indicator = name_indicator("=", 2);
    const OddMode odd = {indicator, {statement->place.file, statement->place.line, 0}, of_head};
    g_array_append_val(reader->odd_modes, odd);
    problem_leave_out(reader->problem, statement, MODE_SHAPE);
}

static void take_mode(const Reader *reader, const Statement *statement, gboolean of_head,
                      const char *text)
{
    Problem *problem = reader->problem;
    g_autofree ProblemMode *mode = problem_mode_parse(text, statement->place);
    if (mode == NULL)
        take_odd_mode(reader, statement, of_head, text);
    else if (!of_head)
        g_ptr_array_add(problem->modes, g_steal_pointer(&mode));
    else if (problem->targets->len > 0)
        problem_leave_out(problem, statement, "a task has one head mode");
    else
        problem_add_target(problem, mode, MODE_CONSTANT);
}

static void take_setting(const Problem *problem, const Statement *statement, const char *name,
                         const char *value)
{
    static const Counterpart counterparts[] = {
        {"noise", "--max-negatives"},
        {"minpos", "--min-positives"},
        {"clauselength", "--max-depth, less one for the head"},
        {"evalfn", "--score"},
        {"posonly", "--positives-only"},
        {"searchtime", "--run-time"},
        {"openlist", "--beam"},
        {NULL, NULL},
    };
    problem_leave_out_setting(problem, statement, g_str_equal(value, "posonly") ? value : name,
                              counterparts);
}

static gboolean take_directive(const Statement *statement, void *data, GError **error)
{
    static const char *const modes[] = {"modeh", "modeb", "mode", NULL};
    const Reader *reader = data;
    Scanner scanner = {statement, statement->text + strlen(":-")};
    g_auto(Word) name = {0};
    g_autoptr(GArray) words = words_new();
    if (!scanner_word(&scanner, &name, NULL) || !scanner_arguments(&scanner, words, NULL) ||
        scanner_peek(&scanner) != '\0' || words->len != 2)
        return problem_take_prolog_directive(reader->problem, statement, error);
    const char *last = g_array_index(words, Word, 1).text;
    if (g_strv_contains(modes, name.text))
        take_mode(reader, statement, g_str_equal(name.text, "modeh"), last);
    else if (g_str_equal(name.text, "determination"))
        g_hash_table_add(reader->determined, (char *)portability_indicator_of(last));
    else if (g_str_equal(name.text, "set") || g_str_equal(name.text, "aleph_set"))
        take_setting(reader->problem, statement, g_array_index(words, Word, 0).text, last);
    else
        return problem_take_prolog_directive(reader->problem, statement, error);
    return TRUE;
}

static gboolean fail_odd(const OddMode *odd, GError **error)
{
    return fail_at(error, odd->place, "SQL cannot express this mode: %s",
                   odd->indicator == NULL && odd->of_head ? "the target has no arguments"
                                                          : MODE_SHAPE);
}

/* Without modeh, the head is the mode of the examples' predicate. */
static gboolean add_target(const char *indicator, Place place, void *data, GError **error)
{
    const Reader *reader = data;
    Problem *problem = reader->problem;
    for (guint i = 0; problem->targets->len == 0 && i < problem->modes->len; i++) {
        if (problem_mode_indicator(problem->modes->pdata[i]) == indicator) {
            problem_add_target(problem, problem->modes->pdata[i], MODE_CONSTANT);
            return TRUE;
        }
    }
    if (problem->lenient)
        return TRUE;
    for (guint i = 0; i < reader->odd_modes->len; i++) {
        if (g_array_index(reader->odd_modes, OddMode, i).indicator == indicator)
            return fail_odd(&g_array_index(reader->odd_modes, OddMode, i), error);
    }
    return fail_at(error, place, "this is an example of %s, which %s", indicator,
                   problem->targets->len > 0 ? "is not the predicate of the first modeh"
                                             : "no mode above it declares");
}

/* As in Aleph, a mode is used only with a determination. A problem with none at all means all. */
static gboolean is_determined(const Reader *reader, const char *indicator)
{
    return g_hash_table_size(reader->determined) == 0 ||
           g_hash_table_contains(reader->determined, indicator);
}

static gboolean keep_determined(const Reader *reader, GError **error)
{
    const Problem *problem = reader->problem;
    for (guint i = 0; !problem->lenient && i < reader->odd_modes->len; i++) {
        const OddMode *odd = &g_array_index(reader->odd_modes, OddMode, i);
        if (!odd->of_head && (odd->indicator == NULL || is_determined(reader, odd->indicator)))
            return fail_odd(odd, error);
    }
    for (guint i = 0; i < problem->modes->len;) {
        const ProblemMode *mode = problem->modes->pdata[i];
        const char *indicator = problem_mode_indicator(mode);
        if (is_determined(reader, indicator)) {
            i++;
            continue;
        }
        if (mode->predicate != problem_target_at(problem, 0)->head->predicate)
            note(problem->notes, NOTE_WARNING,
                 "%s:%u: left out the mode of %s: no determination names it", mode->place.file,
                 mode->place.line, indicator);
        g_ptr_array_remove_index(problem->modes, i);
    }
    return TRUE;
}

static gboolean fail_no_target(const Reader *reader, GError **error)
{
    const Problem *problem = reader->problem;
    for (guint i = 0; i < reader->odd_modes->len; i++) {
        if (g_array_index(reader->odd_modes, OddMode, i).of_head)
            return fail_odd(&g_array_index(reader->odd_modes, OddMode, i), error);
    }
    return fail_at(error, (Place){problem->path, 0, 0},
                   "no modeh declares the target, as in ':- modeh(1, active(+drug)).'%s",
                   problem->lenient ? "" : ", and there are no examples after ':- begin_in_pos.'");
}

/* The entry file's name, less its folder and its extension. */
static char *stem_of(const char *path)
{
    char *stem = g_path_get_basename(path);
    char *extension = strrchr(stem, '.');
    if (extension != NULL)
        *extension = '\0';
    return stem;
}

static gboolean read_files(Problem *problem, GError **error)
{
    g_autofree char *stem = stem_of(problem->path);
    g_autofree char *name = g_strdelimit(g_filename_display_name(stem), " -.", '_');
    if (problem->lenient)
        problem->name = name_make("%s.b", name);
    g_autoptr(GHashTable) determined = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) odd_modes = g_array_new(FALSE, FALSE, sizeof(OddMode));
    Reader reader = {problem, determined, odd_modes};
    if (!problem_scan(problem, &(ProblemScan){take_directive, add_target, name, &reader}, error))
        return FALSE;
    if (problem->targets->len == 0)
        return fail_no_target(&reader, error);
    problem_target_at(problem, 0)->examples[ROLE_POSITIVE] =
        problem_example_table(name, ROLE_POSITIVE);
    return keep_determined(&reader, error);
}

/* Directives among the examples say nothing about the problem. */
static Role sort_example(Sorting *sorting, Statement *statement)
{
    const Role role = problem_sort_prolog(sorting, statement);
    return role == ROLE_DIRECTIVE ? ROLE_NONE : role;
}

static gboolean aleph_read(Problem *problem, GError **error)
{
    g_autofree char *stem = stem_of(problem->path);
    const ProblemFile files[] = {
        {problem->path, ROLE_BACKGROUND, problem_sort_prolog},
        {problem_file_beside(problem->path, stem, ".f"), ROLE_POSITIVE, sort_example},
        {problem_file_beside(problem->path, stem, ".n"), ROLE_NEGATIVE, sort_example},
    };
    if (files[1].path == NULL)
        return fail_at(error, (Place){problem->path, 0, 0},
                       "its positive examples should be in %s.f, and there is no such file", stem);
    g_array_append_vals(problem->files, files, files[2].path != NULL ? 3 : 2);
    problem->lenient = TRUE;
    return read_files(problem, error);
}

/* Follows the sections, and passes over the directives that only start Aleph up. */
static Role sort_sections(Sorting *sorting, Statement *statement)
{
    static const char *const others[] = {"begin_bg",
                                         "end_bg",
                                         "end_in_pos",
                                         "end_in_neg",
                                         "aleph",
                                         "endif",
                                         "use_rendering(prolog)",
                                         "if(current_predicate(use_rendering/1))",
                                         NULL};
    const Role role = problem_sort_prolog(sorting, statement);
    if (role != ROLE_DIRECTIVE)
        return role;
    const char *goal =
        g_strstrip(g_string_assign(sorting->text, statement->text + strlen(":-"))->str);
    if (g_str_equal(goal, "begin_in_pos"))
        sorting->section = ROLE_POSITIVE;
    else if (g_str_equal(goal, "begin_in_neg"))
        sorting->section = ROLE_NEGATIVE;
    else if (g_strv_contains(others, goal))
        sorting->section = ROLE_BACKGROUND;
    else
        return ROLE_DIRECTIVE;
    return ROLE_NONE;
}

static gboolean aleph_read_single_file(Problem *problem, GError **error)
{
    const ProblemFile file = {problem->path, ROLE_BACKGROUND, sort_sections};
    g_array_append_val(problem->files, file);
    return read_files(problem, error);
}

static gboolean is_background(const char *path, const char *start G_GNUC_UNUSED)
{
    return g_str_has_suffix(path, ".b");
}

static gboolean is_single_file(const char *path G_GNUC_UNUSED, const char *start)
{
    return g_regex_match_simple("^\\h*:-\\h*(begin_bg|begin_in_pos|mode[hb]\\(|mode\\(\\h*(\\d+|\\*"
                                ")\\h*,|determination\\()",
                                start, G_REGEX_MULTILINE, 0);
}

const ProblemFormat aleph_format = {"Aleph's NAME.b", is_background, aleph_read};
const ProblemFormat aleph_single_file_format = {"Aleph's single file", is_single_file,
                                                aleph_read_single_file};
