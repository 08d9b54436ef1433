"""`learn --table`: the public business data sets, and the shop at scale."""

import os
import subprocess
import sys
import time

from measure import DATA, ROOT, Bench, Run, row

CUSTOMERS = int(os.environ.get("CUSTOMERS", "1000000"))
LOANS = ["--table", "loan", "--positive", "status IN ('B','D')", "--as-of", "date"]
RANDOM_FOLDS = [["--split", "random", "--folds", "10", "--seed", seed] for seed in "123"]
# Each dump, its question, and the ways in which rows are held out.
PUBLIC = [
    ("financial/financial.sql", LOANS, [*RANDOM_FOLDS, ["--split", "time"]]),
    ("mutagenesis/mutagenesis_188.sql", ["--table", "drugs", "--positive", "active = 1"], RANDOM_FOLDS),
]


def held_out(run: Run) -> str:
    matrix = run.result["held_out"]
    size = sum(matrix.values())
    commoner = max(matrix["tp"] + matrix["fn"], matrix["tn"] + matrix["fp"])
    return (f"accuracy {100 * (matrix['tp'] + matrix['tn']) / size:.1f}% (the commoner class: {100 * commoner / size:.1f}% of {size}), "
            f"AUC {run.result['validation']['auc']['value']:.3f}, F1 {run.result['validation']['f1']['value']:.2f}, {len(run.clauses())} rules")


def run_public(bench: Bench) -> None:
    if not DATA.is_dir():
        print("tables: skipped, because ../shared/data is absent")
        return
    print("The folds and the final theory, whole command")
    for dump, request, splits in PUBLIC:
        bench.sql("DROP DATABASE IF EXISTS public; CREATE DATABASE public; USE public;\n" + (DATA / dump).read_text())
        for split in splits:
            run = bench.learn("public", *request, *split)
            row(f"{dump.split('/')[0]}, {' '.join(split[-2:])}", run.seconds, run.megabytes, held_out(run))


def run_shop(bench: Bench) -> None:
    script = subprocess.run([sys.executable, ROOT / "examples/shop/shop.py", "--customers", str(CUSTOMERS)], capture_output=True, text=True, check=True)
    tables = ["customer", "orders", "item", "ticket", "product"]
    bench.sql(f"CREATE DATABASE shop; USE shop; SET foreign_key_checks = 0;\n{script.stdout}ANALYZE TABLE {', '.join(tables)}")
    rows, plain = bench.stream("shop", tables)
    print(f"Shop: {CUSTOMERS} customers, {rows} rows")
    row("plain streamed read", plain)
    run = bench.learn("shop", "--table", "customer", "--positive", "churned = 1")
    row("whole command", run.seconds, run.megabytes, f"{run.seconds / plain:.1f} times the plain read; {held_out(run)}")
    server = bench.learn("shop", "--table", "customer", "--positive", "churned = 1", "--engine", "sql", "--dry-run")
    row("with the SQL engine", server.seconds, server.megabytes, f"{server.seconds / run.seconds:.1f} times the memory engine, and "
        f"{server.phase('read', 'search') / run.phase('read', 'search'):.1f} times its read and search")
    for label, rest in ("all of the scorecard view", ""), ("one key of it", f" WHERE customer_id = {CUSTOMERS // 2}"):
        start = time.perf_counter()
        bench.sql(f"SELECT * FROM shop.vw_customer_scorecard{rest}")
        seconds = time.perf_counter() - start
        row(label, seconds, remark=f"{seconds / plain:.2f} times the plain read")
    bench.sql("DROP DATABASE shop")
