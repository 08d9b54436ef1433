/* Canonical keys, redundancy, folding and splitting. */
#include "unit.h"

#include "clauses.h"
#include "format/rules/clause_text.h"
#include "logic/canonical.h"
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_and_order_do_not_change_the_key),
        cmocka_unit_test(other_bindings_change_the_key),
        cmocka_unit_test(a_literal_that_another_implies_is_redundant),
        cmocka_unit_test(equalities_are_folded_into_the_literals),
        cmocka_unit_test(a_repeat_that_rules_out_null_stays),
        cmocka_unit_test(parts_share_only_head_variables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
