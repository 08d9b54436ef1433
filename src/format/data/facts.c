#include "format/data/facts.h"

#include <string.h>

#include "format/rules/scanner.h"

typedef struct {
    const DataFile *file;
    const DataSink *sink;
    GArray *words;
    GArray *cells;
} FactReader;

gboolean facts_is_declaration(const char *name)
{
    static const char *const names[] = {
        "dynamic",    "discontiguous", "multifile",       "table",    "module",
        "use_module", "style_check",   "set_prolog_flag", "encoding", NULL,
    };
    return g_strv_contains(names, name);
}

gboolean facts_check_ground(const GArray *words, GError **error)
{
    for (guint i = 0; i < words->len; i++) {
        const Word *word = &g_array_index(words, Word, i);
        if (!word->quoted &&
            (strchr(word->text, '|') != NULL || *word->text == '_' || g_ascii_isupper(*word->text)))
            return fail(error, ERROR_INPUT, "a fact has a variable, in %s", word->text);
    }
    return TRUE;
}

static gboolean emit(FactReader *reader, Record *record, GError **error)
{
    if (reader->words->len > RECORD_FIELD_LIMIT)
        return fail_at(error, record->place, "a fact may have at most %d arguments",
                       RECORD_FIELD_LIMIT);
    g_array_set_size(reader->cells, reader->words->len);
    for (guint i = 0; i < reader->words->len; i++) {
        const Word *word = &g_array_index(reader->words, Word, i);
        g_array_index(reader->cells, Cell, i) = (Cell){word->text, word->quoted};
    }
    record->arity = reader->cells->len;
    record->cells = &g_array_index(reader->cells, Cell, 0);
    return reader->sink->on_record(record, reader->sink->data, error);
}

static gboolean take_statement(const Statement *statement, void *data, GError **error)
{
    FactReader *reader = data;
    if (reader->file->keeps != NULL && !reader->file->keeps(statement, reader->file->keeps_data))
        return TRUE;
    Scanner scanner = {statement, statement->text};
    Record record = {.negative = scanner_accept(&scanner, ":-"),
                     .place = {statement->place.file, statement->place.line, 0}};
    g_auto(Word) name = {0};
    if (!scanner_word(&scanner, &name, error))
        return FALSE;
    if (record.negative && !name.quoted && facts_is_declaration(name.text))
        return TRUE;
    if (!scanner_arguments(&scanner, reader->words, error))
        return FALSE;
    if (!record.negative && scanner_accept(&scanner, ":-"))
        return reader->sink->on_rule == NULL ||
               reader->sink->on_rule(statement, reader->sink->data, error);
    if (scanner_peek(&scanner) != '\0' && statement->syntax == SYNTAX_PROLOG) {
        fail_at(error, record.place, "this fact does not end in a full stop");
        return error_advise(error, "others in the file do, so it is read as Prolog");
    }
    if (scanner_peek(&scanner) != '\0')
        return scanner_expected(&scanner, "the end of the line", error);
    record.predicate = name.text;
    return emit(reader, &record, error);
}

gboolean facts_read(const DataFile *file, const DataSink *sink, GError **error)
{
    g_autoptr(GArray) words = words_new();
    g_autoptr(GArray) cells = g_array_new(FALSE, TRUE, sizeof(Cell));
    FactReader reader = {file, sink, words, cells};
    return statement_read_all(file->source, file->syntax, take_statement, &reader, error);
}
