"""Killed at any moment of publishing, vw_NAME, its scorecard and the rules table all belong to one run."""

import contextlib
import fcntl
import itertools
import os
import random
import re
import signal
import subprocess

import pytest

from test_invent import INVENT, NEGATIVES, TASK, grandparents, views
from trees import ANCESTOR, make_tree

WRITES = re.compile(r"(CREATE|DROP|INSERT|UPDATE|DELETE)\b(?!.*hornview_progress)")
NOTHING = ([], set(), set(), [])


def statements(db, command):
    """Runs a command, and yields each statement while hornview stands still just before sending it. Closing the
    generator kills hornview. Its log is a pipe, on which the kernel answers each write with SIGSTOP."""
    path = db.folder / "steps.log"
    path.unlink(missing_ok=True)
    os.mkfifo(path)
    with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb", 0) as log, open(path, "wb"):
        fcntl.fcntl(log, fcntl.F_SETPIPE_SZ, 1 << 20)
        fcntl.fcntl(log, fcntl.F_SETSIG, signal.SIGSTOP)
        fcntl.fcntl(log, fcntl.F_SETFL, os.O_NONBLOCK | os.O_ASYNC)
        process = subprocess.Popen([str(word) for word in db.command(*command, "--log-sql", path)], stdout=subprocess.DEVNULL,
                                   stderr=subprocess.PIPE, preexec_fn=lambda: fcntl.fcntl(log, fcntl.F_SETOWN, os.getpid()))
        try:
            while os.waitid(os.P_PID, process.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT).si_code == os.CLD_STOPPED:
                yield re.sub(r"^/\*.*?\*/ ", "", (log.read() or b"").decode())
                process.send_signal(signal.SIGCONT)
            assert process.wait() == 0, process.stderr.read()
        finally:
            process.kill()
            process.communicate()


def seen(db):
    """The published rules, the rows of both views, and those of each rule's. A missing view counts as an empty one."""
    objects = db.objects()
    rules = db.sql("SELECT r.clause, r.view_name FROM hornview_rules r JOIN hornview_runs u ON u.run_id = r.run_id "
                   "WHERE outcome = 'published' ORDER BY r.position") if "hornview_rules" in objects else []
    return (rules, *(db.rows(view) if view in objects else set() for view in ("vw_it", "vw_it_scorecard")), [db.rows(view) for _, view in rules])


def moments(db, command):
    """Yields each statement that has changed what is published for good, once it has. Just before such a COMMIT it
    yields None, which stands for all moments of that transaction, since the server takes it back."""
    done, in_transaction, changed = "", False, False
    with contextlib.closing(statements(db, command)) as steps:
        for statement in steps:
            in_transaction = done.startswith("BEGIN") or (in_transaction and not done.startswith(("COMMIT", "ROLLBACK")))
            changed |= bool(WRITES.match(done))
            if changed and not in_transaction:
                changed = False
                yield done
            if changed and statement.startswith("COMMIT"):
                yield None
            done = statement


def watch(db, command):
    """Runs a command to its end, and returns what it published. A kill would leave what is seen at some moment."""
    before = seen(db)
    passed = [(done, seen(db)) for done in moments(db, command) if done]
    after = seen(db)
    assert [done for done, state in passed if state not in (before, after)] == []
    return after


def kill(db, command, moment):
    """Kills the command at one of the moments that follow DDL or are around a COMMIT. False if it has fewer."""
    with contextlib.closing(moments(db, command)) as steps:
        chosen = (done for done in steps if done is None or re.match(r"COMMIT|(CREATE|DROP)\b.*`?vw_it", done))
        return len(list(itertools.islice(chosen, moment + 1))) > moment


def make_things(db):
    """The two theories' reasons get different collations on MySQL, where a text with a backslash is written in hexadecimal."""
    rng = random.Random(1)
    rows = [(n, rng.choice("\\bc"), rng.choice("xyz")) for n in range(90)]
    db.table("thing", "id INT PRIMARY KEY, colour CHAR(1), shape CHAR(1), old INT, new INT",
             [(n, colour, shape, int(colour == "\\"), int(shape == "x")) for n, colour, shape in rows])


def learn(label, *options):
    return ["learn", "--name", "it", "--table", "thing", "--positive", f"thing.{label} = 1", "--include", "thing.colour,thing.shape",
            "--exclude", "thing.old,thing.new", "--folds", 0, "--threads", 1, *options]


DROP = ["drop", "it"]
# The commands that lead to the start, and the one that is killed.
CHANGES = {
    "first": ([], learn("new")),
    "again": ([learn("old")], learn("new")),
    "scorecard goes": ([learn("old")], learn("new", "--no-scorecard")),
    "scorecard comes": ([learn("old", "--no-scorecard")], learn("new")),
    "rollback": ([learn("new"), learn("old")], ["rollback", "it"]),
    "drop": ([learn("old")], DROP),
}


def published_views(db):
    return {name for theory in db.json("list")["theories"]
            for name in (part["view"] for part in (theory, theory.get("scorecard"), *theory["rules"], *theory["helpers"]) if part)}


def invention(db):
    grandparents(db)
    plain = ["learn", "--name", "it", db.file("the.task", TASK.format("") + NEGATIVES), "--threads", 1]
    return [[*plain, "--max-depth", 2, "--max-rules", 1]], [*plain, *INVENT]


def recursion(db):
    make_tree(db)
    recursive = ["learn", "--name", "it", db.file("the.task", ANCESTOR), "--threads", 1]
    return [[*recursive, "--max-rules", 1]], recursive


def prepare(db, change):
    if change in CHANGES:
        make_things(db)
        return CHANGES[change]
    return {"helpers": invention, "recursion": recursion}[change](db)


@pytest.mark.parametrize("server", ["mysql", "mariadb", "postgresql", "sqlite"])
def test_after_every_statement_all_is_of_one_run(connect, server):
    db = connect(server)
    make_things(db)
    old, new = (set(db.sql(f"SELECT id FROM thing WHERE thing.{label} = 1")) for label in ("old", "new"))
    for command, rows, scored in [(learn("old"), old, 90), (learn("new"), new, 90), (learn("old", "--no-scorecard"), old, 0),
                                  (["rollback", "it"], new, 90), (learn("old", "--no-scorecard"), old, 0), (learn("new"), new, 90)]:
        state = watch(db, command)
        assert (state[1], len(state[2])) == (rows, scored)
    assert watch(db, DROP) == NOTHING
    [plain], inventing = invention(db)
    assert watch(db, plain)[1] < watch(db, inventing)[1] == db.rows("yes") > watch(db, plain)[1]


@pytest.mark.parametrize("server", ["mysql", "mysql57"])
def test_so_it_is_with_a_recursive_view_or_a_fixpoint_table(connect, server):
    db = connect(server)
    [plain], recursive = recursion(db)
    assert watch(db, plain) != watch(db, recursive) and db.json("show", "it")["form"] != "view"
    assert watch(db, DROP) == NOTHING


@pytest.mark.slow
@pytest.mark.parametrize("server, change", [*(("sqlite", change) for change in [*CHANGES, "helpers", "recursion"]), ("postgresql", "again"),
                                            ("mysql", "first"), ("mariadb", "drop")])
def test_a_kill_leaves_one_run_and_the_next_command_clears_up(connect, server, change):
    db = connect(server)
    setup, command = prepare(db, change)
    own = {table: db.rows(table) for table in db.objects()}
    for step in setup:
        db.run(*step)
    before, left = seen(db), []
    for moment in itertools.count():
        if not kill(db, command, moment):
            break
        left.append(seen(db))
        for step in setup or [DROP] * bool(views(db)):
            watch(db, step)
        assert seen(db) == before and views(db) == published_views(db)
    after = seen(db)
    assert before != after and before in left and all(state in (before, after) for state in left)
    assert own == {table: db.rows(table) for table in own}


def kill_after(db, command, pattern):
    with contextlib.closing(moments(db, command)) as steps:
        assert any(done and re.match(pattern, done, re.S) for done in steps)


def test_a_scorecard_that_has_gone_does_not_come_back_after_a_kill(mysql):
    make_things(mysql)
    mysql.run(*learn("old"))
    kill_after(mysql, learn("new", "--no-scorecard"), r"CREATE[^\n]*`vw_it` AS\s*(?!.*hornview_runs)")
    assert "vw_it_scorecard" in views(mysql) and not seen(mysql)[2]
    assert watch(mysql, learn("old"))[2]


def test_check_reports_the_view_that_a_kill_has_left_empty(mysql):
    """No view can have both the old columns and the new ones."""
    make_things(mysql)
    mysql.run(*learn("old"))
    old, wider = seen(mysql), learn("new", "--key", "id,colour")
    kill_after(mysql, wider, r"CREATE[^\n]*`vw_it_scorecard`")
    assert seen(mysql) == old and "has not finished" in mysql.run("check", "it").stderr
    kill_after(mysql, wider, "COMMIT")
    assert seen(mysql)[1:3] == (set(), set()) and "has no rows" in mysql.run("check", "it", status=5).stderr
    mysql.run(*wider)
    assert seen(mysql)[1] and "has not finished" not in mysql.run("check", "it").stderr
