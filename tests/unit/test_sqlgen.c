/* The SQL of views and scorecards, judged by the rows that SQLite gives for it. */
#include "unit.h"

#include <string.h>

#include "database.h"
#include "sqlgen/scorecard.h"
#include "sqlgen/view.h"

/* Its variables are the key, the region, the age, the quota and the day of joining. */
#define ROW "customer(A, R, Age, Quota, Joined)"
#define ORDER "orders(O, A, Amount, Status, Placed)"

static Clause *rule_with(const Database *database, const char *head_rest, const char *body)
{
    g_autofree char *text =
        g_strdup_printf("%s(A%s) :- " ROW "%s%s", task_published(database->task)->predicate,
                        head_rest, *body != '\0' ? ", " : "", body);
    return database_rule(database, text);
}

static char *view_of(const Database *database, const Theory *rules)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Theory) ground = theory_new();
    for (guint i = 0; i < rules->len; i++)
        g_ptr_array_add(ground, task_ground(database->task, theory_at(rules, i)));
    const Dialect dialect = database->db->dialect;
    g_autofree char *rows = view_union_rows(&(SqlContext){.dialect = dialect}, ground);
    g_autofree char *create = view_create(dialect, NULL, "odd \"view\"", rows);
    db_run(database->db, &error, "%s", create);
    assert_no_error(error);
    return database_rows(database, "SELECT * FROM %I ORDER BY id", "odd \"view\"");
}

/* The customers of the small shop that any of the bodies covers. Semicolons separate those. */
static char *covered_in(const char *task, const char *bodies)
{
    g_auto(Database) database = database_open(SMALL_SHOP, task);
    g_auto(GStrv) list = g_strsplit(bodies, ";", 0);
    g_autoptr(Theory) rules = theory_new();
    for (char **body = list; *body != NULL; body++)
        g_ptr_array_add(rules, rule_with(&database, "", *body));
    return view_of(&database, rules);
}

static char *covered(const char *bodies)
{
    return covered_in(SHOP_TASK, bodies);
}

TEST(a_view_has_each_covered_row_once)
{
    assert_takes(covered(ORDER ", Status = returned"), "1 4");
    assert_takes(covered(ORDER ", Status = returned; Age >= 45"), "1 3 4 6");
    assert_takes(covered("region(R, 'land''s end')"), "2 6");
}

TEST(tests_on_one_literal_must_hold_for_the_same_row)
{
    assert_takes(covered(ORDER ", Status = returned, Amount >= 50"), "");
    assert_takes(covered("orders(_, A, _, returned, _), " ORDER ", Amount >= 50"), "1 4");
}

TEST(null_fails_a_comparison_and_so_passes_its_negation)
{
    assert_takes(covered("Age < 45"), "1 5");
    assert_takes(covered("\\+ (Age >= 45)"), "1 2 5");
    assert_takes(covered("\\+ region(R, north)"), "2 3 5 6");
}

TEST(without_rows_a_count_and_a_sum_are_zero_and_a_maximum_is_null)
{
    assert_takes(covered("aggregate(count, (" ORDER "), N), N < 2"), "2 3 5 6");
    assert_takes(covered("aggregate(sum(Amount), (" ORDER "), N), N < 6"), "2 3 5 6");
    assert_takes(covered("aggregate(max(Amount), (" ORDER "), N), N < 100"), "1 6");
}

TEST(where_narrows_a_view)
{
    assert_takes(covered_in(SHOP_TASK "WHERE-`id > 1`\n", "Age >= 30"), "3 4 6");
}

TEST(the_first_rule_that_holds_gives_a_row_its_class)
{
    g_auto(Database) database =
        database_open(SMALL_SHOP, "TARGET_TABLE-customer-id\nCLASS-lost\n" SHOP_LINES);
    g_autoptr(Theory) rules = theory_new();
    g_ptr_array_add(rules, rule_with(&database, ", 0", "Age >= 60"));
    g_ptr_array_add(rules, rule_with(&database, ", 1", "Age >= 40"));
    g_ptr_array_add(rules, rule_with(&database, ", 0", ""));
    assert_takes(view_of(&database, rules), "1,0 2,0 3,1 4,0 5,0 6,1");
}

static void add_rule(const Database *database, WeightedTheory *scorecard, double weight,
                     const char *words, const char *body)
{
    const WeightedRule rule = {rule_with(database, "", body), weight, g_strdup(words)};
    g_array_append_val(scorecard->rules, rule);
}

/* `log_odds` is by customer, for all six. */
static void check_predictions(const Database *database, const char *rows, const double *log_odds)
{
    g_autofree char *text =
        database_rows(database, "SELECT prediction FROM (%s) ORDER BY id", rows);
    g_auto(GStrv) predictions = g_strsplit(text, " ", 0);
    assert_int_equal(g_strv_length(predictions), 6);
    for (guint i = 0; predictions[i] != NULL; i++)
        assert_near(g_ascii_strtod(predictions[i], NULL), 1 / (1 + exp(-log_odds[i])), 1e-12);
}

TEST(a_scorecard_adds_the_weights_and_names_the_heaviest_that_raises)
{
    g_auto(Database) database = database_open(SMALL_SHOP, SHOP_TASK);
    g_auto(WeightedTheory) scorecard = weighted_theory_new(-1);
    add_rule(&database, &scorecard, 0.5, "old", "Age >= 45");
    add_rule(&database, &scorecard, 2, "'returns'", ORDER ", Status = returned");
    add_rule(&database, &scorecard, -3, "elsewhere", "\\+ (region(R, Zone), Zone = north)");
    add_rule(&database, &scorecard, 0.25, "far",
             "region(R, Zone), Zone = 'land''s end', Age >= 20");
    g_autofree char *rows = scorecard_rows(database.db->dialect, database.task, &scorecard);
    check_predictions(&database, rows, (const double[]){1, -4, -3.5, 1.5, -4, -3.25});
    assert_takes(database_rows(&database, "SELECT id, reason FROM (%s) ORDER BY id", rows),
                 "1,'returns' 2,NULL 3,old 4,'returns' 5,NULL 6,old");
}

TEST(a_scorecard_computes_an_aggregate_once_for_all_its_thresholds)
{
    g_auto(Database) database = database_open(SMALL_SHOP, SHOP_TASK);
    g_auto(WeightedTheory) scorecard = weighted_theory_new(0);
    add_rule(&database, &scorecard, 1, "some", "aggregate(sum(Amount), (" ORDER "), N), N >= 5");
    add_rule(&database, &scorecard, 2, "much",
             "region(R, north), aggregate(sum(Amount), (" ORDER "), N), N >= 200");
    g_autofree char *rows = scorecard_rows(database.db->dialect, database.task, &scorecard);
    check_predictions(&database, rows, (const double[]){1, 0, 0, 3, 0, 1});
    assert_non_null(strstr(rows, "SUM("));
    assert_ptr_equal(strstr(rows, "SUM("), g_strrstr(rows, "SUM("));
}

TEST(a_scorecard_without_rules_gives_every_row_the_base_and_no_reason)
{
    g_auto(Database) database = database_open(SMALL_SHOP, SHOP_TASK);
    g_auto(WeightedTheory) scorecard = weighted_theory_new(-2);
    g_autofree char *rows = scorecard_rows(database.db->dialect, database.task, &scorecard);
    check_predictions(&database, rows, (const double[]){-2, -2, -2, -2, -2, -2});
    assert_takes(database_rows(&database, "SELECT COUNT(reason) FROM (%s)", rows), "0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_view_has_each_covered_row_once),
        cmocka_unit_test(tests_on_one_literal_must_hold_for_the_same_row),
        cmocka_unit_test(null_fails_a_comparison_and_so_passes_its_negation),
        cmocka_unit_test(without_rows_a_count_and_a_sum_are_zero_and_a_maximum_is_null),
        cmocka_unit_test(where_narrows_a_view),
        cmocka_unit_test(the_first_rule_that_holds_gives_a_row_its_class),
        cmocka_unit_test(a_scorecard_adds_the_weights_and_names_the_heaviest_that_raises),
        cmocka_unit_test(a_scorecard_computes_an_aggregate_once_for_all_its_thresholds),
        cmocka_unit_test(a_scorecard_without_rules_gives_every_row_the_base_and_no_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
