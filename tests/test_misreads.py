"""What `load` could get wrong in silence is read as what it is, or is named with its line."""

import bz2
import gzip
import io
import lzma
import subprocess
import tarfile
import zipfile

import pytest

from harness import ENGINES


def load(db, text, *arguments, name="t.csv", **options):
    return db.load(text, "--as", "t", *arguments, name=name, **options).stderr


def load_column(db, values, *arguments):
    """Returns what the column `v` holds, in order, and what `load` said."""
    said = load(db, "id\tv\n" + "".join(f"{n}\t{value}\n" for n, value in enumerate(values)), *arguments)
    return [value for value, in db.sql("SELECT v FROM t ORDER BY id")], said


@pytest.mark.parametrize("written,numbers,note", [
    (["$12.50", "-$7", "$-3", "$1,200", "0"], [12.5, -7, -3, 1200, 0], ":2: column v holds amounts of money: '$12.50' is read as 12.50"),
    (["$1,200", "$7"], [1200, 7], "commas between thousands"),
    (["1.234,50 €", "7\u00a0€"], [1234.5, 7], "money"),
    (["CHF 1'200.50", "3 CHF"], [1200.5, 3], "money"),
    (["R$ 9,90", "R$ 12"], [9.9, 12], "money"),
    (["12%", "-7.5 %", "+3%", "0"], [12, -7.5, 3, 0], "percentages: '12%' is read as 12"),
    (["5", "(1,200.50)", "7.25-"], [5, -1200.5, -7.25], ":3: column v has an accountant's negative numbers"),
    (["($5)", "$ (6)", "$0"], [-5, -6, 0], "'($5)' is read as -5"),
    (["1.5", "NaN"], [1.5, None], "1 marker"),
])
def test_an_amount_is_read_as_its_number(sqlite, written, numbers, note):
    values, said = load_column(sqlite, written)
    assert values == numbers and note in said


@pytest.mark.parametrize("written,culprit", [
    (["1.5", "inf", "2.5"], 1), (["$5", "€6", "$7"], 1), (["$5", "€6", "£7"], 0), (["12%", "0.5", "7%"], 1),
    (["12 kg", "7 kg"], 0), (["1.2k", "3M", "800"], 0), (["<5", "<0.1", ">90", "7"], 0), (["(1)", "(2)"], 0),
    (["USD100", "USD200"], 0), (["12EUR", "13EUR"], 0), (["1_000", "2_000"], 0), (["Mar-20", "Apr-21"], 0), (["inf", "-inf", "1"], 0),
    (["1,23,456", "12,34,567"], 0), (["１．５", "２"], 0), (["+5", "+7", "+1", "-2"], 0),
    (["0.12345678901234567890123", "1"], 0),
    ([f"word{n}" for n in range(60)] + [str(n) for n in range(200)], 0),
    ([str(n) if n % 10 else f"about {n}" for n in range(1, 300)], 9),
    (["1", "2", "unknown", "unknown", "unknown"], 2),
    (["2020-03-25 10:00 EST", "2020-03-26 10:00 EST"], 0), (["Wed, 25 Mar 2020", "Thu, 26 Mar 2020"], 0),
    (["2024-01-01 09:00-10:00", "2024-01-02 11:00-12:00"], 0), (["2020-02-28", "2020-02-30", "2020-03-01"], 1),
])
def test_numbers_and_dates_that_stay_text_get_a_warning_with_an_example(sqlite, written, culprit):
    values, said = load_column(sqlite, written)
    assert values == written
    assert any(f"t.csv:{culprit + 2}: column v is text" in line and f"'{written[culprit]}'" in line
               for line in said.splitlines() if "warning" in line), said


def test_ordinary_text_gets_no_warning(sqlite):
    text = "title,seat,version,zip,grade,n\nUp,12A,1.2.3,01234,2-,1\nBig,3B,1.10.0,00501,C,2\nTotal Recall,7C,2.0.1,02134,A,4\nIt,9F,3.1.4,07030,B,5\n"
    assert "warning" not in load(sqlite, text) and sqlite.count("t") == 4


def test_a_fact_keeps_its_spelling_and_gets_the_warning(sqlite):
    said = sqlite.load("cost(a, $5). cost(b, $6).\nage(a, 9). age(b, 100).\nage(c, unknown).\ncode(a, '12').").stderr
    assert sqlite.rows("tbl_cost_2Args") == {("a", "$5"), ("b", "$6")}
    assert ":1: column arg2 is text: '$5'" in said and ":3: column arg2 is text, because 'unknown'" in said and said.count("warning") == 2


def test_times_with_a_zone_are_stored_in_utc(db):
    values, said = load_column(db, ["2020-03-25T10:00:00Z", "2020-03-01T00:30:15+02:00", "2020-12-31 22:00:00-0330", "2020-03-25 10:00:00+01"])
    assert list(map(str, values)) == ["2020-03-25 10:00:00", "2020-02-29 22:30:15", "2021-01-01 01:30:00", "2020-03-25 09:00:00"]
    assert "stored in UTC" in said and "warning" not in said


@pytest.mark.parametrize("written,stored,warning", [
    (["25/03/45", "27/03/71"], ["2045-03-25", "1971-03-27"], "'25/03/45' is read as 2045-03-25"),
    (["1 May 1999", "25-Mar-68"], ["1999-05-01", "2068-03-25"], ":3: column v has years without a century"),
    (["2020-03-25 10:00", "2020-03-25 10:00+01:00"], ["2020-03-25 10:00:00", "2020-03-25 09:00:00"], "on only some values"),
    (["1.0e40", "1.2345678901234567890123"], [1e40, pytest.approx(1.2345678901234568)], "is rounded"),
])
def test_a_guess_is_shown_with_its_result(sqlite, written, stored, warning):
    values, said = load_column(sqlite, written)
    assert values == stored and any(warning in line and "warning" in line for line in said.splitlines())


def test_a_spreadsheets_day_numbers_get_a_warning(sqlite):
    assert "column order_date is loaded as numbers, but '43915'" in load(sqlite, "order_date,pay\n43915,43915\n44198,44198\n")


def test_a_first_row_of_amounts_or_dates_is_not_lost_in_silence(sqlite):
    assert load(sqlite, "ann,$5,2020-03-25\nbo,$6,2020-03-26\n").count("has a name like its values; use --no-header") == 2


def test_more_digits_than_a_decimal_holds_get_a_warning(mariadb):
    values, said = load_column(mariadb, ["1", "7" * 70])
    assert values == ["1", "7" * 70] and "warning" in said and "t.csv:3: column v is text" in said


BODY = "north,5,1.5\nsouth,6,2.25\nwest,8,4\n"
SALES = "region,n,kg\n" + BODY
ROWS = {("north", 5, 1.5), ("south", 6, 2.25), ("west", 8, 4)}


@pytest.mark.parametrize("text,word", [
    (SALES + "Total,19,7.75\n", "t.csv:5: left out the last row"),
    (SALES + ",,\nGRAND TOTAL:,19,\n\n", "t.csv:6: left out the last row"),
    (SALES + "All regions,19,7.75\n", "t.csv:5: left out the last row"),
    (SALES + "Summe,,7.75\n", "t.csv:5: left out the last row"),
    ("region,n,kg\n,pcs,kg\n" + BODY, "t.csv:2: left out the row under the header"),
    ("region,n,kg\n(name),[1],(in tons)\n" + BODY, "t.csv:2: left out the row under the header"),
    ("region,n,kg\n------,---,---\n" + BODY, "t.csv:2: left out the row under the header"),
    ("Sales of the 24\" monitor\n" + SALES, "passed over 1 line"),
    ("Sales,,\n,Figures,\n" + SALES, "passed over 2 lines"),
    (SALES.replace("south", "region,n,kg\nsouth"), "t.csv:3: left out a row that repeats the header"),
    (SALES.replace("south", "# checked\n# twice\nsouth"), "t.csv:3: left out a comment, which starts with # (and 1 more"),
    (SALES.replace("south", ",,\nsouth"), "t.csv:3: left out an empty row"),
])
def test_a_row_that_is_no_data_is_left_out_aloud(sqlite, text, word):
    assert word in load(sqlite, text)
    assert sqlite.columns("t") == ["region", "n", "kg"] and sqlite.rows("t") == ROWS


def test_padded_lines_above_the_header_are_passed_over(sqlite):
    assert "passed over 2 lines" in load(sqlite, "Exported:,2023-07-05,,\nWho,,Figures,\na,b,c,d\nx,y,1,2\nz,y,4,4\n")
    assert sqlite.columns("t") == list("abcd") and sqlite.count("t") == 2


@pytest.mark.parametrize("text,line", [
    (SALES + "Total,20,9\n", 5), (SALES + "Average,6.33,2.58\n", 5), (SALES + ",19,\n", 5), (SALES + "Yhteensä,19,7.75\n", 5),
    (SALES + "Total sales,20,\n", 5), (SALES + "Source: the ledger,,\n", 5), (SALES.replace("west", "Subtotal,11,3.75\nwest"), 4),
    ("region,n,kg\nTotal,19,7.75\n" + BODY, 2), ("region,n,kg\nname,count,weight\n" + BODY, 2), ("name\nann\nname\nbo\n", 3),
    ("shop,n\nShell,2\nBP,3\nTotal Wine,5\n", 4), ("who,size\n,M\nann,38\nbo,40\ncy,42\n", 2), ("id,h,w\n-,-,-\n1,170,60\n2,160,50\n", 2),
])
def test_a_row_that_may_be_no_data_is_loaded_with_a_warning(sqlite, text, line):
    assert f"t.csv:{line}: loaded th" in load(sqlite, text)
    assert sqlite.count("t") == text.count("\n") - 1


@pytest.mark.parametrize("text", ["name,,,\nann,paris,red,x\nbo,rome,blue,y\ncy,oslo,red,z\n", ",,q1,q2\nnorth,ann,yes,no\nsouth,bob,1,2\n"])
def test_a_title_that_may_be_a_header_with_gaps_gets_a_warning(sqlite, text):
    assert "warning" in load(sqlite, text, "-q") and "took line 2 for the header" in load(sqlite, text, "--replace")


def test_a_doubtful_amount_needs_no_option_for_a_column_of_text(sqlite):
    load(sqlite, "id,price\n1,unknown\n")
    load(sqlite, "id,price\n2,€1.234\n", "--append")
    assert sqlite.rows("t") == {(1, "unknown"), (2, "€1.234")}


def test_line_breaks_in_quotes_are_kept_as_written(db):
    load(db, 'id,note\r\n1,"one\r\ntwo"\r\n2,"a\rb\nc\r"\r\n')
    assert db.rows("t") == {(1, "one\r\ntwo"), (2, "a\rb\nc\r")}


@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_stray_quote_is_part_of_the_value(sqlite, delimiter):
    items = ['24" monitor', "cable", '27"', 'the "best" one', '"Best" buy', 'a ""b']
    said = load(sqlite, "item,id,note\n".replace(",", delimiter) + "".join(f'{item}{delimiter}{n}{delimiter}"x,\ny"\n' for n, item in enumerate(items)))
    assert sqlite.rows("t") == {(item, n, "x,\ny") for n, item in enumerate(items)} and "t.csv:2: kept a quote" in said


def test_a_quote_that_takes_in_the_next_rows_is_noticed(sqlite):
    assert "t.csv:2: a quoted value starts here" in load(sqlite, 'id,item\n1,"big\n2,cable\n3,27"\n')
    assert "t.csv:2: a quoted field starts in this row" in load(sqlite, 'id,item\n1,"big\n2,24" monitor\n', "--replace", status=2)
    assert "backslash" in load(sqlite, 'id,item\n1,"24\\" monitor"\n', "--replace", status=2)


@pytest.mark.parametrize("name,text", [
    ("p.csv", "p(a, 1).\np(b, 2).\n"), ("p.tsv", "% two, of them\np(a,1).\np(b,2).\n"), ("p.txt", "p (a, 1).\tp (b, 2).\n"),
    ("p.txt", "name(s),size (cm)\na,1\nb,2\n"), ("p.txt", "% of all,size\na,1\nb,2\n"),
])
def test_facts_and_csv_are_told_apart_by_what_they_hold(sqlite, name, text):
    sqlite.load(text, name=name)
    assert sqlite.rows("tbl_p_2Args") == {("a", 1), ("b", 2)}


def test_a_title_does_not_turn_facts_into_csv(sqlite):
    assert "p.txt:1" in sqlite.load("Parents, children\np(a, b).\np(b, c).\n", name="p.txt", status=2).stderr


def test_gzip_loads_from_a_file_and_from_a_pipe(sqlite):
    rows = [(n, n * n) for n in range(9000)]
    packed = gzip.compress("a,b\n".encode("utf-16")) + gzip.compress("".join(f"{a},{b}\n" for a, b in rows).encode("utf-16-le"))
    sqlite.load(packed, name="squares.csv.gz")
    subprocess.run(sqlite.command("load", "-"), input=gzip.compress(b"p(a).\n"), check=True, capture_output=True)
    assert sqlite.rows("tbl_squares_2Args") == set(rows) and sqlite.rows("tbl_p_1Args") == {("a",)}
    assert "cut short" in load(sqlite, packed[:-20], status=2) and "damaged" in load(sqlite, packed + b"more", status=2)


def zipped(name, content="a,b\n"):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return out.getvalue()


FOREIGN = {
    "Excel workbook (xlsx)": zipped("xl/workbook.xml"),
    "workbook (ods)": zipped("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
    "workbook (xls)": bytes.fromhex("d0cf11e0a1b11ae1") + bytes(100),
    "zip archive": zipped("a.csv"), "tar archive": gzip.compress(tarfile.TarInfo("a.csv").tobuf()),
    "bzcat": bz2.compress(b"a,b\n"), "xzcat": lzma.compress(b"a,b\n"), "--sqlite FILE": b"SQLite format 3\0",
    "JSON": '{"a": 1, "b": 2}\n{"a": 3, "b": 4}\n', "HTML": "<html><table><tr><td>1,5</td></tr></table></html>",
}


@pytest.mark.parametrize("words", FOREIGN)
def test_another_format_is_named_whatever_the_file_is_called(sqlite, words):
    said = load(sqlite, FOREIGN[words], status=2)
    assert words in said and ("workbook" not in words or "Save As" in said) and not sqlite.objects()


AGES = "age(ann, 9). age(bob, 100). age(cy, unknown).\n"


def test_a_background_rule_may_not_order_text_against_a_number(db):
    said = db.load(AGES + "old(P) :- age(P, N), N > 65.", status=2).stderr
    assert "data.pl:2" in said and "N is text (column arg2), and cannot be compared with the number 65" in said and not db.objects()
    db.load(AGES + "late(P) :- age(P, N), N > '65'.\nnine(P) :- age(P, N), N = 9.")
    assert db.rows("vw_late_1Args") == {("ann",), ("cy",)} and db.rows("vw_nine_1Args") == {("ann",)}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("body", ["age(A, N), 65 =< N", "age(A, N), N between 65 and 120", "age(A, _), \\+ (age(A, N), N < 65)"])
def test_nor_may_a_rule_that_is_scored_or_given(sqlite, engine, body):
    sqlite.load(AGES + "yes(bob). no(ann).")
    task = sqlite.file("t.task", "old-P\ntbl_age_2Args-P(i)-N(nc)\nPositiveTable-tbl_yes_1Args\nNegativeTable-tbl_no_1Args")
    rules = sqlite.file("t.rules", f"old(A) :- {body}.")
    for command in (["score", task, rules], ["learn", task, "--from", rules]):
        assert "cannot be compared with the number 65" in sqlite.run(*command, "--engine", engine, status=2).stderr


def test_numbers_printed_from_floating_point_compare_as_numbers(db):
    db.load("w(a, 9.5). w(b, 100.30000000000001). w(c, 100.3).\nbig(P) :- w(P, N), N > 65.\nbigger(P) :- w(P, N), N > 100.3.")
    assert db.rows("vw_big_1Args") == {("b",), ("c",)} and db.rows("vw_bigger_1Args") == {("b",)}
