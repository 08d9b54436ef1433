/* Shows notes on standard error. On a terminal, progress takes one line, which is redrawn with the
 * time so far; elsewhere each step is a line of its own, as a log needs. */
#pragma once

#include <pthread.h>

#include "base/notes.h"

typedef struct {
    const gboolean *quiet; /* then only warnings are shown */
    pthread_mutex_t lock;  /* not a GMutex, which ThreadSanitizer cannot see */
    pthread_cond_t ended;
    pthread_t clock; /* redraws the progress line */
    gboolean has_clock;
    char *progress;
    gint64 start;
} Messages;

void messages_init(Messages *messages, const gboolean *quiet);

/* For Notes, with a Messages as its data. */
void messages_show(NoteLevel level, const char *text, void *messages);

/* Removes the progress line, so that the result or an error can follow. */
void messages_end_progress(Messages *messages);
