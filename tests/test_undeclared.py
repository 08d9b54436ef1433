"""Schemas as they come from CSV files and old dumps: row numbers, no keys, and names that mislead."""

import json
import random
import subprocess

import pytest
from harness import ENGINES
from test_joins import discover, fill, joins, joins_in, upto


def learn(db, table, *arguments, **options):
    return db.run("learn", "--table", table, "--positive", "y = 1", "--folds", "0", "--format", "json", *arguments, **options)


def words(done):
    return {rule["words"] for rule in json.loads(done.stdout)["rules"]}


@pytest.mark.parametrize("code", [lambda n: f"V-{n}", lambda n: 41 - n], ids=["text", "number"])
def test_a_table_is_joined_by_its_own_identifier_and_not_by_its_row_number(sqlite, code):
    fill(sqlite, "vessels", 40, "line_id INTEGER", vessel_id=code)
    fill(sqlite, "managers", 40, "line_id INTEGER", manager_id=code)
    fill(sqlite, "voyages", 300, "line_id INTEGER", vessel_id=[code(n) for n in upto(40)], manager_id=[code(n) for n in upto(40)])
    expected = {"voyages-vessel_id-vessels-vessel_id", "voyages-manager_id-managers-manager_id"}
    assert joins(sqlite, "voyages") == expected
    assert joins(sqlite, "vessels", "--key", "vessel_id") == expected


def test_a_table_that_only_adds_columns_does_not_tie_with_the_one_that_it_extends(sqlite):
    codes = [f"{a}{b}X" for a in "ABCDEF" for b in "KLMNO"]
    sqlite.table("port", "code VARCHAR(3) PRIMARY KEY, y INTEGER", [(code, n % 2) for n, code in enumerate(codes)])
    sqlite.table("tariff", "port VARCHAR(3) PRIMARY KEY, fee INTEGER", [(code, n) for n, code in enumerate(codes)])
    fill(sqlite, "trip", 200, origin=codes)
    assert joins(sqlite, "trip") == {"tariff-port-port-code", "trip-origin-port-code"}


def test_a_table_without_a_key_is_known_by_its_unique_identifier(db):
    db.table("films", "shelf INTEGER, film_id INTEGER, y INTEGER", [(n % 9, n, int(n % 9 > 6 and n % 5 > 0)) for n in range(200)])
    done = learn(db, "films")
    assert "films has no primary key, so films.film_id is taken for it" in done.stderr
    assert db.rows("vw_films") == {(n,) for n in range(200) if n % 9 > 6}


def test_a_key_may_be_several_identifiers_but_not_a_number_that_happens_to_be_unique(sqlite):
    sqlite.table("votes", "weight INTEGER, voter_id INTEGER, film_id INTEGER, y INTEGER",
                 [(7 * n, n // 10, n % 10, n % 2) for n in range(200)])
    assert "TARGET_TABLE-votes-voter_id-film_id" in discover(sqlite, "votes").stdout
    sqlite.sql("INSERT INTO votes VALUES (5, 0, 0, 1)")
    assert "votes has no primary key, and no identifier that is unique" in discover(sqlite, "votes", status=2).stderr


def test_a_number_that_is_named_like_a_table_that_it_cannot_refer_to_is_an_amount(sqlite):
    sqlite.table("rainfall", "region VARCHAR(9) PRIMARY KEY, summer INTEGER", [("north", 1), ("south", 2)])
    fill(sqlite, "farm", 600, rainfall=range(200, 2000))
    assert "-rainfall(t)" in discover(sqlite, "farm").stdout


def test_a_column_that_is_only_tested_for_null_is_listed_as_left_out(sqlite):
    fill(sqlite, "farm", 600, permit_no=lambda n: None if n % 5 == 0 else 7 * n)
    assert "Left out: farm.permit_no, an identifier; only whether it is NULL is tested." in discover(sqlite, "farm").stdout


@pytest.mark.parametrize("separator", ["|", "; "])
def test_a_list_with_bars_or_semicolons_is_read_member_by_member(db, separator):
    rng = random.Random(2)
    lists = [rng.sample(["oak", "ash", "Elm", "yew", "fir", "box", "lime", "sweet gum"], rng.randint(1, 4)) for _ in range(600)]
    db.table("wood", "id INTEGER PRIMARY KEY, trees VARCHAR(60), y INTEGER",
             [(n, separator.join(trees), int("Elm" in trees and n % 8 > 0)) for n, trees in enumerate(lists)])
    assert words(learn(db, "wood")) == {"trees contains 'elm'"}
    assert db.rows("vw_wood") == {(n,) for n, trees in enumerate(lists) if "Elm" in trees}


def test_a_label_that_follows_an_id_without_a_table_gets_advice_that_works(sqlite):
    rng = random.Random(3)
    moods = [rng.choice([0.1, 0.9]) for _ in range(60)]
    sqlite.table("vote", "id INTEGER PRIMARY KEY, voter_id INTEGER, x INTEGER, y INTEGER",
                 [(n, n % 60, n % 7, int(n % 7 == 0 or rng.random() < moods[n % 60])) for n in range(1500)])
    assert "the label follows vote.voter_id, which joins to no table" in learn(sqlite, "vote").stderr
    sqlite.sql("CREATE VIEW voter AS SELECT DISTINCT voter_id FROM vote")
    assert "joins to no table" not in learn(sqlite, "vote", "--join", "vote.voter_id=voter.voter_id").stderr
    assert joins_in(discover(sqlite, "vote", "--join", "vote.voter_id=voter.voter_id")) == {"vote-voter_id-voter-voter_id"}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("as_of", [[], ["--as-of", "signed"]], ids=["all", "as-of"])
def test_examples_that_share_a_parent_each_get_its_rows(sqlite, engine, as_of):
    """Only a club's red cards count, and under --as-of only those from before the player signed."""
    rng = random.Random(4)
    day = lambda: f"2024-0{rng.randint(1, 9)}-10"
    cards = [(n, rng.randrange(150), rng.choice(["red", "yellow", "yellow", "yellow"]), day()) for n in range(500)]
    players = [(n, rng.randrange(150), day()) for n in range(1500)]
    marked = {n for n, club, signed in players
              if any(theirs == club and colour == "red" and (shown < signed or not as_of) for _, theirs, colour, shown in cards)}
    sqlite.table("club", "id INTEGER PRIMARY KEY", [(n,) for n in range(150)])
    sqlite.table("card", "id INTEGER PRIMARY KEY, club_id INTEGER REFERENCES club, colour TEXT, shown DATE", cards)
    sqlite.table("player", "id INTEGER PRIMARY KEY, club_id INTEGER REFERENCES club, signed DATE, y INTEGER",
                 [(*player, int(player[0] in marked)) for player in players])
    learn(sqlite, "player", "--engine", engine, *as_of)
    assert sqlite.rows("vw_player") == {(n,) for n in marked}


def test_perfect_rules_on_plain_columns_are_doubted(sqlite):
    """No one column gives the label away, so the leak check hides neither."""
    sqlite.table("game", "id INTEGER PRIMARY KEY, lost INTEGER, drawn INTEGER, y INTEGER",
                 [(n, int(n % 3 == 0), int(n % 3 == 1), int(n % 3 == 2)) for n in range(300)])
    assert "may be a restatement of the label" in learn(sqlite, "game").stderr


def test_names_that_are_not_utf8_are_left_out_aloud(sqlite):
    rows = b"".join(b"INSERT INTO t VALUES (%d, %d, %d, %d);" % (n, n % 7 > 4 and n % 8 > 0, n % 7, n % 13) for n in range(200))
    subprocess.run(["sqlite3", sqlite.login[1]], check=True, input=(
        b'BEGIN; CREATE TABLE t (id INTEGER PRIMARY KEY, y INTEGER, x INTEGER, "gr\xf6\xdfe_id\xff" INTEGER);'
        b'CREATE TABLE "k\xfc" (t_id INTEGER REFERENCES t (id)); INSERT INTO "k\xfc" VALUES (1);' + rows + b"COMMIT;"))
    done = learn(sqlite, "t", "--dry-run")
    assert words(done) == {"x >= 5"}
    assert "left out k\ufffd: its name is not UTF-8" in done.stderr
    assert "left out t.gr\ufffd\ufffde_id\ufffd: its name is not UTF-8" in done.stderr


def test_a_column_that_changed_over_the_years_is_no_leak(db):
    """The first negatives are all from the early years, and the few positives from the later ones."""
    db.table("season", "id INTEGER PRIMARY KEY, playoffs INTEGER", [(n, int(n >= 60)) for n in range(120)])
    db.table("pay", "id INTEGER PRIMARY KEY, season_id INTEGER, playoffs INTEGER, bonus INTEGER, y INTEGER",
             [(n, n // 100, int(n >= 6000), int(n >= 6000 and n % 7 == 0), int(n >= 6000 and n % 7 == 0)) for n in range(12000)])
    said = discover(db, "pay").stderr
    assert "pay.bonus all but decides the label" in said
    assert "playoffs" not in said


def test_a_key_of_several_identifiers_is_found_in_any_table(sqlite):
    seasons = [(1990 + n // 8, "AB"[n % 2], f"T{n % 8}", n % 5) for n in range(80)]
    sqlite.table("season", "yearID INTEGER, lgID TEXT, teamID TEXT, wins INTEGER", seasons)
    sqlite.table("pay", "yearID INTEGER, teamID TEXT, lgID TEXT, playerID TEXT, y INTEGER",
                 [(year, team, league, f"p{n}", n % 2) for year, league, team, _ in seasons for n in range(6)])
    done = discover(sqlite, "pay")
    assert "TARGET_TABLE-pay-yearID-teamID-playerID" in done.stdout
    assert joins_in(done) == {"pay-yearID-teamID-season-yearID-teamID"}


def test_a_year_named_like_an_id_has_thresholds_and_a_shortened_name_its_join(sqlite):
    fill(sqlite, "part_categories", 25)
    fill(sqlite, "parts", 400, part_cat_id=upto(25), yearID=range(1950, 2020))
    done = discover(sqlite, "parts")
    assert "-yearID(t)" in done.stdout
    assert joins_in(done) == {"parts-part_cat_id-part_categories-id"}


def test_a_word_that_most_rows_have_can_make_a_rule_and_null_labels_are_counted(sqlite):
    sqlite.table("part", "id INTEGER PRIMARY KEY, note TEXT, y INTEGER",
                 [(n, f"no {n} of {'a print' if n % 10 < 7 else 'it'}", None if n < 12 else int(n % 10 >= 7 and n % 7 > 0)) for n in range(900)])
    done = learn(sqlite, "part")
    assert words(done) == {"note does not contain 'print'"}
    assert "the label is NULL in 12 rows" in done.stderr


def test_a_plain_id_stays_a_key_beside_a_number_named_after_the_table(sqlite):
    fill(sqlite, "clients", 60, "id INTEGER", client_number=lambda n: 7000 + 3 * n)
    fill(sqlite, "loans", 300, "id INTEGER", client_id=upto(60))
    assert joins(sqlite, "loans") == {"loans-client_id-clients-id"}


def test_two_keys_that_both_fit_are_both_named(sqlite):
    fill(sqlite, "users", 60, user_id=lambda n: 61 - n)
    fill(sqlite, "loans", 300, user_id=upto(60))
    assert "loans.user_id is joined to users.id, but users.user_id fits as well" in discover(sqlite, "loans").stderr


def test_a_column_that_has_each_key_once_in_another_order_is_no_row_number(sqlite):
    fill(sqlite, "staff", 101, "emp_id INTEGER PRIMARY KEY")
    fill(sqlite, "badges", 101, emp_id=lambda n: n * 37 % 101 + 1)
    assert joins(sqlite, "staff") == {"badges-emp_id-staff-emp_id"}


def test_a_null_beyond_the_sample_keeps_a_column_from_being_the_key(sqlite):
    sqlite.table("t", "order_id INTEGER, y INTEGER", [(n if n < 21000 else None, n % 2) for n in range(21001)])
    assert "no identifier that is unique" in discover(sqlite, "t", status=2).stderr


def test_a_member_inside_another_gets_a_warning(sqlite):
    rng = random.Random(5)
    sqlite.table("t", "id INTEGER PRIMARY KEY, knows TEXT, y INTEGER",
                 [(n, ";".join(rng.sample(["Java", "JavaScript", "Rust", "Perl", "Ada"], 3)), n % 2) for n in range(300)])
    assert "lists just 'java', for \"contains\" finds it in 'javascript' too" in discover(sqlite, "t").stderr
