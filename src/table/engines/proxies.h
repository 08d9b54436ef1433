/* Examples that have the same parent reach the same rows through it: all players of a team reach
 * its matches. Those rows are joined and summed up for one of them, the *proxy* of the others. */
#pragma once

#include "cover/coded.h"
#include "table/path.h"

#define NO_ROW G_MAXUINT32

/* Both are by example, and NULL if each stands for itself. */
typedef struct {
    guint32 *of;         /* its proxy, which is itself or an earlier one */
    guint32 *stands_for; /* the examples whose proxy it is */
} Proxies;

/* `rows` has each example's row in `table`, or NO_ROW. */
Proxies proxies_find(const Path *path, const CodedTable *table, const guint32 *rows,
                     guint n_examples);
void proxies_clear(Proxies *proxies);

static inline guint32 proxies_weight(const Proxies *proxies, guint example)
{
    return proxies->stands_for != NULL ? proxies->stands_for[example] : 1;
}

/* Gives each example the value of its proxy. */
void proxies_hand_on(const Proxies *proxies, double *values, guint n_examples);
