"""The clause learner at its limits: given rules that it has no need of, wide tables, and too little time."""

import random

import pytest

from harness import ENGINES, clauses

PEOPLE = range(60)


def task(db, positives, lines):
    db.table("yes", "id INT", [(n,) for n in positives])
    db.table("nay", "id INT", [(n,) for n in PEOPLE if n not in positives])
    return f"good-Id\n{lines}PositiveTable-yes\nNegativeTable-nay\n"


@pytest.mark.parametrize("body", [
    "aggregate(count, buy(A, _), N), N >= 2, N < 4",
    "aggregate(count, buy(A, _), N), N >= 2, N < 5",
    "aggregate(count, buy(A, _), N), aggregate(sum(X), buy(A, X), S), Q is S / N, Q > 0, Q < 2, N >= 1",
], ids=["right", "too wide", "ratio"])
def test_a_given_rule_may_test_one_aggregate_twice(sqlite, body):
    sqlite.table("buy", "id INT, n INT", [(n, k) for n in PEOPLE for k in range(n % 6)])
    wanted = [n for n in PEOPLE if n % 6 in (2, 3)]
    text = task(sqlite, wanted, "buy-id(i)-n(n)\n")
    given = sqlite.file("given.rules", f"good(A) :- {body}.\n")
    for engine in ENGINES:
        assert len(sqlite.learn(text, "--from", given, "--engine", engine)["rules"]) == 1
        assert sqlite.rows("vw_good") == {(n,) for n in wanted}


def test_every_given_rule_is_kept_or_said_to_be_dropped(sqlite):
    for name, members in {"red": range(10), "blue": [10], "pink": [1, 2]}.items():
        sqlite.table(name, "id INT", [(n,) for n in members])
    text = task(sqlite, range(11), "red-id(i)\nblue-id(i)\npink-id(i)\n")
    given = sqlite.file("given.rules", "good(A) :- red(A).\ngood(A) :- blue(A).\ngood(A) :- pink(A).\n")
    done = sqlite.run("learn", sqlite.file("the.task", text), "--from", given)
    assert sqlite.rows("vw_good") == {(n,) for n in range(11)}
    assert "kept good(A) :- blue(A)" in done.stderr
    assert "dropped good(A) :- pink(A): every positive is covered" in done.stderr


@pytest.mark.parametrize("n_listed, warned", [(30, False), (20, True)], ids=["exact", "not exact"])
def test_a_table_with_many_columns_that_may_join_is_joined_by_its_first(sqlite, n_listed, warned):
    names = [f"c{place}" for place in range(8)]
    sqlite.table("wide", ", ".join(f"{name} INT" for name in names), [[n + 100 * place for place in range(8)] for n in range(n_listed)])
    result = sqlite.learn(task(sqlite, range(30), "wide" + "".join(f"-{name}(ion)" for name in names) + "\n"), "--max-depth", 1)
    assert clauses(result) == ["good(A) :- wide(A, _, _, _, _, _, _, _)"]
    assert ["the modes of wide allow more than 2000 ways" in warning for warning in result["warnings"]] == [True] * warned


@pytest.mark.parametrize("options", [[], ["--invent"]], ids=["plain", "invent"])
def test_folds_that_run_out_of_time_are_said_to(sqlite, options):
    """One table gives a rule at once. The search for a better one, in a random graph, has no end."""
    rng = random.Random(1)
    sqlite.table("red", "id INT", [(n,) for n in range(20)])
    for name in "likes", "knows", "meets":
        sqlite.table(name, "a INT, b INT", {(rng.choice(PEOPLE), rng.choice(PEOPLE)) for _ in range(300)})
    lines = "red-id(io)\n" + "".join(f"{name}-a(ion)-b(ion)\n" for name in ("likes", "knows", "meets"))
    result = sqlite.learn(task(sqlite, range(30), lines), "--beam", 1000, "--max-depth", 12, "--max-negatives", 0,
                          "--folds", 2, "--run-time", "3s", *options)
    assert result["stopped"] == "ran out of time (--run-time)"
    assert "--run-time cut the search short in 2 of 2 folds, so the held-out figures may be too low" in result["warnings"]
