/* hornview rollback */
#include "cli/command.h"
#include "cli/print.h"

const Command command_rollback = {
    .name = "rollback",
    .operands = "NAME",
    .least_operands = 1,
    .most_operands = 1,
    .groups = GROUPS_OF_ALL,
    .summary = "bring the previous theory back",
    .description = "Publishes the previous theory of a name again, as a new run. Each rollback "
                   "goes one further back.",
    .examples = "  hornview rollback -D bank loan",
    .run = run_rollback,
    .print = print_theory,
};
