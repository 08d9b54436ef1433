/* hornview learn */
#include "cli/command.h"
#include "cli/print.h"

static ExitStatus conclude(const json_t *result)
{
    if (json_array_size(json_object_get(result, "rules")) > 0)
        return EXIT_DONE;
    fprintf(stderr, "hornview: no rule found: %s\n", print_text_at(result, "stopped"));
    return EXIT_NO_RULE;
}

const Command command_learn = {
    .name = "learn",
    .operands = "(TASKFILE | --table TABLE --positive CONDITION)",
    .most_operands = 1,
    .groups =
        GROUPS_OF_ALL | GROUP_FILES | GROUP_TABLE | GROUP_PUBLISH | GROUP_SEARCH | GROUP_ENGINE,
    .summary = "learn rules, and publish them as views",
    .description =
        "Learns rules for a task's target, or for the rows of a table that meet a condition.\n"
        "It publishes a view for each rule and the "
        "view vw_NAME for\n"
        "them all, and records the run in hornview_rules and hornview_runs.",
    .examples =
        "  hornview learn -D bank --table loan --positive \"status IN ('B','D')\" --as-of date\n"
        "  hornview learn --sqlite family.db mother.task\n"
        "  hornview learn -u analyst -p --into reports --max-negatives 0 chess.task\n"
        "  hornview learn --config conf/thesis.ini --dry-run mutagenesis.task",
    .run = run_learn,
    .print = print_theory,
    .conclude = conclude,
};
