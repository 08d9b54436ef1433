"""Awkward text in keys and values stays data: in the views, the exports, `explain` and the report."""

import csv
import html
import io
import json
import random

import pytest

from harness import BACKENDS
from plants import children
from test_handover import prolog_rows, spelled

SIGNS = "it's `a` 5%_? {a} {fn x} -- /* $1 $$ :x; </script> é日🙂"
QUOTED = SIGNS + ' "b" \\n \\'
BROKEN = QUOTED + "\n.quit\r\n'); --"
ROWS = 360


def text_type(db):
    return "VARCHAR(200)" + " CHARACTER SET utf8mb4 COLLATE utf8mb4_bin" * db.is_mysql


def lookalikes(text):
    """What would match if the text were taken for a pattern, or lost a sign."""
    return [text.replace("%_", "xy"), text.replace("🙂", "🙃"), text.replace("'", "")]


def things(db, rng, columns, draw):
    """`draw` gives a row's values, and whether it is planted. A few labels are wrong, so that no column is a leak."""
    rows = {n: draw(n) for n in range(1, ROWS + 1)}
    db.table("thing", f"id INT PRIMARY KEY, {columns}, bad INT", [(n, *values, int(meets != (n % 25 == 0))) for n, (*values, meets) in rows.items()])
    return {(n,) for n, row in rows.items() if row[-1]}


def in_a_list(db, rng):
    wanted = [BROKEN, "\\", "?\r\n", "é"]
    return things(db, rng, f"kind {text_type(db)}", lambda n: [kind := rng.choice([*wanted, *lookalikes(BROKEN), "\\\\", "?\n", "Ã©"]), kind in wanted])


def in_a_json_key(db, rng):
    def draw(n):
        document = {key: rng.choice([BROKEN, "no", "never"]) for key in [SIGNS, *lookalikes(SIGNS)]}
        return json.dumps(document, ensure_ascii=n % 2 == 0), document[SIGNS] == BROKEN
    return things(db, rng, "settings " + {"postgresql": "JSONB", "sqlite": "TEXT"}.get(db.server, "JSON"), draw)


def in_the_key_of_a_value(db, rng):
    meta = {n: [(key, str(rng.choice([*range(5, 40), *range(800, 820)]))) for key in [QUOTED, *lookalikes(QUOTED)]] for n in range(1, ROWS + 1)}
    children(db, "meta", f"meta_key {text_type(db)}, meta_value {text_type(db)}", meta)
    return things(db, rng, "size INT", lambda n: [rng.randrange(50), int(meta[n][0][1]) >= 800])


def in_a_searched_text(db, rng):
    return things(db, rng, f"remark {text_type(db)}", lambda n: [f"{n} {(part := rng.choice([QUOTED, *lookalikes(QUOTED)]))} {n}", part == QUOTED])


def in_a_member(db, rng):
    return things(db, rng, f"tags {text_type(db)}",
                  lambda n: [",".join(tags := [tag for tag in [QUOTED, *lookalikes(QUOTED)[:2]] if rng.random() < 0.4]), QUOTED in tags])


def doubled(text):
    return "'" + text.replace("'", "''") + "'"


# By plant: the text that its rule needs, any formula that only a task file can ask for, and the servers with SQL of their own for it.
OTHERS = ["postgresql", "sqlite"]
PLANTS = {
    in_a_list: (BROKEN, None, BACKENDS),
    in_a_json_key: (SIGNS, None, ["mysql", "mariadb", *OTHERS]),
    in_the_key_of_a_value: (QUOTED, None, ["mysql", *OTHERS]),
    in_a_searched_text: (QUOTED, f"contains(remark, {doubled(QUOTED)})", ["mysql", *OTHERS]),
    in_a_member: (QUOTED, f"has_member(tags, {doubled(QUOTED)})", ["mysql", *OTHERS]),
}


def question(db, formula):
    if formula is None:
        return ["--table", "thing", "--positive", "bad = 1", "--folds", 0]
    column = formula.replace("`", "``")
    return [db.file("the.task", f"TARGET_TABLE-thing-id\nPOSITIVE-`bad = 1`\nthing-id(n:thing)-`{column}`(c)\nFUNCTION-thing-id\n"), "--folds", 0]


def document(db, *command):
    """What a command writes, with its carriage returns."""
    db.run(*command, "-o", db.folder / "document")
    return (db.folder / "document").read_bytes().decode()


def fill(db, plant):
    return plant(db, random.Random(1))


def check_views(db, planted, words):
    assert db.rows("vw_thing") == planted
    scored = db.sql("SELECT id, prediction, reason FROM vw_thing_scorecard")
    assert {(key,) for key, prediction, _ in scored if prediction > 0.5} == planted
    assert {reason for key, _, reason in scored if (key,) in planted} <= words


@pytest.mark.parametrize("backend, plant", [(backend, plant) for plant, (*_, backends) in PLANTS.items() for backend in backends])
def test_awkward_text_stays_data(connect, monkeypatch, backend, plant):
    db = connect(backend)
    planted = fill(db, plant)
    text, formula, _ = PLANTS[plant]
    result = db.json("learn", *question(db, formula), "--engine", "sql")
    [rule] = result["rules"]
    reasons = {entry["words"] for entry in result["scorecard"]["rules"]}
    assert text.replace("'", "''") in rule["words"]
    check_views(db, planted, reasons)
    assert db.json("learn", *question(db, formula), "--engine", "memory")["rules"] == result["rules"]
    db.run("rollback", "thing")
    check_views(db, planted, reasons)

    rows = db.json("explain", "thing", *range(1, 9))["rows"]
    for key, row in enumerate(rows, 1):
        assert row["covered"] == ((key,) in planted) == all(fact["holds"] for part in row["rules"][0]["conditions"] for fact in part["facts"])
    page = document(db, "report", "thing")
    assert "</script>" not in page and rule["words"] in html.unescape(page)
    [exported] = csv.DictReader(io.StringIO(document(db, "export", "thing", "--format", "csv"), newline=""))
    assert (exported["clause"], exported["words"]) == (rule["clause"], rule["words"])
    assert prolog_rows(db, "thing", "thing") == spelled(planted)

    monkeypatch.setenv("LC_ALL", "C")  # from which a client may guess that the script is in Latin-1
    for target in ["mysql", "mariadb", "postgresql", "sqlite"] if db.backend == "sqlite" else [db.server]:
        copy = connect(target)
        fill(copy, plant)
        copy.client(document(db, "export", "thing", "--dialect", "mysql" if copy.is_mysql else target))
        check_views(copy, planted, reasons)
