#include "table/matrix.h"

#include <string.h>

#include "base/date.h"
#include "base/deadline.h"
#include "base/hash.h"
#include "base/parallel.h"
#include "table/attributes/writer.h"
#include "table/categories.h"
#include "table/paths.h"
#include "table/sampling.h"

enum {
    BATCH_LIMIT = 256,              /* measures that an engine is asked for at once ... */
    BATCH_VALUES = 4 * 1024 * 1024, /* ... and their values */
    SHARED_ROWS = 5000000,
};

struct Matrix {
    MatrixSetup setup;
    PathSetup path_setup;
    TableExamples *examples;
    GPtrArray *paths;
    void *engine;
    GHashTable *path_rows;  /* by opened Path: a guint64 */
    GHashTable *attributes; /* a set */
    GPtrArray *given;       /* Bodies */
};

static void attribute_free(void *data)
{
    g_autofree Attribute *attribute = data;
    g_free(attribute->feature.bins);
    g_free(attribute->cuts);
    g_free(attribute->closings);
    g_free(attribute->choices);
}

static guint attribute_hash(const void *data)
{
    const Attribute *attribute = data;
    guint hash = g_direct_hash(attribute->path) + 3 * g_direct_hash(attribute->measure.field) +
                 attribute->measure.function;
    for (guint i = 0; i < attribute->measure.filter.length; i++) {
        const RowTest *test = &attribute->measure.filter.tests[i];
        hash += (guint)hash_scramble(g_direct_hash(test->field) +
                                     hash_bytes(&test->value, sizeof test->value));
    }
    return hash;
}

static gboolean attribute_equal(const void *first, const void *second)
{
    const Attribute *a = first;
    const Attribute *b = second;
    return a->kind == b->kind && a->path == b->path && a->versus == b->versus &&
           a->given == b->given && a->choices == b->choices &&
           measure_equal(&a->measure, &b->measure);
}

static gboolean read_data(Matrix *matrix, Db *db, GError **error)
{
    const MatrixSetup *setup = &matrix->setup;
    matrix->examples =
        sampling_read(db, setup->task, setup->max_examples, setup->seed, setup->notes, error);
    if (matrix->examples == NULL)
        return FALSE;
    /* Threads share the codebook, so it gets all its dictionaries now. */
    for (guint i = 0; i < setup->task->lines->len; i++) {
        const Relation *relation = task_line_at(setup->task, i)->relation;
        for (guint j = 0; j < relation->arity; j++)
            codebook_dictionary(matrix->examples->book, &relation->columns[j]);
    }
    matrix->path_setup = (PathSetup){setup->pool, matrix->examples, matrix->paths, setup->threads,
                                     setup->max_memory};
    return setup->engine->open(&matrix->path_setup, &matrix->engine, error);
}

Matrix *matrix_open(const MatrixSetup *setup, GError **error)
{
    Db *db = pool_get(setup->pool, 0);
    g_autoptr(Matrix) matrix = g_new(Matrix, 1);
    *matrix = (Matrix){
        .setup = *setup,
        .paths = paths_find(setup->task, setup->omissions),
        .path_rows = g_hash_table_new_full(NULL, NULL, NULL, g_free),
        .attributes = g_hash_table_new_full(attribute_hash, attribute_equal, attribute_free, NULL),
        .given = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref)};
    return db_begin_snapshot(db, error) && db_end(db, read_data(matrix, db, error), error)
               ? g_steal_pointer(&matrix)
               : NULL;
}

void matrix_close(Matrix *matrix)
{
    if (matrix == NULL)
        return;
    if (matrix->engine != NULL)
        matrix->setup.engine->close(matrix->engine);
    g_hash_table_unref(matrix->attributes);
    g_hash_table_unref(matrix->path_rows);
    g_ptr_array_unref(matrix->given);
    g_ptr_array_unref(matrix->paths);
    table_examples_free(matrix->examples);
    g_free(matrix);
}

const TableExamples *matrix_examples(const Matrix *matrix)
{
    return matrix->examples;
}

const GPtrArray *matrix_paths(const Matrix *matrix)
{
    return matrix->paths;
}

guint matrix_count_attributes(const Matrix *matrix)
{
    return g_hash_table_size(matrix->attributes);
}

static gboolean count_rows(const Matrix *matrix, const Path *path, guint64 *n_rows, GError **error)
{
    const guint64 limit =
        path->shared ? MIN((guint64)paths_shared_limit(path) * matrix->examples->count, SHARED_ROWS)
                     : G_MAXINT32 - 1;
    *n_rows = matrix->examples->count;
    if (path->parent != NULL &&
        !matrix->setup.engine->count_rows(matrix->engine, path, limit, n_rows, error))
        return FALSE;
    if (path_reaches_example(path) && *n_rows < 2 * (guint64)matrix->examples->count) {
        g_autofree char *name = path_name(path, NULL);
        omissions_add(matrix->setup.omissions, FALSE, name,
                      "most examples would reach only their own row");
        *n_rows = 0;
    }
    if (*n_rows > limit) {
        g_autofree char *name = path_name(path, NULL);
        omissions_add(matrix->setup.omissions, FALSE, name,
                      "each example would reach over %u rows that it shares with others",
                      (guint)(limit / matrix->examples->count));
        *n_rows = 0;
    }
    return TRUE;
}

gboolean matrix_open_path(Matrix *matrix, const Path *path, guint64 *n_rows, GError **error)
{
    const guint64 *known = g_hash_table_lookup(matrix->path_rows, path);
    if (known != NULL) {
        *n_rows = *known;
        return TRUE;
    }
    if (!count_rows(matrix, path, n_rows, error))
        return FALSE;
    const CategorySearch search = {matrix->setup.engine, matrix->engine, matrix->examples->book,
                                   matrix->setup.omissions};
    if (*n_rows > 0 && !categories_choose(&search, path, *n_rows, error))
        return FALSE;
    g_hash_table_insert(matrix->path_rows, (void *)path, g_memdup2(n_rows, sizeof *n_rows));
    return TRUE;
}

guint64 matrix_path_rows(const Matrix *matrix, const Path *path)
{
    return *(const guint64 *)g_hash_table_lookup(matrix->path_rows, path);
}

static void fill_feature(Attribute *attribute, const double *values, const double *versus,
                         guint count)
{
    Feature *feature = &attribute->feature;
    feature->bins = g_malloc0(bins_capacity(count));
    feature->owner = attribute;
    feature->width =
        (attribute->kind->width != NULL ? attribute->kind->width : attribute_width)(attribute);
    attribute->kind->fill(attribute, values, versus, count);
    feature->plain_cost = feature->cost;
    feature->clustering = NAN;
    feature->calendar = measure_count_dates(attribute->path, &attribute->measure, NULL) > 0;
    for (gsize i = 0; i < bins_capacity(count); i += sizeof(guint64)) {
        guint64 word = 0;
        memcpy(&word, feature->bins + i, sizeof word);
        feature->content = (feature->content ^ feature->content >> 29 ^ word) *
                           G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
    }
    feature->content += feature->forms;
    const gboolean constant = count < 2 || memcmp(feature->bins, feature->bins + 1, count - 1) == 0;
    if (attribute->given == NULL && attribute->choices == NULL && (constant || feature->forms == 0))
        g_clear_pointer(&feature->bins, g_free);
}

/* Some attributes of one path, and the values of their measures. */
typedef struct {
    const Matrix *matrix;
    Attribute *const *attributes;
    GPtrArray *values;
    GPtrArray *versus; /* by attribute; may hold NULL */
} Batch;

static double *new_values(const Matrix *matrix, const Path *path, const Measure *measure)
{
    double *values = g_new0(double, matrix->examples->count);
    for (guint i = 0;
         (path->parent == NULL || measure->function > FUNCTION_SUM) && i < matrix->examples->count;
         i++)
        values[i] = NAN;
    return values;
}

static gboolean fill_one(guint job, guint worker G_GNUC_UNUSED, void *data,
                         GError **error G_GNUC_UNUSED)
{
    const Batch *batch = data;
    const Measure *measure = &batch->attributes[job]->measure;
    double *values = batch->values->pdata[job];
    /* A key's dates may be text in several spellings, of which only the days compare reliably. */
    if (measure->field != NULL && measure->field->kind == FIELD_DATE &&
        field_column(batch->attributes[job]->path, measure->field)->verbatim) {
        for (guint i = 0; i < batch->matrix->examples->count; i++)
            values[i] = date_moment_day(values[i]);
    }
    fill_feature(batch->attributes[job], values, batch->versus->pdata[job],
                 batch->matrix->examples->count);
    return TRUE;
}

/* Has the engine compute those of the Operands that are on `path`, each into its place in `values`.
 */
static gboolean measure_on(const Matrix *matrix, const Path *path, const Operand *operands,
                           GPtrArray *values, GError **error)
{
    g_autoptr(GArray) measures = g_array_new(FALSE, FALSE, sizeof(Measure));
    g_autoptr(GPtrArray) wanted = g_ptr_array_new();
    for (guint i = 0; i < values->len; i++) {
        if (operands[i].path != path)
            continue;
        g_array_append_vals(measures, &operands[i].measure, 1);
        g_ptr_array_add(wanted, values->pdata[i] = new_values(matrix, path, &operands[i].measure));
    }
    return matrix->setup.engine->measure(matrix->engine, path, &g_array_index(measures, Measure, 0),
                                         measures->len, (double *const *)wanted->pdata, error);
}

/* By Operand its values, or NULL if it has no path. */
static GPtrArray *measure_all(const Matrix *matrix, const Operand *operands, guint count,
                              GError **error)
{
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_set_size(values, (int)count);
    for (guint i = 0; i < count; i++) {
        if (operands[i].path != NULL && values->pdata[i] == NULL &&
            !measure_on(matrix, operands[i].path, operands, values, error))
            return NULL;
    }
    return g_steal_pointer(&values);
}

static gboolean compute_batch(const Matrix *matrix, Attribute *const *attributes, guint count,
                              GError **error)
{
    g_autofree Operand *own = g_new0(Operand, count);
    g_autofree Operand *others = g_new0(Operand, count);
    for (guint i = 0; i < count; i++) {
        own[i] = (Operand){attributes[i]->path, attributes[i]->measure};
        if (attributes[i]->kind->versus != NULL)
            others[i] = attributes[i]->kind->versus(attributes[i]);
    }
    g_autoptr(GPtrArray) values = measure_all(matrix, own, count, error);
    g_autoptr(GPtrArray) versus = values != NULL ? measure_all(matrix, others, count, error) : NULL;
    return versus != NULL && parallel_for(count, matrix->setup.threads, fill_one,
                                          &(Batch){matrix, attributes, values, versus}, error);
}

/* Short paths first, so that a deadline takes the long ones. */
static int compare_paths(const void *first, const void *second)
{
    const Path *a = (*(const Attribute *const *)first)->path;
    const Path *b = (*(const Attribute *const *)second)->path;
    return a->n_spine != b->n_spine ? (int)a->n_spine - (int)b->n_spine : (a > b) - (a < b);
}

static void omit_too_wide(const Matrix *matrix, const Attribute *attribute)
{
    g_autofree char *name = path_name(attribute->path, NULL);
    omissions_add(matrix->setup.omissions, TRUE, name,
                  "some tests of it would need more columns than a rule can name");
}

gboolean matrix_compute(Matrix *matrix, const GArray *proposed, gint64 deadline,
                        GPtrArray *features, GError **error)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    g_autoptr(GPtrArray) fresh = g_ptr_array_new();
    for (guint i = 0; i < proposed->len; i++) {
        Attribute *attribute =
            g_hash_table_lookup(matrix->attributes, &g_array_index(proposed, Attribute, i));
        if (attribute == NULL) {
            g_hash_table_add(
                matrix->attributes,
                attribute = g_memdup2(&g_array_index(proposed, Attribute, i), sizeof *attribute));
            g_ptr_array_add(fresh, attribute);
        }
        g_ptr_array_add(all, attribute);
    }
    g_ptr_array_sort(fresh, compare_paths);
    Attribute *const *attributes = (Attribute *const *)fresh->pdata;
    const guint size = CLAMP(BATCH_VALUES / MAX(matrix->examples->count, 1), 1, BATCH_LIMIT);
    guint first = 0;
    for (guint end = 0; first < fresh->len &&
                        (attributes[first]->path->parent == NULL || !deadline_passed(deadline));
         first = end) {
        while (end < MIN(first + size, fresh->len) &&
               attributes[end]->path == attributes[first]->path)
            end++;
        if (!compute_batch(matrix, attributes + first, end - first, error))
            return FALSE;
    }
    for (guint i = 0; i < all->len; i++) {
        Attribute *attribute = all->pdata[i];
        if (attribute->feature.bins != NULL &&
            attribute->feature.width > writer_room(matrix->setup.task))
            omit_too_wide(matrix, attribute);
        else if (attribute->feature.bins != NULL)
            g_ptr_array_add(features, &attribute->feature);
    }
    for (; first < fresh->len; first++)
        g_hash_table_remove(matrix->attributes, attributes[first]);
    return TRUE;
}

gboolean matrix_add_given(Matrix *matrix, const Clause *clause, Conjunction *rule, GError **error)
{
    const Task *task = matrix->setup.task;
    g_autoptr(GPtrArray) parts = body_split(clause->body, task_given(task, clause));
    guint width = 0;
    *rule = (Conjunction){0};
    for (guint i = 1; i < parts->len && i <= CONDITION_LIMIT; i++) {
        Attribute *attribute = g_new(Attribute, 1);
        *attribute = (Attribute){.kind = &ATTRIBUTE_GIVEN,
                                 .path = matrix->paths->pdata[0],
                                 .given = body_copy(parts->pdata[i]),
                                 .feature.cost = 1};
        g_ptr_array_add(matrix->given, (Body *)attribute->given);
        g_hash_table_add(matrix->attributes, attribute);
        g_autofree double *values = g_new0(double, matrix->examples->count);
        if (!table_examples_mark(matrix->examples, pool_get(matrix->setup.pool, 0),
                                 body_at(clause->body, 0), attribute->given, values, error))
            return FALSE;
        fill_feature(attribute, values, NULL, matrix->examples->count);
        width += attribute->feature.width;
        rule->conditions[rule->length++] = condition_on(&attribute->feature, FORM_IS, 1);
    }
    return (parts->len <= CONDITION_LIMIT + 1 && width <= writer_room(task)) ||
           fail(error, ERROR_INPUT,
                "a rule of --from is too long: it may have %d conditions and about %d literals",
                CONDITION_LIMIT, RULE_LITERAL_LIMIT);
}

Condition matrix_add_quorum(Matrix *matrix, const Conjunction *choices, guint needed)
{
    Attribute *attribute = g_new(Attribute, 1);
    *attribute = (Attribute){.kind = &ATTRIBUTE_QUORUM,
                             .path = matrix->paths->pdata[0],
                             .choices = g_memdup2(choices, sizeof *choices),
                             .feature.cost = conjunction_cost(choices)};
    g_hash_table_add(matrix->attributes, attribute);
    g_autofree double *values = g_new0(double, matrix->examples->count);
    for (guint example = 0; example < matrix->examples->count; example++)
        values[example] = conjunction_count_held(choices, example);
    fill_feature(attribute, values, NULL, matrix->examples->count);
    return condition_on(&attribute->feature, FORM_AT_LEAST, needed + 1);
}
