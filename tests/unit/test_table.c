/* Examples, paths and attributes on both engines, and the rules that are written from them. */
#include "unit.h"

#include <string.h>

#include "base/deadline.h"
#include "database.h"
#include "format/rules/clause_text.h"
#include "format/words/words.h"
#include "sqlgen/scorecard.h"
#include "sqlgen/view.h"
#include "table/attributes/writer.h"
#include "table/learner.h"

#define DATED_TASK SHOP_TASK "AS_OF-joined\n"

/* With NULLs and orphans in most columns. Those are lost who have returned an order of 50 or more.
 */
static const char LARGE_SHOP[] = NUMBERS SHOP_TABLES
    "INSERT INTO region VALUES (1, 'north'), (2, 'south'), (3, 'land''s end'), (4, NULL);"
    "INSERT INTO product VALUES (1, 'toy'), (2, 'book'), (3, 'tool');"
    "INSERT INTO customer SELECT i, NULLIF(r % 6, 0), NULLIF(r % 13, 0) * 5, NULLIF(r % 7, 6),"
    "  date('2020-06-01', (r % 61) || ' days'), 0 FROM n WHERE i <= 240;"
    "INSERT INTO orders SELECT i, NULLIF(r % 241, 0), NULLIF(r % 11, 0) * 10.25,"
    "  CASE r % 7 WHEN 0 THEN NULL WHEN 1 THEN 'returned' WHEN 2 THEN 'open' ELSE 'paid' END,"
    "  date('2020-01-01', (r % 199) || ' days') FROM n WHERE i <= 800;"
    "INSERT INTO item SELECT i, r % 811, NULLIF(r % 5, 0) FROM n;"
    "CREATE INDEX by_customer ON orders (customer_id);"
    "CREATE INDEX by_order ON item (order_id);"
    "UPDATE customer SET lost = 1 WHERE id IN"
    "  (SELECT customer_id FROM orders WHERE status = 'returned' AND amount >= 50);";

static const PathEngine *const ENGINES[] = {&PATH_ENGINE_MEMORY, &PATH_ENGINE_SQL};

enum { ALL = 1000 }; /* a limit on the examples that takes no sample */

TEST(a_filter_keeps_the_tighter_of_two_bounds_on_a_field)
{
    const Field amount = {.kind = FIELD_NUMBER};
    const Field status = {.kind = FIELD_CATEGORY};
    Filter filter = {0};
    assert_true(filter_add(&filter, row_test(&amount, OP_AT_LEAST, 10)));
    assert_false(filter_add(&filter, row_test(&amount, OP_AT_LEAST, 5)));
    assert_true(filter_add(&filter, row_test(&amount, OP_AT_LEAST, 20)));
    assert_true(filter_add(&filter, row_test(&amount, OP_LESS, 90)));
    assert_true(filter_add(&filter, row_test(&amount, OP_LESS, 80)));
    assert_true(filter_add(&filter, row_test(&status, OP_EQUAL, 1)));
    assert_false(filter_add(&filter, row_test(&status, OP_EQUAL, 2)));
    Filter expected = {3,
                       {row_test(&status, OP_EQUAL, 1), row_test(&amount, OP_LESS, 80),
                        row_test(&amount, OP_AT_LEAST, 20)}};
    assert_true(filter_equal(&filter, &expected));
    expected.length = 2;
    assert_false(filter_equal(&filter, &expected));
}

TEST(a_full_filter_takes_no_further_test)
{
    const Field fields[FILTER_LIMIT + 1] = {{0}};
    Filter filter = {0};
    for (guint i = 0; i <= FILTER_LIMIT; i++)
        assert_int_equal(filter_add(&filter, row_test(&fields[i], OP_LESS, 1)), i < FILTER_LIMIT);
}

/* A matrix whose paths are all open. */
typedef struct {
    const Database *database;
    Omissions *omissions;
    Matrix *matrix;
    const TableExamples *examples;
    const GPtrArray *paths;
    GArray *proposed; /* the cheap attributes of all paths */
} Opened;

static Opened open_matrix(const Database *database, const PathEngine *engine, guint max_examples)
{
    g_autoptr(GError) error = NULL;
    const MatrixSetup setup = {.engine = engine,
                               .pool = database->pool,
                               .task = database->task,
                               .max_examples = max_examples,
                               .threads = 2,
                               .max_memory = G_MAXUINT32,
                               .omissions = omissions_new()};
    Matrix *matrix = matrix_open(&setup, &error);
    assert_no_error(error);
    const GPtrArray *paths = matrix_paths(matrix);
    Proposals proposals = {.root = paths->pdata[0],
                           .n_paths = paths->len - 1,
                           .attributes = g_array_new(FALSE, FALSE, sizeof(Attribute))};
    for (guint i = 0; i < paths->len; i++) {
        guint64 n_rows = 0;
        matrix_open_path(matrix, paths->pdata[i], &n_rows, &error);
        assert_no_error(error);
        for (const AttributeKind *const *kind = ATTRIBUTE_KINDS; n_rows > 0 && *kind != NULL;
             kind++) {
            if ((*kind)->propose != NULL)
                (*kind)->propose(&proposals, paths->pdata[i], n_rows);
        }
    }
    return (Opened){database, setup.omissions,     matrix, matrix_examples(matrix),
                    paths,    proposals.attributes};
}

static void opened_clear(Opened *opened)
{
    g_array_unref(opened->proposed);
    matrix_close(opened->matrix);
    g_array_unref(opened->omissions);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Opened, opened_clear)

static const Path *path_called(const Opened *opened, const char *name)
{
    const Path *found = NULL;
    for (guint i = 0; i < opened->paths->len; i++) {
        g_autofree char *own = path_name(opened->paths->pdata[i], NULL);
        found = g_str_equal(own, name) ? opened->paths->pdata[i] : found;
    }
    assert_non_null(found);
    return found;
}

static const Field *field_called(const Path *path, const char *column, FieldKind kind)
{
    const Field *found = NULL;
    for (guint i = 0; i < path->fields->len; i++) {
        const Field *field = path_field(path, i);
        if (field->kind == kind &&
            g_str_equal(path_column(path, field->hop, field->column)->name, column))
            found = field;
    }
    assert_non_null(found);
    return found;
}

static guint example_of(const Opened *opened, guint id)
{
    g_autofree char *key = g_strdup_printf("%u", id);
    return table_examples_find(opened->examples, opened->database->db->dialect,
                               (Row){(const char *[]){key}, 1});
}

TEST(the_examples_are_the_rows_that_have_a_label)
{
    g_auto(Database) database = database_open(SMALL_SHOP, SHOP_TASK);
    g_auto(Opened) opened = open_matrix(&database, &PATH_ENGINE_MEMORY, ALL);
    assert_int_equal(opened.examples->count, 5);
    assert_false(opened.examples->sampled);
    for (guint id = 1; id <= 5; id++)
        assert_true(
            bitset_has(opened.examples->members[id != 1 && id != 4], example_of(&opened, id)));
    assert_int_equal(example_of(&opened, 6), G_MAXUINT);
}

TEST(a_sample_keeps_the_rare_class_and_weighs_the_other)
{
    g_auto(Database) database = database_open(
        NUMBERS SHOP_TABLES "INSERT INTO customer (id, lost) SELECT i, i <= 20 FROM n;", SHOP_TASK);
    g_auto(Opened) opened = open_matrix(&database, &PATH_ENGINE_MEMORY, 100);
    assert_true(opened.examples->sampled);
    assert_int_equal(bitset_count(opened.examples->members[0]), 20);
    assert_int_equal(bitset_count(opened.examples->members[1]), 80);
    assert_near(opened.examples->weights[0], 1, 0);
    assert_near(opened.examples->weights[1], 11, 0);
}

TEST(paths_lead_to_children_and_to_peers_with_parents_as_look_ups)
{
    g_auto(Database) database = database_open(SMALL_SHOP, SHOP_TASK);
    g_auto(Opened) opened = open_matrix(&database, &PATH_ENGINE_MEMORY, ALL);
    const Path *root = path_called(&opened, "customer");
    const Path *orders = path_called(&opened, "customer > orders");
    const Path *items = path_called(&opened, "customer > orders > item");
    assert_ptr_equal(opened.paths->pdata[0], root);
    assert_ptr_equal(orders->parent, root);
    assert_ptr_equal(items->parent, orders);
    assert_false(items->shared);
    assert_true(path_called(&opened, "customer > customer")->shared);
    assert_takes(path_name(root, field_called(root, "zone", FIELD_CATEGORY)),
                 "customer > region.zone");
    assert_takes(path_name(items, field_called(items, "kind", FIELD_CATEGORY)),
                 "customer > orders > item > product.kind");
}

/* An attribute whose values are to be seen as they are: this kind keeps them in place of cuts. */
static void keep_values(Attribute *attribute, const double *values,
                        const double *versus G_GNUC_UNUSED, guint count)
{
    attribute->cuts = g_memdup2(values, count * sizeof *values);
    attribute->feature.bins[0] = 1;
    attribute->feature.forms = 1U << FORM_IS;
}

static const AttributeKind UNBINNED = {.fill = keep_values};

static GPtrArray *compute(const Opened *opened, const GArray *proposed)
{
    g_autoptr(GError) error = NULL;
    GPtrArray *features = g_ptr_array_new();
    matrix_compute(opened->matrix, proposed, NO_DEADLINE, features, &error);
    assert_no_error(error);
    return features;
}

static const Feature *feature_for(const Opened *opened, Attribute attribute)
{
    g_autoptr(GArray) proposed = g_array_new(FALSE, FALSE, sizeof(Attribute));
    g_autoptr(GPtrArray) features = compute(opened, g_array_append_val(proposed, attribute));
    assert_int_equal(features->len, 1);
    return features->pdata[0];
}

/* For the five labelled customers of the small shop, with "-" for NULL. */
static char *values_of(const Opened *opened, const Path *path, Measure measure)
{
    const Attribute *attribute =
        feature_for(opened, (Attribute){.kind = &UNBINNED, .path = path, .measure = measure})
            ->owner;
    GString *text = g_string_new(NULL);
    for (guint id = 1; id <= 5; id++) {
        const double value = attribute->cuts[example_of(opened, id)];
        g_string_append_printf(text, isnan(value) ? " -" : " %g", value);
    }
    return g_strchug(g_string_free(text, FALSE));
}

TEST(both_engines_give_null_where_a_look_up_finds_no_row)
{
    g_auto(Database) database = database_open(SMALL_SHOP, SHOP_TASK);
    for (gsize i = 0; i < G_N_ELEMENTS(ENGINES); i++) {
        g_auto(Opened) opened = open_matrix(&database, ENGINES[i], ALL);
        const Path *root = opened.paths->pdata[0];
        assert_takes(
            values_of(&opened, root, (Measure){.field = field_called(root, "age", FIELD_NUMBER)}),
            "30 - 45 62 18");
        assert_takes(
            values_of(&opened, root, (Measure){.field = field_called(root, "age", FIELD_NULLNESS)}),
            "0 1 0 0 0");
        assert_takes(values_of(&opened, root,
                               (Measure){.field = field_called(root, "zone", FIELD_CATEGORY)}),
                     "0 1 - 0 -");
        assert_takes(
            values_of(&opened, root, (Measure){.field = field_called(root, "id", FIELD_PRESENCE)}),
            "0 0 - 0 -");
    }
}

/* Before their customers joined, 'returned' is the commonest status, and 'toy' the commonest kind.
 */
TEST(both_engines_aggregate_only_the_rows_before_the_examples_date)
{
    g_auto(Database) database = database_open(SMALL_SHOP, DATED_TASK);
    for (gsize i = 0; i < G_N_ELEMENTS(ENGINES); i++) {
        g_auto(Opened) opened = open_matrix(&database, ENGINES[i], ALL);
        const Path *orders = path_called(&opened, "customer > orders");
        const Path *items = path_called(&opened, "customer > orders > item");
        const Field *amount = field_called(orders, "amount", FIELD_NUMBER);
        const Field *status = field_called(orders, "status", FIELD_CATEGORY);
        const Filter toys = {1,
                             {row_test(field_called(items, "kind", FIELD_CATEGORY), OP_EQUAL, 0)}};
        const RowTest recent = row_test(path_age(orders), OP_AT_MOST, 30);
        const RowTest returned = row_test(status, OP_EQUAL, 0);
        const struct {
            const Path *path;
            Measure measure;
            const char *values;
        } cases[] = {
            {orders, {FUNCTION_COUNT, NULL, {0}}, "2 1 0 3 0"},
            {orders, {FUNCTION_DISTINCT, status, {0}}, "2 1 0 1 0"},
            {orders, {FUNCTION_SUM, amount, {0}}, "30.5 0 0 315 0"},
            {orders, {FUNCTION_AVG, amount, {0}}, "15.25 - - 105 -"},
            {orders, {FUNCTION_MAX, amount, {0}}, "20 - - 300 -"},
            {orders, {FUNCTION_MIN, path_age(orders), {0}}, "2 31 - 1 -"},
            {orders, {FUNCTION_COUNT, NULL, {1, {recent}}}, "1 0 0 2 0"},
            {orders, {FUNCTION_COUNT, NULL, {1, {row_test(status, OP_UNEQUAL, 0)}}}, "1 1 0 0 0"},
            {orders, {FUNCTION_COUNT, NULL, {1, {row_test(amount, OP_LESS, 8)}}}, "0 0 0 1 0"},
            {orders, {FUNCTION_SUM, amount, {2, {recent, returned}}}, "0 0 0 15 0"},
            {items, {FUNCTION_COUNT, NULL, {0}}, "3 0 0 2 0"},
            {items, {FUNCTION_COUNT, NULL, toys}, "2 0 0 1 0"},
        };
        for (gsize j = 0; j < G_N_ELEMENTS(cases); j++)
            assert_takes(values_of(&opened, cases[j].path, cases[j].measure), cases[j].values);
    }
}

static void check_engines_agree(const Database *database, guint max_examples)
{
    g_auto(Opened) memory = open_matrix(database, &PATH_ENGINE_MEMORY, max_examples);
    g_auto(Opened) server = open_matrix(database, &PATH_ENGINE_SQL, max_examples);
    assert_int_equal(memory.proposed->len, server.proposed->len);
    for (guint i = 0; i < memory.proposed->len; i++)
        g_array_index(memory.proposed, Attribute, i).kind =
            g_array_index(server.proposed, Attribute, i).kind = &UNBINNED;
    g_autoptr(GPtrArray) ours = compute(&memory, memory.proposed);
    g_autoptr(GPtrArray) theirs = compute(&server, server.proposed);
    assert_in_range(ours->len, 40, G_MAXUINT);
    assert_int_equal(ours->len, theirs->len);
    for (guint i = 0; i < ours->len; i++) {
        const Attribute *a = ((const Feature *)ours->pdata[i])->owner;
        const Attribute *b = ((const Feature *)theirs->pdata[i])->owner;
        for (guint example = 0; example < memory.examples->count; example++)
            assert_near(a->cuts[example], b->cuts[example], 0);
    }
}

TEST(both_engines_give_every_attribute_the_same_values_on_all_rows_and_on_a_sample)
{
    static const char *const tasks[] = {SHOP_TASK, DATED_TASK};
    for (gsize i = 0; i < G_N_ELEMENTS(tasks); i++) {
        g_auto(Database) database = database_open(LARGE_SHOP, tasks[i]);
        check_engines_agree(&database, ALL);
        check_engines_agree(&database, 40);
    }
}

static Clause *clause_for(const Opened *opened, Conjunction rule)
{
    return writer_rule(opened->database->task, opened->examples->book, &rule);
}

static char *words_of(const Opened *opened, Conjunction rule)
{
    g_autoptr(Clause) clause = clause_for(opened, rule);
    return words_for(opened->database->task, clause);
}

TEST(a_count_of_at_least_one_is_written_as_a_row_that_exists)
{
    g_auto(Database) database = database_open(SMALL_SHOP, DATED_TASK);
    g_auto(Opened) opened = open_matrix(&database, &PATH_ENGINE_MEMORY, ALL);
    const Path *orders = path_called(&opened, "customer > orders");
    const Filter returned = {
        1, {row_test(field_called(orders, "status", FIELD_CATEGORY), OP_EQUAL, 0)}};
    /* The counts are 0, 1 and 2, in the bins from 1 to 3. */
    const Feature *count = feature_for(
        &opened,
        (Attribute){.kind = &ATTRIBUTE_AGGREGATE, .path = orders, .measure.filter = returned});
    assert_takes(
        words_of(&opened, (Conjunction){1, {condition_on(count, FORM_AT_LEAST, 2)}}),
        "has a row in orders where placed is before this customer.joined and status is 'returned'");
    assert_takes(words_of(&opened, (Conjunction){1, {condition_on(count, FORM_BELOW, 2)}}),
                 "has no row in orders where placed is before this customer.joined and status is "
                 "'returned'");
    assert_takes(words_of(&opened, (Conjunction){1, {condition_on(count, FORM_AT_LEAST, 3)}}),
                 "has at least 2 rows in orders where placed is before this customer.joined and "
                 "status is 'returned'");
}

TEST(values_are_written_with_round_thresholds_and_quoted_categories)
{
    g_auto(Database) database = database_open(SMALL_SHOP, SHOP_TASK);
    g_auto(Opened) opened = open_matrix(&database, &PATH_ENGINE_MEMORY, ALL);
    const Path *root = opened.paths->pdata[0];
    /* The ages are 18, 30, 45 and 62. */
    const Feature *age =
        feature_for(&opened, (Attribute){.kind = &ATTRIBUTE_VALUE,
                                         .path = root,
                                         .measure.field = field_called(root, "age", FIELD_NUMBER)});
    const Feature *zone = feature_for(
        &opened, (Attribute){.kind = &ATTRIBUTE_VALUE,
                             .path = root,
                             .measure.field = field_called(root, "zone", FIELD_CATEGORY)});
    assert_takes(words_of(&opened, (Conjunction){1, {condition_on(age, FORM_BELOW, 3)}}),
                 "age < 40");
    assert_takes(words_of(&opened, (Conjunction){1, {condition_on(age, FORM_NOT_AT_LEAST, 3)}}),
                 "age < 40 (or has no value)");
    assert_takes(words_of(&opened, (Conjunction){1, {condition_on(zone, FORM_IS, 2)}}),
                 "region.zone is 'land''s end'");
}

/* Prints the rule, reads it back, and has the server say which examples it covers. */
static void check_meaning(const Opened *opened, Conjunction rule)
{
    const Database *database = opened->database;
    g_autoptr(Clause) written = clause_for(opened, rule);
    g_autofree char *text = clause_text(written);
    g_autoptr(Clause) read = database_rule(database, text);
    g_autofree char *rows =
        view_clause_rows(&(SqlContext){.dialect = database->db->dialect}, read, ROWS_ALL);
    g_autofree char *ids = database_rows(database, "%s", rows);
    g_auto(GStrv) list = g_strsplit(ids, " ", 0);
    g_autoptr(Bitset) served = bitset_new(opened->examples->count);
    for (char **id = list; *id != NULL; id++)
        bitset_add(served, example_of(opened, (guint)g_ascii_strtoull(*id, NULL, 10)));
    g_autoptr(Bitset) all = bitset_new_range(served->size, 0, served->size);
    g_autoptr(Bitset) covered = conjunction_cover(&rule, all);
    assert_string_equal(bitset_equal(served, covered) ? "" : text, "");
}

/* Each form that a search may give each of the features, at a bin in the middle. */
static GArray *conditions_on(const Opened *opened, const GPtrArray *features)
{
    GArray *conditions = g_array_new(FALSE, FALSE, sizeof(Condition));
    for (guint i = 0; i < features->len; i++) {
        const Feature *feature = features->pdata[i];
        const gboolean has_null = memchr(feature->bins, 0, opened->examples->count) != NULL;
        const gboolean is_category = (feature->forms >> FORM_IS & 1U) != 0;
        const guint bin = is_category ? feature->n_bins / 2 : MAX(feature->n_bins / 2, 2);
        for (TestForm form = 0; bin < feature->n_bins && form < N_FORMS; form++) {
            if ((feature->forms >> form & 1U) && (has_null || form < FORM_NOT_IS))
                g_array_append_vals(
                    conditions, &(Condition){.feature = feature, .form = form, .bin = (guint8)bin},
                    1);
        }
    }
    return conditions;
}

/* The same for the query of a scorecard in which rule i weighs (i + 1) / 16. */
static void check_scorecard(const Opened *opened, const Conjunction *rules, guint count)
{
    const Database *database = opened->database;
    g_autoptr(Theory) theory =
        writer_scorecard(database->task, opened->examples->book, rules, count);
    g_auto(WeightedTheory) written = weighted_theory_new(0);
    g_autofree Scorecard *fitted = g_new0(Scorecard, 1);
    for (; fitted->n_rules < count; fitted->n_rules++) {
        const guint i = fitted->n_rules;
        g_autofree char *text = clause_text(theory_at(theory, i));
        const WeightedRule rule = {database_rule(database, text), (i + 1) / 16.0, g_strdup("")};
        g_array_append_val(written.rules, rule);
        fitted->rules[i] = rules[i];
        fitted->weights[i] = rule.weight;
    }
    g_autofree char *rows = scorecard_rows(database->db->dialect, database->task, &written);
    g_autofree char *text =
        database_rows(database, "SELECT prediction FROM (%s) ORDER BY id", rows);
    g_auto(GStrv) predictions = g_strsplit(text, " ", 0);
    g_autofree double *log_odds = scorecard_totals(fitted, opened->examples->count);
    assert_int_equal(g_strv_length(predictions), opened->examples->count);
    for (guint i = 0; predictions[i] != NULL; i++)
        assert_near(g_ascii_strtod(predictions[i], NULL),
                    logistic(log_odds[example_of(opened, i + 1)]), 1e-9);
}

static void propose_comparisons(const Opened *opened)
{
    const Path *root = opened->paths->pdata[0];
    const Field *quota = field_called(root, "quota", FIELD_NUMBER);
    const Attribute comparisons[] = {{.kind = &ATTRIBUTE_COMPARISON,
                                      .path = path_called(opened, "customer > orders"),
                                      .versus = quota},
                                     {.kind = &ATTRIBUTE_COMPARISON,
                                      .path = root,
                                      .measure.field = field_called(root, "age", FIELD_NUMBER),
                                      .versus = quota}};
    g_array_append_vals(opened->proposed, comparisons, G_N_ELEMENTS(comparisons));
}

static void check_all_conditions(const char *task)
{
    enum { BATCH = 8 };
    g_auto(Database) database = database_open(LARGE_SHOP, task);
    g_auto(Opened) opened = open_matrix(&database, &PATH_ENGINE_MEMORY, ALL);
    propose_comparisons(&opened);
    g_autoptr(GPtrArray) features = compute(&opened, opened.proposed);
    g_autoptr(GArray) conditions = conditions_on(&opened, features);
    assert_in_range(conditions->len, 100, G_MAXUINT);
    Conjunction batch[BATCH];
    for (guint i = 0; i < conditions->len; i++) {
        const Condition own = g_array_index(conditions, Condition, i);
        const Condition other = g_array_index(conditions, Condition, i / 7);
        check_meaning(&opened, (Conjunction){1, {own}});
        check_meaning(&opened, (Conjunction){2, {own, other}});
        batch[i % BATCH] = (Conjunction){1 + i % 2, {own, other}};
        if (i % BATCH == BATCH - 1 || i == conditions->len - 1)
            check_scorecard(&opened, batch, i % BATCH + 1);
    }
}

TEST(a_written_condition_covers_in_the_server_what_it_covers_in_the_matrix)
{
    check_all_conditions(SHOP_TASK);
    check_all_conditions(DATED_TASK);
}

TEST(both_engines_learn_two_tests_on_the_same_related_row)
{
    g_auto(Database) database = database_open(LARGE_SHOP, SHOP_TASK);
    for (gsize i = 0; i < G_N_ELEMENTS(ENGINES); i++) {
        g_auto(Opened) opened = open_matrix(&database, ENGINES[i], ALL);
        g_autoptr(Bitset) all = bitset_new_range(opened.examples->count, 0, opened.examples->count);
        guint64 n_judged = 0;
        const TableSettings settings = {
            .rules = {.space = {.beam = 3, .max_length = 3, .threads = 1, .n_judged = &n_judged},
                      .seeding = {0, 1},
                      .max_negatives = G_MAXUINT,
                      .min_positives = 2,
                      .max_rules = G_MAXUINT}};
        g_auto(Model) model = {0};
        assert_true(table_learn(opened.matrix, &settings, all, NO_DEADLINE, &model, NULL));
        assert_int_equal(model.votes->len, 1);
        assert_takes(words_of(&opened, g_array_index(model.votes, Vote, 0).rule),
                     "has a row in orders where status is 'returned' and amount >= 50");
        guint confusion[4] = {0};
        model_count(&model, opened.examples, all, confusion);
        assert_int_equal(confusion[0], bitset_count(opened.examples->members[0]));
        assert_int_equal(confusion[3], bitset_count(opened.examples->members[1]));
        const Ranking ranking = model_rank(&model, opened.examples, all);
        assert_near(ranking.ordered, (double)confusion[0] * confusion[3], 0);
    }
}

/* The hashes of the bins of all cheap attributes, after `change` to the large shop. */
static char *attributes_after(const char *change, const PathEngine *engine)
{
    g_autofree char *script = g_strconcat(LARGE_SHOP, change, NULL);
    g_auto(Database) database = database_open(script, SHOP_TASK "AS_OF-`2020-06-20`\n");
    g_auto(Opened) opened = open_matrix(&database, engine, ALL);
    g_autoptr(GPtrArray) features = compute(&opened, opened.proposed);
    assert_true(features->len > 50);
    GString *hashes = g_string_new(NULL);
    for (guint i = 0; i < features->len; i++)
        g_string_append_printf(hashes, "%" G_GUINT64_FORMAT " ",
                               ((const Feature *)features->pdata[i])->content);
    return g_string_free(hashes, FALSE);
}

TEST(no_attribute_changes_with_the_rows_from_the_date_on)
{
    static const char LATER[] =
        "UPDATE orders SET amount = 999, status = 'new' WHERE placed >= '2020-06-20';"
        "DELETE FROM item WHERE order_id IN (SELECT id FROM orders WHERE placed > '2020-07-01');"
        "DELETE FROM orders WHERE placed > '2020-07-10';"
        "INSERT INTO orders SELECT 1000 + id, id, 5, 'paid', '2020-06-20T00:00:00Z' FROM customer;"
        "INSERT INTO customer SELECT 1000 + id, region_id, 1, 1, '2020-06-20', 1 FROM customer;";
    static const char EARLIER[] =
        "INSERT INTO orders VALUES (1000, 1, 5, 'paid', '2020-06-20T01:59:59+02:00');"
        "UPDATE orders SET customer_id = (SELECT MIN(id) FROM customer WHERE joined < '2020-06-20')"
        " WHERE id = 1000;";
    for (gsize i = 0; i < G_N_ELEMENTS(ENGINES); i++) {
        g_autofree char *before = attributes_after("", ENGINES[i]);
        assert_takes(attributes_after(LATER, ENGINES[i]), before);
        g_autofree char *changed = attributes_after(EARLIER, ENGINES[i]);
        assert_string_not_equal(changed, before);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_filter_keeps_the_tighter_of_two_bounds_on_a_field),
        cmocka_unit_test(a_full_filter_takes_no_further_test),
        cmocka_unit_test(the_examples_are_the_rows_that_have_a_label),
        cmocka_unit_test(a_sample_keeps_the_rare_class_and_weighs_the_other),
        cmocka_unit_test(paths_lead_to_children_and_to_peers_with_parents_as_look_ups),
        cmocka_unit_test(both_engines_give_null_where_a_look_up_finds_no_row),
        cmocka_unit_test(both_engines_aggregate_only_the_rows_before_the_examples_date),
        cmocka_unit_test(
            both_engines_give_every_attribute_the_same_values_on_all_rows_and_on_a_sample),
        cmocka_unit_test(a_count_of_at_least_one_is_written_as_a_row_that_exists),
        cmocka_unit_test(values_are_written_with_round_thresholds_and_quoted_categories),
        cmocka_unit_test(a_written_condition_covers_in_the_server_what_it_covers_in_the_matrix),
        cmocka_unit_test(both_engines_learn_two_tests_on_the_same_related_row),
        cmocka_unit_test(no_attribute_changes_with_the_rows_from_the_date_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
