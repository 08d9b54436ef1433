"""The commands on a theory print only what is known, and ask the server only for what they print."""

import random
import re

from plants import PLANTS, things
from shops import TASK, make_shop
from test_exact import MENTORS, make_school

QUICK = ["--table", "thing", "--positive", "bad = 1", "--folds", 0]


def explain_queries(db, *arguments):
    log = db.file("sql.log", "")
    db.run("explain", "thing", *arguments, "--log-sql", log)
    return [query for query in re.split(r"/\* hornview .*;\n", log.read_text()) if re.match(r"SELECT 1, .* LIMIT \d", query, re.S)]


def test_explain_asks_nothing_twice_and_nothing_for_rules_that_it_does_not_print(sqlite):
    rng = random.Random(1)
    things(sqlite, rng, "a TEXT, b TEXT, c TEXT, d TEXT", lambda n: rng.choices("xyz", k=4), lambda n, a, b, c, d: a == b == "x" or c == d == "y")
    assert len(sqlite.json("learn", *QUICK, "--no-scorecard")["rules"]) == 2
    sqlite.insert("thing", [(1001, *"xxzz", None), (1002, *"xzzz", None)])
    for key in (1001, 1002):
        text, everything = explain_queries(sqlite, key), explain_queries(sqlite, key, "--format", "json")
        assert len(set(text)) == len(text) and len(set(everything)) == len(everything) and set(text) <= set(everything)
    assert len(explain_queries(sqlite, 1001)) == 3  # for the row, and for each rule


def test_explain_shows_a_date_without_the_time_that_sqlite_gives_it(sqlite):
    planted = PLANTS["the_latest_row"][0](sqlite, random.Random(1))
    sqlite.run("learn", *QUICK)
    shown = sqlite.run("explain", "thing", min(planted)[0]).stdout
    assert re.search(r"made = \d{4}-\d\d-\d\d,", shown) and "00:00" not in shown


def test_positives_alone_give_no_precision(sqlite):
    truth = make_school(sqlite, 1)
    sqlite.table("seen", "tutor INTEGER, pupil INTEGER", random.Random(2).sample(truth, len(truth) // 2))
    learned = sqlite.run("learn", sqlite.file("the.task", MENTORS), "--positives-only", "--max-depth", 2, "--folds", 2).stdout
    sqlite.insert("takes", [(pupil, course) for pupil in range(20, 120) for course in range(100, 106)])
    for printed in (learned, sqlite.run("check", "advises").stdout, sqlite.run("show", "advises", "--compare", 1).stdout):
        assert "not listed" in printed and "recall" in printed and not re.search("precision|accuracy|base rate|F1|MCC", printed)


def test_a_class_is_printed_as_text_and_has_no_precision_if_it_is_never_given(sqlite):
    sqlite.table("thing", "id INT PRIMARY KEY, size INT, kind TEXT",
                 [(n, n % 10, "rare\x1b[2J" if n % 101 == 0 else "big" if (n % 10 > 4) != (n % 13 == 0) else "small") for n in range(1, 506)])
    printed = sqlite.run("learn", "--table", "thing", "--class", "kind", "--folds", 0).stdout
    assert re.search(r"rare\\x1b\[2J +5 +n/a +0.0%", printed) and "\x1b" not in printed


def test_check_does_not_make_up_what_a_rule_adds(sqlite):
    make_shop(sqlite)
    learned = sqlite.learn(TASK)["rules"]
    assert [(rule["positives"], rule["new_positives"]) for rule in sqlite.json("check", "churn")["rules"]] == [(rule["positives"], None) for rule in learned]
