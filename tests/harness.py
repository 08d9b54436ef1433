"""A fresh database on one of the test servers, and the binary pointed at it."""

import json
import os
import sqlite3
import subprocess
import uuid
from pathlib import Path

import psycopg2
import pymysql
import pytest

ROOT = Path(__file__).resolve().parent.parent
BINARY = os.environ.get("HORNVIEW", str(ROOT / "build/release/hornview"))
THESIS_INI = ROOT / "conf/thesis.ini"

MYSQL_FAMILY = ["mysql", "mysql57", "mariadb"]  # "mysql" is today's Oracle MySQL
SERVERS = [*MYSQL_FAMILY, "postgresql", "sqlite"]
BACKENDS = [*SERVERS, "mysql-odbc", "mariadb-odbc"]
ENGINES = ["sql", "memory"]


def missing(what):
    """Skips aloud, except in CI, where nothing may be missing."""
    if os.environ.get("CI"):
        pytest.fail(f"{what} is missing")
    pytest.skip(f"{what} is missing")


def hornview(*arguments, status=0, **options):
    options.setdefault("timeout", 150)
    done = subprocess.run([BINARY, *map(str, arguments)], capture_output=True, text=True, **options)
    assert done.returncode == status, done.stderr
    assert "recount differs" not in done.stderr
    return done


def clauses(result):
    return [rule["clause"] for rule in result["rules"]]


def unwrapped(printed):
    return " ".join(printed.split())


def counts(result):
    return [(rule["positives"], rule["negatives"]) for rule in result["rules"]]


class Database:
    def __init__(self, backend, folder, name=None, socket=None):
        self.backend = backend
        self.server = backend.split("-")[0]
        self.is_mysql = self.server in MYSQL_FAMILY
        self.folder = folder
        self.name = name or "t" + uuid.uuid4().hex[:12]
        self.schemas = []
        if backend == "sqlite":
            path = folder / f"{self.name}.db"
            self.connection = sqlite3.connect(path, isolation_level=None)
            self.login = ["--sqlite", path]
            return
        self.socket = socket or os.environ.get(f"HORNVIEW_TEST_{self.server.upper()}") or missing(self.server)
        if backend == "postgresql":
            self.connection = psycopg2.connect(host=self.socket, port=5432, user="hornview", dbname="postgres")
            self.connection.autocommit = True
            self.login = ["--odbc", f"Driver=PostgreSQL Unicode;Servername={self.socket};Port=5432;"
                                    "Database=postgres;UID=hornview"]
        else:
            self.connection = pymysql.connect(unix_socket=self.socket, user="root", autocommit=True, charset="utf8mb4")
            self.login = ["--no-defaults", "-u", "root", "-S", self.socket]
            if backend.endswith("odbc"):
                self.login = ["--odbc", f"Driver=MariaDB Unicode;SOCKET={self.socket};UID=root"]
        self.add_schema(self.name)
        self.sql(f'USE "{self.name}"' if self.is_mysql else f'SET search_path = "{self.name}"')

    def add_schema(self, name):
        self.sql(f'CREATE SCHEMA "{name}"')
        self.schemas.append(name)
        return name

    def close(self):
        for name in self.schemas:
            self.sql(f'DROP SCHEMA "{name}"' + ("" if self.is_mysql else " CASCADE"))
        self.connection.close()

    def sql(self, statement):
        """Runs one statement, in which double quotes are around names on every server."""
        cursor = self.connection.cursor()
        cursor.execute(statement.replace('"', "`") if self.is_mysql else statement)
        return [tuple(row) for row in cursor.fetchall()] if cursor.description else None

    def rows(self, table):
        """A table's rows as a set, which must have no duplicates."""
        rows = self.sql(f'SELECT * FROM "{table}"')
        assert len(rows) == len(set(rows))
        return set(rows)

    def count(self, source):
        return self.sql(f"SELECT COUNT(*) FROM {source}")[0][0]

    def columns(self, table):
        cursor = self.connection.cursor()
        cursor.execute(f"SELECT * FROM {self.quote(table)} LIMIT 0")
        return [column[0] for column in cursor.description]

    def quote(self, name):
        mark = "`" if self.is_mysql else '"'
        return mark + name.replace(mark, mark * 2) + mark

    def insert(self, table, rows):
        rows = list(rows)
        if rows:
            places = ", ".join(["?" if self.backend == "sqlite" else "%s"] * len(rows[0]))
            self.sql("BEGIN")
            self.connection.cursor().executemany(f"INSERT INTO {self.quote(table)} VALUES ({places})", rows)
            self.sql("COMMIT")

    def table(self, name, columns, rows):
        self.sql(f'CREATE TABLE "{name}" ({columns})')
        self.insert(name, rows)

    def objects(self, schema=None):
        if self.backend == "sqlite":
            return {name for name, in self.sql("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")
                    if not name.startswith("sqlite_")}
        return {name for name, in self.sql(
            f"SELECT table_name FROM information_schema.tables WHERE table_schema = '{schema or self.name}'")}

    def file(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def command(self, *arguments):
        return [BINARY, *arguments, *self.login, "-D", self.name]

    def run(self, command, *arguments, **options):
        return hornview(command, *self.login, "-D", self.name, *arguments, **options)

    def start(self, *arguments):
        return subprocess.Popen([str(word) for word in self.command(*arguments)], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    def client(self, script):
        """Runs a script with the server's own client."""
        command = {"sqlite": ["sqlite3", "-bail", self.login[1]],
                   "postgresql": ["psql", "-X", "-v", "ON_ERROR_STOP=1", "-h", getattr(self, "socket", ""), "-U", "hornview", "postgres"]}.get(
            self.server, ["mariadb", "--no-defaults", "--skip-ssl", "-u", "root", "-S", getattr(self, "socket", ""), self.name])
        done = subprocess.run(command, input=script, capture_output=True, text=True, env=os.environ | {"PGOPTIONS": f"-c search_path={self.name}"})
        assert done.returncode == 0, done.stderr

    def attempt(self, *arguments):
        """Runs a command that may end with any status."""
        return subprocess.run([str(word) for word in self.command(*arguments)], capture_output=True, text=True, timeout=150)

    def json(self, command, *arguments, **options):
        return json.loads(self.run(command, "--format", "json", *arguments, **options).stdout)

    def load(self, text, *arguments, name="data.pl", **options):
        return self.run("load", *arguments, self.file(name, text), **options)

    def learn(self, task, *arguments, **options):
        return self.json("learn", *arguments, self.file("the.task", task), **options)

    def score(self, task, rules, *arguments, **options):
        return self.json("score", *arguments, self.file("the.task", task), self.file("the.rules", rules), **options)

    def joined(self, view, examples):
        """How many distinct examples a plain join with the view finds."""
        names = self.columns(examples)
        on = " AND ".join(f'v."{a}" = e."{b}"' for a, b in zip(self.columns(view), names))
        listed = ", ".join(f'e."{name}"' for name in names)
        return self.count(f'(SELECT DISTINCT {listed} FROM "{view}" v JOIN "{examples}" e ON {on}) x')

    def check_views(self, result, positives, negatives):
        """Every published view covers just the examples that were reported."""
        for rule in result["rules"]:
            found = self.joined(rule["view"], positives), self.joined(rule["view"], negatives)
            assert found == (rule["positives"], rule["negatives"]), rule
        found = self.joined(result["view"], positives), self.joined(result["view"], negatives)
        assert found == (result["train"]["tp"], result["train"]["fp"])
