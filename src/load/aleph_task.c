#include "load/aleph_task.h"

#include "base/names.h"
#include "format/task/task_text.h"

static const AlephArgument *argument_at(const AlephMode *mode, guint position)
{
    return &g_array_index(mode->arguments, AlephArgument, position);
}

/* In Aleph's bottom clause an output may turn out to be a term that is there already. */
static guint modes_for(char sign)
{
    return sign == '#' ? MODE_CONSTANT : MODE_INPUT | MODE_OLD | (sign == '-' ? MODE_NEW : 0U);
}

static TaskLine line_for(Task *task, const AlephMode *mode, const Relation *stored)
{
    const guint arity = mode->arguments->len;
    const TaskLine line = {task_add_relation(task, mode->predicate, arity), g_new0(Argument, arity),
                           mode->place, 0};
    line.relation->table =
        stored != NULL ? stored->table : name_make("tbl_%s_%uArgs", mode->predicate, arity);
    for (guint i = 0; i < arity; i++) {
        if (stored != NULL)
            line.relation->columns[i] = stored->columns[i];
        line.arguments[i].name = stored != NULL
                                     ? stored->columns[i].name
                                     : name_make("%s_%u", argument_at(mode, i)->type, i + 1);
        line.relation->columns[i].type_name = argument_at(mode, i)->type;
        line.arguments[i].modes = stored != NULL ? modes_for(argument_at(mode, i)->sign) : 0;
    }
    return line;
}

/* Aleph's users write gteq(+real, #real) and the like in Prolog. Here a column's mode does that. */
static gboolean translate_test(const Task *task, const AlephMode *mode)
{
    if (mode->arguments->len != 2 || argument_at(mode, 0)->sign != '+' ||
        (argument_at(mode, 1)->sign != '#' &&
         (argument_at(mode, 1)->sign != '+' ||
          argument_at(mode, 0)->type != argument_at(mode, 1)->type)))
        return FALSE;
    const gboolean equates = g_regex_match_simple("^(=|==|eq|equals?)$", mode->predicate, 0, 0);
    const guint equality = argument_at(mode, 1)->sign == '#' ? MODE_CONSTANT : MODE_EQUALITY;
    gboolean translated = FALSE;
    for (guint i = 0; i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        for (guint j = 0; j < line->relation->arity; j++) {
            const Column *column = &line->relation->columns[j];
            if (column->type_name == argument_at(mode, 0)->type &&
                (line->arguments[j].modes & MODE_NEW) && (equates || column_is_ordered(column))) {
                line->arguments[j].modes |= equates ? equality : MODE_THRESHOLD;
                translated = TRUE;
            }
        }
    }
    return translated;
}

static gboolean is_target(const AlephProblem *problem, const AlephMode *mode)
{
    return mode->predicate == problem->head.predicate &&
           mode->arguments->len == problem->head.arguments->len;
}

static void explain_absent(const Task *task, const AlephProblem *problem, const AlephMode *mode,
                           const Notes *notes)
{
    const char *indicator = name_indicator(mode->predicate, mode->arguments->len);
    const gboolean defined = g_hash_table_contains(problem->untranslatable, indicator);
    if ((defined || !g_ascii_isalpha(*mode->predicate)) && translate_test(task, mode))
        note(notes, NOTE_WARNING,
             "%s:%u: took %s for a comparison, and gave the columns of type %s the mode for that",
             mode->place.file, mode->place.line, indicator, argument_at(mode, 0)->type);
    else
        note(notes, NOTE_WARNING, "%s:%u: left out the mode of %s: it has no %s", mode->place.file,
             mode->place.line, indicator, defined ? "table or view" : "facts or rules");
}

static void add_examples(Task *task, ExampleSource *source, const char *table)
{
    if (table == NULL)
        return;
    source->relation = task_add_relation(task, table, 0);
    source->relation->table = table;
}

char *aleph_task(const AlephProblem *problem, const AlephTables *tables, const Notes *notes,
                 GError **error)
{
    g_autoptr(Task) task = task_new();
    task->schema = tables->schema;
    task->target = line_for(task, &problem->head, NULL);
    g_autoptr(GPtrArray) absent = g_ptr_array_new();
    for (guint i = 0; i < problem->modes->len; i++) {
        AlephMode *mode = &g_array_index(problem->modes, AlephMode, i);
        const Relation *stored = tables->find(mode->predicate, mode->arguments->len, tables->data);
        if (is_target(problem, mode)) {
            task->recursive = TRUE;
            for (guint j = 0; j < mode->arguments->len; j++)
                task->target.arguments[j].modes |= modes_for(argument_at(mode, j)->sign);
        } else if (stored != NULL) {
            const TaskLine line = line_for(task, mode, stored);
            g_array_append_val(task->lines, line);
        } else {
            g_ptr_array_add(absent, mode);
        }
    }
    for (guint i = 0; i < absent->len; i++)
        explain_absent(task, problem, absent->pdata[i], notes);
    for (guint i = 0; i < problem->head.arguments->len; i++)
        task->target.arguments[i].modes |=
            argument_at(&problem->head, i)->sign == '#' ? MODE_CONSTANT : 0U;
    if (task->lines->len == 0) {
        fail_at(error, (Place){problem->background->pdata[0], 0, 0},
                "no modeb names a predicate that has facts or rules");
        return NULL;
    }
    add_examples(task, &task->positives, tables->positives);
    add_examples(task, &task->negatives, tables->negatives);
    g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(
        remarks, g_strdup_printf("Written by 'hornview load', from the mode declarations of %s.b.",
                                 problem->name));
    return task_text(task, remarks);
}
