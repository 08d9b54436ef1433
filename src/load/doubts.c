#include "load/doubts.h"

#include <string.h>

#include "format/data/facts.h"

static gboolean is_call(const Record *record, const char *predicate, guint arity)
{
    return record->arity == arity && strcmp(record->predicate, predicate) == 0;
}

static gboolean is_mode(const Record *record)
{
    for (guint i = 0; i < record->arity; i++) {
        const Cell cell = record->cells[i];
        if (cell.quoted || *cell.text == '\0' || strchr("+-#", *cell.text) == NULL ||
            !g_ascii_isalpha(cell.text[1]))
            return FALSE;
    }
    return TRUE;
}

/* What the fact is to another learner, or NULL. */
static const char *foreign_meaning(const Record *record)
{
    if ((is_call(record, "pos", 1) || is_call(record, "neg", 1)) &&
        strchr(record->cells[0].text, '(') != NULL)
        return "an example for Popper; to take it as one, load the bias.pl beside it";
    if (is_call(record, "head_pred", 2) || is_call(record, "body_pred", 2))
        return "Popper's bias; to take it as that, load it as bias.pl, beside bk.pl and exs.pl";
    if (is_mode(record))
        return "a mode declaration; to take it as one, load a file that starts with the modes";
    return NULL;
}

gboolean doubts_raise(const Record *record, const Notes *notes)
{
    const Place place = record->place;
    const char *meaning = foreign_meaning(record);
    if (meaning != NULL) {
        note(notes, NOTE_WARNING, "%s:%u: loaded %s/%u as data, but this looks like %s", place.file,
             place.line, record->predicate, record->arity, meaning);
        return TRUE;
    }
    for (guint i = 0; i < record->arity; i++) {
        if (record->cells[i].quoted || !facts_has_variable(record->cells[i].text))
            continue;
        note(notes, NOTE_WARNING,
             "%s:%u: a fact of %s/%u has a variable, in %s; it is loaded as a constant, as if it "
             "were quoted",
             place.file, place.line, record->predicate, record->arity, record->cells[i].text);
        return TRUE;
    }
    return FALSE;
}
