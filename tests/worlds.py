"""Seeded random schemas, rows and clauses, with the values on which engines most easily disagree."""

import random
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import Callable

from harness import MYSQL_FAMILY


@dataclass
class Kind:
    name: str
    declarations: list  # each column takes one
    values: list
    ordered: bool = True
    text: bool = False
    fold: Callable = str.lower  # spells alike the texts that the server holds equal
    stored: Callable = str


def unaccented(text):
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


def kinds_of(server):
    mysql = server in MYSQL_FAMILY
    numbers = [
        Kind("int", ["INTEGER", "BIGINT", "DECIMAL(12,2)"], ["-3", "0", "1", "2", "70000"]),
        Kind("decimal", ["DECIMAL(12,3)", "DECIMAL(9,4)"], ["-0.384", "0.067", "0.5", "1", "12.25"]),
        Kind("big", ["BIGINT"], ["-9223372036854775808", "9007199254740992", "9007199254740993", "9223372036854775807"]),
        Kind("float", ["FLOAT" if mysql else "REAL"], ["-0.384", "0.067", "0.1", "1.5", "1234567", "1234568"]),
        Kind("double", ["DOUBLE PRECISION"], ["0.1", "0.3", "0.30000000000000004", "-250000.5"]),
    ]
    dates = ["1997-01-01", "1997-01-02", "1999-12-31", "2020-02-29"]
    if not mysql:
        words = Kind("word", ["TEXT", "VARCHAR(20)"], ["ann", "Ann", "ann ", "o'k", "a\\b", "007", ""], False, True, str)
        if server == "sqlite":
            words = Kind("nocase", ["TEXT COLLATE NOCASE"], words.values, False, True)
        return numbers + [words, Kind("date", ["DATE"], dates, text=True)]
    spellings = ["Ann", "ann ", "Änn", "bob", "BOB", "o'k", "a\\b", "007", ""]
    usual = "utf8mb4_0900_ai_ci" if server == "mysql" else "utf8mb4_general_ci"
    special = [
        Kind("enum", [f"{type} COLLATE {usual}" for type in ("ENUM('new', '2', 'Lost', '1', '')", "ENUM('', '1', '2', 'lost', 'new')", "VARCHAR(9)")],
             ["new", "2", "lost", "1", ""], False, True),
        Kind("set", [f"{type} COLLATE {usual}" for type in ("SET('red', 'blue', '1')", "VARCHAR(20)")], ["red", "red,blue", "blue,1", "1", ""], False, True),
        Kind("year", ["YEAR", "SMALLINT"], ["1901", "1999", "2050", "2155"], stored=int),
        Kind("bit", ["BIT(3)", "BIT(64)", "TINYINT"], ["0", "1", "5"], stored=int),
    ]
    if server == "mariadb":  # JSON is text there, and on MySQL a type that no rule can use
        special.append(Kind("json", ["JSON"], ["[1]", "[ 1]", "true", "{}"], False, True, str))
    if server == "mysql":
        special += [Kind(name, [f"VARCHAR(20) COLLATE utf8mb4_0900_{name}", f"TEXT COLLATE utf8mb4_0900_{name}"], spellings, False, True, fold)
                    for name, fold in (("ai_ci", lambda text: unaccented(text).lower()), ("as_ci", str.lower), ("as_cs", str), ("bin", str))]
    return special + numbers + [
        Kind("unsigned", ["BIGINT UNSIGNED"], ["0", "9223372036854775808", "18446744073709551614", "18446744073709551615"]),
        Kind("date", ["DATE", "DATETIME"], ["0000-00-00", *dates], text=True),
        Kind("loose", ["VARCHAR(20) CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci"],
             spellings, False, True, lambda text: unaccented(text).lower().rstrip(" ")),
    ]


class World:
    """Tables r0, r1, ... and the example tables `yes` and `no`, in the database and in Python."""

    def __init__(self, db, seed):
        self.random = rng = random.Random(seed)
        self.db = db
        if db.is_mysql:
            db.sql("SET sql_mode = ''")
        everything = kinds_of(db.server)
        self.kinds = [everything[seed % len(everything)], *rng.sample(everything, 2)]
        # The evaluator has one way of comparing text, so a world has one kind of it.
        self.words = next((kind for kind in self.kinds if not kind.ordered), None)
        self.kinds = [kind if kind.ordered else self.words for kind in self.kinds]
        self.head = [rng.choice(self.kinds[:2]) for _ in range(rng.randint(1, 2))]
        self.schema = {f"r{i}": [rng.choice(self.head if i < 2 else self.kinds)] + [rng.choice(self.kinds) for _ in range(rng.randint(0, 2))]
                       for i in range(3)}
        self.tables = {name: self.fill(name, kinds, rng.randint(4, 9), 0.15) for name, kinds in self.schema.items()}
        self.yes = self.fill("yes", self.head, 3 * len(self.head) ** 2, 0)
        self.no = self.fill("no", self.head, 3 * len(self.head) ** 2, 0)

    def fold(self, text):
        return self.words.fold(text) if self.words else text

    def fill(self, name, kinds, size, missing):
        rng = self.random
        rows = [tuple(None if rng.random() < missing else rng.choice(kind.values) for kind in kinds) for _ in range(size)]
        rows += rows[:2]
        self.db.table(name, ", ".join(f"c{i} {rng.choice(kind.declarations)}" for i, kind in enumerate(kinds)) + self.bystanders(name),
                      [(*(value and kind.stored(value) for kind, value in zip(kinds, row)), *[None] * bool(self.bystanders(name))) for row in rows])
        return [tuple(value if value is None else self.fold(value) if kind.text else Decimal(value)
                      for kind, value in zip(kinds, row)) for row in rows]

    def bystanders(self, name):
        """A column that no line of the task names."""
        return ", document JSON" if self.db.is_mysql and name in self.schema else ""

    def task(self):
        lines = ["t-" + "-".join(f"h{i}(:{kind.name})" for i, kind in enumerate(self.head))]
        for name, kinds in self.schema.items():
            lines.append(name + "".join(f"-c{i}(ioncem{'t' * kind.ordered}:{kind.name})" for i, kind in enumerate(kinds)))
        return "\n".join([*lines, "PositiveTable-yes", "NegativeTable-no"])

    def constant(self, kind):
        value = self.random.choice(kind.values)
        return "'" + value.replace("\\", "\\\\").replace("'", "\\'") + "'" if kind.text else value

    def body(self, known, depth):
        """Random literals. `known` maps each variable that has a value to its kind."""
        rng = self.random
        known = dict(known)
        literals = []
        for _ in range(rng.randint(1 if depth else 0, 3 - depth)):
            name = rng.choice(list(self.schema))
            arguments = []
            for kind in self.schema[name]:
                old = [variable for variable in known if known[variable] is kind]
                draw = rng.random()
                if draw < 0.15:
                    arguments.append(self.constant(kind))
                elif draw < 0.6 and old:
                    arguments.append(rng.choice(old))
                else:
                    self.n_variables += 1
                    arguments.append(f"V{self.n_variables}")
                    known[arguments[-1]] = kind
            literals.append(f"{name}({', '.join(arguments)})")
        for _ in range(rng.randint(0 if literals else 1, 2)):
            variable = rng.choice(list(known))
            kind = known[variable]
            draw = rng.random()
            if draw > 0.8 and depth < 2:
                literals.append(self.computation(known, depth))
            elif draw < 0.3 and depth < 2:
                literals.append(f"\\+ ({self.body(known, depth + 1)})")
            elif draw < 0.45:
                literals.append(rng.choice(["", "\\+ "]) + f"is_null({variable})")
            else:
                other = rng.choice([self.constant(kind), rng.choice([v for v in known if known[v] is kind])])
                literals.append(f"{variable} " + rng.choice(["=", "\\="] + ["<", "=<", ">", ">="] * kind.ordered) + f" {other}")
        return ", ".join(literals)

    def computation(self, known, depth):
        """An aggregate or a count of days, and a test on it."""
        rng = self.random
        self.n_variables += 2
        result, value = f"V{self.n_variables}", f"V{self.n_variables - 1}"
        test = f"{result} {rng.choice(['<', '>=', '='])} {rng.choice(['0', '1', '2', '0.5', '365'])}"
        dates = [variable for variable in known if known[variable].name == "date"]
        if dates and rng.random() < 0.5:
            return f"days_between({rng.choice(dates)}, {rng.choice(dates)}, {result}), {test}"
        name = rng.choice(list(self.schema))
        kind, *others = self.schema[name]
        arguments = [rng.choice(["_", *(v for v in known if known[v] is other)]) for other in others]
        functions = ["count", f"distinct({value})"] + [f"{f}({value})" for f in ("sum", "avg", "min", "max") if kind.name in ("int", "decimal")]
        more = f", {self.body({**known, value: kind}, 2)}" if depth == 0 and rng.random() < 0.5 else ""
        return f"aggregate({rng.choice(functions)}, ({name}({', '.join([value, *arguments])}){more}), {result}), {test}"

    def clause(self):
        self.n_variables = 0
        known = {f"H{i}": kind for i, kind in enumerate(self.head)}
        return f"t({', '.join(known)}) :- {self.body(known, 0)}"
