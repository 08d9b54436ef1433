#include "cli/command.h"

#include "base/names.h"

const Command *const COMMANDS[] = {
    &command_load,     &command_learn,
    &command_discover, &command_score,
    &command_list,     &command_show,
    &command_explain,  &command_check,
    &command_export,   &command_report,
    &command_rollback, &command_refresh,
    &command_drop,     NULL,
};

const Command *command_find(const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (const Command *const *command = COMMANDS; *command != NULL; command++) {
        if (g_str_equal((*command)->name, name))
            return *command;
        g_ptr_array_add(names, (char *)(*command)->name);
    }
    fail(error, ERROR_INPUT, "unknown command '%s'; 'hornview --help' lists them", name);
    name_suggest(error, names, name);
    return NULL;
}
