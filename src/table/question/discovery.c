#include "table/question/discovery.h"

void discovery_remark(const Discovery *discovery, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_ptr_array_add(discovery->remarks, g_strdup_vprintf(format, args));
    va_end(args);
}

void discovery_leave_out(const Discovery *discovery, gboolean matters, const char *table,
                         const char *column, const char *why)
{
    g_autofree char *name = g_strjoin(".", table, column, NULL);
    discovery_remark(discovery, "Left out: %s, %s.", name, why);
    omissions_add(discovery->omissions, matters, name, "%s", why);
}

gboolean discovery_is_key(const Discovery *discovery, guint member, guint column)
{
    return member == discovery->schema->subject && column_list_has(&discovery->key, column);
}
