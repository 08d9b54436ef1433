/* Reads the words and arguments of one statement, for the readers of facts and of rules. */
#pragma once

#include "format/rules/statement.h"

typedef struct {
    const Statement *statement;
    const char *at;
} Scanner;

/* A name or an argument. A compound term or a list is one word. */
typedef struct {
    char *text; /* unquoted */
    gboolean quoted;
    const char *start; /* in the statement */
} Word;

void word_clear(Word *word);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Word, word_clear)

/* An array of Word that frees them. */
GArray *words_new(void);

/* Skips spaces, and returns the next character. */
char scanner_peek(Scanner *scanner);

/* Moves past `token` if it comes next. */
gboolean scanner_accept(Scanner *scanner, const char *token);

/* Fails at the scanner's place with "expected `what`", saying what stands there instead. */
gboolean scanner_expected(Scanner *scanner, const char *what, GError **error);

/* Reads a name, a number or quoted text. */
gboolean scanner_word(Scanner *scanner, Word *word, GError **error);

/* Reads "(a, b, ...)" into `words`. An argument is all that stands between two commas. */
gboolean scanner_arguments(Scanner *scanner, GArray *words, GError **error);
