/* Reads a server's version and sets a session's variables, for the files of the servers. */
#pragma once

#include "db/query.h"

/* How long a statement waits for another session's lock. */
#define LOCK_WAIT_SECONDS "5"

/* What follows if the server refuses an assignment. */
typedef enum {
    SETTING_NEEDED,    /* results would be wrong without it, so the session fails */
    SETTING_PROTECTS,  /* it shields the server's other users, so a warning is due */
    SETTING_OPTIMISES, /* only our own speed suffers */
} Importance;

typedef struct {
    Importance importance;
    gboolean applies;
    const char *text; /* what follows SET SESSION */
} Assignment;

gboolean variable_set(Db *db, const Assignment *assignment, GError **error);

/* Sets all in one statement or, if the server refuses that, one by one. */
gboolean variables_set(Db *db, const Assignment *assignments, gsize count, GError **error);

/* The server's own limit on a statement, which still holds if we are killed; 0 for none. */
guint variable_timeout_milliseconds(const Db *db);

/* "10.11.19-MariaDB" as Dialect has it. */
guint variable_parse_version(const char *text);
