#include "table/growth.h"

#include "fit/evidence.h"
#include "fit/scorecard.h"

enum {
    ROUNDS = 3,
    PROBE_RULES = 4, /* of the small scorecard whose search measures the gains */
    PROBE_BEAM = 2,
    KEPT = 100, /* attributes that go on to the next round, besides the values of the root path */
    CELL_WORK = 20, /* binning and searching an example's value, in visits to a row */
};

static const double ROUND_WORK = 1e9; /* in visits to a row */
static const double NOTABLE_SHARE =
    0.5; /* of its cost, that a condition must gain to be followed up */

/* A feature in play, and the most that it has gained. */
typedef struct {
    Gain gain;
    const Feature *feature;
} Standing;

typedef struct {
    Matrix *matrix;
    SearchSpace space;
    const Labels *labels;
    const Clusters *clusters; /* may be NULL */
    Proposals proposals;
    GPtrArray *features;
    guint round;
    GHashTable *met;        /* by Feature that has been in play: the round in which it came */
    GHashTable *path_gains; /* by opened Path: the best net gain of its attributes, a double */
} Grower;

static gboolean open_path(Grower *grower, const Path *path, double *work, GError **error)
{
    guint64 n_rows = 0;
    if (!matrix_open_path(grower->matrix, path, &n_rows, error))
        return FALSE;
    const guint before = grower->proposals.attributes->len;
    for (const AttributeKind *const *kind = ATTRIBUTE_KINDS; n_rows > 0 && *kind != NULL; kind++) {
        if ((*kind)->propose != NULL)
            (*kind)->propose(&grower->proposals, path, n_rows);
    }
    *work += (grower->proposals.attributes->len - before) *
             ((double)n_rows + (double)CELL_WORK * grower->labels->training->size);
    g_hash_table_insert(grower->path_gains, (void *)path,
                        g_memdup2(&(double){-G_MAXDOUBLE}, sizeof(double)));
    return TRUE;
}

/* The opened path that has gained most, of those that have paths beyond them still closed. */
static const double *best_frontier(const Grower *grower)
{
    const GPtrArray *paths = matrix_paths(grower->matrix);
    const double *best = NULL;
    for (guint i = 0; i < paths->len; i++) {
        const Path *path = paths->pdata[i];
        const double *gain = g_hash_table_contains(grower->path_gains, path)
                                 ? NULL
                                 : g_hash_table_lookup(grower->path_gains, path->parent);
        best = gain != NULL && (best == NULL || *gain > *best) ? gain : best;
    }
    return best;
}

/* A parent's other rows are many, and say less of an example than its own do. */
static double bulk_of(const Path *path)
{
    return path->shared ? path->fan_out * path->fields->len : 0;
}

/* The closed paths beyond those that have this gain, if they are of the least bulk among those. */
static GPtrArray *next_paths(const Grower *grower, double gain)
{
    const GPtrArray *paths = matrix_paths(grower->matrix);
    GPtrArray *next = g_ptr_array_new();
    for (guint i = 0; i < paths->len; i++) {
        Path *path = paths->pdata[i];
        const double *parents = g_hash_table_lookup(grower->path_gains, path->parent);
        if (parents == NULL || *parents != gain || g_hash_table_contains(grower->path_gains, path))
            continue;
        if (next->len > 0 && bulk_of(path) < bulk_of(next->pdata[0]))
            g_ptr_array_set_size(next, 0);
        if (next->len == 0 || bulk_of(path) == bulk_of(next->pdata[0]))
            g_ptr_array_add(next, path);
    }
    return next;
}

/* Extends the best paths until the round's work is spent. Paths that tie go together, so that
 * neither names nor order decide. */
static gboolean open_paths(Grower *grower, GError **error)
{
    double work = 0;
    for (const double *best = NULL; work < ROUND_WORK && !search_space_is_late(&grower->space) &&
                                    (best = best_frontier(grower)) != NULL;) {
        g_autoptr(GPtrArray) next = next_paths(grower, *best);
        for (guint i = 0; i < next->len && !search_space_is_late(&grower->space); i++) {
            if (!open_path(grower, next->pdata[i], &work, error))
                return FALSE;
        }
    }
    return TRUE;
}

/* Computes what has been proposed, and sets `grown` to whether any of it is new to this fit. */
static gboolean admit(Grower *grower, gboolean *grown, GError **error)
{
    g_autoptr(GPtrArray) computed = g_ptr_array_new();
    if (!matrix_compute(grower->matrix, grower->proposals.attributes, grower->space.deadline,
                        computed, error))
        return FALSE;
    g_array_set_size(grower->proposals.attributes, 0);
    const guint before = grower->features->len;
    for (guint i = 0; i < computed->len; i++) {
        if (g_hash_table_contains(grower->met, computed->pdata[i]))
            continue;
        g_hash_table_insert(grower->met, computed->pdata[i], GUINT_TO_POINTER(grower->round));
        g_ptr_array_add(grower->features, computed->pdata[i]);
    }
    if (grower->clusters != NULL)
        evidence_price(grower->clusters, &grower->space, grower->labels, grower->features);
    features_put_in_order(grower->features);
    *grown = grower->features->len > before;
    return TRUE;
}

static double net_gain(const Standing *standing)
{
    return standing->gain.amount - NOTABLE_SHARE * standing->feature->cost;
}

static int best_first(const void *a, const void *b)
{
    return (net_gain(a) < net_gain(b)) - (net_gain(a) > net_gain(b));
}

static gboolean is_plain(const Attribute *attribute)
{
    return attribute->kind == &ATTRIBUTE_VALUE ||
           (attribute->measure.field == NULL && attribute->measure.filter.length == 0);
}

/* Whether it refines a simpler attribute that gains as much, once both have paid in full. Among
 * thousands of refinements some always look a little better. */
static gboolean is_needless(const Grower *grower, const GArray *standings, const Standing *standing)
{
    const Feature *feature = standing->feature;
    const Attribute *attribute = feature->owner;
    const guint round = GPOINTER_TO_UINT(g_hash_table_lookup(grower->met, feature));
    for (guint i = 0; round > 0 && i < standings->len; i++) {
        const Standing *other = &g_array_index(standings, Standing, i);
        const Attribute *simpler = other->feature->owner;
        if (other->gain.amount - other->feature->cost >= standing->gain.amount - feature->cost &&
            other->feature->cost < feature->cost && simpler->path == attribute->path &&
            (attribute->kind == &ATTRIBUTE_AGGREGATE || attribute->kind == &ATTRIBUTE_SHARE) &&
            simpler->kind == &ATTRIBUTE_AGGREGATE &&
            measure_refines(&attribute->measure, &simpler->measure))
            return TRUE;
    }
    return FALSE;
}

/* The Standings of the features that are worth keeping, the best first. */
static GArray *rank(const Grower *grower, const Gain *gains)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Standing));
    for (guint i = 0; i < grower->features->len; i++)
        g_array_append_vals(all, &(Standing){gains[i], grower->features->pdata[i]}, 1);
    g_array_sort(all, best_first);
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(Standing));
    for (guint i = 0, n_others = 0; i < all->len; i++) {
        const Standing *standing = &g_array_index(all, Standing, i);
        const Attribute *attribute = standing->feature->owner;
        double *path_gain = g_hash_table_lookup(grower->path_gains, attribute->path);
        *path_gain = MAX(*path_gain, net_gain(standing));
        if (!is_plain(attribute) && (n_others == KEPT || is_needless(grower, all, standing)))
            continue;
        n_others += !is_plain(attribute);
        g_array_append_vals(kept, standing, 1);
    }
    return kept;
}

static void add_promising(GArray *promising, Condition condition)
{
    for (guint i = 0; i < promising->len; i++) {
        if (g_array_index(promising, Condition, i).feature == condition.feature)
            return;
    }
    g_array_append_val(promising, condition);
}

/* Fits a small scorecard, to see what each feature gains on the labels, beside other features, and
 * on what those leave unexplained. Keeps the best features, and returns their Conditions, the best
 * first. */
static GArray *probe(Grower *grower)
{
    GPtrArray *features = grower->features;
    g_autofree Gain *gains = g_new0(Gain, features->len + 1);
    SearchSpace space = grower->space;
    space.features = features;
    space.gains = gains;
    space.beam = PROBE_BEAM;
    g_autofree Scorecard *scorecard = scorecard_fit(&space, grower->labels, PROBE_RULES);
    GArray *promising = g_array_new(FALSE, FALSE, sizeof(Condition));
    g_autoptr(GArray) standings = rank(grower, gains);
    for (guint i = 0; i < scorecard->n_rules; i++) {
        for (guint j = 0; j < scorecard->rules[i].length; j++) {
            const Condition condition = scorecard->rules[i].conditions[j];
            guint position = 0;
            g_ptr_array_find(features, condition.feature, &position);
            if (!is_needless(grower, standings, &(Standing){gains[position], condition.feature}))
                add_promising(promising, condition);
        }
    }
    g_ptr_array_set_size(features, 0);
    for (guint i = 0; i < standings->len; i++) {
        const Standing *standing = &g_array_index(standings, Standing, i);
        g_ptr_array_add(features, (Feature *)standing->feature);
        if (net_gain(standing) > 0 && standing->gain.condition.feature != NULL)
            add_promising(promising, standing->gain.condition);
    }
    for (guint i = 0; i < promising->len; i++)
        g_ptr_array_add(features, (Feature *)g_array_index(promising, Condition, i).feature);
    features_put_in_order(features);
    return promising;
}

static gboolean grow(Grower *grower, GError **error)
{
    double work = 0;
    gboolean grown = FALSE;
    if (!open_path(grower, grower->proposals.root, &work, error) || !open_paths(grower, error) ||
        !admit(grower, &grown, error))
        return FALSE;
    while (grown) {
        g_autoptr(GArray) promising = probe(grower);
        if (grower->round++ == ROUNDS || search_space_is_late(&grower->space))
            break;
        for (const AttributeKind *const *kind = ATTRIBUTE_KINDS; *kind != NULL; kind++) {
            if ((*kind)->grow != NULL)
                (*kind)->grow(&grower->proposals, promising);
        }
        if (!open_paths(grower, error) || !admit(grower, &grown, error))
            return FALSE;
    }
    return TRUE;
}

GPtrArray *growth_select(Matrix *matrix, const SearchSpace *space, const Labels *labels,
                         const Clusters *clusters, Omissions *omissions, GError **error)
{
    const GPtrArray *paths = matrix_paths(matrix);
    g_autoptr(GArray) proposed = g_array_new(FALSE, FALSE, sizeof(Attribute));
    g_autoptr(GPtrArray) features = g_ptr_array_new();
    g_autoptr(GHashTable) met = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) path_gains = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    Grower grower = {.matrix = matrix,
                     .space = *space,
                     .labels = labels,
                     .clusters = clusters,
                     .proposals = {paths->pdata[0], paths->len - 1, proposed},
                     .features = features,
                     .met = met,
                     .path_gains = path_gains};
    if (!grow(&grower, error))
        return NULL;
    for (guint i = 0; omissions != NULL && i < paths->len; i++) {
        g_autofree char *name = path_name(paths->pdata[i], NULL);
        if (!g_hash_table_contains(path_gains, paths->pdata[i]))
            omissions_add(omissions, TRUE, name,
                          search_space_is_late(space)
                              ? "time ran out (--run-time)"
                              : "other paths promised more, and used up the search's work");
    }
    return g_steal_pointer(&features);
}
