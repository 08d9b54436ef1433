"""What a person reads: the words of a rule, the printed result, explain, and the terminal."""

import math
import os
import pty
import random
import re
import subprocess

import pytest

from harness import unwrapped
from payments import make_payments
from plants import PLANTS

ACCOUNT = "id INTEGER PRIMARY KEY, kind TEXT, parent_id INT REFERENCES account(id), opened DATE, y INT"
TRANSFER = "id INTEGER PRIMARY KEY, sender_id INT REFERENCES account(id), receiver_id INT REFERENCES account(id), amount INT"


def make_bank(db):
    """Accounts 1 to 9 have the parent 10. Account n sends 100 * n to account n + 1."""
    db.table("account", ACCOUNT, [(n, "firm" if n % 2 else "trust", 10 if n < 10 else None, f"2024-01-{n:02}", n % 3 == 0) for n in range(1, 11)])
    db.table("transfer", TRANSFER, [(n, n, n + 1, 100 * n) for n in range(1, 10)])
    return db.run("discover", "--table", "account", "--positive", "y = 1", "--include", "account.kind,account.opened,transfer.amount").stdout


@pytest.mark.parametrize("body, words", [
    ("transfer(_, A, _, M), M >= 500", "has a row in transfer (whose sender_id points to it) where amount >= 500"),
    ("transfer(_, _, A, M), M >= 500", "has a row in transfer (whose receiver_id points to it) where amount >= 500"),
    ("transfer(_, S, A, _), account(S, firm, _, _)", "has a row in transfer (whose receiver_id points to it) where sender account.kind is 'firm'"),
    ("account(P, firm, _, _)", "parent account.kind is 'firm'"),
    ("account(_, firm, A, _)", "has a row in account (whose parent_id points to it) where kind is 'firm'"),
    ("account(_, _, P, E), days_between(E, D, N), N >= 5", "has a row in account with the same parent_id where days from opened to this account.opened >= 5"),
    ("\\+ (account(P, K, _, _), K = firm)", "parent account.kind <> 'firm' (or has no value, or that row is missing)"),
    ("account(P, K, _, _), \\+ K = firm", "parent account.kind <> 'firm' (or has no value)"),
    ("transfer(_, _, _, M), M > 700", "has a row in transfer (linked to it or not) where amount > 700"),
    ("\\+ account(P, _, _, _)", "has no row in account (by parent_id)"),
    ("aggregate(sum(M), transfer(_, A, _, M), S), S < 300", "among its rows in transfer (whose sender_id points to it), the sum of amount < 300"),
    ("transfer(_, A, R, _), transfer(_, R, _, M), M > 700",
     "has a row in transfer (whose sender_id points to it) and a row in transfer (called transfer #2) where"
     " transfer #2.sender_id = transfer.receiver_id and transfer #2.amount > 700"),
])
def test_each_way_between_two_tables_has_its_own_words(sqlite, body, words):
    [rule] = sqlite.score(make_bank(sqlite), f"account(A) :- account(A, _, P, D), {body}.\n")["rules"]
    assert rule["conditions"] == [words] and rule["words"] == words


def test_explain_gives_the_rows_values_and_the_points_of_the_view(db):
    make_payments(db)
    result = db.json("learn", "--table", "customer", "--positive", "gone = 1", "--folds", 0)
    predictions = dict(db.sql("SELECT customer_id, prediction FROM vw_customer_scorecard ORDER BY customer_id LIMIT 12"))
    for row in db.json("explain", "customer", *predictions)["rows"]:
        points = row["scorecard"]
        assert points["prediction"] == pytest.approx(float(predictions[int(row["key"]["customer_id"])]), abs=1e-4)
        assert points["prediction"] == pytest.approx(1 / (1 + math.exp(-result["scorecard"]["base"] - sum(entry["weight"] for entry in points["rules"]))))
        assert all(rule["fires"] == all(condition["holds"] for condition in rule["conditions"]) for rule in row["rules"])
    assert not re.search(r"fails at|:-|\b[A-Z] [<>=]", db.run("explain", "customer", *predictions).stdout)


def make_returns(db):
    """Customer n has n % 4 returned orders."""
    rng = random.Random(1)
    plans = {n: "basic" if n % 5 < 3 else "pro" for n in range(600)}
    db.table("customer", "id INTEGER PRIMARY KEY, plan TEXT, y INT", [(n, own, (own == "basic" and n % 4 >= 2) != (rng.random() < 0.03)) for n, own in plans.items()])
    orders = [(n, "returned" if k < n % 4 else "kept") for n in plans for k in range(3 + n % 7)]
    db.table("orders", "id INTEGER PRIMARY KEY, customer_id INT REFERENCES customer(id), status TEXT", [(k, *row) for k, row in enumerate(orders)])
    return ["--table", "customer", "--positive", "y = 1"]


def test_explain_says_what_a_row_has_and_what_it_needs(sqlite):
    sqlite.run("learn", *make_returns(sqlite), "--where", "id < 590")
    shown = sqlite.run("explain", "customer", 4).stdout
    assert "no   has 0 rows in orders where status is 'returned'; needs at least 2\n" in shown and "no   plan is 'pro'; needs 'basic'\n" in shown
    assert sqlite.run("explain", "customer", 590).stdout == "id = 590 is not covered, because it does not meet --where: id < 590\n"


def test_explain_shows_the_value_in_the_latest_row(sqlite):
    failed = PLANTS["the_latest_row"][0](sqlite, random.Random(1))
    sqlite.run("learn", "--table", "thing", "--positive", "bad = 1", "--folds", 0)
    key = next(n for n in range(1, 99) if (n,) not in failed)
    [(status,)] = sqlite.sql(f"SELECT status FROM payment WHERE thing_id = {key} ORDER BY made DESC LIMIT 1")
    assert f"no   in its latest row, status is '{status}'; needs 'failed'" in sqlite.run("explain", "thing", key).stdout


def test_explain_tells_a_missing_parent_from_a_wrong_value(sqlite):
    PLANTS["two_paths_that_meet"][0](sqlite, random.Random(1))
    sqlite.run("learn", "--table", "thing", "--positive", "bad = 1", "--folds", 0)
    sqlite.sql("UPDATE thing SET billing_address_id = NULL WHERE id = 1")
    assert "no   a row that it refers to is missing; needs that" in sqlite.run("explain", "thing", 1).stdout


def test_no_error_is_given_for_a_scorecard_that_is_not_published(sqlite):
    make_returns(sqlite)
    shown = sqlite.run("learn", "--table", "customer", "--value", "y * 100 + id % 7", "--no-scorecard", "--folds", 2).stdout
    assert "off by" not in shown and "scorecard" not in shown and "On held-out rows, the rows that the rules pick have a mean" in shown


def test_a_run_ends_with_the_question_the_answer_and_a_query_that_runs(db):
    make_payments(db)
    question = ["--table", "customer", "--positive", "gone = 1"]
    ending = unwrapped(db.run("learn", *question, "--folds", 2).stdout.split("\n\n")[-1])
    [(base_rate,)] = db.sql("SELECT AVG(gone) FROM customer")
    assert ending.startswith("Question: For which rows of customer is gone = 1? Answer: On held-out rows")
    assert f"base rate of {100 * base_rate:.1f}%" in ending
    assert len(db.sql(ending.split("Try: ")[1].replace("`", '"'))) == 10
    assert "No rows were held out" in unwrapped(db.run("learn", *question, "--folds", 0, "--dry-run").stdout)


def test_long_and_awkward_values_fit_the_line_and_stay_text(sqlite):
    task = sqlite.file("the.task", make_bank(sqlite))
    value = "\x1b[2J" + "長" * 70 + " and more" * 20
    shown = sqlite.run("score", task, sqlite.file("mine.rules", f"account(A) :- account(A, '{value}', _, _).\n")).stdout
    assert "\x1b" not in shown and "".join(value.replace("\x1b", "\\x1b").split()) in "".join(shown.split())
    assert max(len(line) + line.count("長") for line in shown.splitlines()) <= 100


def on_terminal(command, **environment):
    """All that a command writes to a terminal."""
    reader, writer = pty.openpty()
    plain = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    with subprocess.Popen([str(word) for word in command], stdout=writer, stderr=writer, env=plain | {"TERM": "xterm"} | environment) as process:
        os.close(writer)
        written = b""
        try:
            while chunk := os.read(reader, 4096):
                written += chunk
        except OSError:  # how Linux says that the other end has closed
            pass
    os.close(reader)
    assert process.returncode == 0, written
    return written.decode()


@pytest.mark.threads
@pytest.mark.parametrize("environment, coloured", [({}, True), ({"NO_COLOR": "1"}, False)])
def test_a_terminal_gets_colour_and_one_line_of_progress(sqlite, environment, coloured):
    written = on_terminal(sqlite.command("learn", *make_returns(sqlite), "--folds", 2), **environment)
    assert ("\x1b[1mRule 1: \x1b[0m" in written) == bool(re.search(r"\x1b\[[\d;]+m", written)) == coloured
    assert re.search(r"\r\x1b\[K\[\d+:\d\d\] testing on held-out fold 2 of 2\r", written)
    kept = [line.rsplit("\r\x1b[K", 1)[-1] for line in written.split("\r\n")]
    assert not any("held-out fold" in line for line in kept) and any("Rule 1" in line for line in kept)
