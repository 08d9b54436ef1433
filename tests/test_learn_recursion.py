"""`learn` with `+`, and without a negative table."""

import random

import pytest

import thesis
from harness import ENGINES, SERVERS, ROOT, THESIS_INI, clauses, counts


def closure(pairs):
    found = set(pairs)
    while more := {(a, d) for a, b in found for c, d in pairs if b == c} - found:
        found |= more
    return found


def load_pairs(db, table, pairs):
    db.load(thesis.facts("p", "XY", sorted(pairs)), "--as", table)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("settings", [[], ["--config", THESIS_INI]], ids=["defaults", "thesis"])
def test_figure_3_3_learns_ancestor(every, engine, settings):
    every.run("load", ROOT / "examples/family/family.facts")
    parents = every.rows("tbl_parent_2Args")
    people = {person for pair in parents for person in pair}
    load_pairs(every, "anc_positiveTable", closure(parents))
    load_pairs(every, "anc_negativeTable", {(a, b) for a in people for b in people} - closure(parents))
    result = every.learn(thesis.ANCESTOR, "--engine", engine, *settings)
    assert clauses(result)[0] == "ancestor(A, B) :- parent(A, B)"
    assert clauses(result)[1:] in (["ancestor(A, B) :- parent(A, C), ancestor(C, B)"], ["ancestor(A, B) :- parent(C, B), ancestor(A, C)"])
    assert result["form"] == ("fixpoint table" if every.server == "mysql57" else "recursive view")
    every.check_views(result, "anc_positiveTable", "anc_negativeTable")

    later = {("Pia", "Quinn"), ("Quinn", "Rory"), ("Rory", "Sam")}
    every.insert("tbl_parent_2Args", later)
    if every.server == "mysql57":
        every.sql("CALL hornview_refresh('ancestor')")
    assert every.rows("vw_ancestor") == closure(parents | later)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_thesis_family_is_too_shallow_for_recursion_to_hurt(sqlite, engine):
    thesis.load_family(sqlite)
    load_pairs(sqlite, "anc_positiveTable", closure(thesis.PARENTS))
    load_pairs(sqlite, "anc_negativeTable", {(a, b) for a in thesis.PEOPLE for b in thesis.PEOPLE} - closure(thesis.PARENTS))
    sqlite.learn(thesis.ANCESTOR, "--engine", engine)
    later = [("Linda", "Uma"), ("Uma", "Vic")]
    sqlite.insert("tbl_parent_2Args", later)
    assert sqlite.rows("vw_ancestor") == closure(thesis.PARENTS + later)


@pytest.mark.parametrize("engine", ENGINES)
def test_can_reach_is_learned_on_a_graph_with_cycles(db, engine):
    rng = random.Random(SERVERS.index(db.server) % 3)
    links = {(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 4)} | {(a, rng.randrange(a, 16)) for a in rng.sample(range(3, 16), 9)}
    load_pairs(db, "linked-to", links)
    load_pairs(db, "reaches", closure(links))
    result = db.learn("`can-reach`-From-To+\n`linked-to`-X(ion)-Y(ion)\nPositiveTable-reaches", "--engine", engine)
    assert len(result["rules"]) == 2
    later = {(5, 100), (100, 101), (101, 0)}
    db.insert("linked-to", later)
    db.run("refresh", "can-reach")
    assert db.rows("vw_can-reach") == closure(links | later)


def test_a_sample_of_the_positives_is_enough(sqlite):
    rng = random.Random(5)
    parents = {(rng.randrange(max(0, child - 6), child), child) for child in range(1, 40)}
    truth = closure(parents)
    load_pairs(sqlite, "tbl_parent_2Args", parents)
    load_pairs(sqlite, "anc_positiveTable", rng.sample(sorted(truth), len(truth) // 3))
    load_pairs(sqlite, "anc_negativeTable", rng.sample(sorted({(a, b) for a in range(40) for b in range(40)} - truth), 300))
    sqlite.learn(thesis.ANCESTOR.replace("Parent(", "X(").replace("-Child(", "-Y("))
    assert sqlite.rows("vw_ancestor") == truth


@pytest.mark.parametrize("engine", ENGINES)
def test_brother_is_learned_from_the_slides_data(db, engine):
    db.load("father(jane, bob). father(tom, bob). father(bob, victor). father(john, victor). father(nicolas, paul). father(fred, paul).\n"
            "father(mia, paul). female(jane). female(mia). male(victor). male(bob). male(tom). male(john). male(nicolas). male(fred). male(paul).")
    db.load("brother(jane, tom). brother(bob, john). brother(john, bob). brother(nicolas, fred). brother(fred, nicolas).\n"
            ":- brother(bob, victor). :- brother(tom, bob). :- brother(tom, jane). :- brother(fred, mia). :- brother(john, fred).",
            "--as", "yes", "--negatives-as", "no")
    task = "brother-X-Y\ntbl_father_2Args-Child(ion)-Father(ion)\ntbl_male_1Args-P(io)\ntbl_female_1Args-P(io)\nPositiveTable-yes\nNegativeTable-no"
    [clause] = clauses(db.learn(task, "--engine", engine))
    assert sorted(clause.split(" :- ")[1].replace("), ", ")|").split("|")) == ["father(A, C)", "father(B, C)", "male(B)"]


@pytest.mark.parametrize("engine", ENGINES)
def test_clauses_that_lean_on_the_examples_win_nothing(db, engine):
    """The target is symmetric, and the background explains only one pair of it."""
    pairs = {(n, n + 10) for n in range(6)}
    load_pairs(db, "known", {(0, 10), (1, 11)})
    load_pairs(db, "yes", pairs | {(b, a) for a, b in pairs})
    task = "t-X-Y+\nknown-X(ion)-Y(ion)\nPositiveTable-yes"
    result = db.learn(task, "--engine", engine)
    assert result["train"]["tp"] == 4
    assert db.rows("vw_t") == {(0, 10), (1, 11), (10, 0), (11, 1)}
    assert counts(db.score(task, "t(X, Y) :- t(X, Y)\nt(X, Y) :- t(Y, X)", "--engine", engine)) == [(0, 0), (0, 0)]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_closed_world_is_the_thesis_negative_table(db, engine):
    thesis.load_family(db)
    db.load("colour(red). colour(blue).")
    task = thesis.MOTHER.replace("NegativeTable-mother_negativeExamples", "").replace("PositiveTable", "tbl_colour_1Args-arg1(on)\nPositiveTable")
    assert "the other 23 tuples" in db.run("learn", "--engine", engine, db.file("t", task)).stderr
    result = db.learn(task, "--engine", engine, "--max-depth", 1, "--max-negatives", 2)
    assert result["train"] == {"tp": 2, "fp": 2, "fn": 0, "tn": 21}


def test_a_large_closed_world_is_sampled_by_the_seed(mysql, sqlite):
    links = {(n, (n * 7 + 1) % 2000) for n in range(2000)}
    task = "t-X-Y\nlink-X(ion)-Y(ion)\nPositiveTable-yes"
    for db in (mysql, sqlite):
        load_pairs(db, "link", links)
        load_pairs(db, "yes", {(b, a) for a, b in links})
    assert "a sample of" in sqlite.run("learn", sqlite.file("t", task)).stderr
    assert sqlite.rows("vw_t") == sqlite.rows("yes")
    rule = "t(A, B) :- A < B"
    drawn = [counts(db.score(task, rule, "--seed", seed, "--engine", engine))
             for db, seed, engine in [(sqlite, 1, "memory"), (mysql, 1, "sql"), (sqlite, 2, "memory")]]
    assert drawn[0] == drawn[1] != drawn[2]
