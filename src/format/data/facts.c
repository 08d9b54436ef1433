#include "format/data/facts.h"

#include <string.h>

#include "format/data/formats.h"
#include "format/quotes.h"
#include "format/rules/scanner.h"

struct FactReader {
    const DataSink *sink;
    GArray *words;
    GArray *cells;
};

FactReader *fact_reader_new(const DataSink *sink)
{
    FactReader *reader = g_new(FactReader, 1);
    *reader = (FactReader){sink, words_new(), g_array_new(FALSE, TRUE, sizeof(Cell))};
    return reader;
}

void fact_reader_free(FactReader *reader)
{
    g_array_unref(reader->words);
    g_array_unref(reader->cells);
    g_free(reader);
}

gboolean facts_is_declaration(const char *name)
{
    static const char *const names[] = {
        "dynamic",    "discontiguous", "multifile",       "table",    "module",
        "use_module", "style_check",   "set_prolog_flag", "encoding", NULL,
    };
    return g_strv_contains(names, name);
}

static gboolean starts_variable(char character)
{
    return character == '_' || g_ascii_isupper(character);
}

gboolean facts_has_variable(const char *text)
{
    for (const char *at = strpbrk(text, "([|"); at != NULL && *at != '\0';) {
        if (*at == '|' || (strchr("([,+-*/=", *at) != NULL && starts_variable(at[1])))
            return TRUE;
        at = quotes_open_at(text, at) ? quotes_skip(at) : at + 1;
    }
    return starts_variable(*text);
}

gboolean facts_check_ground(const GArray *words, GError **error)
{
    for (guint i = 0; i < words->len; i++) {
        const Word *word = &g_array_index(words, Word, i);
        if (!word->quoted && facts_has_variable(word->text))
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

/* `:- table(t1).` is a negative example: a declaration has an arity, a list or a pattern in it. */
static gboolean is_example(const char *text)
{
    return g_regex_match_simple("^:-\\s*(table|module(?=.*,))\\s*\\([^/[(]*\\)$", text, 0, 0);
}

gboolean fact_reader_take(FactReader *reader, const Statement *statement, const char *table,
                          GError **error)
{
    Scanner scanner = {statement, statement->text};
    Record record = {.negative = scanner_accept(&scanner, ":-"),
                     .place = {statement->place.file, statement->place.line, 0},
                     .table = table};
    g_auto(Word) name = {0};
    if (!scanner_word(&scanner, &name, error))
        return FALSE;
    if (record.negative && !name.quoted && facts_is_declaration(name.text) &&
        !is_example(statement->text))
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

static gboolean take_statement(const Statement *statement, void *reader, GError **error)
{
    return fact_reader_take(reader, statement, NULL, error);
}

static gboolean read_facts(const DataFile *file, const DataSink *sink, GError **error)
{
    g_autoptr(FactReader) reader = fact_reader_new(sink);
    return statement_read_all(file->source, *(const Syntax *)file->state, take_statement, reader,
                              error);
}

static gboolean open_facts(DataFile *file, const DataOpening *opening, GError **error)
{
    Syntax syntax = SYNTAX_PROLOG;
    if (!statement_syntax(file->source, &syntax, error))
        return FALSE;
    const gboolean is_prolog = syntax == SYNTAX_PROLOG;
    if (opening->header == TOGGLE_UNSET)
        note(opening->notes, NOTE_INFO, "%s: %s", source_place(file->source).file,
             is_prolog ? "has full stops, so read as Prolog, with no header (see --header)"
                       : "has no full stops, so read in the thesis's dialect, where a predicate's "
                         "first fact is a header that names its columns (see --no-header)");
    file->traits = (DataTraits){.lacks_header = is_prolog, .may_be_program = is_prolog};
    file->read = read_facts;
    file->state = g_memdup2(&syntax, sizeof syntax);
    file->free_state = g_free;
    return TRUE;
}

const DataFormat facts_format = {"facts", "pl|pro|facts|rules|b|f|n", NULL, open_facts};
