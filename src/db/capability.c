#include "db/capability.h"

enum {
    MARIADB = 1 << FLAVOR_MARIADB,
    MYSQL = 1 << FLAVOR_MYSQL,
    POSTGRESQL = 1 << FLAVOR_POSTGRESQL,
    SQLITE = 1 << FLAVOR_SQLITE,
};

static const guint SERVERS_WITH[N_CAPABILITIES] = {
    [CAPABILITY_SCHEMAS] = MARIADB | MYSQL | POSTGRESQL,
    [CAPABILITY_TRANSACTIONAL_DDL] = POSTGRESQL | SQLITE,
    [CAPABILITY_REFRESH_PROCEDURES] = MARIADB | MYSQL,
    [CAPABILITY_SIZED_COLUMNS] = MARIADB | MYSQL | POSTGRESQL,
    [CAPABILITY_VIEW_DEPENDENCIES] = POSTGRESQL,
    [CAPABILITY_REPLACE_ANY_VIEW] = MARIADB | MYSQL,
    [CAPABILITY_VIEWS_KEEP_COLLATION] = MARIADB | MYSQL | POSTGRESQL,
    [CAPABILITY_PRIVATE_CATALOG] = MARIADB | MYSQL | SQLITE,
    [CAPABILITY_REOPEN_TEMPORARY] = MARIADB | POSTGRESQL | SQLITE,
    [CAPABILITY_FOUR_BYTE_NAMES] = POSTGRESQL | SQLITE,
    [CAPABILITY_INDEX_LONG_TEXT] = MARIADB | MYSQL | SQLITE,
    [CAPABILITY_UNLIMITED_ROWS] = POSTGRESQL | SQLITE,
    [CAPABILITY_UNSORTED_GROUPS] = POSTGRESQL | SQLITE,
    [CAPABILITY_DATES] = MARIADB | MYSQL | POSTGRESQL,
    [CAPABILITY_JSON_IN_TEXT] = MARIADB | MYSQL | SQLITE,
    [CAPABILITY_EXPRESSION_INDEXES] = POSTGRESQL | SQLITE,
    [CAPABILITY_SEPARATE_STATISTICS] = MARIADB | MYSQL | POSTGRESQL,
};

gboolean dialect_has(Dialect dialect, Capability capability)
{
    return (SERVERS_WITH[capability] & (1U << dialect.flavor)) != 0;
}

gboolean dialect_same_product(Dialect a, Dialect b)
{
    return a.flavor == b.flavor;
}

Dialect dialect_for_family(Dialect own, Family family)
{
    static const Dialect common[] = {
        [FAMILY_MYSQL] = {.flavor = FLAVOR_MARIADB, .version = 101100},
        [FAMILY_POSTGRESQL] = {.flavor = FLAVOR_POSTGRESQL, .version = 150000},
        [FAMILY_SQLITE] = {.flavor = FLAVOR_SQLITE, .version = 34000},
    };
    const gboolean belongs =
        family == FAMILY_MYSQL ? dialect_is_mysql(own) : dialect_same_product(own, common[family]);
    return belongs ? own : common[family];
}

const char *dialect_byte_collation(Dialect dialect)
{
    return dialect_is_mysql(dialect) ? g_intern_static_string("utf8mb4_bin") : NULL;
}

const char *dialect_long_text(Dialect dialect)
{
    return dialect_is_mysql(dialect) ? "LONGTEXT" : "TEXT";
}
