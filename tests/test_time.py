"""--as-of: what rules may see, however the dates are stored, and what the views see later."""

import random
from datetime import date, datetime, timedelta, timezone

import pytest

from harness import ENGINES, Database, clauses, counts
from payments import analyze, scores

START = datetime(2024, 1, 1, tzinfo=timezone.utc)
SPELLINGS = {
    "seconds": ("BIGINT", lambda moment: int(moment.timestamp())),
    "milliseconds": ("BIGINT", lambda moment: int(moment.timestamp() * 1000)),
    "datetime": ("TIMESTAMP NULL", lambda moment: f"{moment:%Y-%m-%d %H:%M:%S}"),
    "date": ("DATE", lambda moment: f"{moment:%Y-%m-%d}"),
    "midnight": ("TIMESTAMP NULL", lambda moment: f"{moment:%Y-%m-%d} 00:00:00"),
    "T": ("DATETIME", lambda moment: f"{moment:%Y-%m-%dT%H:%M:%S}"),
    "offset": ("DATETIME", lambda moment: moment.astimezone(timezone(timedelta(hours=-8))).isoformat()),
    "text": ("TEXT", lambda moment: f"{moment:%Y-%m-%dT%H:%M:%SZ}"),
}
BILLS = ["--table", "bill", "--positive", "unpaid = 1", "--as-of", "sent"]


def words(result):
    return [rule["words"] for rule in result["rules"]]


def left_out(result):
    return {entry["name"]: entry["why"] for entry in result["left_out"]}


def make_bills(db, own, related, hours, key="id"):
    """An unpaid bill has a reminder `hours` after it was sent. Every bill has an old one."""
    (own_type, spell_own), (related_type, spell_related) = SPELLINGS[own], SPELLINGS[related]
    sent = [START + timedelta(days=n, hours=9 + n % 5) for n in range(240)]
    db.table("bill", f"id INTEGER, sent {own_type}, unpaid INTEGER, PRIMARY KEY ({key}), UNIQUE (id)",
             [(n, spell_own(moment), int(n * 7 % 11 < 4)) for n, moment in enumerate(sent)])
    reminders = [(n, moment - timedelta(days=100)) for n, moment in enumerate(sent)]
    reminders += [(n, moment + timedelta(hours=hours)) for n, moment in enumerate(sent) if n * 7 % 11 < 4]
    db.table("reminder", f"bill_id INTEGER, created {related_type}, FOREIGN KEY (bill_id) REFERENCES bill (id)",
             [(n, spell_related(moment)) for n, moment in reminders])


def check_bills(db, engine, found):
    result = db.json("learn", *BILLS, "--engine", engine, "--folds", 0, status=0 if found else 4)
    assert counts(result) == [(db.count("bill WHERE unpaid = 1"), 0)] * found
    return result


@pytest.mark.parametrize("own,related", [("datetime", "seconds"), ("milliseconds", "datetime"), ("seconds", "date"), ("datetime", "midnight")])
def test_a_row_of_an_hour_later_is_unseen_and_one_of_the_day_before_is_seen(connect, db, own, related):
    make_bills(db, own, related, 1)
    before = connect(db.backend)
    make_bills(before, own, related, -24)
    for engine in ENGINES:
        check_bills(db, engine, False)
        result = check_bills(before, engine, True)
        assert before.rows("vw_bill") == set(before.sql("SELECT id FROM bill WHERE unpaid = 1"))
        task = before.run("discover", *BILLS).stdout
        assert counts(before.score(task, clauses(result)[0], "--engine", engine)) == counts(result)


@pytest.mark.parametrize("own,related,later", [("T", "datetime", 1), ("midnight", "date", 0), ("datetime", "offset", 1), ("text", "T", 0)])
@pytest.mark.parametrize("key", ["id", "id, sent"])
def test_sqlite_compares_moments_and_not_their_spellings(connect, own, related, later, key):
    for hours in later, -24:
        db = connect("sqlite")
        make_bills(db, own, related, hours, key)
        for engine in ENGINES:
            check_bills(db, engine, hours < 0)
    assert db.rows("vw_bill") == set(db.sql(f"SELECT {key} FROM bill WHERE unpaid = 1"))


def test_a_key_of_unix_time_is_published_as_it_is_stored(db):
    make_bills(db, "seconds", "datetime", -24, "id, sent")
    check_bills(db, "memory", True)
    assert db.rows("vw_bill") == set(db.sql("SELECT id, sent FROM bill WHERE unpaid = 1"))


@pytest.mark.slow
def test_unix_time_is_read_in_the_time_zone_of_the_server(server, tmp_path):
    """In Tokyo's local time, a reminder of an hour later would be eight hours early if it were read as UTC."""
    socket = server("--default-time-zone=+09:00").socket
    for hours in 1, -1:
        db = Database("mariadb", tmp_path, socket=socket)
        make_bills(db, "datetime", "seconds", hours)
        db.sql("ALTER TABLE bill MODIFY sent DATETIME")
        db.sql("UPDATE bill SET sent = sent + INTERVAL 9 HOUR")
        for engine in ENGINES:
            check_bills(db, engine, hours < 0)
    assert db.rows("vw_bill") == set(db.sql("SELECT id FROM bill WHERE unpaid = 1"))


def test_a_date_that_cannot_be_read_is_named(sqlite):
    make_bills(sqlite, "datetime", "datetime", -24)
    sqlite.sql("INSERT INTO reminder VALUES (1, '1 May 2024')")
    assert "reminder.created has values that the server cannot read as dates, such as '1 May 2024'" in " ".join(check_bills(sqlite, "memory", True)["warnings"])


def test_a_zero_or_infinite_date_is_missing_and_not_early(db):
    make_bills(db, "datetime", "date", 48)
    if db.is_mysql:
        db.sql("SET sql_mode = ''")
    none = "-infinity" if db.server == "postgresql" else "0000-00-00"
    db.sql(f"UPDATE reminder SET created = '{none}' WHERE created > (SELECT sent FROM bill WHERE id = bill_id)")
    for engine in ENGINES:
        assert any("of reminder have no created, so rules never see them" in warning for warning in check_bills(db, engine, False)["warnings"])


def test_of_two_dates_the_later_dates_a_row_and_the_choice_is_told(sqlite):
    make_bills(sqlite, "datetime", "datetime", 24)
    sqlite.sql("CREATE TABLE refund (bill_id INTEGER REFERENCES bill (id), bought DATETIME, refunded DATETIME)")
    sqlite.sql("INSERT INTO refund SELECT id, '2020-01-01 08:00', datetime(sent, '9 days') FROM bill WHERE unpaid = 1")
    assert "a row of refund is taken to be there from its refunded on" in sqlite.run("learn", *BILLS, status=4).stderr


def test_a_day_of_the_example_and_a_column_that_is_mostly_days_may_be_later(sqlite):
    make_bills(sqlite, "datetime", "midnight", 1)
    sqlite.sql("INSERT INTO reminder VALUES (1, '2020-01-01 08:30:00')")
    sqlite.sql("ALTER TABLE bill ADD voided DATE")
    sqlite.sql("UPDATE bill SET voided = date(sent) WHERE unpaid = 1 AND id % 2")
    assert "not before the --as-of date" in left_out(check_bills(sqlite, "memory", False))["bill.voided"]


def test_an_undated_table_that_dated_rows_refer_to_is_only_looked_up(sqlite):
    make_bills(sqlite, "datetime", "datetime", 24)
    sqlite.sql("CREATE TABLE dispute (id INTEGER PRIMARY KEY, bill_id INTEGER REFERENCES bill (id))")
    sqlite.sql("INSERT INTO dispute SELECT id, id FROM bill WHERE unpaid = 1")
    sqlite.sql("ALTER TABLE reminder ADD dispute_id INTEGER REFERENCES dispute (id)")
    assert "which rows came before" in left_out(check_bills(sqlite, "memory", False))["bill > dispute"]


def test_large_numbers_are_not_taken_for_unix_time(sqlite):
    rng = random.Random(1)
    sqlite.table("film", "id INTEGER PRIMARY KEY, gross INTEGER, views INTEGER, hour_date INTEGER, timemodified INTEGER, opened INTEGER, hit INTEGER",
                 [(n, rng.randrange(12 * 10**8, 2 * 10**9), rng.randrange(2 * 10**9), 2024010100 + n % 24, 17 * 10**8 + n * 999,
                   (17 * 10**8 + n * 999) * (n % 4 > 0), rng.randrange(2)) for n in range(100)])
    task = sqlite.run("discover", "--table", "film", "--positive", "hit = 1").stdout
    assert "film-id(n:film)-gross(t)-views(t)-hour_date(t)-opened(tmu)" in task and "timemodified, changes whenever its row does" in task


def ago(days):
    return str(date.today() - timedelta(days))


GONE = ["--table", "customer", "--as-of", ago(100), "--folds", 0, "--positive",
        f"NOT EXISTS (SELECT 1 FROM orders o WHERE o.customer_id = customer.id AND o.placed >= '{ago(100)}')"]


def make_regulars(db, indexed=True):
    """Of those who had not ordered for 60 days a hundred days ago, none has since. Of the others, those with an even id ordered last week.
    Customers from 300 on came later. Returns those who are quiet today."""
    rng = random.Random(2)
    db.table("customer", "id INTEGER PRIMARY KEY, signed_up DATE, cancelled DATE",
             [(n, ago(500 + n % 7 if n < 300 else 99), None if n % 9 else ago(5)) for n in range(340)])
    orders = [(n, ago(100 + (rng.randrange(70, 200) if n % 3 == 0 else rng.randrange(1, 50)))) for n in range(300)]
    orders += [(n, ago(95 if n % 2 else 7)) for n in range(340) if n % 3 or n >= 300]
    orders += [(n, ago(rng.randrange(101, 500) if n % 3 else rng.randrange(300, 500))) for n in range(300) for _ in range(rng.randrange(5))]
    db.table("orders", "customer_id INTEGER, placed DATE", orders)
    if indexed:
        db.sql("CREATE INDEX by_customer ON orders (customer_id)")
    return {(n,) for n in range(340) if n % 2 or (n % 3 == 0 and n < 300)}


@pytest.mark.parametrize("engine,indexed", [("memory", True), ("sql", False)])
def test_rules_are_learned_as_of_a_date_and_the_views_apply_them_today(db, engine, indexed):
    quiet = make_regulars(db, indexed)
    result = db.json("learn", *GONE, "--engine", engine)
    assert result["train"] == {"tp": 100, "fp": 0, "fn": 0, "tn": 200} and "days since placed" in words(result)[0]
    assert "not before the --as-of date" in left_out(result)["customer.cancelled"]
    assert db.rows("vw_customer") == quiet == {(n,) for n, (prediction, _) in scores(db).items() if prediction > 0.5}
    assert [row["covered"] for row in db.json("explain", "customer", 1, 2)["rows"]] == [True, False]
    assert db.json("check", "customer")["now"] == result["train"]

    script = db.run("export", "customer", "--format", "sql").stdout
    db.json("learn", *GONE, "--no-scorecard")
    db.run("rollback", "customer")
    assert db.rows("vw_customer") == quiet
    db.run("drop", "customer")
    db.client(script)
    db.insert("orders", [(1, ago(2))])
    assert db.rows("vw_customer") == quiet - {(1,)}


@pytest.mark.parametrize("as_of,message", [("2025-02-30", "is neither"), ("31.1.2025", "is neither"), ("signedup", "did you mean 'signed_up'"),
                                           ("1999-01-01", "for no row of customer with")])
def test_a_bad_date_is_refused(sqlite, as_of, message):
    make_regulars(sqlite)
    assert message in sqlite.run("learn", *GONE, "--as-of", as_of, status=2).stderr


def test_the_date_may_be_unix_time_and_a_future_one_gets_a_warning(db):
    make_regulars(db)
    noon = datetime.fromisoformat(ago(100) + "T12:00:00+00:00")
    discover = ["discover", "--table", "customer", "--positive", GONE[-1], "--as-of"]
    assert f"AS_OF-`{noon:%Y-%m-%d}" in db.run(*discover, int(noon.timestamp())).stdout
    assert "still to come" in db.run(*discover, ago(-9)).stderr


def make_history(db, rng):
    """Visits with their drugs, a doctor for each, and notes that have no date. Returns each patient's moment."""
    tested = [START + timedelta(days=rng.randrange(100, 200), hours=12) for _ in range(150)]
    visits = [(n, rng.randrange(150), rng.randrange(8), rng.randrange(90), rng.choice("abc")) for n in range(900)]
    visits = [(*visit, tested[visit[1]] + timedelta(hours=rng.randrange(-2000, 800))) for visit in visits]
    costly = {patient for _, patient, _, fee, _, seen in visits if fee > 75 and seen < tested[patient]}
    db.table("patient", "id INTEGER PRIMARY KEY, tested TIMESTAMP NULL, ill INTEGER",
             [(n, SPELLINGS["datetime"][1](moment), int(rng.random() < (0.8 if n in costly else 0.1))) for n, moment in enumerate(tested)])
    db.table("doctor", "id INTEGER PRIMARY KEY, grade INTEGER", [(n, n % 3) for n in range(8)])
    db.table("visit", "id INTEGER PRIMARY KEY, patient_id INTEGER, doctor_id INTEGER, fee INTEGER, kind CHAR(1), created BIGINT",
             [(*visit[:5], int(visit[5].timestamp())) for visit in visits])
    db.table("drug", "visit_id INTEGER, dose INTEGER", [(rng.randrange(900), rng.randrange(50)) for _ in range(900)])
    db.table("note", "patient_id INTEGER, length INTEGER", [(n, rng.randrange(99)) for n in range(150)])
    db.sql("CREATE INDEX by_patient ON visit (patient_id)")
    db.sql("CREATE INDEX by_visit ON drug (visit_id)")
    analyze(db, "patient", "visit", "drug")
    return tested


ILL = ["--table", "patient", "--positive", "ill = 1", "--as-of", "tested", "--folds", 0]


def test_an_undated_table_is_left_out_unless_it_is_a_look_up_or_belongs_to_a_dated_row(sqlite):
    make_history(sqlite, random.Random(1))
    done = sqlite.run("learn", *ILL)
    assert "left out note: it has no date" in done.stderr
    assert {join["from"] + ">" + join["to"] for join in sqlite.json("learn", *ILL)["joins"]} == {"visit>patient", "visit>doctor", "drug>visit"}
    assert "note" not in left_out(sqlite.json("learn", *ILL, "--include", "note"))


@pytest.mark.parametrize("seed,as_of", [(1, "tested"), (2, "2024-07-01 12:00")])
def test_later_rows_change_nothing_that_the_search_sees(db, seed, as_of):
    """The changes follow the label, so an attribute that saw any of them would be among the candidates."""
    rng = random.Random(seed)
    tested = make_history(db, rng)
    if as_of != "tested":
        tested = [datetime.fromisoformat(as_of + "+00:00")] * len(tested)

    def seen_by(engine):
        result = db.json("learn", *ILL, "--as-of", as_of, "--engine", engine, "--keep-candidates")
        candidates = db.sql(f"SELECT clause, positives, negatives FROM hornview_candidates WHERE run_id = {result['run_id']}")
        return sorted(candidates), result["stats"]["candidates"], result["scorecard"], as_of != "tested" or scores(db, "vw_patient_scorecard")

    before = seen_by("memory")
    ill = [n for n, in db.sql("SELECT id FROM patient WHERE ill = 1")]
    later = [(n, patient) for n, patient, created in db.sql("SELECT id, patient_id, created FROM visit") if created >= tested[patient].timestamp()]
    changed = ", ".join(str(n) for n, patient in later if patient in ill)
    deleted = ", ".join(str(n) for n, patient in later if patient not in ill and rng.random() < 0.7)
    db.sql(f"UPDATE visit SET fee = 89, kind = 'c', doctor_id = 0, created = created + 99 WHERE id IN ({changed})")
    db.sql(f"UPDATE drug SET dose = 49 WHERE visit_id IN ({changed})")
    db.sql(f"DELETE FROM drug WHERE visit_id IN ({deleted})")
    db.sql(f"DELETE FROM visit WHERE id IN ({deleted})")
    db.insert("visit", [(1000 + n, n, 1, 0, "a", int(tested[n].timestamp()) + rng.choice([0, 1, 86400])) for n in ill])
    db.insert("drug", [(1000 + n, 1) for n in ill])
    db.insert("note", [(n, 99) for n in ill])
    assert len(before[0]) > 20 and [seen_by(engine) for engine in ENGINES] == [before, before]
