"""What the learner behind --table finds, and what must not change its answer."""

import io
import json
import random
import re
import subprocess
import sys

import pytest

from harness import ENGINES, ROOT, clauses, counts, missing, unwrapped
from payments import COLUMNS, LEFT, TIER, add_tiers, make_payments, payment_rows, scores, views
from test_table import CHURN, shop

FIXTURE = ROOT / "tests/format-1"
PARTS = ["--table", "part", "--positive", "broke = 1", "--folds", 0]


def words(result):
    return [rule["words"] for rule in result["rules"]]


def overlap(found, planted):
    return 2 * len(found & planted) / (len(found) + len(planted))


def make_case(db, name):
    """Runs one of the scripts that are kept beside the checkout. Its first line would make a database of its own."""
    script = ROOT.parent / "shared/cases/questions" / f"{name}.py"
    if not script.is_file():
        missing("../shared/cases")
    switch, _, statements = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True).stdout.partition("\n")
    assert "CREATE DATABASE" in switch and "USE " not in statements
    db.client(statements)


def test_a_weak_signal_gives_its_one_rule_and_not_a_view_of_everyone(mariadb):
    make_case(mariadb, "everyone")
    result = mariadb.json("learn", "--table", "issues", "--positive", "late=1")
    assert words(result) == ["tracker is 'Bug'"]
    assert mariadb.rows("vw_issues") == set(mariadb.sql("SELECT id FROM issues WHERE tracker = 'Bug'"))


@pytest.mark.slow
def test_rare_fraud_is_found_with_every_seed(mariadb):
    make_case(mariadb, "rare")
    planted = set(mariadb.sql("SELECT payment.id FROM payment JOIN customer ON customer.id = customer_id"
                              " WHERE channel = 'web' AND amount >= 900 AND country = 'XX'"))
    for seed in range(1, 6):
        result = mariadb.json("learn", "--table", "payment", "--positive", "fraud=1", "--seed", seed, "--folds", 0)
        assert len(result["rules"]) == 1 and overlap(mariadb.rows("vw_payment"), planted) >= 0.95, (seed, words(result))


@pytest.mark.slow
def test_a_table_that_every_other_joins_does_not_hide_the_rule(mariadb):
    make_case(mariadb, "hub")
    result = mariadb.json("learn", "--table", "opportunities", "--positive", "won=1", "--folds", 0)
    planted = set(mariadb.sql("SELECT o.id FROM opportunities o JOIN accounts_opportunities ON opportunity_id = o.id"
                              " JOIN accounts a ON a.id = account_id WHERE lead_source = 'Partner' AND industry = 'Banking'"))
    assert len(result["rules"]) == 1 and mariadb.rows("vw_opportunities") == planted, words(result)


@pytest.fixture
def parts(sqlite):
    """Parts of one maker break at 95%, those that run hot at night at 29%, and the rest at 2%. Returns the first two sets."""
    rng = random.Random(1)
    rows = [(n, f"m{rng.randrange(40)}", rng.choice(["day", "night"]), rng.randrange(100), rng.randrange(1000)) for n in range(8000)]
    sharp = {(n,) for n, maker, *_ in rows if maker == "m7"}
    weak = {(n,) for n, _, shift, heat, _ in rows if shift == "night" and heat >= 80}
    sqlite.table("part", "id INTEGER PRIMARY KEY, maker TEXT, shift TEXT, heat INTEGER, size INTEGER, broke INTEGER",
                 [(*row, int(rng.random() < (0.95 if row[:1] in sharp else 0.29 if row[:1] in weak else 0.02))) for row in rows])
    return sharp, weak


def test_a_weak_segment_is_found_beside_a_sharper_rule(sqlite, parts):
    sharp, weak = parts
    result = sqlite.json("learn", *PARTS)
    found = sorted((sqlite.rows(rule["view"]) for rule in result["rules"]), key=len)
    assert len(found) == 2 and found[0] == sharp and overlap(found[1], weak) >= 0.95, words(result)


def test_min_precision_keeps_only_rules_that_reach_it(sqlite, parts):
    sharp, weak = parts
    for least, planted in ((0.2, sharp | weak), (0.6, sharp)):
        result = sqlite.json("learn", *PARTS, "--min-precision", least)
        assert all(positives / (positives + negatives) >= least for positives, negatives in counts(result))
        assert overlap(sqlite.rows("vw_part"), planted) >= 0.95, words(result)


def test_a_precision_that_no_rule_reaches_gives_exit_4(sqlite):
    sqlite.table("part", "id INTEGER PRIMARY KEY, shift TEXT, broke INTEGER",
                 [(n, "night" if n % 2 else "day", int(n % 4 == 1)) for n in range(400)])
    sqlite.run("learn", *PARTS, "--min-precision", 0.51, status=4)
    assert views(sqlite) == set()
    assert counts(sqlite.json("learn", *PARTS, "--min-precision", 0.5)) == [(100, 100)]


@pytest.mark.parametrize("value", ["-0.1", "1.5", "high", "nan"])
def test_a_precision_that_is_no_share_is_refused(sqlite, value):
    make_payments(sqlite, 30)
    assert "min-precision" in sqlite.run("learn", *LEFT, f"--min-precision={value}", status=2).stderr


def test_lift_is_a_rules_precision_over_the_base_rate_of_the_labelled_rows(sqlite):
    make_payments(sqlite)
    rules = sqlite.json("learn", *LEFT)["rules"]
    shown = sqlite.run("show", "customer").stdout
    [(base_rate,)] = sqlite.sql("SELECT AVG(gone) FROM customer")
    assert len(rules) >= 2
    for rule in rules:
        [(precision,)] = sqlite.sql(f"SELECT AVG(gone) FROM customer JOIN {rule['view']} USING (customer_id)")
        assert rule["lift"] == pytest.approx(precision / base_rate, rel=1e-4)
        assert re.search(rf"\({precision / base_rate:.1f} times the base rate\).*\n  {re.escape(rule['conditions'][0])}\n", shown)


@pytest.mark.slow
def test_random_labels_give_exit_4_and_no_scorecard_at_any_base_rate(connect):
    refused = []
    for seed in range(20):
        db, rng = connect("sqlite"), random.Random(f"labels {seed}")
        rate = [0.03, 0.1, 0.3, 0.5, 0.8][seed % 5]
        for name, rows in payment_rows(500, seed).items():
            db.table(name, COLUMNS[name], [(*row[:-1], int(rng.random() < rate)) for row in rows] if name == "customer" else rows)
        done = db.attempt("learn", "--table", "customer", "--positive", "gone = 1", *["--as-of", "seen"] * (seed % 2))
        assert done.returncode in (0, 4), done.stderr
        refused.append(done.returncode == 4 and views(db) == set())
    assert sum(refused) >= 19, refused


def make_disguised(db, tables, rng):
    """The payments under other table names, with each table's columns in another order. Returns the name of the customers."""
    names = {name: f"{rng.choice('abmyz')}{rng.randrange(100)}_{name}" for name in tables}
    for name in rng.sample(list(tables), len(tables)):
        columns, _, reference = COLUMNS[name].partition(", FOREIGN")
        columns = columns.split(", ")
        order = rng.sample(range(len(columns)), len(columns))
        reference = re.sub(r"(?<=REFERENCES )\w+", lambda parent: names[parent[0]], reference and f", FOREIGN{reference}")
        db.table(names[name], ", ".join(columns[n] for n in order) + reference, [[row[n] for n in order] for row in tables[name]])
    return names["customer"]


@pytest.mark.parametrize("seed", range(1, 7))
def test_reordering_columns_and_renaming_tables_changes_no_count(connect, seed):
    def outcome(db, table):
        result = db.json("learn", "--table", table, "--positive", "gone = 1", "--name", "left", "--folds", 2, *["--as-of", "seen"] * (seed % 2))
        predictions = {key: round(prediction, 9) for key, (prediction, _) in scores(db, "vw_left_scorecard").items()}
        return counts(result), result["train"], result["held_out"], db.rows("vw_left"), predictions

    plain, rng = connect("sqlite"), random.Random(seed)
    tables = make_payments(plain, 300, seed)
    expected = outcome(plain, "customer")
    for _ in range(2):
        disguised = connect("sqlite")
        assert outcome(disguised, make_disguised(disguised, tables, rng)) == expected


def make_spenders(db, orders="orders", position=0, other_tables=0):
    """Customers are big if their orders' amounts add up to 300. Four other numbers, and any other tables, are noise."""
    rng = random.Random(8)
    rows = [(customer, [rng.randrange(1, 150) for _ in range(5)]) for customer in range(400) for _ in range(rng.randrange(1, 7))]
    big = {customer for customer in range(400) if sum(numbers[0] for owner, numbers in rows if owner == customer) >= 300}
    db.table("customer", "id INTEGER PRIMARY KEY, big INTEGER", [(customer, int(customer in big)) for customer in range(400)])

    def placed(items):
        return [*items[1:position + 1], items[0], *items[position + 1:]]
    child = "id INTEGER PRIMARY KEY, customer_id INTEGER REFERENCES customer (id), "
    db.table(orders, child + ", ".join(f"{name} INTEGER" for name in placed(["amount", "weight", "tax", "distance", "points"])),
             [(n, customer, *placed(numbers)) for n, (customer, numbers) in enumerate(rows)])
    for number in range(other_tables):
        db.table(f"log{number}", child + "kind TEXT, size INTEGER", [(n, rng.randrange(400), rng.choice("abc"), rng.randrange(500)) for n in range(500)])
    return {(customer,) for customer in big}


@pytest.mark.parametrize("orders,position,other_tables", [("orders", 0, 0), ("orders", 4, 0), ("aaa_orders", 4, 27), ("zzz_orders", 4, 27)])
def test_a_sum_is_found_wherever_its_column_and_its_table_stand(sqlite, orders, position, other_tables):
    big = make_spenders(sqlite, orders, position, other_tables)
    result = sqlite.json("learn", "--table", "customer", "--positive", "big = 1", "--folds", 0)
    assert words(result) == [f"among its rows in {orders}, the sum of amount >= 300"]
    assert sqlite.rows("vw_customer") == big


def check_same_model(db, question, ways):
    """Each way is an engine and a number of threads."""
    if "--class" in question:
        add_tiers(db)
    results = [db.json("learn", *question, "--dry-run", "--engine", engine, "--threads", threads) for engine, threads in ways]
    assert [result["engine"] for result in results] == [engine for engine, _ in ways]
    first, *others = ((result["rules"], result["train"], result.get("scorecard")) for result in results)
    assert len(first[0]) >= 2 and bool(first[2]) == ("--class" not in question)
    for other in others:
        assert other == first


@pytest.mark.threads
@pytest.mark.parametrize("as_of", [[], ["--as-of", "seen"]], ids=["now", "as-of"])
@pytest.mark.parametrize("question", [LEFT, TIER], ids=["positive", "class"])
def test_both_engines_and_any_thread_count_give_the_same_model(sqlite, question, as_of):
    make_payments(sqlite, 300)
    check_same_model(sqlite, question + as_of, [(engine, threads) for engine in ENGINES for threads in (1, 4)])


@pytest.mark.parametrize("question", [LEFT, TIER], ids=["positive", "class"])
def test_the_engines_agree_on_every_server(db, question):
    make_payments(db)
    check_same_model(db, [*question, "--as-of", "seen"], [("memory", 1), ("sql", 4)])


@pytest.fixture(params=["sqlite", "mariadb"])
def stored(request, connect):
    """What the first release left of `learn --table`: `gone`, learned with --positive and --as-of, and `tier`, with --class."""
    db = connect(request.param)
    db.client((FIXTURE / f"table-{request.param}.sql").read_text().replace("`format1`.", "").replace("'format1'", f"'{db.name}'"))
    return db


GONE = ["--table", "customer", "--positive", "gone = 1", "--as-of", "seen", "--exclude", "customer.tier", "--name", "gone", "--folds", 0]


def stored_clauses(db, name):
    return [clause for clause, in db.sql(f"SELECT clause FROM hornview_rules WHERE name = '{name}' ORDER BY position")]


def test_table_theories_of_the_first_release_open_explain_and_check(stored):
    for name in ("gone", "tier"):
        shown = stored.json("show", name)
        assert clauses(shown) == stored_clauses(stored, name) and not shown.get("scorecard")
        assert all(text in unwrapped(stored.run("show", name).stdout) for text in words(shown))
        assert "_scorecard" not in stored.run("export", name).stdout
        assert stored.json("check", name)["now"] == shown["train"]
    covered = [row["covered"] for row in stored.json("explain", "gone", *range(20))["rows"]]
    assert covered == [(key,) in stored.rows("vw_gone") for key in range(20)] and set(covered) == {False, True}


@pytest.mark.parametrize("name,question", [("gone", GONE), ("tier", [*TIER, "--name", "tier"])], ids=["positive", "class"])
def test_rolling_back_to_the_first_release_removes_the_scorecard(stored, name, question):
    before = views(stored), stored.rows(f"vw_{name}"), stored_clauses(stored, name)
    stored.run("learn", *question, "--exclude", "payment")
    assert (f"vw_{name}_scorecard" in views(stored)) == (name == "gone") and stored.rows(f"vw_{name}") != before[1]
    stored.run("rollback", name)
    assert (views(stored), stored.rows(f"vw_{name}"), clauses(stored.json("show", name))) == before
    stored.run("check", name)


def test_rules_of_the_first_release_serve_as_a_start(stored):
    old = stored.json("show", "gone")
    given = stored.file("old.rules", "".join(f"{clause}.\n" for clause in clauses(old)))
    new = stored.json("learn", *GONE, "--from", given)
    without_weekday = {re.sub(r"(:- customer\([^)]*), _\)", r"\1)", clause) for clause in clauses(new)}
    assert set(clauses(old)) <= without_weekday and set(counts(old)) <= set(counts(new))


@pytest.mark.parametrize("question", [LEFT, pytest.param(TIER, marks=pytest.mark.slow)], ids=["positive", "class"])
def test_resume_goes_on_from_the_last_finished_fold(mariadb, question):
    make_payments(mariadb)
    if question is TIER:
        add_tiers(mariadb)
    request = [*question, "--folds", 40, "--format", "json"]
    expected = mariadb.json("learn", *request, "--dry-run")
    with subprocess.Popen([str(part) for part in mariadb.command("learn", *request)], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        assert any("fold 3 of 40" in line for line in process.stderr)
        process.kill()
    done = mariadb.run("learn", "--resume", *request)
    assert "fold 1 of" not in done.stderr and "fold 40 of" in done.stderr
    resumed = json.loads(done.stdout)
    assert (clauses(resumed), resumed["held_out"], resumed["warnings"]) == (clauses(expected), expected["held_out"], expected["warnings"])
    assert (resumed.get("scorecard") or {}).get("rules") == (expected.get("scorecard") or {}).get("rules")
    assert "hornview_progress" not in mariadb.objects()


def test_a_number_named_like_a_code_has_thresholds(sqlite):
    sqlite.table("item", "id INTEGER PRIMARY KEY, battery_level INTEGER, y INTEGER", [(n, n * 7 % 30, int(n * 7 % 30 >= 20)) for n in range(300)])
    assert words(sqlite.json("learn", "--table", "item", "--positive", "y = 1", "--folds", 0, "--include", "item.battery_level")) == ["battery_level >= 20"]


def test_a_threshold_among_huge_whole_numbers_is_exact(mariadb):
    mariadb.table("item", "id INTEGER PRIMARY KEY, mark BIGINT UNSIGNED, y INTEGER", [(n, n % 50 if n % 3 else 2**64 - 1, int(n % 3 == 0)) for n in range(300)])
    result = mariadb.json("learn", "--table", "item", "--positive", "y = 1", "--folds", 0, "--include", "item.mark")
    assert all("restatement" in warning for warning in result["warnings"])
    assert mariadb.rows("vw_item") == {(n,) for n in range(0, 300, 3)}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("early", ["", "2020-01-02T07:00:00Z"])
def test_odd_dates_on_sqlite_are_ordered_as_its_views_order_them(sqlite, engine, early):
    sqlite.table("item", "id INTEGER PRIMARY KEY, made DATETIME, y INTEGER",
                 [(n, f"2020-01-{10 + n % 7}T0{n % 5}:00:00Z" if n % 3 else early, int(n % 3 == 0)) for n in range(300)])
    result = sqlite.json("learn", "--table", "item", "--positive", "y = 1", "--folds", 0, "--engine", engine, "--include", "item.made")
    likely = set(sqlite.sql("SELECT id FROM vw_item_scorecard WHERE prediction > 0.5"))
    assert likely == sqlite.rows("vw_item") == {(n,) for n in range(0, 300, 3)}


def test_the_scorecard_leaves_out_rows_without_a_key(sqlite):
    sqlite.table("item", "k INTEGER, red INTEGER, y INTEGER", [(n or None, n % 2, n % 2) for n in range(200)])
    sqlite.run("learn", "--table", "item", "--key", "k", "--positive", "y = 1", "--folds", 0, "--include", "item.red")
    assert sqlite.sql("SELECT COUNT(*), COUNT(k) FROM vw_item_scorecard") == [(199, 199)]


def test_stale_statistics_hide_no_path(connect):
    """The server believes that one account has all the entries, which would be too many to share."""
    db = connect("mysql")
    db.table("account", "id INTEGER PRIMARY KEY", [(0,)])
    db.sql("ANALYZE TABLE account")
    db.sql("INSERT INTO account VALUES " + ", ".join(f"({n})" for n in range(1, 200)))
    db.table("loan", "id INTEGER PRIMARY KEY, account_id INTEGER, bad INTEGER, FOREIGN KEY (account_id) REFERENCES account (id)",
             [(n, n, int(n * 7 % 11 < 3)) for n in range(200)])
    db.table("entry", "id INTEGER PRIMARY KEY, account_id INTEGER, fee INTEGER, FOREIGN KEY (account_id) REFERENCES account (id)",
             [(n, n // 3, int(n % 3 == 0 and n // 3 * 7 % 11 < 3)) for n in range(600)])
    db.sql("ANALYZE TABLE entry")
    assert db.sql(f"SELECT table_rows FROM information_schema.tables WHERE table_schema = '{db.name}' AND table_name = 'account'") == [(1,)]
    result = db.json("learn", "--table", "loan", "--positive", "bad = 1", "--folds", 0)
    assert "fee" in words(result)[0] and result["train"]["fp"] == result["train"]["fn"] == 0


def test_stale_statistics_do_not_make_the_scorecard_quadratic(mariadb):
    """The server still believes that the freshly loaded tables are empty."""
    db, script = mariadb, io.StringIO()
    shop.write(script, 500, 1, 0)
    for statement in script.getvalue().split(";\n")[:-1]:
        db.sql(statement + " STATS_AUTO_RECALC = 0" * statement.lstrip().startswith("CREATE TABLE"))
    db.run("learn", *CHURN, "--folds", 0)
    db.sql("FLUSH STATUS")
    db.sql("SELECT MAX(prediction) FROM vw_customer_scorecard")
    reads = sum(int(count) for _, count in db.sql("SHOW SESSION STATUS LIKE 'Handler_read%'"))
    assert reads < 10 * sum(db.count(table) for table in shop.TABLES)
