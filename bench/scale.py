"""The scale task at several sizes, beside a plain streamed read and the peers."""

import os
import re

import churn
import peers
from measure import RUNS, Bench, Run, median, row

SIZES = [int(size) for size in os.environ.get("EXAMPLES", "100000 1000000").split()]
COMPARED_UP_TO = int(os.environ.get("PEER_EXAMPLES", "100000"))  # beyond this the peers do not finish


def load(bench: Bench, shop: churn.Shop) -> None:
    bench.sql("DROP DATABASE IF EXISTS scale; CREATE DATABASE scale")
    path = bench.folder / "rows.tsv"
    for name, columns in churn.COLUMNS.items():
        path.write_text("".join("\t".join(map(str, values)) + "\n" for values in shop.tables[name]))
        declared = ", ".join(f"{column} INT NOT NULL" for column in columns)
        indexes = "".join(f"ALTER TABLE {name} ADD INDEX ({column});" for column in columns[1:])
        bench.sql(f"USE scale; CREATE TABLE {name} ({declared}, PRIMARY KEY ({', '.join(columns)}));"
                  f"LOAD DATA LOCAL INFILE '{path}' INTO TABLE {name}; {indexes} ANALYZE TABLE {name}")


def verdict(clauses: list[str]) -> str:
    bodies = [sorted(re.findall(r"(\w+)\(", clause)[1:]) for clause in clauses]
    return "planted rule" if bodies == [sorted(churn.PLANTED)] else f"{len(clauses)} other rules"


def learn(bench: Bench, engine: str) -> Run:
    task = bench.folder / "churn.task"
    task.write_text(churn.task())
    run = median([bench.learn("scale", "--engine", engine, task) for _ in range(RUNS)], lambda run: run.seconds)
    if verdict(run.clauses()) != "planted rule" or run.result["train"]["fp"] + run.result["train"]["fn"] > 0:
        raise SystemExit(f"the {engine} engine missed the planted rule: {run.clauses()}")
    return run


def compare(bench: Bench, shop: churn.Shop, memory: Run) -> None:
    sql = learn(bench, "sql")
    row("SQL engine, whole command", sql.seconds, sql.megabytes, "planted rule")
    for name, variable, peer in (("FOIL 6.4", "FOIL", peers.foil), ("Aleph", "ALEPH", peers.aleph)):
        outcome = peer(shop, bench.folder)
        if outcome is None:
            print(f"  {name} is absent: set ${variable} to its path")
            continue
        done, clauses = outcome
        ratios = f"{done.seconds / memory.seconds:.0f} times the memory engine, {done.seconds / sql.seconds:.1f} times the SQL engine"
        row(name, done.seconds, done.megabytes, f"{verdict(clauses) if done.finished else 'stopped unfinished'}; {ratios}")


def run(bench: Bench) -> None:
    previous: tuple[int, Run] | None = None
    for size in SIZES:
        shop = churn.generate(size)
        load(bench, shop)
        rows, plain = bench.stream("scale", list(churn.COLUMNS))
        print(f"Scale task: {size} examples, {rows} rows")
        row("plain streamed read", plain)
        memory = learn(bench, "memory")
        work = memory.phase("read", "search")
        row("memory engine, read and search", work, remark=f"{work / plain:.2f} times the plain read")
        row("memory engine, whole command", memory.seconds, memory.megabytes, "planted rule")
        if previous is not None:
            smaller, before = previous
            print(f"  {size / smaller:g} times the data: {work / before.phase('read', 'search'):.1f} times the read and search, "
                  f"{memory.seconds / before.seconds:.1f} times the whole command, {memory.megabytes / before.megabytes:.1f} times the memory")
        if size <= COMPARED_UP_TO:
            compare(bench, shop, memory)
        previous = size, memory
