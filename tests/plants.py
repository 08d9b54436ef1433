"""Small databases in each of which the label follows one kind of condition."""

import datetime
import json
import random

ROWS = 700
START = datetime.datetime(2021, 1, 1)
PLANTS = {}


def plant(*words):
    """Registers a plant, with what its one rule must say. It fills the table `thing`, and returns the keys that meet the rule."""
    def register(function):
        PLANTS[function.__name__] = function, words
        return function
    return register


def things(db, rng, columns, draw, meets):
    """Makes `thing` of rows that `draw` gives. The label is wrong in one row of 25, so that no column is a leak."""
    rows = [(n, *draw(n)) for n in range(1, ROWS + 1)]
    planted = {(row[0],) for row in rows if meets(*row)}
    db.table("thing", f"id INT PRIMARY KEY, {columns}, bad INT", [(*row, int(((row[0],) in planted) != (rng.random() < 0.04))) for row in rows])
    return planted


def children(db, name, columns, by_thing):
    rows = [(n, *row) for n, own in by_thing.items() for row in own]
    db.table(name, f"id INT PRIMARY KEY, thing_id INT, {columns}", [(number, *row) for number, row in enumerate(rows, 1)])
    db.sql(f"CREATE INDEX {name}_thing ON {name} (thing_id)")


def each_thing(draw):
    return {n: draw() for n in range(1, ROWS + 1)}


def moment_type(db):
    return "TIMESTAMP" if db.server == "postgresql" else "DATETIME"


def moment(rng, days):
    return START + datetime.timedelta(seconds=rng.randrange(days * 86400))


@plant("colour is one of ('o''range', 'red', 'teal')")
def a_set(db, rng):
    colours = ["red", "teal", "o'range", "blue", "grey", "pink", "lime", "navy", "gold", None]
    return things(db, rng, "colour VARCHAR(9)", lambda n: [rng.choice(colours)], lambda n, colour: colour in colours[:3])


@plant("heat is between 40 and 7")
def a_range(db, rng):
    return things(db, rng, "heat INT", lambda n: [rng.choice([None, *range(0, 200, 10)])], lambda n, heat: heat in (40, 50, 60, 70))


@plant("at least 3 of these hold: (")
def a_quorum(db, rng):
    names = ["worn", "wet", "bent", "hot", "loud"]
    return things(db, rng, ", ".join(f"{name} VARCHAR(3)" for name in names), lambda n: rng.choices(["yes", "no"], [2, 3], k=5),
                  lambda n, *flags: flags.count("yes") >= 3)


@plant("balance / credit_limit >= ")
def a_ratio(db, rng):
    def draw(n):
        limit = rng.choice([0, *range(100, 9000, 100)])
        return [limit * rng.choice([1, 2, 3, 4, 5, 9, 10]) // 10, limit]
    return things(db, rng, "balance INT, credit_limit INT", draw, lambda n, balance, limit: limit and balance / limit > 0.7)


@plant("item where quantity - in_stock >= 1")
def a_difference_in_a_related_row(db, rng):
    items = each_thing(lambda: [(quantity, quantity + rng.choice([-2, -1, 0, 0, 1, 1, 2, 3, 4, 5, 6, 7]))
                                for quantity in rng.choices(range(2, 90), k=rng.randint(1, 3))])
    children(db, "item", "quantity INT, in_stock INT", items)
    return things(db, rng, "size INT", lambda n: [rng.randrange(50)], lambda n, size: any(a > b for a, b in items[n]))


@plant("weekday(placed) is one of ('Saturday', 'Sunday')")
def a_weekend(db, rng):
    return things(db, rng, f"placed {moment_type(db)}", lambda n: [str(moment(rng, 300))],
                  lambda n, placed: datetime.datetime.fromisoformat(placed).weekday() >= 5)


@plant("hour(placed) >= 17")
def an_hour(db, rng):
    return things(db, rng, f"placed {moment_type(db)}", lambda n: [str(moment(rng, 300))], lambda n, placed: placed[11:13] >= "17")


@plant("month(placed) ")
def a_season(db, rng):
    return things(db, rng, "placed DATE", lambda n: [str(moment(rng, 2000).date())], lambda n, placed: placed[5:7] >= "10")


@plant("settings->>'$.plan.\"it''s\"' is 'trial'", "settings->>'$.seats' < 5")
def paths_in_json(db, rng):
    def draw(n):
        return [json.dumps({"plan": {"it's": rng.choice(["trial", "paid"])}, "seats": rng.randint(1, 9) if n % 40 else "many", "tags": [1]})]

    def meets(n, text):
        settings = json.loads(text)
        return settings["plan"]["it's"] == "trial" and settings["seats"] in (1, 2, 3, 4)
    return things(db, rng, "settings " + {"postgresql": "JSONB", "sqlite": "TEXT"}.get(db.server, "JSON"), draw, meets)


@plant("meta_value (for meta_key 'o''total')")
def a_number_under_a_key(db, rng):
    def total():
        return rng.choice(["n/a", "900 each", "2e", ""]) if rng.random() < 0.02 else str(rng.choice([*range(5, 100), *range(800, 850)]))
    meta = each_thing(lambda: [("o'total", total()), ("weight", str(rng.randrange(2000))), ("paid_by", rng.choice(["card", "cash"]))])
    children(db, "meta", "meta_key VARCHAR(20), meta_value TEXT", meta)
    return things(db, rng, "size INT", lambda n: [rng.randrange(50)], lambda n, size: meta[n][0][1].isdigit() and int(meta[n][0][1]) >= 800)


@plant("due >= '")
def a_date_in_a_text(db, rng):
    def draw(n):
        return [rng.choice(["soon", "2030-02-31", "2030-13-01"]) if n % 40 == 0 else str(moment(rng, 300).date().replace(day=1, year=rng.choice([2020, 2021, 2030])))]
    return things(db, rng, "due VARCHAR(20)", draw, lambda n, due: n % 40 and due >= "2030")


@plant("features lists 'api'")
def a_member(db, rng):
    members = ["api", "api_v2", "sso", "audit", "rapid"]
    kind = f"SET({', '.join(map(repr, members))})" if db.is_mysql else "VARCHAR(40)"
    return things(db, rng, f"features {kind}", lambda n: [",".join(member for member in members if rng.random() < 0.35)],
                  lambda n, features: "api" in features.split(","))


@plant("domain(email) is 'junk.example'")
def a_domain(db, rng):
    return things(db, rng, "email VARCHAR(60)", lambda n: [f"u{n}@{rng.choice(['junk', 'nojunk', 'mail', 'post'])}.example"],
                  lambda n, email: email.endswith("@junk.example"))


@plant("part_no up to '-' is 'A1'")
def a_prefix(db, rng):
    return things(db, rng, "part_no VARCHAR(20)", lambda n: [f"{rng.choice(['A1', 'A10', 'B1', 'C7'])}-{n}"], lambda n, part: part.startswith("A1-"))


@plant("remark contains 'urgent'")
def a_word(db, rng):
    words = ["Urgent", "urgent", "please", "call", "door", "left", "parcel", "thanks", "later", "again", "back", "front"]
    return things(db, rng, "remark VARCHAR(60)", lambda n: [" ".join([*rng.sample(words, 2), f"no {n}"])], lambda n, remark: "urgent" in remark.lower())


@plant("town is 'Lyon'")
def a_frequent_value_among_many(db, rng):
    return things(db, rng, "town VARCHAR(20)", lambda n: [rng.choice(["Lyon", "Paris", f"town{n}", f"town{n}"])], lambda n, town: town == "Lyon")


@plant("carrier_id = 3")
def an_id_without_a_table(db, rng):
    return things(db, rng, "carrier_id INT", lambda n: [rng.randint(1, 5)], lambda n, carrier: carrier == 3)


@plant("(the number of its rows in orders where status is 'returned') / (the number of its rows in orders) >= ")
def a_share(db, rng):
    def draw():
        return [("returned",), *((status,) for status in rng.choices(["returned", "kept", "open", "lost"], k=2))] * rng.randint(0, 5)
    orders = each_thing(draw)
    children(db, "orders", "status VARCHAR(9)", orders)
    return things(db, rng, "size INT", lambda n: [rng.randrange(50)], lambda n, size: 2 * orders[n].count(("returned",)) > len(orders[n]))


@plant("has at least 2 rows in visit where ", "status is 'held'", "deleted = 0")
def a_count_with_two_filters(db, rng):
    visits = each_thing(lambda: [(rng.choice(["held", "off"]), rng.randrange(2)) for _ in range(rng.randint(0, 8))])
    children(db, "visit", "status VARCHAR(9), deleted INT", visits)
    return things(db, rng, "size INT", lambda n: [rng.randrange(50)], lambda n, size: visits[n].count(("held", 0)) >= 2)


def dated_payments(db, rng):
    payments = each_thing(lambda: [(str(START.date() + datetime.timedelta(days)), rng.choice(["failed", "paid", "open"]), rng.choice([10, 20, 30, 80]))
                                   for days in rng.sample(range(900), rng.randint(2, 6))])
    children(db, "payment", "made DATE, status VARCHAR(9), amount INT", payments)
    return payments


@plant("has a latest row in payment (by made) where status is 'failed'")
def the_latest_row(db, rng):
    payments = dated_payments(db, rng)
    return things(db, rng, "size INT", lambda n: [rng.randrange(50)], lambda n, size: max(payments[n])[1] == "failed")


@plant("has a first row in payment (by made) where amount")
def the_first_row(db, rng):
    payments = dated_payments(db, rng)
    return things(db, rng, "size INT", lambda n: [rng.randrange(50)], lambda n, size: min(payments[n])[2] == 80)


@plant("billing_address.country", "shipping_address.country")
def two_paths_that_meet(db, rng):
    countries = {n: rng.choice(["DE", "FR", "NL", "PL"]) for n in range(1, 2 * ROWS + 1)}
    db.table("address", "id INT PRIMARY KEY, country VARCHAR(2)", countries.items())
    return things(db, rng, "billing_address_id INT, shipping_address_id INT", lambda n: rng.sample(sorted(countries), 2),
                  lambda n, billing, shipping: countries[billing] == countries[shipping])


def make_everything(db, seed, n_rows=500):
    """Every kind of column, with a label and a number that have nothing to do with any."""
    rng = random.Random(seed)
    words = ["urgent", "please", "call", "door", "left", "parcel"]
    db.table("address", "id INT PRIMARY KEY, country TEXT, town TEXT",
             [(n, rng.choice("ABCD"), rng.choice(["Lyon", "Paris", f"town{n}"])) for n in range(1, 301)])
    db.table("thing", "id INT PRIMARY KEY, billing_address_id INT, shipping_address_id INT, carrier_id INT, colour TEXT, balance INT, "
                      "credit_limit REAL, placed DATETIME, due TEXT, settings TEXT, features TEXT, email TEXT, part_no TEXT, remark TEXT, bad INT, score REAL",
             [(n, rng.randint(1, 300), rng.randint(1, 300), rng.randint(1, 5), rng.choice([None, *"abcdefghijkl"]), rng.randrange(900), rng.uniform(1, 900),
               str(moment(rng, 1500)), str(moment(rng, 300).date()), json.dumps({"plan": rng.choice("xyz"), "use": {"seats": rng.randrange(40)}}),
               ",".join(word for word in words if rng.random() < 0.4), f"u{n}@{rng.choice('abcd')}.example", f"{rng.choice('ABCDE')}-{n}",
               " ".join([*rng.sample(words, 2), str(n)]), int(rng.random() < 0.3), rng.lognormvariate(0, 1)) for n in range(1, n_rows + 1)])
    children(db, "meta", "meta_key TEXT, meta_value TEXT",
             {n: [("total", str(rng.randrange(500))), ("paid_by", rng.choice(["card", "cash"]))] for n in range(1, n_rows + 1)})
    children(db, "item", "made DATE, status TEXT, quantity INT, in_stock INT",
             {n: [(str(moment(rng, 900).date()), rng.choice("pqr"), rng.randrange(30), rng.randrange(30)) for _ in range(rng.randrange(6))]
              for n in range(1, n_rows + 1)})
