/* A schema as discovery sees it: tables with their usable columns and keys, and the joins between.
 */
#pragma once

#include "db/catalog.h"
#include "db/foreign_keys.h"
#include "db/survey.h"
#include "logic/task.h"
#include "schema/omissions.h"

enum { MEMBER_COLUMN_LIMIT = ARITY_LIMIT - 1 };

typedef struct {
    Relation *relation; /* the columns that a rule could use */
    Location location;
    GArray *keys;         /* ColumnList; the primary key first */
    GPtrArray *skipped;   /* the names of the columns whose type no rule can use ... */
    GPtrArray *surplus;   /* ... and of those for which there is no room */
    Column generated_key; /* as in Table */
    Survey *survey;       /* NULL until it is needed */
    gboolean is_view;
    gboolean is_named; /* it is in another schema, and the user has asked for it */
    gboolean is_empty; /* a table without rows; a view is not asked */

    /* Filled in by discovery. */
    guint modes[ARITY_LIMIT];
    guint reading_modes[ARITY_LIMIT];    /* d, u, w and p, which say how to read a column and not to
                                            test it */
    const char *hidden[ARITY_LIMIT];     /* why rules may not see a column, or NULL */
    const char *superseded[ARITY_LIMIT]; /* why they see only what is derived from it, or NULL */
} Member;

typedef struct {
    Db *db;
    char *mentioned;        /* as given to schema_read(), in lower case */
    GPtrArray *members;     /* the `line` of a ColumnList is a position in here */
    GArray *joins;          /* Property */
    Omissions *passed_over; /* what is no member or join, though a user may expect it to be */
    GArray *neighbours; /* Location: the tables of the members' other schemas that are no members */
    guint subject;      /* the member whose rows are the examples; discovery sets it */
    const Notes *notes; /* hears of doubtful joins; discovery sets it, and it may be NULL */
} Schema;

/* Reads the working schema's tables, keys and foreign keys. hornview's own objects are left out. An
 * empty table gets its columns only if its name occurs in `mentioned`, or that is NULL. Such names
 * also decide which columns of a very wide table are kept. */
Schema *schema_read(Db *db, const char *mentioned, GError **error);
void schema_free(Schema *schema);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Schema, schema_free)

/* Makes a member of a table whose columns have been read. */
gboolean schema_add_table(Schema *schema, const Table *table, GError **error);

/* Reads a listed table and adds it, unless it is hornview's own or the server refuses. */
gboolean schema_try_table(Schema *schema, Table *table, GError **error);

/* Adds it as a join, if both its tables are members. */
void schema_add_foreign_key(Schema *schema, const ForeignKey *key);

/* The position of the member that is there, or -1. */
int schema_locate(const Schema *schema, Location location);

static inline Member *schema_member(const Schema *schema, guint position)
{
    return schema->members->pdata[position];
}

/* The position of a table or column. An unknown one is -1, and an error that suggests the nearest.
 */
int schema_find(const Schema *schema, const char *table, GError **error);
int member_column(const Member *member, const char *name, GError **error);

/* As survey_take(), for any relation. */
Survey *schema_survey(Db *db, const Relation *relation, const char *spread_by, guint limit,
                      GError **error);

/* The key over whose range a sample is spread, or NULL. */
const char *member_spreading_key(const Member *member);

/* The member's sample, which is read on the first call. */
const Survey *member_survey(Member *member, Db *db, GError **error);

/* The primary key, or else the first unique one; NULL if it has none. */
static inline const ColumnList *member_first_key(const Member *member)
{
    return member->keys->len > 0 ? &g_array_index(member->keys, ColumnList, 0) : NULL;
}

/* Whether the column alone is one of the member's keys. */
gboolean member_has_key(const Member *member, guint column);

/* Whether a join has the column on its referring side, or on either. */
gboolean schema_refers(const Schema *schema, guint member, guint column);
gboolean schema_joins(const Schema *schema, guint member, guint column);
