#include "bias/domain.h"

#include "base/names.h"
#include "db/capability.h"
#include "db/types.h"

static Origin origin_of(const Relation *relation, guint column)
{
    return (Origin){relation->schema, relation->table, relation->columns[column]};
}

static void add_once(GArray *origins, Origin origin)
{
    for (guint i = 0; i < origins->len; i++) {
        const Origin *known = &g_array_index(origins, Origin, i);
        if (known->table == origin.table && known->column.name == origin.column.name)
            return;
    }
    g_array_append_val(origins, origin);
}

static void add_example_columns(const Task *task, guint argument, GArray *origins)
{
    add_once(origins, origin_of(task->positives.relation, argument));
    if (task->negatives.relation != NULL)
        add_once(origins, origin_of(task->negatives.relation, argument));
}

/* Sorts the columns that could hold the argument into those that surely do, and the rest. */
static void collect(const Task *task, guint argument, GArray *sure, GArray *possible)
{
    const Relation *target = task->target.relation;
    const Column *own = &target->columns[argument];
    add_example_columns(task, argument, sure);
    for (guint i = 0; i < target->arity; i++) {
        if (i != argument && column_joins(own, &target->columns[i]))
            add_example_columns(
                task, i,
                own->type_name != NULL && target->columns[i].type_name != NULL ? sure : possible);
    }
    for (guint i = 0; i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        const gboolean is_stored =
            line->relation->query == NULL && line->relation->definition == NULL;
        for (guint j = 0; is_stored && j < line->relation->arity; j++) {
            const Column *column = &line->relation->columns[j];
            const gboolean named =
                task_target_argument(task, line->arguments[j].name) == (int)argument;
            const gboolean variable =
                (line->arguments[j].modes & (MODE_INPUT | MODE_FIXED | MODE_NEW | MODE_OLD)) != 0;
            if (column_joins(own, column) && (named || variable))
                add_once(named || (own->type_name != NULL && column->type_name != NULL) ? sure
                                                                                        : possible,
                         origin_of(line->relation, j));
        }
    }
}

static char *origin_value(Dialect dialect, const char *alias, const Origin *origin,
                          const Origin *other)
{
    Column column = origin->column;
    column_collate(&column, collation_common(column.collation, other->column.collation));
    g_autofree char *name = sql_format(dialect, "%T", alias, column.name);
    return type_comparable(dialect, &column, name);
}

gboolean domain_share_a_value(Db *db, const Origin *a, const Origin *b, gboolean *shared,
                              GError **error)
{
    g_autofree char *first = origin_value(db->dialect, "a", a, b);
    g_autofree char *second = origin_value(db->dialect, "b", b, a);
    guint64 found = 0;
    const gboolean ok = db_count(
        db, &found, error, "SELECT 1 FROM %T AS a WHERE %s IN (SELECT %s FROM %T AS b) LIMIT 1",
        a->schema, a->table, first, second, b->schema, b->table);
    *shared = found != 0;
    return ok;
}

gboolean domain_find(Task *task, Db *db, guint argument, GError **error)
{
    if (task->domains[argument] != NULL)
        return TRUE;
    g_autoptr(GArray) sure = g_array_new(FALSE, FALSE, sizeof(Origin));
    g_autoptr(GArray) possible = g_array_new(FALSE, FALSE, sizeof(Origin));
    collect(task, argument, sure, possible);
    for (guint i = 0; i < sure->len; i++) {
        for (guint j = possible->len; j-- > 0;) {
            gboolean shared = FALSE;
            if (!domain_share_a_value(db, &g_array_index(sure, Origin, i),
                                      &g_array_index(possible, Origin, j), &shared, error))
                return FALSE;
            if (shared) {
                add_once(sure, g_array_index(possible, Origin, j));
                g_array_remove_index(possible, j);
            }
        }
    }

    Column column = task->target.relation->columns[argument];
    for (guint i = 0; i < sure->len; i++)
        column_widen(&column, &g_array_index(sure, Origin, i).column);
    column.converted =
        !dialect_has(db->dialect, CAPABILITY_VIEWS_KEEP_COLLATION) && column.collation != NULL;
    Relation *domain = task_add_relation(task, name_make("any_%s", column.name), 1);
    domain->columns[0] = column;
    domain->origins = g_steal_pointer(&sure);
    task->domains[argument] = domain;
    return TRUE;
}

Theory *domain_ground_theory(Task *task, Db *db, const Theory *theory, GError **error)
{
    g_autoptr(Theory) ground = theory_new();
    for (guint i = 0; i < theory->len; i++) {
        const Clause *clause = theory_at(theory, i);
        const VarSet bound = body_bound(clause->body);
        for (guint j = 0; j < clause->head->arity; j++) {
            const Term term = clause->head->args[j];
            if (term_is_variable(term) && !varset_has(&bound, term.variable) &&
                !domain_find(task, db, j, error))
                return NULL;
        }
        g_ptr_array_add(ground, task_ground(task, clause));
    }
    return g_steal_pointer(&ground);
}
