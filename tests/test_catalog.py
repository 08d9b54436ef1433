"""hornview believes only what a server's catalog and the option files really say."""

import psycopg2
import pytest

from harness import hornview


def test_a_unique_index_that_failed_to_build_is_not_believed(connect):
    db = connect("postgresql")
    db.table("customer", "id INTEGER PRIMARY KEY, lost INTEGER", [(i, int(i % 3 == 0)) for i in range(200)])
    db.table("complaint", "customer_id INTEGER REFERENCES customer", [(i,) for i in [*range(200), *range(0, 200, 3)]])
    with pytest.raises(psycopg2.errors.UniqueViolation):
        db.sql("CREATE UNIQUE INDEX CONCURRENTLY one_each ON complaint (customer_id)")
    db.run("learn", "--table", "customer", "--positive", "lost = 1")
    assert db.rows("vw_customer") == {(i,) for i in range(0, 200, 3)}


@pytest.mark.parametrize("port", ["33o6", "70000", "-1"])
def test_a_port_that_is_no_port_is_refused_with_its_line(tmp_path, port):
    options = tmp_path / "my.cnf"
    options.write_text(f"[client]\nport={port}\n")
    refusal = hornview("list", "--defaults-file", options, "-S", tmp_path / "absent.sock", status=2).stderr
    assert f"my.cnf:2: port is a number up to 65535, not '{port}'" in refusal


@pytest.mark.parametrize("line", ["port", "port=", "port=3306#usual", "port=3306 ; usual", "port = '3306'  # usual"])
def test_a_port_may_be_empty_or_have_a_comment(mariadb, line):
    options = mariadb.file("my.cnf", f"[client]\n{line}\n")
    hornview("list", "--defaults-file", options, "-u", "root", "-S", mariadb.socket, "-D", mariadb.name)


@pytest.mark.parametrize("target", ["postgresql", "mysql"])
def test_an_export_leaves_the_collation_of_a_key_behind(connect, sqlite, target):
    copy = connect(target)
    for db, collation in ((sqlite, "COLLATE NOCASE"), (copy, "")):
        db.table("customer", "id INTEGER PRIMARY KEY, lost INTEGER", [(i, int(i % 3 == 0)) for i in range(400)])
        db.table("property", f"customer_id INTEGER REFERENCES customer (id), name VARCHAR(9) {collation}, value VARCHAR(9),"
                             " PRIMARY KEY (customer_id, name)",
                 [(i, *pair) for i in range(400) for pair in (
                     ("plan", ["gold", "tin", "iron"][i % 3]), ("size", str(i * 7 % 100)), ("former", ["gold", "tin"][i % 2]))])
    sqlite.run("learn", "--table", "customer", "--positive", "lost = 1")
    script = sqlite.run("export", "customer", "--dialect", target).stdout
    assert "CASE WHEN" in script.split(";\n\n")[1]  # the rule reads the value for a key
    copy.client(script)
    assert copy.rows("vw_customer") == {(i,) for i in range(0, 400, 3)}
