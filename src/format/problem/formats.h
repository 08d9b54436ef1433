/* The formats of other learners. Each is one reader, and one line in the table of formats.c. */
#pragma once

#include "format/problem/problem.h"

/* Fills in a new problem from its entry file, and warns of all that it does not carry over. */
typedef gboolean (*ProblemReader)(Problem *problem, GError **error);

gboolean aleph_read(Problem *problem, GError **error);
gboolean aleph_read_single_file(Problem *problem, GError **error);
gboolean boostsrl_read(Problem *problem, GError **error);
gboolean foil_read(Problem *problem, GError **error);
gboolean popper_read(Problem *problem, GError **error);

/* The reader for a file that is the entry to a problem, going by its name and its first lines.
 * NULL for any other file, and for a pipe, which could not be read again. */
ProblemReader problem_reader_for(const char *path, const char *encoding);
