/* The number that --value predicts. The rows in which it is above its mean are the positives. */
#pragma once

#include "base/notes.h"
#include "db/db.h"
#include "logic/task.h"

/* Of the rows that may be examples. */
typedef struct {
    guint64 count;
    guint64 n_nulls;
    double least;
    double most;
    double mean;
    double lower_mean; /* of those up to the mean */
    double upper_mean;
    double squares; /* of their distances from the mean */
} Amounts;

/* An expression that the server refuses, that is no number or that never varies is bad input. */
gboolean amounts_read(Db *db, const Subject *subject, const Relation *table, Amounts *amounts,
                      GError **error);

/* Warns of rows that have no value, and of one that dwarfs all others. */
void amounts_review(const Amounts *amounts, const Subject *subject, const Notes *notes);

/* SQL for the value, as a number that no server sums or compares as text. The caller frees it. */
char *amounts_sql(const Subject *subject);

/* The condition that the value is above `cut`, interned. */
const char *amounts_condition(const Subject *subject, double cut);

/* Reads one value as the server has sent it. */
gboolean amounts_parse(const Subject *subject, const char *text, double *amount, GError **error);
