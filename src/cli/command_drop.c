/* hornview drop */
#include "base/document.h"
#include "cli/command.h"

static void print(const json_t *result)
{
    printf("Dropped %s and all that belonged to it.\n", document_text(result, "dropped"));
}

const Command command_drop = {
    .name = "drop",
    .operands = "NAME",
    .least_operands = 1,
    .most_operands = 1,
    .groups = GROUPS_OF_ALL,
    .summary = "remove a theory's views and its record",
    .description = "Drops a theory's views and deletes the rows of all its runs, or drops the "
                   "views of a background\n"
                   "predicate. It touches nothing that hornview did not make.",
    .examples = "  hornview drop -D Family mother\n  hornview drop -D Family vw_sibling_2Args",
    .run = run_drop,
    .print = print,
};
