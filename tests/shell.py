"""A page of the manual as a shell script, and a shell to run it in. test_manual.py explains how a page is written."""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from harness import BINARY, ROOT
from servers import mysql_home

BLOCK = re.compile(r"^ *```(?P<language>\w*)\n(?P<fenced>(?s:.*?))^ *```$|(?<=\n\n)(?P<indented>(?:\n*    .*\n)+)", re.M)
COMMAND = re.compile(r"(hornview|mysql|sqlite3|cat|printf|echo|mkdir|cp|gzip|grep|sed|head|export|make|sudo|for) |[\w.-]+/[\w./-]+\s|\w+=\S")
SERVER_OBJECT = re.compile(r"(?:CREATE (DATABASE|USER) (?:IF NOT EXISTS )?'?|\s-D )(\w+)")
MEANT_TO_FAIL = '|| echo "exit status $?"'


@dataclass
class Page:
    script: str = ""
    output: str = ""  # the ```text blocks
    listings: str = ""  # every other block of code


def read_page(name):
    page = Page()
    for block in BLOCK.finditer((ROOT / name).read_text()):
        indented = re.sub(r"^    ", "", block["indented"] or "", flags=re.M).lstrip("\n")
        if COMMAND.match(indented):
            page.script += indented
        elif block["language"] == "text":
            page.output += block["fenced"]
        else:
            page.listings += block["fenced"] or indented
    return page


def shell(script, folder, **environment):
    """Runs a script in a folder that has the examples, with the binary under test on the path. Returns all that it printed."""
    for shipped in ("examples", "conf", "sql"):
        (folder / shipped).symlink_to(ROOT / shipped)
    path = f"{Path(BINARY).parent}:{os.environ['PATH']}"
    done = subprocess.run(["bash", "-eo", "pipefail", "-c", script], cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, timeout=600, env=os.environ | {"PATH": path} | environment)
    assert done.returncode == 0, done.stdout[-3000:]
    return done.stdout


def run_on_server(script, db):
    """Runs a script whose `mysql` and `hornview` log in to db's server, with databases and accounts of its own."""
    folder = db.folder / "reader"
    folder.mkdir()
    db.file(".my.cnf", f"[client]\nuser=root\nsocket={db.socket}\n")
    client = mysql_home() / "bin/mysql" if db.server == "mysql" else shutil.which("mariadb")
    objects = {(kind, name) for kind, name in SERVER_OBJECT.findall(script) if name != db.name}
    suffix = f"_{db.name[-8:]}"
    for name in {name for _, name in objects}:
        script = re.sub(rf"(?<![\w./]){name}\b", name + suffix, script)
    script = script.replace(MEANT_TO_FAIL, f"&& {{ echo 'this was meant to fail'; exit 1; }} {MEANT_TO_FAIL}")
    prelude = f"""mysql() {{ {client} "$@"; }}; export -f mysql; trap 'echo "failed: $BASH_COMMAND"' ERR"""
    try:
        return shell(f"{prelude}\n{script}", folder, HOME=str(db.folder)).replace(suffix, "")
    finally:
        for kind, name in objects:
            db.sql(f"DROP USER IF EXISTS {name}{suffix}, {name}{suffix}@localhost" if kind == "USER" else f"DROP DATABASE IF EXISTS {name}{suffix}")


def check_output(page, printed):
    absent = [line for line in page.output.splitlines() if line.strip() not in printed]
    assert not absent, "\n".join(["the page shows", *absent, "but its commands printed", printed])
