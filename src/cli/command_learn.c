/* hornview learn */
#include <stdio.h>

#include "base/document.h"
#include "cli/command.h"
#include "cli/print.h"

static ExitStatus conclude(const json_t *result)
{
    const json_t *theories = json_object_get(result, "theories");
    if (json_is_true(json_object_get(result, "interrupted"))) {
        fputs("hornview: interrupted; nothing is published\n", stderr);
        return EXIT_INTERRUPTED;
    }
    ExitStatus status = EXIT_DONE;
    for (size_t i = 0; i < json_array_size(theories); i++)
        status = conclude(json_array_get(theories, i)) != EXIT_DONE ? EXIT_NO_RULE : status;
    if (theories != NULL || json_array_size(json_object_get(result, "rules")) > 0)
        return status;
    fprintf(stderr, "hornview: %s: no rule found: %s\n", document_text(result, "name"),
            document_text(result, "stopped"));
    return EXIT_NO_RULE;
}

static void print(const json_t *result)
{
    const json_t *theories = json_object_get(result, "theories");
    if (theories == NULL)
        print_theory(result);
    for (size_t i = 0; i < json_array_size(theories); i++) {
        fputs(i > 0 ? "\n" : "", stdout);
        print_theory(json_array_get(theories, i));
    }
}

const Command command_learn = {
    .name = "learn",
    .operands =
        "(TASKFILE... | --table TABLE (--positive CONDITION | --class COLUMN | --value EXPR))",
    .most_operands = G_MAXUINT,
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
        "  hornview learn -D bank --table loan --class status\n"
        "  hornview learn -D bank --table loan --value amount\n"
        "  hornview learn --sqlite family.db mother.task\n"
        "  hornview learn -u analyst -p --into reports --max-negatives 0 chess.task\n"
        "  hornview learn --config conf/thesis.ini --dry-run mutagenesis.task",
    .run = run_learn,
    .print = print,
    .conclude = conclude,
};
