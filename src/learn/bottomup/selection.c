#include "learn/bottomup/selection.h"

#include <string.h>

#include "logic/matching.h"

static gboolean has(const Selection *selection, Pick pick)
{
    for (guint i = 0; i < selection->count; i++) {
        const Pick own = selection->picks[i];
        if (own.kind == pick.kind && own.position == pick.position && own.other == pick.other)
            return TRUE;
    }
    return FALSE;
}

static gboolean add(Selection *selection, Pick pick)
{
    if (selection->count == SELECTION_LIMIT)
        return FALSE;
    selection->picks[selection->count++] = pick;
    return TRUE;
}

static gboolean has_object(const Selection *selection, guint object)
{
    const Specific *whole = selection->whole;
    gboolean found = object < whole->target->arity;
    for (guint i = whole->use_starts[object]; !found && i < whole->use_starts[object + 1]; i++)
        found = has(selection, (Pick){PICK_ATOM, whole->uses[i], 0});
    return found;
}

/* Adds an atom, after those that give it its inputs. FALSE if there is no room. */
static gboolean add_atom(Selection *selection, guint atom)
{
    const Specific *whole = selection->whole;
    for (guint i = 0; i < specific_atom(whole, atom)->relation->arity; i++) {
        const guint object = specific_arguments(whole, atom)[i];
        if (atom_is_input(specific_atom(whole, atom), i) && !has_object(selection, object) &&
            specific_origin(whole, object) < atom &&
            !add_atom(selection, specific_origin(whole, object)))
            return FALSE;
    }
    return add(selection, (Pick){PICK_ATOM, (guint16)atom, 0});
}

static void step_to(const Selection *selection, Pick pick, GArray *steps)
{
    Selection next = *selection;
    if (!has(selection, pick) && add(&next, pick))
        g_array_append_val(steps, next);
}

static void add_tests(const Selection *selection, guint16 position, GArray *steps)
{
    const Object *object = specific_object(selection->whole, position);
    if (object->constant != NULL)
        step_to(selection, (Pick){PICK_CONSTANT, position, 0}, steps);
    if (object->low.text != NULL)
        step_to(selection, (Pick){PICK_LOW, position, 0}, steps);
    if (object->high.text != NULL)
        step_to(selection, (Pick){PICK_HIGH, position, 0}, steps);
    for (guint16 other = 0; object->equals != 0 && other < 64; other++) {
        if (object->equals >> other & 1U)
            step_to(selection, (Pick){PICK_EQUALS, position, other}, steps);
    }
}

GArray *selection_steps(const Selection *selection)
{
    const Specific *whole = selection->whole;
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(Selection));
    for (guint atom = 0; atom < whole->atoms->len; atom++) {
        Selection next = *selection;
        const gboolean is_new = !has(selection, (Pick){PICK_ATOM, (guint16)atom, 0});
        if (is_new && !add_atom(&next, atom))
            continue;
        if (is_new)
            g_array_append_val(steps, next);
        for (guint i = 0; i < specific_atom(whole, atom)->relation->arity; i++) {
            const guint16 object = specific_arguments(whole, atom)[i];
            if (!is_new || selection->count == 0 || !has_object(selection, object))
                add_tests(&next, object, steps);
        }
    }
    return steps;
}

static guint16 copy_object(const Selection *selection, guint position, Specific *specific,
                           guint16 *numbers)
{
    const Object *object = specific_object(selection->whole, position);
    if (numbers[position] == UNMAPPED)
        numbers[position] = specific_add_object(
            specific, &(Object){.column = object->column, .individual = object->individual});
    return numbers[position];
}

static void copy_test(const Object *from, Pick pick, Object *to)
{
    if (pick.kind == PICK_CONSTANT)
        to->constant = from->constant;
    else if (pick.kind == PICK_LOW)
        to->low = from->low;
    else if (pick.kind == PICK_HIGH)
        to->high = from->high;
    else
        to->equals |= G_GUINT64_CONSTANT(1) << pick.other;
}

Specific *selection_specific(const Selection *selection)
{
    const Specific *whole = selection->whole;
    Specific *specific = specific_new(whole->target);
    guint16 numbers[OBJECT_LIMIT];
    memset(numbers, 0xFF, whole->objects->len * sizeof *numbers);
    for (guint i = 0; i < whole->target->arity; i++)
        copy_object(selection, i, specific, numbers);
    for (const Pick *pick = selection->picks; pick < selection->picks + selection->count; pick++) {
        if (pick->kind != PICK_ATOM) {
            copy_test(specific_object(whole, pick->position), *pick,
                      &g_array_index(specific->objects, Object, numbers[pick->position]));
            continue;
        }
        const Atom *atom = specific_atom(whole, pick->position);
        guint16 arguments[ARITY_LIMIT];
        for (guint i = 0; i < atom->relation->arity; i++)
            arguments[i] = copy_object(selection, specific_arguments(whole, pick->position)[i],
                                       specific, numbers);
        specific_add_atom(specific, atom->relation, arguments, atom->inputs);
    }
    return specific_finish(specific);
}

static void add_inequalities(const Specific *specific, Body *body)
{
    for (guint second = specific->target->arity; second < specific->objects->len; second++) {
        const Object *b = specific_object(specific, second);
        for (guint first = 0; b->individual && first < second; first++) {
            const Object *a = specific_object(specific, first);
            if (a->individual && column_joins(a->column, b->column))
                g_ptr_array_add(
                    body, literal_compare(term_variable(first), OP_UNEQUAL, term_variable(second)));
        }
    }
}

Clause *selection_rule(const Specific *specific, gboolean identity)
{
    Clause *clause = specific_clause(specific);
    if (identity)
        add_inequalities(specific, clause->body);

    clause_fold(clause);
    clause_renumber(clause, NULL);
    return clause;
}
