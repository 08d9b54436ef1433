"""The scale task: seven tables, about ten rows for each customer, and one planted rule,

    churn(C) :- member(C), orders(C, O), item(O, P), recalled(P).
"""

import random
from dataclasses import dataclass

Row = tuple[int, ...]

PRODUCTS = 2000
PLANTED = {"member", "orders", "item", "recalled"}

# Each table's columns, named for their types.
BACKGROUND = {
    "member": ["customer"], "newsletter": ["customer"], "orders": ["customer", "ord"], "express": ["ord"],
    "item": ["ord", "product"], "recalled": ["product"], "organic": ["product"],
}
COLUMNS = {**BACKGROUND, "churned": ["customer"], "stayed": ["customer"]}


@dataclass
class Shop:
    tables: dict[str, list[Row]]
    sizes: dict[str, int]  # the values of each type run from 0 up to this


def generate(customers: int, seed: int = 1) -> Shop:
    rng = random.Random(seed)
    tables: dict[str, list[Row]] = {name: [] for name in COLUMNS}
    recalled = set(rng.sample(range(PRODUCTS), PRODUCTS * 4 // 100))
    tables["recalled"] = [(product,) for product in sorted(recalled)]
    tables["organic"] = [(product,) for product in range(PRODUCTS) if rng.random() < 0.3]
    for customer in range(customers):
        member, exposed = rng.random() < 0.6, False
        if member:
            tables["member"].append((customer,))
        if rng.random() < 0.4:
            tables["newsletter"].append((customer,))
        for _ in range(rng.randint(0, 5)):
            order = len(tables["orders"])
            tables["orders"].append((customer, order))
            if rng.random() < 0.1:
                tables["express"].append((order,))
            products = sorted({int(rng.random() * PRODUCTS) for _ in range(rng.randint(1, 4))})
            tables["item"] += [(order, product) for product in products]
            exposed |= not recalled.isdisjoint(products)
        tables["churned" if member and exposed else "stayed"].append((customer,))
    return Shop(tables, {"customer": customers, "ord": len(tables["orders"]), "product": PRODUCTS})


def task() -> str:
    """Every column may take any variable of its type, as it may for FOIL."""
    lines = [name + "".join(f"-{kind}(ion:{kind})" for kind in kinds) for name, kinds in BACKGROUND.items()]
    return "\n".join(["churn-customer(:customer)", *lines, "PositiveTable-churned", "NegativeTable-stayed", ""])
