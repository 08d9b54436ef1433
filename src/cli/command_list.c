/* hornview list */
#include "base/document.h"
#include "cli/command.h"
#include "cli/terminal.h"

static int name_column_width(const json_t *theories)
{
    enum { LEAST = 20 };
    int width = LEAST;
    for (size_t i = 0; i < json_array_size(theories); i++)
        width = MAX(width, terminal_width(document_text(json_array_get(theories, i), "name")));
    return width;
}

static void print(const json_t *result)
{
    const json_t *theories = json_object_get(result, "theories");
    if (json_array_size(theories) == 0) {
        puts("Nothing is published here.");
        return;
    }
    const int width = name_column_width(theories);
    printf("%-*s %5s %5s %9s %9s  %-20s  %s\n", width, "name", "run", "rules", "positives",
           "negatives", "learned", "view");
    size_t position = 0;
    const json_t *theory = NULL;
    json_array_foreach (theories, position, theory) {
        const json_t *train = json_object_get(theory, "train");
        const char *name = document_text(theory, "name");
        printf("%s%*s %5lld %5zu %9lld %9lld  %-20s  %s\n", name, width - terminal_width(name), "",
               document_count(theory, "run_id"), json_array_size(json_object_get(theory, "rules")),
               document_count(train, "tp"), document_count(train, "fp"),
               document_text(theory, "finished_at"), document_text(theory, "view"));
    }
}

const Command command_list = {
    .name = "list",
    .operands = "",
    .groups = GROUPS_OF_ALL,
    .summary = "list the published theories",
    .description = "Lists the theories that are published in a database.",
    .examples = "  hornview list -D Family",
    .run = run_list,
    .print = print,
};
