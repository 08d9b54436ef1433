/* How often each of some strings has been met. */
#pragma once

#include <glib.h>

GHashTable *census_new(void);
guint census_count(GHashTable *census, const char *text);
void census_add(GHashTable *census, const char *text, guint count);

/* The strings that were met from `least` to `most` times, borrowed, the commonest first. */
GPtrArray *census_common(GHashTable *census, guint least, guint most);
