/* Why a search ended. */
#pragma once

#include <glib.h>

typedef struct {
    const char *why; /* for the user, and never freed; NULL while the search goes on */
    gboolean out_of_time;
} Stop;

#define STOP_ALL_COVERED ((Stop){"every positive is covered", FALSE})
#define STOP_OUT_OF_TIME ((Stop){"ran out of time (--run-time)", TRUE})

Stop stop_at_max_rules(guint max_rules);

/* Any other reason. The words are copied. */
Stop stop_because(const char *why);
