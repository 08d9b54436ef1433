"""Figures that hold on rows still to come: splits, leaks, warnings, and `check` on new rows."""

import random
import sys
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from harness import BINARY, ENGINES, ROOT, unwrapped
from payments import day
from test_table import restore
from test_time import left_out, words

sys.path.insert(0, str(ROOT / "bench"))
import intervals  # noqa: E402

UNPAID = ["--table", "invoice", "--positive", "unpaid = 1"]
CARRIERS = ["post", "van", "bike", "air"]


def warned(result, text):
    return any(text in warning for warning in result["warnings"])


def make_invoices(db, chance_of, customers=150, each=25, seed=1):
    """`chance_of(customer, amount, day)` is that of an invoice being unpaid. A customer is (id, plan, age, credit, a coin)."""
    rng = random.Random(seed)
    people = [(n, rng.choice(["basic", "pro"]), rng.randrange(18, 80), rng.randrange(9999), rng.random()) for n in range(customers)]
    db.table("customer", "id INTEGER PRIMARY KEY, plan VARCHAR(9), age INTEGER, credit INTEGER", [person[:4] for person in people])
    rows = [(person, rng.randrange(1000), rng.randrange(600)) for person in people for _ in range(each)]
    db.table("invoice", "id INTEGER PRIMARY KEY, customer_id INTEGER, amount INTEGER, sent DATE, unpaid INTEGER",
             [(n, row[0][0], row[1], day(row[2]), int(rng.random() < chance_of(*row))) for n, row in enumerate(rows)])
    db.sql("CREATE INDEX by_customer ON invoice (customer_id)")


def coin(customer, _amount, _day):
    return customer[4] < 0.4


@pytest.mark.slow
@pytest.mark.parametrize("as_of", [[], ["--as-of", "sent"]], ids=["now", "as-of"])
def test_a_coin_for_each_customer_gives_no_rule(connect, as_of):
    """The test for chance aims at one false finding in twenty, and the held-out figures must then expose it."""
    runs = []
    for seed in range(10):
        db = connect("sqlite")
        make_invoices(db, coin, seed=seed)
        runs.append(db.attempt("learn", *UNPAID, *as_of))
    assert sum(done.returncode == 4 for done in runs) >= 9
    for done in runs:
        assert ("same invoice.customer_id tend to have the same label" if done.returncode == 4 else "may be luck") in done.stderr
        assert "leak" not in done.stderr


def test_random_folds_can_be_had_and_come_with_a_warning(sqlite):
    make_invoices(sqlite, coin, customers=60)
    result = sqlite.json("learn", *UNPAID, "--split", "random")
    assert result["validation"]["split"] == "random" and result["validation"]["precision"]["value"] > 0.9
    assert warned(result, "may only recognise its values")


def test_a_parent_is_found_without_its_table_and_through_another(sqlite):
    make_invoices(sqlite, coin)
    sqlite.sql("CREATE TABLE flat AS SELECT i.id, customer_id AS client_no, age, credit, unpaid FROM invoice i JOIN customer c ON c.id = customer_id")
    assert "flat.client_no" in sqlite.run("learn", "--table", "flat", "--key", "id", "--positive", "unpaid = 1", "--exclude", "invoice", status=4).stderr
    sqlite.table("reminder", "id INTEGER PRIMARY KEY, invoice_id INTEGER, ignored INTEGER", sqlite.sql("SELECT id, id, unpaid FROM invoice"))
    done = sqlite.run("learn", "--table", "reminder", "--positive", "ignored = 1", "--exclude", "invoice.unpaid,flat", status=4)
    assert "same invoice.customer_id" in done.stderr


def test_a_true_rule_on_a_parent_survives_and_is_tested_on_other_parents(db):
    make_invoices(db, lambda customer, amount, _: 0.1 + 0.6 * (customer[1] == "basic") + 0.2 * customer[4], each=10)
    results = [db.json("learn", *UNPAID, "--engine", engine, "--no-scorecard") for engine in ENGINES]
    validation = results[0]["validation"]
    assert words(results[0]) == ["customer.plan is 'basic'"] and validation == results[1]["validation"]
    assert (validation["split"], validation["group"]) == ("group", "invoice.customer_id")
    assert "in 150 groups, because they tend to have the same label" in unwrapped(db.run("show", "invoice").stdout)
    by_rows = db.json("learn", *UNPAID, "--split", "random", "--max-depth", 1, "--max-rules", 1)["validation"]["precision"]
    assert validation["precision"]["high"] - validation["precision"]["low"] > 1.3 * (by_rows["high"] - by_rows["low"])


def test_one_bad_parent_among_many_is_a_finding(sqlite):
    make_invoices(sqlite, lambda customer, *_: 0.6 if customer[0] == 7 else 0.03, customers=50, each=100)
    result = sqlite.json("learn", *UNPAID)
    assert result["validation"]["split"] == "random"
    assert sqlite.sql("SELECT DISTINCT customer_id FROM vw_invoice JOIN invoice USING (id)") == [(7,)]


def test_a_strong_signal_in_few_parents_is_not_taken_for_their_luck(sqlite):
    make_invoices(sqlite, lambda customer, *_: 0.7 if customer[2] >= 70 else 0.03, customers=40, each=60, seed=2)
    result = sqlite.json("learn", *UNPAID)
    assert result["validation"]["split"] == "group" and "customer.age >=" in words(result)[0]


def test_a_few_parents_are_a_category_even_with_nulls_and_some_more_get_a_warning(connect):
    db = connect("sqlite")
    make_invoices(db, lambda customer, *_: 0.6 if customer[0] == 1 else 0.05, customers=4, each=700)
    db.sql("UPDATE invoice SET customer_id = NULL WHERE id % 40 = 0")
    assert db.json("learn", *UNPAID)["validation"]["split"] == "random"
    db = connect("sqlite")
    make_invoices(db, coin, customers=25, each=40)
    assert "follows invoice.customer_id, which has only 25 values" in db.attempt("learn", *UNPAID).stderr


def test_an_email_names_a_parent_and_the_labels_own_column_does_not(sqlite):
    make_invoices(sqlite, coin)
    sqlite.sql("CREATE TABLE flat AS SELECT i.id, customer_id || '@example.com' AS email, age, unpaid, amount,"
               " CASE WHEN amount > 700 AND i.id % 3 THEN i.id % 40 END AS reason_id FROM invoice i JOIN customer c ON c.id = customer_id")
    flat = ["--table", "flat", "--key", "id", "--exclude", "invoice", "--positive"]
    assert "same flat.email" in sqlite.run("learn", *flat, "unpaid = 1", status=4).stderr
    assert sqlite.json("learn", *flat, "reason_id IS NOT NULL")["validation"]["split"] == "random"


def test_a_condition_that_keeps_out_two_rows_is_dropped(sqlite):
    """The two oldest rows of the risky kind happen to be negative. In time every row would be that old."""
    rng = random.Random(1)
    rows = [(n, n % 8, n, int(rng.random() < (0.8 if n % 8 == 0 else 0.05) and n < 3984)) for n in range(4000)]
    sqlite.table("part", "id INTEGER PRIMARY KEY, kind INTEGER, age REAL, broke INTEGER", rows)
    result = sqlite.json("learn", "--table", "part", "--positive", "broke = 1", "--folds", 0)
    assert words(result) == words(result["scorecard"])[:1] == ["kind = 0"]


def large(_customer, amount, _day):
    return 0.9 if amount >= 700 else 0.05


@pytest.mark.parametrize("options,split,why", [
    ([], "random", "do not fall into 30 or more groups"),
    (["--as-of", "sent"], "time", "because --as-of names that column"),
    (["--as-of", day(700)], "random", "no --as-of column"),
    (["--split", "time"], "time", "latest rows by invoice.sent"),
    (["--split", "group"], "group", "same invoice.customer_id"),
    (["--as-of", "sent", "--group", "amount"], "group", "--group says so"),
    (["--split", "time", "--group", "customer_id"], "time", "with another invoice.customer_id"),
])
def test_the_split_is_chosen_and_explained(sqlite, options, split, why):
    make_invoices(sqlite, large, each=5)
    validation = sqlite.json("learn", *UNPAID, *options)["validation"]
    assert validation["split"] == split and why in validation["why"]


@pytest.mark.parametrize("options,message", [
    ([*UNPAID, "--group", "custmer_id"], "did you mean 'customer_id'?"),
    ([*UNPAID, "--group", "amount", "--split", "random"], "does not go with"),
    (["--table", "customer", "--positive", "age > 40", "--split", "time"], "needs a date"),
    (["--table", "customer", "--positive", "age > 40", "--split", "group"], "no two rows of customer share a parent"),
    ([*UNPAID, "--train-where", "amont > 0"], "the server refuses the condition"),
])
def test_a_split_that_cannot_be_made_is_refused(sqlite, options, message):
    make_invoices(sqlite, large, each=2)
    assert message in sqlite.run("learn", *options, status=2).stderr


def test_a_split_by_time_shows_that_a_rule_has_stopped_working(sqlite):
    make_invoices(sqlite, lambda customer, amount, when: large(customer, amount, when) if when < 340 else 0.3, each=20)
    result = sqlite.json("learn", *UNPAID, "--as-of", "sent")
    assert result["validation"]["precision"]["high"] < 0.5 and warned(result, "outside the held-out interval")
    assert sum(result["held_out"].values()) == pytest.approx(0.4 * 3000, abs=10)


@pytest.mark.parametrize("days", [28, 365])
def test_weekends_are_not_learned_as_ranges_of_dates(sqlite, days):
    rng = random.Random(1)
    moments = [datetime(2024, 1, 1) + timedelta(rng.uniform(0, days)) for _ in range(4000)]
    sqlite.table("job", "id INTEGER PRIMARY KEY, begun DATETIME, slow INTEGER",
                 [(n, f"{moment:%Y-%m-%d %H:%M:%S}", int(moment.weekday() >= 5)) for n, moment in enumerate(moments)])
    result = sqlite.json("learn", "--table", "job", "--positive", "slow = 1", "--no-scorecard")
    assert [rule["words"] for rule in result["rules"]] == ["weekday(begun) is one of ('Saturday', 'Sunday')"]


def make_parcels(db):
    """Parcels that go by bike tend to be late and to be claimed. `booked` and `closed` are copies of `sent` and `arrived`."""
    rng = random.Random(3)
    db.table("sender", "id INTEGER PRIMARY KEY, patience INTEGER", [(n, rng.choice([6, 7, 8])) for n in range(400)])
    parcels = []
    for n in range(1200):
        carrier, sent = rng.choice(CARRIERS), rng.randrange(500)
        arrived = sent + (rng.randrange(9, 15) if rng.random() < (0.8 if carrier == "bike" else 0.05) else rng.randrange(1, 6))
        parcels.append((n, rng.randrange(400), carrier, day(sent), day(sent), day(arrived), day(arrived), int(arrived - sent > 7)))
    db.table("parcel", "id INTEGER PRIMARY KEY, sender_id INTEGER, carrier VARCHAR(9), sent DATE, booked DATE, arrived DATE, closed DATE, late INTEGER",
             parcels)
    db.table("claim", "id INTEGER PRIMARY KEY, parcel_id INTEGER, sender_id INTEGER, filed DATE", [(row[0], *row[:2], row[5]) for row in parcels if row[7]])
    db.table("payout", "claim_id INTEGER, sender_id INTEGER, paid INTEGER", [(*row[:2], 5) for row in parcels if row[7]])


BIKE = ["carrier is 'bike'"]
OUTCOME = "late,arrived,closed"


def tables_of(result):
    return {join[end] for join in result["joins"] for end in ("from", "to")}


@pytest.mark.parametrize("label", ["EXISTS (SELECT 1 FROM claim c WHERE c.parcel_id = parcel.id)", "id IN (SELECT parcel_id FROM claim)"])
def test_the_rows_that_the_label_counts_are_hidden_on_every_path(db, label):
    make_parcels(db)
    request = ["--table", "parcel", "--positive", label, "--exclude", OUTCOME, "--folds", 0]
    result = db.json("learn", *request)
    assert words(result) == BIKE and tables_of(result) == {"parcel", "sender"}
    assert "the label is made of its rows" in left_out(result)["claim"]
    result = db.json("learn", *request, "--as-of", "sent")
    assert words(result) == BIKE and "claim" in tables_of(result)


@pytest.mark.parametrize("label", ["julianday(arrived) - julianday(sent) > 7", "late = 1"])
@pytest.mark.parametrize("as_of", [[], ["--as-of", "sent"]], ids=["now", "as-of"])
def test_the_label_again_as_two_dates_is_hidden(sqlite, label, as_of):
    make_parcels(sqlite)
    result = sqlite.json("learn", "--table", "parcel", "--positive", label, "--exclude", "late,claim,payout", *as_of, "--folds", 0)
    assert words(result) == BIKE and "parcel.closed" in left_out(result)
    assert as_of or warned(result, "parcel.closed all but decides the label together with")


def test_the_label_again_as_two_numbers_is_hidden(sqlite):
    rng = random.Random(1)
    rows = [(n, rng.randrange(500), rng.randrange(500)) for n in range(600)]
    sqlite.table("bill", "id INTEGER PRIMARY KEY, paid INTEGER, owed INTEGER, got INTEGER, asked INTEGER", [(*row, *row[1:]) for row in rows])
    assert "bill.got all but decides the label together with bill.asked" in sqlite.run("learn", "--table", "bill", "--positive", "paid < owed", status=4).stderr


@pytest.mark.parametrize("label,tested", [
    ("(SELECT patience FROM sender s WHERE s.id = parcel.sender_id) = 6", False),
    ("julianday(arrived) - julianday(sent) > (SELECT patience FROM sender WHERE sender.id = sender_id)", True),
])
def test_a_parent_that_the_label_looks_up_stays(sqlite, label, tested):
    make_parcels(sqlite)
    task = sqlite.run("discover", "--table", "parcel", "--positive", label).stdout
    assert "JOIN-parcel-sender_id-sender-id" in task and ("-patience(" in task) == tested


def test_a_label_on_other_rows_of_its_own_table_keeps_the_parent(sqlite):
    make_invoices(sqlite, large, customers=300, each=4)
    again = "EXISTS (SELECT 1 FROM invoice n WHERE n.customer_id = invoice.customer_id AND n.id > invoice.id AND date(n.sent) < '2023-06-01')"
    result = sqlite.json("learn", "--table", "invoice", "--positive", again, "--include", "sent", "--folds", 0, status=4)
    assert "customer" in tables_of(result) and "the label is made of such rows" in left_out(result)["invoice > invoice"]
    assert warned(result, "in spite of --include, invoice.sent is left out: named in the condition")


@pytest.mark.parametrize("label", ["EXISTS (SELECT 1 FROM claim c WHERE c.parcel_id = parcel.id)", "EXISTS (SELECT 1 FROM claim c WHERE c.id = parcel.claim_id)"])
def test_the_labels_rows_are_hidden_where_the_example_refers_to_them(sqlite, label):
    make_parcels(sqlite)
    sqlite.sql("ALTER TABLE parcel ADD claim_id INTEGER REFERENCES claim (id)")
    sqlite.sql("UPDATE parcel SET claim_id = id WHERE late = 1")
    assert words(sqlite.json("learn", "--table", "parcel", "--positive", label, "--exclude", OUTCOME, "--folds", 0)) == BIKE


def test_a_function_or_a_unit_in_the_label_hides_no_column(mariadb):
    mariadb.table("bill", "id INTEGER PRIMARY KEY, date DATE, day INTEGER, paid DATETIME", [(n, day(n % 50), n % 30, day(n * 7 % 99)) for n in range(200)])
    assert "-date(t)-day(t)" in mariadb.run("discover", "--table", "bill", "--positive", f"DATE(paid) > '{day(0)}' + INTERVAL 30 DAY").stdout


@pytest.mark.slow
def test_returned_late_still_sees_the_film(mariadb, data):
    restore(mariadb, data / "sakila/sakila.sql")
    late = ("DATEDIFF(return_date, rental_date) > (SELECT f.rental_duration FROM inventory i JOIN film f USING (film_id)"
            " WHERE i.inventory_id = rental.inventory_id)")
    result = mariadb.json("learn", "--table", "rental", "--positive", late, "--folds", 0, "--dry-run", "--exclude", "payment")
    assert "film.rental_duration" in words(result)[0] and "rental.return_date" in left_out(result)


def test_a_perfect_rule_through_related_rows_is_published_with_a_warning(sqlite):
    make_parcels(sqlite)
    request = ["--table", "parcel", "--positive", "late = 1", "--exclude", OUTCOME + ",payout,claim.filed", "--folds", 0]
    result = sqlite.json("learn", *request)
    assert "claim" in words(result)[0] and warned(result, "may be a restatement of the label")
    assert sqlite.json("learn", *request, "--exclude", "claim")["warnings"] == []


def make_orders(db, key="INTEGER"):
    """Returns a function that adds orders: (carrier, state, late, how many)."""
    db.sql(f"CREATE TABLE orders (id {key} PRIMARY KEY, carrier VARCHAR(9), state VARCHAR(9), late INTEGER)")

    def add(*kinds):
        rows = [kind[:3] for kind in kinds for _ in range(kind[3])]
        db.insert("orders", [(n if key == "INTEGER" else f"{n * 7919 % 10007}x", *row) for n, row in enumerate(rows, db.count("orders"))])
    add(("bike", "done", 1, 1400), ("bike", "done", 0, 100), ("van", "done", 0, 3000), ("van", "done", 1, 100))
    return add


LATE = ["--table", "orders", "--positive", "late = 1", "--train-where", "state = 'done'"]


@pytest.mark.parametrize("engine", ENGINES)
def test_only_some_rows_teach_and_the_views_judge_all(db, engine):
    make_orders(db)(("bike", "open", 0, 30), ("van", "open", 0, 70))
    result = db.json("learn", *LATE, "--engine", engine)
    assert result["train"] == {"tp": 1400, "fp": 100, "fn": 100, "tn": 3000}
    assert db.count("vw_orders JOIN orders USING (id) WHERE state = 'open'") == 30 and db.count("vw_orders_scorecard") == 4700
    assert db.learn(db.run("discover", *LATE).stdout)["train"] == result["train"]


@pytest.mark.parametrize("key", ["INTEGER", "VARCHAR(9)"])
def test_check_drifts_on_the_new_rows_alone(db, key):
    add = make_orders(db, key)
    db.run("learn", *LATE)
    assert "No labelled row is new" in db.run("check", "orders").stdout
    add(("bike", "done", 0, 1), ("bike", "done", 1, 2))
    assert db.json("check", "orders")["new"] == {"tp": 2, "fp": 1, "fn": 0, "tn": 0}
    add(("bike", "done", 0, 50), ("van", "done", 0, 150))
    report = db.json("check", "orders", status=5)
    assert report["new"] == {"tp": 2, "fp": 51, "fn": 0, "tn": 150}
    assert len(report["problems"]) == 1 and "new since the run, precision is 3.8%" in report["problems"][0]


def test_check_finds_new_rows_when_old_ones_have_gone_or_got_their_label_late(sqlite):
    add = make_orders(sqlite)
    add(("bike", "open", 0, 50), ("van", "done", 0, 1))
    sqlite.run("learn", *LATE)
    sqlite.sql("UPDATE orders SET state = 'done'")
    assert sqlite.json("check", "orders", status=5)["new"]["fp"] == 50
    add(("bike", "done", 0, 20))
    sqlite.sql("DELETE FROM orders WHERE id % 10 = 0 AND id < 4000")
    assert sqlite.json("check", "orders", status=5)["new"]["fp"] == 20


def test_check_warns_of_errors_that_it_cannot_count_as_new(sqlite):
    make_orders(sqlite)(("bike", "open", 0, 50), ("van", "done", 0, 1))
    sqlite.run("learn", *LATE)
    sqlite.sql("UPDATE orders SET state = 'done'")
    sqlite.sql("DELETE FROM orders WHERE id < 60")
    assert "wrong on at least 50 more of the older rows" in sqlite.run("check", "orders").stderr


def test_a_sample_and_an_unreadable_view_are_in_the_json(sqlite):
    make_orders(sqlite)
    sqlite.sql("CREATE VIEW broken AS SELECT * FROM nowhere")
    reasons = left_out(sqlite.json("learn", *LATE, "--sample", 1000))
    assert "sample of 1000" in reasons["orders"] and "refuses to read it" in reasons["broken"]


@pytest.mark.slow
def test_the_intervals_hold_on_fresh_rows_in_a_few_worlds(tmp_path):
    """The aim is 90%, which the benchmark `intervals` measures on 200 worlds. Of so few, one more may miss."""
    trials = intervals.simulate(Path(BINARY), tmp_path, range(20))
    for measure in intervals.MEASURES:
        tested = [trial for trial in trials if measure in trial.intervals]
        assert len(tested) >= 16 and sum(trial.holds(measure) for trial in tested) >= 0.85 * len(tested)
