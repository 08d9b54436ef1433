/* Dictionaries, indexes, and the step from histograms to candidates. */
#include "unit.h"

#include "cover/coded.h"
#include "cover/pack.h"

TEST(sparse_numbers_keep_their_codes_when_direct_addressing_stops)
{
    enum { COUNT = 6000, STRIDE = 150001 };
    Dictionary *dictionary = dictionary_new(KIND_NUMBER);
    for (guint pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < COUNT; i++) {
            g_autofree char *key = g_strdup_printf("%u", i * STRIDE);
            assert_int_equal(dictionary_add(dictionary, key), i + 1);
            assert_int_equal(dictionary_find(dictionary, key), i + 1);
            assert_takes(dictionary_key(dictionary, i + 1), key);
        }
    }
    assert_int_equal(dictionary_find(dictionary, "1"), CODE_ABSENT);
    assert_true(dictionary_bytes(dictionary) < (guint64)COUNT * 3000);
    dictionary_free(dictionary);
}

TEST(magnitudes_never_order_dates_wrongly)
{
    static const char *const rising[] = {"0000-00-00",       "1999-12-31", "1999-12-31 23:00:00",
                                         "1999-12-31T01:00", "2000-01-01", "2000/01/01"};
    Dictionary *dictionary = dictionary_new(KIND_DATE);
    for (gsize i = 1; i < G_N_ELEMENTS(rising); i++)
        assert_true(dictionary_magnitude_of(dictionary, rising[i - 1]) <=
                    dictionary_magnitude_of(dictionary, rising[i]));
    dictionary_free(dictionary);
}

TEST(values_with_one_hash_still_have_one_order)
{
    Dictionary *dictionary = dictionary_new(KIND_TEXT);
    const Code plain = dictionary_add(dictionary, "7");
    const Code padded = dictionary_add(dictionary, "007");
    assert_true(dictionary_order_by_hash(dictionary, padded, plain) < 0);
    assert_true(dictionary_order_by_hash(dictionary, plain, padded) > 0);
    dictionary_free(dictionary);
}

TEST(an_index_finds_the_first_equal_row)
{
    for (guint arity = 1; arity <= 2; arity++) {
        g_autoptr(CodedTable) table = coded_new(arity);
        for (guint i = 0; i < 300; i++) {
            Code *row = coded_append(table);
            row[0] = row[arity - 1] = 10 + i % 100;
        }
        g_autoptr(CodedIndex) index = coded_index_whole(table);
        for (guint i = 0; i < table->n_rows; i++)
            assert_int_equal(coded_find(table, index, coded_row(table, i)), i % 100);
        assert_int_equal(coded_find(table, index, (const Code[]){9, 9}), G_MAXUINT);
        assert_int_equal(coded_find(table, index, (const Code[]){CODE_ABSENT, 10}), G_MAXUINT);
    }
}

/* The candidates for examples whose values are 10 +, 23 +, 48 -, 61 +, 70 -. */
static char *candidates_of(ShapeKind kind)
{
    static const char *const values[] = {"10", "23", "48", "61", "70"};
    static const gboolean positive[] = {TRUE, TRUE, FALSE, TRUE, FALSE};
    static const Column column = {.type = COLUMN_INTEGER};
    g_autoptr(Pack) pack = pack_new(NULL);
    Shape *shape = pack_add_shape(pack, kind);
    shape_add_slot(shape, 0, &column);
    for (gsize i = 0; i < G_N_ELEMENTS(values); i++) {
        const Bin bin = {.values = &values[i],
                         .counts = {positive[i] ? 1 : 0, positive[i] ? 0 : 1}};
        g_array_append_val(shape->bins, bin);
    }
    shape_accumulate(shape);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < shape->bins->len; i++) {
        const Bin *bin = &g_array_index(shape->bins, Bin, i);
        g_autoptr(Body) body = body_new();
        shape_instantiate(shape, bin, body);
        g_string_append_printf(text, "%s:+%u-%u ", body_at(body, 0)->args[1].text,
                               bin->counts.positives, bin->counts.negatives);
    }
    return g_string_free(text, FALSE);
}

TEST(only_class_boundaries_become_thresholds)
{
    assert_takes(candidates_of(SHAPE_BELOW), "40:+2-0 70:+3-1 ");
    assert_takes(candidates_of(SHAPE_AT_LEAST), "50:+1-1 ");
}

TEST(an_inequality_covers_all_but_its_own_bin)
{
    assert_takes(candidates_of(SHAPE_UNEQUAL), "48:+3-1 70:+3-1 ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sparse_numbers_keep_their_codes_when_direct_addressing_stops),
        cmocka_unit_test(magnitudes_never_order_dates_wrongly),
        cmocka_unit_test(values_with_one_hash_still_have_one_order),
        cmocka_unit_test(an_index_finds_the_first_equal_row),
        cmocka_unit_test(only_class_boundaries_become_thresholds),
        cmocka_unit_test(an_inequality_covers_all_but_its_own_bin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
