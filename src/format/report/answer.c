/* The top of the page, which must be true for a reader who goes no further. */
#include <math.h>

#include "base/document.h"
#include "base/notes.h"
#include "format/report/markup.h"
#include "format/report/parts.h"

enum { SHORT_LIST = 4 };

static void add_short_rules(const Page *page)
{
    const size_t count = json_array_size(page->rules);
    const size_t shown = count > SHORT_LIST ? SHORT_LIST - 1 : count;
    const char *which = count == 1 ? "this rule" : page_text(page, "any of these %zu rules", count);
    if (page->kind == PAGE_CLASS)
        markup_add(page->out,
                   "<p>Of these %zu rules, the first that a row meets gives its %s:", count,
                   document_text(page->subject, "class"));
    else if (page->kind == PAGE_VALUE)
        markup_add(page->out,
                   "<p>The rules pick rows in which %s tends to be above its mean. "
                   "A row is picked if it meets %s:",
                   document_text(page->value, "expression"), which);
    else
        markup_add(page->out, "<p>A row is picked as a likely positive if it meets %s:", which);
    g_string_append(page->out, "</p>\n<ol>");
    for (size_t i = 0; i < shown; i++) {
        const json_t *rule = json_array_get(page->rules, i);
        g_string_append(page->out, "<li>");
        if (page->kind == PAGE_CLASS)
            markup_add(page->out, "<strong>%s</strong> <em>if</em> ", document_text(rule, "class"));
        page_add_conditions(page, rule);
    }
    g_string_append(page->out, "</ol>\n");
    if (shown < count)
        markup_add(page->out, "<p>The other %zu are under <a href='#rules'>The rules</a>.</p>\n",
                   count - shown);
}

static const char *label_verdict(const Page *page)
{
    const Rates rates = page_held_out_rates(page);
    if (!(rates.base_rate > 0 && rates.base_rate < 1))
        return "The rows that were held out for testing all had the same label, so the rules are "
               "untested.";
    if (isnan(rates.precision))
        return "The rules picked none of the rows that were held out for testing, so nothing shows "
               "that they work.";
    if (page_lacks_negatives(page))
        return page_text(page,
                         "On rows that were held out for testing, the rules found %s of the "
                         "positives. There are no known negatives, so how often a pick is wrong "
                         "is not known.",
                         page_share(page, rates.recall));
    return page_text(page,
                     "On rows that were held out for testing, %s of the picked rows were positive. "
                     "That is %s times the base rate of %s among all rows. The rules found %s of "
                     "the positives.",
                     page_share(page, rates.precision),
                     page_factor(page, rates.precision / rates.base_rate),
                     page_share(page, rates.base_rate), page_share(page, rates.recall));
}

static const char *class_verdict(const Page *page)
{
    return page_text(page,
                     "On rows that were held out for testing, the rules gave the right %s for %s. "
                     "Always saying the commonest one is right for %s.",
                     document_text(page->subject, "class"),
                     page_share(page, document_real(page->held_out, "accuracy")),
                     page_share(page, document_real(page->held_out, "majority")));
}

static const char *value_verdict(const Page *page)
{
    const json_t *figures = page->validation;
    const char *rules =
        json_is_number(json_object_get(figures, "view_mean"))
            ? page_text(page,
                        "On rows that were held out for testing, the picked rows had a mean of %s, "
                        "against %s for all rows.",
                        page_amount(page, document_real(figures, "view_mean")),
                        page_amount(page, document_real(figures, "mean")))
            : "The rules picked none of the rows that were held out for testing.";
    if (page->scorecard == NULL)
        return rules;
    return page_text(page,
                     "%s The scorecard's prediction was off by %s on average, where always saying "
                     "the mean is off by %s.",
                     rules, page_amount(page, document_real(figures, "mae")),
                     page_amount(page, document_real(figures, "baseline_mae")));
}

static void add_verdict(const Page *page)
{
    if (page->held_out == NULL) {
        g_string_append(page->out,
                        "<p class='alert'>The rules have not been tested on held-out rows, so this "
                        "page cannot say how well they hold on new rows.</p>\n");
        return;
    }
    markup_add(page->out, "<p class='verdict'>%s</p>\n",
               page->kind == PAGE_CLASS   ? class_verdict(page)
               : page->kind == PAGE_VALUE ? value_verdict(page)
                                          : label_verdict(page));
    const char *gains = predictions_gains_sentence(page);
    if (gains != NULL)
        markup_add(page->out, "<p>The scorecard also gives every row a prediction. %s</p>\n",
                   gains);
}

static void add_table_scope(const Page *page)
{
    static const char *const limits[][2] = {
        {"positive", "A row is positive if"},
        {"where", "The question is only about rows where"},
        {"train_where", "Learning and testing used only rows where"},
        {"as_of", "The rows were seen as they were on"}};
    markup_add(
        page->out, "The rules were learned on the table <code>%s</code>, with %s labelled rows.",
        document_text(page->subject, "table"),
        page_count(page, page->kind == PAGE_CLASS
                             ? document_count(json_object_get(page->report, "train"), "tp") +
                                   document_count(json_object_get(page->report, "train"), "fp")
                             : rates_of(json_object_get(page->report, "train")).rows));
    for (gsize i = 0; i < G_N_ELEMENTS(limits); i++) {
        if (json_is_string(json_object_get(page->subject, limits[i][0])))
            markup_add(page->out, " %s <code>%s</code>.", limits[i][1],
                       document_text(page->subject, limits[i][0]));
    }
}

static void add_example_scope(const Page *page)
{
    markup_add(page->out, "The positives are the rows of <code>%s</code>. ",
               document_text(page->subject, "positives"));
    if (json_is_string(json_object_get(page->subject, "negatives")))
        markup_add(page->out, "The negatives are those of <code>%s</code>.",
                   document_text(page->subject, "negatives"));
    else
        markup_add(page->out,
                   "Other combinations of the values are counted as negatives%s. Where there are "
                   "very many, the counts are of a sample of them.",
                   page_lacks_negatives(page) ? ", although some of them may be true" : "");
}

void answer_add(const Page *page)
{
    markup_add(page->out, "<h1>%s</h1>\n<p class='quiet'>",
               document_text(page->report, "question"));
    (page_is_on_table(page) ? add_table_scope : add_example_scope)(page);
    g_string_append(page->out, "</p>\n<section id='answer'><h2>The answer</h2>\n");
    add_short_rules(page);
    add_verdict(page);
    const size_t n_warnings = json_array_size(json_object_get(page->report, "warnings"));
    if (n_warnings > 0)
        markup_add(page->out,
                   "<p class='alert'>Read <a href='#warnings'>%zu warning%s</a> before you act on "
                   "this.</p>\n",
                   n_warnings, plural(n_warnings));
    g_string_append(page->out, "</section>\n");
}
