#include "cli/print.h"

#include <glib.h>
#include <stdio.h>

const char *print_text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text != NULL ? text : "";
}

long long print_count_at(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

static double percent(long long part, long long whole)
{
    return whole > 0 ? 100.0 * (double)part / (double)whole : 0;
}

static void print_rules(const json_t *rules, long long all_positives)
{
    puts("  #  positives  negatives  precision  coverage  rule");
    size_t position = 0;
    const json_t *rule = NULL;
    json_array_foreach (rules, position, rule) {
        const long long positives = print_count_at(rule, "positives");
        const long long negatives = print_count_at(rule, "negatives");
        printf("%3zu  %9lld  %9lld  %8.1f%%  %7.1f%%  %s\n", position + 1, positives, negatives,
               percent(positives, positives + negatives),
               percent(print_count_at(rule, "new_positives"), all_positives),
               print_text_at(rule, json_object_get(rule, "words") != NULL ? "words" : "clause"));
    }
}

static void print_matrix(const char *title, const json_t *matrix)
{
    const long long tp = print_count_at(matrix, "tp");
    const long long fp = print_count_at(matrix, "fp");
    const long long fn = print_count_at(matrix, "fn");
    const long long tn = print_count_at(matrix, "tn");
    printf("\n%-12s  %9s  %11s\n", title, "covered", "not covered");
    printf("%-12s  %9lld  %11lld\n%-12s  %9lld  %11lld\n", "  positive", tp, fn, "  negative", fp,
           tn);
    printf("  accuracy %.2f%%, precision %.1f%%, recall %.1f%%\n",
           percent(tp + tn, tp + fp + fn + tn), percent(tp, tp + fp), percent(tp, tp + fn));
}

static double real_at(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static void print_held_out(const json_t *matrix, const json_t *summary)
{
    static const char *const measures[][2] = {
        {"precision", "precision"}, {"recall", "recall"}, {"f1", "F1"}};
    print_matrix("Held out", matrix);
    printf("  %lld of %lld folds; the base rate is %.1f%%. With 95%% intervals:\n",
           print_count_at(summary, "tested"), print_count_at(summary, "folds"),
           100 * real_at(summary, "base_rate"));
    for (size_t i = 0; i < sizeof measures / sizeof *measures; i++) {
        const json_t *measure = json_object_get(summary, measures[i][0]);
        if (json_is_object(measure))
            printf("    %-9s  %.2f  (%.2f to %.2f)\n", measures[i][1], real_at(measure, "value"),
                   real_at(measure, "low"), real_at(measure, "high"));
    }
}

static void print_classes(const char *title, const json_t *matrix)
{
    printf("\n%-20s %9s %9s %9s\n", title, "rows", "precision", "recall");
    size_t position = 0;
    const json_t *class = NULL;
    json_array_foreach (json_object_get(matrix, "classes"), position, class) {
        const long long tp = print_count_at(class, "tp");
        const long long rows = tp + print_count_at(class, "fn");
        printf("  %-18s %9lld %8.1f%% %8.1f%%\n", print_text_at(class, "class"), rows,
               percent(tp, tp + print_count_at(class, "fp")), percent(tp, rows));
    }
    printf("  accuracy %.2f%%; always saying the commonest class, %.2f%%\n",
           100 * real_at(matrix, "accuracy"), 100 * real_at(matrix, "majority"));
}

static void print_ddl(const json_t *ddl)
{
    puts("Dry run: nothing was written. This is the DDL:");
    size_t position = 0;
    const json_t *statement = NULL;
    json_array_foreach (ddl, position, statement)
        printf("\n%s;\n", json_string_value(statement));
}

void print_theory(const json_t *result)
{
    const json_t *rules = json_object_get(result, "rules");
    const json_t *train = json_object_get(result, "train");
    if (json_array_size(rules) == 0)
        return;
    print_rules(rules, print_count_at(train, "tp") + print_count_at(train, "fn"));
    const json_t *held_out = json_object_get(result, "held_out");
    const gboolean has_classes = json_object_get(train, "classes") != NULL;
    (has_classes ? print_classes : print_matrix)("Examples", train);
    if (json_is_object(held_out) && has_classes)
        print_classes("Held out", held_out);
    else if (json_is_object(held_out))
        print_held_out(held_out, json_object_get(result, "validation"));
    if (json_object_get(result, "view") == NULL)
        return;
    printf("\nThe search stopped: %s.\n", print_text_at(result, "stopped"));
    if (json_object_get(result, "ddl") != NULL)
        print_ddl(json_object_get(result, "ddl"));
    else
        printf("Published as %s (%s), run %lld.\n", print_text_at(result, "view"),
               print_text_at(result, "form"), print_count_at(result, "run_id"));
}
