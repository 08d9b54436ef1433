#include "format/words/words.h"

#include "base/names.h"
#include "format/words/wording.h"

/* One text for each part of body_split() but the anchor, or NULL if the clause does not start with
 * the task's anchor. */
static GPtrArray *words_conditions(const Task *task, const Clause *clause)
{
    g_autoptr(Clause) start = task_start(task);
    if (!task_is_on_table(task) || clause->body->len == 0 ||
        !literal_equal(body_at(clause->body, 0), body_at(start->body, 0)))
        return NULL;
    g_autoptr(Wording) wording = wording_new(task, clause);
    GPtrArray *conditions = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) parts = body_split(clause->body, task_given(task, clause));
    for (guint i = 1; i < parts->len; i++) {
        const char *condition = wording_condition(wording, parts->pdata[i]);
        g_ptr_array_add(conditions,
                        g_strdup(*condition != '\0' ? condition : "is not dated later than now"));
    }
    return conditions;
}

static char *on_one_line(const Task *task, const Clause *clause, const GPtrArray *conditions)
{
    const gboolean decides = clause->head->relation->decides;
    GString *text = g_string_new(conditions->len > 0 ? "" : decides ? "otherwise" : "every row");
    for (guint i = 0; i < conditions->len; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? "; " : "", (char *)conditions->pdata[i]);
    if (decides)
        g_string_append_printf(text, ": %s = %s", task->subject.class_column,
                               quantity_constant(clause->head->args[clause->head->arity - 1]));
    return g_string_free(text, FALSE);
}

char *words_for(const Task *task, const Clause *clause)
{
    g_autoptr(GPtrArray) conditions = words_conditions(task, clause);
    return conditions != NULL ? on_one_line(task, clause, conditions) : NULL;
}

void words_add_to(json_t *rule, const Task *task, const Clause *clause)
{
    g_autoptr(GPtrArray) conditions = words_conditions(task, clause);
    if (conditions == NULL)
        return;
    g_autofree char *words = on_one_line(task, clause, conditions);
    json_t *list = json_array();
    for (guint i = 0; i < conditions->len; i++)
        json_array_append_new(list, json_string(conditions->pdata[i]));
    json_object_set_new(rule, "words", json_string(words));
    json_object_set_new(rule, "conditions", list);
}

char *words_question(const Task *task)
{
    const Subject *subject = &task->subject;
    if (!task_is_on_table(task))
        return g_strdup_printf("When does %s hold?", task->target.relation->predicate);
    const char *when = subject->moment != NULL ? name_phrase(", as of %s", subject->moment)
                       : subject->as_of != NULL
                           ? name_phrase(", as of each row's %s", subject->as_of)
                           : "";
    if (subject->class_column != NULL)
        return g_strdup_printf("Which %s does a row of %s have%s?", subject->class_column,
                               subject->table, when);
    if (subject->value != NULL)
        return g_strdup_printf("How high is %s for a row of %s%s?", subject->value, subject->table,
                               when);
    return g_strdup_printf("For which rows of %s is %s%s?", subject->table, subject->positive,
                           when);
}
