"""Each kind of condition is found, and means the same to every engine, server and command."""

import random
import re

import pytest

from harness import clauses, counts
from plants import PLANTS, ROWS, children, each_thing, make_everything, things
from test_handover import prolog_rows, spelled
from test_table_learner import words

QUESTION = ["--table", "thing", "--positive", "bad = 1"]
QUICK = [*QUESTION, "--folds", 0]


def learn_plant(db, name):
    make, expected = PLANTS[name]
    planted = make(db, random.Random(name))
    result = db.json("learn", *QUICK, "--engine", "memory")
    assert len(words(result)) == 1 and all(part in words(result)[0] for part in expected), words(result)
    assert db.rows("vw_thing") == planted
    return result, planted


@pytest.mark.parametrize("name", PLANTS)
def test_a_condition_is_found_and_read_back_alike_by_both_engines(db, name):
    result, planted = learn_plant(db, name)
    other = db.json("learn", *QUICK, "--engine", "sql", "--dry-run")
    assert (clauses(other), other["scorecard"]) == (clauses(result), result["scorecard"])
    task = db.run("discover", *QUESTION).stdout
    for engine in ("memory", "sql"):
        assert counts(db.score(task, clauses(result)[0] + "\n", "--engine", engine)) == counts(result)


@pytest.mark.parametrize("name", PLANTS)
def test_a_condition_is_explained_and_exported(sqlite, connect, name):
    result, planted = learn_plant(sqlite, name)
    inside, outside = min(planted)[0], min({(n,) for n in range(1, ROWS + 1)} - planted)[0]
    explained = sqlite.json("explain", "thing", inside, outside)["rows"]
    assert [row["covered"] for row in explained] == [True, False]
    for row in explained:
        conditions = row["rules"][0]["conditions"]
        assert all(condition["holds"] for condition in conditions) == row["covered"]
        assert all(condition["facts"][0]["holds"] == condition["holds"] for condition in conditions)
    assert prolog_rows(sqlite, "thing", "thing") == spelled(planted)
    copy = connect("mariadb")
    PLANTS[name][0](copy, random.Random(name))
    copy.client(sqlite.run("export", "thing", "--dialect", "mysql").stdout)
    assert copy.rows("vw_thing") == planted and copy.count("vw_thing_scorecard") == ROWS


def test_unlike_numbers_are_not_compared(sqlite):
    rng = random.Random(1)
    things(sqlite, rng, "education INT, payment INT", lambda n: [rng.randrange(20), rng.randrange(20)], lambda n, a, b: a <= b)
    result = sqlite.json("learn", *QUICK)
    said = " ".join(words(result) + words(result["scorecard"]))
    assert "payment" in said and not re.search(r"[<>=/-] (payment|education)", said)


def test_a_value_that_few_rows_share_stays_out_of_rules(sqlite):
    rng = random.Random(1)
    things(sqlite, rng, "email TEXT, last_name TEXT", lambda n: [f"u{n}@h{n // 8}.example", f"name{n // 8}"], lambda n, *_: n // 8 % 5 == 0)
    assert "@" not in sqlite.run("learn", *QUICK, status=4).stdout


def test_an_id_that_has_a_table_is_no_threshold(sqlite):
    rng = random.Random(1)
    sqlite.table("shop", "id INT PRIMARY KEY, size INT", [(n, rng.randrange(9)) for n in range(1, 401)])
    things(sqlite, rng, "shop_id INT", lambda n: [rng.randint(1, 400)], lambda n, shop: shop > 300)
    assert sqlite.json("learn", *QUICK, status=4)["rules"] == []


def test_recent_rows_are_set_against_earlier_ones(db):
    rng = random.Random(1)
    logins = each_thing(lambda: [(day,) for day in ["2024-06-20", "2023-01-10", rng.choice(["2024-06-20", "2023-01-10"])] * rng.randint(1, 6)])
    children(db, "login", "made DATE", logins)
    planted = things(db, rng, "seen DATE", lambda n: ["2024-07-01"], lambda n, seen: logins[n][2] == ("2023-01-10",))
    result = db.json("learn", *QUICK, "--as-of", "seen")
    assert " days before this thing.seen) / (the number of its rows in login where " in words(result)[0]
    assert db.rows("vw_thing") == planted


@pytest.mark.slow
@pytest.mark.parametrize("question", [["--positive", "bad = 1"], ["--value", "score"]])
def test_random_labels_give_no_rule_whatever_the_columns(connect, question):
    statuses = []
    for seed in range(20):
        db = connect("sqlite")
        make_everything(db, seed)
        statuses.append(db.attempt("learn", "--table", "thing", *question, "--folds", 0).returncode)
    assert set(statuses) <= {0, 4} and statuses.count(4) >= 19, statuses


def test_finding_nothing_says_what_was_tried(sqlite):
    make_everything(sqlite, 1)
    sqlite.table("island", "code TEXT", [("x",)])
    done = sqlite.run("learn", *QUICK, status=4)
    for part in ("values of each row, from thing, ", "the nearest miss is \"", "examples are positive, against ", "what to try: "):
        assert part in done.stderr
    nearest = sqlite.json("learn", *QUICK, status=4)["diagnosis"]["nearest"]
    assert nearest["base_rate"] == pytest.approx(sqlite.count("thing WHERE bad = 1") / sqlite.count("thing"))
    assert nearest["precision"] > nearest["base_rate"]


@pytest.mark.slow
def test_a_student_and_a_professor_share_a_paper(sqlite, data):
    sqlite.login[1].write_bytes((data / "tables/uwcse.db").read_bytes())
    first = words(sqlite.json("learn", "--table", "pair", "--positive", "label = 1", "--exclude", "pair.fold", "--folds", 0))[0]
    assert "has a row in author with a row in author (called author #2) with the same paper_id where " in first
    assert "person_id = this pair.student" in first and "person_id = this pair.professor" in first


LATEST = "payment(_, A, D, S, X), \\+ (payment(_, A, E, _, _), E {} D), \\+ is_null(D)"


@pytest.mark.parametrize("sign", "<>")
def test_sorting_for_the_latest_row_keeps_ties_and_nulls(db, sign):
    rng = random.Random(1)
    payments = each_thing(lambda: [(rng.choice([None, "2024-01-01", "2024-01-02"]), rng.choice(["p", "q", None]), rng.choice([None, *range(20)]))
                                   for _ in range(rng.randrange(5))])
    children(db, "payment", "made DATE, status VARCHAR(1), amount INT", payments)
    things(db, rng, "size INT", lambda n: [1], lambda n, size: n % 3 == 0)
    task = db.run("discover", *QUESTION).stdout
    rows = LATEST.format(sign)
    rules = [f"thing(A) :- {body}" for body in (f"{rows}, S = p", f"\\+ ({rows}, X < 9)", f"aggregate(max(X), ({rows}, S = q), M), M < 12")]
    memory, sql = (counts(db.score(task, ".\n".join(rules) + ".\n", "--engine", engine)) for engine in ("memory", "sql"))
    extremes = [[row for row in own if row[0] == (max if sign == ">" else min)((day for day, *_ in own if day), default="")] for own in payments.values()]
    assert memory == sql and sum(sql[0]) == sum(any(status == "p" for _, status, _ in own) for own in extremes)


def test_the_view_of_the_latest_row_does_not_try_every_pair(sqlite):
    learn_plant(sqlite, "the_latest_row")
    script = sqlite.run("export", "thing").stdout
    assert "ORDER BY" in script and "NOT EXISTS" not in script
