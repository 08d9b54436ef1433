#include "run/theory/probe.h"

#include "db/inline_rows.h"
#include "run/theory/witness.h"

gboolean probe_open(Probe *probe, const Published *published, char *const *words, GError **error)
{
    Task *task = published->workspace->task;
    *probe = (Probe){.published = published, .answers = witness_answers_new()};
    for (guint i = 0; i < task->target.relation->arity; i++) {
        const Column *column = &task->target.relation->columns[i];
        g_autofree char *constant =
            g_utf8_validate(words[i], -1, NULL) ? column_read_constant(column, words[i]) : NULL;
        if (constant == NULL)
            return fail(error, ERROR_INPUT, "'%s' does not fit column %s, which is %s", words[i],
                        column->name, column_kind_name(column));
        probe->key[i] = g_intern_string(constant);
        Relation *given = task_add_relation(task, "given", 1);
        given->columns[0] = *column;
        g_auto(InlineRows) row =
            inline_rows_new(published->workspace->db->dialect, given->columns, 1);
        inline_rows_add(&row, &probe->key[i]);
        g_autofree char *query = inline_rows_query(&row);
        given->query = g_intern_string(query);
        probe->given[i] = given;
    }
    return TRUE;
}

void probe_clear(Probe *probe)
{
    g_clear_pointer(&probe->answers, g_hash_table_unref);
}

json_t *probe_solve(const Probe *probe, const Literal *head, const Body *literals, guint limit,
                    GError **error)
{
    const Relation *target = probe->published->workspace->task->target.relation;
    g_autoptr(Body) body = body_copy(literals);
    for (guint i = 0; i < target->arity; i++) {
        Literal *given = literal_relation(probe->given[i]);
        given->args[0] = head->args[i];
        g_ptr_array_insert(body, (int)i, given);
    }
    return witness_find(probe->published->workspace->db, probe->answers, body, limit, error);
}

const char *probe_value(const json_t *solutions, guint variable)
{
    return json_string_value(
        json_array_get(json_object_get(json_array_get(solutions, 0), "values"), variable));
}
