#include "cover/pack.h"

#include "base/date.h"
#include "base/number.h"

static void shape_free(void *data)
{
    g_autofree Shape *shape = data;
    g_ptr_array_unref(shape->tests);
    g_array_unref(shape->bins);
}

Pack *pack_new(Clause *base)
{
    Pack *pack = g_new0(Pack, 1);
    pack->base = base;
    pack->shapes = g_ptr_array_new_with_free_func(shape_free);
    return pack;
}

void pack_free(Pack *pack)
{
    if (pack == NULL)
        return;
    if (pack->memo != NULL)
        pack->free_memo(pack->memo);
    pack_forget_bins(pack);
    clause_free(pack->base);
    g_ptr_array_unref(pack->shapes);
    g_free(pack);
}

Shape *pack_add_shape(Pack *pack, ShapeKind kind)
{
    Shape *shape = g_new0(Shape, 1);
    shape->kind = kind;
    shape->tests = body_new();
    shape->bins = g_array_new(FALSE, FALSE, sizeof(Bin));
    g_ptr_array_add(pack->shapes, shape);
    return shape;
}

VarSet pack_frontier(const Pack *pack)
{
    VarSet used = {{0}};
    for (guint i = 0; i < pack->shapes->len; i++) {
        const Shape *shape = pack_shape(pack, i);
        used = varset_union(used, body_variables(shape->tests));
        for (guint slot = 0; slot < shape->n_slots; slot++)
            varset_add(&used, shape->slots[slot]);
    }
    return varset_both(
        used, varset_union(literal_variables(pack->base->head), body_bound(pack->base->body)));
}

guint pack_variable_limit(const Pack *pack)
{
    guint limit = clause_variable_limit(pack->base);
    for (guint i = 0; i < pack->shapes->len; i++) {
        const guint own =
            clause_variable_limit(&(Clause){pack->base->head, pack_shape(pack, i)->tests});
        limit = MAX(limit, own);
    }
    return limit;
}

void pack_forget_bins(Pack *pack)
{
    g_clear_pointer(&pack->answer, g_ptr_array_unref);
    for (guint i = 0; i < pack->shapes->len; i++) {
        GArray *bins = pack_shape(pack, i)->bins;
        if (pack_shape(pack, i)->n_slots > 0)
            g_free(g_array_steal(bins, NULL));
        else
            bins->len = 0; /* it has room for one or two, which is not worth giving back */
    }
}

void shape_add_slot(Shape *shape, guint variable, const Column *column)
{
    shape->slots[shape->n_slots] = variable;
    shape->columns[shape->n_slots++] = column;
}

static Counts counts_plus(Counts a, Counts b)
{
    return (Counts){a.positives + b.positives, a.negatives + b.negatives};
}

static Counts counts_minus(Counts a, Counts b)
{
    return (Counts){a.positives - b.positives, a.negatives - b.negatives};
}

static Bin *bin_at(const GArray *bins, guint position)
{
    return &g_array_index(bins, Bin, position);
}

/* Appends the thresholds, from the one that covers least to the one that covers most. */
static void add_thresholds(const Shape *shape, GArray *candidates)
{
    const Operator op = shape->kind == SHAPE_BELOW ? OP_LESS : OP_AT_LEAST;
    const GArray *bins = shape->bins;
    Counts covered = {0, 0};
    for (guint step = 0; step + 1 < bins->len; step++) {
        const Bin *inside = bin_at(bins, op == OP_LESS ? step : bins->len - 1 - step);
        const Bin *outside = op == OP_LESS ? inside + 1 : inside - 1;
        covered = counts_plus(covered, inside->counts);
        if (inside->counts.positives == 0 || outside->counts.negatives == 0 ||
            covered.positives < shape->min_positives)
            continue;
        const Bin *high = MAX(inside, outside);
        const Bin *low = high - 1;
        const Bin candidate = {high->values, low->values != NULL ? low->values[0] : NULL,
                               high->number, low->number,
                               covered,      op};
        g_array_append_val(candidates, candidate);
    }
}

static void keep_constants(const Shape *shape)
{
    const gboolean unequal = shape->kind == SHAPE_UNEQUAL;
    GArray *bins = shape->bins;
    Counts total = {0, 0};
    for (guint i = 0; unequal && i < bins->len; i++)
        total = counts_plus(total, bin_at(bins, i)->counts);
    guint n_kept = 0;
    for (guint i = 0; i < bins->len; i++) {
        const Bin *bin = bin_at(bins, i);
        const Bin candidate = {.values = bin->values,
                               .counts = unequal ? counts_minus(total, bin->counts) : bin->counts,
                               .op = unequal ? OP_UNEQUAL : OP_EQUAL};
        if (candidate.counts.positives >= shape->min_positives &&
            (!unequal || (bin->values != NULL && bin->counts.negatives > 0)))
            *bin_at(bins, n_kept++) = candidate;
    }
    g_array_set_size(bins, n_kept);
}

void shape_accumulate(Shape *shape)
{
    if (!shape_is_threshold(shape) || shape->bins->len == 0) {
        keep_constants(shape);
        return;
    }
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Bin));
    add_thresholds(shape, candidates);
    g_array_unref(shape->bins);
    shape->bins = candidates;
}

static char *threshold_of(const Shape *shape, const Bin *bin)
{
    const Column *column = shape->columns[0];
    if (column_kind(column) == KIND_DATE)
        return date_roundest(bin->previous, bin->values[0]);
    if (!column->computed) {
        /* Between two neighbouring FLOATs, a number may round back onto the lower. */
        g_autofree char *roundest = number_roundest(bin->previous, bin->values[0]);
        g_autofree char *stored = column_stored_value(column, roundest);
        g_autofree char *below = column_stored_value(column, bin->previous);
        return number_compare(below, stored) < 0 ? g_steal_pointer(&roundest)
                                                 : g_strdup(bin->values[0]);
    }
    g_autofree char *low = number_from_double(bin->previous_number);
    g_autofree char *high = number_from_double(bin->number);
    return number_roundest(low, high);
}

void shape_instantiate(const Shape *shape, const Bin *bin, Body *body)
{
    for (guint i = 0; i < shape->tests->len; i++)
        g_ptr_array_add(body, literal_copy(body_at(shape->tests, i)));
    for (guint i = 0; i < shape->n_slots; i++) {
        g_autofree char *threshold = shape_is_threshold(shape) ? threshold_of(shape, bin) : NULL;
        const Term constant =
            term_constant(shape->columns[i], threshold != NULL ? threshold : bin->values[i]);
        g_ptr_array_add(body, literal_compare(term_variable(shape->slots[i]), bin->op, constant));
    }
}
