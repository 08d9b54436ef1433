PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "tbl_parent_2Args" ("Parent" TEXT, "Child" TEXT /* made by hornview load */);
INSERT INTO tbl_parent_2Args VALUES('Edith','Marta');
INSERT INTO tbl_parent_2Args VALUES('Oscar','Marta');
INSERT INTO tbl_parent_2Args VALUES('Edith','Tobias');
INSERT INTO tbl_parent_2Args VALUES('Oscar','Tobias');
INSERT INTO tbl_parent_2Args VALUES('Ruth','Henrik');
INSERT INTO tbl_parent_2Args VALUES('Caleb','Henrik');
INSERT INTO tbl_parent_2Args VALUES('Ruth','Ingrid');
INSERT INTO tbl_parent_2Args VALUES('Marta','Lena');
INSERT INTO tbl_parent_2Args VALUES('Henrik','Lena');
INSERT INTO tbl_parent_2Args VALUES('Marta','Jonas');
INSERT INTO tbl_parent_2Args VALUES('Henrik','Jonas');
INSERT INTO tbl_parent_2Args VALUES('Tobias','Nora');
INSERT INTO tbl_parent_2Args VALUES('Ingrid','Felix');
INSERT INTO tbl_parent_2Args VALUES('Lena','Pia');
CREATE TABLE IF NOT EXISTS "tbl_female_1Args" ("Person" TEXT /* made by hornview load */);
INSERT INTO tbl_female_1Args VALUES('Edith');
INSERT INTO tbl_female_1Args VALUES('Ruth');
INSERT INTO tbl_female_1Args VALUES('Marta');
INSERT INTO tbl_female_1Args VALUES('Ingrid');
INSERT INTO tbl_female_1Args VALUES('Lena');
INSERT INTO tbl_female_1Args VALUES('Nora');
INSERT INTO tbl_female_1Args VALUES('Pia');
CREATE TABLE IF NOT EXISTS "tbl_male_1Args" ("Person" TEXT /* made by hornview load */);
INSERT INTO tbl_male_1Args VALUES('Oscar');
INSERT INTO tbl_male_1Args VALUES('Caleb');
INSERT INTO tbl_male_1Args VALUES('Tobias');
INSERT INTO tbl_male_1Args VALUES('Henrik');
INSERT INTO tbl_male_1Args VALUES('Jonas');
INSERT INTO tbl_male_1Args VALUES('Felix');
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 VALUES('tbl_parent_2Args','hornview_f3cef98ed2','14 2');
INSERT INTO sqlite_stat1 VALUES('tbl_parent_2Args','hornview_c9592cf691','14 2 1');
INSERT INTO sqlite_stat1 VALUES('tbl_female_1Args','hornview_a244c6c1bc','7 1');
INSERT INTO sqlite_stat1 VALUES('tbl_male_1Args','hornview_74310077ed','6 1');
INSERT INTO sqlite_stat1 VALUES('mother_positiveExamples','hornview_48c89083e6','5 1');
INSERT INTO sqlite_stat1 VALUES('mother_positiveExamples','hornview_7900ef6c4f','5 2 1');
INSERT INTO sqlite_stat1 VALUES('mother_negativeExamples','hornview_2a36ecef51','10 2');
INSERT INTO sqlite_stat1 VALUES('mother_negativeExamples','hornview_475191e0e4','10 1 1');
CREATE TABLE IF NOT EXISTS "mother_positiveExamples" ("Mother" TEXT, "Child" TEXT /* made by hornview load */);
INSERT INTO mother_positiveExamples VALUES('Edith','Marta');
INSERT INTO mother_positiveExamples VALUES('Ruth','Henrik');
INSERT INTO mother_positiveExamples VALUES('Marta','Lena');
INSERT INTO mother_positiveExamples VALUES('Marta','Jonas');
INSERT INTO mother_positiveExamples VALUES('Ingrid','Felix');
CREATE TABLE IF NOT EXISTS "mother_negativeExamples" ("Mother" TEXT, "Child" TEXT /* made by hornview load */);
INSERT INTO mother_negativeExamples VALUES('Oscar','Marta');
INSERT INTO mother_negativeExamples VALUES('Henrik','Lena');
INSERT INTO mother_negativeExamples VALUES('Tobias','Nora');
INSERT INTO mother_negativeExamples VALUES('Caleb','Henrik');
INSERT INTO mother_negativeExamples VALUES('Edith','Lena');
INSERT INTO mother_negativeExamples VALUES('Marta','Nora');
INSERT INTO mother_negativeExamples VALUES('Ruth','Marta');
INSERT INTO mother_negativeExamples VALUES('Ingrid','Henrik');
INSERT INTO mother_negativeExamples VALUES('Lena','Marta');
INSERT INTO mother_negativeExamples VALUES('Nora','Jonas');
CREATE TABLE IF NOT EXISTS "hornview_runs" (
    run_id BIGINT NOT NULL PRIMARY KEY,
    name VARCHAR(64) NOT NULL,
    format_version INTEGER NOT NULL,
    view_name VARCHAR(64) NOT NULL,
    task TEXT NOT NULL,
    settings TEXT NOT NULL,
    started_at VARCHAR(32) NOT NULL,
    finished_at VARCHAR(32) NOT NULL,
    outcome VARCHAR(16) NOT NULL,
    result TEXT NOT NULL
);
INSERT INTO hornview_runs VALUES(1,'mother',1,'vw_mother',replace('SCHEMA_NAME-Family\ntbl_mother_2Args-Mother-Child\ntbl_female_1Args-Person(ion)\ntbl_parent_2Args-Parent(ion)-Child(ion)\nPositiveTable-mother_positiveExamples\nNegativeTable-mother_negativeExamples\n','\n',char(10)),'{"algorithm": "beam", "score": "auto", "beam": 10, "max-depth": 6, "lookahead": 2, "max-negatives": null, "min-positives": 2, "max-rules": null, "negation": false, "seed": 1, "sample": 0, "sprol": [50, 50, 50, 5]}','2026-12-21T11:10:13Z','2026-12-21T11:10:13Z','published','{"format": 1, "name": "mother", "view": "vw_mother", "engine": "memory", "stopped": "every positive is covered", "rules": [{"clause": "mother(A, B) :- parent(A, B), female(A)", "view": "vw_mother_r1_d889bc", "positives": 5, "negatives": 0, "new_positives": 5}], "train": {"tp": 5, "fp": 0, "fn": 0, "tn": 10}, "held_out": null, "validation": null, "stats": {"candidates": 17, "queries": 41, "seconds": {"read": 0.000171, "search": 0.010405, "recount": 0.002251, "publish": 0.001019}}, "form": "view", "run_id": 1, "finished_at": "2026-12-21T11:10:13Z"}');
INSERT INTO hornview_runs VALUES(2,'ancestor',1,'vw_ancestor',replace('ancestor-Ancestor-Child+\ntbl_parent_2Args-Parent(ion)-Child(ion)\nPositiveTable-vw_ancestor_2Args\n','\n',char(10)),'{"algorithm": "beam", "score": "auto", "beam": 10, "max-depth": 6, "lookahead": 2, "max-negatives": null, "min-positives": 2, "max-rules": null, "negation": false, "seed": 1, "sample": 0, "sprol": [50, 50, 50, 5]}','2026-12-21T11:10:38Z','2026-12-21T11:10:38Z','published','{"format": 1, "name": "ancestor", "view": "vw_ancestor", "engine": "memory", "stopped": "every positive is covered", "rules": [{"clause": "ancestor(A, B) :- parent(A, B)", "view": "vw_ancestor_r1_a7de94", "positives": 14, "negatives": 0, "new_positives": 14}, {"clause": "ancestor(A, B) :- parent(C, B), ancestor(A, C)", "view": "vw_ancestor_r2_03c21a", "positives": 17, "negatives": 0, "new_positives": 17}], "train": {"tp": 31, "fp": 0, "fn": 0, "tn": 138}, "held_out": null, "validation": null, "stats": {"candidates": 128, "queries": 77, "seconds": {"read": 0.00907, "search": 0.033762, "recount": 0.005387, "publish": 0.001716}}, "form": "recursive view", "run_id": 2, "finished_at": "2026-12-21T11:10:38Z"}');
INSERT INTO hornview_runs VALUES(3,'churn',1,'vw_churn',replace('# Written by ''hornview discover''. Edit it, and pass it to ''hornview learn''.\n# The condition is true for 17 rows, and false for 43.\n# Left out: hornview''s own tables and views, and any that cannot be read.\n# Left out: mother_negativeExamples, which no short chain of joins reaches.\n# Left out: mother_positiveExamples, which no short chain of joins reaches.\n# Left out: tbl_female_1Args, which no short chain of joins reaches.\n# Left out: tbl_male_1Args, which no short chain of joins reaches.\n# Left out: tbl_parent_2Args, which no short chain of joins reaches.\n# Left out: customer.churned, named in the condition, or excluded.\n\nTARGET_TABLE-customer-customer_id\nPOSITIVE-`churned = 1`\nNEGATION-on\n\n# n joins, c is a category, t takes thresholds, m may be missing, d dates the row.\ncustomer-customer_id(n:customer)\nticket-ticket_id(n:ticket)-customer_id(n:customer)-topic(c)\n\n# The first table''s columns refer to the second''s.\nJOIN-ticket-customer_id-customer-customer_id  # inferred from its name and values\n\n# These columns determine the others.\nFUNCTION-customer-customer_id\nFUNCTION-ticket-ticket_id\n','\n',char(10)),'{"algorithm": "beam", "score": "reliability", "beam": 10, "max-depth": 6, "lookahead": 0, "max-negatives": null, "min-positives": 2, "max-rules": null, "negation": true, "seed": 1, "sample": 0, "sprol": [50, 50, 50, 5]}','2026-12-21T11:10:38Z','2026-12-21T11:10:38Z','published','{"format": 1, "name": "churn", "view": "vw_churn", "engine": "memory", "stopped": "every positive is covered", "rules": [{"clause": "customer(A) :- customer_2(A), ticket(_, A, B), B = bill", "words": "customer that has ticket where ticket.topic = ''bill''", "view": "vw_churn_r1_427a9b", "positives": 17, "negatives": 0, "new_positives": 17}], "train": {"tp": 17, "fp": 0, "fn": 0, "tn": 43}, "held_out": {"tp": 17, "fp": 0, "fn": 0, "tn": 43}, "validation": {"folds": 5, "tested": 5, "mean_rules": 1.0, "base_rate": 0.283333, "precision": {"value": 1.0, "low": 0.815682, "high": 1.0}, "recall": {"value": 1.0, "low": 0.815682, "high": 1.0}, "f1": {"value": 1.0, "low": 0.898485, "high": 1.0}}, "stats": {"candidates": 111, "queries": 45, "seconds": {"read": 0.000261, "search": 0.003945, "recount": 0.007239, "publish": 0.001269}}, "form": "view", "run_id": 3, "finished_at": "2026-12-21T11:10:38Z"}');
CREATE TABLE IF NOT EXISTS "hornview_rules" (
    name VARCHAR(64) NOT NULL,
    run_id BIGINT NOT NULL,
    position INTEGER NOT NULL,
    clause TEXT NOT NULL,
    view_name VARCHAR(64) NOT NULL,
    positives BIGINT NOT NULL,
    negatives BIGINT NOT NULL,
    PRIMARY KEY (run_id, position)
);
INSERT INTO hornview_rules VALUES('mother',1,1,'mother(A, B) :- parent(A, B), female(A)','vw_mother_r1_d889bc',5,0);
INSERT INTO hornview_rules VALUES('ancestor',2,1,'ancestor(A, B) :- parent(A, B)','vw_ancestor_r1_a7de94',14,0);
INSERT INTO hornview_rules VALUES('ancestor',2,2,'ancestor(A, B) :- parent(C, B), ancestor(A, C)','vw_ancestor_r2_03c21a',17,0);
INSERT INTO hornview_rules VALUES('churn',3,1,'customer(A) :- customer_2(A), ticket(_, A, B), B = bill','vw_churn_r1_427a9b',17,0);
CREATE TABLE IF NOT EXISTS "hornview_objects" (
    name VARCHAR(64) NOT NULL PRIMARY KEY,
    owner VARCHAR(64) NOT NULL,
    fingerprint VARCHAR(64),
    definition TEXT
);
INSERT INTO hornview_objects VALUES('vw_mother','vw_mother','340:192b61bb92afd1c319d0d8a6cac8b3f8',replace('SELECT DISTINCT "parent"."Parent" AS "Mother", "parent"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nWHERE EXISTS (\n    SELECT 1\n    FROM "tbl_female_1Args" AS "female"\n    WHERE "female"."Person" = "parent"."Parent")','\n',char(10)));
INSERT INTO hornview_objects VALUES('vw_mother_r1_d889bc','vw_mother','340:cfb13f10cf7ea1dafdfe0d92e5236da7',NULL);
INSERT INTO hornview_objects VALUES('vw_sibling_2Args','vw_sibling_2Args','340:1901eca5f286bb6817bba99c15dfecf7',replace('SELECT DISTINCT "parent"."Child" AS "One", "parent2"."Child" AS "Other"\nFROM "tbl_parent_2Args" AS "parent"\nJOIN "tbl_parent_2Args" AS "parent2" ON "parent2"."Parent" = "parent"."Parent"\nWHERE "parent"."Child" <> "parent2"."Child"','\n',char(10)));
INSERT INTO hornview_objects VALUES('vw_sibling_2args_12_parent31_parent32_8e1d13','vw_sibling_2Args','340:d2381fc0f69bc6639619cdc44c047e12',NULL);
INSERT INTO hornview_objects VALUES('vw_ancestor_2Args','vw_ancestor_2Args','340:152f077d25840b31b06ae62a043b9fcf',replace('WITH RECURSIVE hv_found ("Ancestor", "Child") AS (\nSELECT "parent"."Parent" AS "Ancestor", "parent"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nUNION\nSELECT "parent"."Parent" AS "Ancestor", "ancestor"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nJOIN hv_found AS "ancestor" ON "ancestor"."Ancestor" = "parent"."Child"\n)\nSELECT "Ancestor", "Child" FROM hv_found','\n',char(10)));
INSERT INTO hornview_objects VALUES('hornview_fix_ancestor_2Args_d82654','vw_ancestor_2Args',NULL,NULL);
INSERT INTO hornview_objects VALUES('vw_ancestor_2args_12_parent12','vw_ancestor_2Args','340:099e0c6549ce5c29e2929506cc51b0c8',NULL);
INSERT INTO hornview_objects VALUES('vw_ancestor_2args_12_parent13_ancestor32','vw_ancestor_2Args','340:a234c799b8e25078408963d8b0906758',NULL);
INSERT INTO hornview_objects VALUES('vw_founder_1Args','vw_founder_1Args','340:de2a5bbd318f30f44ad1fa6b1685442a',replace('SELECT DISTINCT "parent"."Parent" AS "Person"\nFROM "tbl_parent_2Args" AS "parent"\nWHERE NOT EXISTS (\n    SELECT 1\n    FROM "tbl_parent_2Args" AS "parent2"\n    WHERE "parent2"."Child" = "parent"."Parent")','\n',char(10)));
INSERT INTO hornview_objects VALUES('vw_founder_1args_1_parent12_7f13e3','vw_founder_1Args','340:b509041db8525920bf323c3a6a53a1b8',NULL);
INSERT INTO hornview_objects VALUES('vw_ancestor','vw_ancestor','340:a67f9d4056508b4f160ae5311c889436',replace('WITH RECURSIVE hv_found ("Ancestor", "Child") AS (\nSELECT "parent"."Parent" AS "Ancestor", "parent"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nUNION\nSELECT "ancestor"."Ancestor" AS "Ancestor", "parent"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nJOIN hv_found AS "ancestor" ON "ancestor"."Child" = "parent"."Parent"\n)\nSELECT "Ancestor", "Child" FROM hv_found','\n',char(10)));
INSERT INTO hornview_objects VALUES('hornview_fix_ancestor_269424','vw_ancestor',NULL,NULL);
INSERT INTO hornview_objects VALUES('vw_ancestor_r1_a7de94','vw_ancestor','340:fdd68fd92d65c89a805e8edc12948190',NULL);
INSERT INTO hornview_objects VALUES('vw_ancestor_r2_03c21a','vw_ancestor','340:2a58d7edf101276ba6d7d687b9955a9c',NULL);
INSERT INTO hornview_objects VALUES('vw_churn','vw_churn','340:b0884a2351708cdde137947458674bd7',replace('SELECT DISTINCT "customer_2"."customer_id" AS "customer_id"\nFROM "customer" AS "customer_2"\nWHERE EXISTS (\n    SELECT 1\n    FROM "ticket"\n    WHERE "ticket"."customer_id" = "customer_2"."customer_id"\n      AND "ticket"."topic" = ''bill'')','\n',char(10)));
INSERT INTO hornview_objects VALUES('vw_churn_r1_427a9b','vw_churn','340:1176eb6a10e6a1be91fb0f240c702f28',NULL);
CREATE TABLE IF NOT EXISTS "hornview_steps" (
    view_name VARCHAR(64) NOT NULL,
    position INTEGER NOT NULL,
    phase VARCHAR(16) NOT NULL,
    statement TEXT NOT NULL,
    PRIMARY KEY (view_name, position)
);
INSERT INTO hornview_steps VALUES('vw_mother',0,'needs','tbl_parent_2Args');
INSERT INTO hornview_steps VALUES('vw_mother',1,'needs','tbl_female_1Args');
INSERT INTO hornview_steps VALUES('vw_sibling_2Args',0,'needs','tbl_parent_2Args');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',0,'needs','tbl_parent_2Args');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',1,'start','DROP TABLE IF EXISTS "temp"."hornview_all_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',2,'clean','DROP TABLE IF EXISTS "temp"."hornview_all_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',3,'start','CREATE TEMPORARY TABLE "temp"."hornview_all_fb9f99aa2143" ("Ancestor" TEXT, "Child" TEXT)');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',4,'start','CREATE INDEX IF NOT EXISTS hornview_8db81d0ac022 ON hornview_all_fb9f99aa2143 ("Ancestor", "Child")');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',5,'start','DROP TABLE IF EXISTS "temp"."hornview_last_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',6,'clean','DROP TABLE IF EXISTS "temp"."hornview_last_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',7,'start','CREATE TEMPORARY TABLE "temp"."hornview_last_fb9f99aa2143" ("Ancestor" TEXT, "Child" TEXT)');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',8,'start','DROP TABLE IF EXISTS "temp"."hornview_pending_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',9,'clean','DROP TABLE IF EXISTS "temp"."hornview_pending_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',10,'start','CREATE TEMPORARY TABLE "temp"."hornview_pending_fb9f99aa2143" ("Ancestor" TEXT, "Child" TEXT)');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',11,'start',replace('INSERT INTO "temp"."hornview_pending_fb9f99aa2143" SELECT DISTINCT "parent"."Parent" AS "Ancestor", "parent"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"','\n',char(10)));
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',12,'round',replace('INSERT INTO "temp"."hornview_pending_fb9f99aa2143" SELECT DISTINCT "parent"."Parent" AS "Ancestor", "ancestor"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nJOIN "temp"."hornview_last_fb9f99aa2143" AS "ancestor" ON "ancestor"."Ancestor" = "parent"."Child"','\n',char(10)));
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',13,'round','DELETE FROM "temp"."hornview_last_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',14,'count','INSERT INTO "temp"."hornview_last_fb9f99aa2143" SELECT DISTINCT p.* FROM "temp"."hornview_pending_fb9f99aa2143" AS p WHERE (SELECT 1 FROM "temp"."hornview_all_fb9f99aa2143" AS k WHERE k."Ancestor" IS p."Ancestor" AND k."Child" IS p."Child" LIMIT 1) IS NULL');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',15,'round','INSERT INTO "temp"."hornview_all_fb9f99aa2143" SELECT * FROM "temp"."hornview_last_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',16,'round','DELETE FROM "temp"."hornview_pending_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',17,'table','CREATE TABLE IF NOT EXISTS "hornview_fix_ancestor_2Args_d82654" ("Ancestor" TEXT, "Child" TEXT)');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',18,'table','CREATE INDEX IF NOT EXISTS hornview_b87d8e7afc9a ON "hornview_fix_ancestor_2Args_d82654" ("Ancestor", "Child")');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',19,'finish','DELETE FROM "hornview_fix_ancestor_2Args_d82654"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',20,'finish','INSERT INTO "hornview_fix_ancestor_2Args_d82654" SELECT * FROM "temp"."hornview_all_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',21,'view',replace('CREATE VIEW "vw_ancestor_2Args" AS\nSELECT "Ancestor", "Child" FROM "hornview_fix_ancestor_2Args_d82654"','\n',char(10)));
INSERT INTO hornview_steps VALUES('vw_ancestor_2Args',22,'probe',replace('SELECT COUNT(*) FROM (WITH RECURSIVE hv_found ("Ancestor", "Child") AS (\nSELECT "parent"."Parent" AS "Ancestor", "parent"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nUNION\nSELECT "parent"."Parent" AS "Ancestor", "ancestor"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nJOIN hv_found AS "ancestor" ON "ancestor"."Ancestor" = "parent"."Child"\n)\nSELECT "Ancestor", "Child" FROM hv_found) AS hv_rows','\n',char(10)));
INSERT INTO hornview_steps VALUES('vw_founder_1Args',0,'needs','tbl_parent_2Args');
INSERT INTO hornview_steps VALUES('vw_ancestor',0,'needs','tbl_parent_2Args');
INSERT INTO hornview_steps VALUES('vw_ancestor',1,'start','DROP TABLE IF EXISTS "temp"."hornview_all_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor',2,'clean','DROP TABLE IF EXISTS "temp"."hornview_all_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor',3,'start','CREATE TEMPORARY TABLE "temp"."hornview_all_fb9f99aa2143" ("Ancestor" TEXT, "Child" TEXT)');
INSERT INTO hornview_steps VALUES('vw_ancestor',4,'start','CREATE INDEX IF NOT EXISTS hornview_8db81d0ac022 ON hornview_all_fb9f99aa2143 ("Ancestor", "Child")');
INSERT INTO hornview_steps VALUES('vw_ancestor',5,'start','DROP TABLE IF EXISTS "temp"."hornview_last_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor',6,'clean','DROP TABLE IF EXISTS "temp"."hornview_last_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor',7,'start','CREATE TEMPORARY TABLE "temp"."hornview_last_fb9f99aa2143" ("Ancestor" TEXT, "Child" TEXT)');
INSERT INTO hornview_steps VALUES('vw_ancestor',8,'start','DROP TABLE IF EXISTS "temp"."hornview_pending_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor',9,'clean','DROP TABLE IF EXISTS "temp"."hornview_pending_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor',10,'start','CREATE TEMPORARY TABLE "temp"."hornview_pending_fb9f99aa2143" ("Ancestor" TEXT, "Child" TEXT)');
INSERT INTO hornview_steps VALUES('vw_ancestor',11,'start',replace('INSERT INTO "temp"."hornview_pending_fb9f99aa2143" SELECT DISTINCT "parent"."Parent" AS "Ancestor", "parent"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"','\n',char(10)));
INSERT INTO hornview_steps VALUES('vw_ancestor',12,'round',replace('INSERT INTO "temp"."hornview_pending_fb9f99aa2143" SELECT DISTINCT "ancestor"."Ancestor" AS "Ancestor", "parent"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nJOIN "temp"."hornview_last_fb9f99aa2143" AS "ancestor" ON "ancestor"."Child" = "parent"."Parent"','\n',char(10)));
INSERT INTO hornview_steps VALUES('vw_ancestor',13,'round','DELETE FROM "temp"."hornview_last_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor',14,'count','INSERT INTO "temp"."hornview_last_fb9f99aa2143" SELECT DISTINCT p.* FROM "temp"."hornview_pending_fb9f99aa2143" AS p WHERE (SELECT 1 FROM "temp"."hornview_all_fb9f99aa2143" AS k WHERE k."Ancestor" IS p."Ancestor" AND k."Child" IS p."Child" LIMIT 1) IS NULL');
INSERT INTO hornview_steps VALUES('vw_ancestor',15,'round','INSERT INTO "temp"."hornview_all_fb9f99aa2143" SELECT * FROM "temp"."hornview_last_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor',16,'round','DELETE FROM "temp"."hornview_pending_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor',17,'table','CREATE TABLE IF NOT EXISTS "hornview_fix_ancestor_269424" ("Ancestor" TEXT, "Child" TEXT)');
INSERT INTO hornview_steps VALUES('vw_ancestor',18,'table','CREATE INDEX IF NOT EXISTS hornview_cc388975eeb4 ON "hornview_fix_ancestor_269424" ("Ancestor", "Child")');
INSERT INTO hornview_steps VALUES('vw_ancestor',19,'finish','DELETE FROM "hornview_fix_ancestor_269424"');
INSERT INTO hornview_steps VALUES('vw_ancestor',20,'finish','INSERT INTO "hornview_fix_ancestor_269424" SELECT * FROM "temp"."hornview_all_fb9f99aa2143"');
INSERT INTO hornview_steps VALUES('vw_ancestor',21,'view',replace('CREATE VIEW "vw_ancestor" AS\nSELECT "Ancestor", "Child" FROM "hornview_fix_ancestor_269424"','\n',char(10)));
INSERT INTO hornview_steps VALUES('vw_ancestor',22,'probe',replace('SELECT COUNT(*) FROM (WITH RECURSIVE hv_found ("Ancestor", "Child") AS (\nSELECT "parent"."Parent" AS "Ancestor", "parent"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nUNION\nSELECT "ancestor"."Ancestor" AS "Ancestor", "parent"."Child" AS "Child"\nFROM "tbl_parent_2Args" AS "parent"\nJOIN hv_found AS "ancestor" ON "ancestor"."Child" = "parent"."Parent"\n)\nSELECT "Ancestor", "Child" FROM hv_found) AS hv_rows','\n',char(10)));
INSERT INTO hornview_steps VALUES('vw_churn',0,'needs','customer');
INSERT INTO hornview_steps VALUES('vw_churn',1,'needs','ticket');
CREATE TABLE customer (customer_id INTEGER PRIMARY KEY, churned INTEGER);
INSERT INTO customer VALUES(0,1);
INSERT INTO customer VALUES(1,1);
INSERT INTO customer VALUES(2,0);
INSERT INTO customer VALUES(3,0);
INSERT INTO customer VALUES(4,0);
INSERT INTO customer VALUES(5,0);
INSERT INTO customer VALUES(6,1);
INSERT INTO customer VALUES(7,0);
INSERT INTO customer VALUES(8,0);
INSERT INTO customer VALUES(9,0);
INSERT INTO customer VALUES(10,1);
INSERT INTO customer VALUES(11,0);
INSERT INTO customer VALUES(12,0);
INSERT INTO customer VALUES(13,0);
INSERT INTO customer VALUES(14,0);
INSERT INTO customer VALUES(15,0);
INSERT INTO customer VALUES(16,1);
INSERT INTO customer VALUES(17,0);
INSERT INTO customer VALUES(18,1);
INSERT INTO customer VALUES(19,0);
INSERT INTO customer VALUES(20,0);
INSERT INTO customer VALUES(21,0);
INSERT INTO customer VALUES(22,0);
INSERT INTO customer VALUES(23,0);
INSERT INTO customer VALUES(24,1);
INSERT INTO customer VALUES(25,0);
INSERT INTO customer VALUES(26,0);
INSERT INTO customer VALUES(27,0);
INSERT INTO customer VALUES(28,0);
INSERT INTO customer VALUES(29,0);
INSERT INTO customer VALUES(30,1);
INSERT INTO customer VALUES(31,0);
INSERT INTO customer VALUES(32,1);
INSERT INTO customer VALUES(33,0);
INSERT INTO customer VALUES(34,1);
INSERT INTO customer VALUES(35,0);
INSERT INTO customer VALUES(36,0);
INSERT INTO customer VALUES(37,1);
INSERT INTO customer VALUES(38,1);
INSERT INTO customer VALUES(39,0);
INSERT INTO customer VALUES(40,0);
INSERT INTO customer VALUES(41,0);
INSERT INTO customer VALUES(42,0);
INSERT INTO customer VALUES(43,1);
INSERT INTO customer VALUES(44,0);
INSERT INTO customer VALUES(45,0);
INSERT INTO customer VALUES(46,1);
INSERT INTO customer VALUES(47,0);
INSERT INTO customer VALUES(48,1);
INSERT INTO customer VALUES(49,0);
INSERT INTO customer VALUES(50,0);
INSERT INTO customer VALUES(51,1);
INSERT INTO customer VALUES(52,0);
INSERT INTO customer VALUES(53,0);
INSERT INTO customer VALUES(54,1);
INSERT INTO customer VALUES(55,0);
INSERT INTO customer VALUES(56,0);
INSERT INTO customer VALUES(57,0);
INSERT INTO customer VALUES(58,0);
INSERT INTO customer VALUES(59,0);
CREATE TABLE ticket (ticket_id INTEGER PRIMARY KEY, customer_id INTEGER, topic VARCHAR(9));
INSERT INTO ticket VALUES(0,8,'idea');
INSERT INTO ticket VALUES(1,54,'bill');
INSERT INTO ticket VALUES(2,16,'bill');
INSERT INTO ticket VALUES(3,31,'help');
INSERT INTO ticket VALUES(4,30,'idea');
INSERT INTO ticket VALUES(5,24,'bill');
INSERT INTO ticket VALUES(6,6,'help');
INSERT INTO ticket VALUES(7,1,'help');
INSERT INTO ticket VALUES(8,27,'idea');
INSERT INTO ticket VALUES(9,48,'bill');
INSERT INTO ticket VALUES(10,44,'help');
INSERT INTO ticket VALUES(11,17,'idea');
INSERT INTO ticket VALUES(12,51,'bill');
INSERT INTO ticket VALUES(13,37,'bill');
INSERT INTO ticket VALUES(14,57,'help');
INSERT INTO ticket VALUES(15,1,'bill');
INSERT INTO ticket VALUES(16,1,'idea');
INSERT INTO ticket VALUES(17,34,'bill');
INSERT INTO ticket VALUES(18,56,'help');
INSERT INTO ticket VALUES(19,43,'bill');
INSERT INTO ticket VALUES(20,27,'idea');
INSERT INTO ticket VALUES(21,1,'idea');
INSERT INTO ticket VALUES(22,14,'help');
INSERT INTO ticket VALUES(23,31,'idea');
INSERT INTO ticket VALUES(24,14,'help');
INSERT INTO ticket VALUES(25,14,'idea');
INSERT INTO ticket VALUES(26,14,'help');
INSERT INTO ticket VALUES(27,18,'bill');
INSERT INTO ticket VALUES(28,26,'idea');
INSERT INTO ticket VALUES(29,59,'idea');
INSERT INTO ticket VALUES(30,6,'bill');
INSERT INTO ticket VALUES(31,40,'idea');
INSERT INTO ticket VALUES(32,55,'help');
INSERT INTO ticket VALUES(33,7,'idea');
INSERT INTO ticket VALUES(34,21,'idea');
INSERT INTO ticket VALUES(35,45,'idea');
INSERT INTO ticket VALUES(36,59,'help');
INSERT INTO ticket VALUES(37,32,'idea');
INSERT INTO ticket VALUES(38,12,'help');
INSERT INTO ticket VALUES(39,18,'idea');
INSERT INTO ticket VALUES(40,56,'help');
INSERT INTO ticket VALUES(41,54,'idea');
INSERT INTO ticket VALUES(42,25,'idea');
INSERT INTO ticket VALUES(43,54,'bill');
INSERT INTO ticket VALUES(44,30,'bill');
INSERT INTO ticket VALUES(45,47,'help');
INSERT INTO ticket VALUES(46,26,'idea');
INSERT INTO ticket VALUES(47,11,'help');
INSERT INTO ticket VALUES(48,35,'idea');
INSERT INTO ticket VALUES(49,49,'idea');
INSERT INTO ticket VALUES(50,47,'help');
INSERT INTO ticket VALUES(51,5,'help');
INSERT INTO ticket VALUES(52,42,'idea');
INSERT INTO ticket VALUES(53,6,'bill');
INSERT INTO ticket VALUES(54,33,'help');
INSERT INTO ticket VALUES(55,23,'help');
INSERT INTO ticket VALUES(56,46,'bill');
INSERT INTO ticket VALUES(57,30,'bill');
INSERT INTO ticket VALUES(58,19,'idea');
INSERT INTO ticket VALUES(59,54,'idea');
INSERT INTO ticket VALUES(60,37,'idea');
INSERT INTO ticket VALUES(61,25,'idea');
INSERT INTO ticket VALUES(62,10,'bill');
INSERT INTO ticket VALUES(63,32,'bill');
INSERT INTO ticket VALUES(64,0,'bill');
INSERT INTO ticket VALUES(65,34,'idea');
INSERT INTO ticket VALUES(66,14,'help');
INSERT INTO ticket VALUES(67,32,'help');
INSERT INTO ticket VALUES(68,54,'idea');
INSERT INTO ticket VALUES(69,22,'help');
INSERT INTO ticket VALUES(70,58,'help');
INSERT INTO ticket VALUES(71,42,'idea');
INSERT INTO ticket VALUES(72,38,'idea');
INSERT INTO ticket VALUES(73,0,'help');
INSERT INTO ticket VALUES(74,50,'idea');
INSERT INTO ticket VALUES(75,32,'bill');
INSERT INTO ticket VALUES(76,33,'idea');
INSERT INTO ticket VALUES(77,13,'help');
INSERT INTO ticket VALUES(78,3,'help');
INSERT INTO ticket VALUES(79,55,'help');
INSERT INTO ticket VALUES(80,36,'idea');
INSERT INTO ticket VALUES(81,12,'idea');
INSERT INTO ticket VALUES(82,26,'help');
INSERT INTO ticket VALUES(83,52,'help');
INSERT INTO ticket VALUES(84,26,'help');
INSERT INTO ticket VALUES(85,0,'idea');
INSERT INTO ticket VALUES(86,34,'idea');
INSERT INTO ticket VALUES(87,50,'idea');
INSERT INTO ticket VALUES(88,21,'help');
INSERT INTO ticket VALUES(89,38,'bill');
CREATE INDEX "hornview_c9592cf691" ON "tbl_parent_2Args" ("Parent", "Child") /* hornview load run=53f410a1 */;
CREATE INDEX "hornview_f3cef98ed2" ON "tbl_parent_2Args" ("Child") /* hornview load run=53f410a1 */;
CREATE INDEX "hornview_a244c6c1bc" ON "tbl_female_1Args" ("Person") /* hornview load run=53f410a1 */;
CREATE INDEX "hornview_74310077ed" ON "tbl_male_1Args" ("Person") /* hornview load run=53f410a1 */;
CREATE INDEX "hornview_7900ef6c4f" ON "mother_positiveExamples" ("Mother", "Child") /* hornview load run=a6a58e02 */;
CREATE INDEX "hornview_48c89083e6" ON "mother_positiveExamples" ("Child") /* hornview load run=a6a58e02 */;
CREATE INDEX "hornview_475191e0e4" ON "mother_negativeExamples" ("Mother", "Child") /* hornview load run=a6a58e02 */;
CREATE INDEX "hornview_2a36ecef51" ON "mother_negativeExamples" ("Child") /* hornview load run=a6a58e02 */;
CREATE VIEW "vw_mother_r1_d889bc" AS
SELECT DISTINCT "parent"."Parent" AS "Mother", "parent"."Child" AS "Child"
FROM "tbl_parent_2Args" AS "parent"
WHERE EXISTS (
    SELECT 1
    FROM "tbl_female_1Args" AS "female"
    WHERE "female"."Person" = "parent"."Parent") /* hornview learn run=899989b0 */;
CREATE VIEW "vw_mother" AS
SELECT DISTINCT "parent"."Parent" AS "Mother", "parent"."Child" AS "Child"
FROM "tbl_parent_2Args" AS "parent"
WHERE EXISTS (
    SELECT 1
    FROM "tbl_female_1Args" AS "female"
    WHERE "female"."Person" = "parent"."Parent") /* hornview learn run=899989b0 */;
CREATE VIEW "vw_sibling_2args_12_parent31_parent32_8e1d13" AS
SELECT DISTINCT "parent"."Child" AS "One", "parent2"."Child" AS "Other"
FROM "tbl_parent_2Args" AS "parent"
JOIN "tbl_parent_2Args" AS "parent2" ON "parent2"."Parent" = "parent"."Parent"
WHERE "parent"."Child" <> "parent2"."Child" /* hornview load run=c7c29da1 */;
CREATE VIEW "vw_sibling_2Args" AS
SELECT DISTINCT "parent"."Child" AS "One", "parent2"."Child" AS "Other"
FROM "tbl_parent_2Args" AS "parent"
JOIN "tbl_parent_2Args" AS "parent2" ON "parent2"."Parent" = "parent"."Parent"
WHERE "parent"."Child" <> "parent2"."Child" /* hornview load run=c7c29da1 */;
CREATE VIEW "vw_ancestor_2Args" AS
WITH RECURSIVE hv_found ("Ancestor", "Child") AS (
SELECT "parent"."Parent" AS "Ancestor", "parent"."Child" AS "Child"
FROM "tbl_parent_2Args" AS "parent"
UNION
SELECT "parent"."Parent" AS "Ancestor", "ancestor"."Child" AS "Child"
FROM "tbl_parent_2Args" AS "parent"
JOIN hv_found AS "ancestor" ON "ancestor"."Ancestor" = "parent"."Child"
)
SELECT "Ancestor", "Child" FROM hv_found /* hornview load run=c7c29da1 */;
CREATE VIEW "vw_ancestor_2args_12_parent12" AS
SELECT DISTINCT "parent"."Parent" AS "Ancestor", "parent"."Child" AS "Child"
FROM "tbl_parent_2Args" AS "parent" /* hornview load run=c7c29da1 */;
CREATE VIEW "vw_ancestor_2args_12_parent13_ancestor32" AS
SELECT DISTINCT "parent"."Parent" AS "Ancestor", "ancestor"."Child" AS "Child"
FROM "tbl_parent_2Args" AS "parent"
JOIN "vw_ancestor_2Args" AS "ancestor" ON "ancestor"."Ancestor" = "parent"."Child" /* hornview load run=c7c29da1 */;
CREATE VIEW "vw_founder_1args_1_parent12_7f13e3" AS
SELECT DISTINCT "parent"."Parent" AS "Person"
FROM "tbl_parent_2Args" AS "parent"
WHERE NOT EXISTS (
    SELECT 1
    FROM "tbl_parent_2Args" AS "parent2"
    WHERE "parent2"."Child" = "parent"."Parent") /* hornview load run=c7c29da1 */;
CREATE VIEW "vw_founder_1Args" AS
SELECT DISTINCT "parent"."Parent" AS "Person"
FROM "tbl_parent_2Args" AS "parent"
WHERE NOT EXISTS (
    SELECT 1
    FROM "tbl_parent_2Args" AS "parent2"
    WHERE "parent2"."Child" = "parent"."Parent") /* hornview load run=c7c29da1 */;
CREATE VIEW "vw_ancestor" AS
WITH RECURSIVE hv_found ("Ancestor", "Child") AS (
SELECT "parent"."Parent" AS "Ancestor", "parent"."Child" AS "Child"
FROM "tbl_parent_2Args" AS "parent"
UNION
SELECT "ancestor"."Ancestor" AS "Ancestor", "parent"."Child" AS "Child"
FROM "tbl_parent_2Args" AS "parent"
JOIN hv_found AS "ancestor" ON "ancestor"."Child" = "parent"."Parent"
)
SELECT "Ancestor", "Child" FROM hv_found /* hornview learn run=8bb81270 */;
CREATE VIEW "vw_ancestor_r1_a7de94" AS
SELECT DISTINCT "parent"."Parent" AS "Ancestor", "parent"."Child" AS "Child"
FROM "tbl_parent_2Args" AS "parent" /* hornview learn run=8bb81270 */;
CREATE VIEW "vw_ancestor_r2_03c21a" AS
SELECT DISTINCT "ancestor"."Ancestor" AS "Ancestor", "parent"."Child" AS "Child"
FROM "tbl_parent_2Args" AS "parent"
JOIN "vw_ancestor" AS "ancestor" ON "ancestor"."Child" = "parent"."Parent" /* hornview learn run=8bb81270 */;
CREATE VIEW "vw_churn_r1_427a9b" AS
SELECT DISTINCT "customer_2"."customer_id" AS "customer_id"
FROM "customer" AS "customer_2"
WHERE EXISTS (
    SELECT 1
    FROM "ticket"
    WHERE "ticket"."customer_id" = "customer_2"."customer_id"
      AND "ticket"."topic" = 'bill') /* hornview learn run=d1c680bb */;
CREATE VIEW "vw_churn" AS
SELECT DISTINCT "customer_2"."customer_id" AS "customer_id"
FROM "customer" AS "customer_2"
WHERE EXISTS (
    SELECT 1
    FROM "ticket"
    WHERE "ticket"."customer_id" = "customer_2"."customer_id"
      AND "ticket"."topic" = 'bill') /* hornview learn run=d1c680bb */;
COMMIT;
