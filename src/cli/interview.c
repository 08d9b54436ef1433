#include "cli/interview.h"

#include <stdio.h>

#include "base/document.h"
#include "base/interrupt.h"

/* The answer, interned and trimmed. NULL, with an error, at the end of the input. */
static const char *ask(const char *question, GError **error)
{
    fprintf(stderr, "%s ", question);
    g_autofree char *line = NULL;
    size_t size = 0;
    const gboolean answered = getline(&line, &size, stdin) >= 0;
    if (!interrupt_check(error))
        return NULL;
    if (answered && g_utf8_validate(line, -1, NULL))
        return g_intern_string(g_strstrip(line));
    fail(error, ERROR_INPUT,
         answered ? "the answer is not UTF-8" : "the input ended before the questions did");
    return NULL;
}

static const char *name_at(const json_t *items, size_t position)
{
    const json_t *item = json_array_get(items, position);
    return json_is_string(item) ? json_string_value(item) : document_text(item, "name");
}

/* The item that an answer gives by number or name, or NULL. */
static const char *find_item(const json_t *items, const char *answer)
{
    guint64 number = 0;
    if (g_ascii_string_to_unsigned(answer, 10, 1, MAX(json_array_size(items), 1), &number, NULL))
        return name_at(items, number - 1);
    for (size_t i = 0; i < json_array_size(items); i++) {
        if (g_ascii_strcasecmp(name_at(items, i), answer) == 0)
            return name_at(items, i);
    }
    fprintf(stderr, "'%s' is not on the list.\n", answer);
    return NULL;
}

/* Asks until between `least` and `most` items are picked. Sets `picked` to their names, separated
 * by commas, or to NULL for none. */
static gboolean pick(const char *question, const json_t *items, guint least, guint most,
                     const char **picked, GError **error)
{
    fputc('\n', stderr);
    for (size_t i = 0; i < json_array_size(items); i++)
        fprintf(stderr, "%4zu  %s\n", i + 1, name_at(items, i));
    for (;;) {
        const char *answer = ask(question, error);
        if (answer == NULL)
            return FALSE;
        g_auto(GStrv) words = g_strsplit(answer, ",", 0);
        g_autoptr(GString) names = g_string_new(NULL);
        gboolean ok = g_strv_length(words) >= least && g_strv_length(words) <= most;
        for (char **word = words; ok && *word != NULL; word++) {
            const char *name = find_item(items, g_strstrip(*word));
            if ((ok = name != NULL))
                g_string_append_printf(names, "%s%s", names->len > 0 ? "," : "", name);
        }
        *picked = names->len > 0 ? g_intern_string(names->str) : NULL;
        if (ok)
            return TRUE;
    }
}

static gboolean ask_for_table(TableRequest *request, const json_t *tables, GError **error)
{
    if (json_array_size(tables) == 0)
        return fail(error, ERROR_INPUT, "the database has no tables");
    if (request->table == NULL &&
        !pick("Which table's rows do you want rules for?", tables, 1, 1, &request->table, error))
        return FALSE;
    size_t position = 0;
    const json_t *table = NULL;
    json_array_foreach (tables, position, table) {
        if (g_ascii_strcasecmp(name_at(tables, position), request->table) != 0)
            continue;
        const json_t *columns = json_object_get(table, "columns");
        const json_t *dates = json_object_get(table, "dates");
        if ((request->key == NULL && !json_is_true(json_object_get(table, "has_key")) &&
             !pick("Which columns identify a row (separated by commas)?", columns, 1, G_MAXUINT,
                   &request->key, error)) ||
            (request->as_of == NULL && json_array_size(dates) > 0 &&
             !pick("Should rules see only what came before one of these dates (Enter for no)?",
                   dates, 0, 1, &request->as_of, error)))
            return FALSE;
        fprintf(stderr, "\nIts columns:");
        for (size_t i = 0; i < json_array_size(columns); i++)
            fprintf(stderr, " %s", name_at(columns, i));
        fputc('\n', stderr);
        return TRUE;
    }
    return fail(error, ERROR_INPUT, "unknown table '%s'", request->table);
}

/* Asks again for as long as the condition is what is wrong. */
static json_t *ask_for_condition(Settings *settings, const Notes *notes, GError **error)
{
    char *const no_file[] = {NULL};
    if (table_request_count_questions(&settings->table) > 0)
        return run_discover(settings, no_file, notes, error);
    while ((settings->table.positive = ask("Which rows are positive (an SQL condition)?", error)) !=
           NULL) {
        g_autoptr(GError) cause = NULL;
        json_t *result = run_discover(settings, no_file, notes, &cause);
        if (result != NULL)
            return result;
        if (!error_is(cause, ERROR_INPUT)) {
            error_pass(error, &cause);
            break;
        }
        fprintf(stderr, "%s\n", cause->message);
    }
    return NULL;
}

json_t *interview_discover(const Settings *settings, const Notes *notes, GError **error)
{
    Settings chosen = *settings;
    json_auto_t *tables = run_outline(settings, notes, error);
    if (tables == NULL || !ask_for_table(&chosen.table, tables, error))
        return NULL;
    json_auto_t *draft = ask_for_condition(&chosen, notes, error);
    const char *unwanted = NULL;
    if (draft == NULL ||
        !pick("Rules may test these. Which should they not (separated by commas; Enter for none)?",
              json_object_get(draft, "tested_columns"), 0, G_MAXUINT, &unwanted, error))
        return NULL;
    if (unwanted == NULL)
        return json_incref(draft);
    g_autofree char *exclude = g_strjoin(",", unwanted, chosen.table.exclude, NULL);
    chosen.table.exclude = exclude;
    return run_discover(&chosen, (char *const[]){NULL}, NULL, error);
}
