#include "db/server/depth.h"

#include "base/error.h"

gboolean depth_exceeds_default(Db *db, const char *probe, gboolean *too_deep, GError **error)
{
    *too_deep = FALSE;
    if (!dialect_is_mysql(db->dialect))
        return TRUE;
    /* Older MariaDB cuts without even a warning. But if the last round allowed adds no row, the
     * result is whole. MySQL fails at the limit instead. */
    const char *limit = dialect_recursion_limit(db->dialect);
    guint64 rounds = 0;
    if (!db_count(db, &rounds, error, "SELECT @@GLOBAL.%s", limit))
        return FALSE;
    guint64 counts[2] = {0, 0};
    gboolean ok = TRUE;
    for (guint less = 0; ok && less < 2 && !*too_deep; less++) {
        g_autoptr(GError) cause = NULL;
        ok = db_run(db, error, "SET SESSION %s = %u", limit,
                    (guint)CLAMP(rounds, 1, G_MAXUINT) - less);
        if (ok && !db_count(db, &counts[less], &cause, "%s", probe)) {
            *too_deep = error_is(cause, ERROR_FAILED) && db->refusal == REFUSAL_TOO_DEEP;
            ok = *too_deep || error_pass(error, &cause);
        }
    }
    *too_deep |= counts[0] != counts[1];
    return db_run(db, ok ? error : NULL, "SET SESSION %s = 4294967295", limit) && ok;
}
