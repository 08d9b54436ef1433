"""Values inside a column: what is read, what is left out aloud, and what must not get in."""

import json
import random

import pytest

from harness import ENGINES
from plants import ROWS, children, each_thing, things
from test_conditions import QUESTION, QUICK
from test_table_learner import words


def left_out(result):
    return " ".join(f"{omission['name']}: {omission['why']}" for omission in result["left_out"])


@pytest.mark.parametrize("spelling, nothing", [('"2025-03-{:02}T10:00:00Z"', None), ("17410000{:02}", "0"), ('"{}/03/2025"', '""')])
def test_a_date_in_a_document_does_not_tell_the_future(sqlite, spelling, nothing):
    rng = random.Random(1)

    def draw(n):
        value = spelling.format(rng.randint(1, 28)) if n % 7 == 0 else nothing
        return ["2024-01-01", "{}" if value is None else f'{{"cancelled_at": {value}}}']
    things(sqlite, rng, "seen DATE, extra TEXT", draw, lambda n, *_: n % 7 == 0)
    assert "may lie after the --as-of date" in left_out(sqlite.json("learn", *QUICK, "--as-of", "seen", status=4))


def test_a_key_is_found_whether_or_not_it_is_escaped(db):
    rng = random.Random(1)
    planted = things(db, rng, "extra " + ("JSON" if db.server == "postgresql" else "TEXT"),
                     lambda n: [json.dumps({"größe": rng.choice("smlx")}, ensure_ascii=n % 2 == 0)], lambda n, extra: '"x"' in extra)
    db.run("learn", *QUICK)
    assert db.rows("vw_thing") == planted


def test_a_key_that_only_late_rows_have_is_found(sqlite):
    sqlite.table("thing", "id INT PRIMARY KEY NOT NULL, extra TEXT, bad INT",
                 [(n, json.dumps({"new": n % 3} if n > 21000 else {"old": n % 2}), int(n > 21000 and n % 3 == 0 or n % 29 == 0)) for n in range(30000)])
    assert "'$.new'" in words(sqlite.json("learn", *QUICK))[0]


def test_dull_keys_make_room_and_are_named(sqlite):
    rng = random.Random(1)
    meta = each_thing(lambda: [*((f"fixed{k}", "same") for k in range(32)), ("zone", rng.choice("abc"))])
    children(sqlite, "meta", "meta_key TEXT, meta_value TEXT", meta)
    planted = things(sqlite, rng, "size INT", lambda n: [1], lambda n, size: meta[n][-1][1] == "a")
    assert "of its 33 keys, such as 'fixed" in sqlite.run("learn", *QUICK).stderr
    assert sqlite.rows("vw_thing") == planted


def test_a_number_with_a_line_break_is_no_number_on_any_server(db):
    rng = random.Random(1)
    planted = things(db, rng, "weight VARCHAR(9)", lambda n: [rng.choice(["900\n", "900\r\n"]) if n % 50 == 0 else str(rng.choice([*range(60), *range(800, 820)]))],
                     lambda n, weight: n % 50 and int(weight) >= 800)
    db.run("learn", *QUICK)
    assert db.rows("vw_thing") == planted


def test_placeholders_do_not_hide_numbers_and_versions_are_none(sqlite):
    rng = random.Random(1)
    planted = things(sqlite, rng, "price TEXT, app_version TEXT",
                     lambda n: [rng.choice(["n/a", str(rng.randrange(50)), str(rng.randrange(800, 850))]), rng.choice(["4.2", "4.20", "4.3"])],
                     lambda n, price, version: len(price) == 3 and price != "n/a" and version == "4.2")
    sqlite.run("learn", *QUICK)
    assert sqlite.rows("vw_thing") == planted


@pytest.mark.parametrize("spelling, why", [("{:,.2f}", "written with commas"), ("2024-01-01T10:00:00.{:04}+01:00", "time zone")])
def test_what_is_not_read_is_said(sqlite, spelling, why):
    rng = random.Random(1)
    things(sqlite, rng, "extra TEXT", lambda n: [json.dumps({"x": spelling.format(n * 7)})], lambda n, extra: n > 500)
    assert why in sqlite.run("learn", *QUICK, status=4).stderr


def test_a_label_that_is_named_like_a_formula_stays_hidden(sqlite):
    rng = random.Random(1)
    sqlite.table("thing", 'id INT PRIMARY KEY, placed DATE, "weekday(placed)" INT', [(n, f"2024-01-{n % 28 + 1:02}", rng.randrange(2)) for n in range(300)])
    sqlite.run("learn", "--table", "thing", "--positive", '"weekday(placed)" = 1', status=4)


@pytest.mark.parametrize("as_of", ["seen", "2024-06-01"])
def test_the_parent_of_a_polymorphic_pair_is_seen_as_of_a_date(sqlite, as_of):
    rng = random.Random(1)
    planted = things(sqlite, rng, "seen DATE, created DATE", lambda n: ["2024-05-01", "2023-01-01"], lambda n, *_: n % 4 == 0)
    sqlite.table("note", "id INT PRIMARY KEY, parent_type TEXT, parent_id INT, created DATE",
                 [(n, "Thing", n, "2025-01-01" if n % 4 else "2024-01-01") for n in range(1, ROWS + 1)])
    result = sqlite.json("learn", *QUICK, "--as-of", as_of)
    assert "note" in words(result)[0] and result["train"]["tp"] + result["train"]["fp"] == len(planted)


def test_type_codes_that_name_no_table_point_to_join(sqlite):
    things(sqlite, random.Random(1), "size INT", lambda n: [1], lambda n, size: n % 4 == 0)
    sqlite.table("entry", "id INT PRIMARY KEY, object_type TEXT, object_id INT", [(n, "TU"[n % 2], n) for n in range(1, 300)])
    assert "left out entry.object_id: the values of object_type name no table" in sqlite.run("learn", *QUICK, status=4).stderr


def test_peers_who_are_only_the_row_itself_are_not_looked_at(sqlite):
    rng = random.Random(1)
    sqlite.table("owner", "id INT PRIMARY KEY", [(n,) for n in range(5000)])
    things(sqlite, rng, "owner_id INT REFERENCES owner (id), size INT", lambda n: [rng.randrange(5000), rng.randrange(9)], lambda n, owner, size: size > 6)
    assert "most examples would reach only their own row" in left_out(sqlite.json("learn", *QUICK))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_latin1_value_keeps_its_spelling(mysql, engine):
    rng = random.Random(1)
    things(mysql, rng, "kind VARCHAR(3) CHARACTER SET latin1", lambda n: [rng.choice("ébcd")], lambda n, kind: kind == "é")
    assert words(mysql.json("learn", *QUICK, "--engine", engine)) == ["kind is 'é'"]


def test_the_words_keep_a_constant_in_a_nested_literal(sqlite):
    rng = random.Random(1)
    children(sqlite, "visit", "status TEXT", each_thing(lambda: [(rng.choice("uv"),)] * 2))
    things(sqlite, rng, "size INT", lambda n: [1], lambda n, size: n % 4 == 0)
    task = sqlite.run("discover", *QUESTION).stdout
    assert words(sqlite.score(task, "thing(A) :- \\+ visit(_, A, u).\n")) == ["has no row in visit where status is 'u'"]
