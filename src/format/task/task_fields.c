#include "format/task/task_fields.h"

#include <string.h>

static Place here(const FieldReader *reader)
{
    Place place = source_place(reader->source);
    place.column = (guint)g_utf8_pointer_to_offset(reader->line->str, reader->at) + 1;
    return place;
}

/* Skips spaces and a comment. Returns whether anything is left on the line. */
static gboolean skip_space(FieldReader *reader)
{
    while (g_ascii_isspace(*reader->at))
        reader->at++;
    if (*reader->at == '#' || *reader->at == '%')
        reader->at += strlen(reader->at);
    return *reader->at != '\0';
}

/* Moves to the next line that says something. reader->line is NULL at the end of the file. */
static gboolean next_line(FieldReader *reader, GError **error)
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

static gboolean read_name(FieldReader *reader, Field *field, GError **error)
{
    g_autoptr(GString) name = g_string_new(NULL);
    field->argument.place = here(reader);
    field->quoted = *reader->at == '`';
    if (field->quoted) {
        for (reader->at++; *reader->at != '`' || *++reader->at == '`';) {
            g_string_append_c(name, *reader->at != '\0' ? *reader->at : '\n');
            if (*reader->at++ != '\0')
                continue;
            /* A name may hold a line break. */
            if (!source_next(reader->source, &reader->line, error))
                return FALSE;
            if (reader->line == NULL || name->len > SOURCE_LINE_LIMIT)
                return fail_at(error, field->argument.place, "this backtick is never closed");
            g_string_append_printf(reader->text, "%s\n", reader->line->str);
            reader->at = reader->line->str;
        }
    } else {
        g_string_append_len(name, reader->at, (gssize)strcspn(reader->at, "-()+` \t"));
        reader->at += name->len;
    }
    field->argument.name = g_intern_string(name->str);
    if (name->len > 0)
        return TRUE;
    fail_at(error, field->argument.place, "a name is missing here");
    return !field->quoted && (*reader->at == '-' || *reader->at == '+') &&
           g_ascii_isdigit(reader->at[1]) &&
           error_advise(error, "put backticks round a number that has a sign, as in `%.*s`",
                        1 + (int)strcspn(reader->at + 1, "- \t"), reader->at);
}

static gboolean read_mode(FieldReader *reader, Argument *argument, GError **error)
{
    const char *start = reader->at;
    while (start > reader->line->str && *start != '(')
        start--;
    const int length = (int)strcspn(start, ")") + 1;
    const char *letter = strchr(MODE_LETTERS, g_ascii_tolower(*reader->at));
    if (letter == NULL) {
        fail_at(error, here(reader), "unknown mode '%.*s' in %s%.*s",
                g_utf8_skip[(guchar)*reader->at], reader->at, argument->name, length, start);
        return error_advise(error, "modes are i (head), f (fixed), n (new), o (old), c (constant), "
                                   "t (threshold), e (equality), m (missing), d (dated), "
                                   "u (undeclared date), w (whole days), p (to the parent only)");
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

static gboolean read_modes(FieldReader *reader, Field *field, GError **error)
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
static gboolean read_fields(FieldReader *reader, GError **error)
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

gboolean task_fields_next(FieldReader *reader, GError **error)
{
    return next_line(reader, error) && (reader->line == NULL || read_fields(reader, error));
}
