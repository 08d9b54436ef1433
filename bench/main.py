"""Usage: main.py SOCKET BUILD_FOLDER [BENCHMARK...]. bench/run starts the server and calls this."""

import sys
import tempfile
from pathlib import Path

import accuracy
import intervals
import joins
import knowledge
import loading
import packs
import scale
import seven
import synthesis
import tables
from measure import Bench

BENCHMARKS = {"packs": packs.run, "scale": scale.run, "tables": tables.run_public, "shop": tables.run_shop,
              "seven": seven.run, "knowledge": knowledge.run, "accuracy": accuracy.run, "synthesis": synthesis.run,
              "folds": accuracy.run_race, "load": loading.run, "intervals": intervals.run, "joins": joins.run}


def main() -> None:
    socket, build, *names = sys.argv[1:]
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"unknown benchmark {unknown.pop()}; there are: {', '.join(BENCHMARKS)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in names or BENCHMARKS:
            BENCHMARKS[name](Bench(socket, Path(build).resolve(), Path(folder)))


if __name__ == "__main__":
    main()
