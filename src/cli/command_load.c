/* hornview load */
#include "base/document.h"
#include "cli/command.h"

static void print(const json_t *result)
{
    size_t i = 0;
    size_t j = 0;
    const json_t *item = NULL;
    const json_t *part = NULL;
    json_array_foreach (json_object_get(result, "tables"), i, item) {
        const long long rows = document_count(item, "rows");
        printf("%s: %lld row%s", document_text(item, "table"), rows, plural((guint64)rows));
        json_array_foreach (json_object_get(item, "columns"), j, part)
            printf("%s%s %s", j == 0 ? " (" : ", ", document_text(part, "name"),
                   document_text(part, "type"));
        puts(")");
    }
    json_array_foreach (json_object_get(result, "views"), i, item) {
        printf("%s: %s\n", document_text(item, "view"), document_text(item, "form"));
        json_array_foreach (json_object_get(item, "rules"), j, part)
            printf("  %s: %s\n", document_text(part, "view"), document_text(part, "clause"));
    }
    const json_t *tasks = json_object_get(result, "tasks");
    for (i = 0; json_array_size(tasks) > 1 && i < json_array_size(tasks); i++)
        printf("%s: the task for %s\n", document_text(json_array_get(tasks, i), "file"),
               document_text(json_array_get(tasks, i), "target"));
}

const Command command_load = {
    .name = "load",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = G_MAXUINT,
    .groups = GROUPS_OF_ALL | GROUP_FILES | GROUP_LOAD,
    .summary = "turn facts, rules, CSV and other learners' problems into tables",
    .description =
        "Loads facts and CSV into tables named tbl_<predicate>_<n>Args, and rules into views "
        "named\n"
        "vw_<predicate>_<n>Args. It checks all of the files before it writes any.\n'-' is standard "
        "input.",
    .examples = "  hornview load --sqlite family.db family.facts kin.rules\n"
                "  hornview load -D drugs --as active --negatives-as inactive examples.pl\n"
                "  hornview load -D shop --as orders --append orders.csv\n"
                "  hornview load --sqlite kin.db kin/bias.pl --task-out kin.task",
    .run = run_load,
    .print = print,
};
