#include "format/task/task_text.h"
#include "base/names.h"

#include <string.h>

enum { LINE_WIDTH = 96 };

static gboolean is_plain(const char *name)
{
    static const char *const keywords[] = {"schema_name", "positivetable", "negativetable",
                                           "negation",    "target_table",  "type_constants",
                                           NULL};
    g_autofree char *lower = g_ascii_strdown(name, -1);
    return g_regex_match_simple("^\\w+\\z", name, 0, 0) && !g_strv_contains(keywords, lower);
}

static void add_name(GString *text, const char *before, const char *name)
{
    g_autofree char *quoted = name_quoted(name, '`');
    g_string_append_printf(text, "%s%s", before, is_plain(name) ? name : quoted);
}

static void add_keyword(GString *text, const char *keyword, const char *value)
{
    if (value == NULL)
        return;
    add_name(g_string_append(text, keyword), "-", value);
    g_string_append_c(text, '\n');
}

void task_text_add_line(GString *text, const TaskLine *line)
{
    add_name(text, "", line->relation->table);
    for (guint i = 0; i < line->relation->arity; i++) {
        const char *line_start = memrchr(text->str, '\n', text->len);
        const gboolean full =
            line_start != NULL && strlen(line_start) + strlen(line->arguments[i].name) > LINE_WIDTH;
        add_name(text, full ? "-\n    " : "-", line->arguments[i].name);
        const char *type_name = line->relation->columns[i].type_name;
        if (line->arguments[i].modes == 0 && type_name == NULL)
            continue;
        g_string_append_c(text, '(');
        for (guint letter = 0; MODE_LETTERS[letter] != '\0'; letter++) {
            if (line->arguments[i].modes & 1U << letter)
                g_string_append_c(text, MODE_LETTERS[letter]);
        }
        if (type_name != NULL)
            add_name(text, ":", type_name);
        g_string_append_c(text, ')');
    }
}

static void add_columns(GString *text, const Task *task, const ColumnList *list)
{
    const TaskLine *line = task_line_of(task, list);
    add_name(text, "-", line->relation->table);
    for (guint i = 0; i < list->count; i++)
        add_name(text, "-", line->arguments[list->columns[i]].name);
}

static void add_properties(GString *text, const Task *task)
{
    static const char *const meanings[N_PROPERTIES] = {
        "The first table's columns refer to the second's.",
        "These columns determine the others.",
        "The two columns can be swapped.",
        "No row holds with the two columns swapped, unless they are equal.",
        "It holds wherever the two columns are equal.",
        "The two columns are never equal.",
        "With a, b and b, c in the two columns, it holds for a, c.",
    };
    for (PropertyKind kind = PROPERTY_JOIN; kind < N_PROPERTIES; kind++) {
        for (guint i = 0, n_written = 0; i < task->properties->len; i++) {
            const Property *property = task_property_at(task, i);
            if (property->kind != kind)
                continue;
            if (n_written++ == 0)
                g_string_append_printf(text, "\n# %s\n", meanings[kind]);
            add_columns(g_string_append(text, PROPERTY_KEYWORDS[kind]), task, &property->columns);
            if (kind == PROPERTY_JOIN)
                add_columns(text, task, &property->parent);
            g_string_append_printf(text, property->remark != NULL ? "  # %s\n" : "%s\n",
                                   property->remark != NULL ? property->remark : "");
        }
    }
}

static void add_constants(GString *text, const Task *task)
{
    enum { VALUES_PER_LINE = 12 };
    const char *type_name = NULL;
    for (guint i = 0; i < task->constants->len; i++) {
        const TypeConstant *constant = &g_array_index(task->constants, TypeConstant, i);
        if (i == 0)
            g_string_append(
                text, "\n# A rule may require a variable of the type to have one of these values.");
        if (constant->type_name != type_name || i % VALUES_PER_LINE == 0)
            add_name(text, "\nTYPE_CONSTANTS-", constant->type_name);
        type_name = constant->type_name;
        add_name(text, "-", constant->text);
    }
    g_string_append(text, type_name != NULL ? "\n" : "");
}

char *task_text(const Task *task, const GPtrArray *remarks)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < remarks->len; i++) {
        g_autofree char *remark = g_strdelimit(g_strdup(remarks->pdata[i]), "\r\n", ' ');
        g_string_append_printf(text, "# %s\n%s", remark, i + 1 == remarks->len ? "\n" : "");
    }
    add_keyword(text, "SCHEMA_NAME", task->schema);
    task_text_add_line(g_string_append(text, task_is_on_table(task) ? "TARGET_TABLE-" : ""),
                       &task->target);
    g_string_append(text, task->recursive ? "+\n" : "\n");
    add_keyword(text, "POSITIVE", task->subject.positive);
    add_keyword(text, "CLASS", task->subject.class_column);
    add_keyword(text, "VALUE", task->subject.value);
    add_keyword(text, "WHERE", task->subject.where);
    add_keyword(text, "TRAIN_WHERE", task->subject.train_where);
    add_keyword(text, "AS_OF", task->subject.as_of);
    add_keyword(text, "NEGATION", task->negation ? "on" : NULL);

    g_string_append(
        text, task_is_on_table(task)
                  ? "\n# n joins, c is a category, t takes thresholds, m may be missing, d dates "
                    "the row,\n"
                    "# u is read as a date, w holds whole days, p joins only towards the parent.\n"
                  : "\n# i takes a head variable, o an earlier one, n a new one, c a "
                    "constant, t a threshold.\n");
    for (guint i = 0; i < task->lines->len; i++) {
        task_text_add_line(text, task_line_at(task, i));
        g_string_append_c(text, '\n');
    }
    add_constants(text, task);
    add_properties(text, task);
    if (!task_is_on_table(task)) {
        add_keyword(text, "\nPositiveTable", task->positives.relation->table);
        add_keyword(text, "NegativeTable",
                    task->negatives.relation != NULL ? task->negatives.relation->table : NULL);
    }
    return g_string_free(text, FALSE);
}
