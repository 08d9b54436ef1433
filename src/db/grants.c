#include "db/grants.h"

#include <string.h>

#include "base/error.h"
#include "base/names.h"
#include "db/capability.h"
#include "db/server/server.h"

void grants_advise(const Db *db, GError **error)
{
    if (!error_is(*error, ERROR_ACCESS) || db->account == NULL)
        return;
    for (const GrantHint *hint = db->dialect.server->grant_hints;
         hint != NULL && hint->refusal != NULL; hint++) {
        g_autoptr(GRegex) refusal =
            g_regex_new(hint->refusal, G_REGEX_DOTALL | G_REGEX_RAW, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        if (g_regex_match(refusal, (*error)->message, 0, &match)) {
            g_autofree char *grant = g_match_info_expand_references(match, hint->grant, NULL);
            error_advise(error, "it takes: GRANT %s TO %s;", grant, db->account);
            return;
        }
    }
}

/* Each fails for want of a privilege before it looks for the object, and none makes one. */
static gboolean probe_with_faults(Db *db, const char *name, GError **error)
{
    static const char *const attempts[] = {
        "DROP TABLE IF EXISTS %s",
        "CREATE TABLE %s (a INT, a INT)",
        "CREATE VIEW %s (a, b) AS SELECT 1",
        "INSERT INTO %s VALUES (1)",
        "UPDATE %s SET a = 1",
        "DELETE FROM %s",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(attempts); i++) {
        g_autoptr(GError) cause = NULL;
        if (!db_run(db, &cause, attempts[i], name) && error_is(cause, ERROR_ACCESS))
            return error_pass(error, &cause);
    }
    return TRUE;
}

static gboolean probe_and_roll_back(Db *db, const char *name, GError **error)
{
    if (!db_begin(db, error))
        return FALSE;
    const gboolean ok = db_run(db, error, "CREATE VIEW %s AS SELECT 1", name);
    db_end(db, FALSE, NULL);
    return ok;
}

gboolean grants_check_writable(Db *db, const char *schema, GError **error)
{
    const gboolean rolls_back = dialect_has(db->dialect, CAPABILITY_TRANSACTIONAL_DDL);
    g_autofree char *unique = g_uuid_string_random();
    g_autofree char *name =
        sql_format(db->dialect, "%T", schema, name_make("hornview_probe_%.8s", unique));
    if ((rolls_back ? probe_and_roll_back : probe_with_faults)(db, name, error))
        return TRUE;
    if (!error_is(*error, ERROR_ACCESS))
        return FALSE;
    /* The advice for the one refused statement gives way to that for all. */
    (*error)->message[strcspn((*error)->message, "\n")] = '\0';
    g_prefix_error(error, "cannot write to %s: ", schema != NULL ? schema : "the database");
    if (db->account == NULL || db->refusal == REFUSAL_READ_ONLY)
        return FALSE;
    g_autofree char *grant =
        sql_format(db->dialect, SERVER_SQL(db->dialect, grant_writing), schema, db->account);
    return error_advise(error, "it takes: %s", grant);
}
