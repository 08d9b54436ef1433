#include "format/data/occurrences.h"

void occurrences_add(Occurrences *occurrences, guint line)
{
    if (occurrences->count++ == 0)
        occurrences->first_line = line;
}

void occurrences_note(Occurrences occurrences, const Notes *notes, NoteLevel level,
                      const char *path, const char *what)
{
    if (occurrences.count == 1)
        note(notes, level, "%s:%u: %s", path, occurrences.first_line, what);
    else if (occurrences.count > 1)
        note(notes, level, "%s:%u: %s (and %" G_GUINT64_FORMAT " more like it)", path,
             occurrences.first_line, what, occurrences.count - 1);
}
