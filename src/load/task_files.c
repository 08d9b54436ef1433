#include "load/task_files.h"

#include <string.h>

#include "format/output.h"

struct TaskFiles {
    const Problem *problem;
    GPtrArray *paths; /* both are by target */
    GPtrArray *texts;
};

/* "kin.Aunt.task" for "kin.task". */
static char *path_beside(const char *first, const char *predicate)
{
    const char *extension = strrchr(first, '.');
    if (extension == NULL || strchr(extension, '/') != NULL)
        extension = first + strlen(first);
    g_autofree char *name = g_strdelimit(g_strdup(predicate), "/", '_');
    return g_strdup_printf("%.*s.%s%s", (int)(extension - first), first, name, extension);
}

static gboolean check_room_beside(const Problem *problem, const char *first, GError **error)
{
    const gboolean is_device =
        g_str_has_prefix(first, "/dev/std") ||
        (g_file_test(first, G_FILE_TEST_EXISTS) && !g_file_test(first, G_FILE_TEST_IS_REGULAR));
    return problem->targets->len == 1 || !is_device ||
           fail(error, ERROR_INPUT,
                "each of the %u targets gets a task file, so --task-out must name a plain file",
                problem->targets->len);
}

TaskFiles *task_files_plan(const Problem *problem, const LoadPlan *plan, const Program *program,
                           GError **error)
{
    const LoadSettings *settings = plan->settings;
    g_autoptr(TaskFiles) files = g_new(TaskFiles, 1);
    *files = (TaskFiles){problem, g_ptr_array_new_with_free_func(g_free),
                         g_ptr_array_new_with_free_func(g_free)};
    if (!check_room_beside(problem, settings->task_out, error))
        return NULL;
    for (guint i = 0; i < problem->targets->len; i++) {
        const ProblemTarget *target = problem_target_at(problem, i);
        char *path = i == 0 ? g_strdup(settings->task_out)
                            : path_beside(settings->task_out, target->head->predicate);
        char *text = problem_task(problem, target, plan, program, error);
        g_ptr_array_add(files->paths, path);
        g_ptr_array_add(files->texts, text);
        if (text == NULL ||
            !output_check(path, settings->replace || settings->append ? NULL : text, error))
            return NULL;
    }
    return g_steal_pointer(&files);
}

void task_files_free(TaskFiles *files)
{
    if (files == NULL)
        return;
    g_ptr_array_unref(files->paths);
    g_ptr_array_unref(files->texts);
    g_free(files);
}

gboolean task_files_write(const TaskFiles *files, json_t *report, GError **error)
{
    for (guint i = 0; i < files->paths->len; i++) {
        if (!output_write(files->paths->pdata[i], files->texts->pdata[i], error))
            return FALSE;
        g_autofree char *shown = g_filename_display_name(files->paths->pdata[i]);
        json_array_append_new(
            report, json_pack("{ss ss}", "file", shown, "target",
                              problem_mode_indicator(problem_target_at(files->problem, i)->head)));
    }
    return TRUE;
}
