/* Numbers, dates, names, bitsets, quoting and the parallel loop. */
#include "unit.h"

#include <stdatomic.h>
#include <string.h>

#include "base/bitset.h"
#include "base/budget.h"
#include "base/date.h"
#include "base/error.h"
#include "base/names.h"
#include "base/number.h"
#include "base/parallel.h"
#include "db/driver/driver.h"
#include "db/server/server.h"
#include "db/sql.h"

TEST(equal_numbers_have_one_spelling)
{
    static const char *const cases[][2] = {
        {"1.50", "1.5"},   {"-0.0", "0"},      {"+007", "7"},   {".25", "0.25"},
        {"1.5e3", "1500"}, {"15E-3", "0.015"}, {"100", "100"},  {"", NULL},
        {"-", NULL},       {"1e", NULL},       {"1.2.3", NULL}, {"1e9999", NULL},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_takes(number_canonical(cases[i][0]), cases[i][1]);
}

TEST(numbers_compare_exactly)
{
    static const char *const rising[] = {"-100",
                                         "-20.5",
                                         "-20",
                                         "-0.001",
                                         "0",
                                         "0.09",
                                         "0.1",
                                         "9",
                                         "10",
                                         "9007199254740992",
                                         "9007199254740993"};
    for (gsize i = 0; i < G_N_ELEMENTS(rising); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(rising); j++) {
            const int order = number_compare(rising[i], rising[j]);
            assert_int_equal((order > 0) - (order < 0), (i > j) - (i < j));
        }
    }
}

TEST(floating_point_is_spelled_as_it_was_written)
{
    assert_takes(number_from_float(0.067F), "0.067");
    assert_takes(number_from_double((double)0.067F), "0.06700000166893005");
    assert_takes(number_from_double(0.1 + 0.2), "0.30000000000000004");
}

TEST(a_threshold_is_the_roundest_in_its_gap)
{
    static const char *const cases[][3] = {
        {"49", "53", "50"},
        {"42", "47", "45"},
        {"999.5", "1003", "1000"},
        {"-3", "800", "0"},
        {"50", "51", "51"},
        {"-0.39", "-0.31", "-0.35"},
        {"12", "87", "50"},
        {"0", "1", "1"},
        {"9007199254740992", "9007199254740993", "9007199254740993"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_takes(number_roundest(cases[i][0], cases[i][1]), cases[i][2]);
    assert_takes(date_roundest("1996-11-30", "1997-02-03"), "1997-01-01");
    assert_takes(date_roundest("1997-01-01", "1997-03-09"), "1997-03-01");
    assert_takes(date_roundest("1997-03-08", "1997-03-09"), "1997-03-09");
    assert_takes(date_roundest("1997-03-09 08:15:00", "1997-03-09 11:02:07"),
                 "1997-03-09 11:00:00");
}

TEST(equal_moments_have_one_spelling)
{
    assert_takes(date_canonical("2020-02-29T00:00:00.000"), "2020-02-29");
    assert_takes(date_canonical("2020-02-29 10:00:00.250"), "2020-02-29 10:00:00.25");
    assert_takes(date_canonical("2020-2-29"), NULL);
    assert_true(date_is_real("2020-02-29"));
    assert_false(date_is_real("2021-02-29"));
}

TEST(what_follows_a_date_does_not_move_it)
{
    assert_true(date_moment("2025-01-3144444") == date_moment("2025-01-31"));
    assert_true(date_moment("2025-01-31 08:00:05e30") == date_moment("2025-01-31 08:00:05"));
    assert_true(date_moment("2025-01-31 08:00:054444") == date_moment("2025-01-31 08:00:05"));
    assert_true(date_moment("2025-01-31 08:00:05.25e3") == date_moment("2025-01-31") + 28805.25);
}

TEST(long_names_end_in_a_hash_and_stay_whole_characters)
{
    g_autoptr(GString) long_name = g_string_new(NULL);
    while (long_name->len < 100)
        g_string_append(long_name, "é");
    const char *first = name_make("%sa", long_name->str);
    assert_true(strlen(first) <= NAME_LIMIT && g_utf8_validate(first, -1, NULL));
    assert_string_not_equal(first, name_make("%sb", long_name->str));
    assert_string_equal(name_predicate("tbl_ring_subst_2_2Args"), "ring_subst_2");
}

TEST(a_quote_in_quoted_text_is_doubled)
{
    assert_takes(name_quoted("it's \"so\"", '\''), "'it''s \"so\"'");
    assert_takes(name_quoted("", '`'), "``");
}

TEST(names_and_values_are_quoted_for_every_sql_mode)
{
    Dialect mysql;
    Dialect sqlite;
    assert_true(server_identify("MySQL", &mysql, NULL));
    assert_true(server_identify("SQLite", &sqlite, NULL));
    assert_takes(sql_format(mysql, "%T = %L", "a`b", "c", "it's"), "`a``b`.`c` = 'it''s'");
    assert_takes(sql_format(mysql, "%L", "\\"), "_utf8mb4 X'5C'");
    assert_takes(sql_format(sqlite, "%T %L 5%%", NULL, "a\"b", NULL), "\"a\"\"b\" NULL 5%");
}

TEST(both_popcounts_agree_with_counting_by_hand)
{
    enum { SIZE = 1000 };
    g_autoptr(Bitset) threes = bitset_new(SIZE);
    g_autoptr(Bitset) fives = bitset_new(SIZE);
    for (guint i = 0; i < SIZE; i += 3)
        bitset_add(threes, i);
    for (guint i = 0; i < SIZE; i += 5)
        bitset_add(fives, i);
    assert_int_equal(bitset_count_both(threes, fives), 67);
    assert_int_equal(bitset_count_both_portable(threes, fives), 67);
    guint sum = 0;
    BITSET_FOREACH (member, fives)
        sum += member;
    assert_int_equal(sum, 5 * 199 * 200 / 2);
}

static gboolean add_job(guint job, guint worker G_GNUC_UNUSED, void *sum, GError **error)
{
    *(atomic_uint *)sum += job;
    return job < 1000 || fail(error, ERROR_INPUT, "too far");
}

TEST(a_parallel_loop_runs_each_job_once_and_stops_on_failure)
{
    atomic_uint sum = 0;
    g_autoptr(GError) error = NULL;
    assert_true(parallel_for(1000, 4, add_job, &sum, &error));
    assert_int_equal(sum, 999 * 1000 / 2);
    assert_false(parallel_for(G_MAXINT, 4, add_job, &sum, &error));
    assert_string_equal(error->message, "too far");
}

TEST(a_budget_refuses_what_does_not_fit)
{
    Budget budget = {.limit = 100};
    assert_true(budget_take(&budget, 60, NULL));
    assert_false(budget_take(&budget, 41, NULL));
    assert_true(budget_take(&budget, 40, NULL));
}

TEST(every_way_to_lose_a_connection_counts_as_lost)
{
    const guint numbers[] = {1053, 1158, 1159, 1160, 1161, 1927, 2006, 2013, 4031, 5013, 5014};
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++)
        assert_int_equal(driver_mysql_error_code(numbers[i]), ERROR_LOST);
    assert_int_equal(driver_mysql_error_code(1064), ERROR_FAILED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_numbers_have_one_spelling),
        cmocka_unit_test(numbers_compare_exactly),
        cmocka_unit_test(floating_point_is_spelled_as_it_was_written),
        cmocka_unit_test(a_threshold_is_the_roundest_in_its_gap),
        cmocka_unit_test(equal_moments_have_one_spelling),
        cmocka_unit_test(what_follows_a_date_does_not_move_it),
        cmocka_unit_test(long_names_end_in_a_hash_and_stay_whole_characters),
        cmocka_unit_test(a_quote_in_quoted_text_is_doubled),
        cmocka_unit_test(names_and_values_are_quoted_for_every_sql_mode),
        cmocka_unit_test(both_popcounts_agree_with_counting_by_hand),
        cmocka_unit_test(a_parallel_loop_runs_each_job_once_and_stops_on_failure),
        cmocka_unit_test(a_budget_refuses_what_does_not_fit),
        cmocka_unit_test(every_way_to_lose_a_connection_counts_as_lost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
