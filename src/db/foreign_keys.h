/* The foreign keys that the catalog declares. */
#pragma once

#include "db/db.h"
#include "db/location.h"

typedef struct {
    Location child;
    Location parent;
    GPtrArray *columns;        /* interned names */
    GPtrArray *parent_columns; /* on SQLite, NULL stands for a column of the primary key */
} ForeignKey;

/* An empty array that owns its ForeignKeys. */
GPtrArray *foreign_keys_new(void);

/* The ForeignKeys between the tables of one schema. */
GPtrArray *foreign_keys_within(Db *db, const char *schema, GError **error);

/* Those from any schema to another, but not the copies that partitions have. MySQL shows only the
 * keys of tables that the account has a privilege on. The server must have schemas. */
GPtrArray *foreign_keys_across(Db *db, GError **error);
