/* hornview report */
#include "cli/command.h"

const Command command_report = {
    .name = "report",
    .operands = "NAME",
    .least_operands = 1,
    .most_operands = 1,
    .groups = GROUPS_OF_ALL | GROUP_DOCUMENT | GROUP_REPORT,
    .summary = "write an HTML page about a theory",
    .description =
        "Writes one self-contained page: the question and its answer, how well that holds on\n"
        "held-out rows, each rule with a few of its rows, the scorecard, the warnings and the "
        "SQL.\n"
        "It reads the table once, to count how each condition narrows the rows.",
    .examples = "  hornview report -D bank loan -o loan.html\n"
                "  hornview report -D bank loan --no-samples -o loan.html",
    .run = run_report,
};
