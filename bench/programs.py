"""Small programs to learn from examples: the nine of McCreath and Sharma's table 3, and FOIL's samples over more values."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import permutations, product
from math import comb, gcd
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
LARGER = ["member", "ncm", "ackermann", "qs44", "sort"]  # FOIL's samples that have a larger form


def ackermann(m: int, n: int) -> int:
    return [n + 1, n + 2, 2 * n + 3, (8 << n) - 3, 13 if n == 0 else 10 ** 9][m] if m < 5 else 10 ** 9


def foil_file(types: dict[str, list[Any]], relations: dict[str, set[Row]]) -> str:
    """In FOIL's format. The keys of `relations` are their headings. Lists are spelled as in its samples."""
    def cells(values: Iterable[object]) -> str:
        return ",".join(f"[{''.join(map(str, value))}]" if isinstance(value, tuple) else str(value) for value in values)
    return "".join([*(f"{name}: {cells(values)}.\n" for name, values in types.items()), "\n",
                    *(heading + "\n" + "".join(f"{cells(row)}\n" for row in sorted(rows, key=str)) + ".\n" for heading, rows in relations.items())])


def larger_foil(name: str) -> str:
    """The same relations over more values, under the closed world."""
    if name == "ackermann":
        numbers = range(36)
        return foil_file({"N": list(numbers)}, {"Ackermann(N,N,N)": {(m, n, ackermann(m, n)) for m in numbers for n in numbers if ackermann(m, n) in numbers},
                                                "*succ(N,N)": {(n, n + 1) for n in numbers[:-1]}})
    if name == "ncm":
        products: set[Row] = {row for a in range(9) for b in range(71) for row in ((a, b, a * b), (b, a, a * b))}
        values = sorted({cell for row in products for cell in row}, key=str)
        chosen: set[Row] = {(n, m, comb(n, m)) for n in range(9) for m in range(n + 1)} | {(n, 0, 1) for n in values}
        return foil_file({"N": values}, {"choose(N,N,N)": chosen, "*dec(N,N)": {(n + 1, n) for n in range(8)}, "*mult(N,N,N)": products})
    every = lists(4, 3) if name == "member" else [items for size in range(6) for items in permutations(range(5), size)]
    parts: dict[str, set[Row]] = {"*components(L,E,L)": {(items, items[0], items[1:]) for items in every if items}}
    if name == "member":
        return foil_file({"E": [1, 2, 3], "L": every}, parts | {"member(E,L)": {(item, items) for items in every for item in items}})
    return foil_file({"E": list(range(5)), "L": every}, parts | {
        "sort(L,L)": {(items, tuple(sorted(items))) for items in every},
        "*elt(E)": {(item,) for item in range(5)},
        "*lt(E,E)": {(a, b) for b in range(5) for a in range(b)},
        "*append(L,L,L)": {(items[:cut], items[cut:], items) for items in every for cut in range(len(items) + 1)},
        "*partition(E,L,L,L)": {(pivot, items, tuple(x for x in items if x < pivot), tuple(x for x in items if x > pivot))
                                for items in every for pivot in range(5) if pivot not in items}})
