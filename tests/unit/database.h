/* SQLite databases in memory, and tasks on them, for tests. Any error fails the test. */
#pragma once

#include "db/pool.h"
#include "logic/task.h"

/* Makes a table `n`, in which each i from 1 to 900 has an r that looks random. */
#define NUMBERS                                                                                    \
    "CREATE TEMP TABLE n AS WITH RECURSIVE m(i, r) AS (SELECT 1, 900 UNION ALL"                    \
    "  SELECT i + 1, r * 48271 % 2147483647 FROM m WHERE i < 900) SELECT * FROM m;"

/* Customers with their regions, orders, items and products. */
#define SHOP_TABLES                                                                                \
    "CREATE TABLE region (id INTEGER PRIMARY KEY, zone TEXT);"                                     \
    "CREATE TABLE customer (id INTEGER PRIMARY KEY, region_id INTEGER, age INTEGER,"               \
    "  quota INTEGER, joined DATE, lost INTEGER);"                                                 \
    "CREATE TABLE orders (id INTEGER PRIMARY KEY, customer_id INTEGER, amount REAL,"               \
    "  status TEXT, placed DATE);"                                                                 \
    "CREATE TABLE product (id INTEGER PRIMARY KEY, kind TEXT);"                                    \
    "CREATE TABLE item (id INTEGER PRIMARY KEY, order_id INTEGER, product_id INTEGER);"

/* A shop that is small enough to work out in one's head. */
extern const char SMALL_SHOP[];

/* Predicts `lost = 1` in a shop. More lines of a task may follow. */
#define SHOP_TASK "TARGET_TABLE-customer-id\nPOSITIVE-`lost = 1`\n" SHOP_LINES

/* What follows the question in a task on a shop. */
#define SHOP_LINES                                                                                 \
    "NEGATION-on\n"                                                                                \
    "customer-id(n:customer)-region_id(n:region)-age(tm)-quota(t)-joined(td)\n"                    \
    "orders-id(n:orders)-customer_id(n:customer)-amount(tm)-status(cm)-placed(td)\n"               \
    "region-id(n:region)-zone(cm)\n"                                                               \
    "item-id(n:item)-order_id(n:orders)-product_id(n:product)\n"                                   \
    "product-id(n:product)-kind(c)\n"                                                              \
    "JOIN-customer-region_id-region-id\n"                                                          \
    "JOIN-orders-customer_id-customer-id\n"                                                        \
    "JOIN-item-order_id-orders-id\n"                                                               \
    "JOIN-item-product_id-product-id\n"                                                            \
    "FUNCTION-customer-id\nFUNCTION-orders-id\nFUNCTION-region-id\n"                               \
    "FUNCTION-item-id\nFUNCTION-product-id\n"

typedef struct {
    Pool *pool;
    Db *db;
    Task *task; /* may be NULL */
} Database;

/* Runs the statements of `script`, each of which ends with a semicolon. `task` may be NULL. */
Database database_open(const char *script, const char *task);
void database_clear(Database *database);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Database, database_clear)

/* A query's rows as "1,a 2,NULL". It takes the format of sql_add() with one string. The caller
 * frees it. */
char *database_rows(const Database *database, const char *format, const char *argument);

/* A rule on the task, given without its full stop. */
Clause *database_rule(const Database *database, const char *text);

void assert_no_error(const GError *error);
