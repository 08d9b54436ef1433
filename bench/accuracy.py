"""Accuracy on the given ten folds, for each strategy and for FOIL 6.4 and Aleph."""

import json
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import DATA, RUNS, Bench, measure, median, row
from peers import LIMIT
from problems import Fold, Problem, for_foil, public

ALGORITHMS = ["beam", "foil", "bottom", "sprol", "lgg"]


@dataclass
class Outcome:
    """Of one fold."""

    right: int
    rules: int
    seconds: float


def load_whole(bench: Bench, problem: Problem) -> Path:
    """One database for the problem, and the task with all of its examples."""
    bench.sql(f"DROP DATABASE IF EXISTS {problem.name}; CREATE DATABASE {problem.name}")
    whole = bench.folder / f"{problem.name}.task"
    examples = Fold([fact for fold in problem.folds for fact in fold.positives], [fact for fold in problem.folds for fact in fold.negatives])
    bench.hornview("load", problem.name, problem.write(bench.folder / problem.name, examples), "--replace", "--task-out", whole)
    return whole


def load(bench: Bench, problem: Problem) -> None:
    """Fold n has the task files NAME_train_n and NAME_test_n."""
    whole = load_whole(bench, problem)
    for number, fold in enumerate(problem.folds):
        for role, examples in (("train", problem.training(number)), ("test", fold)):
            stem = f"{problem.name}_{role}_{number}"
            facts = bench.folder / "examples.pl"
            facts.write_text("".join([f"{fact}.\n" for fact in examples.positives] + [f":- {fact}.\n" for fact in examples.negatives]))
            bench.hornview("load", problem.name, facts, "--as", f"{stem}_positives", "--negatives-as", f"{stem}_negatives")
            (bench.folder / f"{stem}.task").write_text(whole.read_text().replace(f"Table-{problem.name}", f"Table-{stem}"))


def hornview(bench: Bench, problem: Problem, number: int, *options: str) -> Outcome:
    """The time is that of reading and searching."""
    learned = bench.learn(problem.name, bench.folder / f"{problem.name}_train_{number}.task", "--negation", "--dry-run", *options)
    rules = bench.folder / f"{problem.name}.rules"
    rules.write_text("".join(f"{clause}.\n" for clause in learned.clauses()))
    tested = json.loads(bench.hornview("score", problem.name, bench.folder / f"{problem.name}_test_{number}.task", rules).output)["train"]
    return Outcome(tested["tp"] + tested["tn"], len(learned.clauses()), learned.phase("read", "search"))


def foil(bench: Bench, problem: Problem, number: int) -> Outcome | None:
    path = bench.folder / "fold.d"
    path.write_text(for_foil(problem, problem.training(number), problem.folds[number]))
    done = measure([os.environ["FOIL"], "-v0"], path, LIMIT)
    summary = re.search(r"Summary: (\d+) errors? in (\d+) trial", done.output)
    if not summary:
        return None
    return Outcome(int(summary[2]) - int(summary[1]), len(re.findall(r"^\w+\(.*\) :- .*\.$", done.output, re.M)), done.seconds)


def aleph(bench: Bench, problem: Problem, number: int) -> Outcome | None:
    stem, test = bench.folder / "fold", bench.folder / "unseen"
    problem.write(stem, problem.training(number), ":- set(noise, 5).\n:- set(minpos, 2).\n")
    problem.write(test, problem.folds[number])
    goal = (f"consult('{os.environ['ALEPH']}'), set_prolog_flag(unknown, fail), read_all('{stem}'), "
            f"set(test_pos, '{test}.f'), set(test_neg, '{test}.n'), induce")
    done = measure(["swipl", "--stack-limit=8g", "-q", "-g", goal, "-t", "halt"], limit=LIMIT)
    summary = re.search(r"Test set summary\] \[\[(\d+),\d+,\d+,(\d+)\]\]", done.output)
    if not summary:
        return None
    return Outcome(int(summary[1]) + int(summary[2]), done.output.rpartition("[theory]")[2].count("[Rule "), done.seconds)


def report(label: str, problem: Problem, run_fold: Callable[[int], Outcome | None]) -> None:
    outcomes = []
    for number in range(len(problem.folds)):
        outcome = run_fold(number)
        if outcome is None:
            print(f"  {label:<8} fold {number + 1} gave no result in {LIMIT} s", flush=True)
            return
        outcomes.append(outcome)
    size = sum(len(fold.positives) + len(fold.negatives) for fold in problem.folds)
    print(f"  {label:<8} {100 * sum(outcome.right for outcome in outcomes) / size:5.1f}% "
          f"{sum(outcome.rules for outcome in outcomes) / len(outcomes):5.1f} rules "
          f"{sum(outcome.seconds for outcome in outcomes):8.2f} s", flush=True)


def race(bench: Bench, problem: Problem) -> None:
    """Whole commands: hornview's one with --folds 10, against FOIL's ten. The middle of three each."""
    task = load_whole(bench, problem)
    foil_seconds = None
    if os.environ.get("FOIL"):
        rounds = [[foil(bench, problem, number) for number in range(len(problem.folds))] for _ in range(RUNS)]
        foil_seconds = median([sum(outcome.seconds if outcome else LIMIT for outcome in outcomes) for outcomes in rounds], float)
    for algorithm in ALGORITHMS[:2]:
        done = median([bench.learn(problem.name, task, "--negation", "--dry-run", "--folds", 10, "--algorithm", algorithm) for _ in range(RUNS)], lambda run: run.seconds)
        held_out = done.result["held_out"]
        row(f"{algorithm}, --folds 10: {100 * (held_out['tp'] + held_out['tn']) / sum(held_out.values()):.1f}%", done.seconds, done.megabytes,
            f"{done.seconds / foil_seconds:.2f} of FOIL's time" if foil_seconds else "")


def run_race(bench: Bench) -> None:
    if not DATA.is_dir():
        print("folds: skipped, for ../shared/data is missing")
        return
    for problem in public(DATA)[:3]:
        print(f"{problem.name}: ten folds")
        race(bench, problem)


def run(bench: Bench) -> None:
    if not DATA.is_dir():
        print("accuracy: skipped, for ../shared/data is missing")
        return
    for problem in public(DATA):
        print(f"{problem.name}: accuracy on ten given folds, mean rules, and the time for all ten")
        positives, negatives = sum(len(fold.positives) for fold in problem.folds), sum(len(fold.negatives) for fold in problem.folds)
        print(f"  always the commoner class: {100 * max(positives, negatives) / (positives + negatives):.1f}% of {positives + negatives}")
        load(bench, problem)
        for algorithm in ALGORITHMS:
            report(algorithm, problem, lambda number: hornview(bench, problem, number, "--algorithm", algorithm))
        for name, peer in (("FOIL", foil), ("ALEPH", aleph)):
            if os.environ.get(name):
                report(name, problem, lambda number: peer(bench, problem, number))
            else:
                print(f"  {name:<8} not run: set {name} to its path")
