#include "run/learn/targets/joint_run.h"

#include "format/task/task_text.h"
#include "run/helpers.h"

static gboolean reads_the_same(const void *first, const void *second)
{
    const Relation *a = first;
    const Relation *b = second;
    gboolean same = a->table == b->table && a->arity == b->arity;
    for (guint i = 0; same && i < a->arity; i++)
        same = a->columns[i].name == b->columns[i].name;
    return same;
}

/* The relations of the lines that name a table or view, and not a target. */
static GPtrArray *tables_of(const Task *task)
{
    GPtrArray *tables = g_ptr_array_new();
    for (guint i = 0; i < task->lines->len; i++) {
        if (task_line_at(task, i)->relation->query == NULL)
            g_ptr_array_add(tables, task_line_at(task, i)->relation);
    }
    return tables;
}

static void add_lines_read_by(const Member *member, GPtrArray *known, GString *text)
{
    const Task *task = member->workspace->task;
    for (guint i = 0; i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        if (line->relation->query != NULL || !theory_mentions(member->rules, line->relation) ||
            g_ptr_array_find_with_equal_func(known, line->relation, reads_the_same, NULL))
            continue;
        g_ptr_array_add(known, line->relation);
        g_string_append_printf(text, "\n# For the rules of another target.\n");
        task_text_add_line(text, line);
        g_string_append_c(text, '\n');
    }
}

char *joint_task_text(const Joint *joint, const Member *member)
{
    GString *text = g_string_new(member->workspace->task->text);
    g_autoptr(GPtrArray) known = tables_of(member->workspace->task);
    for (guint i = 0; i < joint->members->len; i++) {
        if (joint_needs(joint, member, joint_member(joint, i)))
            add_lines_read_by(joint_member(joint, i), known, text);
    }
    return g_string_free(text, FALSE);
}

/* From the relations of every member's task to those of `task`, which gains the helpers. */
static GHashTable *replacements_for(const Joint *joint, const Member *own, Task *task)
{
    GHashTable *replacements = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) tables = tables_of(task);
    for (guint i = 0; i < joint->members->len; i++) {
        const Member *member = joint_member(joint, i);
        Relation *stand_in = member->stand_in;
        Relation *predicate =
            member == own
                ? task->target.relation
                : helper_init(task_add_relation(task, stand_in->predicate, stand_in->arity));
        g_hash_table_insert(replacements, stand_in, predicate);
        g_hash_table_insert(replacements, member->workspace->task->target.relation, predicate);
        g_autoptr(GPtrArray) theirs = tables_of(member->workspace->task);
        for (guint j = 0, found = 0; j < theirs->len; j++) {
            if (g_ptr_array_find_with_equal_func(tables, theirs->pdata[j], reads_the_same, &found))
                g_hash_table_insert(replacements, theirs->pdata[j], tables->pdata[found]);
        }
    }
    return replacements;
}

static gboolean count(Cover *cover, void *data, GError **error)
{
    Run *run = data;
    run->engine = cover_engine_name(cover);
    return tally_count(cover, run->workspace->task, run->theory, cover_all(cover), &run->tally,
                       error);
}

gboolean joint_fill_run(const Joint *joint, const Member *member, Run *run, GError **error)
{
    g_autoptr(GHashTable) replacements = replacements_for(joint, member, run->workspace->task);
    for (guint i = 0; i < joint->members->len; i++) {
        const Member *source = joint_member(joint, i);
        const Relation *predicate = g_hash_table_lookup(replacements, source->stand_in);
        for (guint j = 0; j < source->rules->len; j++)
            g_ptr_array_add(source == member ? run->theory : predicate->definition,
                            clause_translate(theory_at(source->rules, j), replacements));
    }
    g_autoptr(GPtrArray) helpers = theory_helpers(run->theory);
    helpers_add_lines(run->workspace, helpers);
    run->stopped = joint->stopped;
    run->stats = joint->stats;
    fold_sums_report(&member->held_out, joint->plan, run);
    if (helpers_compile(run->workspace, run->theory, error) &&
        workspace_with_cover(run->workspace, count, run, &run->stats.read, error))
        return TRUE;
    g_ptr_array_set_size(run->theory, 0); /* after a signal, a run reports only counted rules */
    return FALSE;
}
