/* A join path: the rows that each example reaches, and the values that such a row has.
 *
 * A path's *spine* leads from the example's own row to a table of which it has many rows. From the
 * spine hang *look-ups*: parents and the like, of which a row has at most one. So "the items of a
 * customer's orders" is a path, and the product of each item is a look-up on it. The root path is
 * the example's row with its look-ups. */
#pragma once

#include "cover/dictionary.h"
#include "logic/task.h"

enum { LINK_LIMIT = 2 * PROPERTY_COLUMN_LIMIT, HOP_LIMIT = 32, RESULT_VARIABLES = 3 };

/* A column of a hop's table that must equal one of an earlier hop's. */
typedef struct {
    guint column;
    guint from;
    guint from_column;
} Link;

/* One table on a path. Hop 0 is the example's own row. */
typedef struct {
    const TaskLine *line;
    const Property *join; /* by which it is entered */
    gboolean up;          /* from the child to the parent */
    gboolean many;
    guint n_links;
    Link links[LINK_LIMIT]; /* the first tells which hop it comes from */
    int dated;              /* the column that must be before the example's date, or -1 */
    guint before;           /* the column of hop 0 that has that date */
} Hop;

/* The link that sets a column of the hop, or NULL. */
const Link *hop_link(const Hop *hop, guint column);

typedef enum {
    FIELD_NUMBER,
    FIELD_DATE,
    FIELD_DAYS,     /* from the column to a date of the example's */
    FIELD_CATEGORY, /* the place of the column's value among `categories`, or their number if it is
                       rare */
    FIELD_NULLNESS, /* 1 if the column is NULL, else 0 */
    FIELD_PRESENCE, /* 0 if the look-up finds a row */
    FIELD_KEY,      /* only for counting distinct values */
    FIELD_SAME,     /* 1 if the column equals another, and 0 if it differs */
    FIELD_LATEST,   /* 1 if no other row of the example's has a later date in the column */
    FIELD_FIRST,    /* likewise, an earlier one */
} FieldKind;

/* A number that each row of a path has, or NULL. A look-up that finds no row gives NULL in all its
 * fields. */
typedef struct {
    FieldKind kind;
    guint hop;
    guint column;
    guint other_hop; /* for FIELD_DAYS and FIELD_SAME: the second column */
    guint other;
    guint variable;     /* that stands for it in the path's literals */
    GArray *categories; /* Code, the commonest first; NULL until the path is opened */
} Field;

typedef struct Path Path;
struct Path {
    const Task *task;
    const Path *parent; /* whose spine this one's extends; NULL for the root */
    guint n_hops;
    guint n_spine; /* the first hops */
    Hop hops[HOP_LIMIT];
    Literal *literals[HOP_LIMIT];
    int as_of;               /* a column of hop 0, or -1 */
    GArray *fields;          /* Field */
    guint result;            /* the first of RESULT_VARIABLES that no literal or field has */
    gboolean lacks_days;     /* it has too many dates for a field between every two */
    gboolean lacks_pairs;    /* it has too many like columns for a FIELD_SAME between every two */
    gboolean lacks_extremes; /* it has too many columns for a rule to name a second row */
    gboolean shared;         /* several examples may reach the same rows */
    double fan_out;          /* about how many rows an example has, by the tables' sizes */
};

/* Gives a path whose hops are set its literals. */
void path_make_literals(Path *path);
void path_free(Path *path);

/* How many variables its literals will have, at most. */
guint path_variables(const Path *path);

static inline Field *path_field(const Path *path, guint position)
{
    return &g_array_index(path->fields, Field, position);
}

static inline const Column *path_column(const Path *path, guint hop, guint column)
{
    return &path->hops[hop].line->relation->columns[column];
}

/* The column that holds a field's values; COMPUTED_COLUMN for a count of days. */
const Column *field_column(const Path *path, const Field *field);

/* Whether a field belongs to the last hop of the spine or to a look-up from there. The others
 * belong to a shorter path too. */
gboolean field_is_at_end(const Path *path, const Field *field);

/* The days from the date of the spine's last dated row to the example's, or NULL. */
const Field *path_age(const Path *path);

/* Whether its rows are the example's peers, and the example itself among them. */
gboolean path_reaches_example(const Path *path);

/* A bit for the hop, and for each look-up on the way to it. */
guint32 path_way_to(const Path *path, guint hop);

/* The same for all that a field is read from. */
guint32 field_hops(const Path *path, const Field *field);

static inline gboolean field_is_extreme(const Field *field)
{
    return field->kind >= FIELD_LATEST;
}

/* Appends a hop's literal, and the test that keeps it before the example's date. */
void path_write_hop(const Path *path, guint hop, Body *body);

/* Appends the spine without hop 0, and the look-ups that have a bit in `hops`. */
void path_write_hops(const Path *path, guint32 hops, Body *body);

/* Appends what computes a field, if anything does and it is not there yet. */
void path_write_field(const Path *path, const Field *field, Body *body);

/* "orders > item", or "orders > item.price" with a field. The caller frees it. */
char *path_name(const Path *path, const Field *field);
