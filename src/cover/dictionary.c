#include "cover/dictionary.h"

#include <string.h>

#include "base/date.h"
#include "base/hash.h"
#include "base/number.h"

/* Small whole numbers, which most keys are, find their code by direct address in pages that are
 * made on demand. Once pages are too sparse to pay, the rest goes to the hash table. */
enum {
    SMALL_DIGITS = 9,
    PAGE_SIZE = 1024,
    FREE_PAGES = 2048,
    VALUES_PER_PAGE = 128, /* the least that a further page must hold, on average */
    HASH_ENTRY_BYTES = 48, /* with room for the table to double */
    CHUNK_BYTES = 64 * 1024,
};

struct Dictionary {
    ValueKind kind;
    guint size;
    guint capacity;
    double *magnitudes; /* by code */
    const char **keys;  /* by code; NULL for a number in a page */
    guint32 *days;      /* by code; only for dates */
    GHashTable *codes;  /* by key */
    GPtrArray *pages;
    guint n_pages;
    gboolean pages_closed;
    GHashTable *spellings; /* by code */
    GStringChunk *strings;
    guint64 string_bytes;
};

static Code append(Dictionary *dictionary, double magnitude, const char *key)
{
    if (dictionary->size == dictionary->capacity) {
        dictionary->capacity = MAX(2 * dictionary->capacity, PAGE_SIZE);
        dictionary->magnitudes = g_renew(double, dictionary->magnitudes, dictionary->capacity);
        dictionary->keys = g_renew(const char *, dictionary->keys, dictionary->capacity);
        if (dictionary->kind == KIND_DATE)
            dictionary->days = g_renew(guint32, dictionary->days, dictionary->capacity);
    }
    if (dictionary->kind == KIND_DATE)
        dictionary->days[dictionary->size] = date_day_number(key);
    dictionary->magnitudes[dictionary->size] = magnitude;
    dictionary->keys[dictionary->size] = key;
    return dictionary->size++;
}

Dictionary *dictionary_new(ValueKind kind)
{
    Dictionary *dictionary = g_new0(Dictionary, 1);
    dictionary->kind = kind;
    dictionary->codes = g_hash_table_new(g_str_hash, g_str_equal);
    dictionary->pages = g_ptr_array_new_with_free_func(g_free);
    dictionary->spellings = g_hash_table_new(NULL, NULL);
    dictionary->strings = g_string_chunk_new(CHUNK_BYTES);
    append(dictionary, 0, "");
    return dictionary;
}

void dictionary_free(Dictionary *dictionary)
{
    g_free(dictionary->magnitudes);
    g_free(dictionary->keys);
    g_free(dictionary->days);
    g_hash_table_unref(dictionary->codes);
    g_ptr_array_unref(dictionary->pages);
    g_hash_table_unref(dictionary->spellings);
    g_string_chunk_free(dictionary->strings);
    g_free(dictionary);
}

static char *keep(Dictionary *dictionary, const char *text)
{
    dictionary->string_bytes += strlen(text) + 1 + HASH_ENTRY_BYTES;
    return g_string_chunk_insert(dictionary->strings, text);
}

static gboolean parse_small(const char *text, guint *value)
{
    guint digits = 0;
    for (*value = 0; text[digits] >= '0' && text[digits] <= '9' && digits < SMALL_DIGITS; digits++)
        *value = *value * 10 + (guint)(text[digits] - '0');
    return digits > 0 && text[digits] == '\0';
}

static Code *page_of(const Dictionary *dictionary, guint value)
{
    const guint page = value / PAGE_SIZE;
    return page < dictionary->pages->len ? dictionary->pages->pdata[page] : NULL;
}

static Code *add_page(Dictionary *dictionary, guint value)
{
    /* Closed for good: a later page would hide the values that went to the hash table. */
    dictionary->pages_closed |=
        dictionary->n_pages > FREE_PAGES + dictionary->size / VALUES_PER_PAGE;
    if (dictionary->pages_closed)
        return NULL;
    const guint page = value / PAGE_SIZE;
    if (page >= dictionary->pages->len)
        g_ptr_array_set_size(dictionary->pages, (int)page + 1);
    dictionary->n_pages++;
    return dictionary->pages->pdata[page] = g_new0(Code, PAGE_SIZE);
}

Code dictionary_add_small(Dictionary *dictionary, const char *text)
{
    guint value = 0;
    if (dictionary->kind != KIND_NUMBER || !parse_small(text, &value))
        return CODE_NULL;
    Code *page = page_of(dictionary, value);
    if (page == NULL && (page = add_page(dictionary, value)) == NULL)
        return CODE_NULL;
    Code *code = &page[value % PAGE_SIZE];
    if (*code == CODE_NULL)
        *code = append(dictionary, value, NULL);
    return *code;
}

Code dictionary_add(Dictionary *dictionary, const char *key)
{
    Code code = dictionary_add_small(dictionary, key);
    if (code == CODE_NULL)
        code = GPOINTER_TO_UINT(g_hash_table_lookup(dictionary->codes, key));
    if (code == CODE_NULL) {
        char *kept = keep(dictionary, key);
        code = append(dictionary, dictionary_magnitude_of(dictionary, key), kept);
        g_hash_table_insert(dictionary->codes, kept, GUINT_TO_POINTER(code));
    }
    return code;
}

Code dictionary_find(const Dictionary *dictionary, const char *key)
{
    guint value = 0;
    const Code *page = parse_small(key, &value) ? page_of(dictionary, value) : NULL;
    const Code code = page != NULL ? page[value % PAGE_SIZE]
                                   : GPOINTER_TO_UINT(g_hash_table_lookup(dictionary->codes, key));
    return code != CODE_NULL ? code : CODE_ABSENT;
}

char *dictionary_key(const Dictionary *dictionary, Code code)
{
    return dictionary->keys[code] != NULL
               ? g_strdup(dictionary->keys[code])
               : g_strdup_printf("%u", (guint)dictionary->magnitudes[code]);
}

void dictionary_offer_spelling(Dictionary *dictionary, Code code, const char *spelling)
{
    const char *known = g_hash_table_lookup(dictionary->spellings, GUINT_TO_POINTER(code));
    if (known == NULL || strcmp(spelling, known) < 0)
        g_hash_table_insert(dictionary->spellings, GUINT_TO_POINTER(code),
                            keep(dictionary, spelling));
}

char *dictionary_spelling(const Dictionary *dictionary, Code code)
{
    const char *spelling = g_hash_table_lookup(dictionary->spellings, GUINT_TO_POINTER(code));
    return spelling != NULL ? g_strdup(spelling) : dictionary_key(dictionary, code);
}

guint64 dictionary_key_hash(const char *key)
{
    guint small = 0;
    return parse_small(key, &small) ? small : hash_bytes(key, strlen(key));
}

guint64 dictionary_hash(const Dictionary *dictionary, Code code)
{
    const char *key = dictionary->keys[code];
    return key != NULL ? dictionary_key_hash(key) : (guint64)dictionary->magnitudes[code];
}

guint dictionary_size(const Dictionary *dictionary)
{
    return dictionary->size;
}

guint64 dictionary_bytes(const Dictionary *dictionary)
{
    return dictionary->size * (sizeof(double) + sizeof(char *)) + dictionary->string_bytes +
           dictionary->pages->len * sizeof(Code *) +
           dictionary->n_pages * (PAGE_SIZE * sizeof(Code));
}

const double *dictionary_magnitudes(const Dictionary *dictionary)
{
    return dictionary->magnitudes;
}

const guint32 *dictionary_days(const Dictionary *dictionary)
{
    return dictionary->days;
}

double dictionary_magnitude_of(const Dictionary *dictionary, const char *key)
{
    enum { LEADING_BYTES = 13, BASE = 16 };
    if (dictionary->kind != KIND_DATE)
        return dictionary->kind == KIND_NUMBER ? g_ascii_strtod(key, NULL) : 0;
    /* The first characters as digits of base 16, in which '-' is 1. All lower characters share 0
     * and all higher ones 15, and nothing after those counts. */
    double magnitude = 0;
    gboolean ended = FALSE;
    for (guint i = 0; i < LEADING_BYTES; i++) {
        const int digit = ended ? 0 : CLAMP((guchar)key[i] - '-' + 1, 0, BASE - 1);
        magnitude = magnitude * BASE + digit;
        ended |= digit == 0 || digit == BASE - 1;
    }
    return magnitude;
}

int dictionary_compare(const Dictionary *dictionary, Code code, const char *key)
{
    g_autofree char *own = dictionary_key(dictionary, code);
    return dictionary->kind == KIND_NUMBER ? number_compare(own, key) : strcmp(own, key);
}

int dictionary_order(const Dictionary *dictionary, Code a, Code b)
{
    const double *magnitudes = dictionary->magnitudes;
    if (a == b || magnitudes[a] != magnitudes[b])
        return (magnitudes[a] > magnitudes[b]) - (magnitudes[a] < magnitudes[b]);
    g_autofree char *key = dictionary_key(dictionary, b);
    return dictionary_compare(dictionary, a, key);
}

int dictionary_order_by_hash(const Dictionary *dictionary, Code a, Code b)
{
    const guint64 first = dictionary_hash(dictionary, a);
    const guint64 second = dictionary_hash(dictionary, b);
    if (first != second)
        return first < second ? -1 : 1;
    /* Texts such as "7" and "007" have one hash. */
    g_autofree char *key = dictionary_key(dictionary, b);
    return dictionary_compare(dictionary, a, key);
}
