#include "cli/print.h"

#include <glib.h>
#include <stdio.h>

#include "base/document.h"

static void print_rules(const json_t *rules, long long all_positives)
{
    const gboolean has_lift = json_object_get(json_array_get(rules, 0), "lift") != NULL;
    printf("  #  positives  negatives  precision%s  coverage  rule\n", has_lift ? "   lift" : "");
    size_t position = 0;
    const json_t *rule = NULL;
    json_array_foreach (rules, position, rule) {
        const long long positives = document_count(rule, "positives");
        const long long negatives = document_count(rule, "negatives");
        printf("%3zu  %9lld  %9lld  %8.1f%%", position + 1, positives, negatives,
               document_percent(positives, positives + negatives));
        if (has_lift)
            printf("  %5.1f", document_real(rule, "lift"));
        printf("  %7.1f%%  %s\n",
               document_percent(document_count(rule, "new_positives"), all_positives),
               document_text(rule, json_object_get(rule, "words") != NULL ? "words" : "clause"));
    }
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
        printf("  %s\n", document_text(clause, "clause"));
    }
}

static void print_segments(const json_t *rules)
{
    puts("  #       rows          mean  rule");
    size_t position = 0;
    const json_t *rule = NULL;
    json_array_foreach (rules, position, rule)
        printf("%3zu  %9lld  %12.6g  %s\n", position + 1,
               document_count(rule, "positives") + document_count(rule, "negatives"),
               document_real(rule, "mean"), document_text(rule, "words"));
}

/* `value` is NULL without --value. */
static void print_scorecard(const json_t *scorecard, const json_t *value)
{
    if (value != NULL)
        printf("\nScorecard: a row's predicted %s is %.12g, plus the points of each rule that it "
               "meets.\n",
               document_text(value, "expression"), document_real(scorecard, "base"));
    else
        printf(
            "\nScorecard: a row's log-odds are %.3f, plus the points of each rule that it meets.\n",
            document_real(scorecard, "base"));
    size_t position = 0;
    const json_t *rule = NULL;
    json_array_foreach (json_object_get(scorecard, "rules"), position, rule)
        printf(value != NULL ? "  %+10.10g  %s\n" : "  %+7.3f  %s\n", document_real(rule, "weight"),
               document_text(rule, "words"));
}

static void print_joins(const json_t *joins)
{
    enum { LISTED_JOINS = 12 };
    const size_t count = json_array_size(joins);
    if (count > 0)
        puts("\nJoins that the search could follow:");
    for (size_t i = 0; i < MIN(count, LISTED_JOINS); i++) {
        const json_t *join = json_array_get(joins, i);
        printf("  %s.%s = %s.%s\n", document_text(join, "from"), document_text(join, "from_column"),
               document_text(join, "to"), document_text(join, "to_column"));
    }
    if (count > LISTED_JOINS)
        printf("  and %zu more, which --format json lists\n", count - LISTED_JOINS);
}

static void print_matrix(const char *title, const json_t *matrix)
{
    const long long tp = document_count(matrix, "tp");
    const long long fp = document_count(matrix, "fp");
    const long long fn = document_count(matrix, "fn");
    const long long tn = document_count(matrix, "tn");
    printf("\n%-12s  %9s  %11s\n", title, "covered", "not covered");
    printf("%-12s  %9lld  %11lld\n%-12s  %9lld  %11lld\n", "  positive", tp, fn, "  negative", fp,
           tn);
    printf("  accuracy %.2f%%, precision %.1f%%, recall %.1f%%\n",
           document_percent(tp + tn, tp + fp + fn + tn), document_percent(tp, tp + fp),
           document_percent(tp, tp + fn));
}

static void print_split(const json_t *summary)
{
    if (json_object_get(summary, "why") != NULL)
        printf("  %s\n", document_text(summary, "why"));
}

static void print_held_out(const json_t *matrix, const json_t *summary)
{
    static const char *const measures[][2] = {{"precision", "precision"},
                                              {"recall", "recall"},
                                              {"f1", "F1"},
                                              {"mcc", "MCC"},
                                              {"auc", "AUC"}};
    print_matrix("Held out", matrix);
    print_split(summary);
    printf("  %lld of %lld folds; the base rate is %.1f%%. With 95%% intervals:\n",
           document_count(summary, "tested"), document_count(summary, "folds"),
           100 * document_real(summary, "base_rate"));
    for (size_t i = 0; i < sizeof measures / sizeof *measures; i++) {
        const json_t *measure = json_object_get(summary, measures[i][0]);
        if (json_is_object(measure))
            printf("    %-9s  %.2f  (%.2f to %.2f)\n", measures[i][1],
                   document_real(measure, "value"), document_real(measure, "low"),
                   document_real(measure, "high"));
    }
}

static void print_amounts(const json_t *value, const json_t *train, const json_t *summary)
{
    const long long covered = document_count(train, "tp") + document_count(train, "fp");
    printf("\nThe rules cover %lld of %lld rows. Their mean is %.6g, against %.6g of all.\n",
           covered, covered + document_count(train, "fn") + document_count(train, "tn"),
           document_real(value, "view_mean"), document_real(value, "mean"));
    if (!json_is_object(summary))
        return;
    printf("\n%-26s  %12s  %22s\n", "Held out", "scorecard", "always saying the mean");
    printf("  %-24s  %12.6g  %22.6g\n", "mean absolute error", document_real(summary, "mae"),
           document_real(summary, "baseline_mae"));
    printf("  %-24s  %12.6g  %22.6g\n", "root mean squared error", document_real(summary, "rmse"),
           document_real(summary, "baseline_rmse"));
    if (json_is_number(json_object_get(summary, "view_mean")))
        printf("  The rows that the rules cover have a mean of %.6g, against %.6g of all.\n",
               document_real(summary, "view_mean"), document_real(summary, "mean"));
    print_split(summary);
    printf("  %lld of %lld folds.\n", document_count(summary, "tested"),
           document_count(summary, "folds"));
}

static void print_classes(const char *title, const json_t *matrix)
{
    printf("\n%-20s %9s %9s %9s\n", title, "rows", "precision", "recall");
    size_t position = 0;
    const json_t *class = NULL;
    json_array_foreach (json_object_get(matrix, "classes"), position, class) {
        const long long tp = document_count(class, "tp");
        const long long rows = tp + document_count(class, "fn");
        printf("  %-18s %9lld %8.1f%% %8.1f%%\n", document_text(class, "class"), rows,
               document_percent(tp, tp + document_count(class, "fp")), document_percent(tp, rows));
    }
    printf("  accuracy %.2f%%; always saying the commonest class, %.2f%%\n",
           100 * document_real(matrix, "accuracy"), 100 * document_real(matrix, "majority"));
    print_split(matrix);
}

void print_counts(const char *title, const json_t *matrix)
{
    (json_object_get(matrix, "classes") != NULL ? print_classes : print_matrix)(title, matrix);
}

static void print_ddl(const json_t *ddl)
{
    puts("Dry run: nothing was written. This is the DDL:");
    size_t position = 0;
    const json_t *statement = NULL;
    json_array_foreach (ddl, position, statement)
        printf("\n%s;\n", json_string_value(statement));
}

static void print_figures(const json_t *result)
{
    const json_t *train = json_object_get(result, "train");
    const json_t *held_out = json_object_get(result, "held_out");
    const json_t *validation = json_object_get(result, "validation");
    if (json_object_get(result, "value") != NULL) {
        print_amounts(json_object_get(result, "value"), train, validation);
        return;
    }
    print_counts("Examples", train);
    if (json_object_get(held_out, "classes") != NULL)
        print_classes("Held out", held_out);
    else if (json_is_object(held_out))
        print_held_out(held_out, validation);
}

void print_theory(const json_t *result)
{
    const json_t *rules = json_object_get(result, "rules");
    const json_t *train = json_object_get(result, "train");
    if (json_array_size(rules) == 0)
        return;
    const json_t *value = json_object_get(result, "value");
    if (value != NULL)
        print_segments(rules);
    else
        print_rules(rules, document_count(train, "tp") + document_count(train, "fn"));
    print_helpers(json_object_get(result, "helpers"));
    const json_t *scorecard = json_object_get(result, "scorecard");
    if (json_is_object(scorecard))
        print_scorecard(scorecard, value);
    print_joins(json_object_get(result, "joins"));
    print_figures(result);
    if (!json_is_string(json_object_get(result, "view")))
        return;
    printf("\nThe search stopped: %s.\n", document_text(result, "stopped"));
    if (json_object_get(result, "ddl") != NULL)
        print_ddl(json_object_get(result, "ddl"));
    else
        printf("Published as %s (%s), run %lld.\n", document_text(result, "view"),
               document_text(result, "form"), document_count(result, "run_id"));
    if (json_is_object(scorecard) && json_object_get(result, "ddl") == NULL)
        printf("%s has every row's %s.\n", document_text(scorecard, "view"),
               value != NULL ? "prediction" : "probability");
    if (json_object_get(result, "restores") != NULL)
        printf("It brings back the theory of run %lld.\n", document_count(result, "restores"));
}
