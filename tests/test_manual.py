"""The manual is true: its commands run, they print what it shows, and its links lead somewhere.

How to write a page (README.md, docs/*.md, examples/*/README.md):

Commands
    A block that is indented by four spaces holds commands if it starts with one: hornview, mysql, sqlite3, a path such as
    examples/shop/shop.py, an assignment, or a tool that makes a file (cat, printf, mkdir: see COMMAND in shell.py). There is no
    "$ " prompt, and no output in the block. A page's commands run in order, as one script under `bash -e -o pipefail`, in an
    empty folder that has examples/, conf/ and sql/. So each page makes its own databases and files.

The server
    `mysql` and `hornview` log in as root through ~/.my.cnf: to MariaDB, or to Oracle's MySQL for the pages in ON_MYSQL. A name
    after CREATE DATABASE, CREATE USER or -D gets a suffix wherever it stands as a word in the script, except after "/" or ".".
    The suffix is taken out of the output, and the database or account is dropped afterwards. So do not give a database the
    name of a table or a column.

Output
    Each line of a ```text block must be a line that the page's commands print, on stdout or stderr, or a part of one. Leave
    out the part that varies, such as a time.

A command that is meant to fail
    ends in `|| echo "exit status $?"`, and the test fails if it succeeds. Show "exit status 4" in a ```text block.

Everything else
    Rules, task files, SQL and JSON go in a fence with another language (```prolog, ```ini, ```sql, or none), or in an
    indented block that does not start like a command. They are not run, so the test fails if a command is among them.
    The few commands that no test can run are in NOT_RUN, each with its reason. `Code` inside a sentence is a
    mention, and is not run: put a command that the reader is to type into a block.
"""

import re

import pytest

from harness import ROOT
from shell import check_output, read_page, run_on_server

PAGES = [str(path.relative_to(ROOT)) for pattern in ("README.md", "docs/*.md", "examples/*/README.md") for path in sorted(ROOT.glob(pattern))]
ON_MYSQL = ["docs/churn.md"]
NOT_RUN = {  # how the line starts, and why
    "build-aux/quickstart": "installs packages, and builds the binary that is under test",
    "build-aux/check": "runs these tests",
    "export PATH=$PWD/build/release": "the binary under test is on the path already",
    "make -C build/release bench": "the benchmarks take hours",
}
STRAY_COMMAND = re.compile(r"^ *\$ .*|^ *(?:mysql|sqlite3) .*|.*(?<![\w/-])hornview +[a-z-].*", re.M)

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("name", PAGES)]


def runnable(page):
    return "".join(line for line in page.script.splitlines(keepends=True) if not line.startswith(tuple(NOT_RUN)))


def test_the_commands_of_a_page_print_what_it_shows(connect, name):
    page = read_page(name)
    check_output(page, run_on_server(runnable(page), connect("mysql" if name in ON_MYSQL else "mariadb")))


def test_no_command_of_a_page_is_left_unrun(name):
    page = read_page(name)
    assert not STRAY_COMMAND.findall(page.listings)
    assert not re.findall(r"^ *(?:\$ |hornview \w+ +-).*", page.output, re.M)


def prose(path):
    return re.sub(r"^ *```.*?^ *```$", "", path.read_text(), flags=re.M | re.S)


def anchors(path):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(path), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_links_of_a_page_resolve(name):
    page = ROOT / name
    broken = []
    for file, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", prose(page)):
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{file}#{anchor}")
    assert not broken
