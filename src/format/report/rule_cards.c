/* One card for each rule. */
#include <math.h>

#include "base/document.h"
#include "base/notes.h"
#include "format/report/markup.h"
#include "format/report/parts.h"

/* The last rule of several classes. Its counts are of all rows, and not of those that it decides.
 */
static gboolean is_otherwise(const Page *page, const json_t *rule)
{
    return page->kind == PAGE_CLASS && json_array_size(json_object_get(rule, "conditions")) == 0;
}

/* Of the rule's own class, if there are several. */
static double base_rate_for(const Page *page, const json_t *rule)
{
    const json_t *matrix = json_object_get(page->report, "train");
    const json_t *classes = json_object_get(matrix, "classes");
    for (size_t i = 0; i < json_array_size(classes); i++) {
        if (g_str_equal(document_text(json_array_get(classes, i), "class"),
                        document_text(rule, "class")))
            matrix = json_array_get(classes, i);
    }
    return rates_of(matrix).base_rate;
}

static const char *mean_worth(const Page *page, const json_t *rule)
{
    const double mean = document_real(rule, "mean");
    const double overall = document_real(page->value, "mean");
    const char *against = mean > 0 && overall > 0
                              ? page_text(page, "%s times", page_factor(page, mean / overall))
                              : "against";
    return page_text(page, "with a mean of %s, %s the overall mean of %s", page_amount(page, mean),
                     against, page_amount(page, overall));
}

static const char *share_worth(const Page *page, const json_t *rule, long long rows)
{
    const long long positives = document_count(rule, "positives");
    const double base_rate = base_rate_for(page, rule);
    if (page_lacks_negatives(page) || rows == 0 || !(base_rate > 0))
        return page_text(page, "of which %s were positive", page_count(page, positives));
    const double precision = share_of(positives, rows);
    return page_text(page, "of which %s were %s: a lift of %s times the base rate of %s",
                     page_share(page, precision),
                     page->kind == PAGE_CLASS ? document_text(rule, "class") : "positive",
                     page_factor(page, precision / base_rate), page_share(page, base_rate));
}

static void add_worth(const Page *page, const json_t *rule)
{
    const long long rows = document_count(rule, "positives") + document_count(rule, "negatives");
    markup_add(page->out, "<p>When it was learned it picked %s row%s, %s.</p>\n",
               page_count(page, rows), plural((guint64)rows),
               page->kind == PAGE_VALUE ? mean_worth(page, rule) : share_worth(page, rule, rows));
}

static double outcome_of(const Page *page, const json_t *step)
{
    if (page->kind != PAGE_VALUE)
        return share_of(document_count(step, "positives"), document_count(step, "rows"));
    return json_object_get(step, "mean") != NULL ? document_real(step, "mean") : (double)NAN;
}

/* The outcome that fills a bar, or 0 if some are negative and so can have none. */
static double scale_of(const Page *page, const json_t *steps)
{
    double scale = page->kind == PAGE_VALUE ? 0 : 1;
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const double outcome = outcome_of(page, json_array_get(steps, i));
        if (outcome < 0)
            return 0;
        scale = fmax(scale, outcome);
    }
    return scale;
}

static void add_narrowing(const Page *page, const json_t *rule, const json_t *steps)
{
    markup_add(page->out, "<table class='narrowing'><tr><th>Condition<th>Rows left<th>%s\n",
               page->kind == PAGE_VALUE   ? "Their mean"
               : page->kind == PAGE_CLASS ? "Share in this class"
                                          : "Share positive");
    const long long all = document_count(json_array_get(steps, 0), "rows");
    const double scale = scale_of(page, steps);
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const json_t *step = json_array_get(steps, i);
        g_string_append(page->out, i == 0   ? "<tr><td class='quiet'>"
                                   : i == 1 ? "<tr><td>"
                                            : "<tr><td><em>and</em> ");
        markup_add(
            page->out, "%s<td>%s",
            i == 0 ? "all labelled rows"
                   : json_string_value(json_array_get(json_object_get(rule, "conditions"), i - 1)),
            page_count(page, document_count(step, "rows")));
        page_add_bar(page, share_of(document_count(step, "rows"), all), "base");
        markup_add(page->out, "<td>%s", page_outcome(page, outcome_of(page, step)));
        page_add_bar(page, scale > 0 ? outcome_of(page, step) / scale : 0, "main");
    }
    g_string_append(page->out, "</table>\n");
}

static void add_sample(const Page *page, const json_t *rows)
{
    if (json_array_size(rows) == 0) {
        g_string_append(page->out, "<p class='quiet'>It picks no rows today.</p>\n");
        return;
    }
    const char *column = NULL;
    const json_t *value = NULL;
    g_string_append(page->out, "<details><summary>Some of the rows that it picks today</summary>"
                               "<div class='wide'><table class='sample'><tr>");
    json_object_foreach (json_array_get(rows, 0), column, value)
        markup_add(page->out, "<th>%s", column);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        g_string_append(page->out, "<tr>");
        json_object_foreach (json_array_get(rows, i), column, value)
            markup_add(page->out, "<td class='%s'>%s", json_is_string(value) ? "" : "quiet",
                       json_is_string(value) ? json_string_value(value) : "NULL");
    }
    g_string_append(page->out, "</table></div></details>\n");
}

static void add_card(const Page *page, size_t position, const json_t *rule)
{
    markup_add(page->out, "<article><h3>Rule %zu", position + 1);
    if (page->kind == PAGE_CLASS)
        markup_add(page->out, ": %s is %s", document_text(page->subject, "class"),
                   document_text(rule, "class"));
    g_string_append(page->out, "</h3>\n");
    if (is_otherwise(page, rule)) {
        g_string_append(page->out,
                        "<p>It takes every row that meets no earlier rule.</p></article>\n");
        return;
    }
    if (json_object_get(rule, "narrowing") != NULL)
        add_narrowing(page, rule, json_object_get(rule, "narrowing"));
    else
        page_add_conditions(page, rule);
    add_worth(page, rule);
    if (json_object_get(rule, "sample") != NULL)
        add_sample(page, json_object_get(rule, "sample"));
    g_string_append(page->out, "</article>\n");
}

static void add_introduction(const Page *page)
{
    g_string_append(page->out, "<p class='quiet'>");
    if (!page_is_on_table(page))
        g_string_append(page->out,
                        "Each rule is a clause: what stands before <code>:-</code> holds if "
                        "everything after it does. A capital letter stands for the same value "
                        "throughout its clause.");
    else if (json_object_get(page->report, "not_counted") != NULL)
        markup_add(page->out, "How each condition narrows the rows could not be counted: %s.",
                   document_text(page->report, "not_counted"));
    else if (json_is_string(json_object_get(page->subject, "as_of")))
        markup_add(page->out,
                   "Each line adds a condition, and counts the rows that are left. They were "
                   "counted on %s, leaving out what is dated after %s.",
                   page_day(page, "reported_at"), document_text(page->subject, "as_of"));
    else
        markup_add(page->out,
                   "Each line adds a condition, and counts the rows that are left, in the table as "
                   "it is today (%s).",
                   page_day(page, "reported_at"));
    markup_add(page->out,
               " These figures include the rows that the rules were learned from, so they describe "
               "a rule and do not test it. A row may %s.</p>\n",
               page->kind == PAGE_CLASS ? "count for a rule even though an earlier one decides it"
                                        : "meet several rules");
}

static void add_helpers(const Page *page, const json_t *helpers)
{
    if (json_array_size(helpers) == 0)
        return;
    g_string_append(page->out, "<article><h3>Helpers</h3><p class='quiet'>The rules build on these "
                               "definitions. Each has a view of its own.</p>\n");
    for (size_t i = 0; i < json_array_size(helpers); i++)
        markup_add(page->out, "<p><code>%s</code> <span class='quiet'>in %s</span></p>\n",
                   document_text(json_array_get(helpers, i), "clause"),
                   document_text(json_array_get(helpers, i), "view"));
    g_string_append(page->out, "</article>\n");
}

void rule_cards_add(const Page *page)
{
    g_string_append(page->out, "<section id='rules'><h2>The rules</h2>\n");
    add_introduction(page);
    for (size_t i = 0; i < json_array_size(page->rules); i++)
        add_card(page, i, json_array_get(page->rules, i));
    add_helpers(page, json_object_get(page->report, "helpers"));
    g_string_append(page->out, "</section>\n");
}
