#include "format/quotes.h"

const char *quotes_skip(const char *at)
{
    const char quote = *at;
    for (at++; *at != '\0'; at++) {
        if (*at == '\\' && at[1] != '\0')
            at++;
        else if (*at == quote && *++at != quote)
            return at;
    }
    return NULL;
}

gboolean quotes_open_at(const char *start, const char *at)
{
    return (*at == '\'' || *at == '"') &&
           (at == start || !(g_ascii_isalnum(at[-1]) || (guchar)at[-1] >= 0x80));
}
