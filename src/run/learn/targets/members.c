#include "run/learn/targets/members.h"

#include "cover/sql/derived.h"
#include "logic/helper.h"
#include "run/learn/targets/target.h"
#include "sqlgen/view.h"

static void member_free(void *data)
{
    g_autofree Member *member = data;
    g_ptr_array_unref(member->rules);
    tally_clear(&member->tally);
    g_free(member->rows);
    workspace_close(member->workspace);
}

Joint joint_new(const Notes *notes, gint64 deadline)
{
    return (Joint){.members = g_ptr_array_new_with_free_func(member_free),
                   .notes = notes,
                   .deadline = deadline};
}

void joint_clear(Joint *joint)
{
    g_clear_pointer(&joint->members, g_ptr_array_unref);
}

void joint_add(Joint *joint, Workspace *workspace, const Task *given)
{
    const Relation *target = workspace->task->target.relation;
    Relation *stand_in = task_add_relation(workspace->task, target->predicate, target->arity);
    stand_in->table = target->predicate;
    for (guint i = 0; i < target->arity; i++) {
        stand_in->columns[i] = target->columns[i];
        stand_in->columns[i].type_name = NULL; /* each task has its own names for types */
    }
    Member *member = g_new(Member, 1);
    *member = (Member){
        .workspace = workspace, .given = given, .stand_in = stand_in, .rules = theory_new()};
    g_ptr_array_add(joint->members, member);
}

/* The line has the modes that the user's task gives the other target, or else all. */
static void add_line_for(const Member *member, const Member *other)
{
    const guint arity = other->stand_in->arity;
    const TaskLine line = {.relation = other->stand_in, .arguments = g_new0(Argument, arity)};
    for (guint i = 0; i < arity; i++) {
        guint modes = 0;
        for (guint j = 0; j < member->given->lines->len; j++) {
            const TaskLine *given = task_line_at(member->given, j);
            if (target_is_named_by(other->given, given->relation))
                modes |= given->arguments[i].modes;
        }
        line.arguments[i] =
            (Argument){.name = other->stand_in->columns[i].name,
                       .modes = modes != 0 ? modes : MODE_INPUT | MODE_OLD | MODE_NEW};
    }
    g_array_append_val(member->workspace->task->lines, line);
}

void members_introduce(const Joint *joint)
{
    for (guint i = 0; i < joint->members->len; i++) {
        for (guint j = 0; j < joint->members->len; j++) {
            if (i != j)
                add_line_for(joint_member(joint, i), joint_member(joint, j));
        }
    }
}

static void set_rows(Member *member, char *query)
{
    g_free(member->rows);
    member->stand_in->query = member->rows = query;
}

static gboolean uses(const Member *member, const Member *other)
{
    return theory_mentions(member->rules, other->stand_in);
}

gboolean joint_needs(const Joint *joint, const Member *member, const Member *other)
{
    g_autoptr(GPtrArray) reached = g_ptr_array_new();
    g_ptr_array_add(reached, (Member *)member);
    for (guint i = 0; i < reached->len; i++) {
        if (uses(reached->pdata[i], other))
            return TRUE;
        for (guint j = 0; j < joint->members->len; j++) {
            Member *next = joint_member(joint, j);
            if (uses(reached->pdata[i], next) && !g_ptr_array_find(reached, next, NULL))
                g_ptr_array_add(reached, next);
        }
    }
    return FALSE;
}

gboolean members_derive(const Joint *joint, GError **error)
{
    g_autoptr(GHashTable) to_stand_in = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) stand_ins = g_ptr_array_new();
    g_autoptr(Theory) program = theory_new();
    for (guint i = 0; i < joint->members->len; i++) {
        const Member *member = joint_member(joint, i);
        g_ptr_array_add(stand_ins, member->stand_in);
        g_hash_table_insert(to_stand_in, member->workspace->task->target.relation,
                            member->stand_in);
        for (guint j = 0; j < member->rules->len; j++)
            g_ptr_array_add(program, clause_translate(theory_at(member->rules, j), to_stand_in));
    }
    theory_widen_heads(program);
    g_autoptr(GPtrArray) queries =
        derived_queries(joint_member(joint, 0)->workspace->db, program, stand_ins, error);
    for (guint i = 0; queries != NULL && i < queries->len; i++)
        set_rows(joint_member(joint, i), g_steal_pointer(&queries->pdata[i]));
    return queries != NULL;
}

static char *positives_query(const Member *member)
{
    g_autoptr(Clause) clause = clause_most_general(member->stand_in);
    g_ptr_array_add(clause->body, literal_copy(clause->head));
    body_at(clause->body, 0)->relation = member->workspace->task->positives.relation;
    return view_clause_rows(&(SqlContext){.dialect = member->workspace->db->dialect}, clause,
                            ROWS_DISTINCT);
}

void members_assume_positives(const Joint *joint)
{
    for (guint i = 0; i < joint->members->len; i++)
        set_rows(joint_member(joint, i), positives_query(joint_member(joint, i)));
}
