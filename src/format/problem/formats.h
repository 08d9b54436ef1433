/* The formats of other learners. Each is one ProblemFormat, and one line in PROBLEM_FORMATS. */
#pragma once

#include "format/problem/problem.h"

typedef struct {
    const char *entry; /* what a message calls its entry file */
    /* Whether the file is such an entry. `start` has its first lines, or is empty. */
    gboolean (*is_entry)(const char *path, const char *start);
    /* Fills in a new problem from its entry file, and warns of all that it does not carry over. */
    gboolean (*read)(Problem *problem, GError **error);
} ProblemFormat;

/* The first that takes a file for its entry gets it. */
#define PROBLEM_FORMATS(X)                                                                         \
    X(aleph_format)                                                                                \
    X(foil_format)                                                                                 \
    X(aleph_single_file_format)                                                                    \
    X(popper_format)                                                                               \
    X(boostsrl_format)

#define DECLARE_PROBLEM_FORMAT(format) extern const ProblemFormat format;
PROBLEM_FORMATS(DECLARE_PROBLEM_FORMAT)

/* The format whose entry the file is, going by its name and, with `looks_inside`, its first lines.
 * NULL for any other file, and for a pipe, which could not be read again. */
const ProblemFormat *problem_format_for(const char *path, const char *encoding,
                                        gboolean looks_inside);

/* Adds the list of the entry files to an error that is set already. Returns FALSE. */
gboolean problem_format_advise(GError **error);
