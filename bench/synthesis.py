"""Learns small programs from examples, and checks their rules on larger inputs."""

import json
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measure import DATA, Bench
from programs import BRATKO, LARGER, bratko, larger_foil

RUN_TIME = "20s"
DATABASE = "program"


def install_bratko(bench: Bench, name: str, larger: bool) -> Path:
    """Its modes are left to be discovered."""
    program = bratko(name, 4 if larger else 3)
    files: list[tuple[str, list[str]]] = [(program.facts(), []), (program.examples(), ["--as", "yes", "--negatives-as", "no"])]
    for text, options in files:
        (bench.folder / "program.pl").write_text(text)
        bench.hornview("load", DATABASE, bench.folder / "program.pl", *options)
    (bench.folder / "program.task").write_text(program.task())
    return bench.folder / "program.task"


def install_foil(bench: Bench, name: str, larger: bool) -> Path:
    (bench.folder / "larger.d").write_text(larger_foil(name))
    bench.hornview("load", DATABASE, bench.folder / "larger.d" if larger else DATA / f"foil/{name}.d", "--replace", "--task-out", bench.folder / "program.task")
    return bench.folder / "program.task"


def attempt(bench: Bench, label: str, install: Callable[[bool], Path]) -> str:
    def task(larger: bool) -> Path:
        bench.sql(f"DROP DATABASE IF EXISTS {DATABASE}; CREATE DATABASE {DATABASE}")
        return install(larger)
    command = bench.command("learn", DATABASE, task(False), "--dry-run", "--run-time", RUN_TIME)
    result = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    clauses = "".join(f"{rule['clause']}.\n" for rule in result["rules"])
    counts, where = result["train"], "its own examples"
    if clauses and counts["fp"] + counts["fn"] == 0:
        (bench.folder / "program.rules").write_text(clauses)
        counts, where = json.loads(bench.hornview("score", DATABASE, task(True), bench.folder / "program.rules").output)["train"], "larger inputs"
    verdict = "right" if counts["fp"] + counts["fn"] == 0 else f"{counts['fp'] + counts['fn']} errors"
    return f"  {label:<16} {verdict} on {where}; {len(result['rules'])} rules, {result['stats']['seconds']['search']:.2f} s\n" + "".join(f"      {line}\n" for line in clauses.splitlines()[:4])


def run(bench: Bench) -> None:
    print("Programs from examples" + ("" if DATA.is_dir() else " (FOIL's are skipped, for ../shared/data is missing)"))
    for name in BRATKO:
        print(attempt(bench, name, partial(install_bratko, bench, name)), end="", flush=True)
    for name in LARGER if DATA.is_dir() else []:
        print(attempt(bench, f"foil_{name}", partial(install_foil, bench, name)), end="", flush=True)
