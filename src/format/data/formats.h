/* The formats of data files. Each is one DataFormat, and one line in DATA_FORMATS. */
#pragma once

#include "format/data/data_file.h"

/* What a format is told when it opens a file. */
typedef struct {
    const char *start; /* the first lines that are not blank; empty if the name has decided */
    Toggle header;     /* --header or --no-header */
    const Notes *notes;
} DataOpening;

typedef struct {
    const char *name;       /* for messages */
    const char *extensions; /* such as "csv|tsv", or NULL */
    /* Whether a file with such a `start` is in this format. `named` says that it has one of the
     * extensions. NULL only for the last format, which takes all files so named and all the rest.
     */
    gboolean (*holds)(const char *start, gboolean named);
    /* Fills in all of `file` but its source, and says what it assumes. */
    gboolean (*open)(DataFile *file, const DataOpening *opening, GError **error);
} DataFormat;

/* The first that holds a file gets it, so a new format goes at the top. */
#define DATA_FORMATS(X)                                                                            \
    X(foreign_format)                                                                              \
    X(csv_format)                                                                                  \
    X(facts_format)

#define DECLARE_DATA_FORMAT(format) extern const DataFormat format;
DATA_FORMATS(DECLARE_DATA_FORMAT)

/* Opens a file in the format that its name and its first lines show. */
DataFile *data_format_open(const char *path, const char *encoding, Toggle header,
                           const Notes *notes, GError **error);

/* Whether the file is named for a format other than facts, and so is no learner's problem. */
gboolean data_format_claims(const char *path);
