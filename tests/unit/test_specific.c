/* Renamings, intersections and least general generalisations. The first examples are the Sprol
 * paper's. */
#include "unit.h"

#include "clauses.h"
#include "format/rules/clause_text.h"
#include "logic/generalise.h"
#include "logic/matching.h"

static const Matching EXACT = {FALSE, G_MAXUINT};
static const Matching IDENTITY = {TRUE, G_MAXUINT};

/* From a ground clause. Each constant is an object, and an atom's input is its first known one. */
static Specific *example(const char *text)
{
    g_autoptr(Clause) clause = prolog(text);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    Specific *specific = specific_new(clause->head->relation);
    for (guint i = 0; i <= clause->body->len; i++) {
        const Literal *literal = i == 0 ? clause->head : body_at(clause->body, i - 1);
        guint16 arguments[ARITY_LIMIT];
        guint64 inputs = 0;
        for (guint j = 0; j < literal->arity; j++) {
            guint known = names->len;
            if (!g_ptr_array_find(names, literal->args[j].text, &known)) {
                g_ptr_array_add(names, (char *)literal->args[j].text);
                specific_add_object(specific, &(Object){.individual = TRUE});
            } else if (inputs == 0) {
                inputs = 1U << j;
            }
            arguments[j] = (guint16)known;
        }
        if (i > 0)
            specific_add_atom(specific, literal->relation, arguments, inputs);
    }
    return specific_finish(specific);
}

static void assert_reads(const Specific *specific, const char *expected)
{
    g_autoptr(Clause) clause = specific_clause(specific);
    g_autofree char *text = clause_text(clause);
    assert_string_equal(text, expected);
}

TEST(example_1_every_renaming_is_the_same_example)
{
    static const char *const renamings[] = {
        "h(a) :- q(a, b), c(b), t(b, c)", "h(a) :- q(a, c), c(c), t(c, b)",
        "h(b) :- q(b, a), c(a), t(a, c)", "h(b) :- q(b, c), c(c), t(c, a)",
        "h(c) :- q(c, a), c(a), t(a, b)", "h(c) :- q(c, b), c(b), t(b, a)",
    };
    g_autoptr(Specific) original = example(renamings[0]);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (gsize i = 0; i < G_N_ELEMENTS(renamings); i++) {
        g_autoptr(Specific) renamed = example(renamings[i]);
        assert_true(matching_subsumes(IDENTITY, original, renamed) &&
                    matching_subsumes(IDENTITY, renamed, original));
        guint16 renaming[3];
        generalise_draw_renaming(original, renamed, random, renaming);
        g_autoptr(Specific) common = generalise_intersect(original, renamed, renaming);
        assert_reads(common, "h(A) :- q(A, B), c(B), t(B, _)");
    }
    /* Two variables for one constant make no renaming. */
    g_autoptr(Specific) merged = example("h(a) :- q(a, b), c(b), t(b, b)");
    assert_true(matching_subsumes(EXACT, original, merged));
    assert_false(matching_subsumes(IDENTITY, original, merged));
}

TEST(example_2_the_intersection_generalises_both)
{
    g_autoptr(Specific) first = example("h(a) :- q(a, b), c(b), t(b, c), p(c, d)");
    g_autoptr(Specific) second = example("h(d) :- q(d, e), c(d), t(e, f)");
    g_autoptr(Specific) common =
        generalise_intersect(first, second, (const guint16[]){0, 1, 2, UNMAPPED});
    assert_reads(common, "h(A) :- q(A, B), t(B, _)");
    assert_true(matching_subsumes(IDENTITY, common, first) &&
                matching_subsumes(IDENTITY, common, second));
    assert_false(matching_subsumes(IDENTITY, first, second));
}

TEST(sampled_subsumption_gives_up_after_its_tries)
{
    g_autoptr(Specific) general = example("h(a) :- q(a, b), r(b)");
    g_autoptr(Specific) hard = example("h(a) :- q(a, b), q(a, c), q(a, d), r(d)");
    assert_false(matching_subsumes((Matching){TRUE, 2}, general, hard));
    assert_true(matching_subsumes((Matching){TRUE, 3}, general, hard));
}

TEST(the_lgg_of_the_thesis_is_reduced)
{
    g_autoptr(Specific) first = example("mother(diana, linda) :- female(diana), parent(diana, "
                                        "linda), parent(diana, tom), female(linda)");
    g_autoptr(Specific) second =
        example("mother(ann, john) :- female(ann), parent(ann, john), parent(ann, eve)");
    g_autoptr(Specific) least = generalise_least(first, second);
    assert_reads(least, "mother(A, B) :- female(A), parent(A, B)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(example_1_every_renaming_is_the_same_example),
        cmocka_unit_test(example_2_the_intersection_generalises_both),
        cmocka_unit_test(sampled_subsumption_gives_up_after_its_tries),
        cmocka_unit_test(the_lgg_of_the_thesis_is_reduced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
