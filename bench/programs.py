"""Small programs to learn from examples: the nine of McCreath and Sharma's table 3, and FOIL's five."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import permutations, product
from math import comb, gcd
from pathlib import Path
from typing import Any

from lists import Items, lists, spell

Row = tuple[object, ...]


@dataclass
class Program:
    target: str
    positives: set[Row]
    negatives: set[Row]
    background: dict[str, set[Row]]

    def facts(self) -> str:
        return "".join(fact(name, row) for name, rows in self.background.items() for row in sorted(rows, key=str))

    def examples(self) -> str:
        return "".join(mark + fact(self.target, row) for mark, rows in (("", self.positives), (":- ", self.negatives)) for row in sorted(rows, key=str))

    def task(self) -> str:
        """It has no modes and no types."""
        def columns(rows: set[Row], stem: str) -> str:
            return "".join(f"-{stem}{number}" for number in range(len(next(iter(rows)))))
        lines = [f"tbl_{name}_{len(next(iter(rows)))}Args{columns(rows, 'X')}\n" for name, rows in self.background.items()]
        return f"{self.target}{columns(self.positives, 'A')}+\n{''.join(lines)}PositiveTable-yes\nNegativeTable-no\n"


def fact(name: str, row: Row) -> str:
    return f"{name}({', '.join(spell(value) if isinstance(value, tuple) else str(value) for value in row)}).\n"


def closed(target: str, holds: Callable[..., Any], background: dict[str, set[Row]], *domains: list[Items] | range) -> Program:
    world: set[Row] = set(product(*domains))
    positives = {row for row in world if holds(*row)}
    return Program(target, positives, world - positives, background)


def bratko(name: str, size: int) -> Program:
    """Lists of up to `size` of three values, or numbers up to three times that."""
    every, values, numbers = lists(size, 3), range(1, 4), range(3 * size + 1)
    comp: dict[str, set[Row]] = {"comp": {(items, items[0], items[1:]) for items in every if items}, "null": {((),)}}
    conc: dict[str, set[Row]] = {"conc": {(items[:cut], items[cut:], items) for items in every for cut in range(len(items) + 1)}}
    deleted: set[Row] = {(items[at], items, items[:at] + items[at + 1:]) for items in every for at in range(len(items))}
    succ: dict[str, set[Row]] = {"succ": {(number, number + 1) for number in numbers[:-1]}, "zero": {(0,)}}

    def within(part: Items, whole: Items) -> bool:
        return any(whole[start:start + len(part)] == part for start in range(len(whole) + 1))

    makers: dict[str, Callable[[], Program]] = {
        "member": lambda: closed(name, lambda item, items: item in items, comp, values, every),
        "conc": lambda: closed(name, lambda a, b, c: a + b == c, comp, *[lists(size, 2)] * 3),
        "del": lambda: closed(name, lambda *row: row in deleted, comp, values, every, every),
        "sublist1": lambda: closed(name, within, conc, every, every),
        "sublist2": lambda: closed(name, within, conc | comp, every, every),
        "permutation": lambda: closed(name, lambda a, b: sorted(a) == sorted(b), comp | {"del": deleted}, every, every),
        "add": lambda: closed(name, lambda a, b, c: a + b == c, succ, *[numbers] * 3),
        "gcd": lambda: closed(name, lambda a, b, c: gcd(a, b) == c, {"plus": {(a, b, a + b) for a in numbers[1:] for b in numbers[1:] if a + b in numbers}}, *[numbers[1:]] * 3),
        "length": lambda: closed(name, lambda items, number: len(items) + 100 == number,
                                 comp | {"succ": {(n + 100, n + 101) for n in numbers}, "zero": {(100,)}}, every, range(100, 102 + size)),
    }
    return makers[name]()


BRATKO = ["member", "conc", "del", "sublist1", "sublist2", "permutation", "add", "gcd", "length"]
FOIL = ["member", "ncm", "hinton", "ackermann", "qs44"]


def read_foil(path: Path) -> list[Program]:
    """A program for each target in FOIL's file. A theory constant, marked with *, becomes a relation of one row."""
    types_text, _, rest = path.read_text().partition("\n\n")
    types = {name: re.findall(r"[^,\s]+", cells) for name, cells in re.findall(r"[*#]?(\w+):([^.]*)\.", types_text)}
    constants: dict[str, set[Row]] = {"is_" + (cell[1:] if cell[1:].isalnum() else "empty"): {(cell[1:],)} for cells in types.values() for cell in cells if cell[0] == "*"}
    found = re.findall(r"^(\*?)(\w+)\((.*)\).*\n((?:[^.].*\n)*)\.", rest.lstrip().partition("\n\n")[0], re.M)

    def rows(text: str) -> set[Row]:
        return {tuple(line.replace(" ", "").lower().split(",")) for line in text.splitlines() if line}

    tables = {name.lower(): rows(text.partition(";")[0]) for _, name, _, text in found}
    programs = []
    for name, kinds, text in [(name.lower(), kinds, text) for mark, name, kinds, text in found if not mark]:
        world: set[Row] = set(product(*([cell.lstrip("*").lower() for cell in types[kind.strip()]] for kind in kinds.split(","))))
        negatives = rows(text.partition(";")[2]) or world - tables[name]
        programs.append(Program(name, tables[name], negatives, {other: table for other, table in tables.items() if other != name} | constants))
    return programs


def ackermann(m: int, n: int) -> int:
    return [n + 1, n + 2, 2 * n + 3, (8 << n) - 3, 13 if n == 0 else 10 ** 9][m] if m < 5 else 10 ** 9


def larger_foil(name: str) -> Program | None:
    """The same relations over more values. Hinton's families have no larger form."""
    def constants(*cells: int) -> dict[str, set[Row]]:
        return {f"is_{cell}": {(cell,)} for cell in cells}
    numbers = range(36)
    if name == "ackermann":
        succ: dict[str, set[Row]] = {"succ": {(n, n + 1) for n in numbers[:-1]}}
        return closed(name, lambda m, n, a: ackermann(m, n) == a, succ | constants(0, 1), *[numbers] * 3)
    if name == "ncm":
        products: set[Row] = {(a, b, a * b) for a in range(13) for b in range(6000 // max(a, 1))} | {(b, a, a * b) for a in range(13) for b in range(1000)}
        arithmetic: dict[str, set[Row]] = {"dec": {(n + 1, n) for n in range(12)}, "mult": products}
        return closed("choose", lambda n, m, c: m <= n and comb(n, m) == c, arithmetic | constants(0, 1), range(13), range(13), range(1, 100))
    every = lists(4, 3) if name == "member" else [items for size in range(6) for items in permutations(range(5), size)]
    parts: dict[str, set[Row]] = {"components": {(items, items[0], items[1:]) for items in every if items}, "is_empty": {((),)}}
    if name == "member":
        return closed(name, lambda item, items: item in items, parts, range(1, 4), every)
    if name != "qs44":
        return None
    parts |= {"elt": {(item,) for item in range(5)}, "append": {(items[:cut], items[cut:], items) for items in every for cut in range(len(items) + 1)},
              "partition": {(pivot, items, tuple(x for x in items if x < pivot), tuple(x for x in items if x > pivot))
                            for items in every for pivot in range(5) if pivot not in items}}
    return closed("sort", lambda a, b: tuple(sorted(a)) == b, parts, every, every)
