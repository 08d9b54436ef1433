"""Schemas with far more columns, tables or JSON than is usual: what is cut is said, and a refusal is plain."""

import json
import random
import resource

import pytest

ROWS = 400


def learn(db, *arguments, **options):
    return db.run("learn", "--table", "t", "--positive", "y = 1", "--dry-run", "--folds", "0", "--format", "json", *arguments, **options)


def words(done):
    return {rule["words"] for rule in json.loads(done.stdout)["rules"]}


def fill_wide(db):
    """The key comes last, and the label follows one early and one late column."""
    rng = random.Random(1)
    rows = [[rng.randrange(10) for _ in range(300)] for _ in range(ROWS)]
    db.table("t", ", ".join(f"c{i} INTEGER" for i in range(300)) + ", y INTEGER, id INTEGER PRIMARY KEY",
             [(*row, int(row[2] >= 8 or row[290] >= 8), n) for n, row in enumerate(rows)])


def test_the_columns_for_which_there_is_no_room_get_a_warning(db):
    fill_wide(db)
    done = learn(db)
    assert "rules can use only 127 columns of a table, so t has 175 that they do not see, from c125 on" in done.stderr
    assert "c2 >= 8" in words(done) and "c290" not in str(words(done))
    assert "no primary key" not in done.stderr


def test_include_takes_a_late_column_in_place_of_another(sqlite):
    fill_wide(sqlite)
    assert words(learn(sqlite, "--include", "t.c290")) == {"c2 >= 8", "c290 >= 8"}


@pytest.mark.parametrize("document,said", [
    ('{"k":' * 40 + "1" + "}" * 40, "what is over 4 keys deep"),
    ('{"k":' * 5000 + "1" + "}" * 5000, "the keys of the documents that are broken"),
    ('{"k": [1, 2]}', "what its arrays hold"),
    ('{"a\\"b": 1}', "its keys that are very long, or have a double quote"),
], ids=["deep", "bottomless", "array", "quote"])
@pytest.mark.parametrize("n_documents", [3, 100])
def test_what_many_documents_hold_out_of_reach_is_said_unasked(sqlite, document, said, n_documents):
    sqlite.table("t", "id INTEGER PRIMARY KEY, y INTEGER, x INTEGER, d TEXT",
                 [(n, int(n % 7 > 4 and n % 8 > 0), n % 7, document if n < n_documents else '{"plain": 1}') for n in range(ROWS)])
    done = learn(sqlite)
    assert (f"left out t.d: {said}" in done.stderr) == (n_documents == 100)
    assert any(entry["name"] == "t.d" and said in entry["why"] for entry in json.loads(done.stdout)["left_out"])


@pytest.mark.slow
def test_over_a_thousand_joined_tables_are_refused_under_a_cap_on_memory(sqlite):
    sqlite.table("t", "id INTEGER PRIMARY KEY, y INTEGER", [(n, n % 2) for n in range(40)])
    sqlite.connection.executescript("BEGIN;" + "".join(
        f"CREATE TABLE k{n} (t_id INTEGER REFERENCES t (id)); INSERT INTO k{n} VALUES (1);" for n in range(1000)) + "COMMIT;")
    done = learn(sqlite, status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 ** 29, 2 ** 29)))
    assert "1000 tables join directly to t, and a task may have 1000 tables" in done.stderr
    assert "--exclude" in done.stderr
