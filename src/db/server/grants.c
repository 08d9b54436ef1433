#include "db/server/grants.h"

#include "base/error.h"

/* A refusal, and the privilege and object that it asks for. */
static const struct {
    const char *pattern;
    const char *grant;
} REFUSALS[] = {
    {"^(?:ANY|SHOW) command denied .* for table (`.*`\\.`.*`)$", "SELECT ON \\1"},
    {"^([A-Z ]+) command denied .* for table (`.*`\\.`.*`)$", "\\1 ON \\2"},
    {"^([A-Z ]+) command denied .* table '(.*)'$", "\\1 ON `\\2`"},
    {"^Access denied for user .* to database '(.*)'$", "SELECT ON `\\1`.*"},
    {"^.*you need .* (SLAVE MONITOR|REPLICATION CLIENT) privilege.*$", "\\1 ON *.*"},
    {"^ERROR: +permission denied for (?:table|view|materialized view) (.*)$", "SELECT ON \"\\1\""},
    {"^ERROR: +permission denied for schema ([^\n]*).*$", "USAGE ON SCHEMA \"\\1\""},
};

gboolean grants_advise(const Db *db, GError **error)
{
    for (gsize i = 0; error != NULL && error_is(*error, ERROR_ACCESS) && db->account != NULL &&
                      i < G_N_ELEMENTS(REFUSALS);
         i++) {
        g_autoptr(GRegex) refusal =
            g_regex_new(REFUSALS[i].pattern, G_REGEX_DOTALL | G_REGEX_RAW, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match(refusal, (*error)->message, 0, &match))
            continue;
        g_autofree char *grant = g_match_info_expand_references(match, REFUSALS[i].grant, NULL);
        return error_advise(error, "it takes: GRANT %s TO %s;", grant, db->account);
    }
    return FALSE;
}
