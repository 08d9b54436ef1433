#include "format/problem/files.h"

#include <string.h>

#include "format/data/facts.h"
#include "format/problem/portability.h"
#include "format/rules/scanner.h"

enum { FILE_LIMIT = 1000 };

const char *problem_file_beside(const char *neighbour, const char *name, const char *suffix)
{
    g_autofree char *folder = g_path_get_dirname(neighbour);
    g_autofree char *path = g_path_is_absolute(name) || g_str_equal(folder, ".")
                                ? g_strconcat(name, suffix, NULL)
                                : g_strconcat(folder, "/", name, suffix, NULL);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_intern_string(path) : NULL;
}

static const ProblemFile *find_file(const Problem *problem, const char *path)
{
    for (guint i = 0; i < problem->files->len; i++) {
        if (g_array_index(problem->files, ProblemFile, i).path == path)
            return &g_array_index(problem->files, ProblemFile, i);
    }
    return NULL;
}

gboolean problem_add_file(Problem *problem, ProblemFile file, Place place, GError **error)
{
    g_autofree char *real = g_canonicalize_filename(file.path, NULL);
    for (guint i = 0; i < problem->files->len; i++) {
        const ProblemFile *known = &g_array_index(problem->files, ProblemFile, i);
        g_autofree char *other = g_canonicalize_filename(known->path, NULL);
        if (known->role == file.role && g_str_equal(other, real))
            return TRUE;
    }
    const ProblemFile *asker = find_file(problem, place.file);
    if (asker != NULL && asker->role < N_EXAMPLE_ROLES)
        return fail_at(error, place, "a file of examples cannot read another; put them in one");
    /* The background comes first, since it declares what the examples are. */
    guint position = problem->files->len;
    while (file.role == ROLE_BACKGROUND && position > 0 &&
           g_array_index(problem->files, ProblemFile, position - 1).role < N_EXAMPLE_ROLES)
        position--;
    g_array_insert_val(problem->files, position, file);
    return problem->files->len <= FILE_LIMIT ||
           fail_at(error, place, "a problem may consult at most %d files", FILE_LIMIT);
}

Role problem_sort_prolog(Sorting *sorting, Statement *statement)
{
    if (!g_str_has_prefix(statement->text, ":-") && !g_str_has_prefix(statement->text, "?-"))
        return sorting->section;
    return ROLE_DIRECTIVE;
}

static gboolean consult(Problem *problem, const Statement *statement, const char *name,
                        GError **error)
{
    if (g_str_has_prefix(name, "library(")) {
        problem_leave_out(problem, statement, "it loads a Prolog library");
        return TRUE;
    }
    const char *path = problem_file_beside(statement->place.file, name, ".pl");
    path = path != NULL ? path : problem_file_beside(statement->place.file, name, "");
    if (path == NULL)
        return fail_at(error, statement->place,
                       "cannot consult %s: there is no such file, with or without .pl", name);
    return problem_add_file(problem, (ProblemFile){path, ROLE_BACKGROUND, problem_sort_prolog},
                            statement->place, error);
}

/* `list` is a file's name, or several in square brackets. */
static gboolean consult_all(Problem *problem, const Statement *statement, const char *list,
                            GError **error)
{
    g_autofree char *bare =
        *list == '[' ? g_strndup(list + 1, strcspn(list + 1, "]")) : g_strdup(list);
    g_auto(GStrv) names = g_strsplit(bare, ",", 0);
    for (char **name = names; *name != NULL; name++) {
        if (!consult(problem, statement, g_strstrip(g_strdelimit(*name, "'\"", ' ')), error))
            return FALSE;
    }
    return TRUE;
}

gboolean problem_take_prolog_directive(Problem *problem, const Statement *statement, GError **error)
{
    static const char *const consults[] = {"consult", "reconsult", "ensure_loaded", "include",
                                           NULL};
    Scanner scanner = {statement, statement->text + strlen(":-")};
    if (scanner_peek(&scanner) == '[')
        return consult_all(problem, statement, scanner.at, error);
    g_auto(Word) name = {0};
    g_autoptr(GArray) words = words_new();
    const gboolean named = scanner_word(&scanner, &name, NULL);
    if (named && facts_is_declaration(name.text))
        return TRUE;
    if (named && g_strv_contains(consults, name.text) && scanner_arguments(&scanner, words, NULL) &&
        words->len == 1 && scanner_peek(&scanner) == '\0')
        return consult_all(problem, statement, g_array_index(words, Word, 0).text, error);
    if (named && !problem->lenient && g_str_equal(name.text, "if"))
        return fail_at(error, statement->place,
                       "only Prolog can tell which clauses ':- if' lets through");
    problem_leave_out(problem, statement, "only Prolog can run it");
    return TRUE;
}

typedef gboolean (*RoleFunc)(const Statement *statement, Role role, void *data, GError **error);

typedef struct {
    Sorter sort;
    Sorting sorting;
    RoleFunc take;
    void *data;
} Walk;

static gboolean sort_statement(const Statement *statement, void *data, GError **error)
{
    Walk *walk = data;
    Statement plain = *statement;
    const Role role = walk->sort(&walk->sorting, &plain);
    return role == ROLE_NONE || walk->take(&plain, role, walk->data, error);
}

/* Calls `take` on each statement of each file, those that it adds included. */
static gboolean walk_files(const Problem *problem, const Notes *notes, RoleFunc take, void *data,
                           GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < problem->files->len; i++) {
        const ProblemFile file = g_array_index(problem->files, ProblemFile, i);
        Walk walk = {file.sort, {.section = file.role, .text = text}, take, data};
        g_autoptr(Source) source = source_open(file.path, problem->encoding, notes, error);
        if (source == NULL ||
            !statement_read_all(source, problem->syntax, sort_statement, &walk, error))
            return FALSE;
    }
    return TRUE;
}

typedef struct {
    Problem *problem;
    const ProblemScan *format;
    Portability *portability;
} Scan;

static gboolean check_example(const Problem *problem, const Statement *statement, GError **error)
{
    Scanner scanner = {statement, statement->text};
    g_auto(Word) name = {0};
    g_autoptr(GArray) words = words_new();
    if (!scanner_word(&scanner, &name, error) || !scanner_arguments(&scanner, words, error))
        return FALSE;
    if (scanner_accept(&scanner, ":-"))
        return fail_at(error, statement->place, "an example must be a fact, and this is a rule");
    return problem->syntax == SYNTAX_BOOSTSRL || facts_check_ground(words, error) ||
           error_locate(error, statement->place);
}

static gboolean scan_example(const Scan *scan, const Statement *statement, Role role,
                             GError **error)
{
    const char *indicator = portability_indicator(statement);
    if (scan->problem->lenient && indicator == NULL)
        return TRUE;
    if (!scan->problem->lenient && !check_example(scan->problem, statement, error))
        return FALSE;
    if (problem_find_target(scan->problem, indicator) == NULL &&
        !scan->format->add_target(indicator, statement->place, scan->format->data, error))
        return FALSE;
    ProblemTarget *target = problem_find_target(scan->problem, indicator);
    if (target != NULL && target->examples[role] == NULL)
        target->examples[role] = problem_example_table(
            scan->format->name != NULL ? scan->format->name : target->head->predicate, role);
    return TRUE;
}

static gboolean scan_statement(const Statement *statement, Role role, void *data, GError **error)
{
    const Scan *scan = data;
    if (role == ROLE_DIRECTIVE)
        return scan->format->take_directive(statement, scan->format->data, error);
    if (role < N_EXAMPLE_ROLES)
        return scan_example(scan, statement, role, error);
    const char *indicator = role == ROLE_GROUND_FACT ? portability_indicator(statement) : NULL;
    if (indicator != NULL)
        portability_add_ground(scan->portability, indicator);
    else
        portability_add(scan->portability, statement);
    return TRUE;
}

/* In Prolog such clauses join the learned ones. Here a theory stands alone. */
static void warn_if_defined(const Scan *scan, const ProblemMode *head)
{
    const char *indicator = problem_mode_indicator(head);
    if (portability_defines(scan->portability, indicator))
        note(scan->problem->notes, NOTE_WARNING,
             "%s:%u: the background has clauses for the target %s too; the task does not use "
             "them, so the learned rules must cover the examples alone",
             head->place.file, head->place.line, indicator);
}

gboolean problem_scan(Problem *problem, const ProblemScan *format, GError **error)
{
    g_autoptr(Portability) portability = portability_new(problem->notes);
    Scan scan = {problem, format, portability};
    if (!walk_files(problem, problem->notes, scan_statement, &scan, error))
        return FALSE;
    g_hash_table_unref(problem->untranslatable);
    problem->untranslatable = portability_finish(portability);
    for (guint i = 0; i < problem->targets->len; i++) {
        const ProblemTarget *target = problem_target_at(problem, i);
        const char *indicator = problem_mode_indicator(target->head);
        if (target->examples[ROLE_POSITIVE] == NULL && !problem->lenient)
            return fail_at(error, target->head->place, "%s has no positive examples", indicator);
        if (target->examples[ROLE_NEGATIVE] == NULL && !problem->lenient)
            note(problem->notes, NOTE_WARNING,
                 "%s has no negative examples, so 'learn' will take all other tuples for negative; "
                 "if the positives are only a sample, give it --positives-only",
                 indicator);
        warn_if_defined(&scan, target->head);
    }
    return TRUE;
}

typedef struct {
    const Problem *problem;
    FactReader *reader;
} Stream;

static gboolean stream_statement(const Statement *statement, Role role, void *data, GError **error)
{
    const Stream *stream = data;
    const Problem *problem = stream->problem;
    const char *indicator = role != ROLE_DIRECTIVE ? portability_indicator(statement) : NULL;
    if (indicator == NULL)
        return TRUE;
    if (role >= N_EXAMPLE_ROLES)
        return g_hash_table_contains(problem->untranslatable, indicator) ||
               fact_reader_take(stream->reader, statement, NULL, error);
    /* A lenient scan lets a stray example through, for the load to name it. */
    const ProblemTarget *target =
        problem->lenient ? problem_target_at(problem, 0) : problem_find_target(problem, indicator);
    if (target != NULL && target->examples[role] == NULL)
        return fail_at(error, statement->place, "this is no example of the target");
    return target == NULL ||
           fact_reader_take(stream->reader, statement, target->examples[role], error);
}

static gboolean stream_rows(const ProblemRows *rows, const DataSink *sink, GError **error)
{
    Record record = {.predicate = rows->predicate,
                     .arity = rows->arity,
                     .place = rows->place,
                     .table = rows->table};
    for (guint i = 0; i < rows->cells->len; i += rows->arity) {
        record.cells = &g_array_index(rows->cells, Cell, i);
        if (!sink->on_record(&record, sink->data, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean stream_problem(const DataFile *file, const DataSink *sink, GError **error)
{
    g_autoptr(FactReader) reader = fact_reader_new(sink);
    const Problem *problem = file->state;
    Stream stream = {problem, reader};
    for (guint i = 0; i < problem->rows->len; i++) {
        if (!stream_rows(&g_array_index(problem->rows, ProblemRows, i), sink, error))
            return FALSE;
    }
    return walk_files(problem, NULL, stream_statement, &stream, error);
}

DataFile *problem_data_file(Problem *problem)
{
    DataFile *file = g_new(DataFile, 1);
    *file = (DataFile){.traits.lacks_header = TRUE, .read = stream_problem, .state = problem};
    return file;
}
