#include "base/error.h"

GQuark error_quark(void)
{
    return g_quark_from_static_string("hornview-error");
}

gboolean fail(GError **error, ErrorCode code, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_propagate_error(error, g_error_new_valist(HORNVIEW_ERROR, (int)code, format, args));
    va_end(args);
    return FALSE;
}

gboolean fail_at(GError **error, Place place, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_propagate_error(error, g_error_new_valist(HORNVIEW_ERROR, ERROR_INPUT, format, args));
    va_end(args);
    return error_locate(error, place);
}

gboolean error_locate(GError **error, Place place)
{
    if (place.file == NULL)
        return FALSE;
    if (place.line == 0)
        g_prefix_error(error, "%s: ", place.file);
    else if (place.column == 0)
        g_prefix_error(error, "%s:%u: ", place.file, place.line);
    else
        g_prefix_error(error, "%s:%u:%u: ", place.file, place.line, place.column);
    return FALSE;
}

gboolean error_advise(GError **error, const char *format, ...)
{
    if (error == NULL || *error == NULL)
        return FALSE;
    va_list args;
    va_start(args, format);
    g_autofree char *advice = g_strdup_vprintf(format, args);
    va_end(args);
    g_autofree char *message = (*error)->message;
    (*error)->message = g_strconcat(message, "\n  ", advice, NULL);
    return FALSE;
}

gboolean error_is(const GError *error, ErrorCode code)
{
    return g_error_matches(error, HORNVIEW_ERROR, (int)code);
}

gboolean error_is_unreachable(const GError *error)
{
    return error_is(error, ERROR_CONNECT) || error_is(error, ERROR_TLS) ||
           error_is(error, ERROR_NO_TLS);
}

gboolean error_pass(GError **error, GError **cause)
{
    g_propagate_error(error, g_steal_pointer(cause));
    return FALSE;
}
