"""Join inference: how many declared foreign keys it finds again, and its time on hundreds of tables."""

import json
import os
import random
import sqlite3
import subprocess
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from measure import DATA, RUNS, Bench, median, row

DATABASE = "j_bench"
DUMPS = [DATA / "sakila/sakila.sql", DATA / "financial/financial.sql",
         *(Path(path) for path in os.environ.get("JOIN_DUMPS", "").split(os.pathsep) if path)]
PREFIX = "app_"


@dataclass(frozen=True)
class Join:
    child: str
    parent: str
    pairs: frozenset[tuple[str, str]]  # a column, and the parent's

    def __str__(self) -> str:
        columns, keys = zip(*sorted(self.pairs))
        return f"{self.child}.{','.join(columns)}={self.parent}.{','.join(keys)}"

    def folded(self) -> "Join":
        return Join(self.child.lower(), self.parent.lower(), frozenset((a.lower(), b.lower()) for a, b in self.pairs))

    def has_values(self, count: Callable[[str], int]) -> bool:
        present = " AND ".join(f"`{column}` IS NOT NULL" for column, _ in self.pairs)
        return count(f"SELECT COUNT(*) FROM `{self.child}` WHERE {present}") > 0


def joins_of(rows: list[list[str]]) -> set[Join]:
    """From sorted rows of: table, key, parent, column, parent's column."""
    return {Join(child, parent, frozenset((part[3], part[4]) for part in parts))
            for (child, _, parent), parts in groupby(rows, lambda part: part[:3])}


class MariaDBCopy:
    """A dump in the benchmark's server, without its foreign keys."""

    coin = "RAND() < 0.5"

    def __init__(self, bench: Bench, dump: Path) -> None:
        self.bench = bench
        self.login = ["--no-defaults", "-u", "root", "-S", bench.socket, "-D", DATABASE]
        bench.sql(f"DROP DATABASE IF EXISTS {DATABASE}; CREATE DATABASE {DATABASE}; USE {DATABASE};"
                  f"SET foreign_key_checks = 0;\n{dump.read_text(errors='replace')}")
        self.tables = [name for name, kind in self.rows("SHOW FULL TABLES") if kind == "BASE TABLE"]
        keys = self.rows("SELECT table_name, constraint_name, referenced_table_name, column_name, referenced_column_name"
                         " FROM information_schema.key_column_usage"
                         " WHERE table_schema = DATABASE() AND referenced_table_name IS NOT NULL ORDER BY 1, 2")
        self.declared = {join for join in joins_of(keys) if join.has_values(lambda query: int(self.rows(query)[0][0]))}
        self.rows("".join(f"ALTER TABLE `{table}` DROP FOREIGN KEY `{key}`;" for table, key in {(key[0], key[1]) for key in keys}))

    def rows(self, statements: str) -> list[list[str]]:
        return [line.split("\t") for line in self.bench.sql(f"USE {DATABASE}; {statements}").splitlines()]

    def drop_indexes(self) -> None:
        indexes = self.rows("SELECT DISTINCT table_name, index_name FROM information_schema.statistics"
                            " WHERE table_schema = DATABASE() AND non_unique")
        self.rows("".join(f"DROP INDEX `{index}` ON `{table}`;" for table, index in indexes))


class SQLiteCopy:
    """The tables of an SQLite file with their rows, primary keys and indexes."""

    coin = "random() < 0"

    def __init__(self, bench: Bench, dump: Path) -> None:
        self.path = bench.folder / dump.name
        self.login = ["--sqlite", str(self.path)]
        self.declared: set[Join] = set()
        with closing(sqlite3.connect(self.path, isolation_level=None, uri=True)) as copy:
            copy.execute("PRAGMA synchronous = OFF")
            copy.execute("ATTACH ? AS old", [f"{dump.resolve().as_uri()}?immutable=1"])
            self.tables = [name for name, in copy.execute("SELECT name FROM old.sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'")]
            primary = {table: [name for name, in copy.execute("SELECT name FROM pragma_table_info(?, 'old') WHERE pk ORDER BY pk", [table])]
                       for table in self.tables}
            for table in self.tables:
                parts = [f"`{name}` {kind}" for name, kind in copy.execute("SELECT name, type FROM pragma_table_info(?, 'old')", [table])]
                parts += [f"PRIMARY KEY (`{'`, `'.join(primary[table])}`)"] if primary[table] else []
                copy.execute(f"CREATE TABLE main.`{table}` ({', '.join(parts)})")
                copy.execute(f"INSERT INTO main.`{table}` SELECT * FROM old.`{table}`")
                for index, unique in copy.execute("SELECT name, `unique` FROM pragma_index_list(?, 'old') WHERE origin <> 'pk'", [table]).fetchall():
                    columns = [name for name, in copy.execute("SELECT name FROM pragma_index_info(?, 'old')", [index])]
                    copy.execute(f"CREATE {'UNIQUE' * unique} INDEX main.`copy_{index}` ON `{table}` (`{'`, `'.join(columns)}`)")
                keys = [[table, key, parent, column, referred or primary[parent][place]] for key, place, parent, column, referred, *_
                        in copy.execute("SELECT * FROM pragma_foreign_key_list(?, 'old') ORDER BY id", [table])]
                self.declared |= {join for join in joins_of(keys) if join.has_values(lambda query: int(copy.execute(query).fetchone()[0]))}

    def rows(self, statement: str) -> list[list[str]]:
        with closing(sqlite3.connect(self.path, isolation_level=None)) as copy:
            return [list(found) for found in copy.execute(statement)]

    def drop_indexes(self) -> None:
        for index, in self.rows("SELECT name FROM sqlite_master WHERE sql LIKE 'CREATE INDEX%'"):
            self.rows(f"DROP INDEX `{index}`")


def read_join(line: str, tables: set[str], prefix: str) -> Join:
    names = [name.strip("`") for name in line.split("  #")[0].split("-")[1:]]
    half = len(names) // 2
    if not {names[0], names[half]} <= tables:
        raise SystemExit(f"cannot read {line}")
    return Join(names[0].removeprefix(prefix), names[half].removeprefix(prefix), frozenset(zip(names[1:half], names[half + 1:])))


def infer(bench: Bench, copy: MariaDBCopy | SQLiteCopy, prefix: str) -> set[Join]:
    """The joins of a question about each table. One without a key or without two rows is refused, but is reached from the others."""
    tables = {prefix + table for table in copy.tables}
    found = set()
    for table in tables:
        done = subprocess.run([str(bench.build / "hornview"), "discover", *copy.login, "--table", table, "--positive", copy.coin],
                              capture_output=True, text=True)
        if done.returncode not in (0, 2):
            raise SystemExit(f"discover failed on {table}: {done.stderr}")
        found |= {read_join(line, tables, prefix).folded() for line in done.stdout.splitlines() if line.startswith("JOIN-")}
    return found


def figures(right: int, found: int, declared: int) -> str:
    return f"precision {right / max(found, 1):.3f} ({right} of {found}), recall {right / max(declared, 1):.3f} ({right} of {declared})"


def run_accuracy(bench: Bench) -> None:
    totals: dict[str, list[tuple[int, int, int]]] = {}
    for dump in DUMPS:
        if not dump.is_file():
            print(f"{dump.name}: skipped, because it is absent")
            continue
        print(dump.stem)
        copy: MariaDBCopy | SQLiteCopy = MariaDBCopy(bench, dump) if dump.suffix == ".sql" else SQLiteCopy(bench, dump)
        declared = {join.folded() for join in copy.declared}
        found = {"as named": infer(bench, copy, "")}
        for table in copy.tables:
            copy.rows(f"ALTER TABLE `{table}` RENAME TO `{PREFIX}{table}`")
        found["with a prefix"] = infer(bench, copy, PREFIX)
        copy.drop_indexes()
        found["and no plain indexes"] = infer(bench, copy, PREFIX)
        for variant, joins in found.items():
            totals.setdefault(variant, []).append((len(joins & declared), len(joins), len(declared)))
            print(f"  {variant:<22} {figures(*totals[variant][-1])}", *sorted(f"+{join}" for join in joins - declared),
                  *sorted(f"-{join}" for join in declared - joins), flush=True)
    for variant, counts in totals.items():
        print(f"All, {variant:<22} {figures(*map(sum, zip(*counts)))}")


def application(n_filled: int, n_empty: int) -> str:
    """Tables of 200 rows without foreign keys. Each refers to the users, and to one earlier table."""
    rng = random.Random(1)
    names = list(dict.fromkeys("".join(rng.choice("bdfgklmnprtv") + rng.choice("aeiou") for _ in range(4)) for _ in range(2 * (n_filled + n_empty))))
    names = ["user", *names][:n_filled + n_empty]
    script = [f"DROP DATABASE IF EXISTS {DATABASE}; CREATE DATABASE {DATABASE}; USE {DATABASE}"]
    for position, name in enumerate(names):
        parent = rng.choice(names[1:position] or ["region"])
        script.append(f"CREATE TABLE app_{name}s (id INT PRIMARY KEY, created_by INT, {parent}_id INT, kind VARCHAR(9), amount INT, flag INT)")
        if position < n_filled:
            rows = (f"({n}, {rng.randint(1, 200)}, {rng.randint(1, 200)}, '{rng.choice('abc')}', {rng.randint(1, 999)}, {n % 2})" for n in range(1, 201))
            script.append(f"INSERT INTO app_{name}s VALUES {', '.join(rows)}")
    return ";\n".join(script)


def run_width(bench: Bench) -> None:
    print("discover, on the table that all others refer to")
    first = None
    for n_filled, n_empty in (30, 0), (30, 270), (100, 0), (300, 0), (1000, 0):
        bench.sql(application(n_filled, n_empty))
        done = median([bench.hornview("discover", DATABASE, "--table", "app_users", "--positive", "flag = 1") for _ in range(RUNS)],
                      lambda one: one.seconds)
        first = first or done.seconds
        row(f"{n_filled} tables with rows, {n_empty} empty", done.seconds, done.megabytes,
            f"{done.seconds / first:.1f} times the first; {json.loads(done.output)['task'].count('JOIN-')} joins")


def run(bench: Bench) -> None:
    run_accuracy(bench)
    run_width(bench)
    bench.sql(f"DROP DATABASE {DATABASE}")
