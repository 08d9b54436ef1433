/* hornview show */
#include "base/document.h"
#include "base/names.h"
#include "cli/command.h"
#include "cli/print.h"
#include "cli/print_figures.h"

static void print(const json_t *result)
{
    static const char *const changes[][2] = {{"kept", " "}, {"removed", "-"}, {"added", "+"}};
    static const Tone tones[] = {TONE_PLAIN, TONE_BAD, TONE_GOOD};
    const json_t *compared = json_object_get(result, "compared");
    if (compared == NULL) {
        print_theory(result);
        return;
    }
    printf("From run %lld to run %lld:\n", document_count(compared, "run_id"),
           document_count(result, "run_id"));
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        size_t position = 0;
        const json_t *rule = NULL;
        json_array_foreach (json_object_get(compared, changes[i][0]), position, rule) {
            const char *text =
                document_text(rule, json_object_get(rule, "words") != NULL ? "words" : "clause");
            terminal_print(tones[i], name_phrase("%s ", changes[i][1]), "%s  (%s)", text,
                           json_object_get(rule, "predicate") != NULL
                               ? "helper"
                               : name_phrase("+%lld -%lld", document_count(rule, "positives"),
                                             document_count(rule, "negatives")));
        }
    }
    print_counts(compared, name_make("Run %lld", document_count(compared, "run_id")),
                 json_object_get(compared, "train"));
    print_counts(result, name_make("Run %lld", document_count(result, "run_id")),
                 json_object_get(result, "train"));
}

const Command command_show = {
    .name = "show",
    .operands = "NAME",
    .least_operands = 1,
    .most_operands = 1,
    .groups = GROUPS_OF_ALL | GROUP_HISTORY,
    .summary = "show a published theory, or compare two runs",
    .description = "Shows a theory, with the counts that it had when it was learned.",
    .examples = "  hornview show -D Family mother\n"
                "  hornview show -D Family mother --compare previous\n"
                "  hornview show -D Family mother --run 3 --compare 1",
    .run = run_show,
    .print = print,
};
