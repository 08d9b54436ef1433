PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "region" (region_id INTEGER PRIMARY KEY, climate VARCHAR(9));
INSERT INTO region VALUES(0,'cold');
INSERT INTO region VALUES(1,'mild');
INSERT INTO region VALUES(2,'warm');
INSERT INTO region VALUES(3,'cold');
INSERT INTO region VALUES(4,'mild');
INSERT INTO region VALUES(5,'warm');
INSERT INTO region VALUES(6,'cold');
INSERT INTO region VALUES(7,'mild');
INSERT INTO region VALUES(8,'warm');
INSERT INTO region VALUES(9,'cold');
INSERT INTO region VALUES(10,'mild');
INSERT INTO region VALUES(11,'warm');
CREATE TABLE IF NOT EXISTS "customer" (customer_id INTEGER PRIMARY KEY, region_id INTEGER, plan VARCHAR(9), age INTEGER, seen DATE, gone INTEGER, tier VARCHAR(9), FOREIGN KEY (region_id) REFERENCES region (region_id));
INSERT INTO customer VALUES(0,8,'basic',42,'2023-08-23',0,'tin');
INSERT INTO customer VALUES(1,8,'basic',64,'2023-11-07',1,'gold');
INSERT INTO customer VALUES(2,7,'basic',39,'2023-07-27',1,'gold');
INSERT INTO customer VALUES(3,10,NULL,53,'2024-01-20',1,'gold');
INSERT INTO customer VALUES(4,11,'plus',67,'2024-01-15',0,'silver');
INSERT INTO customer VALUES(5,7,'it''s',67,'2023-08-30',0,'silver');
INSERT INTO customer VALUES(6,7,NULL,60,'2023-09-09',0,'silver');
INSERT INTO customer VALUES(7,8,'basic',40,'2023-12-07',0,'tin');
INSERT INTO customer VALUES(8,7,NULL,NULL,'2023-07-20',0,'silver');
INSERT INTO customer VALUES(9,6,'basic',28,'2023-07-24',1,'tin');
INSERT INTO customer VALUES(10,3,'plus',31,'2024-01-04',0,'silver');
INSERT INTO customer VALUES(11,5,'basic',50,'2023-12-22',0,'tin');
INSERT INTO customer VALUES(12,5,NULL,69,'2024-01-09',1,'silver');
INSERT INTO customer VALUES(13,9,'it''s',31,'2023-10-10',0,'silver');
INSERT INTO customer VALUES(14,3,'basic',65,'2023-08-01',1,'tin');
INSERT INTO customer VALUES(15,5,NULL,73,'2023-08-29',1,'silver');
INSERT INTO customer VALUES(16,10,NULL,NULL,'2024-02-04',0,'gold');
INSERT INTO customer VALUES(17,4,NULL,53,'2023-09-09',0,'silver');
INSERT INTO customer VALUES(18,9,NULL,41,'2023-10-16',1,'silver');
INSERT INTO customer VALUES(19,4,'basic',68,'2023-10-14',NULL,'tin');
INSERT INTO customer VALUES(20,1,'plus',42,'2023-08-26',0,'silver');
INSERT INTO customer VALUES(21,8,NULL,77,'2023-08-08',0,'silver');
INSERT INTO customer VALUES(22,6,'plus',18,'2023-08-18',0,'silver');
INSERT INTO customer VALUES(23,9,'basic',68,'2023-12-24',1,'tin');
INSERT INTO customer VALUES(24,2,'basic',59,'2023-07-30',1,'gold');
INSERT INTO customer VALUES(25,NULL,'basic',64,'2023-10-09',0,'tin');
INSERT INTO customer VALUES(26,4,'it''s',30,'2023-12-19',0,'silver');
INSERT INTO customer VALUES(27,4,'basic',NULL,'2023-09-21',0,'tin');
INSERT INTO customer VALUES(28,4,NULL,35,'2023-09-05',0,'silver');
INSERT INTO customer VALUES(29,0,'basic',68,'2023-12-08',1,'tin');
INSERT INTO customer VALUES(30,6,'it''s',67,'2023-10-19',0,'silver');
INSERT INTO customer VALUES(31,1,'plus',71,'2023-08-27',0,'silver');
INSERT INTO customer VALUES(32,10,'basic',34,'2024-01-27',0,'tin');
INSERT INTO customer VALUES(33,0,'it''s',19,'2024-02-04',0,'gold');
INSERT INTO customer VALUES(34,10,'plus',58,'2023-08-04',0,'gold');
INSERT INTO customer VALUES(35,2,'basic',59,'2024-01-23',0,'tin');
INSERT INTO customer VALUES(36,NULL,'basic',54,'2023-09-14',0,'tin');
INSERT INTO customer VALUES(37,1,'basic',50,'2023-10-24',0,'tin');
INSERT INTO customer VALUES(38,7,'basic',49,'2023-08-31',0,'tin');
INSERT INTO customer VALUES(39,0,'it''s',34,'2023-09-12',NULL,'gold');
INSERT INTO customer VALUES(40,1,'plus',46,'2023-09-10',0,'silver');
INSERT INTO customer VALUES(41,7,'plus',61,'2023-09-01',1,'silver');
INSERT INTO customer VALUES(42,10,'basic',37,'2024-01-30',0,'tin');
INSERT INTO customer VALUES(43,7,'plus',65,'2023-11-08',1,'gold');
INSERT INTO customer VALUES(44,7,'basic',43,'2024-01-22',1,'gold');
INSERT INTO customer VALUES(45,8,NULL,58,'2023-10-14',0,'silver');
INSERT INTO customer VALUES(46,3,'basic',61,'2024-01-02',1,'tin');
INSERT INTO customer VALUES(47,3,'basic',28,'2023-12-06',1,'gold');
INSERT INTO customer VALUES(48,10,'basic',56,'2023-11-26',0,'tin');
INSERT INTO customer VALUES(49,2,NULL,60,'2023-10-05',0,'silver');
INSERT INTO customer VALUES(50,6,NULL,57,'2023-10-22',0,'silver');
INSERT INTO customer VALUES(51,2,'basic',67,'2024-01-16',0,'gold');
INSERT INTO customer VALUES(52,10,'it''s',77,'2023-08-24',0,'silver');
INSERT INTO customer VALUES(53,1,'basic',NULL,'2023-08-14',0,'tin');
INSERT INTO customer VALUES(54,2,'basic',33,'2024-01-28',1,'tin');
INSERT INTO customer VALUES(55,6,NULL,30,'2023-09-30',1,'gold');
INSERT INTO customer VALUES(56,1,'basic',60,'2023-10-30',1,'tin');
INSERT INTO customer VALUES(57,NULL,NULL,25,'2023-12-05',1,'gold');
INSERT INTO customer VALUES(58,0,'basic',35,'2023-11-07',1,'tin');
INSERT INTO customer VALUES(59,2,'it''s',21,'2024-01-11',NULL,'silver');
INSERT INTO customer VALUES(60,7,'it''s',NULL,'2023-10-18',0,'silver');
INSERT INTO customer VALUES(61,7,'it''s',NULL,'2023-08-12',1,'gold');
INSERT INTO customer VALUES(62,5,'basic',50,'2023-07-28',0,'tin');
INSERT INTO customer VALUES(63,2,'plus',72,'2023-12-09',0,'silver');
INSERT INTO customer VALUES(64,10,NULL,38,'2023-12-15',0,'gold');
INSERT INTO customer VALUES(65,3,'plus',77,'2023-10-18',0,'gold');
INSERT INTO customer VALUES(66,11,'basic',65,'2023-12-15',0,'tin');
INSERT INTO customer VALUES(67,4,'plus',64,'2023-10-14',1,'gold');
INSERT INTO customer VALUES(68,NULL,'basic',72,'2023-12-25',1,'gold');
INSERT INTO customer VALUES(69,10,'plus',52,'2023-11-21',0,'silver');
INSERT INTO customer VALUES(70,11,'it''s',34,'2023-09-06',0,'silver');
INSERT INTO customer VALUES(71,2,'basic',52,'2023-11-01',0,'tin');
INSERT INTO customer VALUES(72,3,NULL,50,'2023-08-19',0,'silver');
INSERT INTO customer VALUES(73,8,'basic',65,'2023-11-10',1,'gold');
INSERT INTO customer VALUES(74,11,'plus',44,'2023-11-20',1,'gold');
INSERT INTO customer VALUES(75,7,'plus',32,'2023-09-24',0,'silver');
INSERT INTO customer VALUES(76,NULL,'basic',21,'2024-01-22',0,'tin');
INSERT INTO customer VALUES(77,2,NULL,72,'2023-12-07',0,'silver');
INSERT INTO customer VALUES(78,11,'basic',46,'2023-08-01',0,'tin');
INSERT INTO customer VALUES(79,9,NULL,52,'2023-10-03',NULL,'gold');
INSERT INTO customer VALUES(80,6,NULL,60,'2023-10-01',1,'silver');
INSERT INTO customer VALUES(81,10,'plus',66,'2023-10-16',0,'silver');
INSERT INTO customer VALUES(82,2,NULL,52,'2023-08-14',1,'silver');
INSERT INTO customer VALUES(83,7,'basic',74,'2023-12-22',0,'gold');
INSERT INTO customer VALUES(84,10,'it''s',62,'2023-12-15',1,'gold');
INSERT INTO customer VALUES(85,8,'basic',54,'2023-08-01',0,'tin');
INSERT INTO customer VALUES(86,3,'it''s',39,'2024-01-04',1,'silver');
INSERT INTO customer VALUES(87,8,NULL,38,'2023-09-26',1,'gold');
INSERT INTO customer VALUES(88,3,NULL,NULL,'2023-09-21',0,'silver');
INSERT INTO customer VALUES(89,4,'basic',50,'2023-10-30',0,'tin');
INSERT INTO customer VALUES(90,0,'plus',48,'2023-10-10',0,'silver');
INSERT INTO customer VALUES(91,5,NULL,NULL,'2023-12-11',1,'gold');
INSERT INTO customer VALUES(92,3,NULL,53,'2023-12-04',0,'silver');
INSERT INTO customer VALUES(93,7,NULL,26,'2024-01-21',0,'silver');
INSERT INTO customer VALUES(94,0,NULL,28,'2023-08-28',0,'silver');
INSERT INTO customer VALUES(95,11,'it''s',42,'2023-08-28',0,'gold');
INSERT INTO customer VALUES(96,7,'basic',62,'2024-01-27',0,'gold');
INSERT INTO customer VALUES(97,11,'basic',66,'2023-07-20',0,'tin');
INSERT INTO customer VALUES(98,7,'plus',75,'2023-10-19',1,'gold');
INSERT INTO customer VALUES(99,NULL,NULL,29,'2024-02-02',NULL,'silver');
INSERT INTO customer VALUES(100,9,'it''s',33,'2023-12-06',0,'silver');
INSERT INTO customer VALUES(101,4,'basic',42,'2023-10-13',0,'tin');
INSERT INTO customer VALUES(102,0,'basic',42,'2023-11-03',0,'tin');
INSERT INTO customer VALUES(103,7,'plus',63,'2024-01-06',0,'silver');
INSERT INTO customer VALUES(104,11,'basic',33,'2024-01-24',1,'gold');
INSERT INTO customer VALUES(105,7,'basic',35,'2023-07-30',0,'gold');
INSERT INTO customer VALUES(106,5,'basic',29,'2024-01-21',0,'gold');
INSERT INTO customer VALUES(107,10,NULL,27,'2024-02-04',0,'silver');
INSERT INTO customer VALUES(108,3,'plus',52,'2023-09-24',0,'silver');
INSERT INTO customer VALUES(109,2,NULL,42,'2023-12-25',0,'silver');
INSERT INTO customer VALUES(110,9,'basic',36,'2023-11-03',1,'gold');
INSERT INTO customer VALUES(111,7,'plus',24,'2023-08-11',0,'silver');
INSERT INTO customer VALUES(112,4,'it''s',24,'2023-12-24',0,'silver');
INSERT INTO customer VALUES(113,5,NULL,63,'2023-08-17',0,'silver');
INSERT INTO customer VALUES(114,5,NULL,66,'2023-09-12',0,'silver');
INSERT INTO customer VALUES(115,5,'it''s',NULL,'2023-12-11',1,'gold');
INSERT INTO customer VALUES(116,5,NULL,50,'2023-09-12',0,'silver');
INSERT INTO customer VALUES(117,7,'it''s',71,'2023-09-06',1,'gold');
INSERT INTO customer VALUES(118,5,'basic',55,'2023-12-11',0,'tin');
INSERT INTO customer VALUES(119,3,'basic',49,'2023-12-09',NULL,'tin');
INSERT INTO customer VALUES(120,0,NULL,39,'2023-12-29',1,'gold');
INSERT INTO customer VALUES(121,8,'plus',33,'2023-09-24',0,'silver');
INSERT INTO customer VALUES(122,11,'it''s',69,'2023-09-25',0,'gold');
INSERT INTO customer VALUES(123,7,'basic',60,'2023-09-10',1,'gold');
INSERT INTO customer VALUES(124,7,'it''s',64,'2023-12-28',0,'silver');
INSERT INTO customer VALUES(125,6,'basic',77,'2023-09-26',1,'tin');
INSERT INTO customer VALUES(126,10,'plus',75,'2023-12-24',0,'silver');
INSERT INTO customer VALUES(127,NULL,'basic',31,'2023-12-08',1,'tin');
INSERT INTO customer VALUES(128,3,'basic',19,'2023-11-10',1,'gold');
INSERT INTO customer VALUES(129,NULL,'basic',46,'2023-11-21',0,'gold');
INSERT INTO customer VALUES(130,6,'basic',NULL,'2023-12-21',1,'tin');
INSERT INTO customer VALUES(131,6,'plus',58,'2023-11-14',0,'silver');
INSERT INTO customer VALUES(132,5,'it''s',68,'2023-08-26',0,'silver');
INSERT INTO customer VALUES(133,3,NULL,NULL,'2023-07-22',0,'silver');
INSERT INTO customer VALUES(134,3,NULL,NULL,'2023-10-14',0,'silver');
INSERT INTO customer VALUES(135,9,'basic',NULL,'2023-08-19',1,'tin');
INSERT INTO customer VALUES(136,10,'basic',57,'2023-12-31',0,'gold');
INSERT INTO customer VALUES(137,10,'plus',73,'2023-08-27',0,'silver');
INSERT INTO customer VALUES(138,6,'plus',77,'2023-11-28',1,'gold');
INSERT INTO customer VALUES(139,5,'plus',77,'2023-09-25',NULL,'silver');
INSERT INTO customer VALUES(140,0,'basic',63,'2023-08-01',1,'tin');
INSERT INTO customer VALUES(141,0,'basic',68,'2023-07-25',1,'tin');
INSERT INTO customer VALUES(142,8,'basic',54,'2023-07-24',0,'gold');
INSERT INTO customer VALUES(143,7,'basic',64,'2023-09-05',0,'tin');
INSERT INTO customer VALUES(144,0,'it''s',NULL,'2023-08-26',0,'silver');
INSERT INTO customer VALUES(145,11,'basic',NULL,'2023-09-09',0,'tin');
INSERT INTO customer VALUES(146,2,'plus',73,'2024-01-26',0,'silver');
INSERT INTO customer VALUES(147,8,'it''s',76,'2024-01-04',1,'gold');
INSERT INTO customer VALUES(148,11,'plus',47,'2023-10-13',0,'gold');
INSERT INTO customer VALUES(149,9,'basic',28,'2024-01-01',1,'tin');
INSERT INTO customer VALUES(150,6,'plus',74,'2023-09-28',0,'silver');
INSERT INTO customer VALUES(151,0,'basic',73,'2023-11-12',0,'tin');
INSERT INTO customer VALUES(152,11,NULL,33,'2023-10-18',0,'silver');
INSERT INTO customer VALUES(153,4,NULL,37,'2023-10-05',0,'gold');
INSERT INTO customer VALUES(154,7,NULL,NULL,'2023-12-13',0,'gold');
INSERT INTO customer VALUES(155,4,'basic',NULL,'2023-11-21',0,'tin');
INSERT INTO customer VALUES(156,9,'basic',56,'2023-09-18',1,'tin');
INSERT INTO customer VALUES(157,1,NULL,53,'2023-10-15',0,'silver');
INSERT INTO customer VALUES(158,NULL,'plus',72,'2023-07-29',0,'gold');
INSERT INTO customer VALUES(159,3,'basic',44,'2023-08-07',NULL,'tin');
CREATE TABLE IF NOT EXISTS "payment" (payment_id INTEGER PRIMARY KEY, customer_id INTEGER, paid DATE, status VARCHAR(9), amount DECIMAL(6,2), FOREIGN KEY (customer_id) REFERENCES customer (customer_id));
INSERT INTO payment VALUES(0,0,'2023-06-09','settled',61.25);
INSERT INTO payment VALUES(1,0,'2023-08-16','settled',13);
INSERT INTO payment VALUES(2,1,'2023-09-12','failed',14);
INSERT INTO payment VALUES(3,1,'2023-09-18','failed',NULL);
INSERT INTO payment VALUES(4,1,'2023-10-31','failed',49.749999999999999999);
INSERT INTO payment VALUES(5,2,'2023-06-30','failed',87.5);
INSERT INTO payment VALUES(6,2,'2023-05-26','settled',3.75);
INSERT INTO payment VALUES(7,2,'2023-06-20','failed',93.500000000000000003);
INSERT INTO payment VALUES(8,3,'2023-12-25','failed',76);
INSERT INTO payment VALUES(9,3,'2023-12-24','settled',5.25);
INSERT INTO payment VALUES(10,3,'2023-12-22','failed',52.5);
INSERT INTO payment VALUES(11,5,'2023-08-02','failed',40.25);
INSERT INTO payment VALUES(12,5,'2023-08-30','settled',22.5);
INSERT INTO payment VALUES(13,6,'2023-08-01','settled',74.749999999999999999);
INSERT INTO payment VALUES(14,7,'2023-12-17','failed',72.75);
INSERT INTO payment VALUES(15,7,'2023-10-04','settled',62.5);
INSERT INTO payment VALUES(16,7,'2023-10-24','failed',53.75);
INSERT INTO payment VALUES(17,8,'2023-07-30','settled',4.5);
INSERT INTO payment VALUES(18,8,'2023-08-01','failed',71.25);
INSERT INTO payment VALUES(19,8,'2023-07-04','failed',71.5);
INSERT INTO payment VALUES(20,8,'2023-08-01','settled',NULL);
INSERT INTO payment VALUES(21,9,'2023-05-26','settled',80.749999999999999998);
INSERT INTO payment VALUES(22,9,'2023-05-18','settled',22.249999999999999999);
INSERT INTO payment VALUES(23,10,'2024-01-03','settled',15.499999999999999999);
INSERT INTO payment VALUES(24,10,'2023-10-09','settled',54.749999999999999999);
INSERT INTO payment VALUES(25,10,'2024-01-15','failed',33.25);
INSERT INTO payment VALUES(26,11,'2023-09-25','settled',93);
INSERT INTO payment VALUES(27,12,'2023-12-30','settled',84);
INSERT INTO payment VALUES(28,15,'2023-06-16','failed',5.75);
INSERT INTO payment VALUES(29,15,'2023-08-14','failed',73.75);
INSERT INTO payment VALUES(30,16,'2023-11-10','settled',13.5);
INSERT INTO payment VALUES(31,16,'2023-12-02','settled',64);
INSERT INTO payment VALUES(32,16,'2023-11-19','settled',64.749999999999999999);
INSERT INTO payment VALUES(33,16,'2023-11-08','settled',52.249999999999999999);
INSERT INTO payment VALUES(34,17,'2023-07-24','settled',87.250000000000000003);
INSERT INTO payment VALUES(35,18,'2023-10-24','failed',NULL);
INSERT INTO payment VALUES(36,18,'2023-07-23','failed',22.249999999999999999);
INSERT INTO payment VALUES(37,18,'2023-09-24','failed',43.499999999999999999);
INSERT INTO payment VALUES(38,19,'2023-08-15','settled',71.5);
INSERT INTO payment VALUES(39,19,'2023-10-22','failed',53);
INSERT INTO payment VALUES(40,21,'2023-07-21','failed',47.5);
INSERT INTO payment VALUES(41,24,'2023-06-23','failed',22.249999999999999999);
INSERT INTO payment VALUES(42,24,'2023-07-27','failed',14);
INSERT INTO payment VALUES(43,24,'2023-06-25','settled',70.25);
INSERT INTO payment VALUES(44,24,'2023-08-13','settled',92);
INSERT INTO payment VALUES(45,26,'2023-10-30','settled',NULL);
INSERT INTO payment VALUES(46,26,'2023-10-30','settled',28.499999999999999999);
INSERT INTO payment VALUES(47,26,'2023-12-29','settled',34);
INSERT INTO payment VALUES(48,27,'2023-07-04','settled',NULL);
INSERT INTO payment VALUES(49,27,'2023-09-04','settled',50.749999999999999998);
INSERT INTO payment VALUES(50,28,'2023-07-08','settled',79.250000000000000001);
INSERT INTO payment VALUES(51,28,'2023-08-20','failed',3.5);
INSERT INTO payment VALUES(52,30,'2023-08-02','settled',NULL);
INSERT INTO payment VALUES(53,31,'2023-06-11','settled',27.249999999999999999);
INSERT INTO payment VALUES(54,31,'2023-06-16','failed',80.749999999999999998);
INSERT INTO payment VALUES(55,32,'2023-12-06','settled',7);
INSERT INTO payment VALUES(56,33,'2024-01-15','settled',69.749999999999999999);
INSERT INTO payment VALUES(57,33,'2024-01-03','failed',44.250000000000000001);
INSERT INTO payment VALUES(58,33,'2023-11-27','settled',83.500000000000000003);
INSERT INTO payment VALUES(59,34,'2023-05-23','failed',36.25);
INSERT INTO payment VALUES(60,34,'2023-06-25','settled',12.25);
INSERT INTO payment VALUES(61,34,'2023-06-04','settled',NULL);
INSERT INTO payment VALUES(62,34,'2023-07-12','settled',84);
INSERT INTO payment VALUES(63,35,'2023-12-27','settled',92);
INSERT INTO payment VALUES(64,35,'2023-12-16','settled',94);
INSERT INTO payment VALUES(65,36,'2023-09-06','settled',99);
INSERT INTO payment VALUES(66,36,'2023-09-25','failed',89.499999999999999998);
INSERT INTO payment VALUES(67,36,'2023-07-24','settled',90.749999999999999998);
INSERT INTO payment VALUES(68,36,'2023-09-18','settled',16.749999999999999999);
INSERT INTO payment VALUES(69,37,'2023-09-18','failed',93);
INSERT INTO payment VALUES(70,37,'2023-10-30','failed',51.25);
INSERT INTO payment VALUES(71,38,'2023-06-13','settled',35);
INSERT INTO payment VALUES(72,38,'2023-09-04','failed',18.75);
INSERT INTO payment VALUES(73,38,'2023-09-09','failed',31.749999999999999999);
INSERT INTO payment VALUES(74,38,'2023-07-20','settled',42.5);
INSERT INTO payment VALUES(75,39,'2023-08-21','settled',85.500000000000000001);
INSERT INTO payment VALUES(76,39,'2023-07-21','settled',96.750000000000000001);
INSERT INTO payment VALUES(77,39,'2023-08-24','failed',68.499999999999999999);
INSERT INTO payment VALUES(78,39,'2023-08-09','failed',NULL);
INSERT INTO payment VALUES(79,40,'2023-08-20','failed',75.749999999999999998);
INSERT INTO payment VALUES(80,41,'2023-07-26','failed',74);
INSERT INTO payment VALUES(81,41,'2023-07-22','failed',14.75);
INSERT INTO payment VALUES(82,41,'2023-09-14','failed',96.499999999999999996);
INSERT INTO payment VALUES(83,43,'2023-09-20','failed',92.749999999999999996);
INSERT INTO payment VALUES(84,43,'2023-10-06','settled',52);
INSERT INTO payment VALUES(85,43,'2023-09-22','settled',49.250000000000000001);
INSERT INTO payment VALUES(86,43,'2023-09-27','failed',36.5);
INSERT INTO payment VALUES(87,44,'2024-01-08','settled',92);
INSERT INTO payment VALUES(88,44,'2023-12-02','failed',86.499999999999999996);
INSERT INTO payment VALUES(89,44,'2023-12-30','failed',1.25);
INSERT INTO payment VALUES(90,46,'2024-01-04','failed',51.750000000000000001);
INSERT INTO payment VALUES(91,46,'2024-01-12','settled',99);
INSERT INTO payment VALUES(92,46,'2023-10-13','failed',34.749999999999999999);
INSERT INTO payment VALUES(93,47,'2023-10-10','settled',66.25);
INSERT INTO payment VALUES(94,47,'2023-09-12','settled',96.25);
INSERT INTO payment VALUES(95,47,'2023-11-21','settled',NULL);
INSERT INTO payment VALUES(96,49,'2023-08-06','settled',10.499999999999999999);
INSERT INTO payment VALUES(97,50,'2023-10-26','failed',84.499999999999999998);
INSERT INTO payment VALUES(98,50,'2023-10-26','settled',95.500000000000000001);
INSERT INTO payment VALUES(99,50,'2023-08-22','settled',23);
INSERT INTO payment VALUES(100,50,'2023-09-23','settled',43);
INSERT INTO payment VALUES(101,51,'2023-12-08','settled',98.249999999999999998);
INSERT INTO payment VALUES(102,51,'2023-11-18','settled',81);
INSERT INTO payment VALUES(103,51,'2024-01-19','failed',75);
INSERT INTO payment VALUES(104,51,'2023-12-13','failed',34.5);
INSERT INTO payment VALUES(105,52,'2023-07-04','settled',92.749999999999999996);
INSERT INTO payment VALUES(106,52,'2023-06-21','settled',NULL);
INSERT INTO payment VALUES(107,54,'2024-01-28','settled',36);
INSERT INTO payment VALUES(108,54,'2023-11-14','failed',NULL);
INSERT INTO payment VALUES(109,54,'2023-12-20','failed',49.250000000000000001);
INSERT INTO payment VALUES(110,55,'2023-08-20','failed',34);
INSERT INTO payment VALUES(111,55,'2023-08-13','settled',28.25);
INSERT INTO payment VALUES(112,55,'2023-07-12','failed',NULL);
INSERT INTO payment VALUES(113,55,'2023-07-02','settled',50);
INSERT INTO payment VALUES(114,57,'2023-10-08','failed',NULL);
INSERT INTO payment VALUES(115,57,'2023-11-28','settled',5.5);
INSERT INTO payment VALUES(116,57,'2023-11-13','failed',17.5);
INSERT INTO payment VALUES(117,59,'2023-11-24','settled',83);
INSERT INTO payment VALUES(118,59,'2024-01-02','failed',76.25);
INSERT INTO payment VALUES(119,59,'2024-01-21','failed',78.249999999999999998);
INSERT INTO payment VALUES(120,60,'2023-08-14','settled',9.75);
INSERT INTO payment VALUES(121,60,'2023-10-19','settled',93.249999999999999998);
INSERT INTO payment VALUES(122,60,'2023-10-24','failed',13.25);
INSERT INTO payment VALUES(123,60,'2023-08-08','failed',55.749999999999999998);
INSERT INTO payment VALUES(124,61,'2023-06-30','failed',6);
INSERT INTO payment VALUES(125,61,'2023-05-30','failed',17.25);
INSERT INTO payment VALUES(126,61,'2023-07-03','settled',NULL);
INSERT INTO payment VALUES(127,61,'2023-07-20','settled',NULL);
INSERT INTO payment VALUES(128,62,'2023-06-08','failed',49.499999999999999998);
INSERT INTO payment VALUES(129,62,'2023-08-10','failed',39.749999999999999999);
INSERT INTO payment VALUES(130,63,'2023-11-14','settled',75.749999999999999998);
INSERT INTO payment VALUES(131,63,'2023-11-10','failed',58.249999999999999998);
INSERT INTO payment VALUES(132,64,'2023-09-19','settled',26.5);
INSERT INTO payment VALUES(133,64,'2023-11-02','settled',13.25);
INSERT INTO payment VALUES(134,64,'2023-11-07','settled',9.25);
INSERT INTO payment VALUES(135,64,'2023-09-21','settled',84.250000000000000001);
INSERT INTO payment VALUES(136,65,'2023-09-22','failed',20);
INSERT INTO payment VALUES(137,65,'2023-08-29','settled',74.250000000000000001);
INSERT INTO payment VALUES(138,65,'2023-07-28','settled',62.249999999999999999);
INSERT INTO payment VALUES(139,65,'2023-09-16','settled',49.499999999999999998);
INSERT INTO payment VALUES(140,66,'2023-09-22','settled',33);
INSERT INTO payment VALUES(141,67,'2023-08-24','settled',44.499999999999999998);
INSERT INTO payment VALUES(142,67,'2023-09-22','failed',NULL);
INSERT INTO payment VALUES(143,67,'2023-08-17','failed',15.25);
INSERT INTO payment VALUES(144,68,'2023-12-22','settled',27);
INSERT INTO payment VALUES(145,68,'2023-10-29','failed',68.249999999999999998);
INSERT INTO payment VALUES(146,68,'2023-12-17','failed',28.75);
INSERT INTO payment VALUES(147,68,'2023-12-17','failed',56.25);
INSERT INTO payment VALUES(148,69,'2023-09-17','settled',31);
INSERT INTO payment VALUES(149,71,'2023-11-09','settled',63.249999999999999998);
INSERT INTO payment VALUES(150,71,'2023-08-12','settled',66.25);
INSERT INTO payment VALUES(151,71,'2023-11-12','settled',NULL);
INSERT INTO payment VALUES(152,71,'2023-09-30','failed',39.25);
INSERT INTO payment VALUES(153,72,'2023-08-28','settled',70.25);
INSERT INTO payment VALUES(154,72,'2023-09-02','settled',75.25);
INSERT INTO payment VALUES(155,73,'2023-11-18','failed',2);
INSERT INTO payment VALUES(156,73,'2023-10-05','failed',52.249999999999999999);
INSERT INTO payment VALUES(157,73,'2023-09-17','failed',12.5);
INSERT INTO payment VALUES(158,73,'2023-08-12','settled',35.75);
INSERT INTO payment VALUES(159,74,'2023-10-19','failed',19.5);
INSERT INTO payment VALUES(160,74,'2023-10-14','failed',NULL);
INSERT INTO payment VALUES(161,74,'2023-09-13','settled',17.25);
INSERT INTO payment VALUES(162,75,'2023-09-22','settled',63);
INSERT INTO payment VALUES(163,75,'2023-07-23','settled',52.249999999999999999);
INSERT INTO payment VALUES(164,75,'2023-09-25','settled',NULL);
INSERT INTO payment VALUES(165,76,'2023-11-12','settled',13.5);
INSERT INTO payment VALUES(166,76,'2023-12-14','failed',12.25);
INSERT INTO payment VALUES(167,77,'2023-10-22','failed',14);
INSERT INTO payment VALUES(168,77,'2023-12-11','settled',95.749999999999999998);
INSERT INTO payment VALUES(169,77,'2023-09-23','settled',23.75);
INSERT INTO payment VALUES(170,79,'2023-08-24','failed',62.249999999999999999);
INSERT INTO payment VALUES(171,79,'2023-07-18','failed',90.749999999999999998);
INSERT INTO payment VALUES(172,79,'2023-07-30','failed',54.250000000000000001);
INSERT INTO payment VALUES(173,80,'2023-10-11','settled',14);
INSERT INTO payment VALUES(174,82,'2023-06-19','failed',17.5);
INSERT INTO payment VALUES(175,82,'2023-06-17','failed',81.499999999999999996);
INSERT INTO payment VALUES(176,83,'2023-10-27','settled',40);
INSERT INTO payment VALUES(177,83,'2023-10-27','settled',48);
INSERT INTO payment VALUES(178,83,'2023-12-08','settled',23.499999999999999999);
INSERT INTO payment VALUES(179,84,'2023-10-05','failed',68.499999999999999999);
INSERT INTO payment VALUES(180,84,'2023-12-13','failed',28.25);
INSERT INTO payment VALUES(181,84,'2023-10-26','settled',16);
INSERT INTO payment VALUES(182,84,'2023-10-02','failed',29.749999999999999999);
INSERT INTO payment VALUES(183,86,'2023-10-06','failed',79.749999999999999999);
INSERT INTO payment VALUES(184,86,'2023-11-03','failed',36.749999999999999999);
INSERT INTO payment VALUES(185,87,'2023-06-30','failed',18.75);
INSERT INTO payment VALUES(186,87,'2023-07-12','settled',19.25);
INSERT INTO payment VALUES(187,87,'2023-09-23','failed',12.749999999999999999);
INSERT INTO payment VALUES(188,90,'2023-09-27','settled',87.749999999999999996);
INSERT INTO payment VALUES(189,91,'2023-10-20','failed',71.25);
INSERT INTO payment VALUES(190,91,'2023-09-29','failed',15);
INSERT INTO payment VALUES(191,91,'2023-10-04','failed',56.5);
INSERT INTO payment VALUES(192,92,'2023-11-04','failed',14.249999999999999999);
INSERT INTO payment VALUES(193,92,'2023-12-09','settled',NULL);
INSERT INTO payment VALUES(194,94,'2023-08-24','failed',99);
INSERT INTO payment VALUES(195,95,'2023-07-20','failed',19.5);
INSERT INTO payment VALUES(196,95,'2023-07-03','settled',82.749999999999999996);
INSERT INTO payment VALUES(197,95,'2023-08-15','failed',2);
INSERT INTO payment VALUES(198,96,'2023-11-01','settled',55);
INSERT INTO payment VALUES(199,96,'2023-12-03','settled',78.499999999999999999);
INSERT INTO payment VALUES(200,96,'2023-12-27','failed',NULL);
INSERT INTO payment VALUES(201,98,'2023-10-12','settled',90.249999999999999996);
INSERT INTO payment VALUES(202,98,'2023-08-21','failed',46.750000000000000001);
INSERT INTO payment VALUES(203,98,'2023-08-10','failed',91);
INSERT INTO payment VALUES(204,98,'2023-08-30','settled',45.25);
INSERT INTO payment VALUES(205,99,'2023-12-27','settled',97.5);
INSERT INTO payment VALUES(206,99,'2024-02-16','settled',90.500000000000000001);
INSERT INTO payment VALUES(207,99,'2023-12-04','failed',NULL);
INSERT INTO payment VALUES(208,100,'2023-12-12','failed',3.75);
INSERT INTO payment VALUES(209,100,'2023-11-07','failed',23.25);
INSERT INTO payment VALUES(210,101,'2023-10-18','settled',84.250000000000000001);
INSERT INTO payment VALUES(211,101,'2023-10-21','failed',52);
INSERT INTO payment VALUES(212,101,'2023-09-22','failed',35);
INSERT INTO payment VALUES(213,103,'2023-10-27','failed',3.25);
INSERT INTO payment VALUES(214,104,'2024-01-23','settled',70.500000000000000001);
INSERT INTO payment VALUES(215,104,'2024-02-05','failed',21.25);
INSERT INTO payment VALUES(216,104,'2024-01-18','failed',31.5);
INSERT INTO payment VALUES(217,104,'2023-11-04','failed',75.749999999999999998);
INSERT INTO payment VALUES(218,105,'2023-07-28','failed',60.500000000000000001);
INSERT INTO payment VALUES(219,105,'2023-05-16','failed',72.5);
INSERT INTO payment VALUES(220,105,'2023-05-13','settled',NULL);
INSERT INTO payment VALUES(221,105,'2023-07-06','failed',3.5);
INSERT INTO payment VALUES(222,106,'2023-11-09','settled',82.250000000000000003);
INSERT INTO payment VALUES(223,106,'2023-12-19','settled',90.249999999999999996);
INSERT INTO payment VALUES(224,106,'2023-12-12','settled',64.250000000000000001);
INSERT INTO payment VALUES(225,106,'2024-02-04','settled',20.25);
INSERT INTO payment VALUES(226,108,'2023-08-14','settled',2.5);
INSERT INTO payment VALUES(227,108,'2023-07-15','failed',29.749999999999999999);
INSERT INTO payment VALUES(228,109,'2023-12-26','failed',71.750000000000000001);
INSERT INTO payment VALUES(229,109,'2023-11-23','settled',11.499999999999999999);
INSERT INTO payment VALUES(230,109,'2023-12-15','failed',86.25);
INSERT INTO payment VALUES(231,110,'2023-10-20','failed',70.749999999999999998);
INSERT INTO payment VALUES(232,110,'2023-08-14','failed',18.75);
INSERT INTO payment VALUES(233,110,'2023-09-10','failed',51.750000000000000001);
INSERT INTO payment VALUES(234,110,'2023-09-19','failed',91.750000000000000001);
INSERT INTO payment VALUES(235,111,'2023-08-11','settled',NULL);
INSERT INTO payment VALUES(236,112,'2023-12-13','failed',NULL);
INSERT INTO payment VALUES(237,112,'2024-01-03','settled',17.75);
INSERT INTO payment VALUES(238,113,'2023-08-22','failed',51.750000000000000001);
INSERT INTO payment VALUES(239,114,'2023-09-26','settled',92.749999999999999996);
INSERT INTO payment VALUES(240,115,'2023-11-29','failed',82.5);
INSERT INTO payment VALUES(241,115,'2023-10-03','failed',36);
INSERT INTO payment VALUES(242,115,'2023-12-19','settled',64);
INSERT INTO payment VALUES(243,115,'2023-09-24','failed',3);
INSERT INTO payment VALUES(244,116,'2023-07-15','failed',NULL);
INSERT INTO payment VALUES(245,116,'2023-09-17','failed',57.5);
INSERT INTO payment VALUES(246,117,'2023-07-24','failed',85.249999999999999996);
INSERT INTO payment VALUES(247,117,'2023-08-22','failed',7.5);
INSERT INTO payment VALUES(248,117,'2023-08-05','failed',23.499999999999999999);
INSERT INTO payment VALUES(249,117,'2023-06-26','settled',75.500000000000000001);
INSERT INTO payment VALUES(250,118,'2023-12-22','settled',46);
INSERT INTO payment VALUES(251,118,'2023-11-11','failed',62);
INSERT INTO payment VALUES(252,118,'2023-09-14','settled',96.750000000000000001);
INSERT INTO payment VALUES(253,119,'2023-12-19','settled',67.5);
INSERT INTO payment VALUES(254,119,'2023-12-20','failed',15.499999999999999999);
INSERT INTO payment VALUES(255,119,'2023-09-14','failed',43.499999999999999999);
INSERT INTO payment VALUES(256,119,'2023-10-23','settled',5.25);
INSERT INTO payment VALUES(257,120,'2023-11-11','failed',42.5);
INSERT INTO payment VALUES(258,120,'2023-11-15','failed',75.25);
INSERT INTO payment VALUES(259,120,'2023-10-18','failed',66);
INSERT INTO payment VALUES(260,122,'2023-08-02','failed',NULL);
INSERT INTO payment VALUES(261,122,'2023-07-18','settled',17);
INSERT INTO payment VALUES(262,122,'2023-08-02','settled',13.5);
INSERT INTO payment VALUES(263,122,'2023-08-01','settled',NULL);
INSERT INTO payment VALUES(264,123,'2023-07-22','settled',67);
INSERT INTO payment VALUES(265,123,'2023-06-29','failed',47.5);
INSERT INTO payment VALUES(266,123,'2023-09-22','failed',NULL);
INSERT INTO payment VALUES(267,123,'2023-07-22','settled',72.249999999999999999);
INSERT INTO payment VALUES(268,124,'2023-10-24','failed',17.5);
INSERT INTO payment VALUES(269,126,'2023-12-15','failed',NULL);
INSERT INTO payment VALUES(270,127,'2023-12-15','failed',23);
INSERT INTO payment VALUES(271,128,'2023-10-15','settled',84.499999999999999998);
INSERT INTO payment VALUES(272,128,'2023-08-21','failed',25);
INSERT INTO payment VALUES(273,128,'2023-11-07','settled',75.25);
INSERT INTO payment VALUES(274,129,'2023-11-16','settled',75.500000000000000001);
INSERT INTO payment VALUES(275,129,'2023-10-05','settled',NULL);
INSERT INTO payment VALUES(276,129,'2023-10-15','failed',64.250000000000000001);
INSERT INTO payment VALUES(277,129,'2023-11-08','settled',95.500000000000000001);
INSERT INTO payment VALUES(278,130,'2023-12-17','settled',51.5);
INSERT INTO payment VALUES(279,130,'2023-12-08','settled',2.75);
INSERT INTO payment VALUES(280,131,'2023-10-20','settled',61.750000000000000001);
INSERT INTO payment VALUES(281,135,'2023-08-28','settled',78.75);
INSERT INTO payment VALUES(282,136,'2024-01-05','settled',49.250000000000000001);
INSERT INTO payment VALUES(283,136,'2023-11-24','settled',10.249999999999999999);
INSERT INTO payment VALUES(284,136,'2023-10-27','settled',78.75);
INSERT INTO payment VALUES(285,136,'2023-10-07','failed',32);
INSERT INTO payment VALUES(286,137,'2023-05-29','settled',22.75);
INSERT INTO payment VALUES(287,137,'2023-08-23','failed',NULL);
INSERT INTO payment VALUES(288,138,'2023-09-13','settled',85.749999999999999998);
INSERT INTO payment VALUES(289,138,'2023-10-04','settled',NULL);
INSERT INTO payment VALUES(290,138,'2023-10-08','failed',15.499999999999999999);
INSERT INTO payment VALUES(291,138,'2023-11-02','failed',96.499999999999999996);
INSERT INTO payment VALUES(292,139,'2023-07-03','failed',66.750000000000000001);
INSERT INTO payment VALUES(293,142,'2023-05-22','settled',38.75);
INSERT INTO payment VALUES(294,142,'2023-07-08','settled',24.249999999999999999);
INSERT INTO payment VALUES(295,142,'2023-05-21','settled',31.5);
INSERT INTO payment VALUES(296,142,'2023-07-05','settled',NULL);
INSERT INTO payment VALUES(297,143,'2023-07-04','failed',13.5);
INSERT INTO payment VALUES(298,144,'2023-06-26','failed',45);
INSERT INTO payment VALUES(299,145,'2023-06-26','failed',96.499999999999999996);
INSERT INTO payment VALUES(300,146,'2024-01-03','settled',93.249999999999999998);
INSERT INTO payment VALUES(301,146,'2023-11-01','settled',42.5);
INSERT INTO payment VALUES(302,147,'2023-10-17','settled',63.499999999999999999);
INSERT INTO payment VALUES(303,147,'2023-11-18','failed',15.499999999999999999);
INSERT INTO payment VALUES(304,147,'2023-11-05','failed',56.750000000000000001);
INSERT INTO payment VALUES(305,148,'2023-09-11','settled',51.5);
INSERT INTO payment VALUES(306,148,'2023-09-13','failed',39.5);
INSERT INTO payment VALUES(307,148,'2023-08-05','settled',71);
INSERT INTO payment VALUES(308,149,'2023-10-23','failed',33.25);
INSERT INTO payment VALUES(309,151,'2023-08-22','failed',5.25);
INSERT INTO payment VALUES(310,151,'2023-08-19','failed',95);
INSERT INTO payment VALUES(311,152,'2023-09-01','failed',49);
INSERT INTO payment VALUES(312,152,'2023-07-24','settled',92);
INSERT INTO payment VALUES(313,153,'2023-08-07','settled',30.499999999999999999);
INSERT INTO payment VALUES(314,153,'2023-08-13','failed',18.25);
INSERT INTO payment VALUES(315,153,'2023-08-04','settled',35);
INSERT INTO payment VALUES(316,154,'2023-11-29','settled',57);
INSERT INTO payment VALUES(317,154,'2023-11-27','settled',46.5);
INSERT INTO payment VALUES(318,154,'2023-10-09','settled',36.25);
INSERT INTO payment VALUES(319,154,'2023-10-10','failed',18);
INSERT INTO payment VALUES(320,158,'2023-07-10','settled',9.5);
INSERT INTO payment VALUES(321,158,'2023-07-04','settled',73.499999999999999999);
INSERT INTO payment VALUES(322,158,'2023-07-24','settled',74.250000000000000001);
INSERT INTO payment VALUES(323,159,'2023-05-11','failed',29.749999999999999999);
INSERT INTO payment VALUES(324,159,'2023-06-18','settled',33.25);
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 VALUES('region',NULL,'12');
INSERT INTO sqlite_stat1 VALUES('customer',NULL,'160');
INSERT INTO sqlite_stat1 VALUES('payment','payment_customer','325 3');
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
INSERT INTO hornview_runs VALUES(1,'gone',1,'vw_gone',replace('# Written by ''hornview discover''. Edit it, and pass it to ''hornview learn''.\n# The condition is true for 50 rows, and false for 102.\n# Left out: hornview''s own tables and views, and any that cannot be read.\n# Left out: customer.gone, named in the condition, or excluded.\n# Left out: customer.tier, named in the condition, or excluded.\n\nTARGET_TABLE-customer-customer_id\nPOSITIVE-`gone = 1`\nAS_OF-seen\nNEGATION-on\n\n# n joins, c is a category, t takes thresholds, m may be missing, d dates the row.\ncustomer-customer_id(n:customer)-region_id(nm:region)-plan(cm)-age(tm)-seen(td)\npayment-payment_id(n:payment)-customer_id(n:customer)-paid(d)-status(c)-amount(tm)\nregion-region_id(n:region)-climate(c)\n\n# The first table''s columns refer to the second''s.\nJOIN-customer-region_id-region-region_id  # foreign key\nJOIN-payment-customer_id-customer-customer_id  # foreign key\n\n# These columns determine the others.\nFUNCTION-customer-customer_id\nFUNCTION-payment-payment_id\nFUNCTION-region-region_id\n','\n',char(10)),'{"algorithm": "beam", "score": "reliability", "beam": 10, "max-depth": 6, "lookahead": 0, "max-negatives": null, "min-positives": 2, "max-rules": null, "negation": true, "seed": 1, "sample": 0, "sprol": [50, 50, 50, 5]}','2026-12-21T18:19:47Z','2026-12-21T18:19:47Z','published','{"format": 1, "name": "gone", "view": "vw_gone", "engine": "memory", "stopped": "5 positives are left, and no reliable rule stands out: none within the bounds does better than the best of as many tries would by chance", "rules": [{"clause": "customer(A) :- customer(A, _, _, _, B), aggregate(count, (payment(_, A, C, D, _), C < B, D = failed), E), E >= 2", "words": "customer with count(payment) >= 2 before customer.seen where payment.status = ''failed''", "view": "vw_gone_r1_15d890", "positives": 30, "negatives": 3, "new_positives": 30}, {"clause": "customer(A) :- customer(A, B, C, _, _), region(B, D), D = cold, C = basic", "words": "customer whose region has region.climate = ''cold'', and with customer.plan = ''basic''", "view": "vw_gone_r2_24a2b3", "positives": 16, "negatives": 2, "new_positives": 15}], "train": {"tp": 45, "fp": 4, "fn": 5, "tn": 98}, "held_out": {"tp": 45, "fp": 4, "fn": 5, "tn": 98}, "validation": {"folds": 5, "tested": 5, "mean_rules": 2.0, "base_rate": 0.328947, "precision": {"value": 0.918367, "low": 0.808109, "high": 0.967797}, "recall": {"value": 0.9, "low": 0.786398, "high": 0.956524}, "f1": {"value": 0.909091, "low": 0.832209, "high": 0.952746}}, "stats": {"candidates": 48323, "queries": 137, "seconds": {"read": 0.006233, "search": 0.193743, "recount": 0.006843, "publish": 0.001131}}, "form": "view", "run_id": 1, "finished_at": "2026-12-21T18:19:47Z"}');
INSERT INTO hornview_runs VALUES(2,'tier',1,'vw_tier',replace('# Written by ''hornview discover''. Edit it, and pass it to ''hornview learn''.\n# Left out: hornview''s own tables and views, and any that cannot be read.\n# Left out: customer.gone, named in the condition, or excluded.\n# Left out: customer.tier, named in the condition, or excluded.\n\nTARGET_TABLE-customer-customer_id\nCLASS-tier\nNEGATION-on\n\n# n joins, c is a category, t takes thresholds, m may be missing, d dates the row.\ncustomer-customer_id(n:customer)-region_id(nm:region)-plan(cm)-age(tm)-seen(t)\npayment-payment_id(n:payment)-customer_id(n:customer)-paid(t)-status(c)-amount(tm)\nregion-region_id(n:region)-climate(c)\n\n# The first table''s columns refer to the second''s.\nJOIN-customer-region_id-region-region_id  # foreign key\nJOIN-payment-customer_id-customer-customer_id  # foreign key\n\n# These columns determine the others.\nFUNCTION-customer-customer_id\nFUNCTION-payment-payment_id\nFUNCTION-region-region_id\n','\n',char(10)),'{"algorithm": "beam", "score": "reliability", "beam": 10, "max-depth": 6, "lookahead": 0, "max-negatives": null, "min-positives": 2, "max-rules": null, "negation": true, "seed": 1, "sample": 0, "sprol": [50, 50, 50, 5]}','2026-12-21T18:19:47Z','2026-12-21T18:19:48Z','published','{"format": 1, "name": "tier", "view": "vw_tier", "engine": "memory", "stopped": "every class has had its search", "rules": [{"clause": "customer(A, tin) :- customer(A, _, C, _, _), C = basic, aggregate(count, (payment(_, A, _, _, _)), D), D < 3", "words": "customer with customer.plan = ''basic'', and with count(payment) < 3: tier = ''tin''", "view": "vw_tier_r1_af36cd", "positives": 38, "negatives": 0, "new_positives": 38, "class": "tin"}, {"clause": "customer(A, silver) :- customer(A, _, C, _, _), aggregate(count, (payment(_, A, _, _, _)), D), D < 3, C \\= basic", "words": "customer with count(payment) < 3, and with customer.plan <> ''basic'': tier = ''silver''", "view": "vw_tier_r2_8fadcd", "positives": 30, "negatives": 0, "new_positives": 30, "class": "silver"}, {"clause": "customer(A, silver) :- customer(A, _, C, _, _), is_null(C), aggregate(count, (payment(_, A, _, _, _)), D), D < 3", "words": "customer with customer.plan missing, and with count(payment) < 3: tier = ''silver''", "view": "vw_tier_r3_7f7920", "positives": 23, "negatives": 0, "new_positives": 23, "class": "silver"}, {"clause": "customer(A, silver) :- customer(A, _, C, _, D), payment(_, A, E, _, _), days_between(E, D, F), F < 0, is_null(C)", "words": "customer that has payment where days from payment.paid to customer.seen < 0, and with customer.plan missing: tier = ''silver''", "view": "vw_tier_r4_aa6869", "positives": 12, "negatives": 0, "new_positives": 12, "class": "silver"}, {"clause": "customer(A, tin) :- customer(A, _, C, D, E), payment(_, A, F, _, G), days_between(F, E, H), H < 1, C = basic, G >= 30, D < 56", "words": "customer that has payment where days from payment.paid to customer.seen < 1 and payment.amount >= 30, and with customer.plan = ''basic'', and with customer.age < 56: tier = ''tin''", "view": "vw_tier_r5_4cfb8a", "positives": 10, "negatives": 0, "new_positives": 10, "class": "tin"}, {"clause": "customer(A, gold) :- customer(A, _, _, _, _), aggregate(count, (payment(_, A, _, _, _)), C), C >= 3, aggregate(avg(D), (payment(_, A, _, _, D)), E), E < 30", "words": "customer with count(payment) >= 3, and with avg(payment.amount) < 30: tier = ''gold''", "view": "vw_tier_r6_98573f", "positives": 8, "negatives": 0, "new_positives": 8, "class": "gold"}, {"clause": "customer(A, silver) :- customer(A, C, D, _, E), payment(_, A, F, _, _), days_between(F, E, G), G < 0, D \\= basic, customer(_, C, _, H, _), H < 25", "words": "customer that has payment where days from payment.paid to customer.seen < 0, and with customer.plan <> ''basic'', and that has customer where customer.age < 25: tier = ''silver''", "view": "vw_tier_r7_112e16", "positives": 7, "negatives": 0, "new_positives": 7, "class": "silver"}, {"clause": "customer(A, gold) :- customer(A, _, _, _, _), aggregate(count, (payment(_, A, _, _, _)), C), C >= 4", "words": "customer with count(payment) >= 4: tier = ''gold''", "view": "vw_tier_r8_e89a48", "positives": 27, "negatives": 7, "new_positives": 27, "class": "gold"}, {"clause": "customer(A, gold) :- customer(A, _, _, _, _)", "words": "customer otherwise: tier = ''gold''", "view": "vw_tier_r9_24064d", "positives": 48, "negatives": 112, "new_positives": 48, "class": "gold"}], "train": {"tp": 159, "fp": 1, "fn": 1, "tn": 319, "accuracy": 0.99375, "majority": 0.40625, "classes": [{"tp": 65, "fp": 0, "fn": 0, "tn": 95, "class": "silver", "predicted": [65, 0, 0]}, {"tp": 48, "fp": 1, "fn": 0, "tn": 111, "class": "gold", "predicted": [0, 48, 0]}, {"tp": 46, "fp": 0, "fn": 1, "tn": 113, "class": "tin", "predicted": [0, 1, 46]}]}, "held_out": null, "validation": null, "stats": {"candidates": 43296, "queries": 206, "seconds": {"read": 0.011189, "search": 0.188229, "recount": 0.002268, "publish": 0.006632}}, "form": "view", "run_id": 2, "finished_at": "2026-12-21T18:19:48Z"}');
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
INSERT INTO hornview_rules VALUES('gone',1,1,'customer(A) :- customer(A, _, _, _, B), aggregate(count, (payment(_, A, C, D, _), C < B, D = failed), E), E >= 2','vw_gone_r1_15d890',30,3);
INSERT INTO hornview_rules VALUES('gone',1,2,'customer(A) :- customer(A, B, C, _, _), region(B, D), D = cold, C = basic','vw_gone_r2_24a2b3',16,2);
INSERT INTO hornview_rules VALUES('tier',2,1,'customer(A, tin) :- customer(A, _, C, _, _), C = basic, aggregate(count, (payment(_, A, _, _, _)), D), D < 3','vw_tier_r1_af36cd',38,0);
INSERT INTO hornview_rules VALUES('tier',2,2,'customer(A, silver) :- customer(A, _, C, _, _), aggregate(count, (payment(_, A, _, _, _)), D), D < 3, C \= basic','vw_tier_r2_8fadcd',30,0);
INSERT INTO hornview_rules VALUES('tier',2,3,'customer(A, silver) :- customer(A, _, C, _, _), is_null(C), aggregate(count, (payment(_, A, _, _, _)), D), D < 3','vw_tier_r3_7f7920',23,0);
INSERT INTO hornview_rules VALUES('tier',2,4,'customer(A, silver) :- customer(A, _, C, _, D), payment(_, A, E, _, _), days_between(E, D, F), F < 0, is_null(C)','vw_tier_r4_aa6869',12,0);
INSERT INTO hornview_rules VALUES('tier',2,5,'customer(A, tin) :- customer(A, _, C, D, E), payment(_, A, F, _, G), days_between(F, E, H), H < 1, C = basic, G >= 30, D < 56','vw_tier_r5_4cfb8a',10,0);
INSERT INTO hornview_rules VALUES('tier',2,6,'customer(A, gold) :- customer(A, _, _, _, _), aggregate(count, (payment(_, A, _, _, _)), C), C >= 3, aggregate(avg(D), (payment(_, A, _, _, D)), E), E < 30','vw_tier_r6_98573f',8,0);
INSERT INTO hornview_rules VALUES('tier',2,7,'customer(A, silver) :- customer(A, C, D, _, E), payment(_, A, F, _, _), days_between(F, E, G), G < 0, D \= basic, customer(_, C, _, H, _), H < 25','vw_tier_r7_112e16',7,0);
INSERT INTO hornview_rules VALUES('tier',2,8,'customer(A, gold) :- customer(A, _, _, _, _), aggregate(count, (payment(_, A, _, _, _)), C), C >= 4','vw_tier_r8_e89a48',27,7);
INSERT INTO hornview_rules VALUES('tier',2,9,'customer(A, gold) :- customer(A, _, _, _, _)','vw_tier_r9_24064d',48,112);
CREATE TABLE IF NOT EXISTS "hornview_objects" (
    name VARCHAR(64) NOT NULL PRIMARY KEY,
    owner VARCHAR(64) NOT NULL,
    fingerprint VARCHAR(64),
    definition TEXT
);
INSERT INTO hornview_objects VALUES('vw_gone','vw_gone','340:f34600663a6cce9c11186e63b35b3048',replace('SELECT "customer"."customer_id" AS "customer_id"\nFROM "customer"\nWHERE (\n    SELECT COUNT(*)\n    FROM "payment"\n    WHERE "payment"."customer_id" = "customer"."customer_id"\n      AND "payment"."paid" < "customer"."seen"\n      AND "payment"."status" = ''failed'') >= 2\nUNION\nSELECT "customer"."customer_id" AS "customer_id"\nFROM "customer"\nWHERE EXISTS (\n    SELECT 1\n    FROM "region"\n    WHERE "region"."region_id" = "customer"."region_id"\n      AND "region"."climate" = ''cold'')\n  AND "customer"."plan" = ''basic''','\n',char(10)));
INSERT INTO hornview_objects VALUES('vw_gone_r1_15d890','vw_gone','340:af6c7d109c62d8f6443405af2784b8de',NULL);
INSERT INTO hornview_objects VALUES('vw_gone_r2_24a2b3','vw_gone','340:0bf04c045bba9bec9586aea54b821425',NULL);
INSERT INTO hornview_objects VALUES('vw_tier','vw_tier','340:41106a5718d2b8020593ceebf33b15c2',replace('SELECT "customer"."customer_id" AS "customer_id", CASE\n  WHEN "customer"."plan" = ''basic''\n      AND (\n        SELECT COUNT(*)\n        FROM "payment"\n        WHERE "payment"."customer_id" = "customer"."customer_id") < 3 THEN ''tin''\n  WHEN (\n        SELECT COUNT(*)\n        FROM "payment" AS "payment2"\n        WHERE "payment2"."customer_id" = "customer"."customer_id") < 3\n      AND "customer"."plan" <> ''basic'' THEN ''silver''\n  WHEN "customer"."plan" IS NULL\n      AND (\n        SELECT COUNT(*)\n        FROM "payment" AS "payment3"\n        WHERE "payment3"."customer_id" = "customer"."customer_id") < 3 THEN ''silver''\n  WHEN EXISTS (\n        SELECT 1\n        FROM "payment" AS "payment4"\n        WHERE "payment4"."customer_id" = "customer"."customer_id"\n          AND (julianday(date("customer"."seen")) - julianday(date("payment4"."paid"))) < 0)\n      AND "customer"."plan" IS NULL THEN ''silver''\n  WHEN EXISTS (\n        SELECT 1\n        FROM "payment" AS "payment5"\n        WHERE "payment5"."customer_id" = "customer"."customer_id"\n          AND (julianday(date("customer"."seen")) - julianday(date("payment5"."paid"))) < 1\n          AND "payment5"."amount" >= 30)\n      AND "customer"."plan" = ''basic''\n      AND "customer"."age" < 56 THEN ''tin''\n  WHEN (\n        SELECT COUNT(*)\n        FROM "payment" AS "payment6"\n        WHERE "payment6"."customer_id" = "customer"."customer_id") >= 3\n      AND (\n        SELECT ROUND(AVG("payment7"."amount"), 4)\n        FROM "payment" AS "payment7"\n        WHERE "payment7"."customer_id" = "customer"."customer_id") < 30 THEN ''gold''\n  WHEN EXISTS (\n        SELECT 1\n        FROM "payment" AS "payment8"\n        WHERE "payment8"."customer_id" = "customer"."customer_id"\n          AND (julianday(date("customer"."seen")) - julianday(date("payment8"."paid"))) < 0)\n      AND "customer"."plan" <> ''basic''\n      AND EXISTS (\n        SELECT 1\n        FROM "customer" AS "customer2"\n        WHERE "customer2"."region_id" = "customer"."region_id"\n          AND "customer2"."age" < 25) THEN ''silver''\n  WHEN (\n        SELECT COUNT(*)\n        FROM "payment" AS "payment9"\n        WHERE "payment9"."customer_id" = "customer"."customer_id") >= 4 THEN ''gold''\n  ELSE ''gold''\n  END AS "tier"\nFROM "customer"','\n',char(10)));
INSERT INTO hornview_objects VALUES('vw_tier_r1_af36cd','vw_tier','340:abd539fe6f4b86c7b6c6d7a9b07f9de1',NULL);
INSERT INTO hornview_objects VALUES('vw_tier_r2_8fadcd','vw_tier','340:1c89d9d9c0df39f158cae4616284db55',NULL);
INSERT INTO hornview_objects VALUES('vw_tier_r3_7f7920','vw_tier','340:baaeb368588bc5e659af91dd181993e1',NULL);
INSERT INTO hornview_objects VALUES('vw_tier_r4_aa6869','vw_tier','340:28adaad00ffd542cfb9ae0d0fc389533',NULL);
INSERT INTO hornview_objects VALUES('vw_tier_r5_4cfb8a','vw_tier','340:1fd7b46b598f934d8bc3e49b86c6f59e',NULL);
INSERT INTO hornview_objects VALUES('vw_tier_r6_98573f','vw_tier','340:497253dcfbf2ad88f6eaa6300ab7c876',NULL);
INSERT INTO hornview_objects VALUES('vw_tier_r7_112e16','vw_tier','340:2c248538372f8625b0a0fc6c74d4abd8',NULL);
INSERT INTO hornview_objects VALUES('vw_tier_r8_e89a48','vw_tier','340:b30d4d3cfac62ab1327d201e2531fd0f',NULL);
INSERT INTO hornview_objects VALUES('vw_tier_r9_24064d','vw_tier','340:b3855e180ea08c716dca2f064586d326',NULL);
CREATE TABLE IF NOT EXISTS "hornview_steps" (
    view_name VARCHAR(64) NOT NULL,
    position INTEGER NOT NULL,
    phase VARCHAR(16) NOT NULL,
    statement TEXT NOT NULL,
    PRIMARY KEY (view_name, position)
);
INSERT INTO hornview_steps VALUES('vw_gone',0,'needs','customer');
INSERT INTO hornview_steps VALUES('vw_gone',1,'needs','payment');
INSERT INTO hornview_steps VALUES('vw_gone',2,'needs','region');
INSERT INTO hornview_steps VALUES('vw_tier',0,'needs','customer');
INSERT INTO hornview_steps VALUES('vw_tier',1,'needs','payment');
INSERT INTO hornview_steps VALUES('vw_tier',2,'needs','customer');
CREATE INDEX payment_customer ON payment (customer_id);
CREATE VIEW "vw_gone_r1_15d890" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id"
FROM "customer"
WHERE (
    SELECT COUNT(*)
    FROM "payment"
    WHERE "payment"."customer_id" = "customer"."customer_id"
      AND "payment"."paid" < "customer"."seen"
      AND "payment"."status" = 'failed') >= 2 /* hornview learn run=5699a0ea */;
CREATE VIEW "vw_gone_r2_24a2b3" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id"
FROM "customer"
WHERE EXISTS (
    SELECT 1
    FROM "region"
    WHERE "region"."region_id" = "customer"."region_id"
      AND "region"."climate" = 'cold')
  AND "customer"."plan" = 'basic' /* hornview learn run=5699a0ea */;
CREATE VIEW "vw_gone" AS
SELECT "customer"."customer_id" AS "customer_id"
FROM "customer"
WHERE (
    SELECT COUNT(*)
    FROM "payment"
    WHERE "payment"."customer_id" = "customer"."customer_id"
      AND "payment"."paid" < "customer"."seen"
      AND "payment"."status" = 'failed') >= 2
UNION
SELECT "customer"."customer_id" AS "customer_id"
FROM "customer"
WHERE EXISTS (
    SELECT 1
    FROM "region"
    WHERE "region"."region_id" = "customer"."region_id"
      AND "region"."climate" = 'cold')
  AND "customer"."plan" = 'basic' /* hornview learn run=5699a0ea */;
CREATE VIEW "vw_tier_r1_af36cd" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id", 'tin' AS "tier"
FROM "customer"
WHERE "customer"."plan" = 'basic'
  AND (
    SELECT COUNT(*)
    FROM "payment"
    WHERE "payment"."customer_id" = "customer"."customer_id") < 3 /* hornview learn run=13df2e88 */;
CREATE VIEW "vw_tier_r2_8fadcd" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id", 'silver' AS "tier"
FROM "customer"
WHERE (
    SELECT COUNT(*)
    FROM "payment"
    WHERE "payment"."customer_id" = "customer"."customer_id") < 3
  AND "customer"."plan" <> 'basic' /* hornview learn run=13df2e88 */;
CREATE VIEW "vw_tier_r3_7f7920" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id", 'silver' AS "tier"
FROM "customer"
WHERE "customer"."plan" IS NULL
  AND (
    SELECT COUNT(*)
    FROM "payment"
    WHERE "payment"."customer_id" = "customer"."customer_id") < 3 /* hornview learn run=13df2e88 */;
CREATE VIEW "vw_tier_r4_aa6869" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id", 'silver' AS "tier"
FROM "customer"
WHERE EXISTS (
    SELECT 1
    FROM "payment"
    WHERE "payment"."customer_id" = "customer"."customer_id"
      AND (julianday(date("customer"."seen")) - julianday(date("payment"."paid"))) < 0)
  AND "customer"."plan" IS NULL /* hornview learn run=13df2e88 */;
CREATE VIEW "vw_tier_r5_4cfb8a" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id", 'tin' AS "tier"
FROM "customer"
WHERE EXISTS (
    SELECT 1
    FROM "payment"
    WHERE "payment"."customer_id" = "customer"."customer_id"
      AND (julianday(date("customer"."seen")) - julianday(date("payment"."paid"))) < 1
      AND "payment"."amount" >= 30)
  AND "customer"."plan" = 'basic'
  AND "customer"."age" < 56 /* hornview learn run=13df2e88 */;
CREATE VIEW "vw_tier_r6_98573f" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id", 'gold' AS "tier"
FROM "customer"
WHERE (
    SELECT COUNT(*)
    FROM "payment"
    WHERE "payment"."customer_id" = "customer"."customer_id") >= 3
  AND (
    SELECT ROUND(AVG("payment2"."amount"), 4)
    FROM "payment" AS "payment2"
    WHERE "payment2"."customer_id" = "customer"."customer_id") < 30 /* hornview learn run=13df2e88 */;
CREATE VIEW "vw_tier_r7_112e16" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id", 'silver' AS "tier"
FROM "customer"
WHERE EXISTS (
    SELECT 1
    FROM "payment"
    WHERE "payment"."customer_id" = "customer"."customer_id"
      AND (julianday(date("customer"."seen")) - julianday(date("payment"."paid"))) < 0)
  AND "customer"."plan" <> 'basic'
  AND EXISTS (
    SELECT 1
    FROM "customer" AS "customer2"
    WHERE "customer2"."region_id" = "customer"."region_id"
      AND "customer2"."age" < 25) /* hornview learn run=13df2e88 */;
CREATE VIEW "vw_tier_r8_e89a48" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id", 'gold' AS "tier"
FROM "customer"
WHERE (
    SELECT COUNT(*)
    FROM "payment"
    WHERE "payment"."customer_id" = "customer"."customer_id") >= 4 /* hornview learn run=13df2e88 */;
CREATE VIEW "vw_tier_r9_24064d" AS
SELECT DISTINCT "customer"."customer_id" AS "customer_id", 'gold' AS "tier"
FROM "customer" /* hornview learn run=13df2e88 */;
CREATE VIEW "vw_tier" AS
SELECT "customer"."customer_id" AS "customer_id", CASE
  WHEN "customer"."plan" = 'basic'
      AND (
        SELECT COUNT(*)
        FROM "payment"
        WHERE "payment"."customer_id" = "customer"."customer_id") < 3 THEN 'tin'
  WHEN (
        SELECT COUNT(*)
        FROM "payment" AS "payment2"
        WHERE "payment2"."customer_id" = "customer"."customer_id") < 3
      AND "customer"."plan" <> 'basic' THEN 'silver'
  WHEN "customer"."plan" IS NULL
      AND (
        SELECT COUNT(*)
        FROM "payment" AS "payment3"
        WHERE "payment3"."customer_id" = "customer"."customer_id") < 3 THEN 'silver'
  WHEN EXISTS (
        SELECT 1
        FROM "payment" AS "payment4"
        WHERE "payment4"."customer_id" = "customer"."customer_id"
          AND (julianday(date("customer"."seen")) - julianday(date("payment4"."paid"))) < 0)
      AND "customer"."plan" IS NULL THEN 'silver'
  WHEN EXISTS (
        SELECT 1
        FROM "payment" AS "payment5"
        WHERE "payment5"."customer_id" = "customer"."customer_id"
          AND (julianday(date("customer"."seen")) - julianday(date("payment5"."paid"))) < 1
          AND "payment5"."amount" >= 30)
      AND "customer"."plan" = 'basic'
      AND "customer"."age" < 56 THEN 'tin'
  WHEN (
        SELECT COUNT(*)
        FROM "payment" AS "payment6"
        WHERE "payment6"."customer_id" = "customer"."customer_id") >= 3
      AND (
        SELECT ROUND(AVG("payment7"."amount"), 4)
        FROM "payment" AS "payment7"
        WHERE "payment7"."customer_id" = "customer"."customer_id") < 30 THEN 'gold'
  WHEN EXISTS (
        SELECT 1
        FROM "payment" AS "payment8"
        WHERE "payment8"."customer_id" = "customer"."customer_id"
          AND (julianday(date("customer"."seen")) - julianday(date("payment8"."paid"))) < 0)
      AND "customer"."plan" <> 'basic'
      AND EXISTS (
        SELECT 1
        FROM "customer" AS "customer2"
        WHERE "customer2"."region_id" = "customer"."region_id"
          AND "customer2"."age" < 25) THEN 'silver'
  WHEN (
        SELECT COUNT(*)
        FROM "payment" AS "payment9"
        WHERE "payment9"."customer_id" = "customer"."customer_id") >= 4 THEN 'gold'
  ELSE 'gold'
  END AS "tier"
FROM "customer" /* hornview learn run=13df2e88 */;
COMMIT;
