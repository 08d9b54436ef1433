"""MySQL as hosted services set it up: invisible keys, names in lower case, required keys and GTID."""

import re

import pytest

from harness import ENGINES, Database, clauses
from servers import MySQLServer, Server
from shell import check_output, read_page, run_on_server
from shops import TABLE, TASK, make_shop
from test_manual import runnable
from trees import ANCESTOR, make_tree

SETUPS = {
    "invisible keys": (MySQLServer, "--sql-generate-invisible-primary-key=ON", "--lower-case-table-names=1"),
    "required keys": (MySQLServer, "--gtid-mode=ON", "--enforce-gtid-consistency=ON"),
    "mariadb": (Server, "--lower-case-table-names=1"),
}
REQUIRE_KEYS = {"required keys": "SET GLOBAL sql_require_primary_key = {}", "mariadb": "SET GLOBAL innodb_force_primary_key = {}"}

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=SETUPS)
def hosted_server(request):
    kind, *options = SETUPS[request.param]
    server = kind(*options)
    server.require_keys = lambda on: request.param in REQUIRE_KEYS and server.sql(REQUIRE_KEYS[request.param].format(int(on)))
    yield server
    server.close()


@pytest.fixture
def hosted(hosted_server, tmp_path):
    """A database with the shop and the family tree, some of whose tables are older than the rule on keys."""
    hosted_server.require_keys(False)
    db = Database(hosted_server.backend, tmp_path, socket=hosted_server.socket)
    db.truth = make_shop(db)
    db.ancestors, _ = make_tree(db)
    hosted_server.require_keys(True)
    yield db
    db.close()


def run_readme(db):
    """The README's commands, with one database in place of those that it makes."""
    page = read_page("README.md")
    script = re.sub(r".*CREATE DATABASE.*\n", "", runnable(page))
    check_output(page, run_on_server(re.sub(r"(-D|mysql) (shop|family)\b", rf"\1 {db.name}", script), db))
    assert clauses(db.json("show", "mother")) == ["mother(A, B) :- parent(A, B), female(A)"]
    assert len(db.rows("vw_mother")) == 8


@pytest.mark.client
def test_the_readme_runs_on_mysql(connect):
    run_readme(connect("mysql"))


def test_the_readme_runs(hosted, hosted_server):
    run_readme(Database(hosted.backend, hosted.folder, socket=hosted_server.socket))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_theory_is_replaced_rolled_back_and_dropped(hosted, engine):
    before = hosted.objects()
    first = hosted.learn(TASK, "--name", "Mum", "--max-rules", 1, "--engine", engine)
    done = hosted.run("learn", "--name", "Mum", "--engine", engine, "--keep-candidates", hosted.folder / "the.task")
    assert "temporary tables" not in done.stderr and hosted.rows("vw_Mum") == hosted.truth
    hosted.run("check", "Mum")
    if hosted.sql("SELECT @@lower_case_table_names") == [(1,)]:
        assert "belongs to vw_Mum" in hosted.run("learn", "--name", "mum", hosted.folder / "the.task", status=2).stderr
    assert "vw_" not in hosted.run("discover", *TABLE[:4]).stdout
    assert clauses(hosted.json("rollback", "Mum")) == clauses(first) and hosted.rows("vw_Mum") < hosted.truth
    hosted.run("drop", "Mum")
    assert all(name.startswith("hornview_") for name in hosted.objects() - before) and hosted.count("hornview_runs") == 0


@pytest.mark.parametrize("engine", ENGINES)
def test_recursion_is_learned(hosted, engine):
    hosted.learn(ANCESTOR, "--engine", engine)
    assert hosted.rows("vw_ancestor") == hosted.ancestors


CLOSURE = "reach(X, Y) :- link(X, Y).\nreach(X, Y) :- reach(X, Z), reach(Z, Y).\n"


def test_rules_are_replaced_and_refreshed_through_other_views(hosted):
    hosted.load("link(a, b). link(b, c).\n" + CLOSURE)
    hosted.load("top(X) :- reach(X, d).")
    hosted.load(CLOSURE, "--replace")
    assert "out of date" in hosted.load("link(c, d).", "--append").stderr
    hosted.run("refresh", "top")
    assert hosted.rows("vw_top_1Args") == {("a",), ("b",), ("c",)}
    hosted.load("link(e, d).", "--append")
    hosted.sql("CALL hornview_refresh('vw_top_1Args')")
    assert ("e",) in hosted.rows("vw_top_1Args")
    assert "drop that first" in hosted.run("drop", "reach", status=2).stderr
    hosted.run("drop", "top")
    hosted.run("drop", "reach")
    assert not any(name.startswith(("vw_", "hornview_fix")) for name in hosted.objects())


def test_an_exported_fixpoint_runs(hosted):
    hosted.learn(ANCESTOR, "--from", hosted.file("given.pl", "ancestor(X, Y) :- parent(X, Y).\nancestor(X, Y) :- ancestor(X, Z), ancestor(Z, Y).\n"))
    script = hosted.run("export", "ancestor").stdout
    hosted.run("drop", "ancestor")
    hosted.client(script)
    assert hosted.rows("vw_ancestor") == hosted.ancestors


def test_duplicates_nulls_and_long_text_load(hosted):
    essay = "long " * 5000
    text = f"n,my_row_id,words\n1,,{essay}x\n1,,{essay}x\n2,5,\n"
    for flags in ([], ["--replace"], ["--append"]):
        hosted.load(text, "--as", "Notes", *flags, name="notes.csv")
    assert sorted(hosted.sql("SELECT * FROM Notes"), key=str) == [(1, None, essay + "x")] * 4 + [(2, 5, None)] * 2


def test_a_generated_key_serves_a_table_that_has_no_other(connect):
    db = connect("mysql")
    db.sql("SET sql_generate_invisible_primary_key = ON")
    db.table("visit", "pages INTEGER, mobile INTEGER, bought INTEGER", [(n % 10, n // 10 % 2, int(n % 10 > 5 and n // 10 % 2 == 1)) for n in range(300)])
    db.run("learn", "--table", "visit", "--positive", "bought = 1")
    assert db.rows("vw_visit") == set(db.sql("SELECT my_row_id FROM visit WHERE bought = 1"))


def test_a_theory_is_found_in_any_case_where_the_server_folds_names(hosted):
    hosted.learn(TASK, "--name", "mum")
    if hosted.sql("SELECT @@lower_case_table_names") == [(1,)]:
        assert hosted.json("show", "Mum")["name"] == "mum"
        hosted.run("check", "Mum")
    else:
        assert "no theory is called 'Mum'" in hosted.run("check", "Mum", status=2).stderr
