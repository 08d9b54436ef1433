/* Cuts a file of facts and rules into statements, in Prolog or in the thesis's dialect. */
#pragma once

#include "format/source.h"

typedef enum {
    SYNTAX_THESIS, /* a statement ends with its line */
    SYNTAX_PROLOG, /* a statement ends with a full stop */
    /* These two differ from Prolog only in how a file is cut, so their statements are Prolog's. */
    SYNTAX_ASP,      /* '#' starts no comment, and %* ... *% is one */
    SYNTAX_BOOSTSRL, /* two slashes start a comment, and "keyword: ..." ends with its line */
} Syntax;

typedef struct {
    const char *text; /* without comments or full stop; a line break is still '\n' */
    Place place;      /* of its first character */
    Syntax syntax;
} Statement;

typedef gboolean (*StatementFunc)(const Statement *statement, void *data, GError **error);

/* A file in which any statement ends in a full stop is Prolog. */
gboolean statement_syntax(Source *source, Syntax *syntax, GError **error);

/* Calls `take` on each statement, from the start of the file. */
gboolean statement_read_all(Source *source, Syntax syntax, StatementFunc take, void *data,
                            GError **error);

/* The place of the character at `at`, which points into the statement's text. */
Place statement_place(const Statement *statement, const char *at);

/* What follows the colon if `text` starts as "mode: ..." does, or else NULL. */
const char *statement_after_keyword(const char *text);
