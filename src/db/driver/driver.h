/* What a driver provides. db.c picks one by the configuration. */
#pragma once

#include "base/error.h"
#include "db/connection.h"

struct Driver {
    /* Sets db->handle, even if it fails, and the server of db->dialect. */
    gboolean (*open)(Db *db, const DbConfig *config, GError **error);
    void (*close)(Db *db);
    /* As db_stream(); also sets db->changed, or db->refusal. */
    gboolean (*query)(Db *db, const char *statement, RowFunc on_row, void *data, GError **error);
    /* Stops a running statement from another thread, where there is no server to ask. May be NULL.
     */
    void (*cancel)(Db *db);
    gboolean comments_last;  /* it looks at a statement's first word, so no comment may lead */
    gboolean always_streams; /* it hands over each row as that arrives, whatever the server */
};

extern const Driver driver_mysql;
extern const Driver driver_odbc;

/* What one of MySQL's error numbers means to us, on either driver. */
ErrorCode driver_mysql_error_code(guint number);
/* The same for a failure to connect: ERROR_ACCESS, ERROR_TLS or ERROR_CONNECT. */
ErrorCode driver_mysql_connect_code(guint number);
/* The Refusal that one of those numbers stands for. */
Refusal driver_mysql_refusal(guint number);
