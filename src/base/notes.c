#include "base/notes.h"

void note(const Notes *notes, NoteLevel level, const char *format, ...)
{
    if (notes == NULL)
        return;
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    notes->emit(level, text, notes->data);
}

const char *plural(guint64 count)
{
    return count == 1 ? "" : "s";
}
