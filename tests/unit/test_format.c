/* Reading and printing clauses. */
#include "unit.h"

#include "clauses.h"
#include "format/rules/clause_text.h"

static char *reprinted(const char *text, Syntax syntax)
{
    char *message = NULL;
    g_autoptr(Clause) clause = clause_from(text, syntax, &message);
    return clause != NULL ? clause_text(clause) : message;
}

TEST(what_is_printed_reads_back_in_both_dialects)
{
    static const char *const clauses[] = {
        "zero(c, B, a, D, a, 1) :- chess(c, B, a, D, a, 1)",
        "p(A) :- q(A, B, _), B >= -0.384, B \\= 2, B =< A",
        "p(A) :- q(A, 'Adam', '007'), q(A, 'const_x', 'it\\'s\\n\\\\')",
        "p(A) :- \\+ (q(A, B, _), \\+ r(B)), is_null(A), \\+ is_null(A)",
        "'can-reach'(A, A) :- true",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(clauses); i++) {
        assert_takes(reprinted(clauses[i], SYNTAX_PROLOG), clauses[i]);
        assert_takes(reprinted(clauses[i], SYNTAX_THESIS), clauses[i]);
    }
}

TEST(the_thesis_dialect_tells_variables_from_constants)
{
    assert_takes(reprinted("p(Kid) :- q(Adam, Kid, Z, X12, _n, newVar7, Two, Two, const_Eve)",
                           SYNTAX_THESIS),
                 "p(A) :- q('Adam', A, _, _, _, _, B, B, 'Eve')");
    assert_takes(reprinted("p(Kid) :- q(Adam, Kid, newVar7, const_x)", SYNTAX_PROLOG),
                 "p(A) :- q(_, A, 'newVar7', 'const_x')");
}

TEST(other_spellings_of_operators_are_understood)
{
    assert_takes(reprinted("p(X,Y):-X<>Y,3<X,X<=1.5e-3,not(q(X)),dif(X,a)", SYNTAX_PROLOG),
                 "p(A, B) :- A \\= B, A > 3, A =< 1.5e-3, \\+ q(A), A \\= a");
}

TEST(errors_point_at_their_place)
{
    assert_takes(reprinted("p(X) :-\n  q(X) r(X)", SYNTAX_PROLOG),
                 "test:2:8: expected ',' or a full stop before 'r(X)'");
    assert_takes(reprinted("p(X) :- ((((((((((q(X)", SYNTAX_PROLOG),
                 "test:1:17: brackets and negations may nest at most 8 deep");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_printed_reads_back_in_both_dialects),
        cmocka_unit_test(the_thesis_dialect_tells_variables_from_constants),
        cmocka_unit_test(other_spellings_of_operators_are_understood),
        cmocka_unit_test(errors_point_at_their_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
