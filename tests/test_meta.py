"""`discover` on task files: types, modes and the properties of relations, and their use in the search."""

import itertools
import sys

import pytest

import thesis
from harness import ENGINES, ROOT, clauses

sys.path.insert(0, str(ROOT / "bench"))
import lists  # noqa: E402


def remarks(task, title):
    return {line[len(f"# {title}("):-1] for line in task.splitlines() if line.startswith(f"# {title}(")}


def test_merge_has_the_papers_types_modes_and_symmetry(db):
    db.load(lists.merge_background())
    db.load(lists.merge_examples(), "--as", "yes", "--negatives-as", "no")
    task = db.run("discover", db.file("merge.task", lists.MERGE_TASK)).stdout
    assert remarks(task, "Type") == {"merge(t1, t1, t1)", "less(t2, t2)", "less_eq(t2, t2)", "comp(t1, t2, t1)"}
    assert remarks(task, "Mode") == {"merge(+, +, -)", "merge(+, -, +)", "merge(-, +, +)", "less(-, +)", "less(+, -)", "comp(+, -, -)", "comp(-, +, +)"}
    assert remarks(task, "Symmetry") == {"merge(*, *, -)"}
    assert db.run("discover", db.file("again.task", task)).stdout == task


def test_types_save_the_candidates_that_cover_nothing(sqlite):
    sqlite.table("owns", "person INTEGER, pet INTEGER", [(person, 100 + person) for person in range(10)])
    sqlite.table("dog", "pet INTEGER", [(100 + person,) for person in range(5)])
    sqlite.table("yes", "person INTEGER", [(person,) for person in range(5)])
    sqlite.table("no", "person INTEGER", [(person,) for person in range(5, 10)])
    task = "walks-who(:p)\nowns-person(ion:p)-pet(ion:q)\ndog-pet(ion:q)\nPositiveTable-yes\nNegativeTable-no"
    typed, plain = sqlite.learn(task), sqlite.learn(task.replace("(:p)", "").replace(":p", "").replace(":q", ""))
    assert clauses(typed) == clauses(plain) == ["walks(A) :- owns(A, B), dog(B)"]
    assert typed["stats"]["candidates"] < plain["stats"]["candidates"]


@pytest.fixture
def numbers(sqlite):
    pairs = list(itertools.product(range(8), repeat=2))
    for name, holds in [("below", lambda a, b: a < b), ("upto", lambda a, b: a <= b), ("near", lambda a, b: abs(a - b) == 1),
                        ("yes", lambda a, b: b - a > 2), ("no", lambda a, b: b - a <= 2)]:
        sqlite.table(name, "x INTEGER, y INTEGER", [pair for pair in pairs if holds(*pair)])
    return sqlite.run("discover", sqlite.file("t", "t-a-b\nbelow-x-y\nupto-x-y\nnear-x-y\nPositiveTable-yes\nNegativeTable-no")).stdout


def test_orders_and_neighbours_are_recognised(numbers):
    assert {line[:-len("-x-y")] for line in numbers.splitlines() if line.endswith("-x-y")} == {
        "ANTISYMMETRIC-below", "IRREFLEXIVE-below", "TRANSITIVE-below", "ANTISYMMETRIC-upto", "REFLEXIVE-upto", "TRANSITIVE-upto",
        "SYMMETRIC-near", "IRREFLEXIVE-near"}


@pytest.mark.parametrize("keyword", ["SYMMETRIC", "ANTISYMMETRIC", "REFLEXIVE", "TRANSITIVE"])
def test_each_property_saves_candidates_and_keeps_the_rule(sqlite, numbers, keyword):
    def learn(kept):
        task = "\n".join(line for line in numbers.splitlines() if not line.endswith("-x-y") or line.startswith(f"{kept}-"))
        return sqlite.learn(task, "--max-depth", 3, "--beam", 1000, "--lookahead", 0, "--keep-candidates", "--max-negatives", 0)

    plain, pruned = learn("nothing"), learn(keyword)
    assert pruned["train"] == plain["train"] and plain["train"]["fn"] == 0
    assert pruned["stats"]["candidates"] < plain["stats"]["candidates"]


@pytest.mark.parametrize("engine", ENGINES)
def test_table_lines_may_leave_their_modes_out(db, engine):
    thesis.load_family(db)
    assert clauses(db.learn(thesis.MOTHER.replace("(ion)", ""), "--engine", engine)) == ["mother(A, B) :- parent(A, B), female(A)"]


@pytest.mark.slow
def test_functions_are_relaxed_when_they_hide_the_rule(sqlite):
    """The paper's sublist1: it needs conc with only its last argument known, which is no function."""
    short = lists.lists(3)
    sqlite.load("".join(f"conc({lists.spell(a)}, {lists.spell(b)}, {lists.spell(a + b)}).\n" for a in short for b in short if len(a + b) <= 3))
    truth = {(whole[i:j], whole) for whole in short for i in range(4) for j in range(i, 4)}
    sqlite.load("".join(f"sublist({lists.spell(a)}, {lists.spell(b)}).\n" for a, b in sorted(truth)), "--as", "yes")
    done = sqlite.run("learn", sqlite.file("t", "sublist-S-L\ntbl_conc_3Args-A-B-C\nPositiveTable-yes"))
    assert "trying again without the FUNCTION lines" in done.stderr
    assert sqlite.rows("vw_sublist") == sqlite.rows("yes")
    assert len(sqlite.json("show", "sublist")["rules"]) == 1
