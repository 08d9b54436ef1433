"""`learn --table` on the seven public tasks, on their given folds, counted from the published views."""

import json
import math
import resource
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from measure import DATA, Bench

TASKS = {"hepatitis": "patient", "carcinogenesis": "drug", "uwcse": "pair", "f1": "entry", "oulad": "enrolment", "telco": "customer",
         "adult": "person"}
FOLDS = 5


@dataclass
class Outcome:
    """For each held-out row: its label, its prediction, and whether a rule covers it."""

    rows: list[tuple[int, float, bool]]
    rules: float  # means over the folds
    weighted_rules: float

    def auc(self) -> float:
        lower = ordered = 0.0
        for _, tied in groupby(sorted(self.rows, key=lambda row: row[1]), lambda row: row[1]):
            labels = [label for label, _, _ in tied]
            negatives = len(labels) - sum(labels)
            ordered += sum(labels) * (lower + negatives / 2)
            lower += negatives
        return ordered / lower / (len(self.rows) - lower)

    def mcc(self) -> float:
        size, positives = len(self.rows), sum(label for label, _, _ in self.rows)
        covered, hits = sum(flag for _, _, flag in self.rows), sum(label for label, _, flag in self.rows if flag)
        spread = covered * (size - covered) * positives * (size - positives)
        return (hits * size - covered * positives) / math.sqrt(spread) if spread else 0

    def miscalibration(self) -> float:
        """The largest gap between the mean prediction and the true rate, over the tenths by prediction."""
        rows = sorted(self.rows, key=lambda row: row[1])
        tenths = [rows[len(rows) * i // 10:len(rows) * (i + 1) // 10] for i in range(10)]
        return max(abs(sum(label - prediction for label, prediction, _ in tenth)) / len(tenth) for tenth in tenths)


def request(task: str) -> list[str]:
    table = TASKS[task]
    return ["--table", table, "--positive", "label = 1", "--exclude", f"{table}.fold", "--folds", "0", "--format", "json", "--quiet",
            *(["--as-of", "date"] if task == "f1" else [])]


def cross_validate(binary: Path, data: Path, task: str, folder: Path) -> Outcome:
    """Each fold's labels are NULL while hornview learns. A fold without rules gets the base rate."""
    table, copy = TASKS[task], folder / f"{task}.db"
    outcome = Outcome([], 0, 0)
    for fold in range(FOLDS):
        shutil.copyfile(data / "tables" / f"{task}.db", copy)
        with closing(sqlite3.connect(copy, isolation_level=None)) as db:
            key, = db.execute(f"SELECT name FROM pragma_table_info('{table}') WHERE pk = 1").fetchone()
            labels = db.execute(f"SELECT {key}, label FROM {table} WHERE fold = {fold}").fetchall()
            db.execute(f"UPDATE {table} SET label = NULL WHERE fold = {fold}")
            done = subprocess.run([binary, "learn", "--sqlite", copy, *request(task)], capture_output=True, text=True)
            if done.returncode not in (0, 4) or "recount differs" in done.stderr:
                sys.exit(f"{task}, fold {fold}: {done.stderr}")
            result = json.loads(done.stdout)
            if not result["rules"]:
                rate, = db.execute(f"SELECT AVG(label) FROM {table}").fetchone()
                outcome.rows += [(label, rate, False) for _, label in labels]
                continue
            covered = {row for row, in db.execute(f"SELECT * FROM vw_{table}")}
            predictions = dict(db.execute(f"SELECT {key}, prediction FROM vw_{table}_scorecard"))
        outcome.rows += [(label, predictions[row], row in covered) for row, label in labels]
        outcome.rules += len(result["rules"]) / FOLDS
        outcome.weighted_rules += len(result["scorecard"]["rules"]) / FOLDS
    return outcome


def processor_seconds(command: list[object]) -> tuple[float, str]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, text=True, check=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output


def run(bench: Bench) -> None:
    if not DATA.is_dir():
        print("seven: skipped, because ../shared/data is absent")
        return
    binary = bench.build / "hornview"
    titles = ["AUC", "MCC", "rules", "weighted", "off by", "fit", "command", "boosting", "its AUC"]
    print(f"{'':16}" + "".join(f"{title:>10}" for title in titles))
    lines = []
    for task in TASKS:
        outcome = cross_validate(binary, DATA, task, bench.folder)
        file = DATA / "tables" / f"{task}.db"
        command, output = processor_seconds([binary, "learn", "--sqlite", file, *request(task), "--dry-run", "--threads", 1])
        phases = json.loads(output)["stats"]["seconds"]
        peer = json.loads(processor_seconds([DATA.parent / "tools/flatten.py", file])[1].splitlines()[-1])
        lines.append([outcome.auc(), outcome.mcc(), outcome.rules, outcome.weighted_rules, outcome.miscalibration(),
                      phases["read"] + phases["search"], command, peer["cpu"], peer["auc"]])
        print(f"{task:16}" + "".join(f"{figure:10.3f}" for figure in lines[-1]), flush=True)
    means = dict(zip(titles, (sum(column) / len(lines) for column in zip(*lines))))
    print(f"{'mean':16}" + "".join(f"{figure:10.3f}" for figure in means.values()))
    print(f"A fit takes {means['fit'] / means['boosting']:.2f} of boosting's time, and the whole command {means['command'] / means['boosting']:.2f}.")
