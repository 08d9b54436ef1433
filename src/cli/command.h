/* The commands. Each is described, and its result printed, in a file of its own. */
#pragma once

#include "cli/option_table.h"
#include "run/run.h"

typedef enum {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_NO_ACCESS = 3,
    EXIT_NO_RULE = 4,
    EXIT_DRIFT = 5,
    EXIT_INTERRUPTED = 130,
} ExitStatus;

enum { GROUPS_OF_ALL = GROUP_CONNECTION | GROUP_PLACE | GROUP_OUTPUT };

typedef struct {
    const char *name;
    const char *operands; /* for the usage line */
    guint least_operands;
    guint most_operands;
    guint groups; /* a set of OptionGroup */
    const char *summary;
    const char *description;
    const char *examples;
    RunFunc run;
    void (*print)(const json_t *result);          /* NULL if the result is a "document" */
    ExitStatus (*conclude)(const json_t *result); /* NULL if every result is a success */
} Command;

extern const Command command_load, command_learn, command_discover, command_score, command_list,
    command_show, command_drop, command_refresh, command_export, command_explain, command_check,
    command_report, command_rollback;

/* Ends in NULL. */
extern const Command *const COMMANDS[];

const Command *command_find(const char *name, GError **error);
