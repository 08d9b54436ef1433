#include "db/capability.h"

#include "db/server/server.h"

gboolean dialect_has(Dialect dialect, Capability capability)
{
    return (dialect.server->capabilities(dialect) & capability) != 0;
}

gboolean dialect_has_recursion(Dialect dialect)
{
    return dialect_has(dialect, CAPABILITY_RECURSION);
}

gboolean dialect_same_product(Dialect a, Dialect b)
{
    return g_str_equal(a.product, b.product);
}

const char *dialect_family_name(guint family)
{
    return server_at(family) != NULL ? server_at(family)->name : NULL;
}

Dialect dialect_for_family(Dialect own, guint family)
{
    const Server *server = server_at(family);
    return own.server == server ? own : server_usual_dialect(server);
}

const char *dialect_byte_collation(Dialect dialect)
{
    return g_intern_static_string(dialect.server->byte_collation);
}

const char *dialect_long_text(Dialect dialect)
{
    return SERVER_SQL(dialect, long_text);
}
