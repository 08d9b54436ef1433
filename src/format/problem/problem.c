#include "format/problem/problem.h"

#include <string.h>

#include "base/names.h"
#include "format/rules/scanner.h"

static void target_clear(void *target)
{
    g_free(((ProblemTarget *)target)->head);
}

static void rows_clear(void *rows)
{
    g_array_unref(((ProblemRows *)rows)->cells);
}

Problem *problem_new(const char *path, const char *encoding, const Notes *notes)
{
    Problem *problem = g_new(Problem, 1);
    g_autofree char *name = g_filename_display_basename(path);
    *problem = (Problem){.path = g_intern_string(path),
                         .name = g_intern_string(name),
                         .encoding = encoding,
                         .notes = notes,
                         .syntax = SYNTAX_PROLOG,
                         .files = g_array_new(FALSE, FALSE, sizeof(ProblemFile)),
                         .rows = g_array_new(FALSE, FALSE, sizeof(ProblemRows)),
                         .targets = g_array_new(FALSE, FALSE, sizeof(ProblemTarget)),
                         .modes = g_ptr_array_new_with_free_func(g_free),
                         .constants = g_array_new(FALSE, FALSE, sizeof(TypeConstant)),
                         .untranslatable = g_hash_table_new(NULL, NULL)};
    g_array_set_clear_func(problem->rows, rows_clear);
    g_array_set_clear_func(problem->targets, target_clear);
    return problem;
}

void problem_free(Problem *problem)
{
    if (problem == NULL)
        return;
    g_array_unref(problem->files);
    g_array_unref(problem->rows);
    g_array_unref(problem->targets);
    g_ptr_array_unref(problem->modes);
    g_array_unref(problem->constants);
    g_hash_table_unref(problem->untranslatable);
    g_free(problem);
}

ProblemTarget *problem_find_target(const Problem *problem, const char *indicator)
{
    for (guint i = 0; i < problem->targets->len; i++) {
        if (problem_mode_indicator(problem_target_at(problem, i)->head) == indicator)
            return problem_target_at(problem, i);
    }
    return NULL;
}

ProblemTarget *problem_add_target(Problem *problem, const ProblemMode *mode, guint kept)
{
    const ProblemTarget target = {problem_mode_new(mode->predicate, mode->arity, mode->place), {0}};
    for (guint i = 0; i < mode->arity; i++)
        target.head->arguments[i] =
            (ProblemArgument){mode->arguments[i].modes & kept, mode->arguments[i].type};
    g_array_append_val(problem->targets, target);
    return problem_target_at(problem, problem->targets->len - 1);
}

const char *problem_example_table(const char *name, Role role)
{
    return name_make("%s_%s", name, role == ROLE_POSITIVE ? "positives" : "negatives");
}

ProblemMode *problem_mode_new(const char *predicate, guint arity, Place place)
{
    ProblemMode *mode = g_malloc0(sizeof(ProblemMode) + arity * sizeof(ProblemArgument));
    mode->predicate = g_intern_string(predicate);
    mode->arity = arity;
    mode->place = (Place){place.file, place.line, 0};
    return mode;
}

static guint modes_of_sign(char sign)
{
    if (sign == '#')
        return MODE_CONSTANT;
    return sign == '+' ? MODES_BOUND : MODES_FREE;
}

ProblemMode *problem_mode_parse(const char *text, Place place)
{
    g_autoptr(GRegex) infix =
        g_regex_new("^\\(?\\(?([-+#]\\w+)\\)?\\s*=\\s*\\(?([-+#]\\w+)\\)?\\)?$", 0, 0, NULL);
    g_autofree char *prefix = g_regex_replace(infix, text, -1, 0, "'='(\\1,\\2)", 0, NULL);
    const Statement statement = {prefix, place, SYNTAX_PROLOG};
    Scanner scanner = {&statement, prefix};
    g_auto(Word) name = {0};
    g_autoptr(GArray) words = words_new();
    if (scanner_accept(&scanner, "="))
        name.text = g_strdup("=");
    if ((name.text == NULL && !scanner_word(&scanner, &name, NULL)) ||
        !scanner_arguments(&scanner, words, NULL) || words->len > ARITY_LIMIT ||
        scanner_peek(&scanner) != '\0')
        return NULL;
    g_autofree ProblemMode *mode = problem_mode_new(name.text, words->len, place);
    for (guint i = 0; i < words->len; i++) {
        char *word = g_strstrip(g_strdelimit(g_array_index(words, Word, i).text, "()", ' '));
        if (!g_regex_match_simple("^[-+#`]\\w+(-\\w+)*$", word, 0, 0))
            return NULL;
        mode->arguments[i] = (ProblemArgument){modes_of_sign(*word), g_intern_string(word + 1)};
    }
    return g_steal_pointer(&mode);
}

const char *problem_mode_indicator(const ProblemMode *mode)
{
    return name_indicator(mode->predicate, mode->arity);
}

void problem_leave_out(const Problem *problem, const Statement *statement, const char *why)
{
    /* A first line as short as ":-" says nothing, so then the second is quoted with it. */
    enum { TOO_SHORT = 3 };
    g_autofree char *text = g_strdup(statement->text);
    char *end = strchr(text, '\n');
    if (end != NULL && end - text <= TOO_SHORT) {
        *end = ' ';
        g_strchug(end + 1);
    }
    note(problem->notes, NOTE_WARNING, "%s:%u: left out '%.*s': %s", statement->place.file,
         statement->place.line, (int)strcspn(text, "\n"), text, why);
}

void problem_leave_out_setting(const Problem *problem, const Statement *statement, const char *name,
                               const Counterpart *counterparts)
{
    while (counterparts->setting != NULL && !g_str_equal(name, counterparts->setting))
        counterparts++;
    g_autofree char *why = counterparts->setting != NULL
                               ? g_strconcat("'learn' takes that as ", counterparts->option, NULL)
                               : g_strdup("hornview has no such setting");
    problem_leave_out(problem, statement, why);
}
