"""Learning with thresholds, comparisons, missing values, negation and lookahead."""

import datetime
import random

import pytest

from harness import ENGINES, clauses


def learn(db, lines, ids, is_positive, *arguments):
    """Learns t(id) on both engines, and checks that the one rule is exact in its view."""
    db.table("yes", "id INTEGER", [(n,) for n in ids if is_positive(n)])
    db.table("no", "id INTEGER", [(n,) for n in ids if not is_positive(n)])
    task = "\n".join(["t-id(:key)", *lines, "PositiveTable-yes", "NegativeTable-no"])
    sql, memory = (db.learn(task, "--engine", engine, *arguments) for engine in ENGINES)
    assert sql["rules"] == memory["rules"]
    assert db.rows("vw_t") == db.rows("yes")
    [clause] = clauses(memory)
    return clause.split(" :- ")[1]


@pytest.mark.parametrize("declaration", ["DECIMAL(8,2)", "FLOAT", "DOUBLE PRECISION"])
def test_a_threshold_is_the_roundest_that_splits(db, declaration):
    balances = ["3.5", "17.25", "48.9", "53.1", "60", "999.99"] * 3
    db.table("account", f"id INTEGER, balance {declaration}", enumerate(balances))
    assert learn(db, ["account-id(i:key)-balance(t)"], range(18), lambda n: float(balances[n]) < 49) == "account(A, B), B < 50"


def test_a_threshold_on_dates(db):
    days = [datetime.date(1996, 6, 3) + datetime.timedelta(days=41 * n) for n in range(12)]
    db.table("account", "id INTEGER, opened DATE", [(n, day.isoformat()) for n, day in enumerate(days)])
    assert learn(db, ["account-id(i:key)-opened(t)"], range(12), lambda n: days[n].year > 1996) == "account(A, B), B >= '1997-01-01'"


def test_two_columns_are_compared(db):
    rng = random.Random(1)
    rows = [(n, rng.randrange(100), rng.randrange(100)) for n in range(60)]
    db.table("job", "id INTEGER, shipped INTEGER, due INTEGER", rows)
    assert learn(db, ["job-id(i:key)-shipped(t)-due(t)"], range(60), lambda n: rows[n][1] > rows[n][2]) == "job(A, B, C), C < B"


def test_columns_of_two_tables_are_compared(db):
    rng = random.Random(2)
    earns, spends = ([rng.randrange(1000) for _ in range(80)] for _ in range(2))
    db.table("earns", "id INTEGER, amount INTEGER", enumerate(earns))
    db.table("spends", "id INTEGER, amount INTEGER", enumerate(spends))
    body = learn(db, ["earns-id(i:key)-amount(t)", "spends-id(i:key)-amount(t)"], range(80), lambda n: spends[n] > earns[n])
    assert body in ("earns(A, B), spends(A, C), B < C", "spends(A, B), earns(A, C), C < B")


def test_equality_and_inequality(connect):
    rows = [(n, "abc"[n % 3], "abc"[n // 3 % 3]) for n in range(27)]
    for equal, body in [(True, "trip(A, B, B)"), (False, "trip(A, B, C), B \\= C")]:
        db = connect("mariadb")
        db.table("trip", "id INTEGER, origin CHAR(1), goal CHAR(1)", [*rows, (27, None, "a")])
        assert learn(db, ["NEGATION-on", "trip-id(i:key)-origin(e)-goal(e)"], range(28), lambda n: n < 27 and (rows[n][1] == rows[n][2]) == equal) == body


def test_a_missing_value(db):
    db.table("person", "id INTEGER, phone VARCHAR(9)", [(n, None if n % 3 else str(n)) for n in range(12)])
    assert learn(db, ["person-id(i:key)-phone(m)"], range(12), lambda n: n % 3) == "person(A, B), is_null(B)"


def test_a_negated_literal_with_a_constant(db):
    cards = [(n, kind) for n in range(24) for step, kind in [(2, "classic"), (3, "gold"), (5, "junior")] if n % step == 0]
    db.table("card", "id INTEGER, kind VARCHAR(9)", cards)
    assert learn(db, ["card-id(i:key)-kind(c)"], range(24), lambda n: n % 3, "--negation") == "\\+ card(A, gold)"
    assert "\\+" not in "".join(clauses(db.learn("NEGATION-on\n" + (db.folder / "the.task").read_text(), "--no-negation", "--max-negatives", 99)))


def test_negation_beneath_a_join(db):
    db.table("orders", "id INTEGER, ord INTEGER", [(n // 2, n) for n in range(40)])
    db.table("paid", "ord INTEGER", [(n,) for n in range(40) if n % 6])
    body = learn(db, ["orders-id(i:key)-ord(n:ord)", "paid-ord(o:ord)"], range(20), lambda n: n % 3 == 0, "--negation")
    assert body == "orders(A, B), \\+ paid(B)"


@pytest.fixture
def shop(db):
    """Every customer has orders and every order items, so neither join gains anything alone. Many
    columns of noise gain a little, and fill the beam."""
    rng = random.Random(3)
    items = [(order, rng.randrange(50)) for order in range(400) for _ in range(2)]
    db.table("orders", "id INTEGER, ord INTEGER", [(order // 2, order) for order in range(400)])
    db.table("item", "ord INTEGER, product INTEGER", items)
    db.table("recalled", "product INTEGER", [(product,) for product in range(5)])
    db.table("noise", "id INTEGER, a INTEGER, b INTEGER", [(n, rng.randrange(9), rng.randrange(9)) for n in range(200)])
    lines = ["noise-id(i:key)-a(c)-b(c)", "orders-id(i:key)-ord(n:ord)", "item-ord(o:ord)-product(n:product)", "recalled-product(o:product)"]
    return lines, {order // 2 for order, product in items if product < 5}


def test_lookahead_finds_the_test_behind_two_joins(db, shop):
    lines, exposed = shop
    assert learn(db, lines, range(200), exposed.__contains__, "--max-depth", 3, "--beam", 1) == "orders(A, B), item(B, C), recalled(C)"
    blind = db.learn((db.folder / "the.task").read_text(), "--max-depth", 3, "--beam", 1, "--lookahead", 0, "--max-rules", 1)
    assert clauses(blind) != ["t(A) :- orders(A, B), item(B, C), recalled(C)"]


def test_a_whole_path_is_negated(db, shop):
    lines, exposed = shop
    assert learn(db, lines, range(200), lambda n: n not in exposed, "--beam", 3, "--negation") == "\\+ (orders(A, B), item(B, C), recalled(C))"


@pytest.mark.parametrize("low", [True, False])
def test_a_threshold_between_neighbouring_floats_splits_them(mysql, low):
    mysql.table("m", "id INTEGER, v FLOAT", [(n, 16777216 + 2 * (n % 2)) for n in range(6)])
    assert learn(mysql, ["m-id(i:key)-v(t)"], range(6), lambda n: (n % 2 == 0) == low).endswith(" 16777218")


def test_a_timestamp_on_sqlite_reads_back_as_it_is_stored(sqlite):
    sqlite.table("m", "id INTEGER, v DATETIME", [(n, f"2020-01-0{1 + n % 2}T10:00:00.000Z") for n in range(6)])
    body = learn(sqlite, ["m-id(i:key)-v(c)"], range(6), lambda n: n % 2)
    assert sqlite.score((sqlite.folder / "the.task").read_text(), f"t(A) :- {body}")["train"]["tp"] == 3


def count_both_ways(db, task, rule):
    """The positives that a rule covers, on which both engines must agree."""
    [count] = {db.score(task, rule, "--engine", engine)["train"]["tp"] for engine in ("sql", "memory")}
    return count


@pytest.mark.parametrize("backend", ["mysql", "mysql57", "mariadb", "mysql-odbc", "postgresql"])
def test_times_are_compared_as_times(connect, backend):
    db = connect(backend)
    db.table("shift", "id INTEGER, fine TIME(3), plain TIME", [(1, "9:00", "9:00"), (2, "9:00:00.5", "9:00"), (3, "10:00", "23:00")])
    db.table("yes", "id INTEGER", [(1,), (2,), (3,)])
    db.table("no", "id INTEGER", [(4,)])
    task = "t-id\nshift-id(i)-fine(nc)-plain(noc)\nPositiveTable-yes\nNegativeTable-no"
    assert count_both_ways(db, task, "t(A) :- shift(A, T, T).") == 1
    assert count_both_ways(db, task, "t(A) :- shift(A, '09:00:00', _).") == 1
    assert count_both_ways(db, task, "t(A) :- shift(A, '9:00:00.50', '9:00').") == 1
    assert db.score(task, "t(A) :- shift(A, T, _), T > '9:30'.")["train"]["tp"] == 1
    assert "which is a time" in db.load("p(A) :- shift(A, '9:61', _).", status=2).stderr
    db.load("next(X, Y) :- shift(_, X, Y).\nnext(X, Y) :- next(X, Z), next(Z, Y).\nearly(X) :- next(X, '9:00').")
    assert db.count('"vw_early_1Args"') == 2


def test_a_duration_may_be_long_or_negative(mysql):
    mysql.table("job", "id INTEGER, took TIME", [(1, "100:00:00"), (2, "29:00:00"), (3, "-40:00:00"), (4, "-01:00:00")])
    mysql.load("slow(A) :- job(A, U), U > '30:00:00'.\nearly(A) :- job(A, U), U < '-2:00'.")
    assert (mysql.rows("vw_slow_1Args"), mysql.rows("vw_early_1Args")) == ({(1,)}, {(3,)})


def test_a_year_is_a_plain_number(mysql):
    mysql.table("car", "id INTEGER, made YEAR", [(1, 1999), (2, 2050), (3, 2060)])
    mysql.table("yes", "id INTEGER", [(1,), (2,), (3,)])
    mysql.table("no", "id INTEGER", [(4,)])
    task = "t-id\ncar-id(i)-made(nct)\nPositiveTable-yes\nNegativeTable-no"
    assert count_both_ways(mysql, task, "t(A) :- car(A, Y), Y > 50.") == 3
    assert count_both_ways(mysql, task, "t(A) :- car(A, 99).") == 0
