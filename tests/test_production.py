"""The promises to a DBA: privileges, load, interruptions, replicas and shards."""

import json
import os
import re
import signal
import time

import pytest

from harness import ENGINES, MYSQL_FAMILY, Database, clauses, hornview
from servers import MySQLServer, Server, StrictGrammar, wait_for
from shops import TABLE, TASK, make_shop
from trees import ANCESTOR, make_tree

SLOW_VIEW = "CREATE VIEW slow AS SELECT customer FROM member WHERE {}"
NAPS = {**dict.fromkeys(MYSQL_FAMILY, "SLEEP(60) = 0"), "postgresql": "pg_sleep(60) IS NULL",
        "sqlite": "(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT MAX(i) FROM n) > 0"}


def as_user(db, *grants):
    """The login of a new user with just these privileges, who goes with the database."""
    user = f"u{db.name}"
    db.sql(f"CREATE USER {user}" + ("@localhost" if db.is_mysql else ""))
    for grant in grants:
        db.sql(f"GRANT {grant} TO {user}" + ("@localhost" if db.is_mysql else ""))
    return ["--no-defaults", "-u", user, "-S", db.socket, "-D", db.name] if db.is_mysql else [
        "--odbc", db.login[1].replace("UID=hornview", f"UID={user}"), "-D", db.name]


def our_queries(db):
    if db.is_mysql:
        return db.sql(f"SELECT id, info FROM information_schema.processlist WHERE db = '{db.name}' AND info LIKE '%hornview learn run=%' AND id <> CONNECTION_ID()")
    return db.sql(f"SELECT pid, query FROM pg_stat_activity WHERE state = 'active' AND query LIKE '%{db.name}%' AND pid <> pg_backend_pid()")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("backend", [*MYSQL_FAMILY, "postgresql"])
def test_select_alone_is_enough_to_look(connect, backend, engine):
    db = connect(backend)
    make_shop(db, 120)
    make_tree(db)
    login = as_user(db, f"SELECT ON {db.name}.*") if db.is_mysql else as_user(
        db, f"USAGE ON SCHEMA {db.name}", f"SELECT ON ALL TABLES IN SCHEMA {db.name}")
    if not db.is_mysql:
        db.sql(f"ALTER USER u{db.name} SET default_transaction_read_only = on")
    for task in (TASK, ANCESTOR):
        expected = db.learn(task, "--dry-run")
        path = db.file("the.task", task)
        learned = json.loads(hornview("learn", *login, "--dry-run", "--engine", engine, "--format", "json", path).stdout)
        assert (learned["rules"], learned["train"]) == (expected["rules"], expected["train"])
        scored = hornview("score", *login, "--engine", engine, "--format", "json", path, db.file("the.rules", ".\n".join(clauses(expected)) + "."))
        assert json.loads(scored.stdout)["train"] == expected["train"]
    assert "purchase" in hornview("discover", *login, *TABLE[:4]).stdout


@pytest.mark.parametrize("backend", [*MYSQL_FAMILY, "postgresql"])
def test_the_printed_grants_mend_each_missing_privilege_before_the_search(connect, backend):
    db = connect(backend)
    truth = make_shop(db)
    reports = db.add_schema(f"{db.name}_out")
    login = as_user(db, f"SELECT ON {db.name}.gone", f"SELECT ON {reports}.*") if db.is_mysql else as_user(db, f"USAGE ON SCHEMA {db.name}")
    db.login, granted = login[:-2], 0
    while (done := db.attempt("learn", "--into", reports, db.file("the.task", TASK))).returncode != 0:
        assert done.returncode == 3 and "learning from" not in done.stderr and granted < 9, done.stderr
        grant = re.search(r"GRANT .*;", done.stderr)[0]
        assert reports in grant or grant.startswith("GRANT SELECT ON")
        db.sql(grant)
        granted += 1
    assert granted >= 4 and set(db.sql(f"SELECT * FROM {reports}.vw_churn")) == truth


def test_every_statement_names_the_run_and_is_logged(every):
    make_shop(every)
    log = every.folder / "sql.log"
    result = every.learn(TASK, "--log-sql", log)
    names = re.findall(r"/\* hornview (learn run=\w+) \*/", log.read_text())
    assert len(set(names)) == 1 and len(names) >= result["stats"]["queries"] and "CREATE" in log.read_text()


def test_a_timeout_is_an_error(every):
    make_shop(every)
    every.sql(SLOW_VIEW.format(NAPS[every.server]))
    done = every.run("learn", "--statement-timeout", "1s", every.file("the.task", TASK.replace("member-", "slow-")), status=1)
    assert "--statement-timeout" in done.stderr and "vw_churn" not in every.objects()


@pytest.mark.parametrize("engine", ENGINES)
def test_a_signal_cancels_the_running_queries(every, engine):
    make_shop(every)
    every.sql(SLOW_VIEW.format(NAPS[every.server]))
    before, log = every.objects(), every.file("sql.log", "")
    process = every.start("learn", "--engine", engine, "--log-sql", log, every.file("the.task", TASK.replace("member-", "slow-")))
    wait_for(lambda: re.search(r'(FROM|JOIN) \S*[`"]slow[`"](?! LIMIT 0)', log.read_text()))
    time.sleep(0.3)
    process.send_signal(signal.SIGINT)
    assert process.wait(30) == 130
    assert every.backend == "sqlite" or wait_for(lambda: not our_queries(every), 2)
    assert every.objects() == before


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_two_signals_in_a_row_still_cancel_the_query(mysql, number):
    make_shop(mysql)
    mysql.sql(SLOW_VIEW.format("BENCHMARK(1e10, SHA2(customer, 256)) = 0"))  # SLEEP would notice that the client is gone
    process = mysql.start("learn", "--engine", "memory", mysql.file("the.task", TASK.replace("member-", "slow-")))
    try:
        wait_for(lambda: any("`slow`" in text and "LIMIT 0" not in text for _, text in our_queries(mysql)))
        for _ in range(2):
            process.send_signal(number)
            time.sleep(0.002)  # or the kernel would make one of the two
        assert process.wait(30) == 130
        wait_for(lambda: not our_queries(mysql), 10)
    finally:
        for query, _ in our_queries(mysql):
            mysql.sql(f"KILL {query}")


def test_a_later_signal_ends_a_process_that_is_stuck(sqlite):
    pipe = sqlite.folder / "data.pl"
    os.mkfifo(pipe)
    process = sqlite.start("load", pipe)
    with open(pipe, "w"):  # it now waits for data that never comes
        wait_for(lambda: process.terminate() or process.poll() is not None)
    assert process.returncode == -signal.SIGTERM


def start_long_search(db, *options):
    """A search that has finished two rules of many."""
    process = db.start("learn", "--format", "json", *options, db.folder / "the.task")
    assert any(line.startswith("rule 2:") for line in process.stderr)
    return process


LONG = ["--engine", "sql", "--max-negatives", "0", "--max-rules", "8", "--max-depth", "3", "--beam", "3"]


def test_a_signal_prints_the_rules_so_far(mysql):
    make_shop(mysql, 400, noise=0.2)
    expected = clauses(mysql.learn(TASK, "--dry-run", *LONG))
    before = mysql.objects()
    process = start_long_search(mysql, *LONG)
    process.send_signal(signal.SIGINT)
    result = json.loads(process.communicate()[0])
    assert process.returncode == 130 and result["view"] is None and clauses(result)[:2] == expected[:2]
    assert mysql.objects() == before


def test_resume_goes_on_after_a_crash(db):
    make_shop(db, 400, noise=0.2)
    expected = clauses(db.learn(TASK, "--dry-run", *LONG))
    process = start_long_search(db, *LONG)
    process.kill()
    process.communicate()
    assert "other settings" in db.run("learn", "--resume", db.folder / "the.task", status=2).stderr
    done = db.run("learn", "--resume", "--format", "json", *LONG, db.folder / "the.task")
    assert "resuming after rule" in done.stderr and clauses(json.loads(done.stdout)) == expected
    assert "hornview_progress" not in db.objects()


@pytest.mark.parametrize("backend", ["mariadb", "mariadb-odbc", "postgresql"])
def test_a_killed_connection_is_retried(connect, backend, monkeypatch):
    db = connect(backend)
    make_shop(db, 400, noise=0.2)
    expected = clauses(db.learn(TASK, "--dry-run", *LONG))
    holder = f"SELECT pid FROM pg_stat_activity WHERE application_name = '{db.name}'"
    monkeypatch.setenv("PGAPPNAME", db.name)
    process = start_long_search(db, *LONG, "--threads", "1")
    if db.is_mysql:
        db.sql("KILL " + str(db.sql(f"SELECT id FROM information_schema.processlist WHERE db = '{db.name}' AND id <> CONNECTION_ID()")[0][0]))
    else:
        db.sql(f"SELECT pg_terminate_backend({wait_for(lambda: db.sql(holder))[0][0]})")
    output, errors = process.communicate()
    assert "trying again" in errors and clauses(json.loads(output)) == expected


def test_a_view_that_the_user_has_replaced_stays(db):
    make_shop(db)
    view = db.learn(TASK)["rules"][0]["view"]
    for name in (view, "vw_churn"):
        db.sql(f'DROP VIEW "{name}"')
        db.sql(f'CREATE VIEW "{name}" AS SELECT customer FROM member')
    assert "did not make it" in db.run("learn", db.folder / "the.task", status=2).stderr
    assert "so it stays" in db.run("drop", "churn").stderr
    assert db.rows(view) == db.rows("vw_churn") == db.rows("member")


@pytest.mark.slow
def test_work_pauses_under_load_and_survives_a_restart(server, tmp_path):
    own = server()
    db = Database("mariadb", tmp_path, socket=own.socket)
    make_shop(db, 400, noise=0.2)
    expected = clauses(db.learn(TASK, "--dry-run", *LONG))
    assert "no status variable" in db.run("list", "--max-load", "Threads_walking=3", status=2).stderr
    idlers = [Database("mariadb", tmp_path, socket=own.socket) for _ in range(8)]
    process = db.start("learn", "--format", "json", "--max-load", "Threads_connected=8", "--threads", "1", *LONG, tmp_path / "the.task")
    assert "pausing: Threads_connected" in next(line for line in process.stderr if line.startswith("note:"))
    for idler in idlers:
        idler.close()
    assert any(line.startswith("rule 2:") for line in process.stderr)
    own.kill()
    own.start()
    output, errors = process.communicate()
    assert "trying again" in errors and clauses(json.loads(output)) == expected


def first_note(db, *options):
    """The first line of notes from a search, which is then stopped."""
    process = db.start("learn", "--dry-run", *options, db.folder / "the.task")
    line = next((line for line in process.stderr if not line.startswith("looking at")), "")
    process.terminate()
    process.communicate()
    return line


@pytest.mark.parametrize("backend", [*MYSQL_FAMILY, "mysql-odbc", "postgresql"])
def test_max_lag_warns_of_servers_that_are_no_replicas(connect, backend):
    db = connect(backend)
    make_shop(db)
    assert db.run("list", "--max-lag", "1s").stderr.count("no watched server is a replica") == 1
    itself = db.login[1] if db.login[0] == "--odbc" else db.socket
    done = db.run("learn", "--dry-run", "--max-lag", "1s", "--replica", itself, db.file("the.task", TASK))
    assert done.stderr.count("replica 1 has no replica status") == 1


@pytest.mark.slow
@pytest.mark.parametrize("kind", [Server, MySQLServer])
def test_replicas_give_the_primarys_theory_and_one_may_be_lost(server, tmp_path, kind):
    primary, first, second = (server(option, kind=kind) for option in ("--log-bin=changes", "--read-only", "--read-only"))
    db = Database(kind.backend, tmp_path, socket=primary.socket)
    make_shop(db, 400, noise=0.2)
    reader = as_user(db, f"SELECT ON {db.name}.*")
    for replica in (first, second):
        replica.follow(primary)
        replica.catch_up(primary)
    expected = clauses(db.learn(TASK, "--dry-run", *LONG))
    task = tmp_path / "the.task"
    on_replica = [first.socket if word == primary.socket else word for word in reader]
    assert clauses(json.loads(hornview("learn", *on_replica, "--dry-run", "--format", "json", *LONG, task).stdout)) == expected
    assert f"GRANT {kind.lag_privilege} ON *.*" in hornview("list", *on_replica, "--max-lag", "1s", status=3).stderr

    def selects():
        return [int(one.sql("SHOW GLOBAL STATUS LIKE 'Com_select'")[0][1]) for one in (first, second)]
    both, before = ["--replica", first.socket, "--replica", f"127.0.0.1:{second.port}"], selects()
    assert clauses(db.learn(TASK, *LONG, *both)) == expected
    assert all(now > then + 50 for now, then in zip(selects(), before))

    assert "--max-lag" not in first_note(db, "--max-lag", "1h", *both)
    second.sql(f"STOP {kind.replica}", kind.set_delay.format(3600), f"START {kind.replica}")
    primary.sql("CREATE DATABASE late")
    wait_for(lambda: "a replica lags" in first_note(db, "--max-lag", "1s", *both))

    second.sql(f"STOP {kind.replica}", kind.set_delay.format(0), f"START {kind.replica}")
    second.catch_up(primary)
    second.sql(f"STOP {kind.replica} SQL_THREAD")
    process = db.start("learn", "--format", "json", "--max-lag", "30s", *LONG, *both, task)
    assert any("replication is stopped" in line for line in process.stderr)
    second.sql(f"START {kind.replica}")
    assert any(line.startswith("rule 2:") for line in process.stderr)
    first.kill()
    output, errors = process.communicate()
    assert "going on without it" in errors and clauses(json.loads(output)) == expected


@pytest.mark.slow
def test_two_spider_shards_give_the_theory_of_one_server(server, tmp_path, mariadb):
    make_shop(mariadb)
    head, shards = server("--plugin-load-add=ha_spider"), [server(), server()]
    db = Database("mariadb", tmp_path, socket=head.socket)
    for number, shard in enumerate(shards):
        shard.sql("CREATE DATABASE shop")
        db.sql(f"CREATE SERVER s{number} FOREIGN DATA WRAPPER mysql OPTIONS (HOST '127.0.0.1', PORT {shard.port}, DATABASE 'shop', USER 'root')")
    for table in mariadb.objects():
        definition = mariadb.sql(f"SHOW CREATE TABLE {table}")[0][1]
        for shard in shards:
            shard.sql("USE shop", definition)
        db.connection.cursor().execute(definition.replace("InnoDB", "SPIDER") + f""" COMMENT 'table "{table}"' PARTITION BY HASH ({mariadb.columns(table)[0]})
            (PARTITION a COMMENT 'srv "s0"', PARTITION b COMMENT 'srv "s1"')""")
        db.insert(table, mariadb.sql(f"SELECT * FROM {table}"))
    assert all(shard.sql("SELECT COUNT(*) FROM shop.purchase")[0][0] > 50 for shard in shards)
    expected = mariadb.learn(TASK)
    for engine in ENGINES:
        assert db.learn(TASK, "--engine", engine)["rules"] == expected["rules"]
        assert db.rows("vw_churn") == mariadb.rows("vw_churn")


def test_a_server_without_read_only_snapshots_gets_a_plain_one(mysql):
    make_shop(mysql)
    expected, log = clauses(mysql.learn(TASK, "--dry-run")), mysql.folder / "sql.log"
    with StrictGrammar(mysql.folder / "sock", mysql.socket, ", READ ONLY") as strict:
        mysql.login = ["--no-defaults", "-u", "root", "-S", strict.server_address]
        assert clauses(mysql.learn(TASK, "--dry-run", "--engine", "memory", "--log-sql", log)) == expected
    assert "START TRANSACTION WITH CONSISTENT SNAPSHOT;" in log.read_text()


@pytest.mark.parametrize("on_table", [False, True])
def test_a_sample_reads_little_and_is_recounted_on_everything(mysql, on_table):
    truth = make_shop(mysql, 6000)
    arguments = [*TABLE, "--name", "churn"] if on_table else [mysql.file("the.task", TASK)]
    log = mysql.folder / "sql.log"
    result = mysql.json("learn", "--sample", "600", "--engine", "memory", "--log-sql", log, *arguments)
    assert sum(result["train"].values()) == 6000 and len(mysql.rows("vw_churn") ^ truth) < 100
    mysql.check_views(result, "gone", "stayed")
    reads = re.findall(r"(SELECT `?hv_t.* FROM \S*`purchase` AS hv_t.* IN .*);", log.read_text())
    assert reads and all(len(mysql.sql(read)) < mysql.count("purchase") / 5 for read in reads)
    assert on_table or mysql.json("learn", "--sample", "600", "--engine", "sql", *arguments)["rules"] == result["rules"]
