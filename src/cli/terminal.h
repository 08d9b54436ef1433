/* Text for a person to read: lines that fit, and colour where it is wanted. */
#pragma once

#include <glib.h>
#include <stdio.h>

enum { LINE_WIDTH = 100 };

typedef enum { TONE_PLAIN, TONE_HEADING, TONE_GOOD, TONE_BAD, TONE_WARNING } Tone;

/* Whether the stream goes to a terminal that understands escape sequences. */
gboolean terminal_is_capable(FILE *stream);

/* The cells of a terminal that the text takes. */
int terminal_width(const char *text);

/* A copy in which control characters, which may come from the data, are spelled out. With
 * `keeps_lines`, line feeds stay. The caller frees it. */
char *terminal_escape(const char *text, gboolean keeps_lines);

/* Writes `lead` in its tone, and then the text. It breaks at spaces to fit LINE_WIDTH, and further
 * lines are indented by `indent`. There is colour only on a terminal, and without NO_COLOR. */
void terminal_write(FILE *stream, Tone tone, const char *lead, int indent, const char *text);

/* The same on standard output, with further lines indented a little more than `lead` is wide. */
void terminal_print(Tone tone, const char *lead, const char *format, ...) G_GNUC_PRINTF(3, 4);
