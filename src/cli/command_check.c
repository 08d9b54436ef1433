/* hornview check */
#include "base/document.h"
#include "cli/command.h"
#include "cli/print_figures.h"
#include "format/report/rates.h"

static void print(const json_t *result)
{
    if (json_is_object(json_object_get(result, "now"))) {
        print_counts(result, "When learned", json_object_get(result, "train"));
        print_counts(result, "Today", json_object_get(result, "now"));
    }
    const json_t *fresh = json_object_get(result, "new");
    if (rates_of(fresh).rows > 0) {
        print_counts(result, "New rows", fresh);
        printf("  They are told from the old ones by %s.\n", document_text(result, "new_by"));
    } else if (json_is_object(fresh)) {
        puts("\nNo labelled row is new since the run.");
    }
    printf("\n%s %s.\n", document_text(result, "view"),
           json_is_true(json_object_get(result, "drift")) ? "needs a look" : "still holds");
}

static ExitStatus conclude(const json_t *result)
{
    const json_t *problems = json_object_get(result, "problems");
    for (size_t i = 0; i < json_array_size(problems); i++)
        fprintf(stderr, "hornview: %s\n", json_string_value(json_array_get(problems, i)));
    return json_array_size(problems) > 0 ? EXIT_DRIFT : EXIT_DONE;
}

const Command command_check = {
    .name = "check",
    .operands = "NAME",
    .least_operands = 1,
    .most_operands = 1,
    .groups = GROUPS_OF_ALL | GROUP_CHECK,
    .summary = "recount a theory on today's data",
    .description =
        "Counts a published theory again, and tries its views. It writes nothing. The "
        "exit status is 5 if\n"
        "a view is broken, or if precision or recall has fallen too far: on all rows, or on those\n"
        "that are new since the run.",
    .examples = "  hornview check -D bank loan --max-drift 10 --quiet",
    .run = run_check,
    .print = print,
    .conclude = conclude,
};
