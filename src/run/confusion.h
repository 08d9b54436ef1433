/* The JSON that reports how a classifier does. */
#pragma once

#include <glib.h>
#include <jansson.h>

/* Sets result[key] to the matrix of each class against the rest, summed, with its "accuracy", the
 * accuracy of always saying the commonest class as "majority", and "classes", each with its own
 * matrix and how its rows were "predicted". `confusion` is laid out as decision_count() does it. */
void confusion_report(json_t *result, const char *key, const GPtrArray *classes,
                      const guint *confusion);
