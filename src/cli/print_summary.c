#include "cli/print_summary.h"

#include <math.h>

#include "base/document.h"
#include "base/notes.h"
#include "cli/print_figures.h"
#include "cli/terminal.h"
#include "format/report/rates.h"

static char *describe_value(const json_t *result, const json_t *held_out)
{
    const json_t *means = json_is_object(held_out) ? held_out : json_object_get(result, "value");
    const gboolean predicts =
        json_is_object(held_out) && json_is_object(json_object_get(result, "scorecard"));
    if (!predicts && !json_is_number(json_object_get(means, "view_mean")))
        return g_strdup("the rules pick none");
    if (!predicts)
        return g_strdup_printf(
            "the rows that the rules pick have a mean of %.6g, against %.6g of all",
            document_real(means, "view_mean"), document_real(means, "mean"));
    return g_strdup_printf("the prediction is off by %.6g on average, against %.6g for always "
                           "saying the mean",
                           document_real(held_out, "mae"), document_real(held_out, "baseline_mae"));
}

static char *describe_classes(const json_t *matrix)
{
    return g_strdup_printf("the rules are right for %.1f%%, against %.1f%% for always saying the "
                           "commonest class",
                           100 * document_real(matrix, "accuracy"),
                           100 * document_real(matrix, "majority"));
}

static char *describe_rates(const json_t *result, Rates rates)
{
    if (json_object_get(result, "positives_only") != NULL)
        return g_strdup_printf("the rules find %s of the positives. No negatives are known, so "
                               "how often the rules are wrong cannot be measured",
                               percent_text(rates.recall));
    if (isnan(rates.precision))
        return g_strdup_printf("the rules pick none, though %s are positive",
                               percent_text(rates.base_rate));
    const json_t *precision = json_object_get(json_object_get(result, "validation"), "precision");
    g_autofree char *range =
        json_is_object(precision)
            ? g_strdup_printf(" (likely %.0f%% to %.0f%%)", 100 * document_real(precision, "low"),
                              100 * document_real(precision, "high"))
            : g_strdup("");
    return g_strdup_printf("%s%s of those that the rules pick are positive, against a base rate "
                           "of %s. The rules find %s of the positives",
                           percent_text(rates.precision), range, percent_text(rates.base_rate),
                           percent_text(rates.recall));
}

static void print_answer(const json_t *result)
{
    const json_t *validation = json_object_get(result, "validation");
    const json_t *held_out = json_object_get(result, "held_out");
    const gboolean has_value = json_object_get(result, "value") != NULL;
    const gboolean is_tested = json_is_object(has_value ? validation : held_out);
    const json_t *matrix = is_tested ? held_out : json_object_get(result, "train");
    g_autofree char *worth =
        has_value ? describe_value(result, validation)
        : json_object_get(matrix, "classes") != NULL
            ? describe_classes(matrix)
            : describe_rates(result, is_tested ? rates_held_out(result) : rates_of(matrix));
    terminal_print(
        TONE_HEADING, "Answer:   ", "%s, %s.%s",
        is_tested ? "On held-out rows" : "On the rows that were learned from", worth,
        is_tested ? ""
                  : " No rows were held out, so expect less on new ones; --folds 5 measures that.");
    const size_t n_warnings = json_array_size(json_object_get(result, "warnings"));
    if (n_warnings > 0)
        terminal_print(TONE_WARNING,
                       "Caution:  ", "Read the run's %zu warning%s before you rely on this.",
                       n_warnings, plural(n_warnings));
}

static void print_views(const json_t *result)
{
    const json_t *scorecard = json_object_get(result, "scorecard");
    terminal_print(TONE_HEADING, "Views:    ", "Published as %s (%s), run %lld.",
                   document_text(result, "view"), document_text(result, "form"),
                   document_count(result, "run_id"));
    if (json_is_object(scorecard))
        terminal_print(TONE_HEADING, "          ", "%s has every row's %s.",
                       document_text(scorecard, "view"),
                       json_object_get(result, "value") != NULL ? "prediction" : "probability");
    if (json_object_get(result, "restores") != NULL)
        terminal_print(TONE_HEADING, "          ", "It brings back the theory of run %lld.",
                       document_count(result, "restores"));
    if (json_object_get(result, "query") != NULL)
        terminal_print(TONE_HEADING, "Try:      ", "%s;", document_text(result, "query"));
}

void print_summary(const json_t *result)
{
    putchar('\n');
    if (json_object_get(result, "question") != NULL)
        terminal_print(TONE_HEADING, "Question: ", "%s", document_text(result, "question"));
    print_answer(result);
    if (json_object_get(result, "ddl") == NULL)
        print_views(result);
}
