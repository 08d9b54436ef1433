/* A report's page while it is written, and how it spells its figures. */
#pragma once

#include <glib.h>
#include <jansson.h>

#include "format/report/rates.h"

/* What the theory predicts. */
typedef enum { PAGE_LABEL, PAGE_CLASS, PAGE_VALUE } PageKind;

typedef struct {
    GString *out;
    GStringChunk *texts;
    PageKind kind;
    const json_t *report;
    /* Parts of the report. Each is NULL where the run has none. */
    const json_t *subject;
    const json_t *rules;
    const json_t *held_out;
    const json_t *validation;
    const json_t *scorecard;
    const json_t *value;
} Page;

Page page_open(const json_t *report);

/* Returns the HTML, which the caller frees. */
char *page_close(Page *page);

gboolean page_is_on_table(const Page *page);

/* Whether the "negatives" of the counts are only tuples that nobody has listed as true. */
gboolean page_lacks_negatives(const Page *page);

/* These texts are not escaped, and last until the page is closed. */
const char *page_text(const Page *page, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* "12,345" */
const char *page_count(const Page *page, long long count);
/* "62%" or "0.42%". Only all is 100%, and only none is 0%. NaN is a dash. */
const char *page_share(const Page *page, double share);
/* A value of the predicted number, with enough digits to tell the report's means apart. */
const char *page_amount(const Page *page, double amount);
/* An amount with --value, and otherwise a share. */
const char *page_outcome(const Page *page, double outcome);
/* "4.2" */
const char *page_factor(const Page *page, double factor);
/* A number with thousands separators. */
const char *page_decimal(const Page *page, double number, int decimals);
/* The day of the report's timestamp under `key`. */
const char *page_day(const Page *page, const char *key);

/* A rule's conditions in words or, if it has none, its clause. */
void page_add_conditions(const Page *page, const json_t *rule);

/* A bar that fills `share` of its track. `style` is a class of the style sheet. */
void page_add_bar(const Page *page, double share, const char *style);
