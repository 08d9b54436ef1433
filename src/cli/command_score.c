/* hornview score */
#include "cli/command.h"
#include "cli/print.h"

const Command command_score = {
    .name = "score",
    .operands = "TASKFILE RULESFILE",
    .least_operands = 2,
    .most_operands = 2,
    .groups = GROUPS_OF_ALL | GROUP_FILES | GROUP_ENGINE,
    .summary = "count the examples that given rules cover",
    .description =
        "Counts the task's examples that each rule in RULESFILE covers. It writes nothing.",
    .examples = "  hornview score --sqlite family.db mother.task guess.rules\n"
                "  echo 'mother(A, B) :- parent(A, B)' | hornview score -D Family mother.task -",
    .run = run_score,
    .print = print_theory,
};
