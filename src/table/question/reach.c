/* The tables that joins reach from the subject. */
#include "table/question/discovery.h"

enum { JOIN_DISTANCE = 4, TABLE_LIMIT = 100 };

static gboolean is_open(const Discovery *discovery, const ColumnList *list)
{
    gboolean open = discovery_uses(discovery, list->line);
    for (guint i = 0; i < list->count; i++)
        open &= schema_member(discovery->schema, list->line)->hidden[list->columns[i]] == NULL ||
                discovery_is_key(discovery, list->line, list->columns[i]);
    return open;
}

static gboolean is_reached(const Discovery *discovery, guint member, guint end)
{
    for (guint i = 0; i < end; i++) {
        if (g_array_index(discovery->order, guint, i) == member)
            return TRUE;
    }
    return FALSE;
}

/* A join between the member and one of the first `end` that have been reached, or NULL. */
static const Property *link_of(const Discovery *discovery, guint member, guint end)
{
    for (guint i = 0; i < discovery->schema->joins->len; i++) {
        const Property *join = &g_array_index(discovery->schema->joins, Property, i);
        if ((join->columns.line == member && is_reached(discovery, join->parent.line, end)) ||
            (join->parent.line == member && is_reached(discovery, join->columns.line, end)))
            return join;
    }
    return NULL;
}

void discovery_close_joins(const Discovery *discovery)
{
    GArray *joins = discovery->schema->joins;
    for (guint i = joins->len; i-- > 0;) {
        const Property *join = &g_array_index(joins, Property, i);
        if (!is_open(discovery, &join->columns) || !is_open(discovery, &join->parent))
            g_array_remove_index(joins, i);
    }
}

void discovery_bar_from_parents(const Discovery *discovery, guint member)
{
    const Schema *schema = discovery->schema;
    Member *own = schema_member(schema, member);
    for (guint i = 0; i < own->relation->arity; i++)
        own->reading_modes[i] |= schema_refers(schema, member, i) ? MODE_TO_PARENT : 0U;
}

const Property *discovery_link(const Discovery *discovery, guint member)
{
    return link_of(discovery, member, 1);
}

void discovery_reach(const Discovery *discovery)
{
    const Schema *schema = discovery->schema;
    discovery_close_joins(discovery);
    GArray *order = g_array_append_val(g_array_set_size(discovery->order, 0), schema->subject);
    Absence unreached = {OMITTED_UNJOINED, FALSE};
    for (guint distance = 0; distance < JOIN_DISTANCE; distance++) {
        const guint end = order->len;
        for (guint member = 0; member < schema->members->len; member++) {
            if (!is_reached(discovery, member, order->len) &&
                link_of(discovery, member, end) != NULL)
                g_array_append_val(order, member);
        }
        /* Tables equally far away go together, so that their names do not decide. */
        if (distance > 0 && order->len > TABLE_LIMIT) {
            g_array_set_size(order, end);
            unreached = (Absence){
                "which is too many joins away, among so many tables (--exclude some)", TRUE};
            break;
        }
    }
    for (guint i = 0; i < schema->members->len; i++) {
        if (discovery_uses(discovery, i) && !is_reached(discovery, i, order->len))
            discovery->absences[i] = unreached;
    }
}
