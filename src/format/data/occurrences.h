/* Counts the lines of a file that call for one remark, so that it is made once. */
#pragma once

#include "base/notes.h"

/* How often something was met in a file, and where first. */
typedef struct {
    guint64 count;
    guint first_line;
} Occurrences;

void occurrences_add(Occurrences *occurrences, guint line);

/* Says `what` of the first, with the count of the others. Says nothing if there is none. */
void occurrences_note(Occurrences occurrences, const Notes *notes, NoteLevel level,
                      const char *path, const char *what);
