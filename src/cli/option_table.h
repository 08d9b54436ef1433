/* Every option, once: its flag, its ini key, its help and the setting that it fills. */
#pragma once

#include "run/settings.h"

/* The sets of options that commands take. */
typedef enum {
    GROUP_CONNECTION = 1 << 0,
    GROUP_FILES = 1 << 1,
    GROUP_LOAD = 1 << 2,
    GROUP_PLACE = 1 << 3,
    GROUP_PUBLISH = 1 << 4,
    GROUP_SEARCH = 1 << 5,
    GROUP_ENGINE = 1 << 6,
    GROUP_OUTPUT = 1 << 7,
    GROUP_TABLE = 1 << 8,
    GROUP_DIALOGUE = 1 << 9,
    GROUP_EXPORT = 1 << 10,
    GROUP_DOCUMENT = 1 << 11,
    GROUP_HISTORY = 1 << 12,
    GROUP_CHECK = 1 << 13,
    GROUP_REPORT = 1 << 14,
} OptionGroup;

typedef enum {
    OPTION_FLAG,     /* gboolean */
    OPTION_TOGGLE,   /* Toggle: --x or --no-x */
    OPTION_TEXT,     /* const char * */
    OPTION_LIST,     /* the same; each repeat adds to it, after a comma */
    OPTION_LINES,    /* the same; each repeat adds a line, as does a semicolon */
    OPTION_BYTES,    /* const char *, which need not be UTF-8: a path or a secret */
    OPTION_SERVERS,  /* the same; each repeat adds a line */
    OPTION_PASSWORD, /* the same; asked for if the flag has no value */
    OPTION_COUNT,    /* guint */
    OPTION_FRACTION, /* double, from 0 to 1 */
    OPTION_SIZE,     /* guint64 bytes */
    OPTION_DURATION, /* guint64 microseconds */
    OPTION_CHOICE,   /* guint or an enum */
    OPTION_CONFIG,   /* names the ini file, and fills no setting */
} OptionKind;

typedef struct {
    const char *name;
    char letter;
    OptionGroup group;
    OptionKind kind;
    gsize offset; /* in Settings */
    const char *value_name;
    const char *help;
    guint least; /* of a count */
    guint most;
    const char *(*choice)(
        guint value); /* a choice's name; "" for one that cannot be given, NULL past the last */
} Option;

/* Ends with an entry that has no name. */
extern const Option OPTIONS[];
