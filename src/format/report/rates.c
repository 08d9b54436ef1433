#include "format/report/rates.h"

#include <math.h>

#include "base/document.h"

double share_of(long long part, long long whole)
{
    return whole > 0 ? (double)part / (double)whole : (double)NAN;
}

Rates rates_of(const json_t *matrix)
{
    const long long hits = document_count(matrix, "tp");
    const long long positives = hits + document_count(matrix, "fn");
    const long long rows = positives + document_count(matrix, "fp") + document_count(matrix, "tn");
    return (Rates){rows, share_of(positives, rows),
                   share_of(hits, hits + document_count(matrix, "fp")), share_of(hits, positives)};
}

static double stored_or(const json_t *measure, double otherwise)
{
    return json_is_object(measure) ? document_real(measure, "value") : otherwise;
}

/* The matrix of a sample is rounded to whole rows, so the stored measures are more exact. */
Rates rates_held_out(const json_t *result)
{
    const json_t *validation = json_object_get(result, "validation");
    Rates rates = rates_of(json_object_get(result, "held_out"));
    rates.precision = stored_or(json_object_get(validation, "precision"), rates.precision);
    rates.recall = stored_or(json_object_get(validation, "recall"), rates.recall);
    return rates;
}
