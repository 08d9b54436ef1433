/* Examples that belong together, such as the invoices of one customer. Where their labels go
 * together too, many examples are little more evidence than one. */
#pragma once

#include "fit/matrix.h"

typedef struct {
    guint count;
    guint n_examples;
    guint32 *of; /* by example: its cluster */
} Clusters;

/* Examples with equal `keys` are one cluster. They are numbered in the order of the keys. */
Clusters *clusters_new(const guint64 *keys, guint n_examples);
void clusters_free(Clusters *clusters);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Clusters, clusters_free)

/* How far a value follows the clusters. */
typedef struct {
    double correlation; /* between two examples of one cluster, from 0 to 1 */
    double deviations;  /* by how many of them that is above what chance gives */
} Dependence;

/* For being one of `members`, among `examples`. */
Dependence clusters_dependence(const Clusters *clusters, const Bitset *examples,
                               const Bitset *members);

/* The same without the two clusters that stand out most, unless they have most of the rarer side.
 * One bad branch among fifty is a finding, and does not make the others' rows depend on theirs. */
Dependence clusters_usual_dependence(const Clusters *clusters, const Bitset *examples,
                                     const Bitset *members);

/* The pairs of two different `examples` in one cluster, counted in both orders. */
double clusters_pairs(const Clusters *clusters, const Bitset *examples);

/* Kish's design effect: how many of `examples` are worth one independent example. */
double clusters_inflation(const Clusters *clusters, const Bitset *examples, double correlation);

/* The covariance of two `values` within one cluster, among `examples`. */
double clusters_covariance(const Clusters *clusters, const Bitset *examples, const double *values);

/* The correlation of a feature's bins within one cluster. */
double clusters_feature_correlation(const Clusters *clusters, const Feature *feature);
