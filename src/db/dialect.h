/* Which SQL to write: a kind of server, in one version and with the settings that matter. */
#pragma once

#include <glib.h>

typedef struct {
    const struct Server *server; /* see server/server.h */
    const char *product;         /* one of the server's `products` */
    guint version;               /* 10.11.19 is 101119 */
    gboolean folds_names;        /* names of tables that differ only in letter case are one */
    gboolean forces_keys;        /* the server refuses a table without a primary key */
} Dialect;

/* What dialect_has() can be asked. */
typedef enum {
    CAPABILITY_SCHEMAS = 1 << 0,
    /* A rollback undoes CREATE and DROP. Without it, each of those commits. */
    CAPABILITY_TRANSACTIONAL_DDL = 1 << 1,
    /* It runs the procedures of sql/refresh.sql. */
    CAPABILITY_REFRESH_PROCEDURES = 1 << 2,
    /* A column has a width and a scale, and its values are made to fit them. */
    CAPABILITY_SIZED_COLUMNS = 1 << 3,
    /* A view keeps the tables and views that it reads from being dropped or retyped. */
    CAPABILITY_VIEW_DEPENDENCIES = 1 << 4,
    /* A view can be replaced by one with other columns, in one statement. */
    CAPABILITY_REPLACE_ANY_VIEW = 1 << 5,
    /* The result of a UNION, a recursive view or a subquery keeps the collation of its values. */
    CAPABILITY_VIEWS_KEEP_COLLATION = 1 << 6,
    /* The catalog lists only the tables that the account has a privilege on. */
    CAPABILITY_PRIVATE_CATALOG = 1 << 7,
    /* One query may name a temporary table twice. */
    CAPABILITY_REOPEN_TEMPORARY = 1 << 8,
    /* A name may have characters of four bytes, such as emoji. */
    CAPABILITY_FOUR_BYTE_NAMES = 1 << 9,
    /* Text of any length may be indexed, if only by its start. */
    CAPABILITY_INDEX_LONG_TEXT = 1 << 10,
    /* Text of any declared length fits in a row. */
    CAPABILITY_UNLIMITED_ROWS = 1 << 11,
    /* GROUP BY does not sort unless it is asked to. */
    CAPABILITY_UNSORTED_GROUPS = 1 << 12,
    /* Dates are compared as moments, and not as the text that was stored. */
    CAPABILITY_DATES = 1 << 13,
    /* It can tell whether a text is JSON before it looks inside. */
    CAPABILITY_JSON_IN_TEXT = 1 << 14,
    /* CREATE INDEX takes a call such as LOWER(name) for a column. */
    CAPABILITY_EXPRESSION_INDEXES = 1 << 15,
    /* Analysing one table takes no longer when there are many others. */
    CAPABILITY_SEPARATE_STATISTICS = 1 << 16,
    /* It has WITH RECURSIVE, with several recursive branches. */
    CAPABILITY_RECURSION = 1 << 17,
    /* It can join two tables in linear time without an index. */
    CAPABILITY_HASH_JOINS = 1 << 18,
    /* A session can hold several named locks at once. */
    CAPABILITY_SEVERAL_LOCKS = 1 << 19,
} Capability;
