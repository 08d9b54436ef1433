#include "run/learn/resume.h"

#include "base/names.h"
#include "format/rules/clause_text.h"
#include "run/theory_file.h"
#include "store/progress.h"

/* A hash of all that decides which rules are found, other than the data. */
static const char *identity_of(const Study *study)
{
    enum { DIGITS = 16 };
    const Settings *settings = study->workspace->settings;
    json_auto_t *search = study_settings(study);
    json_object_set_new(search, "min-positives", json_integer(settings->min_positives));
    g_autofree char *dumped = json_dumps(search, 0);
    /* The comments of a discovered task hold counts of rows. */
    g_autoptr(GRegex) comment = g_regex_new("^#.*$", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *task =
        g_regex_replace_literal(comment, study->workspace->task->text, -1, 0, "", 0, NULL);
    g_autofree char *all = g_strjoin("\n", task, dumped, settings->from, NULL);
    return name_hash(all, DIGITS);
}

static gboolean keep(const Milestone *milestone, void *data, GError **error)
{
    const Resumption *resumption = data;
    json_t *rules = json_array();
    for (guint i = 0; i < milestone->theory->len; i++) {
        g_autofree char *text = clause_text(theory_at(milestone->theory, i));
        json_array_append_new(rules, json_pack("{ss}", "clause", text));
    }
    json_decref(*resumption->state);
    *resumption->state = json_pack("{ss so si}", "identity", identity_of(resumption->study),
                                   "rules", rules, "given", (int)milestone->n_given);
    return progress_save(&resumption->publication->store, resumption->publication->name,
                         *resumption->state, error);
}

gboolean resumption_start(Resumption *resumption, Study *study, const Publication *publication,
                          json_t **state, GError **error)
{
    const Workspace *workspace = study->workspace;
    *resumption = (Resumption){.study = study, .publication = publication, .state = state};
    study->search.on_milestone = keep;
    study->search.milestone_data = resumption;
    if (*state == NULL && workspace->settings->resume &&
        !progress_load(&publication->store, publication->name, state, error))
        return FALSE;
    if (*state == NULL) {
        if (workspace->settings->resume)
            note(workspace->notes, NOTE_INFO,
                 "no unfinished run has left a rule, so this one starts from the beginning");
        return TRUE;
    }
    if (g_strcmp0(json_string_value(json_object_get(*state, "identity")), identity_of(study)) !=
        0) {
        fail(error, ERROR_INPUT, "the unfinished run of %s had another task or other settings",
             publication->name);
        return error_advise(error, "give the same ones, or start anew without --resume");
    }
    resumption->theory = theory_read_json(workspace->task, json_object_get(*state, "rules"), error);
    if (resumption->theory == NULL)
        return FALSE;
    resumption->milestone = (Milestone){
        resumption->theory, (guint)json_integer_value(json_object_get(*state, "given"))};
    study->search.resumed = &resumption->milestone;
    note(workspace->notes, NOTE_INFO, "resuming after rule %u", resumption->theory->len);
    return TRUE;
}

void resumption_clear(Resumption *resumption)
{
    g_clear_pointer(&resumption->theory, g_ptr_array_unref);
}
