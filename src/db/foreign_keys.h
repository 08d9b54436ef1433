/* The foreign keys that the catalog declares. */
#pragma once

#include "db/location.h"
#include "db/query.h"

enum { FOREIGN_KEYS_TABLE_LIMIT = 10000 };

typedef struct {
    Location child;
    Location parent;
    GPtrArray *columns;        /* interned names */
    GPtrArray *parent_columns; /* on SQLite, NULL stands for a column of the primary key */
} ForeignKey;

/* The ForeignKeys between the tables of one schema. */
GPtrArray *foreign_keys_within(Db *db, const char *schema, GError **error);

/* Those from the schema `from`, or from any if that is NULL, to another; but not the copies that
 * partitions have. MySQL shows only the keys of tables that the account has a privilege on. The
 * server must have schemas. */
GPtrArray *foreign_keys_across(Db *db, const char *from, GError **error);

/* Whether listing those of all schemas would make the server open more than
 * FOREIGN_KEYS_TABLE_LIMIT tables. */
gboolean foreign_keys_are_costly(Db *db);
