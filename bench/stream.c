/* The floor for any learner that reads the data: streams tables through the client library, and
 * only counts the rows. Prints the rows and the seconds.
 *
 * Usage: stream SOCKET DATABASE TABLE... */
#include <stdio.h>

#include "db/db.h"

static gboolean count_row(Row row G_GNUC_UNUSED, void *count, GError **error G_GNUC_UNUSED)
{
    ++*(guint64 *)count;
    return TRUE;
}

int main(int argc, char **argv)
{
    if (argc < 4)
        return 2;
    const DbConfig config = {
        .socket = argv[1], .database = argv[2], .user = "root", .no_defaults = TRUE};
    g_autoptr(GError) error = NULL;
    g_autoptr(Db) db = db_open(&config, &error);
    g_autoptr(GTimer) timer = g_timer_new();
    guint64 count = 0;
    for (int i = 3; error == NULL && i < argc; i++) {
        g_autofree char *query = sql_format(db->dialect, "SELECT * FROM %I", argv[i]);
        db_stream(db, query, count_row, &count, &error);
    }
    if (error != NULL) {
        fprintf(stderr, "stream: %s\n", error->message);
        return 1;
    }
    printf("%" G_GUINT64_FORMAT " %f\n", count, g_timer_elapsed(timer, NULL));
    return 0;
}
