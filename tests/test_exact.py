"""Short, exact theories: programs, the fewest rules, classes in the head, and positives alone."""

import random
import sys
from itertools import product

import pytest
import thesis
from harness import ENGINES, ROOT, clauses

sys.path.insert(0, str(ROOT / "bench"))
import programs  # noqa: E402


def errors(result):
    return result["train"]["fp"] + result["train"]["fn"]


@pytest.mark.parametrize("name", programs.LARGER)
def test_foils_programs_hold_on_larger_inputs(sqlite, connect, data, name):
    task = sqlite.folder / "small.task"
    sqlite.run("load", data / f"foil/{name}.d", "--task-out", task)
    learned = sqlite.json("learn", task)
    larger = connect("sqlite")
    larger.load(programs.larger_foil(name), "--task-out", task, "--replace", name="larger.d")
    scored = larger.score(task.read_text(), ".\n".join(clauses(learned)) + ".")
    assert errors(learned) == errors(scored) == 0 and scored["train"]["tp"] > learned["train"]["tp"]


def test_each_of_hintons_relations_is_exact(sqlite, data):
    tasks = sqlite.json("load", data / "foil/hinton.d", "--task-out", sqlite.folder / "kin.task")["tasks"]
    assert [errors(sqlite.json("learn", "--dry-run", task["file"])) for task in tasks] == [0] * 12


FIBONACCI = """fib-N(io:n)-F(ion:n)+
pred-A(io:n)-B(ion:n)
plus-A(io:n)-B(io:n)-C(ion:n)
TYPE_CONSTANTS-n-0-1
PositiveTable-known
"""
FIBS = [0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233, 377, 610, 987, 1597, 2584, 4181, 6765, 10946, 17711, 28657]


def make_fibonacci(db, count):
    db.table("pred", "A INTEGER, B INTEGER", [(n + 1, n) for n in range(len(FIBS) - 1)])
    db.table("plus", "A INTEGER, B INTEGER, C INTEGER", {(a, b, a + b) for a, b in product(FIBS[:count - 1], repeat=2)})
    db.table("known", "N INTEGER, F INTEGER", enumerate(FIBS[:count]))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_function_that_calls_itself_twice_holds_beyond_its_examples(db, engine):
    make_fibonacci(db, 20)
    db.sql(f"DELETE FROM plus WHERE C > {FIBS[19]}")
    result = db.learn(FIBONACCI, "--engine", engine)
    assert errors(result) == 0 and len(result["rules"]) <= 3
    db.insert("plus", [row for a, b in zip(FIBS[18:], FIBS[19:]) for row in ((a, b, a + b), (b, a, a + b))])
    db.run("refresh", "fib")
    assert db.rows("vw_fib") == set(enumerate(FIBS))


def test_random_outputs_are_no_program(sqlite):
    make_fibonacci(sqlite, 12)
    chance = random.Random(3)
    sqlite.sql("DELETE FROM known")
    sqlite.insert("known", [(n, chance.choice(FIBS[:12])) for n in range(20)])
    done = sqlite.attempt("learn", "--max-depth", 4, "--run-time", "2s", sqlite.file("the.task", FIBONACCI))
    assert done.returncode in (0, 4) and "every positive is covered" not in done.stdout


@pytest.mark.parametrize("line, cause", [("TYPE_CONSTANTS-m-0", "no column has the type m"), ("TYPE_CONSTANTS-n-zero", "does not fit the type n"),
                                         ("TYPE_CONSTANTS-n", "a type and its values")])
def test_a_constant_that_suits_no_column_is_refused(sqlite, line, cause):
    make_fibonacci(sqlite, 5)
    refusal = sqlite.run("learn", sqlite.file("the.task", FIBONACCI + line), status=2).stderr
    assert "the.task:6" in refusal and cause in refusal


def test_chess_depth_one_takes_eight_rules(sqlite, data):
    thesis.load_chess(sqlite, data, "one")
    result = sqlite.learn(thesis.CHESS, "--negation", "--max-negatives", 0)
    assert errors(result) == 0 and len(result["rules"]) <= 8


@pytest.mark.parametrize("engine", ENGINES)
def test_an_exact_theory_does_without_a_large_rule_that_others_make_needless(sqlite, engine):
    tags = {"wide": range(1, 9), "low": [*range(1, 5), 9, 10], "high": [*range(5, 9), 11, 12], "other": range(13, 30)}
    sqlite.table("tagged", "item INTEGER, tag TEXT", [(item, tag) for tag, items in tags.items() for item in items])
    sqlite.table("yes", "item INTEGER", [(item,) for item in range(1, 13)])
    sqlite.table("nope", "item INTEGER", [(item,) for item in range(13, 30)])
    result = sqlite.learn("t-X\ntagged-item(i)-tag(c)\nPositiveTable-yes\nNegativeTable-nope", "--max-negatives", 0, "--engine", engine)
    assert sorted(clauses(result)) == ["t(A) :- tagged(A, high)", "t(A) :- tagged(A, low)"] and errors(result) == 0


GRADES = "grade-Part-Grade(c)\nweight-part(i)-grams(t)\nPositiveTable-graded\n"


def make_grades(db):
    grades = {part: "light" if part < 20 else "it's heavy" if part >= 40 else "fair" for part in range(60)}
    db.table("weight", "part INTEGER, grams INTEGER", [(part, 10 * part) for part in grades])
    db.table("graded", "part INTEGER, grade VARCHAR(12)", grades.items())
    return set(grades.items())


@pytest.mark.parametrize("engine", ENGINES)
def test_each_class_in_the_head_gets_its_rules(db, engine):
    grades = make_grades(db)
    result = db.learn(GRADES, "--engine", engine)
    assert db.rows("vw_grade") == grades and len(result["rules"]) == 3
    assert db.score(GRADES, ".\n".join(clauses(result)) + ".")["train"] == result["train"]


def test_the_classes_share_the_bound_on_rules(sqlite):
    make_grades(sqlite)
    result = sqlite.learn(GRADES, "--max-rules", 2)
    assert len(result["rules"]) == 2 and "--max-rules" in result["stopped"]


def test_a_given_rule_stays_with_its_class(sqlite):
    grades = make_grades(sqlite)
    result = sqlite.learn(GRADES, "--from", sqlite.file("mine.rules", "grade(P, light) :- weight(P, G), G < 193."))
    assert sqlite.rows("vw_grade") == grades and sum("193" in clause for clause in clauses(result)) == 1


MENTORS = "advises-Tutor(:person)-Pupil(:person)\nteaches-person(ion:person)-course(ion:course)\n" \
          "takes-person(ion:person)-course(ion:course)\nleads-person(ion:person)-club(ion:club)\n" \
          "visits-person(ion:person)-club(ion:club)\nPositiveTable-seen\n"


def make_school(db, seed):
    """Returns who advises whom: through a course, or through a club."""
    chance = random.Random(seed)
    tables = {name: {(person, first + chance.randrange(20)) for person in people}
              for name, people, first in [("teaches", range(20), 100), ("takes", range(20, 120), 100), ("leads", range(20), 200), ("visits", range(20, 120), 200)]}
    for name, rows in tables.items():
        db.table(name, f"person INTEGER, {'course' if name[0] == 't' else 'club'} INTEGER", rows)
    return sorted({(a, b) for upper, lower in (("teaches", "takes"), ("leads", "visits")) for a, x in tables[upper] for b, y in tables[lower] if x == y})


@pytest.mark.parametrize("engine", ENGINES)
def test_a_sample_of_positives_gives_both_of_its_rules(sqlite, engine):
    truth = make_school(sqlite, 1)
    sqlite.table("seen", "tutor INTEGER, pupil INTEGER", random.Random(2).sample(truth, len(truth) // 5))
    if engine == "memory":
        assert "--positives-only" in sqlite.attempt("learn", "-q", "--dry-run", "--max-depth", 2, sqlite.file("the.task", MENTORS)).stderr
    sqlite.learn(MENTORS, "--positives-only", "--engine", engine, "--max-depth", 6 if engine == "memory" else 2)
    assert sqlite.rows("vw_advises") == set(truth)


@pytest.mark.parametrize("seed", range(3))
def test_random_positives_give_no_rule(sqlite, seed):
    make_school(sqlite, seed)
    sqlite.table("seen", "tutor INTEGER, pupil INTEGER", random.Random(seed).sample(list(product(range(120), repeat=2)), 30))
    sqlite.learn(MENTORS, "--positives-only", status=4)


@pytest.mark.parametrize("more, options", [("NegativeTable-seen", []), ("", ["--max-negatives", 0]), ("", ["--score", "laplace"])])
def test_positives_only_refuses_what_it_would_have_to_ignore(sqlite, more, options):
    sqlite.table("seen", "tutor INTEGER, pupil INTEGER", make_school(sqlite, 1))
    assert "--positives-only" in sqlite.run("learn", "--positives-only", *options, sqlite.file("the.task", MENTORS + more), status=2).stderr


def test_a_rule_whose_view_is_a_vast_product_is_recounted(sqlite):
    size = 40000
    sqlite.table("seller", "id INTEGER PRIMARY KEY", [(n,) for n in range(size)])
    sqlite.table("buyer", "id INTEGER PRIMARY KEY", [(n,) for n in range(size, 2 * size)])
    sqlite.table("yes", "a INTEGER, b INTEGER", [(n, size + n) for n in range(20)])
    sqlite.table("nope", "a INTEGER, b INTEGER", [row for n in range(20) for row in ((n, n + 1), (size + n, size + n + 1))])
    result = sqlite.learn("deal-A-B\nseller-id(i)\nbuyer-id(i)\nPositiveTable-yes\nNegativeTable-nope")
    assert result["train"] == {"tp": 20, "fp": 0, "fn": 0, "tn": 40}


MOTHERS = "mother-M(ic)-C(i)\nwoman-a(ion)\nparent-a(ion)-b(ion)\nPositiveTable-yes\nNegativeTable-nope\n"


@pytest.mark.parametrize("given", [False, True])
def test_one_general_rule_beats_a_rule_for_each_constant(sqlite, given):
    pairs = [(n, 100 + 2 * n + k) for n in range(40) for k in range(2)]
    sqlite.table("woman", "a INTEGER", [(n,) for n in range(0, 40, 2)])
    sqlite.table("parent", "a INTEGER, b INTEGER", pairs)
    sqlite.table("yes", "a INTEGER, b INTEGER", [(a, b) for a, b in pairs if a % 2 == 0])
    sqlite.table("nope", "a INTEGER, b INTEGER", [(a, b) if a % 2 else (a, b + 2) for a, b in pairs if a % 2 or a < 20])
    rule = "mother(A, B) :- woman(A), parent(A, B)"
    result = sqlite.learn(MOTHERS, *(["--from", sqlite.file("mine.rules", rule + ".")] if given else []))
    assert len(result["rules"]) == 1 and errors(result) == 0 and clauses(result)[0].startswith("mother(A, B)")


STEPS = "f-N(ioe:n)-M(inoe:n)%s\npred-A(ion:n)-B(ion:n)\nTYPE_CONSTANTS-n-0-1\nPositiveTable-known\n"


def make_steps(db, known, top):
    db.table("pred", "A INTEGER, B INTEGER", [(n + 1, n) for n in range(top)])
    db.table("known", "N INTEGER, M INTEGER", known)


def test_few_examples_are_enough_for_a_small_program(sqlite):
    make_steps(sqlite, [(n, n // 2) for n in range(11)], 10)
    sqlite.learn(STEPS % "+")
    sqlite.insert("pred", [(n + 1, n) for n in range(10, 30)])
    assert sqlite.rows("vw_f") == {(n, n // 2) for n in range(31)}


def test_a_program_heeds_min_positives(sqlite):
    make_steps(sqlite, [(n, n // 2) for n in range(11)], 10)
    assert not any("f(" in clause.split(":-")[1] for clause in clauses(sqlite.learn(STEPS % "+", "--min-positives", 11)))


def test_a_limit_of_the_program_search_is_named(sqlite):
    make_steps(sqlite, [(n, n // 2) for n in range(1001)], 1000)
    sqlite.table("wrong", "N INTEGER, M INTEGER", [(n, n // 2 + 1) for n in range(1001)])
    task = sqlite.file("the.task", STEPS % "+" + "NegativeTable-wrong")
    assert "1000 positives and 200000 negatives" in sqlite.attempt("learn", "--dry-run", "--max-depth", 1, task).stderr


@pytest.mark.parametrize("seed", range(5))
def test_constants_in_the_head_are_no_pattern_in_random_positives(sqlite, seed):
    make_steps(sqlite, random.Random(seed).sample(list(product(range(20), repeat=2)), 30), 19)
    sqlite.learn(STEPS % "", "--positives-only", status=4)
