/* hornview explain */
#include "base/document.h"
#include "base/names.h"
#include "cli/command.h"
#include "cli/print.h"

static char *row_text(const json_t *row)
{
    GString *text = g_string_new(NULL);
    const char *column = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)row, column, value)
        g_string_append_printf(text, "%s%s = %s", text->len > 0 ? ", " : "", column,
                               json_is_string(value) ? json_string_value(value) : "NULL");
    return g_string_free(text, FALSE);
}

static void print_facts(const json_t *facts)
{
    for (size_t i = 0; i < json_array_size(facts); i++) {
        const json_t *fact = json_array_get(facts, i);
        const gboolean holds = json_is_true(json_object_get(fact, "holds"));
        terminal_print(holds ? TONE_GOOD : TONE_BAD, holds ? "    yes  " : "    no   ", "%s",
                       document_text(fact, "words"));
    }
}

/* On a table, the first row of a solution is the example's own, which needs no showing. */
static void print_solutions(const json_t *solutions, size_t first)
{
    for (size_t i = 0; i < json_array_size(solutions); i++) {
        const json_t *tables = json_array_get(solutions, i);
        for (size_t j = first; j < json_array_size(tables); j++) {
            const json_t *table = json_array_get(tables, j);
            g_autofree char *row = row_text(json_object_get(table, "row"));
            terminal_print(TONE_PLAIN,
                           j > first ? "       "
                           : i > 0   ? "    or "
                                     : "    by ",
                           "%s: %s", document_text(table, "table"), row);
        }
    }
}

static void print_rule(const json_t *rule)
{
    const gboolean fires = json_is_true(json_object_get(rule, "fires"));
    const json_t *conditions = json_object_get(rule, "conditions");
    terminal_print(TONE_HEADING,
                   name_phrase(fires ? "  Rule %lld fires" : "  The nearest miss is rule %lld",
                               document_count(rule, "position")),
                   "%s%s:", json_object_get(rule, "class") != NULL ? ", for class " : "",
                   document_text(rule, "class"));
    if (conditions == NULL) {
        print_conditions(TONE_PLAIN, "    ", rule);
        print_facts(json_object_get(rule, "failed"));
    } else if (json_array_size(conditions) == 0) {
        puts("    it has no conditions");
    }
    for (size_t i = 0; i < json_array_size(conditions); i++)
        print_facts(json_object_get(json_array_get(conditions, i), "facts"));
    if (fires || conditions == NULL)
        print_solutions(json_object_get(rule, "solutions"), conditions != NULL);
}

static const char *points_lead(const json_t *scorecard, double points)
{
    return name_phrase(json_object_get(scorecard, "expression") != NULL ? "    %+10.10g  "
                                                                        : "    %+7.3f  ",
                       points);
}

static void print_points(const json_t *scorecard)
{
    const double prediction = document_real(scorecard, "prediction");
    if (json_object_get(scorecard, "expression") != NULL)
        terminal_print(TONE_HEADING, "  The scorecard", " predicts %.10g for %s:", prediction,
                       document_text(scorecard, "expression"));
    else
        terminal_print(
            TONE_HEADING, "  The scorecard",
            " gives it %+.3f points, a probability of %s:", document_real(scorecard, "points"),
            prediction < 0.001   ? "under 0.1%"
            : prediction > 0.999 ? "over 99.9%"
                                 : name_phrase("%.1f%%", 100 * prediction));
    terminal_print(TONE_PLAIN, points_lead(scorecard, document_real(scorecard, "base")),
                   "every row starts with this");
    size_t position = 0;
    const json_t *rule = NULL;
    json_array_foreach (json_object_get(scorecard, "rules"), position, rule) {
        const double weight = document_real(rule, "weight");
        print_conditions(weight > 0 ? TONE_GOOD : TONE_BAD, points_lead(scorecard, weight), rule);
    }
}

static void print_row(const json_t *row)
{
    g_autofree char *key = row_text(json_object_get(row, "key"));
    if (json_object_get(row, "outside") != NULL) {
        terminal_print(TONE_PLAIN, "", "%s is not covered, because it does not meet --where: %s",
                       key, document_text(row, "outside"));
        return;
    }
    if (json_object_get(row, "class") != NULL)
        terminal_print(TONE_PLAIN, "", "%s is of class %s, by the first of these.", key,
                       document_text(row, "class"));
    else
        terminal_print(TONE_PLAIN, "", "%s is %scovered.", key,
                       json_is_true(json_object_get(row, "covered")) ? "" : "not ");
    const json_t *rules = json_object_get(row, "rules");
    for (size_t i = 0; i < json_array_size(rules); i++) {
        if (json_is_true(json_object_get(json_array_get(rules, i), "fires")) ||
            document_count(row, "nearest") == (long long)i + 1)
            print_rule(json_array_get(rules, i));
    }
    if (json_object_get(row, "scorecard") != NULL)
        print_points(json_object_get(row, "scorecard"));
}

static void print(const json_t *result)
{
    size_t position = 0;
    const json_t *row = NULL;
    json_array_foreach (json_object_get(result, "rows"), position, row) {
        fputs(position > 0 ? "\n" : "", stdout);
        print_row(row);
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
        "Shows which rules fire for a row, or else the nearest miss, with the row's value for "
        "each\n"
        "condition. It also lists the scorecard's points for the row.\n"
        "A key has one value for each column of the view. Several keys may follow each other.",
    .examples = "  hornview explain -D bank loan 5314\n"
                "  hornview explain -D Family mother Ann John",
    .run = run_explain,
    .print = print,
};
