"""Without any index on its join columns, no statement does work that grows with the square of the rows."""

import random
import re

import pytest

from harness import clauses

SIZE = 1500


def rows_handled(db, statement):
    """The rows that the server reads for a statement; on SQLite, its steps in tens."""
    if db.is_mysql:
        def reads():
            return sum(int(value) for _, value in db.sql("SHOW SESSION STATUS LIKE 'Handler\\_%read\\_%'"))
        db.sql("SET join_buffer_size = 2048")  # a block nested loop compares what it has read with all that is in here
        before = reads()
        db.connection.cursor().execute(statement)
        return reads() - before
    if db.server == "postgresql":
        plan = "\n".join(line for line, in db.sql(f"EXPLAIN (ANALYZE, TIMING OFF) {statement}"))
        loops = re.findall(r"actual rows=(\d+) loops=(\d+)\)(?:(?:\n(?!.*actual).*)*?\n.*Rows Removed by .*: (\d+))?", plan)
        return sum((int(rows) + int(removed or 0)) * int(times) for rows, times, removed in loops)
    ticks = []
    db.connection.set_progress_handler(lambda: ticks.append(1), 1000)
    db.sql(statement)
    return 100 * len(ticks)


@pytest.fixture
def shop(db):
    """Those leave who have returned two orders before they signed, or have an item and no ticket."""
    chance = random.Random(1)
    orders = [(n, chance.randrange(SIZE), chance.choice(["returned", "kept"]), f"2024-01-{chance.randint(1, 28):02}") for n in range(3 * SIZE)]
    items = [(chance.randrange(3 * SIZE), chance.randrange(100)) for _ in range(SIZE)]
    tickets = {chance.randrange(SIZE) for _ in range(SIZE)}
    returns = [0] * SIZE
    for _, customer, status, day in orders:
        returns[customer] += status == "returned" and day < "2024-01-25"
    buyers = {orders[order][1] for order, _ in items if orders[order][3] < "2024-01-25"}
    db.gone = {(n,) for n in range(SIZE) if returns[n] >= 2 or (n in buyers and n not in tickets)}
    db.table("customer", "id INTEGER PRIMARY KEY, signed DATE, gone INTEGER", [(n, "2024-01-25", int((n,) in db.gone)) for n in range(SIZE)])
    db.table("orders", "id INTEGER PRIMARY KEY, customer_id INTEGER, status VARCHAR(9), placed DATE", orders)
    db.table("item", "orders_id INTEGER, price INTEGER", items)
    db.table("ticket", "customer_id INTEGER", [(n,) for n in tickets])
    for table in ("customer", "orders", "item", "ticket"):
        db.sql(f"ANALYZE TABLE {table}" if db.is_mysql else f"ANALYZE {table}")
    return db


@pytest.mark.slow
def test_learning_and_reading_the_views_take_linear_work(shop):
    log = shop.folder / "sql.log"
    result = shop.json("learn", "--table", "customer", "--positive", "gone = 1", "--as-of", "signed", "--include", "ticket", "--folds", 0, "--log-sql", log)
    task = shop.run("discover", "--table", "customer", "--positive", "gone = 1", "--as-of", "signed", "--include", "ticket").stdout
    assert shop.score(task, "\n".join(clauses(result)), "--engine", "sql")["train"] == result["train"]
    assert shop.rows("vw_customer") == shop.gone
    logged = [re.sub(r"/\* hornview .*?\*/", "", text).strip() for text in log.read_text().split(";\n")]
    queries = {text for text in logged if text.startswith("SELECT") and re.search("orders|item|ticket", text)
               and not re.search("hornview_|information_schema|pg_|pragma_", text)}
    views = [f'SELECT COUNT(*) FROM {view}' for view in (result["view"], *(rule["view"] for rule in result["rules"]))]
    assert len(queries) > 3
    for statement in [*queries, *views]:
        assert rows_handled(shop, statement) < SIZE * SIZE / 8, statement


def test_the_measure_of_work_sees_a_quadratic_statement(shop):
    assert rows_handled(shop, "SELECT SUM((SELECT COUNT(*) FROM orders WHERE customer_id + 0 = customer.id)) FROM customer") > SIZE * SIZE / 8
