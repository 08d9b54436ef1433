"""Whether the printed 95% intervals hold on fresh rows, in small seeded worlds of customers and invoices."""

import json
import math
import os
import random
import sqlite3
import subprocess
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from itertools import groupby
from pathlib import Path

from measure import Bench

WORLDS = int(os.environ.get("WORLDS", "200"))
DAYS = 600
FRESH_DAYS = 90
FRESH_ROWS = 12000
START = date(2022, 1, 3)
MEASURES = ("precision", "auc")
SCHEMA = """
CREATE TABLE customer (id INTEGER PRIMARY KEY, plan TEXT, age INTEGER, credit INTEGER);
CREATE TABLE invoice (id INTEGER PRIMARY KEY, customer_id INTEGER REFERENCES customer, sent DATE, amount INTEGER,
                      channel TEXT, unpaid INTEGER);
CREATE TABLE dispute (customer_id INTEGER REFERENCES customer, opened DATE);
CREATE INDEX invoice_customer ON invoice (customer_id);
CREATE INDEX dispute_customer ON dispute (customer_id);
"""
# What each adds to the log-odds on a day, given a phase from 0 to 1.
CALENDARS: dict[str, Callable[[int, float], float]] = {
    "steady": lambda day, phase: 0,
    "weekend": lambda day, phase: 2.5 * (day % 7 >= 5) - 0.7,
    "trend": lambda day, phase: (4 * phase - 2) * (day / DAYS - 0.5),
    "season": lambda day, phase: 0.8 * math.sin(2 * math.pi * (day / 365 + phase)),
}


@dataclass
class World:
    rows: int
    invoices_each: int
    spread: float  # of the log-odds between customers, for no reason that the data shows
    rare: bool
    noise: float  # the share of labels that are drawn blindly
    calendar: str
    phase: float
    as_of: bool
    weights: list[float]  # of a large amount, a young customer on the basic plan, a recent dispute, and the post

    @classmethod
    def draw(cls, chance: random.Random) -> "World":
        calendar = chance.choice(["steady", "steady", "weekend", "trend", "season"])
        return cls(rows=chance.choice([1000, 2000, 4000]), invoices_each=chance.choice([1, 4, 10, 25]),
                   spread=chance.choice([0, 0.7, 1.5, 3]), rare=chance.random() < 0.3, noise=chance.choice([0, 0.05, 0.2]),
                   calendar=calendar, phase=chance.random(), as_of=chance.random() < (0.3 if calendar == "steady" else 0.75),
                   weights=[chance.choice([0, 1, 2, 3.5]) for _ in range(4)])

    def traits(self) -> list[str]:
        kinds = {"all": True, "repeated parents": self.invoices_each > 1 and self.spread > 0, "rare labels": self.rare,
                 "noise": self.noise > 0, "calendar, with --as-of": self.calendar != "steady" and self.as_of,
                 "calendar, without --as-of": self.calendar != "steady" and not self.as_of}
        return [kind for kind, holds in kinds.items() if holds]


def populate(db: sqlite3.Connection, world: World, chance: random.Random, rows: int, days: range) -> None:
    """Puts new customers and their invoices in place of the old."""
    db.executescript("DELETE FROM customer; DELETE FROM invoice; DELETE FROM dispute")
    base = -5.5 if world.rare else -2.5
    for customer in range(rows // world.invoices_each):
        plan, age, temper = chance.choice(["basic", "pro"]), chance.randrange(18, 80), chance.gauss(0, world.spread)
        disputes = [chance.randrange(-60, DAYS + FRESH_DAYS) for _ in range(chance.randrange(8))]
        db.execute("INSERT INTO customer VALUES (?, ?, ?, ?)", (customer, plan, age, chance.randrange(10000)))
        db.executemany("INSERT INTO dispute VALUES (?, ?)", [(customer, str(START + timedelta(day))) for day in disputes])
        for _ in range(world.invoices_each):
            day, amount, channel = chance.choice(days), chance.randrange(1000), chance.choice(["mail", "web", "app", "post"])
            causes = [amount >= 800, plan == "basic" and age < 40, any(0 < day - other <= 30 for other in disputes), channel == "post"]
            log_odds = base + temper + CALENDARS[world.calendar](day, world.phase) + sum(w for w, holds in zip(world.weights, causes) if holds)
            unpaid = chance.random() < 1 / (1 + math.exp(-(base + 1 if chance.random() < world.noise else log_odds)))
            db.execute("INSERT INTO invoice VALUES (NULL, ?, ?, ?, ?, ?)", (customer, str(START + timedelta(day)), amount, channel, unpaid))
    db.commit()


def area_under_curve(ranked: Sequence[tuple[float, int]]) -> float:
    """`ranked` has each row's prediction and label, in order."""
    negatives = ordered = 0.0
    for _, tied in groupby(ranked, lambda row: row[0]):
        labels = [label for _, label in tied]
        ordered += sum(labels) * (negatives + labels.count(0) / 2)
        negatives += labels.count(0)
    return ordered / (negatives * (len(ranked) - negatives))


@dataclass
class Trial:
    world: World
    intervals: dict[str, tuple[float, float]]  # by measure, where one was printed and the fresh rows can test it
    fresh: dict[str, float]

    def holds(self, measure: str) -> bool:
        low, high = self.intervals[measure]
        return low <= self.fresh[measure] <= high


def try_world(binary: Path, folder: Path, seed: int) -> Trial:
    chance = random.Random(seed)
    world, path = World.draw(chance), folder / f"world{seed}.db"
    db = sqlite3.connect(path)
    db.executescript("PRAGMA synchronous = OFF;" + SCHEMA)
    populate(db, world, chance, world.rows, range(DAYS))
    done = subprocess.run([binary, "learn", "--sqlite", path, "--table", "invoice", "--positive", "unpaid = 1", "--threads", "1",
                           "--format", "json", *["--as-of", "sent"] * world.as_of], capture_output=True, text=True)
    if done.returncode not in (0, 4):
        raise RuntimeError(f"world {seed}: {done.stderr}")
    trial = Trial(world, {}, {})
    if done.returncode == 0:
        populate(db, world, chance, FRESH_ROWS, range(DAYS, DAYS + FRESH_DAYS))
        ranked = db.execute("SELECT prediction, unpaid FROM vw_invoice_scorecard JOIN invoice USING (id) ORDER BY 1").fetchall()
        fresh = {"precision": db.execute("SELECT AVG(unpaid) FROM vw_invoice JOIN invoice USING (id)").fetchone()[0],
                 "auc": area_under_curve(ranked)}
        printed = json.loads(done.stdout)["validation"]
        for measure in MEASURES:
            if printed[measure] is not None and fresh[measure] is not None:
                trial.intervals[measure] = printed[measure]["low"], printed[measure]["high"]
                trial.fresh[measure] = fresh[measure]
    db.close()
    path.unlink()
    return trial


def simulate(binary: Path, folder: Path, seeds: range) -> list[Trial]:
    with ProcessPoolExecutor() as pool:
        return list(pool.map(partial(try_world, binary, folder), seeds))


def summarise(trials: list[Trial], measure: str) -> str:
    tested = [trial for trial in trials if measure in trial.intervals]
    widths = sorted(high - low for low, high in (trial.intervals[measure] for trial in tested))
    held = sum(trial.holds(measure) for trial in tested)
    return f"{measure} {held}/{len(tested)} ({held / len(tested):.0%}), median width {widths[len(widths) // 2]:.2f}" if tested else "none"


def run(bench: Bench) -> None:
    trials = simulate(bench.build / "hornview", bench.folder, range(WORLDS))
    print(f"Intervals that hold the fresh value; {sum(not trial.intervals for trial in trials)} of {WORLDS} worlds gave no rule")
    for trait in sorted({trait for trial in trials for trait in trial.world.traits()}):
        some = [trial for trial in trials if trait in trial.world.traits()]
        print(f"  {trait:<26}", "; ".join(summarise(some, measure) for measure in MEASURES))
