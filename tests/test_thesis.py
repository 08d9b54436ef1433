"""The thesis's experiments. The expected counts were recounted from the data by other means."""

import json
import subprocess
import sys

import pytest

import thesis
from harness import BACKENDS, ENGINES, ROOT, THESIS_INI, clauses, counts, hornview

THESIS = ["--config", THESIS_INI]
SETUPS = [("sql", 1), ("sql", 4), ("memory", 1), ("memory", 4)]

FAMILY_BODIES = {
    "parent(Mother, Child)": (2, 2), "parent(Mother, _)": (2, 13), "parent(_, Mother)": (2, 18),
    "parent(Child, Mother)": (0, 4), "parent(Child, _)": (0, 15), "parent(_, Child)": (2, 18),
    "female(Mother)": (2, 13), "female(Child)": (1, 14),
}
MUTAGENESIS_BODIES = {
    "bond(A,B,C,1), atm(A,B,c,22,D), atm(A,C,c,10,E)": (35, 5),
    "bond(A,B,C,1), atm(A,D,c,27,E), bond(A,C,D,7)": (34, 4),
    "atm(A,B,o,40,-0.384)": (15, 3),
    "atm(A,B,h,3,0.144)": (8, 1),
    "atm(A,B,h,3,0.142)": (19, 1),
    "atm(A,B,h,3,0.147)": (6, 1),
    "atm(A,B,c,14,C), bond(A,D,B,1)": (9, 3),
    "bond(A,B,C,1), bond(A,C,D,7), atm(A,B,n,32,E)": (6, 3),
    "atm(A,B,c,195,C)": (12, 0),
    "atm(A,B,h,3,0.149)": (7, 1),
}
CHESS_BODIES = {"chess(c,G,a,H,a,1)": (12, 2), "chess(G,3,H,1,G,1)": (10, 4), "chess(c,G,a,H,a,G)": (11, 3)}


@pytest.mark.parametrize("engine,threads", SETUPS)
@pytest.mark.parametrize("settings", [[], THESIS], ids=["defaults", "thesis"])
def test_mother_gives_the_thesis_rule(every, engine, threads, settings):
    thesis.load_family(every)
    result = every.learn(thesis.MOTHER, "--engine", engine, "--threads", threads, *settings)
    assert clauses(result) == ["mother(A, B) :- parent(A, B), female(A)"]
    assert (result["engine"], result["train"]) == (engine, {"tp": 2, "fp": 0, "fn": 0, "tn": 23})
    assert every.rows("vw_mother") == set(thesis.MOTHERS)
    assert every.columns("vw_mother") == ["Mother", "Child"]


@pytest.mark.parametrize("backend", ["mariadb", "postgresql"])
def test_the_task_picks_its_own_schema(connect, backend):
    db = connect(backend, "Family")
    thesis.load_family(db)
    hornview("learn", *db.login, db.file("mother.task", thesis.MOTHER))
    assert db.rows("vw_mother") == set(thesis.MOTHERS)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("settings", [[], THESIS], ids=["defaults", "thesis"])
def test_grandmother_gives_the_thesis_rule(every, engine, settings):
    every.run("load", ROOT / "examples/family/family.facts")
    parents, females = every.rows("tbl_parent_2Args"), every.rows("tbl_female_1Args")
    people = sorted({person for pair in parents for person in pair})
    truth = {(a, c) for a, b in parents for b2, c in parents if b == b2 and (a,) in females}
    every.load(thesis.facts("g", "XY", sorted(truth)), "--as", "yes")
    every.load(thesis.facts("g", "XY", [(a, b) for a in people for b in people if (a, b) not in truth]), "--as", "no")
    task = (thesis.MOTHER.replace("tbl_mother_2Args-Mother-Child", "tbl_grandmother_2Args-Grandmother-Grandchild")
            .replace("mother_positiveExamples", "yes").replace("mother_negativeExamples", "no"))
    result = every.learn(task, "--engine", engine, *settings)
    [clause] = clauses(result)
    assert sorted(clause.split(" :- ")[1].replace("), ", ")|").split("|")) == ["female(A)", "parent(A, C)", "parent(C, B)"]
    assert every.rows("vw_grandmother") == truth


@pytest.mark.parametrize("engine", ENGINES)
def test_score_counts_the_family_bodies(every, engine):
    thesis.load_family(every)
    before = every.objects()
    rules = "".join(f"mother(Mother, Child) :- {body}\n" for body in FAMILY_BODIES)
    assert counts(every.score(thesis.MOTHER, rules, "--engine", engine)) == list(FAMILY_BODIES.values())
    assert every.objects() == before


def test_score_counts_the_mutagenesis_rules(every, data):
    thesis.load_mutagenesis(every, data)
    for engine in ENGINES:
        result = every.score(thesis.MUTAGENESIS, "".join(f"act(A) :-{body}.\n" for body in MUTAGENESIS_BODIES), "--engine", engine)
        assert counts(result) == list(MUTAGENESIS_BODIES.values())
        assert result["train"] == {"tp": 111, "fp": 20, "fn": 14, "tn": 43}


def test_score_counts_the_chess_rules_as_printed_and_as_logic(mysql, data):
    thesis.load_chess(mysql, data, "zero")
    for engine in ENGINES:
        for head in (lambda body: "zero (A, B, C, D, E, F)", lambda body: body.replace("chess", "zero")):
            rules = "".join(f"{head(body)} :- {body}\n" for body in CHESS_BODIES)
            result = mysql.score(thesis.CHESS, rules, "--engine", engine)
            assert counts(result) == list(CHESS_BODIES.values())
            assert (result["train"]["tp"], result["train"]["fp"]) == (27, 8)  # the first and third share a negative


@pytest.mark.slow
def test_mutagenesis_is_covered_alike_by_both_engines(connect, data):
    mysql = connect("mysql")
    thesis.load_mutagenesis(mysql, data)
    result = mysql.learn(thesis.MUTAGENESIS, *THESIS, "--engine", "sql")
    positives, negatives = counts(result)[0]
    assert positives - negatives >= 30
    assert all(negatives <= 5 for _, negatives in counts(result))
    assert result["train"]["tp"] == 125
    mysql.check_views(result, "mutagenesis_positive", "negativeTable")
    assert mysql.learn(thesis.MUTAGENESIS, *THESIS, "--engine", "memory")["rules"] == result["rules"]
    assert counts(mysql.score(thesis.MUTAGENESIS, "\n".join(clauses(result)))) == counts(result)


@pytest.mark.slow
@pytest.mark.parametrize("depth,positives,most_negatives", [("zero", 27, 9), ("one", 78, 18)])
def test_chess_is_covered_as_in_the_thesis(connect, data, depth, positives, most_negatives):
    mysql = connect("mysql")
    thesis.load_chess(mysql, data, depth)
    for bound, allowed in [([], most_negatives), (["--max-negatives", 0], 0)]:
        result = mysql.learn(thesis.CHESS, *THESIS, *bound, "--engine", "sql")
        assert result["train"]["tp"] == positives
        assert result["train"]["fp"] <= allowed
        mysql.check_views(result, "positiveTable", "negativeTable")
        assert mysql.learn(thesis.CHESS, *THESIS, *bound, "--engine", "memory")["rules"] == result["rules"]


@pytest.mark.slow
@pytest.mark.parametrize("settings", [[], THESIS], ids=["defaults", "thesis"])
def test_negation_defines_checkmate_in_five_rules(connect, data, settings):
    mysql = connect("mysql")
    thesis.load_chess(mysql, data, "zero")
    results = [mysql.learn(thesis.CHESS, *settings, "--negation", "--max-negatives", 0, "--engine", engine) for engine in ENGINES]
    assert results[0]["rules"] == results[1]["rules"]
    assert len(results[0]["rules"]) <= 5
    assert results[0]["train"] == {"tp": 27, "fp": 0, "fn": 0, "tn": 28029}
    mysql.check_views(results[1], "positiveTable", "negativeTable")


@pytest.mark.slow
@pytest.mark.parametrize("name, backend", [*(("mutagenesis", backend) for backend in BACKENDS if backend not in ("sqlite", "mysql-odbc")),
                                           ("chess", "mysql"), ("chess", "postgresql")])
def test_every_server_and_thread_count_gives_the_same_rules(connect, data, backend, name):
    def theories(db, setups):
        if name == "chess":
            thesis.load_chess(db, data, "zero")
            return [db.learn(thesis.CHESS, *THESIS, "--engine", e, "--threads", t)["rules"] for e, t in setups]
        thesis.load_mutagenesis(db, data)
        return [db.learn(thesis.MUTAGENESIS, *THESIS, "--max-rules", 2, "--engine", e, "--threads", t)["rules"] for e, t in setups]

    # SQLite is the reference for each of the others, and gets the full round beside the first.
    found = theories(connect("sqlite"), SETUPS if backend == BACKENDS[0] else SETUPS[2:3]) + theories(connect(backend), SETUPS)
    assert len(found[0]) >= 2
    assert all(rules == found[0] for rules in found)


def test_the_generated_chess_positions_are_the_public_ones(tmp_path, data):
    subprocess.run([sys.executable, ROOT / "examples/chess/positions.py", tmp_path], check=True)
    public = dict(line.rsplit(",", 1) for line in (data / "krk/krkopt.data").read_text().split()[1:])
    assert set((tmp_path / "chess.csv").read_text().split()[1:]) == set(public)
    assert set((tmp_path / "mates.csv").read_text().split()[1:]) == {squares for squares in public if public[squares] == "zero"}


def test_the_chess_example_runs_without_public_data(sqlite, tmp_path):
    subprocess.run([sys.executable, ROOT / "examples/chess/positions.py", tmp_path], check=True)
    sqlite.run("load", tmp_path / "chess.csv")
    sqlite.run("load", "--as", "positiveTable", tmp_path / "mates.csv")
    sqlite.run("load", "--as", "negativeTable", tmp_path / "others.csv")
    done = sqlite.run("learn", *THESIS, "--format", "json", ROOT / "examples/chess/zero.task")
    assert json.loads(done.stdout)["train"] == {"tp": 27, "fp": 8, "fn": 0, "tn": 28021}
