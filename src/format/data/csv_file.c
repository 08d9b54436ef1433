#include "format/data/csv_file.h"

#include <csv.h>
#include <string.h>

void csv_file_add_row(GString *out, const char *const *cells)
{
    for (const char *const *cell = cells; *cell != NULL; cell++) {
        const char first = (*cell)[strspn(*cell, " ")];
        g_autofree char *safe = g_strconcat(
            first != '\0' && strchr("=+-@\t\r\n", first) != NULL ? "'" : "", *cell, NULL);
        const gsize start = out->len;
        g_string_set_size(out, start + csv_write(NULL, 0, safe, strlen(safe)));
        csv_write(out->str + start, out->len - start, safe, strlen(safe));
        g_string_append_c(out, cell[1] != NULL ? ',' : '\n');
    }
}
