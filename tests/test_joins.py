"""Joins that no foreign key declares: those that are inferred, and those that --join gives."""

import random

import pytest

ID = "id INTEGER PRIMARY KEY"


def fill(db, name, n_rows, key=ID, /, **columns):
    """A table whose key counts from 1. A column is a range or list to draw from, or a function of the key."""
    rng = random.Random(name)
    columns["y"] = [0, 1]
    rows = [(n, *(source(n) if callable(source) else rng.choice(source) for source in columns.values())) for n in range(1, n_rows + 1)]
    kinds = ["VARCHAR(40)" if any(isinstance(row[i], str) for row in rows) else "INTEGER" for i in range(1, len(columns) + 1)]
    db.table(name, ", ".join([key, *(f'"{column}" {kind}' for column, kind in zip(columns, kinds))]), rows)


def upto(last):
    return range(1, last + 1)


def discover(db, table, *arguments, **options):
    return db.run("discover", "--table", table, "--positive", "y = 1", *arguments, **options)


def joins_in(done):
    return {line.split("  #")[0].removeprefix("JOIN-") for line in done.stdout.splitlines() if line.startswith("JOIN-")}


def joins(db, table, *arguments):
    return joins_in(discover(db, table, *arguments))


def test_a_prefix_is_found_and_zero_means_none(db):
    fill(db, "zz_people", 30, '"ID" INTEGER PRIMARY KEY')
    fill(db, "zz_categories", 4)
    fill(db, "zz_stories", 90, story_author=upto(30), categoryid=[0, 1, 2, 3, 4], story_parent=lambda n: n // 10, words=upto(30))
    fill(db, "zz_replies", 200, reply_story_ID=upto(90), story_count=upto(90))
    assert joins(db, "zz_stories") == {
        "zz_stories-story_author-zz_people-ID", "zz_stories-categoryid-zz_categories-id",
        "zz_stories-story_parent-zz_stories-id", "zz_replies-reply_story_ID-zz_stories-id"}


@pytest.mark.parametrize("column,table,key", [
    ("id_warehouse", "warehouses", "id_warehouse"), ("warehouse_id", "warehouse", "id_warehouse"), ("idmovie", "movies", "id"),
    ("fk_sup", "supplier", "rowid"), ("dept_id", "departments", "id"), ("venue", "venues", "id"), ("state_id", "parcel_states", "id"),
    ("id_depot_origin", "depot", "id_depot"), ("relateduserid", "users", "id"), ("clientid", "tblclients", "id"),
    ("packed_by", "employees", "id"), ("nid", "node", "nid"), ("group_id", "auth_group", "id"),
])
def test_naming_conventions(sqlite, column, table, key):
    fill(sqlite, table, 25, f'"{key}" INTEGER PRIMARY KEY')
    fill(sqlite, "rival", 25)
    fill(sqlite, "parcels", 150, **{column: upto(25)}, weight=upto(25))
    assert joins(sqlite, "parcels") == {f"parcels-{column}-{table}-{key}"}


def test_a_vague_name_needs_the_range_of_the_key_or_an_index(sqlite):
    fill(sqlite, "floors", 400)
    fill(sqlite, "supplier", 400)
    fill(sqlite, "flats", 100, floor=upto(9), fk_sup=upto(9), floor_number=upto(9), floors=upto(400))
    assert joins(sqlite, "flats") == set()
    sqlite.sql("CREATE INDEX by_floor ON flats (floor)")
    assert joins(sqlite, "flats") == {"flats-floor-floors-id"}


def test_plain_numbers_are_no_join_to_their_own_table(sqlite):
    few = [0, 0, 1, 2, 3, 4]
    fill(sqlite, "scores", 200, previous=few, reports=few, parent_age=range(20, 60), manager_rating=upto(5), manager=[0, 1],
         score=upto(200), old_score_id=lambda n: n, reports_to=lambda n: n // 5 or None)
    assert joins(sqlite, "scores") == {"scores-reports_to-scores-id"}


def test_a_look_up_table_serves_only_its_own_column(sqlite):
    fill(sqlite, "ticket_states", 3)
    fill(sqlite, "options", 3)
    fill(sqlite, "boards", 20, state_id=upto(3))
    fill(sqlite, "tickets", 100, state_id=upto(3), urgency_id=upto(3), board_id=upto(20))
    assert joins(sqlite, "tickets") == {"tickets-state_id-ticket_states-id", "tickets-board_id-boards-id"}


def test_a_name_means_its_own_table_even_if_that_is_empty(sqlite):
    fill(sqlite, "types", 5)
    fill(sqlite, "cargo_types", 0)
    fill(sqlite, "ships", 60, cargo_type_id=upto(5))
    done = discover(sqlite, "ships")
    assert joins_in(done) == set() and "Left out: cargo_types, which has no rows" in done.stdout


def test_a_column_whose_neighbour_names_its_table_is_no_plain_join(sqlite):
    fill(sqlite, "users", 20)
    fill(sqlite, "notes", 80, owner_id=upto(20), owner_type=["User", "Team"], editor_id=upto(20))
    found = joins(sqlite, "notes")
    assert "notes-editor_id-users-id" in found and "notes-owner_id-users-id" not in found


def test_a_neighbour_that_names_no_table_leaves_a_plain_join(sqlite):
    fill(sqlite, "accounts", 20)
    fill(sqlite, "payments", 80, account_id=upto(20), account_type=["savings", "current"])
    assert joins(sqlite, "payments") == {"payments-account_id-accounts-id"}


@pytest.mark.parametrize("column,user,team", [("owner_type", "User", "Team"), ("owner_class", r"App\Models\User", "Org::Team")])
def test_a_polymorphic_pair_joins_each_table_that_it_names(sqlite, column, user, team):
    fill(sqlite, "my_app_users", 20)
    fill(sqlite, "my_app_teams", 20)
    fill(sqlite, "my_app_notes", 80, owner_id=upto(20), **{column: [user, team]})
    found = joins(sqlite, "my_app_notes")
    assert {join.split("-id-")[0] for join in found} == {f"my_app_notes-owner_id-{column}-my_app_{table}" for table in ["users", "teams"]}


def test_a_join_that_the_data_rules_out_is_told(sqlite):
    fill(sqlite, "shops", 20)
    fill(sqlite, "clerks", 20)
    fill(sqlite, "sales", 200, shop_id=lambda n: 1 + n % 40, clerk_id=["c1", "c2"])
    sqlite.table("refunds", "sale TEXT REFERENCES sales (id)", [("1",)])
    done = discover(sqlite, "sales")
    assert joins_in(done) == set()
    assert "sales.shop_id is not joined to shops.id, which has only 20 of 40 values tried" in done.stderr
    assert "sales.clerk_id is not joined to clerks.id, because their types differ" in done.stderr
    assert "Left out: the foreign key from refunds.sale to sales" in done.stdout


def test_a_table_may_have_the_column_that_refers_to_it(sqlite):
    fill(sqlite, "users", 20, modified_user_id=upto(20), manager_id=lambda n: n // 4 or None)
    fill(sqlite, "teams", 60, modified_user_id=upto(20), manager_id=upto(20))
    assert joins(sqlite, "teams") == {f"{table}-{column}-users-id" for table in ["users", "teams"] for column in ["modified_user_id", "manager_id"]}


def test_an_identifier_that_is_unique_within_a_longer_key_is_a_parent(sqlite):
    sqlite.table("visits", "id INTEGER, day INTEGER, PRIMARY KEY (id, day)", [(n, n % 7) for n in upto(40)])
    sqlite.table("drafts", "id INTEGER, version INTEGER, PRIMARY KEY (id, version)", [(n, v) for n in upto(40) for v in upto(2)])
    sqlite.table("tag_pages", "page_id INTEGER, tag INTEGER, PRIMARY KEY (page_id, tag)", [(n, n % 3) for n in upto(40)])
    fill(sqlite, "pages", 40)
    fill(sqlite, "clicks", 200, visit_id=upto(40), draft_id=upto(40), page_id=upto(40))
    done = discover(sqlite, "clicks")
    assert joins_in(done) == {"clicks-visit_id-visits-id", "clicks-page_id-pages-id", "tag_pages-page_id-pages-id"}
    assert "FUNCTION-tag_pages-page_id\n" not in done.stdout


def test_a_plain_name_bears_more_orphans_than_a_vague_one(sqlite):
    fill(sqlite, "shops", 45)
    fill(sqlite, "sales", 500, shop_id=upto(50), shop=upto(50), pickup_shop_id=upto(90))
    assert joins(sqlite, "sales") == {"sales-shop_id-shops-id"}


def test_amounts_that_lie_within_a_large_key_are_no_join(sqlite):
    sqlite.table("badges", ID, [(n,) for n in range(10000, 15000)])
    fill(sqlite, "shifts", 300, wage=range(11000, 12000), holder=range(10000, 15000))
    assert joins(sqlite, "shifts") == {"shifts-holder-badges-id"}


def test_numbered_installations_keep_to_their_own_tables(sqlite):
    for site in "s_", "s_2_":
        fill(sqlite, site + "pages", 30)
        fill(sqlite, site + "visits", 90, page_id=upto(30))
    assert joins(sqlite, "s_pages") == {"s_visits-page_id-s_pages-id"}
    assert joins(sqlite, "s_2_pages") == {"s_2_visits-page_id-s_2_pages-id"}


def test_a_number_in_a_name_picks_the_table_that_has_it(sqlite):
    fill(sqlite, "level1", 30)
    fill(sqlite, "level2", 30, level1_id=upto(30))
    fill(sqlite, "level3", 30, level2_id=upto(30))
    assert joins(sqlite, "level3") == {"level3-level2_id-level2-id", "level2-level1_id-level1-id"}


def test_a_tie_is_told_and_join_settles_it(sqlite):
    fill(sqlite, "sales_regions", 6)
    fill(sqlite, "tax_regions", 6)
    fill(sqlite, "shops", 60, region_id=upto(6))
    done = discover(sqlite, "shops")
    assert joins_in(done) == set()
    assert "shops.region_id may refer to sales_regions.id or tax_regions.id" in done.stderr
    done = discover(sqlite, "shops", "--join", "shops.region_id=tax_regions.id")
    assert joins_in(done) == {"shops-region_id-tax_regions-id"} and "may refer" not in done.stderr


def test_an_empty_table_costs_one_query_unless_it_is_named(mariadb):
    fill(mariadb, "users", 30)
    fill(mariadb, "logins", 60, user_id=upto(30))
    fill(mariadb, "badges", 0, user_id=[])
    log = mariadb.folder / "log.sql"
    assert joins(mariadb, "users", "--log-sql", log) == {"logins-user_id-users-id"}
    assert sum("badges" in line for line in log.read_text().splitlines()) == 1
    assert "badges-user_id-users-id" in joins(mariadb, "users", "--join", "BADGES.user_id=users.id")


def test_a_given_join_wins_over_the_inferred_one_and_leaves_the_rest(sqlite):
    fill(sqlite, "clients", 20)
    fill(sqlite, "firms", 20)
    sqlite.table("ports", "code TEXT PRIMARY KEY", [("RTM",), ("HAM",), ("OSL",)])
    fill(sqlite, "deals", 80, client_id=upto(20), x=upto(20), via=["RTM", "HAM"])
    assert joins(sqlite, "deals", "--join", "deals.client_id=firms.id", "--join", "DEALS.X = clients.id") == {
        "deals-client_id-firms-id", "deals-x-clients-id", "deals-via-ports-code"}
    ini = sqlite.file("joins.ini", "[table]\njoin = deals.client_id=firms.id; deals.x=firms.id\n")
    assert joins(sqlite, "deals", "--config", ini) == {"deals-client_id-firms-id", "deals-x-firms-id", "deals-via-ports-code"}


def test_learn_follows_a_composite_join_and_prints_it(db):
    rng = random.Random(3)
    bins = {(hall, shelf): rng.choice(["cold", "dry"]) for hall in "ABCDEF" for shelf in upto(10)}
    db.table("bins", "hall VARCHAR(5), shelf INTEGER, climate VARCHAR(5)", [(*key, climate) for key, climate in bins.items()])
    db.table("crates", f"{ID}, h VARCHAR(5), s INTEGER, size INTEGER, y INTEGER",
             [(n, *key, n % 2, int(bins[key] == "cold" and n % 2)) for n, key in enumerate(rng.choices(list(bins), k=400))])
    out = db.run("learn", "--table", "crates", "--positive", "y = 1", "--join", "crates.h,s=bins.hall,bins.shelf", "--folds", 0).stdout
    assert "bins.climate" in out and "\n  crates.h,s = bins.hall,shelf\n" in out
    assert db.rows("vw_crates") == set(db.sql("SELECT id FROM crates WHERE y = 1"))


def test_a_given_join_may_name_a_view_or_text_of_another_collation(mariadb):
    mariadb.table("raw", "tag VARCHAR(9) COLLATE utf8mb4_unicode_ci", [("ab",), ("cd",)])
    mariadb.sql("CREATE VIEW tags AS SELECT tag FROM raw")
    mariadb.table("posts", f"{ID}, t VARCHAR(9) COLLATE utf8mb4_general_ci, y INT", [(n, ["ab", "cd"][n % 2], n % 3 == 0) for n in range(40)])
    done = discover(mariadb, "posts", "--join", "posts.t=tags.tag")
    assert "posts-t-tags-tag" in joins_in(done) and "--join" not in done.stderr


def test_the_data_is_checked_against_a_given_join(sqlite):
    fill(sqlite, "firms", 20, size=upto(3))
    fill(sqlite, "deals", 80, a=lambda n: 19 + n % 10 * 2, b=upto(20), c=[None])
    assert "of 10 values tried, firms.id has 1;" in discover(sqlite, "deals", "--join", "deals.a=firms.id").stderr
    assert "deals.c has no values" in discover(sqlite, "deals", "--join", "deals.c=firms.id").stderr
    assert "neither side is unique" in discover(sqlite, "deals", "--join", "deals.b=firms.size").stderr
    done = discover(sqlite, "deals", "--join", "firms.id=deals.b")
    assert joins_in(done) == {"deals-b-firms-id"} and "read as deals.b=firms.id" in done.stderr


def test_a_bad_join_is_refused(sqlite):
    fill(sqlite, "firms", 20, name=["a", "b"])
    fill(sqlite, "deals", 40, a=upto(20), b=upto(20))
    for arguments, message in [
        (["deals.a"], "takes CHILD.COLUMN=PARENT.COLUMN"), (["a=firms.id"], "takes CHILD.COLUMN=PARENT.COLUMN"),
        (["deals.a=firm.id"], "did you mean 'firms'"), (["deals.z=firms.id"], "--join deals.z=firms.id: unknown column 'z' in deals"),
        (["deals.=firms.id"], "unknown column ''"), (["deals.a,b=firms.id"], "2 columns on the left, and 1 on the right"),
        (["deals.a,a=firms.id,y"], "lists 'a' twice"), (["deals.a=deals.a"], "two sides are the same"),
        (["deals.a=firms.name"], "a is a number, and name is text"),
        (["deals.a=firms.id", "--exclude", "firms"], "names firms, which --exclude hides"),
        (["deals.a=firms.id", "--exclude", "a"], "names deals.a, which --exclude hides"),
    ]:
        assert message in discover(sqlite, "deals", "--join", *arguments, status=2).stderr
