#!/usr/bin/env python3
"""Prints an SQL script that makes a shop database, for MySQL, PostgreSQL or SQLite.

A customer has churned if

    they returned at least 2 orders and never opened a ticket, or
    they are on the basic plan and ordered a recalled product,

but some of the labels are wrong. The products are the same for every seed, so customers made with
another seed are fresh rows of the same shop.
"""

import argparse
import random
import sys
from collections.abc import Iterator
from datetime import date, timedelta
from typing import TextIO

Row = tuple[int | float | str, ...]

PRODUCTS = 500
BATCH = 2000  # customers
DAYS = [(date(2022, 1, 1) + timedelta(days=day)).isoformat() for day in range(1000)]

TABLES = {
    "product": "product_id INTEGER PRIMARY KEY, category VARCHAR(10), price DECIMAL(6,2), recalled INTEGER",
    "customer": "customer_id INTEGER PRIMARY KEY, region VARCHAR(10), plan VARCHAR(10), age INTEGER, churned INTEGER",
    "orders": "order_id INTEGER PRIMARY KEY, customer_id INTEGER, placed DATE, status VARCHAR(10), total DECIMAL(8,2)",
    "item": "order_id INTEGER, line INTEGER, product_id INTEGER, quantity INTEGER, PRIMARY KEY (order_id, line)",
    "ticket": "ticket_id INTEGER PRIMARY KEY, customer_id INTEGER, topic VARCHAR(10)",
}
REFERENCES = [("orders", "customer_id", "customer"), ("item", "order_id", "orders"),
              ("item", "product_id", "product"), ("ticket", "customer_id", "customer")]

# The planted concept, as a condition on a row of `customer`.
CONCEPT = """(SELECT COUNT(*) FROM orders o WHERE o.customer_id = customer.customer_id AND status = 'returned') >= 2
    AND NOT EXISTS (SELECT 1 FROM ticket t WHERE t.customer_id = customer.customer_id)
 OR plan = 'basic' AND EXISTS (SELECT 1 FROM orders o JOIN item USING (order_id) JOIN product USING (product_id)
                               WHERE o.customer_id = customer.customer_id AND recalled = 1)"""


def products() -> list[Row]:
    rng = random.Random(0)
    return [(number, rng.choice(["books", "garden", "kitchen", "toys"]), rng.randrange(200, 9000) / 100, int(rng.random() < 0.05))
            for number in range(PRODUCTS)]


def batches(customers: int, seed: int, noise: float) -> Iterator[dict[str, list[Row]]]:
    """The rows of each table, a few thousand customers at a time."""
    rng = random.Random(seed)
    catalogue = products()
    yield {"product": catalogue}
    order = ticket = 0
    for start in range(0, customers, BATCH):
        rows: dict[str, list[Row]] = {"customer": [], "orders": [], "item": [], "ticket": []}
        for customer in range(start, min(start + BATCH, customers)):
            returned, recalled = 0, False
            for order in range(order + 1, order + 1 + int(rng.random() * 7)):
                bought = [(catalogue[int(rng.random() * PRODUCTS)], 1 + int(rng.random() * 4)) for _ in range(1 + int(rng.random() * 3))]
                status = "returned" if rng.random() < 0.25 else rng.choice(["delivered", "delivered", "cancelled"])
                total = round(sum(float(product[2]) * quantity for product, quantity in bought), 2)
                rows["orders"].append((order, customer, rng.choice(DAYS), status, total))
                rows["item"] += [(order, line, product[0], quantity) for line, (product, quantity) in enumerate(bought, 1)]
                returned += status == "returned"
                recalled |= any(product[3] for product, _ in bought)
            tickets = rng.choice([0, 0, 0, 1, 2])
            for ticket in range(ticket + 1, ticket + 1 + tickets):
                rows["ticket"].append((ticket, customer, rng.choice(["billing", "delivery", "other"])))
            plan = rng.choice(["basic", "plus", "premium"])
            churned = (returned >= 2 and tickets == 0) or (plan == "basic" and recalled)
            rows["customer"].append((customer, rng.choice(["north", "east", "south", "west"]), plan, rng.randint(18, 85),
                                     int(churned != (rng.random() < noise))))
        yield rows


def write(out: TextIO, customers: int, seed: int, noise: float) -> None:
    for table, columns in TABLES.items():
        keys = "".join(f", FOREIGN KEY ({column}) REFERENCES {parent} ({column})" for child, column, parent in REFERENCES if child == table)
        out.write(f"CREATE TABLE {table} ({columns}{keys});\n")
    for child, column, _ in REFERENCES:
        if not (child == "item" and column == "order_id"):  # which its primary key starts with
            out.write(f"CREATE INDEX {child}_{column} ON {child} ({column});\n")
    out.write("BEGIN;\n")
    for batch in batches(customers, seed, noise):
        out.writelines(f"INSERT INTO {table} VALUES {','.join(map(repr, rows))};\n" for table, rows in batch.items() if rows)
    out.write("COMMIT;\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--customers", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--noise", type=float, default=0.05, help="the share of wrong labels")
    arguments = parser.parse_args()
    write(sys.stdout, arguments.customers, arguments.seed, arguments.noise)
