#include "format/task_file.h"

#include <string.h>

#include "base/names.h"

enum { LINE_LIMIT = 1000 };

/* One of the dash-separated fields of a line: `name`, or `name(modes:type)`. */
typedef struct {
    Argument argument;
    const char *type_name;
    gboolean quoted;
} Field;

typedef struct {
    Source *source;
    Task *task;
    GString *text; /* all that has been read */
    GString *line;
    const char *at;
    GArray *fields; /* those of the current line */
    gboolean plus;  /* the current line ends in '+' */
} Reader;

static Place here(const Reader *reader)
{
    Place place = source_place(reader->source);
    place.column = (guint)g_utf8_pointer_to_offset(reader->line->str, reader->at) + 1;
    return place;
}

static Field *field_at(const Reader *reader, guint position)
{
    return &g_array_index(reader->fields, Field, position);
}

/* Skips spaces and a comment. Returns whether anything is left on the line. */
static gboolean skip_space(Reader *reader)
{
    while (g_ascii_isspace(*reader->at))
        reader->at++;
    if (*reader->at == '#' || *reader->at == '%')
        reader->at += strlen(reader->at);
    return *reader->at != '\0';
}

/* Moves to the next line that says something. reader->line is NULL at the end of the file. */
static gboolean next_line(Reader *reader, GError **error)
{
    while (source_next(reader->source, &reader->line, error)) {
        if (reader->line == NULL)
            return TRUE;
        source_make_plain(reader->line);
        g_string_append_printf(reader->text, "%s\n", reader->line->str);
        reader->at = reader->line->str;
        if (skip_space(reader))
            return TRUE;
    }
    return FALSE;
}

static gboolean read_name(Reader *reader, Field *field, GError **error)
{
    g_autoptr(GString) name = g_string_new(NULL);
    field->argument.place = here(reader);
    field->quoted = *reader->at == '`';
    if (field->quoted) {
        for (reader->at++; *reader->at != '`' || *++reader->at == '`'; reader->at++) {
            if (*reader->at == '\0')
                return fail_at(error, field->argument.place, "this backtick is never closed");
            g_string_append_c(name, *reader->at);
        }
    } else {
        g_string_append_len(name, reader->at, (gssize)strcspn(reader->at, "-()+` \t"));
        reader->at += name->len;
    }
    field->argument.name = g_intern_string(name->str);
    return name->len > 0 || fail_at(error, field->argument.place, "a name is missing here");
}

static gboolean read_mode(Reader *reader, Argument *argument, GError **error)
{
    const char *start = strrchr(reader->line->str, '(');
    while (start > reader->at || *start != '(')
        start--;
    const int length = (int)strcspn(start, ")") + 1;
    const char *letter = strchr(MODE_LETTERS, g_ascii_tolower(*reader->at));
    if (letter == NULL) {
        fail_at(error, here(reader), "unknown mode '%.*s' in %s%.*s",
                g_utf8_skip[(guchar)*reader->at], reader->at, argument->name, length, start);
        return error_advise(error, "modes are i (head), f (fixed), n (new), o (old), c (constant), "
                                   "t (threshold), e (equality), m (missing)");
    }
    const guint mode = 1U << (letter - MODE_LETTERS);
    if (argument->modes & mode)
        return fail_at(error, here(reader), "mode '%c' appears twice in %s%.*s", *letter,
                       argument->name, length, start);
    argument->modes |= mode;
    if ((argument->modes & MODE_INPUT) && (argument->modes & MODE_FIXED))
        return fail_at(error, here(reader), "modes i and f exclude each other in %s%.*s",
                       argument->name, length, start);
    reader->at++;
    return TRUE;
}

static gboolean read_modes(Reader *reader, Field *field, GError **error)
{
    const Place opening = here(reader);
    for (reader->at++; skip_space(reader) && strchr(":)-", *reader->at) == NULL;) {
        if (!read_mode(reader, &field->argument, error))
            return FALSE;
    }
    if (*reader->at == ':') {
        Field type = {0};
        reader->at++;
        skip_space(reader);
        if (!read_name(reader, &type, error))
            return FALSE;
        field->type_name = type.argument.name;
        skip_space(reader);
    }
    if (*reader->at != ')')
        return fail_at(error, opening, "this '(' is never closed");
    reader->at++;
    return TRUE;
}

/* Splits a line into fields. A line that ends in a dash goes on in the next. */
static gboolean read_fields(Reader *reader, GError **error)
{
    g_array_set_size(reader->fields, 0);
    for (;;) {
        Field field = {0};
        if (!read_name(reader, &field, error) ||
            (skip_space(reader) && *reader->at == '(' && !read_modes(reader, &field, error)))
            return FALSE;
        if (reader->fields->len > ARITY_LIMIT)
            return fail_at(error, here(reader), "a line may have at most %d columns", ARITY_LIMIT);
        g_array_append_val(reader->fields, field);
        if (!skip_space(reader) || *reader->at != '-')
            break;
        const Place dash = here(reader);
        reader->at++;
        if (!skip_space(reader) && !next_line(reader, error))
            return FALSE;
        if (reader->line == NULL)
            return fail_at(error, dash, "the file ends after this '-'");
    }
    reader->plus = *reader->at == '+';
    reader->at += reader->plus;
    if (!skip_space(reader))
        return TRUE;
    fail_at(error, here(reader), "expected '-' before '%s'", reader->at);
    return error_advise(error, "put backticks round a name that holds a space, '-', '+' or '('");
}

static gboolean is_keyword(const Reader *reader, const char *keyword)
{
    const Field *first = field_at(reader, 0);
    return !first->quoted && g_ascii_strcasecmp(first->argument.name, keyword) == 0;
}

/* The one name after a keyword. */
static const char *keyword_value(const Reader *reader, gboolean repeated, GError **error)
{
    const Argument *keyword = &field_at(reader, 0)->argument;
    if (repeated)
        fail_at(error, keyword->place, "a second %s line", keyword->name);
    else if (reader->fields->len == 2 && field_at(reader, 1)->argument.modes == 0)
        return field_at(reader, 1)->argument.name;
    else
        fail_at(error, keyword->place,
                "%s takes one name, as in %s-name; put backticks round a name that holds '-'",
                keyword->name, keyword->name);
    return NULL;
}

static gboolean take_examples(Reader *reader, ExampleSource *examples, GError **error)
{
    const char *table = keyword_value(reader, examples->relation != NULL, error);
    if (table == NULL)
        return FALSE;
    examples->relation = task_add_relation(reader->task, table, 0);
    examples->relation->table = table;
    examples->place = field_at(reader, 1)->argument.place;
    return TRUE;
}

static gboolean take_negation(Reader *reader, GError **error)
{
    const char *value = keyword_value(reader, FALSE, error);
    if (value == NULL)
        return FALSE;
    reader->task->negation = g_ascii_strcasecmp(value, "on") == 0;
    return reader->task->negation || g_ascii_strcasecmp(value, "off") == 0 ||
           fail_at(error, field_at(reader, 1)->argument.place,
                   "NEGATION is 'on' or 'off', not '%s'", value);
}

static gboolean check_columns(const Reader *reader, gboolean is_target, GError **error)
{
    const Argument *table = &field_at(reader, 0)->argument;
    if (reader->fields->len < 2 || table->modes != 0) {
        fail_at(error, table->place, "expected columns after '%s'", table->name);
        return error_advise(error,
                            is_target ? "the target's line reads like tbl_mother_2Args-Mother-Child"
                                      : "a table line reads like parent-Parent(ion)-Child(ion)");
    }
    for (guint i = 1; i < reader->fields->len; i++) {
        const Argument *column = &field_at(reader, i)->argument;
        if (!is_target && column->modes == 0) {
            fail_at(error, column->place, "'%s' after '%s' has no mode", column->name, table->name);
            return error_advise(error,
                                "a column reads like %s(ion); the keywords are SCHEMA_NAME, "
                                "NEGATION, PositiveTable and NegativeTable",
                                column->name);
        }
        for (guint j = 1; j < i; j++) {
            if (g_ascii_strcasecmp(field_at(reader, j)->argument.name, column->name) == 0)
                return fail_at(error, column->place, "column '%s' appears twice", column->name);
        }
    }
    return TRUE;
}

static gboolean take_relation(Reader *reader, GError **error)
{
    Task *task = reader->task;
    const gboolean is_target = task->target.relation == NULL;
    if (!check_columns(reader, is_target, error))
        return FALSE;
    const Argument *table = &field_at(reader, 0)->argument;
    if (task->lines->len == LINE_LIMIT)
        return fail_at(error, table->place, "a task may have at most %d table lines", LINE_LIMIT);

    const guint arity = reader->fields->len - 1;
    const TaskLine line = {task_add_relation(task, name_predicate(table->name), arity),
                           g_new0(Argument, arity), table->place};
    line.relation->table = is_target ? NULL : table->name;
    for (guint i = 0; i < arity; i++) {
        const Field *field = field_at(reader, i + 1);
        line.arguments[i] = field->argument;
        line.relation->columns[i] =
            (Column){.name = field->argument.name, .type_name = field->type_name};
    }
    if (is_target)
        task->target = line;
    else
        g_array_append_val(task->lines, line);
    return TRUE;
}

static gboolean take_line(Reader *reader, GError **error)
{
    Task *task = reader->task;
    if (reader->plus && task->target.relation != NULL)
        return fail_at(error, source_place(reader->source),
                       "'+' asks for recursion, and belongs at the end of the target's line");
    task->recursive |= reader->plus;
    if (is_keyword(reader, "SCHEMA_NAME")) {
        task->schema = keyword_value(reader, task->schema != NULL, error);
        return task->schema != NULL;
    }
    if (is_keyword(reader, "PositiveTable"))
        return take_examples(reader, &task->positives, error);
    if (is_keyword(reader, "NegativeTable"))
        return take_examples(reader, &task->negatives, error);
    if (is_keyword(reader, "NEGATION"))
        return take_negation(reader, error);
    return take_relation(reader, error);
}

static gboolean check_whole(const Task *task, Place file, GError **error)
{
    if (task->target.relation == NULL)
        return fail_at(error, file, "no target line, such as tbl_mother_2Args-Mother-Child");
    if (task->lines->len == 0)
        return fail_at(error, file,
                       "no table line after the target's, such as parent-Parent(ion)-Child(ion)");
    if (task->positives.relation == NULL)
        return fail_at(error, file, "no PositiveTable line, such as PositiveTable-mothers");
    return TRUE;
}

Task *task_file_read(Source *source, GError **error)
{
    g_autoptr(Task) task = task_new();
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GArray) fields = g_array_new(FALSE, TRUE, sizeof(Field));
    Reader reader = {.source = source, .task = task, .text = text, .fields = fields};
    for (;;) {
        if (!next_line(&reader, error))
            return NULL;
        if (reader.line == NULL)
            break;
        if (!read_fields(&reader, error) || !take_line(&reader, error))
            return NULL;
    }
    task->text = g_strdup(text->str);
    /* As a body literal the target takes any variable, unless its own line says otherwise. */
    for (guint i = 0;
         task->recursive && task->target.relation != NULL && i < task->target.relation->arity;
         i++) {
        guint *modes = &task->target.arguments[i].modes;
        *modes |= *modes & (MODE_INPUT | MODE_FIXED | MODE_NEW | MODE_OLD)
                      ? 0U
                      : MODE_INPUT | MODE_OLD | MODE_NEW;
    }
    return check_whole(task, (Place){source_place(source).file, 0, 0}, error)
               ? g_steal_pointer(&task)
               : NULL;
}
