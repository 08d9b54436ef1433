#include "format/report/page.h"

#include <math.h>
#include <string.h>

#include "base/document.h"
#include "format/report/markup.h"

enum { CHUNK_SIZE = 1024, MOST_DECIMALS = 15 };

static const json_t *part_of(const json_t *report, const char *key)
{
    const json_t *part = json_object_get(report, key);
    return json_is_null(part) ? NULL : part;
}

Page page_open(const json_t *report)
{
    const gboolean has_classes = part_of(part_of(report, "subject"), "class") != NULL;
    const json_t *value = part_of(report, "value");
    return (Page){.out = g_string_new(NULL),
                  .texts = g_string_chunk_new(CHUNK_SIZE),
                  .kind = has_classes     ? PAGE_CLASS
                          : value != NULL ? PAGE_VALUE
                                          : PAGE_LABEL,
                  .report = report,
                  .subject = part_of(report, "subject"),
                  .rules = part_of(report, "rules"),
                  .held_out = part_of(report, "held_out"),
                  .validation = part_of(report, "validation"),
                  .scorecard = part_of(report, "scorecard"),
                  .value = value};
}

char *page_close(Page *page)
{
    g_string_chunk_free(page->texts);
    return g_string_free(page->out, FALSE);
}

gboolean page_is_on_table(const Page *page)
{
    return part_of(page->subject, "table") != NULL;
}

gboolean page_lacks_negatives(const Page *page)
{
    return json_is_true(json_object_get(page->subject, "positives_only"));
}

const char *page_text(const Page *page, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    return g_string_chunk_insert(page->texts, text);
}

const char *page_decimal(const Page *page, double number, int decimals)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%.*f", CLAMP(decimals, 0, MOST_DECIMALS), fabs(number));
    for (gssize at = (gssize)strcspn(text->str, ".") - 3; at > 0; at -= 3)
        g_string_insert_c(text, at, ',');
    return page_text(page, "%s%s", number < 0 ? "−" : "", text->str);
}

const char *page_count(const Page *page, long long count)
{
    return page_decimal(page, (double)count, 0);
}

/* How many decimals show the first `digits` digits of a number. */
static int decimals_for(double number, int digits)
{
    return number != 0 ? digits - 1 - (int)floor(log10(fabs(number))) : 0;
}

const char *page_share(const Page *page, double share)
{
    if (isnan(share))
        return "–";
    const int decimals =
        share < 0.5 ? decimals_for(100 * share, 2) : decimals_for(100 - 100 * share, 1);
    return page_text(page, "%s%%", page_decimal(page, 100 * share, decimals));
}

const char *page_amount(const Page *page, double amount)
{
    const double gap = document_real(page->value, "view_mean") - document_real(page->value, "mean");
    return isnan(amount)
               ? "–"
               : page_decimal(page, amount, MAX(decimals_for(amount, 3), decimals_for(gap, 2)));
}

const char *page_outcome(const Page *page, double outcome)
{
    return (page->kind == PAGE_VALUE ? page_amount : page_share)(page, outcome);
}

const char *page_factor(const Page *page, double factor)
{
    return page_decimal(page, factor, decimals_for(factor, 2));
}

const char *page_day(const Page *page, const char *key)
{
    const char *time = document_text(page->report, key);
    return page_text(page, "%.*s", (int)strcspn(time, "T"), time);
}

void page_add_conditions(const Page *page, const json_t *rule)
{
    const json_t *conditions = json_object_get(rule, "conditions");
    if (conditions == NULL)
        markup_add(page->out, "<code>%s</code>", document_text(rule, "clause"));
    else if (json_array_size(conditions) == 0)
        g_string_append(page->out,
                        page->kind == PAGE_CLASS ? "no earlier rule applies" : "every row");
    for (size_t i = 0; i < json_array_size(conditions); i++) {
        g_string_append(page->out, i > 0 ? "<div><em>and</em> " : "<div>");
        markup_add(page->out, "%s</div>", json_string_value(json_array_get(conditions, i)));
    }
}

void page_add_bar(const Page *page, double share, const char *style)
{
    g_string_append(page->out, "<div class='track'>");
    if (share > 0)
        markup_add(page->out, "<div class='%s' style='width:%.1f%%'></div>", style,
                   100 * MIN(share, 1));
    g_string_append(page->out, "</div>");
}
