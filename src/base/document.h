/* Reads the JSON documents in which results travel. */
#pragma once

#include <jansson.h>

/* The significant digits with which a real is written. The weights of a large --value need all. */
enum { DOCUMENT_DIGITS = 15 };

/* The value under `key`; "" or 0 if there is none. */
const char *document_text(const json_t *object, const char *key);
long long document_count(const json_t *object, const char *key);
double document_real(const json_t *object, const char *key);

/* 100 times the share, or 0 of nothing. */
double document_percent(long long part, long long whole);
