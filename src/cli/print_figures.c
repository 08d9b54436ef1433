#include "cli/print_figures.h"

#include <math.h>

#include "base/document.h"
#include "base/names.h"
#include "cli/terminal.h"
#include "format/report/rates.h"

const char *percent_text(double share)
{
    return isnan(share) ? "n/a" : name_phrase("%.1f%%", 100 * share);
}

/* Then the "negatives" are only tuples that nobody has listed, and recall is all that is known. */
static gboolean lacks_negatives(const json_t *result)
{
    return json_object_get(result, "positives_only") != NULL;
}

static void print_matrix(const json_t *result, const char *title, const json_t *matrix, Rates rates)
{
    const long long tp = document_count(matrix, "tp");
    const long long tn = document_count(matrix, "tn");
    printf("\n%-12s  %9s  %11s\n", title, "covered", "not covered");
    printf("  %-10s  %9lld  %11lld\n", "positive", tp, document_count(matrix, "fn"));
    printf("  %-10s  %9lld  %11lld\n", lacks_negatives(result) ? "not listed" : "negative",
           document_count(matrix, "fp"), tn);
    if (lacks_negatives(result))
        printf("  recall %s\n", percent_text(rates.recall));
    else
        printf("  accuracy %.2f%%, precision %s, recall %s\n",
               document_percent(tp + tn, rates.rows), percent_text(rates.precision),
               percent_text(rates.recall));
}

static void print_split(const json_t *summary)
{
    if (json_object_get(summary, "why") != NULL)
        terminal_print(TONE_PLAIN, "  ", "%s", document_text(summary, "why"));
}

static void print_held_out(const json_t *result)
{
    static const char *const measures[][2] = {{"precision", "precision"},
                                              {"recall", "recall"},
                                              {"f1", "F1"},
                                              {"mcc", "MCC"},
                                              {"auc", "AUC"}};
    const json_t *summary = json_object_get(result, "validation");
    print_matrix(result, "Held out", json_object_get(result, "held_out"), rates_held_out(result));
    print_split(summary);
    printf("  %lld of %lld folds", document_count(summary, "tested"),
           document_count(summary, "folds"));
    if (!lacks_negatives(result))
        printf("; the base rate is %s", percent_text(document_real(summary, "base_rate")));
    puts(". With 95% intervals:");
    for (size_t i = 0; i < G_N_ELEMENTS(measures); i++) {
        const json_t *measure = json_object_get(summary, measures[i][0]);
        if (json_is_object(measure) &&
            (!lacks_negatives(result) || g_str_equal(measures[i][0], "recall")))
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
    enum { NAME_WIDTH = 18 };
    printf("\n%-*s %9s %9s %9s\n", NAME_WIDTH + 2, title, "rows", "precision", "recall");
    size_t position = 0;
    const json_t *class = NULL;
    json_array_foreach (json_object_get(matrix, "classes"), position, class) {
        const Rates rates = rates_of(class);
        g_autofree char *name = terminal_escape(document_text(class, "class"), FALSE);
        printf("  %s%*s %9lld %9s %9s\n", name, MAX(NAME_WIDTH - terminal_width(name), 0), "",
               document_count(class, "tp") + document_count(class, "fn"),
               percent_text(rates.precision), percent_text(rates.recall));
    }
    printf("  accuracy %.2f%%; always saying the commonest class, %.2f%%\n",
           100 * document_real(matrix, "accuracy"), 100 * document_real(matrix, "majority"));
    print_split(matrix);
}

void print_counts(const json_t *result, const char *title, const json_t *matrix)
{
    if (json_object_get(matrix, "classes") != NULL)
        print_classes(title, matrix);
    else
        print_matrix(result, title, matrix, rates_of(matrix));
}

void print_figures(const json_t *result)
{
    const json_t *held_out = json_object_get(result, "held_out");
    if (json_object_get(result, "value") != NULL) {
        print_amounts(result);
        return;
    }
    print_counts(result, "Examples", json_object_get(result, "train"));
    if (json_object_get(held_out, "classes") != NULL)
        print_classes("Held out", held_out);
    else if (json_is_object(held_out))
        print_held_out(result);
}
