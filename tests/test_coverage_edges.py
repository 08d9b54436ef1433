"""Values, types and rules at the edges of what the coverage engines and type discovery handle."""

import re

import pytest

from harness import ENGINES, clauses, counts

EXAMPLES = "PositiveTable-yes\nNegativeTable-no"


def examples(db, positives, negatives, column="id INTEGER"):
    db.table("yes", column, [(value,) for value in positives])
    db.table("no", column, [(value,) for value in negatives])


@pytest.mark.parametrize("engine", ENGINES)
def test_a_large_sum_is_not_rounded_up(sqlite, engine):
    totals = [500_000_000_000, 700_000_000_001, 123_456_789_012_345, 9_007_199_254_740_881]
    sqlite.table("paid", "id INTEGER, cents INTEGER", [(i, part) for i, total in enumerate(totals) for part in (1, total - 1)])
    examples(sqlite, range(len(totals)), [9])
    rules = "".join(f"t(A) :- aggregate(sum(C), paid(A, C), S), S = {total}.\n" for total in totals)
    assert counts(sqlite.score(f"t-id\npaid-id(i)-cents(t)\n{EXAMPLES}", rules, "--engine", engine)) == [(1, 0)] * len(totals)


def test_discovery_keeps_the_types_that_the_task_declares(sqlite):
    sqlite.table("owns", "person INTEGER, pet INTEGER", [(i, 9 - i) for i in range(10)])
    sqlite.table("dog", "pet INTEGER", [(i,) for i in range(5)])
    examples(sqlite, range(5, 10), range(5))
    task = f"t-who(:person)\nowns-person(i:person)-pet(n:pet)\ndog-pet\nTYPE_CONSTANTS-person-3\n{EXAMPLES}"
    found = sqlite.run("discover", sqlite.file("t", task)).stdout
    assert "owns-person(i:person)-pet(n:pet)" in found and re.search(r"^dog-pet\(\w+\)$", found, re.M)
    assert sqlite.run("discover", sqlite.file("again", found)).stdout == found


def test_discovery_joins_text_that_differs_only_in_case_where_the_server_does(sqlite):
    column = "mail TEXT COLLATE NOCASE"
    sqlite.table("member", column, [(f"user{i}@example.org",) for i in range(5)])
    examples(sqlite, [f"USER{i}@EXAMPLE.ORG" for i in range(5)], [f"USER{i}@EXAMPLE.ORG" for i in range(5, 10)], column)
    assert clauses(sqlite.learn(f"t-who\nmember-mail\n{EXAMPLES}")) == ["t(A) :- member(A)"]


def test_a_fixpoint_keeps_rows_apart_whatever_their_text(sqlite):
    pairs = [("a\x1fb", "c"), ("a", "b\x1fc")]
    sqlite.table("edge", "x TEXT, y TEXT", pairs)
    sqlite.table("yes", "x TEXT, y TEXT", pairs)
    sqlite.table("no", "x TEXT, y TEXT", [("c", "a")])
    rules = "t(A, B) :- path(A, B).\npath(A, B) :- edge(A, B).\npath(A, B) :- edge(A, C), path(C, B)."
    assert counts(sqlite.score(f"t-x-y\nedge-x(ion)-y(ion)\n{EXAMPLES}", rules)) == [(2, 0)]


def test_a_given_rule_with_many_like_joins_is_searched_for_helpers(sqlite):
    """Trying every order of its twelve joins would take hours."""
    kinds = range(12)
    rows = [(example, 100 * example + kind, kind) for example in range(24) for kind in kinds if kind != example - 12]
    sqlite.table("has", "id INTEGER, part INTEGER", [row[:2] for row in rows])
    sqlite.table("kind", "part INTEGER, kind INTEGER", [row[1:] for row in rows])
    examples(sqlite, range(12), range(12, 24))
    task = f"t-id(:id)\nhas-id(i:id)-part(n:part)\nkind-part(o:part)-kind(c)\n{EXAMPLES}"
    rule = "t(A) :- " + ", ".join(f"has(A, B{kind}), kind(B{kind}, {kind})" for kind in kinds) + "."
    assert counts(sqlite.learn(task, "--from", sqlite.file("given", rule), "--invent", "--max-depth", 24, timeout=60)) == [(12, 0)]


def test_a_made_up_type_name_is_not_one_that_the_task_uses(sqlite):
    sqlite.table("owns", "person INTEGER, pet INTEGER", [(i, 100 + i) for i in range(10)])
    examples(sqlite, range(5), range(5, 10))
    found = sqlite.run("discover", sqlite.file("t", f"t-who\nowns-person-pet(:t1)\n{EXAMPLES}")).stdout
    assert "# Type(owns(t2, t1))" in found


def test_a_rule_whose_constants_and_anchor_need_too_many_variables_is_refused(sqlite):
    names = [f"c{i}" for i in range(119)]
    for table in "t", "u":
        sqlite.table(table, f"id INTEGER PRIMARY KEY, y INTEGER, {', '.join(f'{name} INTEGER' for name in names)}", [(i, i % 2, *[0] * len(names)) for i in range(4)])
    columns = "-".join(f"{name}(c)" for name in names)
    task = f"TARGET_TABLE-t-id\nPOSITIVE-`y = 1`\nt-id(n)-{columns}\nu-id(n)-{columns}\nJOIN-u-id-t-id"
    rule = "t(A) :- " + ", ".join(f"u(A, {', '.join([str(value)] * len(names))})" for value in range(4)) + "."
    assert "too many variables" in sqlite.run("score", sqlite.file("t", task), sqlite.file("r", rule), status=2).stderr


@pytest.mark.parametrize("engine", ENGINES)
def test_a_sample_has_the_rows_of_a_given_rule_that_leaves_the_modes(sqlite, engine):
    sqlite.table("next", "x INTEGER, y INTEGER", [(i, i + 1) for i in range(100)])
    sqlite.table("good", "y INTEGER", [(i,) for i in range(50)])
    examples(sqlite, range(49), range(49, 100))
    rule = "t(A) :- next(A, B), good(B)"
    result = sqlite.learn(f"t-x\nnext-x(i)-y(c)\ngood-y(i)\n{EXAMPLES}", "--from", sqlite.file("given", f"{rule}."), "--sample", 20, "--engine", engine)
    assert clauses(result) == [rule]
