#include "table/matrix.h"

#include <string.h>

#include "base/date.h"
#include "base/deadline.h"
#include "base/formula.h"
#include "base/hash.h"
#include "base/parallel.h"
#include "sqlgen/select.h"
#include "table/attributes/writer.h"
#include "table/paths.h"

enum {
    BATCH_LIMIT = 256,              /* measures that an engine is asked for at once ... */
    BATCH_VALUES = 4 * 1024 * 1024, /* ... and their values */
    OWN_CATEGORIES = BIN_LIMIT - 3,
    RELATED_CATEGORIES = 100,
    FEW_DERIVED = 12,
    COUNTED_CELLS =
        20000000, /* a long path's rows, times the values of one category that are counted */
    FEWEST_CATEGORIES = 16,
    SHARING_ROWS = 20, /* that a value needs, among over RELATED_CATEGORIES values */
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
        table_examples_read(db, setup->task, setup->max_examples, setup->seed, setup->notes, error);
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

static int compare_codes(const void *first, const void *second)
{
    return (((const ValueCount *)first)->code > ((const ValueCount *)second)->code) -
           (((const ValueCount *)first)->code < ((const ValueCount *)second)->code);
}

static int commonest_first(const void *first, const void *second, void *dictionary)
{
    const ValueCount *a = first;
    const ValueCount *b = second;
    if (a->rows != b->rows)
        return a->rows < b->rows ? 1 : -1;
    return dictionary_hash(dictionary, a->code) < dictionary_hash(dictionary, b->code) ? -1 : 1;
}

static gboolean find_categories(const Matrix *matrix, const Path *path, Field *field, guint limit,
                                GError **error)
{
    g_autoptr(GArray) counts = g_array_new(FALSE, FALSE, sizeof(ValueCount));
    if (!matrix->setup.engine->count_values(matrix->engine, path, field, counts, error))
        return FALSE;
    g_array_sort(counts, compare_codes);
    guint n_values = 0;
    for (guint i = 0; i < counts->len; i++) {
        const ValueCount count = g_array_index(counts, ValueCount, i);
        if (n_values > 0 && g_array_index(counts, ValueCount, n_values - 1).code == count.code)
            g_array_index(counts, ValueCount, n_values - 1).rows += count.rows;
        else
            g_array_index(counts, ValueCount, n_values++) = count;
    }
    g_array_sort_with_data(g_array_set_size(counts, n_values), commonest_first,
                           codebook_dictionary(matrix->examples->book, field_column(path, field)));
    g_clear_pointer(&field->categories, g_array_unref);
    field->categories = g_array_new(FALSE, FALSE, sizeof(Code));
    /* A rare value from inside a text, such as a family's domain, may point at a person. */
    const Column *column = field_column(path, field);
    const guint few = formula_is_part(column)   ? 0
                      : column->formula != NULL ? FEW_DERIVED
                                                : RELATED_CATEGORIES;
    const gboolean names_rare_values = n_values <= few;
    for (guint i = 0; i < MIN(n_values, limit); i++) {
        const ValueCount count = g_array_index(counts, ValueCount, i);
        if (names_rare_values || count.rows >= SHARING_ROWS)
            g_array_append_val(field->categories, count.code);
    }
    g_autofree char *name = n_values > field->categories->len ? path_name(path, field) : NULL;
    if (name != NULL)
        omissions_add(matrix->setup.omissions, FALSE, name,
                      "of its %u values only the %u commonest are tested", n_values,
                      field->categories->len);
    return TRUE;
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
    const guint limit = path->parent == NULL ? OWN_CATEGORIES
                                             : (guint)CLAMP(COUNTED_CELLS / MAX(*n_rows, 1),
                                                            FEWEST_CATEGORIES, RELATED_CATEGORIES);
    for (guint i = 0; *n_rows > 0 && i < path->fields->len; i++) {
        if (path_field(path, i)->kind == FIELD_CATEGORY &&
            !find_categories(matrix, path, path_field(path, i), limit, error))
            return FALSE;
    }
    g_hash_table_insert(matrix->path_rows, (void *)path, g_memdup2(n_rows, sizeof *n_rows));
    return TRUE;
}

static void fill_feature(Attribute *attribute, const double *values, const double *versus,
                         guint count)
{
    Feature *feature = &attribute->feature;
    feature->bins = g_malloc0(bins_capacity(count));
    feature->owner = attribute;
    feature->width = writer_width(attribute);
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

typedef enum { WANT_MEASURES, WANT_COMPARED, WANT_WHOLES, N_WANTS } Want;

/* Sets `measure` to what an attribute needs of one sort, if it needs any. */
static gboolean is_wanted(const Attribute *attribute, Want want, Measure *measure)
{
    const gboolean is_share = attribute->kind == &ATTRIBUTE_SHARE;
    *measure = want == WANT_MEASURES ? attribute->measure
               : is_share            ? share_whole(attribute)
                                     : (Measure){.field = attribute->versus};
    return want == WANT_MEASURES ||
           (attribute->versus != NULL && is_share == (want == WANT_WHOLES));
}

static gboolean measure_all(const Batch *batch, guint count, Want want, GError **error)
{
    const Matrix *matrix = batch->matrix;
    const Path *path = want == WANT_COMPARED ? matrix->paths->pdata[0] : batch->attributes[0]->path;
    GPtrArray *values = want == WANT_MEASURES ? batch->values : batch->versus;
    g_autoptr(GArray) measures = g_array_new(FALSE, FALSE, sizeof(Measure));
    g_autoptr(GPtrArray) wanted = g_ptr_array_new();
    g_ptr_array_set_size(values, (int)count);
    for (guint i = 0; i < count; i++) {
        Measure measure;
        if (!is_wanted(batch->attributes[i], want, &measure))
            continue;
        g_array_append_val(measures, measure);
        g_ptr_array_add(wanted, values->pdata[i] = new_values(matrix, path, &measure));
    }
    return measures->len == 0 ||
           matrix->setup.engine->measure(matrix->engine, path, &g_array_index(measures, Measure, 0),
                                         measures->len, (double *const *)wanted->pdata, error);
}

static gboolean compute_batch(const Matrix *matrix, Attribute *const *attributes, guint count,
                              GError **error)
{
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) versus = g_ptr_array_new_with_free_func(g_free);
    Batch batch = {matrix, attributes, values, versus};
    for (Want want = WANT_MEASURES; want < N_WANTS; want++) {
        if (!measure_all(&batch, count, want, error))
            return FALSE;
    }
    return parallel_for(count, matrix->setup.threads, fill_one, &batch, error);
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

typedef struct {
    const TableExamples *examples;
    Dialect dialect;
    double *values;
} Marking;

static gboolean mark_example(Row row, void *data, GError **error G_GNUC_UNUSED)
{
    const Marking *marking = data;
    const guint example = table_examples_find(marking->examples, marking->dialect, row);
    if (example != G_MAXUINT)
        marking->values[example] = 1;
    return TRUE;
}

static gboolean find_meeting(const Matrix *matrix, const Literal *anchor, const Body *part,
                             double *values, GError **error)
{
    Db *db = pool_get(matrix->setup.pool, 0);
    const SqlContext context = {.dialect = db->dialect};
    g_autoptr(GPtrArray) portions = table_examples_portions(matrix->examples, db->dialect);
    Relation own_rows = *matrix->setup.task->subject.population;
    g_autoptr(Body) body = body_copy(part);
    g_ptr_array_insert(body, 0, literal_copy(anchor));
    body_at(body, 0)->relation = &own_rows;
    for (guint i = 0; i < portions->len; i++) {
        own_rows.filter = portions->pdata[i];
        g_autoptr(Select) select = select_new(&context);
        select_require(select, body, (VarSet){{0}});
        g_autofree char *keys = table_examples_key_list(matrix->setup.task, db->dialect, select);
        g_autofree char *query = select_text(select, keys);
        if (!db_stream(db, query, mark_example, &(Marking){matrix->examples, db->dialect, values},
                       error))
            return FALSE;
    }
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
        if (!find_meeting(matrix, body_at(clause->body, 0), attribute->given, values, error))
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
