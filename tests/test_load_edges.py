"""`load` on values that are easy to mistake, and on files that are far wider or longer than usual."""

import pytest


def load(db, text, *arguments, **options):
    return db.load(text, "--as", "t", *arguments, name="t.csv", **options).stderr


def load_column(db, values):
    said = load(db, "id\tv\n" + "".join(f"{n}\t{value}\n" for n, value in enumerate(values)))
    return [value for value, in db.sql("SELECT v FROM t ORDER BY id")], said


@pytest.mark.parametrize("written", [
    ["4012888888881881", "4.11111E+15"], ["17", "4,11111E+15"], ["A17", "4.11111e+15", "B18", "C19"], ["00123", "5E+11"],
])
def test_an_id_that_a_spreadsheet_has_rounded_gets_a_warning(sqlite, written):
    assert f"warning: {sqlite.folder}/t.csv:3: column v has '{written[1]}'" in load_column(sqlite, written)[1]


@pytest.mark.parametrize("written", [["1.5E+03", "2E+10"], ["6.02E+23", "1E+30"], ["0.25", "4.11111E+15"], ["1.23456789012E+11"]])
def test_other_numbers_with_exponents_get_none(sqlite, written):
    values, said = load_column(sqlite, written)
    assert values == [float(value) for value in written] and "warning" not in said


@pytest.mark.parametrize("written,numbers", [
    (["$12.50", "$-", "($3)"], [12.5, 0, -3]), ([" $1,200.00 ", " $ -   "], [1200, 0]), (["7,50 €", "– €"], [7.5, 0]),
])
def test_an_accountants_dash_is_zero(sqlite, written, numbers):
    values, said = load_column(sqlite, written)
    assert values == numbers and "t.csv:3: column v has an accountant's zero" in said


@pytest.mark.parametrize("written", [["$5", "€-"], ["5%", "-%"], ["$5", "$"], ["$5", "$--"], ["$5", "($"]])
def test_other_signs_without_a_number_are_text(sqlite, written):
    assert load_column(sqlite, written)[0] == written


@pytest.mark.parametrize("header", ["", "call,note\n"])
def test_the_name_decides_whether_a_line_is_a_row_or_a_fact_with_a_comment(sqlite, header):
    lines = "f(x) # a,b\ng(y) % c,d\n"
    load(sqlite, header + lines, "--header" if header else "--no-header")
    assert sqlite.rows("t") == {("f(x) # a", "b"), ("g(y) % c", "d")}
    sqlite.load("f(x) % a,b\n", "--no-header", name="t.txt")
    assert "holds facts" in sqlite.load("g(x, y) % a,b\n", "--no-header", name="t.csv").stderr
    assert sqlite.rows("tbl_f_1Args") == {("x",)} and sqlite.rows("tbl_g_2Args") == {("x", "y")}


def test_a_first_row_that_only_looks_like_units_counts_for_the_types(sqlite):
    load(sqlite, "size,kind\nmol,kg\n7,box\nS,bag\nXL,tin\n")
    assert sqlite.sql("SELECT size FROM t ORDER BY rowid") == [("mol",), ("7",), ("S",), ("XL",)]
    assert "3 rows (size TEXT" in sqlite.load("size,n\nm,\n1,1\n2,5\n", name="u.csv").stdout


def test_a_total_in_the_middle_counts_for_the_types(sqlite):
    assert "4 rows (k TEXT" in sqlite.load("k,n\n1,2\n2,3\nTotal,5\n3,9\n", name="t.csv").stdout


def test_a_repeated_header_with_a_long_name_is_left_out(sqlite):
    header = "id," + "How satisfied were you with " * 3 + "it?\n"
    assert "left out a row that repeats the header" in load(sqlite, header + "1,5\n" + header + "2,4\n")
    assert sqlite.rows("t") == {(1, 5), (2, 4)}


def test_an_apostrophe_does_not_expose_quoted_text_to_tidying(sqlite):
    sqlite.load("p('it\\'s – so', 'a’b').\np(O'Brien, 'c–d').\np(x,\u00a0'e–f').\n")
    assert sqlite.rows("tbl_p_2Args") == {("it's – so", "a’b"), ("O'Brien", "c–d"), ("x", "e–f")}


@pytest.mark.parametrize("name", ["table", "module"])
def test_a_negative_example_may_be_named_like_a_declaration(sqlite, name):
    sqlite.load(f":- module(m, [p/2]).\n:- table(p/2).\n:- table p/2.\n{name}(a, 1).\n:- {name}(b, 2).\n", "--as", "yes", "--negatives-as", "no")
    assert sqlite.rows("yes") == {("a", 1)} and sqlite.rows("no") == {("b", 2)}


def test_a_negative_constant_in_a_task_is_shown_with_its_backticks(sqlite):
    sqlite.load("n(-1). n(0). yes(-1).")
    task = "low-N(:n)\ntbl_n_1Args-N(i:n)\nTYPE_CONSTANTS-n-{}-0\nPositiveTable-tbl_yes_1Args\n"
    assert "as in `-1`" in sqlite.run("learn", sqlite.file("a.task", task.format("-1")), status=2).stderr
    sqlite.run("learn", sqlite.file("b.task", task.format("`-1`")))
    assert sqlite.rows("vw_low") == {(-1,)}


def wide(n_columns, value):
    return ",".join(f"c{n}" for n in range(n_columns)) + "\n" + ",".join([value] * n_columns) + "\n"


def test_a_thousand_columns_load_and_one_more_is_refused(sqlite):
    load(sqlite, wide(1000, "7"))
    assert sqlite.rows("t") == {(7,) * 1000}
    assert "t.csv:1: a row may have at most 1000 fields" in load(sqlite, wide(1001, "7"), "--replace", status=2)


def test_a_row_that_the_server_cannot_hold_is_named_with_its_file(mariadb):
    said = load(mariadb, wide(1000, "word"), status=1)
    assert "t.csv: " in said and "t would have 1000 columns" in said and not mariadb.objects()


def test_too_many_columns_in_all_are_refused(sqlite):
    facts = "".join(f"p{n}({','.join('1' * 1000)}).\n" for n in range(2000))
    assert "data.pl:101: the tables of one load may have at most 100000 columns" in sqlite.load(facts, status=2).stderr


def test_rows_that_wait_for_many_tables_all_arrive(sqlite):
    sqlite.load("".join(f"p{table}({row}, {'x' * 20000}).\n" for row in range(10) for table in range(50)))
    assert all(sqlite.sql(f"SELECT SUM(arg1), COUNT(*) FROM tbl_p{table}_2Args") == [(45, 10)] for table in range(50))


@pytest.mark.parametrize("fact,value", [
    ("p(" + "–" * 300000 + ").", "-" * 300000), ("p(" + "f(" * 300000 + "a" + ")" * 300001 + ".", "f(" * 300000 + "a" + ")" * 300000),
], ids=["dashes", "nested"])
def test_a_very_long_fact_loads(sqlite, fact, value):
    sqlite.load(fact)
    assert sqlite.rows("tbl_p_1Args") == {(value,)}


def test_a_statement_goes_on_over_many_empty_lines(sqlite):
    sqlite.load("p(a," + "\n" * 300000 + "b)\n", "--no-header")
    assert sqlite.rows("tbl_p_2Args") == {("a", "b")}


def test_too_many_joined_rules_are_refused(sqlite):
    rules = " + ".join(["p(X) :- q(X)"] * 60000)
    assert "data.pl:2:1: '+' may join at most 1000 rules" in sqlite.load(f"q(a).\n{rules}.", status=2).stderr


@pytest.mark.slow  # past 2,048 names GLib keeps its outgrown tables, which the sanitizer takes for a leak
def test_a_long_chain_of_rules_is_left_out_with_its_end(sqlite):
    sqlite.file("chain.f", "t(a).")
    chain = "".join(f"p{n}(X) :- p{n + 1}(X).\n" for n in range(4000))
    said = sqlite.load(":- modeh(1, t(+a)).\n:- modeb(1, q(+a)).\nq(a).\n" + chain, name="chain.b").stderr
    assert said.count("which is left out") == 3999 and "left out p3999/1: it needs p4000/1, which has no facts" in said
