"""An evaluator of printed clauses by plain backtracking, with nothing in common with hornview's.

A table is a list of rows. A value is None, a Decimal, or a string in which equal values are spelled
alike. `fold` brings a rule's text constant into that form.
"""

import operator
import re
from decimal import Decimal

TOKEN = re.compile(r"'(?:\\.|[^'\\])*'|-?\d+(?:\.\d+)?|\w+|:-|\\\+|\\=|=<|>=|[<>=(),]")
OPERATORS = {"=": operator.eq, "\\=": operator.ne, "<": operator.lt, "=<": operator.le, ">": operator.gt, ">=": operator.ge}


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

    def literal(self):
        if self.accept("\\+"):
            if not self.accept("("):
                return "not", [self.literal()]
            body = self.several(self.literal)
            assert self.accept(")")
            return "not", body
        if self.tokens[1] != "(":
            left = self.term()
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
    values = [binding[term] if isinstance(term, Variable) else term for term in arguments]
    return values[0] is None if name == "is_null" else None not in values and OPERATORS[name](*values)


def solvable(body, binding, tables):
    for position, (name, terms) in enumerate(body):
        if name in tables:
            rest = body[:position] + body[position + 1:]
            extended = (unify(terms, row, binding) for row in tables[name])
            return any(solvable(rest, more, tables) for more in extended if more is not None)
    return all(holds(test, binding, tables) for test in body)


def covered(text, examples, tables, fold=str):
    """The distinct examples that the clause covers."""
    (_, head), body = parse(text, fold)
    bindings = {example: unify(head, example, {}) for example in examples if None not in example}
    return {example for example, binding in bindings.items() if binding is not None and solvable(body, binding, tables)}
