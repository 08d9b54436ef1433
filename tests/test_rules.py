"""Background rules as views, recursive ones included."""

import contextlib
import random
import shutil
import subprocess

import pytest

import thesis
from harness import MYSQL_FAMILY, clauses, missing

PEOPLE = """male(Person)\nmale(Adam)\nmale(John)\nfemale(Person)\nfemale(Eve)\nfemale(Ann)
parent(Parent, Child)\nparent(Adam, Ann)\nparent(Eve, Ann)\nparent(Eve, John)\nparent(Ann, Sue)\nparent(John, Tom)\n"""

# Section 3.1.2: each rule, its view's name, and the SQL that the thesis prints for it.
EXAMPLES = [
    ("mother(Mother, Child) :- female(Mother), parent(Mother, Child)", "vw_mother_2args_12_female1_parent12",
     'SELECT f."Person", p."Child" FROM "tbl_female_1Args" f JOIN "tbl_parent_2Args" p ON f."Person" = p."Parent"'),
    ("grandmother(Grandmother, Grandchild) :- female(Grandmother),\nparent(Grandmother, Z), parent(Z, Grandchild)",
     "vw_grandmother_2args_12_female1_parent13_parent32",
     'SELECT p."Parent", q."Child" FROM "tbl_female_1Args" f, "tbl_parent_2Args" p, "tbl_parent_2Args" q'
     ' WHERE f."Person" = p."Parent" AND p."Child" = q."Parent"'),
    ("father(Father, Child) :- male(Father), parent(Adam, Child)", "vw_father_2args_12_male1_parentc2_",
     'SELECT m."Person", p."Child" FROM "tbl_male_1Args" m, "tbl_parent_2Args" p WHERE p."Parent" = \'Adam\''),
    ("father(Father, Child) :- male(Father)", "vw_father_2args_12_male1", 'SELECT "Person", NULL FROM "tbl_male_1Args"'),
]

REACH = "reach(X, Y) :- link(X, Y).\nreach(X, Y) :- link(X, Z), reach(Z, Y).\n"


def forms(result):
    return {view["view"]: view["form"] for view in result["views"]}


def load(db, text, *arguments):
    return db.json("load", *arguments, db.file("rules.pl", text))


@pytest.mark.parametrize("rule,name,sql", EXAMPLES, ids=["mother", "grandmother", "constant", "missing-variable"])
def test_the_thesis_examples_return_what_their_sql_does(every, rule, name, sql):
    [view] = load(every, PEOPLE + rule)["views"]
    assert view["view"] == f"vw_{rule.split('(')[0]}_2Args"
    assert view["rules"][0]["view"].startswith(name)
    assert every.rows(view["view"]) == every.rows(view["rules"][0]["view"]) == set(every.sql(sql)) != set()
    assert every.columns(view["view"]) == rule[rule.index("(") + 1:rule.index(")")].split(", ")


def test_a_lone_name_is_a_constant_only_in_the_thesis_dialect(sqlite):
    sqlite.load(PEOPLE)
    assert "Adam occurs only once" in sqlite.load("a(Child) :- parent(Adam, Child)\nb(Y) :- parent(const_Eve, Y), parent(newVar1, Y), male(M1)").stderr
    sqlite.load("c(Child) :- parent(Adam, Child).")
    assert [sqlite.rows(f"vw_{name}_1Args") for name in "abc"] == [{("Ann",)}, {("Ann",), ("John",)}, {("Ann",), ("John",), ("Sue",), ("Tom",)}]


def test_rules_come_in_any_order_with_comparisons_negation_and_facts(db):
    db.load("""
        notable(X, old) :- senior(X).
        notable(X, 'no child') :- age(X, _), \\+ parent(X, _).
        notable(zed, listed).
        senior(X) :- age(X, A), A >= 65.5.
        senior(X) :- parent(X, Y), parent(Y, _).
        older(X, Y) :- age(X, A), age(Y, B), A > B, Y \\= cy, Z = 1, age(Y, Z).
        age(ann, 70). age(bob, 60). age(cy, 30). age(dee, 1).
        parent(bob, cy). parent(cy, dee).
    """)
    assert db.rows("vw_notable_2Args") == {("ann", "old"), ("bob", "old"), ("ann", "no child"), ("dee", "no child"), ("zed", "listed")}
    assert db.rows("vw_older_2Args") == {("ann", "dee"), ("bob", "dee"), ("cy", "dee")}


def test_long_view_names_are_shortened_and_stay_apart(db):
    name = "a_rather_long_predicate_name"
    [view] = load(db, f"{name}(a, b). p(X) :- {name}(X, Y), {name}(X, Z), {name}(X, Y). p(X) :- {name}(X, Y), {name}(X, Z), {name}(Y, X).")["views"]
    assert [db.rows(rule["view"]) for rule in view["rules"]] == [{("a",)}, set()]


def test_rules_are_replaced_only_on_request_and_can_be_dropped(db):
    db.load(PEOPLE + "p(X) :- male(X)\nq(X) :- p(X)\n")
    assert "--replace" in db.load("p(X) :- female(X)", status=2).stderr
    assert "load the rules of both together" in db.load("p(X) :- q(X)", "--replace", status=2).stderr
    db.load("p(X) :- female(X)", "--replace")
    assert db.rows("vw_q_1Args") == {("Eve",), ("Ann",)}
    assert "vw_q_1Args needs vw_p_1Args" in db.run("drop", "p", status=2).stderr
    db.run("drop", "q")
    db.run("drop", "vw_p_1Args")
    assert not [name for name in db.objects() if name.startswith("vw_")]


@pytest.mark.parametrize("engine", ["sql", "memory"])
def test_a_view_stands_on_a_table_line(db, engine):
    thesis.load_family(db)
    db.load("mum(Mum, Kid) :- female(Mum), parent(Mum, Kid)")
    result = db.learn(thesis.MOTHER.replace("tbl_female_1Args-Person(ion)", "vw_mum_2Args-Mum(i)-Kid(i)"), "--engine", engine)
    assert clauses(result) == ["mother(A, B) :- mum(A, B)"]


@pytest.mark.parametrize("rule,message", [
    ("q(X) :- p(X), absent(X).", "data.pl:3: undefined predicate absent/1"),
    ("q(X) :- p(X, X).", "data.pl:3: undefined predicate p/2"),
    ("q(X) :- p(X), \\+ r(X).\nr(X) :- q(X).", "data.pl:3: negation through recursion"),
    ("q(X) :- p(X), !.", "data.pl:3:15: the cut (!) has no meaning in SQL"),
    ("q(Y) :- n(X), Y is X + 1.", "data.pl:3:17: arithmetic with 'is'"),
    ("q(X) :- n(X), X * 2 > 3.", "data.pl:3:17: arithmetic"),
    ("q(X) :- p(X), write(X), nl.", "data.pl:3:15: input or output"),
    ("q(X) :- p([X|_]).", "data.pl:3:11: a list, term or sum with a variable inside"),
    ("q(X) :- p(X) ; n(X).", "one clause for each alternative"),
    ("q(X) :- p(X), n(X).", "data.pl:3: X is text"),
    ("q(X) :- n(X), X > tall.", "'tall' does not fit"),
    ("q(X) :- p(X), Y > 1.", "Y is tested, but nothing gives it a value"),
])
def test_a_bad_rule_is_refused_and_nothing_changes(db, rule, message):
    assert message in db.load(f"p(a). n(1).\ngood(X) :- p(X).\n{rule}\n", status=2).stderr
    assert db.objects() == set()


def test_base_plus_recursive_is_read_and_follows_new_rows(every):
    result = load(every, PEOPLE + "ancestor(Ancestor, Child) :- parent(Ancestor, Child) +\n"
                                  "ancestor(Ancestor, Child) :- parent(Ancestor, Z), ancestor(Z, Child)\n")
    assert forms(result) == {"vw_ancestor_2Args": "fixpoint table" if every.server == "mysql57" else "recursive view"}
    every.insert("tbl_parent_2Args", [("Sue", "Uma")])
    every.run("refresh", "ancestor")
    assert {a for a, child in every.rows("vw_ancestor_2Args") if child == "Uma"} == {"Sue", "Ann", "Adam", "Eve"}


PROGRAMS = {
    "same-generation": (["sg"], True, "sg(X, Y) :- link(P, X), link(P, Y).\nsg(X, Y) :- link(P, X), sg(P, Q), link(Q, Y).\n"),
    "two-steps": (["t"], True, "t(X, Y) :- link(X, Y).\nt(X, Y) :- t(X, Z), hop(Z, Y).\nt(X, Y) :- hop(X, Z), t(Z, Y), X \\= Y.\n"),
    "non-linear": (["t"], False, "t(X, Y) :- link(X, Y).\nt(X, Y) :- t(X, Z), hop(Z, W), t(W, Y).\n"),
    "mutual": (["odd", "even"], False, "odd(X, Y) :- link(X, Y).\nodd(X, Y) :- link(X, Z), even(Z, Y).\neven(X, Y) :- link(X, Z), odd(Z, Y).\n"),
}


def prolog_rows(folder, program, predicates):
    swipl = shutil.which("swipl") or missing("SWI-Prolog")
    path = folder / "tabled.pl"
    path.write_text(f":- table {', '.join(p + '/2' for p in predicates)}.\n{program}")
    goals = [f"forall({predicate}(X, Y), format('{predicate} ~w ~w~n', [X, Y]))" for predicate in predicates]
    printed = subprocess.run([swipl, "-q", "-g", ", ".join(goals), "-t", "halt", path], capture_output=True, text=True, check=True).stdout
    rows = [line.split() for line in printed.splitlines()]
    return {predicate: {(x, y) for name, x, y in rows if name == predicate} for predicate in predicates}


@pytest.mark.parametrize("name", PROGRAMS)
def test_recursion_gives_the_rows_of_tabled_prolog(every, name):
    predicates, linear, rules = PROGRAMS[name]
    rng = random.Random(name)
    edges = {"link": [(0, 1), (1, 2), (2, 0)], "hop": []}
    for predicate, pairs in edges.items():
        pairs += [(rng.randrange(24), rng.randrange(24)) for _ in range(20)]
    program = "".join(f"{p}(n{a}, n{b}).\n" for p in edges for a, b in edges[p]) + rules
    result = load(every, program)
    assert set(forms(result).values()) == {"recursive view" if linear and every.server != "mysql57" else "fixpoint table"}
    for predicate, rows in prolog_rows(every.folder, program, predicates).items():
        assert every.rows(f"vw_{predicate}_2Args") == rows
        assert 25 < len(rows) < 24 * 24


def test_a_recursive_view_is_as_wide_as_its_widest_branch(db):
    db.table("first", "a VARCHAR(1), n INTEGER", [("a", 1)])
    db.table("step", "a VARCHAR(30), b VARCHAR(30), n DECIMAL(14,2)", [("a", "a much longer name", "12345678901.5")])
    db.load("r(X, N) :- first(X, N).\nr(Y, N) :- r(X, _), step(X, Y, N).")
    assert {(a, float(n)) for a, n in db.rows("vw_r_2Args")} == {("a", 1), ("a much longer name", 12345678901.5)}


def test_a_fixpoint_with_null_ends(db):
    db.table("link", "a INTEGER, b INTEGER", [(1, 2), (2, 1), (2, None)])
    db.load("t(X, Y) :- link(X, Y).\nt(X, Y) :- t(X, Z), t(Z, Y).")
    assert db.rows("vw_t_2Args") == {(x, y) for x in (1, 2) for y in (1, 2, None)}


@pytest.mark.slow
def test_a_chain_of_1100_links_is_complete_for_a_plain_client(db):
    db.load("".join(f"link({n}, {n + 1}).\n" for n in range(1100)))
    done = db.load(REACH)
    assert db.count('"vw_reach_2Args"') == 1100 * 1101 // 2
    assert ("deeper than a reader's default limit" in done.stderr) == (db.server in ("mariadb", "mysql"))


FROM_ZERO = "far(Y) :- link(0, Y).\nfar(Y) :- far(X), link(X, Y).\n"


@pytest.mark.parametrize("length,form", [(990, "recursive view"), (1001, "fixpoint table"), (1002, "fixpoint table")])
def test_the_form_follows_the_servers_limit(mysql, length, form):
    mysql.table("link", "a INTEGER PRIMARY KEY, b INTEGER", [(n, n + 1) for n in range(length)])
    assert forms(load(mysql, FROM_ZERO)) == {"vw_far_1Args": form}
    assert mysql.count('"vw_far_1Args"') == length


@pytest.mark.parametrize("engine", ["sql", "memory"])
def test_a_view_that_has_grown_too_deep_is_counted_whole_and_mended_by_refresh(mysql, engine):
    mysql.table("link", "a INTEGER PRIMARY KEY, b INTEGER", [(0, 1)])
    mysql.load(FROM_ZERO)
    mysql.insert("link", [(n, n + 1) for n in range(1, 1200)])
    with pytest.raises(Exception, match="3636") if mysql.server == "mysql" else contextlib.nullcontext():
        assert mysql.count('"vw_far_1Args"') < 1200
    mysql.table("yes", "n INTEGER", [(1,), (1200,)])
    mysql.table("no", "n INTEGER", [(1201,)])
    task = "t-n\nvw_far_1Args-Y(i)\nPositiveTable-yes\nNegativeTable-no"
    assert mysql.score(task, "t(A) :- far(A)", "--engine", engine)["train"] == {"tp": 2, "fp": 0, "fn": 0, "tn": 1}
    assert "grown deeper" in mysql.run("refresh", "far").stderr
    assert mysql.count('"vw_far_1Args"') == 1200


def test_one_call_copes_with_data_that_has_grown_too_deep(mysql):
    mysql.table("link", "a INTEGER PRIMARY KEY, b INTEGER", [(0, 1)])
    mysql.load(FROM_ZERO + "odd(X) :- far(X), X > 1198.\nodd(X) :- odd(Y), odd(Z), link(X, Y), X > 1196, Z > Y.\n")
    mysql.insert("link", [(n, n + 1) for n in range(1, 1200)])
    limit = "SELECT @@cte_max_recursion_depth" if mysql.server == "mysql" else "SELECT @@max_recursive_iterations"
    mysql.sql("CALL hornview_refresh('vw_odd_1Args')")
    assert mysql.rows("vw_odd_1Args") == {(1197,), (1198,), (1199,), (1200,)}
    assert mysql.count('"vw_far_1Args"') == 1200 and mysql.sql(limit) == [(1000,)]
    mysql.run("drop", "odd")
    mysql.run("drop", "far")
    assert mysql.objects() == {"link", "hornview_objects", "hornview_steps"}


@pytest.mark.parametrize("comment", ["", "hornview, edition 2"])
def test_a_refresh_replaces_an_earlier_edition_of_the_procedures(mysql, comment):
    mysql.load("link(a, b).\nt(X, Y) :- link(X, Y).\nt(X, Y) :- t(X, Z), t(Z, Y).\n")
    mysql.sql("DROP PROCEDURE hornview_refresh")
    mysql.sql(f"CREATE PROCEDURE hornview_refresh(wanted VARCHAR(64)) COMMENT '{comment}' SIGNAL SQLSTATE '45000'")
    mysql.run("refresh", "t")
    mysql.insert("tbl_link_2Args", [("b", "c")])
    mysql.sql("CALL hornview_refresh('vw_t_2Args')")
    assert len(mysql.rows("vw_t_2Args")) == 3


@pytest.mark.parametrize("server", MYSQL_FAMILY)
def test_one_call_refreshes_a_view_and_the_tables_beneath_it(connect, server):
    db = connect(server)
    db.load("link(a, b). link(b, c).\n" + PROGRAMS["mutual"][2] + "both(X, Y) :- even(X, Y).\nboth(X, Y) :- both(X, Z), both(Z, Y).\n")
    assert db.rows("vw_both_2Args") == {("a", "c")}
    db.insert("tbl_link_2Args", [("c", "d"), ("d", "e")])
    db.sql("CALL hornview_refresh('vw_both_2Args')")
    assert db.rows("vw_both_2Args") == {("a", "c"), ("b", "d"), ("c", "e"), ("a", "e")}
    with pytest.raises(Exception, match="no view of that name"):
        db.sql("CALL hornview_refresh('absent')")


def test_refresh_also_forgets_rows(db):
    db.load("link(a, b). link(b, c).\nt(X, Y) :- link(X, Y).\nt(X, Y) :- t(X, Z), t(Z, Y).\ntop(X) :- t(X, c).")
    db.sql("""DELETE FROM "tbl_link_2Args" WHERE arg1 = 'a'""")
    assert "filled again" in db.run("refresh", "top").stdout
    assert db.rows("vw_top_1Args") == {("b",)}
    db.run("drop", "top")
    db.run("drop", "t")
    assert db.objects() == {"tbl_link_2Args", "hornview_objects", "hornview_steps"}


def test_new_rules_keep_the_columns_that_other_views_read(db):
    db.load("e(a, b). e(b, c). p(X, Y) :- e(X, Y). q(X) :- p(X, _).")
    db.load("p(Y, X) :- e(Y, X).", "--replace")
    assert db.rows("vw_q_1Args") == {("a",), ("b",)}


def test_predicates_that_define_each_other_are_replaced_and_dropped_together(db):
    db.load("e(a, b). e(b, c). m(X) :- e(X, b). m(X) :- k(X). k(Y) :- m(X), e(X, Y).")
    for rule in ("k(X) :- e(X, c).", "m(X) :- e(X, c)."):
        assert "load the rules of both together" in db.load(rule, "--replace", status=2).stderr
    db.run("drop", "k")
    assert db.objects() == {"tbl_e_2Args", "hornview_objects", "hornview_steps"}


def test_a_constant_takes_the_type_of_the_column_that_it_meets(db):
    db.table("t", "k VARCHAR(5), v VARCHAR(5)", [("1", "x"), ("01", "y")])
    db.load("p(X, V) :- t(X, V), X = 1. p(X, V) :- t(X, V), X = '01'.")
    assert db.rows("vw_p_2Args") == {("1", "x"), ("01", "y")}


@pytest.mark.parametrize("facts,flag,warning", [
    ("e(3, 4).", "--append", "vw_t_2Args is out of date until 'hornview refresh vw_t_2Args'"),
    ("e(3, 4.4).", "--append", "vw_t_2Args was made for the old columns of tbl_e_2Args"),
    ("e(From, To)\ne(3, 4)", "--replace", "vw_top_1Args was made for the old columns of tbl_e_2Args"),
    ("top(9).", "--append", "vw_top_1Args will hold these facts only once its rules are loaded again"),
])
def test_a_load_names_the_views_that_it_leaves_behind(mysql, facts, flag, warning):
    mysql.load("e(1, 2). t(X, Y) :- e(X, Y). t(X, Y) :- t(X, Z), t(Z, Y). top(X) :- t(X, _).")
    assert warning in mysql.load(facts, flag).stderr


def test_hornviews_own_tables_cannot_be_loaded_over(sqlite):
    sqlite.load("p(a). q(X) :- p(X).")
    assert "hornview's own" in sqlite.load("p(b).", "--replace", "--as", "hornview_objects", status=2).stderr


CLOSURE = "rd(X, Y) :- d(X, Y).\nrd(X, Y) :- rd(X, Z), rd(Z, Y).\n"
LINEAR_CLOSURE = "rd(X, Y) :- d(X, Y).\nrd(X, Y) :- rd(X, Z), d(Z, Y).\n"


def test_a_fixpoint_holds_all_64_bits(mysql):
    most = 2 ** 64 - 1
    mysql.table("d", "x BIT(64), y BIT(64)", [(1, most), (most, 2)])
    mysql.load(CLOSURE)
    assert mysql.rows("vw_rd_2Args") == {(1, most), (most, 2), (1, 2)}


@pytest.mark.parametrize("backend", ["mysql", "postgresql"])
def test_a_rule_may_pass_over_a_document_but_not_use_it(connect, backend):
    db = connect(backend)
    db.table("doc", "id INTEGER, body JSON", [(1, "[1]"), (2, None)])
    for rule in ("p(B) :- doc(_, B).", "p(A) :- doc(A, B), \\+ doc(2, B).", "p(A) :- doc(A, '[1]')."):
        assert "data.pl:1: doc.body is of a type that no rule can use" in db.load(rule, status=2).stderr
    db.load("p(A) :- doc(A, _).\nq(A) :- doc(A, B), is_null(B).")
    assert (db.rows("vw_p_1Args"), db.rows("vw_q_1Args")) == ({(1,), (2,)}, {(2,)})


@pytest.mark.parametrize("server", MYSQL_FAMILY)
@pytest.mark.parametrize("rules", [CLOSURE, LINEAR_CLOSURE], ids=["table", "view"])
@pytest.mark.parametrize("narrow,wide,a,b,c", [
    ("DECIMAL(5,1)", "DECIMAL(7,3)", "3", "4.1", "4.126"),
    ("INTEGER", "DECIMAL(7,3)", "3", "4", "4.126"),
    ("DATETIME", "DATETIME(3)", "2020-01-01", "2020-01-02", "2020-01-02 00:00:00.250"),
    ("VARCHAR(1)", "VARCHAR(9)", "a", "b", "bcd"),
    ("ENUM('a', 'b')", "ENUM('a', 'b', 'bcd')", "a", "b", "bcd"),
])
def test_a_refresh_refuses_a_widened_column_until_the_rules_are_loaded_again(connect, server, rules, narrow, wide, a, b, c):
    db = connect(server)
    db.table("d", f"x {narrow}, y {narrow}", [(b, b)])
    db.load(rules + "top(X) :- rd(X, _).")
    db.sql(f"ALTER TABLE d MODIFY y {wide}")
    db.insert("d", [(a, c)])
    said = db.run("refresh", "top", status=2).stderr
    assert "vw_rd_2Args was made before d.y was widened" in said and "load its rules again" in said
    with pytest.raises(Exception, match="load or learn vw_rd_2Args again: it was made before d.y"):
        db.sql("CALL hornview_refresh('vw_top_1Args')")
    db.load(rules, "--replace")
    db.run("refresh", "top")
    assert db.rows("vw_rd_2Args") == db.rows("d")


def test_a_change_that_still_fits_does_not_stop_a_refresh(mysql):
    mysql.table("d", "x ENUM('a', 'b'), y ENUM('a', 'b'), remark CHAR(1)", [("a", "b", "")])
    mysql.load("rd(X, Y) :- d(X, Y, _).\nrd(X, Y) :- rd(X, Z), rd(Z, Y).")
    mysql.sql("ALTER TABLE d MODIFY y ENUM('a', 'b', 'c'), MODIFY remark TEXT")
    mysql.insert("d", [("b", "c", "long")])
    mysql.run("refresh", "rd")
    assert mysql.rows("vw_rd_2Args") == {("a", "b"), ("b", "c"), ("a", "c")}


def test_a_task_refuses_a_view_that_its_data_has_outgrown(mysql):
    mysql.table("d", "x VARCHAR(1), y VARCHAR(1)", [("a", "b")])
    mysql.table("yes", "x VARCHAR(9)", [("a",)])
    mysql.table("no", "x VARCHAR(9)", [("b",)])
    mysql.load(LINEAR_CLOSURE)
    mysql.learn("t-x\nvw_rd_2Args-X(i)-Y(n)\nPositiveTable-yes\nNegativeTable-no", "--min-positives", 1)
    mysql.sql("ALTER TABLE d MODIFY y VARCHAR(9)")
    for status, *command in ((2, "explain", "t", "a"), (2, "report", "t"), (5, "check", "t")):
        assert "vw_rd_2Args was made before d.y was widened" in mysql.run(*command, status=status).stderr


def test_steps_without_checks_refresh_and_name_the_view_that_is_too_narrow(mysql):
    mysql.table("d", "x VARCHAR(1), y VARCHAR(1)", [("a", "b")])
    mysql.load(CLOSURE)
    mysql.sql("DELETE FROM hornview_steps WHERE phase = 'check'")
    mysql.sql("ALTER TABLE d MODIFY y VARCHAR(9)")
    mysql.insert("d", [("b", "c")])
    mysql.run("refresh", "rd")
    assert len(mysql.rows("vw_rd_2Args")) == 3
    mysql.insert("d", [("b", "cde")])
    assert "no longer fit the columns of vw_rd_2Args" in mysql.run("refresh", "rd", status=1).stderr


def test_the_procedure_works_under_safe_updates_and_commits_first(mysql):
    mysql.table("d", "x INTEGER, y INTEGER", [(1, 2)])
    mysql.load(CLOSURE)
    for statement in ("SET sql_safe_updates = 1", "BEGIN", "INSERT INTO d VALUES (2, 3)"):
        mysql.sql(statement)
    with pytest.raises(Exception, match="no view of that name"):
        mysql.sql("CALL hornview_refresh('absent')")
    mysql.sql("CALL hornview_refresh('vw_rd_2Args')")
    assert mysql.rows("vw_rd_2Args") == {(1, 2), (2, 3), (1, 3)}
    assert mysql.sql("SELECT @@sql_safe_updates") == [(1,)]


# Oracle MySQL refuses the last clause only when it runs, for it opens a temporary table three times.
FAILS_LATE = "e(1, 2).\nfine(X, Y) :- e(X, Y).\nt(X, Y) :- fine(X, Y).\nt(X, Y) :- t(X, Z), t(Z, W), t(W, Y).\n"


def test_a_load_that_fails_on_a_late_view_leaves_nothing(connect):
    db = connect("mysql")
    db.load(FAILS_LATE, status=1)
    assert db.objects() == {"hornview_objects", "hornview_steps"}
    assert db.count("hornview_objects") == db.count("hornview_steps") == 0


def test_a_failed_load_names_what_it_has_already_replaced(connect):
    db = connect("mysql")
    db.load("e(5, 6).\nfine(X, Y) :- e(Y, X).")
    assert "stay as it left them: tbl_e_2Args vw_fine_2Args" in db.load(FAILS_LATE, "--replace", status=1).stderr
    assert db.rows("vw_fine_2Args") == {(1, 2)}


@pytest.mark.parametrize("server", MYSQL_FAMILY)
@pytest.mark.parametrize("narrow,wide", [("DECIMAL(5,1)", "DECIMAL(7,3)"), ("INTEGER", "DOUBLE"), ("DATE", "DATETIME")])
def test_steps_without_checks_never_round(connect, server, narrow, wide):
    db = connect(server)
    db.table("d", f"x {narrow}, y {narrow}", [])
    db.load(CLOSURE)
    db.sql("DELETE FROM hornview_steps WHERE phase = 'check'")
    db.run("refresh", "rd")
    db.sql(f"ALTER TABLE d MODIFY y {wide}")
    with pytest.raises(Exception, match="load or learn vw_rd_2Args again"):
        db.sql("CALL hornview_refresh('vw_rd_2Args')")
    db.sql("DELETE FROM hornview_steps WHERE phase = 'check'")
    assert "vw_rd_2Args was made before the source of its column Y" in db.run("refresh", "rd", status=2).stderr


@pytest.mark.parametrize("step", ["rd(X, Z), d(Z, Y)", "rd(X, Z), rd(Z, Y)"])
@pytest.mark.parametrize("narrow,wide,value", [("DECIMAL(5,1)", "DECIMAL(7,3)", "4.126"), ("VARCHAR(1)", "VARCHAR(9)", "long")])
def test_a_recursive_theory_learned_again_holds_values_wider_than_its_examples(mysql, step, narrow, wide, value):
    columns = f"x {narrow}, y {narrow}"
    pairs = [(a, b) for a in range(8) for b in range(a + 1, 8)]
    mysql.table("d", columns, [(n, n + 1) for n in range(7)])
    mysql.table("yes", columns, pairs)
    mysql.table("no", columns, [(b, a) for a, b in pairs])
    task = "rd-x-y+\nd-x(ion)-y(ion)\nPositiveTable-yes\nNegativeTable-no"
    given = mysql.file("given.pl", f"rd(X, Y) :- d(X, Y).\nrd(X, Y) :- {step}.\n")
    mysql.learn(task, "--from", given)
    mysql.sql(f"ALTER TABLE d MODIFY y {wide}")
    mysql.insert("d", [(7, value)])
    assert "vw_rd was made before d.y" in mysql.run("refresh", "rd", status=2).stderr
    mysql.learn(task, "--from", given)
    assert mysql.count(f"vw_rd WHERE y = '{value}'") == 8
