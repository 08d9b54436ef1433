/* What discovery makes of names, keys, joins and columns. */
#include "unit.h"

#include "database.h"
#include "schema/dates.h"
#include "schema/infer.h"
#include "schema/naming.h"
#include "schema/roles.h"

TEST(names_break_into_words_at_capitals_and_punctuation)
{
    assert_true(naming_has_word("lastUpdatedAt", " created updated "));
    assert_true(naming_has_word("LAST_UPDATED2", " created updated "));
    assert_false(naming_has_word("outdated", " date dated "));
    assert_true(naming_is_id("OrderNo"));
    assert_true(naming_is_id("customer_id"));
    assert_true(naming_is_id("zip"));
    assert_false(naming_is_id("paid"));
    assert_false(naming_is_id("number_of_rooms"));
}

TEST(a_column_points_to_a_table_by_its_singular)
{
    assert_int_equal(naming_points_to("customer_id", "customers", "id"), 3);
    assert_int_equal(naming_points_to("CategoryID", "categories", "id"), 3);
    assert_int_equal(naming_points_to("address", "addresses", "id"), 3);
    assert_int_equal(naming_points_to("billing_customer_id", "customers", "id"), 2);
    assert_int_equal(naming_points_to("atom1_id", "atom", "id"), 2);
    assert_int_equal(naming_points_to("isbn", "books", "isbn"), 1);
    assert_int_equal(naming_points_to("id", "books", "id"), 0);
    assert_int_equal(naming_points_to("supplier_id", "customers", "id"), 0);
}

TEST(a_singular_and_its_plural_have_one_stem)
{
    static const char *const pairs[][2] = {
        {"status_id", "statuses"}, {"house_id", "houses"}, {"course_id", "courses"},
        {"movie_id", "movies"},    {"city_id", "cities"},  {"box_id", "boxes"},
        {"cache_id", "caches"},    {"quiz_id", "quizzes"}, {"person_id", "people"},
        {"shelf_id", "shelves"},   {"menu_id", "menus"},   {"order_line_id", "orderlines"}};
    for (guint i = 0; i < G_N_ELEMENTS(pairs); i++)
        assert_int_equal(naming_points_to(pairs[i][0], pairs[i][1], "id"), 3);
    assert_int_equal(naming_points_to("state_id", "stats", "id"), 0);
    assert_int_equal(naming_points_to("plane_id", "plans", "id"), 0);
}

TEST(the_mark_of_an_identifier_may_lead_follow_or_run_on)
{
    static const char *const marked[] = {"user_id", "userid",  "UserID",     "id_user",
                                         "iduser",  "fk_user", "user_id_fk", "user_id_from"};
    for (guint i = 0; i < G_N_ELEMENTS(marked); i++) {
        g_auto(Name) name = naming_read_column(marked[i]);
        assert_string_equal(name.stem, "user");
        assert_string_equal(name.mark, "id");
    }
    static const char *const plain[] = {"paid", "valid", "idle", "user", "42", ""};
    for (guint i = 0; i < G_N_ELEMENTS(plain); i++) {
        g_auto(Name) name = naming_read_column(plain[i]);
        assert_null(name.mark);
    }
    assert_true(naming_is_id("rowid"));
    assert_true(naming_is_id("fk_soc"));
    assert_int_equal(naming_points_to("rowid", "rows", "rowid"), 0);
}

static Schema *read_schema(const Database *database, gboolean infers)
{
    static const gboolean usable[] = {TRUE, TRUE, TRUE, TRUE};
    g_autoptr(GError) error = NULL;
    Schema *schema = schema_read(database->db, NULL, &error);
    assert_no_error(error);
    assert_in_range(schema->members->len, 1, G_N_ELEMENTS(usable));
    if (infers)
        infer_joins(schema, usable, &error);
    assert_no_error(error);
    return schema;
}

static void add_columns(GString *text, const Schema *schema, const ColumnList *list)
{
    const Relation *relation = schema_member(schema, list->line)->relation;
    g_string_append(text, relation->table);
    for (guint i = 0; i < list->count; i++)
        g_string_append_printf(text, ".%s", relation->columns[list->columns[i]].name);
}

static char *keys_of(const char *script, gboolean infers)
{
    g_auto(Database) database = database_open(script, NULL);
    g_autoptr(Schema) schema = read_schema(&database, infers);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < schema->members->len; i++) {
        const GArray *keys = schema_member(schema, i)->keys;
        for (guint j = 0; j < keys->len; j++)
            add_columns(g_string_append_c(text, ' '), schema, &g_array_index(keys, ColumnList, j));
    }
    return g_strchug(g_string_free(text, FALSE));
}

static char *joins_of(const char *script, gboolean infers)
{
    g_auto(Database) database = database_open(script, NULL);
    g_autoptr(Schema) schema = read_schema(&database, infers);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < schema->joins->len; i++) {
        const Property *join = &g_array_index(schema->joins, Property, i);
        add_columns(g_string_append_c(text, ' '), schema, &join->columns);
        add_columns(g_string_append_c(text, '='), schema, &join->parent);
    }
    return g_strchug(g_string_free(text, FALSE));
}

TEST(declared_keys_and_foreign_keys_are_read_with_the_primary_key_first)
{
    static const char script[] =
        "CREATE TABLE course (title TEXT UNIQUE, code TEXT, term INTEGER, PRIMARY KEY (term, "
        "code));"
        "CREATE INDEX by_code ON course (code);"
        "CREATE TABLE exam (c TEXT, t INTEGER, FOREIGN KEY (t, c) REFERENCES course);"
        "CREATE TABLE hornview_runs (id INTEGER PRIMARY KEY);";
    assert_takes(keys_of(script, FALSE), "course.term.code course.title");
    assert_takes(joins_of(script, FALSE), "exam.t.c=course.term.code");
}

TEST(an_undeclared_key_is_the_first_identifier_that_is_unique)
{
    assert_takes(keys_of("CREATE TABLE line (order_id INTEGER, price INTEGER, line_no INTEGER);"
                         "INSERT INTO line VALUES (1, 10, 1), (1, 20, 2), (2, 30, 3);",
                         TRUE),
                 "line.line_no");
}

/* `quantity` too holds only numbers that are keys of customers, and half of `shop_id` holds none of
 * a shop. */
TEST(small_numbers_need_both_the_name_and_the_values_to_be_a_join)
{
    static const char script[] = NUMBERS
        "CREATE TABLE customers (id INTEGER PRIMARY KEY);"
        "CREATE TABLE shops (id INTEGER PRIMARY KEY);"
        "CREATE TABLE orders (id INTEGER PRIMARY KEY, customer_id INT, quantity INT, shop_id INT);"
        "INSERT INTO customers SELECT i FROM n;"
        "INSERT INTO shops SELECT i FROM n WHERE i <= 5;"
        "INSERT INTO orders SELECT i, i % 50 + 1, i % 30 + 1, i % 10 + 1 FROM n;";
    assert_takes(joins_of(script, TRUE), "orders.customer_id=customers.id");
}

TEST(distinctive_values_are_a_join_without_a_name)
{
    assert_takes(joins_of("CREATE TABLE airport (iata TEXT PRIMARY KEY);"
                          "CREATE TABLE flight (id INTEGER PRIMARY KEY, origin TEXT);"
                          "INSERT INTO airport VALUES ('AMS'), ('LHR'), ('OSL');"
                          "INSERT INTO flight VALUES (1, 'AMS'), (2, 'OSL'), (3, 'AMS');",
                          TRUE),
                 "flight.origin=airport.iata");
}

TEST(a_table_may_refer_to_itself_or_to_a_composite_key)
{
    assert_takes(joins_of("CREATE TABLE staff (id INTEGER PRIMARY KEY, manager INTEGER);"
                          "INSERT INTO staff VALUES (1, NULL), (2, 1), (3, 1);",
                          TRUE),
                 "staff.manager=staff.id");
    assert_takes(joins_of("CREATE TABLE course (code TEXT, term INTEGER, PRIMARY KEY (code, term));"
                          "CREATE TABLE exam (term INTEGER, code TEXT);"
                          "INSERT INTO course VALUES ('a', 1), ('a', 2);"
                          "INSERT INTO exam VALUES (1, 'a'), (1, 'a'), (2, 'a');",
                          TRUE),
                 "exam.code.term=course.code.term");
}

TEST(each_column_gets_the_role_that_its_name_and_values_suggest)
{
    static const struct {
        const char *column;
        guint modes;
    } roles[] = {{"id", MODE_NEW},
                 {"colour", MODE_CONSTANT | MODE_MISSING},
                 {"price", MODE_THRESHOLD},
                 {"rooms", MODE_CONSTANT | MODE_THRESHOLD},
                 {"remark", 0},
                 {"zip", 0},
                 {"country", 0},
                 {"updated_at", 0},
                 {"born", MODE_THRESHOLD},
                 {"created_at", MODE_THRESHOLD}};
    static const char script[] = NUMBERS
        "CREATE TABLE t (id INTEGER PRIMARY KEY, colour TEXT, price REAL, rooms INT, remark TEXT,"
        "  zip INT, country TEXT, updated_at DATE, born DATE, created_at DATE);"
        "INSERT INTO t SELECT i, CASE i % 3 WHEN 0 THEN 'red' WHEN 1 THEN 'blue' END,"
        "  i * 1.25, i % 5, 'note ' || i, 1000 + i % 40, 'NL', day, day, day"
        "  FROM (SELECT i, date('2020-01-01', i || ' days') AS day FROM n);";
    g_auto(Database) database = database_open(script, NULL);
    g_autoptr(Schema) schema = read_schema(&database, FALSE);
    Member *member = schema_member(schema, 0);
    assert_non_null(member_survey(member, database.db, NULL));
    for (guint i = 0; i < G_N_ELEMENTS(roles); i++) {
        const char *reason = NULL;
        assert_int_equal(member_column(member, roles[i].column, NULL), i);
        assert_int_equal(roles_modes(schema, 0, i, &reason), roles[i].modes);
    }
    assert_int_equal(dates_dating_column(member, FALSE), member_column(member, "created_at", NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_break_into_words_at_capitals_and_punctuation),
        cmocka_unit_test(a_column_points_to_a_table_by_its_singular),
        cmocka_unit_test(a_singular_and_its_plural_have_one_stem),
        cmocka_unit_test(the_mark_of_an_identifier_may_lead_follow_or_run_on),
        cmocka_unit_test(declared_keys_and_foreign_keys_are_read_with_the_primary_key_first),
        cmocka_unit_test(an_undeclared_key_is_the_first_identifier_that_is_unique),
        cmocka_unit_test(small_numbers_need_both_the_name_and_the_values_to_be_a_join),
        cmocka_unit_test(distinctive_values_are_a_join_without_a_name),
        cmocka_unit_test(a_table_may_refer_to_itself_or_to_a_composite_key),
        cmocka_unit_test(each_column_gets_the_role_that_its_name_and_values_suggest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
