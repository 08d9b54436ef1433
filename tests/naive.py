"""An evaluator of printed clauses by plain backtracking, with nothing in common with hornview's.

A table is a list of rows. A value is None, a Decimal, or a string in which equal values are spelled
alike. `fold` brings a rule's text constant into that form.
"""

import operator
import re
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

TOKEN = re.compile(r"'(?:\\.|[^'\\])*'|-?\d+(?:\.\d+)?|\w+|:-|\\\+|\\=|=<|>=|[<>=(),/\[\]]")
OPERATORS = {"=": operator.eq, "\\=": operator.ne, "<": operator.lt, "=<": operator.le, ">": operator.gt, ">=": operator.ge,
             "in": lambda value, *others: value in others, "between": lambda value, low, high: low <= value <= high}


class Variable(str):
    pass


class Parser:
    def __init__(self, text, fold):
        self.tokens = TOKEN.findall(text)
        self.fold = fold

    def accept(self, token):
        return self.tokens[:1] == [token] and self.tokens.pop(0)

    def term(self):
        token = self.tokens.pop(0)
        if token == "_":
            return Variable(f"_{len(self.tokens)}")
        if token[0].isupper():
            return Variable(token)
        if token[0] == "'":
            return self.fold(re.sub(r"\\(.)", r"\1", token[1:-1]))
        return self.fold(token) if token[0].isalpha() else Decimal(token)

    def several(self, item):
        items = [item()]
        while self.accept(","):
            items.append(item())
        return items

    def group(self):
        if not self.accept("("):
            return [self.literal()]
        body = self.several(self.literal)
        assert self.accept(")")
        return body

    def literal(self):
        if self.accept("\\+"):
            return "not", self.group()
        if self.accept("aggregate"):
            assert self.accept("(")
            function = self.tokens.pop(0)
            value = self.accept("(") and [self.term(), self.accept(")")][0]
            assert self.accept(",") and self.accept("(")
            body = self.several(self.literal)
            assert self.accept(")") and self.accept(",")
            return "aggregate", [function, value, body, self.term(), self.accept(")")][:4]
        if self.accept("at_least"):
            needed, _, _ = self.term(), self.accept("of"), self.accept("[")
            return "at_least", [needed, self.several(self.group), self.accept("]")][:2]
        if self.tokens[1] != "(":
            left = self.term()
            if self.accept("in"):
                return "in", [left, *(self.accept("[") and self.several(self.term)), self.accept("]")][:-1]
            if self.accept("between"):
                return "between", [left, self.term(), self.accept("and") and self.term()]
            if self.accept("is"):
                return "is", [left, self.term(), self.accept("/") and self.term()]
            return self.tokens.pop(0), [left, self.term()]
        name, _ = self.tokens.pop(0), self.accept("(")
        arguments = self.several(self.term)
        assert self.accept(")")
        return name, arguments


def parse(text, fold=str):
    parser = Parser(text, fold)
    head = parser.literal()
    assert parser.accept(":-")
    body = parser.several(parser.literal)
    assert not parser.tokens
    return head, body


def unify(terms, row, binding):
    binding = dict(binding)
    for term, value in zip(terms, row):
        if isinstance(term, Variable) and term not in binding:
            binding[term] = value
        elif value is None or value != (binding[term] if isinstance(term, Variable) else term):
            return None
    return binding


def holds(test, binding, tables):
    name, arguments = test
    if name == "not":
        return not solvable(arguments, binding, tables)
    if name == "at_least":
        return sum(solvable(body, binding, tables) for body in arguments[1]) >= arguments[0]
    values = [binding[term] if isinstance(term, Variable) else term for term in arguments]
    return values[0] is None if name == "is_null" else None not in values and OPERATORS[name](*values)


def aggregate(function, value, body, binding, tables):
    found = list(solutions(body, binding, tables))
    values = [solution[value] for solution in found if value and solution[value] is not None]
    if function in ("count", "distinct"):
        return len(found) if function == "count" else len(set(values))
    if function in ("min", "max"):
        return {"min": min, "max": max}[function](values, default=None)
    total = sum(values, Decimal(0))
    if function == "avg" and not values:
        return None
    return (total if function == "sum" else total / len(values)).quantize(Decimal("0.0001"), ROUND_HALF_UP)


def days_between(first, second):
    if None in (first, second) or "0000-00-00" in (first, second):
        return None
    return (date.fromisoformat(second) - date.fromisoformat(first)).days


def weekday(day):
    return day and f"{date.fromisoformat(str(day)):%A}"


def solutions(body, binding, tables):
    """Relations go first, and then the rest in order."""
    if not body:
        yield binding
        return
    position = next((position for position, (name, _) in enumerate(body) if name in tables), 0)
    name, arguments = body[position]
    if name in tables:
        extended = (unify(arguments, row, binding) for row in tables[name])
    elif name == "aggregate":
        extended = [{**binding, arguments[3]: aggregate(*arguments[:3], binding, tables)}]
    elif name == "is":
        part, whole = binding[arguments[1]], binding[arguments[2]]
        extended = [{**binding, arguments[0]: Decimal(part) / whole if part is not None and whole else None}]
    elif name == "days_between":
        extended = [{**binding, arguments[2]: days_between(binding[arguments[0]], binding[arguments[1]])}]
    else:
        extended = [binding] if holds((name, arguments), binding, tables) else []
    for more in extended:
        if more is not None:
            yield from solutions(body[:position] + body[position + 1:], more, tables)


def solvable(body, binding, tables):
    return any(True for _ in solutions(body, binding, tables))


def covered(text, examples, tables, fold=str):
    """The distinct examples that the clause covers."""
    (_, head), body = parse(text, fold)
    bindings = {example: unify(head, example, {}) for example in examples if None not in example}
    return {example for example, binding in bindings.items() if binding is not None and solvable(body, binding, tables)}
