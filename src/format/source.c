#include "format/source.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "format/quotes.h"
#include "format/source_unpack.h"

enum { BLOCK = 64 * 1024, END_OF_FILE_MARK = 0x1A };

static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

struct Source {
    FILE *file; /* seekable, and in UTF-8 unless it turns out to be Windows-1252 */
    Place place;
    const Notes *notes;
    gboolean warned;
    GString *line;
    const char *ending; /* of that line */
    gsize at;
    gsize filled;
    char block[BLOCK + 1];
};

static gboolean fail_io(const Source *source, GError **error)
{
    return fail_at(error, (Place){source->place.file, 0, 0}, "%s", g_strerror(errno));
}

/* Converts what the block holds, and keeps an unfinished character for the next round. */
static gboolean convert_block(Source *source, GIConv converter, FILE *out)
{
    char *in = source->block;
    while (source->filled > 0) {
        char converted[BLOCK];
        char *to = converted;
        gsize room = sizeof converted;
        const int problem =
            g_iconv(converter, &in, &source->filled, &to, &room) == (gsize)-1 ? errno : 0;
        if (fwrite(converted, 1, sizeof converted - room, out) != sizeof converted - room ||
            problem == EILSEQ)
            return FALSE;
        if (problem == EINVAL)
            break;
    }
    memmove(source->block, in, source->filled);
    return TRUE;
}

/* Replaces the file by a temporary copy, which is converted to UTF-8 if `encoding` is given. */
static gboolean spool(Source *source, const char *encoding, GError **error)
{
    GIConv converter =
        encoding != NULL ? g_iconv_open("UTF-8", encoding) : g_iconv_open("LATIN1", "LATIN1");
    if ((gintptr)converter == -1)
        return fail(error, ERROR_INPUT, "unknown encoding '%s'", encoding);
    FILE *copy = tmpfile();
    gboolean ok = copy != NULL;
    for (gsize got = 1; ok && got > 0;) {
        got = fread(source->block + source->filled, 1, BLOCK - source->filled, source->file);
        source->filled += got;
        ok = !ferror(source->file) && convert_block(source, converter, copy);
    }
    ok = ok && source->filled == 0 && fflush(copy) == 0;
    if (!ok && (copy == NULL || ferror(copy) || ferror(source->file)))
        fail_io(source, error);
    else if (!ok)
        fail_at(error, source->place, "the text is not valid %s", encoding);
    g_iconv_close(converter);
    (void)fclose(source->file);
    source->file = copy;
    return ok;
}

static const char *sniff_encoding(FILE *file)
{
    guchar start[4] = {1, 1, 1, 1};
    rewind(file);
    const gsize got = fread(start, 1, sizeof start, file);
    rewind(file);
    if (got < 2)
        return NULL;
    if (memcmp(start, "\xFF\xFE\0\0", 4) == 0 || memcmp(start, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32";
    if ((start[0] == 0xFF && start[1] == 0xFE) || (start[0] != 0 && start[1] == 0))
        return "UTF-16LE";
    if ((start[0] == 0xFE && start[1] == 0xFF) || (start[0] == 0 && start[1] != 0))
        return "UTF-16BE";
    return NULL;
}

Source *source_open(const char *path, const char *encoding, const Notes *notes, GError **error)
{
    g_autoptr(Source) source = g_new0(Source, 1);
    source->place.file = g_intern_string(path);
    source->notes = notes;
    source->line = g_string_new(NULL);
    source->file = fopen(strcmp(path, "-") == 0 ? "/dev/stdin" : path, "rb");
    struct stat status;
    if (source->file == NULL || fstat(fileno(source->file), &status) != 0) {
        fail_io(source, error);
        return NULL;
    }
    if ((!S_ISREG(status.st_mode) && !spool(source, NULL, error)) ||
        !source_unpack(&source->file, source->place.file, error))
        return NULL;
    const char *marked = sniff_encoding(source->file);
    if ((marked != NULL || encoding != NULL) &&
        !spool(source, marked != NULL ? marked : encoding, error))
        return NULL;
    source_rewind(source);
    return g_steal_pointer(&source);
}

Source *source_from_text(const char *name, const char *text)
{
    Source *source = g_new0(Source, 1);
    source->place.file = g_intern_string(name);
    source->line = g_string_new(NULL);
    source->file = fmemopen((char *)text, strlen(text), "r");
    return source;
}

void source_close(Source *source)
{
    if (source == NULL)
        return;
    if (source->file != NULL)
        (void)fclose(source->file);
    g_string_free(source->line, TRUE);
    g_free(source);
}

void source_rewind(Source *source)
{
    rewind(source->file);
    source->place.line = 0;
    source->at = source->filled = 0;
}

const char *source_line_ending(const Source *source)
{
    return source->ending;
}

Place source_place(const Source *source)
{
    return source->place;
}

static gboolean decode_line(Source *source, GError **error)
{
    GString *line = source->line;
    if (g_str_has_prefix(line->str, BYTE_ORDER_MARK))
        g_string_erase(line, 0, sizeof BYTE_ORDER_MARK - 1);
    if (line->len == 1 && line->str[0] == END_OF_FILE_MARK)
        g_string_truncate(line, 0);
    if (g_utf8_validate_len(line->str, line->len, NULL))
        return TRUE;
    g_autofree char *text = g_convert(line->str, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    if (text == NULL)
        return fail_at(error, source->place, "the text is neither UTF-8 nor Windows-1252");
    if (!source->warned)
        note(source->notes, NOTE_WARNING,
             "%s:%u: not UTF-8, so read as Windows-1252 (see --encoding)", source->place.file,
             source->place.line);
    source->warned = TRUE;
    g_string_assign(line, text);
    return TRUE;
}

static gboolean refill(Source *source)
{
    source->at = 0;
    source->filled = fread(source->block, 1, BLOCK, source->file);
    source->block[source->filled] = '\0';
    return source->filled > 0;
}

/* Takes the line feed after a carriage return, if there is one, and returns the whole ending. */
static const char *finish_return(Source *source)
{
    if ((source->at == source->filled && !refill(source)) || source->block[source->at] != '\n')
        return "\r";
    source->at++;
    return "\r\n";
}

gboolean source_next(Source *source, GString **line, GError **error)
{
    *line = g_string_truncate(source->line, 0);
    source->place.line++;
    source->ending = "";
    while (source->at < source->filled || refill(source)) {
        const gsize length = strcspn(source->block + source->at, "\r\n");
        g_string_append_len(*line, source->block + source->at, (gssize)length);
        source->at += length;
        if ((*line)->len > SOURCE_LINE_LIMIT)
            return fail_at(error, source->place, "the line is longer than %d bytes",
                           SOURCE_LINE_LIMIT);
        if (source->at == source->filled)
            continue;
        const char ending = source->block[source->at++];
        if (ending == '\0')
            return fail_at(error, source->place, "this is not a text file: it holds a zero byte");
        source->ending = ending == '\r' ? finish_return(source) : "\n";
        return decode_line(source, error);
    }
    if (ferror(source->file))
        return fail_io(source, error);
    if ((*line)->len > 0)
        return decode_line(source, error);
    source->place.line--;
    *line = NULL;
    return TRUE;
}

/* The plain form of a typographic character, or 0. */
static char plain_form(gunichar character)
{
    if ((character >= 0x2010 && character <= 0x2015) || character == 0x2212)
        return '-';
    if (character == 0x2018 || character == 0x2019)
        return '\'';
    if (character == 0x201C || character == 0x201D)
        return '"';
    return character == 0xA0 || character == 0x202F || character == 0x200B ? ' ' : 0;
}

/* The end of the quoted text that starts at `at`, or else of the one byte there. `before` is the
 * plain text so far. A quote that is not closed runs to the end of the line. */
static const char *skip_piece(const GString *before, const char *at)
{
    if (*at == '`') {
        const char *closing = strchrnul(at + 1, '`');
        return closing + (*closing != '\0');
    }
    const char pair[] = {(char)(before->len > 0 ? before->str[before->len - 1] : ' '), *at};
    const char *end = quotes_open_at(pair, pair + 1) ? quotes_skip(at) : at + 1;
    return end != NULL ? end : at + strlen(at);
}

void source_make_plain(GString *line)
{
    if (g_str_is_ascii(line->str))
        return;
    g_autofree char *pasted = g_strdup(line->str);
    g_string_truncate(line, 0);
    for (const char *at = pasted; *at != '\0';) {
        const char plain = (char)((guchar)*at >= 0xC0 ? plain_form(g_utf8_get_char(at)) : 0);
        const char *end = plain != 0 ? g_utf8_next_char(at) : skip_piece(line, at);
        if (plain != 0)
            g_string_append_c(line, plain);
        else
            g_string_append_len(line, at, end - at);
        at = end;
    }
}
