/* How the lower floors speak to the user without printing. */
#pragma once

#include <glib.h>

typedef enum {
    NOTE_PROGRESS, /* what is happening now */
    NOTE_INFO,     /* an assumption or a choice that the user should know of */
    NOTE_WARNING,  /* something that is probably a mistake */
} NoteLevel;

typedef struct {
    void (*emit)(NoteLevel level, const char *text, void *data);
    void *data;
} Notes;

/* Sends one note. With NULL for `notes` it is dropped. */
void note(const Notes *notes, NoteLevel level, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* "s" unless `count` is 1. */
const char *plural(guint64 count);
