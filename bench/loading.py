"""`hornview load` against the server's own LOAD DATA, on a generated CSV file."""

import os
import subprocess
import time

from measure import Bench, row


def run(bench: Bench) -> None:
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
