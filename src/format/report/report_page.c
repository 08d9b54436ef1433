#include "format/report/report_page.h"

#include "base/document.h"
#include "base/notes.h"
#include "format/report/diagram.h"
#include "format/report/markup.h"

static const char STYLE[] =
    "body{font:15px/1.45 "
    "system-ui,sans-serif;color:#1c2430;background:#fff;max-width:62em;margin:2em auto;padding:0 "
    "1em}"
    "h1{margin:0}h2{margin:1.2em 0 .4em;font-size:1.15em}h3{margin:0 0 "
    ".3em;font-size:1em;overflow-wrap:anywhere}"
    ".quiet,th{color:#566173}.side{display:flex;flex-wrap:wrap;gap:0 3em}.wide{overflow-x:auto}"
    "table{border-collapse:collapse;font-variant-numeric:tabular-nums}"
    "th,td{padding:.2em .8em;border-bottom:1px solid "
    "#dde2ea;text-align:right;white-space:pre-wrap}th{font-weight:500}"
    ".right{background:#e4f2ea}section{border:1px solid #dde2ea;border-radius:8px;padding:.8em "
    "1em;margin:.8em 0}"
    "pre{background:#f4f6f9;padding:.6em;margin:.4em 0;overflow-x:auto;white-space:pre-wrap}"
    "svg{max-width:100%;font-size:13px}.track{fill:#e9edf3}.precision{fill:#2563a8}.coverage{fill:#"
    "c9701a}"
    ".joins path{fill:none;stroke:#7d8899;stroke-width:1.5}.table{fill:#f4f6f9;stroke:#7d8899}"
    ".root{fill:#dbe8f7;stroke:#2563a8}.name{text-anchor:middle}.key{text-anchor:end;fill:#566173;"
    "font-size:11px}";

static double precision_of(const json_t *rule)
{
    return document_percent(document_count(rule, "positives"),
                            document_count(rule, "positives") + document_count(rule, "negatives"));
}

/* Of all positives or, with several classes, of the rule's own. */
static double coverage_of(const json_t *report, const json_t *rule)
{
    const json_t *matrix = json_object_get(report, "train");
    const json_t *classes = json_object_get(matrix, "classes");
    for (size_t i = 0; i < json_array_size(classes); i++) {
        if (g_str_equal(document_text(json_array_get(classes, i), "class"),
                        document_text(rule, "class")))
            matrix = json_array_get(classes, i);
    }
    return document_percent(document_count(rule, "positives"),
                            document_count(matrix, "tp") + document_count(matrix, "fn"));
}

static void add_chart(GString *out, const json_t *report, gboolean precision)
{
    enum { LABEL = 60, TRACK = 280, FIGURE = 60, STEP = 24 };
    const json_t *rules = json_object_get(report, "rules");
    const char *title = precision ? "Precision" : "Recall";
    markup_add(out,
               "<div><h2>%s</h2><svg role='img' aria-label='%s of each rule' width='%d' viewBox='0 "
               "0 %d %zu'>\n",
               title, title, LABEL + TRACK + FIGURE, LABEL + TRACK + FIGURE,
               STEP * json_array_size(rules));
    for (size_t i = 0; i < json_array_size(rules); i++) {
        const double value = precision ? precision_of(json_array_get(rules, i))
                                       : coverage_of(report, json_array_get(rules, i));
        markup_add(out,
                   "<g transform='translate(0 %zu)'><text y='15'>Rule %zu</text><rect "
                   "class='track' x='%d' y='3' width='%d' height='15'/>"
                   "<rect class='%s' x='%d' y='3' width='%.1f' height='15'/><text x='%d' "
                   "y='15'>%.1f%%</text></g>\n",
                   STEP * i, i + 1, LABEL, TRACK, precision ? "precision" : "coverage", LABEL,
                   value * TRACK / 100, LABEL + TRACK + 8, value);
    }
    g_string_append(out, "</svg></div>\n");
}

static void add_class_rows(GString *out, const json_t *classes)
{
    for (size_t i = 0; i < json_array_size(classes); i++)
        markup_add(out, "<th>said %s", document_text(json_array_get(classes, i), "class"));
    for (size_t i = 0; i < json_array_size(classes); i++) {
        const json_t *predicted = json_object_get(json_array_get(classes, i), "predicted");
        markup_add(out, "\n<tr><th>%s", document_text(json_array_get(classes, i), "class"));
        for (size_t j = 0; j < json_array_size(predicted); j++)
            markup_add(out, "<td class='%s'>%lld", i == j ? "right" : "",
                       (long long)json_integer_value(json_array_get(predicted, j)));
    }
}

static void add_matrix(GString *out, const char *title, const json_t *matrix)
{
    const long long tp = document_count(matrix, "tp");
    const long long fp = document_count(matrix, "fp");
    const long long fn = document_count(matrix, "fn");
    const long long tn = document_count(matrix, "tn");
    const json_t *classes = json_object_get(matrix, "classes");
    markup_add(out, "<div class='wide'><h2>%s</h2><table class='matrix'><tr><th>", title);
    if (classes != NULL) {
        add_class_rows(out, classes);
        markup_add(out, "</table><p class='quiet'>accuracy %.1f%%</p></div>\n",
                   100 * document_real(matrix, "accuracy"));
        return;
    }
    markup_add(
        out,
        "<th>covered<th>not covered\n<tr><th>positive<td "
        "class='right'>%lld<td>%lld\n<tr><th>negative<td>%lld<td class='right'>%lld</table>\n"
        "<p class='quiet'>accuracy %.1f%%, precision %.1f%%, recall %.1f%%</p></div>\n",
        tp, fn, fp, tn, document_percent(tp + tn, tp + fp + fn + tn), document_percent(tp, tp + fp),
        document_percent(tp, tp + fn));
}

static void add_sample(GString *out, const json_t *rows)
{
    const char *column = NULL;
    const json_t *value = NULL;
    g_string_append(out, "<div class='wide'><table class='sample'><tr>");
    json_object_foreach (json_array_get(rows, 0), column, value)
        markup_add(out, "<th>%s", column);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        g_string_append(out, "<tr>");
        json_object_foreach (json_array_get(rows, i), column, value)
            markup_add(out, "<td class='%s'>%s", json_is_string(value) ? "" : "quiet",
                       json_is_string(value) ? json_string_value(value) : "NULL");
    }
    g_string_append(out, "</table></div>\n");
}

static void add_rule(GString *out, size_t position, const json_t *rule)
{
    const gboolean has_words = json_object_get(rule, "words") != NULL;
    markup_add(out,
               "<section><h3>%zu. %s</h3>\n<div class='quiet'>%lld positives and %lld negatives, "
               "in %s. Some of its rows:</div>\n",
               position + 1, document_text(rule, has_words ? "words" : "clause"),
               document_count(rule, "positives"), document_count(rule, "negatives"),
               document_text(rule, "view"));
    add_sample(out, json_object_get(rule, "sample"));
    markup_add(out, "<pre>%s</pre>\n", document_text(rule, "sql"));
    if (has_words)
        markup_add(out, "<details><summary>As a clause</summary><pre>%s</pre></details>\n",
                   document_text(rule, "clause"));
    g_string_append(out, "</section>\n");
}

static void add_helpers(GString *out, const json_t *helpers)
{
    if (json_array_size(helpers) > 0)
        g_string_append(out, "<h2>Helpers</h2>\n");
    for (size_t i = 0; i < json_array_size(helpers); i++)
        markup_add(out, "<section><h3>%s</h3>\n<div class='quiet'>In %s.</div></section>\n",
                   document_text(json_array_get(helpers, i), "clause"),
                   document_text(json_array_get(helpers, i), "view"));
}

char *report_page(const json_t *report)
{
    const json_t *rules = json_object_get(report, "rules");
    GString *out = g_string_new("<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>\n"
                                "<meta http-equiv='Content-Security-Policy' content=\"default-src "
                                "'none'; style-src 'unsafe-inline'\">\n"
                                "<meta name='viewport' content='width=device-width'>\n");
    g_string_append_printf(out, "<style>%s</style>\n", STYLE);
    markup_add(
        out,
        "<title>%s: rules</title></head>\n<body><h1>%s</h1>\n<div class='quiet'>%zu rule%s in the "
        "view %s. Run %lld, learned %s. The search stopped: %s.</div>\n",
        document_text(report, "name"), document_text(report, "name"), json_array_size(rules),
        plural(json_array_size(rules)), document_text(report, "view"),
        document_count(report, "run_id"), document_text(report, "finished_at"),
        document_text(report, "stopped"));
    const json_t *value = json_object_get(report, "value");
    if (value != NULL)
        markup_add(out,
                   "<p>A row is positive if %s is above its mean, %.6g. The rows that the rules "
                   "cover have a mean of %.6g.</p>\n",
                   document_text(value, "expression"), document_real(value, "mean"),
                   document_real(value, "view_mean"));
    g_string_append(out, "<div class='side'>\n");
    add_matrix(out, "On the examples", json_object_get(report, "train"));
    if (json_is_object(json_object_get(report, "held_out")))
        add_matrix(out, "On held-out rows", json_object_get(report, "held_out"));
    g_string_append(out, "</div><div class='side'>\n");
    add_chart(out, report, TRUE);
    add_chart(out, report, FALSE);
    g_string_append(out, "</div><h2>Joins</h2>\n");
    diagram_add(out, document_text(report, "root"), json_object_get(report, "joins"));
    g_string_append(out, "<h2>Rules</h2>\n");
    for (size_t i = 0; i < json_array_size(rules); i++)
        add_rule(out, i, json_array_get(rules, i));
    add_helpers(out, json_object_get(report, "helpers"));
    return g_string_free(g_string_append(out, "</body></html>\n"), FALSE);
}
