/* What a run on a table has left out, and why. */
#pragma once

#include <glib.h>

typedef struct {
    char *name;
    char *why;
    gboolean matters; /* a user would not expect it, so it is worth saying unasked */
} Omission;

#define OMITTED_UNJOINED "which no short chain of joins reaches"

/* An array of Omission. */
typedef GArray Omissions;

Omissions *omissions_new(void);

/* Adds one, unless it is there already. */
void omissions_add(Omissions *omissions, gboolean matters, const char *name, const char *why_format,
                   ...) G_GNUC_PRINTF(4, 5);
