/* What a load is to do: which tables its files fill, and with what columns. */
#pragma once

#include "db/catalog.h"
#include "format/data/data_file.h"
#include "load/profile.h"
#include "store/store.h"

typedef enum { DECIMAL_AUTO, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;
typedef enum { ORDER_AUTO, ORDER_YMD, ORDER_DMY, ORDER_MDY, ORDER_NONE } DateOrder;

typedef struct {
    const char *as;           /* the table for all the rows, in place of tbl_<predicate>_<n>Args */
    const char *negatives_as; /* the table for `:- fact.` lines */
    Toggle header;
    gboolean append;
    gboolean replace;
    const char *encoding;
    DecimalMark decimal;
    DateOrder date_order;
    const char *markers;  /* of missing values, separated by commas */
    const char *task_out; /* for the task file of another learner's problem */
} LoadSettings;

typedef struct Destination Destination;
struct Destination {
    Table *table;      /* as it is to be */
    Table *existing;   /* what has that name now, or NULL */
    Destination *twin; /* whose columns it takes: negatives follow the positives */
    const char *predicate;
    guint arity;
    Place place;               /* of its first record */
    GPtrArray *header;         /* interned names, or NULL */
    GHashTable *guessed_names; /* the same as a set, if it is a guess that they are a header */
    gboolean from_sheet;
    gboolean has_semicolons;
    gboolean doubted;  /* there has been a warning about one of its facts */
    Profile *profiles; /* by column */
    guint64 n_rows;
};

/* The one whose profiles it goes by. */
static inline const Destination *destination_model(const Destination *destination)
{
    return destination->twin != NULL ? destination->twin : destination;
}

/* The lines on which the rows of a sheet start that are no data; 0 for none. */
typedef struct {
    guint units_line;
    guint totals_line;
} LeftOut;

typedef struct {
    const Store *store;
    const LoadSettings *settings;
    GPtrArray *files;        /* DataFile */
    LeftOut *left_out;       /* by file */
    GPtrArray *destinations; /* in order of appearance */
    guint n_columns;         /* of them all */
    GHashTable *by_name;
    GHashTable *by_folded_name; /* see dialect_fold_name() */
    GHashTable *by_predicate;   /* an array of the destinations of each indicator */
} LoadPlan;

/* A plan with no tables yet. load/passes.h finds them. */
LoadPlan *load_plan_new(const Store *store, const LoadSettings *settings, GPtrArray *files);
void load_plan_free(LoadPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LoadPlan, load_plan_free)

/* Adds the table `name`, which is interned, for its first record. Fails if the name is taken. */
Destination *load_plan_add(LoadPlan *plan, const char *name, const Record *record, GError **error);

/* Pairs a table with an earlier one of its predicate, if there is one. Positives and negatives
 * then share their profiles, so that their columns get the same types. */
void load_plan_find_twin(const LoadPlan *plan, Destination *destination);

/* tbl_parent_2Args for a predicate's facts, and vw_parent_2Args for its rules. */
const char *load_table_name(const char *predicate, guint arity);
const char *load_view_name(const char *predicate, guint arity);
