/* The files of statements that a problem has: read once to learn what is in them, and again for
 * their rows. */
#pragma once

#include "format/problem/problem.h"

/* The interned path of the file called `name` plus `suffix`, taken from the folder of the file
 * `neighbour`. NULL if there is none. */
const char *problem_file_beside(const char *neighbour, const char *name, const char *suffix);

/* Adds a file unless the problem has it in that role. `place` is where it is asked for. */
gboolean problem_add_file(Problem *problem, ProblemFile file, Place place, GError **error);

/* The Sorter for plain Prolog. */
Role problem_sort_prolog(Sorting *sorting, Statement *statement);

/* Follows a directive that consults files, skips a declaration, and warns of any other. */
gboolean problem_take_prolog_directive(Problem *problem, const Statement *statement,
                                       GError **error);

/* What problem_scan() asks of a format. */
typedef struct {
    StatementFunc take_directive; /* it may add files */
    /* Makes the target for the first example of a predicate that has none. If it makes none
     * and does not fail, the example is left out. */
    gboolean (*add_target)(const char *indicator, Place place, void *data, GError **error);
    const char *name; /* of the tables of examples; NULL for their predicate's */
    void *data;
} ProblemScan;

/* Reads all the files. Gives each target its tables, and finds what SQL cannot express. */
gboolean problem_scan(Problem *problem, const ProblemScan *format, GError **error);

/* The rows and rules of a problem that has been read, as one file. The problem must outlive it. */
DataFile *problem_data_file(Problem *problem);
