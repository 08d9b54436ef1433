#include "format/task/aleph.h"

#include <string.h>

#include "base/names.h"
#include "format/data/facts.h"
#include "format/rules/portability.h"
#include "format/rules/scanner.h"
#include "logic/relation.h"

enum { CONSULT_LIMIT = 1000 };

typedef struct {
    AlephProblem *problem;
    const Notes *notes;
    GHashTable *determined; /* indicators */
    Portability *portability;
} Reader;

/* Calls the file at `stem` plus `suffix`, if there is one, by its interned path. */
static const char *existing(const char *stem, const char *suffix)
{
    g_autofree char *path = g_strconcat(stem, suffix, NULL);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_intern_string(path) : NULL;
}

static void leave_out(const Reader *reader, const Statement *statement, const char *why)
{
    g_autofree char *text = g_strndup(statement->text, strcspn(statement->text, "\n"));
    note(reader->notes, NOTE_WARNING, "%s:%u: left out '%s': %s", statement->place.file,
         statement->place.line, text, why);
}

static gboolean consult(const Reader *reader, const Statement *statement, const char *name,
                        GError **error)
{
    if (g_str_has_prefix(name, "library(")) {
        leave_out(reader, statement, "it loads a Prolog library");
        return TRUE;
    }
    g_autofree char *folder = g_path_get_dirname(statement->place.file);
    g_autofree char *stem = g_path_is_absolute(name) || g_str_equal(folder, ".")
                                ? g_strdup(name)
                                : g_build_filename(folder, name, NULL);
    const char *path = existing(stem, ".pl") != NULL ? existing(stem, ".pl") : existing(stem, "");
    if (path == NULL)
        return fail_at(error, statement->place,
                       "cannot consult %s: there is no such file, with or without .pl", stem);
    GPtrArray *background = reader->problem->background;
    g_autofree char *real = g_canonicalize_filename(path, NULL);
    for (guint i = 0; i < background->len; i++) {
        g_autofree char *known = g_canonicalize_filename(background->pdata[i], NULL);
        if (g_str_equal(known, real))
            return TRUE;
    }
    g_ptr_array_add(background, (char *)path);
    return background->len <= CONSULT_LIMIT ||
           fail_at(error, statement->place, "a problem may consult at most %d files",
                   CONSULT_LIMIT);
}

/* `list` is a file's name, or several in square brackets. */
static gboolean consult_all(const Reader *reader, const Statement *statement, const char *list,
                            GError **error)
{
    g_autofree char *bare =
        *list == '[' ? g_strndup(list + 1, strcspn(list + 1, "]")) : g_strdup(list);
    g_auto(GStrv) names = g_strsplit(bare, ",", 0);
    for (char **name = names; *name != NULL; name++) {
        if (!consult(reader, statement, g_strstrip(g_strdelimit(*name, "'\"", ' ')), error))
            return FALSE;
    }
    return TRUE;
}

/* Reads p(+a, -b, #c). FALSE if an argument is anything else, such as a list or a constant. */
static gboolean parse_mode(const char *text, AlephMode *mode)
{
    g_autoptr(GRegex) infix =
        g_regex_new("^\\(?\\(?([-+#]\\w+)\\)?\\s*=\\s*\\(?([-+#]\\w+)\\)?\\)?$", 0, 0, NULL);
    g_autofree char *prefix = g_regex_replace(infix, text, -1, 0, "'='(\\1,\\2)", 0, NULL);
    const Statement statement = {prefix, mode->place, SYNTAX_PROLOG};
    Scanner scanner = {&statement, prefix};
    g_auto(Word) name = {0};
    g_autoptr(GArray) words = words_new();
    if (scanner_accept(&scanner, "="))
        name.text = g_strdup("=");
    if ((name.text == NULL && !scanner_word(&scanner, &name, NULL)) ||
        !scanner_arguments(&scanner, words, NULL) || words->len > ARITY_LIMIT)
        return FALSE;
    mode->predicate = g_intern_string(name.text);
    for (guint i = 0; i < words->len; i++) {
        char *word = g_strstrip(g_strdelimit(g_array_index(words, Word, i).text, "()", ' '));
        if (!g_regex_match_simple("^[-+#]\\w+$", word, 0, 0))
            return FALSE;
        const AlephArgument argument = {*word, g_intern_string(word + 1)};
        g_array_append_val(mode->arguments, argument);
    }
    return TRUE;
}

static void mode_clear(void *mode)
{
    g_clear_pointer(&((AlephMode *)mode)->arguments, g_array_unref);
}

static void take_mode(const Reader *reader, const Statement *statement, const char *keyword,
                      const char *text)
{
    AlephProblem *problem = reader->problem;
    AlephMode mode = {NULL, g_array_new(FALSE, FALSE, sizeof(AlephArgument)), statement->place};
    const gboolean of_head = g_str_equal(keyword, "modeh");
    if (!parse_mode(text, &mode)) {
        leave_out(reader, statement, "each argument must be +type, -type or #type");
        mode_clear(&mode);
    } else if (of_head && problem->head.predicate != NULL) {
        leave_out(reader, statement, "a task has one head mode");
        mode_clear(&mode);
    } else if (of_head) {
        problem->head = mode;
    } else {
        g_array_append_val(problem->modes, mode);
    }
}

static void take_setting(const Reader *reader, const Statement *statement, const char *name)
{
    static const char *const flags[][2] = {
        {"noise", "--max-negatives"},
        {"minpos", "--min-positives"},
        {"clauselength", "--max-depth, less one for the head"},
        {"evalfn", "--score"},
        {"searchtime", "--run-time"},
        {"openlist", "--beam"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(flags); i++) {
        if (g_str_equal(name, flags[i][0])) {
            g_autofree char *why = g_strconcat("'learn' takes that as ", flags[i][1], NULL);
            leave_out(reader, statement, why);
            return;
        }
    }
    leave_out(reader, statement, "hornview has no such setting");
}

static gboolean take_directive(const Reader *reader, Scanner *scanner, GError **error)
{
    static const char *const consults[] = {"consult", "reconsult", "ensure_loaded", "include",
                                           NULL};
    static const char *const modes[] = {"modeh", "modeb", "mode", NULL};
    const Statement *statement = scanner->statement;
    if (scanner_peek(scanner) == '[')
        return consult_all(reader, statement, scanner->at, error);
    g_auto(Word) name = {0};
    g_autoptr(GArray) words = words_new();
    if (scanner_word(scanner, &name, NULL) && facts_is_declaration(name.text))
        return TRUE;
    const guint arity = name.text != NULL && scanner_arguments(scanner, words, NULL) &&
                                scanner_peek(scanner) == '\0'
                            ? words->len
                            : 0;
    const char *last = arity > 0 ? g_array_index(words, Word, arity - 1).text : NULL;
    if (arity == 1 && g_strv_contains(consults, name.text))
        return consult_all(reader, statement, last, error);
    if (arity == 2 && g_strv_contains(modes, name.text))
        take_mode(reader, statement, name.text, last);
    else if (arity == 2 && g_str_equal(name.text, "determination"))
        g_hash_table_add(reader->determined, (char *)portability_indicator_of(last));
    else if (arity == 2 && g_str_equal(name.text, "set"))
        take_setting(reader, statement, g_array_index(words, Word, 0).text);
    else
        leave_out(reader, statement, "only Prolog can run it");
    return TRUE;
}

static gboolean take_statement(const Statement *statement, void *data, GError **error)
{
    const Reader *reader = data;
    Scanner scanner = {statement, statement->text};
    if (scanner_accept(&scanner, ":-") || scanner_accept(&scanner, "?-"))
        return take_directive(reader, &scanner, error);
    portability_add(reader->portability, statement);
    return TRUE;
}

/* Without modeh, the head is the mode of the examples' predicate. */
static gboolean take_first_example(const Statement *statement, void *data,
                                   GError **error G_GNUC_UNUSED)
{
    AlephProblem *problem = data;
    const char *indicator = portability_indicator(statement);
    for (guint i = 0; problem->head.predicate == NULL && i < problem->modes->len; i++) {
        const AlephMode *mode = &g_array_index(problem->modes, AlephMode, i);
        if (indicator == name_indicator(mode->predicate, mode->arguments->len))
            problem->head = (AlephMode){mode->predicate, g_array_ref(mode->arguments), mode->place};
    }
    return TRUE;
}

static gboolean read_file(const char *path, const char *encoding, StatementFunc take, void *data,
                          GError **error)
{
    g_autoptr(Source) source = source_open(path, encoding, NULL, error);
    return source != NULL && statement_read_all(source, SYNTAX_PROLOG, take, data, error);
}

/* As in Aleph, a mode is used only with a determination. A problem with none at all means all. */
static void keep_determined(const Reader *reader)
{
    GArray *modes = reader->problem->modes;
    for (guint i = 0; g_hash_table_size(reader->determined) > 0 && i < modes->len;) {
        const AlephMode *mode = &g_array_index(modes, AlephMode, i);
        const char *indicator = name_indicator(mode->predicate, mode->arguments->len);
        if (g_hash_table_contains(reader->determined, indicator)) {
            i++;
            continue;
        }
        if (mode->predicate != reader->problem->head.predicate)
            note(reader->notes, NOTE_WARNING,
                 "%s:%u: left out the mode of %s: no determination names it", mode->place.file,
                 mode->place.line, indicator);
        g_array_remove_index(modes, i);
    }
}

static gboolean has_statements(const Statement *statement G_GNUC_UNUSED, void *found,
                               GError **error G_GNUC_UNUSED)
{
    return *(gboolean *)found = TRUE;
}

static gboolean find_examples(AlephProblem *problem, const char *path, const char *encoding,
                              GError **error)
{
    g_autofree char *stem = g_strndup(path, strlen(path) - strlen(".b"));
    g_autofree char *name = g_filename_display_basename(stem);
    problem->name = g_intern_string(g_strdelimit(name, " -.", '_'));
    problem->positives = existing(stem, ".f");
    if (problem->positives == NULL)
        return fail_at(error, (Place){path, 0, 0},
                       "its positive examples should be in %s.f, and there is no such file", stem);
    const char *negatives = existing(stem, ".n");
    gboolean any = FALSE;
    if (negatives != NULL && !read_file(negatives, encoding, has_statements, &any, error))
        return FALSE;
    problem->negatives = any ? negatives : NULL;
    return (problem->head.predicate != NULL ||
            read_file(problem->positives, encoding, take_first_example, problem, error)) &&
           (problem->head.predicate != NULL ||
            fail_at(error, (Place){path, 0, 0},
                    "no modeh declares the target, as in ':- modeh(1, active(+drug)).'"));
}

gboolean aleph_is_problem(const char *path)
{
    return g_str_has_suffix(path, ".b");
}

AlephProblem *aleph_read(const char *path, const char *encoding, const Notes *notes, GError **error)
{
    g_autoptr(AlephProblem) problem = g_new0(AlephProblem, 1);
    problem->background = g_ptr_array_new();
    problem->modes = g_array_new(FALSE, FALSE, sizeof(AlephMode));
    g_array_set_clear_func(problem->modes, mode_clear);
    g_autoptr(GHashTable) determined = g_hash_table_new(NULL, NULL);
    g_autoptr(Portability) portability = portability_new(notes);
    Reader reader = {problem, notes, determined, portability};
    g_ptr_array_add(problem->background, (char *)g_intern_string(path));
    for (guint i = 0; i < problem->background->len; i++) {
        if (!read_file(problem->background->pdata[i], encoding, take_statement, &reader, error))
            return NULL;
    }
    if (!find_examples(problem, g_intern_string(path), encoding, error))
        return NULL;
    problem->untranslatable = portability_finish(portability);
    keep_determined(&reader);
    return g_steal_pointer(&problem);
}

void aleph_free(AlephProblem *problem)
{
    if (problem == NULL)
        return;
    g_ptr_array_unref(problem->background);
    mode_clear(&problem->head);
    g_array_unref(problem->modes);
    g_clear_pointer(&problem->untranslatable, g_hash_table_unref);
    g_free(problem);
}

gboolean aleph_keeps(const Statement *statement, const void *problem)
{
    const char *indicator = portability_indicator(statement);
    return indicator != NULL &&
           !g_hash_table_contains(((const AlephProblem *)problem)->untranslatable, indicator);
}
