#include "run/scorecard.h"

#include "base/document.h"
#include "run/theory_file.h"

const char *scorecard_view_of(const json_t *result)
{
    return json_string_value(json_object_get(json_object_get(result, "scorecard"), "view"));
}

gboolean scorecard_read(const Task *task, const json_t *result, WeightedTheory *scorecard,
                        GError **error)
{
    const json_t *stored = json_object_get(result, "scorecard");
    const json_t *rules = json_object_get(stored, "rules");
    if (!json_is_object(stored))
        return TRUE;
    g_autoptr(Theory) theory =
        json_array_size(rules) > 0 ? theory_read_json(task, rules, error) : theory_new();
    if (theory == NULL)
        return FALSE;
    *scorecard = weighted_theory_new(document_real(stored, "base"));
    for (guint i = 0; i < theory->len; i++) {
        const json_t *rule = json_array_get(rules, i);
        const WeightedRule weighted = {clause_copy(theory_at(theory, i)),
                                       document_real(rule, "weight"),
                                       g_strdup(document_text(rule, "words"))};
        g_array_append_val(scorecard->rules, weighted);
    }
    return TRUE;
}
