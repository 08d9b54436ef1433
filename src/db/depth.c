#include "db/depth.h"

#include "db/server/server.h"

gboolean depth_exceeds_default(Db *db, const char *probe, gboolean *too_deep, GError **error)
{
    const Server *server = db->dialect.server;
    *too_deep = FALSE;
    return server->exceeds_depth == NULL || server->exceeds_depth(db, probe, too_deep, error);
}
