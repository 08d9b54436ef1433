/* hornview discover */
#include "base/document.h"
#include "cli/command.h"
#include "cli/interview.h"

static json_t *run(const Settings *settings, char *const *task_file, const Notes *notes,
                   GError **error)
{
    return settings->interactive && task_file[0] == NULL
               ? interview_discover(settings, notes, error)
               : run_discover(settings, task_file, notes, error);
}

static void print(const json_t *result)
{
    fputs(document_text(result, "task"), stdout);
}

const Command command_discover = {
    .name = "discover",
    .operands = "(TASKFILE | --table TABLE --positive CONDITION | --interactive)",
    .most_operands = 1,
    .groups = GROUPS_OF_ALL | GROUP_FILES | GROUP_TABLE | GROUP_DIALOGUE,
    .summary = "print a task file, from the schema and the data",
    .description = "Prints the task that 'learn --table' would use, as a commented file to edit. "
                   "Given a task file, it\n"
                   "fills in the types, the missing modes, and what the data shows of functions "
                   "and symmetries.",
    .examples =
        "  hornview discover -D bank --table loan --positive \"status IN ('B','D')\" > loan.task\n"
        "  hornview discover -D bank --interactive > loan.task\n"
        "  hornview discover -D Family mother.task",
    .run = run,
    .print = print,
};
