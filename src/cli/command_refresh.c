/* hornview refresh */
#include "base/document.h"
#include "cli/command.h"
#include "store/refresh.h"

static void print(const json_t *result)
{
    const json_t *recursive = json_object_get(result, "recursive");
    if (json_array_size(recursive) == 0)
        printf("%s: a plain view, which is always current\n", document_text(result, "view"));
    size_t position = 0;
    const json_t *item = NULL;
    json_array_foreach (recursive, position, item) {
        const char *form = document_text(item, "form");
        printf("%s: %s, %s\n", document_text(item, "view"), form,
               g_str_equal(form, form_name(FORM_FIXPOINT_TABLE)) ? "filled again"
                                                                 : "which is always current");
    }
}

const Command command_refresh = {
    .name = "refresh",
    .operands = "NAME",
    .least_operands = 1,
    .most_operands = 1,
    .groups = GROUPS_OF_ALL,
    .summary = "fill the fixpoint tables behind a recursive rule again",
    .description = "Brings a theory or a background predicate up to date, with every fixpoint "
                   "table that it needs.\n"
                   "NAME is a theory, a predicate or a view. Other views are always current.",
    .examples =
        "  hornview refresh -D Family ancestor\n  hornview refresh -D Family vw_ancestor_2Args",
    .run = run_refresh,
    .print = print,
};
