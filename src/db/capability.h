/* What a kind of server can do, for the code that must plan around it. Nothing outside db/ and
 * sqlgen/ asks which server it talks to: it asks here, or has db/server/ do the job. */
#pragma once

#include "db/sql.h"

typedef enum {
    CAPABILITY_SCHEMAS,
    /* A rollback undoes CREATE and DROP. Without it, each of those commits. */
    CAPABILITY_TRANSACTIONAL_DDL,
    /* It runs the procedures of sql/refresh.sql. */
    CAPABILITY_REFRESH_PROCEDURES,
    /* A column has a width and a scale, and its values are made to fit them. */
    CAPABILITY_SIZED_COLUMNS,
    /* A view keeps the tables and views that it reads from being dropped or retyped. */
    CAPABILITY_VIEW_DEPENDENCIES,
    /* A view can be replaced by one with other columns, in one statement. */
    CAPABILITY_REPLACE_ANY_VIEW,
    /* The columns of a UNION or of a recursive view keep the collation of their values. */
    CAPABILITY_VIEWS_KEEP_COLLATION,
    /* The catalog lists only the tables that the account has a privilege on. */
    CAPABILITY_PRIVATE_CATALOG,
    /* One query may name a temporary table twice. */
    CAPABILITY_REOPEN_TEMPORARY,
    /* A name may have characters of four bytes, such as emoji. */
    CAPABILITY_FOUR_BYTE_NAMES,
    /* Text of any length may be indexed, if only by its start. */
    CAPABILITY_INDEX_LONG_TEXT,
    /* Text of any declared length fits in a row. */
    CAPABILITY_UNLIMITED_ROWS,
    /* GROUP BY does not sort unless it is asked to. */
    CAPABILITY_UNSORTED_GROUPS,
    /* Dates are compared as moments, and not as the text that was stored. */
    CAPABILITY_DATES,
    /* It can tell whether a text is JSON before it looks inside. */
    CAPABILITY_JSON_IN_TEXT,
    /* CREATE INDEX takes a call such as LOWER(name) for a column. */
    CAPABILITY_EXPRESSION_INDEXES,
    /* Analysing one table takes no longer when there are many others. */
    CAPABILITY_SEPARATE_STATISTICS,
    N_CAPABILITIES,
} Capability;

gboolean dialect_has(Dialect dialect, Capability capability);

/* Whether both are the same product, in whatever version. */
gboolean dialect_same_product(Dialect a, Dialect b);

/* The families of servers that a script can be written for. MySQL's includes MariaDB. */
typedef enum { FAMILY_MYSQL, FAMILY_POSTGRESQL, FAMILY_SQLITE } Family;

/* The dialect of a script for `family`: `own` if that belongs to it, or else a common version. */
Dialect dialect_for_family(Dialect own, Family family);

/* The collation that compares text as bytes, interned; NULL where that needs none. */
const char *dialect_byte_collation(Dialect dialect);

/* The type of text without a limit on its length. */
const char *dialect_long_text(Dialect dialect);
