"""Rules that leave the tool: export, explain, check and rollback."""

import csv
import io
import random
import subprocess

import pytest

from harness import ENGINES, SERVERS, Database, clauses
from shops import TASK, make_shop
from trees import ANCESTOR, make_tree

ODD = "a'b\"c`d\\e %s\n; select"


def make_everything(db):
    make_shop(db, 300)
    make_tree(db)
    db.sql("ALTER TABLE customer ADD tier VARCHAR(9)")
    db.sql("UPDATE customer SET tier = CASE WHEN (SELECT COUNT(*) FROM purchase WHERE customer = id) > 2 THEN 'gold' WHEN id IN (SELECT customer FROM member) THEN 'it''s' ELSE 'none' END")


def learn_everything(db):
    """Plain rules, both kinds of recursion, and classes with an aggregate and a negation."""
    db.learn(TASK)
    db.learn(ANCESTOR)
    db.learn(ANCESTOR, "--name", "doubled", "--from", db.file("given.rules", "ancestor(A, B) :- parent(A, B).\nancestor(A, B) :- ancestor(A, C), ancestor(C, B).\n"))
    db.run("learn", "--table", "customer", "--class", "tier", "--exclude", "gone,stayed", "--folds", "0")
    return {"churn": "churn", "ancestor": "ancestor", "doubled": "ancestor", "customer": "customer"}


@pytest.mark.parametrize("source", ["mariadb", "sqlite"])
@pytest.mark.parametrize("target", SERVERS)
def test_an_exported_script_makes_the_same_views_on_a_copy(connect, source, target):
    db, copy = connect(source), connect(target)
    for one in (db, copy):
        make_everything(one)
    for name in learn_everything(db):
        if target == "mysql57" and name == "ancestor":
            continue  # MySQL 5.7 has no recursive views, and gets its script from a run of its own
        script = db.run("export", name, "--dialect", "mysql" if copy.is_mysql else target).stdout
        for _ in range(2):
            copy.client(script)
        assert copy.rows(f"vw_{name}") == db.rows(f"vw_{name}")


def prolog_rows(db, name, predicate):
    path = db.folder / "theory.pl"
    db.run("export", name, "--format", "prolog", "--with-data", "-o", path)
    row = f"[{', '.join(f'X{n}' for n in range(len(db.columns(f'vw_{name}'))))}]"
    goal = f"forall((G =.. ['{predicate}' | {row}], call(G)), (atomic_list_concat({row}, '|', T), write(T), nl))"
    done = subprocess.run(["swipl", "-q", "-g", goal, "-t", "halt", path], capture_output=True, text=True)
    assert done.stderr == ""
    return sorted(done.stdout.splitlines())


def spelled(rows):
    return sorted("|".join(map(str, row)) for row in rows)


def test_the_prolog_export_gives_the_same_rows(db):
    make_everything(db)
    for name, predicate in learn_everything(db).items():
        assert prolog_rows(db, name, predicate) == spelled(db.rows(f"vw_{name}"))


def test_csv_and_json_have_the_rules_and_no_cell_starts_a_formula(sqlite):
    make_shop(sqlite)
    result = sqlite.learn(TASK, "--name", "=cmd")
    rows = list(csv.DictReader(io.StringIO(sqlite.run("export", "=cmd", "--format", "csv").stdout)))
    assert [(row["name"], row["clause"]) for row in rows] == [("'=cmd", clause) for clause in clauses(result)]
    exported = sqlite.json("export", "=cmd")
    assert exported["rules"] == result["rules"] and exported["task"] == TASK


def test_explain_agrees_with_the_view_and_names_the_nearest_miss(db):
    truth = make_shop(db)
    db.learn(TASK)
    rows = db.json("explain", "churn", *range(12))["rows"]
    assert [row["covered"] for row in rows] == [(customer,) in truth for customer in range(12)]
    db.insert("purchase", [(900, 1, 95), (901, 1, 42)])
    assert "by purchase: customer = 900, product = 1, amount = 95" in db.run("explain", "churn", 900).stdout
    assert "purchase.amount is 42; needs at least 90" in db.run("explain", "churn", 901).stdout
    assert "does not fit" in db.run("explain", "churn", "abc", status=2).stderr


def test_check_exits_5_on_drift_and_on_a_broken_view(db):
    make_shop(db)
    train = db.learn(TASK)["train"]
    assert db.json("check", "churn")["now"] == train
    db.sql("UPDATE purchase SET amount = 0")
    assert "recall has fallen" in db.run("check", "churn", status=5).stderr
    db.run("check", "churn", "--max-drift", "90")
    db.sql("DROP TABLE product" + (" CASCADE" if db.server == "postgresql" else ""))
    assert "is broken" in db.run("check", "churn", "--max-drift", "100", status=5).stderr


def test_each_rollback_goes_one_theory_further_back(db):
    make_shop(db)
    theories = [(clauses(db.learn(TASK, *options)), db.rows("vw_churn")) for options in (["--max-rules", "1"], ["--max-depth", "2"], [])]
    compared = db.json("show", "churn", "--compare", "1")["compared"]
    assert [len(compared[key]) for key in ("kept", "added", "removed")] == [1, 1, 0]
    for rules, rows in theories[1::-1]:
        db.run("rollback", "churn")
        assert clauses(db.json("show", "churn")) == rules and db.rows("vw_churn") == rows
        assert [clause for clause, in db.sql("SELECT clause FROM hornview_rules WHERE run_id = (SELECT MAX(run_id) FROM hornview_rules) ORDER BY position")] == rules
    assert "no earlier theory" in db.run("rollback", "churn", status=2).stderr


def test_the_commands_find_the_data_of_a_theory_that_lives_elsewhere(mysql):
    make_shop(mysql)
    reports = mysql.add_schema(f"{mysql.name}_out")
    train = mysql.learn(TASK, "--into", reports)["train"]
    assert mysql.json("check", "churn", "--into", reports)["now"] == train


def make_awkward(db):
    """Orders with an item of an awkward kind are positive. On MySQL the join is from utf8mb4 to latin1."""
    q, chance = db.quote, random.Random(2)
    emoji = "" if db.is_mysql else "🙂"
    order, item, key, kind = q("order"), q(f"item {ODD}{emoji}"), q("key"), q(f"kind {ODD}{emoji}")
    latin, wide = (" CHARACTER SET latin1", " CHARACTER SET utf8mb4") if db.is_mysql else ("", "")
    kinds = [f"{ODD}🙂", ODD, "50%", "plain"]
    items = [(f"é'{number}\\", chance.choice(kinds[:1] + kinds[2:])) for number in range(120)]
    cursor, mark = db.connection.cursor(), "?" if db.backend == "sqlite" else "%s"
    cursor.execute(f"CREATE TABLE {order} ({key} VARCHAR(20){latin} PRIMARY KEY, {q('group')} INTEGER)")
    cursor.execute(f"CREATE TABLE {item} (order_key VARCHAR(20){wide}, {kind} VARCHAR(60){wide})")
    for row in items:
        cursor.execute(f"INSERT INTO {order} VALUES ({mark}, {mark})", (row[0], int(row[1] == kinds[0])))
        cursor.execute(f"INSERT INTO {item if mark == '?' else item.replace('%', '%%')} VALUES ({mark}, {mark})", row)
    return f"item {ODD}{emoji}.kind {ODD}{emoji}", {(name,) for name, value in items if value == kinds[0]}


def check_awkward(db, copy):
    column, truth = make_awkward(db)
    make_awkward(copy)
    name = "it's `odd` \\ 100%"
    for engine in ENGINES:
        db.run("learn", "--table", "order", "--positive", f"{db.quote('group')} = 1", "--include", column, "--name", name, "--engine", engine, "--folds", "0")
    copy.client(db.run("export", name).stdout)
    for one in (db, copy):
        cursor = one.connection.cursor()
        cursor.execute(f"SELECT * FROM {one.quote(f'vw_{name}')}")
        assert set(cursor.fetchall()) == truth
    assert db.json("explain", name, min(truth)[0])["rows"][0]["covered"] and not db.json("check", name)["drift"]
    assert "🙂" in db.run("report", name).stdout
    db.run("rollback", name)
    db.run("drop", name)


def test_awkward_names_and_values_work_from_end_to_end(every, connect):
    check_awkward(every, connect(every.backend))


@pytest.mark.slow
def test_they_also_work_under_other_sql_modes(server, tmp_path):
    own = server("--sql-mode=ANSI_QUOTES,NO_BACKSLASH_ESCAPES")
    for backend in ("mariadb", "mariadb-odbc"):
        check_awkward(*(Database(backend, tmp_path, socket=own.socket) for _ in range(2)))
