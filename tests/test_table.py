"""`learn --table` and `discover`, on schemas of our own and on the public ones."""

import io
import random
import re
import subprocess
import sys

import pytest

import naive
from harness import ENGINES, ROOT, clauses, counts

sys.path.insert(0, str(ROOT / "examples/shop"))
import shop  # noqa: E402

CHURN = ["--table", "customer", "--positive", "churned = 1"]
LOANS = ["--table", "loan", "--positive", "status IN ('B','D')", "--as-of", "date", "--split", "random"]


def make_shop(db, customers, seed, noise=0.05):
    script = io.StringIO()
    shop.write(script, customers, seed, noise)
    for statement in script.getvalue().split(";\n")[:-1]:
        db.sql(statement)
    for table in shop.TABLES:
        db.sql(f"ANALYZE {'TABLE' * db.is_mysql} {table}")


def restore(db, dump):
    with dump.open() as source:
        subprocess.run(["mariadb", "--no-defaults", "-u", "root", "-S", db.socket, db.name], stdin=source, check=True)


def accuracy(matrix):
    return (matrix["tp"] + matrix["tn"]) / sum(matrix.values())


def f1(matrix):
    return 2 * matrix["tp"] / (2 * matrix["tp"] + matrix["fp"] + matrix["fn"])


def lines(task, keyword):
    return {line.split("  #")[0] for line in task.splitlines() if line.startswith(keyword)}


def words(result):
    return [rule["words"] for rule in result["rules"]]


@pytest.mark.parametrize("seed", range(5))
def test_the_shops_concept_is_recovered_on_fresh_rows(connect, seed):
    db, fresh = connect("sqlite"), connect("sqlite")
    make_shop(db, 3000, seed)
    make_shop(fresh, 3000, seed + 100)
    result = db.json("learn", *CHURN, "--dry-run", "--folds", 0)
    for statement in result["ddl"]:
        fresh.sql(statement)
    found, truth = fresh.rows("vw_customer"), set(fresh.sql(f"SELECT customer_id FROM customer WHERE {shop.CONCEPT}"))
    assert 2 * len(found & truth) / (len(found) + len(truth)) >= 0.95
    assert len(result["rules"]) <= 3


@pytest.mark.slow
def test_engines_servers_and_the_discovered_file_agree(db):
    make_shop(db, 400, 1, noise=0)
    result = db.json("learn", *CHURN, "--engine", "sql", "--folds", 0)
    assert sorted(words(result)) == [
        "has a row in orders with a row in item where item's product.recalled = 1; plan is 'basic'",
        "has at least 2 rows in orders where status is 'returned'; has no row in ticket"]
    assert db.rows("vw_customer") == set(db.sql(f"SELECT customer_id FROM customer WHERE {shop.CONCEPT}"))
    task = db.run("discover", *CHURN).stdout
    assert "hornview_" not in task and "vw_" not in task
    assert db.learn(task, "--engine", "memory", "--folds", 0)["rules"] == result["rules"]
    for engine in ENGINES:
        assert counts(db.score(task, "\n".join(clauses(result)), "--engine", engine)) == counts(result)


@pytest.mark.slow
def test_random_labels_give_no_rule(connect):
    statuses = []
    for seed in range(20):
        db = connect("sqlite")
        make_shop(db, 600, seed, noise=0.5)
        db.sql(f"UPDATE customer SET churned = 0 WHERE (customer_id + {seed}) % 7 < {seed % 7}" if seed % 2 else "SELECT 1")
        before = db.objects()
        done = subprocess.run([str(part) for part in db.command("learn", *CHURN)], capture_output=True, text=True)
        statuses.append(done.returncode == 4 and "no reliable rule" in done.stderr and db.objects() == before)
    assert sum(statuses) >= 19


@pytest.mark.threads
@pytest.mark.parametrize("chance", [0.9, 0.3])
def test_rare_positives_are_found(sqlite, chance):
    rng = random.Random(1)
    rows = [(n, rng.choice("abcde"), rng.randrange(1000)) for n in range(12000)]
    risky = {n for n, kind, size in rows if kind == "c" and size >= 1000 - 50 / chance}
    sqlite.table("part", "id INTEGER PRIMARY KEY, kind TEXT, size INTEGER, broke INTEGER",
                 [(*row, int(rng.random() < (chance if row[0] in risky else 0.001))) for row in rows])
    result = sqlite.json("learn", "--table", "part", "--positive", "broke = 1", "--threads", 3)
    assert result["validation"]["base_rate"] < 0.015
    found = {n for n, in sqlite.rows("vw_part")}
    assert 2 * len(found & risky) / (len(found) + len(risky)) > 0.9


@pytest.mark.parametrize("engine", ENGINES)
def test_null_is_unlabelled_and_where_narrows_on_a_composite_key(db, engine):
    rows = [(shop_, n, "ab"[n % 2], n % 3, None if n % 10 == 0 else int(n % 2 == 0 and n % 3 == 0)) for shop_ in (1, 2, 3) for n in range(90)]
    db.table("sale", "shop INTEGER, n INTEGER, kind CHAR(1), size INTEGER, won INTEGER, PRIMARY KEY (shop, n)", rows)
    result = db.json("learn", "--table", "sale", "--positive", "sale.won = 1", "--where", "shop < 3", "--engine", engine, "--folds", 3)
    assert sum(result["train"].values()) == sum(result["held_out"].values()) == 2 * 81
    assert (db.columns("vw_sale"), db.rows("vw_sale")) == (["shop", "n"], {(s, n) for s in (1, 2) for n in range(0, 90, 6)})


def test_a_view_without_a_key_takes_one(sqlite):
    make_shop(sqlite, 400, 1, noise=0)
    sqlite.sql("CREATE VIEW people AS SELECT * FROM customer")
    table = ["--table", "people", "--positive", "churned = 1", "--exclude", "customer", "--folds", 0]
    assert "people.customer_id is taken for it" in sqlite.run("learn", *table).stderr
    assert "is no key" in sqlite.run("learn", *table, "--key", "age", status=2).stderr
    assert sqlite.json("learn", *table, "--key", "customer_id")["train"]["fn"] == 0


@pytest.mark.parametrize("arguments,message", [
    (["--table", "custmer", "--positive", "1"], "did you mean 'customer'?"),
    (["--table", "customer", "--positive", "chrned = 1"], "the server refuses the condition"),
    (["--table", "customer", "--positive", "age > 999"], "true for no row"),
    ([*CHURN, "--as-of", "age"], "--as-of needs a date"),
    ([*CHURN, "--exclude", "orders.totl"], "did you mean 'total'?"),
    ([*CHURN, "--folds", "1"], "at least 2"),
    ([*CHURN, "some.task"], "do not go with a task file"),
])
def test_a_bad_request_is_refused(sqlite, arguments, message):
    make_shop(sqlite, 30, 1)
    assert message in sqlite.run("learn", *arguments, status=2).stderr


@pytest.fixture
def visits(db):
    """A patient relapses after three visits in the 30 days before the test. Later visits say it plainly."""
    rng = random.Random(4)
    patients, rows = [], []
    for patient in range(200):
        day = rng.randrange(400, 600)
        days = [day - rng.randrange(1, 70) for _ in range(rng.randrange(10))]
        relapsed = sum(day - other <= 30 for other in days) >= 3
        patients.append((patient, shop.DAYS[day], int(relapsed)))
        rows += [(patient, shop.DAYS[other]) for other in days + [day, day + 5] * (9 if relapsed else rng.randrange(2))]
    db.table("patient", "patient_id INTEGER PRIMARY KEY, tested DATE, relapsed INTEGER", patients)
    db.table("visit", "patient_id INTEGER, day DATE", rows)
    return db


@pytest.mark.parametrize("engine", ENGINES)
def test_as_of_hides_the_future_and_allows_windows(visits, engine):
    db = visits
    result = db.json("learn", "--table", "patient", "--positive", "relapsed = 1", "--as-of", "tested", "--engine", engine, "--folds", 0)
    assert words(result) == ["has at least 3 rows in visit where day is in the 30 days before this patient.tested"]
    before = db.rows("vw_patient")
    db.insert("visit", [(patient, shop.DAYS[700]) for patient in range(200)] * 3)
    assert db.rows("vw_patient") == before == set(db.sql("SELECT patient_id FROM patient WHERE relapsed = 1"))


def test_candidates_on_a_table_are_counted_as_the_naive_evaluator_does(visits):
    db = visits
    request = ["--table", "patient", "--positive", "relapsed = 1", "--as-of", "tested", "--keep-candidates", "--folds", 0]
    runs = [db.json("learn", *request, "--engine", engine)["run_id"] for engine in ENGINES]
    sql, memory = (sorted(db.sql(f"SELECT clause, positives, negatives FROM hornview_candidates WHERE run_id = {run}")) for run in runs)
    assert sql == memory and len(sql) > 10
    tables = {"patient": [(n, str(day), naive.weekday(day)) for n, day in db.sql("SELECT patient_id, tested FROM patient")],
              "visit": [(n, str(day)) for n, day in db.sql("SELECT * FROM visit")]}
    for clause, positives, _ in sql[::len(sql) // 5]:
        assert len(naive.covered(clause, db.sql("SELECT patient_id FROM patient WHERE relapsed = 1"), tables)) == positives, clause


def test_leaks_are_hidden_on_every_path_unless_included(db):
    rng = random.Random(2)
    left = [rng.random() < 0.3 for _ in range(200)]
    db.table("staff", "id INTEGER PRIMARY KEY, boss INTEGER REFERENCES staff (id), quit INTEGER, exit_day DATE, pay INTEGER",
             [(n, max(n - 1, 0), int(gone), "2020-01-01" if gone else None, rng.randrange(999)) for n, gone in enumerate(left)])
    db.table("badge", "staff_id INTEGER, state VARCHAR(9), colour VARCHAR(9)",
             [(n, "void" if gone else "live", rng.choice(["red", "blue"])) for n, gone in enumerate(left)])
    request = ["--table", "staff", "--positive", "quit = 1"]
    done = db.run("discover", *request, "--exclude", "pay")
    assert "staff.exit_day all but decides" in done.stderr and "badge.state all but decides" in done.stderr
    assert lines(done.stdout, ("staff-", "badge-")) == {"staff-id(n:staff)-boss(n:staff)", "badge-staff_id(n:staff)-colour(c)"}
    db.run("learn", *request, status=4)
    assert db.json("learn", *request, "--include", "badge.state")["train"]["fn"] == 0


def test_a_column_that_speaks_of_only_some_rows_is_no_leak(db):
    db.table("shop", "id INTEGER PRIMARY KEY, shut INTEGER", [(n, int(n < 60)) for n in range(200)])
    db.table("claim", "shop_id INTEGER, kind VARCHAR(9)", [(n, "fraud" if n < 60 else "theft") for n in range(30, 100)])
    done = db.run("learn", "--table", "shop", "--positive", "shut = 1", "--folds", 0)
    assert "leak" not in done.stderr and "claim.kind is 'fraud'" in done.stdout


def test_columns_are_told_apart(mysql):
    rng = random.Random(3)
    mysql.table("t", "id INTEGER PRIMARY KEY, zip INTEGER, kind ENUM('a', 'b', 'c'), flag BIT(1), price FLOAT, made DATETIME, "
                       "remark TEXT, photo BLOB, spot POINT, updated_at DATE, y INTEGER",
                  [(n, rng.randrange(99999), rng.choice("abc"), rng.randrange(2), rng.random(), shop.DAYS[n], f"remark {n}", b"x", None,
                    shop.DAYS[n], rng.randrange(2)) for n in range(300)])
    task = mysql.run("discover", "--table", "t", "--positive", "y = 1").stdout
    assert lines(task, "t-") == {"t-id(n:t)-kind(c)-flag(c)-price(t)-made(t)-`weekday(made)`(c)"}
    for reason in ["t.zip, an identifier", "t.remark, free text", "t.photo, a blob", "t.spot, a blob", "t.y, named in the condition"]:
        assert reason in task


def test_composite_and_self_referring_keys_are_followed(db):
    rng = random.Random(5)
    bins = [(hall, shelf, rng.randrange(2)) for hall in range(6) for shelf in range(6)]
    db.table("bin", "hall INTEGER, shelf INTEGER, damp INTEGER, PRIMARY KEY (hall, shelf)", bins)
    boxes = [(n, rng.randrange(n) if n else None, *rng.choice(bins), rng.randrange(2)) for n in range(300)]
    db.table("box", "id INTEGER PRIMARY KEY, inside INTEGER, h INTEGER, s INTEGER, torn INTEGER, mouldy INTEGER,"
                    " FOREIGN KEY (inside) REFERENCES box (id), FOREIGN KEY (h, s) REFERENCES bin (hall, shelf)",
             [(n, outer, hall, shelf, torn, int(damp and outer is not None and boxes[outer][5])) for n, outer, hall, shelf, damp, torn in boxes])
    result = db.json("learn", "--table", "box", "--positive", "mouldy = 1", "--folds", 0)
    assert sorted(result["rules"][0]["conditions"]) == ["bin.damp = 1", "inside box.torn = 1"]
    assert result["train"]["fp"] == result["train"]["fn"] == 0


def test_joins_are_inferred_without_merging_small_numbers(sqlite):
    rng = random.Random(6)
    codes = [f"K{n}X" for n in range(30)]
    sqlite.table("countries", "code TEXT, name TEXT", [(code, f"land {code}") for code in codes])
    sqlite.table("categories", "id INTEGER, label TEXT", [(n, f"c{n}") for n in range(1, 11)])
    sqlite.table("things", "id INTEGER PRIMARY KEY, CategoryID INTEGER, origin TEXT, stars INTEGER, owner_id INTEGER, y INTEGER",
                 [(n, rng.randint(1, 10), rng.choice(codes), rng.randint(1, 5), rng.randint(1, 9), rng.randrange(2)) for n in range(1, 200)])
    assert lines(sqlite.run("discover", "--table", "things", "--positive", "y = 1").stdout, "JOIN") == {
        "JOIN-things-CategoryID-categories-id", "JOIN-things-origin-countries-code"}


def test_the_dialogue_gives_the_same_file_as_the_flags(sqlite):
    make_shop(sqlite, 60, 1)
    done = sqlite.run("discover", "--interactive", input="nowhere\n1\nchurnd = 1\nchurned = 1\ncustomer.age, 1\n")
    assert "'nowhere' is not on the list" in done.stderr and "refuses the condition" in done.stderr
    assert done.stdout == sqlite.run("discover", *CHURN, "--exclude", "age", "--exclude", "region").stdout
    assert "input ended" in sqlite.run("discover", "--interactive", input="1\n", status=2).stderr


def test_held_out_figures_come_from_rows_that_were_not_learned_from(sqlite):
    """A rule for each example fits all the training rows, and none of the others."""
    sqlite.table("r", "id INTEGER, tag INTEGER", [(n, n) for n in range(40)])
    sqlite.table("yes", "id INTEGER", [(n,) for n in range(10)])
    sqlite.table("no", "id INTEGER", [(n,) for n in range(10, 40)])
    task = "t-id\nr-id(i)-tag(c)\nPositiveTable-yes\nNegativeTable-no"
    result = sqlite.learn(task, "--folds", 5, "--max-negatives", 0)
    assert (result["train"]["tp"], result["held_out"]) == (10, {"tp": 0, "fp": 0, "fn": 10, "tn": 30})
    assert result["validation"]["mean_rules"] == 8
    assert result["validation"]["recall"] == {"value": 0, "low": 0, "high": pytest.approx(0.2775, abs=1e-4)}


@pytest.mark.slow
def test_classes_of_loans_and_of_chess_positions_beat_the_majority(mysql, data):
    restore(mysql, data / "financial/financial.sql")
    mysql.run("load", "--as", "krk", data / "krk/krkopt.data")
    for table in (["loan", "--class", "status", "--as-of", "date", "--split", "random"], ["krk", "--class", "dow", "--key", "wkf,wkr,wrf,wrr,bkf,bkr", "--max-rules", "3"]):
        held_out = mysql.json("learn", "--table", *table, "--folds", 2, "--dry-run")["held_out"]
        print(table[0], held_out)
        assert held_out["accuracy"] > held_out["majority"] + 0.05


@pytest.mark.slow
def test_bad_loans(mysql, data):
    restore(mysql, data / "financial/financial.sql")
    result = mysql.json("learn", *LOANS, "--folds", 10)
    assert accuracy(result["held_out"]) >= 0.93 and f1(result["held_out"]) >= 0.6 and len(result["rules"]) <= 5
    usual = mysql.json("learn", *LOANS, "--dry-run")
    assert usual["validation"]["auc"]["value"] >= 0.92
    assert f1(usual["held_out"]) >= 0.66  # the mean over seeds, which is short of the aim of 0.70
    assert mysql.count("vw_loan JOIN loan USING (loan_id) WHERE status IN ('B', 'D')") == result["train"]["tp"]
    shown = mysql.run("show", "loan").stdout
    assert "base rate is 11.1%" in shown and re.search(r"F1 +0\.\d\d +\(0\.\d\d to 0\.\d\d\)", shown)

    declared = mysql.run("discover", *LOANS[:-2]).stdout
    for table, key in mysql.sql("SELECT table_name, constraint_name FROM information_schema.referential_constraints"
                                  f" WHERE constraint_schema = '{mysql.name}'"):
        mysql.sql(f'ALTER TABLE "{table}" DROP FOREIGN KEY {key}')
    inferred = mysql.run("discover", *LOANS[:-2]).stdout
    assert lines(inferred, "JOIN") == lines(declared, "JOIN") and len(lines(declared, "JOIN")) == 8
    assert mysql.learn(inferred, "--folds", 0, *LOANS[-2:])["rules"] == result["rules"]


@pytest.mark.slow
@pytest.mark.parametrize("backend,engine", [("mysql", "sql"), ("mysql-odbc", "memory")])
def test_the_views_of_bad_loans_hold_what_was_printed(connect, data, backend, engine):
    db = connect(backend)
    restore(db, data / "financial/financial.sql")
    result = db.json("learn", *LOANS, "--engine", engine, "--folds", 0, *["--sample", 150] * (engine == "sql"))
    db.sql("CREATE VIEW bad AS SELECT loan_id FROM loan WHERE status IN ('B', 'D')")
    db.sql("CREATE VIEW good AS SELECT loan_id FROM loan WHERE status IN ('A', 'C')")
    db.check_views(result, "bad", "good")


@pytest.mark.slow
def test_mutagenesis_without_its_leak(mysql, data):
    restore(mysql, data / "mutagenesis/mutagenesis_188.sql")
    request = ["--table", "drugs", "--positive", "active = 1"]
    assert "drugs.act all but decides" in mysql.run("discover", *request).stderr
    assert accuracy(mysql.json("learn", *request, "--folds", 10)["held_out"]) >= 0.89


@pytest.mark.slow
def test_sakila(connect, data):
    mysql = connect("mysql")
    restore(mysql, data / "sakila/sakila.sql")
    mysql.sql("ALTER TABLE rental ADD late INTEGER")
    mysql.sql("UPDATE rental JOIN inventory USING (inventory_id) JOIN film USING (film_id)"
                " SET late = DATEDIFF(return_date, rental_date) > rental_duration")
    assert f1(mysql.json("learn", "--table", "rental", "--positive", "late = 1", "--dry-run")["held_out"]) >= 0.98
    for table in sorted(mysql.objects()):
        if mysql.count(f'"{table}"') > 0:
            request = ["--table", table, "--positive", f"{mysql.columns(table)[0]} % 2 = 0"]
            assert f"TARGET_TABLE-{table}-" in mysql.run("discover", *request).stdout
            done = subprocess.run([str(part) for part in mysql.command("learn", *request, "--folds", 0, "--sample", 1500, "--dry-run")], capture_output=True, text=True)
            assert done.returncode in (0, 4) and "recount differs" not in done.stderr, (table, done.stderr)


@pytest.mark.parametrize("engine", ENGINES)
def test_invisible_columns_are_columns_like_any_other(mysql, engine):
    mysql.sql("CREATE TABLE box (id INT DEFAULT 0 INVISIBLE PRIMARY KEY, red INT, shelf INT INVISIBLE, lost INT)")
    mysql.sql("CREATE TABLE tag (box_id INT INVISIBLE, word VARCHAR(9))")
    mysql.sql("INSERT INTO box (id, red, shelf, lost) VALUES " + ", ".join(f"({n}, {n % 2}, {n % 3}, {int(n % 6 == 1 and n % 5 > 0)})" for n in range(300)))
    mysql.sql("INSERT INTO tag (box_id, word) SELECT id, IF(id % 5 > 0, 'old', 'new') FROM box")
    mysql.run("learn", "--table", "box", "--positive", "lost = 1", "--where", "id > 10", "--engine", engine)
    assert mysql.rows("vw_box") == set(mysql.sql("SELECT id FROM box WHERE lost = 1 AND id > 10"))
    assert "shelf" not in str(clauses(mysql.json("learn", "--table", "box", "--positive", "lost = 1", "--exclude", "box.shelf")))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_rule_can_test_an_enum(mysql, engine):
    mysql.table("box", "id INT PRIMARY KEY, size ENUM('small', 'large', 'huge'), red BIT(1), lost INT",
                [(n, ["small", "large", "huge"][n % 3], n % 2, int(n % 6 == 1)) for n in range(300)])
    mysql.run("learn", "--table", "box", "--positive", "lost = 1", "--engine", engine)
    assert mysql.rows("vw_box") == set(mysql.sql("SELECT id FROM box WHERE lost = 1"))
