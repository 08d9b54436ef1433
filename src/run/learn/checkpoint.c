#include "run/learn/checkpoint.h"

#include "base/document.h"
#include "base/names.h"
#include "store/progress.h"

static const char *hash_of(const char *task, const json_t *settings, const char *from)
{
    enum { DIGITS = 16 };
    g_autofree char *dumped = json_dumps(settings, 0);
    /* The comments of a discovered task hold counts of rows. */
    g_autoptr(GRegex) comment = g_regex_new("^#.*$", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *bare = g_regex_replace_literal(comment, task, -1, 0, "", 0, NULL);
    g_autofree char *all = g_strjoin("\n", bare, dumped, from, NULL);
    return name_hash(all, DIGITS);
}

static json_t *first_state(const Workspace *workspace, const Publication *publication,
                           const char *identity, GError **error)
{
    json_auto_t *stored = NULL;
    if (workspace->settings->resume &&
        !progress_load(&publication->store, publication->name, &stored, error))
        return NULL;
    if (stored == NULL) {
        if (workspace->settings->resume)
            note(workspace->notes, NOTE_INFO,
                 "no unfinished run has left a rule, so this one starts from the beginning");
        return json_pack("{ss s{}}", "identity", identity, "searches");
    }
    if (!g_str_equal(document_text(stored, "identity"), identity)) {
        fail(error, ERROR_INPUT, "the unfinished run of %s had another task or other settings",
             publication->name);
        error_advise(error, "give the same ones, or start anew without --resume");
        return NULL;
    }
    /* A state without that key is the progress of its one search. */
    return json_object_get(stored, "searches") != NULL
               ? json_incref(stored)
               : json_pack("{ss s{sO}}", "identity", identity, "searches", identity, stored);
}

gboolean checkpoint_open(Checkpoint *checkpoint, const Workspace *workspace,
                         const Publication *publication, json_t *states,
                         const SearchIdentity *identity, GError **error)
{
    const char *from = workspace->settings->from;
    if (json_object_get(states, publication->name) == NULL &&
        json_object_set_new(states, publication->name,
                            first_state(workspace, publication,
                                        hash_of(identity->command_task, identity->settings, from),
                                        error)) != 0)
        return FALSE;
    *checkpoint = (Checkpoint){publication, json_object_get(states, publication->name),
                               hash_of(identity->search_task, identity->settings, from)};
    const json_t *saved = checkpoint_saved(checkpoint);
    if (saved != NULL && workspace->settings->resume)
        note(workspace->notes, NOTE_INFO, "resuming after rule %zu",
             json_array_size(json_object_get(saved, "rules")));
    return TRUE;
}

json_t *checkpoint_saved(const Checkpoint *checkpoint)
{
    return json_object_get(json_object_get(checkpoint->state, "searches"), checkpoint->search);
}

gboolean checkpoint_save(const Checkpoint *checkpoint, json_t *progress, GError **error)
{
    json_object_set(json_object_get(checkpoint->state, "searches"), checkpoint->search, progress);
    return progress_save(&checkpoint->publication->store, checkpoint->publication->name,
                         checkpoint->state, error);
}
