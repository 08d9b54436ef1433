"""How many candidates each kind of discovered meta-knowledge saves on `merge`.

A count is that of the whole command. Two rules are no exact theory of `merge`, so where the task has FUNCTION lines it includes
the learner's second search, without them.
"""

import json
import re

import lists
from measure import Bench

KINDS = {
    "types": (),
    "functions": ("FUNCTION",),
    "symmetry": ("SYMMETRIC",),
    "anti-symmetry and the rest": ("ANTISYMMETRIC", "REFLEXIVE", "IRREFLEXIVE", "TRANSITIVE"),
}


def run(bench: Bench) -> None:
    bench.sql("CREATE DATABASE knowledge")
    path = bench.folder / "merge.pl"
    # The lists and the numbers are both text here, so that only the types keep them apart.
    path.write_text(re.sub(r"(?<=[( ])(\d)(?=[,)])", r"n\1", lists.merge_background(3)))
    bench.hornview("load", "knowledge", path)
    path.write_text(lists.merge_examples(3))
    bench.hornview("load", "knowledge", "--as", "yes", "--negatives-as", "no", path)
    path.write_text(lists.MERGE_TASK)
    discovered = json.loads(bench.hornview("discover", "knowledge", path).output)["task"].splitlines()
    keywords = tuple(keyword for group in KINDS.values() for keyword in group)

    def candidates(kept: tuple[str, ...], typed: bool) -> int:
        text = "\n".join(line for line in discovered if line.startswith(kept) or not line.startswith(keywords))
        path.write_text(text if typed else re.sub(r":t\d+", "", text))
        return int(bench.learn("knowledge", "--dry-run", "--max-rules", 2, "--max-depth", 4, path).result["stats"]["candidates"])

    print("Candidates scored for the first two rules of merge")
    plain = candidates((), False)
    print(f"  {'no meta-knowledge':<38} {plain:8}")
    for label, kept, typed in [*((name, kept, not kept) for name, kept in KINDS.items()), ("all", keywords, True)]:
        count = candidates(kept, typed)
        print(f"  {label:<38} {count:8}  {count / plain:.2f} times as many", flush=True)
    bench.sql("DROP DATABASE knowledge")
