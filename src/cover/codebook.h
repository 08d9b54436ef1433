/* Reads the server's rows as codes, with one dictionary for each way of comparing values. */
#pragma once

#include "base/budget.h"
#include "cover/coded.h"
#include "db/db.h"
#include "logic/relation.h"

typedef struct Codebook Codebook;

Codebook *codebook_new(Dialect dialect);
void codebook_free(Codebook *book);

/* The dictionary of a column. It is made by the first call for a column that compares alike, which
 * must not be while threads run. */
Dictionary *codebook_dictionary(Codebook *book, const Column *column);

typedef struct {
    const Relation *relation;
    const gboolean *spelled; /* by column: whether rules may name its values; NULL for all */
    gboolean distinct;       /* let the server drop repeated rows */
    const char *rest;        /* SQL to follow "FROM ... AS hv_t"; may be NULL */
    Budget *budget;          /* may be NULL */
} Reading;

/* Streams a relation's rows into a new table. */
CodedTable *codebook_read(Codebook *book, Db *db, const Reading *reading, GError **error);

/* The constant that a rule uses for a value of `column`. The caller frees it. */
char *codebook_constant(Codebook *book, const Column *column, Code code);

/* The same, for a canonical key that the server has just returned. NULL if the key is opaque and
 * has come into the data since its column was read. */
char *codebook_constant_for_key(Codebook *book, const Column *column, const char *key);

/* The canonical key of a constant. Asks the server if only it can tell. */
char *codebook_key(const Codebook *book, Db *db, const Column *column, const char *constant,
                   GError **error);

/* type_canonical(), or an error that names the column. */
char *codebook_canonical(const Codebook *book, const Column *column, const char *text,
                         GError **error);

/* type_key_is_opaque() on the codebook's server. */
gboolean codebook_is_opaque(const Codebook *book, const Column *column);
