#include "format/report/report_page.h"

#include "base/document.h"
#include "format/report/diagram.h"
#include "format/report/markup.h"
#include "format/report/parts.h"

static const char HEAD[] = "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>\n"
                           "<meta http-equiv='Content-Security-Policy' "
                           "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
                           "<meta name='viewport' content='width=device-width, initial-scale=1'>\n";

static const char STYLE[] =
    "body{font:16px/1.45 system-ui,sans-serif;color:#1c2430;background:#fff;max-width:56em;"
    "margin:1.5em auto;padding:0 1em;overflow-wrap:anywhere;print-color-adjust:exact}\n"
    "h1{margin:0;font-size:clamp(1.3em,4vw,1.8em);line-height:1.2}\n"
    "h2{margin:1.6em 0 .5em;font-size:1.25em}h3{margin:0 0 .3em;font-size:1em}\n"
    "p{margin:.6em 0}a{color:inherit}em{font-style:normal}\n"
    "code,pre{font:.9em ui-monospace,monospace}\n"
    "pre{background:#f4f6f9;padding:.6em;margin:.4em 0;white-space:pre-wrap}\n"
    ".quiet,th,em,summary,footer{color:#566173}\n"
    "p.quiet,figcaption,summary,footer,th{font-size:.9em}\n"
    "summary{cursor:pointer;margin:.3em 0}footer{margin:2.5em 0 1em}\n"
    "#answer{background:#eef4fb;border-radius:8px;padding:.8em 1.1em;margin-top:1em}\n"
    "#answer h2{margin:0}ol,ul{margin:.5em 0;padding-left:1.5em}li{margin:.35em 0}\n"
    "li>div:first-of-type{display:inline}.verdict{font-weight:600}\n"
    ".alert,#warnings li{background:#fff4d9;border-left:4px solid #c98a00;padding:.4em .7em}\n"
    "#warnings ul{list-style:none;padding:0}\n"
    "article{border:1px solid #dde2ea;border-radius:8px;padding:.8em 1em;margin:.8em 0}\n"
    "article,figure,tr{break-inside:avoid}figure{margin:0}figcaption{margin-top:.5em}\n"
    ".side{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(19em,100%),1fr));"
    "gap:1.5em 3em}\n"
    ".wide{overflow-x:auto;overflow-wrap:normal}.wide td{white-space:pre}\n"
    "table{border-collapse:collapse;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:.3em .5em;border-bottom:1px solid #dde2ea;text-align:right;vertical-align:top}\n"
    "th{font-weight:500;vertical-align:bottom}tr>:first-child{text-align:left;padding-left:0}\n"
    "td+td{white-space:nowrap}.matrix,.classes{margin:1em 0}.right{background:#e4f2ea}\n"
    ".narrowing,.points,.classes{width:100%}.narrowing th+th{width:21%}.points th+th{width:25%}\n"
    ".classes{table-layout:fixed}.classes tr+tr th{font:inherit;color:inherit;vertical-align:top}\n"
    ".track{height:6px;background:#e9edf3;margin:.15em 0}\n"
    ".track div{height:100%;min-width:1px}\n"
    ".main{background:#2563a8}.base{background:#8d97a6}.second{background:#2b8a6e}\n"
    ".minus{background:#c9701a}\n"
    ".measure{display:grid;grid-template-columns:1fr auto;gap:0 1em;align-items:end;margin:.6em "
    "0}\n"
    ".measure .track{grid-column:1/3;height:12px}\n"
    "svg{font-size:13px}.plot{display:block;width:100%;max-width:430px}\n"
    ".plot text{text-anchor:middle;fill:#566173}.plot .end{text-anchor:end}\n"
    ".plot .mark{text-anchor:start;fill:#2563a8;font-weight:700;stroke:#fff;stroke-width:5;"
    "paint-order:stroke}\n"
    ".grid{stroke:#e3e8ef}.diagonal{stroke:#7d8899;stroke-dasharray:5 4}\n"
    "polyline,circle{fill:none;stroke:#2563a8;stroke-width:2.5;stroke-linejoin:round}\n"
    "circle{fill:#2563a8;stroke-width:1.5}.few{fill:#fff}\n"
    ".joins path{fill:none;stroke:#7d8899;stroke-width:1.5}.table{fill:#f4f6f9;stroke:#7d8899}\n"
    ".root{fill:#dbe8f7;stroke:#2563a8}.name{text-anchor:middle}\n"
    ".key{text-anchor:end;fill:#566173;font-size:11px}\n"
    "@media(max-width:30em){body{font-size:15px}article{padding:.6em}th,td{padding:.3em}"
    ".narrowing tr{display:grid;grid-template-columns:1fr 1fr}.narrowing th+th{width:auto}"
    ".narrowing td:first-child{grid-column:1/3;border:0;padding-bottom:0}"
    ".narrowing td+td{padding-top:0}.narrowing th:first-child{display:none}}\n";

static void add_warnings(const Page *page)
{
    const json_t *warnings = json_object_get(page->report, "warnings");
    g_string_append(page->out, "<section id='warnings'><h2>Warnings</h2>\n");
    if (json_array_size(warnings) == 0) {
        markup_add(page->out, "<p>%s</p></section>\n",
                   warnings != NULL ? "Learning gave no warnings."
                                    : "This run did not store its warnings.");
        return;
    }
    g_string_append(page->out, "<ul>");
    for (size_t i = 0; i < json_array_size(warnings); i++)
        markup_add(page->out, "<li>%s\n", json_string_value(json_array_get(warnings, i)));
    g_string_append(page->out, "</ul></section>\n");
}

static void add_query(const Page *page, const char *title, const json_t *owner)
{
    markup_add(page->out, "<details><summary>%s, in <code>%s</code></summary><pre>%s</pre>", title,
               document_text(owner, "view"), document_text(owner, "sql"));
    if (json_object_get(owner, "conditions") != NULL)
        markup_add(page->out, "As a clause:<pre>%s</pre>", document_text(owner, "clause"));
    g_string_append(page->out, "</details>\n");
}

static void add_sql(const Page *page)
{
    markup_add(page->out, "<section id='sql'><h2>The SQL</h2>\n<p>The view <code>%s</code> has %s.",
               document_text(page->report, "view"),
               page->kind == PAGE_CLASS ? "every row with the class that the rules give it"
                                        : "the rows that the rules pick");
    if (page->scorecard != NULL)
        markup_add(page->out, " <code>%s</code> has every row with its prediction.",
                   document_text(page->scorecard, "view"));
    g_string_append(page->out, "</p>\n");
    for (size_t i = 0; i < json_array_size(page->rules); i++)
        add_query(page, page_text(page, "Rule %zu", i + 1), json_array_get(page->rules, i));
    if (page->scorecard != NULL)
        add_query(page, "The scorecard", page->scorecard);
    const json_t *joins = json_object_get(page->report, "joins");
    if (json_array_size(joins) > 0) {
        g_string_append(
            page->out,
            "<details><summary>The tables that the rules join</summary><div class='wide'>\n");
        diagram_add(page->out, document_text(page->report, "root"), joins);
        g_string_append(page->out, "</div></details>");
    }
    g_string_append(page->out, "</section>\n");
}

char *report_page(const json_t *report)
{
    Page page = page_open(report);
    g_string_append_printf(page.out, "%s<style>\n%s</style>\n", HEAD, STYLE);
    markup_add(page.out, "<title>%s: %s</title></head>\n<body>\n", document_text(report, "name"),
               document_text(report, "question"));
    answer_add(&page);
    held_out_add(&page);
    predictions_add(&page);
    rule_cards_add(&page);
    points_add(&page);
    add_warnings(&page);
    add_sql(&page);
    markup_add(
        page.out,
        "<footer>hornview learned <code>%s</code> on %s, in run %lld, and wrote this page on "
        "%s (UTC). The search stopped: %s.</footer></body></html>\n",
        document_text(report, "name"), page_day(&page, "finished_at"),
        document_count(report, "run_id"), page_day(&page, "reported_at"),
        document_text(report, "stopped"));
    return page_close(&page);
}
