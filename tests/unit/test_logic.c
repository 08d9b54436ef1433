/* Canonical keys, redundancy, folding and splitting. */
#include "unit.h"

#include "clauses.h"
#include "format/rules/clause_text.h"
#include "logic/canonical.h"
#include "logic/folding.h"
#include "logic/subsume.h"

static gboolean same_key(const char *first, const char *second)
{
    g_autoptr(Clause) a = prolog(first);
    g_autoptr(Clause) b = prolog(second);
    g_autofree char *key_a = canonical_key(a);
    g_autofree char *key_b = canonical_key(b);
    return g_str_equal(key_a, key_b);
}

static gboolean is_redundant(const char *text)
{
    g_autoptr(Clause) clause = prolog(text);
    return clause_has_redundant_literal(clause);
}

static char *folded(const char *text)
{
    g_autoptr(Clause) clause = prolog(text);
    clause_fold(clause);
    return clause_text(clause);
}

TEST(names_and_order_do_not_change_the_key)
{
    assert_true(
        same_key("p(A) :- q(A, B), q(A, C), r(B), s(C)", "p(X) :- s(Y), q(X, Y), q(X, Z), r(Z)"));
    assert_true(same_key("p(A, B) :- q(A, C), C \\= B", "p(A, B) :- B \\= C, q(A, C)"));
}

TEST(other_bindings_change_the_key)
{
    assert_false(
        same_key("p(A) :- q(A, B), q(A, C), r(B), s(C)", "p(A) :- q(A, B), q(A, C), r(B), s(B)"));
    assert_false(same_key("p(A, B) :- q(A, B)", "p(A, B) :- q(B, A)"));
    assert_false(same_key("p(A, B) :- A < B", "p(A, B) :- B < A"));
    assert_false(same_key("p(A) :- q(A, x)", "p(A) :- q(A, y)"));
    assert_false(same_key("p(A) :- \\+ (q(A, B), r(B))", "p(A) :- \\+ q(A, B), r(B)"));
}

TEST(many_like_joins_are_not_tried_in_every_order)
{
    enum { JOINS = 20 };
    g_autoptr(GString) rising = g_string_new("p(A) :- s(A, H)");
    g_autoptr(GString) falling = g_string_new("p(A) :- s(A, G)");
    g_autoptr(GString) other = g_string_new("p(A) :- s(A, H)");
    for (guint i = 0; i < JOINS; i++) {
        g_string_append_printf(rising, ", q(H, B%u), q(B%u, %u)", i, i, i);
        g_string_append_printf(falling, ", q(C%u, %u), q(G, C%u)", i, JOINS - 1 - i, i);
        g_string_append_printf(other, ", q(H, B%u), q(B%u, %u)", i, MAX(i, 1), i);
    }
    assert_true(same_key(rising->str, falling->str));
    assert_false(same_key(rising->str, other->str));
}

TEST(a_literal_that_another_implies_is_redundant)
{
    assert_true(is_redundant("p(A, B) :- q(A, B), q(A, _)"));
    assert_true(is_redundant("p(A) :- q(A, B), q(A, c)"));
    assert_true(is_redundant("p(A) :- q(A, B), r(B), q(A, C), r(C), s(C)"));
    assert_false(is_redundant("p(A, B) :- q(A, _), q(B, _)"));
    assert_false(is_redundant("p(A) :- q(A, B), q(B, _)"));
    assert_false(is_redundant("p(A) :- q(A, B), q(A, C), B \\= C"));
    assert_false(is_redundant("p(A) :- q(A, B), \\+ r(B), q(A, C), r(C)"));
}

TEST(a_body_that_lists_its_joins_before_its_tests_is_not_searched_whole)
{
    enum { JOINS = 20 };
    g_autoptr(GString) text = g_string_new("p(A) :- s(A, H)");
    for (guint i = 0; i < JOINS; i++)
        g_string_append_printf(text, ", q(H, B%u)", i);
    for (guint i = 0; i < JOINS; i++)
        g_string_append_printf(text, ", r(B%u, %u)", i, i);
    assert_false(is_redundant(text->str));
    assert_true(is_redundant(g_string_append(text, ", q(H, C), r(C, 7)")->str));
}

TEST(equalities_are_folded_into_the_literals)
{
    assert_takes(folded("z(A, B, C) :- c(A, B, C), A = k, C = B"), "z(k, B, B) :- c(k, B, B)");
    assert_takes(folded("p(A) :- q(A, B), B = 3, B < A"), "p(A) :- q(A, B), B = 3, B < A");
    assert_takes(folded("p(A) :- A = 2, A = 2"), "p(2) :- true");
}

TEST(a_repeat_that_rules_out_null_stays)
{
    assert_takes(folded("p(A) :- q(A, B), q(A, B), r(A), r(A)"), "p(A) :- q(A, B), q(A, B), r(A)");
}

TEST(parts_share_only_head_variables)
{
    g_autoptr(Clause) clause = prolog("p(A) :- q(A, B), q(A, C), r(A), s(D, C), t(B), t(D)");
    g_autoptr(GPtrArray) parts = body_split(clause->body, literal_variables(clause->head));
    static const guint sizes[] = {2, 3, 1};
    assert_int_equal(parts->len, G_N_ELEMENTS(sizes));
    for (guint i = 0; i < G_N_ELEMENTS(sizes); i++)
        assert_int_equal(((const Body *)parts->pdata[i])->len, sizes[i]);
}

static Theory *theory_of(const char *clauses)
{
    g_auto(GStrv) texts = g_strsplit(clauses, ";", 0);
    Theory *theory = theory_new();
    for (char **text = texts; *text != NULL; text++)
        g_ptr_array_add(theory, prolog(*text));
    return theory;
}

/* `expected` has the rules and then the clauses of the best helper, or is NULL if there is none. */
static void assert_folds_to(const char *clauses, const char *expected, gboolean pays)
{
    g_autoptr(Theory) theory = theory_of(clauses);
    g_autoptr(GPtrArray) helpers = folding_propose(theory);
    assert_int_equal(helpers->len > 0, expected != NULL);
    if (expected == NULL)
        return;
    g_autoptr(Theory) folded = folding_apply(theory, helpers->pdata[0]);
    g_autoptr(Theory) all = theory_with_helpers(folded);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < all->len; i++) {
        g_autofree char *clause = clause_text(theory_at(all, i));
        g_string_append_printf(text, i > 0 ? "; %s" : "%s", clause);
    }
    assert_string_equal(text->str, expected);
    assert_int_equal(folding_pays(folded, helpers->pdata[0]), pays);
}

TEST(a_helper_folds_every_place_where_all_its_clauses_stand)
{
    assert_folds_to("g(A, B) :- m(A, C), m(C, B); g(A, B) :- f(A, C), m(C, B);"
                    "g(X, Y) :- f(Z, Y), m(X, Z); g(A, B) :- f(A, C), f(C, B)",
                    "g(A, B) :- helper(A, C), helper(C, B); "
                    "helper(A, B) :- m(A, B); helper(A, B) :- f(A, B)",
                    TRUE);
}

TEST(folding_adds_no_missing_combination)
{
    assert_folds_to("g(A, B) :- m(A, C), m(C, B); g(A, B) :- f(A, C), m(C, B);"
                    "g(A, B) :- m(A, C), f(C, B)",
                    "g(A, B) :- helper(A, C), m(C, B); g(A, B) :- m(A, C), f(C, B); "
                    "helper(A, B) :- m(A, B); helper(A, B) :- f(A, B)",
                    FALSE);
}

TEST(a_part_may_have_tests_and_variables_of_its_own)
{
    assert_folds_to("p(A) :- q(A, B), r(B, C), s(C, D), u(D, E), t(A), age(E, N), N > 65;"
                    "p(A) :- q(A, B), r(B, C), s(C, D), u(D, E), t(A), ill(E, yes)",
                    "p(A) :- q(A, B), r(B, C), s(C, D), u(D, E), t(A), helper(E); "
                    "helper(A) :- age(A, B), B > 65; helper(A) :- ill(A, yes)",
                    TRUE);
}

TEST(a_helper_neither_recurs_nor_renames_the_target)
{
    assert_folds_to("p(A, B) :- m(A, B); p(A, B) :- f(A, B)", NULL, FALSE);
    assert_folds_to("p(A, B) :- m(A, C), f(C, B); p(A, B) :- m(A, C), p(C, B)", NULL, FALSE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_and_order_do_not_change_the_key),
        cmocka_unit_test(other_bindings_change_the_key),
        cmocka_unit_test(many_like_joins_are_not_tried_in_every_order),
        cmocka_unit_test(a_literal_that_another_implies_is_redundant),
        cmocka_unit_test(a_body_that_lists_its_joins_before_its_tests_is_not_searched_whole),
        cmocka_unit_test(equalities_are_folded_into_the_literals),
        cmocka_unit_test(a_repeat_that_rules_out_null_stays),
        cmocka_unit_test(parts_share_only_head_variables),
        cmocka_unit_test(a_helper_folds_every_place_where_all_its_clauses_stand),
        cmocka_unit_test(folding_adds_no_missing_combination),
        cmocka_unit_test(a_part_may_have_tests_and_variables_of_its_own),
        cmocka_unit_test(a_helper_neither_recurs_nor_renames_the_target),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
