"""Flags, the ini file, option files and logins."""

import os
import pty
import re
import subprocess
import time
from pathlib import Path

import pytest

import thesis
from harness import BINARY, ROOT, clauses, hornview

COMMANDS = ["load", "learn", "discover", "score", "list", "show", "explain", "check", "export", "report", "rollback", "refresh", "drop"]
PASSWORD = "a#b;c"


@pytest.fixture
def user(mariadb):
    mariadb.sql(f"CREATE USER {mariadb.name}@localhost IDENTIFIED BY '{PASSWORD}'")
    mariadb.sql(f'GRANT ALL ON "{mariadb.name}".* TO {mariadb.name}@localhost')
    yield mariadb
    mariadb.sql(f"DROP USER {mariadb.name}@localhost")


def login(db):
    return ["--no-defaults", f"-u{db.name}", f"-S{db.socket}", f"-D{db.name}"]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_with_examples(command):
    assert f"  {command} " in hornview("--help").stdout
    text = hornview(command, "--help").stdout
    assert re.search(f"Examples:\n  .*hornview {command} ", text)
    assert hornview("help", command).stdout == text


@pytest.mark.slow
def test_the_sample_ini_has_every_option_and_each_line_is_valid(sqlite):
    flags = {flag for command in COMMANDS for flag in re.findall(r"^  (?:-., |    )--([\w-]+)", hornview(command, "--help").stdout, re.M)}
    entries = re.findall(r"^;([\w-]+) = (.*)", (ROOT / "conf/hornview.ini").read_text(), re.M)
    assert {key for key, _ in entries} == flags - {"config"}
    sqlite.load("p(a).")
    for key, value in entries:
        if key not in ("defaults-file", "replica"):
            sqlite.run("list", "--config", sqlite.file("one.ini", f"{key} = {value}\n"), cwd=sqlite.folder)


@pytest.mark.parametrize("arguments,message", [
    ([], "Usage:"),
    (["lern"], "did you mean 'learn'?"),
    (["learn", "--max-dept", "3", "t"], "did you mean 'max-depth'?"),
    (["learn", "--beam", "0", "t"], "beam is a whole number from 1"),
    (["learn", "--beam"], "--beam needs a value"),
    (["learn", "--engine", "fast", "t"], "auto|sql|memory"),
    (["learn", "--max-memory", "lots", "t"], "such as 512M"),
    (["learn", "--replace", "t"], "--replace is not an option of 'learn'"),
    (["learn", "--sqlite", "a", "--odbc", "b", "t"], "choose one connection"),
    (["score", "--sqlite", "a"], "usage: hornview score"),
    (["learn", "--sqlite", "a"], "give a task file, or both --table and --positive"),
    (["learn", "--sqlite", "a", "absent.task"], "absent.task: No such file"),
    (["list", "--defaults-file", "absent.cnf"], "absent.cnf"),
])
def test_bad_usage_exits_2(tmp_path, arguments, message):
    done = hornview(*arguments, status=2, cwd=tmp_path)
    assert message in done.stderr
    assert (done.stdout, list(tmp_path.iterdir())) == ("", [])


@pytest.mark.parametrize("line,message", [
    ("bem = 3", "my.ini:3: unknown key 'bem'\n  did you mean 'beam'?"),
    ("beam = 3x", "my.ini:3: beam is a whole number"),
    ("negation = maybe", "my.ini:3: negation is true or false"),
    ("max_depth = 4", "my.ini:3: 'max-depth' is set a second time"),
    ("beam", "my.ini:3: expected 'key = value'"),
    ("password = ab #cd", "my.ini:3: '#' may be part of the password"),
    ('password = "ab"cd', "my.ini:3: the value of 'password' starts with a quote"),
    ("name = " + "x" * 1100, "my.ini:3: the line is longer"),
])
@pytest.mark.client
def test_a_bad_ini_line_is_an_error_with_its_place(sqlite, line, message):
    ini = sqlite.file("my.ini", f"[search]\nmax-depth = 3\n{line}\n")
    assert message in sqlite.run("list", "--config", ini, status=2).stderr


@pytest.mark.client
def test_flags_beat_the_ini_file(sqlite):
    thesis.load_family(sqlite)
    ini = sqlite.file("my.ini", "\ufeff; a comment that ends in \\\nmax-depth = 01 ; one\nMax_Negatives = 2\nodbc = Nowhere\n")
    assert clauses(sqlite.learn(thesis.MOTHER, "--config", ini)) == ["mother(A, B) :- parent(A, B)"]
    assert clauses(sqlite.learn(thesis.MOTHER, "--config", ini, "--max-depth", 2)) == ["mother(A, B) :- parent(A, B), female(A)"]


@pytest.mark.parametrize("spelling", [PASSWORD, f'"{PASSWORD}"', f"'{PASSWORD}' ; quoted"])
@pytest.mark.client
def test_an_ini_password_is_never_cut(user, spelling):
    hornview("list", *login(user), "--config", user.file("my.ini", f"[connection]\npassword = {spelling}\n"))


@pytest.mark.client
@pytest.mark.parametrize("quote", ["", '"', "'"])
@pytest.mark.parametrize("value", ["a\\b", "a\\\\b", "a\\n#b", "ends\\", "a\\ b"])
def test_a_backslash_in_an_ini_value_is_an_ordinary_character(sqlite, value, quote):
    sqlite.load("p(a).")
    sqlite.run("list", "--config", sqlite.file("my.ini", f"log-sql = {quote}{value}{quote}\n"), cwd=sqlite.folder)
    assert (sqlite.folder / value).exists()


@pytest.mark.client
def test_the_ini_file_beats_option_files(user):
    options = f'[client]\nuser={user.name}\nsocket={user.socket}\ndatabase={user.name}\nskip-ssl\npassword="%s"\n'
    hornview("list", "--defaults-file", user.file("right.cnf", options % PASSWORD))
    wrong = user.file("wrong.cnf", options % "wrong")
    hornview("list", "--defaults-file", wrong, status=3)
    hornview("list", "--defaults-file", wrong, "--config", user.file("my.ini", f"password = {PASSWORD}\n"))


@pytest.mark.client
def test_the_users_own_option_file_is_read_unless_no_defaults(user):
    user.file(".my.cnf", f'[client]\nuser={user.name}\npassword="{PASSWORD}"\n')
    home = {**os.environ, "HOME": str(user.folder)}
    hornview("list", "-S", user.socket, "-D", user.name, env=home)
    hornview("list", *login(user), env=home, status=3)


def test_a_password_reaches_an_odbc_driver_whole(user):
    odbc = f"Driver=MariaDB Unicode;SOCKET={user.socket}"
    hornview("list", "--odbc", odbc, "-u", user.name, f"-p{PASSWORD}", "-D", user.name)
    assert "hunter2" not in hornview("list", "--odbc", f"{odbc};UID={user.name};PWD=hunter2", status=3).stderr


def test_a_refused_login_exits_3_without_the_password(user):
    refused = hornview("list", *login(user), "--password=hunter2", status=3).stderr
    assert "Access denied" in refused and "hunter2" not in refused


def test_other_failures_to_connect(user):
    hornview("list", "--no-defaults", "-S", user.folder / "absent.sock", status=3)
    hornview("list", "--sqlite", user.folder / "absent.db", status=3)
    assert "TLS" in hornview("list", *login(user), f"-p{PASSWORD}", "--ssl-mode", "REQUIRED", status=3).stderr
    assert "no database is selected" in hornview("list", *user.login, status=2).stderr
    assert "unknown database" in hornview("list", *user.login, "-D", "absent", status=2).stderr
    assert not (user.folder / "absent.db").exists()


def test_the_prompt_does_not_echo(user):
    pid, terminal = pty.fork()
    if pid == 0:
        os.execv(BINARY, [BINARY, "list", *login(user), "-p"])
    seen = b""
    while b"password:" not in seen:
        seen += os.read(terminal, 100)
    os.write(terminal, PASSWORD.encode() + b"\n")
    while b"published" not in seen:
        seen += os.read(terminal, 100)
    assert os.waitpid(pid, 0)[1] == 0
    assert PASSWORD.encode() not in seen


def test_a_password_leaves_the_process_list(user):
    process = subprocess.Popen([BINARY, "load", *login(user), f"-p{PASSWORD}", "-"], stdin=subprocess.PIPE)
    while not user.sql(f"SELECT 1 FROM information_schema.processlist WHERE user = '{user.name}'"):
        assert process.poll() is None
        time.sleep(0.01)
    shown = Path(f"/proc/{process.pid}/cmdline").read_text()
    process.communicate(b"p(a).\n")
    assert "load" in shown and PASSWORD not in shown
    assert process.returncode == 0
