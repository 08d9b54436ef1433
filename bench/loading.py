"""`hornview load` against the server's own LOAD DATA, on a generated CSV file, and on many tables and rules."""

import os
import subprocess
import time

from measure import Bench, measure, row


PROGRAMS = {"tables": "p{n}(a, b).\n", "rules": "p{n}(X) :- base(X).\n"}


def time_program(bench: Bench, server: str, shape: str, count: int) -> float:
    path = bench.folder / "many.pl"
    path.write_text("base(a).\n" + "".join(shape.format(n=n) for n in range(count - 1)))
    if server == "SQLite":
        file = bench.folder / "many.db"
        file.unlink(missing_ok=True)
        return measure([bench.build / "hornview", "load", "--sqlite", file, path]).seconds
    bench.sql("CREATE DATABASE many")
    seconds = bench.hornview("load", "many", path).seconds
    bench.sql("DROP DATABASE many")
    return seconds


def run_many(bench: Bench) -> None:
    print("load: ten times as many tables and rules")
    for server in ("SQLite", "MariaDB"):
        for what, shape in PROGRAMS.items():
            few, many = (time_program(bench, server, shape, count) for count in (100, 1000))
            row(f"1,000 {what} on {server}", many, None, f"{many / few:.1f} times as long as 100")


def run(bench: Bench) -> None:
    run_many(bench)
    rows = int(os.environ.get("ROWS", "10000000"))
    print(f"load: {rows:,} rows of CSV")
    path = bench.folder / "sales.csv"
    with path.open("w") as file:
        file.write("id,customer,amount,status\n")
        statuses = ("open", "paid", "returned")
        file.writelines(f"{n},{n * 7919 % 100003},{n * 31 % 997}.{n % 89 + 10},{statuses[n % 3]}\n" for n in range(rows))
    bench.sql("CREATE DATABASE loading")
    ours = bench.hornview("load", "loading", "--as", "sales", path)
    bench.sql("USE loading; CREATE TABLE plain LIKE sales; DROP TABLE sales")
    start = time.perf_counter()
    bench.sql(f"LOAD DATA LOCAL INFILE '{path}' INTO TABLE loading.plain FIELDS TERMINATED BY ',' IGNORE 1 LINES")
    plain = time.perf_counter() - start
    row("LOAD DATA into the same table", plain)
    row("hornview load", ours.seconds, ours.megabytes, f"{ours.seconds / plain:.2f} times as long")

    with path.open("a") as file:
        file.write("1,2\n")
    refused = subprocess.run(bench.command("load", "loading", "--as", "bad", path), capture_output=True, text=True)
    if refused.returncode != 2 or "bad" in bench.sql("SHOW TABLES FROM loading").split():
        raise SystemExit("a bad last line was not refused whole")
    print(f"  a bad last line leaves no table: {refused.stderr.splitlines()[-1].split('/')[-1]}")
    bench.sql("DROP DATABASE loading")
