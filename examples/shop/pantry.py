#!/usr/bin/env python3
"""Prints the SQL for a made-up grocer whose last two years end today.

    examples/shop/pantry.py | mysql pantry

Customers order every few weeks. Now and then a delivery comes late, and most of those who complain of that never
order again. Some drift away for no reason. The rows are the same on every day, but for their dates.
"""

import random
from datetime import date, timedelta

CUSTOMERS = 4000
DAYS = 730
TABLES = {
    "customer": "id INTEGER PRIMARY KEY, plan VARCHAR(9), signed_up DATE",
    "orders": "id INTEGER PRIMARY KEY, customer_id INTEGER, placed DATE, total INTEGER,"
              " FOREIGN KEY (customer_id) REFERENCES customer (id)",
    "ticket": "id INTEGER PRIMARY KEY, customer_id INTEGER, opened DATE, topic VARCHAR(9),"
              " FOREIGN KEY (customer_id) REFERENCES customer (id)",
}


def ago(days: int) -> str:
    return str(date.today() - timedelta(days))


def make_rows() -> dict[str, list[tuple[object, ...]]]:
    chance = random.Random(1)
    rows: dict[str, list[tuple[object, ...]]] = {table: [] for table in TABLES}
    for customer in range(1, CUSTOMERS + 1):
        days = chance.randrange(1, DAYS)
        rows["customer"].append((customer, chance.choice(["basic", "plus"]), ago(days)))
        while days > 0:
            rows["orders"].append((len(rows["orders"]) + 1, customer, ago(days), chance.randrange(20, 200)))
            topic = chance.choices([None, "late", "invoice", "recipe"], [90, 4, 3, 3])[0]
            if topic and days > 1:
                rows["ticket"].append((len(rows["ticket"]) + 1, customer, ago(days - 1), topic))
            if chance.random() < (0.8 if topic == "late" else 0.003):
                break
            days -= chance.randrange(7, 28)
    return rows


if __name__ == "__main__":
    for name, content in make_rows().items():
        print(f"CREATE TABLE {name} ({TABLES[name]});")
        print(f"INSERT INTO {name} VALUES", ",\n".join(map(repr, content)) + ";")
