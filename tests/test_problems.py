"""`load` on the problems of other learners, and on their files when they come alone."""

import pytest
from harness import clauses

PARENTS = [("ann", "bob"), ("bob", "cy"), ("cy", "di"), ("di", "ed"), ("ann", "fay"), ("fay", "gus")]
PEOPLE = sorted({name for pair in PARENTS for name in pair})
GRAND = sorted((a, c) for a, b in PARENTS for d, c in PARENTS if b == d)
OTHERS = [(a, b) for a in PEOPLE for b in PEOPLE if (a, b) not in GRAND]
GRAND_RULES = [["grand(A, B) :- parent(A, C), parent(C, B)"], ["grand(A, B) :- parent(C, B), parent(A, C)"]]


def facts(shape, rows):
    return "".join(shape % tuple(row) + "\n" for row in rows)


def write(db, files):
    """Writes the files, and returns the first."""
    for name in files:
        (db.folder / name).parent.mkdir(parents=True, exist_ok=True)
    return [db.file(name, text) for name, text in files.items()][0]


def load(db, files, *arguments):
    """Returns the lines of the task, less its comments, and what was said on the way."""
    said = db.run("load", write(db, files), "--task-out", db.folder / "the.task", *arguments).stderr
    return [line for line in (db.folder / "the.task").read_text().splitlines() if line[:1] not in ("", "#")], said


def learn(db):
    return db.json("learn", db.folder / "the.task", "--dry-run")


def refusal(db, files):
    said = db.run("load", write(db, files), "--task-out", db.folder / "the.task", status=2).stderr
    assert db.objects() == set() and not (db.folder / "the.task").exists()
    return said[said.rindex("hornview: "):]


def popper(bias="", bk="", exs=None):
    return {"bias.pl": "head_pred(grand,2).\nbody_pred(parent,2).\n" + bias,
            "bk.pl": facts("parent(%s,%s).", PARENTS) + bk,
            "exs.pl": facts("pos(grand(%s,%s)).", GRAND) + facts("neg(grand(%s, %s)).", OTHERS) if exs is None else exs}


def test_poppers_problem_without_types_is_learned(sqlite):
    lines, _ = load(sqlite, popper())
    assert "tbl_parent_2Args-arg1-arg2" in lines
    assert sorted(sqlite.rows("grand_positives")) == GRAND
    assert clauses(learn(sqlite)) in GRAND_RULES


def test_poppers_types_directions_and_plain_rules_become_modes(sqlite):
    lines, said = load(sqlite, popper("""%* body_pred(hidden,1).
body_pred(hidden,2). *%
enable_recursion. enable_pi. max_body(4).
type(grand,(person,person)). type(parent,(person,person)).
direction(grand,(in,out)). direction(parent,(in,out)).
constant(is_ann,person).
body_pred(P,1) :- constant(P,_).
type(P,(T,)) :- constant(P,T).
direction(P,(out,)) :- body_pred(P,1), constant(P,person).
:- clause(C), #count{V : var_type(C,V,person)} > 3.
""", "is_ann(ann).\nhidden(a,b).\n"))
    assert lines[:3] == ["tbl_grand_2Args-person_1(io:person)-person_2(ino:person)+",
                         "tbl_parent_2Args-arg1(io:person)-arg2(ino:person)", "tbl_is_ann_1Args-arg1(ino:person)"]
    assert not any("hidden" in line for line in lines)
    for named in ("--invent", "--max-depth", "bias.pl:12: left out ':- clause(C)"):
        assert named in said


@pytest.mark.parametrize("types", ["", "type(f,(t,)). type(p,(t,)).\n"])
def test_numbers_join_a_column_that_also_has_words(db, types):
    load(db, {"bias.pl": "head_pred(f,1).\nbody_pred(p,1).\n" + types, "bk.pl": "p(1). p(2). p(none).\n",
              "exs.pl": "pos(f(1)). pos(f(2)). neg(f(3)). neg(f(4)).\n"})
    assert clauses(learn(db)) == ["f(A) :- p(A)"]


def test_missing_negatives_and_a_target_in_the_background_are_named(sqlite):
    lines, said = load(sqlite, popper(bk="grand(x,y).\n", exs=facts("pos(grand(%s,%s)).", GRAND)))
    assert "--positives-only" in said and "clauses for the target grand/2" in said
    assert len(lines) == 3 and sqlite.count("grand_positives") == len(GRAND)


def test_what_the_bias_does_not_need_is_only_left_out(sqlite):
    assert "bk.pl:7: left out head/2" in load(sqlite, popper(bk="head([H|_],H).\n"))[1]


ALEPH = """:- use_module(library(aleph)).
:- if(current_predicate(use_rendering/1)).
:- use_rendering(prolog).
:- endif.
:- aleph.
:- aleph_set(noise, 1).
:- modeh(1, grand(+person, +person)).
:- modeb(*, parent(+person, -person)).
%s
:- begin_bg.
""" + facts("parent(%s, %s).", PARENTS) + ":- end_bg.\n:- begin_in_pos.\n" + facts("grand(%s, %s).", GRAND) + (
    ":- end_in_pos.\n:-begin_in_neg.\n" + facts("grand(%s, %s).", OTHERS) + ":-end_in_neg.\n")


def test_alephs_single_file_is_learned(sqlite):
    _, said = load(sqlite, {"kin.pl": ALEPH % ":- determination(grand/2, 'parent'/2)."})
    assert len(said.splitlines()) == 1 and "--max-negatives" in said
    assert sqlite.objects() == {"tbl_parent_2Args", "kin_positives", "kin_negatives"}
    assert clauses(learn(sqlite)) in GRAND_RULES


def boostsrl(modes, **others):
    return {"modes.txt": modes, "train/train_facts.txt": facts("parent(%s,%s).", PARENTS),
            "train/train_pos.txt": facts("grand(%s,%s).", GRAND), "train/train_neg.txt": facts("grand(%s,%s).", OTHERS)} | others


@pytest.mark.parametrize("modes", [
    "parent(+person,-person).\ngrand(+person,+person).\n",
    '// Settings\nsetParam: nodeSize=2;\nimport: "more"\nmode: grand(+person, +person). // the target\n'])
def test_boostsrls_mode_of_the_target_asks_for_no_recursion(sqlite, modes):
    lines, _ = load(sqlite, boostsrl(modes, **{"more.txt": "mode: parent(+person, -person).\n"}))
    assert lines[0] == "tbl_grand_2Args-person_1(:person)-person_2(:person)"
    assert clauses(learn(sqlite)) in GRAND_RULES


def test_boostsrls_variables_may_be_in_lower_case(sqlite):
    load(sqlite, boostsrl("useStdLogicVariables: true.\nmode: grand(+p,+p).\nmode: heir(+p).\nprecompute:\nheir(x) :- parent(Ann, x).\n",
                          **{"train/train_facts.txt": "parent(Ann, Bob).\nparent(Bob, Cy).\n"}))
    assert sqlite.rows("vw_heir_1Args") == {("Bob",)}


FOIL = """*N: *0, 1, 2, 3,
    4, 9.

Even(N) #
0
2
4
.
*next(N,N) #-/-#
0,1
1, 2
2,3
3,4
.

Even
4: +
3:-
.
"""


def test_foils_keys_constants_and_tests_are_kept(mariadb):
    lines, said = load(mariadb, {"even.d": FOIL})
    assert lines[1:] == ["tbl_Even_1Args-N_1(ioe:N)+", "tbl_next_2Args-arg1(io:N)-arg2(ino:N)", "tbl_next_2Args-arg1(ino:N)-arg2(io:N)",
                         "type_N-arg1(i:N)", "TYPE_CONSTANTS-N-0", "PositiveTable-Even_positives"]
    assert "--negation" in said
    assert (mariadb.count("Even_test_positives"), mariadb.count("Even_test_negatives")) == (1, 1)
    # The negatives are 1, 3 and 9, though 9 is in no relation.
    train = mariadb.score((mariadb.folder / "the.task").read_text(), "'Even'(A) :- next(A, _).")["train"]
    assert train["fp"] + train["tn"] == 3


def test_each_of_foils_targets_gets_a_task_with_the_others_as_background(sqlite):
    text = (f"P: {', '.join(PEOPLE)}.\n\nparent(P,P)\n" + facts("%s,%s", PARENTS) + ".\ngrand(P,P)\n" + facts("%s,%s", GRAND) + ".\n")
    tasks = sqlite.json("load", sqlite.file("kin.d", text), "--task-out", sqlite.folder / "kin.task")["tasks"]
    assert tasks == [{"file": str(sqlite.folder / "kin.task"), "target": "parent/2"},
                     {"file": str(sqlite.folder / "kin.grand.task"), "target": "grand/2"}]
    assert clauses(sqlite.json("learn", tasks[1]["file"])) in GRAND_RULES


def test_foils_lone_target_becomes_numbered_cases(sqlite):
    rows = [(f"{n:03}", "?" if n % 7 == 0 else "a\\,b" if n % 2 else "c") for n in range(40)]
    load(sqlite, {"big.d": "S: continuous.\n#K: *a\\,b, *c.\n\nbig(S,K)\n" + facts("%s,%s", rows[20:]) + ";\n" + facts("%s,%s", rows[:20]) + ".\n"})
    assert sqlite.count("big_cases WHERE arg2 = 9 AND arg3 = 'a,b' OR arg3 IS NULL") == 7
    assert learn(sqlite)["train"] == {"tp": 20, "fp": 0, "fn": 0, "tn": 20}


@pytest.mark.parametrize("files, cause", [
    (popper("body_pred(at,1).\n", "at(w(1,_)).\n"), "bk.pl:7: rules may use at/1, but no table or view can hold it: a fact has a variable"),
    (popper("body_pred(far,1).\n", "far(A) :- inc(A,_).\ninc(A,B) :- B is A+1.\n"), "it needs inc/2"),
    (popper("body_pred(succ,2).\n"), "bias.pl:3: rules may use succ/2, but it is built into Prolog"),
    (popper("body_pred(P,1) :- constant(P), not banned(P).\n"), "bias.pl:3: cannot expand this rule for body_pred/2"),
    (popper("body_pred(P,1) :- body_pred(P,2).\n"), "recursive"),
    (popper(exs="pos(aunt(a,b)).\n"), "exs.pl:1:1: this is an example of aunt/2, which is not the head_pred"),
    (popper(exs="pos(grand(a,_)).\n"), "a fact has a variable"),
    (popper(exs="pos(grand(A,B)) :- parent(A,B).\n"), "an example must be a fact"),
    (popper("max_vars(4)\nbody_pred(other,1).\n"), "bias.pl:3: this fact does not end in a full stop"),
    (boostsrl("parent(+p,-p)\ngrand(+p,+p).\n"), "this mode does not end in a full stop"),
    ({"bias.pl": "head_pred(f,1).\n"}, "Popper, and there is no bk.pl"),
    ({"kin.pl": ALEPH % ":- modeb(1, (+list) = ([-any|-list]))."}, "kin.pl:9: SQL cannot express this mode"),
    ({"modes.txt": "knows(+person,-person).\n"}, "mode declarations for BoostSRL"),
    (boostsrl("mode: parent(+p,-p).\n", **{"train/train_pos.txt": "regressionExample(age(ann),3).\n"}), "a number to predict"),
    ({"even.d": FOIL.replace("3,4\n", "3,5\n")}, "even.d:13: '5' is no value of the type N"),
    ({"even.txt": FOIL.replace("#-/-#", "#")}, "even.txt:9: a key has"),
    ({"even.d": FOIL[:FOIL.index("2,3")]}, "even.d:9: the file ends before the full stop"),
], ids=lambda value: value[-30:] if isinstance(value, str) else "")
def test_a_problem_that_cannot_be_carried_over_is_refused_with_its_cause(sqlite, files, cause):
    assert cause in refusal(sqlite, files)


def test_facts_that_were_hardly_meant_as_data_load_with_one_warning_each(sqlite):
    said = sqlite.load("p(a, 'B').\nsame(X,X).\nsame(Y,Y).\npos(aunt(a,b)).\nknows(+person,-person).\n").stderr
    warnings = [line for line in said.splitlines() if "warning" in line]
    assert len(warnings) == 3 and all(word in line for word, line in zip(("same/2 has a variable", "Popper", "mode declaration"), warnings))
    assert sorted(sqlite.rows("tbl_same_2Args")) == [("X", "X"), ("Y", "Y")]


def test_hyphenated_predicates_load_and_read_back(db):
    load(db, {"h.b": ":- modeh(1, heart-disease(+person)).\n:- modeb(1, at-risk(+person)).\n"
                     "blood-sugar(a, 9). blood-sugar(b, 8). blood-sugar(c, 2).\nat-risk(P) :- blood-sugar(P, S), S > 5.\n",
              "h.f": "heart-disease(a). heart-disease(b).\n", "h.n": "heart-disease(c).\n"})
    task = (db.folder / "the.task").read_text()
    learned, = clauses(learn(db))
    assert learned == "'heart-disease'(A) :- 'at-risk'(A)"
    for rule in (learned, "heart-disease(A) :- at-risk(A)"):
        assert db.score(task, rule + ".")["train"] == {"tp": 2, "fp": 0, "fn": 0, "tn": 1}


@pytest.mark.slow  # and so not under LeakSanitizer, which reports the tables that GLib drops as its set of interned names grows
def test_too_many_rules_are_refused_before_anything_is_written(sqlite):
    rules = "".join(f"p{n + 1}(X) :- p0(X).\n" for n in range(5001))
    assert "data.pl:5002: one load may have at most 5000 rules" in sqlite.load("p0(a).\n" + rules, status=2).stderr
    assert sqlite.objects() == set()


def test_views_follow_those_that_they_read_whatever_the_order_of_the_rules(sqlite):
    rules = "top(X) :- a(X).\na(X) :- b(X).\nb(Y) :- c(X), e(X, Y).\nc(X) :- a(X).\nc(X) :- low(X).\nlow(X) :- s(X).\ns(1). e(1, 2). e(2, 3).\n"
    views = [view["view"] for view in sqlite.json("load", sqlite.file("rules.pl", rules))["views"]]
    assert (views[0], views[-1]) == ("vw_low_1Args", "vw_top_1Args")
    assert sqlite.count("vw_top_1Args") == 2


def test_many_tables_leave_the_statistics_of_others_alone(sqlite):
    sqlite.table("theirs", "id INTEGER", [(1,)])
    sqlite.load("".join(f"p{n}(a).\n" for n in range(60)))
    assert (sqlite.count("sqlite_stat1"), sqlite.count("sqlite_stat1 WHERE tbl = 'theirs'")) == (60, 0)


@pytest.mark.parametrize("text, options", [("head_pred(s1, 2).\n", []), ("mode(car, road).\n:- mode(1, sea).\n", ["--as", "good", "--negatives-as", "bad"])])
def test_facts_that_look_like_declarations_still_load_as_facts(sqlite, text, options):
    sqlite.load(text, *options)
    assert sqlite.count("good" if options else "tbl_head_pred_2Args") == 1
