/*M!999999\- enable the sandbox mode */ 

/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;
/*!40101 SET @OLD_CHARACTER_SET_RESULTS=@@CHARACTER_SET_RESULTS */;
/*!40101 SET @OLD_COLLATION_CONNECTION=@@COLLATION_CONNECTION */;
/*!40101 SET NAMES utf8mb4 */;
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE */;
/*!40103 SET TIME_ZONE='+00:00' */;
/*!40014 SET @OLD_UNIQUE_CHECKS=@@UNIQUE_CHECKS, UNIQUE_CHECKS=0 */;
/*!40014 SET @OLD_FOREIGN_KEY_CHECKS=@@FOREIGN_KEY_CHECKS, FOREIGN_KEY_CHECKS=0 */;
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
/*!40111 SET @OLD_SQL_NOTES=@@SQL_NOTES, SQL_NOTES=0 */;
DROP TABLE IF EXISTS `customer`;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `customer` (
  `customer_id` int(11) NOT NULL,
  `region_id` int(11) DEFAULT NULL,
  `plan` varchar(9) DEFAULT NULL,
  `age` int(11) DEFAULT NULL,
  `seen` date DEFAULT NULL,
  `gone` int(11) DEFAULT NULL,
  `tier` varchar(9) DEFAULT NULL,
  PRIMARY KEY (`customer_id`),
  KEY `region_id` (`region_id`),
  CONSTRAINT `customer_ibfk_1` FOREIGN KEY (`region_id`) REFERENCES `region` (`region_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;

LOCK TABLES `customer` WRITE;
/*!40000 ALTER TABLE `customer` DISABLE KEYS */;
INSERT INTO `customer` VALUES
(0,8,'basic',42,'2023-08-23',0,'tin'),
(1,8,'basic',64,'2023-11-07',1,'gold'),
(2,7,'basic',39,'2023-07-27',1,'gold'),
(3,10,NULL,53,'2024-01-20',1,'gold'),
(4,11,'plus',67,'2024-01-15',0,'silver'),
(5,7,'it\'s',67,'2023-08-30',0,'silver'),
(6,7,NULL,60,'2023-09-09',0,'silver'),
(7,8,'basic',40,'2023-12-07',0,'tin'),
(8,7,NULL,NULL,'2023-07-20',0,'silver'),
(9,6,'basic',28,'2023-07-24',1,'tin'),
(10,3,'plus',31,'2024-01-04',0,'silver'),
(11,5,'basic',50,'2023-12-22',0,'tin'),
(12,5,NULL,69,'2024-01-09',1,'silver'),
(13,9,'it\'s',31,'2023-10-10',0,'silver'),
(14,3,'basic',65,'2023-08-01',1,'tin'),
(15,5,NULL,73,'2023-08-29',1,'silver'),
(16,10,NULL,NULL,'2024-02-04',0,'gold'),
(17,4,NULL,53,'2023-09-09',0,'silver'),
(18,9,NULL,41,'2023-10-16',1,'silver'),
(19,4,'basic',68,'2023-10-14',NULL,'tin'),
(20,1,'plus',42,'2023-08-26',0,'silver'),
(21,8,NULL,77,'2023-08-08',0,'silver'),
(22,6,'plus',18,'2023-08-18',0,'silver'),
(23,9,'basic',68,'2023-12-24',1,'tin'),
(24,2,'basic',59,'2023-07-30',1,'gold'),
(25,NULL,'basic',64,'2023-10-09',0,'tin'),
(26,4,'it\'s',30,'2023-12-19',0,'silver'),
(27,4,'basic',NULL,'2023-09-21',0,'tin'),
(28,4,NULL,35,'2023-09-05',0,'silver'),
(29,0,'basic',68,'2023-12-08',1,'tin'),
(30,6,'it\'s',67,'2023-10-19',0,'silver'),
(31,1,'plus',71,'2023-08-27',0,'silver'),
(32,10,'basic',34,'2024-01-27',0,'tin'),
(33,0,'it\'s',19,'2024-02-04',0,'gold'),
(34,10,'plus',58,'2023-08-04',0,'gold'),
(35,2,'basic',59,'2024-01-23',0,'tin'),
(36,NULL,'basic',54,'2023-09-14',0,'tin'),
(37,1,'basic',50,'2023-10-24',0,'tin'),
(38,7,'basic',49,'2023-08-31',0,'tin'),
(39,0,'it\'s',34,'2023-09-12',NULL,'gold'),
(40,1,'plus',46,'2023-09-10',0,'silver'),
(41,7,'plus',61,'2023-09-01',1,'silver'),
(42,10,'basic',37,'2024-01-30',0,'tin'),
(43,7,'plus',65,'2023-11-08',1,'gold'),
(44,7,'basic',43,'2024-01-22',1,'gold'),
(45,8,NULL,58,'2023-10-14',0,'silver'),
(46,3,'basic',61,'2024-01-02',1,'tin'),
(47,3,'basic',28,'2023-12-06',1,'gold'),
(48,10,'basic',56,'2023-11-26',0,'tin'),
(49,2,NULL,60,'2023-10-05',0,'silver'),
(50,6,NULL,57,'2023-10-22',0,'silver'),
(51,2,'basic',67,'2024-01-16',0,'gold'),
(52,10,'it\'s',77,'2023-08-24',0,'silver'),
(53,1,'basic',NULL,'2023-08-14',0,'tin'),
(54,2,'basic',33,'2024-01-28',1,'tin'),
(55,6,NULL,30,'2023-09-30',1,'gold'),
(56,1,'basic',60,'2023-10-30',1,'tin'),
(57,NULL,NULL,25,'2023-12-05',1,'gold'),
(58,0,'basic',35,'2023-11-07',1,'tin'),
(59,2,'it\'s',21,'2024-01-11',NULL,'silver'),
(60,7,'it\'s',NULL,'2023-10-18',0,'silver'),
(61,7,'it\'s',NULL,'2023-08-12',1,'gold'),
(62,5,'basic',50,'2023-07-28',0,'tin'),
(63,2,'plus',72,'2023-12-09',0,'silver'),
(64,10,NULL,38,'2023-12-15',0,'gold'),
(65,3,'plus',77,'2023-10-18',0,'gold'),
(66,11,'basic',65,'2023-12-15',0,'tin'),
(67,4,'plus',64,'2023-10-14',1,'gold'),
(68,NULL,'basic',72,'2023-12-25',1,'gold'),
(69,10,'plus',52,'2023-11-21',0,'silver'),
(70,11,'it\'s',34,'2023-09-06',0,'silver'),
(71,2,'basic',52,'2023-11-01',0,'tin'),
(72,3,NULL,50,'2023-08-19',0,'silver'),
(73,8,'basic',65,'2023-11-10',1,'gold'),
(74,11,'plus',44,'2023-11-20',1,'gold'),
(75,7,'plus',32,'2023-09-24',0,'silver'),
(76,NULL,'basic',21,'2024-01-22',0,'tin'),
(77,2,NULL,72,'2023-12-07',0,'silver'),
(78,11,'basic',46,'2023-08-01',0,'tin'),
(79,9,NULL,52,'2023-10-03',NULL,'gold'),
(80,6,NULL,60,'2023-10-01',1,'silver'),
(81,10,'plus',66,'2023-10-16',0,'silver'),
(82,2,NULL,52,'2023-08-14',1,'silver'),
(83,7,'basic',74,'2023-12-22',0,'gold'),
(84,10,'it\'s',62,'2023-12-15',1,'gold'),
(85,8,'basic',54,'2023-08-01',0,'tin'),
(86,3,'it\'s',39,'2024-01-04',1,'silver'),
(87,8,NULL,38,'2023-09-26',1,'gold'),
(88,3,NULL,NULL,'2023-09-21',0,'silver'),
(89,4,'basic',50,'2023-10-30',0,'tin'),
(90,0,'plus',48,'2023-10-10',0,'silver'),
(91,5,NULL,NULL,'2023-12-11',1,'gold'),
(92,3,NULL,53,'2023-12-04',0,'silver'),
(93,7,NULL,26,'2024-01-21',0,'silver'),
(94,0,NULL,28,'2023-08-28',0,'silver'),
(95,11,'it\'s',42,'2023-08-28',0,'gold'),
(96,7,'basic',62,'2024-01-27',0,'gold'),
(97,11,'basic',66,'2023-07-20',0,'tin'),
(98,7,'plus',75,'2023-10-19',1,'gold'),
(99,NULL,NULL,29,'2024-02-02',NULL,'silver'),
(100,9,'it\'s',33,'2023-12-06',0,'silver'),
(101,4,'basic',42,'2023-10-13',0,'tin'),
(102,0,'basic',42,'2023-11-03',0,'tin'),
(103,7,'plus',63,'2024-01-06',0,'silver'),
(104,11,'basic',33,'2024-01-24',1,'gold'),
(105,7,'basic',35,'2023-07-30',0,'gold'),
(106,5,'basic',29,'2024-01-21',0,'gold'),
(107,10,NULL,27,'2024-02-04',0,'silver'),
(108,3,'plus',52,'2023-09-24',0,'silver'),
(109,2,NULL,42,'2023-12-25',0,'silver'),
(110,9,'basic',36,'2023-11-03',1,'gold'),
(111,7,'plus',24,'2023-08-11',0,'silver'),
(112,4,'it\'s',24,'2023-12-24',0,'silver'),
(113,5,NULL,63,'2023-08-17',0,'silver'),
(114,5,NULL,66,'2023-09-12',0,'silver'),
(115,5,'it\'s',NULL,'2023-12-11',1,'gold'),
(116,5,NULL,50,'2023-09-12',0,'silver'),
(117,7,'it\'s',71,'2023-09-06',1,'gold'),
(118,5,'basic',55,'2023-12-11',0,'tin'),
(119,3,'basic',49,'2023-12-09',NULL,'tin'),
(120,0,NULL,39,'2023-12-29',1,'gold'),
(121,8,'plus',33,'2023-09-24',0,'silver'),
(122,11,'it\'s',69,'2023-09-25',0,'gold'),
(123,7,'basic',60,'2023-09-10',1,'gold'),
(124,7,'it\'s',64,'2023-12-28',0,'silver'),
(125,6,'basic',77,'2023-09-26',1,'tin'),
(126,10,'plus',75,'2023-12-24',0,'silver'),
(127,NULL,'basic',31,'2023-12-08',1,'tin'),
(128,3,'basic',19,'2023-11-10',1,'gold'),
(129,NULL,'basic',46,'2023-11-21',0,'gold'),
(130,6,'basic',NULL,'2023-12-21',1,'tin'),
(131,6,'plus',58,'2023-11-14',0,'silver'),
(132,5,'it\'s',68,'2023-08-26',0,'silver'),
(133,3,NULL,NULL,'2023-07-22',0,'silver'),
(134,3,NULL,NULL,'2023-10-14',0,'silver'),
(135,9,'basic',NULL,'2023-08-19',1,'tin'),
(136,10,'basic',57,'2023-12-31',0,'gold'),
(137,10,'plus',73,'2023-08-27',0,'silver'),
(138,6,'plus',77,'2023-11-28',1,'gold'),
(139,5,'plus',77,'2023-09-25',NULL,'silver'),
(140,0,'basic',63,'2023-08-01',1,'tin'),
(141,0,'basic',68,'2023-07-25',1,'tin'),
(142,8,'basic',54,'2023-07-24',0,'gold'),
(143,7,'basic',64,'2023-09-05',0,'tin'),
(144,0,'it\'s',NULL,'2023-08-26',0,'silver'),
(145,11,'basic',NULL,'2023-09-09',0,'tin'),
(146,2,'plus',73,'2024-01-26',0,'silver'),
(147,8,'it\'s',76,'2024-01-04',1,'gold'),
(148,11,'plus',47,'2023-10-13',0,'gold'),
(149,9,'basic',28,'2024-01-01',1,'tin'),
(150,6,'plus',74,'2023-09-28',0,'silver'),
(151,0,'basic',73,'2023-11-12',0,'tin'),
(152,11,NULL,33,'2023-10-18',0,'silver'),
(153,4,NULL,37,'2023-10-05',0,'gold'),
(154,7,NULL,NULL,'2023-12-13',0,'gold'),
(155,4,'basic',NULL,'2023-11-21',0,'tin'),
(156,9,'basic',56,'2023-09-18',1,'tin'),
(157,1,NULL,53,'2023-10-15',0,'silver'),
(158,NULL,'plus',72,'2023-07-29',0,'gold'),
(159,3,'basic',44,'2023-08-07',NULL,'tin');
/*!40000 ALTER TABLE `customer` ENABLE KEYS */;
UNLOCK TABLES;
DROP TABLE IF EXISTS `hornview_objects`;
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

LOCK TABLES `hornview_objects` WRITE;
/*!40000 ALTER TABLE `hornview_objects` DISABLE KEYS */;
INSERT INTO `hornview_objects` VALUES
('vw_gone','vw_gone','1011:5803171278f9994dc0bb5407a885aae5','SELECT `customer`.`customer_id` AS `customer_id`\nFROM `format1`.`customer`\nWHERE (\n    SELECT COUNT(*)\n    FROM `format1`.`payment`\n    WHERE `payment`.`customer_id` = `customer`.`customer_id`\n      AND `payment`.`paid` < `customer`.`seen`\n      AND `payment`.`status` = \'failed\') >= 2\nUNION\nSELECT `customer`.`customer_id` AS `customer_id`\nFROM `format1`.`customer`\nWHERE EXISTS (\n    SELECT 1\n    FROM `format1`.`region`\n    WHERE `region`.`region_id` = `customer`.`region_id`\n      AND `region`.`climate` = \'cold\')\n  AND `customer`.`plan` = \'basic\''),
('vw_gone_r1_15d890','vw_gone','1011:aff64e16d69b48d7eba89e67f3753204',NULL),
('vw_gone_r2_24a2b3','vw_gone','1011:bce7c447972032449228be6c210764ea',NULL),
('vw_tier','vw_tier','1011:cc9b515b65c62859d7b233d76e4b393f','SELECT `customer`.`customer_id` AS `customer_id`, CASE\n  WHEN `customer`.`plan` = \'basic\'\n      AND (\n        SELECT COUNT(*)\n        FROM `format1`.`payment`\n        WHERE `payment`.`customer_id` = `customer`.`customer_id`) < 3 THEN CONVERT(CAST(\'tin\' AS CHAR(9)) USING utf8mb4) COLLATE utf8mb4_general_ci\n  WHEN (\n        SELECT COUNT(*)\n        FROM `format1`.`payment` AS `payment2`\n        WHERE `payment2`.`customer_id` = `customer`.`customer_id`) < 3\n      AND `customer`.`plan` <> \'basic\' THEN CONVERT(CAST(\'silver\' AS CHAR(9)) USING utf8mb4) COLLATE utf8mb4_general_ci\n  WHEN `customer`.`plan` IS NULL\n      AND (\n        SELECT COUNT(*)\n        FROM `format1`.`payment` AS `payment3`\n        WHERE `payment3`.`customer_id` = `customer`.`customer_id`) < 3 THEN CONVERT(CAST(\'silver\' AS CHAR(9)) USING utf8mb4) COLLATE utf8mb4_general_ci\n  WHEN EXISTS (\n        SELECT 1\n        FROM `format1`.`payment` AS `payment4`\n        WHERE `payment4`.`customer_id` = `customer`.`customer_id`\n          AND DATEDIFF(`customer`.`seen`, `payment4`.`paid`) < 0)\n      AND `customer`.`plan` IS NULL THEN CONVERT(CAST(\'silver\' AS CHAR(9)) USING utf8mb4) COLLATE utf8mb4_general_ci\n  WHEN EXISTS (\n        SELECT 1\n        FROM `format1`.`payment` AS `payment5`\n        WHERE `payment5`.`customer_id` = `customer`.`customer_id`\n          AND DATEDIFF(`customer`.`seen`, `payment5`.`paid`) < 1\n          AND `payment5`.`amount` >= 30)\n      AND `customer`.`plan` = \'basic\'\n      AND `customer`.`age` < 56 THEN CONVERT(CAST(\'tin\' AS CHAR(9)) USING utf8mb4) COLLATE utf8mb4_general_ci\n  WHEN (\n        SELECT COUNT(*)\n        FROM `format1`.`payment` AS `payment6`\n        WHERE `payment6`.`customer_id` = `customer`.`customer_id`) >= 3\n      AND (\n        SELECT ROUND(AVG(`payment7`.`amount`), 4)\n        FROM `format1`.`payment` AS `payment7`\n        WHERE `payment7`.`customer_id` = `customer`.`customer_id`) < 30 THEN CONVERT(CAST(\'gold\' AS CHAR(9)) USING utf8mb4) COLLATE utf8mb4_general_ci\n  WHEN EXISTS (\n        SELECT 1\n        FROM `format1`.`payment` AS `payment8`\n        WHERE `payment8`.`customer_id` = `customer`.`customer_id`\n          AND DATEDIFF(`customer`.`seen`, `payment8`.`paid`) < 0)\n      AND `customer`.`plan` <> \'basic\'\n      AND EXISTS (\n        SELECT 1\n        FROM `format1`.`customer` AS `customer2`\n        WHERE `customer2`.`region_id` = `customer`.`region_id`\n          AND `customer2`.`age` < 25) THEN CONVERT(CAST(\'silver\' AS CHAR(9)) USING utf8mb4) COLLATE utf8mb4_general_ci\n  WHEN (\n        SELECT COUNT(*)\n        FROM `format1`.`payment` AS `payment9`\n        WHERE `payment9`.`customer_id` = `customer`.`customer_id`) >= 4 THEN CONVERT(CAST(\'gold\' AS CHAR(9)) USING utf8mb4) COLLATE utf8mb4_general_ci\n  ELSE CONVERT(CAST(\'gold\' AS CHAR(9)) USING utf8mb4) COLLATE utf8mb4_general_ci\n  END AS `tier`\nFROM `format1`.`customer`'),
('vw_tier_r1_af36cd','vw_tier','1011:227e326f5f345b4b0a1bcfd53c0640e2',NULL),
('vw_tier_r2_8fadcd','vw_tier','1011:25f920fb89a0b87eea46af85a5bca1d5',NULL),
('vw_tier_r3_7f7920','vw_tier','1011:56b6734de01321d383e69f595f7f65cf',NULL),
('vw_tier_r4_aa6869','vw_tier','1011:a50eba31ba474a3b8dbff408fd74b0c8',NULL),
('vw_tier_r5_4cfb8a','vw_tier','1011:c220495b3af45b2406b08ca872841633',NULL),
('vw_tier_r6_98573f','vw_tier','1011:ddd37acc133a80472d3228aff4e91270',NULL),
('vw_tier_r7_112e16','vw_tier','1011:9c382edf482d93d3e3a967a57cb73f84',NULL),
('vw_tier_r8_e89a48','vw_tier','1011:2d8a34e5e5de2c307a34aa5a536f9882',NULL),
('vw_tier_r9_24064d','vw_tier','1011:cbcea37ecdcdcbfa1c4ef276157d78c5',NULL);
/*!40000 ALTER TABLE `hornview_objects` ENABLE KEYS */;
UNLOCK TABLES;
DROP TABLE IF EXISTS `hornview_rules`;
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

LOCK TABLES `hornview_rules` WRITE;
/*!40000 ALTER TABLE `hornview_rules` DISABLE KEYS */;
INSERT INTO `hornview_rules` VALUES
('gone',1,1,'customer(A) :- customer(A, _, _, _, B), aggregate(count, (payment(_, A, C, D, _), C < B, D = failed), E), E >= 2','vw_gone_r1_15d890',30,3),
('gone',1,2,'customer(A) :- customer(A, B, C, _, _), region(B, D), D = cold, C = basic','vw_gone_r2_24a2b3',16,2),
('tier',2,1,'customer(A, tin) :- customer(A, _, C, _, _), C = basic, aggregate(count, (payment(_, A, _, _, _)), D), D < 3','vw_tier_r1_af36cd',38,0),
('tier',2,2,'customer(A, silver) :- customer(A, _, C, _, _), aggregate(count, (payment(_, A, _, _, _)), D), D < 3, C \\= basic','vw_tier_r2_8fadcd',30,0),
('tier',2,3,'customer(A, silver) :- customer(A, _, C, _, _), is_null(C), aggregate(count, (payment(_, A, _, _, _)), D), D < 3','vw_tier_r3_7f7920',23,0),
('tier',2,4,'customer(A, silver) :- customer(A, _, C, _, D), payment(_, A, E, _, _), days_between(E, D, F), F < 0, is_null(C)','vw_tier_r4_aa6869',12,0),
('tier',2,5,'customer(A, tin) :- customer(A, _, C, D, E), payment(_, A, F, _, G), days_between(F, E, H), H < 1, C = basic, G >= 30, D < 56','vw_tier_r5_4cfb8a',10,0),
('tier',2,6,'customer(A, gold) :- customer(A, _, _, _, _), aggregate(count, (payment(_, A, _, _, _)), C), C >= 3, aggregate(avg(D), (payment(_, A, _, _, D)), E), E < 30','vw_tier_r6_98573f',8,0),
('tier',2,7,'customer(A, silver) :- customer(A, C, D, _, E), payment(_, A, F, _, _), days_between(F, E, G), G < 0, D \\= basic, customer(_, C, _, H, _), H < 25','vw_tier_r7_112e16',7,0),
('tier',2,8,'customer(A, gold) :- customer(A, _, _, _, _), aggregate(count, (payment(_, A, _, _, _)), C), C >= 4','vw_tier_r8_e89a48',27,7),
('tier',2,9,'customer(A, gold) :- customer(A, _, _, _, _)','vw_tier_r9_24064d',48,112);
/*!40000 ALTER TABLE `hornview_rules` ENABLE KEYS */;
UNLOCK TABLES;
DROP TABLE IF EXISTS `hornview_runs`;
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

LOCK TABLES `hornview_runs` WRITE;
/*!40000 ALTER TABLE `hornview_runs` DISABLE KEYS */;
INSERT INTO `hornview_runs` VALUES
(1,'gone',1,'vw_gone','# Written by \'hornview discover\'. Edit it, and pass it to \'hornview learn\'.\n# The condition is true for 50 rows, and false for 102.\n# Left out: hornview\'s own tables and views, and any that cannot be read.\n# Left out: customer.gone, named in the condition, or excluded.\n# Left out: customer.tier, named in the condition, or excluded.\n\nSCHEMA_NAME-format1\nTARGET_TABLE-customer-customer_id\nPOSITIVE-`gone = 1`\nAS_OF-seen\nNEGATION-on\n\n# n joins, c is a category, t takes thresholds, m may be missing, d dates the row.\ncustomer-customer_id(n:customer)-region_id(nm:region)-plan(cm)-age(tm)-seen(td)\npayment-payment_id(n:payment)-customer_id(n:customer)-paid(d)-status(c)-amount(tm)\nregion-region_id(n:region)-climate(c)\n\n# The first table\'s columns refer to the second\'s.\nJOIN-customer-region_id-region-region_id  # foreign key\nJOIN-payment-customer_id-customer-customer_id  # foreign key\n\n# These columns determine the others.\nFUNCTION-customer-customer_id\nFUNCTION-payment-payment_id\nFUNCTION-region-region_id\n','{\"algorithm\": \"beam\", \"score\": \"reliability\", \"beam\": 10, \"max-depth\": 6, \"lookahead\": 0, \"max-negatives\": null, \"min-positives\": 2, \"max-rules\": null, \"negation\": true, \"seed\": 1, \"sample\": 0, \"sprol\": [50, 50, 50, 5]}','2026-12-21T18:19:48Z','2026-12-21T18:19:48Z','published','{\"format\": 1, \"name\": \"gone\", \"view\": \"vw_gone\", \"engine\": \"memory\", \"stopped\": \"5 positives are left, and no reliable rule stands out: none within the bounds does better than the best of as many tries would by chance\", \"rules\": [{\"clause\": \"customer(A) :- customer(A, _, _, _, B), aggregate(count, (payment(_, A, C, D, _), C < B, D = failed), E), E >= 2\", \"words\": \"customer with count(payment) >= 2 before customer.seen where payment.status = \'failed\'\", \"view\": \"vw_gone_r1_15d890\", \"positives\": 30, \"negatives\": 3, \"new_positives\": 30}, {\"clause\": \"customer(A) :- customer(A, B, C, _, _), region(B, D), D = cold, C = basic\", \"words\": \"customer whose region has region.climate = \'cold\', and with customer.plan = \'basic\'\", \"view\": \"vw_gone_r2_24a2b3\", \"positives\": 16, \"negatives\": 2, \"new_positives\": 15}], \"train\": {\"tp\": 45, \"fp\": 4, \"fn\": 5, \"tn\": 98}, \"held_out\": {\"tp\": 45, \"fp\": 4, \"fn\": 5, \"tn\": 98}, \"validation\": {\"folds\": 5, \"tested\": 5, \"mean_rules\": 2.0, \"base_rate\": 0.328947, \"precision\": {\"value\": 0.918367, \"low\": 0.808109, \"high\": 0.967797}, \"recall\": {\"value\": 0.9, \"low\": 0.786398, \"high\": 0.956524}, \"f1\": {\"value\": 0.909091, \"low\": 0.832209, \"high\": 0.952746}}, \"stats\": {\"candidates\": 48323, \"queries\": 121, \"seconds\": {\"read\": 0.010732, \"search\": 0.234679, \"recount\": 0.023351, \"publish\": 0.093256}}, \"form\": \"view\", \"run_id\": 1, \"finished_at\": \"2026-12-21T18:19:48Z\"}'),
(2,'tier',1,'vw_tier','# Written by \'hornview discover\'. Edit it, and pass it to \'hornview learn\'.\n# Left out: hornview\'s own tables and views, and any that cannot be read.\n# Left out: customer.gone, named in the condition, or excluded.\n# Left out: customer.tier, named in the condition, or excluded.\n\nSCHEMA_NAME-format1\nTARGET_TABLE-customer-customer_id\nCLASS-tier\nNEGATION-on\n\n# n joins, c is a category, t takes thresholds, m may be missing, d dates the row.\ncustomer-customer_id(n:customer)-region_id(nm:region)-plan(cm)-age(tm)-seen(t)\npayment-payment_id(n:payment)-customer_id(n:customer)-paid(t)-status(c)-amount(tm)\nregion-region_id(n:region)-climate(c)\n\n# The first table\'s columns refer to the second\'s.\nJOIN-customer-region_id-region-region_id  # foreign key\nJOIN-payment-customer_id-customer-customer_id  # foreign key\n\n# These columns determine the others.\nFUNCTION-customer-customer_id\nFUNCTION-payment-payment_id\nFUNCTION-region-region_id\n','{\"algorithm\": \"beam\", \"score\": \"reliability\", \"beam\": 10, \"max-depth\": 6, \"lookahead\": 0, \"max-negatives\": null, \"min-positives\": 2, \"max-rules\": null, \"negation\": true, \"seed\": 1, \"sample\": 0, \"sprol\": [50, 50, 50, 5]}','2026-12-21T18:19:48Z','2026-12-21T18:19:49Z','published','{\"format\": 1, \"name\": \"tier\", \"view\": \"vw_tier\", \"engine\": \"memory\", \"stopped\": \"every class has had its search\", \"rules\": [{\"clause\": \"customer(A, tin) :- customer(A, _, C, _, _), C = basic, aggregate(count, (payment(_, A, _, _, _)), D), D < 3\", \"words\": \"customer with customer.plan = \'basic\', and with count(payment) < 3: tier = \'tin\'\", \"view\": \"vw_tier_r1_af36cd\", \"positives\": 38, \"negatives\": 0, \"new_positives\": 38, \"class\": \"tin\"}, {\"clause\": \"customer(A, silver) :- customer(A, _, C, _, _), aggregate(count, (payment(_, A, _, _, _)), D), D < 3, C \\\\= basic\", \"words\": \"customer with count(payment) < 3, and with customer.plan <> \'basic\': tier = \'silver\'\", \"view\": \"vw_tier_r2_8fadcd\", \"positives\": 30, \"negatives\": 0, \"new_positives\": 30, \"class\": \"silver\"}, {\"clause\": \"customer(A, silver) :- customer(A, _, C, _, _), is_null(C), aggregate(count, (payment(_, A, _, _, _)), D), D < 3\", \"words\": \"customer with customer.plan missing, and with count(payment) < 3: tier = \'silver\'\", \"view\": \"vw_tier_r3_7f7920\", \"positives\": 23, \"negatives\": 0, \"new_positives\": 23, \"class\": \"silver\"}, {\"clause\": \"customer(A, silver) :- customer(A, _, C, _, D), payment(_, A, E, _, _), days_between(E, D, F), F < 0, is_null(C)\", \"words\": \"customer that has payment where days from payment.paid to customer.seen < 0, and with customer.plan missing: tier = \'silver\'\", \"view\": \"vw_tier_r4_aa6869\", \"positives\": 12, \"negatives\": 0, \"new_positives\": 12, \"class\": \"silver\"}, {\"clause\": \"customer(A, tin) :- customer(A, _, C, D, E), payment(_, A, F, _, G), days_between(F, E, H), H < 1, C = basic, G >= 30, D < 56\", \"words\": \"customer that has payment where days from payment.paid to customer.seen < 1 and payment.amount >= 30, and with customer.plan = \'basic\', and with customer.age < 56: tier = \'tin\'\", \"view\": \"vw_tier_r5_4cfb8a\", \"positives\": 10, \"negatives\": 0, \"new_positives\": 10, \"class\": \"tin\"}, {\"clause\": \"customer(A, gold) :- customer(A, _, _, _, _), aggregate(count, (payment(_, A, _, _, _)), C), C >= 3, aggregate(avg(D), (payment(_, A, _, _, D)), E), E < 30\", \"words\": \"customer with count(payment) >= 3, and with avg(payment.amount) < 30: tier = \'gold\'\", \"view\": \"vw_tier_r6_98573f\", \"positives\": 8, \"negatives\": 0, \"new_positives\": 8, \"class\": \"gold\"}, {\"clause\": \"customer(A, silver) :- customer(A, C, D, _, E), payment(_, A, F, _, _), days_between(F, E, G), G < 0, D \\\\= basic, customer(_, C, _, H, _), H < 25\", \"words\": \"customer that has payment where days from payment.paid to customer.seen < 0, and with customer.plan <> \'basic\', and that has customer where customer.age < 25: tier = \'silver\'\", \"view\": \"vw_tier_r7_112e16\", \"positives\": 7, \"negatives\": 0, \"new_positives\": 7, \"class\": \"silver\"}, {\"clause\": \"customer(A, gold) :- customer(A, _, _, _, _), aggregate(count, (payment(_, A, _, _, _)), C), C >= 4\", \"words\": \"customer with count(payment) >= 4: tier = \'gold\'\", \"view\": \"vw_tier_r8_e89a48\", \"positives\": 27, \"negatives\": 7, \"new_positives\": 27, \"class\": \"gold\"}, {\"clause\": \"customer(A, gold) :- customer(A, _, _, _, _)\", \"words\": \"customer otherwise: tier = \'gold\'\", \"view\": \"vw_tier_r9_24064d\", \"positives\": 48, \"negatives\": 112, \"new_positives\": 48, \"class\": \"gold\"}], \"train\": {\"tp\": 159, \"fp\": 1, \"fn\": 1, \"tn\": 319, \"accuracy\": 0.99375, \"majority\": 0.40625, \"classes\": [{\"tp\": 65, \"fp\": 0, \"fn\": 0, \"tn\": 95, \"class\": \"silver\", \"predicted\": [65, 0, 0]}, {\"tp\": 48, \"fp\": 1, \"fn\": 0, \"tn\": 111, \"class\": \"gold\", \"predicted\": [0, 48, 0]}, {\"tp\": 46, \"fp\": 0, \"fn\": 1, \"tn\": 113, \"class\": \"tin\", \"predicted\": [0, 1, 46]}]}, \"held_out\": null, \"validation\": null, \"stats\": {\"candidates\": 43296, \"queries\": 173, \"seconds\": {\"read\": 0.031449, \"search\": 0.183036, \"recount\": 0.031164, \"publish\": 0.045954}}, \"form\": \"view\", \"run_id\": 2, \"finished_at\": \"2026-12-21T18:19:49Z\"}');
/*!40000 ALTER TABLE `hornview_runs` ENABLE KEYS */;
UNLOCK TABLES;
DROP TABLE IF EXISTS `hornview_steps`;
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

LOCK TABLES `hornview_steps` WRITE;
/*!40000 ALTER TABLE `hornview_steps` DISABLE KEYS */;
INSERT INTO `hornview_steps` VALUES
('vw_gone',0,'needs','customer'),
('vw_gone',1,'needs','payment'),
('vw_gone',2,'needs','region'),
('vw_tier',0,'needs','customer'),
('vw_tier',1,'needs','payment'),
('vw_tier',2,'needs','customer');
/*!40000 ALTER TABLE `hornview_steps` ENABLE KEYS */;
UNLOCK TABLES;
DROP TABLE IF EXISTS `payment`;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `payment` (
  `payment_id` int(11) NOT NULL,
  `customer_id` int(11) DEFAULT NULL,
  `paid` date DEFAULT NULL,
  `status` varchar(9) DEFAULT NULL,
  `amount` decimal(6,2) DEFAULT NULL,
  PRIMARY KEY (`payment_id`),
  KEY `payment_customer` (`customer_id`),
  CONSTRAINT `payment_ibfk_1` FOREIGN KEY (`customer_id`) REFERENCES `customer` (`customer_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;

LOCK TABLES `payment` WRITE;
/*!40000 ALTER TABLE `payment` DISABLE KEYS */;
INSERT INTO `payment` VALUES
(0,0,'2023-06-09','settled',61.25),
(1,0,'2023-08-16','settled',13.00),
(2,1,'2023-09-12','failed',14.00),
(3,1,'2023-09-18','failed',NULL),
(4,1,'2023-10-31','failed',49.75),
(5,2,'2023-06-30','failed',87.50),
(6,2,'2023-05-26','settled',3.75),
(7,2,'2023-06-20','failed',93.50),
(8,3,'2023-12-25','failed',76.00),
(9,3,'2023-12-24','settled',5.25),
(10,3,'2023-12-22','failed',52.50),
(11,5,'2023-08-02','failed',40.25),
(12,5,'2023-08-30','settled',22.50),
(13,6,'2023-08-01','settled',74.75),
(14,7,'2023-12-17','failed',72.75),
(15,7,'2023-10-04','settled',62.50),
(16,7,'2023-10-24','failed',53.75),
(17,8,'2023-07-30','settled',4.50),
(18,8,'2023-08-01','failed',71.25),
(19,8,'2023-07-04','failed',71.50),
(20,8,'2023-08-01','settled',NULL),
(21,9,'2023-05-26','settled',80.75),
(22,9,'2023-05-18','settled',22.25),
(23,10,'2024-01-03','settled',15.50),
(24,10,'2023-10-09','settled',54.75),
(25,10,'2024-01-15','failed',33.25),
(26,11,'2023-09-25','settled',93.00),
(27,12,'2023-12-30','settled',84.00),
(28,15,'2023-06-16','failed',5.75),
(29,15,'2023-08-14','failed',73.75),
(30,16,'2023-11-10','settled',13.50),
(31,16,'2023-12-02','settled',64.00),
(32,16,'2023-11-19','settled',64.75),
(33,16,'2023-11-08','settled',52.25),
(34,17,'2023-07-24','settled',87.25),
(35,18,'2023-10-24','failed',NULL),
(36,18,'2023-07-23','failed',22.25),
(37,18,'2023-09-24','failed',43.50),
(38,19,'2023-08-15','settled',71.50),
(39,19,'2023-10-22','failed',53.00),
(40,21,'2023-07-21','failed',47.50),
(41,24,'2023-06-23','failed',22.25),
(42,24,'2023-07-27','failed',14.00),
(43,24,'2023-06-25','settled',70.25),
(44,24,'2023-08-13','settled',92.00),
(45,26,'2023-10-30','settled',NULL),
(46,26,'2023-10-30','settled',28.50),
(47,26,'2023-12-29','settled',34.00),
(48,27,'2023-07-04','settled',NULL),
(49,27,'2023-09-04','settled',50.75),
(50,28,'2023-07-08','settled',79.25),
(51,28,'2023-08-20','failed',3.50),
(52,30,'2023-08-02','settled',NULL),
(53,31,'2023-06-11','settled',27.25),
(54,31,'2023-06-16','failed',80.75),
(55,32,'2023-12-06','settled',7.00),
(56,33,'2024-01-15','settled',69.75),
(57,33,'2024-01-03','failed',44.25),
(58,33,'2023-11-27','settled',83.50),
(59,34,'2023-05-23','failed',36.25),
(60,34,'2023-06-25','settled',12.25),
(61,34,'2023-06-04','settled',NULL),
(62,34,'2023-07-12','settled',84.00),
(63,35,'2023-12-27','settled',92.00),
(64,35,'2023-12-16','settled',94.00),
(65,36,'2023-09-06','settled',99.00),
(66,36,'2023-09-25','failed',89.50),
(67,36,'2023-07-24','settled',90.75),
(68,36,'2023-09-18','settled',16.75),
(69,37,'2023-09-18','failed',93.00),
(70,37,'2023-10-30','failed',51.25),
(71,38,'2023-06-13','settled',35.00),
(72,38,'2023-09-04','failed',18.75),
(73,38,'2023-09-09','failed',31.75),
(74,38,'2023-07-20','settled',42.50),
(75,39,'2023-08-21','settled',85.50),
(76,39,'2023-07-21','settled',96.75),
(77,39,'2023-08-24','failed',68.50),
(78,39,'2023-08-09','failed',NULL),
(79,40,'2023-08-20','failed',75.75),
(80,41,'2023-07-26','failed',74.00),
(81,41,'2023-07-22','failed',14.75),
(82,41,'2023-09-14','failed',96.50),
(83,43,'2023-09-20','failed',92.75),
(84,43,'2023-10-06','settled',52.00),
(85,43,'2023-09-22','settled',49.25),
(86,43,'2023-09-27','failed',36.50),
(87,44,'2024-01-08','settled',92.00),
(88,44,'2023-12-02','failed',86.50),
(89,44,'2023-12-30','failed',1.25),
(90,46,'2024-01-04','failed',51.75),
(91,46,'2024-01-12','settled',99.00),
(92,46,'2023-10-13','failed',34.75),
(93,47,'2023-10-10','settled',66.25),
(94,47,'2023-09-12','settled',96.25),
(95,47,'2023-11-21','settled',NULL),
(96,49,'2023-08-06','settled',10.50),
(97,50,'2023-10-26','failed',84.50),
(98,50,'2023-10-26','settled',95.50),
(99,50,'2023-08-22','settled',23.00),
(100,50,'2023-09-23','settled',43.00),
(101,51,'2023-12-08','settled',98.25),
(102,51,'2023-11-18','settled',81.00),
(103,51,'2024-01-19','failed',75.00),
(104,51,'2023-12-13','failed',34.50),
(105,52,'2023-07-04','settled',92.75),
(106,52,'2023-06-21','settled',NULL),
(107,54,'2024-01-28','settled',36.00),
(108,54,'2023-11-14','failed',NULL),
(109,54,'2023-12-20','failed',49.25),
(110,55,'2023-08-20','failed',34.00),
(111,55,'2023-08-13','settled',28.25),
(112,55,'2023-07-12','failed',NULL),
(113,55,'2023-07-02','settled',50.00),
(114,57,'2023-10-08','failed',NULL),
(115,57,'2023-11-28','settled',5.50),
(116,57,'2023-11-13','failed',17.50),
(117,59,'2023-11-24','settled',83.00),
(118,59,'2024-01-02','failed',76.25),
(119,59,'2024-01-21','failed',78.25),
(120,60,'2023-08-14','settled',9.75),
(121,60,'2023-10-19','settled',93.25),
(122,60,'2023-10-24','failed',13.25),
(123,60,'2023-08-08','failed',55.75),
(124,61,'2023-06-30','failed',6.00),
(125,61,'2023-05-30','failed',17.25),
(126,61,'2023-07-03','settled',NULL),
(127,61,'2023-07-20','settled',NULL),
(128,62,'2023-06-08','failed',49.50),
(129,62,'2023-08-10','failed',39.75),
(130,63,'2023-11-14','settled',75.75),
(131,63,'2023-11-10','failed',58.25),
(132,64,'2023-09-19','settled',26.50),
(133,64,'2023-11-02','settled',13.25),
(134,64,'2023-11-07','settled',9.25),
(135,64,'2023-09-21','settled',84.25),
(136,65,'2023-09-22','failed',20.00),
(137,65,'2023-08-29','settled',74.25),
(138,65,'2023-07-28','settled',62.25),
(139,65,'2023-09-16','settled',49.50),
(140,66,'2023-09-22','settled',33.00),
(141,67,'2023-08-24','settled',44.50),
(142,67,'2023-09-22','failed',NULL),
(143,67,'2023-08-17','failed',15.25),
(144,68,'2023-12-22','settled',27.00),
(145,68,'2023-10-29','failed',68.25),
(146,68,'2023-12-17','failed',28.75),
(147,68,'2023-12-17','failed',56.25),
(148,69,'2023-09-17','settled',31.00),
(149,71,'2023-11-09','settled',63.25),
(150,71,'2023-08-12','settled',66.25),
(151,71,'2023-11-12','settled',NULL),
(152,71,'2023-09-30','failed',39.25),
(153,72,'2023-08-28','settled',70.25),
(154,72,'2023-09-02','settled',75.25),
(155,73,'2023-11-18','failed',2.00),
(156,73,'2023-10-05','failed',52.25),
(157,73,'2023-09-17','failed',12.50),
(158,73,'2023-08-12','settled',35.75),
(159,74,'2023-10-19','failed',19.50),
(160,74,'2023-10-14','failed',NULL),
(161,74,'2023-09-13','settled',17.25),
(162,75,'2023-09-22','settled',63.00),
(163,75,'2023-07-23','settled',52.25),
(164,75,'2023-09-25','settled',NULL),
(165,76,'2023-11-12','settled',13.50),
(166,76,'2023-12-14','failed',12.25),
(167,77,'2023-10-22','failed',14.00),
(168,77,'2023-12-11','settled',95.75),
(169,77,'2023-09-23','settled',23.75),
(170,79,'2023-08-24','failed',62.25),
(171,79,'2023-07-18','failed',90.75),
(172,79,'2023-07-30','failed',54.25),
(173,80,'2023-10-11','settled',14.00),
(174,82,'2023-06-19','failed',17.50),
(175,82,'2023-06-17','failed',81.50),
(176,83,'2023-10-27','settled',40.00),
(177,83,'2023-10-27','settled',48.00),
(178,83,'2023-12-08','settled',23.50),
(179,84,'2023-10-05','failed',68.50),
(180,84,'2023-12-13','failed',28.25),
(181,84,'2023-10-26','settled',16.00),
(182,84,'2023-10-02','failed',29.75),
(183,86,'2023-10-06','failed',79.75),
(184,86,'2023-11-03','failed',36.75),
(185,87,'2023-06-30','failed',18.75),
(186,87,'2023-07-12','settled',19.25),
(187,87,'2023-09-23','failed',12.75),
(188,90,'2023-09-27','settled',87.75),
(189,91,'2023-10-20','failed',71.25),
(190,91,'2023-09-29','failed',15.00),
(191,91,'2023-10-04','failed',56.50),
(192,92,'2023-11-04','failed',14.25),
(193,92,'2023-12-09','settled',NULL),
(194,94,'2023-08-24','failed',99.00),
(195,95,'2023-07-20','failed',19.50),
(196,95,'2023-07-03','settled',82.75),
(197,95,'2023-08-15','failed',2.00),
(198,96,'2023-11-01','settled',55.00),
(199,96,'2023-12-03','settled',78.50),
(200,96,'2023-12-27','failed',NULL),
(201,98,'2023-10-12','settled',90.25),
(202,98,'2023-08-21','failed',46.75),
(203,98,'2023-08-10','failed',91.00),
(204,98,'2023-08-30','settled',45.25),
(205,99,'2023-12-27','settled',97.50),
(206,99,'2024-02-16','settled',90.50),
(207,99,'2023-12-04','failed',NULL),
(208,100,'2023-12-12','failed',3.75),
(209,100,'2023-11-07','failed',23.25),
(210,101,'2023-10-18','settled',84.25),
(211,101,'2023-10-21','failed',52.00),
(212,101,'2023-09-22','failed',35.00),
(213,103,'2023-10-27','failed',3.25),
(214,104,'2024-01-23','settled',70.50),
(215,104,'2024-02-05','failed',21.25),
(216,104,'2024-01-18','failed',31.50),
(217,104,'2023-11-04','failed',75.75),
(218,105,'2023-07-28','failed',60.50),
(219,105,'2023-05-16','failed',72.50),
(220,105,'2023-05-13','settled',NULL),
(221,105,'2023-07-06','failed',3.50),
(222,106,'2023-11-09','settled',82.25),
(223,106,'2023-12-19','settled',90.25),
(224,106,'2023-12-12','settled',64.25),
(225,106,'2024-02-04','settled',20.25),
(226,108,'2023-08-14','settled',2.50),
(227,108,'2023-07-15','failed',29.75),
(228,109,'2023-12-26','failed',71.75),
(229,109,'2023-11-23','settled',11.50),
(230,109,'2023-12-15','failed',86.25),
(231,110,'2023-10-20','failed',70.75),
(232,110,'2023-08-14','failed',18.75),
(233,110,'2023-09-10','failed',51.75),
(234,110,'2023-09-19','failed',91.75),
(235,111,'2023-08-11','settled',NULL),
(236,112,'2023-12-13','failed',NULL),
(237,112,'2024-01-03','settled',17.75),
(238,113,'2023-08-22','failed',51.75),
(239,114,'2023-09-26','settled',92.75),
(240,115,'2023-11-29','failed',82.50),
(241,115,'2023-10-03','failed',36.00),
(242,115,'2023-12-19','settled',64.00),
(243,115,'2023-09-24','failed',3.00),
(244,116,'2023-07-15','failed',NULL),
(245,116,'2023-09-17','failed',57.50),
(246,117,'2023-07-24','failed',85.25),
(247,117,'2023-08-22','failed',7.50),
(248,117,'2023-08-05','failed',23.50),
(249,117,'2023-06-26','settled',75.50),
(250,118,'2023-12-22','settled',46.00),
(251,118,'2023-11-11','failed',62.00),
(252,118,'2023-09-14','settled',96.75),
(253,119,'2023-12-19','settled',67.50),
(254,119,'2023-12-20','failed',15.50),
(255,119,'2023-09-14','failed',43.50),
(256,119,'2023-10-23','settled',5.25),
(257,120,'2023-11-11','failed',42.50),
(258,120,'2023-11-15','failed',75.25),
(259,120,'2023-10-18','failed',66.00),
(260,122,'2023-08-02','failed',NULL),
(261,122,'2023-07-18','settled',17.00),
(262,122,'2023-08-02','settled',13.50),
(263,122,'2023-08-01','settled',NULL),
(264,123,'2023-07-22','settled',67.00),
(265,123,'2023-06-29','failed',47.50),
(266,123,'2023-09-22','failed',NULL),
(267,123,'2023-07-22','settled',72.25),
(268,124,'2023-10-24','failed',17.50),
(269,126,'2023-12-15','failed',NULL),
(270,127,'2023-12-15','failed',23.00),
(271,128,'2023-10-15','settled',84.50),
(272,128,'2023-08-21','failed',25.00),
(273,128,'2023-11-07','settled',75.25),
(274,129,'2023-11-16','settled',75.50),
(275,129,'2023-10-05','settled',NULL),
(276,129,'2023-10-15','failed',64.25),
(277,129,'2023-11-08','settled',95.50),
(278,130,'2023-12-17','settled',51.50),
(279,130,'2023-12-08','settled',2.75),
(280,131,'2023-10-20','settled',61.75),
(281,135,'2023-08-28','settled',78.75),
(282,136,'2024-01-05','settled',49.25),
(283,136,'2023-11-24','settled',10.25),
(284,136,'2023-10-27','settled',78.75),
(285,136,'2023-10-07','failed',32.00),
(286,137,'2023-05-29','settled',22.75),
(287,137,'2023-08-23','failed',NULL),
(288,138,'2023-09-13','settled',85.75),
(289,138,'2023-10-04','settled',NULL),
(290,138,'2023-10-08','failed',15.50),
(291,138,'2023-11-02','failed',96.50),
(292,139,'2023-07-03','failed',66.75),
(293,142,'2023-05-22','settled',38.75),
(294,142,'2023-07-08','settled',24.25),
(295,142,'2023-05-21','settled',31.50),
(296,142,'2023-07-05','settled',NULL),
(297,143,'2023-07-04','failed',13.50),
(298,144,'2023-06-26','failed',45.00),
(299,145,'2023-06-26','failed',96.50),
(300,146,'2024-01-03','settled',93.25),
(301,146,'2023-11-01','settled',42.50),
(302,147,'2023-10-17','settled',63.50),
(303,147,'2023-11-18','failed',15.50),
(304,147,'2023-11-05','failed',56.75),
(305,148,'2023-09-11','settled',51.50),
(306,148,'2023-09-13','failed',39.50),
(307,148,'2023-08-05','settled',71.00),
(308,149,'2023-10-23','failed',33.25),
(309,151,'2023-08-22','failed',5.25),
(310,151,'2023-08-19','failed',95.00),
(311,152,'2023-09-01','failed',49.00),
(312,152,'2023-07-24','settled',92.00),
(313,153,'2023-08-07','settled',30.50),
(314,153,'2023-08-13','failed',18.25),
(315,153,'2023-08-04','settled',35.00),
(316,154,'2023-11-29','settled',57.00),
(317,154,'2023-11-27','settled',46.50),
(318,154,'2023-10-09','settled',36.25),
(319,154,'2023-10-10','failed',18.00),
(320,158,'2023-07-10','settled',9.50),
(321,158,'2023-07-04','settled',73.50),
(322,158,'2023-07-24','settled',74.25),
(323,159,'2023-05-11','failed',29.75),
(324,159,'2023-06-18','settled',33.25);
/*!40000 ALTER TABLE `payment` ENABLE KEYS */;
UNLOCK TABLES;
DROP TABLE IF EXISTS `region`;
/*!40101 SET @saved_cs_client     = @@character_set_client */;
/*!40101 SET character_set_client = utf8mb4 */;
CREATE TABLE `region` (
  `region_id` int(11) NOT NULL,
  `climate` varchar(9) DEFAULT NULL,
  PRIMARY KEY (`region_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
/*!40101 SET character_set_client = @saved_cs_client */;

LOCK TABLES `region` WRITE;
/*!40000 ALTER TABLE `region` DISABLE KEYS */;
INSERT INTO `region` VALUES
(0,'cold'),
(1,'mild'),
(2,'warm'),
(3,'cold'),
(4,'mild'),
(5,'warm'),
(6,'cold'),
(7,'mild'),
(8,'warm'),
(9,'cold'),
(10,'mild'),
(11,'warm');
/*!40000 ALTER TABLE `region` ENABLE KEYS */;
UNLOCK TABLES;
DROP TABLE IF EXISTS `vw_gone`;
/*!50001 DROP VIEW IF EXISTS `vw_gone`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_gone` AS SELECT
 NULL AS `customer_id` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_gone_r1_15d890`;
/*!50001 DROP VIEW IF EXISTS `vw_gone_r1_15d890`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_gone_r1_15d890` AS SELECT
 NULL AS `customer_id` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_gone_r2_24a2b3`;
/*!50001 DROP VIEW IF EXISTS `vw_gone_r2_24a2b3`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_gone_r2_24a2b3` AS SELECT
 NULL AS `customer_id` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_tier`;
/*!50001 DROP VIEW IF EXISTS `vw_tier`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_tier` AS SELECT
 NULL AS `customer_id`,
 NULL AS `tier` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_tier_r1_af36cd`;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r1_af36cd`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_tier_r1_af36cd` AS SELECT
 NULL AS `customer_id`,
 NULL AS `tier` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_tier_r2_8fadcd`;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r2_8fadcd`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_tier_r2_8fadcd` AS SELECT
 NULL AS `customer_id`,
 NULL AS `tier` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_tier_r3_7f7920`;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r3_7f7920`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_tier_r3_7f7920` AS SELECT
 NULL AS `customer_id`,
 NULL AS `tier` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_tier_r4_aa6869`;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r4_aa6869`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_tier_r4_aa6869` AS SELECT
 NULL AS `customer_id`,
 NULL AS `tier` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_tier_r5_4cfb8a`;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r5_4cfb8a`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_tier_r5_4cfb8a` AS SELECT
 NULL AS `customer_id`,
 NULL AS `tier` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_tier_r6_98573f`;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r6_98573f`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_tier_r6_98573f` AS SELECT
 NULL AS `customer_id`,
 NULL AS `tier` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_tier_r7_112e16`;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r7_112e16`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_tier_r7_112e16` AS SELECT
 NULL AS `customer_id`,
 NULL AS `tier` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_tier_r8_e89a48`;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r8_e89a48`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_tier_r8_e89a48` AS SELECT
 NULL AS `customer_id`,
 NULL AS `tier` */;
SET character_set_client = @saved_cs_client;
DROP TABLE IF EXISTS `vw_tier_r9_24064d`;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r9_24064d`*/;
SET @saved_cs_client     = @@character_set_client;
SET character_set_client = utf8mb4;
/*!50001 CREATE VIEW `vw_tier_r9_24064d` AS SELECT
 NULL AS `customer_id`,
 NULL AS `tier` */;
SET character_set_client = @saved_cs_client;
/*!50001 DROP VIEW IF EXISTS `vw_gone`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_gone` AS select `customer`.`customer_id` AS `customer_id` from `customer` where (select count(0) from `payment` where `payment`.`customer_id` = `customer`.`customer_id` and `payment`.`paid` < `customer`.`seen` and `payment`.`status` = 'failed') >= 2 union select `customer`.`customer_id` AS `customer_id` from `customer` where exists(select 1 from `region` where `region`.`region_id` = `customer`.`region_id` and `region`.`climate` = 'cold' limit 1) and `customer`.`plan` = 'basic' */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_gone_r1_15d890`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_gone_r1_15d890` AS select distinct `customer`.`customer_id` AS `customer_id` from `customer` where (select count(0) from `payment` where `payment`.`customer_id` = `customer`.`customer_id` and `payment`.`paid` < `customer`.`seen` and `payment`.`status` = 'failed') >= 2 */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_gone_r2_24a2b3`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_gone_r2_24a2b3` AS select distinct `customer`.`customer_id` AS `customer_id` from `customer` where exists(select 1 from `region` where `region`.`region_id` = `customer`.`region_id` and `region`.`climate` = 'cold' limit 1) and `customer`.`plan` = 'basic' */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_tier`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_tier` AS select `customer`.`customer_id` AS `customer_id`,case when `customer`.`plan` = 'basic' and (select count(0) from `payment` where `payment`.`customer_id` = `customer`.`customer_id`) < 3 then convert(cast('tin' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci when (select count(0) from `payment` `payment2` where `payment2`.`customer_id` = `customer`.`customer_id`) < 3 and `customer`.`plan` <> 'basic' then convert(cast('silver' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci when `customer`.`plan` is null and (select count(0) from `payment` `payment3` where `payment3`.`customer_id` = `customer`.`customer_id`) < 3 then convert(cast('silver' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci when exists(select 1 from `payment` `payment4` where `payment4`.`customer_id` = `customer`.`customer_id` and to_days(`customer`.`seen`) - to_days(`payment4`.`paid`) < 0 limit 1) and `customer`.`plan` is null then convert(cast('silver' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci when exists(select 1 from `payment` `payment5` where `payment5`.`customer_id` = `customer`.`customer_id` and to_days(`customer`.`seen`) - to_days(`payment5`.`paid`) < 1 and `payment5`.`amount` >= 30 limit 1) and `customer`.`plan` = 'basic' and `customer`.`age` < 56 then convert(cast('tin' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci when (select count(0) from `payment` `payment6` where `payment6`.`customer_id` = `customer`.`customer_id`) >= 3 and (select round(avg(`payment7`.`amount`),4) from `payment` `payment7` where `payment7`.`customer_id` = `customer`.`customer_id`) < 30 then convert(cast('gold' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci when exists(select 1 from `payment` `payment8` where `payment8`.`customer_id` = `customer`.`customer_id` and to_days(`customer`.`seen`) - to_days(`payment8`.`paid`) < 0 limit 1) and `customer`.`plan` <> 'basic' and exists(select 1 from `customer` `customer2` where `customer2`.`region_id` = `customer`.`region_id` and `customer2`.`age` < 25 limit 1) then convert(cast('silver' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci when (select count(0) from `payment` `payment9` where `payment9`.`customer_id` = `customer`.`customer_id`) >= 4 then convert(cast('gold' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci else convert(cast('gold' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci end AS `tier` from `customer` */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r1_af36cd`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_tier_r1_af36cd` AS select distinct `customer`.`customer_id` AS `customer_id`,convert(cast('tin' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci AS `tier` from `customer` where `customer`.`plan` = 'basic' and (select count(0) from `payment` where `payment`.`customer_id` = `customer`.`customer_id`) < 3 */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r2_8fadcd`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_tier_r2_8fadcd` AS select distinct `customer`.`customer_id` AS `customer_id`,convert(cast('silver' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci AS `tier` from `customer` where (select count(0) from `payment` where `payment`.`customer_id` = `customer`.`customer_id`) < 3 and `customer`.`plan` <> 'basic' */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r3_7f7920`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_tier_r3_7f7920` AS select distinct `customer`.`customer_id` AS `customer_id`,convert(cast('silver' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci AS `tier` from `customer` where `customer`.`plan` is null and (select count(0) from `payment` where `payment`.`customer_id` = `customer`.`customer_id`) < 3 */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r4_aa6869`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_tier_r4_aa6869` AS select distinct `customer`.`customer_id` AS `customer_id`,convert(cast('silver' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci AS `tier` from `customer` where exists(select 1 from `payment` where `payment`.`customer_id` = `customer`.`customer_id` and to_days(`customer`.`seen`) - to_days(`payment`.`paid`) < 0 limit 1) and `customer`.`plan` is null */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r5_4cfb8a`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_tier_r5_4cfb8a` AS select distinct `customer`.`customer_id` AS `customer_id`,convert(cast('tin' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci AS `tier` from `customer` where exists(select 1 from `payment` where `payment`.`customer_id` = `customer`.`customer_id` and to_days(`customer`.`seen`) - to_days(`payment`.`paid`) < 1 and `payment`.`amount` >= 30 limit 1) and `customer`.`plan` = 'basic' and `customer`.`age` < 56 */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r6_98573f`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_tier_r6_98573f` AS select distinct `customer`.`customer_id` AS `customer_id`,convert(cast('gold' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci AS `tier` from `customer` where (select count(0) from `payment` where `payment`.`customer_id` = `customer`.`customer_id`) >= 3 and (select round(avg(`payment2`.`amount`),4) from `payment` `payment2` where `payment2`.`customer_id` = `customer`.`customer_id`) < 30 */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r7_112e16`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_tier_r7_112e16` AS select distinct `customer`.`customer_id` AS `customer_id`,convert(cast('silver' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci AS `tier` from `customer` where exists(select 1 from `payment` where `payment`.`customer_id` = `customer`.`customer_id` and to_days(`customer`.`seen`) - to_days(`payment`.`paid`) < 0 limit 1) and `customer`.`plan` <> 'basic' and exists(select 1 from `customer` `customer2` where `customer2`.`region_id` = `customer`.`region_id` and `customer2`.`age` < 25 limit 1) */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r8_e89a48`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_tier_r8_e89a48` AS select distinct `customer`.`customer_id` AS `customer_id`,convert(cast('gold' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci AS `tier` from `customer` where (select count(0) from `payment` where `payment`.`customer_id` = `customer`.`customer_id`) >= 4 */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!50001 DROP VIEW IF EXISTS `vw_tier_r9_24064d`*/;
/*!50001 SET @saved_cs_client          = @@character_set_client */;
/*!50001 SET @saved_cs_results         = @@character_set_results */;
/*!50001 SET @saved_col_connection     = @@collation_connection */;
/*!50001 SET character_set_client      = utf8mb4 */;
/*!50001 SET character_set_results     = utf8mb4 */;
/*!50001 SET collation_connection      = utf8mb4_general_ci */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY INVOKER */
/*!50001 VIEW `vw_tier_r9_24064d` AS select distinct `customer`.`customer_id` AS `customer_id`,convert(cast('gold' as char(9) charset utf8mb4) using utf8mb4) collate utf8mb4_general_ci AS `tier` from `customer` */;
/*!50001 SET character_set_client      = @saved_cs_client */;
/*!50001 SET character_set_results     = @saved_cs_results */;
/*!50001 SET collation_connection      = @saved_col_connection */;
/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;

/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
/*!40014 SET FOREIGN_KEY_CHECKS=@OLD_FOREIGN_KEY_CHECKS */;
/*!40014 SET UNIQUE_CHECKS=@OLD_UNIQUE_CHECKS */;
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
/*!40101 SET CHARACTER_SET_RESULTS=@OLD_CHARACTER_SET_RESULTS */;
/*!40101 SET COLLATION_CONNECTION=@OLD_COLLATION_CONNECTION */;
/*!40111 SET SQL_NOTES=@OLD_SQL_NOTES */;

