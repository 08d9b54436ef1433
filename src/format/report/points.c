/* The scorecard, as a table of points. */
#include <math.h>
#include <string.h>

#include "base/document.h"
#include "base/number.h"
#include "format/report/markup.h"
#include "format/report/parts.h"

static int decimals_in(double points)
{
    g_autofree char *exact = number_from_double(points);
    const char *point = strchr(exact, '.');
    return point != NULL ? (int)strlen(point + 1) : 0;
}

static const char *chance_text(const Page *page, double log_odds)
{
    return page_share(page, 1 / (1 + exp(-log_odds)));
}

static void add_instructions(const Page *page)
{
    g_string_append(page->out, "<p class='quiet'>A row gets the starting points, and those of "
                               "every line that it meets. ");
    if (page->kind == PAGE_VALUE)
        g_string_append(page->out, "The total is its prediction.</p>\n");
    else
        markup_add(
            page->out,
            "The total gives its chance of being positive: −2 points are %s, 0 are 50%%, and "
            "2 are %s. A row that meets no line has a chance of %s.</p>\n",
            chance_text(page, -2), chance_text(page, 2),
            chance_text(page, document_real(page->scorecard, "base")));
}

void points_add(const Page *page)
{
    if (page->scorecard == NULL)
        return;
    const json_t *lines = json_object_get(page->scorecard, "rules");
    double heaviest = 0;
    /* No digit is dropped, so that the points add up to the view's prediction. */
    int decimals = decimals_in(document_real(page->scorecard, "base"));
    for (size_t i = 0; i < json_array_size(lines); i++) {
        const double weight = document_real(json_array_get(lines, i), "weight");
        heaviest = fmax(heaviest, fabs(weight));
        decimals = MAX(decimals, decimals_in(weight));
    }
    g_string_append(page->out, "<section id='scorecard'><h2>The scorecard</h2>\n");
    add_instructions(page);
    markup_add(page->out,
               "<table class='points'><tr><th>Line<th>Points\n<tr><td class='quiet'>starting "
               "points<td>%s\n",
               page_decimal(page, document_real(page->scorecard, "base"), decimals));
    for (size_t i = 0; i < json_array_size(lines); i++) {
        const double weight = document_real(json_array_get(lines, i), "weight");
        g_string_append(page->out, "<tr><td>");
        page_add_conditions(page, json_array_get(lines, i));
        markup_add(page->out, "<td>%s%s", weight > 0 ? "+" : "",
                   page_decimal(page, weight, decimals));
        page_add_bar(page, heaviest > 0 ? fabs(weight) / heaviest : 0,
                     weight > 0 ? "main" : "minus");
    }
    g_string_append(page->out, "</table></section>\n");
}
