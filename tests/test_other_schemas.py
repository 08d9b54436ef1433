"""Tables outside the working schema: those that foreign keys link, and those that the user names."""

import random

import pytest

from harness import ENGINES, SERVERS, clauses, hornview

CHURNED = ["--table", "customer", "--positive", "churned = 1"]
CUSTOMERS = range(1, 161)


@pytest.fixture(params=[server for server in SERVERS if server != "sqlite"])
def db(request, connect):
    return connect(request.param)


def add_table(db, schema, name, columns, rows):
    db.sql(f'CREATE TABLE "{schema}"."{name}" ({columns})')
    db.sql(f'INSERT INTO "{schema}"."{name}" VALUES {", ".join(map(repr, rows))}')


def add_support(db, declared=True, suffix="_support"):
    """Customers who churn after a severe ticket, which is kept in another schema. Returns that schema's name."""
    rng = random.Random(1)
    tickets = [(n, rng.choice(CUSTOMERS), rng.choice(["low", "low", "fair", "high"])) for n in range(1, 321)]
    churned = {customer for _, customer, severity in tickets if severity == "high"}
    db.table("customer", "id INTEGER PRIMARY KEY, age INTEGER, churned INTEGER", [(n, rng.randint(20, 70), int(n in churned)) for n in CUSTOMERS])
    if db.is_mysql:
        db.sql("SET foreign_key_checks = 0")  # so that the schemas can be dropped in any order
    support = db.add_schema(db.name + suffix)
    key = f', FOREIGN KEY (customer_id) REFERENCES "{db.name}".customer (id)' if declared else ""
    add_table(db, support, "ticket", f"id INTEGER PRIMARY KEY, customer_id INTEGER, severity VARCHAR(9){key}", tickets)
    return support


def churned(db):
    return set(db.sql("SELECT id FROM customer WHERE churned = 1"))


def joins(db, *arguments):
    lines = db.run("discover", *CHURNED, *arguments).stdout.replace("`", "").splitlines()
    return {line.split("  #")[0].removeprefix("JOIN-") for line in lines if line.startswith("JOIN-")}


def test_a_declared_key_is_followed_and_the_theory_can_be_used(db):
    support = add_support(db)
    results = [db.json("learn", *CHURNED, "--folds", 0, "--engine", engine) for engine in ENGINES]
    assert clauses(results[0]) == clauses(results[1])
    assert db.rows("vw_customer") == churned(db)
    assert f"{support}.ticket" in db.run("show", "customer").stdout
    assert db.json("check", "customer")["now"] == results[0]["train"]
    explained = db.json("explain", "customer", *CUSTOMERS[:10])["rows"]
    assert [row["covered"] for row in explained] == [(n,) in churned(db) for n in CUSTOMERS[:10]]
    assert "high" in db.run("export", "customer", "--format", "prolog", "--with-data").stdout

    newcomer = min(n for n in CUSTOMERS if (n,) not in churned(db))
    db.sql(f"INSERT INTO \"{support}\".ticket VALUES (999, {newcomer}, 'high')")
    db.sql(f"UPDATE customer SET churned = 1 WHERE id = {newcomer}")
    db.run("refresh", "customer")
    assert db.rows("vw_customer") == churned(db)

    script = db.run("export", "customer").stdout
    db.run("drop", "customer")
    db.client(script)
    assert db.rows("vw_customer") == churned(db)


def test_without_a_key_include_or_join_takes_the_table(db):
    support = add_support(db, declared=False)
    join = {f"{support}.ticket-customer_id-customer-id"}
    assert joins(db) == set()
    assert joins(db, "--join", f"{support}.ticket.customer_id=customer.id") == join
    task = db.run("discover", *CHURNED, "--include", f"{support}.ticket").stdout
    db.learn(task, "--folds", 0)
    assert db.rows("vw_customer") == churned(db)


def test_tables_of_one_name_are_told_apart(db):
    support = add_support(db, suffix=".2 b")
    db.table("ticket", "id INTEGER PRIMARY KEY, customer_id INTEGER, severity VARCHAR(9)", [(n, n, ["low", "high"][n % 2]) for n in CUSTOMERS])
    result = db.json("learn", *CHURNED, "--folds", 0)
    assert len(result["joins"]) == 2 and db.rows("vw_customer") == churned(db)
    assert joins(db, "--exclude", f'"{support}".ticket') == {"ticket-customer_id-customer-id"}


def test_tenants_that_share_a_look_up_table_stay_apart(db):
    add_support(db, declared=False)
    common, tenant = db.add_schema(db.name + "_common"), db.add_schema(db.name + "_tenant")
    add_table(db, common, "plan", "id INTEGER PRIMARY KEY, price INTEGER", [(1, 5), (2, 9)])
    for schema in db.name, tenant:
        add_table(db, schema, "contract", f'customer_id INTEGER, plan INTEGER, FOREIGN KEY (plan) REFERENCES "{common}".plan (id)',
                  [(n, 1 + n % 2) for n in CUSTOMERS])
    assert joins(db) == {"contract-customer_id-customer-id", f"contract-plan-{common}.plan-id"}
    assert f"Left out: {tenant}.*" in db.run("discover", *CHURNED).stdout


def test_a_label_that_counts_a_table_elsewhere_hides_it(mariadb):
    support = add_support(mariadb)
    label = f"EXISTS (SELECT 1 FROM {support}.ticket t WHERE t.customer_id = customer.id)"
    task = mariadb.run("discover", "--table", "customer", "--positive", label).stdout
    assert "JOIN-" not in task and f"Left out: {support}.ticket" in task


def test_a_parent_that_the_account_may_not_read_is_told(db):
    support = add_support(db)
    user = f"u{db.name}" + "@localhost" * db.is_mysql
    db.sql(f"CREATE USER {user}")
    db.sql(f"GRANT SELECT ON {support}.* TO {user}" if db.is_mysql else f"GRANT USAGE ON SCHEMA {support} TO {user}; GRANT SELECT ON {support}.ticket TO {user}")
    login = [f"u{db.name}" if word == "root" else word.replace("UID=hornview", f"UID=u{db.name}") for word in db.login]
    question = ["discover", *login, "-D", support, "--table", "ticket", "--positive", "severity = 'high'"]
    assert f"Left out: {db.name}.customer" in hornview(*question).stdout
    status, advice = (2, "needs a privilege") if db.is_mysql else (3, "GRANT USAGE")  # MySQL hides that the table exists
    assert advice in hornview(*question, "--include", f"{db.name}.customer", status=status).stderr


def test_wrong_names_elsewhere_are_refused(mariadb):
    support = add_support(mariadb)
    assert "did you mean 'ticket'" in mariadb.run("discover", *CHURNED, "--include", f"{support}.tickets", status=2).stderr
    assert "unknown table 'nowhere'" in mariadb.run("discover", *CHURNED, "--include", "nowhere.ticket", status=2).stderr
    assert "name that schema with -D" in mariadb.run("discover", "--table", f"{support}.ticket", "--positive", "id > 9", status=2).stderr


def test_a_name_may_be_too_long_for_an_alias(db):
    support = add_support(db, suffix="_" + "s" * 49)
    db.sql(f'ALTER TABLE "{support}".ticket ADD COLUMN parent_id INTEGER')
    db.sql(f'UPDATE "{support}".ticket SET parent_id = NULLIF(id - 1, 0)')
    db.sql(f"""UPDATE customer SET churned = (SELECT SIGN(COUNT(*)) FROM "{support}".ticket a JOIN "{support}".ticket b ON b.id = a.parent_id
               WHERE a.customer_id = customer.id AND b.severity = 'high')""")
    db.run("learn", *CHURNED, "--folds", 0, "--engine", "sql")
    assert db.rows("vw_customer") == churned(db)
