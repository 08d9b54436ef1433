"""Learns each program with discovered modes, and checks its rules on larger inputs."""

import json
import subprocess
from pathlib import Path

from measure import DATA, Bench
from programs import BRATKO, FOIL, Program, bratko, larger_foil, read_foil

RUN_TIME = "20s"


def install(bench: Bench, database: str, program: Program) -> Path:
    bench.sql(f"DROP DATABASE IF EXISTS {database}; CREATE DATABASE {database}")
    files: list[tuple[str, list[str]]] = [(program.facts(), []), (program.examples(), ["--as", "yes", "--negatives-as", "no"])]
    for text, options in files:
        (bench.folder / f"{database}.pl").write_text(text)
        bench.hornview("load", database, bench.folder / f"{database}.pl", *options)
    (bench.folder / f"{database}.task").write_text(program.task())
    return bench.folder / f"{database}.task"


def attempt(bench: Bench, label: str, program: Program, larger: Program | None, *options: str) -> str:
    database = f"program_{label}"
    command = bench.command("learn", database, install(bench, database, program), "--dry-run", "--run-time", RUN_TIME, *options)
    result = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    clauses = "".join(f"{rule['clause']}.\n" for rule in result["rules"])
    counts, where = result["train"], "its own examples"
    if larger and clauses and counts["fp"] + counts["fn"] == 0:
        (bench.folder / f"{database}.rules").write_text(clauses)
        counts, where = json.loads(bench.hornview("score", database, install(bench, database, larger), bench.folder / f"{database}.rules").output)["train"], "larger inputs"
    verdict = "right" if counts["fp"] + counts["fn"] == 0 else f"{counts['fp'] + counts['fn']} errors"
    return f"  {label:<16} {verdict} on {where}; {len(result['rules'])} rules, {result['stats']['seconds']['search']:.1f} s\n" + "".join(f"      {line}\n" for line in clauses.splitlines()[:4])


def cases() -> list[tuple[str, Program, Program | None]]:
    found: list[tuple[str, Program, Program | None]] = [(name, bratko(name, 3), bratko(name, 4)) for name in BRATKO]
    for name in FOIL if DATA.is_dir() else []:
        found += [(f"foil_{program.target}", program, larger_foil(name)) for program in read_foil(DATA / f"foil/{name}.d")]
    return found


def run(bench: Bench) -> None:
    print("Programs from examples, with discovered modes" + ("" if DATA.is_dir() else " (FOIL's are skipped, for ../shared/data is missing)"))
    for label, program, larger in cases():
        print(attempt(bench, label, program, larger), end="", flush=True)
