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

void pack_forget_bins(Pack *pack)
{
    g_clear_pointer(&pack->answer, g_ptr_array_unref);
    for (guint i = 0; i < pack->shapes->len; i++)
        g_free(g_array_steal(pack_shape(pack, i)->bins, NULL));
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

void shape_accumulate(Shape *shape)
{
    Bin *bins = (Bin *)(void *)shape->bins->data;
    const guint n_bins = shape->bins->len;
    Counts total = {0, 0};
    for (guint i = 0; shape->kind != SHAPE_EQUAL && i < n_bins; i++)
        total = counts_plus(total, bins[i].counts);

    Counts below = {0, 0};
    Bin last = {NULL, NULL, {0, 0}};
    guint n_kept = 0;
    for (guint i = 0; i < n_bins; i++) {
        const Bin bin = bins[i];
        Bin candidate = {bin.values, last.values != NULL ? last.values[0] : NULL, bin.counts};
        gboolean useful = TRUE;
        if (shape->kind == SHAPE_UNEQUAL) {
            useful = bin.values != NULL && bin.counts.negatives > 0;
            candidate.counts = counts_minus(total, bin.counts);
        } else if (shape->kind == SHAPE_AT_LEAST) {
            useful = bin.counts.positives > 0 && last.counts.negatives > 0;
            candidate.counts = counts_minus(total, below);
        } else if (shape->kind == SHAPE_BELOW) {
            useful = last.counts.positives > 0 && bin.counts.negatives > 0;
            candidate.counts = below;
        }
        if (shape->kind >= SHAPE_AT_LEAST) {
            below = counts_plus(below, bin.counts);
            last = bin;
        }
        if (useful && candidate.counts.positives >= shape->min_positives)
            bins[n_kept++] = candidate;
    }
    g_array_set_size(shape->bins, n_kept);
}

void shape_instantiate(const Shape *shape, const Bin *bin, Body *body)
{
    static const Operator operators[] = {
        [SHAPE_EQUAL] = OP_EQUAL,
        [SHAPE_UNEQUAL] = OP_UNEQUAL,
        [SHAPE_AT_LEAST] = OP_AT_LEAST,
        [SHAPE_BELOW] = OP_LESS,
    };
    for (guint i = 0; i < shape->tests->len; i++)
        g_ptr_array_add(body, literal_copy(body_at(shape->tests, i)));
    for (guint i = 0; i < shape->n_slots; i++) {
        g_autofree char *threshold = NULL;
        if (shape->kind >= SHAPE_AT_LEAST)
            threshold = (column_kind(shape->columns[i]) == KIND_DATE
                             ? date_roundest
                             : number_roundest)(bin->previous, bin->values[i]);
        const Term constant =
            term_constant(shape->columns[i], threshold != NULL ? threshold : bin->values[i]);
        g_ptr_array_add(body, literal_compare(term_variable(shape->slots[i]),
                                              operators[shape->kind], constant));
    }
}
