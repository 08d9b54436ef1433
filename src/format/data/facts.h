/* Reads facts, and passes the rules among them on. */
#pragma once

#include "format/data/data_file.h"

/* For a caller that picks the statements. A whole file is read by `facts_format`. */
typedef struct FactReader FactReader;

FactReader *fact_reader_new(const DataSink *sink);
void fact_reader_free(FactReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FactReader, fact_reader_free)

/* Sends one fact or rule to the sink. A fact's Record gets `table`, which may be NULL. */
gboolean fact_reader_take(FactReader *reader, const Statement *statement, const char *table,
                          GError **error);

/* Whether a directive of this name is one that Prolog needs and a database does not. */
gboolean facts_is_declaration(const char *name);

/* Whether Prolog would see a variable in an argument that is not quoted. */
gboolean facts_has_variable(const char *text);

/* Fails if one of a Prolog fact's Words has a variable. */
gboolean facts_check_ground(const GArray *words, GError **error);
