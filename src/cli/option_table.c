#include "cli/option_table.h"

#include <stddef.h>

#include "db/capability.h"
#include "format/rules/rules.h"

enum {
    COUNT_LIMIT = G_MAXINT32,
    PORT_LIMIT = 65535,
    THREAD_LIMIT = 256,
    BEAM_LIMIT = 10000,
    FOLD_LIMIT = 1000
};

static const char *engine_name(guint value)
{
    static const char *const names[] = {"auto", "sql", "memory", NULL};
    return names[value];
}

static const char *format_name(guint value)
{
    static const char *const names[] = {"text", "json", "sql", "prolog", "csv", NULL};
    return names[value];
}

static const char *dialect_choice(guint value)
{
    return value == 0 ? "same" : dialect_family_name(value - 1);
}

static const char *decimal_name(guint value)
{
    static const char *const names[] = {"auto", "point", "comma", NULL};
    return names[value];
}

static const char *date_order_name(guint value)
{
    static const char *const names[] = {"auto", "ymd", "dmy", "mdy", "none", NULL};
    return names[value];
}

static const char *split_name(guint value)
{
    return SPLIT_NAMES[value];
}

static const char *algorithm_name(guint value)
{
    return STRATEGIES[value].name;
}

static const char *score_name(guint value)
{
    return value == 0 ? "auto" : SCORES[value - 1].name;
}

#define OPTION(name, letter, group, kind, field, value_name, ...)                                  \
    {                                                                                              \
        name, letter, GROUP_##group, OPTION_##kind, offsetof(Settings, field), value_name,         \
            .help = __VA_ARGS__                                                                    \
    }

const Option OPTIONS[] = {
    OPTION("host", 'h', CONNECTION, TEXT, connection.host, "HOST", "MySQL server"),
    OPTION("port", 'P', CONNECTION, COUNT, connection.port, "PORT", "its TCP port", 0, PORT_LIMIT),
    OPTION("socket", 'S', CONNECTION, BYTES, connection.socket, "FILE", "its socket"),
    OPTION("user", 'u', CONNECTION, TEXT, connection.user, "USER", "user name"),
    OPTION("password", 'p', CONNECTION, PASSWORD, connection.password, "PASSWORD",
           "asked for if not given"),
    OPTION("database", 'D', CONNECTION, TEXT, connection.database, "NAME",
           "database, or PostgreSQL schema; overrides the task's"),
    OPTION("defaults-file", 0, CONNECTION, BYTES, connection.defaults_file, "FILE",
           "read only this MySQL option file"),
    OPTION("defaults-extra-file", 0, CONNECTION, BYTES, connection.defaults_extra_file, "FILE",
           "read this option file too"),
    OPTION("defaults-group-suffix", 0, CONNECTION, TEXT, connection.defaults_group_suffix, "TEXT",
           "also read the groups with this suffix"),
    OPTION("login-path", 0, CONNECTION, TEXT, connection.login_path, "NAME",
           "a login that mysql_config_editor has stored"),
    OPTION("no-defaults", 0, CONNECTION, FLAG, connection.no_defaults, NULL,
           "read no MySQL option file"),
    OPTION("ssl-mode", 0, CONNECTION, CHOICE, connection.ssl_mode, "MODE", "one of",
           .choice = db_ssl_mode_name),
    OPTION("ssl-ca", 0, CONNECTION, BYTES, connection.ssl_ca, "FILE",
           "trusted certificate authorities"),
    OPTION("ssl-capath", 0, CONNECTION, BYTES, connection.ssl_capath, "FOLDER", "a folder of them"),
    OPTION("ssl-cert", 0, CONNECTION, BYTES, connection.ssl_cert, "FILE", "client certificate"),
    OPTION("ssl-key", 0, CONNECTION, BYTES, connection.ssl_key, "FILE", "its private key"),
    OPTION("ssl-cipher", 0, CONNECTION, TEXT, connection.ssl_cipher, "LIST", "allowed ciphers"),
    OPTION("ssl-crl", 0, CONNECTION, BYTES, connection.ssl_crl, "FILE", "revoked certificates"),
    OPTION("server-public-key-path", 0, CONNECTION, BYTES, connection.server_public_key, "FILE",
           "the server's RSA key, for a password without TLS"),
    OPTION("get-server-public-key", 0, CONNECTION, TOGGLE, connection.get_server_public_key, NULL,
           "ask the server for that key"),
    OPTION("odbc", 0, CONNECTION, BYTES, connection.odbc, "STRING",
           "connect through ODBC: a DSN or a connection string"),
    OPTION("sqlite", 0, CONNECTION, BYTES, connection.sqlite, "FILE",
           "use an SQLite file, and no server"),
    OPTION("statement-timeout", 0, CONNECTION, DURATION, connection.statement_timeout, "TIME",
           "fail if a statement takes longer; 0 for never (30m)"),
    OPTION("max-load", 0, CONNECTION, LIST, connection.max_load, "VARIABLE=N",
           "pause while a status variable is higher, as in Threads_running=25"),
    OPTION("max-lag", 0, CONNECTION, DURATION, connection.max_lag, "TIME",
           "pause while the server or a --replica lags more"),
    OPTION("log-sql", 0, CONNECTION, BYTES, connection.log_sql, "FILE",
           "append every statement to this file"),
    OPTION("config", 0, CONNECTION, CONFIG, connection, "FILE",
           "read options from an ini file; flags override it"),

    OPTION("as", 0, LOAD, TEXT, load.as, "TABLE", "put the rows in this table"),
    OPTION("negatives-as", 0, LOAD, TEXT, load.negatives_as, "TABLE",
           "put the ':- fact.' lines in this table"),
    OPTION("header", 0, LOAD, TOGGLE, load.header, NULL,
           "whether the first row or fact names the columns"),
    OPTION("append", 0, LOAD, FLAG, load.append, NULL, "add to tables that exist"),
    OPTION("replace", 0, LOAD, FLAG, load.replace, NULL, "replace tables and rules that exist"),
    OPTION("decimal", 0, LOAD, CHOICE, load.decimal, "MARK",
           "in CSV numbers:", .choice = decimal_name),
    OPTION("date-order", 0, LOAD, CHOICE, load.date_order, "ORDER",
           "of day, month and year in CSV:", .choice = date_order_name),
    OPTION("null", 0, LOAD, LIST, load.markers, "WORDS",
           "what marks a missing value in CSV (?, NULL, N/A and the like)"),
    OPTION("task-out", 0, LOAD, BYTES, load.task_out, "FILE",
           "write another learner's problem as a task file"),
    OPTION("encoding", 0, FILES, TEXT, load.encoding, "NAME",
           "of input files that have no byte-order mark (UTF-8)"),

    OPTION("table", 0, TABLE, TEXT, table.table, "TABLE",
           "learn about this table's rows, with no task file"),
    OPTION("positive", 0, TABLE, TEXT, table.positive, "CONDITION",
           "true for the positive rows, false for the negative"),
    OPTION("class", 0, TABLE, TEXT, table.class_column, "COLUMN",
           "in place of --positive: predict this column"),
    OPTION("value", 0, TABLE, TEXT, table.value, "EXPRESSION",
           "in place of --positive: predict this number"),
    OPTION("where", 0, TABLE, TEXT, table.where, "CONDITION", "look only at these rows"),
    OPTION("train-where", 0, TABLE, TEXT, table.train_where, "CONDITION",
           "learn only from these rows; the views judge all"),
    OPTION("key", 0, TABLE, LIST, table.key, "COLUMNS", "what identifies a row (the primary key)"),
    OPTION("as-of", 0, TABLE, TEXT, table.as_of, "COLUMN|DATE",
           "see only the related rows that are dated before it"),
    OPTION("exclude", 0, TABLE, LIST, table.exclude, "T[.C]",
           "hide a table or column; may be repeated"),
    OPTION("include", 0, TABLE, LIST, table.include, "T[.C]",
           "use a view, SCHEMA.TABLE, or what was left out"),
    OPTION("join", 0, TABLE, LINES, table.joins, "T.C=T.C",
           "a column, and the key that it refers to; may be repeated"),
    OPTION("interactive", 0, DIALOGUE, FLAG, interactive, NULL,
           "pick the table, the condition and the columns in the terminal"),

    OPTION("into", 0, PLACE, TEXT, into, "SCHEMA",
           "where hornview's views and tables are (beside the data)"),
    OPTION("name", 0, PUBLISH, TEXT, name, "NAME",
           "the theory's name; its view is vw_NAME (the target's)"),
    OPTION("dry-run", 0, PUBLISH, FLAG, dry_run, NULL,
           "print the rules and the DDL, and write nothing"),
    OPTION("resume", 0, PUBLISH, FLAG, resume, NULL,
           "go on from the last rule (with --table, fold) that a crashed run finished"),
    OPTION("keep-candidates", 0, PUBLISH, FLAG, keep_candidates, NULL,
           "store every scored clause (with --table, the promising) in hornview_candidates"),
    OPTION("create-indexes", 0, PUBLISH, FLAG, create_indexes, NULL,
           "index join columns of tables that 'load' did not make"),

    OPTION("algorithm", 0, SEARCH, CHOICE, algorithm, "NAME",
           "the search:", .choice = algorithm_name),
    OPTION("score", 0, SEARCH, CHOICE, score, "NAME",
           "what makes a rule good:", .choice = score_name),
    OPTION("beam", 0, SEARCH, COUNT, beam, "N", "clauses refined at each step (10)", 1, BEAM_LIMIT),
    OPTION("max-depth", 0, SEARCH, COUNT, max_depth, "N",
           "literals in a rule, or conditions with --table (6; 12 if put together)", 1,
           RULE_LITERAL_LIMIT),
    OPTION("lookahead", 0, SEARCH, COUNT, lookahead, "N",
           "joins in a row that may gain nothing (2)", 0, RULE_LITERAL_LIMIT),
    OPTION("max-negatives", 0, SEARCH, COUNT, max_negatives, "N",
           "negatives that a rule may cover (no fixed limit)", 0, COUNT_LIMIT),
    OPTION("min-positives", 0, SEARCH, COUNT, min_positives, "N",
           "positives that a rule must add (2; 1 with --max-negatives)", 1, COUNT_LIMIT),
    OPTION("min-precision", 0, SEARCH, FRACTION, min_precision, "P",
           "with --table: the share of a rule's rows that must be positive (0)"),
    OPTION("scorecard", 0, SEARCH, TOGGLE, scorecard, NULL,
           "with --positive: also publish vw_NAME_scorecard, which ranks every row (on)"),
    OPTION("max-rules", 0, SEARCH, COUNT, max_rules, "N", "rules in the theory (no limit)", 1,
           COUNT_LIMIT),
    OPTION("from", 0, SEARCH, BYTES, from, "RULESFILE", "keep, repair and extend these rules"),
    OPTION("positives-only", 0, SEARCH, FLAG, positives_only, NULL,
           "the positives are a sample, so a tuple that is not listed may be true"),
    OPTION("invent", 0, SEARCH, FLAG, invent, NULL,
           "make up helper predicates where they shorten the theory"),
    OPTION("sprol-k", 0, SEARCH, COUNT, sprol.k, "N", "the size of sprol's population (50)", 1,
           BEAM_LIMIT),
    OPTION("sprol-alpha", 0, SEARCH, COUNT, sprol.alpha, "N",
           "renamings that it tries on a negative (50)", 1, COUNT_LIMIT),
    OPTION("sprol-beta", 0, SEARCH, COUNT, sprol.beta, "N", "and on a positive (50)", 1,
           COUNT_LIMIT),
    OPTION("sprol-r", 0, SEARCH, COUNT, sprol.r, "N", "its rounds for each rule (5)", 1,
           COUNT_LIMIT),
    OPTION("folds", 0, SEARCH, COUNT, folds, "N",
           "cross-validate; 0 for not at all (5 with --table, else 0)", 0, FOLD_LIMIT),
    OPTION("split", 0, SEARCH, CHOICE, split, "HOW",
           "how rows are held out:", .choice = split_name),
    OPTION("group", 0, SEARCH, LIST, group, "COLUMN",
           "hold out together the rows that share its value"),
    OPTION("negation", 0, TABLE, TOGGLE, negation, NULL,
           "allow negated literals and inequality (on with --table)"),
    OPTION("run-time", 0, SEARCH, DURATION, run_time, "TIME",
           "end the search after, say, 30s, 5m or 1h"),

    OPTION("sample", 0, SEARCH, COUNT, sample, "N",
           "search on so many examples, and recount on all (50000 with --table)", 2, COUNT_LIMIT),
    OPTION("replica", 0, ENGINE, SERVERS, replicas, "SERVER",
           "count on this HOST[:PORT], socket or ODBC string; may be repeated"),
    OPTION("engine", 0, ENGINE, CHOICE, engine, "NAME",
           "where rules are counted:", .choice = engine_name),
    OPTION("threads", 0, ENGINE, COUNT, threads, "N",
           "threads or connections (all cores; at most 4 connections)", 1, THREAD_LIMIT),
    OPTION("max-memory", 0, ENGINE, SIZE, max_memory, "SIZE",
           "for the memory engine, as in 512M or 4G (half of what is free)"),
    OPTION("seed", 0, ENGINE, COUNT, seed, "N", "for every random choice (1)", 0, G_MAXUINT),

    OPTION("dialect", 0, EXPORT, CHOICE, dialect, "NAME", "of the SQL:", .choice = dialect_choice),
    OPTION("with-data", 0, EXPORT, FLAG, with_data, NULL,
           "put the tables' rows into the Prolog, as facts"),
    OPTION("output", 'o', DOCUMENT, BYTES, output, "FILE",
           "write there, and not to standard output"),
    OPTION("no-samples", 0, REPORT, FLAG, no_samples, NULL, "show no rows of the data"),
    OPTION("run", 0, HISTORY, COUNT, run, "N", "show this run (the published one)", 1, COUNT_LIMIT),
    OPTION("compare", 0, HISTORY, TEXT, compare, "RUN",
           "compare with another run: its number, or 'previous'"),
    OPTION("max-drift", 0, CHECK, COUNT, max_drift, "POINTS",
           "by which precision or recall may fall, of 100 (5)", 0, 100),
    OPTION("format", 0, OUTPUT, CHOICE, format, "FORMAT",
           "of the result, the last three for export:", .choice = format_name),
    OPTION("quiet", 'q', OUTPUT, FLAG, quiet, NULL,
           "print only warnings and errors on standard error"),
    {.name = NULL},
};
