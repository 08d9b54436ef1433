/* hornview export */
#include "cli/command.h"

const Command command_export = {
    .name = "export",
    .operands = "NAME",
    .least_operands = 1,
    .most_operands = 1,
    .groups = GROUPS_OF_ALL | GROUP_EXPORT | GROUP_DOCUMENT,
    .summary = "write a theory as SQL, Prolog, JSON or CSV",
    .description = "Writes a published theory in a form that needs no hornview. The SQL, which is "
                   "the default, is a\n"
                   "script that makes the views in the current schema.",
    .examples = "  hornview export -D bank loan --dialect postgresql > loan.sql\n"
                "  hornview export -D bank loan --format prolog --with-data -o loan.pl",
    .run = run_export,
};
