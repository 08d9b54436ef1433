#include "schema/omissions.h"

static void omission_clear(void *omission)
{
    g_free(((Omission *)omission)->name);
    g_free(((Omission *)omission)->why);
}

Omissions *omissions_new(void)
{
    Omissions *omissions = g_array_new(FALSE, FALSE, sizeof(Omission));
    g_array_set_clear_func(omissions, omission_clear);
    return omissions;
}

void omissions_add(Omissions *omissions, gboolean matters, const char *name, const char *why_format,
                   ...)
{
    va_list args;
    va_start(args, why_format);
    g_autofree char *why = g_strdup_vprintf(why_format, args);
    va_end(args);
    for (guint i = 0; i < omissions->len; i++) {
        const Omission *known = &g_array_index(omissions, Omission, i);
        if (g_str_equal(known->name, name) && g_str_equal(known->why, why))
            return;
    }
    g_array_append_vals(omissions, &(Omission){g_strdup(name), g_steal_pointer(&why), matters}, 1);
}
