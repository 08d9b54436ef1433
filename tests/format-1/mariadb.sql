/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `customer` (
  `customer_id` int(11) NOT NULL,
  `churned` int(11) DEFAULT NULL,
  PRIMARY KEY (`customer_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `customer` VALUES
(0,1),
(1,1),
(2,0),
(3,0),
(4,0),
(5,0),
(6,1),
(7,0),
(8,0),
(9,0),
(10,1),
(11,0),
(12,0),
(13,0),
(14,0),
(15,0),
(16,1),
(17,0),
(18,1),
(19,0),
(20,0),
(21,0),
(22,0),
(23,0),
(24,1),
(25,0),
(26,0),
(27,0),
(28,0),
(29,0),
(30,1),
(31,0),
(32,1),
(33,0),
(34,1),
(35,0),
(36,0),
(37,1),
(38,1),
(39,0),
(40,0),
(41,0),
(42,0),
(43,1),
(44,0),
(45,0),
(46,1),
(47,0),
(48,1),
(49,0),
(50,0),
(51,1),
(52,0),
(53,0),
(54,1),
(55,0),
(56,0),
(57,0),
(58,0),
(59,0);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `hornview_objects` (
  `name` varchar(64) NOT NULL,
  `owner` varchar(64) NOT NULL,
  `fingerprint` varchar(64) DEFAULT NULL,
  `definition` longtext DEFAULT NULL,
  PRIMARY KEY (`name`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `hornview_objects` VALUES
('hornview_fix_ancestor_2Args_e83b0a','vw_ancestor_2Args',NULL,NULL),
('hornview_fix_ancestor_4aff3d','vw_ancestor',NULL,NULL),
('vw_ancestor','vw_ancestor','1011:f8b1270f4685cb45dce35a5d721b3029','WITH RECURSIVE hv_found (`Ancestor`, `Child`) AS (\nSELECT CONVERT(CAST(`parent`.`Parent` AS CHAR(32)) USING utf8mb4) COLLATE utf8mb4_bin AS `Ancestor`, CONVERT(CAST(`parent`.`Child` AS CHAR(32)) USING utf8mb4) COLLATE utf8mb4_bin AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nUNION\nSELECT `ancestor`.`Ancestor` AS `Ancestor`, `parent`.`Child` AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nJOIN hv_found AS `ancestor` ON `ancestor`.`Child` = `parent`.`Parent`\n)\nSELECT `Ancestor`, `Child` FROM hv_found'),
('vw_ancestor_2Args','vw_ancestor_2Args','1011:5a8c186a28537354fa97f0a5be014afb','WITH RECURSIVE hv_found (`Ancestor`, `Child`) AS (\nSELECT CONVERT(CAST(`parent`.`Parent` AS CHAR(32)) USING utf8mb4) COLLATE utf8mb4_bin AS `Ancestor`, CONVERT(CAST(`parent`.`Child` AS CHAR(32)) USING utf8mb4) COLLATE utf8mb4_bin AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nUNION\nSELECT `parent`.`Parent` AS `Ancestor`, `ancestor`.`Child` AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nJOIN hv_found AS `ancestor` ON `ancestor`.`Ancestor` = `parent`.`Child`\n)\nSELECT `Ancestor`, `Child` FROM hv_found'),
('vw_ancestor_2args_12_parent12','vw_ancestor_2Args','1011:9e747c87a97401c1377bdf0d1b4146aa',NULL),
('vw_ancestor_2args_12_parent13_ancestor32','vw_ancestor_2Args','1011:fb8253c5d2cc27fd52b03b75fb50ecea',NULL),
('vw_ancestor_r1_a7de94','vw_ancestor','1011:9e747c87a97401c1377bdf0d1b4146aa',NULL),
('vw_ancestor_r2_03c21a','vw_ancestor','1011:abb15d3e51d39be24ae2b1f20e2b2dc9',NULL),
('vw_churn','vw_churn','1011:88c6f3e58e79a4248a05325b29fb359a','SELECT DISTINCT `customer_2`.`customer_id` AS `customer_id`\nFROM `format1`.`customer` AS `customer_2`\nWHERE EXISTS (\n    SELECT 1\n    FROM `format1`.`ticket`\n    WHERE `ticket`.`customer_id` = `customer_2`.`customer_id`\n      AND `ticket`.`topic` = \'bill\')'),
('vw_churn_r1_427a9b','vw_churn','1011:88c6f3e58e79a4248a05325b29fb359a',NULL),
('vw_founder_1Args','vw_founder_1Args','1011:4fdc2d349bbcb1ec959a11dfe27146d4','SELECT DISTINCT `parent`.`Parent` AS `Person`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nWHERE NOT EXISTS (\n    SELECT 1\n    FROM `format1`.`tbl_parent_2Args` AS `parent2`\n    WHERE `parent2`.`Child` = `parent`.`Parent`)'),
('vw_founder_1args_1_parent12_7f13e3','vw_founder_1Args','1011:4fdc2d349bbcb1ec959a11dfe27146d4',NULL),
('vw_mother','vw_mother','1011:24d2173f5a74085183c2d16a4480f81d','SELECT DISTINCT `parent`.`Parent` AS `Mother`, `parent`.`Child` AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nWHERE EXISTS (\n    SELECT 1\n    FROM `format1`.`tbl_female_1Args` AS `female`\n    WHERE `female`.`Person` = `parent`.`Parent`)'),
('vw_mother_r1_d889bc','vw_mother','1011:24d2173f5a74085183c2d16a4480f81d',NULL),
('vw_sibling_2Args','vw_sibling_2Args','1011:f1c0f0505ab92743cbd7b7b90cc28e21','SELECT DISTINCT `parent`.`Child` AS `One`, `parent2`.`Child` AS `Other`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nJOIN `format1`.`tbl_parent_2Args` AS `parent2` ON `parent2`.`Parent` = `parent`.`Parent`\nWHERE `parent`.`Child` <> `parent2`.`Child`'),
('vw_sibling_2args_12_parent31_parent32_8e1d13','vw_sibling_2Args','1011:f1c0f0505ab92743cbd7b7b90cc28e21',NULL);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `hornview_rules` (
  `name` varchar(64) NOT NULL,
  `run_id` bigint(20) NOT NULL,
  `position` int(11) NOT NULL,
  `clause` longtext NOT NULL,
  `view_name` varchar(64) NOT NULL,
  `positives` bigint(20) NOT NULL,
  `negatives` bigint(20) NOT NULL,
  PRIMARY KEY (`run_id`,`position`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `hornview_rules` VALUES
('mother',1,1,'mother(A, B) :- parent(A, B), female(A)','vw_mother_r1_d889bc',5,0),
('ancestor',2,1,'ancestor(A, B) :- parent(A, B)','vw_ancestor_r1_a7de94',14,0),
('ancestor',2,2,'ancestor(A, B) :- parent(C, B), ancestor(A, C)','vw_ancestor_r2_03c21a',17,0),
('churn',3,1,'customer(A) :- customer_2(A), ticket(_, A, B), B = bill','vw_churn_r1_427a9b',17,0);
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `hornview_runs` (
  `run_id` bigint(20) NOT NULL,
  `name` varchar(64) NOT NULL,
  `format_version` int(11) NOT NULL,
  `view_name` varchar(64) NOT NULL,
  `task` longtext NOT NULL,
  `settings` longtext NOT NULL,
  `started_at` varchar(32) NOT NULL,
  `finished_at` varchar(32) NOT NULL,
  `outcome` varchar(16) NOT NULL,
  `result` longtext NOT NULL,
  PRIMARY KEY (`run_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `hornview_runs` VALUES
(1,'mother',1,'vw_mother','SCHEMA_NAME-Family\ntbl_mother_2Args-Mother-Child\ntbl_female_1Args-Person(ion)\ntbl_parent_2Args-Parent(ion)-Child(ion)\nPositiveTable-mother_positiveExamples\nNegativeTable-mother_negativeExamples\n','{\"algorithm\": \"beam\", \"score\": \"auto\", \"beam\": 10, \"max-depth\": 6, \"lookahead\": 2, \"max-negatives\": null, \"min-positives\": 2, \"max-rules\": null, \"negation\": false, \"seed\": 1, \"sample\": 0, \"sprol\": [50, 50, 50, 5]}','2026-12-21T11:10:14Z','2026-12-21T11:10:14Z','published','{\"format\": 1, \"name\": \"mother\", \"view\": \"vw_mother\", \"engine\": \"memory\", \"stopped\": \"every positive is covered\", \"rules\": [{\"clause\": \"mother(A, B) :- parent(A, B), female(A)\", \"view\": \"vw_mother_r1_d889bc\", \"positives\": 5, \"negatives\": 0, \"new_positives\": 5}], \"train\": {\"tp\": 5, \"fp\": 0, \"fn\": 0, \"tn\": 10}, \"held_out\": null, \"validation\": null, \"stats\": {\"candidates\": 17, \"queries\": 50, \"seconds\": {\"read\": 0.021692, \"search\": 0.00182, \"recount\": 0.057171, \"publish\": 0.143202}}, \"form\": \"view\", \"run_id\": 1, \"finished_at\": \"2026-12-21T11:10:14Z\"}'),
(2,'ancestor',1,'vw_ancestor','ancestor-Ancestor-Child+\ntbl_parent_2Args-Parent(ion)-Child(ion)\nPositiveTable-vw_ancestor_2Args\n','{\"algorithm\": \"beam\", \"score\": \"auto\", \"beam\": 10, \"max-depth\": 6, \"lookahead\": 2, \"max-negatives\": null, \"min-positives\": 2, \"max-rules\": null, \"negation\": false, \"seed\": 1, \"sample\": 0, \"sprol\": [50, 50, 50, 5]}','2026-12-21T11:10:39Z','2026-12-21T11:10:39Z','published','{\"format\": 1, \"name\": \"ancestor\", \"view\": \"vw_ancestor\", \"engine\": \"memory\", \"stopped\": \"every positive is covered\", \"rules\": [{\"clause\": \"ancestor(A, B) :- parent(A, B)\", \"view\": \"vw_ancestor_r1_a7de94\", \"positives\": 14, \"negatives\": 0, \"new_positives\": 14}, {\"clause\": \"ancestor(A, B) :- parent(C, B), ancestor(A, C)\", \"view\": \"vw_ancestor_r2_03c21a\", \"positives\": 17, \"negatives\": 0, \"new_positives\": 17}], \"train\": {\"tp\": 31, \"fp\": 0, \"fn\": 0, \"tn\": 138}, \"held_out\": null, \"validation\": null, \"stats\": {\"candidates\": 128, \"queries\": 86, \"seconds\": {\"read\": 0.052481, \"search\": 0.088937, \"recount\": 0.151809, \"publish\": 0.1683}}, \"form\": \"recursive view\", \"run_id\": 2, \"finished_at\": \"2026-12-21T11:10:39Z\"}'),
(3,'churn',1,'vw_churn','# Written by \'hornview discover\'. Edit it, and pass it to \'hornview learn\'.\n# The condition is true for 17 rows, and false for 43.\n# Left out: hornview\'s own tables and views, and any that cannot be read.\n# Left out: mother_negativeExamples, which no short chain of joins reaches.\n# Left out: mother_positiveExamples, which no short chain of joins reaches.\n# Left out: tbl_female_1Args, which no short chain of joins reaches.\n# Left out: tbl_male_1Args, which no short chain of joins reaches.\n# Left out: tbl_parent_2Args, which no short chain of joins reaches.\n# Left out: customer.churned, named in the condition, or excluded.\n\nTARGET_TABLE-customer-customer_id\nPOSITIVE-`churned = 1`\nNEGATION-on\n\n# n joins, c is a category, t takes thresholds, m may be missing, d dates the row.\ncustomer-customer_id(n:customer)\nticket-ticket_id(n:ticket)-customer_id(n:customer)-topic(c)\n\n# The first table\'s columns refer to the second\'s.\nJOIN-ticket-customer_id-customer-customer_id  # inferred from its name and values\n\n# These columns determine the others.\nFUNCTION-customer-customer_id\nFUNCTION-ticket-ticket_id\n','{\"algorithm\": \"beam\", \"score\": \"reliability\", \"beam\": 10, \"max-depth\": 6, \"lookahead\": 0, \"max-negatives\": null, \"min-positives\": 2, \"max-rules\": null, \"negation\": true, \"seed\": 1, \"sample\": 0, \"sprol\": [50, 50, 50, 5]}','2026-12-21T11:10:39Z','2026-12-21T11:10:40Z','published','{\"format\": 1, \"name\": \"churn\", \"view\": \"vw_churn\", \"engine\": \"memory\", \"stopped\": \"every positive is covered\", \"rules\": [{\"clause\": \"customer(A) :- customer_2(A), ticket(_, A, B), B = bill\", \"words\": \"customer that has ticket where ticket.topic = \'bill\'\", \"view\": \"vw_churn_r1_427a9b\", \"positives\": 17, \"negatives\": 0, \"new_positives\": 17}], \"train\": {\"tp\": 17, \"fp\": 0, \"fn\": 0, \"tn\": 43}, \"held_out\": {\"tp\": 17, \"fp\": 0, \"fn\": 0, \"tn\": 43}, \"validation\": {\"folds\": 5, \"tested\": 5, \"mean_rules\": 1.0, \"base_rate\": 0.283333, \"precision\": {\"value\": 1.0, \"low\": 0.815682, \"high\": 1.0}, \"recall\": {\"value\": 1.0, \"low\": 0.815682, \"high\": 1.0}, \"f1\": {\"value\": 1.0, \"low\": 0.898485, \"high\": 1.0}}, \"stats\": {\"candidates\": 111, \"queries\": 57, \"seconds\": {\"read\": 0.00145, \"search\": 0.013307, \"recount\": 0.088004, \"publish\": 0.061418}}, \"form\": \"view\", \"run_id\": 3, \"finished_at\": \"2026-12-21T11:10:40Z\"}');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `hornview_steps` (
  `view_name` varchar(64) NOT NULL,
  `position` int(11) NOT NULL,
  `phase` varchar(16) NOT NULL,
  `statement` longtext NOT NULL,
  PRIMARY KEY (`view_name`,`position`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `hornview_steps` VALUES
('vw_ancestor',0,'needs','tbl_parent_2Args'),
('vw_ancestor',1,'start','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_all_fb9f99aa2143`'),
('vw_ancestor',2,'clean','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_all_fb9f99aa2143`'),
('vw_ancestor',3,'start','CREATE TEMPORARY TABLE `format1`.`hornview_all_fb9f99aa2143` (`Ancestor` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, `Child` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, INDEX (`Ancestor`, `Child`))'),
('vw_ancestor',4,'start','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_last_fb9f99aa2143`'),
('vw_ancestor',5,'clean','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_last_fb9f99aa2143`'),
('vw_ancestor',6,'start','CREATE TEMPORARY TABLE `format1`.`hornview_last_fb9f99aa2143` (`Ancestor` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, `Child` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin)'),
('vw_ancestor',7,'start','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_pending_fb9f99aa2143`'),
('vw_ancestor',8,'clean','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_pending_fb9f99aa2143`'),
('vw_ancestor',9,'start','CREATE TEMPORARY TABLE `format1`.`hornview_pending_fb9f99aa2143` (`Ancestor` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, `Child` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin)'),
('vw_ancestor',10,'start','INSERT INTO `format1`.`hornview_pending_fb9f99aa2143` SELECT DISTINCT `parent`.`Parent` AS `Ancestor`, `parent`.`Child` AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`'),
('vw_ancestor',11,'round','INSERT INTO `format1`.`hornview_pending_fb9f99aa2143` SELECT DISTINCT `ancestor`.`Ancestor` AS `Ancestor`, `parent`.`Child` AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nJOIN `format1`.`hornview_last_fb9f99aa2143` AS `ancestor` ON `ancestor`.`Child` = `parent`.`Parent`'),
('vw_ancestor',12,'round','TRUNCATE TABLE `format1`.`hornview_last_fb9f99aa2143`'),
('vw_ancestor',13,'count','INSERT INTO `format1`.`hornview_last_fb9f99aa2143` SELECT DISTINCT p.* FROM `format1`.`hornview_pending_fb9f99aa2143` AS p WHERE (SELECT 1 FROM `format1`.`hornview_all_fb9f99aa2143` AS k WHERE k.`Ancestor` <=> p.`Ancestor` AND k.`Child` <=> p.`Child` LIMIT 1) IS NULL'),
('vw_ancestor',14,'round','INSERT INTO `format1`.`hornview_all_fb9f99aa2143` SELECT * FROM `format1`.`hornview_last_fb9f99aa2143`'),
('vw_ancestor',15,'round','TRUNCATE TABLE `format1`.`hornview_pending_fb9f99aa2143`'),
('vw_ancestor',16,'table','CREATE TABLE IF NOT EXISTS `format1`.`hornview_fix_ancestor_4aff3d` (`Ancestor` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, `Child` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, INDEX (`Ancestor`, `Child`))'),
('vw_ancestor',17,'finish','DELETE FROM `format1`.`hornview_fix_ancestor_4aff3d`'),
('vw_ancestor',18,'finish','INSERT INTO `format1`.`hornview_fix_ancestor_4aff3d` SELECT * FROM `format1`.`hornview_all_fb9f99aa2143`'),
('vw_ancestor',19,'view','CREATE OR REPLACE SQL SECURITY INVOKER VIEW `format1`.`vw_ancestor` AS\nSELECT `Ancestor`, `Child` FROM `format1`.`hornview_fix_ancestor_4aff3d`'),
('vw_ancestor',20,'probe','SELECT COUNT(*) FROM (WITH RECURSIVE hv_found (`Ancestor`, `Child`) AS (\nSELECT CONVERT(CAST(`parent`.`Parent` AS CHAR(32)) USING utf8mb4) COLLATE utf8mb4_bin AS `Ancestor`, CONVERT(CAST(`parent`.`Child` AS CHAR(32)) USING utf8mb4) COLLATE utf8mb4_bin AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nUNION\nSELECT `ancestor`.`Ancestor` AS `Ancestor`, `parent`.`Child` AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nJOIN hv_found AS `ancestor` ON `ancestor`.`Child` = `parent`.`Parent`\n)\nSELECT `Ancestor`, `Child` FROM hv_found) AS hv_rows'),
('vw_ancestor_2Args',0,'needs','tbl_parent_2Args'),
('vw_ancestor_2Args',1,'start','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_all_fb9f99aa2143`'),
('vw_ancestor_2Args',2,'clean','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_all_fb9f99aa2143`'),
('vw_ancestor_2Args',3,'start','CREATE TEMPORARY TABLE `format1`.`hornview_all_fb9f99aa2143` (`Ancestor` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, `Child` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, INDEX (`Ancestor`, `Child`))'),
('vw_ancestor_2Args',4,'start','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_last_fb9f99aa2143`'),
('vw_ancestor_2Args',5,'clean','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_last_fb9f99aa2143`'),
('vw_ancestor_2Args',6,'start','CREATE TEMPORARY TABLE `format1`.`hornview_last_fb9f99aa2143` (`Ancestor` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, `Child` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin)'),
('vw_ancestor_2Args',7,'start','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_pending_fb9f99aa2143`'),
('vw_ancestor_2Args',8,'clean','DROP TEMPORARY TABLE IF EXISTS `format1`.`hornview_pending_fb9f99aa2143`'),
('vw_ancestor_2Args',9,'start','CREATE TEMPORARY TABLE `format1`.`hornview_pending_fb9f99aa2143` (`Ancestor` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, `Child` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin)'),
('vw_ancestor_2Args',10,'start','INSERT INTO `format1`.`hornview_pending_fb9f99aa2143` SELECT DISTINCT `parent`.`Parent` AS `Ancestor`, `parent`.`Child` AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`'),
('vw_ancestor_2Args',11,'round','INSERT INTO `format1`.`hornview_pending_fb9f99aa2143` SELECT DISTINCT `parent`.`Parent` AS `Ancestor`, `ancestor`.`Child` AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nJOIN `format1`.`hornview_last_fb9f99aa2143` AS `ancestor` ON `ancestor`.`Ancestor` = `parent`.`Child`'),
('vw_ancestor_2Args',12,'round','TRUNCATE TABLE `format1`.`hornview_last_fb9f99aa2143`'),
('vw_ancestor_2Args',13,'count','INSERT INTO `format1`.`hornview_last_fb9f99aa2143` SELECT DISTINCT p.* FROM `format1`.`hornview_pending_fb9f99aa2143` AS p WHERE (SELECT 1 FROM `format1`.`hornview_all_fb9f99aa2143` AS k WHERE k.`Ancestor` <=> p.`Ancestor` AND k.`Child` <=> p.`Child` LIMIT 1) IS NULL'),
('vw_ancestor_2Args',14,'round','INSERT INTO `format1`.`hornview_all_fb9f99aa2143` SELECT * FROM `format1`.`hornview_last_fb9f99aa2143`'),
('vw_ancestor_2Args',15,'round','TRUNCATE TABLE `format1`.`hornview_pending_fb9f99aa2143`'),
('vw_ancestor_2Args',16,'table','CREATE TABLE IF NOT EXISTS `format1`.`hornview_fix_ancestor_2Args_e83b0a` (`Ancestor` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, `Child` VARCHAR(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin, INDEX (`Ancestor`, `Child`))'),
('vw_ancestor_2Args',17,'finish','DELETE FROM `format1`.`hornview_fix_ancestor_2Args_e83b0a`'),
('vw_ancestor_2Args',18,'finish','INSERT INTO `format1`.`hornview_fix_ancestor_2Args_e83b0a` SELECT * FROM `format1`.`hornview_all_fb9f99aa2143`'),
('vw_ancestor_2Args',19,'view','CREATE OR REPLACE SQL SECURITY INVOKER VIEW `format1`.`vw_ancestor_2Args` AS\nSELECT `Ancestor`, `Child` FROM `format1`.`hornview_fix_ancestor_2Args_e83b0a`'),
('vw_ancestor_2Args',20,'probe','SELECT COUNT(*) FROM (WITH RECURSIVE hv_found (`Ancestor`, `Child`) AS (\nSELECT CONVERT(CAST(`parent`.`Parent` AS CHAR(32)) USING utf8mb4) COLLATE utf8mb4_bin AS `Ancestor`, CONVERT(CAST(`parent`.`Child` AS CHAR(32)) USING utf8mb4) COLLATE utf8mb4_bin AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nUNION\nSELECT `parent`.`Parent` AS `Ancestor`, `ancestor`.`Child` AS `Child`\nFROM `format1`.`tbl_parent_2Args` AS `parent`\nJOIN hv_found AS `ancestor` ON `ancestor`.`Ancestor` = `parent`.`Child`\n)\nSELECT `Ancestor`, `Child` FROM hv_found) AS hv_rows'),
('vw_churn',0,'needs','customer'),
('vw_churn',1,'needs','ticket'),
('vw_founder_1Args',0,'needs','tbl_parent_2Args'),
('vw_mother',0,'needs','tbl_parent_2Args'),
('vw_mother',1,'needs','tbl_female_1Args'),
('vw_sibling_2Args',0,'needs','tbl_parent_2Args');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `mother_negativeExamples` (
  `Mother` varchar(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL,
  `Child` varchar(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL,
  KEY `hornview_a5b2af1ebe` (`Mother`,`Child`),
  KEY `hornview_ab0670d356` (`Child`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci COMMENT='made by hornview load';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `mother_negativeExamples` VALUES
('Caleb','Henrik'),
('Edith','Lena'),
('Henrik','Lena'),
('Ingrid','Henrik'),
('Lena','Marta'),
('Marta','Nora'),
('Nora','Jonas'),
('Oscar','Marta'),
('Ruth','Marta'),
('Tobias','Nora');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `mother_positiveExamples` (
  `Mother` varchar(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL,
  `Child` varchar(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL,
  KEY `hornview_50732e260c` (`Mother`,`Child`),
  KEY `hornview_4419b9ecb9` (`Child`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci COMMENT='made by hornview load';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `mother_positiveExamples` VALUES
('Edith','Marta'),
('Ingrid','Felix'),
('Marta','Jonas'),
('Marta','Lena'),
('Ruth','Henrik');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `tbl_female_1Args` (
  `Person` varchar(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL,
  KEY `hornview_7dd7f61cbf` (`Person`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci COMMENT='made by hornview load';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `tbl_female_1Args` VALUES
('Edith'),
('Ingrid'),
('Lena'),
('Marta'),
('Nora'),
('Pia'),
('Ruth');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `tbl_male_1Args` (
  `Person` varchar(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL,
  KEY `hornview_ce9ae34eda` (`Person`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci COMMENT='made by hornview load';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `tbl_male_1Args` VALUES
('Caleb'),
('Felix'),
('Henrik'),
('Jonas'),
('Oscar'),
('Tobias');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `tbl_parent_2Args` (
  `Parent` varchar(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL,
  `Child` varchar(32) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL,
  KEY `hornview_acd1e2c5f8` (`Parent`,`Child`),
  KEY `hornview_04e9738f4f` (`Child`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci COMMENT='made by hornview load';
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `tbl_parent_2Args` VALUES
('Caleb','Henrik'),
('Edith','Marta'),
('Edith','Tobias'),
('Henrik','Jonas'),
('Henrik','Lena'),
('Ingrid','Felix'),
('Lena','Pia'),
('Marta','Jonas'),
('Marta','Lena'),
('Oscar','Marta'),
('Oscar','Tobias'),
('Ruth','Henrik'),
('Ruth','Ingrid'),
('Tobias','Nora');
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `ticket` (
  `ticket_id` int(11) NOT NULL,
  `customer_id` int(11) DEFAULT NULL,
  `topic` varchar(9) DEFAULT NULL,
  PRIMARY KEY (`ticket_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;
INSERT INTO `ticket` VALUES
(0,8,'idea'),
(1,54,'bill'),
(2,16,'bill'),
(3,31,'help'),
(4,30,'idea'),
(5,24,'bill'),
(6,6,'help'),
(7,1,'help'),
(8,27,'idea'),
(9,48,'bill'),
(10,44,'help'),
(11,17,'idea'),
(12,51,'bill'),
(13,37,'bill'),
(14,57,'help'),
(15,1,'bill'),
(16,1,'idea'),
(17,34,'bill'),
(18,56,'help'),
(19,43,'bill'),
(20,27,'idea'),
(21,1,'idea'),
(22,14,'help'),
(23,31,'idea'),
(24,14,'help'),
(25,14,'idea'),
(26,14,'help'),
(27,18,'bill'),
(28,26,'idea'),
(29,59,'idea'),
(30,6,'bill'),
(31,40,'idea'),
(32,55,'help'),
(33,7,'idea'),
(34,21,'idea'),
(35,45,'idea'),
(36,59,'help'),
(37,32,'idea'),
(38,12,'help'),
(39,18,'idea'),
(40,56,'help'),
(41,54,'idea'),
(42,25,'idea'),
(43,54,'bill'),
(44,30,'bill'),
(45,47,'help'),
(46,26,'idea'),
(47,11,'help'),
(48,35,'idea'),
(49,49,'idea'),
(50,47,'help'),
(51,5,'help'),
(52,42,'idea'),
(53,6,'bill'),
(54,33,'help'),
(55,23,'help'),
(56,46,'bill'),
(57,30,'bill'),
(58,19,'idea'),
(59,54,'idea'),
(60,37,'idea'),
(61,25,'idea'),
(62,10,'bill'),
(63,32,'bill'),
(64,0,'bill'),
(65,34,'idea'),
(66,14,'help'),
(67,32,'help'),
(68,54,'idea'),
(69,22,'help'),
(70,58,'help'),
(71,42,'idea'),
(72,38,'idea'),
(73,0,'help'),
(74,50,'idea'),
(75,32,'bill'),
(76,33,'idea'),
(77,13,'help'),
(78,3,'help'),
(79,55,'help'),
(80,36,'idea'),
(81,12,'idea'),
(82,26,'help'),
(83,52,'help'),
(84,26,'help'),
(85,0,'idea'),
(86,34,'idea'),
(87,50,'idea'),
(88,21,'help'),
(89,38,'bill');
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_ancestor` AS SELECT
 NULL AS `Ancestor`,
 NULL AS `Child` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_ancestor_2Args` AS SELECT
 NULL AS `Ancestor`,
 NULL AS `Child` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_ancestor_2args_12_parent12` AS SELECT
 NULL AS `Ancestor`,
 NULL AS `Child` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_ancestor_2args_12_parent13_ancestor32` AS SELECT
 NULL AS `Ancestor`,
 NULL AS `Child` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_ancestor_r1_a7de94` AS SELECT
 NULL AS `Ancestor`,
 NULL AS `Child` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_ancestor_r2_03c21a` AS SELECT
 NULL AS `Ancestor`,
 NULL AS `Child` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_churn` AS SELECT
 NULL AS `customer_id` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_churn_r1_427a9b` AS SELECT
 NULL AS `customer_id` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_founder_1Args` AS SELECT
 NULL AS `Person` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_founder_1args_1_parent12_7f13e3` AS SELECT
 NULL AS `Person` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_mother` AS SELECT
 NULL AS `Mother`,
 NULL AS `Child` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_mother_r1_d889bc` AS SELECT
 NULL AS `Mother`,
 NULL AS `Child` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_sibling_2Args` AS SELECT
 NULL AS `One`,
 NULL AS `Other` */;
SET character_set_client = @saved_cs_client;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_sibling_2args_12_parent31_parent32_8e1d13` AS SELECT
 NULL AS `One`,
 NULL AS `Other` */;
SET character_set_client = @saved_cs_client;
/*!50001 DROP VIEW IF EXISTS `vw_ancestor`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_ancestor` AS with recursive hv_found(`Ancestor`,`Child`) as (select convert(cast(`parent`.`Parent` as char(32) charset utf8mb4) using utf8mb4) collate utf8mb4_bin AS `Ancestor`,convert(cast(`parent`.`Child` as char(32) charset utf8mb4) using utf8mb4) collate utf8mb4_bin AS `Child` from `tbl_parent_2Args` `parent` union select `ancestor`.`Ancestor` AS `Ancestor`,`parent`.`Child` AS `Child` from (`tbl_parent_2Args` `parent` join `hv_found` `ancestor` on(`ancestor`.`Child` = `parent`.`Parent`)))select `hv_found`.`Ancestor` AS `Ancestor`,`hv_found`.`Child` AS `Child` from `hv_found` */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_ancestor_2Args`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_ancestor_2Args` AS with recursive hv_found(`Ancestor`,`Child`) as (select convert(cast(`parent`.`Parent` as char(32) charset utf8mb4) using utf8mb4) collate utf8mb4_bin AS `Ancestor`,convert(cast(`parent`.`Child` as char(32) charset utf8mb4) using utf8mb4) collate utf8mb4_bin AS `Child` from `tbl_parent_2Args` `parent` union select `parent`.`Parent` AS `Ancestor`,`ancestor`.`Child` AS `Child` from (`tbl_parent_2Args` `parent` join `hv_found` `ancestor` on(`ancestor`.`Ancestor` = `parent`.`Child`)))select `hv_found`.`Ancestor` AS `Ancestor`,`hv_found`.`Child` AS `Child` from `hv_found` */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_ancestor_2args_12_parent12`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_ancestor_2args_12_parent12` AS select distinct `parent`.`Parent` AS `Ancestor`,`parent`.`Child` AS `Child` from `tbl_parent_2Args` `parent` */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_ancestor_2args_12_parent13_ancestor32`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_ancestor_2args_12_parent13_ancestor32` AS select distinct `parent`.`Parent` AS `Ancestor`,`ancestor`.`Child` AS `Child` from (`tbl_parent_2Args` `parent` join `vw_ancestor_2Args` `ancestor` on(`ancestor`.`Ancestor` = `parent`.`Child`)) */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_ancestor_r1_a7de94`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_ancestor_r1_a7de94` AS select distinct `parent`.`Parent` AS `Ancestor`,`parent`.`Child` AS `Child` from `tbl_parent_2Args` `parent` */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_ancestor_r2_03c21a`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_ancestor_r2_03c21a` AS select distinct `ancestor`.`Ancestor` AS `Ancestor`,`parent`.`Child` AS `Child` from (`tbl_parent_2Args` `parent` join `vw_ancestor` `ancestor` on(`ancestor`.`Child` = `parent`.`Parent`)) */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_churn`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_churn` AS select distinct `customer_2`.`customer_id` AS `customer_id` from `customer` `customer_2` where exists(select 1 from `ticket` where `ticket`.`customer_id` = `customer_2`.`customer_id` and `ticket`.`topic` = 'bill' limit 1) */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_churn_r1_427a9b`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_churn_r1_427a9b` AS select distinct `customer_2`.`customer_id` AS `customer_id` from `customer` `customer_2` where exists(select 1 from `ticket` where `ticket`.`customer_id` = `customer_2`.`customer_id` and `ticket`.`topic` = 'bill' limit 1) */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_founder_1Args`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_founder_1Args` AS select distinct `parent`.`Parent` AS `Person` from `tbl_parent_2Args` `parent` where !exists(select 1 from `tbl_parent_2Args` `parent2` where `parent2`.`Child` = `parent`.`Parent` limit 1) */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_founder_1args_1_parent12_7f13e3`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_founder_1args_1_parent12_7f13e3` AS select distinct `parent`.`Parent` AS `Person` from `tbl_parent_2Args` `parent` where !exists(select 1 from `tbl_parent_2Args` `parent2` where `parent2`.`Child` = `parent`.`Parent` limit 1) */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_mother`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_mother` AS select distinct `parent`.`Parent` AS `Mother`,`parent`.`Child` AS `Child` from `tbl_parent_2Args` `parent` where exists(select 1 from `tbl_female_1Args` `female` where `female`.`Person` = `parent`.`Parent` limit 1) */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_mother_r1_d889bc`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_mother_r1_d889bc` AS select distinct `parent`.`Parent` AS `Mother`,`parent`.`Child` AS `Child` from `tbl_parent_2Args` `parent` where exists(select 1 from `tbl_female_1Args` `female` where `female`.`Person` = `parent`.`Parent` limit 1) */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_sibling_2Args`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_sibling_2Args` AS select distinct `parent`.`Child` AS `One`,`parent2`.`Child` AS `Other` from (`tbl_parent_2Args` `parent` join `tbl_parent_2Args` `parent2` on(`parent2`.`Parent` = `parent`.`Parent`)) where `parent`.`Child` <> `parent2`.`Child` */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_sibling_2args_12_parent31_parent32_8e1d13`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 SQL SECURITY INVOKER */
/*!50001 VIEW `vw_sibling_2args_12_parent31_parent32_8e1d13` AS select distinct `parent`.`Child` AS `One`,`parent2`.`Child` AS `Other` from (`tbl_parent_2Args` `parent` join `tbl_parent_2Args` `parent2` on(`parent2`.`Parent` = `parent`.`Parent`)) where `parent`.`Child` <> `parent2`.`Child` */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
