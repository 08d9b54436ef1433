"""Customers, their payments and their regions, with NULLs, dates and a noisy planted label."""

import random
from datetime import date, timedelta
from decimal import Decimal

LEFT = ["--table", "customer", "--positive", "gone = 1", "--folds", 0]
TIER = ["--table", "customer", "--class", "tier", "--exclude", "customer.gone", "--folds", 0]

COLUMNS = {
    "region": "region_id INTEGER PRIMARY KEY, climate VARCHAR(9)",
    "customer": "customer_id INTEGER PRIMARY KEY, region_id INTEGER, plan VARCHAR(9), age INTEGER, seen DATE, gone INTEGER,"
                " FOREIGN KEY (region_id) REFERENCES region (region_id)",
    "payment": "payment_id INTEGER PRIMARY KEY, customer_id INTEGER, paid DATE, status VARCHAR(9), amount DECIMAL(6,2),"
               " FOREIGN KEY (customer_id) REFERENCES customer (customer_id)",
}


def day(number):
    return (date(2023, 1, 1) + timedelta(days=number)).isoformat()


def payment_rows(size=300, seed=1):
    """The rows of each table. Customers tend to leave after two failed payments, or if they are on the
    basic plan in a cold region. Every twentieth has no label."""
    rng = random.Random(seed)
    climates = ["cold", "mild", "warm"] * 4
    customers, payments = [], []
    for customer in range(size):
        seen = rng.randrange(200, 400)
        region, plan = rng.choice([None, *range(len(climates))]), rng.choice(["basic", "basic", "plus", "it's", None])
        own = [(seen + rng.randrange(-90, 15), rng.choice(["failed", "settled"]), None if rng.random() < 0.1 else rng.randrange(4, 400) / 4)
               for _ in range(rng.randrange(5))]
        for paid, status, amount in own:
            payments.append((len(payments), customer, day(paid), status, amount))
        failures = sum(status == "failed" and paid < seen for paid, status, _ in own)
        at_risk = failures >= 2 or (plan == "basic" and region is not None and climates[region] == "cold")
        gone = int(rng.random() < (0.9 if at_risk else 0.05))
        customers.append((customer, region, plan, None if rng.random() < 0.1 else rng.randrange(18, 80), day(seen),
                          None if customer % 20 == 19 else gone))
    return {"region": list(enumerate(climates)), "customer": customers, "payment": payments}


def analyze(db, *tables):
    for table in tables:
        db.sql(f"ANALYZE {'TABLE' * db.is_mysql} {table}")


def make_payments(db, size=300, seed=1):
    tables = payment_rows(size, seed)
    for name, rows in tables.items():
        db.table(name, COLUMNS[name], rows)
    db.sql("CREATE INDEX payment_customer ON payment (customer_id)")
    analyze(db, *tables)
    return tables


def add_tiers(db):
    """A class for each customer, which the payments and the plan decide."""
    db.sql("ALTER TABLE customer ADD tier VARCHAR(9)")
    db.sql("UPDATE customer SET tier = CASE WHEN (SELECT COUNT(*) FROM payment p WHERE p.customer_id = customer.customer_id AND paid < seen) >= 3"
           " THEN 'gold' WHEN plan = 'basic' THEN 'tin' ELSE 'silver' END")


def for_naive(rows):
    """Rows with their numbers as the naive evaluator wants them."""
    return [tuple(Decimal(str(value)) if isinstance(value, (int, float)) else value for value in row) for row in rows]


def scores(db, view="vw_customer_scorecard"):
    """The prediction and the reason of each key, which the view must have only once."""
    rows = db.sql(f'SELECT * FROM "{view}"')
    by_key = {key: (float(prediction), reason) for key, prediction, reason in rows}
    assert len(by_key) == len(rows)
    return by_key


def views(db):
    return {name for name in db.objects() if name.startswith("vw_")}
