/* All that one kind of server does in its own way. Each has one file in this folder, and one line
 * in the table in server.c. Only db/ and sqlgen/ read a Server.
 *
 * A member may be left out unless it is marked "Required". Text is a format of sql_add(); its
 * arguments are named in parentheses, and it may leave out the last ones. Text that is marked
 * "Standard" is read with SERVER_SQL(), which falls back on SERVER_STANDARD. A function that
 * returns `char *` returns SQL that the caller frees, and one that returns a GPtrArray is like
 * db_rows(). */
#pragma once

#include "base/error.h"
#include "base/formula.h"
#include "db/connection.h"
#include "db/table.h"

enum { PRODUCT_LIMIT = 2 };

/* Lists of these two end with an entry of NULLs. */
typedef struct {
    const char *key;
    const char *value;
} OdbcSetting;

typedef struct {
    const char *refusal; /* a regular expression for the server's message */
    const char *grant;   /* the privilege and its object, with references to the match */
} GrantHint;

/* What a collation leaves out when it compares. */
typedef enum {
    IGNORES_CASE = 1 << 0,    /* or accents: anything that makes other letters equal */
    IGNORES_PADDING = 1 << 1, /* spaces at the end */
} Ignored;

typedef struct Server {
    /* ---- What it is ---- */

    /* Required. As --dialect spells it. */
    const char *name;
    /* Required. What ODBC calls the server and any fork of it. */
    const char *products[PRODUCT_LIMIT];
    /* Required. The product and the version that a script is written for, with no server to ask. */
    Dialect usual;
    /* Required. A set of Capability. */
    guint (*capabilities)(Dialect dialect);

    /* ---- ODBC ---- */

    /* Added to every connection string, for a DSN hides which driver it names. */
    const OdbcSetting *odbc_settings;
    /* The strictest mode that holds with any driver, if that is more than SSL_PREFERRED. */
    SslMode odbc_ssl_mode;
    /* The driver reads a whole result before it hands over the first row. */
    gboolean odbc_buffers_results;
    /* A password may be encrypted with the server's public key. */
    gboolean has_public_key;
    /* What the server's error numbers mean. Without these two, the SQLSTATE decides. */
    ErrorCode (*error_code)(guint number);
    Refusal (*refusal)(guint number);

    /* ---- The session ---- */

    /* Required. Completes db->dialect, sets db->id and db->account if there are such things, and
     * puts the session into the state that our SQL assumes. See variables.h. */
    gboolean (*start)(Db *db, GError **error);
    /* As session_tune(). */
    gboolean (*tune)(Db *db, guint tuning, GError **error);
    /* Required with CAPABILITY_SCHEMAS. One gives the working schema, one sets it (schema). */
    const char *current_schema;
    const char *use_schema;
    /* Standard. Starts a transaction that writes. */
    const char *begin;
    /* Required. Starts one in which every read sees the same moment. */
    gboolean (*begin_snapshot)(Db *db, GError **error);
    /* Stops the statement of another session (db->id). Without it, the driver is asked to. */
    const char *cancel;
    /* Gives a row with a status variable's value in its second cell, or no row if there is no such
     * variable (name, name). Without it, there is no load to wait for, and no lag. */
    const char *read_load;
    /* Gives a row for each channel of replication, and no row on a primary. The cell `lag_cell` has
     * the seconds of lag, or NULL if the channel has stopped. */
    GPtrArray *(*read_lag)(Db *db, GError **error);
    guint lag_cell;

    /* ---- Locks and privileges ---- */

    /* Gives 1 if it got a lock for the session, and does not wait (name). Required with
     * CAPABILITY_SEVERAL_LOCKS. Without CAPABILITY_TRANSACTIONAL_DDL, both are required. */
    const char *try_lock;
    const char *unlock;
    /* The same until the transaction ends. Without it, `begin` must keep other writers out. */
    const char *try_transaction_lock;
    /* Find the GRANT that mends a refusal. */
    const GrantHint *grant_hints;
    /* Standard. Grants all that publishing takes (schema, db->account). */
    const char *grant_writing;

    /* ---- The catalog ---- */

    /* Standard. What messages call a schema. */
    const char *schema_word;
    /* Standard. Gives the names of the schemas. */
    const char *list_schemas;
    /* Standard. Statements that are refused if the catalog hides a schema (schema) or a table
     * (schema, name) for want of a privilege. */
    const char *probe_schema;
    const char *probe_table;
    /* Required. Rows of: name, whether it is a view, whether it has CATALOG_LOADED_MARK. Unless
     * `only` is NULL, tables of other names may be left out. */
    GPtrArray *(*list_tables)(Db *db, const char *schema, const char *only, GError **error);
    /* That `only` may be any name at all, and finds whatever the server takes it for. */
    gboolean lists_any_spelling;
    /* A quicker way to tell whether a table or view exists. Returns FALSE if it cannot tell. */
    gboolean (*has_table)(Db *db, const char *name, gboolean *exists);
    /* Required. Appends to table->columns. See catalog_columns.h. */
    gboolean (*read_columns)(Db *db, Table *table, GError **error);
    /* Required. A row with a view's query as the server keeps it, or no row. */
    GPtrArray *(*read_view)(Db *db, const char *schema, const char *name, GError **error);
    /* Required. Rows of: index, whether it is unique, whether it is the primary key, column or NULL
     * for an expression; in key order. An index that covers only some rows is left out. */
    GPtrArray *(*list_indexes)(Db *db, const Table *table, GError **error);
    /* Required. Rows of: schema, table, key, parent's schema, parent, column, parent's column; in
     * key order. The keys are those of foreign_keys_across() or else of foreign_keys_within(). */
    GPtrArray *(*list_foreign_keys)(Db *db, const char *schema, gboolean across, GError **error);
    /* How many tables the server would open to list the keys of all schemas. */
    guint64 (*tables_opened_for_keys)(Db *db);
    /* A table's rows by the statistics, or 0. Without it, they are counted. */
    gboolean (*estimate_rows)(Db *db, const char *schema, const char *name, guint64 *rows,
                              GError **error);

    /* ---- Names and constants ---- */

    /* Standard. The one character that goes around a name. */
    const char *name_quote;
    /* If names are folded, only the letters of ASCII are. */
    gboolean folds_only_ascii;
    /* The schema of temporary tables, if they have their own. */
    const char *temporary_schema;
    /* Appends a string that is not safe between plain quotes. Returns FALSE for any other. */
    gboolean (*add_odd_string)(GString *sql, const char *value);
    /* A constant for a COLUMN_FLOAT (number). Without it, the stored value is spelled out. */
    const char *float_constant;
    /* Standard. A time of day (text), a date with its time (text), and the present moment. */
    const char *time_constant;
    const char *moment;
    const char *now;

    /* ---- Types ---- */

    /* A column's type, or NULL where the standard one of type_declare() serves. */
    char *(*declare)(const Column *column);
    /* Standard. The type of text without a limit on its length. */
    const char *long_text;
    /* Required. As type_cast(). */
    char *(*cast)(Dialect dialect, const Column *column, const char *expression);
    /* Casts know fewer types than columns do, so a needless one would do harm. */
    gboolean has_few_casts;
    /* Every number with a fraction is kept as a double. */
    gboolean fractions_are_doubles;
    /* Required. The format for what type_read() selects (value). */
    const char *(*read_format)(ColumnType type);
    /* Standard. The same for bytes, which are read in hexadecimal. */
    const char *read_binary;

    /* ---- Collations ---- */

    /* The collation that compares text as bytes, if that needs one. */
    const char *byte_collation;
    /* Required. Text under a Column's collation, which may be NULL. */
    char *(*collate)(const char *collation, const char *expression);
    /* Required. A set of Ignored. `collation` is not NULL. */
    guint (*collation_ignores)(const char *collation);
    /* Standard. What type_read_key() selects under IGNORES_CASE, without and with IGNORES_PADDING
     * (text). */
    const char *text_key;
    const char *padded_text_key;
    /* Standard. The aggregate for the least text under `byte_collation` (text). */
    const char *least_text;

    /* ---- Expressions ---- */

    /* Standard. Holds if both are equal or both NULL (a, b, a, b). */
    const char *same;
    /* Standard. A quotient as a double, or NULL (dividend, divisor). */
    const char *ratio;
    /* Standard. A rounded number (number, digits). */
    const char *round;
    /* Standard. The calendar days between two dates (later, earlier). */
    const char *days_between;
    /* Standard. A moment without its time (moment). */
    const char *start_of_day;
    /* Standard. What follows a date to test that it is NULL; no format. */
    const char *date_is_null;
    /* Required. The moment of a Unix time (seconds). */
    const char *from_unix;
    /* Required. A stored date as a moment, or NULL if it is no real one (date, date). */
    const char *valid_moment;
    /* Patterns of formula_fill(). Those that SERVER_STANDARD lacks are required. */
    const char *formulas[N_FORMULAS];
    /* A path does not find a key of JSON that is spelled with escapes. */
    gboolean json_keys_as_spelled;

    /* ---- Tables and views ---- */

    /* Standard. Makes a table for `load` (table, definitions, CATALOG_LOADED_MARK). */
    const char *create_loaded;
    /* Puts the mark on it, if that statement cannot (table, CATALOG_LOADED_MARK). */
    const char *mark_loaded;
    /* As type_row_key_beside(), for a key called `name`. */
    char *(*row_key)(Dialect dialect, const char *name);
    /* Standard. Changes a column's type (schema, table, column, type). */
    const char *retype_column;
    /* Standard. Updates the statistics (schema, table). */
    const char *analyze;
    /* The same for a temporary table, if the server would plan badly without them (table). */
    const char *analyze_temporary;
    /* Standard. Removes all rows (table). */
    const char *empty_table;
    /* An index is declared inside CREATE TABLE. */
    gboolean declares_indexes;
    /* How many characters of each an index on so many strings takes, if not all. */
    guint (*index_prefix)(guint n_strings);
    /* Standard. What follows a temporary table's columns, so that they take any text; no format. */
    const char *temporary_options;
    /* As ddl_create_temporary_as(), if CREATE TEMPORARY TABLE ... AS is not enough. */
    gboolean (*create_temporary_as)(Db *db, const char *table, const char *rows, GError **error);
    /* Standard. The first words of the statement that drops a temporary table; no format. */
    const char *drop_temporary;
    /* The format that makes or replaces a view (schema, name, query). Without it, a view is dropped
     * and made again. */
    const char *(*replace_view)(Dialect dialect);
    /* Required with CAPABILITY_VIEW_DEPENDENCIES. Gives the views that read a view (its SQL name).
     */
    const char *list_dependents;

    /* ---- Queries ---- */

    /* The table of one row, if WHERE needs a FROM. */
    const char *dual;
    /* Standard. What follows DESC to sort NULL last; no format. */
    const char *nulls_last;
    /* Standard. What follows SELECT to keep the joins in their order; no format. */
    const char *pin_joins;
    /* The server indexes the copy that it makes of a derived table with a LIMIT. */
    gboolean indexes_copies;
    /* An EXISTS among the conditions of the outermost query becomes a hash join. */
    gboolean hashes_exists;
    /* Standard. A query on rows that are spelled out (columns, rows, how many). The columns of the
     * rows are called column1, column2 and so on. */
    const char *inline_query;
    /* Appends the row with number `row`, from 0, to those rows, if they are no list for VALUES. */
    void (*add_inline_row)(Dialect dialect, GString *rows, guint row, GStrv constants);
    /* Gives one of their values the column's type, if not `cast`. */
    char *(*inline_value)(Dialect dialect, const Column *column, const char *value);

    /* ---- Recursion ---- */

    /* A recursive query may name itself only once, and all its branches must agree on the types. */
    gboolean strict_recursion;
    /* As depth_exceeds_default(), if the server limits the rounds. `too_deep` starts as FALSE. */
    gboolean (*exceeds_depth)(Db *db, const char *probe, gboolean *too_deep, GError **error);
    /* The statements of outgrown_add_check() and outgrown_add_comparison(), if a recursive view can
     * be outgrown. `check` is left as it is if the source has no such column. */
    gboolean (*outgrown_check)(Db *db, Location source, const char *column, const Column *holder,
                               char **check, GError **error);
    char *(*outgrown_comparison)(Dialect dialect, const char *schema, const char *view,
                                 const char *clause_view);

    /* ---- Scripts for the server's own client ---- */

    /* Standard. What a script starts with. */
    const char *script_start;
    /* Required. Runs the statements of `round`, and then again for as long as `condition` holds. */
    char *(*script_loop)(Dialect dialect, const char *round, const char *condition);
} Server;

/* The text for the members that are marked "Standard". */
extern const Server SERVER_STANDARD;

#define SERVER_SQL(dialect, member)                                                                \
    ((dialect).server->member != NULL ? (dialect).server->member : SERVER_STANDARD.member)

/* The table of servers. NULL for the position past the last. */
const Server *server_at(guint position);

/* Sets the server and the product of `dialect`, by the name that a driver gives for the server. */
gboolean server_identify(const char *reported, Dialect *dialect, GError **error);

/* The dialect of a script for `server`. */
Dialect server_usual_dialect(const Server *server);

/* Parts of the `formulas` of several servers. The second takes only days that exist, for a cast may
 * fail on any other. */
#define DECIMAL_PATTERN "'^ *[-+]?([0-9]{1,30}|[0-9]{0,30}[.][0-9]{1,30}) *$'"
#define MOMENT_PATTERN                                                                             \
    "'^((19|20)[0-9]{2}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0["      \
    "13578]|1[02])-31)"                                                                            \
    "|((19|20)(0[48]|[2468][048]|[13579][26])|2000)-02-29)"                                        \
    "([ T]([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,6})?)?)?$'"
#define DAY_NAMES                                                                                  \
    " WHEN 0 THEN 'Sunday' WHEN 1 THEN 'Monday' WHEN 2 THEN 'Tuesday' WHEN 3 THEN 'Wednesday'"     \
    " WHEN 4 THEN 'Thursday' WHEN 5 THEN 'Friday' WHEN 6 THEN 'Saturday' END"
