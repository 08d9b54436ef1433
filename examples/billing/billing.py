#!/usr/bin/env python3
"""Prints the SQL for a made-up billing database, which declares no foreign key.

    examples/billing/billing.py | mysql billing

Most invoices are paid late if their customer opened a dispute in the 30 days before, and a few are late for no reason.
The database has the traps of a real one. An invoice's late fee and its reminder are written only once it is late, the
newest invoices are still open, and the name of `sent_via` does not say that it refers to `courier`.
"""

import random
from datetime import date, timedelta

CUSTOMERS = 300
DAYS = 730
DAYS_OPEN = 30
TABLES = {
    "courier": "id INTEGER PRIMARY KEY, kind VARCHAR(9)",
    "customer": "id INTEGER PRIMARY KEY, segment VARCHAR(9)",
    "invoice": "id INTEGER PRIMARY KEY, customer_id INTEGER, sent_via INTEGER, issued DATE, amount INTEGER,"
               " status VARCHAR(9), late INTEGER, late_fee INTEGER",
    "dispute": "id INTEGER PRIMARY KEY, customer_id INTEGER, opened DATE, topic VARCHAR(9)",
    "reminder": "id INTEGER PRIMARY KEY, invoice_id INTEGER, sent DATE",
}
INDEXED = [("invoice", "customer_id"), ("dispute", "customer_id"), ("reminder", "invoice_id")]

Rows = dict[str, list[tuple[object, ...]]]


def on(day: int) -> str:
    return str(date(2023, 1, 1) + timedelta(day))


def add(rows: Rows, table: str, *values: object) -> int:
    """Adds a row under the table's next id, and returns that."""
    rows[table].append((len(rows[table]) + 1, *values))
    return len(rows[table])


def make_rows() -> Rows:
    chance = random.Random(1)
    rows: Rows = {table: [] for table in TABLES}
    for kind in ["post", "post", "email", "portal"]:
        add(rows, "courier", kind)
    for _ in range(CUSTOMERS):
        add(rows, "customer", chance.choice(["retail", "trade", "public"]))
    last_dispute: dict[int, int] = {}
    for day in range(DAYS):
        for customer in chance.choices(range(1, CUSTOMERS + 1), k=4):
            disputed = customer in last_dispute and day - last_dispute[customer] <= 30
            is_open = day >= DAYS - DAYS_OPEN
            late = not is_open and chance.random() < (0.85 if disputed else 0.03)
            invoice = add(rows, "invoice", customer, chance.randint(1, 4), on(day), chance.randrange(50, 2000),
                          "open" if is_open else "paid", int(late), 15 if late else 0)
            if late:
                add(rows, "reminder", invoice, on(day + DAYS_OPEN))
        for customer in chance.choices(range(1, CUSTOMERS + 1), k=chance.randint(0, 3)):
            add(rows, "dispute", customer, on(day), chance.choice(["price", "quantity", "damage"]))
            last_dispute[customer] = day
    return rows


if __name__ == "__main__":
    for name, content in make_rows().items():
        print(f"CREATE TABLE {name} ({TABLES[name]});")
        print(f"INSERT INTO {name} VALUES", ",\n".join(map(repr, content)) + ";")
    for name, column in INDEXED:
        print(f"CREATE INDEX {name}_{column} ON {name} ({column});")
