"""What `learn` writes, and the commands on it."""

import pytest

import thesis
from harness import MYSQL_FAMILY, clauses, hornview

BOOKKEEPING = {"hornview_rules", "hornview_runs", "hornview_objects", "hornview_steps"}


@pytest.fixture
def family(db):
    thesis.load_family(db)
    return db


def test_a_run_leaves_views_and_rows(every):
    thesis.load_family(every)
    before = every.objects()
    result = every.learn(thesis.MOTHER)
    [rule] = result["rules"]
    assert every.objects() - before == BOOKKEEPING | {"vw_mother", rule["view"]}
    every.check_views(result, "mother_positiveExamples", "mother_negativeExamples")
    assert every.sql("SELECT name, run_id, position, clause, view_name, positives, negatives FROM hornview_rules") == [
        ("mother", 1, 1, rule["clause"], rule["view"], 2, 0)]
    assert every.sql("SELECT name, format_version, outcome, task FROM hornview_runs") == [("mother", 1, "published", thesis.MOTHER)]


def test_the_view_classifies_rows_that_arrive_later(family):
    family.learn(thesis.MOTHER)
    family.insert("tbl_parent_2Args", [("Linda", "Zed"), ("Linda", "Zed"), ("John", "Zed")])
    assert family.rows("vw_mother") == {*thesis.MOTHERS, ("Linda", "Zed")}


def test_a_head_variable_that_no_literal_binds_ranges_over_its_domain(family):
    result = family.learn(thesis.MOTHER.replace("tbl_parent_2Args-Parent(ion)-Child(ion)\n", ""), "--max-negatives", 13, "--max-depth", 1)
    assert clauses(result) == ["mother(A, B) :- female(A)"]
    assert family.rows("vw_mother") == {(a, b) for a in thesis.FEMALES for b in thesis.PEOPLE}


def test_learning_again_replaces_the_views_and_keeps_the_rows(family):
    first = family.learn(thesis.MOTHER)
    second = family.learn(thesis.MOTHER, "--max-depth", 1, "--max-negatives", 2)
    assert family.rows("vw_mother") == set(thesis.PARENTS)
    assert {name for name in family.objects() if name.startswith("vw_")} == {"vw_mother", second["rules"][0]["view"]}
    assert family.sql("SELECT run_id, clause FROM hornview_rules ORDER BY run_id") == [(1, clauses(first)[0]), (2, clauses(second)[0])]
    assert family.sql("SELECT outcome FROM hornview_runs ORDER BY run_id") == [("replaced",), ("published",)]


def test_a_theory_can_change_its_columns(family):
    family.learn(thesis.MOTHER)
    family.learn(thesis.MOTHER.replace("-Mother-Child", "-Mum-Kid"))
    assert (family.columns("vw_mother"), family.rows("vw_mother")) == (["Mum", "Kid"], set(thesis.MOTHERS))


def test_list_show_and_drop(family):
    before = family.objects()
    assert family.json("list")["theories"] == []
    learned = family.learn(thesis.MOTHER)
    other = family.learn(thesis.MOTHER, "--name", "m" * 63)
    assert [theory["name"] for theory in family.json("list")["theories"]] == ["m" * 63, "mother"]
    assert "vw_mother" in family.run("list").stdout
    assert family.json("show", "mother") == learned
    assert clauses(learned)[0] in family.run("show", "mother").stdout
    assert "did you mean 'mother'" in family.run("show", "mothr", status=2).stderr

    family.run("drop", "mother")
    assert family.objects() - before == BOOKKEEPING | {other["view"], other["rules"][0]["view"]}
    assert family.sql("SELECT name FROM hornview_rules") == [("m" * 63,)]
    family.run("show", "mother", status=2)
    family.run("drop", "mother", status=2)


@pytest.mark.parametrize("engine", ["sql", "memory"])
def test_a_dry_run_prints_ddl_that_works_and_leaves_nothing(family, engine):
    before = family.objects()
    result = family.learn(thesis.MOTHER, "--dry-run", "--keep-candidates", "--engine", engine)
    assert family.objects() == before
    for statement in result["ddl"]:
        family.connection.cursor().execute(statement)
    assert family.rows("vw_mother") == set(thesis.MOTHERS)


@pytest.mark.parametrize("server", [*MYSQL_FAMILY, "postgresql"])
def test_into_sends_all_output_elsewhere(connect, server):
    db = connect(server)
    thesis.load_family(db)
    before = db.objects()
    out = db.add_schema(db.name + "_out")
    db.learn(thesis.MOTHER, "--into", out, "--keep-candidates", "--engine", "sql")
    assert db.objects() == before
    assert set(db.sql(f'SELECT * FROM "{out}".vw_mother')) == set(thesis.MOTHERS)
    assert len(db.json("list", "--into", out)["theories"]) == 1
    db.run("drop", "--into", out, "mother")
    assert not [name for name in db.objects(out) if name.startswith("vw_")]
    assert "unknown" in db.run("list", "--into", "nowhere", status=2).stderr


@pytest.mark.parametrize("kind", ["VIEW", "TABLE"])
def test_an_object_that_hornview_did_not_make_is_left_alone(family, kind):
    family.sql(f"CREATE {kind} vw_mother AS SELECT 42 AS answer")
    assert "hornview did not make it" in family.run("learn", family.file("t", thesis.MOTHER), status=2).stderr
    family.run("drop", "mother", status=2)
    assert family.rows("vw_mother") == {(42,)}


def test_other_tables_are_indexed_only_on_request(mysql):
    thesis.load_family(mysql)
    mysql.table("theirs", "Person VARCHAR(9) COLLATE utf8mb4_bin", [(name,) for name in thesis.FEMALES])
    task = mysql.file("t", thesis.MOTHER.replace("tbl_female_1Args", "theirs"))
    lost = [row[2] for row in mysql.sql('SHOW INDEX FROM "tbl_parent_2Args"') if row[3:5] == (1, "Child")]
    mysql.sql(f'DROP INDEX {lost[0]} ON "tbl_parent_2Args"')

    advice = mysql.run("learn", task).stderr
    assert "CREATE INDEX" in advice and "theirs" in advice and "tbl_parent_2Args" not in advice
    assert mysql.sql("SHOW INDEX FROM theirs") == []
    assert (1, "Child") in [row[3:5] for row in mysql.sql('SHOW INDEX FROM "tbl_parent_2Args"')]
    mysql.run("learn", "--create-indexes", task)
    assert len(mysql.sql("SHOW INDEX FROM theirs")) == 1
    assert "CREATE INDEX" not in mysql.run("learn", task).stderr


@pytest.mark.parametrize("server", MYSQL_FAMILY)
def test_a_missing_privilege_is_found_before_the_search(connect, server):
    db = connect(server)
    thesis.load_family(db)
    db.sql(f"CREATE USER {db.name}@localhost")
    db.sql(f'GRANT SELECT ON "{db.name}".* TO {db.name}@localhost')
    login = ["--no-defaults", "-u", db.name, "-S", db.socket, "-D", db.name, db.file("t", thesis.MOTHER)]
    refused = hornview("learn", *login, status=3).stderr
    assert "GRANT" in refused and "learning from" not in refused
    assert "female(A)" in hornview("learn", "--dry-run", *login).stdout
    db.sql(f'GRANT SELECT, INSERT, UPDATE, DELETE, CREATE, DROP, CREATE VIEW ON "{db.name}".* TO {db.name}@localhost')
    hornview("learn", *login)
    assert db.sql(f"SELECT DISTINCT security_type FROM information_schema.views WHERE table_schema = '{db.name}'") == [("INVOKER",)]
    db.sql(f"DROP USER {db.name}@localhost")


def test_tables_of_a_newer_format_are_refused(sqlite):
    thesis.load_family(sqlite)
    sqlite.learn(thesis.MOTHER)
    sqlite.sql("UPDATE hornview_runs SET format_version = 2")
    for command in (["list"], ["drop", "mother"], ["learn", sqlite.folder / "the.task"]):
        assert "newer hornview" in sqlite.run(*command, status=2).stderr
