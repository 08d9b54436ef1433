"""Runs a program and measures it, and talks to the benchmark's server."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT.parent / "shared/data"
TIMED_OUT = 124
RUNS = 3  # of which the middle one counts
T = TypeVar("T")


@dataclass
class Measurement:
    seconds: float
    megabytes: float  # peak resident memory
    output: str
    finished: bool


def measure(command: Sequence[object], stdin: Path = Path(os.devnull), limit: int = 3600) -> Measurement:
    """GNU time reports the peak, for a child of Python would start with Python's."""
    with stdin.open() as source, tempfile.NamedTemporaryFile("r") as peak:
        wrapped = ["time", "-f", "%M", "-o", peak.name, "timeout", str(limit), *map(str, command)]
        start = time.perf_counter()
        done = subprocess.run(wrapped, stdin=source, capture_output=True, text=True, errors="replace")
        seconds = time.perf_counter() - start
        if done.returncode not in (0, TIMED_OUT):
            raise SystemExit(f"{command[0]} failed: {done.stderr[-2000:]}")
        return Measurement(seconds, int(peak.read().split()[-1]) / 1024, done.stdout, done.returncode == 0)


def median(runs: list[T], key: Callable[[T], float]) -> T:
    return sorted(runs, key=key)[len(runs) // 2]


@dataclass
class Run:
    """One run of `hornview learn`."""

    seconds: float
    megabytes: float
    result: dict[str, Any]

    def phase(self, *names: str) -> float:
        return float(sum(self.result["stats"]["seconds"][name] for name in names))

    def clauses(self) -> list[str]:
        return [rule["clause"] for rule in self.result["rules"]]


@dataclass
class Bench:
    socket: str
    build: Path
    folder: Path  # temporary

    def sql(self, statements: str) -> str:
        client = ["mariadb", "--no-defaults", "-u", "root", "-S", self.socket, "--local-infile", "-N"]
        return subprocess.run(client, input=statements, stdout=subprocess.PIPE, text=True, check=True).stdout

    def command(self, command: str, database: str, *arguments: object) -> list[str]:
        login = ["--no-defaults", "-u", "root", "-S", self.socket, "-D", database]
        return [str(word) for word in (self.build / "hornview", command, *login, "--format", "json", *arguments)]

    def hornview(self, command: str, database: str, *arguments: object) -> Measurement:
        return measure(self.command(command, database, *arguments))

    def learn(self, database: str, *arguments: object) -> Run:
        done = self.hornview("learn", database, *arguments)
        return Run(done.seconds, done.megabytes, json.loads(done.output))

    def stream(self, database: str, tables: Sequence[str]) -> tuple[int, float]:
        """The rows of the tables, and the seconds that a plain streamed read of them takes."""
        def once() -> tuple[int, float]:
            rows, seconds = measure([self.build / "bench/stream", self.socket, database, *tables]).output.split()
            return int(rows), float(seconds)
        return median([once() for _ in range(RUNS)], lambda read: read[1])


def row(label: str, seconds: float, megabytes: float | None = None, remark: str = "") -> None:
    memory = "" if megabytes is None else f"{megabytes:.0f} MB"
    print(f"  {label:<38} {seconds:8.3f} s {memory:>8}  {remark}", flush=True)
