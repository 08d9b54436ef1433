/* A schema as discovery sees it: tables with their usable columns and keys, and the joins between.
 */
#pragma once

#include "db/survey.h"
#include "logic/task.h"

typedef struct {
    Relation *relation;   /* the columns that a rule could use */
    GArray *keys;         /* ColumnList; the primary key first */
    GPtrArray *skipped;   /* the names of the other columns */
    Column generated_key; /* as in Table */
    Survey *survey;       /* NULL until it is needed */
    gboolean is_view;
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
    GPtrArray *members;    /* the `line` of a ColumnList is a position in here */
    GArray *joins;         /* Property */
    GPtrArray *unreadable; /* the names of the tables and views that the server refuses to show */
    guint subject;         /* the member whose rows are the examples; discovery sets it */
    const Notes *notes;    /* hears of doubtful joins; discovery sets it, and it may be NULL */
} Schema;

/* Reads the catalog's tables, keys and foreign keys. hornview's own objects are left out. */
Schema *schema_read(Db *db, GError **error);
void schema_free(Schema *schema);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Schema, schema_free)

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

/* The member's sample, which is read on the first call. */
const Survey *member_survey(Member *member, Db *db, GError **error);

/* Whether the column alone is one of the member's keys. */
gboolean member_has_key(const Member *member, guint column);

/* Whether a join has the column on its referring side, or on either. */
gboolean schema_refers(const Schema *schema, guint member, guint column);
gboolean schema_joins(const Schema *schema, guint member, guint column);
