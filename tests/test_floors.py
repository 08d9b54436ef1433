"""The check of the floors catches what it is for."""

import subprocess

import pytest

from harness import ROOT


@pytest.mark.parametrize("path,line,allowed", [
    ("learn/a.c", '#include "cover/cover.h"', True),
    ("db/a.c", '#include "logic/clause.h"', False),
    ("logic/a.c", '#include "run/run.h"', False),
    ("learn/a.c", '#include "db/db.h"', False),
    ("store/a.c", "exit(1);", False),
    ("store/a.c", '#include "db/server/server.h"', False),
    ("run/a.h", "return db->dialect.server == other;", False),
    ("store/a.c", "if (dialect_has(dialect, CAPABILITY_SCHEMAS))", True),
    ("sqlgen/a.c", "if (dialect.server->strict_recursion)", True),
])
def test_each_folder_keeps_to_its_job(tmp_path, path, line, allowed):
    (tmp_path / path).parent.mkdir()
    (tmp_path / path).write_text(line + "\n")
    assert (subprocess.run([ROOT / "build-aux/check-floors", tmp_path], capture_output=True).returncode == 0) == allowed


@pytest.mark.parametrize("back,allowed", [("db/c.h", True), ("db/a.h", False)])
def test_modules_may_not_include_each_other_in_a_circle(tmp_path, back, allowed):
    (tmp_path / "db").mkdir()
    (tmp_path / "db/a.c").write_text('#include "db/a.h"\n#include "db/b.h"\n')
    (tmp_path / "db/b.h").write_text(f'#include "{back}"\n')
    done = subprocess.run([ROOT / "build-aux/check-floors", tmp_path], capture_output=True, text=True)
    assert (done.returncode == 0) == allowed
    assert ("in a circle: db/a db/b" in done.stderr) != allowed


def test_the_clause_learner_knows_nothing_of_tasks_on_a_table():
    assert subprocess.run(["grep", "-rE", r"task_is_on_table|subject\.|anchor|as_of", ROOT / "src/learn"]).returncode == 1
