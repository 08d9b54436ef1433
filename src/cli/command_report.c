/* hornview report */
#include "cli/command.h"

const Command command_report = {
    .name = "report",
    .operands = "NAME",
    .least_operands = 1,
    .most_operands = 1,
    .groups = GROUPS_OF_ALL | GROUP_DOCUMENT,
    .summary = "write an HTML page about a theory",
    .description = "Writes one self-contained page: the rules in words and SQL, charts, the "
                   "confusion matrix, the\n"
                   "joins, and a few rows of each rule.",
    .examples = "  hornview report -D bank loan -o loan.html",
    .run = run_report,
};
