"""`learn --invent`, and helper predicates in stored theories and rules files."""

import csv
import io
import random
import shutil
import subprocess

import pytest

from harness import ENGINES, clauses, missing

TASK = "kin-Elder-Younger{}\nmother-a(ion)-b(ion)\nfather-a(ion)-b(ion)\nPositiveTable-yes\n"
NEGATIVES = "NegativeTable-nay\n"
SHALLOW = ["--max-depth", 2]  # enough for grandparents, and quick
INVENT = ["--invent", *SHALLOW]
PARENT = {"(A, B) :- mother(A, B)", "(A, B) :- father(A, B)"}


def chain(pairs, length):
    found = set(pairs)
    for _ in range(length - 1):
        found = {(a, d) for a, b in found for c, d in pairs if b == c}
    return found


class Family:
    """Generations of eight. The even numbers are women."""

    def __init__(self, db, generations=4):
        rng = random.Random(1)
        self.db = db
        self.people = range(8 * generations)
        self.mothers, self.fathers = ({(child // 8 * 8 - 8 + 2 * rng.randrange(4) + sex, child) for child in self.people[8:]}
                                      for sex in (0, 1))
        self.parents = self.mothers | self.fathers
        db.table("mother", "a INT, b INT", self.mothers)
        db.table("father", "a INT, b INT", self.fathers)

    def teach(self, truth, shown=None):
        self.db.table("yes", "a INT, b INT", shown or truth)
        self.db.table("nay", "a INT, b INT", {(a, b) for a in self.people for b in self.people} - truth)
        return truth


def grandparents(db):
    family = Family(db)
    family.teach(chain(family.parents, 2))
    return family


def bodies(result):
    return {helper["clause"].removeprefix(helper["predicate"]) for helper in result["helpers"]}


def rules_file(result):
    return "".join(f"{rule['clause']}.\n" for rule in result["rules"] + result["helpers"])


def views(db):
    return {name for name in db.objects() if name.startswith("vw_")}


@pytest.mark.parametrize("negatives", [NEGATIVES, ""], ids=["negatives", "closed world"])
def test_grandparent_is_one_rule_and_a_helper_on_both_engines(sqlite, negatives):
    family = grandparents(sqlite)
    first, second = (sqlite.learn(TASK.format("") + negatives, *INVENT, "--engine", engine) for engine in ENGINES)
    assert len(first["rules"]) == 1 and bodies(first) == PARENT
    assert rules_file(first) == rules_file(second)
    assert sqlite.rows("vw_kin") == chain(family.parents, 2)


def test_three_combinations_teach_the_fourth(sqlite):
    family = Family(sqlite)
    truth = chain(family.parents, 2)
    family.teach(truth, shown=truth - chain(family.fathers, 2))
    assert len(sqlite.learn(TASK.format("") + NEGATIVES, *INVENT)["rules"]) == 1
    assert sqlite.rows("vw_kin") == truth


@pytest.mark.parametrize("length", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_longer_chains_use_the_helper(sqlite, length):
    family = Family(sqlite, generations=length + 2)
    truth = family.teach(chain(family.parents, length))
    result = sqlite.learn(TASK.format("") + NEGATIVES, "--invent", "--max-depth", length)
    assert len(result["rules"]) == 1 and bodies(result) == PARENT
    assert sqlite.rows("vw_kin") == truth


def test_a_recursion_uses_the_helper(db):
    family = Family(db)
    truth = family.teach(set().union(*(chain(family.parents, length) for length in (1, 2, 3))))
    result = db.learn(TASK.format("+") + NEGATIVES, *INVENT)
    assert len(result["rules"]) == 2 and bodies(result) == PARENT
    assert db.rows("vw_kin") == truth
    db.insert("father", [(24, 99)])
    db.run("refresh", "kin")
    assert db.rows("vw_kin") == truth | {(24, 99)} | {(a, 99) for a, b in truth if b == 24}


def test_with_nothing_worth_inventing_the_result_is_as_without(sqlite):
    family = Family(sqlite)
    family.teach(family.parents)
    plain, inventive = (sqlite.learn(TASK.format("") + NEGATIVES, "--folds", 3, *flag) for flag in (SHALLOW, INVENT))
    assert inventive["helpers"] == []
    for key in "rules", "train", "held_out", "stopped":
        assert inventive[key] == plain[key]


def test_a_held_out_fold_suggests_no_helper(sqlite):
    """Only one example is of a father. Without it, nothing speaks for a helper that has fathers."""
    family = Family(sqlite)
    maternal = chain(family.mothers, 2)
    lone = min(chain(family.fathers, 2))
    family.teach(chain(family.parents, 2), shown=maternal | {lone})
    result = sqlite.learn(TASK.format("") + NEGATIVES, *INVENT, "--folds", 3, "--max-negatives", 0)
    assert result["train"]["fn"] == 0 and result["held_out"]["fn"] == 1


def test_a_helper_is_published_replaced_and_dropped_with_its_theory(db):
    family = grandparents(db)
    task = TASK.format("") + NEGATIVES
    assert any("_h1_" in statement for statement in db.learn(task, *INVENT, "--dry-run")["ddl"])
    assert views(db) == set()
    result = db.learn(task, *INVENT)
    view = result["helpers"][0]["view"]
    assert db.rows(view) == family.parents
    db.check_views(result, "yes", "nay")
    assert db.json("check", "kin")["problems"] == []
    row = db.json("explain", "kin", *min(chain(family.parents, 2)))["rows"][0]
    assert row["covered"] and row["rules"][0]["solutions"][0][0]["table"] == view

    assert len(db.learn(task, *SHALLOW)["rules"]) == 4 and view not in views(db)
    assert db.json("rollback", "kin")["helpers"] == result["helpers"]
    assert db.rows(view) == family.parents
    script = db.run("export", "kin", "--format", "sql").stdout
    db.run("drop", "kin")
    assert views(db) == set()
    db.client(script)
    assert db.rows("vw_kin") == chain(family.parents, 2) and db.rows(view) == family.parents


def test_a_helper_compares_text_as_the_server_does(mysql):
    family = Family(mysql)
    for table, spell, collation in ("mother", str.lower, "utf8mb4_general_ci"), ("father", str.upper, "utf8mb4_unicode_ci"):
        rows = [(spell(f"p{a}"), spell(f"p{b}")) for a, b in mysql.rows(table)]
        mysql.sql(f"DROP TABLE {table}")
        mysql.table(table, f"a VARCHAR(9) COLLATE {collation}, b VARCHAR(9) COLLATE {collation}", [*rows, (None, "p0"), ("p31", None)])
    truth = chain(family.parents, 2)
    mysql.table("yes", "a VARCHAR(5) COLLATE utf8mb4_general_ci, b VARCHAR(5) COLLATE utf8mb4_general_ci", [(f"p{a}", f"P{b}") for a, b in truth])
    for engine in ENGINES:
        result = mysql.learn(TASK.format(""), *INVENT, "--engine", engine)
        assert len(result["rules"]) == 1 and (result["train"]["tp"], result["train"]["fp"]) == (len(truth), 0)
    mysql.run("check", "kin")


def test_helpers_go_where_into_says(mariadb):
    family = grandparents(mariadb)
    reports = mariadb.add_schema(mariadb.name + "_reports")
    view = mariadb.learn(TASK.format("") + NEGATIVES, *INVENT, "--into", reports)["helpers"][0]["view"]
    assert views(mariadb) == set() and mariadb.count(f"{reports}.{view}") == len(family.parents)
    mariadb.run("check", "kin", "--into", reports)


def test_every_output_has_the_helper(sqlite):
    family = grandparents(sqlite)
    result = sqlite.learn(TASK.format("") + NEGATIVES, *INVENT)
    clause = result["helpers"][0]["clause"]
    shown = sqlite.run("show", "kin").stdout
    assert shown.index(clauses(result)[0]) < shown.index(clause)
    assert clause in sqlite.run("report", "kin").stdout
    assert clause in [row["clause"] for row in csv.DictReader(io.StringIO(sqlite.run("export", "kin", "--format", "csv").stdout))]
    sqlite.sql(f'DROP VIEW "{result["helpers"][0]["view"]}"')
    assert sqlite.rows("vw_kin") == chain(family.parents, 2)
    assert "_h1_" in sqlite.json("check", "kin", status=5)["problems"][0]

    program = sqlite.file("kin.pl", sqlite.run("export", "kin", "--format", "prolog", "--with-data").stdout)
    done = subprocess.run([shutil.which("swipl") or missing("swipl"), "-g", "aggregate_all(count, kin(_, _), N), print(N)", "-t", "halt", program],
                          capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (str(len(chain(family.parents, 2))), "")


@pytest.mark.parametrize("engine", ENGINES)
def test_score_and_from_read_helpers_back(sqlite, engine):
    grandparents(sqlite)
    task = TASK.format("") + NEGATIVES
    result = sqlite.learn(task, *INVENT)
    scored = sqlite.score(task, rules_file(result), "--engine", engine)
    assert scored["train"] == result["train"] and rules_file(scored) == rules_file(result)
    again = sqlite.learn(task, "--from", sqlite.file("given.rules", rules_file(result)), "--engine", engine)
    assert (again["rules"], again["helpers"]) == (result["rules"], result["helpers"])


@pytest.mark.parametrize("rules, complaint", [
    ("kim(A, B) :- mother(A, B).", "unknown predicate 'kim'"),
    ("kin(A, B) :- h(A, B).", "unknown predicate 'h'"),
    ("kin(A, B) :- h(A, B).\nh(A, B) :- mother(A, B).\nh(A, B) :- father(A, _).", "each variable in the head of the helper h"),
    ("kin(A, B) :- mother(A, B), \\+ h(A).\nh(A) :- kin(A, _).", "h is recursive, so it cannot be negated"),
])
def test_a_faulty_helper_is_refused(sqlite, rules, complaint):
    grandparents(sqlite)
    done = sqlite.run("score", sqlite.file("the.task", TASK.format("")), sqlite.file("the.rules", rules), status=2)
    assert complaint in done.stderr


def test_invent_does_not_go_with_a_table(sqlite):
    sqlite.table("loan", "id INT PRIMARY KEY, amount INT, bad INT", [(i, i % 7, i % 2) for i in range(40)])
    assert "--invent goes with" in sqlite.run("learn", "--table", "loan", "--positive", "bad = 1", "--invent", status=2).stderr
