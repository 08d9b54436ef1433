/* Gives each distinct value a small code. Two values get one code just when the server holds them
 * equal, because they are entered by their canonical key (see db/types.h). */
#pragma once

#include "base/column.h"

typedef guint32 Code;

#define CODE_NULL 0U
#define CODE_ABSENT G_MAXUINT32 /* of a value that is nowhere in the data */

typedef struct Dictionary Dictionary;

Dictionary *dictionary_new(ValueKind kind);
void dictionary_free(Dictionary *dictionary);

/* The code of `key`, which is entered if it is new. */
Code dictionary_add(Dictionary *dictionary, const char *key);

/* A fast path for numbers: the code of `text` if it spells a small whole number, else CODE_NULL. */
Code dictionary_add_small(Dictionary *dictionary, const char *text);

Code dictionary_find(const Dictionary *dictionary, const char *key);

/* The caller frees it. */
char *dictionary_key(const Dictionary *dictionary, Code code);

/* Where keys are opaque, a value is known by the least of the spellings offered for it. */
void dictionary_offer_spelling(Dictionary *dictionary, Code code, const char *spelling);

/* The value's spelling, or its key if none was offered. The caller frees it. */
char *dictionary_spelling(const Dictionary *dictionary, Code code);

/* A hash of the key, which does not depend on the order in which values were entered. */
guint64 dictionary_hash(const Dictionary *dictionary, Code code);
guint64 dictionary_key_hash(const char *key);

/* One more than the highest code. */
guint dictionary_size(const Dictionary *dictionary);
guint64 dictionary_bytes(const Dictionary *dictionary);

/* For numbers and dates: by code, a double that never orders two values wrongly, though it may
 * fail to tell them apart. Valid until the next value is entered. */
const double *dictionary_magnitudes(const Dictionary *dictionary);
double dictionary_magnitude_of(const Dictionary *dictionary, const char *key);

/* For dates: by code, the number of the day, or 0 for a date that is none. Valid as long. */
const guint32 *dictionary_days(const Dictionary *dictionary);

/* Orders a value exactly against `key`, as strcmp() does. */
int dictionary_compare(const Dictionary *dictionary, Code code, const char *key);

/* The same for two of its values. */
int dictionary_order(const Dictionary *dictionary, Code a, Code b);

/* An arbitrary order of its values that does not depend on the order in which they were entered. */
int dictionary_order_by_hash(const Dictionary *dictionary, Code a, Code b);
