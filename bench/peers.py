"""FOIL 6.4 and Aleph on the scale task. The environment says where they are."""

import os
import re
from pathlib import Path

from churn import BACKGROUND, Row, Shop
from measure import Measurement, measure

LIMIT = int(os.environ.get("PEER_SECONDS", "300"))


def spell(kinds: list[str], row: Row) -> str:
    return ",".join(f"{kind[0]}{value}" for kind, value in zip(kinds, row))


def foil(shop: Shop, folder: Path) -> tuple[Measurement, list[str]] | None:
    program = os.environ.get("FOIL")
    if not program:
        return None
    path = folder / "churn.d"
    with path.open("w") as out:
        for kind, size in shop.sizes.items():
            out.write(f"#{kind}: " + ",\n".join(spell([kind], (value,)) for value in range(size)) + ".\n")
        out.write("\nchurn(customer)\n")
        for name, end in (("churned", ";"), ("stayed", ".")):
            out.writelines(spell(["customer"], row) + "\n" for row in shop.tables[name])
            out.write(f"{end}\n")
        for name, kinds in BACKGROUND.items():
            out.write(f"*{name}({','.join(kinds)})\n")
            out.writelines(spell(kinds, row) + "\n" for row in shop.tables[name])
            out.write(".\n")
    done = measure([program, "-n", "-v0", f"-m{100 * shop.sizes['customer']}"], path, LIMIT)
    return done, sorted(set(re.findall(r"^churn\(A\) :- .*\.$", done.output, re.M)))


def aleph(shop: Shop, folder: Path) -> tuple[Measurement, list[str]] | None:
    program = os.environ.get("ALEPH")
    if not program:
        return None
    with (folder / "churn.b").open("w") as out:
        out.write(":- modeh(1, churn(+customer)).\n:- set(noise, 5).\n:- set(minpos, 2).\n:- set(i, 3).\n:- set(clauselength, 5).\n")
        for name, kinds in BACKGROUND.items():
            modes = ", ".join(sign + kind for sign, kind in zip("+-", kinds))
            out.write(f":- modeb(*, {name}({modes})).\n:- determination(churn/1, {name}/{len(kinds)}).\n")
        for name, kinds in BACKGROUND.items():
            out.writelines(f"{name}({spell(kinds, row)}).\n" for row in shop.tables[name])
    for name, suffix in (("churned", "f"), ("stayed", "n")):
        (folder / f"churn.{suffix}").write_text("".join(f"churn({spell(['customer'], row)}).\n" for row in shop.tables[name]))
    goal = f"consult('{program}'), read_all('{folder}/churn'), induce"
    done = measure(["swipl", "--stack-limit=8g", "-q", "-g", goal, "-t", "halt"], limit=LIMIT)
    theory = done.output.rpartition("[theory]")[2] if done.finished else ""
    return done, [" ".join(clause.split()) for clause in re.findall(r"^churn\(A\) :-[^.]*\.", theory, re.M)]
