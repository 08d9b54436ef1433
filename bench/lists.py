"""Facts about short lists, for the examples of McCreath and Sharma's paper on meta-knowledge."""

from itertools import product

Items = tuple[int, ...]


def spell(items: Items) -> str:
    return f"[{','.join(map(str, items))}]"


def lists(length: int, values: int = 2) -> list[Items]:
    return [items for size in range(length + 1) for items in product(range(1, values + 1), repeat=size)]


def merge_background(values: int = 2) -> str:
    pairs = list(product(range(1, values + 1), repeat=2))
    return "".join([f"less({a}, {b}).\n" for a, b in pairs if a < b] + [f"less_eq({a}, {b}).\n" for a, b in pairs if a <= b] +
                   [f"comp({spell(items)}, {items[0]}, {spell(items[1:])}).\n" for items in lists(3, values) if items])


def merge_examples(values: int = 2) -> str:
    """Every triple of sorted lists: the third is the merge of the first two, or it is not."""
    ordered = [items for items in lists(3, values) if list(items) == sorted(items)]
    return "".join(f"{'' if tuple(sorted(a + b)) == c else ':- '}merge({spell(a)}, {spell(b)}, {spell(c)}).\n"
                   for a, b, c in product(ordered, repeat=3))


MERGE_TASK = """merge-A-B-C+
tbl_less_2Args-X-Y
tbl_less_eq_2Args-X-Y
tbl_comp_3Args-List-Head-Tail
PositiveTable-yes
NegativeTable-no
"""
