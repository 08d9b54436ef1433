#include "base/document.h"

const char *document_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text != NULL ? text : "";
}

long long document_count(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

double document_real(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

double document_percent(long long part, long long whole)
{
    return whole > 0 ? 100.0 * (double)part / (double)whole : 0;
}
