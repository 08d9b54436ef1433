#include "run/learn/targets/target.h"

#include "base/names.h"
#include "format/task/task_file.h"
#include "format/task/task_text.h"

void target_free(void *data)
{
    g_autofree Target *target = data;
    run_clear(&target->run);
    task_free(target->parsed);
}

gboolean target_is_named_by(const Task *task, const Relation *relation)
{
    const Relation *target = task->target.relation;
    return relation->arity == target->arity &&
           (g_ascii_strcasecmp(relation->table, name_make("vw_%s", target->predicate)) == 0 ||
            g_ascii_strcasecmp(relation->predicate, target->predicate) == 0);
}

/* Turns a line of the text, with those that continue it, into a comment. */
static void comment_out(char **lines, guint number)
{
    for (gboolean continues = TRUE; continues && lines[number] != NULL; number++) {
        g_autofree char *line = lines[number];
        continues = g_str_has_suffix(g_strchomp(line), "-");
        lines[number] = g_strconcat("# ", line, NULL);
    }
}

/* A line for another target's view: with the modes of `given`, or else with all. */
static void add_line_for(GString *text, const Target *other, const TaskLine *given)
{
    g_autoptr(Relation) relation = relation_new(other->learned.predicate, other->learned.arity);
    g_autofree Argument *arguments = g_new0(Argument, relation->arity);
    relation->table = other->view;
    for (guint i = 0; i < relation->arity; i++) {
        arguments[i] = (Argument){.name = other->learned.columns[i].name,
                                  .modes = given != NULL ? given->arguments[i].modes
                                                         : MODE_INPUT | MODE_OLD | MODE_NEW};
        relation->columns[i].type_name =
            given != NULL ? given->relation->columns[i].type_name : NULL;
    }
    task_text_add_line(text, &(TaskLine){.relation = relation, .arguments = arguments});
    g_string_append_c(text, '\n');
}

char *target_task_text(const Targets *targets, const Target *target)
{
    g_auto(GStrv) lines = g_strsplit(target->parsed->text, "\n", 0);
    g_autoptr(GString) added = g_string_new(NULL);
    guint n_lines = target->parsed->lines->len;
    for (guint i = 0; i < targets->all->len; i++) {
        const Target *other = targets->all->pdata[i];
        const gsize before = added->len;
        for (guint j = 0; other != target && j < target->parsed->lines->len; j++) {
            const TaskLine *line = task_line_at(target->parsed, j);
            if (!target_is_named_by(other->parsed, line->relation))
                continue;
            comment_out(lines, line->place.line - 1);
            n_lines--;
            if (other->learned.query != NULL)
                add_line_for(added, other, line);
        }
        if (other->learned.query != NULL && added->len == before)
            add_line_for(added, other, NULL);
    }
    g_autofree char *text = g_strjoinv("\n", lines);
    return n_lines > 0 || added->len > 0 ? g_strconcat(text, added->str, NULL) : NULL;
}

Workspace *target_open_workspace(const Targets *targets, const Target *target, const char *text,
                                 const Notes *notes, GError **error)
{
    g_autoptr(Source) source = text != NULL ? source_from_text(target->path, text) : NULL;
    return source != NULL
               ? workspace_open_source(targets->settings, source, targets->learned, notes, error)
               : workspace_open_task(targets->settings, target->path, FALSE, notes, error);
}

gboolean target_open_run(const Targets *targets, Target *target, const char *text, GError **error)
{
    Workspace *workspace = target_open_workspace(targets, target, text, targets->notes, error);
    return workspace != NULL &&
           run_open(&target->run, workspace, targets->states,
                    target->parsed != NULL ? target->parsed->text : NULL, error);
}

static gboolean add_target(const Targets *targets, const char *path, GError **error)
{
    g_autoptr(Source) source =
        source_open(path, targets->settings->load.encoding, targets->notes, error);
    Target *target = g_new0(Target, 1);
    g_ptr_array_add(targets->all, target);
    target->path = path;
    if (source == NULL || (target->parsed = task_file_read(source, error)) == NULL)
        return FALSE;
    const Place place = {source_place(source).file, 0, 0};
    target->view = name_make("vw_%s", target->parsed->target.relation->predicate);
    for (guint i = 0; i + 1 < targets->all->len; i++) {
        const Target *other = targets->all->pdata[i];
        if (other->view == target->view)
            return fail_at(error, place, "%s has the same target", other->path);
    }
    return !task_is_on_table(target->parsed) ||
           fail_at(error, place, "a task on a table is learned by itself");
}

gboolean targets_add(const Targets *targets, char *const *task_files, GError **error)
{
    if (task_files[0] == NULL || task_files[1] == NULL) {
        g_ptr_array_add(targets->all, g_memdup2(&(Target){.path = task_files[0]}, sizeof(Target)));
        return TRUE;
    }
    gboolean ok = (targets->settings->name == NULL && targets->settings->from == NULL) ||
                  fail(error, ERROR_INPUT, "--name and --from go with one task file");
    for (; ok && *task_files != NULL; task_files++)
        ok = add_target(targets, *task_files, error);
    return ok;
}
