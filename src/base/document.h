/* Reads the JSON documents in which results travel. */
#pragma once

#include <jansson.h>

/* Of a real number when it is written. A scorecard for a large number needs them all. */
enum { DOCUMENT_DIGITS = 15 };

/* The value under `key`; "" or 0 if there is none. */
const char *document_text(const json_t *object, const char *key);
long long document_count(const json_t *object, const char *key);
double document_real(const json_t *object, const char *key);

/* 100 times the share, or 0 of nothing. */
double document_percent(long long part, long long whole);
