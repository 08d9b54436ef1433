/* What the scorecard's predictions for held-out rows were worth: gains and calibration. */
#include <math.h>

#include "base/document.h"
#include "format/report/markup.h"
#include "format/report/parts.h"
#include "format/report/plot.h"

enum { QUOTED_PERCENT = 10, FEW_ROWS = 30 };

static const json_t *shares_of(const Page *page)
{
    return json_object_get(json_object_get(page->validation, "gains"), "shares");
}

static double gain_at(const Page *page, size_t percent)
{
    return json_number_value(json_array_get(shares_of(page), percent));
}

static gboolean gains_are_of_value(const Page *page)
{
    return g_str_equal(document_text(json_object_get(page->validation, "gains"), "of"), "value");
}

const char *predictions_gains_sentence(const Page *page)
{
    if (shares_of(page) == NULL)
        return NULL;
    return page_text(page, "Of the held-out rows, the top %d%% by prediction hold %s of %s.",
                     QUOTED_PERCENT, page_share(page, gain_at(page, QUOTED_PERCENT)),
                     gains_are_of_value(page)   ? page_text(page, "the total of %s",
                                                            document_text(page->value, "expression"))
                     : page->kind == PAGE_VALUE ? "the rows above the mean"
                                                : "the positives");
}

static void add_gains(const Page *page)
{
    const char *sentence = predictions_gains_sentence(page);
    g_string_append(page->out, "<figure><h3>Gains: how much the top rows hold</h3>\n");
    if (sentence == NULL) {
        g_string_append(page->out, "<p>The held-out rows had nothing to find.</p></figure>\n");
        return;
    }
    const char *y_title = gains_are_of_value(page)   ? "Share of the total"
                          : page->kind == PAGE_VALUE ? "Share of the rows above the mean"
                                                     : "Share of the positives";
    const Plot plot =
        plot_begin(page, &(PlotSetup){"gains", sentence, "Share of rows, highest prediction first",
                                      y_title, TRUE, 0, 1});
    g_string_append(page->out, "<polyline points='");
    for (size_t percent = 0; percent < json_array_size(shares_of(page)); percent++)
        markup_add(page->out, "%.1f,%.1f ", plot_x(&plot, (double)percent / 100),
                   plot_y(&plot, gain_at(page, percent)));
    const double x = plot_x(&plot, QUOTED_PERCENT / 100.0);
    const double y = plot_y(&plot, gain_at(page, QUOTED_PERCENT));
    markup_add(
        page->out,
        "'/>\n<circle cx='%.1f' cy='%.1f' r='5'/><text class='mark' x='%.1f' y='%.1f'>%s</text>\n",
        x, y, x + 9, y + 15, page_share(page, gain_at(page, QUOTED_PERCENT)));
    plot_end(&plot);
    markup_add(page->out,
               "<figcaption>%s The top 1%% hold %s, and the top half %s. The dashed line is what "
               "rows picked at random would hold.</figcaption></figure>\n",
               sentence, page_share(page, gain_at(page, 1)), page_share(page, gain_at(page, 50)));
}

static void add_groups_table(const Page *page, const json_t *groups)
{
    g_string_append(page->out, "<details><summary>The groups in figures</summary><table><tr>"
                               "<th>Predicted<th>Actual<th>Rows tested\n");
    for (size_t i = 0; i < json_array_size(groups); i++) {
        const json_t *group = json_array_get(groups, i);
        markup_add(page->out, "<tr><td>%s<td>%s<td>%s\n",
                   page_outcome(page, document_real(group, "predicted")),
                   page_outcome(page, document_real(group, "actual")),
                   page_count(page, document_count(group, "examples")));
    }
    g_string_append(page->out, "</table></details>");
}

static PlotSetup calibration_setup(const Page *page, const json_t *groups)
{
    const gboolean of_shares = page->kind != PAGE_VALUE;
    PlotSetup setup = {"calibration",
                       "What was predicted, against what came true",
                       of_shares ? "Predicted chance of a positive" : "Predicted",
                       of_shares ? "Share that was positive" : "Actual mean",
                       of_shares,
                       of_shares ? 0 : INFINITY,
                       -INFINITY};
    for (size_t i = 0; i < json_array_size(groups); i++) {
        const double predicted = document_real(json_array_get(groups, i), "predicted");
        const double actual = document_real(json_array_get(groups, i), "actual");
        setup.least = fmin(setup.least, fmin(predicted, actual));
        setup.most = fmax(setup.most, fmax(predicted, actual));
    }
    return setup;
}

static double miss_of(const json_t *group)
{
    return fabs(document_real(group, "predicted") - document_real(group, "actual"));
}

static void add_calibration(const Page *page, const json_t *groups)
{
    g_string_append(page->out, "<figure><h3>Calibration: predicted and actual</h3>\n");
    const PlotSetup setup = calibration_setup(page, groups);
    const Plot plot = plot_begin(page, &setup);
    gboolean any_few = FALSE;
    const json_t *worst = NULL;
    for (size_t i = 0; i < json_array_size(groups); i++) {
        const json_t *group = json_array_get(groups, i);
        const gboolean few = document_count(group, "examples") < FEW_ROWS;
        markup_add(page->out, "<circle class='%s' cx='%.1f' cy='%.1f' r='5'/>\n", few ? "few" : "",
                   plot_x(&plot, document_real(group, "predicted")),
                   plot_y(&plot, document_real(group, "actual")));
        any_few |= few;
        if (!few && miss_of(group) >= miss_of(worst))
            worst = group;
    }
    plot_end(&plot);
    g_string_append(page->out,
                    "<figcaption>Each dot is a group of held-out rows with similar "
                    "predictions. On the dashed line, the prediction is right on average.");
    if (worst != NULL)
        markup_add(page->out,
                   " The solid dot furthest from it was predicted at %s, and came out at %s.",
                   page_outcome(page, document_real(worst, "predicted")),
                   page_outcome(page, document_real(worst, "actual")));
    if (any_few)
        markup_add(page->out, " A hollow dot has fewer than %d rows, and may be far off by chance.",
                   FEW_ROWS);
    g_string_append(page->out, "</figcaption>");
    add_groups_table(page, groups);
    g_string_append(page->out, "</figure>\n");
}

static const char *why_absent(const Page *page)
{
    if (page->kind == PAGE_CLASS)
        return "the rules name a class for each row, and do not rank the rows";
    if (page->scorecard == NULL)
        return "they need the predictions of a scorecard, and this run has none";
    if (page->held_out == NULL)
        return "they need predictions for held-out rows";
    return "this run did not store its predictions for the held-out rows. Learn again to get them";
}

void predictions_add(const Page *page)
{
    const json_t *groups = json_object_get(page->validation, "calibration");
    if (json_array_size(groups) == 0) {
        markup_add(
            page->out,
            "<p class='quiet'>There is no gains curve and no calibration plot, because %s.</p>\n",
            why_absent(page));
        return;
    }
    g_string_append(page->out, "<section id='predictions'><h2>What the predictions are worth</h2>"
                               "<div class='side'>\n");
    add_gains(page);
    add_calibration(page, groups);
    g_string_append(page->out, "</div></section>\n");
}
