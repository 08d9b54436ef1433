"""The public problems that come with ten folds, in Aleph's format and in FOIL's."""

import re
from dataclasses import dataclass
from pathlib import Path

Fact = tuple[str, tuple[str, ...]]

STRUCTURE = """:- modeh(1, active(+drug)).
:- modeb(*, atm(+drug, -atomid, #element, #int, -real)).
:- modeb(*, bond(+drug, -atomid, -atomid, #int)).
:- modeb(*, gteq(+real, #real)).
:- modeb(*, lteq(+real, #real)).
gteq(X, Y) :- number(X), (var(Y) -> Y = X ; X >= Y).
lteq(X, Y) :- number(X), (var(Y) -> Y = X ; X =< Y).
"""
PROPERTIES = """:- modeb(1, logp(+drug, -real)).
:- modeb(1, lumo(+drug, -real)).
:- modeb(1, ind1(+drug, #flag)).
:- modeb(1, inda(+drug, #flag)).
"""


@dataclass
class Fold:
    positives: list[str]  # facts, without their full stops
    negatives: list[str]


@dataclass
class Problem:
    name: str
    program: str  # modes and background, all in one
    folds: list[Fold]

    def training(self, number: int) -> Fold:
        rest = self.folds[:number] + self.folds[number + 1:]
        return Fold([fact for fold in rest for fact in fold.positives], [fact for fold in rest for fact in fold.negatives])

    def write(self, stem: Path, examples: Fold, settings: str = "") -> Path:
        """Writes Aleph's three files, and returns the first."""
        stem.with_suffix(".f").write_text("".join(f"{fact}.\n" for fact in examples.positives))
        stem.with_suffix(".n").write_text("".join(f"{fact}.\n" for fact in examples.negatives))
        stem.with_suffix(".b").write_text(settings + self.program)
        return stem.with_suffix(".b")

    def modes(self, keyword: str) -> list[Fact]:
        return [parse(mode) for mode in re.findall(rf"^:- {keyword}\([^,]*, ?(.*)\)\.", self.program, re.M)]


def parse(fact: str) -> Fact:
    name, _, inside = fact.replace(" ", "").partition("(")
    return name, tuple(re.findall(r"[^,()]+(?:\((?:[^()]|\([^()]*\))*\))?", inside[:-1]))


def statements(text: str, prefix: str = "") -> list[str]:
    return re.findall(rf"^{prefix}([a-z]\w*\([^:\n]*\))\.\s*$", text, re.M)


def mutagenesis(data: Path, with_properties: bool) -> Problem:
    folder = data / "mutagenesis"
    files = ["atom_bond", *(["logp", "lumo", "ind1", "inda"] if with_properties else [])]
    facts = sorted((fact for name in files for fact in statements((folder / f"{name}.pl").read_text())), key=lambda fact: parse(fact)[0])
    texts = [(folder / f"folds/s{number}.pl").read_text() for number in range(1, 11)]
    problem = Problem("mutagenesis" if with_properties else "atoms_and_bonds", STRUCTURE + PROPERTIES * with_properties,
                      [Fold(statements(text), statements(text, ":- *")) for text in texts])
    problem.program += "".join(f":- determination(active/1, {name}/{len(types)}).\n" for name, types in problem.modes("modeb"))
    problem.program += "".join(f"{fact}.\n" for fact in facts)
    return problem


def alzheimer(data: Path, name: str) -> Problem:
    folder = data / "alzheimer"
    program = (folder / f"{name}.b").read_text().replace(":- [background].", (folder / "background.pl").read_text())
    return Problem(name, program, [Fold(*(statements((folder / f"folds/{name}{number}.{kind}").read_text()) for kind in "fn"))
                                   for number in range(1, 11)])


def public(data: Path) -> list[Problem]:
    return [mutagenesis(data, True), alzheimer(data, "amine"), alzheimer(data, "toxic"), mutagenesis(data, False)]


def for_foil(problem: Problem, training: Fold, test: Fold) -> str:
    """The type real is continuous, and the values of a type that the modes mark with # are theory constants."""
    target, head = problem.modes("modeh")[0]
    facts = [parse(fact) for fact in statements(problem.program)]
    modes = {name: types for name, types in problem.modes("modeb") if any(name == fact[0] for fact in facts)} | {target: head}
    examples = [parse(fact) for fold in problem.folds for fact in fold.positives + fold.negatives]
    values: dict[str, set[str]] = {}

    def spell(fact: Fact) -> str:
        cells = [value if kind[1:] == "real" else kind[1:] + re.sub(r"\W", "_", value) for kind, value in zip(modes[fact[0]], fact[1])]
        for kind, cell in zip(modes[fact[0]], cells):
            values.setdefault(kind[1:], set()).add("*" * (kind[0] == "#") + cell)
        return ",".join(cells) + "\n"

    def heading(name: str) -> str:
        return f"{name}({','.join(kind[1:] for kind in modes[name])})"

    def rows(listed: list[str], mark: str = "") -> str:
        return "".join(spell(parse(fact)).replace("\n", f"{mark}\n") for fact in listed)

    for example in examples:
        spell(example)
    text = f"{heading(target)}\n{rows(training.positives)};\n{rows(training.negatives)}.\n"
    for name, kinds in modes.items():
        key = "".join("#" if kind[0] == "+" else "-" for kind in kinds)
        if name != target:
            text += f"*{heading(name)} {key}\n" + "".join(spell(fact) for fact in facts if fact[0] == name) + ".\n"
    types = "".join("real: continuous.\n" if kind == "real" else f"#{kind}: " + ",\n".join(sorted(cells)) + ".\n" for kind, cells in values.items())
    return f"{types}\n{text}\n{target}\n{rows(test.positives, ': +')}{rows(test.negatives, ': -')}.\n"
