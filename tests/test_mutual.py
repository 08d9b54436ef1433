"""Several targets that need each other."""

import random

import pytest

from harness import ENGINES, clauses

NUMBERS = "zero-n(ion)\nsucc-a(ion)-b(ion)\n"


def write_tasks(db, truths, universe, lines, *, plus="", names_others=False, negatives=True):
    paths = []
    for name, members in truths.items():
        db.table(f"{name}_yes", "n INT", [(n,) for n in members])
        db.table(f"{name}_nay", "n INT", [(n,) for n in universe if n not in members])
        text = f"{name}-N{plus}\n{lines[name] if isinstance(lines, dict) else lines}PositiveTable-{name}_yes\n"
        text += f"NegativeTable-{name}_nay\n" if negatives else ""
        text += "".join(f"vw_{other}-N(ion)\n" for other in truths if names_others and other != name)
        paths.append(db.file(f"{name}.task", text))
    return paths


def remainders(db, names, top=20, lines=NUMBERS, **options):
    db.table("zero", "n INT", [(0,)])
    db.table("succ", "a INT, b INT", [(n, n + 1) for n in range(top)])
    truths = {name: range(rest, top + 1, len(names)) for rest, name in enumerate(names)}
    return write_tasks(db, truths, range(top + 1), lines, **options)


def check_beyond(db, names, top=20):
    db.insert("succ", [(n, n + 1) for n in range(top, 41)])
    for rest, name in enumerate(names):
        db.run("refresh", name)
        assert db.rows(f"vw_{name}") == {(n,) for n in range(rest, 42, len(names))}


@pytest.mark.parametrize("top, options", [
    (20, {}), (9, {}), (20, {"plus": "+"}), (19, {"plus": "+", "negatives": False}), (20, {"names_others": True}),
    (19, {"negatives": False}), (20, {"lines": "zero-n\nsucc-a-b\n"}),
    (20, {"lines": {"even": NUMBERS, "odd": "succ-a(ion)-b(ion)\n"}}),
], ids=str)
def test_even_and_odd_are_exact_beyond_the_examples(sqlite, top, options):
    result = sqlite.json("learn", *remainders(sqlite, ["even", "odd"], top, **options))
    assert sorted(clauses(result)) == ["even(A) :- succ(B, A), odd(B)", "even(A) :- zero(A)", "odd(A) :- succ(B, A), even(B)"]
    assert result["warnings"] == []
    check_beyond(sqlite, ["even", "odd"], top)
    sqlite.run("check", "odd", status=0 if options.get("negatives", True) else 5)


def test_a_rule_for_one_example_stays_if_the_theory_is_exact_with_it(sqlite):
    sqlite.table("zero", "n INT", [(0,)])
    sqlite.table("spare", "n INT", [(50,)])
    sqlite.table("succ", "a INT, b INT", [(n, n + 1) for n in range(20)])
    truths = {"even": [*range(0, 21, 2), 50], "odd": range(1, 21, 2)}
    sqlite.run("learn", *write_tasks(sqlite, truths, [*range(21), 50], NUMBERS + "spare-n(ion)\n"))
    assert sqlite.rows("vw_even") == {(n,) for n in truths["even"]}


@pytest.mark.parametrize("engine", ENGINES)
def test_three_targets_count_in_turn(sqlite, engine):
    names = ["none", "one", "two"]
    assert len(clauses(sqlite.json("learn", "--engine", engine, "--negation", "--max-depth", 2, *remainders(sqlite, names)))) == 4
    check_beyond(sqlite, names)


def test_true_and_false_formulas_need_themselves_and_each_other(sqlite):
    rng = random.Random(2)
    value = {n: n % 2 == 0 for n in range(12)}
    negations, conjunctions = [], []
    for n in range(12, 150):
        left, right = rng.sample(range(n), 2)
        if n % 2:
            negations.append((n, left))
            value[n] = not value[left]
        else:
            conjunctions.append((n, left, right))
            value[n] = value[left] and value[right]
    sqlite.table("high", "n INT", [(n,) for n in range(0, 12, 2)])
    sqlite.table("low", "n INT", [(n,) for n in range(1, 12, 2)])
    sqlite.table("inverts", "n INT, a INT", negations)
    sqlite.table("joins", "n INT, a INT, b INT", conjunctions)
    truths = {"holds": [n for n in range(100) if value[n]], "fails": [n for n in range(100) if not value[n]]}
    lines = "high-n(io)\nlow-n(io)\ninverts-n(i)-a(n)\njoins-n(i)-a(n)-b(n)\n"
    sqlite.json("learn", *write_tasks(sqlite, truths, range(100), lines, plus="+"))
    assert sqlite.rows("vw_holds") == {(n,) for n in value if value[n]}
    assert sqlite.rows("vw_fails") == {(n,) for n in value if not value[n]}


def test_another_target_builds_on_the_pair(sqlite):
    tasks = remainders(sqlite, ["even", "odd"])
    sqlite.table("red", "n INT", [(n,) for n in range(21) if n % 5 < 3])
    wanted = [n for n in range(1, 21, 2) if n % 5 < 3]
    tasks += write_tasks(sqlite, {"red_odd": wanted}, range(21), "red-n(ion)\n")
    assert sqlite.json("learn", *tasks)["train"]["fn"] == 0
    assert sqlite.rows("vw_red_odd") == {(n,) for n in wanted}
    assert "vw_red_odd needs vw_odd" in sqlite.run("drop", "odd", status=2).stderr


def test_each_theory_is_whole_by_itself(db):
    tasks = remainders(db, ["even", "odd"], top=10)
    evens = {(n,) for n in range(0, 11, 2)}
    assert db.json("learn", "--dry-run", "--max-depth", 2, *tasks)["train"]["fn"] == 0 and "vw_even" not in db.objects()
    theories = {theory["name"]: theory for theory in db.json("learn", "--max-depth", 2, *tasks)["theories"]}
    db.check_views(theories["even"], "even_yes", "even_nay")
    assert db.rows(theories["odd"]["helpers"][0]["view"]) == evens
    assert db.json("check", "even")["problems"] == []
    assert [row["covered"] for row in db.json("explain", "even", 8, 9)["rows"]] == [True, False]
    assert "odd(A) :- succ(B, A), even(B)" in db.run("report", "even").stdout

    db.run("learn", tasks[0], "--min-positives", 1)
    db.run("rollback", "even")
    check_beyond(db, ["even", "odd"], top=10)
    script = db.run("export", "even", "--format", "sql").stdout
    db.run("drop", "even")
    assert len(db.rows("vw_odd")) == 21
    db.run("drop", "odd")
    assert not [name for name in db.objects() if name.startswith(("vw_", "hornview_fix"))]
    db.client(script)
    assert db.rows("vw_even") == {(n,) for n in range(0, 42, 2)}


@pytest.mark.parametrize("engine", ENGINES)
def test_score_counts_what_the_rules_derive_together(sqlite, engine):
    even, _ = remainders(sqlite, ["even", "odd"])
    steps = "even(A) :- succ(B, A), odd(B).\nodd(A) :- succ(B, A), even(B).\n"
    for rules, derived in (steps, 0), (steps + "even(A) :- zero(A).\n", 11):
        train = sqlite.json("score", "--engine", engine, even, sqlite.file("the.rules", rules))["train"]
        assert (train["tp"], train["fp"]) == (derived, 0)
    assert "recursive helper" in sqlite.run("learn", even, "--from", sqlite.file("the.rules", steps), status=2).stderr


def test_folds_are_learned_together_too(sqlite):
    """The fold that holds zero out has no base case, and so misses its share of the positives."""
    held_out = sqlite.json("learn", "--folds", 3, *remainders(sqlite, ["even", "odd"], top=29))["held_out"]
    assert held_out["tp"] + held_out["fn"] == 30 and held_out["tp"] >= 20 and held_out["fp"] == 0


def test_targets_that_only_restate_each_other_get_a_warning(sqlite):
    sqlite.table("partner", "a INT, b INT", [(n, n ^ 1) for n in range(40)])
    sqlite.table("known", "n INT", [(0,), (3,), (4,)])
    left = [n + (n // 2) % 2 for n in range(0, 40, 2)]
    tasks = write_tasks(sqlite, {"east": left, "west": [n ^ 1 for n in left]}, range(40), "known-n(ion)\npartner-a(ion)-b(ion)\n")
    result = sqlite.json("learn", *tasks)
    assert result["helpers"] == [] and result["train"]["tp"] == 6
    assert ["is poor" in warning for warning in result["warnings"]] == [True, True]
