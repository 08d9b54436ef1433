/* Reads the command line as the mysql client does, then the ini file beneath it. */
#pragma once

#include "cli/command.h"

typedef struct {
    const Command *command; /* NULL if none is named */
    Settings settings;
    char **operands; /* in argv */
    gboolean help;
    gboolean version;
} Arguments;

/* Wipes passwords from `argv`, so that they leave the process list. May ask for one. */
gboolean arguments_parse(int argc, char **argv, Arguments *arguments, const Notes *notes,
                         GError **error);
