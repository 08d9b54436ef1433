#include "cover/memory/counter.h"

#include <string.h>

#include "base/deadline.h"
#include "base/interrupt.h"
#include "cover/memory/bins.h"
#include "cover/memory/plan.h"

enum {
    PLAN_BYTES = 4 * 1024,
    STEP_BYTES = 256,
    LIST_LIMIT = 1 << 23, /* entries that one counter remembers */
    EXAMPLES_PER_CHECK = 256,
    EXAMPLES_PER_CLOCK = 4,
};

typedef struct {
    const PlanStep *tests; /* NULL if it has none */
    const Dictionary *dictionary;
    Code extreme;  /* the example's value so far; CODE_NULL for none, CODE_ABSENT for several */
    double number; /* the same, if the slot is computed */
    guint32 done;  /* the last visit on which it held, if it has no slots */
    guint32 bin;   /* the last one that it found, plus one ... */
    Code last;     /* ... if it has no slot, or one with this code */
} ShapeState;

struct Counter {
    Tables *tables;
    const Pack *pack;
    const Focus *focus;
    Plan *plan;
    const Pattern *head;
    const PlanStep *body;
    ShapeState *shapes;
    gboolean has_slots;
    Bins bins;
    guint32 visit;

    /* An example's list is its length, then its bins. Place 0 is unused, to mean "not known". */
    guint32 *lists;
    guint32 n_entries;
    guint32 capacity;
    guint32 list;   /* where the current example's starts */
    GArray *starts; /* guint32, by place in the focus */
    guint64 charged;
    gint64 deadline; /* of the current count */
};

Counter *counter_new(Tables *tables, const Pack *pack, const Focus *focus, GError **error)
{
    Counter *counter = g_new0(Counter, 1);
    *counter = (Counter){.tables = tables,
                         .pack = pack,
                         .focus = focus,
                         .plan = plan_new(tables, pack->base),
                         .shapes = g_new0(ShapeState, pack->shapes->len),
                         .n_entries = 1};
    counter->starts = g_array_new(FALSE, TRUE, sizeof(guint32));
    bins_init(&counter->bins, pack, tables->cover->book);

    const VarSet head = literal_variables(pack->base->head);
    const VarSet frontier = pack_frontier(pack);
    counter->head = plan_head(counter->plan, pack->base->head);
    counter->body = plan_body(counter->plan, pack->base->body, head, &frontier);
    for (guint i = 0; i < pack->shapes->len; i++) {
        const Shape *shape = pack_shape(pack, i);
        if (shape->tests->len > 0)
            counter->shapes[i].tests =
                plan_body(counter->plan, shape->tests, varset_union(head, frontier), NULL);
        if (shape->n_slots > 0)
            counter->shapes[i].dictionary =
                codebook_dictionary(tables->cover->book, shape->columns[0]);
        counter->has_slots |= shape->n_slots > 0;
    }
    if (plan_check(counter->plan, error))
        return counter;
    counter_free(counter);
    return NULL;
}

void counter_free(Counter *counter)
{
    budget_return(&counter->tables->budget, counter->charged);
    plan_free(counter->plan);
    bins_clear(&counter->bins);
    g_free(counter->shapes);
    g_free(counter->lists);
    g_array_unref(counter->starts);
    g_free(counter);
}

static guint64 own_bytes(const Counter *counter)
{
    return PLAN_BYTES + (guint64)counter->plan->steps->len * STEP_BYTES +
           bins_bytes(&counter->bins) +
           ((guint64)counter->capacity + counter->focus->count) * sizeof(guint32);
}

guint64 counter_bytes(const Counter *counter)
{
    return counter->charged + counter->plan->memo_bytes;
}

static gboolean charge_budget(Counter *counter, GError **error)
{
    const guint64 bytes = own_bytes(counter);
    if (!interrupt_check(error) ||
        !budget_take(&counter->tables->budget, bytes - counter->charged, error))
        return FALSE;
    counter->charged = bytes;
    return TRUE;
}

static void push(Counter *counter, guint32 entry)
{
    if (counter->n_entries >= counter->capacity) {
        counter->capacity += counter->capacity / 2 + EXAMPLES_PER_CHECK;
        counter->lists = g_renew(guint32, counter->lists, counter->capacity);
    }
    counter->lists[counter->n_entries++] = entry;
}

static void record(Counter *counter, guint shape, const Code *codes)
{
    ShapeState *state = &counter->shapes[shape];
    const Shape *own = pack_shape(counter->pack, shape);
    const Code code = own->n_slots > 0 ? codes[0] : CODE_NULL;
    if (state->bin == 0 || state->last != code || own->n_slots > 1 || shape_is_computed(own))
        state->bin = bins_find(&counter->bins, shape, codes) + 1;
    state->last = code;
    state->done = own->n_slots == 0 ? counter->visit : 0;
    const guint32 bin = state->bin - 1;
    if (counter->bins.states[bin].stamp != counter->visit) {
        counter->bins.states[bin].stamp = counter->visit;
        push(counter, bin);
    }
}

static void fold_extreme(ShapeState *state, const Shape *shape, const Frame *frame)
{
    const Code code = frame->codes[shape->slots[0]];
    const gboolean first = state->extreme == CODE_NULL;
    if (shape_is_computed(shape)) {
        const double number = frame->numbers[shape->slots[0]];
        if (first || (number < state->number) == (shape->kind == SHAPE_BELOW))
            state->number = number;
        state->extreme = code;
    } else if (shape->kind == SHAPE_UNEQUAL) {
        state->extreme = first || state->extreme == code ? code : CODE_ABSENT;
    } else if (first || (dictionary_order(state->dictionary, code, state->extreme) < 0) ==
                            (shape->kind == SHAPE_BELOW)) {
        state->extreme = code;
    }
}

static gboolean on_solution(Frame *frame)
{
    Counter *counter = frame->data;
    const guint n_shapes = counter->pack->shapes->len;
    for (guint i = 0; i < n_shapes; i++) {
        const Shape *shape = pack_shape(counter->pack, i);
        ShapeState *state = &counter->shapes[i];
        if (state->done == counter->visit)
            continue;
        Code codes[SLOT_LIMIT];
        gboolean holds = state->tests == NULL || steps_run(state->tests, frame);
        for (guint slot = 0; holds && slot < shape->n_slots; slot++)
            holds = (codes[slot] = frame->codes[shape->slots[slot]]) != CODE_NULL;
        if (holds && shape->kind == SHAPE_EQUAL)
            record(counter, i, codes);
        else if (holds)
            fold_extreme(state, shape, frame);
    }
    /* Without slots, the example is done once every shape has had its first success. */
    return !counter->has_slots && counter->n_entries - counter->list - 1 == n_shapes;
}

/* Appends the example's list. */
static void evaluate(Counter *counter, Frame *frame, guint example)
{
    counter->visit++;
    counter->list = counter->n_entries;
    push(counter, 0);
    if (pattern_match(counter->head, coded_row(counter->tables->cover->examples->table, example),
                      frame->codes))
        steps_run(counter->body, frame);
    for (guint i = 0; counter->has_slots && i < counter->pack->shapes->len; i++) {
        ShapeState *state = &counter->shapes[i];
        Code words[2] = {state->extreme, 0};
        if (shape_is_computed(pack_shape(counter->pack, i)))
            memcpy(words, &state->number, sizeof words);
        if (state->extreme != CODE_NULL)
            record(counter, i, words);
        state->extreme = CODE_NULL;
    }
    counter->lists[counter->list] = counter->n_entries - counter->list - 1;
}

/* Counts the examples from `from` up to `to`, which are all of one class. */
static gboolean count_class(Counter *counter, const Bitset *examples, guint from, guint to,
                            GError **error)
{
    const Focus *focus = counter->focus;
    const gboolean positive = from == 0;
    Frame frame;
    frame.on_solution = on_solution;
    frame.data = counter;
    plan_start(counter->plan, &frame);
    for (guint example = bitset_next(examples, from); example < to;
         example = bitset_next(examples, example + 1)) {
        guint32 *known = focus->examples != NULL && bitset_has(focus->examples, example)
                             ? &g_array_index(counter->starts, guint32, focus->numbers[example])
                             : NULL;
        guint32 list = known != NULL ? *known : 0;
        if (list == 0) {
            if (counter->visit % EXAMPLES_PER_CLOCK == 0 && deadline_passed(counter->deadline))
                break;
            evaluate(counter, &frame, example);
            list = counter->list;
            if (known != NULL && counter->n_entries < LIST_LIMIT)
                *known = list;
            else
                counter->n_entries = list;
            if (counter->visit % EXAMPLES_PER_CHECK == 0 && !charge_budget(counter, error))
                return FALSE;
        }
        const guint32 *entry = counter->lists + list;
        for (const guint32 *last = entry + *entry; entry < last;)
            counter->bins.states[*++entry].counts[positive]++;
    }
    return TRUE;
}

/* Whether some candidate may have enough positives for the negatives to matter. */
static gboolean is_promising(const Counter *counter)
{
    for (guint i = 0; i < counter->pack->shapes->len; i++) {
        const Shape *shape = pack_shape(counter->pack, i);
        const GArray *members = counter->bins.by_shape->pdata[i];
        guint most = 0;
        for (guint j = 0; !shape->skip && j < members->len && most < shape->min_positives; j++)
            most = (shape->kind == SHAPE_EQUAL ? 0 : most) +
                   counter->bins.states[g_array_index(members, guint32, j)].counts[TRUE];
        if (!shape->skip && most >= shape->min_positives)
            return TRUE;
    }
    return FALSE;
}

gboolean counter_count(Counter *counter, const Bitset *examples, gint64 deadline, GError **error)
{
    counter->deadline = deadline;
    g_array_set_size(counter->starts, counter->focus->count);
    const guint n_positives = counter->tables->cover->examples->n_positives;
    if (!count_class(counter, examples, 0, n_positives, error) ||
        (is_promising(counter) &&
         !count_class(counter, examples, n_positives, examples->size, error)))
        return FALSE;
    for (guint i = 0; i < counter->pack->shapes->len; i++)
        bins_report(&counter->bins, i);
    return charge_budget(counter, error);
}
