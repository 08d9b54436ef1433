"""A small shop with two planted rules, as a task file and as a table."""

import random

TASK = """churn-customer(:customer)
member-customer(i:customer)
purchase-customer(i:customer)-product(n:product)-amount(t)
product-id(o:product)-kind(c)
PositiveTable-gone
NegativeTable-stayed
"""
TABLE = ["--table", "customer", "--positive", "churned = 1", "--exclude", "gone,stayed", "--folds", "0"]


def make_shop(db, size=200, noise=0.0, seed=1):
    """Members who bought a toy are gone, and so is anyone who spent 90 or more at once. Returns those."""
    chance = random.Random(seed)
    kinds = {product: ["toy", "book", "food", "tool"][product % 4] for product in range(20)}
    members = {customer for customer in range(size) if chance.random() < 0.5}
    purchases = [(customer, chance.randrange(20), chance.randrange(100)) for customer in range(size) for _ in range(chance.randrange(4))]
    truth = {customer for customer, product, amount in purchases if amount >= 90 or (customer in members and kinds[product] == "toy")}
    gone = {customer for customer in range(size) if (customer in truth) != (chance.random() < noise)}
    db.table("customer", "id INTEGER PRIMARY KEY, churned INTEGER", [(customer, int(customer in gone)) for customer in range(size)])
    db.table("member", "customer INTEGER PRIMARY KEY", [(customer,) for customer in members])
    db.table("product", "id INTEGER PRIMARY KEY, kind VARCHAR(9)", kinds.items())
    db.table("purchase", "customer INTEGER, product INTEGER, amount INTEGER", purchases)
    db.sql("CREATE INDEX purchase_customer ON purchase (customer)")
    db.table("gone", "id INTEGER", [(customer,) for customer in gone])
    db.table("stayed", "id INTEGER", [(customer,) for customer in range(size) if customer not in gone])
    return {(customer,) for customer in truth}
