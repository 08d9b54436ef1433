#include "db/script.h"

#include "base/interrupt.h"

const char *const PHASE_NAMES[N_PHASES] = {"needs", "member", "check",  "probe", "table", "start",
                                           "round", "count",  "finish", "clean", "view"};

static void step_clear(void *step)
{
    g_free(((Step *)step)->statement);
}

Script *script_new(Dialect dialect)
{
    Script *script = g_new(Script, 1);
    *script = (Script){dialect, g_array_new(FALSE, FALSE, sizeof(Step))};
    g_array_set_clear_func(script->steps, step_clear);
    return script;
}

void script_free(Script *script)
{
    if (script != NULL)
        g_array_unref(script->steps);
    g_free(script);
}

void script_add(Script *script, Phase phase, const char *format, ...)
{
    Sql sql = sql_new(script->dialect);
    va_list args;
    va_start(args, format);
    sql_add_va(&sql, format, args);
    va_end(args);
    const Step step = {phase, sql_steal(&sql)};
    g_array_append_val(script->steps, step);
}

const char *script_find(const Script *script, Phase phase)
{
    for (guint i = 0; i < script->steps->len; i++) {
        if (script_at(script, i)->phase == phase)
            return script_at(script, i)->statement;
    }
    return NULL;
}

gboolean script_run(const Script *script, Db *db, Phase phase, GError **error)
{
    guint64 new_rows = 0;
    do {
        new_rows = 0;
        for (guint i = 0; i < script->steps->len; i++) {
            const Step *step = script_at(script, i);
            if ((step->phase == PHASE_COUNT ? PHASE_ROUND : step->phase) != phase)
                continue;
            if (!db_stream(db, step->statement, NULL, NULL, error))
                return FALSE;
            new_rows += step->phase == PHASE_COUNT ? db->changed : 0;
        }
    } while (new_rows > 0 && interrupt_check(error));
    return new_rows == 0;
}
