"""The strategies and scores, given rules, several classes and several targets."""

import random
import sys

import pytest

from harness import ENGINES, ROOT, clauses, counts
from shops import TABLE, TASK, make_shop
from thesis import MOTHER, MOTHERS, load_family
from trees import ANCESTOR, FOREMOTHER, make_tree

sys.path.insert(0, str(ROOT / "bench"))
import problems  # noqa: E402
import programs  # noqa: E402

ALGORITHMS = ["beam", "foil", "bottom", "sprol", "lgg"]
SCORES = ["coverage", "gain", "laplace", "m-estimate", "likelihood", "wracc", "mdl"]


@pytest.mark.threads
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_strategy_finds_the_planted_rules_alike_on_both_engines(mysql, algorithm):
    truth = make_shop(mysql)
    results = [mysql.learn(TASK, "--algorithm", algorithm, "--engine", engine, "--threads", threads)
               for engine, threads in zip(ENGINES, (1, 3))]
    assert clauses(results[0]) == clauses(results[1])
    assert mysql.rows("vw_churn") == truth
    mysql.check_views(results[1], "gone", "stayed")
    assert counts(mysql.score(TASK, ".\n".join(clauses(results[1])) + ".")) == counts(results[1])


@pytest.mark.parametrize("algorithm", ALGORITHMS[1:])
def test_each_strategy_learns_mother(db, algorithm):
    load_family(db)
    db.learn(MOTHER, "--algorithm", algorithm, "--engine", "sql")
    assert db.rows("vw_mother") == set(MOTHERS)


@pytest.mark.parametrize("algorithm", ALGORITHMS[1:])
@pytest.mark.slow
def test_each_strategy_learns_from_a_table(sqlite, algorithm):
    truth = make_shop(sqlite, 400)
    result = sqlite.json("learn", *TABLE, "--algorithm", algorithm)
    assert len(sqlite.rows("vw_customer") ^ truth) <= 4, clauses(result)


@pytest.mark.parametrize("score", SCORES)
def test_each_score_finds_the_planted_rules(sqlite, score):
    truth = make_shop(sqlite, 400)
    sqlite.learn(TASK, "--score", score)
    assert len(sqlite.rows("vw_churn") ^ truth) <= 8


@pytest.mark.parametrize("score", ["m-estimate", "mdl"])
def test_a_tested_score_refuses_a_rule_that_chance_would_give(sqlite, score):
    sqlite.table("member", "customer INTEGER", [(1,), (2,)])
    sqlite.table("gone", "id INTEGER", [(number,) for number in range(1, 11)])
    sqlite.table("stayed", "id INTEGER", [(number,) for number in range(11, 21)])
    task = "churn-customer\nmember-customer(i)\nPositiveTable-gone\nNegativeTable-stayed\n"
    assert counts(sqlite.learn(task, "--score", "laplace")) == [(2, 0)]
    sqlite.learn(task, "--score", score, status=4)


@pytest.mark.threads
def test_the_default_sees_through_noise_alike_on_both_engines(mysql):
    truth = make_shop(mysql, 500, noise=0.08)
    results = [mysql.learn(TASK, "--engine", engine, "--negation") for engine in ENGINES]
    assert clauses(results[0]) == clauses(results[1]) and len(results[0]["rules"]) <= 3
    assert len(mysql.rows("vw_churn") ^ truth) <= 10
    mysql.check_views(results[1], "gone", "stayed")


@pytest.mark.threads
@pytest.mark.parametrize("noise", [0, 0.08])
def test_folds_side_by_side_give_the_figures_of_one_thread(mysql, noise):
    make_shop(mysql, 300, noise=noise)
    results = [mysql.learn(TASK, "--folds", 4, "--threads", threads) for threads in (1, 3)]
    assert (clauses(results[0]), results[0]["validation"]) == (clauses(results[1]), results[1]["validation"])
    assert sum(results[1]["held_out"].values()) == 300


@pytest.mark.parametrize("algorithm", ALGORITHMS[1:])
def test_each_strategy_learns_a_recursion_that_holds_without_the_examples(sqlite, algorithm):
    ancestors, _ = make_tree(sqlite)
    result = sqlite.learn(ANCESTOR, "--algorithm", algorithm)
    assert sqlite.rows("vw_ancestor") == ancestors and result["form"] != "view"


@pytest.mark.parametrize("line", ["", "tbl_ancestor_2Args-A(io)-B(io)\n"])
@pytest.mark.slow
def test_one_target_uses_another(db, line):
    ancestors, foremothers = make_tree(db)
    tasks = [db.file("foremother.task", FOREMOTHER + line), db.file("ancestor.task", ANCESTOR)]
    before = db.objects()
    dry = db.json("learn", "--dry-run", *tasks)
    assert db.objects() == before
    result = db.json("learn", *tasks)
    assert [theory["name"] for theory in result["theories"]] == ["ancestor", "foremother"]
    assert clauses(result) == clauses(dry) and "ancestor(A, B)" in clauses(result)[-1] and len(result["rules"]) == 3
    assert (db.rows("vw_ancestor"), db.rows("vw_foremother")) == (ancestors, foremothers)
    assert result["train"]["tp"] == len(ancestors) + len(foremothers)
    assert "drop that first" in db.run("drop", "ancestor", status=2).stderr


@pytest.mark.parametrize("given, fate", [
    ("churn(C) :- purchase(C, _, A), A >= 90.", "kept"),
    ("churn(C) :- purchase(C, _, A), A >= 70.", "repaired"),
    ("churn(C) :- purchase(C, P, _), product(P, toy).", "repaired"),
    ("churn(C) :- member(C), purchase(C, P, _), product(P, book).", "repaired"),
    ("churn(C) :- member(C), purchase(C, P, A), product(P, toy), A < 30.", "repaired"),
])
def test_a_given_rule_is_kept_or_repaired_and_the_theory_extended(sqlite, given, fate):
    truth = make_shop(sqlite)
    done = sqlite.run("learn", "--from", sqlite.file("expert.rules", given), sqlite.file("the.task", TASK))
    assert f"note: {fate} churn(A)" in done.stderr
    assert sqlite.rows("vw_churn") == truth and sqlite.count("hornview_rules") == 2


def test_a_given_rule_on_a_table_needs_no_anchor(sqlite):
    truth = make_shop(sqlite, 400)
    result = sqlite.json("learn", *TABLE, "--from", sqlite.file("expert.rules", "customer(C) :- purchase(C, _, A), A >= 90."))
    assert any("purchase where amount >= 90" in rule["words"] for rule in result["rules"]) and sqlite.rows("vw_customer") == truth


def test_classes_get_one_view_with_the_prediction(db):
    chance = random.Random(5)
    rows = [(number, chance.randrange(100), chance.choice("xyz")) for number in range(300)]
    grades = {number: "it's high" if size >= 70 else "low" if size < 20 and tag != "x" else "mid" for number, size, tag in rows}
    db.table("part", "id INTEGER PRIMARY KEY, size INTEGER, tag VARCHAR(3), grade VARCHAR(12)", [(*row, grades[row[0]]) for row in rows])
    result = db.json("learn", "--table", "part", "--class", "grade", "--folds", "3")
    assert db.columns("vw_part") == ["id", "grade"] and db.rows("vw_part") == set(grades.items())
    assert {rule["class"] for rule in result["rules"]} == set(grades.values())
    assert result["train"]["accuracy"] == 1 and result["held_out"]["accuracy"] > 0.95
    assert result["held_out"]["majority"] == pytest.approx(list(grades.values()).count("mid") / 300, abs=1e-4)
    db.insert("part", [(1000, 95, "x", None)])
    assert (1000, "it's high") in db.rows("vw_part")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_time_limit_ends_each_strategy(sqlite, algorithm):
    make_shop(sqlite, 3000, noise=0.3)
    done = sqlite.attempt("learn", "--format", "json", "--algorithm", algorithm, "--run-time", "1ms", sqlite.file("the.task", TASK))
    assert done.returncode in (0, 4) and "--run-time" in done.stdout


ALEPH = """:- modeh(1, big(+box)).
:- modeb(*, holds(+box, -item)).
:- modeb(1, weighs(+item, -kilos)).
:- modeb(1, shape(+item, #shape)).
:- modeb(1, round(+item)).
:- modeb(1, gteq(+kilos, #real)).
:- modeb(1, inside(+item, [-item])).
:- set(noise, 2).
:- [items].
gteq(X, Y) :- number(X), X >= Y, !.
heavy(I) :- weighs(I, W), gteq(W, 5).
round(I) :- shape(I, ball(_)).
flat(I) :- shape(I, sheet).
"""


def test_an_aleph_problem_becomes_tables_and_a_task(db):
    db.file("items.pl", "".join(f"holds(b{n}, i{n}).\nweighs(i{n}, {n}).\nshape(i{n}, {'ball(2, 3)' if n % 2 else 'sheet'}).\n" for n in range(20)))
    db.file("box.f", "".join(f"big(b{n}).\n" for n in range(11, 20, 2)))
    db.file("box.n", "".join(f"big(b{n}).\n" for n in range(20) if n < 10 or n % 2 == 0))
    task = db.folder / "box.task"
    warnings = db.run("load", db.file("box.b", ALEPH), "--task-out", task).stderr
    for named in ("left out gteq/2", "left out heavy/1: it needs gteq/2", "left out round/1", "inside", "--max-negatives"):
        assert named in warnings
    assert db.count('"vw_flat_1Args"') == 10
    assert clauses(db.json("learn", task)) in [[f"big(A) :- holds(A, B), {body}"] for body in (
        "weighs(B, C), C >= 10, shape(B, 'ball(2,3)')", "shape(B, 'ball(2,3)'), weighs(B, C), C >= 10")]


def test_an_aleph_problem_without_examples_loads_nothing(sqlite):
    sqlite.file("items.pl", "holds(a, b).\n")
    assert "box.f" in sqlite.run("load", sqlite.file("box.b", ALEPH), status=2).stderr
    assert sqlite.objects() == set()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["member", "length", "add"])
def test_a_program_holds_on_larger_inputs(connect, name):
    small, large = connect("sqlite"), connect("sqlite")
    for db, program in ((small, programs.bratko(name, 3)), (large, programs.bratko(name, 4))):
        db.load(program.facts())
        db.load(program.examples(), "--as", "yes", "--negatives-as", "no")
    train = large.score(program.task(), ".\n".join(clauses(small.learn(program.task()))) + ".")["train"]
    assert (train["fp"], train["fn"]) == (0, 0)


@pytest.mark.slow
def test_the_defaults_beat_foil_on_the_given_folds(connect, data):
    foil = {"mutagenesis": (89.4, 5), "amine": (87.5, 22), "toxic": (91.0, 19)}
    gains = []
    for problem in problems.public(data)[:3]:
        db = connect("sqlite")
        task = db.folder / f"{problem.name}.task"
        db.run("load", problem.write(db.folder / problem.name, problem.folds[0]), "--task-out", task)
        right = rules = size = 0
        for number, fold in enumerate(problem.folds):
            learned = None
            for examples in (problem.training(number), fold):
                db.load("".join([f"{fact}.\n" for fact in examples.positives] + [f":- {fact}.\n" for fact in examples.negatives]),
                        "--replace", "--as", f"{problem.name}_positives", "--negatives-as", f"{problem.name}_negatives")
                learned = learned or clauses(db.json("learn", task, "--negation", "--dry-run"))
            tested = db.score(task.read_text(), ".\n".join(learned) + ".")["train"]
            right, rules, size = right + tested["tp"] + tested["tn"], rules + len(learned), size + sum(tested.values())
        gains.append(100 * right / size - foil[problem.name][0])
        assert rules / 10 <= foil[problem.name][1]
    assert min(gains) >= -1 and sum(gains) / 3 >= 1, gains
