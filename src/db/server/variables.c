#include "db/server/variables.h"

#include "base/error.h"

gboolean variable_set(Db *db, const Assignment *assignment, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (!assignment->applies || db_run(db, &cause, "SET SESSION %s", assignment->text))
        return TRUE;
    if (assignment->importance == SETTING_NEEDED || db->fault != NULL ||
        error_is(cause, ERROR_INTERRUPTED)) {
        g_prefix_error(&cause, "cannot set %s: ", assignment->text);
        return error_pass(error, &cause);
    }
    if (assignment->importance == SETTING_PROTECTS)
        note(db->config.notes, NOTE_WARNING, "going on without %s, which the server refuses: %s",
             assignment->text, cause->message);
    return TRUE;
}

gboolean variables_set(Db *db, const Assignment *assignments, gsize count, GError **error)
{
    g_auto(Sql) all = sql_new(db->dialect);
    for (gsize i = 0; i < count; i++) {
        if (assignments[i].applies)
            sql_item(&all, ", ", "%s", assignments[i].text);
    }
    g_autoptr(GError) refusal = NULL;
    if (all.text->len == 0 || db_run(db, &refusal, "SET SESSION %s", all.text->str))
        return TRUE;
    for (gsize i = 0; i < count; i++) {
        if (!variable_set(db, &assignments[i], error))
            return FALSE;
    }
    return TRUE;
}

guint variable_timeout_milliseconds(const Db *db)
{
    return (guint)MIN((db->config.statement_timeout + 999) / 1000, G_MAXINT32);
}

guint variable_parse_version(const char *text)
{
    guint version = 0;
    for (guint part = 0; part < 3; part++) {
        char *end = NULL;
        version = version * 100 + (guint)MIN(g_ascii_strtoull(text, &end, 10), 99);
        text = end + (*end == '.');
    }
    return version;
}
