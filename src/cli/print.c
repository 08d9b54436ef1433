#include "cli/print.h"

#include "base/document.h"
#include "base/names.h"
#include "base/notes.h"
#include "cli/print_figures.h"
#include "cli/print_summary.h"

void print_conditions(Tone tone, const char *lead, const json_t *rule)
{
    const json_t *conditions = json_object_get(rule, "conditions");
    if (conditions == NULL)
        terminal_print(
            tone, lead, "%s",
            document_text(rule, json_object_get(rule, "words") != NULL ? "words" : "clause"));
    else if (json_array_size(conditions) == 0)
        terminal_print(tone, lead, "%s",
                       json_object_get(rule, "class") != NULL ? "any other row" : "every row");
    g_autofree char *blank = g_strnfill((gsize)terminal_width(lead), ' ');
    for (size_t i = 0; i < json_array_size(conditions); i++)
        terminal_print(i == 0 ? tone : TONE_PLAIN, i == 0 ? lead : blank, "%s",
                       json_string_value(json_array_get(conditions, i)));
}

/* A share that is not all, or not none, is never rounded to that. */
static double whole_percent(long long part, long long whole)
{
    const double percent = document_percent(part, whole);
    return part > 0 && part < whole ? CLAMP(percent, 1, 99) : percent;
}

static char *worth_of(const json_t *rule, const json_t *result)
{
    const long long positives = document_count(rule, "positives");
    const long long rows = positives + document_count(rule, "negatives");
    const json_t *value = json_object_get(result, "value");
    const json_t *train = json_object_get(result, "train");
    const json_t *conditions = json_object_get(rule, "conditions");
    if (json_object_get(rule, "class") != NULL && conditions != NULL &&
        json_array_size(conditions) == 0)
        return g_strdup_printf("class %s", document_text(rule, "class"));
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%lld %s%s, ", rows,
                    json_object_get(rule, "words") != NULL ? "row" : "example",
                    plural((guint64)rows));
    if (value != NULL) {
        g_string_append_printf(text, "with a mean of %.6g (all rows: %.6g)",
                               document_real(rule, "mean"), document_real(value, "mean"));
        return g_string_free(text, FALSE);
    }
    const gboolean has_class = json_object_get(rule, "class") != NULL;
    g_string_append_printf(text, "%.0f%% %s%s", whole_percent(positives, rows),
                           has_class ? "of class "
                           : json_object_get(result, "positives_only") != NULL
                               ? "known to be positive"
                               : "positive",
                           document_text(rule, "class"));
    if (json_object_get(rule, "lift") != NULL)
        g_string_append_printf(text, " (%.1f times the base rate)", document_real(rule, "lift"));
    if (!has_class)
        g_string_append_printf(
            text, "; adds %.0f%% of the positives",
            whole_percent(document_count(rule, "new_positives"),
                          document_count(train, "tp") + document_count(train, "fn")));
    return g_string_free(text, FALSE);
}

static void print_rules(const json_t *result)
{
    size_t position = 0;
    const json_t *rule = NULL;
    json_array_foreach (json_object_get(result, "rules"), position, rule) {
        g_autofree char *worth = worth_of(rule, result);
        fputs(position > 0 ? "\n" : "", stdout);
        terminal_print(TONE_HEADING, name_phrase("Rule %zu: ", position + 1), "%s", worth);
        print_conditions(TONE_PLAIN, "  ", rule);
    }
    if (json_object_get(json_array_get(json_object_get(result, "rules"), 0), "class") != NULL)
        puts("\nA row gets the class of the first rule that it meets.");
}

static void print_helpers(const json_t *helpers)
{
    for (size_t i = 0; i < json_array_size(helpers); i++) {
        const json_t *clause = json_array_get(helpers, i);
        const char *view = document_text(clause, "view");
        if (i == 0 || !json_equal(json_object_get(clause, "predicate"),
                                  json_object_get(json_array_get(helpers, i - 1), "predicate")))
            printf("\nHelper %s%s%s:\n", document_text(clause, "predicate"),
                   *view != '\0' ? ", in " : "", view);
        print_conditions(TONE_PLAIN, "  ", clause);
    }
}

/* `value` is NULL without --value. */
static void print_scorecard(const json_t *scorecard, const json_t *value)
{
    const double base = document_real(scorecard, "base");
    putchar('\n');
    if (value != NULL)
        terminal_print(
            TONE_HEADING, "Scorecard: ",
            "a row's predicted %s is %.12g, plus the points of each entry that it meets.",
            document_text(value, "expression"), base);
    else
        terminal_print(TONE_HEADING, "Scorecard: ",
                       "a row starts with %.3f points, and gets those of each entry that it meets. "
                       "0 points are a probability of 50%%, -2 are 12%% and +2 are 88%%.",
                       base);
    size_t position = 0;
    const json_t *rule = NULL;
    json_array_foreach (json_object_get(scorecard, "rules"), position, rule) {
        const double weight = document_real(rule, "weight");
        print_conditions(weight > 0 ? TONE_GOOD : TONE_BAD,
                         name_phrase(value != NULL ? "  %+10.10g  " : "  %+7.3f  ", weight), rule);
    }
}

static void print_joins(const json_t *joins)
{
    enum { LISTED_JOINS = 12 };
    const size_t count = json_array_size(joins);
    if (count > 0)
        puts("\nJoins that the search could follow:");
    for (size_t i = 0; i < MIN(count, LISTED_JOINS); i++) {
        const json_t *join = json_array_get(joins, i);
        terminal_print(TONE_PLAIN, "  ", "%s.%s = %s.%s", document_text(join, "from"),
                       document_text(join, "from_column"), document_text(join, "to"),
                       document_text(join, "to_column"));
    }
    if (count > LISTED_JOINS)
        printf("  and %zu more, which --format json lists\n", count - LISTED_JOINS);
}

static void print_ddl(const json_t *ddl)
{
    puts("\nDry run: nothing was written. This is the DDL:");
    size_t position = 0;
    const json_t *statement = NULL;
    json_array_foreach (ddl, position, statement)
        printf("\n%s;\n", json_string_value(statement));
}

void print_theory(const json_t *result)
{
    if (json_array_size(json_object_get(result, "rules")) == 0)
        return;
    print_rules(result);
    print_helpers(json_object_get(result, "helpers"));
    if (json_is_object(json_object_get(result, "scorecard")))
        print_scorecard(json_object_get(result, "scorecard"), json_object_get(result, "value"));
    print_joins(json_object_get(result, "joins"));
    print_figures(result);
    if (!json_is_string(json_object_get(result, "view")))
        return;
    putchar('\n');
    terminal_print(TONE_PLAIN, "", "The search stopped: %s.", document_text(result, "stopped"));
    if (json_object_get(result, "ddl") != NULL)
        print_ddl(json_object_get(result, "ddl"));
    print_summary(result);
}
