"""`load` on facts and CSV."""

import datetime
from decimal import Decimal

import pytest

import thesis


def exact(rows):
    """SQLite hands back numbers as floats and dates as text."""
    def value(v):
        return Decimal(str(v)) if isinstance(v, float) else v.isoformat() if isinstance(v, datetime.date) else v
    return {tuple(map(value, row)) for row in rows}


def test_the_thesis_dialect_names_tables_and_columns(every):
    done = every.load("male(Person)\nmale(John)\nmale(Scott)\nparent(Parent, Child)\nparent(John, Scott)\n")
    assert "thesis's dialect" in done.stderr
    assert every.objects() == {"tbl_male_1Args", "tbl_parent_2Args"}
    assert every.rows("tbl_male_1Args") == {("John",), ("Scott",)}
    assert (every.columns("tbl_parent_2Args"), every.rows("tbl_parent_2Args")) == (["Parent", "Child"], {("John", "Scott")})


def test_prolog_loses_no_fact(every):
    done = every.load("""% people
        :- dynamic likes/2.
        likes(ann, 'Tea, green'). likes(Bob, 'it''s\\\\').  /* likes(nobody,
        nothing). */ likes(cy,
            f(a, [1, 2])).
        likes(dee).""")
    assert "Prolog" in done.stderr
    assert every.rows("tbl_likes_2Args") == {("ann", "Tea, green"), ("Bob", "it's\\"), ("cy", "f(a,[1,2])")}
    assert every.rows("tbl_likes_1Args") == {("dee",)}


def test_columns_get_fitting_types(every):
    every.load("code,count,big,price,day,mixed,note\n"
               '007,-3,9223372036854775807,0.10,2020-02-29,1,"two\nlines 🦉"\n'
               "12,40,1,-1234567.125,1999-12-31,x,\n"
               "13,?,,NA,,2,NA\n", name="things.csv")
    assert exact(every.rows("tbl_things_7Args")) == {
        ("007", -3, 9223372036854775807, Decimal("0.1"), "2020-02-29", "1", "two\nlines 🦉"),
        ("12", 40, 1, Decimal("-1234567.125"), "1999-12-31", "x", None),
        ("13", None, None, None, None, "2", "NA"),
    }


def test_long_decimals_stay_exact(db):
    db.load("n(0.12345678901234567890123).\nn(123456789012345678901234).\n")
    assert {Decimal(n) for n, in db.rows("tbl_n_1Args")} == {Decimal("0.12345678901234567890123"), Decimal("123456789012345678901234")}


def test_letter_case_and_long_text_are_kept(db):
    db.load(f"w(ann). w('Ann'). w('{'long ' * 2000}!').")
    assert db.count('(SELECT DISTINCT arg1 FROM "tbl_w_1Args") x') == 3
    assert ("long " * 2000 + "!",) in db.rows("tbl_w_1Args")


@pytest.mark.parametrize("text,flag,rows", [
    ("p(Name).\np(ann).\n", "--header", {("ann",)}),
    ("p(Ann)\np(Bob)\n", "--no-header", {("Ann",), ("Bob",)}),
])
def test_header_flags_override_the_full_stop(sqlite, text, flag, rows):
    sqlite.load(text, flag)
    assert sqlite.rows("tbl_p_1Args") == rows


@pytest.mark.parametrize("text", ["age(Ann, 31)\nage(Bob, 40)\n", "parent(Ann, Bob)\nparent(Bob, Cy)\n", "same(Ann, Ann)\n"])
def test_a_first_fact_that_cannot_be_a_header_is_not_lost_as_one(sqlite, text):
    assert "--no-header" in sqlite.load(text, status=2).stderr
    assert sqlite.objects() == set()


def test_examples_go_to_named_tables_with_the_same_types(db):
    db.load("active(007).\n:- active(12).\n", "--as", "yes", "--negatives-as", "no")
    assert (db.rows("yes"), db.rows("no")) == ({("007",)}, {("12",)})


def test_an_existing_table_needs_append_or_replace(db):
    db.load("p(Name, Size)\np(a, 1)\n")
    assert "--append" in db.load("p(b, 2).", status=2).stderr
    db.load("p(b, 2).", "--append")
    db.load("p(Name, Size)\np(c, 3)\n", "--append")
    db.load(f"p({'d' * 99}, 4.25)\n", "--append")
    assert exact(db.rows("tbl_p_2Args")) == {("a", 1), ("b", 2), ("c", 3), ("d" * 99, Decimal("4.25"))}
    assert "--replace" in db.load("p(e, '007').", "--append", status=2).stderr
    db.load("p(e, '007').", "--replace")
    assert db.rows("tbl_p_2Args") == {("e", "007")}
    assert db.objects() == {"tbl_p_2Args"}


def test_csv_is_appended_by_column_name(db):
    db.table("mine", "a INTEGER, b VARCHAR(5)", [(1, "x")])
    db.load("b;a\ny;2\n", "--as", "mine", "--append", name="more.csv")
    assert db.rows("mine") == {(1, "x"), (2, "y")}


def test_tables_can_be_replaced_under_a_published_view(db):
    thesis.load_family(db)
    db.learn(thesis.MOTHER)
    db.load("female(Person)\nfemale(Scott)\n", "--replace")
    assert db.rows("vw_mother") == {("Scott", "Ann"), ("Scott", "Diana")}


@pytest.mark.parametrize("name,text,message", [
    ("a.pl", "p(a).\nq(b).\np(c\n", "a.pl:3:4: expected ',' or ')'"),
    ("a.pl", "p(a).\np(b)\np(c).\n", "a.pl:2: this fact does not end in a full stop"),
    ("a.pl", "p(a).\np('b).\n", "a.pl:2:3: this quote is never closed"),
    ("a.pl", "p(a).\np(b,,c).\n", "a.pl:2:5: expected an argument"),
    ("a.pl", "p(a).\n:- p(b).\n", "--negatives-as"),
    ("a.pl", "% nothing\n", "nothing to load"),
    ("a.pl", b"p(a).\n\x00\x01", "not a text file"),
    ("a.csv", "x,y\n1,2\n3\n", "a.csv:3: this row has 1 field, but the first has 2"),
    ("a.csv", 'x,y\n1,"2\n3,4\n', "a.csv:2: a quote in this row is never closed"),
])
def test_a_malformed_file_is_refused_with_its_place(db, name, text, message):
    assert message in db.load(text, name=name, status=2).stderr
    assert db.objects() == set()


def test_a_row_that_the_server_refuses_undoes_the_whole_load(every):
    every.table("tbl_q_1Args", "n INTEGER PRIMARY KEY", [(-1,)])
    every.load("p(a).\n" + "".join(f"q({n}).\n" for n in [*range(60000), -1]), "--append", status=1)
    assert every.objects() == {"tbl_q_1Args"}
    assert every.rows("tbl_q_1Args") == {(-1,)}


@pytest.mark.parametrize("encode", [
    lambda text: text.encode("utf-8-sig"), lambda text: text.encode("utf-16"), lambda text: text.encode("utf-16-be"),
    lambda text: text.encode("cp1252"), lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.replace("\n", "\r").encode(), lambda text: text.rstrip().encode(),
], ids=["bom", "utf-16", "utf-16-bare", "windows-1252", "crlf", "cr", "no-final-newline"])
@pytest.mark.parametrize("name,text", [("p.facts", "p(Name, Size)\np(Zoë, 1)\n"), ("p.csv", "Name,Size\nZoë,1\n")])
def test_encodings_and_line_endings_give_the_same_rows(sqlite, encode, name, text):
    sqlite.load(encode(text), name=name)
    assert (sqlite.columns("tbl_p_2Args"), sqlite.rows("tbl_p_2Args")) == (["Name", "Size"], {("Zoë", 1)})


def test_a_pipe_can_be_loaded(sqlite):
    sqlite.run("load", "-", input="p(a).\np(b).\n")
    assert sqlite.rows("tbl_p_1Args") == {("a",), ("b",)}


def test_loaded_tables_are_indexed(mysql):
    mysql.load("p(a, 1, x).")
    assert {row[4] for row in mysql.sql('SHOW INDEX FROM "tbl_p_3Args"') if row[3] == 1 and row[2] != "PRIMARY"} == {"arg1", "arg2", "arg3"}


def test_a_column_may_have_the_name_of_the_invisible_key(db):
    db.load("hornview_row_id,word\n7,a\n7,b\n", "--as", "t", name="t.csv")
    db.load("p(N, W) :- t(N, W).")
    assert db.columns("t") == ["hornview_row_id", "word"]
    assert db.rows("vw_p_2Args") == {(7, "a"), (7, "b")}


def test_list_lines_up_names_in_any_script(sqlite):
    sqlite.load("p(a). yes(a). no(b).")
    widths = {"plain": 5, "größe": 5, "顧客": 4}
    for name in widths:
        sqlite.learn("t-x\ntbl_p_1Args-x(i)\nPositiveTable-tbl_yes_1Args\nNegativeTable-tbl_no_1Args", "--name", name, "--min-positives", 1)
    lines = sqlite.run("list").stdout.splitlines()[1:]
    assert {line.split()[0]: 25 - line[len(line.split()[0]):].index(line.split()[1]) for line in lines} == widths
