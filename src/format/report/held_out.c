/* How well the rules did on rows that they were not learned from. */
#include <math.h>

#include "base/document.h"
#include "format/report/markup.h"
#include "format/report/parts.h"

static void add_measure(const Page *page, const char *name, const char *figure, double share,
                        const char *style)
{
    markup_add(page->out, "<div class='measure'><div>%s</div><strong>%s</strong>", name, figure);
    page_add_bar(page, share, style);
    g_string_append(page->out, "</div>\n");
}

static void add_share(const Page *page, const char *name, double share, const char *style)
{
    add_measure(page, name, page_share(page, share), share, style);
}

/* Runs of earlier releases have no intervals. */
static const char *with_interval(const Page *page, const char *name, const char *measure)
{
    const json_t *estimate = json_object_get(page->validation, measure);
    if (!json_is_object(estimate))
        return page_text(page, "%s (%s)", name, measure);
    return page_text(page, "%s (%s; 95%% interval %s to %s)", name, measure,
                     page_share(page, document_real(estimate, "low")),
                     page_share(page, document_real(estimate, "high")));
}

static void add_label_figures(const Page *page)
{
    const Rates rates = rates_held_out(page->report);
    if (!page_lacks_negatives(page)) {
        add_share(page, with_interval(page, "Positive among the picked rows", "precision"),
                  rates.precision, "main");
        add_share(page, "Positive among all rows (base rate)", rates.base_rate, "base");
    }
    add_share(page, with_interval(page, "Positives that the rules found", "recall"), rates.recall,
              "second");
    const json_t *matrix = page->held_out;
    markup_add(page->out,
               "<table class='matrix'><tr><th>Held-out rows<th>Picked<th>Not picked\n"
               "<tr><th>Positive<td class='right'>%s<td>%s\n"
               "<tr><th>%s<td>%s<td class='right'>%s</table>\n",
               page_count(page, document_count(matrix, "tp")),
               page_count(page, document_count(matrix, "fn")),
               page_lacks_negatives(page) ? "Not listed" : "Negative",
               page_count(page, document_count(matrix, "fp")),
               page_count(page, document_count(matrix, "tn")));
}

static void add_class_matrix(const Page *page, const json_t *classes)
{
    g_string_append(page->out, "<details><summary>Which were mistaken for which</summary>"
                               "<div class='wide'><table class='matrix'><tr><th>");
    for (size_t i = 0; i < json_array_size(classes); i++)
        markup_add(page->out, "<th>said %s", document_text(json_array_get(classes, i), "class"));
    for (size_t i = 0; i < json_array_size(classes); i++) {
        const json_t *predicted = json_object_get(json_array_get(classes, i), "predicted");
        markup_add(page->out, "\n<tr><th>%s", document_text(json_array_get(classes, i), "class"));
        for (size_t j = 0; j < json_array_size(predicted); j++)
            markup_add(page->out, "<td class='%s'>%s", i == j ? "right" : "",
                       page_count(page, json_integer_value(json_array_get(predicted, j))));
    }
    g_string_append(page->out, "</table></div></details>\n");
}

static void add_class_figures(const Page *page)
{
    add_share(page, "Right with the rules (accuracy)", document_real(page->held_out, "accuracy"),
              "main");
    add_share(page, "Right by always saying the commonest",
              document_real(page->held_out, "majority"), "base");
    markup_add(page->out,
               "<table class='classes'><tr><th>%s<th>Share of all rows (base rate)"
               "<th>Right when the rules say it<th>Found by the rules\n",
               document_text(page->subject, "class"));
    const json_t *classes = json_object_get(page->held_out, "classes");
    for (size_t i = 0; i < json_array_size(classes); i++) {
        const Rates rates = rates_of(json_array_get(classes, i));
        markup_add(page->out, "<tr><th>%s<td>%s",
                   document_text(json_array_get(classes, i), "class"),
                   page_share(page, rates.base_rate));
        page_add_bar(page, rates.base_rate, "base");
        markup_add(page->out, "<td>%s",
                   isnan(rates.precision) ? "never said" : page_share(page, rates.precision));
        page_add_bar(page, rates.precision, "main");
        markup_add(page->out, "<td>%s", page_share(page, rates.recall));
        page_add_bar(page, rates.recall, "second");
    }
    g_string_append(page->out, "</table>\n");
    add_class_matrix(page, classes);
}

/* Two amounts of "validation" on one scale. A negative one would have no bar, so then neither has.
 */
static void add_pair(const Page *page, const char *const names[2], const char *const keys[2],
                     const char *style)
{
    double amounts[2];
    for (guint i = 0; i < 2; i++) {
        const json_t *amount = json_object_get(page->validation, keys[i]);
        amounts[i] = json_is_number(amount) ? json_number_value(amount) : (double)NAN;
    }
    const double scale = fmin(amounts[0], amounts[1]) >= 0 ? fmax(amounts[0], amounts[1]) : 0;
    for (guint i = 0; i < 2; i++)
        add_measure(page, names[i], page_amount(page, amounts[i]),
                    scale > 0 ? amounts[i] / scale : 0, i == 0 ? style : "base");
}

static void add_value_figures(const Page *page)
{
    add_pair(page, (const char *const[]){"Mean of the picked rows", "Mean of all rows"},
             (const char *const[]){"view_mean", "mean"}, "main");
    if (page->scorecard != NULL)
        add_pair(page,
                 (const char *const[]){"Average error of the scorecard (less is better)",
                                       "Average error of always saying the mean"},
                 (const char *const[]){"mae", "baseline_mae"}, "second");
}

static void add_method(const Page *page)
{
    const json_t *summary = page->kind == PAGE_CLASS ? page->held_out : page->validation;
    markup_add(
        page->out,
        "<p class='quiet'>Rules look better than they are on the rows that they were learned "
        "from. So hornview learned again without some of the rows, and these figures are "
        "from testing on those held-out rows. The published rules may differ from the ones "
        "that were tested. %s%s</p>\n",
        document_text(summary, "why"),
        json_is_true(json_object_get(summary, "sampled"))
            ? " The test used a sample of the table, and its counts of rows are scaled up."
            : "");
}

static void add_untested(const Page *page)
{
    const json_t *train = json_object_get(page->report, "train");
    g_string_append(page->out,
                    "<p>This run has no held-out figures. To get them, learn again with "
                    "<code>--folds 5</code>. Every count on this page includes the rows that the "
                    "rules were learned from, on which rules look better than they are.");
    if (page->kind == PAGE_LABEL && !page_lacks_negatives(page))
        markup_add(page->out, " Of those rows, %s were positive (the base rate).",
                   page_share(page, rates_of(train).base_rate));
    g_string_append(page->out, "</p>\n");
}

void held_out_add(const Page *page)
{
    g_string_append(page->out, "<section id='held-out'><h2>How well it holds</h2>\n");
    if (page->held_out == NULL) {
        add_untested(page);
    } else {
        (page->kind == PAGE_CLASS   ? add_class_figures
         : page->kind == PAGE_VALUE ? add_value_figures
                                    : add_label_figures)(page);
        add_method(page);
    }
    g_string_append(page->out, "</section>\n");
}
