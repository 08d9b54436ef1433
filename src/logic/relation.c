#include "logic/relation.h"

Relation *relation_new(const char *predicate, guint arity)
{
    Relation *relation = g_new0(Relation, 1);
    relation->predicate = g_intern_string(predicate);
    relation->arity = arity;
    relation->columns = g_new0(Column, arity);
    return relation;
}

void relation_free(Relation *relation)
{
    if (relation == NULL)
        return;
    g_clear_pointer(&relation->origins, g_array_unref);
    g_clear_pointer(&relation->definition, g_ptr_array_unref);
    g_free(relation->columns);
    g_free(relation);
}
