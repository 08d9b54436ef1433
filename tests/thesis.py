"""The thesis's task files, and the data that they run on."""

MOTHER = """SCHEMA_NAME-Family
tbl_mother_2Args-Mother-Child
tbl_female_1Args-Person(ion)
tbl_parent_2Args-Parent(ion)-Child(ion)
PositiveTable-mother_positiveExamples
NegativeTable-mother_negativeExamples
"""

ANCESTOR = """tbl_ancestor_2Args-Ancestor-Child+
tbl_parent_2Args-Parent(ion)-Child(ion)
PositiveTable-anc_positiveTable
NegativeTable-anc_negativeTable
"""

MUTAGENESIS = """SCHEMA_NAME-mutagenesis
tbl_act_2Args-compound
tbl_atm_5Args-compound(f)-atom(fon)-element(c)-atomType(c)-charge(c)
tbl_bond_4Args-compound(f)-atom1(fon)-atom2(fon)-bondType(c)
PositiveTable-mutagenesis_positive
NegativeTable-negativeTable
"""

CHESS = """SCHEMA_NAME-Chess
tbl_zero_6Args-whiteKingColumn-whiteKingRow-whiteRookColumn-whiteRookRow-
blackKingColumn-blackKingRow
tbl_chess_6Args-whiteKingColumn(con)-whiteKingRow(con)-whiteRookColumn(con)-
whiteRookRow(con)-blackKingColumn(con)-blackKingRow(con)
PositiveTable-positiveTable
NegativeTable-negativeTable
"""
CHESS_HEADER = "whiteKingColumn,whiteKingRow,whiteRookColumn,whiteRookRow,blackKingColumn,blackKingRow\n"

PEOPLE = ["Ann", "Diana", "Linda", "John", "Scott"]
FEMALES = ["Ann", "Diana", "Linda"]
PARENTS = [("Diana", "Linda"), ("Ann", "John"), ("Scott", "Ann"), ("Scott", "Diana")]
MOTHERS = [("Diana", "Linda"), ("Ann", "John")]


def facts(predicate, header, rows):
    return "".join(f"{predicate}({', '.join(map(str, row))})\n" for row in [header, *rows])


def load_family(db):
    """Tables 3.1 to 3.4."""
    db.load(facts("female", ["Person"], [[name] for name in FEMALES]) + facts("parent", ["Parent", "Child"], PARENTS))
    others = [(a, b) for a in PEOPLE for b in PEOPLE if (a, b) not in MOTHERS]
    db.load(facts("mother", ["Mother", "Child"], MOTHERS), "--as", "mother_positiveExamples")
    db.load(facts("mother", ["NotMother", "Child"], others), "--as", "mother_negativeExamples")


def load_mutagenesis(db, data):
    db.run("load", data / "mutagenesis/atom_bond.pl")
    db.run("load", "--as", "mutagenesis_positive", "--negatives-as", "negativeTable",
           *sorted((data / "mutagenesis/folds").glob("*.pl")))


def load_chess(db, data, depth):
    positions = [line.rsplit(",", 1) for line in (data / "krk/krkopt.data").read_text().split()[1:]]
    for table, wanted in [("tbl_chess_6Args", (True, False)), ("positiveTable", (True,)), ("negativeTable", (False,))]:
        rows = "".join(f"{squares}\n" for squares, label in positions if (label == depth) in wanted)
        db.load(CHESS_HEADER + rows, "--as", table, name="chess.csv")
