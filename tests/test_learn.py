"""`learn`: the modes, the bounds, and what the user is told."""

import itertools
import random

import pytest

import naive
import thesis
from harness import ENGINES, MYSQL_FAMILY, THESIS_INI, clauses


def task(*lines, target="t-X-Y"):
    return "\n".join([target, *lines, "PositiveTable-yes", "NegativeTable-no"])


def candidates(db, text, *arguments):
    db.learn(text, "--keep-candidates", "--max-rules", 1, "--max-negatives", 1000, "--lookahead", 0, *arguments)
    return [clause.split(" :- ")[1] for clause, in db.sql("SELECT clause FROM hornview_candidates ORDER BY candidate")]


@pytest.fixture
def everything_holds(sqlite):
    """Every literal covers every example, so each one that the modes allow is scored and kept."""
    sqlite.table("r", "X TEXT, Z TEXT", itertools.product("ab", "ab"))
    sqlite.table("n", "N INTEGER", [(1,)])
    sqlite.table("yes", "X TEXT, Y TEXT", [("a", "b")])
    sqlite.table("no", "X TEXT, Y TEXT", [("b", "a")])
    return sqlite


@pytest.mark.parametrize("line,expected", [
    ("r-X(i)-Z(i)", {"r(A, A)", "r(A, B)", "r(B, A)", "r(B, B)"}),
    ("r-X(f)-Z(n)", {"r(A, _)"}),
    ("r-X(in)-Z(n)", {"r(A, _)", "r(B, _)"}),
    ("r-X(f)-Z(c)", {"r(A, _)", "r(A, a)", "r(A, b)"}),
    ("r-Z(i)", {"r(A)", "r(B)"}),
    ("r-X(c)-Z(n)", {"r(A, _)", "r(a, _)"}),
])
def test_each_mode_allows_just_its_literals(everything_holds, line, expected):
    assert sorted(candidates(everything_holds, task(line, "n-N(ion)"), "--max-depth", 1)) == sorted(expected)


def test_old_takes_body_variables_and_fixed_is_shared_by_the_clause(everything_holds):
    db = everything_holds
    db.table("s", "Z TEXT", [("a",)])
    db.sql("DELETE FROM r WHERE X = 'b' AND Z = 'a'")
    assert clauses(db.learn(task("r-X(f)-Z(n)", "s-Z(o)"))) == ["t(A, B) :- r(A, C), s(C)"]
    assert clauses(db.learn(task("r-X(f)-Z(f)", "s-Z(f)"))) == ["t(A, B) :- r(A, C), s(C)"]
    db.learn(task("r-X(f)-Z(c)", "s-Z(o)"), "--max-depth", 2, "--min-positives", 1, "--name", "free")
    assert db.sql("SELECT clause FROM hornview_rules WHERE name = 'free'") == [("t(A, B) :- r(A, a)",)]


def canonical(clause):
    """The least spelling over all orders of the body, by brute force."""
    head, body = naive.parse(clause)
    spellings = []
    for order in itertools.permutations(body):
        names = {}
        spellings.append([(name, [names.setdefault(term, len(names)) if isinstance(term, naive.Variable) else term for term in terms])
                          for name, terms in [head, *order]])
    return repr(min(spellings))


def is_redundant(clause):
    """Whether the body, frozen and less one literal, satisfies the whole body."""
    (_, head), body = naive.parse(clause)
    for skipped in range(len(body)):
        tables = {name: [] for name, _ in body}
        for name, terms in body[:skipped] + body[skipped + 1:]:
            tables[name].append([str(term) for term in terms])
        if naive.solvable(body, {variable: str(variable) for variable in head}, tables):
            return True
    return False


@pytest.mark.parametrize("engine", ENGINES)
def test_no_clause_is_scored_twice_or_has_a_redundant_literal(mysql, engine):
    rng = random.Random(1)
    pairs = list(itertools.product("abcdefgh", repeat=2))
    for name, size in [("r", 20), ("s", 20), ("yes", 20), ("no", 20)]:
        mysql.table(name, "X VARCHAR(5), Y VARCHAR(5)", rng.sample(pairs, size))
    mysql.learn(task("r-X(ion)-Y(ion)", "s-X(ion)-Y(ion)"), "--engine", engine, "--keep-candidates", "--max-rules", 1, "--config", THESIS_INI)
    scored = [clause for clause, in mysql.sql("SELECT clause FROM hornview_candidates")]
    assert len(scored) > 200
    assert len({canonical(clause) for clause in scored}) == len(scored)
    assert not [clause for clause in scored if is_redundant(clause)]


def test_candidates_are_stored_with_their_scores(every):
    thesis.load_family(every)
    every.learn(thesis.MOTHER, "--keep-candidates", "--config", THESIS_INI)
    rows = set(every.sql("SELECT name, run_id, rule_position, clause, positives, negatives FROM hornview_candidates"))
    assert {("mother", 1, 1, "mother(A, B) :- parent(A, B)", 2, 2), ("mother", 1, 1, "mother(A, B) :- female(B)", 1, 14)} <= rows
    assert all(row[4] > 0 for row in rows)


def test_the_report_has_rules_matrix_and_reason(sqlite):
    thesis.load_family(sqlite)
    done = sqlite.run("learn", sqlite.file("mother.task", thesis.MOTHER))
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert lines[:2] == ["Rule 1: 2 examples, 100% positive; adds 100% of the positives", "mother(A, B) :- parent(A, B), female(A)"]
    assert {"positive 2 0", "negative 0 23", "The search stopped: every positive is covered."} <= set(lines)
    assert "rule 1:" in done.stderr
    assert sqlite.run("learn", "--quiet", sqlite.folder / "mother.task").stderr == ""


def test_json_has_the_documented_keys(sqlite):
    thesis.load_family(sqlite)
    result = sqlite.learn(thesis.MOTHER)
    assert (result["format"], result["name"], result["view"], result["held_out"]) == (1, "mother", "vw_mother", None)
    assert {"clause", "view", "positives", "negatives"} <= set(result["rules"][0])
    assert set(result["stats"]["seconds"]) == {"read", "search", "recount", "publish"}
    assert result["stats"]["candidates"] > 0 < result["stats"]["queries"]


@pytest.mark.parametrize("change,arguments,cause", [
    ({}, ["--max-depth", 1, "--max-negatives", 0], "up to 1 literal (--max-depth) that the modes allow covers at most 0 negatives "
                                                  "(--max-negatives); the most precise covers 2 positives and 2 negatives"),
    ({}, ["--min-positives", 3], "--min-positives"),
    ({"(ion)": "(on)", "Child(on)": "Parent(on)", "Parent(on)-": ""}, [], "mode i or f"),
])
def test_no_rule_names_what_was_in_the_way(mysql, change, arguments, cause):
    thesis.load_family(mysql)
    text = thesis.MOTHER
    for old, new in change.items():
        text = text.replace(old, new)
    before = mysql.objects()
    result = mysql.learn(text, *arguments, status=4)
    assert cause in result["stopped"]
    assert (result["rules"], mysql.objects()) == ([], before)


def test_the_search_stops_at_max_rules_and_on_time(sqlite):
    sqlite.table("r", "X INTEGER, K INTEGER", [(x, x % 4) for x in range(40)])
    sqlite.table("yes", "X INTEGER", [(x,) for x in range(40) if x % 4])
    sqlite.table("no", "X INTEGER", [(x,) for x in range(0, 40, 4)])
    text = task("r-X(i)-K(c)", target="t-X")
    result = sqlite.learn(text, "--max-rules", 2)
    assert clauses(result) == ["t(A) :- r(A, 1)", "t(A) :- r(A, 2)"]
    assert "--max-rules" in result["stopped"]
    assert "--run-time" in sqlite.learn(text, "--run-time", "0.001ms", status=4)["stopped"]


def test_an_example_in_both_tables_gets_a_warning(sqlite):
    thesis.load_family(sqlite)
    sqlite.insert("mother_negativeExamples", [("Ann", "John")])
    assert "both positive and negative, such as (Ann, John)" in sqlite.run("learn", sqlite.file("t", thesis.MOTHER)).stderr


@pytest.mark.parametrize("old,new,message", [
    ("Parent(ion)", "Parent(ixn)", "the.task:4:26: unknown mode 'x' in Parent(ixn)"),
    ("Parent(ion)", "Parent(ii)", "appears twice"),
    ("Parent(ion)", "Parent(if)", "exclude each other"),
    ("Parent(ion)", "Parent(ion", "the.task:4:24: this '(' is never closed"),
    ("Parent(ion)", "Parent(it)", "mode t needs a number or a date"),
    ("tbl_parent_2Args", "tbl_parnet_2Args", "did you mean 'tbl_parent_2Args'?"),
    ("Person(", "Persn(", "the.task:3:18: unknown column 'Persn' in tbl_female_1Args\n  did you mean 'Person'?"),
    ("-Mother-Child", "-Mother", "wrong arity"),
    ("mother_positiveExamples", "nobody", "the example table nobody is empty"),
    ("mother_negativeExamples", "nobody", "the example table nobody is empty"),
    ("mother_negativeExamples", "numbers", "is a number, but in the positive table Mother is text"),
    ("PositiveTable-mother_positiveExamples\n", "", "no PositiveTable line"),
])
def test_a_bad_task_is_refused_and_nothing_is_written(db, old, new, message):
    thesis.load_family(db)
    db.table("nobody", "a VARCHAR(9), b VARCHAR(9)", [])
    db.table("numbers", "a INTEGER, b INTEGER", [(1, 2)])
    before = db.objects()
    done = db.run("learn", "-q", db.file("the.task", thesis.MOTHER.replace(old, new)), status=2)
    assert message in done.stderr
    assert (done.stdout, done.stderr.count("hornview: "), db.objects()) == ("", 1, before)


@pytest.mark.parametrize("rule,message", [
    ("mother(A, B) :- parnt(A, B)", "the.rules:1:17: unknown predicate 'parnt'"),
    ("mother(A, B) :- parent(A)", "wrong arity"),
    ("female(A) :- parent(A, _)", "the head must be the task's target"),
    ("mother(A, B) :- parent(A, B), C > 3", "C is tested, but nothing gives it a value"),
    ("mother(A, B) :- parent(A, B), \\+ mother(B, A)", "negation through recursion"),
])
def test_score_refuses_a_bad_rule(sqlite, rule, message):
    thesis.load_family(sqlite)
    assert message in sqlite.run("score", sqlite.file("t", thesis.MOTHER), sqlite.file("the.rules", rule), status=2).stderr


def test_a_task_pasted_from_a_pdf_means_the_same(sqlite):
    thesis.load_family(sqlite)
    pasted = "# mothers\r\n\r\n" + thesis.MOTHER.replace("-", " \u2013 ").replace("\n", "\u00a0\r\n").replace("PositiveTable", "POSITIVETABLE")
    assert sqlite.learn(pasted.encode("utf-16"))["rules"] == sqlite.learn(thesis.MOTHER)["rules"]


@pytest.mark.parametrize("engine", ENGINES)
def test_awkward_names_and_values_stay_data(every, engine):
    quote = every.quote
    table, column, value = "a-b (`c\") 'x'", "select ? {fn}", "o'k \\ \"%s\" ? {d} 🦉"
    text = "VARCHAR(40) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin" if every.is_mysql else "TEXT"
    every.connection.cursor().execute(f"CREATE TABLE {quote(table)} (id INTEGER, {quote(column)} {text})")
    every.insert(table, [(1, value), (2, value), (3, "other"), (4, value)])
    every.table("yes", "id INTEGER", [(1,), (2,)])
    every.table("no", "id INTEGER", [(3,)])
    line = f"`{table.replace('`', '``')}`-id(i)-`{column}`(c)"
    result = every.learn(task(line, target="t-id"), "--engine", engine, "--name", "it's x")
    assert every.rows("vw_it's x") == {(1,), (2,), (4,)}
    assert every.score(task(line, target="t-id"), clauses(result)[0])["train"] == result["train"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("server", MYSQL_FAMILY)
def test_columns_of_different_collations_join(connect, server, engine):
    db = connect(server)
    db.table("r", "who VARCHAR(9) CHARACTER SET latin1", [("Zoë",), ("ann",)])
    db.table("yes", "who VARCHAR(9) COLLATE utf8mb4_unicode_ci", [("Zoë",), ("ANN",)])
    db.table("no", "who VARCHAR(9) COLLATE utf8mb4_general_ci", [("bob",)])
    assert db.learn(task("r-who(i)", target="t-who"), "--engine", engine)["train"] == {"tp": 2, "fp": 0, "fn": 0, "tn": 1}
