#include "db/location.h"
#include "base/names.h"

#include <string.h>

Location location_read(const char *name)
{
    g_autoptr(GString) schema = g_string_new(NULL);
    const char *at = name;
    for (gboolean quoted = FALSE; *at != '\0' && (quoted || *at != '.'); at++) {
        if (*at != '"')
            g_string_append_c(schema, *at);
        else if (quoted && at[1] == '"')
            g_string_append_c(schema, *at++);
        else
            quoted = !quoted;
    }
    if (schema->len == 0 || *at == '\0' || at[1] == '\0')
        return (Location){NULL, g_intern_string(name)};
    return (Location){g_intern_string(schema->str), g_intern_string(at + 1)};
}

Location location_of(const char *schema, const char *name)
{
    return location_is_in_name(schema) ? location_read(name)
                                       : (Location){g_intern_string(schema), g_intern_string(name)};
}

const char *location_name(Location location, const char *working)
{
    if (g_strcmp0(location.schema, working) == 0)
        return location.table;
    g_autofree char *quoted = name_quoted(location.schema, '"');
    return name_phrase("%s.%s", strpbrk(location.schema, ".\"") != NULL ? quoted : location.schema,
                       location.table);
}
