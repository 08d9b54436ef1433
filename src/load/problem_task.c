#include "load/problem_task.h"

#include "base/names.h"
#include "format/problem/portability.h"
#include "format/task/task_file.h"
#include "format/task/task_text.h"

typedef struct {
    const Problem *problem;
    const ProblemMode *head;
    const LoadPlan *plan;
    const Program *program;
    const Notes *notes;
    Task *task;
} Builder;

/* No stored column is called this, so no line is tied to the target by chance. */
static const char *target_argument_name(const ProblemMode *mode, guint position)
{
    const char *type = mode->arguments[position].type;
    return name_make("%s_%u", type != NULL ? type : "term", position + 1);
}

/* `columns` are the stored ones, or NULL. */
static TaskLine line_for(Task *task, const ProblemMode *mode, const char *table,
                         const Column *columns)
{
    const TaskLine line = {task_add_relation(task, mode->predicate, mode->arity),
                           g_new0(Argument, mode->arity), mode->place, 0};
    line.relation->table = table;
    for (guint i = 0; i < mode->arity; i++) {
        if (columns != NULL)
            line.relation->columns[i] = columns[i];
        line.relation->columns[i].type_name = mode->arguments[i].type;
        line.arguments[i].name = columns != NULL ? columns[i].name : target_argument_name(mode, i);
        line.arguments[i].modes = mode->arguments[i].modes;
    }
    return line;
}

/* FALSE if the mode's predicate has no table or view. */
static gboolean add_line(const Builder *builder, const ProblemMode *mode)
{
    const Relation *view = program_defined(builder->program, mode->predicate, mode->arity);
    const Destination *destination = g_hash_table_lookup(
        builder->plan->by_name,
        mode->table != NULL ? mode->table : load_table_name(mode->predicate, mode->arity));
    if (view == NULL && destination == NULL)
        return FALSE;
    const TaskLine line = view != NULL ? line_for(builder->task, mode, view->table, view->columns)
                                       : line_for(builder->task, mode, destination->table->name,
                                                  table_column_at(destination->table, 0));
    g_array_append_val(builder->task->lines, line);
    return TRUE;
}

static gboolean is_named(const ProblemMode *mode, const char *pattern)
{
    return g_regex_match_simple(pattern, mode->predicate, 0, 0);
}

static gboolean has_shape_of_test(const ProblemMode *mode)
{
    const ProblemArgument *arguments = mode->arguments;
    return mode->arity == 2 && arguments[0].modes == MODES_BOUND && arguments[0].type != NULL &&
           (arguments[1].modes == MODE_CONSTANT ||
            (arguments[1].modes == MODES_BOUND && arguments[0].type == arguments[1].type));
}

/* Aleph's users write gteq(+real, #real) and the like in Prolog. Here a column's mode does that. */
static gboolean translate_test(const Builder *builder, const ProblemMode *mode)
{
    const gboolean equates = is_named(mode, "^(=|==|eq|equals?)$");
    const gboolean orders =
        is_named(mode, "^(=?<|>=?|[lg](t|e|te|t?eq)|(less|greater)[-_]?(eq|than)?)$");
    if (!has_shape_of_test(mode) || !(equates || orders || builder->problem->lenient))
        return FALSE;
    const guint equality =
        mode->arguments[1].modes == MODE_CONSTANT ? MODE_CONSTANT : MODE_EQUALITY;
    gboolean translated = FALSE;
    for (guint i = 0; i < builder->task->lines->len; i++) {
        const TaskLine *line = task_line_at(builder->task, i);
        for (guint j = 0; j < line->relation->arity; j++) {
            const Column *column = &line->relation->columns[j];
            if (column->type_name == mode->arguments[0].type &&
                (line->arguments[j].modes & MODE_NEW) && (equates || column_is_ordered(column))) {
                line->arguments[j].modes |= equates ? equality : MODE_THRESHOLD;
                translated = TRUE;
            }
        }
    }
    return translated;
}

/* Such a predicate holds for something although the problem does not define it. */
static gboolean is_prologs_own(const ProblemMode *mode)
{
    static const char *const indicators[] = {
        "append/3",  "atom/1",      "between/3",  "dif/2",     "float/1",
        "integer/1", "is_list/1",   "last/2",     "length/2",  "max_list/2",
        "member/2",  "memberchk/2", "min_list/2", "msort/2",   "nth0/3",
        "nth1/3",    "number/1",    "plus/3",     "reverse/2", "select/3",
        "sort/2",    "succ/2",      "sum_list/2", "sumlist/2", NULL};
    return !g_ascii_isalpha(*mode->predicate) ||
           g_strv_contains(indicators, problem_mode_indicator(mode));
}

static gboolean refuse_absent(const ProblemMode *mode, const Obstacle *obstacle, GError **error)
{
    const char *indicator = problem_mode_indicator(mode);
    if (obstacle != NULL)
        fail_at(error, obstacle->place, "rules may use %s, but no table or view can hold it: %s",
                indicator, obstacle->why);
    else
        fail_at(error, mode->place,
                "rules may use %s, but it is built into Prolog, and no table or view can hold it",
                indicator);
    return error_advise(error, "give it as facts, or learn without it by deleting %s:%u",
                        mode->place.file, mode->place.line);
}

/* A predicate that is merely empty is in no true rule, so the problem is the same without it. */
static gboolean explain_absent(const Builder *builder, const ProblemMode *mode, GError **error)
{
    const Problem *problem = builder->problem;
    const char *indicator = problem_mode_indicator(mode);
    const Obstacle *obstacle = g_hash_table_lookup(problem->untranslatable, indicator);
    if ((obstacle != NULL || !g_ascii_isalpha(*mode->predicate)) && translate_test(builder, mode))
        note(builder->notes, NOTE_WARNING,
             "%s:%u: took %s for a comparison, and gave the columns of type %s the mode for that",
             mode->place.file, mode->place.line, indicator, mode->arguments[0].type);
    else if (!problem->lenient &&
             (obstacle != NULL || (problem->files->len > 0 && is_prologs_own(mode))))
        return refuse_absent(mode, obstacle, error);
    else
        note(builder->notes, NOTE_WARNING, "%s:%u: left out the mode of %s: it has no %s",
             mode->place.file, mode->place.line, indicator,
             obstacle != NULL ? "table or view" : "facts or rules");
    return TRUE;
}

static gboolean add_lines(const Builder *builder, GError **error)
{
    const Problem *problem = builder->problem;
    Task *task = builder->task;
    g_autoptr(GPtrArray) absent = g_ptr_array_new();
    for (guint i = 0; i < problem->modes->len; i++) {
        ProblemMode *mode = problem->modes->pdata[i];
        if (mode->table == NULL &&
            problem_mode_indicator(mode) == problem_mode_indicator(builder->head)) {
            task->recursive = TRUE;
            for (guint j = 0; j < mode->arity; j++)
                task->target.arguments[j].modes |= mode->arguments[j].modes;
        } else if (!add_line(builder, mode)) {
            g_ptr_array_add(absent, mode);
        }
    }
    for (guint i = 0; i < absent->len; i++) {
        if (!explain_absent(builder, absent->pdata[i], error))
            return FALSE;
    }
    return task->lines->len > 0 ||
           fail_at(error, (Place){problem->path, 0, 0},
                   "no mode for the body names a predicate that has facts or rules");
}

/* `first` has the first column of each type. load/type_kinds.h has made the tables agree, but a
 * view may read columns that have no declared type. */
static gboolean check_kinds(const Builder *builder, const TaskLine *line, GHashTable *first,
                            GError **error)
{
    for (guint i = 0; i < line->relation->arity; i++) {
        Column *column = &line->relation->columns[i];
        const Column *other = g_hash_table_lookup(first, column->type_name);
        if (other == NULL && column->type_name != NULL && column->type != COLUMN_UNKNOWN)
            g_hash_table_insert(first, (char *)column->type_name, column);
        if (other == NULL || column_kind(other) == column_kind(column))
            continue;
        g_autofree char *clash =
            g_strdup_printf("the type %s is %s in %s and %s elsewhere, and SQL does not join those",
                            column->type_name, column_kind_name(column), line->relation->table,
                            column_kind_name(other));
        if (!builder->problem->lenient)
            return fail_at(error, line->place, "%s", clash);
        note(builder->notes, NOTE_WARNING, "%s:%u: %s", line->place.file, line->place.line, clash);
    }
    return TRUE;
}

/* Checks the columns of each type, and adds the constants of the types that the task has. */
static gboolean add_types(const Builder *builder, GError **error)
{
    const Task *task = builder->task;
    g_autoptr(GHashTable) first = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i <= task->lines->len; i++) {
        if (!check_kinds(builder, i == 0 ? &task->target : task_line_at(task, i - 1), first, error))
            return FALSE;
    }
    const GArray *constants = builder->problem->constants;
    for (guint i = 0; i < constants->len; i++) {
        const TypeConstant *constant = &g_array_index(constants, TypeConstant, i);
        if (g_hash_table_contains(first, constant->type_name))
            g_array_append_vals(task->constants, constant, 1);
    }
    return TRUE;
}

static void add_examples(Task *task, ExampleSource *source, const char *table)
{
    if (table == NULL)
        return;
    source->relation = task_add_relation(task, table, 0);
    source->relation->table = table;
}

static void add_target(const Builder *builder, const ProblemTarget *target)
{
    Task *task = builder->task;
    const Destination *positives =
        g_hash_table_lookup(builder->plan->by_name, target->examples[ROLE_POSITIVE]);
    task->target = line_for(task, target->head,
                            load_table_name(target->head->predicate, target->head->arity), NULL);
    for (guint i = 0; positives != NULL && i < MIN(positives->arity, target->head->arity); i++)
        task->target.relation->columns[i].type = table_column_at(positives->table, i)->type;
    add_examples(task, &task->positives, target->examples[ROLE_POSITIVE]);
    add_examples(task, &task->negatives, target->examples[ROLE_NEGATIVE]);
}

/* A task file has limits of its own, such as on its lines. */
static gboolean check_readable(const char *text, GError **error)
{
    g_autoptr(Source) source = source_from_text("the task", text);
    g_autoptr(Task) task = task_file_read(source, error);
    return task != NULL;
}

char *problem_task(const Problem *problem, const ProblemTarget *target, const LoadPlan *plan,
                   const Program *program, GError **error)
{
    g_autoptr(Task) task = task_new();
    /* The targets share their modes, so what is to be said of those is said once. */
    const Notes *notes = target == problem_target_at(problem, 0) ? problem->notes : NULL;
    const Builder builder = {problem, target->head, plan, program, notes, task};
    task->schema = plan->store->schema;
    add_target(&builder, target);
    if (!add_lines(&builder, error) || !add_types(&builder, error))
        return NULL;
    g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(remarks,
                    g_strdup_printf("Written by 'hornview load', from the mode declarations of %s.",
                                    problem->name));
    g_autofree char *text = task_text(task, remarks);
    return problem->lenient || check_readable(text, error) ? g_steal_pointer(&text) : NULL;
}
