#include "learn/stop.h"

#include "base/names.h"
#include "base/notes.h"

Stop stop_at_max_rules(guint max_rules)
{
    return stop_because(
        name_phrase("reached %u rule%s (--max-rules)", max_rules, plural(max_rules)));
}

Stop stop_because(const char *why)
{
    return (Stop){g_intern_string(why), FALSE};
}
