"""The thesis's mutagenesis task: packs against two queries a candidate, and memory against SQL."""

from measure import DATA, ROOT, RUNS, Bench, measure, median, row

TASK = """tbl_act_2Args-compound
tbl_atm_5Args-compound(f)-atom(fon)-element(c)-atomType(c)-charge(c)
tbl_bond_4Args-compound(f)-atom1(fon)-atom2(fon)-bondType(c)
PositiveTable-active
NegativeTable-inactive
"""


def run(bench: Bench) -> None:
    if not DATA.is_dir():
        print("packs: skipped, because ../shared/data is absent")
        return
    bench.sql("CREATE DATABASE packs")
    bench.hornview("load", "packs", DATA / "mutagenesis/atom_bond.pl")
    bench.hornview("load", "packs", "--as", "active", "--negatives-as", "inactive", *sorted(DATA.glob("mutagenesis/folds/*.pl")))
    task = bench.folder / "mutagenesis.task"
    task.write_text(TASK)
    thesis = ["--config", ROOT / "conf/thesis.ini", task]

    print("Mutagenesis, the first rule, on one connection")
    seconds, candidates, rule = measure([bench.build / "bench/one_by_one", bench.socket, "packs", task]).output.split(maxsplit=2)
    packs = median([bench.learn("packs", "--engine", "sql", "--threads", 1, "--max-rules", 1, *thesis) for _ in range(RUNS)], lambda run: run.phase("search"))
    if packs.clauses() != [rule.strip()]:
        raise SystemExit(f"the two searches disagree: {packs.clauses()} and {rule}")
    row("two queries a candidate", float(seconds), remark=f"{candidates} candidates")
    row("packs", packs.phase("search"), packs.megabytes, f"{float(seconds) / packs.phase('search'):.1f} times faster")

    print("Mutagenesis, the search for the whole theory")
    sql = bench.learn("packs", "--engine", "sql", *thesis)
    memory = median([bench.learn("packs", "--engine", "memory", *thesis) for _ in range(RUNS)], lambda run: run.phase("search"))
    if sql.clauses() != memory.clauses():
        raise SystemExit("the two engines disagree")
    row("SQL engine", sql.phase("search"), sql.megabytes, f"{len(sql.clauses())} rules")
    row("memory engine", memory.phase("search"), memory.megabytes, f"{sql.phase('search') / memory.phase('search'):.0f} times faster")
    bench.sql("DROP DATABASE packs")
