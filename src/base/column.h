/* What a column holds and how its values compare: shared by the catalog and the logic. */
#pragma once

#include <glib.h>

typedef enum {
    COLUMN_UNKNOWN, /* not resolved yet, or always NULL */
    COLUMN_TEXT,
    COLUMN_BINARY, /* a short byte string, spelled in hexadecimal */
    COLUMN_INTEGER,
    COLUMN_DECIMAL,
    COLUMN_FLOAT, /* four bytes */
    COLUMN_DOUBLE,
    COLUMN_DATE,
    COLUMN_DATETIME,
    COLUMN_TIME,   /* of day, or a duration */
    COLUMN_OPAQUE, /* a blob, geometry or document: no rule can use it */
} ColumnType;

/* Only columns of one kind join or compare. */
typedef enum { KIND_NONE, KIND_TEXT, KIND_BYTES, KIND_NUMBER, KIND_DATE, KIND_TIME } ValueKind;

/* Where the dates of a column come from, if the server cannot compare them as they are stored. */
typedef enum {
    DATES_AS_STORED,
    DATES_CHECKED,   /* dates among other values: text in any ISO spelling, zero dates, infinity */
    DATES_FROM_UNIX, /* seconds or milliseconds since 1970, with 0 for none */
    DATES_FIXED,     /* from no column: every row has `moment` */
} DateSource;

typedef struct Formula Formula;

/* Plain data: every string is interned, and a formula is never freed. */
typedef struct {
    const char *name;
    ColumnType type;
    guint width; /* characters of text, or digits before the point; 0 for no limit */
    guint scale; /* digits after the point, of a number or of seconds */
    gboolean nullable;
    gboolean is_unsigned;
    gboolean converted; /* SQL converts it first: text to `collation`, BIT and YEAR to numbers */
    /* Names the equality that text obeys: a collation on MySQL and SQLite, a type such as "uuid" on
     * PostgreSQL. NULL for plain comparison of bytes. */
    const char *collation;
    const char *type_name; /* the argument type that a task gives it, or NULL for any */
    gboolean verbatim;     /* its dates are text, and equal only if spelled alike, as on SQLite */
    gboolean invisible;    /* SELECT * leaves it out */
    gboolean unindexed;    /* no index is known that finds a table's rows by it */
    gboolean computed;     /* by an aggregate or days_between, so in no table */
    DateSource date_source;
    gboolean drops_time; /* a date is read as the start of its day */
    const char *moment;  /* for DATES_FIXED: a canonical date, or NULL for the time of the query */
    gboolean holds_json; /* it is of a JSON type, and opaque until type_open_document() */
    const Formula *formula; /* how it is derived from stored columns, or NULL */
} Column;

/* The column of every computed value. */
extern const Column COMPUTED_COLUMN;

ValueKind column_kind(const Column *column);

/* "text", "a number" and so on, for messages. */
const char *column_kind_name(const Column *column);

/* Whether the values are numbers or dates. */
gboolean column_is_ordered(const Column *column);

/* Fails if no rule can use the column, which is in `table`. */
gboolean column_check_usable(const Column *column, const char *table, GError **error);

/* Whether one variable may stand in both columns. */
gboolean column_joins(const Column *a, const Column *b);

/* The collation under which text of collations `a` and `b` is compared. */
const char *collation_common(const char *a, const char *b);

/* Makes SQL compare a text column under `collation`. */
void column_collate(Column *column, const char *collation);

/* Makes the column one of dates, which are read from its stored values. */
void column_read_as_dates(Column *column, DateSource source);

/* Widens `column` so that it also holds every value of `other`, which is of the same kind. */
void column_widen(Column *column, const Column *other);

/* Orders two canonical values of `column`, as strcmp() does. */
int column_compare(const Column *column, const char *a, const char *b);

/* A FLOAT that was written as 0.067 holds 0.06700000166893005. Rules name the first, the constant;
 * servers compare the second, the stored value. For other types the two are the same. The caller
 * frees the result. */
char *column_stored_value(const Column *column, const char *constant);
char *column_constant(const Column *column, const char *stored);

/* The canonical spelling of what a person wrote for a value of `column`, or NULL if it is none. */
char *column_read_constant(const Column *column, const char *text);

/* The canonical spelling of a time such as 9:00 or -100:00:00.50: hours in two digits or more,
 * minutes, seconds, and a fraction without zeros at its end. NULL if `text` is no time. */
char *column_canonical_time(const char *text);
