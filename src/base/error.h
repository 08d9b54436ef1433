/* The project's one error domain. The code decides the exit status. */
#pragma once

#include <glib.h>

#define HORNVIEW_ERROR (error_quark())

typedef enum {
    ERROR_FAILED,  /* something broke while running */
    ERROR_INPUT,   /* bad usage, or a bad file, name or value */
    ERROR_ACCESS,  /* a refused login, or a missing privilege */
    ERROR_CONNECT, /* no connection, for another reason than the next two */
    ERROR_TLS,     /* no connection, because the TLS handshake or a certificate's check failed */
    ERROR_NO_TLS,  /* no connection, because the server offers no TLS */
    ERROR_MEMORY,  /* beyond the memory engine, as when the data is too large */
    ERROR_LOST,    /* the connection broke, so another attempt may work */
    ERROR_TIMEOUT, /* a statement ran too long */
    ERROR_INTERRUPTED, /* a signal asked us to stop */
} ErrorCode;

/* A position in an input file. A line or column of 0 is unknown. `file` is interned, or NULL. */
typedef struct {
    const char *file;
    guint line;
    guint column;
} Place;

GQuark error_quark(void);

/* Both set `error` and return FALSE, so that a caller can write `return fail(...)`. */
gboolean fail(GError **error, ErrorCode code, const char *format, ...) G_GNUC_PRINTF(3, 4);
gboolean fail_at(GError **error, Place place, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Puts "file:line:column: " before an error that is already set. Returns FALSE. */
gboolean error_locate(GError **error, Place place);

/* Adds an indented line, which says what to do, to an error that is already set. Returns FALSE. */
gboolean error_advise(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

gboolean error_is(const GError *error, ErrorCode code);

/* Whether a server could not be reached, so that it never judged the login. */
gboolean error_is_unreachable(const GError *error);

/* Moves `cause` into `error`, leaving `*cause` NULL. Returns FALSE. */
gboolean error_pass(GError **error, GError **cause);
