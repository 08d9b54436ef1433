"""The memory engine: its budget, its snapshot, its threads, and the search on samples."""

import resource
import sys
import threading

import pytest

import thesis
from harness import ENGINES, ROOT, clauses, counts

sys.path.insert(0, str(ROOT / "bench"))
import churn  # noqa: E402


def load_churn(db, customers):
    for name, rows in churn.generate(customers).tables.items():
        db.load(",".join(churn.COLUMNS[name]) + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows), "--as", name, name="rows.csv")


def is_planted(result):
    [clause] = clauses(result)
    return {literal.split("(")[0] for literal in clause.split(" :- ")[1].split("), ")} == churn.PLANTED and counts(result)[0][1] == result["train"]["fn"] == 0


def test_auto_takes_memory_when_the_data_fits_and_says_when_it_does_not(db):
    thesis.load_family(db)
    assert db.learn(thesis.MOTHER)["engine"] == "memory"
    task = db.file("t", thesis.MOTHER)
    done = db.run("learn", "--max-memory", "1M", task)
    assert "going on with the SQL engine" in done.stderr and "female(A)" in done.stdout
    assert "--max-memory" in db.run("learn", "--max-memory", "1M", "--engine", "memory", task, status=1).stderr


def test_data_that_outgrows_the_estimate_falls_back_too(sqlite):
    """Few rows, but their text is far larger than their codes."""
    sqlite.table("r", "id INTEGER, words TEXT", [(n, f"{n % 2}" if n < 8 else f"{n:04000}") for n in range(5000)])
    sqlite.table("yes", "id INTEGER", [(1,), (3,)])
    sqlite.table("no", "id INTEGER", [(0,), (2,)])
    task = "t-id\nr-id(i)-words(c)\nPositiveTable-yes\nNegativeTable-no"
    results = [sqlite.learn(task, "--max-memory", size) for size in ("32M", "64M")]
    assert [(result["engine"], clauses(result)) for result in results] == [(engine, ["t(A) :- r(A, '1')"]) for engine in ENGINES]


@pytest.mark.slow
def test_a_hub_does_not_blow_up_memory(sqlite):
    """Every example reaches every other through one hub: 400 million pairs, in 1 GB of addresses."""
    size = 20000
    sqlite.table("lives", "id INTEGER, town INTEGER", [(n, 0) for n in range(size)])
    sqlite.table("famous", "id INTEGER", [(-1,)])
    sqlite.table("yes", "id INTEGER", [(n,) for n in range(0, size, 2)])
    sqlite.table("no", "id INTEGER", [(n,) for n in range(1, size, 2)])
    task = "t-id\nlives-id(ion)-town(on)\nfamous-id(o)\nPositiveTable-yes\nNegativeTable-no"
    rules = "t(A) :- lives(A, T), lives(B, T), famous(B)\nt(A) :- lives(A, T), lives(B, T), lives(B, U), lives(_, U)"
    result = sqlite.score(task, rules, "--engine", "memory", "--threads", 2,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30)))
    assert counts(result) == [(0, 0), (size // 2, size // 2)]


@pytest.mark.parametrize("server", ["mariadb", "postgresql"])
def test_all_tables_are_read_at_one_moment(connect, server):
    """A writer keeps moving one row between two tables. In any snapshot it is in exactly one."""
    db = connect(server)
    for name, rows in [("here", [(1,)]), ("filler", [(n,) for n in range(2, 20000)]), ("there", []), ("yes", [(1,)]), ("no", [(0,)])]:
        db.table(name, "id INTEGER", rows)
    writer, stop = connect(server), threading.Event()

    def move():
        while not stop.is_set():
            for source, goal in [("here", "there"), ("there", "here")]:
                for statement in ["BEGIN", f"DELETE FROM {db.name}.{source}", f"INSERT INTO {db.name}.{goal} VALUES (1)", "COMMIT"]:
                    writer.sql(statement)

    thread = threading.Thread(target=move)
    thread.start()
    try:
        task = "t-id\nhere-id(i)\nfiller-id(i)\nthere-id(i)\nPositiveTable-yes\nNegativeTable-no"
        seen = {tuple(counts(db.score(task, "t(A) :- here(A)\nt(A) :- there(A)", "--engine", "memory"))) for _ in range(12)}
    finally:
        stop.set()
        thread.join()
    assert seen <= {((1, 0), (0, 0)), ((0, 0), (1, 0))}


@pytest.mark.threads
def test_a_search_on_samples_finds_the_planted_rule_on_any_thread_count(sqlite):
    load_churn(sqlite, 52000)
    results = [sqlite.learn(churn.task(), "--threads", threads) for threads in (1, 4)]
    assert is_planted(results[0])
    assert results[0]["rules"] == results[1]["rules"]


@pytest.mark.slow
def test_both_engines_find_the_planted_rule_on_samples(connect):
    mysql = connect("mysql")
    load_churn(mysql, 52000)
    sql, memory = (mysql.learn(churn.task(), "--engine", engine) for engine in ENGINES)
    assert is_planted(sql) and sql["rules"] == memory["rules"]
    untyped = churn.task()
    for kind in ("(:customer)", ":customer", ":ord", ":product"):
        untyped = untyped.replace(kind, "")
    assert is_planted(mysql.learn(untyped))


def test_a_rare_exception_that_the_sample_misses_is_still_found(sqlite):
    size = 60000
    sqlite.table("big", "id INTEGER PRIMARY KEY", [(n,) for n in range(0, size, 3)])
    sqlite.table("exempt", "id INTEGER PRIMARY KEY", [(n,) for n in (3, 3000, 30000)])
    sqlite.table("yes", "id INTEGER", [(n,) for n in range(0, size, 3) if n not in (3, 3000, 30000)])
    sqlite.table("no", "id INTEGER", [(n,) for n in range(size) if n % 3 or n in (3, 3000, 30000)])
    result = sqlite.learn("t-id\nbig-id(i)\nexempt-id(i)\nPositiveTable-yes\nNegativeTable-no", "--negation", "--max-negatives", 0)
    assert clauses(result) == ["t(A) :- big(A), \\+ exempt(A)"]
