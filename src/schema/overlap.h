/* What the data says about a join: how the values of a column lie among those of a key. */
#pragma once

#include "schema/schema.h"

enum { CONTAINED_PERCENT = 95 /* real data has a few orphans */ };

/* The distinct values in a column's sample, but for 0, -1 and '', which often mean "none". */
typedef struct {
    const Member *member;
    guint position;
    guint count;
    guint n_none;       /* the rows that hold one of those, or NULL */
    GPtrArray *probed;  /* a spread of the values, to be looked for */
    GArray *numbers;    /* all of them in order, as doubles; empty if they are no numbers */
    double step;        /* the greatest number that divides all their differences */
    gboolean is_flag;   /* it holds 0 and 1, and nothing else */
    gboolean is_varied; /* it is text or bytes too long to be another column's by chance */
} Values;

/* Reads the member's sample, if that has not been done. */
Values *values_read(const Schema *schema, guint member, guint position, GError **error);
void values_free(Values *values);

/* Whether a column of whole numbers is unique, and mostly one more than in the row before. */
gboolean overlap_is_serial(const Survey *survey, guint column);

/* How a column's values would lie in a key, if they are in it. */
typedef struct {
    double span;         /* the share of the key's values between their least and their greatest */
    gboolean is_whole;   /* they are nearly as many as the key's */
    gboolean is_telling; /* chance would not put them there, as it does small whole numbers */
} Overlap;

Overlap overlap_measure(const Values *column, const Values *key);

typedef struct {
    guint64 n_probed;
    guint64 n_found;
} Matches;

static inline gboolean matches_reach(Matches matches, guint percent)
{
    return matches.n_probed > 0 && 100 * matches.n_found >= percent * matches.n_probed;
}

/* Asks the server how many of some values are in a column of `parent`. */
gboolean overlap_ask(Db *db, const GPtrArray *values, const Relation *parent, guint position,
                     Matches *matches, GError **error);

/* Looks for the column's probed values in the key. With `collates`, text that the key spells
 * otherwise is left for the server to compare. */
gboolean overlap_match_values(Db *db, const Values *column, const Values *key, gboolean collates,
                              Matches *matches, GError **error);

/* Asks the server for the parents of some distinct rows of any join. */
gboolean overlap_match_rows(const Schema *schema, const Property *join, Matches *matches,
                            GError **error);
