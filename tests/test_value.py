"""--value: a scorecard for a number."""

import math
import random

import pytest

from harness import ENGINES, clauses
from plants import children
from test_table_learner import words

SPEND = ["--table", "account", "--value", "spend"]
NOISE = 10


def expected_spend(plan, seats):
    return 100 + 200 * (plan == "pro") - 40 * (seats < 20)


def accounts(db, n_rows=1500, unit=1, kind="DECIMAL(12, 2)"):
    rng = random.Random(1)
    rows = [(n, rng.choice(["pro", "free", "team", "trial"]), rng.randrange(5, 100, 10)) for n in range(1, n_rows + 1)]
    db.table("account", f"id INT PRIMARY KEY, plan VARCHAR(9), seats INT, opened DATE, spend {kind}",
             [(*row, "2024-01-31", round(expected_spend(*row[1:]) + rng.gauss(0, NOISE), 2) * unit) for row in rows])
    return {n: expected_spend(plan, seats) * unit for n, plan, seats in rows}


def predictions(db):
    return {key: float(prediction) for key, prediction in db.sql("SELECT id, prediction FROM vw_account_scorecard")}


def mean(db, where="1 = 1"):
    return float(db.sql(f"SELECT AVG(spend) FROM account WHERE {where}")[0][0])


def test_a_number_is_predicted_and_its_high_segment_published(every):
    expected = accounts(every)
    result = every.json("learn", *SPEND)
    assert words(result) == ["plan is 'pro'"] and result["warnings"] == []
    assert every.rows("vw_account") == set(every.sql("SELECT id FROM account WHERE plan = 'pro'"))
    assert predictions(every) == pytest.approx(expected, abs=NOISE / 2)
    assert result["value"] == {"expression": "spend", "mean": pytest.approx(mean(every)), "view_mean": pytest.approx(mean(every, "plan = 'pro'"))}
    assert result["rules"][0]["mean"] == pytest.approx(mean(every, "plan = 'pro'"))
    spread = math.sqrt(sum((float(spend) - result["value"]["mean"]) ** 2 for spend, in every.sql("SELECT spend FROM account")) / len(expected))
    held_out = result["validation"]
    assert held_out["rmse"] == pytest.approx(NOISE, rel=0.1) and held_out["mae"] == pytest.approx(NOISE * math.sqrt(2 / math.pi), rel=0.1)
    assert held_out["baseline_rmse"] == pytest.approx(spread, rel=0.01)


@pytest.mark.parametrize("unit", [1e-7, 1e9, -1])
def test_the_unit_does_not_matter(mysql, unit):
    expected = accounts(mysql, unit=unit, kind="DOUBLE")
    mysql.run("learn", *SPEND, "--folds", 0)
    assert predictions(mysql) == pytest.approx(expected, abs=abs(unit) * NOISE / 2)


def test_engines_samples_and_task_files_agree(db):
    expected = accounts(db, 4000)
    results = [db.json("learn", *SPEND, "--sample", 1000, "--engine", engine) for engine in ENGINES]
    results.append(db.learn(db.run("discover", *SPEND).stdout, "--sample", 1000))
    assert all((clauses(result), result["scorecard"]) == (clauses(results[0]), results[0]["scorecard"]) for result in results)
    assert predictions(db) == pytest.approx(expected, abs=NOISE / 2)
    assert results[0]["validation"]["mean"] == pytest.approx(mean(db), rel=0.02)


def test_the_other_commands_know_a_value(sqlite):
    accounts(sqlite)
    learned = sqlite.run("learn", *SPEND).stdout
    assert "always saying the mean" in learned and "probability" not in learned and "precision" not in learned
    assert "a row's predicted spend is" in sqlite.run("show", "account").stdout
    assert "above today's mean" in sqlite.run("check", "account").stderr
    assert "above its mean" in sqlite.run("report", "account").stdout
    before = predictions(sqlite)
    script = sqlite.run("export", "account").stdout
    sqlite.run("learn", "--table", "account", "--positive", "plan = 'pro'", "--include", "spend")
    sqlite.run("rollback", "account")
    assert predictions(sqlite) == before
    sqlite.run("drop", "account")
    sqlite.client(script)
    assert predictions(sqlite) == before


def test_a_sum_of_related_rows_hides_them(mariadb):
    rng = random.Random(1)
    plans = {n: rng.choice(["pro", "free", "team"]) for n in range(1, 601)}
    mariadb.table("thing", "id INT PRIMARY KEY, plan VARCHAR(9)", plans.items())
    children(mariadb, "payment", "amount INT", {n: [(rng.randrange(90),) for _ in range(rng.randrange(3) + 4 * (plan == "pro"))] for n, plan in plans.items()})
    result = mariadb.json("learn", "--table", "thing", "--value", "SELECT SUM(amount) FROM payment WHERE thing_id = thing.id")
    assert words(result) == ["plan is 'pro'"]
    assert "is NULL in " in result["warnings"][0] and "COALESCE" in result["warnings"][0]


def test_a_copy_of_the_number_is_a_leak(sqlite):
    accounts(sqlite)
    sqlite.sql("ALTER TABLE account ADD COLUMN gross REAL")
    sqlite.sql("UPDATE account SET gross = 1.2 * spend")
    result = sqlite.json("learn", *SPEND)
    assert [warning.split()[0] for warning in result["warnings"]] == ["account.gross"]
    assert "gross" not in str(result["scorecard"])


def test_one_huge_value_is_named_and_makes_no_rule(sqlite):
    accounts(sqlite)
    sqlite.sql("UPDATE account SET spend = 99999999 WHERE id = 7")
    done = sqlite.run("learn", *SPEND, status=4)
    assert "spend is 99999999 in some row" in done.stderr and "leave out extreme values with --train-where" in done.stderr
    assert words(sqlite.json("learn", *SPEND, "--train-where", "spend < 9999")) == ["plan is 'pro'"]


@pytest.mark.parametrize("value, message", [
    ("plan", "--value needs numbers|the server refuses"), ("opened", "--value needs numbers|the server refuses"),
    ("seats - seats", "is the same in every row"), ("NULLIF(seats, seats)", "is a number in no row"), ("nothing", "the server refuses")])
def test_what_is_no_varying_number_is_refused(db, value, message):
    accounts(db, 50)
    said = db.run("learn", "--table", "account", "--value", value, status=2).stderr
    assert any(part in said for part in message.split("|")), said


def test_a_class_of_many_numbers_points_to_value(sqlite):
    accounts(sqlite)
    assert "give --value spend" in sqlite.run("learn", "--table", "account", "--class", "spend", status=2).stderr
    assert "--value" in sqlite.run("learn", *SPEND, "--positive", "spend > 1", status=2).stderr


def test_check_sees_a_change_of_level(sqlite):
    accounts(sqlite)
    sqlite.run("learn", *SPEND)
    sqlite.sql("UPDATE account SET spend = spend * 1.02")
    sqlite.run("check", "account")
    sqlite.sql("UPDATE account SET spend = spend * 10")
    assert "the mean of all rows has moved" in sqlite.json("check", "account", status=5)["problems"][0]


def test_amounts_that_scatter_in_one_segment_make_no_further_rules(connect):
    sizes = []
    for seed in range(5):
        db, rng = connect("sqlite"), random.Random(seed)
        plans = rng.choices(["pro", "free"], [1, 7], k=1000)
        db.table("account", "id INT PRIMARY KEY, plan TEXT, a INT, b INT, c INT, spend REAL",
                 [(n, plan, *rng.choices(range(90), k=3), rng.expovariate(1 / 600) * (rng.random() < (0.6 if plan == "pro" else 0.03))) for n, plan in enumerate(plans)])
        sizes.append(len(db.json("learn", *SPEND, "--folds", 0)["scorecard"]["rules"]))
    assert sum(sizes) <= 3 * len(sizes), sizes


def test_a_quotient_below_what_the_server_prints_is_predicted(mariadb):
    """MariaDB shows a quotient of whole numbers to four places."""
    rng = random.Random(1)
    mariadb.table("lot", "id INT PRIMARY KEY, line VARCHAR(5), defects INT, units INT",
                  [(n, "abc"[n % 3], 4 if n % 3 == 0 and n % 5 > 0 else 1, rng.randrange(100000, 120000)) for n in range(400)])
    result = mariadb.json("learn", "--table", "lot", "--value", "defects / units", "--folds", 0)
    assert words(result) == ["line is 'a'"]
