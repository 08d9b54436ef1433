/* The HTML page of `report`. It has no script, and loads nothing. */
#pragma once

#include <jansson.h>

/* `report` is what `report --format json` prints. The caller frees the page. */
char *report_page(const json_t *report);
