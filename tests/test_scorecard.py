"""The view vw_NAME_scorecard: its values, and its life beside the rules."""

import functools
import json
import math
import random
import re
import sys
from datetime import date, timedelta
from itertools import takewhile

import pytest

import naive
from harness import BINARY, ROOT, SERVERS, clauses, unwrapped
from payments import LEFT, analyze, for_naive, make_payments, payment_rows, scores, views

sys.path.insert(0, str(ROOT / "bench"))
import seven  # noqa: E402

VIEW = "vw_customer_scorecard"


def check_scores(found, scorecard, keys, covered):
    """`found` has just these keys, with the values that the JSON gives them. `covered` evaluates a clause."""
    assert set(found) == set(keys)
    rules = [(rule, covered(rule["clause"])) for rule in scorecard["rules"]]
    for key, (prediction, reason) in found.items():
        holding = [rule for rule, rows in rules if key in rows]
        log_odds = scorecard["base"] + sum(rule["weight"] for rule in holding)
        assert prediction == pytest.approx(1 / (1 + math.exp(-log_odds)), abs=1e-9), key
        heaviest = max((rule["weight"] for rule in holding), default=0)
        assert reason in ([rule["words"] for rule in holding if rule["weight"] == heaviest] if heaviest > 0 else [None]), key


def naive_evaluator(rows, table, first=0):
    """Gives the keys, from `first` on, that a clause covers. In the place of a customer's label, a clause has the weekday."""
    tables = {name: for_naive(content) for name, content in rows.items()}
    if table == "customer":
        tables[table] = [(*row[:5], naive.weekday(row[4])) for row in tables[table]]
    examples = [row[:1] for row in tables[table] if row[0] >= first]
    return functools.cache(lambda clause: {int(key) for key, in naive.covered(clause, examples, tables)})


covered_customers = naive_evaluator(payment_rows(), "customer")


def published_views(result):
    scorecard = [result["scorecard"]["view"]] if result["scorecard"] else []
    return {result["view"], *(rule["view"] for rule in result["rules"]), *scorecard}


def test_every_row_gets_the_weights_of_its_rules_and_the_heaviest_as_reason(every):
    make_payments(every)
    scorecard = every.json("learn", *LEFT)["scorecard"]
    assert (scorecard["view"], every.columns(VIEW)) == (VIEW, ["customer_id", "prediction", "reason"])
    assert 2 <= len(scorecard["rules"]) <= 40
    found = scores(every)
    check_scores(found, scorecard, range(300), covered_customers)
    assert len({reason for _, reason in found.values()}) > 2


def test_predictions_as_of_a_date_rest_on_earlier_rows_alone(db):
    tables = make_payments(db)
    scorecard = db.json("learn", *LEFT, "--as-of", "seen")["scorecard"]
    seen = {row[0]: row[4] for row in tables["customer"]}
    earlier = [row for row in tables["payment"] if row[2] < seen[row[1]]]
    assert len(earlier) < len(tables["payment"])
    db.insert("payment", [(9000 + 2 * key + n, key, date, "failed", 99) for key, date in seen.items() for n in range(2)])
    check_scores(scores(db), scorecard, range(300), naive_evaluator(tables | {"payment": earlier}, "customer"))


def test_the_view_scores_rows_that_arrive_later(sqlite):
    tables = make_payments(sqlite)
    scorecard = sqlite.json("learn", *LEFT)["scorecard"]
    later = {"customer": [(900, None, None, None, None, None), (901, 0, "unheard", 200, "2030-01-01", None)],
             "payment": [(9000 + n, 901, None, "failed", None) for n in range(3)]}
    for name, rows in later.items():
        sqlite.insert(name, rows)
        tables[name] += rows
    found = {key: score for key, score in scores(sqlite).items() if key >= 900}
    check_scores(found, scorecard, [900, 901], naive_evaluator(tables, "customer", first=900))


def test_where_narrows_the_view_and_a_composite_key_is_kept_whole(db):
    rows = [(shop, n, "ab"[n % 2], int(n % 2 == 0 and n % 14 > 0)) for shop in (1, 2, 3) for n in range(70)]
    db.table("sale", "shop INTEGER, n INTEGER, kind CHAR(1), won INTEGER, PRIMARY KEY (shop, n)", rows)
    db.run("learn", "--table", "sale", "--positive", "won = 1", "--where", "shop < 3", "--folds", 0)
    assert db.columns("vw_sale_scorecard") == ["shop", "n", "prediction", "reason"]
    assert sorted((shop, n, prediction > 0.5) for shop, n, prediction, _ in db.rows("vw_sale_scorecard")) == [
        (shop, n, kind == "a") for shop, n, kind, _ in rows if shop < 3]


def ways_of_reading(db, query, table):
    """For each time that the query's plan reads the table, whether it goes through an index to the rows that it wants."""
    if db.is_mysql:
        traditional = "FORMAT=TRADITIONAL" if db.server == "mysql" else ""
        cursor = db.connection.cursor()
        cursor.execute(f"EXPLAIN {traditional} {query}")
        steps = [dict(zip((column[0] for column in cursor.description), row)) for row in cursor.fetchall()]
        return [step["type"] in ("const", "eq_ref", "ref") for step in steps if re.fullmatch(rf"{table}\d*", step["table"] or "")]
    if db.server == "sqlite":
        steps = [step[3] for step in db.sql(f"EXPLAIN QUERY PLAN {query}")]
        return [step.startswith("SEARCH") and "AUTOMATIC" not in step for step in steps if re.match(rf"(SCAN|SEARCH) {table}\d*\b", step)]

    def nodes(node):
        return [node, *(inner for child in node.get("Plans", []) for inner in nodes(child))]
    [([plan],)] = db.sql(f"EXPLAIN (ANALYZE, FORMAT JSON) {query}")
    return ["Index Cond" in node or "Recheck Cond" in node for node in nodes(plan["Plan"])
            if node.get("Relation Name") == table and node["Actual Loops"] > 0]


@pytest.mark.parametrize("server", [server for server in SERVERS if server != "mysql57"])
def test_one_key_is_looked_up_by_index(connect, server):
    """MySQL 5.7 takes no condition into a derived table."""
    db = connect(server)
    make_payments(db)
    db.sql("CREATE INDEX customer_region ON customer (region_id)")  # rules may look at the region's other customers
    db.run("learn", *LEFT)
    more = payment_rows(4000)  # so that no planner prefers a scan
    db.insert("customer", more["customer"][300:])
    db.insert("payment", [row for row in more["payment"] if row[1] >= 300])
    analyze(db, "customer", "payment")
    for table in ("customer", "payment"):
        assert set(ways_of_reading(db, f"SELECT * FROM {VIEW} WHERE customer_id = 7", table)) == {True}, table


@functools.cache
def disputed_payments():
    """A payment is disputed if it is by card and its customer has any payment from abroad."""
    rng = random.Random(3)
    rows = [(n, rng.randrange(80), rng.choice(["card", "cash"]), "abroad" if rng.random() < 0.15 else "home") for n in range(320)]
    travellers = {customer for _, customer, _, origin in rows if origin == "abroad"}
    tables = {"customer": [(n, rng.choice(["basic", "plus"])) for n in range(80)],
              "payment": [(*row, int(row[2] == "card" and row[1] in travellers)) for row in rows]}
    return tables, naive_evaluator(tables, "payment")


def test_a_rule_can_look_at_other_rows_of_the_examples_own_table(db):
    tables, covered = disputed_payments()
    db.table("customer", "customer_id INTEGER PRIMARY KEY, plan VARCHAR(9)", tables["customer"])
    db.table("payment", "payment_id INTEGER PRIMARY KEY, customer_id INTEGER, method VARCHAR(9), origin VARCHAR(9), disputed INTEGER,"
                        " FOREIGN KEY (customer_id) REFERENCES customer (customer_id)", tables["payment"])
    db.sql("CREATE INDEX payment_customer ON payment (customer_id)")
    scorecard = db.json("learn", "--table", "payment", "--positive", "disputed = 1", "--folds", 0)["scorecard"]
    disputed = {row[0] for row in tables["payment"] if row[-1]}
    assert db.rows("vw_payment") == {(key,) for key in disputed}
    found = scores(db, "vw_payment_scorecard")
    assert {key for key, (prediction, _) in found.items() if prediction > 0.5} == disputed
    check_scores(found, scorecard, range(320), covered)


def test_show_export_check_and_drop_know_the_view(db, connect):
    copy = connect(db.backend)
    for one in (db, copy):
        make_payments(one)
    result = db.json("learn", *LEFT)
    assert views(db) == published_views(result) and VIEW in views(db)

    assert db.json("show", "customer")["scorecard"] == db.json("export", "customer")["scorecard"] == result["scorecard"]
    shown = db.run("show", "customer").stdout
    assert VIEW in shown and all(f"{rule['weight']:+.3f} {' '.join(rule['conditions'])}" in unwrapped(shown) for rule in result["scorecard"]["rules"])

    script = db.run("export", "customer").stdout
    for _ in range(2):
        copy.client(script)
    assert scores(copy) == scores(db)

    db.run("check", "customer")
    db.run("drop", "customer")
    assert views(db) == set()


@pytest.mark.parametrize("target", [server for server in SERVERS if server != "sqlite"])
def test_the_scorecard_is_exported_to_another_dialect(sqlite, connect, target):
    copy = connect(target)
    for one in (sqlite, copy):
        make_payments(one)
    scorecard = sqlite.json("learn", *LEFT)["scorecard"]
    copy.client(sqlite.run("export", "customer", "--dialect", "mysql" if copy.is_mysql else target).stdout)
    check_scores(scores(copy), scorecard, range(300), covered_customers)


def test_check_finds_a_scorecard_that_is_gone_or_replaced_and_drop_leaves_the_users_view(db):
    make_payments(db)
    db.run("learn", *LEFT)
    db.sql(f"DROP VIEW {VIEW}")
    assert f"{VIEW} is broken" in db.run("check", "customer", status=5).stderr
    db.sql(f"CREATE VIEW {VIEW} AS SELECT 42 AS answer")
    assert f"{VIEW} is broken" in db.run("check", "customer", status=5).stderr
    db.run("drop", "customer")
    assert views(db) == {VIEW} and db.rows(VIEW) == {(42,)}


def test_no_scorecard_removes_the_view_and_each_rollback_brings_back_what_its_run_had(db):
    make_payments(db)
    runs = []
    for options in (["--no-scorecard"], ["--exclude", "payment"], [], ["--no-scorecard"]):
        result = db.json("learn", *LEFT, *options)
        assert views(db) == published_views(result)
        assert (VIEW in views(db)) == (result["scorecard"] is not None) == ("--no-scorecard" not in options)
        runs.append((result, scores(db) if result["scorecard"] else None))
    assert runs[1][1] != runs[2][1]
    assert "scorecard" not in db.run("show", "customer").stdout.lower() and VIEW not in db.run("export", "customer").stdout
    for result, scored in runs[2::-1]:
        db.run("rollback", "customer")
        assert views(db) == published_views(result) and db.json("show", "customer")["scorecard"] == result["scorecard"]
        assert scored is None or scores(db) == scored
        db.run("check", "customer")


def test_a_dry_run_prints_the_scorecards_ddl_and_writes_nothing(sqlite):
    make_payments(sqlite)
    before = sqlite.objects()
    result = sqlite.json("learn", *LEFT, "--dry-run")
    assert sqlite.objects() == before
    for statement in result["ddl"]:
        sqlite.sql(statement)
    check_scores(scores(sqlite), result["scorecard"], range(300), covered_customers)


def test_a_view_of_that_name_that_hornview_did_not_make_is_left_alone(sqlite):
    make_payments(sqlite)
    sqlite.sql(f"CREATE VIEW {VIEW} AS SELECT 42 AS answer")
    done = sqlite.run("learn", *LEFT, "--format", "json")
    assert "no scorecard is published" in done.stderr and json.loads(done.stdout)["scorecard"] is None
    assert sqlite.rows(VIEW) == {(42,)} and sqlite.rows("vw_customer")


def test_a_failed_publication_leaves_neither_the_new_rules_nor_the_new_scorecard(db):
    """MySQL cannot take DDL back. There the new views stay until the next run, but give the old theory, or no rows."""
    make_payments(db)
    first = db.json("learn", *LEFT, "--exclude", "payment")
    covered, scored = db.rows("vw_customer"), scores(db)
    db.sql('CREATE UNIQUE INDEX only_one_theory ON hornview_rules ("position")')
    for name in ("customer", "other"):
        db.run("learn", *LEFT, "--name", name, status=1)
        assert db.is_mysql or views(db) == published_views(first)
        assert (db.rows("vw_customer"), scores(db)) == (covered, scored)
    assert not any(db.rows(view) for view in views(db) & {"vw_other", "vw_other_scorecard"})
    assert clauses(db.json("show", "customer")) == clauses(first)
    db.run("check", "customer")

    db.sql("DROP INDEX only_one_theory" + " ON hornview_rules" * db.is_mysql)
    later = [db.json("learn", *LEFT, "--exclude", "payment", "--name", name, "--no-scorecard") for name in ("customer", "other")]
    assert views(db) == published_views(later[0]) | published_views(later[1])


@pytest.mark.slow
def test_the_predictions_on_telco_are_calibrated(data, tmp_path):
    outcome = seven.cross_validate(BINARY, data, "telco", tmp_path)
    assert outcome.miscalibration() <= 0.05
    assert outcome.auc() > 0.8  # the base rate for every row would be calibrated too


@pytest.mark.slow
def test_a_scorecard_over_long_histories_is_said_to_be_slow(sqlite):
    """Each event has 300 earlier ones of its machine on average, and the label follows their number."""
    rng = random.Random(1)
    sqlite.table("machine", "id INTEGER PRIMARY KEY", [(n,) for n in range(60)])
    sqlite.table("event", "id INTEGER PRIMARY KEY, machine_id INTEGER REFERENCES machine, at DATE, y INTEGER",
                 [(600 * machine + n, machine, str(date(2020, 1, 1) + timedelta(n + 9 * machine)), int(rng.random() < (0.8 if n >= 400 else 0.1)))
                  for machine in range(60) for n in range(600)])
    sqlite.sql("CREATE INDEX by_machine ON event (machine_id, at)")
    question = ["--table", "event", "--positive", "y = 1", "--as-of", "at", "--folds", "0", "--sample", "2000", "--dry-run"]

    def said_before_the_recount():
        with sqlite.start("learn", *question) as run:
            lines = list(takewhile(lambda line: not line.startswith("counting"), run.stderr))
            run.kill()
        assert any(line.startswith("fitting rules") for line in lines)
        return "".join(lines)

    assert "reading all of it may take minutes" in said_before_the_recount()
    sqlite.sql("DELETE FROM event WHERE machine_id >= 4")
    assert "may take minutes" not in said_before_the_recount()
