/* hornview explain */
#include "base/document.h"
#include "cli/command.h"

static void print_row(const json_t *row)
{
    const char *column = NULL;
    const json_t *value = NULL;
    const char *before = "";
    json_object_foreach ((json_t *)row, column, value) {
        printf("%s%s = %s", before, column,
               json_is_string(value) ? json_string_value(value) : "NULL");
        before = ", ";
    }
}

static void print_rule(const json_t *rule)
{
    const gboolean fires = json_is_true(json_object_get(rule, "fires"));
    printf("  %s %lld%s: %s\n", fires ? "Rule" : "The nearest miss is rule",
           document_count(rule, "position"), fires ? " fires" : "",
           document_text(rule, json_object_get(rule, "words") != NULL ? "words" : "clause"));
    const json_t *failed = json_object_get(rule, "failed");
    if (!fires && json_object_get(rule, "words") != NULL)
        printf("    %s\n", document_text(rule, "clause"));
    for (size_t i = 0; i < json_array_size(failed); i++) {
        const char *value = document_text(json_array_get(failed, i), "value");
        printf("    fails at %s%s%s\n", document_text(json_array_get(failed, i), "literal"),
               *value != '\0' ? ", with " : "", value);
    }
    const json_t *solutions = json_object_get(rule, "solutions");
    for (size_t i = 0; i < json_array_size(solutions); i++) {
        const json_t *tables = json_array_get(solutions, i);
        for (size_t j = 0; j < json_array_size(tables); j++) {
            printf("    %s %s: ", j > 0 ? "  " : (const char *[]){"by", "or"}[i > 0],
                   document_text(json_array_get(tables, j), "table"));
            print_row(json_object_get(json_array_get(tables, j), "row"));
            putchar('\n');
        }
    }
}

static void print(const json_t *result)
{
    size_t position = 0;
    const json_t *row = NULL;
    json_array_foreach (json_object_get(result, "rows"), position, row) {
        print_row(json_object_get(row, "key"));
        if (json_object_get(row, "class") != NULL)
            printf(" is of class %s, by the first of these.\n", document_text(row, "class"));
        else
            printf(" is %scovered.\n", json_is_true(json_object_get(row, "covered")) ? "" : "not ");
        const json_t *rules = json_object_get(row, "rules");
        for (size_t i = 0; i < json_array_size(rules); i++) {
            if (json_is_true(json_object_get(json_array_get(rules, i), "fires")) ||
                document_count(row, "nearest") == (long long)i + 1)
                print_rule(json_array_get(rules, i));
        }
    }
}

const Command command_explain = {
    .name = "explain",
    .operands = "NAME KEY...",
    .least_operands = 2,
    .most_operands = G_MAXUINT,
    .groups = GROUPS_OF_ALL,
    .summary = "show why a row is covered, or why not",
    .description =
        "Shows which rules fire for a row and the rows that satisfy them, or else the nearest "
        "miss.\n"
        "A key has one value for each column of the view. Several keys may follow each other.",
    .examples = "  hornview explain -D bank loan 5314\n"
                "  hornview explain -D Family mother Ann John",
    .run = run_explain,
    .print = print,
};
