/* The first pass of a load: which tables the files fill, and with what columns. It writes nothing.
 */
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
    Place place;       /* of its first record */
    GPtrArray *header; /* interned names, or NULL */
    gboolean header_guessed;
    gboolean from_csv;
    gboolean has_semicolons;
    gboolean doubted;  /* there has been a warning about one of its facts */
    Profile *profiles; /* by column */
    guint64 n_rows;
};

typedef struct {
    const Store *store;
    const LoadSettings *settings;
    GPtrArray *files;        /* DataFile */
    GPtrArray *destinations; /* in order of appearance */
    GHashTable *by_name;
    GHashTable *by_folded_name; /* see dialect_fold_name() */
    GHashTable *by_predicate;   /* an array of the destinations of each indicator */
} LoadPlan;

/* Reads the DataFiles through. Their rules go to `on_rule`. */
LoadPlan *load_plan_new(const Store *store, const LoadSettings *settings, GPtrArray *files,
                        StatementFunc on_rule, void *rule_data, GError **error);

/* Gives each table its columns. Until then, a profile's spelling may be changed. */
gboolean load_plan_settle(const LoadPlan *plan, GError **error);

void load_plan_free(LoadPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LoadPlan, load_plan_free)

/* Reads the files again, and passes on each row with its table. Headers are left out. */
typedef gboolean (*LoadRowFunc)(Destination *destination, const Record *record, gboolean is_csv,
                                void *data, GError **error);
gboolean load_plan_replay(LoadPlan *plan, LoadRowFunc on_row, void *data, GError **error);
