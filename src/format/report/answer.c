/* The top of the page, which must be true for a reader who goes no further. */
#include <math.h>

#include "base/document.h"
#include "base/notes.h"
#include "format/report/markup.h"
#include "format/report/parts.h"

enum { LISTED_RULES = 4, LISTED_CLASSES = 6 };

static void add_short_rules(const Page *page)
{
    const size_t count = json_array_size(page->rules);
    if (page->kind == PAGE_VALUE)
        markup_add(page->out, "<p>The rules pick rows in which %s tends to be above its mean. ",
                   document_text(page->value, "expression"));
    else
        g_string_append(page->out, "<p>The rules pick rows that stand out as positive. ");
    markup_add(page->out, "A row is picked if it meets %s:</p>\n<ol>",
               count == 1 ? "this rule" : page_text(page, "any of these %zu rules", count));
    for (size_t i = 0; i < MIN(count, LISTED_RULES); i++) {
        g_string_append(page->out, "<li>");
        page_add_conditions(page, json_array_get(page->rules, i));
    }
    g_string_append(page->out, "</ol>\n");
    if (count > LISTED_RULES)
        g_string_append(page->out, "<p>The rest are under <a href='#rules'>The rules</a>.</p>\n");
}

/* The rule that decides the most rows of a class rightly, or NULL if no rule gives that class. */
static const json_t *main_rule_of(const Page *page, const char *class)
{
    const json_t *best = NULL;
    for (size_t i = 0; i < json_array_size(page->rules); i++) {
        const json_t *rule = json_array_get(page->rules, i);
        if (g_str_equal(document_text(rule, "class"), class) &&
            document_count(rule, "new_positives") >= document_count(best, "new_positives"))
            best = rule;
    }
    return best;
}

static void add_short_classes(const Page *page)
{
    const json_t *classes = json_object_get(json_object_get(page->report, "train"), "classes");
    const size_t count = json_array_size(classes);
    markup_add(page->out,
               "<p>There are <a href='#rules'>%zu rules</a>, and the first that a row meets gives "
               "its %s. This is the main rule for each %s:</p>\n<ul>",
               json_array_size(page->rules), document_text(page->subject, "class"),
               count > LISTED_CLASSES
                   ? page_text(page, "of the %d commonest of %zu values", LISTED_CLASSES, count)
                   : "value");
    for (size_t i = 0; i < MIN(count, LISTED_CLASSES); i++) {
        const char *class = document_text(json_array_get(classes, i), "class");
        const json_t *rule = main_rule_of(page, class);
        markup_add(page->out, "<li><strong>%s</strong> <em>%s</em> ", class,
                   rule != NULL ? "if" : "has no rule, and is never given");
        if (rule != NULL)
            page_add_conditions(page, rule);
    }
    g_string_append(page->out, "</ul>\n");
}

static const char *label_verdict(const Page *page)
{
    const Rates rates = rates_held_out(page->report);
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
                     "%s A scorecard's prediction was off by %s on average, where always saying "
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
        markup_add(page->out, "<p>%s%s</p>\n",
                   page->kind == PAGE_VALUE
                       ? ""
                       : "A scorecard also predicts each row's chance of being positive. ",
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
    (page->kind == PAGE_CLASS ? add_short_classes : add_short_rules)(page);
    add_verdict(page);
    const size_t n_warnings = json_array_size(json_object_get(page->report, "warnings"));
    if (n_warnings > 0)
        markup_add(page->out,
                   "<p class='alert'>Read <a href='#warnings'>%zu warning%s</a> before you act on "
                   "this.</p>\n",
                   n_warnings, plural(n_warnings));
    g_string_append(page->out, "</section>\n");
}
