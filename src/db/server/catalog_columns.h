/* Maps each server's column types to ours. Only catalog.c calls this. */
#pragma once

#include "db/catalog.h"

/* Fills in table->columns. */
gboolean catalog_read_columns(Db *db, Table *table, GError **error);
