/* BoostSRL and srlearn: a file of modes, with files of facts, positives and negatives near it. */
#include <string.h>

#include "base/names.h"
#include "format/problem/files.h"
#include "format/problem/formats.h"

typedef struct {
    Problem *problem;
    GHashTable *passed_over; /* the indicators of examples that have no mode */
} Reader;

/* The setting's value if the statement is "`keyword`: value", or else NULL. */
static const char *value_of(const Statement *statement, const char *keyword)
{
    const char *value = statement_after_keyword(statement->text);
    if (value == NULL || (gsize)(value - statement->text) != strlen(keyword) + 1 ||
        g_ascii_strncasecmp(statement->text, keyword, strlen(keyword)) != 0)
        return NULL;
    return value + strspn(value, " \t");
}

static gboolean swap_case(const GMatchInfo *match, GString *result, void *data G_GNUC_UNUSED)
{
    g_autofree char *word = g_match_info_fetch(match, 0);
    if (g_ascii_islower(*word))
        g_string_append_printf(result, "%c%s", g_ascii_toupper(*word), word + 1);
    else
        g_string_append_printf(result, g_ascii_isupper(*word) ? "'%s'" : "%s", word);
    return FALSE;
}

/* Spells a rule whose variables are in lower case, and whose constants are not, as Prolog does. */
static void respell(GString *out, const char *rule)
{
    g_autoptr(GRegex) term = g_regex_new(
        "\"[^\"]*\"|'[^']*'|\\b(?!(?:is|mod|not|true)\\b)[a-zA-Z]\\w*+(?![\\w-]*\\s*\\()", 0, 0,
        NULL);
    g_autofree char *prolog = g_regex_replace_eval(term, rule, -1, 0, 0, swap_case, NULL, NULL);
    g_string_assign(out, prolog);
}

/* srlearn writes a mode without "mode:". */
static gboolean is_bare_mode(const char *text)
{
    const char *bracket = strchr(text, '(');
    const char *sign = bracket != NULL ? bracket + 1 + strspn(bracket + 1, " \t") : "";
    return *sign != '\0' && strchr("+-#`", *sign) != NULL && !g_ascii_isdigit(sign[1]);
}

/* Moves the statement past "precompute:", which asks for no more than a view gives. */
static void skip_precompute(Statement *statement)
{
    while (g_str_has_prefix(statement->text, "precompute") &&
           statement_after_keyword(statement->text) != NULL) {
        const char *rule = statement_after_keyword(statement->text);
        rule += strspn(rule, " \t\n");
        statement->place = statement_place(statement, rule);
        statement->text = rule;
    }
}

static Role sort_statement(Sorting *sorting, Statement *statement)
{
    skip_precompute(statement);
    const char *standard = value_of(statement, "useStdLogicVariables");
    const char *prolog = value_of(statement, "usePrologVariables");
    if (standard != NULL || prolog != NULL) {
        sorting->lower_case_variables = standard != NULL ? g_str_has_prefix(standard, "true")
                                                         : !g_str_has_prefix(prolog, "true");
        return ROLE_NONE;
    }
    if (statement_after_keyword(statement->text) != NULL ||
        (sorting->section == ROLE_BACKGROUND && is_bare_mode(statement->text)))
        return ROLE_DIRECTIVE;
    if (sorting->section < N_EXAMPLE_ROLES)
        return sorting->section;
    const gboolean is_rule = strstr(statement->text, ":-") != NULL;
    if (!is_rule && sorting->section == ROLE_GROUND_FACT)
        return ROLE_GROUND_FACT;
    if (sorting->lower_case_variables) {
        respell(sorting->text, statement->text);
        statement->text = sorting->text->str;
    }
    return *statement->text != '\0' ? ROLE_BACKGROUND : ROLE_NONE;
}

static gboolean take_mode(const Problem *problem, const Statement *statement, const char *text,
                          GError **error)
{
    /* In +type!1 the number only tells how many values to expect. */
    g_autoptr(GRegex) hint = g_regex_new("[!>]\\d+", 0, 0, NULL);
    g_autofree char *plain = g_regex_replace_literal(hint, text, -1, 0, "", 0, NULL);
    ProblemMode *mode = problem_mode_parse(plain, statement->place);
    if (mode == NULL && g_regex_match_simple("\\)\\s+\\w", text, 0, 0))
        return fail_at(error, statement->place, "this mode does not end in a full stop");
    if (mode == NULL)
        return fail_at(error, statement->place,
                       "SQL cannot express this mode: each argument must be +type, -type or #type");
    g_ptr_array_add(problem->modes, mode);
    return TRUE;
}

static gboolean import(Problem *problem, const Statement *statement, const char *quoted,
                       GError **error)
{
    g_autofree char *name = g_strstrip(g_strdelimit(g_strdup(quoted), "\"';", ' '));
    const char *path = problem_file_beside(statement->place.file, name, "");
    path = path != NULL ? path : problem_file_beside(statement->place.file, name, ".txt");
    if (path == NULL)
        return fail_at(error, statement->place, "cannot import %s: there is no such file", name);
    return problem_add_file(problem, (ProblemFile){path, ROLE_BACKGROUND, sort_statement},
                            statement->place, error);
}

static gboolean take_directive(const Statement *statement, void *reader, GError **error)
{
    static const Counterpart counterparts[] = {{"numOfClauses", "--max-rules"}, {NULL, NULL}};
    Problem *problem = ((const Reader *)reader)->problem;
    const char *mode = statement_after_keyword(statement->text) == NULL
                           ? statement->text
                           : value_of(statement, "mode");
    const char *file = value_of(statement, "import");
    const char *setting = value_of(statement, "setParam");
    if (mode != NULL)
        return take_mode(problem, statement, mode, error);
    if (file != NULL)
        return import(problem, statement, file, error);
    g_autofree char *name =
        setting != NULL ? g_strndup(setting, strcspn(setting, " \t=")) : g_strdup("");
    problem_leave_out_setting(problem, statement, name, counterparts);
    return TRUE;
}

/* A predicate with examples and a mode is a target. The mode gives its types and constants. */
static gboolean add_target(const char *indicator, Place place, void *data, GError **error)
{
    const Reader *reader = data;
    Problem *problem = reader->problem;
    if (g_str_equal(indicator, "regressionExample/2")) {
        fail_at(error, place,
                "this example has a number to predict, and a task file is for "
                "what is true or false");
        return error_advise(error, "'learn --table T --value COLUMN' predicts numbers");
    }
    for (guint i = 0; i < problem->modes->len; i++) {
        if (problem_mode_indicator(problem->modes->pdata[i]) == indicator) {
            problem_add_target(problem, problem->modes->pdata[i], MODE_CONSTANT);
            return TRUE;
        }
    }
    if (g_hash_table_add(reader->passed_over, (char *)indicator))
        note(problem->notes, NOTE_WARNING, "%s:%u: left out the examples of %s: it has no mode",
             place.file, place.line, indicator);
    return TRUE;
}

/* BoostSRL calls a target only as recursive_NAME, which looks up the labels of other examples. */
static void drop_target_modes(const Problem *problem)
{
    for (guint i = 0; i < problem->modes->len;) {
        const ProblemMode *mode = problem->modes->pdata[i];
        const gboolean reads_labels = g_str_has_prefix(mode->predicate, "recursive_");
        if (reads_labels)
            note(problem->notes, NOTE_WARNING,
                 "%s:%u: left out the mode of %s: it reads the labels of other examples",
                 mode->place.file, mode->place.line, problem_mode_indicator(mode));
        if (reads_labels || problem_find_target(problem, problem_mode_indicator(mode)) != NULL)
            g_ptr_array_remove_index(problem->modes, i);
        else
            i++;
    }
}

/* The sorted paths of those entries of a folder whose names match. */
static GPtrArray *list_matching(const char *folder, const char *pattern)
{
    GPtrArray *paths = g_ptr_array_new();
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; entries != NULL && (name = g_dir_read_name(entries)) != NULL;) {
        g_autofree char *path =
            g_str_equal(folder, ".") ? g_strdup(name) : g_build_filename(folder, name, NULL);
        if (*name != '.' && g_regex_match_simple(pattern, name, G_REGEX_RAW | G_REGEX_CASELESS, 0))
            g_ptr_array_add(paths, (char *)g_intern_string(path));
    }
    g_ptr_array_sort(paths, name_compare);
    return paths;
}

static GPtrArray *list_files(const char *folder, Role role)
{
    static const char *const patterns[] = {
        [ROLE_GROUND_FACT] = "(^|_)facts\\.(txt|pl)$",
        [ROLE_POSITIVE] = "(^|_)pos(itives)?\\.(txt|pl)$",
        [ROLE_NEGATIVE] = "(^|_)neg(atives)?\\.(txt|pl)$",
    };
    return list_matching(folder, patterns[role]);
}

/* The folder with the facts: `folder`, or the first for training or for a fold within it. */
static const char *find_data(const Problem *problem, const char *folder, guint depth)
{
    g_autoptr(GPtrArray) facts = list_files(folder, ROLE_GROUND_FACT);
    if (facts->len > 0)
        return g_intern_string(folder);
    g_autoptr(GPtrArray) inner = list_matching(folder, "^(train[^.]*|fold\\d+)$");
    const char *found =
        depth > 0 && inner->len > 0 ? find_data(problem, inner->pdata[0], depth - 1) : NULL;
    if (found != NULL && inner->len > 1)
        note(problem->notes, NOTE_WARNING,
             "took %s, the first of %u folds; for another, put the modes into its folder", found,
             inner->len);
    return found;
}

static gboolean add_data_file(Problem *problem, const char *folder, Role role, GError **error)
{
    const Place place = {problem->path, 0, 0};
    g_autoptr(GPtrArray) paths = list_files(folder, role);
    if (paths->len > 1)
        return fail_at(error, place, "cannot tell whether %s or %s belongs to it",
                       (const char *)paths->pdata[0], (const char *)paths->pdata[1]);
    if (paths->len == 0)
        return role == ROLE_NEGATIVE ||
               fail_at(error, place, "%s has no positive examples, such as train_pos.txt", folder);
    note(problem->notes, NOTE_INFO, "%s: read as part of %s", (const char *)paths->pdata[0],
         problem->path);
    return problem_add_file(problem, (ProblemFile){paths->pdata[0], role, sort_statement}, place,
                            error);
}

static gboolean boostsrl_read(Problem *problem, GError **error)
{
    enum { FOLD_AND_TRAIN = 2 };
    const Place place = {problem->path, 0, 0};
    g_autofree char *own = g_path_get_dirname(problem->path);
    const char *folder = find_data(problem, own, FOLD_AND_TRAIN);
    if (folder == NULL)
        return fail_at(error, place,
                       "these are mode declarations for BoostSRL, and there is no file such as "
                       "train_facts.txt beside them or in train/");
    problem->syntax = SYNTAX_BOOSTSRL;
    const ProblemFile modes = {problem->path, ROLE_BACKGROUND, sort_statement};
    g_array_append_val(problem->files, modes);
    g_autoptr(GHashTable) passed_over = g_hash_table_new(NULL, NULL);
    Reader reader = {problem, passed_over};
    if (!add_data_file(problem, folder, ROLE_GROUND_FACT, error) ||
        !add_data_file(problem, folder, ROLE_POSITIVE, error) ||
        !add_data_file(problem, folder, ROLE_NEGATIVE, error) ||
        !problem_scan(problem, &(ProblemScan){take_directive, add_target, NULL, &reader}, error))
        return FALSE;
    drop_target_modes(problem);
    return problem->targets->len > 0 ||
           fail_at(error, place, "no predicate has both a mode and examples");
}

#define KEYWORD_LINE "^\\h*(mode:\\h*[\\w-]+\\(|import:\\h*\"|setParam:\\h*\\w+\\h*=)"
#define BLANK_OR_COMMENT_LINES "\\A(\\h*((%|//).*)?\\n)*+\\h*"
#define BARE_MODE "[\\w-]+\\((?=[^)]*\\+)(\\h*[-+#][a-zA-Z][\\w-]*\\h*[,)])++\\h*\\.?\\h*$"

static gboolean has_modes(const char *path G_GNUC_UNUSED, const char *start)
{
    return g_regex_match_simple(KEYWORD_LINE, start, G_REGEX_MULTILINE, 0) ||
           g_regex_match_simple(BLANK_OR_COMMENT_LINES BARE_MODE, start, G_REGEX_MULTILINE, 0);
}

const ProblemFormat boostsrl_format = {"BoostSRL's modes", has_modes, boostsrl_read};
