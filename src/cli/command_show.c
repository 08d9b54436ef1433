/* hornview show */
#include "cli/command.h"
#include "cli/print.h"

const Command command_show = {
    .name = "show",
    .operands = "NAME",
    .least_operands = 1,
    .most_operands = 1,
    .groups = GROUPS_OF_ALL,
    .summary = "show a published theory",
    .description = "Shows a published theory, with the counts that it had when it was learned.",
    .examples = "  hornview show -D Family mother\n  hornview show -D Family --format json mother",
    .run = run_show,
    .print = print_theory,
};
