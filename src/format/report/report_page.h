/* The HTML page of `report`. It has no script, and loads nothing. */
#pragma once

#include <jansson.h>

/* `report` is a run's result with "root" and "joins", whose rules have "sql" and "sample". The
 * caller frees the page. */
char *report_page(const json_t *report);
