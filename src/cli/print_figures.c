#include "cli/print_figures.h"

#include "base/document.h"
#include "cli/terminal.h"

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
        terminal_print(TONE_PLAIN, "  ", "%s", document_text(summary, "why"));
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

static void print_errors(const json_t *summary)
{
    printf("%-26s  %12s  %22s\n", "", "scorecard", "always saying the mean");
    printf("  %-24s  %12.6g  %22.6g\n", "mean absolute error", document_real(summary, "mae"),
           document_real(summary, "baseline_mae"));
    printf("  %-24s  %12.6g  %22.6g\n", "root mean squared error", document_real(summary, "rmse"),
           document_real(summary, "baseline_rmse"));
}

static void print_amounts(const json_t *result)
{
    const json_t *value = json_object_get(result, "value");
    const json_t *train = json_object_get(result, "train");
    const json_t *summary = json_object_get(result, "validation");
    const long long covered = document_count(train, "tp") + document_count(train, "fp");
    printf("\nThe rules cover %lld of %lld rows. Their mean is %.6g, against %.6g of all.\n",
           covered, covered + document_count(train, "fn") + document_count(train, "tn"),
           document_real(value, "view_mean"), document_real(value, "mean"));
    if (!json_is_object(summary))
        return;
    puts("\nHeld out");
    if (json_is_object(json_object_get(result, "scorecard")))
        print_errors(summary);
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

void print_figures(const json_t *result)
{
    const json_t *train = json_object_get(result, "train");
    const json_t *held_out = json_object_get(result, "held_out");
    const json_t *validation = json_object_get(result, "validation");
    if (json_object_get(result, "value") != NULL) {
        print_amounts(result);
        return;
    }
    print_counts("Examples", train);
    if (json_object_get(held_out, "classes") != NULL)
        print_classes("Held out", held_out);
    else if (json_is_object(held_out))
        print_held_out(held_out, validation);
}
