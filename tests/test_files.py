"""Files as people save them give the same result as clean ones, or a message."""

import datetime
from decimal import Decimal

import pytest

from harness import ROOT, clauses

CLEAN = "name,price,day\nZoë,1.5,2020-03-25\nBo,1234.25,2021-01-02\nAl,,\n"
ROWS = {("Zoë", Decimal("1.5"), datetime.date(2020, 3, 25)), ("Bo", Decimal("1234.25"), datetime.date(2021, 1, 2)), ("Al", None, None)}
SPELLINGS = {
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "grouped digits": CLEAN.replace(",", ";").replace("1234.25", "1.234,25").replace("1.5", "1,5"),
    "tabs": CLEAN.replace(",", "\t"),
    "title": "Prices of 2021\n\n" + CLEAN,
    "padded title": "Prices of 2021,,\n" + CLEAN,
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "comment": "# exported, by hand\n" + CLEAN,
    "empty rows": CLEAN.replace("\nBo", "\n,,\n\nBo") + ",,\n",
    "spaces": CLEAN.replace(",", " , "),
    "markers": CLEAN.replace("Al,,", "Al,N/A,?"),
    "day first": CLEAN.replace("2020-03-25", "25.03.2020").replace("2021-01-02", "02.01.2021"),
    "month first": CLEAN.replace("2020-03-25", "3/25/2020").replace("2021-01-02", "1/2/2021"),
    "month names": CLEAN.replace("2020-03-25", "25-Mar-2020").replace("2021-01-02", "2 Jan 2021"),
    "windows": CLEAN.replace("\n", "\r\n").strip().encode("cp1252"),
    "utf-16": CLEAN.encode("utf-16"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_each_spelling_of_a_csv_file_gives_the_same_table(mysql, spelling):
    mysql.load(SPELLINGS[spelling], "--as", "t", name="t.csv")
    assert mysql.columns("t") == ["name", "price", "day"] and mysql.rows("t") == ROWS


@pytest.mark.parametrize("value,option,readings", [
    ("01/02/2020", "--date-order", {"dmy": "2020-02-01", "mdy": "2020-01-02"}),
    ("1,234", "--decimal", {"comma": "1.234", "point": "1234"}),
])
def test_an_ambiguous_value_names_the_option_that_settles_it(mysql, value, option, readings):
    text = f"name\tvalue\na\t{value}\n"
    assert option in mysql.load(text, name="t.csv", status=2).stderr and not mysql.objects()
    for choice, expected in readings.items():
        mysql.load(text, "--as", choice, option, choice, name="t.csv")
        assert str(mysql.sql(f"SELECT value FROM {choice}")[0][0]) == expected


def test_a_task_pasted_from_a_pdf_learns_the_same(sqlite):
    family = ROOT / "examples/family"
    sqlite.run("load", family / "family.facts")
    sqlite.run("load", "--as", "mother_positiveExamples", "--negatives-as", "mother_negativeExamples", family / "mother.examples")
    clean = (family / "mother.task").read_text()
    pasted = clean.replace("-", " – ").replace("PositiveTable", "POSITIVETABLE").replace("\n", " \r\n\r\n").encode("utf-16")
    ini = sqlite.file("my.ini", "[Search]\r\nMAX–DEPTH = “2”")
    assert clauses(sqlite.learn(pasted, "--config", ini)) == ["mother(A, B) :- parent(A, B), female(A)"]


@pytest.mark.parametrize("name,text,limit", [
    ("line.pl", f"p({'a' * 1_100_000}).", "longer"),
    ("wide.csv", "x," * 1001 + "x\n", "1000"),
    # GLib keeps its outgrown tables of names on purpose, which the leak checker would report.
    pytest.param("tables.pl", "".join(f"p{number}(a).\n" for number in range(2001)), "2000", marks=pytest.mark.slow),
    ("long.pl", "q(a).\np(A) :- " + ", ".join(["q(A)"] * 61) + ".", "60"),
], ids=["line", "arity", "tables", "clause"])
def test_past_a_limit_nothing_is_loaded(sqlite, name, text, limit):
    assert limit in sqlite.load(text, name=name, status=2).stderr and not sqlite.objects()


def test_the_raw_financial_files_load_whole(mysql, data):
    files = sorted((data / "financial/raw").glob("*.asc"))
    for file in files:
        mysql.run("load", "--as", file.stem, file)
    assert {file.stem: mysql.count(f'"{file.stem}"') for file in files} == {
        "account": 4500, "card": 892, "client": 5369, "disp": 5369, "district": 77, "loan": 682, "order": 6471}
    assert mysql.sql("SELECT A12, A15 FROM district WHERE A1 = 69") == [(None, None)]
    assert [type(value) for value in mysql.sql("SELECT A12, A15 FROM district WHERE A1 = 1")[0]] == [Decimal, int]
    assert [type(value) for value in mysql.sql("SELECT amount, payments, status FROM loan")[0]] == [int, Decimal, str]
