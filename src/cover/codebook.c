#include "cover/codebook.h"

#include "base/error.h"
#include "base/interrupt.h"
#include "db/formula_sql.h"
#include "db/types.h"
#include "sqlgen/relation_sql.h"

enum { ROWS_PER_CHECK = 4096, ROW_LIMIT = G_MAXINT32 };

typedef struct {
    ValueKind kind;
    const char *collation;
    Dictionary *dictionary;
} Chapter;

struct Codebook {
    Dialect dialect;
    GArray *chapters;
};

typedef struct {
    Codebook *book;
    const Reading *reading;
    CodedTable *table;
    Dictionary *dictionaries[ARITY_LIMIT];
    guint spelling_at[ARITY_LIMIT]; /* where in a row a column's spelling is, or 0 */
    guint64 booked;                 /* of footprint(), which counts from `before` */
    guint64 before;
} Stream;

static void chapter_clear(void *chapter)
{
    dictionary_free(((Chapter *)chapter)->dictionary);
}

Codebook *codebook_new(Dialect dialect)
{
    Codebook *book = g_new(Codebook, 1);
    *book = (Codebook){dialect, g_array_new(FALSE, FALSE, sizeof(Chapter))};
    g_array_set_clear_func(book->chapters, chapter_clear);
    return book;
}

void codebook_free(Codebook *book)
{
    g_array_unref(book->chapters);
    g_free(book);
}

Dictionary *codebook_dictionary(Codebook *book, const Column *column)
{
    for (guint i = 0; i < book->chapters->len; i++) {
        const Chapter *chapter = &g_array_index(book->chapters, Chapter, i);
        if (chapter->kind == column_kind(column) && chapter->collation == column->collation)
            return chapter->dictionary;
    }
    const Chapter chapter = {column_kind(column), column->collation,
                             dictionary_new(column_kind(column))};
    g_array_append_val(book->chapters, chapter);
    return chapter.dictionary;
}

char *codebook_canonical(const Codebook *book, const Column *column, const char *text,
                         GError **error)
{
    char *key = type_canonical(book->dialect, column, text);
    if (key == NULL)
        fail(error, ERROR_INPUT, "column %s should hold %s, but holds '%s'", column->name,
             column_kind_name(column), text);
    return key;
}

static guint64 footprint(const Stream *stream)
{
    guint64 bytes = coded_bytes(stream->table);
    for (guint i = 0; i < stream->book->chapters->len; i++)
        bytes += dictionary_bytes(g_array_index(stream->book->chapters, Chapter, i).dictionary);
    return bytes - stream->before;
}

static gboolean settle(Stream *stream, GError **error)
{
    const guint64 grown = footprint(stream) - stream->booked;
    stream->booked += grown;
    if (stream->table->n_rows >= ROW_LIMIT)
        return fail(error, ERROR_MEMORY, "%s has too many rows to hold in memory",
                    stream->reading->relation->predicate);
    return interrupt_check(error) && budget_take(stream->reading->budget, grown, error);
}

static gboolean take_row(Row row, void *data, GError **error)
{
    Stream *stream = data;
    Code *codes = coded_append(stream->table);
    for (guint i = 0; i < stream->table->arity; i++) {
        Dictionary *dictionary = stream->dictionaries[i];
        codes[i] =
            row.values[i] != NULL ? dictionary_add_small(dictionary, row.values[i]) : CODE_NULL;
        if (codes[i] != CODE_NULL || row.values[i] == NULL)
            continue;
        g_autofree char *key = codebook_canonical(
            stream->book, &stream->reading->relation->columns[i], row.values[i], error);
        if (key == NULL)
            return FALSE;
        codes[i] = dictionary_add(dictionary, key);
        if (stream->spelling_at[i] > 0)
            dictionary_offer_spelling(dictionary, codes[i], row.values[stream->spelling_at[i]]);
    }
    return stream->table->n_rows % ROWS_PER_CHECK != 0 || settle(stream, error);
}

static char *reading_query(Stream *stream)
{
    const Dialect dialect = stream->book->dialect;
    const Reading *reading = stream->reading;
    g_auto(Sql) keys = sql_new(dialect);
    g_auto(Sql) spellings = sql_new(dialect);
    for (guint i = 0, n_cells = reading->relation->arity; i < reading->relation->arity; i++) {
        const Column *column = &reading->relation->columns[i];
        g_autofree char *value = formula_sql(dialect, column, "hv_t");
        g_autofree char *key = type_read_key(dialect, column, value);
        sql_item(&keys, ", ", "%s", key);
        if (type_key_is_opaque(dialect, column) &&
            (reading->spelled == NULL || reading->spelled[i])) {
            g_autofree char *spelling = type_read_spelling(dialect, column, value);
            sql_add(&spellings, ", %s", spelling);
            stream->spelling_at[i] = n_cells++;
        }
    }
    g_autofree char *source = relation_sql_source(dialect, reading->relation);
    return sql_format(dialect, "SELECT %s%s%s FROM %s AS hv_t %s",
                      reading->distinct ? "DISTINCT " : "", keys.text->str, spellings.text->str,
                      source, reading->rest != NULL ? reading->rest : "");
}

CodedTable *codebook_read(Codebook *book, Db *db, const Reading *reading, GError **error)
{
    g_autoptr(CodedTable) table = coded_new(reading->relation->arity);
    Stream stream = {.book = book, .reading = reading, .table = table};
    for (guint i = 0; i < table->arity; i++)
        stream.dictionaries[i] = codebook_dictionary(book, &reading->relation->columns[i]);
    stream.before = footprint(&stream);
    g_autofree char *query = reading_query(&stream);
    if (!db_stream(db, query, take_row, &stream, error) || !settle(&stream, error)) {
        g_prefix_error(error, "reading %s: ", reading->relation->predicate);
        return NULL;
    }
    return g_steal_pointer(&table);
}

char *codebook_constant(Codebook *book, const Column *column, Code code)
{
    g_autofree char *spelling = dictionary_spelling(codebook_dictionary(book, column), code);
    return column_constant(column, spelling);
}

char *codebook_constant_for_key(Codebook *book, const Column *column, const char *key)
{
    if (!type_key_is_opaque(book->dialect, column))
        return column_constant(column, key);
    const Code code = dictionary_find(codebook_dictionary(book, column), key);
    return code != CODE_ABSENT ? codebook_constant(book, column, code) : NULL;
}

char *codebook_key(const Codebook *book, Db *db, const Column *column, const char *constant,
                   GError **error)
{
    if (column_is_ordered(column))
        return column_stored_value(column, constant);
    if (!type_key_is_opaque(book->dialect, column))
        return type_canonical(book->dialect, column, constant);
    Column literal = *column;
    literal.converted = TRUE;
    g_autofree char *quoted = sql_format(book->dialect, "%L", constant);
    g_autofree char *value = type_comparable(book->dialect, &literal, quoted);
    g_autofree char *key = type_read_key(book->dialect, column, value);
    g_autoptr(GPtrArray) rows = db_rows(db, error, "SELECT %s", key);
    return rows != NULL ? g_strdup(db_cell(rows, 0, 0)) : NULL;
}

gboolean codebook_is_opaque(const Codebook *book, const Column *column)
{
    return type_key_is_opaque(book->dialect, column);
}
