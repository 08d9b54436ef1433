#include "logic/specific.h"

Specific *specific_new(const Relation *target)
{
    Specific *specific = g_new(Specific, 1);
    *specific = (Specific){.target = target,
                           .objects = g_array_new(FALSE, FALSE, sizeof(Object)),
                           .atoms = g_array_new(FALSE, FALSE, sizeof(Atom)),
                           .arguments = g_array_new(FALSE, FALSE, sizeof(guint16))};
    return specific;
}

void specific_free(Specific *specific)
{
    if (specific == NULL)
        return;
    g_array_unref(specific->objects);
    g_array_unref(specific->atoms);
    g_array_unref(specific->arguments);
    g_free(specific->uses);
    g_free(specific->use_starts);
    g_free(specific);
}

gboolean specific_has_room(const Specific *specific, const Relation *relation)
{
    return specific->atoms->len < ATOM_LIMIT &&
           specific->objects->len + relation->arity <= OBJECT_LIMIT;
}

guint16 specific_add_object(Specific *specific, const Object *object)
{
    g_array_append_vals(specific->objects, object, 1);
    return (guint16)(specific->objects->len - 1);
}

void specific_add_atom(Specific *specific, const Relation *relation, const guint16 *arguments,
                       guint64 inputs)
{
    const Atom atom = {relation, specific->arguments->len, inputs};
    g_array_append_val(specific->atoms, atom);
    g_array_append_vals(specific->arguments, arguments, relation->arity);
    specific->relations |= G_GUINT64_CONSTANT(1) << (g_str_hash(relation->predicate) % 64);
}

Specific *specific_finish(Specific *specific)
{
    guint *starts = specific->use_starts = g_new0(guint, specific->objects->len + 1);
    specific->uses = g_new0(guint16, specific->arguments->len + 1);
    for (guint i = 0; i < specific->arguments->len; i++)
        starts[g_array_index(specific->arguments, guint16, i)]++;
    for (guint i = 0; i < specific->objects->len; i++)
        starts[i + 1] += starts[i];
    for (guint atom = specific->atoms->len; atom-- > 0;) {
        for (guint i = 0; i < specific_atom(specific, atom)->relation->arity; i++)
            specific->uses[--starts[specific_arguments(specific, atom)[i]]] = (guint16)atom;
    }
    return specific;
}

static void add_tests(const Specific *specific, guint position, Body *body)
{
    const Object *object = specific_object(specific, position);
    const struct {
        const char *text;
        Operator op;
    } tests[] = {{object->constant, OP_EQUAL},
                 {object->low.text, OP_AT_LEAST},
                 {object->high.text, OP_AT_MOST}};
    for (gsize i = 0; i < G_N_ELEMENTS(tests); i++) {
        if (tests[i].text != NULL)
            g_ptr_array_add(body, literal_compare(term_variable(position), tests[i].op,
                                                  term_constant(object->column, tests[i].text)));
    }
    for (guint other = 0; other < MIN(position, 64); other++) {
        if (object->equals >> other & 1U)
            g_ptr_array_add(
                body, literal_compare(term_variable(position), OP_EQUAL, term_variable(other)));
    }
}

Clause *specific_clause(const Specific *specific)
{
    Clause *clause = clause_most_general(specific->target);
    VarSet tested = {{0}};
    for (guint atom = 0; atom < specific->atoms->len; atom++) {
        Literal *literal = literal_relation(specific_atom(specific, atom)->relation);
        g_ptr_array_add(clause->body, literal);
        for (guint i = 0; i < literal->arity; i++) {
            const guint object = specific_arguments(specific, atom)[i];
            literal->args[i] = term_variable(object);
            if (!varset_has(&tested, object))
                add_tests(specific, object, clause->body);
            varset_add(&tested, object);
        }
    }
    for (guint object = 0; object < specific->target->arity; object++) {
        if (!varset_has(&tested, object))
            add_tests(specific, object, clause->body);
    }
    return clause;
}
