#include "base/budget.h"

#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/error.h"

gboolean budget_take(Budget *budget, guint64 bytes, GError **error)
{
    if (budget == NULL || atomic_fetch_add(&budget->used, bytes) + bytes <= budget->limit)
        return TRUE;
    budget->used -= bytes;
    if (error == NULL)
        return FALSE;
    g_autofree char *limit = g_format_size_full(budget->limit, G_FORMAT_SIZE_IEC_UNITS);
    return fail(error, ERROR_MEMORY, "the data needs more than %s of memory (--max-memory)", limit);
}

void budget_return(Budget *budget, guint64 bytes)
{
    if (budget != NULL)
        budget->used -= bytes;
}

/* The number that follows `label` in a file, or `otherwise`. */
static guint64 read_number(const char *path, const char *label, guint64 otherwise)
{
    g_autofree char *text = NULL;
    const char *found = g_file_get_contents(path, &text, NULL, NULL) ? strstr(text, label) : NULL;
    if (found == NULL)
        return otherwise;
    const char *start = found + strlen(label);
    char *end = NULL;
    const guint64 number = g_ascii_strtoull(start, &end, 10);
    return end == start ? otherwise : number;
}

/* The tightest limit on our control group or any above it, in either version of the interface. */
static guint64 control_group_limit(void)
{
    guint64 limit = read_number("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", G_MAXUINT64);
    g_autofree char *groups = NULL;
    char *group = g_file_get_contents("/proc/self/cgroup", &groups, NULL, NULL)
                      ? strstr(groups, "0::")
                      : NULL;
    for (char *end = group != NULL ? strchr(group, '\n') : NULL; end != NULL;
         end = strrchr(group, '/')) {
        *end = '\0';
        g_autofree char *path =
            g_strconcat("/sys/fs/cgroup", group + strlen("0::"), "/memory.max", NULL);
        const guint64 own = read_number(path, "", G_MAXUINT64);
        limit = MIN(limit, own);
    }
    return limit;
}

guint64 memory_available(void)
{
    enum { KIB = 1024 };
    const guint64 installed = (guint64)sysconf(_SC_PHYS_PAGES) * (guint64)sysconf(_SC_PAGESIZE);
    guint64 available = read_number("/proc/meminfo", "MemAvailable:", installed / KIB) * KIB;
    const guint64 group = control_group_limit();
    available = MIN(available, group);

    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
        /* Arrays that double reserve more addresses than they fill. */
        const guint64 mapped = read_number("/proc/self/status", "VmSize:", 0) * KIB;
        const guint64 left = address_space.rlim_cur - MIN(mapped, address_space.rlim_cur);
        available = MIN(available, left / 2);
    }
    return available;
}
