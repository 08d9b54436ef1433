/* Reads a file in FOIL's format: its types, its relations and its test cases. */
#pragma once

#include "format/problem/problem.h"

typedef struct {
    const char *name; /* all strings here are interned */
    Place place;
    gboolean continuous;
    gboolean has_words;   /* so that none of its values is loaded as a number */
    GPtrArray *values;    /* as declared */
    GHashTable *declared; /* the same, as a set */
    GHashTable *used;     /* those in some relation's positive tuples */
    GPtrArray *constants; /* the values that a rule may name */
} FoilType;

typedef struct {
    const char *name;
    Place place;
    gboolean is_target;
    GPtrArray *types; /* FoilType, by argument */
    GStrv keys;       /* each has '#' or '-' for each argument; there is one at least */
    GArray *tuples[N_EXAMPLE_ROLES]; /* Cell, row after row */
    GArray *tests[N_EXAMPLE_ROLES];
} FoilRelation;

typedef struct {
    GPtrArray *types;
    GPtrArray *relations;
} FoilFile;

FoilFile *foil_file_read(Source *source, GError **error);
void foil_file_free(FoilFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FoilFile, foil_file_free)

/* A value of the type, as it is to be loaded. */
Cell foil_type_cell(const FoilType *type, const char *value);
