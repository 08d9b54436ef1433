"""`report`: its figures, its words, and how a browser lays it out."""

import json
import random

import pytest

from browser import DESKTOP, PHONE, Browser
from harness import ROOT
from shops import TABLE, TASK, make_shop
from trees import ANCESTOR, make_tree

EVIL = "<img src=x onerror=\"document.title='owned'\"></td>&amp;"
LONG_NAME = "a_column_with_a_very_long_name_that_no_phone_has_room_for_on_one_line"
FRAUD = ["--table", "account", "--positive", "fraud = 1"]

# What is wrong with the layout, with every fold-out open. Only what is in `.wide` may scroll sideways.
FAULTS = """(width => {
    document.querySelectorAll('details').forEach(details => details.open = true);
    const box = element => element.getBoundingClientRect();
    const outside = (inner, outer) => inner.left < outer.left - 1 || inner.right > outer.right + 1 || inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
    const all = selector => [...document.querySelectorAll(selector)];
    return [
        ...(document.documentElement.scrollWidth > width ? ['the page scrolls sideways'] : []),
        ...all('body *').filter(element => !element.closest('.wide') && box(element).right > width + 1).map(element => `${element.tagName} sticks out`),
        ...all('.plot').filter(plot => box(plot).width < 280).map(() => 'a chart is too small'),
        ...all('.plot *').filter(part => outside(box(part), box(part.closest('svg')))).map(part => `${part.outerHTML} is cut off`),
        ...(/\\b(nan|inf)\\b|\\(null\\)/.test(document.body.innerHTML) ? ['a figure is not a number'] : []),
    ];
})"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    opened = Browser(tmp_path_factory.mktemp("profile"))
    yield opened
    opened.close()


def view(browser, db, name, *options):
    """Opens the report at both widths, checks its layout, and returns its text."""
    path = db.folder / "report.html"
    db.run("report", name, "-o", path, *options)
    for width in (PHONE, DESKTOP):
        browser.open(path, width)
        assert browser.evaluate(f"{FAULTS}({width})") == []
    return browser.evaluate("document.body.innerText")


def accounts(db, outcome, n_rows=2000, kind="fraud INTEGER"):
    """The ten plans take turns. The first thousand accounts are opened four weeks before the rest."""
    rows = [(n, f"p{n % 10}", "2024-01-01" if n < 1000 else "2024-01-29", outcome(n, n % 10)) for n in range(n_rows)]
    db.table("account", f"id INTEGER PRIMARY KEY, plan VARCHAR(9), opened DATE, {kind}", rows)


def test_the_curves_and_the_answer_are_of_the_held_out_rows(sqlite, browser):
    """Plan p0 has 90% fraud in the earlier half, but only 40% in the later, which is held out. The others have 10% throughout."""
    accounts(sqlite, lambda n, plan: int(n // 10 % 10 < (1 if plan > 0 else 9 if n < 1000 else 4)))
    validation = sqlite.json("learn", *FRAUD, "--as-of", "opened", "--folds", 2)["validation"]
    expected = [(4 * min(percent, 10) + max(percent - 10, 0)) / 130 for percent in range(101)]
    assert validation["gains"] == {"of": "positives", "shares": pytest.approx(expected, abs=1e-6)}
    assert validation["calibration"] == [
        {"predicted": pytest.approx(0.1, abs=0.02), "actual": pytest.approx(0.1), "rows": 900, "examples": 900},
        {"predicted": pytest.approx(0.9, abs=0.05), "actual": pytest.approx(0.4), "rows": 100, "examples": 100}]

    view(browser, sqlite, "account")
    answer, = browser.texts("#answer")
    assert browser.texts("h1") == [sqlite.json("report", "account")["question"]]
    for phrase in ("40% of the picked rows were positive", "3.1 times the base rate of 13%", "found 31% of", "top 10% by prediction hold 31% of the positives"):
        assert phrase in answer
    assert "came out at 40%" in browser.texts("figcaption")[1]
    assert "65%" not in answer and "65% were positive: a lift of 4.2 times" in browser.texts("article")[0]
    # The dots, read off against the diagonal, which runs from 0 to 100% on both axes.
    dots = browser.evaluate("""[...document.querySelectorAll('.plot circle')].map(dot => {
        const frame = dot.closest('svg').querySelector('.diagonal').getBBox();
        return [(dot.cx.baseVal.value - frame.x) / frame.width, 1 - (dot.cy.baseVal.value - frame.y) / frame.height] })""")
    assert dots == [pytest.approx(dot, abs=0.002) for dot in [[0.1, 4 / 13], *([group["predicted"], group["actual"]] for group in validation["calibration"])]]


def test_a_sample_of_a_rare_label_stands_for_the_whole_table(sqlite, browser):
    """All fraud is in plan p0, of whose rows it is a twentieth."""
    accounts(sqlite, lambda n, plan: int(n % 200 == 0), 8000)
    validation = sqlite.json("learn", *FRAUD, "--sample", 2000)["validation"]
    groups = validation["calibration"]
    assert sum(group["rows"] for group in groups) == pytest.approx(8000, abs=5) and sum(group["examples"] for group in groups) == 2000
    assert sum(group["rows"] * group["actual"] for group in groups) == pytest.approx(40, abs=0.2)
    assert validation["gains"]["shares"][12] == 1 and validation["gains"]["shares"][5] == pytest.approx(0.5, abs=0.15)
    text = view(browser, sqlite, "account")
    assert "base rate of 0.50%" in text and "scaled up" in text and len(browser.texts(".plot")) == 2


@pytest.mark.parametrize("unit,shift,of,top", [(1, 0, "value", 100 / 190), (1e9, 0, "value", 100 / 190), (1e-7, -50, "positives", 1)])
def test_a_number_has_gains_of_its_total_unless_it_may_be_negative(sqlite, browser, unit, shift, of, top):
    accounts(sqlite, lambda n, plan: ((100 if plan == 0 else 10) + shift) * unit, 500, "spend DOUBLE")
    validation = sqlite.json("learn", "--table", "account", "--value", "spend", "--include", "account.plan")["validation"]
    assert validation["gains"]["of"] == of and validation["gains"]["shares"][10] == pytest.approx(top, abs=1e-6)
    assert [(group["actual"] / unit - shift, group["rows"]) for group in validation["calibration"]] == [(pytest.approx(10), 450), (pytest.approx(100), 50)]
    text = view(browser, sqlite, "account")
    assert f"hold {top:.0%} of the {'total' if of == 'value' else 'rows above the mean'}" in text and len(browser.texts(".plot")) == 2
    assert unit != 1 or "the picked rows had a mean of 100, against 19.0 for all rows" in text
    assert [step["mean"] / unit - shift for step in sqlite.json("report", "account")["rules"][0]["narrowing"]] == pytest.approx([19, 100])


def test_the_curves_hold_for_more_predictions_than_are_kept(sqlite):
    """Twelve switches with their own weights give thousands of different predictions, all nearly right."""
    chance = random.Random(1)
    switches = [[chance.randrange(2) for _ in range(12)] for _ in range(2000)]
    amounts = [sum(on * (10 + place * 1.37) for place, on in enumerate(row)) for row in switches]
    sqlite.table("account", f"id INTEGER PRIMARY KEY, spend DOUBLE, {', '.join(f's{place} INTEGER' for place in range(12))}",
                 [(n, amounts[n], *row) for n, row in enumerate(switches)])
    validation = sqlite.json("learn", "--table", "account", "--value", "spend", "--folds", 2, "--max-depth", 1)["validation"]
    amounts.sort(reverse=True)
    assert validation["gains"]["shares"] == pytest.approx([sum(amounts[:20 * percent]) / sum(amounts) for percent in range(101)], abs=0.002)
    assert all(group["actual"] == pytest.approx(group["predicted"], abs=3) for group in validation["calibration"])


def test_the_curves_survive_a_crash(sqlite):
    make_shop(sqlite, 400, noise=0.1)
    request = ["learn", *TABLE, "--folds", 60]
    expected = sqlite.json(*request, "--dry-run")["validation"]
    with sqlite.start(*request) as process:
        assert any("fold 3 of 60" in line for line in process.stderr)
        process.kill()
    done = sqlite.run(*request, "--resume", "--format", "json")
    assert "fold 1 of" not in done.stderr and "fold 60 of" in done.stderr
    resumed = json.loads(done.stdout)["validation"]
    assert resumed["gains"] == expected["gains"] and resumed["calibration"] == [pytest.approx(group) for group in expected["calibration"]]


def test_each_condition_narrows_the_rows_of_today(db):
    db.table("account", "id INTEGER PRIMARY KEY, plan VARCHAR(9), region VARCHAR(9), fraud INTEGER",
             [(n, f"p{n % 4}", f"r{n % 5}", int(n % 20 == 0)) for n in range(400)])
    db.run("learn", *FRAUD, "--where", "id < 1000", "--folds", 0)
    db.insert("account", [(400, "p0", "r0", 0), (401, "p0", "r1", 1), (402, "p0", "r0", None), (1000, "p0", "r0", 1)])
    rule, = db.json("report", "account")["rules"]
    first = (102, 21) if "p0" in rule["conditions"][0] else (81, 20)
    assert [(step["rows"], step["positives"]) for step in rule["narrowing"]] == [(402, 21), first, (21, 20)]
    assert (rule["positives"], rule["negatives"]) == (20, 0) and "as it is today" in db.run("report", "account").stdout


def test_a_label_of_a_fixed_date_is_counted_as_of_that_date(sqlite):
    sqlite.table("account", "id INTEGER PRIMARY KEY, fraud INTEGER", [(n, int(n % 5 == 0)) for n in range(200)])
    sqlite.table("alert", "account_id INTEGER REFERENCES account (id), created DATE", [(n, "2024-01-10" if n % 5 == 0 else "2024-03-10") for n in range(200)])
    sqlite.run("learn", *FRAUD, "--as-of", "2024-02-01", "--include", "alert", "--folds", 0)
    assert sqlite.json("report", "account")["rules"][0]["narrowing"] == [{"rows": 200, "positives": 40}, {"rows": 40, "positives": 40}]
    assert "dated after 2024-02-01" in sqlite.run("report", "account").stdout


def test_a_count_that_takes_too_long_is_said_to_be_missing(sqlite):
    make_shop(sqlite)
    sqlite.run("learn", *TABLE)
    sqlite.sql("PRAGMA legacy_alter_table = ON")
    sqlite.sql("ALTER TABLE purchase RENAME TO bought")
    endless = "(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT MAX(i) FROM n)"
    sqlite.sql(f"CREATE VIEW purchase AS SELECT customer, product, CASE WHEN customer < 100 THEN amount ELSE {endless} END AS amount FROM bought")
    done = sqlite.run("report", "customer", "--no-samples", "--statement-timeout", "1s")
    assert "narrows the rows" in done.stderr and "could not be counted" in done.stdout and "Rows left" not in done.stdout and "a lift of" in done.stdout


def test_each_class_stands_beside_its_base_rate(sqlite, browser):
    """Nothing tells the few of the last class from the bronze ones."""
    accounts(sqlite, lambda n, plan: "gold" if plan == 0 else "silver" if plan < 3 else LONG_NAME if n % 1000 in (3, 14, 25, 36, 47) else "bronze", 1000, "tier VARCHAR(99)")
    sqlite.run("learn", "--table", "account", "--class", "tier", "--include", "account.plan")
    text = view(browser, sqlite, "account")
    assert "the right tier for 99.5%. Always saying the commonest one is right for 70%" in text and "no gains curve" in text
    assert browser.texts(".classes td") == ["70%", "99.3%", "100%", "20%", "100%", "100%", "10%", "100%", "100%", "0.50%", "never said", "0%"]
    assert "100% were gold: a lift of 10 times" in text and f"{LONG_NAME} has no rule" in text and "meets no earlier rule" in browser.texts("article")[-1]


def test_data_stays_text_and_no_samples_leaves_the_rows_out(sqlite, browser):
    make_shop(sqlite)
    sqlite.connection.execute("UPDATE product SET kind = ? WHERE kind = 'toy'", [EVIL])
    sqlite.sql(f"ALTER TABLE product RENAME kind TO {LONG_NAME}")
    sqlite.sql("ALTER TABLE customer ADD remark TEXT")
    sqlite.sql("UPDATE customer SET remark = '<b>secret</b>' || (id % 2)")
    warnings = sqlite.json("learn", *TABLE, "--include", f"product.{LONG_NAME}", "--name", "<b>")["warnings"]
    text = view(browser, sqlite, "<b>")
    assert EVIL.replace("'", "''") in text and "<b>secret</b>" in text and browser.texts("img, script, b, link, iframe, [src], [href]:not([href^='#'])") == []
    assert [len(browser.texts(part)) for part in (".sample", ".narrowing", ".points", "rect.table")] == [2, 2, 1, 3]
    assert warnings and browser.texts("#warnings li") == warnings and "warning" in browser.texts("#answer")[0]
    report = sqlite.json("report", "<b>")
    assert all(words in browser.texts("#answer")[0] for rule in report["rules"] for words in rule["conditions"])
    queries = browser.texts("#sql summary + pre")
    assert [set(sqlite.sql(query)) for query in queries] == [sqlite.rows(part["view"]) for part in (*report["rules"], report["scorecard"])]
    for form in ("text", "json"):
        assert "secret" not in sqlite.run("report", "<b>", "--no-samples", "--format", form).stdout


def test_the_layout_check_notices_a_page_that_is_too_wide(sqlite, browser):
    browser.open(sqlite.file("wide.html", f"<meta name='viewport' content='width=device-width'><p>{LONG_NAME}"), PHONE)
    assert "the page scrolls sideways" in browser.evaluate(f"{FAULTS}({PHONE})")


def test_rules_on_example_tables_are_shown_as_clauses(sqlite, browser):
    make_shop(sqlite)
    make_tree(sqlite)
    sqlite.learn(TASK, "--folds", 3)
    share = sqlite.count("gone") / sqlite.count("customer")
    assert f"base rate of {share:.0%}" in view(browser, sqlite, "churn") and browser.texts(".plot, .points") == []
    rules = sqlite.learn(ANCESTOR)["rules"]
    view(browser, sqlite, "ancestor")
    answer, = browser.texts("#answer")
    assert "have not been tested" in answer and "%" not in answer and all(rule["clause"] in answer for rule in rules)
    sqlite.learn(ANCESTOR, "--positives-only", "--folds", 3)
    text = view(browser, sqlite, "ancestor")
    assert "no known negatives" in text and "base rate" not in text


def test_what_an_earlier_release_did_not_store_is_said_to_be_missing(sqlite, browser):
    sqlite.client((ROOT / "tests/format-1/table-sqlite.sql").read_text())
    for name in ("gone", "tier"):
        assert "no gains curve" in view(browser, sqlite, name)
        assert all(rule["narrowing"][-1]["positives"] == rule["positives"] for rule in sqlite.json("report", name)["rules"])
    accounts(sqlite, lambda n, plan: int(n // 10 % 10 < (1 if plan > 0 else 9)), 500)
    sqlite.run("learn", *FRAUD)
    sqlite.sql("UPDATE hornview_runs SET result = json_remove(result, '$.validation.gains', '$.validation.calibration')")
    text = view(browser, sqlite, "account")
    assert "did not store its predictions" in text and "90% of the picked rows" in text and browser.texts(".plot") == []
