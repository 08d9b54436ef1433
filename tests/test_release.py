"""What ships: the man page, the completion, and the stored formats."""

import json
import re
from pathlib import Path

import pytest

from harness import BINARY, ROOT, clauses
from shell import shell

FIXTURE = ROOT / "tests/format-1"


def test_the_man_page_and_the_completion_have_the_options_of_the_ini_file(tmp_path):
    keys = set(re.findall(r"^;([\w-]+) = ", (ROOT / "conf/hornview.ini").read_text(), re.M)) | {"config"}
    page = (Path(BINARY).parent / "hornview.1").read_text().replace("\\-", "-")
    assert set(re.findall(r"^\.TP\n\\fB(?:-., )?--([\w-]+)", page, re.M)) == keys
    offered = shell(f"""source {ROOT}/completion/hornview
        complete_last() {{ COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _hornview hornview; echo "${{COMPREPLY[@]}}"; }}
        for command in $(complete_last hornview ''); do complete_last hornview $command --; done""", tmp_path)
    assert {word[2:] for word in offered.split()} >= keys


def keys_of(value):
    if isinstance(value, dict):
        return {(key, *path) for key, inner in value.items() for path in keys_of(inner) | {()}}
    return set().union(*map(keys_of, value)) if isinstance(value, list) else set()


@pytest.mark.parametrize("backend", ["sqlite", "mariadb"])
def test_what_format_1_stored_opens_whole(connect, backend):
    db = connect(backend)
    db.client((FIXTURE / f"{backend}.sql").read_text().replace("`format1`.", "").replace("'format1'", f"'{db.name}'"))
    stored = json.loads((FIXTURE / "mother.json").read_text())
    shown = db.json("show", "mother")
    assert shown["rules"] == stored["rules"] and shown["train"] == stored["train"] and len(db.rows("vw_mother")) == 8
    for name in ("ancestor", "churn"):
        db.run("check", name)
        before = db.rows(f"vw_{name}")
        db.run("learn", "--name", name, FIXTURE / f"{name}.task")
        assert before and db.rows(f"vw_{name}") == before
    again = db.json("learn", FIXTURE / "mother.task")
    assert keys_of(again) >= keys_of(stored) and db.rows("vw_mother")
    db.run("rollback", "mother")
    assert clauses(db.json("show", "mother")) == clauses(stored)
    db.run("drop", "mother")
    assert not any(name.startswith("vw_mother") for name in db.objects())
