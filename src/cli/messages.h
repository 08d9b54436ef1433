/* Shows notes on standard error. On a terminal, progress takes one line, which is redrawn with the
 * time so far; elsewhere each step is a line of its own, as a log needs. */
#pragma once

#include "base/notes.h"

typedef struct {
    const gboolean *quiet; /* then only warnings are shown */
    GMutex lock;
    GCond ended;
    GThread *clock; /* redraws the progress line; NULL while there is none */
    char *progress;
    gint64 start;
} Messages;

void messages_init(Messages *messages, const gboolean *quiet);

/* For Notes, with a Messages as its data. */
void messages_show(NoteLevel level, const char *text, void *messages);

/* Removes the progress line, so that the result or an error can follow. */
void messages_end_progress(Messages *messages);
